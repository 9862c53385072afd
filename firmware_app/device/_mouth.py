"""Says a list of lines and tones, playing each sentence while the next is being synthesized."""

import logging
import re
from collections import deque
from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from firmware_app.device._card import Card
from firmware_app.device._machine import LOUDEST
from firmware_app.device._messages import Failed, Line, Played, Purpose, Say, Tone
from firmware_app.device._signals import tone
from firmware_app.device._worker import Task, Unspeakable, Worker
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, silence

_STEP_DB = 5
_LEAD_IN_LEVEL = 0.002  # a sleeping amplifier does not wake for pure silence
_GAP_S = 0.2
_SENTENCE_END = re.compile(r"(?<=[。？])(?=\w)|(?<=[a-z]{4}[.?!]) (?=[A-Z])")
_log = logging.getLogger(__name__)


class Mouth:
    def __init__(self, card: Card, worker: Worker, lead_in_ms: int) -> None:
        self._card, self._worker = card, worker
        noise = np.random.default_rng(0).normal(0, _LEAD_IN_LEVEL, lead_in_ms * LISTENING_RATE_HZ // 1000)
        self._lead_in = Audio(noise.astype(np.float32), LISTENING_RATE_HZ)
        self._prompts: dict[Line, Task] = {}  # what people said is never kept
        self._parts: deque[Task | Tone] = deque()
        self._job: int | None = None
        self._gain, self._begun = 1.0, False

    def rehearse(self, prompts: Iterable[Line]) -> None:
        """For prompts that must be at hand when the worker is not."""
        for line in prompts:
            self._synthesize(line)

    def say(self, action: Say, volume: int) -> None:
        self._job, self._begun = action.job, False
        self._gain = 10 ** ((volume - LOUDEST) * _STEP_DB / 20)
        for part in action.parts:
            if isinstance(part, Tone):
                self._parts.append(part)
            elif part.purpose is Purpose.PROMPT:
                self._parts.append(self._synthesize(part))
            else:
                self._parts += (
                    self._synthesize(replace(part, text=s)) for s in _SENTENCE_END.split(part.text)
                )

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
            if isinstance(part, Task) and not part.done:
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
            self._play(audio)
        if self._card.playing():
            return None
        self._job = None
        return Played(job)

    def _play(self, audio: Audio) -> None:
        if self._lead_in.seconds and not self._card.playing():
            self._card.play(self._lead_in)
        gap = silence(_GAP_S if self._begun else 0, audio.rate_hz)
        self._card.play(Audio(np.concatenate([gap, audio.samples * self._gain]), audio.rate_hz))
        self._begun = True
