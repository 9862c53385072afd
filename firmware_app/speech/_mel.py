"""Whisper's input: a log-mel spectrogram, at 100 frames a second."""

from functools import cache

import numpy as np

from firmware_app.speech._audio import LISTENING_RATE_HZ, Samples

_WINDOW, HOP = 400, 160
_HANN = np.hanning(_WINDOW + 1)[:-1].astype(np.float32)
_MOST_FRAMES = 3000
_LEAD_FRAMES = 10
_QUIET_PERCENT = 15  # of the frames, which are taken for the background
_CLEAR_RATIO = 60  # 18 dB; clearer speech is heard better as it is
_OVERSUBTRACTION = 1.5
_LEAST_GAIN = 0.05


def log_mel(samples: Samples, bands: int, tail_s: float) -> Samples:
    """Bands by frames, with a little silence before the speech and `tail_s` after it."""
    padded = np.pad(samples, _WINDOW // 2, mode="reflect")
    frames = np.lib.stride_tricks.sliding_window_view(padded, _WINDOW)[::HOP][:-1]
    power = (np.abs(np.fft.rfft(frames * _HANN)) ** 2).astype(np.float32)
    # Not `@`: BLAS's threads would go on spinning while the encoder needs the cores.
    speech = _denoised(np.einsum("bf,tf->bt", _filters(bands), power))
    window = np.pad(speech, ((0, 0), (_LEAD_FRAMES, round(tail_s * LISTENING_RATE_HZ / HOP))))
    levels = np.log10(np.maximum(window[:, :_MOST_FRAMES], 1e-10))
    return np.asarray((np.maximum(levels, levels.max() - 8) + 4) / 4, np.float32)


def _denoised(power: Samples) -> Samples:
    """Steady noise subtracted from each band, by a gain that is smoothed so that it does not warble."""
    loudness = power.sum(axis=0)
    noise = power[:, loudness <= np.percentile(loudness, _QUIET_PERCENT)].mean(axis=1, keepdims=True)
    if loudness.mean() >= _CLEAR_RATIO * noise.sum():
        return power
    edged = np.pad(power, 1, mode="edge")
    in_time = (edged[:, :-2] + edged[:, 1:-1] + edged[:, 2:]) / 3
    smooth = (in_time[:-2] + 2 * in_time[1:-1] + in_time[2:]) / 4
    return np.asarray(power * np.maximum(1 - _OVERSUBTRACTION * noise / (smooth + 1e-12), _LEAST_GAIN))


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
