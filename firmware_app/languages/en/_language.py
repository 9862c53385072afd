"""English, behind the language protocol."""

import re
from collections.abc import Mapping, Sequence

from firmware_app.languages._builder import COMMA, CONTENT
from firmware_app.languages._grammar import SENTENCES, SUBJECT, WITHOUT_GAP, Category
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Item, Word, WordingError, with_list_commas
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages.en import _analysis, _generation, _inflection
from firmware_app.languages.en._numbers import ORDINAL, merge_numbers
from firmware_app.languages.en._tokens import ASK, POSSESSIVE, STOP, normalize, tokenize
from firmware_app.languages.en._word_order import AUXILIARIES

_MARKERS = {form: "+" + form for form in ("past", "pp", "ing", "er", "est")} | {
    "th": ORDINAL,
    "date": ORDINAL,
}
_NO_ADJUNCT_AFTER = frozenset(
    "a the my your this some any of to in on at for from with by about what which how many much".split()
)
_BEFORE_MID_ADVERB = frozenset("i you we it they he she is was have can will not there that".split())


class English:
    code = "en"
    asks_in_place = False
    attributes = frozenset({"mass", "plural", "proper", "the", "my", "mid", "front"})
    forms: Mapping[Category, frozenset[str]] = {
        Category.NP: frozenset({"a", "the", "my", "your", "some", "any", "pl", "bare"}),
        Category.NOUN: frozenset({"pl", "det"}),
        Category.VERB: frozenset({"s", "past", "pp", "ing"}),
        Category.ADJ: frozenset({"er", "est"}),
        Category.NUMBER: frozenset({"th", "date", "digits"}),
        Category.QUESTION: frozenset({"indirect"}),
    }

    def writes(self, text: str) -> bool:
        letters = [character for character in normalize(text) if character.isalpha()]
        return all(character < "\u0250" or "\u1e00" <= character < "\u1f00" for character in letters)

    def analyse(self, text: str) -> list[Lattice]:
        return _analysis.analyse(text)

    def read(self, parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
        items: list[Item] = []
        for part in parts:
            if isinstance(part, str):
                counted = (
                    bool(items) and isinstance(items[-1], Blank) and slots[items[-1].name] is Category.NUMBER
                )
                items += _read_text(part, counted)
                continue
            if part.form in _MARKERS:
                items.append(Word(_MARKERS[part.form]))
            elif part.form in ("my", "your"):
                items.append(Word(part.form, delete_cost=5))
            items.append(part)
        while items and items[-1] in (Word(STOP), Word(ASK)):
            items.pop()
        if Word(STOP) in items or Word(ASK) in items:
            raise WordingError("a wording is one sentence; give each sentence its own entry")
        if (
            category in (Category.NP, Category.ADV)
            and len(items) == 2
            and items[0] == _read_text("a", False)[0]
        ):
            items[0] = Word("a")  # in "a day" it is the number
        if category is Category.ADV and items[:1] in (_read_text("some", False), _read_text("any", False)):
            items[0] = Word(
                "some" if items[:1] == _read_text("some", False) else "any"
            )  # "some day" is not "day"
        if category is Category.QUESTION and items[:1] == _read_text("any", False):
            items[0] = Word("any")  # "Any messages?" has no other verb
        return _with_optional_please(with_list_commas(items, Word(COMMA, 150), slots), category, slots)

    def is_content(self, symbol: str) -> bool:
        return symbol.isalpha() and symbol not in _analysis.FUNCTION_WORDS

    def commands(self, wording: str) -> bool:
        return bool(re.search(r"^(Please|Let|Don't|Be sure)\b|please[.!]?$", wording))

    def carrier(self, phrase: str, category: Category) -> str:
        return ""

    def spelling(self, noun: str) -> str:
        return ""

    def sound(self, *symbols: str) -> str:
        """English is compared by its spelling."""
        return "".join(symbols) if all(s.isalpha() and s not in _analysis.HABITS for s in symbols) else ""

    def without(self, items: Sequence[Item], position: int) -> list[Item] | None:
        return [*items[:position], *items[position + 1 :]] if position else None

    def adjunct_places(
        self, items: Sequence[Item], category: Category, slots: Mapping[str, Category]
    ) -> list[int]:
        whole = WITHOUT_GAP.get(category, category)
        places = [0] * (len(items) + 1)
        if whole is not Category.VERB and whole not in SENTENCES:
            return places
        for position, before in enumerate(items, 1):
            if isinstance(before, Blank):
                # A verb or clause takes its own adjuncts.
                allowed = slots[before.name] in (Category.NP, Category.ADJ, Category.NOUN)
                allowed = allowed or (position == len(items) and slots[before.name] >= Category.NUMBER)
                allowed = allowed or (2 < position == len(items) and slots[before.name] is Category.ADV)
                allowed = allowed and slots[before.name] not in WITHOUT_GAP
            elif whole is Category.VERB or position == len(items):
                allowed = before.symbol not in _NO_ADJUNCT_AFTER or position == len(items)
            else:
                following = items[position]
                allowed = before.symbol in _BEFORE_MID_ADVERB or (
                    isinstance(following, Word) and following.symbol == "please"
                )
                allowed = allowed and following != Blank(SUBJECT)
            places[position] = Category.ADV.bit if allowed else 0
        if category in SENTENCES:
            places[0] = Category.ADV.bit
        # "Where is the hotel bar?" does not ask where the hotel is a bar.
        equates = [slots[item.name] for item in items if isinstance(item, Blank)] == [
            Category.NP
        ] * 2 and len(items) == 3
        if category is Category.QUESTION and _opens_with_auxiliary(items) and not equates:
            places[0] |= Category.WH.bit
        return places

    def generate(self, tree: Tree, asked: bool) -> str:
        return _generation.sentence(tree, asked)

    def join(self, sentences: Sequence[str]) -> str:
        return " ".join(sentences)


def _read_text(text: str, counted: bool) -> list[Word]:
    text = normalize(text)
    symbols = [POSSESSIVE] if text.startswith(POSSESSIVE) else []
    symbols += [token.symbol for token in merge_numbers(tokenize(re.sub(r"^'s\b", "", text)))]
    if counted and symbols:
        symbols[0] = _inflection.singular(symbols[0])
    return [_analysis.HABITS.get(symbol, CONTENT).word(symbol) for symbol in symbols]


def _with_optional_please(items: list[Item], category: Category, slots: Mapping[str, Category]) -> list[Item]:
    """ "Please" may go unsaid, except where it alone makes the request, as in "Coffee, please"."""
    please = Word("please")
    words = [item for item in items if isinstance(item, Word) and item.symbol not in _analysis.FUNCTION_WORDS]
    if category in SENTENCES and (Category.VERB in slots.values() or (words and len(items) > 2)):
        return [Word("please", delete_cost=30) if item == please else item for item in items]
    return items


def _opens_with_auxiliary(items: Sequence[Item]) -> bool:
    return isinstance(items[0], Word) and items[0].symbol.lstrip("+") in AUXILIARIES


def create() -> English:
    return English()
