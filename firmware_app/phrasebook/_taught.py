"""Lessons as layers. They are compiled in shards, so that a change costs the same however many there are."""

import contextlib
import logging
import tempfile
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from firmware_app._errors import IndexFileError
from firmware_app.languages._protocol import Pair, WordingError
from firmware_app.phrasebook import _layers, _lesson_store, _lessons
from firmware_app.phrasebook._compiler import Compiled
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._layers import Layer, LayerName
from firmware_app.phrasebook._lesson_store import StoredDraft
from firmware_app.phrasebook._thesaurus import shipped_thesaurus

_log = logging.getLogger(__name__)
_NAMES = (LayerName.USER, LayerName.GENERALISED)


class TaughtLayers:
    """One pair's layers, kept in step with the store. For one thread at a time."""

    def __init__(self, pair: Pair) -> None:
        self._pair, self.path = pair, _lesson_store.store_path()
        self._folder = _layers.index_path(LayerName.USER).parent / "-".join(("taught", *pair))
        self._shards: dict[int, tuple[str, list[Layer]]] = {}

    def layers(self, name: LayerName) -> list[Layer]:
        shards = (self._shards[number][1] for number in sorted(self._shards))
        return [layer for layers in shards for layer in layers if layer.name is name]

    def refresh(self, patience_s: float = 10) -> bool:
        """Whether anything has changed."""
        with _lesson_store.reading(self.path, patience_s) as store:
            stamps = store.stamps(self._pair) if store else {}
        if stamps == {number: stamp for number, (stamp, _) in self._shards.items()}:
            return False
        self._shards = {number: self._shard(number, stamp, patience_s) for number, stamp in stamps.items()}
        return True

    def _shard(self, number: int, stamp: str, patience_s: float) -> tuple[str, list[Layer]]:
        if self._shards.get(number, ("",))[0] == stamp:
            return self._shards[number]
        with contextlib.suppress(IndexFileError):
            return stamp, self._open(self._folder, number, stamp)
        with _lesson_store.reading(self.path, patience_s) as store:
            stamp = store.stamps(self._pair).get(number, "") if store else ""
            drafts = store.shard(self._pair, number) if store else []
        compiled = [_compile([d for d in drafts if d.draft.generalised == guess]) for guess in (False, True)]
        with contextlib.suppress(OSError, IndexFileError):
            return stamp, self._write(self._folder, number, stamp, compiled)
        # The disk is full or read-only, or another process has just written a later state.
        with tempfile.TemporaryDirectory() as folder:
            return stamp, self._write(Path(folder), number, stamp, compiled)

    def _write(self, folder: Path, number: int, stamp: str, compiled: Sequence[Compiled]) -> list[Layer]:
        for name, part in zip(_NAMES, compiled, strict=True):
            _layers.write(part, folder / f"{name}-{number}.index", stamp + _code_version(self._pair))
        return self._open(folder, number, stamp)

    def _open(self, folder: Path, number: int, stamp: str) -> list[Layer]:
        layers = [Layer(name, Index(folder / f"{name}-{number}.index")) for name in _NAMES]
        for layer in layers:
            layer.index.verify()
            if layer.index.fingerprint != stamp + _code_version(self._pair):
                raise IndexFileError(f"The index {layer.index.path} is out of date.")
        return [layer for layer in layers if layer.index.describe()["patterns"]]


@cache
def _code_version(pair: Pair) -> str:
    return _layers.fingerprint([Path(__file__), Path(_lessons.__file__), *_layers.extra_code(pair)])


def _compile(drafts: Sequence[StoredDraft]) -> Compiled:
    compiled = Compiled([], [], shipped_thesaurus(), [])
    for number, source, target, draft, forward, backward in drafts:
        try:
            entry, patterns = draft.compile(source, target, forward, backward)
        except WordingError as error:
            _log.warning("wayword: lesson %d no longer compiles (%s); teach it again", number, error)
            continue
        entry.line = number
        compiled.patterns.extend(pattern._replace(entry=len(compiled.entries)) for pattern in patterns)
        compiled.entries.append(entry)
    return compiled
