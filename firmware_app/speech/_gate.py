"""The speech gate. Given silence or noise Whisper invents phrases, so only speech may reach it."""

from dataclasses import dataclass

import numpy as np
import sherpa_onnx

from firmware_app.assets._store import installed
from firmware_app.speech._audio import LISTENING_RATE_HZ, Samples, silence

_WINDOW = 512
_MARGIN_S = 0.4  # the detector misses soft beginnings, and whispered endings such as です
_SHORTEST_SPEECH_S = 0.1
_PEAK = 0.7
_MOST_GAIN = 100.0
_ENDING_S = 0.08  # longer than the hush before a t or a k


@dataclass(frozen=True, slots=True, eq=False)
class Speech:
    """A recording from its first word to its last, at a standard level."""

    samples: Samples
    voiced_s: float  # without the pauses
    ending_level: float  # of the speech as the recording stops, against its mean; 0 if it was over


class SpeechGate:
    def __init__(self) -> None:
        self._detector = _detector(pause_s=0.2)

    def find_speech(self, samples: Samples) -> Speech | None:
        """The speech in samples at the listening rate, if there is any."""
        if len(samples) < _SHORTEST_SPEECH_S * LISTENING_RATE_HZ:
            return None
        samples = samples - samples.mean()
        samples *= _PEAK / max(float(np.abs(samples).max()), _PEAK / _MOST_GAIN)
        spans = self._spans(samples)
        if not spans:
            return None
        voiced = np.concatenate([samples[start:end] for start, end in spans])
        margin = round(_MARGIN_S * LISTENING_RATE_HZ)
        return Speech(
            samples[max(0, spans[0][0] - margin) : spans[-1][1] + margin],
            voiced_s=len(voiced) / LISTENING_RATE_HZ,
            ending_level=_ending_level(samples, voiced) if spans[-1][1] >= len(samples) else 0.0,
        )

    def _spans(self, samples: Samples) -> list[tuple[int, int]]:
        padded = np.concatenate([samples, silence(_MARGIN_S, LISTENING_RATE_HZ)])
        self._detector.reset()
        for start in range(0, len(padded), _WINDOW):
            self._detector.accept_waveform(padded[start : start + _WINDOW])
        self._detector.flush()
        spans = []
        while not self._detector.empty():
            segment = self._detector.front
            if segment.start < len(samples):
                spans.append((segment.start, segment.start + len(segment.samples)))
            self._detector.pop()
        return spans


def _ending_level(samples: Samples, voiced: Samples) -> float:
    ending = samples[-round(_ENDING_S * LISTENING_RATE_HZ) :].std()
    levels = samples[: len(samples) // _WINDOW * _WINDOW].reshape(-1, _WINDOW).std(axis=1)
    background = np.percentile(levels, 5)
    return float(ending / voiced.std()) if ending > 2 * background else 0.0


class SpeechWatch:
    """Tells, as the sound arrives, whether somebody is speaking."""

    def __init__(self, pause_s: float) -> None:
        self._detector = _detector(pause_s)

    def hear(self, samples: Samples) -> bool:
        """True from a little after speech begins until it has paused."""
        self._detector.accept_waveform(samples)
        while not self._detector.empty():
            self._detector.pop()
        return bool(self._detector.is_speech_detected())

    def reset(self) -> None:
        self._detector.reset()


def _detector(pause_s: float) -> sherpa_onnx.VoiceActivityDetector:
    model = sherpa_onnx.SileroVadModelConfig(
        model=str(installed("speech-gate")["silero_vad.onnx"]),
        min_silence_duration=pause_s,
        min_speech_duration=_SHORTEST_SPEECH_S,
        max_speech_duration=60,
        window_size=_WINDOW,
    )
    config = sherpa_onnx.VadModelConfig(silero_vad=model, sample_rate=LISTENING_RATE_HZ)
    return sherpa_onnx.VoiceActivityDetector(config, buffer_size_in_seconds=70)
