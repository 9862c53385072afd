"""Keeps the phrases that were spoken last, since a traveller repeats a few of them all day."""

from collections import OrderedDict

from firmware_app.speech._audio import Audio
from firmware_app.speech._voices import Voice

_LIMIT_BYTES = 8 * 2**20


class CachedVoice:
    """In memory only: nothing that was said is left on the card."""

    def __init__(self, voice: Voice, limit_bytes: int = _LIMIT_BYTES) -> None:
        self.uncached, self._limit_bytes = voice, limit_bytes
        self._phrases: OrderedDict[str, Audio] = OrderedDict()

    def speak(self, text: str) -> Audio:
        audio = self._phrases.pop(text, None) or self.uncached.speak(text)
        if audio.samples.nbytes <= self._limit_bytes:
            self._phrases[text] = audio
        while sum(kept.samples.nbytes for kept in self._phrases.values()) > self._limit_bytes:
            self._phrases.popitem(last=False)
        return Audio(audio.samples.copy(), audio.rate_hz)  # a player may scale it in place
