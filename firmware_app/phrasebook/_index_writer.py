"""Writes an index file. docs/matcher.md gives the format, and native/src/index.c reads it."""

import os
import struct
import sys
import uuid
import zlib
from array import array
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from itertools import accumulate
from pathlib import Path
from typing import BinaryIO

from firmware_app._errors import IndexFileError
from firmware_app.languages._lattice import NEVER
from firmware_app.phrasebook._patterns import (
    MAX_CATEGORIES,
    MAX_ELEMENTS,
    Literal,
    Pattern,
    Slot,
    ThesaurusNode,
)

_MAGIC = b"WAYWORD\x1a"
_VERSION = 1
_HEADER_SIZE = 124
_NONE = 0xFFFFFFFF
_MAX_ENTRY = 0x7FFFFFFF
_PATTERN = struct.Struct("<5I2H4B")
_ELEMENT = struct.Struct("<2I2H2B2x")
_SLOT, _STRICT, _HEAD = 1, 2, 4


def write_index(
    path: Path,
    patterns: Iterable[Pattern],
    entries: Iterable[bytes],
    thesaurus: Sequence[ThesaurusNode],
    fingerprint: str,
) -> None:
    """Replace `path` with a new index, or leave it as it was. Readers of the old one are undisturbed.

    `entries` is read once `patterns` is exhausted. What the format cannot hold raises ValueError.
    """
    tables = _Tables()
    for pattern in patterns:
        tables.add_pattern(pattern)
    draft = path.with_name(f".{path.name}.{uuid.uuid4().hex}")
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        file = draft.open("xb")
        try:
            with file:
                _write(file, tables, entries, thesaurus, fingerprint)
                file.flush()
                os.fsync(file.fileno())
            draft.replace(path)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise IndexFileError(
            f"Cannot write the index {path} ({error.strerror or error}); "
            "check the folder's space and permissions, then run `wayword index build`."
        ) from error


def _numbers(values: Iterable[int] = ()) -> "array[int]":
    return array("I", values)


@dataclass
class _Language:
    number: int
    patterns: "array[int]" = field(default_factory=_numbers)
    element_uses: Counter[int] = field(default_factory=Counter)


class _Tables:
    """Patterns in packed form, with each distinct string, element and class list stored once."""

    def __init__(self) -> None:
        self.strings: dict[str, int] = {}
        self.languages: dict[str, _Language] = {}
        self.patterns = bytearray()
        self.sequences = _numbers()
        self.elements = bytearray()
        self.classes = _numbers()
        self._sequence_starts = _numbers([0])
        self._element_numbers: dict[Literal | Slot, int] = {}
        self._class_starts: dict[tuple[int, ...], int] = {}
        self._heads: set[int] = set()
        self._symbols = _numbers()  # per element: a string, or _NONE for a slot
        self._is_mandatory = bytearray()  # per element

    def intern(self, text: str) -> int:
        return self.strings.setdefault(text, len(self.strings))

    def add_pattern(self, pattern: Pattern) -> None:
        language = self.languages.get(pattern.language)
        if language is None:
            language = self.languages[pattern.language] = _Language(len(self.languages))
        known = self._element_numbers
        try:
            sequence = [known[e] if e in known else self._add_element(e) for e in pattern.elements]
            self._check(pattern, sequence)
            self.patterns += _PATTERN.pack(
                len(self.sequences),
                pattern.entry,
                pattern.sense,
                pattern.tag,
                pattern.trailing_adjuncts,
                min(pattern.prior, NEVER),
                language.number,
                len(sequence),
                pattern.category,
                pattern.features_on,
                pattern.features_off,
            )
        except (ValueError, OverflowError, struct.error) as error:
            raise ValueError(f"Cannot index {pattern}: {error}") from None
        language.patterns.append(len(self._sequence_starts) - 1)
        language.element_uses.update(sequence)
        self.sequences.extend(sequence)
        self._sequence_starts.append(len(self.sequences))

    def _check(self, pattern: Pattern, sequence: list[int]) -> None:
        if not 1 <= len(sequence) <= MAX_ELEMENTS:
            raise ValueError(f"it needs 1 to {MAX_ELEMENTS} elements")
        if pattern.prior < 1:
            raise ValueError("its prior must be at least 1")
        if pattern.category >= MAX_CATEGORIES:
            raise ValueError(f"its category must be below {MAX_CATEGORIES}")
        if pattern.entry > _MAX_ENTRY:
            raise ValueError(f"its entry must be at most {_MAX_ENTRY}")
        if not self._heads.isdisjoint(sequence) and sum(number in self._heads for number in sequence) > 1:
            raise ValueError("only one slot may be its head")

    def _add_element(self, element: Literal | Slot) -> int:
        number = self._element_numbers[element] = len(self._element_numbers)
        if isinstance(element, Literal):
            self._add_literal(element)
        else:
            self._add_slot(element)
            if element.is_head:
                self._heads.add(number)
        return number

    def _add_literal(self, literal: Literal) -> None:
        if not literal.symbol:
            raise ValueError("a literal needs a symbol")
        symbol = self.intern(literal.symbol)
        delete_cost, alter_cost = min(literal.delete_cost, NEVER), min(literal.alter_cost, NEVER)
        self.elements += _ELEMENT.pack(
            symbol, literal.adjuncts, delete_cost, alter_cost, 0, literal.alter_group
        )
        self._symbols.append(symbol)
        self._is_mandatory.append(delete_cost == NEVER and (not literal.alter_group or alter_cost == NEVER))

    def _add_slot(self, slot: Slot) -> None:
        if slot.category >= MAX_CATEGORIES:
            raise ValueError(f"a slot's category must be below {MAX_CATEGORIES}")
        if slot.classes not in self._class_starts:
            self._class_starts[slot.classes] = len(self.classes)
            self.classes.extend(slot.classes)
        flags = _SLOT | (_STRICT if slot.strict else 0) | (_HEAD if slot.is_head else 0)
        self.elements += _ELEMENT.pack(
            self._class_starts[slot.classes], slot.adjuncts, len(slot.classes), 0, flags, slot.category
        )
        self._symbols.append(_NONE)
        self._is_mandatory.append(False)

    def post(self) -> tuple["array[int]", "array[int]", "array[int]"]:
        """The sections of languages, buckets and postings."""
        languages, buckets, postings = _numbers(), _numbers(), _numbers()
        texts = list(self.strings)
        for name, language in self.languages.items():
            uses: Counter[int] = Counter()
            for element, count in language.element_uses.items():
                uses[self._symbols[element]] += count
            del uses[_NONE]
            table = _hash_table(uses, texts)
            homes = self._choose_buckets(language, uses, table)

            # The general patterns sort last, as if in a bucket after the table; its record ends the table.
            sizes = Counter(homes)
            starts = accumulate((sizes.get(bucket, 0) for bucket in range(len(table))), initial=len(postings))
            first_bucket = len(buckets) // 2
            for record in zip([*table, _NONE], starts, strict=True):
                buckets.extend(record)
            postings.extend(language.patterns[i] for i in sorted(range(len(homes)), key=homes.__getitem__))
            languages.extend(
                (self.intern(name), len(homes), first_bucket, len(table), buckets[-1], sizes[len(table)])
            )
        return languages, buckets, postings

    def _choose_buckets(self, language: _Language, uses: Counter[int], table: "array[int]") -> "array[int]":
        """For each pattern, the bucket of its rarest mandatory literal, or len(table) if it has none."""
        # Rarity in the high bits and the bucket in the low, so that one min() chooses.
        ranks = {symbol: uses[symbol] << 32 | bucket for bucket, symbol in enumerate(table)}
        element_ranks = array("Q", [_NONE << 32 | len(table)]) * len(self._symbols)
        for element in language.element_uses:
            if self._is_mandatory[element]:
                element_ranks[element] = ranks[self._symbols[element]]
        rank_of, starts = element_ranks.__getitem__, self._sequence_starts
        return _numbers(
            min(map(rank_of, self.sequences[starts[number] : starts[number + 1]])) & _NONE
            for number in language.patterns
        )


def _hash_table(symbols: Counter[int], texts: list[str]) -> "array[int]":
    size = len(symbols) * 3 // 2 + 1
    table = _numbers([_NONE]) * size
    for symbol in symbols:
        bucket = zlib.crc32(texts[symbol].encode()) % size
        while table[bucket] != _NONE:
            bucket = (bucket + 1) % size
        table[bucket] = symbol
    return table


def _pack_thesaurus(thesaurus: Sequence[ThesaurusNode], tables: _Tables) -> "array[int]":
    records = _numbers()
    for number, node in enumerate(thesaurus):
        if not 0 <= node.parent < max(number, 1) or node.alter_cost < 0:
            raise ValueError(f"Cannot index {node}: it must come after its parent and cost at least 0")
        records.extend((tables.intern(node.name), node.parent, min(node.alter_cost, NEVER)))
    return records


class _Body:
    """Streams sections to a file, keeping the checksum and the table that its header needs."""

    def __init__(self, file: BinaryIO) -> None:
        self._file = file
        self.size = file.seek(_HEADER_SIZE)
        self.checksum = 0
        self.table: list[int] = []

    def add_section(self, chunks: Iterable[bytes | bytearray], record_size: int) -> "array[int]":
        """Returns the offset of each chunk within the section, and of its end."""
        start, offsets = self.size, _numbers([0])
        for chunk in chunks:
            self.size += self._file.write(chunk)
            if self.size > _NONE:
                raise ValueError("An index cannot exceed 4 GiB; split it into layers")
            self.checksum = zlib.crc32(chunk, self.checksum)
            offsets.append(self.size - start)
        self.table += start, (self.size - start) // record_size
        return offsets

    def add_numbers(self, numbers: "array[int]", per_record: int = 1) -> None:
        if sys.byteorder == "big":
            numbers = numbers[:]
            numbers.byteswap()
        self.add_section([numbers.tobytes()], 4 * per_record)


def _write(
    file: BinaryIO,
    tables: _Tables,
    entries: Iterable[bytes],
    thesaurus: Sequence[ThesaurusNode],
    fingerprint: str,
) -> None:
    fingerprint_string = tables.intern(fingerprint)
    languages, buckets, postings = tables.post()
    body = _Body(file)
    body.add_numbers(languages, per_record=6)
    body.add_numbers(buckets, per_record=2)
    body.add_numbers(postings)
    body.add_section([tables.patterns], _PATTERN.size)
    body.add_numbers(tables.sequences)
    body.add_section([tables.elements], _ELEMENT.size)
    body.add_numbers(tables.classes)
    body.add_numbers(_pack_thesaurus(thesaurus, tables), per_record=3)
    body.add_numbers(_numbers(accumulate((len(text.encode()) for text in tables.strings), initial=0)))
    body.add_section(["".join(tables.strings).encode()], 1)
    body.add_numbers(body.add_section(entries, 1))

    checked = struct.pack(f"<3I{len(body.table)}I", body.size, body.checksum, fingerprint_string, *body.table)
    file.seek(0)
    file.write(_MAGIC + struct.pack("<2I", _VERSION, zlib.crc32(checked)) + checked)
