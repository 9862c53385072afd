"""Whether a transcript was heard well enough for its translation to be sure: a logistic model."""

import math
import tomllib
from collections.abc import Sequence
from functools import cache
from statistics import fmean

from firmware_app._home import shipped_data
from firmware_app.languages._ear import Guidance
from firmware_app.translation._judge import Calibration

_LEAST_CONFIDENCE = 0.4  # for a language that has no phrasing to judge by


def signs(text: str, confidences: Sequence[float], guidance: Guidance) -> dict[str, float]:
    """In nats. Surprise is how unusual the wording is in travel talk: a misheard word seldom fits."""
    letters = (p for p, character in zip(confidences, text, strict=False) if character.isalnum())
    doubts = [-math.log(max(confidence, 1e-4)) for confidence in letters] or [0.0]
    surprises = guidance.surprises or [0.0]
    return {
        "worst_doubt": max(doubts),
        "mean_doubt": fmean(doubts),
        "worst_surprise": max(surprises),
        "mean_surprise": fmean(surprises),
    }


def is_clear(text: str, confidences: Sequence[float], guidance: Guidance | None) -> bool:
    if guidance:
        return _model().reliability(signs(text, confidences, guidance)) >= _model().sure
    letters = zip(confidences, text, strict=False)
    return all(p >= _LEAST_CONFIDENCE for p, character in letters if character.isalnum())


@cache
def _model() -> Calibration:
    table = tomllib.loads((shipped_data() / "clarity.toml").read_text(encoding="utf-8"))
    return Calibration(**table, answer=0.0)
