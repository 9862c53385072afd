"""What the compiler and the translator need of a language."""

from collections.abc import Mapping, Sequence
from functools import cache
from importlib import import_module
from typing import NamedTuple, Protocol

from firmware_app._errors import LanguageError
from firmware_app.languages._grammar import Category
from firmware_app.languages._lattice import NEVER, Lattice
from firmware_app.languages._tree import Blank, Part, Tree

NAMES = {"en": "English", "ja": "Japanese", "fr": "French", "de": "German", "ko": "Korean"}
AVAILABLE = tuple(NAMES)

Pair = tuple[str, str]  # in alphabetical order
CORE: Pair = ("en", "ja")  # these need no extra, and nearly every entry has them


def pair_of(one: str, other: str) -> Pair:
    return min(one, other), max(one, other)


def parse_pair(text: str) -> Pair:
    codes = text.lower().split("-")
    if len(codes) != 2 or codes[0] == codes[1] or not set(codes) <= set(AVAILABLE):
        raise LanguageError(f"{text!r} is no pair; join two of {', '.join(AVAILABLE)}, as in en-ja")
    return pair_of(*codes)


class Word(NamedTuple):
    """A literal word of a wording, as the matcher will see it."""

    symbol: str
    delete_cost: int = NEVER
    alter_group: int = 0
    alter_cost: int = 0


Item = Word | Blank


def with_list_commas(items: Sequence[Item], comma: Word, slots: Mapping[str, Category]) -> list[Item]:
    """Drop a wording's commas, except between two noun phrases, where nothing else shows a list."""

    def is_phrase(position: int) -> bool:
        item = items[position] if 0 <= position < len(items) else None
        return isinstance(item, Blank) and slots[item.name] is Category.NP

    return [
        comma if isinstance(item, Word) and item.symbol == comma.symbol else item
        for position, item in enumerate(items)
        if isinstance(item, Blank)
        or item.symbol != comma.symbol
        or (is_phrase(position - 1) and is_phrase(position + 1))
    ]


class WordingError(Exception):
    """A wording cannot be read; the compiler adds the file and line."""


class Language(Protocol):
    code: str
    asks_in_place: bool  # "what" stands wherever its answer would
    attributes: frozenset[str]  # what a word may carry after `;`
    forms: Mapping[Category, frozenset[str]]  # what a slot may carry after `:`

    def writes(self, text: str) -> bool:
        """Whether the text is in this language's script."""

    def analyse(self, text: str) -> list[Lattice]:
        """A lattice for each sentence."""

    def read(self, parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
        """A wording's words and slots, in the symbols that `analyse` gives."""

    def is_content(self, symbol: str) -> bool:
        """Whether a dictionary may translate it: it is no number, marker or function word."""

    def commands(self, wording: str) -> bool:
        """Whether a clause's spoken wording is an order, request or proposal."""

    def carrier(self, phrase: str, category: Category) -> str:
        """A word to put after a phrase, so that it is analysed as it would be within a sentence."""

    def spelling(self, noun: str) -> str:
        """The single symbol under which `analyse` also offers a noun, if word boundaries are uncertain."""

    def sound(self, *symbols: str) -> str:
        """A character for each sound, or nothing if one of the symbols must never be taken for another."""

    def without(self, items: Sequence[Item], position: int) -> list[Item] | None:
        """The wording with the noun phrase at `position` left out, if that can be said."""

    def adjunct_places(
        self, items: Sequence[Item], category: Category, slots: Mapping[str, Category]
    ) -> list[int]:
        """The category bits that may be added before each item, and lastly after them all."""

    def generate(self, tree: Tree, asked: bool) -> str:
        """A sentence. `asked` makes a question of one that has a statement's form."""

    def join(self, sentences: Sequence[str]) -> str: ...


@cache
def load(code: str) -> Language:
    """A language's libraries load on first use."""
    if code not in AVAILABLE:
        raise LanguageError(f"language {code!r} is not available; use one of: {', '.join(AVAILABLE)}")
    try:
        language: Language = import_module(f"firmware_app.languages.{code}._language").create()
    except ModuleNotFoundError as error:
        raise LanguageError(
            f"{NAMES[code]} needs the library {error.name}; in Wayword's folder, run: pip install '.[{code}]'"
        ) from None
    return language
