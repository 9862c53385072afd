"""German, behind the language protocol."""

import re
from collections.abc import Mapping, Sequence

from firmware_app.languages._builder import COMMA, CONTENT, Token
from firmware_app.languages._grammar import SENTENCES, WITHOUT_GAP, Category
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Item, Word, WordingError, with_list_commas
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages.de import _analysis, _generation, _nouns, _reordering, _tokens, _words
from firmware_app.languages.de._numbers import ORDINAL, merge_numbers
from firmware_app.languages.de._phrases import ARTICLES, case_and_article
from firmware_app.languages.de._tokens import ASK, NOUN, SLOT, STOP

_MARKERS_BEFORE = {"er": _analysis.GRADES[0], "est": _analysis.GRADES[1], "th": ORDINAL, "date": ORDINAL}
_MARKERS_AFTER = {"pp": _reordering.PARTICIPLE, "zu": _analysis.ZU, "end": _analysis.LAST}
_FINITE_MARKERS = {"fin": _reordering.FINITE, "imp": _reordering.COMMAND}
_SINGULARS = {_words.fold(many): _words.fold(one) for many, (one, _) in _nouns.UNITS.items()}
_NO_ADJUNCT_AFTER = _words.PREPOSITIONS | _words.DETERMINERS | {"wie", ORDINAL, *_analysis.GRADES}
_NO_ADJUNCT_AFTER |= set(_reordering.NEGATION_MARKERS.values())


class German:
    code = "de"
    asks_in_place = False
    attributes = frozenset(
        {
            *_nouns.GENDERS,
            *_nouns.PLURALS,
            "mass",
            "proper",
            "the",
            "my",
            "an",
            "auf",
            "in",
            "mid",
            "front",
            "end",
        }
    )
    forms: Mapping[Category, frozenset[str]] = {
        Category.NP: frozenset(case + article for case in ("", *_nouns.CASES) for article in ("", *ARTICLES))
        - {""},
        Category.NOUN: frozenset({"pl", "det"}),
        Category.VERB: frozenset({"fin", "imp", "pp", "zu", "end"}),
        Category.ADJ: frozenset({"er", "est"}),
        Category.NUMBER: frozenset({"th", "date", "digits"}),
        Category.CLAUSE: frozenset({"sub", "inv", "rel"}),
        Category.QUESTION: frozenset({"sub"}),
    }

    def writes(self, text: str) -> bool:
        letters = [character for character in _tokens.normalize(text) if character.isalpha()]
        return all(character < "\u0250" or "\u1e00" <= character < "\u1f00" for character in letters)

    def analyse(self, text: str) -> list[Lattice]:
        return _analysis.analyse(text)

    def read(self, parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
        kinds = {name: WITHOUT_GAP.get(kind, kind) for name, kind in slots.items()}
        tokens = _wording_tokens(parts, category in SENTENCES or category is Category.SAY)
        if category in SENTENCES:
            tokens = _in_pattern_order(tokens, kinds)
        items: list[Item] = []
        for token in tokens:
            counted = items and isinstance(items[-1], Blank) and kinds[items[-1].name] is Category.NUMBER
            if token.kind == SLOT:
                items += _slot_items(Blank(token.surface, token.reading), kinds)
            else:
                symbol = _SINGULARS.get(token.symbol, token.symbol) if counted else token.symbol
                items.append(_analysis.HABITS.get(symbol, CONTENT).word(symbol))
        if len(parts) == 2 and all(isinstance(p, Blank) and kinds[p.name] is Category.NOUN for p in parts):
            items.insert(1, Word(_analysis.COMPOUND))
        return _finished(with_list_commas(items, Word(COMMA, 150), slots), category)

    def is_content(self, symbol: str) -> bool:
        return symbol.isalpha() and symbol not in _words.FUNCTION_WORDS and symbol not in _analysis.HABITS

    def commands(self, wording: str) -> bool:
        return bool(re.match(r"Bitte \S+ Sie\b|Lassen Sie uns\b", wording)) and not wording.endswith(ASK)

    def carrier(self, phrase: str, category: Category) -> str:
        return ""

    def spelling(self, noun: str) -> str:
        return ""

    def sound(self, *symbols: str) -> str:
        return ""

    def without(self, items: Sequence[Item], position: int) -> list[Item] | None:
        """A preposition goes with its phrase, as in "wohin" and "worauf"."""
        start = position
        while start and isinstance(word := items[start - 1], Word) and word.symbol in _NO_ADJUNCT_AFTER:
            if word.symbol in _words.NEGATIONS or word.symbol.startswith("+"):
                return None
            start -= 1
        return [*items[:start], *items[position + 1 :]] or None

    def adjunct_places(
        self, items: Sequence[Item], category: Category, slots: Mapping[str, Category]
    ) -> list[int]:
        whole = WITHOUT_GAP.get(category, category)
        places = [0] * (len(items) + 1)
        if whole is not Category.VERB and whole not in SENTENCES:
            return places
        symbols = [item.symbol if isinstance(item, Word) else "" for item in items]
        # A verb or clause takes its own adjuncts.
        own = [
            isinstance(item, Blank) and WITHOUT_GAP.get(slots[item.name], slots[item.name]) <= Category.VERB
            for item in items
        ]
        verbs = [n for n, symbol in enumerate(symbols) if _is_finite(symbol)]
        first = 0 if whole is Category.VERB else verbs[0] + 1 if verbs else len(items)
        for position in range(first, len(items) + (whole in SENTENCES)):
            before, following = (
                symbols[position - 1] if position else "",
                "".join(symbols[position : position + 1]),
            )
            beside_own = any(own[max(position - 1, 0) : position + 1]) or before in _MARKERS_AFTER.values()
            if (
                not beside_own
                and before not in _NO_ADJUNCT_AFTER
                and following not in _words.SUBJECTS - {"es"}
            ):
                places[position] = Category.ADV.bit
        if category in SENTENCES and not own[0]:
            places[0] = Category.ADV.bit
        equates = len(items) == 3 and symbols[0] == "ist" and not any(symbols[1:])
        equates = equates and all(
            slots[item.name] is Category.NP for item in items if isinstance(item, Blank)
        )
        if category is Category.QUESTION and (_is_finite(symbols[0]) or symbols[0] == "+neg") and not equates:
            places[0] |= Category.WH.bit
        return places

    def generate(self, tree: Tree, asked: bool) -> str:
        return _generation.sentence(tree, asked)

    def join(self, sentences: Sequence[str]) -> str:
        return " ".join(sentences)


def _is_finite(symbol: str) -> bool:
    spelt_out = symbol.startswith("+") and symbol.endswith("n")
    return spelt_out or symbol in _words.AUXILIARIES or symbol in _FINITE_MARKERS.values()


def _wording_tokens(parts: Sequence[Part], is_sentence: bool) -> list[Token]:
    """A slot is a token too, with its name as the surface and its form as the reading."""
    tokens: list[Token] = []
    for part in parts:
        if isinstance(part, Blank):
            tokens.append(Token("", (0, 0), SLOT, part.name, reading=part.form))
        else:
            tokens += _tokens.tokenize(_tokens.normalize(part), cased=True, opens=is_sentence and not tokens)
    tokens = merge_numbers(tokens)
    while tokens and tokens[-1].symbol in (STOP, ASK):
        tokens.pop()
    if any(token.symbol in (STOP, ASK) for token in tokens):
        raise WordingError("a wording is one sentence; give each sentence its own entry")
    return _tokens.canonical(tokens)


def _in_pattern_order(tokens: list[Token], kinds: Mapping[str, Category]) -> list[Token]:
    """As `_reordering` offers a clause: a slot's verb last, and its negation before the finite verb."""
    commas = [*(n for n, token in enumerate(tokens) if token.symbol == COMMA), len(tokens)]
    verbs = [
        n for n, token in enumerate(tokens) if token.kind == SLOT and kinds[token.surface] is Category.VERB
    ]
    at = verbs[0] if verbs else None
    if at is not None and tokens[at].reading in _FINITE_MARKERS:
        slot, finite = tokens[at], at
        tokens[at] = Token(_FINITE_MARKERS[slot.reading], slot.span)
        at = min(comma for comma in commas if comma > at)
        tokens.insert(at, slot)
    else:
        finite = next(iter(_tokens.finite_places(tokens[: commas[0]])), 0)
        if tokens[finite].kind not in (SLOT, NOUN) and _tokens.may_be_finite(tokens[finite]):
            tokens[finite].symbol = _analysis.finite_symbol(tokens[finite].symbol)
    if at is None or tokens[at].reading == "zu" or any(finite < comma < at for comma in commas):
        return tokens
    for position in range(finite, at):
        if tokens[position].symbol in ("nicht", "nie"):
            tokens.insert(finite, Token(_reordering.NEGATION_MARKERS[tokens.pop(position).symbol], (0, 0)))
    return tokens


def _slot_items(blank: Blank, kinds: Mapping[str, Category]) -> list[Item]:
    article = case_and_article(blank.form)[1] if kinds[blank.name] is Category.NP else ""
    if article == "k":
        return [Word("kein"), blank]
    if article in ("m", "i"):
        return [Word("mein" if article == "m" else "ihr", delete_cost=5), blank]
    if blank.form in _MARKERS_BEFORE:
        return [Word(_MARKERS_BEFORE[blank.form]), blank]
    return [blank, Word(_MARKERS_AFTER[blank.form])] if blank.form in _MARKERS_AFTER else [blank]


def _finished(items: list[Item], category: Category) -> list[Item]:
    """ "Bitte" may go unsaid, except where it alone makes the request, as in "Kaffee, bitte"."""
    has_verb = any(isinstance(item, Word) and _is_finite(item.symbol) for item in items)
    if category in SENTENCES and has_verb:
        return [Word("bitte", delete_cost=5) if item == Word("bitte") else item for item in items]
    first = items[0] if items else None
    if category in (Category.NP, Category.ADV) and isinstance(first, Word) and first.symbol == "ein":
        items[0] = Word("ein")  # in "ein Tag" it is the number
    return items


def create() -> German:
    return German()
