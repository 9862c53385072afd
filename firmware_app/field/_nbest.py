"""N-best lists: finding them, writing them on a sheet to be judged, and reading the judgements back."""

import random
import sys
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from firmware_app._errors import WaywordError
from firmware_app.field._language_names import language_named
from firmware_app.field._spreadsheets import read_rows, yes_or_no
from firmware_app.field._tables import check_new_sheet, write_table
from firmware_app.languages._protocol import load
from firmware_app.translation._translator import Translator

MOST_CANDIDATES = 5
_COLUMNS = ("from", "to", "source", "candidate", "acceptable")

Direction = tuple[str, str]
Judgements = dict[str, dict[str, bool]]  # by source text, then by candidate


class Reading(NamedTuple):
    """One derivation, as the untrained translator weighs it."""

    text: str
    cost: int
    features: Counter[str]


class Lister:
    def __init__(self, source: str, target: str) -> None:
        self._translator = Translator(source, target)
        self._source, self._target = load(source), load(target)

    def sentences(self, text: str) -> list[str]:
        lattices = [] if self._translator._objection(text) else self._source.analyse(text)
        if len(lattices) < 2:
            return [text] * len(lattices)
        starts = [min(edge.span[0] for edge in lattice.edges) for lattice in lattices[1:]]
        return [lattices[0].text[start:end].strip() for start, end in pairwise([0, *starts, sys.maxsize])]

    def readings(self, sentence: str) -> list[Reading]:
        """Every whole translation that the search finds, the cheapest first."""
        lattices = [] if self._translator._objection(sentence) else self._source.analyse(sentence)
        search = self._translator._searcher
        return [
            Reading(
                self._target.join(candidate.texts),
                candidate.cost,
                Counter(
                    f for top in candidate.segments for node in top.walk() for f in search.features.own(node)
                ),
            )
            for candidate in (search.untrained(lattices[0]) if len(lattices) == 1 else [])
            if candidate.texts and not candidate.left_out
        ]


def write_sheet(sheet: Path, source: str, target: str, utterances: Iterable[str]) -> int:
    """The number of lists. Each is shuffled, so that the judge cannot see the ranking."""
    check_new_sheet(sheet)
    lister = Lister(source, target)
    lists = {}
    for sentence in dict.fromkeys(s for text in utterances for s in lister.sentences(text)):
        texts = list(dict.fromkeys(reading.text for reading in lister.readings(sentence)))[:MOST_CANDIDATES]
        if len(texts) > 1:
            lists[sentence] = random.Random(sentence).sample(sorted(texts), len(texts))
    if not lists:
        raise WaywordError("no sentence has two translations to choose between; give more utterances")
    write_table(sheet, _COLUMNS, [(source, target, s, text, "") for s in lists for text in lists[s]])
    return len(lists)


def read_sheets(sheets: Sequence[Path]) -> dict[Direction, Judgements]:
    """A list with no marks is passed over. Where sheets disagree, the later counts."""
    judged: dict[Direction, Judgements] = {}
    for sheet in sheets:
        for direction, sentence, marks in _lists(sheet):
            judged.setdefault(direction, {}).setdefault(sentence, {}).update(marks)
    return judged


def _lists(sheet: Path) -> Iterator[tuple[Direction, str, dict[str, bool]]]:
    lists: dict[tuple[Direction, str], dict[str, bool]] = {}
    unmarked: dict[tuple[Direction, str], int] = {}
    for number, row in read_rows(sheet, _COLUMNS):
        source, target = language_named(row["from"]), language_named(row["to"])
        mark = yes_or_no(row["acceptable"])
        if not (source and target and row["source"] and row["candidate"]):
            raise WaywordError(f"{sheet}, row {number}: a language or text is missing; restore the row")
        if row["acceptable"] and mark is None:
            raise WaywordError(f"{sheet}, row {number}: {row['acceptable']!r} is no judgement; write y or n")
        key = (source, target), row["source"]
        if mark is not None:
            lists.setdefault(key, {})[row["candidate"]] = mark
        else:
            unmarked.setdefault(key, number)
    if half_done := [number for key, number in unmarked.items() if key in lists]:
        raise WaywordError(
            f"{sheet}, row {half_done[0]}: the rest of this list is judged; write y or n here too"
        )
    if not lists:
        raise WaywordError(f"{sheet} holds no judgements; write y or n under 'acceptable'")
    return ((direction, sentence, marks) for (direction, sentence), marks in lists.items())
