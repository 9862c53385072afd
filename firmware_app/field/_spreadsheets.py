"""Reads CSV, TSV and XLSX files as people save them."""

import csv
import datetime
import io
import re
import unicodedata
import warnings
from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from firmware_app._errors import WaywordError
from firmware_app._text_files import read_bytes
from firmware_app.field._code_pages import decode_saved

_ROWS_ABOVE_HEADER = 20
_DELIMITERS = "\t,;|"
_ZIP, _OLD_EXCEL = b"PK\x03\x04", b"\xd0\xcf\x11\xe0"
_GUARDED_FORMULA = re.compile(r"^'(?='*\s*[=+\-@])")  # as `write_table` leaves it

_YES = frozenset("y yes 1 true wahr vrai ok o ○ 〇 ✓ はい".split())
_NO = frozenset("n no 0 false falsch faux × いいえ".split())

_Grid = Iterable[tuple[int, Sequence[str]]]
_IsHeader = Callable[[Sequence[str]], bool]


class Row(NamedTuple):
    number: int  # as a spreadsheet shows it
    cells: dict[str, str]
    fault: str = ""
    sheet: str = ""  # named only in a workbook that has several tables

    @property
    def place(self) -> str:
        return f"sheet {self.sheet}, " * bool(self.sheet) + f"row {self.number}"


def read_rows(
    path: Path, needed_columns: Collection[str], encoding: str | None = None
) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's number, and its cells by lower-case column name."""
    rows = find_rows(path, lambda header: set(needed_columns) <= set(header), encoding)
    if rows is None:
        raise WaywordError(f"{path}: no row names the columns {', '.join(needed_columns)}; add a header row")
    for row in rows:
        if row.fault:
            raise WaywordError(f"{path}, {row.place}: {row.fault}")
        yield row.number, row.cells


def yes_or_no(cell: str) -> bool | None:
    """An "x" is neither: it ticks in some countries, and rejects in others."""
    mark = unicodedata.normalize("NFKC", cell).lower()
    return True if mark in _YES else False if mark in _NO else None


def find_rows(path: Path, is_header: _IsHeader, encoding: str | None = None) -> list[Row] | None:
    """The rows under the first header that is accepted, or None if there is none."""
    data = read_bytes(path)
    if data.startswith(_OLD_EXCEL):
        raise WaywordError(f"{path} is an old or password-protected workbook; save it as plain XLSX or CSV")
    if data.startswith(_ZIP):
        tables = {name: _under_header(grid, is_header) for name, grid in _worksheets(data, path).items()}
        found = {name: rows for name, rows in tables.items() if rows is not None}
        rows = [row._replace(sheet=name * (len(found) > 1)) for name in found for row in found[name]]
        return rows if found else None
    text = decode_saved(data, str(path), encoding)
    for delimiter in _DELIMITERS:
        if _under_header(_first_lines(text, delimiter), is_header) is not None:
            return _under_header(_records(text, delimiter, path), is_header)
    return None


def _first_lines(text: str, delimiter: str) -> _Grid:
    """Line by line, so that a wrong delimiter cannot make an error of a quotation mark."""
    lines = [line for line in text.split("\n") if line.strip(_DELIMITERS + ' "')][:_ROWS_ABOVE_HEADER]
    for line in lines:
        yield 0, next(csv.reader([line[:10_000]], delimiter=delimiter, skipinitialspace=True))


def _records(text: str, delimiter: str, path: Path) -> _Grid:
    lines = text.split("\n")
    number = position = 0
    while position < len(lines):
        number += 1
        rest = (lines[n] + "\n" for n in range(position, len(lines)))
        reader = csv.reader(rest, delimiter=delimiter, skipinitialspace=True, strict=True)
        try:
            cells, taken = next(reader), reader.line_num
        except csv.Error:
            cells, taken = _loosely_quoted(lines[position], delimiter, f"{path}, row {number}"), 1
        position += taken
        yield number, [_GUARDED_FORMULA.sub("", cell) for cell in cells]


def _loosely_quoted(line: str, delimiter: str, place: str) -> list[str]:
    """A typed line may have spaces after a quoted cell, or with tabs quotation marks that are just text."""
    tidied = re.sub(rf'"[ \xa0\u3000]+(?={re.escape(delimiter)}|$)', '"', line)
    try:
        return next(csv.reader([tidied], delimiter=delimiter, skipinitialspace=True, strict=True))
    except csv.Error as error:
        if delimiter == "\t" and line.count('"') % 2 == 0:
            return line.split("\t")
        raise WaywordError(f"{place}: {error}; check its quotation marks") from None


def _worksheets(data: bytes, path: Path) -> dict[str, _Grid]:
    import openpyxl

    grids: dict[str, _Grid] = {}
    try:
        with warnings.catch_warnings(action="ignore"):  # of styles and extensions that are not kept
            for sheet in openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True).worksheets:
                if sheet.sheet_state == "visible":
                    sheet.reset_dimensions()  # some programs record them wrongly
                    rows = ([_shown(cell.value, cell.number_format) for cell in row] for row in sheet.rows)
                    grids[sheet.title] = list(enumerate(rows, 1))
    except Exception as error:  # openpyxl lets through whatever its ZIP and XML readers raise
        raise WaywordError(
            f"{path} is not a readable XLSX workbook ({error}); save it again as XLSX or CSV"
        ) from None
    return grids


def _shown(value: object, number_format: str | None) -> str:
    """What was typed, as nearly as a cell that became a number or a date still tells."""
    if isinstance(value, datetime.time):
        return f"{value.hour}:{value.minute:02}" + f":{value.second:02}" * bool(value.second)
    if isinstance(value, datetime.datetime):
        return value.isoformat(" ").removesuffix(" 00:00:00")
    if isinstance(value, int | float) and not isinstance(value, bool):
        return f"{value * 100:.12g}%" if "%" in (number_format or "") else f"{value:.15g}"
    return "" if value is None else str(value).replace("_x000D_", "")


def _column_name(cell: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", _trimmed(cell)).lower().split())


def _trimmed(cell: str) -> str:
    return unicodedata.normalize("NFC", cell).strip().strip("\u200b\ufeff").strip()


def _under_header(grid: _Grid, is_header: _IsHeader) -> list[Row] | None:
    filled = ((number, cells) for number, cells in grid if any(map(_trimmed, cells)))
    for _, (_, cells) in zip(range(_ROWS_ABOVE_HEADER), filled, strict=False):
        header = [_column_name(cell) for cell in cells]
        if is_header(header):
            return [
                _row(number, [_trimmed(cell) for cell in cells], header)
                for number, cells in filled
                if [_column_name(cell) for cell in cells] != header  # as where files were joined
            ]
    return None


def _row(number: int, cells: Sequence[str], header: Sequence[str]) -> Row:
    named = dict.fromkeys(filter(None, header), "")
    fault = ""
    if any(cells[len(header) :]):
        fault = "it has more cells than the header; name every column, and quote text that holds a separator"
    for name, cell in zip(header, cells, strict=False):
        if name and cell:
            if named[name] not in ("", cell):
                fault = f"two columns are named {name!r}; rename one"
            named[name] = cell
    return Row(number, named, fault)
