"""What is kept of the microphone's sound: the pre-roll, the recording, and never the device's own voice."""

from collections import deque
from typing import TYPE_CHECKING

import numpy as np

from firmware_app.device._messages import Voiced
from firmware_app.field._log_audio import in_16_bits
from firmware_app.speech._audio import LISTENING_RATE_HZ, MAX_SECONDS, Audio, Samples, silence

if TYPE_CHECKING:
    from firmware_app.speech._gate import SpeechWatch

_FRAME = 512
_FRAME_S = _FRAME / LISTENING_RATE_HZ
_PRE_ROLL_FRAMES = round(0.45 / _FRAME_S)
_KIOSK_PRE_ROLL_FRAMES = round(1.0 / _FRAME_S)  # the gate takes a while to make up its mind
_ECHO_FRAMES = round(0.25 / _FRAME_S)  # the microphone's delay, and the room's
_PAUSE_FRAMES = round(0.3 / _FRAME_S)  # any shorter, and recognition would start at every comma
_UTTERANCE_PAUSE_S = 0.8
_HUSHED = 0.01  # of the loudest frame: below even a whispered ending
_FAINTEST_SPEECH = 0.005
_LOUD_FRAMES = 3
_ABRUPT = 0.3


class Ears:
    def __init__(self, *, kiosk: bool, quietest_speech_db: int) -> None:
        self._kiosk, self._near = kiosk, 10 ** (quietest_speech_db / 20)
        self._watch: SpeechWatch | None = None
        self._rest = silence(0, LISTENING_RATE_HZ)
        self._recent: deque[tuple[Samples, float]] = deque(
            maxlen=_KIOSK_PRE_ROLL_FRAMES if kiosk else _PRE_ROLL_FRAMES
        )
        self._frames: list[Samples] = []
        self._levels: list[float] = []
        self._recording = self._voiced = self._lost = False
        self._deaf_for = 0

    def watch_for_speech(self) -> None:
        """Load a kiosk's gate, once its model is known to be sound."""
        if self._kiosk and self._watch is None:
            from firmware_app.speech._gate import SpeechWatch  # a handheld is spared its runtime

            self._watch = SpeechWatch(_UTTERANCE_PAUSE_S)

    def hear(self, samples: Samples | None, *, speaking: bool) -> list[Voiced]:
        if speaking:
            if self._watch and self._deaf_for != _ECHO_FRAMES:
                self._watch.reset()
            self._recent.clear()
            self._deaf_for, self._voiced = _ECHO_FRAMES, False
            return []
        if samples is None:
            self._lost = True
            return []
        joined = np.concatenate([self._rest, samples])
        whole = len(joined) // _FRAME * _FRAME
        self._rest = joined[whole:]
        return [change for frame in joined[:whole].reshape(-1, _FRAME) if (change := self._frame(frame))]

    def _frame(self, frame: Samples) -> Voiced | None:
        if self._deaf_for:
            self._deaf_for -= 1
            return None
        level = float(frame.std())
        self._recent.append((frame, level))
        if self._recording and len(self._frames) * _FRAME_S < MAX_SECONDS:
            self._frames.append(frame)
            self._levels.append(level)
        if self._watch is None:
            return None
        # Distant talk cannot begin an utterance, but a voice that trails off does not end one.
        near = self._voiced or sum(each >= self._near for _, each in self._recent) >= _LOUD_FRAMES
        voiced = self._watch.hear(frame) and near
        changed, self._voiced = voiced != self._voiced, voiced
        return Voiced(voiced) if changed else None

    def record(self) -> None:
        self._frames = [frame for frame, _ in self._recent]
        self._levels = [level for _, level in self._recent]
        self._recording, self._lost = True, False

    def discard(self) -> None:
        self._frames, self._levels, self._recording = [], [], False

    def recording(self) -> tuple[Audio, str]:
        """So far, and any reason to think that words are missing from it."""
        samples = np.concatenate([silence(0, LISTENING_RATE_HZ), *self._frames])
        audio = Audio(in_16_bits(samples), LISTENING_RATE_HZ)  # which the log can keep exactly, and small
        if self._lost:
            return audio, "the microphone dropped some sound"
        if self._levels and max(self._levels[:2]) > _ABRUPT * max(self._levels):
            return audio, "the speech began before the recording did"
        return audio, ""

    @property
    def position(self) -> int:
        return len(self._levels)

    def paused(self) -> bool:
        """Something was said, and a clear silence has followed."""
        said = self.position > _PAUSE_FRAMES and max(self._levels) > _FAINTEST_SPEECH
        return said and self.silent_since(self.position - _PAUSE_FRAMES)

    def silent_since(self, position: int) -> bool:
        loudest = max(self._levels, default=0.0)
        return not self._lost and max(self._levels[position:], default=0.0) <= _HUSHED * loudest
