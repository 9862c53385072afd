"""How each trait of a derivation fared on practice lines that have a reference translation."""

import struct
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable, Mapping
from functools import cache
from pathlib import Path
from typing import NamedTuple

from firmware_app._home import shipped_data
from firmware_app.translation._traits import Trait

_ROW = struct.Struct("<IBB")  # key, agreeing lines, risk in 255ths; sorted by key
_RISK_SCALE = 5  # so that its weight is of the same order as the others


class Record(NamedTuple):
    agreed: int = 0  # lines that had it and came out like their reference
    risk: float = 0.0  # the estimated chance that it spoils a line


class TrackRecord:
    def __init__(self, rows: bytes) -> None:
        self._rows = rows

    @classmethod
    def of(cls, records: Mapping[int, Record]) -> "TrackRecord":
        rows = ((key, min(r.agreed, 255), round(255 * r.risk)) for key, r in sorted(records.items()))
        return cls(b"".join(_ROW.pack(*row) for row in rows))

    def save(self, path: Path) -> None:
        path.write_bytes(self._rows)

    def __getitem__(self, key: int) -> Record:
        offsets = range(0, len(self._rows), _ROW.size)
        place = bisect_left(offsets, key, key=lambda at: _ROW.unpack_from(self._rows, at)[0])
        found, agreed, risk = _ROW.unpack_from(self._rows, offsets[min(place, len(offsets) - 1)])
        return Record(agreed, risk / 255) if found == key else Record()

    def counts(self, traits: Iterable[Trait]) -> dict[str, float]:
        """For the judge: how much is untried, and how much has gone wrong before."""
        counts: dict[str, float] = defaultdict(float)
        for trait in traits:
            record = self[trait.key]
            counts[f"new_{trait.kind}"] += 1 / (1 + record.agreed)
            counts["risk"] += _RISK_SCALE * record.risk
            if trait.broad_key != trait.key:
                broad = self[trait.broad_key]
                counts[f"new_{trait.kind}_class"] += 1 / (1 + broad.agreed)
                counts["risk"] += _RISK_SCALE * broad.risk
        return counts


def recorded_direction(source: str, target: str) -> tuple[str, str]:
    """Only English and Japanese have references; another direction borrows the record that is nearest."""
    return ("ja", "en") if source in ("ja", "ko") else ("en", "ja")


def record_path(source: str, target: str) -> Path:
    return shipped_data() / f"track-record-{source}-{target}.bin"


@cache
def track_record(source: str, target: str) -> TrackRecord:
    return TrackRecord(record_path(source, target).read_bytes())
