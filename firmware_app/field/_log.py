"""The field log: what was heard, what became of it, and what people made of that."""

import json
import platform
import sqlite3
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import fields, replace
from pathlib import Path
from typing import Any

from firmware_app._settings import LogSettings
from firmware_app.field._log_clock import DAY_S, Reading, elapsed_s, read_clock, timestamp
from firmware_app.field._log_entries import Filter, LogEntry, LogError, Mark, Outcome
from firmware_app.field._log_file import log_path, transaction
from firmware_app.translation._result import Status

_COLUMNS = tuple(each.name for each in fields(LogEntry))
_JSON = ("untranslated", "ms", "context", "accepted", "versions", "trace")
_TYPES = {"status": Status, "outcome": Outcome, "mark": Mark, "flagged": bool} | dict.fromkeys(
    _JSON, json.loads
)
_SELECT = f"SELECT {', '.join(_COLUMNS)} FROM entries"
_EXPIRED = "logged_s < :cutoff AND (logged_s < :cutoff - :keep OR (NOT flagged AND mark = ''))"
_BATCH = 500  # rows read at a time, so that a reader never keeps a running device waiting
_EVERYTHING = Filter()
_DEFAULTS = LogSettings()

Changes = Mapping[str, Any]  # new values of an entry's fields


class FieldLog:
    """Holds nothing open, so threads and processes may share a log. A change is on the disk on return."""

    def __init__(self, settings: LogSettings = _DEFAULTS, path: Path | None = None) -> None:
        self._settings, self.path = settings, path or log_path()

    def add(self, entry: LogEntry, packed: bytes | None = None) -> None:
        device = entry.device or self._settings.name or platform.node()
        with self._writing() as (db, now_s):
            newest = _insert(db, replace(entry, device=device, time=entry.time or timestamp()), now_s, packed)
            self._make_room(db, spared=newest)

    def update(self, changes: Mapping[str, Changes]) -> int:
        """By id, all or nothing. Returns how many of the entries are in the log."""
        with self._writing() as (db, _):
            return sum(_update(db, id_, values) for id_, values in changes.items())

    def remove(self, entries: Sequence[LogEntry]) -> None:
        """Their words also go from the entries that had them as the previous turn."""
        forget = """UPDATE entries SET context = json_remove(context, '$.previous')
            WHERE json_extract(context, '$.previous') IN (SELECT value FROM json_each(?))"""
        with self._writing() as (db, _):
            db.executemany("DELETE FROM entries WHERE id = ?", [(entry.id,) for entry in entries])
            db.execute(forget, (json.dumps([entry.heard for entry in entries]),))

    def tidy(self) -> None:
        """Apply the retention time and the quota, though nothing was added."""
        if self.path.exists():
            with self._writing() as (db, _):
                self._make_room(db, spared=0)

    def entries(self, chosen: Filter = _EVERYTHING) -> list[LogEntry]:
        """Oldest first."""
        found: list[LogEntry] = []
        before = 1 << 62
        while chosen.last is None or len(found) < chosen.last:
            batch = self._select(f"number < ? ORDER BY number DESC LIMIT {_BATCH}", before)
            if not batch:
                break
            found += filter(chosen.admits, batch)
            before = batch[-1].number
        return found[: chosen.last][::-1]

    def entry(self, name: str) -> LogEntry:
        """By its number or id."""
        for entry in self._select("id = ?1 OR number = ?1", ascii(name.lower())[1:-1]):
            return entry
        raise LogError(f"the log has no entry {name}; `wayword log` lists their numbers")

    def recording(self, entry: LogEntry) -> bytes | None:
        """As `pack_audio` made it."""
        with transaction(self.path, write=False) as db:
            query = "SELECT packed FROM recordings JOIN entries USING (number) WHERE id = ?"
            row = db.execute(query, (entry.id,)).fetchone()
        return bytes(row[0]) if row else None

    def merge(self, paths: Iterable[Path]) -> Counter[str]:
        """All or nothing. Counts the entries that were new, known already, and expired."""
        # Read first: one of them may be this very file, which nobody can read while it is written.
        others = [FieldLog(path=path) for path in paths]
        listed = [(other, other.entries(), other._ages_s()) for other in others]
        counts: Counter[str] = Counter()
        with self._writing() as (db, now_s):
            for other, entries, ages_s in listed:
                for entry in entries:
                    if row := db.execute(f"{_SELECT} WHERE id = ?", (entry.id,)).fetchone():
                        counts["known"] += 1
                        _update(db, entry.id, _additions(_decode(row, self.path), entry))
                    else:
                        counts["new"] += 1
                        _insert(db, entry, now_s - ages_s.get(entry.id, 0), other.recording(entry))
            counts["expired"] = self._expire(db, now_s)
            counts["new"] -= counts["expired"]
            if (size := _size(db)) > _limit(db, "quota_mb") * 10**6:
                raise LogError(
                    f"together the logs take {size / 10**6:.1f} MB, so nothing was merged; "
                    f"raise log.quota_mb, which is {_limit(db, 'quota_mb')}"
                )
        return counts

    def copy(self, path: Path, entries: Iterable[LogEntry]) -> None:
        """Write these entries, with their recordings and ages, as a log of their own."""
        ages_s = self._ages_s()
        with FieldLog(self._settings, path)._writing() as (db, now_s):
            for entry in entries:
                _insert(db, entry, now_s - ages_s.get(entry.id, 0), self.recording(entry))

    def _ages_s(self) -> dict[str, float]:
        with transaction(self.path, write=False) as db:
            return dict(db.execute("SELECT id, now_s - logged_s FROM entries, clock"))

    def _select(self, condition: str, value: object) -> list[LogEntry]:
        with transaction(self.path, write=False) as db:
            rows = db.execute(f"{_SELECT} WHERE {condition}", (value,)).fetchall()
        return [_decode(row, self.path) for row in rows]

    @contextmanager
    def _writing(self) -> Iterator[tuple[sqlite3.Connection, float]]:
        with transaction(self.path, write=True) as db:
            # With no [log] in the settings, as where a log was copied to, it keeps the limits that it had.
            verb = "INSERT OR IGNORE" if self._settings == _DEFAULTS else "REPLACE"
            limits = (self._settings.quota_mb, self._settings.keep_days)
            db.execute(f"{verb} INTO limits (rowid, quota_mb, keep_days) VALUES (1, ?, ?)", limits)
            now_s = _advance_clock(db)
            self._expire(db, now_s)
            yield db, now_s

    def _expire(self, db: sqlite3.Connection, now_s: float) -> int:
        """What was flagged or marked is kept twice as long."""
        keep_s = _limit(db, "keep_days") * DAY_S
        limits = {"cutoff": now_s - keep_s, "keep": keep_s}
        return db.execute(f"DELETE FROM entries WHERE {_EXPIRED}", limits).rowcount

    def _make_room(self, db: sqlite3.Connection, spared: int) -> None:
        """The newest entry is spared, for its speaker may be about to flag it."""
        first = "SELECT number FROM entries WHERE number != ? ORDER BY flagged, mark != '', logged_s LIMIT 1"
        while _size(db) > _limit(db, "quota_mb") * 10**6:
            if not db.execute(f"DELETE FROM entries WHERE number = ({first})", (spared,)).rowcount:
                return


def confirmed_utterances() -> Iterator[tuple[str, str, str, str]]:
    """Source code, target code, source text and a whole translation that was confirmed or marked right."""
    for entry in FieldLog().entries():
        if entry.verdict is Mark.RIGHT and entry.text and entry.status is not Status.PARTIAL:
            yield entry.source, entry.target, entry.heard, entry.text


def _advance_clock(db: sqlite3.Connection) -> float:
    """The log's own time, which never runs backwards or jumps."""
    now, row = read_clock(), db.execute("SELECT * FROM clock").fetchone()
    now_s: float = row[0] + elapsed_s(Reading(*row[1:]), now) if row else 0.0
    db.execute(
        "REPLACE INTO clock (rowid, now_s, boot, uptime_s, wall_s) VALUES (1, ?, ?, ?, ?)", (now_s, *now)
    )
    return now_s


def _limit(db: sqlite3.Connection, name: str) -> int:
    return int(db.execute(f"SELECT {name} FROM limits").fetchone()[0])


def _size(db: sqlite3.Connection) -> int:
    names = ("page_count", "freelist_count", "page_size")
    pages, free, page_size = (db.execute(f"PRAGMA {name}").fetchone()[0] for name in names)
    return int((pages - free) * page_size)


def _encode(name: str, value: Any) -> Any:
    return json.dumps(value, ensure_ascii=False, separators=(",", ":")) if name in _JSON else value


def _decode(row: tuple[Any, ...], path: Path) -> LogEntry:
    values = dict(zip(_COLUMNS, row, strict=True))
    try:
        return LogEntry(**values | {name: kind(values[name]) for name, kind in _TYPES.items()})
    except (ValueError, TypeError):
        raise LogError(
            f"entry {values['number']} of {path} is damaged; restore a copy, or purge it"
        ) from None


def _insert(db: sqlite3.Connection, entry: LogEntry, logged_s: float, packed: bytes | None) -> int:
    values = {name: _encode(name, getattr(entry, name)) for name in _COLUMNS}
    values |= {"number": None, "logged_s": logged_s, "audio_s": entry.audio_s if packed else None}
    statement = f"INSERT INTO entries ({', '.join(values)}) VALUES ({', '.join('?' * len(values))})"
    number = db.execute(statement, list(values.values())).lastrowid
    if packed:
        db.execute("INSERT INTO recordings VALUES (?, ?)", (number, packed))
    return number or 0


def _update(db: sqlite3.Connection, id_: str, changes: Changes) -> int:
    if not changes:
        return 0
    assert set(changes) <= set(_COLUMNS)
    statement = f"UPDATE entries SET {', '.join(f'{name} = ?' for name in changes)} WHERE id = ?"
    return db.execute(statement, [*(_encode(*change) for change in changes.items()), id_]).rowcount


def _additions(ours: LogEntry, theirs: LogEntry) -> Changes:
    """What another copy of an entry has and ours lacks. A review made here is kept whole."""
    reviewed = ours.mark or ours.said or ours.correction
    names = [
        "outcome",
        "flagged",
        "trace",
        "versions",
        "accepted",
        *["mark", "said", "correction"] * (not reviewed),
    ]
    return {name: value for name in names if (value := getattr(theirs, name)) and not getattr(ours, name)}
