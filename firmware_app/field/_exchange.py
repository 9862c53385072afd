"""Lessons from and to other people's files: CSV, TSV, XLSX and TMX."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from itertools import combinations
from pathlib import Path

from tqdm import tqdm

from firmware_app._errors import WaywordError
from firmware_app._text_files import read_bytes
from firmware_app.field import _teaching
from firmware_app.field._language_names import language_named
from firmware_app.field._spreadsheets import Row, find_rows, yes_or_no
from firmware_app.field._tables import as_csv
from firmware_app.field._teaching import Lesson, Prepared, Teacher, kind_of
from firmware_app.field._tmx import as_tmx, is_tmx, read_tmx
from firmware_app.field._whole_files import write_whole
from firmware_app.languages._protocol import NAMES, WordingError

KEEP = "keep"  # the column in which candidate patterns are reviewed
_ONLY_FROM = "only-from"
_SOURCES, _TARGETS = ("source", "source text", "original"), ("target", "target text", "translation")
_FORMULA_ERROR = re.compile(r"#(NAME\?|N/A|(VALUE|REF|NUM|NULL|DIV/0|SPILL)!)")


@dataclass(frozen=True)
class Options:
    direction: tuple[str, str] | None = None  # None: every two languages that a row has
    one_way: bool = False
    header: str = ""  # for rows that give no kind or header of their own
    encoding: str | None = None


@dataclass
class Reading:
    prepared: list[Prepared] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)  # each names its file and row


def read_lessons(paths: Sequence[Path], teacher: Teacher, options: Options) -> Reading:
    """Every row is checked. Nothing is taught yet."""
    reading = Reading()
    for path in paths:
        for place, row in tqdm(_rows(path, options), unit="row", delay=2, leave=False, disable=None):
            try:
                reading.prepared += [teacher.prepare(lesson) for lesson in _lessons(row, options)]
            except WordingError as error:
                reading.faults.append(f"{path}, {place}: {error}")
    if not (reading.prepared or reading.faults):
        raise WaywordError(f"no row is marked to be kept; write y under {KEEP!r} for those that are right")
    return reading


def _rows(path: Path, options: Options) -> list[tuple[str, Row]]:
    def is_header(names: Sequence[str]) -> bool:
        codes = {_language_of(name, options) for name in names} - {""}
        return len(codes) > 1

    data = read_bytes(path)
    if is_tmx(data):
        rows = [(f"unit {row.number}", row) for row in read_tmx(data, path, options.encoding)]
    elif (found := find_rows(path, is_header, options.encoding)) is not None:
        rows = [(row.place, row) for row in found]
    else:
        raise WaywordError(
            f"{path}: no row names two languages; add a header such as 'en,ja' or 'English,Japanese' "
            "(a review sheet of the log is read by `wayword log import`)"
        )
    if not rows:
        raise WaywordError(f"{path} holds no pairs; put one on each row under the header")
    return rows


def _language_of(column: str, options: Options) -> str:
    if options.direction and column in (*_SOURCES, *_TARGETS):
        return options.direction[column in _TARGETS]
    return language_named(column)


def _lessons(row: Row, options: Options) -> Iterator[Lesson]:
    """Raises WordingError."""
    if row.fault:
        raise WordingError(row.fault)
    if not _is_kept(row.cells.get(KEEP, "y")):
        return
    texts = _texts(row, options)
    named = row.cells.get("kind", "")
    header = row.cells.get("header") or row.cells.get("class") or ("" if named else options.header)
    kind, header = kind_of(named, header, "".join(texts.values()))
    only_from = row.cells.get(_ONLY_FROM, "")
    if only_from and language_named(only_from) not in texts:
        raise WordingError(f"{only_from!r} under {_ONLY_FROM!r} is not one of the row's languages")
    for source, target in combinations(texts, 2):
        if language_named(only_from) == target:
            source, target = target, source
        if not only_from or language_named(only_from) == source:
            both_ways = not (only_from or options.one_way)
            yield Lesson(source, target, texts[source], texts[target], kind, header, both_ways)


def _is_kept(mark: str) -> bool:
    if mark and yes_or_no(mark) is None:
        raise WordingError(f"{mark!r} under {KEEP!r} is neither y nor n")
    return bool(yes_or_no(mark))


def _texts(row: Row, options: Options) -> dict[str, str]:
    """By language code, for two languages or more."""
    found: dict[str, str] = {}
    for column, cell in row.cells.items():
        code = _language_of(column, options)
        if code and code in (options.direction or NAMES):
            if _FORMULA_ERROR.fullmatch(cell):
                raise WordingError(
                    f"the {NAMES[code]} is the spreadsheet's error {cell}; type the text again"
                )
            if cell and found.get(code) not in (None, "", cell):
                raise WordingError(f"two columns hold {NAMES[code]}; rename the one that is not to be taught")
            found[code] = cell or found.get(code, "")
    codes = options.direction or found
    texts = {code: found[code] for code in codes if found.get(code)}
    if len(texts) < 2:
        missing = " or ".join(NAMES[code] for code in codes if code not in texts)
        raise WordingError(f"the {missing or 'translation'} is missing")
    return texts


def export(path: Path, languages: set[str], replace: bool) -> int:
    """The number of lessons written: those that have all of `languages`."""
    if path.suffix.lower() not in (".tmx", ".csv"):
        raise WaywordError(f"{path}: end the name in .tmx or .csv, to say which format is wanted")
    if path.exists() and not replace:
        raise WaywordError(f"{path} exists; choose another name, or give --force")
    lessons = [stored.lesson for stored, _ in _teaching.lessons() if languages <= set(stored.lesson.pair)]
    if not lessons:
        raise WaywordError("nothing has been taught, so there is nothing to export; see `wayword teach`")
    units = [({one.source: one.source_text, one.target: one.target_text}, properties(one)) for one in lessons]
    if path.suffix.lower() == ".tmx":
        write_whole(path, as_tmx(units))
    else:
        columns = [*sorted({code for texts, _ in units for code in texts}), *units[0][1]]
        write_whole(path, as_csv(columns, ([(a | b).get(name, "") for name in columns] for a, b in units)))
    return len(lessons)


def properties(lesson: Lesson) -> dict[str, str]:
    return {
        "kind": lesson.kind,
        "header": lesson.header,
        _ONLY_FROM: "" if lesson.both_ways else lesson.source,
    }
