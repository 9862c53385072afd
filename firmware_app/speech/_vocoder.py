"""A Piper model in two halves, so that the slower one, its vocoder, can work a little at a time."""

import mmap
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path
from weakref import WeakValueDictionary

from firmware_app._memory import release_memory
from firmware_app.speech._audio import Samples
from firmware_app.speech._onnx_split import split_before
from firmware_app.speech._runtime import open_session

_FIRST_NODE = "/dec/conv_pre/Conv"
_REACH = 14  # frames on each side that bear on a sample; with them, the pieces join exactly
_LONGEST_PIECE = 256  # frames, or 3 s; memory grows with it


class PiperModel:
    """A model that cannot be cut, such as one of many speakers, is all `front`."""

    def __init__(self, path: Path, threads: int) -> None:
        halves = None
        with suppress(LookupError, ValueError), path.open("rb") as file:  # the runtime will name the fault
            halves = split_before(memoryview(mmap.mmap(file.fileno(), 0, prot=mmap.PROT_READ)), _FIRST_NODE)
        self.front = open_session(halves[0] if halves else path, threads)
        self._vocoder = open_session(halves[1], threads) if halves else None
        del halves
        release_memory()

    def sound(self, planned: Samples, first_frames: int = _LONGEST_PIECE) -> Iterator[Samples]:
        """From what `front` gave. Each piece is half as long again as the last, which plays meanwhile."""
        if self._vocoder is None:
            yield planned
            return
        name, start, frames = self._vocoder.get_inputs()[0].name, 0, first_frames
        while start < planned.shape[1]:
            before = min(start, _REACH)
            window = planned[None, :, start - before : start + frames + _REACH]
            samples = self._vocoder.run(None, {name: window})[0].ravel()
            hop = len(samples) // window.shape[2]
            yield samples[before * hop : (before + frames) * hop]
            start, frames = start + frames, min(frames * 3 // 2, _LONGEST_PIECE)


_loaded: WeakValueDictionary[tuple[Path, int], PiperModel] = WeakValueDictionary()


def shared_piper_model(path: Path, threads: int) -> PiperModel:
    """One copy of the weights for every speed."""
    key = (path.resolve(), threads)
    model = _loaded[key] = _loaded.get(key) or PiperModel(path, threads)
    return model
