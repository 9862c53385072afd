"""One PortAudio stream each for the microphone and the speaker. The callbacks only move samples."""

import math
import threading
import time
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np
import soxr

from firmware_app.device._errors import HardwareError
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, Samples

_BLOCK_S = 0.05
_LATENCY_S = 0.15  # recognition takes every core, and a dropout can lose a word
_STALL_S = 2.0
_MOST_BLOCKS = 200


def portaudio() -> Any:
    try:
        import sounddevice
    except OSError:
        raise HardwareError("PortAudio is missing; install it (sudo apt install libportaudio2)") from None
    return sounddevice


def card_names(kind: str) -> dict[int, str]:
    """`kind` is input or output."""
    return {d["index"]: d["name"] for d in portaudio().query_devices() if d[f"max_{kind}_channels"]}


def choose(names: dict[int, str], wanted: str, key: str) -> int:
    """By name, since card numbers change from boot to boot."""
    exact = [index for index, name in names.items() if name.casefold() == wanted.casefold()]
    found = exact or [index for index, name in names.items() if wanted.casefold() in name.casefold()]
    if not found:
        present = ", ".join(map(repr, names.values())) or "none"
        raise HardwareError(
            f"no {key} is named {wanted!r} (found: {present}); plug it in, or set audio.{key}"
        )
    return found[0]


class Downmix:
    """From a card's own format to mono at the listening rate."""

    def __init__(self, rate_hz: int, channels: int) -> None:
        self._resampler = soxr.ResampleStream(rate_hz, LISTENING_RATE_HZ, 1)
        self._levels = np.zeros(channels)
        self._channel = 0

    def convert(self, block: Samples) -> Samples:
        # One channel, the livelier: a mix would be halved by a dead one, or cancelled by an inverted one.
        self._levels = 0.95 * self._levels + block.std(axis=0)
        if self._levels.max() > 2 * self._levels[self._channel]:
            self._channel = int(self._levels.argmax())
        samples: Samples = self._resampler.resample_chunk(np.ascontiguousarray(block[:, self._channel]))
        return samples


class _Stream:
    def __init__(self, kind: str, key: str, wanted: str, callback: Callable[..., None]) -> None:
        self._called_at = -math.inf
        self._key = key
        sd = portaudio()
        try:
            index = choose(card_names(kind), wanted, key) if wanted else None
            card = sd.query_devices(index, kind)
            self.name: str = card["name"]
            self.rate_hz, self.channels = _format(card, kind)
            self._stream = (sd.InputStream if kind == "input" else sd.OutputStream)(
                device=card["index"],
                samplerate=self.rate_hz,
                channels=self.channels,
                dtype="float32",
                blocksize=round(_BLOCK_S * self.rate_hz),
                latency=_LATENCY_S,
                callback=callback,
            )
        except sd.PortAudioError as error:
            raise self._unusable(error) from None
        self.latency_s = float(self._stream.latency)
        self._opened_at = time.monotonic()

    def _unusable(self, error: Exception) -> HardwareError:
        return HardwareError(
            f"cannot open the {self._key} ({error}); plug it in, free it, or set audio.{self._key}"
        )

    def _start(self) -> None:
        try:
            self._stream.start()
        except portaudio().PortAudioError as error:
            self.close()
            raise self._unusable(error) from None

    def flowing(self) -> bool:
        return time.monotonic() - self._called_at < _STALL_S

    def stalled(self) -> bool:
        return not self.flowing() and time.monotonic() - self._opened_at > 2 * _STALL_S

    def close(self) -> None:
        self._called_at = -math.inf
        self._stream.close(ignore_errors=True)


def _format(card: dict[str, Any], kind: str) -> tuple[int, int]:
    """The card's own rate first: many offer no other, and ALSA's resampler is poor."""
    sd, most = portaudio(), card[f"max_{kind}_channels"]
    check = sd.check_input_settings if kind == "input" else sd.check_output_settings
    for rate_hz in (round(card["default_samplerate"]), 48_000, 44_100, LISTENING_RATE_HZ):
        for channels in (min(2, most), 1, most):
            with suppress(sd.PortAudioError):
                check(card["index"], channels, "float32", samplerate=rate_hz)
                return rate_hz, channels
    raise sd.PortAudioError("it accepts no usual format")


class Microphone(_Stream):
    def __init__(self, wanted: str) -> None:
        self._blocks: deque[Samples | None] = deque()
        super().__init__("input", "microphone", wanted, self._callback)
        self._downmix = Downmix(self.rate_hz, self.channels)
        self._start()

    def _callback(self, block: Samples, frames: int, times: object, status: Any) -> None:
        self._called_at = time.monotonic()
        if len(self._blocks) >= _MOST_BLOCKS:
            self._blocks.clear()
            self._blocks.append(None)
        elif status.input_overflow:
            self._blocks.append(None)
        self._blocks.append(block.copy())

    def take(self) -> list[Samples | None]:
        taken = []
        with suppress(IndexError):
            while True:
                block = self._blocks.popleft()
                taken.append(None if block is None else self._downmix.convert(block))
        return taken


class Loudspeaker(_Stream):
    """Stays open, playing silence: so it starts at once, and its loss is noticed before it is needed."""

    def __init__(self, wanted: str) -> None:
        self._queue: deque[Samples] = deque()
        self._lock = threading.Lock()
        self._sounded_at = -math.inf
        self._resampler: soxr.ResampleStream | None = None  # kept between pieces, or each joint would click
        super().__init__("output", "speaker", wanted, self._callback)
        self._start()

    def _callback(self, block: Samples, frames: int, times: object, status: object) -> None:
        self._called_at = time.monotonic()
        block.fill(0)
        filled = 0
        with self._lock:
            while self._queue and filled < frames:
                self._sounded_at = self._called_at
                samples = self._queue.popleft()
                count = min(len(samples), frames - filled)
                block[filled : filled + count] = samples[:count, None]
                filled += count
                if count < len(samples):
                    self._queue.appendleft(samples[count:])

    def play(self, audio: Audio) -> None:
        resampler = self._resampler or soxr.ResampleStream(audio.rate_hz, self.rate_hz, 1)
        self._resampler = resampler if audio.truncated else None
        given = audio.samples.astype(np.float32)
        samples = np.clip(resampler.resample_chunk(given, last=not audio.truncated), -1, 1)
        with self._lock:
            self._queue.append(samples)

    def playing(self) -> bool:
        with self._lock:
            sounding = bool(self._queue) or self._called_at - self._sounded_at < self.latency_s + _BLOCK_S
        return sounding and self.flowing()

    def hush(self) -> None:
        self._resampler = None
        with self._lock:
            self._queue.clear()
