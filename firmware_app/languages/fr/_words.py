"""The words of a sentence in the making, and how they are finally spelt."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import lru_cache

from firmware_app.languages._grammar import Category
from firmware_app.languages._tree import Blank, Part
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._lexicon import IL

PUNCTUATION = (".", "?", "!", ",")
NEGATIVES = ("pas", "plus", "jamais")

_PIECE = re.compile(
    r"(?i:jusqu'|lorsqu'|puisqu'|qu'|[jnmtsdlc]')|[,?!]|\.$|(?:[^\s,?!]|,(?=\d))+?(?=\.$|[\s?!]|,(?!\d)|$)"
)
_ELIDED = {word: word[:-1] + "'" for word in "je ne me te se de le la que jusque lorsque puisque".split()}
_UNELIDED = {short: word for word, short in _ELIDED.items() if word != "la"} | {"c'": "ce"}
_BEFORE_VOWEL = {"ma": "mon", "sa": "son", "ta": "ton"}


class Role(Enum):
    """What the rules of the clause in the making may do with a word."""

    PLAIN = auto()
    SUBJECT = auto()
    CLITIC = auto()
    FINITE = auto()
    COMMAND = auto()
    INFINITIVE = auto()
    PARTICIPLE = auto()
    GAP = auto()  # where a noun phrase that is said elsewhere belongs


VERBS = (Role.FINITE, Role.COMMAND, Role.INFINITIVE, Role.PARTICIPLE)


@dataclass(frozen=True, slots=True)
class Agreement:
    person: int = IL
    feminine: bool = False
    plural: bool = False  # not of "vous", which is said to one person


@dataclass(slots=True)
class Word:
    text: str
    role: Role = Role.PLAIN
    lemma: str = ""  # of a verb
    asking: bool = False  # of a phrase that a question puts first


def plain(text: str) -> list[Word]:
    return [Word(piece) for piece in text.split()]


def texts(words: list[Word]) -> list[str]:
    return [word.text for word in words]


def find(words: list[Word], *roles: Role) -> int | None:
    return next((at for at, word in enumerate(words) if word.role in roles), None)


def settled(words: list[Word]) -> list[Word]:
    """A finished phrase, which the rules of the clause about it leave alone."""
    return [word if word.role is Role.GAP else Word(word.text, asking=word.asking) for word in words]


@lru_cache(maxsize=4096)
def word_by_word(parts: tuple[Part, ...], category: Category) -> tuple[Part, ...]:
    """A wording with its elisions undone, and without the capital that only opens a sentence."""
    split: list[Part] = []
    for part in parts:
        split += [part] if isinstance(part, Blank) else _PIECE.findall(part.replace("’", "'"))
    if category <= Category.QUESTION and isinstance(split[0], str) and not split[0][1:2].isupper():
        split[0] = split[0][0].lower() + split[0][1:]
    elif category > Category.QUESTION and len(split) > 1 and split[-1] == "." and isinstance(split[-2], str):
        split[-2:] = [split[-2] + "."]
    for at, part in enumerate(split):
        if isinstance(part, str) and part in _UNELIDED:
            split[at] = (
                "si" if part == "s'" and split[at + 1 : at + 2] in (["il"], ["ils"]) else _UNELIDED[part]
            )
    return tuple(split)


def spell(words: list[str]) -> str:
    text = ""
    for word, following in zip(words, [*words[1:], ""], strict=True):
        if _lexicon.opens_with_vowel(following) or following in ("y", "yeux"):
            word = _before_vowel(word, following)
        joined = not text or text[-1] in "'-" or word in (".", ",") or word[0] == "-"
        text += word if joined else " " + word
    return text


def _before_vowel(word: str, following: str) -> str:
    if word == "si":
        return "s'" if following in ("il", "ils") else word
    if word == "ce" and re.fullmatch(r"(est|étai(en)?t|en)(-.*)?", following):
        return "c'"
    if following in ("à", "au", "aux", "en", "et", "ou", "avec") and word != "jusque" and word not in _ELIDED:
        return word
    return _ELIDED.get(word) or _BEFORE_VOWEL.get(word) or _lexicon.before_vowel(word)
