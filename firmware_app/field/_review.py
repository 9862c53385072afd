"""The tester's marks and corrections: checked, taught and stored, all or nothing."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import NamedTuple

from firmware_app._errors import WaywordError
from firmware_app.field._log import Changes, FieldLog
from firmware_app.field._log_entries import LogEntry, Mark, folded, storable, wording
from firmware_app.field._spreadsheets import read_rows
from firmware_app.field._teaching import BadLessonsError, Lesson, teach
from firmware_app.translation._result import Status

_MARKS = {
    **dict.fromkeys("right r correct ok good yes y true 1 o ○ ◯ 〇 ✓ ✔ 正".split(), Mark.RIGHT),
    # A lone x is left out: some people tick with it, and others cross out.
    **dict.fromkeys("wrong w incorrect bad ng no n false 0 × ✕ ✗ ✘ 誤".split(), Mark.WRONG),
}
_MOST_FAULTS_SHOWN = 10


class Review(NamedTuple):
    """What is empty stays as it is."""

    entry: LogEntry
    mark: Mark = Mark.NONE
    said: str = ""
    correction: str = ""
    row: int = 0  # of the sheet that it came from

    def changes(self) -> Changes:
        entry = self.entry
        differs = self.correction and wording(self.correction) != wording(entry.text)
        implied = Mark.WRONG if differs else Mark.RIGHT if self.correction else Mark.NONE
        given = {"mark": self.mark or implied, "said": self.said, "correction": self.correction}
        return {name: storable(v) for name, v in given.items() if v and v != getattr(entry, name)}

    def lesson(self) -> Lesson | None:
        entry = self.entry
        correction = self.correction or (entry.correction if self.said else "")
        if not correction:
            return None
        if not (words := self.said or entry.said or entry.heard).strip():
            raise WaywordError("no words were heard, so a correction needs what was said")
        return Lesson(entry.source, entry.target, words, correction)


class Summary(NamedTuple):
    marked: int  # entries whose review is new
    taught: int
    missing: int  # reviewed rows whose entries are not in this log


def apply(log: FieldLog, reviews: Sequence[Review]) -> Summary:
    """Teaching comes first, since it may object. After a power cut between the two, do it again."""
    lessons = {lesson: review.row for review in reviews if (lesson := review.lesson())}
    changes = {r.entry.id: r.changes() for r in reviews if r.entry.number and r.changes()}
    if changes:
        log.update({})  # nothing is taught if the log cannot be written
    try:
        teach(list(lessons))
    except BadLessonsError as error:
        rows = list(lessons.values())
        if not all(rows):
            raise
        raise _bad_rows({rows[place]: fault for place, fault in error.faults.items()}) from None
    marked = log.update(changes) if changes else 0
    return Summary(marked, len(lessons), sum(not review.entry.number for review in reviews))


def read_sheet(log: FieldLog, path: Path, encoding: str | None = None) -> list[Review]:
    """The rows that the tester filled in. Raises an error that names the bad rows."""
    entries = {entry.id: entry for entry in log.entries()}
    reviews, faults = [], {}
    claims: dict[tuple[str, ...], tuple[int, object]] = {}
    for number, cells in read_rows(path, ("id", "mark", "correction"), encoding):
        try:
            if review := _review(cells, entries):
                for subject, value in _claims(review):
                    first, other = claims.setdefault(subject, (number, value))
                    if other != value:
                        raise WaywordError(
                            f"row {first} has another {subject[0]} for the same words; keep one"
                        )
                reviews.append(review._replace(row=number))
        except WaywordError as error:
            faults[number] = str(error)
    if faults:
        raise _bad_rows(faults)
    return reviews


def _bad_rows(faults: Mapping[int, str]) -> WaywordError:
    shown = [f"Row {row}: {faults[row]}" for row in sorted(faults)[:_MOST_FAULTS_SHOWN]]
    more = [f"{len(faults) - len(shown)} more rows are faulty"] * (len(faults) > len(shown))
    return WaywordError(". ".join(["nothing was imported", *shown, *more]))


def _claims(review: Review) -> Iterator[tuple[tuple[str, ...], object]]:
    if review.mark:
        yield ("mark", review.entry.id), review.mark
    if lesson := review.lesson():
        yield ("correction", lesson.target, wording(lesson.source_text)), wording(lesson.target_text)


def _review(cells: Mapping[str, str], entries: Mapping[str, LogEntry]) -> Review | None:
    mark, said, correction = (
        folded(cells["mark"]).strip(" .\ufe0f"),
        cells.get("said", ""),
        cells["correction"],
    )
    entry = entries.get(folded(cells["id"]))
    if entry and not correction:
        _check_unedited(cells.get("translation"), entry.text, "translation", "correction")
    if entry and not said:
        _check_unedited(cells.get("heard"), entry.heard, "heard", "said")
    if not (mark or said or correction):
        return None
    if mark and mark not in _MARKS:
        raise WaywordError(f"the mark is {cells['mark']!r}; write right or wrong")
    return Review(entry or _stand_in(cells), _MARKS.get(mark, Mark.NONE), said, correction)


def _check_unedited(cell: str | None, logged: str, column: str, instead: str) -> None:
    """Only letters count, since a spreadsheet rewrites whatever looks like a number."""
    ours, theirs = ("".join(filter(str.isalpha, folded(text))) for text in (logged, cell or ""))
    rewritable = len(logged) < 20 and any(map(str.isdigit, logged))  # "May 5" becomes a date
    lossy = (cell or "").count("?") > logged.count("?") + 1  # saved in a code page that lacks its letters
    if theirs and ours != theirs and not (rewritable or lossy):
        raise WaywordError(
            f"{column} is not as it was logged; restore it, and write your words under {instead}"
        )


def _stand_in(cells: Mapping[str, str]) -> LogEntry:
    """For an entry that has expired, or is in another device's log. Its correction is still taught."""
    source, target = (folded(cells.get(name, "")) for name in ("from", "to"))
    if cells["correction"] and not (source and target):
        raise WaywordError(f"the log has no id {cells['id']!r}; restore it, or fill in from, to and heard")
    heard, text = cells.get("heard", ""), cells.get("translation", "")
    return LogEntry(
        id=cells["id"], source=source, target=target, heard=heard, text=text, status=Status.REFUSED
    )
