"""Counts how each entry, edit and pairing of words fares on practice lines that have references.

    python scripts/track_record.py PAIRS.tsv en ja

Rewrites models/track-record-en-ja.bin, which holds numbers only. Never give it a check file, nor the lines
that scripts/calibrate.py is then run on.
"""

import math
import re
import sys
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path

from firmware_app.field._evaluation import read_utterances
from firmware_app.translation._context import Context
from firmware_app.translation._track_record import Record, TrackRecord, record_path
from firmware_app.translation._traits import traits
from firmware_app.translation._translator import Translator, _Stopwatch

LEAST_AGREEMENT = 0.3  # which about six lines in seven reach
USUAL_RISK, PRIOR_LINES = 0.01, 3
UNEXPLAINED = 0.005  # the chance that a line disagrees through no fault of its traits
ROUNDS = 8
Line = tuple[set[int], bool]  # the keys of its traits, and whether it agrees with its reference


def grams(text: str) -> set[str]:
    letters = re.sub(r"\W", "", text.lower())
    sizes = (3, 4, 5) if letters.isascii() else (1, 2, 3)
    return {letters[at : at + size] for size in sizes for at in range(len(letters) - size + 1)}


def agrees(text: str, reference: str) -> bool:
    said, wanted = grams(text), grams(reference)
    return 2 * len(said & wanted) > LEAST_AGREEMENT * (len(said) + len(wanted))


def observe(pairs: Path, source: str, target: str) -> Iterator[Line]:
    translator = Translator(source, target)
    for text, reference in dict(read_utterances(pairs, source, target)).items():
        sentences = translator._understand(text, Context(), _Stopwatch(), by_sound=False)
        best = [sentence.candidates[0] for sentence in sentences if sentence.candidates]
        if best and len(best) == len(sentences) and not any(candidate.left_out for candidate in best):
            found = [t for c in best for segment in c.segments for t in traits(segment, (source, target))]
            keys = {key for trait in found for key in (trait.key, trait.broad_key)}
            yield keys, agrees("".join(text for candidate in best for text in candidate.texts), reference)


def estimate(lines: Sequence[Line]) -> TrackRecord:
    """A line fails if any trait does, so the blame is shared out by expectation maximization."""
    uses = Counter(key for keys, _ in lines for key in keys)
    agreed = Counter(key for keys, good in lines if good for key in keys)
    risks = dict.fromkeys(uses, USUAL_RISK)
    for _ in range(ROUNDS):
        blame = dict.fromkeys(uses, USUAL_RISK * PRIOR_LINES)
        for keys in (keys for keys, good in lines if not good):
            failure = 1 - (1 - UNEXPLAINED) * math.prod(1 - risks[key] for key in keys)
            for key in keys:
                blame[key] += risks[key] / failure
        risks = {key: blame[key] / (uses[key] + PRIOR_LINES) for key in uses}
    return TrackRecord.of({key: Record(agreed[key], risks[key]) for key in uses})


if __name__ == "__main__":
    pairs, source, target = sys.argv[1:]
    estimate(list(observe(Path(pairs), source, target))).save(record_path(source, target))
