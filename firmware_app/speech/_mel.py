"""Whisper's input: a log-mel spectrogram, at 100 frames a second."""

from functools import cache

import numpy as np

from firmware_app.speech._audio import LISTENING_RATE_HZ, Samples

_WINDOW, HOP = 400, 160
_HANN = np.hanning(_WINDOW + 1)[:-1].astype(np.float32)


def log_mel(samples: Samples, bands: int) -> Samples:
    """Bands by frames."""
    padded = np.pad(samples, _WINDOW // 2, mode="reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::HOP][:-1]
    power = (np.abs(np.fft.rfft(frames * _HANN)) ** 2).astype(np.float32)
    # Not `@`: BLAS's threads would go on spinning while the encoder needs the cores.
    levels = np.log10(np.maximum(np.einsum("bf,tf->bt", _filters(bands), power), 1e-10))
    return np.asarray((np.maximum(levels, levels.max() - 8) + 4) / 4, np.float32)


@cache
def _filters(bands: int) -> Samples:
    """Slaney's triangles: evenly spaced below 1 kHz (15 mel), and logarithmically above."""
    step = np.log(6.4) / 27
    mels = np.linspace(0, 15 + np.log(LISTENING_RATE_HZ / 2000) / step, bands + 2)
    edges = np.where(mels < 15, mels * 200 / 3, 1000 * np.exp(step * (mels - 15)))[:, None]
    hertz = np.fft.rfftfreq(_WINDOW, 1 / LISTENING_RATE_HZ)
    low, middle, high = edges[:-2], edges[1:-1], edges[2:]
    triangles = np.minimum((hertz - low) / (middle - low), (high - hertz) / (high - middle))
    return np.asarray(np.maximum(triangles, 0) * 2 / (high - low), np.float32)
