"""The light's patterns and the tones. Each pattern has its own rhythm, so colour is never needed."""

from functools import cache

import numpy as np

from firmware_app.device._messages import Light, Tone
from firmware_app.speech._audio import Audio

Colour = tuple[int, int, int]
DARK: Colour = (0, 0, 0)
STEP_S = 0.125
# A character is one step: lit or dark.
PATTERNS: dict[Light, tuple[Colour, str]] = {
    Light.STARTING: ((1, 1, 1), "########........"),
    Light.READY: ((0, 1, 0), "#......................."),
    Light.LISTENING: ((0, 0, 1), "#"),
    Light.THINKING: ((0, 0, 1), "#."),
    Light.SPEAKING: ((0, 1, 0), "#######."),
    Light.CONFIRMING: ((1, 1, 0), "#.#....."),
    Light.REFUSED: ((1, 0, 0), "###..."),
    Light.FAULT: ((1, 0, 0), "#.#.#..........."),
    Light.OFF: (DARK, "."),
}
_NOTES_HZ = {
    Tone.READY: (523, 659, 784),
    Tone.QUESTION: (660, 880),
    Tone.REFUSED: (392, 392),
    Tone.CANCELLED: (660, 440),
    Tone.VOLUME: (784,),
    Tone.FAULT: (466, 330, 466, 330),
    Tone.FLAGGED: (1047, 1047, 1047),
    Tone.GOODBYE: (784, 659, 523),
}
_NOTE_S = 0.11
_RATE_HZ = 24_000


def colour(light: Light, elapsed_s: float) -> Colour:
    lit, steps = PATTERNS[light]
    return lit if steps[int(elapsed_s / STEP_S) % len(steps)] == "#" else DARK


@cache
def tone(name: Tone) -> Audio:
    times = np.arange(round(_NOTE_S * _RATE_HZ)) / _RATE_HZ
    notes = [0.4 * np.hanning(len(times)) * np.sin(2 * np.pi * hz * times) for hz in _NOTES_HZ[name]]
    return Audio(np.concatenate(notes).astype(np.float32), _RATE_HZ)
