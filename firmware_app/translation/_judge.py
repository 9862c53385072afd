"""From the evidence about a sentence to its reliability."""

import math
import tomllib
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import cache

from firmware_app._home import shipped_data
from firmware_app.languages._grammar import Category
from firmware_app.translation._candidates import Candidate
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._track_record import recorded_direction, track_record
from firmware_app.translation._traits import traits

RIVAL_MARGIN = 150
_TOO_CLOSE = 10
_WORDS = (Category.NOUN, Category.ADJ)


@dataclass(frozen=True)
class Calibration:
    """A logistic model of whether a sentence is acceptable, and where the statuses begin."""

    intercept: float
    weights: Mapping[str, float]
    sure: float
    answer: float

    def reliability(self, counts: Mapping[str, float]) -> float:
        score = self.intercept + sum(self.weights.get(name, 0.0) * count for name, count in counts.items())
        return 1 / (1 + math.exp(-max(score, -50)))


@cache
def calibration(source: str, target: str) -> Calibration:
    """Weights are fitted between English and Japanese; other directions borrow them, with their own bar."""
    tables = tomllib.loads((shipped_data() / "reliability.toml").read_text(encoding="utf-8"))
    bars = tables["sure"]
    fitted = tables[recorded_direction(source, target)[0]]
    return Calibration(**fitted, sure=bars.get(f"{source}-{target}", bars["other"]))


def weigh_track_record(best: Candidate, source: str, target: str) -> None:
    direction = recorded_direction(source, target)
    found = (trait for segment in best.segments for trait in traits(segment, direction))
    best.evidence.counts.update(track_record(*direction).counts(found))


def weigh_rivals(candidates: Sequence[Candidate]) -> None:
    """Note on the best candidate how near another came that says something else."""
    best, *rivals = candidates
    said, senses = _bigrams(best), _senses(best)
    rivalry, tied = 0.0, False
    for rival in rivals:
        other = _bigrams(rival)
        difference = 1 - 2 * len(said & other) / max(len(said) + len(other), 1)
        rivalry = max(rivalry, difference * math.exp((best.cost - rival.cost) / 100))
        tied = tied or (difference > 0 and rival.cost - best.cost <= _TOO_CLOSE and _differ(senses, rival))
    if tied:
        best.evidence.doubt("two_senses", "a word has more than one meaning")
    best.evidence.counts["rivalry"] += rivalry
    best.evidence.counts["rivals"] += math.log(len({tuple(candidate.texts) for candidate in candidates}))


def _differ(senses: Mapping[tuple[Category, int, int], Derivation], rival: Candidate) -> bool:
    """Whether the rival takes some word in a sense of another class, and not just as a synonym."""
    pairs = [(word.entry, senses[place].entry) for place, word in _senses(rival).items() if place in senses]
    return any(a.classes and b.classes and set(a.classes).isdisjoint(b.classes) for a, b in pairs)


def _bigrams(candidate: Candidate) -> set[str]:
    text = "".join(candidate.texts).lower()
    return {text[n : n + 2] for n in range(len(text) - 1)}


def _senses(candidate: Candidate) -> dict[tuple[Category, int, int], Derivation]:
    return {
        (node.entry.category, node.match.start, node.match.end): node
        for segment in candidate.segments
        for node in segment.walk()
        if node.match and node.entry.category in _WORDS and not node.slots
    }
