"""Korean, behind the language protocol."""

import re
from collections.abc import Mapping, Sequence

from firmware_app.languages._grammar import SENTENCES, WITHOUT_GAP, Category
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Item, Word
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages.ko import _analysis, _generation, _tables, _wording
from firmware_app.languages.ko._hangul import is_syllable

_GRAMMAR_WORDS = frozenset("하다 되다 있다 이다 주다 보다 것 수".split())
_OBJECT_PARTICLES = ("=은", "=이", "=을", "=에", "=에게")
_TAKE_OWN_ADJUNCTS = (Category.VERB, *SENTENCES)


class Korean:
    code = "ko"
    asks_in_place = True
    attributes = frozenset({"mid", "front", "verb"}) | _tables.NATIVE_COUNTERS
    forms: Mapping[Category, frozenset[str]] = {
        Category.VERB: frozenset({"ongoing", "passive"}),
        Category.NUMBER: frozenset({"count", "native"}),
    }

    def writes(self, text: str) -> bool:
        text = _analysis.normalize(text)
        return any(map(is_syllable, text)) or not re.search(r"[^\W\dA-Z_]", text)

    def analyse(self, text: str) -> list[Lattice]:
        return _analysis.analyse(text)

    def read(self, parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
        return _wording.read(parts, category, slots)

    def is_content(self, symbol: str) -> bool:
        return symbol.isalpha() and symbol not in _GRAMMAR_WORDS and symbol not in _tables.HABITS

    def commands(self, wording: str) -> bool:
        """주세요 does not count: it is also how one says "I'd like"."""
        return wording.rstrip(".!").endswith(("십시오", "시다"))

    def carrier(self, phrase: str, category: Category) -> str:
        return ""

    def spelling(self, noun: str) -> str:
        return _wording.spelling(noun)

    def sound(self, *symbols: str) -> str:
        return ""

    def without(self, items: Sequence[Item], position: int) -> list[Item] | None:
        following = items[position + 1] if position + 1 < len(items) else None
        if isinstance(following, Word) and following.symbol in _OBJECT_PARTICLES:
            return [*items[:position], *items[position + 2 :]]
        return None

    def adjunct_places(
        self, items: Sequence[Item], category: Category, slots: Mapping[str, Category]
    ) -> list[int]:
        whole = WITHOUT_GAP.get(category, category)
        if whole not in _TAKE_OWN_ADJUNCTS:
            return [0] * (len(items) + 1)
        allowed = Category.ADV.bit | (0 if whole is Category.CLAUSE else Category.WH.bit)
        before: list[Item | None] = [None, *items]
        return [allowed * _opens_phrase(*pair, slots) for pair in zip(before, items, strict=False)] + [0]

    def generate(self, tree: Tree, asked: bool) -> str:
        return _generation.sentence(tree, asked)

    def join(self, sentences: Sequence[str]) -> str:
        return " ".join(sentences)


def _opens_phrase(before: Item | None, item: Item, slots: Mapping[str, Category]) -> bool:
    if isinstance(item, Blank):
        if WITHOUT_GAP.get(slots[item.name], slots[item.name]) in _TAKE_OWN_ADJUNCTS:
            return False
    elif item.symbol[0] in "=+-" or item.symbol == _tables.BE:
        return False
    if isinstance(before, Blank):
        return slots[before.name] is Category.NP
    return before is None or (before.symbol[0] == "=" and before.symbol != "=의") or before.symbol == "좀"


def create() -> Korean:
    return Korean()
