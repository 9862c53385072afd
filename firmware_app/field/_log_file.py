"""The field log's SQLite file: its schema, opening it, and destroying it.

It has a rollback journal, not a write-ahead log, so that it is one file to copy, opens on a read-only
disk, and keeps no second copy of what was deleted.
"""

import os
import sqlite3
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, suppress
from pathlib import Path

from firmware_app._home import home
from firmware_app.field._log_entries import LogError

SCHEMA_VERSION = 1
_APPLICATION_ID = 0x57574C47  # WWLG
_PATIENCE_S = 20
_SCHEMA = (
    """CREATE TABLE entries (
        number INTEGER PRIMARY KEY AUTOINCREMENT, id TEXT NOT NULL UNIQUE,
        logged_s REAL NOT NULL,  -- by the log's own clock
        flagged INTEGER NOT NULL, mark TEXT NOT NULL, outcome TEXT NOT NULL, status TEXT NOT NULL,
        device TEXT NOT NULL, time TEXT NOT NULL, via TEXT NOT NULL,
        source TEXT NOT NULL, target TEXT NOT NULL, heard TEXT NOT NULL, text TEXT NOT NULL,
        reliability REAL NOT NULL, back TEXT NOT NULL, reason TEXT NOT NULL,
        said TEXT NOT NULL, correction TEXT NOT NULL, audio_s REAL,
        -- JSON
        untranslated TEXT NOT NULL, ms TEXT NOT NULL, context TEXT NOT NULL, accepted TEXT NOT NULL,
        versions TEXT NOT NULL, trace TEXT NOT NULL)""",
    "CREATE INDEX expendable ON entries (flagged, mark != '', logged_s)",
    "CREATE INDEX aged ON entries (logged_s)",
    """CREATE TABLE recordings (
        number INTEGER PRIMARY KEY REFERENCES entries ON DELETE CASCADE, packed BLOB NOT NULL)""",
    "CREATE TABLE clock (now_s REAL NOT NULL, boot TEXT NOT NULL, uptime_s REAL NOT NULL, wall_s REAL)",
    "CREATE TABLE limits (quota_mb INTEGER NOT NULL, keep_days INTEGER NOT NULL)",
    f"PRAGMA application_id = {_APPLICATION_ID}",
    f"PRAGMA user_version = {SCHEMA_VERSION}",
)
_DAMAGED = (sqlite3.SQLITE_NOTADB, sqlite3.SQLITE_CORRUPT)
_REMEDIES = {
    sqlite3.SQLITE_BUSY: "another program is holding it; close that program",
    sqlite3.SQLITE_FULL: "the disk is full; free some space, or lower log.quota_mb",
    **dict.fromkeys(_DAMAGED, "it is damaged, or is not a log in SQLite form; use a good copy"),
}


def log_path() -> Path:
    return home() / "log" / "log.sqlite"


def _journal(path: Path) -> Path:
    return path.with_name(f"{path.name}-journal")


@contextmanager
def transaction(path: Path, *, write: bool) -> Iterator[sqlite3.Connection]:
    """All or nothing, and on the disk when it ends. A log that was never written reads as an empty one."""
    try:
        with closing(_connect(path, write)) as db:
            db.execute("BEGIN IMMEDIATE" if write else "BEGIN")
            if not _is_blank(db, path):
                yield db
            elif write:
                yield _with_schema(db)
            else:
                with closing(sqlite3.connect(":memory:")) as empty:
                    yield _with_schema(empty)
            db.execute("COMMIT")
    except (sqlite3.Error, OSError) as error:
        cause = error.strerror if isinstance(error, OSError) else error
        code = getattr(error, "sqlite_errorcode", 0) & 0xFF
        remedy = _REMEDIES.get(code, f"{cause}; check its permissions and the disk's free space")
        if code in _DAMAGED and path == log_path():
            remedy += ", or start afresh with `wayword log purge`"
        raise LogError(f"cannot {'write' if write else 'read'} the log {path}: {remedy}") from None


def _connect(path: Path, write: bool) -> sqlite3.Connection:
    try:
        mode = path.stat().st_mode
    except FileNotFoundError:
        if not write:
            return sqlite3.connect(":memory:", isolation_level=None)
        path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
        path.touch(mode=0o600)  # SQLite gives its journal the same mode
    else:
        if write and mode & 0o077:
            with suppress(OSError):  # a FAT card has no modes
                path.chmod(mode & 0o700)
    uri = f"{path.absolute().as_uri()}?mode=rw"
    db = sqlite3.connect(uri, uri=True, timeout=_PATIENCE_S, isolation_level=None)
    try:
        for pragma in ("synchronous = EXTRA", "secure_delete = ON", "foreign_keys = ON"):
            db.execute(f"PRAGMA {pragma}")
        if write and not path.stat().st_size:
            db.execute("PRAGMA auto_vacuum = FULL")
    except BaseException:
        db.close()
        raise
    return db


def _is_blank(db: sqlite3.Connection, path: Path) -> bool:
    kind, version = (
        db.execute(f"PRAGMA {name}").fetchone()[0] for name in ("application_id", "user_version")
    )
    if kind != _APPLICATION_ID:
        if db.execute("SELECT 1 FROM sqlite_master").fetchone():
            raise LogError(f"{path} is another program's database; give a field log")
        return True
    if version > SCHEMA_VERSION:
        raise LogError(
            f"{path} has schema {version}, but this Wayword reads {SCHEMA_VERSION}; upgrade Wayword"
        )
    return False


def _with_schema(db: sqlite3.Connection) -> sqlite3.Connection:
    for statement in _SCHEMA:
        db.execute(statement)
    return db


def destroy(path: Path) -> None:
    """Overwrite the file and remove it. This needs no free space, and works on a damaged log."""
    if not path.exists():
        return
    with ExitStack() as stack:
        with suppress(sqlite3.Error):
            db = stack.enter_context(
                closing(sqlite3.connect(path, timeout=_PATIENCE_S, isolation_level=None))
            )
            db.execute("BEGIN EXCLUSIVE")  # wait for a running device to finish its entry
        for each in (_journal(path), path):
            with suppress(FileNotFoundError), each.open("r+b", buffering=0) as file:
                size = file.seek(0, os.SEEK_END)
                file.seek(0)
                for start in range(0, size, 1 << 20):
                    file.write(bytes(min(1 << 20, size - start)))
                os.fsync(file.fileno())
                file.truncate(0)  # whoever still has it open, or links to it, finds an empty log
                each.unlink()
