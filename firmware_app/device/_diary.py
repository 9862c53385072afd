"""The device's side of the field log. It only ever hands work to the scribe's thread or to an idle worker."""

import time
from collections import deque

from firmware_app._settings import Settings
from firmware_app.device import _messages as m
from firmware_app.device._machine import State
from firmware_app.device._worker import Described, Task, Worker
from firmware_app.field._log_entries import LogEntry, entry_for
from firmware_app.field._scribe import Receipt, Scribe, refused
from firmware_app.speech._audio import Audio

_MOST_UNDESCRIBED = 16
_CLOSING_S = 1


class Diary:
    def __init__(self, settings: Settings, worker: Worker) -> None:
        self._scribe, self._worker = Scribe(settings.log), worker
        self._via = "kiosk" if settings.device.kiosk else "handheld"
        self._latest: LogEntry | None = None
        self._undescribed: deque[LogEntry] = deque(maxlen=_MOST_UNDESCRIBED)
        self._describing: Task | None = None
        self._ended_at: float | None = None  # the latest utterance, until something is said about it
        self._scribe.tidy()

    def note(self, noted: m.Note, request: m.Record, audio: Audio, doubt: str, ended_at: float) -> None:
        direction = next(each for each in request.directions if each.source == noted.language)
        entry = entry_for(
            noted.result, direction.source, direction.target, direction.context, self._via, doubt
        )
        self._latest, self._ended_at = entry, ended_at
        self._scribe.add(entry, audio)
        self._undescribed.append(entry)

    def settle(self, action: m.Settle) -> None:
        if self._latest:
            self._scribe.update(self._latest.id, {"outcome": action.outcome})

    def flag(self) -> Receipt:
        return self._scribe.update(self._latest.id, {"flagged": True}) if self._latest else refused()

    def advance(self, now: float, state: State, *, sounding: bool) -> None:
        if self._latest and self._ended_at is not None and sounding and self._latest.heard:
            waited = {"first_sound": round((now - self._ended_at) * 1000, 1)}
            self._scribe.update(self._latest.id, {"ms": self._latest.ms | waited})
        if sounding or state is not State.SPEAKING:
            self._ended_at = None
        self._collect()
        listening = state in (State.LISTENING, State.THINKING)
        idle = self._worker.working and not (self._worker.busy or listening or self._describing)
        if idle and self._undescribed:
            self._describing = self._worker.submit(self._undescribed.popleft())

    def _collect(self) -> None:
        task = self._describing
        if task and task.done:
            self._describing = None
            if isinstance(task.work, LogEntry) and isinstance(task.reply, Described):
                self._scribe.update(task.work.id, task.reply.changes)

    def close(self) -> None:
        deadline = time.monotonic() + _CLOSING_S
        while self._describing and not self._describing.done and time.monotonic() < deadline:
            time.sleep(0.02)
        self._collect()
        self._scribe.close()
