"""The phrasebook's layers, each compiled to an index that is rebuilt when its sources change."""

import contextlib
import hashlib
import json
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from enum import StrEnum
from functools import cache, lru_cache
from importlib.metadata import version
from pathlib import Path
from typing import Any

from firmware_app._errors import IndexFileError, PhrasebookError
from firmware_app._home import home, shipped_data
from firmware_app._text_files import read_text
from firmware_app.phrasebook._compiler import (
    SHIPPED_PRIOR,
    USER_PRIOR,
    Compiled,
    compile_files,
    words_by_sound,
)
from firmware_app.phrasebook._entries import Entry
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._index_writer import write_index
from firmware_app.phrasebook._source import parse
from firmware_app.phrasebook._thesaurus import Thesaurus


class LayerName(StrEnum):
    SHIPPED = "shipped"
    USER = "user"


class Layer:
    """An open index. Its last entry is a directory: of the entries that have names, and of words by sound."""

    def __init__(self, name: LayerName, index: Index) -> None:
        self.name, self.index = name, index
        self.entry = lru_cache(maxsize=2048)(self._entry)

    def _entry(self, number: int) -> Entry:
        try:
            return Entry.decode(self.index.entry(number))
        except (ValueError, TypeError, AttributeError):
            raise IndexFileError(f"the {self.name} index is corrupt; run `wayword index build`") from None

    def directory(self, part: str) -> dict[str, Any]:
        try:
            return dict(json.loads(self.index.entry(self.index.describe()["entries"] - 1)).get(part, {}))
        except (ValueError, TypeError, AttributeError):
            raise IndexFileError(f"the {self.name} index is corrupt; run `wayword index build`") from None


class Phrasebook:
    """The shipped layer comes first, for its thesaurus; priors, not order, make the user's layer win."""

    def __init__(self, layers: Sequence[Layer]) -> None:
        self.layers = list(layers)
        self.indexes = [layer.index for layer in layers]
        self.thesaurus = Thesaurus(self.indexes[0].thesaurus())
        self.named = {
            name: layer.entry(number) for layer in layers for name, number in layer.directory("names").items()
        }

    def words_by_sound(self, language: str) -> dict[str, list[str]]:
        words: dict[str, list[str]] = {}
        for layer in self.layers:
            for sound, symbols in layer.directory(language).items():
                words.setdefault(sound, []).extend(symbols)
        return words


def sources(name: LayerName) -> list[Path]:
    folder = shipped_data() / "phrasebook" if name is LayerName.SHIPPED else home() / "examples"
    return sorted(path for path in folder.glob("*.[tT][xX][tT]") if not path.name.startswith("."))


def index_path(name: LayerName) -> Path:
    return home() / "index" / f"{name}.index"


def _written_layers() -> list[LayerName]:
    return [LayerName.SHIPPED, *[LayerName.USER] * bool(sources(LayerName.USER))]


def index_paths() -> list[Path]:
    return [index_path(name) for name in _written_layers()]


def open_phrasebook() -> Phrasebook:
    return Phrasebook([Layer(name, _current_index(name)) for name in _written_layers()])


def build_all() -> Iterator[Path]:
    for name in _written_layers():
        build(name, index_path(name))
        yield index_path(name)


def compile_layer(name: LayerName, files: Sequence[Path]) -> Compiled:
    if name is LayerName.SHIPPED:
        return compile_files(files, SHIPPED_PRIOR)
    base = [entry for file in sources(LayerName.SHIPPED) for entry in parse(read_text(file), file.name)[0]]
    return compile_files(files, USER_PRIOR, base)


def build(name: LayerName, path: Path) -> None:
    files = sources(name)
    stamp = fingerprint(files)
    compiled = compile_layer(name, files)
    compiled.check()
    write(compiled, path, stamp)


def write(compiled: Compiled, path: Path, stamp: str) -> None:
    names = {entry.name: number for number, entry in enumerate(compiled.entries) if entry.name}
    directory = {"names": names, **words_by_sound(compiled.patterns)}
    entries = [
        *(entry.encode() for entry in compiled.entries),
        json.dumps(directory, ensure_ascii=False).encode(),
    ]
    path.parent.mkdir(parents=True, exist_ok=True)
    write_index(path, compiled.patterns, entries, compiled.thesaurus.nodes, stamp)


def _current_index(name: LayerName) -> Index:
    path = index_path(name)
    with contextlib.suppress(IndexFileError):
        index = Index(path)
        if index.fingerprint == fingerprint(sources(name)):
            index.verify()
            return index
        index.close()
    try:
        build(name, path)
    except (OSError, IndexFileError):
        # A full or read-only disk costs time at each start, but does not stop translation.
        with tempfile.TemporaryDirectory() as folder:
            build(name, Path(folder) / path.name)
            return Index(Path(folder) / path.name)
    return Index(path)


def fingerprint(files: Iterable[Path]) -> str:
    digest = hashlib.sha256(_compiler_version())
    for file in files:
        try:
            digest.update(file.name.encode(errors="replace") + hashlib.sha256(file.read_bytes()).digest())
        except OSError as error:
            raise PhrasebookError(f"{file}: {error.strerror}; mend the file or move it away") from None
    return digest.hexdigest()[:32]


@cache
def _compiler_version() -> bytes:
    """Changes whenever the same source could compile to other symbols."""
    package = Path(__file__).parent.parent
    reading = (
        "_analysis",
        "_builder",
        "_grammar",
        "_inflection",
        "_language",
        "_numbers",
        "_sudachi",
        "_tokens",
    )
    code = [path for path in sorted(package.glob("languages/**/*.py")) if path.stem in reading]
    code += [package / "phrasebook" / f"_{name}.py" for name in ("compiler", "entries", "source", "wordings")]
    digest = hashlib.sha256(" ".join(map(version, ("sudachidict-core", "sudachipy", "lemminflect"))).encode())
    for path in [*code, shipped_data() / "thesaurus.txt"]:
        digest.update(path.read_bytes())
    return digest.digest()
