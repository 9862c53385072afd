"""Recordings as the log keeps them, and as a page plays them."""

import io

import numpy as np
import soundfile

from firmware_app.field._log_entries import LogError
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, Samples

_FULL_SCALE = 1 << 15
_MP3_COMPRESSION = 0.95  # 16 kbit/s


def pack_audio(audio: Audio) -> bytes | None:
    """A FLAC file or, if 16 bits cannot hold the samples, a larger WAV file.

    A replay must hear exactly what was heard: the least rounding can change a transcript.
    """
    samples = audio.at_rate(LISTENING_RATE_HZ).samples
    if not len(samples):
        return None
    file = io.BytesIO()
    if np.array_equal(samples, in_16_bits(samples)):
        soundfile.write(file, (samples * _FULL_SCALE).astype(np.int16), LISTENING_RATE_HZ, format="FLAC")
    else:
        soundfile.write(file, samples, LISTENING_RATE_HZ, "FLOAT", format="WAV")
    return file.getvalue()


def in_16_bits(samples: Samples) -> Samples:
    steps = np.clip(np.round(samples * _FULL_SCALE), -_FULL_SCALE, _FULL_SCALE - 1)
    return np.asarray(steps / _FULL_SCALE, np.float32)


def unpack_audio(packed: bytes) -> Audio:
    try:
        samples, rate_hz = soundfile.read(io.BytesIO(packed), dtype="float32")
    except soundfile.SoundFileError:
        raise LogError(
            "a recording in the log is damaged; use --text or --no-audio, or restore a copy"
        ) from None
    return Audio(samples, rate_hz)


def to_mp3(packed: bytes) -> bytes:
    """Small and loud enough to hear, in the one such format that every browser plays."""
    audio, file = unpack_audio(packed), io.BytesIO()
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
