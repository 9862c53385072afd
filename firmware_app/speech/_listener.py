"""From a recording to a transcript: the gate, then the recognizer."""

import time
from dataclasses import replace

from firmware_app._settings import Settings
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio
from firmware_app.speech._gate import SpeechGate
from firmware_app.speech._recognizer import Transcript
from firmware_app.speech._recognizer_models import load_recognizer

# Japanese and Korean negate in their last syllables, so there even the faint s of ません counts.
_LOUDEST_ENDING = {"ja": 0.04, "ko": 0.04}
_LOUDEST_ENDING_ELSEWHERE = 0.6


class Stopwatch:
    """Milliseconds by stage."""

    def __init__(self) -> None:
        self.ms: dict[str, float] = {}
        self._last = time.perf_counter()

    def lap(self, stage: str) -> None:
        """Charge the time since the last lap to a stage."""
        now = time.perf_counter()
        self.ms[stage] = round((now - self._last) * 1000, 1)
        self._last = now


class Listener:
    def __init__(self, language: str, settings: Settings) -> None:
        self._loudest_ending = _LOUDEST_ENDING.get(language, _LOUDEST_ENDING_ELSEWHERE)
        self._gate = SpeechGate()
        self._recognizer = load_recognizer(language, settings)

    def listen(self, audio: Audio, stopwatch: Stopwatch) -> Transcript:
        speech = self._gate.find_speech(audio.at_rate(LISTENING_RATE_HZ).samples)
        stopwatch.lap("gate")
        if speech is None:
            return Transcript("", "no speech was heard")
        transcript = self._recognizer.transcribe(speech)
        stopwatch.lap("recognize")
        # Whisper completes a broken-off verb by itself, and may choose the wrong ending.
        if (speech.ending_level > self._loudest_ending or audio.truncated) and not transcript.doubt:
            return replace(transcript, doubt="the recording stops before the speech has ended")
        return transcript
