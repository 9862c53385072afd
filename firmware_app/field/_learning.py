"""Estimates costs from n-best lists, and measures them on lists that were held out."""

import math
import zlib
from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from typing import NamedTuple

from firmware_app.field._nbest import Reading
from firmware_app.phrasebook._lessons import as_heard
from firmware_app.translation._preferences import EDIT, RULE, TRIPLE

FOLDS = 5
_STRENGTHS = (0, 10, 20, 40, 80)  # hundredths of a nat for one unit of discriminant score
_OLD_COSTS_WORTH = 2.0  # uses, when a prior or an edit cost is estimated again

Costs = Mapping[str, float]


class JudgedList(NamedTuple):
    source: str
    readings: Sequence[Reading]  # the cheapest first; several may have one text
    acceptable: frozenset[str]

    def texts(self) -> dict[str, Reading]:
        """Each with its cheapest reading."""
        return {reading.text: reading for reading in reversed(self.readings)}

    def is_right(self, costs: Costs) -> bool:
        best = min(self.readings, key=lambda reading: reading.cost + _total(reading, costs))
        return best.text in self.acceptable

    def chance_by(self, scores: Costs) -> float:
        """That an acceptable text is drawn from among those with the highest score."""
        totals = {text: round(_total(reading, scores), 6) for text, reading in self.texts().items()}
        best = {text for text, total in totals.items() if total == max(totals.values())}
        return len(best & self.acceptable) / len(best)


class Accuracy(NamedTuple):
    """Of `lists`, in how many an acceptable candidate comes first."""

    lists: int
    random: float
    scores_alone: float  # rules and triples weighed equally, without the untrained costs; ties go by chance
    untrained: int
    trained: int
    fixed: int
    broken: int


def _total(reading: Reading, costs: Costs) -> float:
    return sum(costs.get(name, 0) * count for name, count in reading.features.items())


def discriminant(good: int, bad: int) -> float:
    """Rayner and Bouillon's score, from the pairs in which a feature marks the right and the wrong one."""
    score = math.log2(2 * (min(good, bad) + 1) / (good + bad + 2))
    return score if good < bad else -score


def discriminants(lists: Sequence[JudgedList], kind: str | tuple[str, ...]) -> dict[str, float]:
    good: Counter[str] = Counter()
    bad: Counter[str] = Counter()
    for judged in lists:
        features = {text: reading.features.keys() for text, reading in judged.texts().items()}
        for right, wrong in product(judged.acceptable, features.keys() - judged.acceptable):
            good.update(features[right] - features[wrong])
            bad.update(features[wrong] - features[right])
    return {name: discriminant(good[name], bad[name]) for name in {*good, *bad} if name.startswith(kind)}


def reestimated(confirmed: Sequence[JudgedList]) -> dict[str, float]:
    """Changes to priors and edit costs: -log of how often each was used over how often it was expected."""
    used: Counter[str] = Counter()
    expected: dict[str, float] = defaultdict(float)
    for utterance in confirmed:
        readings = utterance.texts().values()
        odds = [math.exp((utterance.readings[0].cost - reading.cost) / 100) for reading in readings]
        for reading, weight in zip(readings, odds, strict=True):
            used.update(reading.features if reading.text in utterance.acceptable else ())
            for name, count in reading.features.items():
                expected[name] += count * weight / sum(odds)
    return {
        name: -100 * math.log((used[name] + _OLD_COSTS_WORTH) / (count + _OLD_COSTS_WORTH))
        for name, count in expected.items()
        if name.startswith((RULE, EDIT))
    }


def fit(judged: Sequence[JudgedList], confirmed: Sequence[JudgedList]) -> dict[str, int]:
    """Costs by feature. Cross-validation within the lists chooses the weights of their three sources."""
    choices = list(product(_STRENGTHS, _STRENGTHS, (1, 0)))
    merit = dict.fromkeys(choices, 0)
    for held_out, rest, confirmed_rest in _folds(judged, confirmed) if judged else ():
        sources = _sources(rest, confirmed_rest)
        for one in held_out:
            parts = [(r.cost, *(_total(r, source) for source in sources)) for r in one.readings]
            for a, b, c in choices:
                totals = [
                    cost + a * rules + b * triples + c * priors for cost, rules, triples, priors in parts
                ]
                merit[a, b, c] += one.readings[totals.index(min(totals))].text in one.acceptable
    weights = max(choices, key=lambda choice: (merit[choice], -choice[0] - choice[1]))
    costs: dict[str, float] = defaultdict(float)
    for weight, source in zip(weights, _sources(judged, confirmed), strict=True):
        for name, cost in source.items():
            costs[name] += weight * cost
    return {name: round(cost) for name, cost in sorted(costs.items()) if round(cost)}


def _sources(judged: Sequence[JudgedList], confirmed: Sequence[JudgedList]) -> list[Costs]:
    scores = (discriminants(judged, kind) for kind in (RULE, TRIPLE))
    return [*({name: -score for name, score in found.items()} for found in scores), reestimated(confirmed)]


def _folds(
    judged: Sequence[JudgedList], confirmed: Sequence[JudgedList]
) -> Iterator[tuple[list[JudgedList], list[JudgedList], list[JudgedList]]]:
    """The lists to test on, then the judged and the confirmed ones that share no sentence with them."""
    tested = judged or confirmed
    heard = {one.source: as_heard(one.source) for one in (*judged, *confirmed)}
    sentences = sorted({heard[one.source] for one in tested}, key=lambda s: (zlib.crc32(s.encode()), s))
    for fold in range(FOLDS):
        out = set(sentences[fold::FOLDS])
        rest = [[one for one in lists if heard[one.source] not in out] for lists in (judged, confirmed)]
        yield [one for one in tested if heard[one.source] in out], rest[0], rest[1]


def cross_validate(judged: Sequence[JudgedList], confirmed: Sequence[JudgedList]) -> Accuracy:
    """On the judged lists or, if there are none, on the confirmed utterances."""
    outcomes: Counter[tuple[bool, bool]] = Counter()
    by_chance = by_scores = 0.0
    for held_out, rest, confirmed_rest in _folds(judged, confirmed):
        costs = fit(rest, confirmed_rest)
        outcomes.update((one.is_right({}), one.is_right(costs)) for one in held_out)
        by_chance += sum(one.chance_by({}) for one in held_out)
        scores = discriminants(rest, (RULE, TRIPLE))
        by_scores += sum(one.chance_by(scores) for one in held_out)
    both, fixed, broken = outcomes[True, True], outcomes[False, True], outcomes[True, False]
    return Accuracy(outcomes.total(), by_chance, by_scores, both + broken, both + fixed, fixed, broken)
