"""What matching by sound needs of a language."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import NamedTuple, Protocol

_NUMBER = re.compile(r"\d+(?:[,.:]\d+)*")


class Heard(NamedTuple):
    """A word of a transcript."""

    span: tuple[int, int]
    sounds: Sequence[str]  # its readings, the likeliest first, with a character for each sound
    plain: str  # its form in a dictionary; empty unless it is a content word


class Guidance(NamedTuple):
    """What a recognizer that weighs how travellers talk knows of its transcript. Scores are in nats."""

    unaided: str  # the transcript by ear alone
    others: Mapping[str, float]  # how far behind each of the next best came, the nearest first
    contraries: Mapping[str, float]  # likewise, for those with another negation or number
    surprises: Sequence[float]  # of each token, in such talk
    prior: Callable[[str], float]  # the part of a sentence's score that does not depend on the recording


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


def sound_of(ear: Ear, text: str) -> str:
    return ear.join(word.sounds[0] for word in ear.words(text) if word.sounds)


def contradicts(ear: Ear, one: str, other: str) -> bool:
    """Whether two transcripts differ in a negation or a number."""
    ours, theirs = _NUMBER.findall(one), _NUMBER.findall(other)
    if len(ours) == len(theirs) and ours != theirs:
        return True
    return _negations(ear, one) != _negations(ear, other)


def _negations(ear: Ear, text: str) -> int:
    return sum(not (word.sounds or _NUMBER.search(text, *word.span)) for word in ear.words(text))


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
