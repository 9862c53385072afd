"""Mono sound in memory, and the files that it is read from and written to."""

import io
import os
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np
import soundfile
import soxr
from numpy.typing import NDArray

from firmware_app._errors import AudioError

Samples = NDArray[np.float32]

LISTENING_RATE_HZ = 16_000  # what the gate and the recognizers take
MAX_SECONDS = 30
_LARGEST_PIPED_BYTES = 128 << 20
_BLOCK_FRAMES = 1 << 16


class TooLongError(AudioError):
    """A recording is longer than an utterance may be."""

    def __init__(self) -> None:
        super().__init__(f"the recording is longer than {MAX_SECONDS} s; split it into single phrases")


@dataclass(frozen=True, slots=True, eq=False)
class Audio:
    samples: Samples  # from -1 to 1
    rate_hz: int
    truncated: bool = False  # its end is missing: from a damaged file, or because it is still to come

    @property
    def seconds(self) -> float:
        return len(self.samples) / self.rate_hz

    def at_rate(self, rate_hz: int) -> "Audio":
        if rate_hz == self.rate_hz:
            return self
        return Audio(soxr.resample(self.samples, self.rate_hz, rate_hz), rate_hz, self.truncated)


def silence(seconds: float, rate_hz: int) -> Samples:
    return np.zeros(round(seconds * rate_hz), np.float32)


def read_audio(path: Path) -> Audio:
    """A WAV, FLAC, MP3 or Ogg file as mono. Raises TooLongError without decoding more than the limit."""
    try:
        # Without its name, so that the format is told from the contents and never from the suffix.
        with path.open("rb") as named, os.fdopen(named.fileno(), "rb", closefd=False) as file:
            source = file if file.seekable() else io.BytesIO(file.read(_LARGEST_PIPED_BYTES))
            audio = _decode(source)
    except OSError as error:
        raise AudioError(f"cannot read {path}: {error.strerror}; check the path") from None
    except soundfile.SoundFileError:
        raise AudioError(f"{path} is not audio, or is damaged; give a WAV, FLAC, MP3 or Ogg file") from None
    if not np.isfinite(audio.samples).all():
        raise AudioError(f"{path} holds samples that are not numbers; record or export it again")
    return audio


def _decode(file: BinaryIO) -> Audio:
    truncated = _is_truncated_wav(file)
    with soundfile.SoundFile(file) as sound:
        limit, blocks, frames = MAX_SECONDS * sound.samplerate, [], 0
        # The header's length is not trusted: streams leave it out, and an MP3's is an estimate.
        while len(block := sound.read(_BLOCK_FRAMES, dtype="float32", always_2d=True)):
            blocks.append(block)
            frames += len(block)
            if frames > limit:
                raise TooLongError
        samples = _mono(np.concatenate(blocks)) if blocks else silence(0, sound.samplerate)
        return Audio(samples, sound.samplerate, truncated)


def _is_truncated_wav(file: BinaryIO) -> bool:
    """libsndfile reads such a file without complaint, though the end of the sentence may be gone."""
    header, size = file.read(8), file.seek(0, os.SEEK_END)
    file.seek(0)
    promised = int.from_bytes(header[4:], "little")
    # A recorder that writes to a pipe cannot know the size, and puts about 2 or 4 GB.
    return header.startswith(b"RIFF") and size < promised < 0x7FFF0000


def _mono(channels: Samples) -> Samples:
    mixed: Samples = channels.mean(axis=1)
    levels = channels.std(axis=0)
    # Channels that are dead or wired in opposite phase would drown or cancel the speech.
    return mixed if mixed.std() > 0.6 * levels.max() else np.ascontiguousarray(channels[:, levels.argmax()])


def write_wav(path: Path, audio: Audio) -> None:
    """16-bit mono. A file appears whole or not at all."""
    encoded = io.BytesIO()
    soundfile.write(encoded, np.clip(audio.samples, -1, 1), audio.rate_hz, "PCM_16", format="WAV")
    try:
        if path.exists() and not path.is_file():  # a pipe or a device must not be replaced
            path.write_bytes(encoded.getvalue())
            return
        final = Path(os.path.realpath(path))
        partial = final.with_name(f".wayword-{os.getpid()}-{id(audio)}.part")
        try:
            partial.write_bytes(encoded.getvalue())
            partial.replace(final)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise AudioError(f"cannot write {path}: {error.strerror}; choose another path") from None
