"""The words of a sentence being made, with what the rules of order need to know of each."""

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto
from functools import lru_cache

from firmware_app.languages._grammar import SENTENCES, Category
from firmware_app.languages._tree import Part
from firmware_app.languages.de import _words
from firmware_app.languages.de._verbs import Person

PUNCTUATION = (".", "?", "!", ",")
_WORD = re.compile(r"[,?!]|\.$|(?:[^\s,?!]|,(?=\d))+?(?=\.$|[\s?!]|,(?!\d)|$)")
_TIMES = frozenset("ein zwei drei vier fünf sechs sieben acht neun zehn".split())
_CONTRACTED = {pair: word for word, pair in _words.CONTRACTIONS.items()}


class Role(Enum):
    PLAIN = auto()
    FINITE = auto()
    PARTICLE = auto()  # joins the finite verb when that comes last
    LIGHT = auto()  # a subject, pronoun or definite object: it comes before adverbs and "nicht"
    ASKING = auto()  # goes to the front of its clause, as a relative pronoun does too
    TAIL = auto()  # follows the last verb


@dataclass(frozen=True, slots=True)
class Piece:
    text: str
    role: Role = Role.PLAIN
    negated: str = ""  # the form of "kein" that stands for "nicht" and this piece
    article: bool = False


@dataclass(frozen=True, slots=True)
class Wanted:
    """What the phrases above ask of this one."""

    form: str = ""
    case: str = "n"
    article: str = ""
    person: Person = Person.ONE  # of the subject
    owner: str = "mein"  # the determiner of what belongs to the subject
    relative: bool = False  # the missing phrase is said as a relative pronoun


def plain(*words: str) -> list[Piece]:
    return [Piece(word) for word in words]


def with_role(pieces: Iterable[Piece], role: Role) -> list[Piece]:
    """What already follows the verb, or asks, keeps its role under a lighter one."""
    kept = (Role.TAIL, Role.ASKING) if role in (Role.LIGHT, Role.PLAIN) else ()
    return [piece if piece.role in kept else replace(piece, role=role) for piece in pieces]


@lru_cache(maxsize=4096)
def word_by_word(parts: tuple[Part, ...], category: Category) -> tuple[Part, ...]:
    split = [word for part in parts for word in (_WORD.findall(part) if isinstance(part, str) else [part])]
    sentence = category in SENTENCES or category is Category.SAY
    if not sentence and len(split) > 1 and split[-1] == "." and isinstance(split[-2], str):
        split[-2:] = [split[-2] + "."]
    return tuple(split)


def spell(pieces: Sequence[Piece]) -> str:
    words: list[str] = []
    for piece in pieces:
        last = words[-1] if words else ""
        if last == "nicht" and piece.negated:
            words[-1] = piece.negated
        elif piece.text == "Mal" and last in _TIMES:
            words[-1] += "mal"
        elif piece.article and (last, piece.text) in _CONTRACTED:
            words[-1] = _CONTRACTED[last, piece.text]
        elif piece.text and not (piece.text == "," and last in ("", ",")):
            words.append(piece.text)
    while words and words[-1] == ",":
        words.pop()
    return re.sub(r" (?=[,.?!](?!\d))|(?<=\S) (?=-\w)", "", " ".join(words))
