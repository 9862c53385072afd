"""Lemminflect with its tables searched as text. Parsed whole, they take 50 MB and most of a second."""

import gzip
from bisect import bisect_left
from collections.abc import Callable
from pathlib import Path

from lemminflect import Inflections, Lemmatizer, config
from lemminflect.codecs.InflectionLUCodec import InflectionLUCodec
from lemminflect.codecs.LemmaLUCodec import LemmaLUCodec
from lemminflect.core.LexicalUtils import categoryToUPos

Forms = dict[str, tuple[str, ...]]


class _Table:
    """Stands in for one of the library's dictionaries. Its file's lines are sorted by their first field."""

    def __init__(self, path: str, parse: Callable[[str], Forms], fixed: dict[str, Forms]) -> None:
        self._text = gzip.decompress(Path(path).read_bytes()).decode()
        self._parse, self._fixed = parse, fixed

    def get(self, word: str, default: Forms) -> Forms:
        text, forms = self._text, Forms()
        start = bisect_left(range(len(text)), word, key=self._word_at)
        while start < len(text) and self._word_at(start) == word:
            end = text.index("\n", start)
            forms |= self._parse(text[start:end])
            start = end + 1
        return self._fixed.get(word) or forms or default

    def _word_at(self, position: int) -> str:
        start = self._text.rfind("\n", 0, position) + 1
        return self._text[start : self._text.index(",", start)]


def _lemmas(line: str) -> Forms:
    _, category, forms = LemmaLUCodec.fromString(line)
    return {categoryToUPos(category): forms}


def _inflections(line: str) -> Forms:
    return dict(InflectionLUCodec.fromString(line)[2])


_lemmatizer, _inflector = Lemmatizer(), Inflections()
_lemmatizer.lemma_dict = _Table(config.lemma_lu_fn, _lemmas, {})
_inflector.infl_dict = _Table(config.inflection_lu_fn, _inflections, InflectionLUCodec.updateForAuxMod({}))
all_lemmas: Callable[[str], Forms] = _lemmatizer.getAllLemmas
all_inflections: Callable[[str, str], Forms] = _inflector.getAllInflections
