"""Log entries as JSON Lines, and as a sheet for the tester to fill in."""

import io
import json
import os
import re
import sys
import tempfile
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from shutil import copyfileobj

from firmware_app._errors import WaywordError
from firmware_app.field._log import FieldLog
from firmware_app.field._log_entries import LogEntry, Mark
from firmware_app.field._tables import write_table

STANDARD_OUTPUT = Path("-")
JSON_FORMAT = 1
_WIDTHS = {
    "number": 8,
    "heard": 42,
    "translation": 42,
    "status": 9,
    "speaker": 18,
    "mark": 9,
    "correction": 42,
    "said": 30,
    "understood": 36,
    "from": 6,
    "to": 6,
    "device": 14,
    "time": 26,
    "id": 15,
}
_TO_FILL_IN = ("mark", "correction", "said")
_NOT_IN_XML = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\ufffe\uffff]")
_LINE_BREAKS = {0x85: "\\u0085", 0x2028: "\\u2028", 0x2029: "\\u2029"}


@contextmanager
def private_output(path: Path) -> Iterator[Path]:
    """A path to write to. The file then appears whole, and only its owner can read it."""
    streamed = path == STANDARD_OUTPUT or (path.exists() and not path.is_file() and not path.is_dir())
    final = Path(os.path.realpath(path))
    try:
        with tempfile.TemporaryDirectory(
            prefix=".wayword-", dir=None if streamed else final.parent
        ) as folder:
            partial = Path(folder) / "partial"
            yield partial
            partial.chmod(0o600)
            if not streamed:
                partial.replace(final)
                return
            with partial.open("rb") as file:
                if path == STANDARD_OUTPUT:
                    copyfileobj(file, sys.stdout.buffer)
                else:
                    path.write_bytes(file.read())
    except BrokenPipeError:
        raise
    except OSError as error:
        raise WaywordError(f"cannot write {path}: {error.strerror}; choose another path") from None


def json_line(value: object) -> str:
    return json.dumps(value, ensure_ascii=False).translate(_LINE_BREAKS)


def entry_line(entry: LogEntry) -> str:
    return json_line({"format": JSON_FORMAT, **entry.as_json()})


def _write_jsonl(log: FieldLog, path: Path, entries: Sequence[LogEntry]) -> None:
    with path.open("x", encoding="utf-8") as file:
        file.writelines(entry_line(entry) + "\n" for entry in entries)


def _rows(entries: Sequence[LogEntry]) -> Iterator[list[str | int]]:
    for e in entries:
        speaker = ", ".join(filter(None, (e.outcome, "flagged" * e.flagged)))
        texts = (e.heard, e.text, e.status, speaker, e.mark, e.correction, e.said, e.back)
        texts_too = (e.source, e.target, e.device, e.time, e.id)
        yield [e.number, *(_NOT_IN_XML.sub(" ", text) for text in (*texts, *texts_too))]


def _write_csv(log: FieldLog, path: Path, entries: Sequence[LogEntry]) -> None:
    write_table(path, list(_WIDTHS), _rows(entries))


def _write_xlsx(log: FieldLog, path: Path, entries: Sequence[LogEntry]) -> None:
    from openpyxl import Workbook
    from openpyxl.styles import Alignment, Font, PatternFill
    from openpyxl.worksheet.datavalidation import DataValidation

    book = Workbook()
    sheet = book.active
    sheet.title = "Field log"
    wrapped, tint = Alignment(wrap_text=True, vertical="top"), PatternFill("solid", fgColor="FFF8DC")
    rows: list[Sequence[str | int]] = [list(_WIDTHS), *_rows(entries)]
    for row, values in enumerate(rows, 1):
        for column, (name, value) in enumerate(zip(_WIDTHS, values, strict=True), 1):
            cell = sheet.cell(row, column, value or None)
            cell.alignment = wrapped
            if isinstance(value, str):
                # Neither what is written nor what the tester types may become a formula or a date.
                cell.data_type, cell.number_format = "s" if value else "n", "@"
            if name in _TO_FILL_IN:
                cell.fill = tint
    for cell in sheet[1]:
        cell.font = Font(bold=True)
        sheet.column_dimensions[cell.column_letter].width = _WIDTHS[cell.value]
        if cell.value == "mark" and entries:
            choices = DataValidation(type="list", formula1=f'"{Mark.RIGHT},{Mark.WRONG}"', allow_blank=True)
            choices.add(f"{cell.column_letter}2:{cell.column_letter}{sheet.max_row}")
            sheet.add_data_validation(choices)
    sheet.freeze_panes, sheet.auto_filter.ref = "C2", sheet.dimensions
    file = io.BytesIO()
    book.save(file)
    path.write_bytes(file.getvalue())


WRITERS: dict[str, Callable[[FieldLog, Path, Sequence[LogEntry]], None]] = {
    "xlsx": _write_xlsx,
    "csv": _write_csv,
    "jsonl": _write_jsonl,
    "sqlite": FieldLog.copy,
}
