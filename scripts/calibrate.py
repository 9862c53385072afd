"""Fits models/reliability.toml to judged practice sheets.

    python scripts/calibrate.py en=en.csv ja=ja.csv ... > models/reliability.toml

Each sheet comes from `wayword eval --sheet`, graded. Use lines that the phrasebook was not written from, and
never a check file. Lines whose translation has changed since they were graded are left out.
"""

import sys
from collections import defaultdict
from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np

from firmware_app.field._judging import read_grades, without_plants
from firmware_app.translation._context import Context
from firmware_app.translation._translator import Translator, _Stopwatch

OTHER = {"en": "ja", "ja": "en"}
# The first two are chosen from the curve that this script prints, the rest from graded practice lines.
SURE = {
    "en-ja": 0.935,
    "ja-en": 0.95,
    "en-fr": 0.965,
    "ja-de": 0.97,
    "ja-ko": 0.96,
    "fr-en": 0.95,
    "de-ja": 0.95,
    "ko-ja": 0.95,
    "other": 0.96,
}
ANSWER = 0.15  # an unsure result is confirmed by the speaker before it is passed on
PULL = 1.5  # towards the typical weight, which is all that is known of evidence that is rarely seen
TYPICAL = -0.3
FOLDS = 5
Line = tuple[list[Mapping[str, float]], bool, bool]  # each sentence's counts; could be sure; acceptable


def judged_lines(source: str, sheets: Sequence[Path]) -> list[Line]:
    translator, lines = Translator(source, OTHER[source]), []
    for judged in (line for sheet in sheets for line in without_plants(read_grades(sheet))):
        sentences = translator._understand(judged.source, Context(), _Stopwatch(), by_sound=False)
        best = [sentence.candidates[0] for sentence in sentences if sentence.candidates]
        text = translator._target.join([text for candidate in best for text in candidate.texts])
        if text and text == judged.text and len(best) == len(sentences) and not any(c.left_out for c in best):
            evidence = [candidate.evidence for candidate in best]
            lines.append(
                ([e.counts for e in evidence], not any(e.doubts for e in evidence), judged.acceptable)
            )
    return lines


class Model:
    """A line is acceptable if each of its sentences is, each by a logistic function of its counts."""

    def __init__(self, names: Sequence[str], lines: Sequence[Line]) -> None:
        self.names = names
        counts, owner = self._arrays(lines)
        labels = np.array([line[2] for line in lines])
        typical = np.array([4.0, *[TYPICAL] * len(names)])
        pull = np.array([0.0, *[PULL] * len(names)])
        self.weights, speed = typical.copy(), np.zeros_like(typical)
        scale = 1 / (0.1 * (counts**2).sum(axis=0) + pull)
        for _ in range(3000):
            each, whole = self._chances(counts, owner)
            slope = np.where(labels, 1, -whole / (1 - whole + 1e-9))[owner] * (1 - each)
            speed = 0.9 * speed + 0.05 * scale * (slope @ counts - pull * (self.weights - typical))
            self.weights += speed
            self.weights[1:] = np.minimum(self.weights[1:], 0)  # evidence only ever counts against

    def _arrays(self, lines: Sequence[Line]) -> tuple[np.ndarray, np.ndarray]:
        rows = [
            [1.0, *(counts.get(name, 0.0) for name in self.names)] for line in lines for counts in line[0]
        ]
        return np.array(rows), np.array([number for number, line in enumerate(lines) for _ in line[0]])

    def _chances(self, counts: np.ndarray, owner: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        each = 1 / (1 + np.exp(-counts @ self.weights))
        return each, np.exp(np.bincount(owner, np.log(each)))

    def reliabilities(self, lines: Sequence[Line]) -> np.ndarray:
        return self._chances(*self._arrays(lines))[1]


def print_curve(names: Sequence[str], lines: Sequence[Line]) -> None:
    """For each threshold, how many held-out lines free of doubts reach it, and the share acceptable."""
    scored = []
    for fold in range(FOLDS):
        model = Model(names, [line for number, line in enumerate(lines) if number % FOLDS != fold])
        held = lines[fold::FOLDS]
        scored += [(r, line[2]) for r, line in zip(model.reliabilities(held), held, strict=True) if line[1]]
    for threshold in (0.98, 0.97, 0.96, 0.95, 0.94, 0.93, 0.92, 0.91, 0.9, 0.85, 0.8, 0):
        kept = [right for reliability, right in scored if reliability >= threshold]
        print(f"{threshold:.2f}: {sum(kept)} of {len(kept)} acceptable, of {len(lines)}", file=sys.stderr)


def print_tables(lines: Mapping[str, Sequence[Line]]) -> None:
    seen = {name for found in lines.values() for line in found for counts in line[0] for name in counts}
    names = sorted(seen | {"repair"})  # only speech is repaired, so it keeps the typical weight
    print("# How the evidence about a sentence becomes its reliability, by source language.")
    print("# Fitted to model-labelled practice lines by scripts/calibrate.py.")
    print("\n[sure]", *(f"{direction} = {bar}" for direction, bar in SURE.items()), sep="\n")
    for source, found in lines.items():
        intercept, *weights = Model(names, found).weights
        print(f"\n[{source}]  # {len(found)} lines\nintercept = {intercept:.2f}")
        print_curve(names, found)
        print(f"answer = {ANSWER}\n\n[{source}.weights]")
        for name, weight in zip(names, weights, strict=True):
            if round(weight, 2):
                print(f"{name} = {weight:.2f}")


def main() -> None:
    sheets = defaultdict(list)
    for source, path in (argument.split("=", 1) for argument in sys.argv[1:]):
        sheets[source].append(Path(path))
    print_tables({source: judged_lines(source, paths) for source, paths in sheets.items()})


if __name__ == "__main__":
    main()
