"""Tables as spreadsheets save and open them."""

import csv
import io
import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path

from firmware_app._errors import WaywordError

_FORMULA = re.compile(r"'*\s*[=+\-@]")  # an apostrophe of the text's own must not pass for the guard
_LINES_ABOVE_HEADER = 10


def read_table(text: str, needed: Collection[str], name: str) -> Iterator[tuple[int, dict[str, str]]] | None:
    """Each row's line number and cells by column, or None if no early line names the needed columns."""
    lines = text.split("\n")
    for start, line in enumerate(lines[:_LINES_ABOVE_HEADER]):
        for delimiter in "\t,;|":
            header = [cell.strip().lower() for cell in next(csv.reader([line], delimiter=delimiter), [])]
            if set(needed) <= set(header):
                # A single column is not cut at the commas of its sentences.
                return _rows(
                    lines[start + 1 :], header, delimiter if len(header) > 1 else "\t", start + 1, name
                )
    return None


def _rows(
    lines: Sequence[str], header: Sequence[str], delimiter: str, above: int, name: str
) -> Iterator[tuple[int, dict[str, str]]]:
    reader = csv.reader(
        io.StringIO("\n".join(lines)), delimiter=delimiter, skipinitialspace=True, strict=True
    )
    try:
        for cells in reader:
            cells = [cell.strip() for cell in cells]
            if any(cells[len(header) :]):
                raise csv.Error("more cells than the header has")
            if any(cells) and [cell.lower() for cell in cells] != list(header):
                yield (
                    above + reader.line_num,
                    dict.fromkeys(header, "") | dict(zip(header, cells, strict=False)),
                )
    except csv.Error as error:
        raise WaywordError(
            f"{name}, line {above + reader.line_num}: {error}; check its quotation marks"
        ) from None


def write_table(path: Path, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    """A new CSV file."""
    with path.open("xb") as file:
        file.write(as_csv(header, rows))


def as_csv(header: Sequence[str], rows: Iterable[Sequence[object]]) -> bytes:
    """A spreadsheet opens it as UTF-8, and no text in it becomes a formula."""
    text = io.StringIO(newline="")
    writer = csv.writer(text)
    writer.writerow(header)
    for row in rows:
        writer.writerow(
            ["'" + cell if isinstance(cell, str) and _FORMULA.match(cell) else cell for cell in row]
        )
    return text.getvalue().encode("utf-8-sig")


def check_new_sheet(sheet: Path) -> None:
    if sheet.suffix.lower() != ".csv":
        raise WaywordError(f"{sheet}: a sheet is written as CSV; end its name in .csv")
    if sheet.exists():
        raise WaywordError(f"{sheet} exists and may hold someone's work; choose another name, or remove it")
