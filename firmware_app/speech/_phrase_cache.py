"""Keeps the phrases that were spoken last, since a traveller repeats a few of them all day."""

from collections import OrderedDict
from collections.abc import Iterator

import numpy as np

from firmware_app.speech._audio import Audio
from firmware_app.speech._streaming import stream
from firmware_app.speech._voices import Voice

_LIMIT_BYTES = 8 * 2**20


class CachedVoice:
    """In memory only: nothing that was said is left on the card."""

    def __init__(self, voice: Voice, limit_bytes: int = _LIMIT_BYTES) -> None:
        self.uncached, self._limit_bytes = voice, limit_bytes
        self._phrases: OrderedDict[str, Audio] = OrderedDict()

    def speak(self, text: str) -> Audio:
        audio = self._phrases.pop(text, None) or self.uncached.speak(text)
        self._keep(text, audio)
        return _copy(audio)

    def stream(self, text: str) -> Iterator[Audio]:
        """In pieces to play with no gap. A phrase that is broken off is not kept."""
        if text in self._phrases:
            yield self.speak(text)
            return
        pieces = []
        for piece in stream(self.uncached, text):
            pieces.append(piece.samples)
            yield _copy(piece)
        self._keep(text, Audio(np.concatenate(pieces), piece.rate_hz))

    def _keep(self, text: str, audio: Audio) -> None:
        if audio.samples.nbytes <= self._limit_bytes:
            self._phrases[text] = audio
        while sum(kept.samples.nbytes for kept in self._phrases.values()) > self._limit_bytes:
            self._phrases.popitem(last=False)


def _copy(audio: Audio) -> Audio:
    return Audio(audio.samples.copy(), audio.rate_hz)  # a player may scale it in place
