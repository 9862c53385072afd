"""Keeps resident memory near what the latest utterance needed."""

import ctypes
import mmap
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

_libc = ctypes.CDLL(None)
_libc.madvise.argtypes = (ctypes.c_size_t, ctypes.c_size_t, ctypes.c_int)
_trim = getattr(_libc, "malloc_trim", None)  # only glibc has it
_dictionaries: set[tuple[int, int]] = set()


@contextmanager
def mapping_for_good(*names: str) -> Iterator[None]:
    """Around the loading of dictionary files, by name, that stay open until the process ends."""
    before = _mappings(names)
    yield
    _dictionaries.update(_mappings(names) - before)
    release_memory()


def release_memory() -> None:
    """Hand back freed memory, and the dictionaries' pages, which the kernel caches while it has room.

    A sentence touches a few megabytes of a dictionary, but a day's talk would pile up all of it.
    """
    if _trim:
        _trim(0)
    for start, end in tuple(_dictionaries):
        _libc.madvise(start, end - start, mmap.MADV_DONTNEED)


def _mappings(names: tuple[str, ...]) -> set[tuple[int, int]]:
    """Only read-only ones, whose pages can always be read from the file again."""
    try:
        lines = Path("/proc/self/maps").read_text(encoding="utf-8", errors="replace").splitlines()
    except OSError:
        return set()
    spans = (line.split()[0].split("-") for line in lines if line.endswith(names) and " r--" in line)
    return {(int(start, 16), int(end, 16)) for start, end in spans}
