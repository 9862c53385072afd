"""An index file, which the C library maps and reads in place."""

import errno
import os
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, Self

from firmware_app._errors import IndexFileError
from firmware_app._native import ffi, lib
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode


def check(status: int, subject: object) -> None:
    """Turn a status of the C library into an exception; `subject` names the files concerned."""
    if status == lib.WW_OK:
        return
    cause = ffi.string(lib.ww_status_text(status)).decode()
    if status == lib.WW_NO_MEMORY:
        raise MemoryError(cause)
    if status in (lib.WW_BAD_LATTICE, lib.WW_BAD_SEARCH):
        raise ValueError(cause)
    if status == lib.WW_SYSTEM:
        cause = "missing" if ffi.errno == errno.ENOENT else f"{cause} ({os.strerror(ffi.errno)})"
    elif status == lib.WW_OUT_OF_RANGE:  # the numbers that we ask for all come from the file
        cause = "corrupt"
    raise IndexFileError(f"The index {subject} is {cause}; run `wayword index build`.")


class Index:
    """One compiled layer of the phrasebook. Threads may share it.

    Opening checks only the header, and takes the same time for any size; `verify` checks the rest.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        opened = ffi.new("ww_index **")
        check(lib.ww_index_open(os.fsencode(path), opened), path)
        self._handle: Any = ffi.gc(opened[0], lib.ww_index_close)
        self._info = ffi.new("ww_index_info *")
        lib.ww_index_describe(self._handle, self._info)
        self.fingerprint = self._string(self._info.fingerprint)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def close(self) -> None:
        """Unmap the file, as soon as any call that another thread has under way is over."""
        self._handle = None

    def verify(self) -> None:
        """Check the checksum and the structure of the whole file."""
        check(lib.ww_index_verify(self._borrow()), self.path)

    def entry(self, number: int) -> bytes:
        """The payload that was written for an entry."""
        if not 0 <= number < self._info.entries:
            raise IndexFileError(f"The index {self.path} has no entry {number}; run `wayword index build`.")
        return self._bytes(lib.ww_index_entry, number)

    def knows(self, language: str, symbol: str) -> bool:
        """Whether any pattern of the language has this literal."""
        name, word = language.encode(), symbol.encode(errors="surrogatepass")
        known = ffi.new("int *")
        status = lib.ww_index_knows(
            self._borrow(), (ffi.from_buffer(name), len(name)), (ffi.from_buffer(word), len(word)), known
        )
        check(status, self.path)
        return bool(known[0])

    def thesaurus(self) -> list[ThesaurusNode]:
        senses = (self._read(lib.ww_index_sense, "ww_sense *", n) for n in range(self._info.senses))
        return [ThesaurusNode(self._string(sense.name), sense.parent, sense.alter_cost) for sense in senses]

    def patterns(self) -> Iterator[Pattern]:
        """Every pattern, in the order in which they were written."""
        languages = [name for name, _ in self._languages()]
        for number in range(self._info.patterns):
            stored = self._read(lib.ww_index_pattern, "ww_pattern *", number)
            yield Pattern(
                languages[stored.language],
                stored.category,
                tuple(self._element(stored, n) for n in range(stored.element_count)),
                stored.prior,
                stored.entry,
                stored.sense,
                stored.tag,
                stored.trailing_adjuncts,
                stored.features_on,
                stored.features_off,
            )

    def describe(self) -> dict[str, Any]:
        """The version, size and counts; `languages` maps each to its number of patterns."""
        counts = ("version", "bytes", "patterns", "entries", "elements", "strings", "senses")
        return {
            **{name: getattr(self._info, name) for name in counts},
            "fingerprint": self.fingerprint,
            "languages": dict(self._languages()),
        }

    def _borrow(self) -> Any:
        """The C handle. The file stays mapped for as long as the caller holds it."""
        handle = self._handle
        if handle is None:
            raise ValueError(f"The index {self.path} is closed")
        return handle

    def _read(self, function: Callable[..., int], pointer_type: str, *arguments: object) -> Any:
        record = ffi.new(pointer_type)
        check(function(self._borrow(), *arguments, record), self.path)
        return record

    def _bytes(self, function: Callable[..., int], number: int) -> bytes:
        handle, text = self._borrow(), ffi.new("ww_text *")
        check(function(handle, number, text), self.path)
        copy: bytes = ffi.unpack(text.bytes, text.size)
        return copy

    def _string(self, number: int) -> str:
        try:
            return self._bytes(lib.ww_index_string, number).decode()
        except UnicodeDecodeError:
            check(lib.WW_CORRUPT, self.path)
            raise

    def _languages(self) -> list[tuple[str, int]]:
        stored = (self._read(lib.ww_index_language, "ww_language *", n) for n in range(self._info.languages))
        return [(self._string(language.name), language.patterns) for language in stored]

    def _element(self, pattern: Any, number: int) -> Literal | Slot:
        stored = self._read(lib.ww_index_element, "ww_element *", pattern, number)
        if not stored.is_slot:
            symbol = self._string(stored.symbol)
            return Literal(symbol, stored.delete_cost, stored.alter_group, stored.alter_cost, stored.adjuncts)
        classes = tuple(
            self._read(lib.ww_index_class, "uint32_t *", stored, n)[0] for n in range(stored.class_count)
        )
        return Slot(stored.category, classes, bool(stored.strict), bool(stored.is_head), stored.adjuncts)
