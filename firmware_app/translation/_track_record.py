"""How each shipped entry fared on practice lines that have a reference translation."""

import zlib
from functools import cache
from typing import NamedTuple

from firmware_app._home import shipped_data
from firmware_app.phrasebook._entries import Entry

_USUAL_AGREEMENT = 0.6


class Record(NamedTuple):
    uses: int = 0
    agreement: float = 0.0  # the mean share of the entry's translation that the reference had too

    @property
    def novelty(self) -> float:
        return 1 / (1 + self.uses)

    @property
    def disagreement(self) -> float:
        """How far below the usual, taking few uses as little evidence."""
        return max(0.0, _USUAL_AGREEMENT - self.agreement) * self.uses / (1 + self.uses)


def key_of(entry: Entry, source: str, target: str) -> str:
    """An entry whose spoken wordings are edited starts afresh."""
    spoken = [entry.lines[code][0].wordings[0] for code in (source, target) if code in entry.lines]
    return f"{zlib.crc32(' '.join([entry.category.name, *spoken]).encode()):08x}"


def recorded_direction(source: str, target: str) -> tuple[str, str]:
    """Only English and Japanese have references; another direction borrows the record that is nearest."""
    return ("ja", "en") if source in ("ja", "ko") else ("en", "ja")


@cache
def records(source: str, target: str) -> dict[str, Record]:
    path = shipped_data() / f"track-record-{source}-{target}.txt"
    rows = (line.split() for line in path.read_text(encoding="utf-8").splitlines() if line[0] != "#")
    return {key: Record(int(uses), float(agreement)) for key, uses, agreement in rows}
