"""Blind judging: a sheet that shows only source and translation, and a key that holds the rest."""

import json
import math
import random
import re
import unicodedata
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from firmware_app._errors import WaywordError
from firmware_app._text_files import read_text
from firmware_app.field._tables import read_table, write_table
from firmware_app.translation._result import Result, Status

KEY_FORMAT = 1
_COLUMNS = ("id", "source", "translation", "grade", "misleads")
_LINES_PER_PLANT = 30
_PLANTED = "planted"
_YES, _NO = frozenset({"y", "yes", "x", "1", "true"}), frozenset({"", "n", "no", "0", "false"})
_Z = 1.96


class Judged(NamedTuple):
    source: str
    text: str
    status: str
    reliability: float
    grade: str = "D"  # a refusal's
    misleads: bool = False

    @property
    def acceptable(self) -> bool:
        return self.grade != "D"


def key_path(sheet: Path) -> Path:
    return sheet.with_suffix(".key.json")


def check_unused(sheet: Path) -> None:
    for path in (sheet, key_path(sheet)):
        if path.exists():
            raise WaywordError(f"{path} exists and may hold grades; choose another name, or remove it")


def write_sheet(sheet: Path, results: Sequence[Result]) -> None:
    """The answered lines, shuffled among a few known errors that show whether the judge is reading."""
    check_unused(sheet)
    chance = random.Random(0)
    rows = [Judged(r.source, r.text, r.status.value, r.reliability) for r in results]
    answered = [row for row in rows if row.text]
    for _ in range(math.ceil(len(answered) / _LINES_PER_PLANT) * (len(answered) > 1)):
        row, other = chance.sample(answered, 2)
        wrong = re.sub(r"\d", lambda digit: str(int(digit[0]) % 9 + 1), row.text, count=1)
        if (wrong := wrong if wrong != row.text else other.text) != row.text:
            rows.append(Judged(row.source, wrong, _PLANTED, 0))
    chance.shuffle(rows)
    key = {"format": KEY_FORMAT, "lines": [row[:4] for row in rows]}
    write_table(
        sheet, _COLUMNS, [(n, row.source, row.text, "", "") for n, row in enumerate(rows, 1) if row.text]
    )
    key_path(sheet).write_text(json.dumps(key), encoding="utf-8")


def _read_key(sheet: Path) -> list[Judged]:
    path = key_path(sheet)
    try:
        key = json.loads(read_text(path))
        if key["format"] > KEY_FORMAT:
            raise WaywordError(f"{path} is of a newer format; upgrade Wayword")
        return [Judged(str(a), str(b), str(c), float(d)) for a, b, c, d in key["lines"]]
    except (ValueError, KeyError, TypeError):
        raise WaywordError(f"{path} is damaged; restore it, or write the sheet again") from None


def read_grades(sheet: Path) -> list[Judged]:
    """Every line of the key, with its grade. No answered line may lack one."""
    rows = read_table(read_text(sheet), ("id", "grade"), str(sheet))
    if rows is None:
        raise WaywordError(
            f"{sheet} has no header with 'id' and 'grade'; save the sheet as CSV, header and all"
        )
    lines = _read_key(sheet)
    ungraded = {str(number) for number, line in enumerate(lines, 1) if line.text}
    for place, cells in rows:
        row = {name: unicodedata.normalize("NFKC", cell) for name, cell in cells.items()}
        number, grade, misleads = row["id"], row["grade"].upper(), row.get("misleads", "").lower()
        if number not in ungraded:
            raise WaywordError(f"{sheet}, line {place}: id {number!r} is repeated or unknown; restore it")
        if grade not in ("A", "B", "C", "D") or misleads not in _YES | _NO:
            raise WaywordError(
                f"{sheet}, line {place}: give a grade from A to D, and under misleads y or nothing"
            )
        ungraded.remove(number)
        lines[int(number) - 1] = lines[int(number) - 1]._replace(grade=grade, misleads=misleads in _YES)
    if ungraded:
        raise WaywordError(
            f"{sheet} lacks {len(ungraded)} of its rows, such as id {min(ungraded)}; restore them"
        )
    return lines


def _share(hits: Sequence[bool]) -> dict[str, Any]:
    """With Wilson's 95% interval."""
    count, lines = sum(hits), len(hits)
    if not lines:
        return {"count": 0, "of": 0, "share": None, "interval": None}
    middle = (count + _Z**2 / 2) / (lines + _Z**2)
    reach = _Z * math.sqrt(count * (lines - count) / lines + _Z**2 / 4) / (lines + _Z**2)
    return {"count": count, "of": lines, "share": count / lines, "interval": [middle - reach, middle + reach]}


def without_plants(lines: Sequence[Judged]) -> list[Judged]:
    return [line for line in lines if line.status != _PLANTED]


def summarize(lines: Sequence[Judged]) -> dict[str, Any]:
    real = without_plants(lines)
    by_status = {status.value: [line for line in real if line.status == status] for status in Status}
    return {
        "grades": {grade: sum(line.grade == grade for line in real) for grade in "ABCD"},
        "acceptable": {
            name: _share([line.acceptable for line in found])
            for name, found in {"all": real, **by_status}.items()
        },
        "partial_misleading": _share([line.misleads for line in by_status[Status.PARTIAL]]),
        "planted_caught": _share([not line.acceptable for line in lines if line.status == _PLANTED]),
    }


def describe(summary: dict[str, Any]) -> str:
    shares = {
        f"acceptable, {name}": share for name, share in summary["acceptable"].items() if name != "refused"
    }
    shares |= {
        "partial and misleading": summary["partial_misleading"],
        "planted errors caught": summary["planted_caught"],
    }
    lines = ["grades: " + ", ".join(f"{grade} {count}" for grade, count in summary["grades"].items())]
    for name, share in shares.items():
        rate = "{:7.1%}  ({:.1%} to {:.1%})".format(share["share"], *share["interval"]) if share["of"] else ""
        lines.append(f"{name:24}{share['count']:5} of {share['of']:<5}{rate}")
    return "\n".join(lines)
