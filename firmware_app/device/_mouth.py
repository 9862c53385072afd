"""Says a list of lines and tones, playing each line while the rest of it is being synthesized."""

import logging
from collections import deque
from collections.abc import Iterable

import numpy as np

from firmware_app.device._card import Card
from firmware_app.device._machine import LOUDEST
from firmware_app.device._messages import Failed, Line, Played, Purpose, Say, Tone
from firmware_app.device._signals import tone
from firmware_app.device._worker import Broken, Task, Unspeakable, Worker
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, silence

_STEP_DB = 5
_LEAD_IN_LEVEL = 0.002  # a sleeping amplifier does not wake for pure silence
_GAP_S = 0.2
_log = logging.getLogger(__name__)


class Mouth:
    def __init__(self, card: Card, worker: Worker, lead_in_ms: int) -> None:
        self._card, self._worker = card, worker
        noise = np.random.default_rng(0).normal(0, _LEAD_IN_LEVEL, lead_in_ms * LISTENING_RATE_HZ // 1000)
        self._lead_in = Audio(noise.astype(np.float32), LISTENING_RATE_HZ)
        self._prompts: dict[Line, Task] = {}  # what people said is never kept
        self._parts: deque[Task | Tone] = deque()
        self._job: int | None = None
        self._foreseen: Task | None = None
        self._gain, self._gap_s, self._mid_line = 1.0, 0.0, False

    def rehearse(self, prompts: Iterable[Line]) -> None:
        """For prompts that must be at hand when the worker is not."""
        for line in prompts:
            self._synthesize(line)

    def foresee(self, line: Line) -> None:
        """Begin on a line that will be wanted if the speaker has finished."""
        if self._foreseen is None or self._foreseen.work != line:
            self._worker.withdraw(self._foreseen)
            self._foreseen = self._worker.submit(line)

    def say(self, action: Say, volume: int) -> None:
        self._job, self._gap_s, self._mid_line = action.job, 0.0, False
        foreseen, self._foreseen = self._foreseen, None
        self._gain = 10 ** ((volume - LOUDEST) * _STEP_DB / 20)
        for part in action.parts:
            if isinstance(part, Tone):
                self._parts.append(part)
            elif foreseen and foreseen.work == part and not isinstance(foreseen.reply, Broken):
                self._parts.append(foreseen)
                foreseen = None
            else:
                self._parts.append(self._synthesize(part))
        self._worker.withdraw(foreseen)

    def _synthesize(self, line: Line) -> Task:
        known = self._prompts.get(line)
        if known and isinstance(known.reply, Audio):
            return known
        task = self._worker.submit(line)
        if line.purpose is Purpose.PROMPT:
            self._prompts[line] = task
        return task

    def hush(self) -> None:
        for part in self._parts:
            if isinstance(part, Task):
                self._worker.withdraw(part)
        self._parts.clear()
        self._job = None
        self._card.hush()

    def advance(self) -> Played | Failed | None:
        job = self._job
        if job is None:
            return None
        while self._parts:
            part = self._parts[0]
            if isinstance(part, Task):
                done = part.done  # read first: a piece may arrive at any moment before it
                while part.pieces:
                    self._play(part.pieces.popleft(), goes_on=True)
                if not done:
                    return None
            audio = tone(part) if isinstance(part, Tone) else part.reply
            if not isinstance(audio, Audio):
                if self._card.playing():  # let the tone before it be heard
                    return None
                if isinstance(audio, Unspeakable):
                    _log.error("%s", audio.reason)
                self.hush()
                return Failed(job)
            self._parts.popleft()
            self._play(audio, goes_on=False)
        if self._card.playing():
            return None
        self._job = None
        return Played(job)

    def _play(self, audio: Audio, *, goes_on: bool) -> None:
        if self._lead_in.seconds and not self._mid_line and not self._card.playing():
            self._card.play(self._lead_in)
        gap = silence(0 if self._mid_line else self._gap_s, audio.rate_hz)
        samples = np.concatenate([gap, audio.samples * self._gain])
        self._card.play(Audio(samples, audio.rate_hz, truncated=goes_on))
        self._gap_s, self._mid_line = _GAP_S, goes_on
