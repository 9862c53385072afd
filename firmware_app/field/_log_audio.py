"""Recordings as the log keeps them, and as a page plays them."""

import io

import numpy as np
import soundfile

from firmware_app.field._log_entries import LogError
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio

_MP3_COMPRESSION = 0.95  # 16 kbit/s


def to_flac(audio: Audio) -> bytes | None:
    """Lossless, so that a replay hears what the device heard."""
    samples = audio.at_rate(LISTENING_RATE_HZ).samples
    if not len(samples):
        return None
    file = io.BytesIO()
    soundfile.write(
        file, samples / max(1.0, np.abs(samples).max()), LISTENING_RATE_HZ, "PCM_16", format="FLAC"
    )
    return file.getvalue()


def from_flac(flac: bytes) -> Audio:
    try:
        samples, rate_hz = soundfile.read(io.BytesIO(flac), dtype="float32")
    except soundfile.SoundFileError:
        raise LogError(
            "a recording in the log is damaged; use --text or --no-audio, or restore a copy"
        ) from None
    return Audio(samples, rate_hz)


def to_mp3(flac: bytes) -> bytes:
    """An eighth of the size, loud enough to hear, in the one small format that every browser plays."""
    audio, file = from_flac(flac), io.BytesIO()
    samples = audio.samples * (0.8 / max(0.05, np.abs(audio.samples).max()))
    soundfile.write(
        file,
        samples,
        audio.rate_hz,
        format="MP3",
        compression_level=_MP3_COMPRESSION,
        bitrate_mode="CONSTANT",
    )
    return file.getvalue()
