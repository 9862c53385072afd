"""French, behind the language protocol."""

import re
from collections.abc import Mapping, Sequence

from firmware_app.languages._builder import COMMA, CONTENT, Token
from firmware_app.languages._grammar import SENTENCES, SUBJECT, WITHOUT_GAP, Category
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Item, Word, WordingError, with_list_commas
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages.fr import _analysis, _generation, _lexicon, _tokens
from firmware_app.languages.fr._numbers import ORDINAL
from firmware_app.languages.fr._tokens import ASK, PLEASE, STOP
from firmware_app.languages.fr._verb_readings import MARKERS, OBJECT, OBJECTS

_MARKERS = MARKERS | {"er": "+er", "est": "+est", "th": ORDINAL, "subj": "+s"}
_FINITE_FORMS = frozenset({"s", "pc", "impf", "fut", "cond", "would", "subj", "now"})
_LONE_PRONOUNS = {"le": OBJECT, "les": OBJECTS, "en": "+en", "personne": _tokens.NOBODY}
_NO_ADJUNCT_AFTER = (
    _tokens.PREPOSITIONS | _tokens.CLITICS | _tokens.NEGATIONS | {*_tokens.SUBJECTS, *_MARKERS.values()}
) | frozenset("un mon votre notre son quel que qui si et ou jusque".split())
_NOMINAL = (Category.NP, Category.ADJ, Category.NOUN)


class French:
    code = "fr"
    asks_in_place = True
    attributes = frozenset({"m", "f", "pl", "mass", "proper", "the", "my", "pre", "inv", "mid", "front"})
    forms: Mapping[Category, frozenset[str]] = {
        Category.NP: frozenset({"a", "the", "my", "your", "some", "any", "pl", "bare", "def"}),
        Category.NOUN: frozenset({"pl", "det"}),
        Category.VERB: frozenset({*MARKERS, "subj"}),
        Category.ADJ: frozenset({"er", "est"}),
        Category.NUMBER: frozenset({"th", "date", "digits", "am", "pm"}),
        Category.NAME: frozenset({"code"}),
        Category.CLOCK: frozenset({"am", "pm", "night"}),
        Category.CLAUSE: frozenset({"subj"}),
        Category.QUESTION: frozenset({"indirect"}),
    }

    def __init__(self) -> None:
        _lexicon.lexicon()

    def writes(self, text: str) -> bool:
        letters = [character for character in _tokens.normalize(text) if character.isalpha()]
        return all(character < "\u0250" or "\u1e00" <= character < "\u1f00" for character in letters)

    def analyse(self, text: str) -> list[Lattice]:
        return _analysis.analyse(text)

    def read(self, parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
        if category is Category.NP and len(parts) == 1 and parts[0] in _LONE_PRONOUNS:
            return [Word(_LONE_PRONOUNS[str(parts[0])])]
        blanks = {f"{{{part.name}}}": part for part in parts if isinstance(part, Blank)}
        tokens = _tokens_of(parts, slots)
        while tokens and tokens[-1].symbol in (STOP, ASK):
            tokens.pop()
        if any(token.symbol in (STOP, ASK) for token in tokens):
            raise WordingError("a wording is one sentence; give each sentence its own entry")
        if category in SENTENCES or category is Category.SAY or any(t.symbol == "ne" for t in tokens):
            tokens = _tokens.canonical(tokens)
        items: list[Item] = []
        for token in tokens:
            if blank := blanks.get(token.symbol):
                items += _before_slot(blank, slots[blank.name])
                items.append(blank)
            else:
                items.append(_word(token.symbol, items, category, slots))
        if (
            category in (Category.NP, Category.ADV)
            and (len(items) <= 2) != bool(blanks)
            and isinstance(items[0], Word)
        ):
            items[0] = Word(items[0].symbol)  # the article matters in "un jour" and "le bon {K}"
        return _with_optional_please(with_list_commas(items, Word(COMMA, 150), slots), category, slots)

    def is_content(self, symbol: str) -> bool:
        return symbol.isalpha() and symbol not in _analysis.FUNCTION_WORDS

    def commands(self, wording: str) -> bool:
        return bool(re.search(r"^(Ne |N')?\w+ez\b(?!-vous.*\?)|s'il vous plaît[.!]?$", wording))

    def carrier(self, phrase: str, category: Category) -> str:
        return ""

    def spelling(self, noun: str) -> str:
        return ""

    def sound(self, *symbols: str) -> str:
        return ""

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
            last = position == len(items)
            if isinstance(before, Blank):
                # A verb or clause takes its own adjuncts.
                kind = slots[before.name]
                allowed = kind in _NOMINAL and (last or before.name != SUBJECT)
                allowed = allowed or (last and kind >= Category.NUMBER and kind not in WITHOUT_GAP)
            else:
                follows_verb = whole is Category.VERB or _lexicon.finite_forms(before.symbol)
                closes = not last and getattr(items[position], "symbol", "") == PLEASE
                allowed = last or closes or (bool(follows_verb) and before.symbol not in _NO_ADJUNCT_AFTER)
            places[position] = Category.ADV.bit if allowed else 0
        if category in SENTENCES:
            places[0] = Category.ADV.bit
        if category is Category.QUESTION and _asks_yes_or_no(items, slots):
            places[0] |= Category.WH.bit
            places[-1] |= Category.WH.bit
        return places

    def generate(self, tree: Tree, asked: bool) -> str:
        return _generation.sentence(tree, asked)

    def join(self, sentences: Sequence[str]) -> str:
        return " ".join(sentences)


def _tokens_of(parts: Sequence[Part], slots: Mapping[str, Category]) -> list[Token]:
    tokens: list[Token] = []
    for part in parts:
        if isinstance(part, str):
            tokens += _tokens.tokenize(_tokens.normalize(part))
        else:
            finite = part.form in _FINITE_FORMS and slots[part.name] is not Category.CLAUSE
            tokens.append(Token(f"{{{part.name}}}", (0, 0), _tokens.FINITE_SLOT if finite else _tokens.SLOT))
    return tokens


def _before_slot(blank: Blank, kind: Category) -> list[Item]:
    if blank.form in _MARKERS and kind is not Category.CLAUSE:
        return [Word(_MARKERS[blank.form])]
    if blank.form in ("my", "your"):
        return [Word("mon" if blank.form == "my" else "votre", delete_cost=5)]
    return []


def _word(symbol: str, before: list[Item], category: Category, slots: Mapping[str, Category]) -> Word:
    if before and isinstance(before[-1], Blank) and slots[before[-1].name] is Category.NUMBER:
        symbol = symbol if symbol in _analysis.FUNCTION_WORDS else _lexicon.singular(symbol)
    if symbol == "son" and category is Category.VERB:
        symbol = _analysis.OWN
    return _analysis.HABITS.get(symbol, CONTENT).word(symbol)


def _with_optional_please(items: list[Item], category: Category, slots: Mapping[str, Category]) -> list[Item]:
    """ "S'il vous plaît" may go unsaid, except where it alone makes the request."""
    has_verb = Category.VERB in slots.values() or any(
        isinstance(item, Word) and item.symbol.endswith(("ez", "ais")) for item in items
    )
    if category <= Category.QUESTION and has_verb:
        return [Word(PLEASE, delete_cost=20) if item == Word(PLEASE) else item for item in items]
    return items


def _asks_yes_or_no(items: Sequence[Item], slots: Mapping[str, Category]) -> bool:
    words = {item.symbol for item in items if isinstance(item, Word)}
    first = items[0]
    subject = first.name == SUBJECT if isinstance(first, Blank) else first.symbol in _tokens.SUBJECTS
    return subject and not words & _tokens.QUESTION_WORDS and Category.WH not in slots.values()


def create() -> French:
    return French()
