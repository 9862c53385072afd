"""Speech in pieces, so that playing can begin before synthesis has ended."""

import re
from collections.abc import Iterator

import numpy as np

from firmware_app.speech._audio import Audio
from firmware_app.speech._voices import PiperVoice, Voice

# A full stop after a short word or a number may end an abbreviation, or a German ordinal.
_BREAK = re.compile(r"(?:(?<=[。？！])|(?<=[?!] )|(?<=[^\W\d]{4}\. )|(?<=[^、。？！]{12}、))(?=[^\W_])")
_AUDIBLE = 0.003
_MARGIN_S = 0.15  # of silence that is kept at each end of a piece


def stream(voice: Voice, text: str) -> Iterator[Audio]:
    """Pieces to play with no gap. Raises AudioError as `speak` does, perhaps after some pieces."""
    if isinstance(voice, PiperVoice):
        yield from voice.stream(text)
        return
    parts = [part for part in _BREAK.split(text) if any(map(str.isalnum, part))]
    for part in parts or [text]:
        yield _trimmed(voice.speak(part))


def _trimmed(audio: Audio) -> Audio:
    audible, margin = np.flatnonzero(np.abs(audio.samples) > _AUDIBLE), round(_MARGIN_S * audio.rate_hz)
    return Audio(audio.samples[max(audible[0] - margin, 0) : audible[-1] + margin], audio.rate_hz)
