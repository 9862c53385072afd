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


class _NoEar:
    """For a language with no `_sound` module: no word is taken for another."""

    def words(self, text: str) -> list[Heard]:
        return []

    def join(self, sounds: Iterable[str]) -> str:
        return "".join(sounds)

    def lexicon(self, words: Mapping[str, Sequence[str]]) -> Mapping[str, Sequence[str]]:
        return {}

    def respell(self, written: str, old: str, new: str) -> str:
        return new

    def opposites(self, text: str) -> Iterator[tuple[tuple[int, int], str]]:
        return iter(())


@cache
def load_ear(code: str) -> Ear:
    name = f"firmware_app.languages.{code}._sound"
    try:
        ear: Ear = import_module(name).create()
    except ModuleNotFoundError as error:
        if not f"{name}.".startswith(f"{error.name}."):  # a library that the module needs
            raise
        return _NoEar()
    return ear
