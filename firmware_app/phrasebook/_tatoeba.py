"""Tatoeba's sentence pairs: the last layer of examples, and a corpus that shows which words go together."""

import re
from array import array
from collections import defaultdict
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from firmware_app.languages._grammar import Category, Feature
from firmware_app.languages._protocol import Word, WordingError, load
from firmware_app.phrasebook._entries import Entry, Line
from firmware_app.phrasebook._patterns import Literal, Pattern
from firmware_app.phrasebook._wordings import escape

# Dearer than a sentence put together from a few shipped examples, cheaper than one made of many.
_PRIOR = 640
_MOST_WORDS = 9
_POLITE = re.compile("(です|ます|ました|でした|ません|ましょう|でしょう|ください|下さい)[かねよが]?[。？！]$")
_QUOTED = re.compile('["「」（）()]')
_SAMPLE = 400


def read_pairs(path: Path) -> Iterator[tuple[str, str]]:
    """(Japanese, English)"""
    with path.open(encoding="utf-8") as file:
        for line in file:
            _, japanese, english, *_ = line.rstrip("\n").split("\t")
            if "-" not in (japanese, english):
                yield japanese, english


class Corpus:
    def __init__(self, path: Path) -> None:
        self._japanese: list[str] = []
        self._english: list[str] = []
        self._sentences_with: dict[str, array[int]] = defaultdict(partial(array, "I"))
        for number, (japanese, english) in enumerate(read_pairs(path)):
            words = re.findall("[a-z]+", english.lower())
            self._japanese.append(japanese)
            self._english.append(" " + " ".join(words))
            for word in set(words):
                if len(self._sentences_with[word]) < _SAMPLE:
                    self._sentences_with[word].append(number)

    def is_everyday(self, english: str) -> bool:
        return len(self._sentences_with.get(english, ())) >= _SAMPLE

    def share(self, english: str, japanese: str) -> float:
        """Of the sentences with the English words, about what share has the Japanese."""
        words = re.findall("[a-z]+", english.lower())
        rarest = min((self._sentences_with.get(word, ()) for word in words), key=len, default=())
        phrase = " " + " ".join(words)
        found = [n for n in rarest if phrase in self._english[n]] if len(words) > 1 else rarest
        return sum(japanese in self._japanese[number] for number in found) / (len(found) + 2)


def examples(path: Path) -> Iterator[tuple[Entry, list[Pattern]]]:
    """Short single sentences. They take no slots or adjuncts, so they match only when all content does."""
    seen: set[int] = set()
    for japanese, english in read_pairs(path):
        if english.count(" ") >= _MOST_WORDS or _QUOTED.search(japanese + english):
            continue
        asks = english.endswith("?")
        category = Category.QUESTION if asks else Category.CLAUSE
        on, off = (Feature.QUESTION, 0) if asks else (0, Feature.QUESTION)
        # Only polite Japanese is spoken.
        sources = {"ja": japanese} | ({"en": english} if _POLITE.search(japanese) else {})
        patterns = []
        for code, text in sources.items():
            try:
                words = load(code).read([text], category, {})
            except WordingError:
                break
            key = hash((code, category, *words))
            if len(words) > 2 and key not in seen:
                seen.add(key)
                elements = tuple(Literal(*word) for word in words if isinstance(word, Word))
                patterns.append(
                    Pattern(code, category, elements, _PRIOR, 0, features_on=on, features_off=off)
                )
        if patterns:
            lines = {"en": [Line((escape(english),))], "ja": [Line((escape(japanese),))]}
            yield Entry(category, lines=lines), patterns
