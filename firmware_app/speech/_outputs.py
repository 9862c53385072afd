"""Where the spoken translations of a batch of recordings go."""

import os
from collections.abc import Sequence
from pathlib import Path

from firmware_app._errors import AudioError


def output_paths(out: Path, recordings: Sequence[Path]) -> list[Path]:
    """`out` for one recording; for several, out-1.wav, out-2.wav… Checked before any work is done."""
    if out.is_dir() or not out.parent.is_dir():
        raise AudioError(f"cannot write {out}; give the name of a WAV file in a folder that exists")
    paths = [out]
    if len(recordings) > 1:
        paths = [out.with_stem(f"{out.stem}-{number}") for number in range(1, len(recordings) + 1)]
    taken = set(map(_identity, recordings))
    for path in (out, *paths):
        if _identity(path) in taken:
            raise AudioError(f"{path} is one of the recordings; choose another name for the output")
    return paths


def remove_stale(path: Path) -> None:
    """An earlier translation left at this path would be played as if it were the new one."""
    try:
        if path.is_file() and not path.is_symlink():
            path.unlink()
    except OSError as error:
        raise AudioError(f"cannot remove the old {path}: {error.strerror}; choose another path") from None


def _identity(path: Path) -> object:
    try:
        found = path.stat()
    except OSError:
        return os.path.realpath(path)
    return found.st_dev, found.st_ino
