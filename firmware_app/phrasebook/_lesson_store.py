"""The lessons, in one SQLite file. A change is on the disk, whole, before it is acknowledged."""

import os
import sqlite3
import uuid
from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import astuple
from pathlib import Path
from typing import Any, NamedTuple

from firmware_app._errors import PhrasebookError
from firmware_app._home import home
from firmware_app.languages._protocol import Pair
from firmware_app.phrasebook._lessons import Draft, Kind, Lesson, as_heard

_VERSION = 1
_SHARD_SIZE = 64  # lessons compiled together, and again when one changes; part of the format
_LESSON = "id, source, target, source_text, target_text, kind, header, both_ways"
_SCHEMA = (
    # A batch is what one command taught.
    """CREATE TABLE lessons (id INTEGER PRIMARY KEY AUTOINCREMENT, batch INTEGER NOT NULL, pair, source,
       target, source_text, target_text, kind, header, both_ways)""",
    # Of the entries with one claim, which is a direction and a wording, only the latest is understood.
    # Queries write `+lesson` so that SQLite searches by the claim.
    """CREATE TABLE entries (lesson INTEGER NOT NULL REFERENCES lessons ON DELETE CASCADE, header,
       source_line, target_line, generalised, forward_claim, backward_claim)""",
    """CREATE TABLE heard (lesson INTEGER NOT NULL REFERENCES lessons ON DELETE CASCADE, source, target,
       words, manner)""",
    # A shard's stamp changes whenever it would compile differently.
    "CREATE TABLE shards (pair, number, stamp, PRIMARY KEY (pair, number))",
    "CREATE INDEX entries_of_lesson ON entries (lesson)",
    "CREATE INDEX forward_claims ON entries (forward_claim)",
    "CREATE INDEX backward_claims ON entries (backward_claim)",
    "CREATE INDEX heard_of_lesson ON heard (lesson)",
    "CREATE INDEX heard_words ON heard (words)",
    f"PRAGMA user_version = {_VERSION}",
)


class Stored(NamedTuple):
    number: int
    lesson: Lesson


class StoredDraft(NamedTuple):
    number: int
    source: str
    target: str
    draft: Draft
    forward: bool  # whether it is understood in this direction
    backward: bool


def store_path() -> Path:
    return home() / "taught.sqlite"


@contextmanager
def reading(path: Path | None = None, patience_s: float = 10) -> Iterator["Store | None"]:
    """One consistent view, or None if nothing was ever taught."""
    path = path or store_path()
    if not path.exists():
        yield None
        return
    with _connection(path, "rw", patience_s) as database:  # only a writer can roll back a cut-off change
        database.execute("BEGIN")
        yield Store(database) if _version(database, path) else None


@contextmanager
def writing() -> Iterator["Store"]:
    """All of the changes, or if anything is raised none."""
    path = store_path()
    if not path.parent.is_dir():
        path.parent.mkdir(parents=True, exist_ok=True)
        os.sync()  # SQLite syncs its own folder, but not those above
    with _connection(path, "rwc", 60) as database:
        # EXTRA also syncs the journal's removal. Without spilling, readers wait only for the commit.
        for setting in (
            "synchronous = EXTRA",
            "foreign_keys = ON",
            "secure_delete = ON",
            "cache_spill = OFF",
        ):
            database.execute(f"PRAGMA {setting}")
        database.execute("BEGIN IMMEDIATE")
        for statement in () if _version(database, path) else _SCHEMA:
            database.execute(statement)
        yield Store(database)
        database.execute("COMMIT")


@contextmanager
def _connection(path: Path, mode: str, patience_s: float) -> Iterator[sqlite3.Connection]:
    address = f"{path.absolute().as_uri()}?mode={mode}"
    try:
        with closing(
            sqlite3.connect(address, uri=True, timeout=patience_s, isolation_level=None)
        ) as database:
            yield database
    except sqlite3.OperationalError as error:
        raise PhrasebookError(f"{path}: {error}; check its permissions and the free space") from None
    except sqlite3.DatabaseError as error:
        raise PhrasebookError(f"{path}: {error}; restore it from a copy, or move it away") from None


def _version(database: sqlite3.Connection, path: Path) -> int:
    version: int = database.execute("PRAGMA user_version").fetchone()[0]
    if version > _VERSION:
        raise PhrasebookError(f"{path} is in format {version}, newer than this Wayword reads; upgrade it")
    return version


def _stored(row: Sequence[Any]) -> Stored:
    number, source, target, source_text, target_text, kind, header, both_ways = row
    return Stored(
        number, Lesson(source, target, source_text, target_text, Kind(kind), header, bool(both_ways))
    )


def _claims(lesson: Lesson, draft: Draft) -> list[str | None]:
    kind = draft.header.split()[0]
    lines = (draft.source_line, draft.target_line)
    claims: list[str | None] = [
        f"{source} {target} {kind} {draft.generalised:d} {as_heard(line.partition(' ; ')[0])}"
        + "?" * line.endswith(("?", "？"))
        for (source, target, _, _), line in zip(lesson.directions(), lines, strict=False)
    ]
    return [*claims, None][:2]


class Store:
    def __init__(self, database: sqlite3.Connection) -> None:
        self._run = database.execute

    def lessons(self) -> list[Stored]:
        return [_stored(row) for row in self._run(f"SELECT {_LESSON} FROM lessons ORDER BY id")]

    def lesson(self, number: int) -> Lesson:
        rows = self._run(f"SELECT {_LESSON} FROM lessons WHERE id = ?", (max(min(number, 2**62), 0),))
        if not (row := rows.fetchone()):
            raise PhrasebookError(f"there is no lesson {number}; see `wayword teach list`")
        return _stored(row).lesson

    def last_batch(self) -> list[int]:
        rows = self._run("SELECT id FROM lessons WHERE batch = (SELECT max(batch) FROM lessons) ORDER BY id")
        return [number for (number,) in rows]

    def proposals(self) -> dict[int, Draft]:
        """The pattern that was generalised from each lesson that has one."""
        rows = self._run("SELECT lesson, header, source_line, target_line FROM entries WHERE generalised")
        return {number: Draft(header, one, other, True) for number, header, one, other in rows}

    def with_words(self, source: str, target: str, text: str) -> list[Stored]:
        """The lessons whose text is heard as this one is, the latest first."""
        rows = self._run(
            f"""SELECT {_LESSON} FROM lessons WHERE id IN
                (SELECT lesson FROM heard WHERE words = ? AND source = ? AND target = ?) ORDER BY id DESC""",
            (as_heard(text), source, target),
        )
        return [_stored(row) for row in rows]

    def stamps(self, pair: Pair) -> dict[int, str]:
        return dict(self._run("SELECT number, stamp FROM shards WHERE pair = ?", ("-".join(pair),)))

    def shard(self, pair: Pair, number: int) -> list[StoredDraft]:
        understood = (
            f"""e.{claim} IS NOT NULL AND NOT EXISTS (SELECT 1 FROM entries
                WHERE (forward_claim = e.{claim} OR backward_claim = e.{claim}) AND +lesson > e.lesson)"""
            for claim in ("forward_claim", "backward_claim")
        )
        rows = self._run(
            f"""SELECT id, source, target, e.header, source_line, target_line, generalised,
                {", ".join(understood)} FROM lessons JOIN entries e ON lesson = id
                WHERE pair = ? AND id BETWEEN ? AND ? ORDER BY id, e.rowid""",
            ("-".join(pair), number * _SHARD_SIZE, (number + 1) * _SHARD_SIZE - 1),
        )
        return [
            StoredDraft(lesson, source, target, Draft(header, one, other, bool(guess)), forward, backward)
            for lesson, source, target, header, one, other, guess, forward, backward in rows
        ]

    def add(self, lessons: Sequence[tuple[Lesson, Sequence[Draft]]]) -> list[int]:
        """The lessons' numbers. One that is in force already keeps its number."""
        batch = self._run("SELECT coalesce(max(batch), 0) + 1 FROM lessons").fetchone()[0]
        last = {key: place for place, (lesson, _) in enumerate(lessons) for key in _keys(lesson)}
        numbers = []
        for place, (lesson, drafts) in enumerate(lessons):
            decisive = [key for key in _keys(lesson) if last[key] == place]
            numbers.append(self._in_force(lesson, decisive) or self._insert(batch, lesson, drafts))
        return numbers

    def remove(self, numbers: Iterable[int]) -> list[Stored]:
        removed = [Stored(number, self.lesson(number)) for number in dict.fromkeys(numbers)]
        for number, lesson in removed:
            self._restamp(number, lesson.pair)
            self._run("DELETE FROM lessons WHERE id = ?", (number,))
        return removed

    def drop_proposal(self, number: int) -> Lesson:
        lesson = self.lesson(number)
        self._restamp(number, lesson.pair)
        self._run("DELETE FROM entries WHERE lesson = ? AND generalised", (number,))
        return lesson

    def _in_force(self, lesson: Lesson, decisive: Sequence[tuple[str, ...]]) -> int | None:
        query = """SELECT lesson FROM heard WHERE source = ? AND target = ? AND words = ? AND manner = ?
                   ORDER BY lesson DESC"""
        for (number,) in self._run(query, _keys(lesson)[0]).fetchall():
            if self.lesson(number) == lesson:
                latest = all(self._run(query, key).fetchone()[0] == number for key in decisive)
                return number if latest else None
        return None

    def _insert(self, batch: int, lesson: Lesson, drafts: Sequence[Draft]) -> int:
        row = (batch, "-".join(lesson.pair), *astuple(lesson))
        number = self._run("INSERT INTO lessons VALUES (NULL, ?, ?, ?, ?, ?, ?, ?, ?, ?)", row).lastrowid
        assert number is not None
        for draft in drafts:
            row = (number, *draft, *_claims(lesson, draft))
            self._run("INSERT INTO entries VALUES (?, ?, ?, ?, ?, ?, ?)", row)
        for key in _keys(lesson):
            self._run("INSERT INTO heard VALUES (?, ?, ?, ?, ?)", (number, *key))
        self._restamp(number, lesson.pair)
        return number

    def _restamp(self, number: int, pair: Pair) -> None:
        """The lesson's own shard, and those of the entries that it overrides."""
        changed = {number}
        own = self._run("SELECT forward_claim, backward_claim FROM entries WHERE lesson = ?", (number,))
        for claim in {claim for row in own.fetchall() for claim in row if claim}:
            (overridden,) = self._run(
                """SELECT max(+lesson) FROM entries
                   WHERE (forward_claim = ? OR backward_claim = ?) AND +lesson < ?""",
                (claim, claim, number),
            ).fetchone()
            changed.add(overridden or number)
        for shard in {lesson // _SHARD_SIZE for lesson in changed}:
            self._run("REPLACE INTO shards VALUES (?, ?, ?)", ("-".join(pair), shard, uuid.uuid4().hex))


def _keys(lesson: Lesson) -> list[tuple[str, ...]]:
    return [
        (source, target, as_heard(text), lesson.header.partition(" ")[0] + "?" * text.endswith(("?", "？")))
        for source, target, texts, _ in lesson.directions()
        for text in lesson.wordings(texts)
    ]
