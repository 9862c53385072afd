"""Writes to the log from a thread of its own, so that a slow, full or read-only disk holds nobody up."""

import logging
import threading
from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import replace
from queue import Empty, SimpleQueue
from typing import TYPE_CHECKING

from firmware_app._settings import LogMode, LogSettings
from firmware_app.field._log import Changes, FieldLog
from firmware_app.field._log_entries import LogEntry, LogError

if TYPE_CHECKING:
    from firmware_app.speech._audio import Audio

_MOST_WAITING = 32  # each may hold a recording
_TIDY_EVERY_S = 3600
_CLOSING_S = 3
_log = logging.getLogger(__name__)

Receipt = Future[bool]  # whether the change is on the disk


def refused() -> Receipt:
    receipt = Receipt()
    receipt.set_result(False)
    return receipt


class Scribe:
    """No method raises, and only `close` waits."""

    def __init__(self, settings: LogSettings, warn: Callable[[str], None] = _log.warning) -> None:
        self._log, self._keeps_audio = FieldLog(settings), settings.mode is LogMode.AUDIO
        self._warn, self._fault = warn, ""
        self._jobs: SimpleQueue[tuple[Callable[[], bool], Receipt] | None] = SimpleQueue()
        self._thread = threading.Thread(target=self._work, name="scribe", daemon=True)
        self._thread.start()

    def add(self, entry: LogEntry, audio: "Audio | None" = None) -> Receipt:
        def write() -> bool:
            if audio and self._keeps_audio:
                from firmware_app.field._log_audio import pack_audio  # text is logged without audio libraries

                self._log.add(replace(entry, audio_s=round(audio.seconds, 2)), pack_audio(audio))
            else:
                self._log.add(entry)
            return True

        return self._submit(write)

    def update(self, id_: str, changes: Changes) -> Receipt:
        return self._submit(lambda: self._log.path.exists() and bool(self._log.update({id_: changes})))

    def tidy(self) -> None:
        self._submit(self._tidy)

    def _tidy(self) -> bool:
        self._log.tidy()
        return True

    def close(self) -> None:
        self._jobs.put(None)
        self._thread.join(_CLOSING_S)
        if self._thread.is_alive():
            self._warn(f"{self._log.path} is busy or its disk is slow, so the last entries were not logged")

    def _submit(self, job: Callable[[], bool]) -> Receipt:
        if self._jobs.qsize() >= _MOST_WAITING:
            self._complain(f"{self._log.path} is busy or its disk is slow")
            return refused()
        receipt = Receipt()
        self._jobs.put((job, receipt))
        return receipt

    def _work(self) -> None:
        while True:
            try:
                work = self._jobs.get(timeout=_TIDY_EVERY_S)
            except Empty:
                self.tidy()
                continue
            if work is None:
                return
            job, receipt = work
            receipt.set_result(self._attempt(job))

    def _attempt(self, job: Callable[[], bool]) -> bool:
        try:
            try:
                done = job()
            except LogError:
                done = job()  # it may have been purged meanwhile
        except Exception as error:  # whatever is wrong with the log, translation goes on
            self._complain(str(error))
            return False
        if done and self._jobs.empty():
            self._fault = ""
        return done

    def _complain(self, fault: str) -> None:
        """Once, and not at every utterance."""
        if fault != self._fault:
            self._fault = fault
            self._warn(f"not logged: {fault}")
