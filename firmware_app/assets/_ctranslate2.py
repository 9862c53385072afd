"""Reads weights in CTranslate2's `model.bin` format, one tensor at a time."""

import os
import struct
from pathlib import Path
from typing import BinaryIO, NamedTuple

import numpy as np
from numpy.typing import NDArray

_DTYPES = ("<f4", "i1", "<i2", "<i4", "<f2")


class _Place(NamedTuple):
    offset: int
    dtype: str
    shape: tuple[int, ...]


class Weights:
    """A tensor is read each time it is asked for, so the model is never all in memory."""

    def __init__(self, path: Path) -> None:
        self._path = path
        self._places: dict[str, _Place] = {}
        with path.open("rb") as file:
            _number(file, "I"), _text(file), _number(file, "I")  # format version, model kind, revision
            for _ in range(_number(file, "I")):
                name = _text(file)
                shape = tuple(_number(file, "I") for _ in range(_number(file, "B")))
                dtype = _DTYPES[_number(file, "B")]
                size = _number(file, "I")
                self._places[name] = _Place(file.tell(), dtype, shape)
                file.seek(size, os.SEEK_CUR)
            for _ in range(_number(file, "I")):
                alias = _text(file)
                self._places[alias] = self._places[_text(file)]

    def names(self) -> list[str]:
        return list(self._places)

    def shape(self, name: str) -> tuple[int, ...]:
        return self._places[name].shape

    def __getitem__(self, name: str) -> NDArray[np.float32]:
        offset, dtype, shape = self._places[name]
        values = np.fromfile(self._path, dtype, count=int(np.prod(shape)), offset=offset)
        return values.reshape(shape).astype(np.float32)


def _number(file: BinaryIO, kind: str) -> int:
    return int(struct.unpack(f"<{kind}", file.read(struct.calcsize(f"<{kind}")))[0])


def _text(file: BinaryIO) -> str:
    return file.read(_number(file, "H")).removesuffix(b"\0").decode()
