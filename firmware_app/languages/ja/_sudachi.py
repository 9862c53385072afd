"""Sudachi's short units, as plain tuples."""

import threading
from functools import cache
from typing import Any, NamedTuple

import sudachipy

from firmware_app._memory import mapping_for_good


class Morpheme(NamedTuple):
    surface: str
    normal: str  # one spelling for each word; a potential verb's is the plain verb
    dictionary: str
    pos: tuple[str, ...]  # four levels of word class, then the conjugation and the form
    reading: str
    span: tuple[int, int]


_lock = threading.Lock()  # a tokenizer serves one call at a time


@cache
def dictionary() -> Any:
    """The only copy: each one maps 200 MB, and reads a third of it while opening."""
    with mapping_for_good("/system.dic"):
        return sudachipy.Dictionary(dict="core")


@cache
def _tokenizer() -> Any:
    return dictionary().tokenizer(mode=sudachipy.SplitMode.A)


def morphemes(text: str) -> list[Morpheme]:
    with _lock:
        return [
            Morpheme(
                m.surface(),
                m.normalized_form(),
                m.dictionary_form(),
                m.part_of_speech(),
                m.reading_form(),
                (m.begin(), m.end()),
            )
            for m in _tokenizer().tokenize(text)
        ]


def readings(word: str) -> list[str]:
    """Of every entry that is spelt this way."""
    with _lock:
        return [entry.reading_form() for entry in dictionary().lookup(word)]
