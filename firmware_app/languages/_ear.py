"""What matching by sound needs of a language."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import NamedTuple, Protocol


class Heard(NamedTuple):
    """A word of a transcript."""

    span: tuple[int, int]
    sounds: Sequence[str]  # its readings, the likeliest first, with a character for each sound
    plain: str  # its form in a dictionary; empty unless it is a content word


class Ear(Protocol):
    def words(self, text: str) -> list[Heard]:
        """Without punctuation. A negation has no sounds, so that it is never taken for another word."""

    def join(self, sounds: Iterable[str]) -> str:
        """The sound of words said together."""

    def lexicon(self, words: Mapping[str, Sequence[str]]) -> Mapping[str, Sequence[str]]:
        """Words by their sound, from an index's directory."""

    def respell(self, written: str, old: str, new: str) -> str:
        """The symbol `new`, in the form that `written` is of `old`; empty if it has no such form."""

    def opposites(self, text: str) -> Iterator[tuple[tuple[int, int], str]]:
        """Spans, and what would give each another polarity or mood, or a similar number."""


def swaps(text: str, rules: Iterable[tuple[str, str]]) -> Iterator[tuple[tuple[int, int], str]]:
    for pattern, replacement in rules:
        for found in re.finditer(pattern, text, re.IGNORECASE):
            yield found.span(), found.expand(replacement)


@cache
def load_ear(code: str) -> Ear:
    ear: Ear = import_module(f"firmware_app.languages.{code}._sound").create()
    return ear
