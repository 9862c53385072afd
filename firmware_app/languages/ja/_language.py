"""Japanese, behind the language protocol."""

import re
from collections.abc import Mapping, Sequence

from firmware_app.languages._builder import COMMA, CONTENT, Token
from firmware_app.languages._grammar import SENTENCES, WITHOUT_GAP, Category
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Item, Word, WordingError, with_list_commas
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages.ja import _analysis, _generation, _sound
from firmware_app.languages.ja._tokens import (
    ALSO,
    ASK,
    COPULA,
    HONORIFIC_PREFIX,
    STOP,
    canonical,
    normalize,
    tokenize,
)

# A wording is analysed with a real word in each slot; the next is tried if one fuses with its neighbour.
_STAND_INS = {
    Category.VERB: ("食べ", "調べ"),
    Category.ADJ: ("静か", "丁寧"),
    Category.ADV: ("ゆっくり", "すぐ"),
    Category.WH: ("ゆっくり", "すぐ"),
    Category.NUMBER: ("37", "412"),
    Category.CODE: ("412", "37"),
    Category.NAME: ("田中", "スミス"),
    Category.CLAUSE: ("食べる", "調べる"),
    Category.QUESTION: ("食べるか", "調べるか"),
}
_NOUNS = ("ホテル", "冷蔵庫", "鉛筆")
# The text that a form adds to its stand-in, and the symbol that this text must give.
_FORMS = {
    "tara": ("たら", "+tara"),
    "te": ("て", "+te"),
    "ba": ("れば", "ば"),
    "count": ("枚", _analysis.COUNTER),
    "passive": ("られ", "+pass"),
}
_PARTICLES = frozenset({"は", "が", "を", "に", "で", "と", "から", "まで", ALSO})
_GRAMMAR_WORDS = _PARTICLES | frozenset(
    "為る 有る 居る 成る 来る 行く 見る 置く おく 呉れる 貰う 下さる "
    "良い 何 方 物 こと の よう そう 一 度".split()
)
_SCRIPT = re.compile("[ぁ-ヿ㐀-鿿]")


class Japanese:
    code = "ja"
    asks_in_place = True
    attributes = frozenset({"mid", "front", "floats"}) | _generation.COUNTERS
    forms: Mapping[Category, frozenset[str]] = {
        Category.VERB: frozenset({"attr", "passive", "ongoing"}),
        Category.NUMBER: frozenset({"count"}),
        Category.CLAUSE: frozenset({"plain", "attr", "tara", "ba", "te"}),
        Category.QUESTION: frozenset({"plain"}),
    }

    def writes(self, text: str) -> bool:
        text = normalize(text)
        return bool(_SCRIPT.search(text)) or not re.search(r"[^\W\dA-Z_]", text)

    def analyse(self, text: str) -> list[Lattice]:
        return _analysis.analyse(text)

    def read(self, parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
        for attempt in range(len(_NOUNS)):
            items = _read(parts, category, slots, attempt)
            if items is not None:
                return items
        raise WordingError("a slot runs into the text beside it; write a verb slot as if it held 食べ")

    def is_content(self, symbol: str) -> bool:
        return symbol.isalpha() and symbol not in _GRAMMAR_WORDS and symbol not in _analysis.HABITS

    def commands(self, wording: str) -> bool:
        return wording.rstrip("。！ね").endswith(("ください", "ましょう"))

    def carrier(self, phrase: str, category: Category) -> str:
        return _carrier(phrase, category)

    def spelling(self, noun: str) -> str:
        return normalize(noun).lower()

    def sound(self, *symbols: str) -> str:
        return _sound.sound(*symbols)

    def without(self, items: Sequence[Item], position: int) -> list[Item] | None:
        following = items[position + 1] if position + 1 < len(items) else None
        if isinstance(following, Word) and following.symbol in ("は", "が", "を", "に"):
            return [*items[:position], *items[position + 2 :]]
        return None

    def adjunct_places(
        self, items: Sequence[Item], category: Category, slots: Mapping[str, Category]
    ) -> list[int]:
        whole = WITHOUT_GAP.get(category, category)
        places = [0] * (len(items) + 1)
        if whole is not Category.VERB and whole not in SENTENCES:
            return places
        allowed = Category.ADV.bit | (0 if whole is Category.CLAUSE else Category.WH.bit)
        for position, item in enumerate(items):
            before = items[position - 1] if position else None
            opens_phrase = before is None or (isinstance(before, Word) and before.symbol in _PARTICLES)
            if isinstance(item, Blank):  # a verb or clause takes its own adjuncts
                kind = WITHOUT_GAP.get(slots[item.name], slots[item.name])
                opens_phrase = opens_phrase and kind is not Category.VERB and kind not in SENTENCES
            elif item.symbol in _PARTICLES or item.symbol[0] == "+" or item.symbol == COPULA:
                opens_phrase = False
            places[position] = allowed if opens_phrase else 0
        return places

    def generate(self, tree: Tree, asked: bool) -> str:
        return _generation.sentence(tree, asked)

    def join(self, sentences: Sequence[str]) -> str:
        return "".join(sentences)


def _words(tokens: Sequence[Token]) -> list[Item]:
    return [_analysis.HABITS.get(t.symbol, CONTENT).word(t.symbol) for t in tokens]


def _stand_in(blank: Blank, category: Category, following: Part | None, attempt: int) -> str:
    choices = _STAND_INS.get(category, _NOUNS)
    word = choices[attempt % len(choices)]
    if category is Category.CLAUSE and blank.form in _FORMS:
        return word[:-1]
    if category is Category.VERB and (blank.form == "attr" or not isinstance(following, str)):
        return word + "る"
    return word + "な" if category is Category.ADJ and isinstance(following, Blank) else word


def _read(
    parts: Sequence[Part], category: Category, slots: Mapping[str, Category], attempt: int
) -> list[Item] | None:
    text = ""
    places: list[tuple[int, int, Blank]] = []
    for position, part in enumerate(parts):
        if isinstance(part, str):
            text += normalize(part)
            continue
        following = parts[position + 1] if position + 1 < len(parts) else None
        start = len(text)
        text += _stand_in(part, WITHOUT_GAP.get(slots[part.name], slots[part.name]), following, attempt)
        places.append((start, len(text), part))
        text += _FORMS.get(part.form, ("", ""))[0]
    tokens = _one_sentence(text, category)
    items: list[Item] = []
    for start, end, blank in places:
        before = [token for token in tokens if token.span[0] < start]
        inside = [token for token in tokens[len(before) :] if token.span[0] < end]
        if not inside or inside[0].span[0] != start or (inside[0].span[1] > end and inside[0].kind != "verb"):
            return None
        # A marker that only shares the stand-in's place, such as the +q of a question mark, stays.
        used = 1 + (slots[blank.name] in (Category.QUESTION, Category.QUESTION_GAP))
        items += [*_words(before), blank]
        tokens = tokens[len(before) + used :]
        if blank.form in _FORMS:
            items.append(Word(_FORMS[blank.form][1]))
            tokens = tokens[1:]
    return _finished(with_list_commas([*items, *_words(tokens)], Word(COMMA, 300), slots), category, slots)


def _carrier(phrase: str, category: Category) -> str:
    if category is Category.ADJ:
        return "ホテル" * phrase.endswith(("な", "の"))
    return "を" * (category in (Category.NOUN, Category.NP))


def _one_sentence(text: str, category: Category) -> list[Token]:
    tokens = [token for token in tokenize(text + _carrier(text, category)) if token.span[0] < len(text)]
    asked = bool(tokens) and tokens[-1].symbol == ASK
    while tokens and tokens[-1].symbol in (STOP, ASK):
        tokens.pop()
    if any(token.symbol in (STOP, ASK) for token in tokens):
        raise WordingError("a wording is one sentence, and です or ます ends one; give each its own entry")
    return canonical(tokens, asked)


def _finished(items: list[Item], category: Category, slots: Mapping[str, Category]) -> list[Item]:
    last = items[-1] if items else None
    if isinstance(last, Word) and len(items) > 1:
        if category is Category.ADJ and last.symbol == "の":
            items[-1] = Word("の", delete_cost=0)
        elif category is Category.VERB and last.symbol == COPULA:
            items[-1] = Word(COPULA, delete_cost=0)
    for position, item in enumerate(items[:-1]):
        after = items[position + 1]
        describes = isinstance(item, Blank) and slots[item.name] is Category.ADJ
        if describes and isinstance(after, Word) and after.symbol in (COPULA, "に"):  # 高い takes neither
            items[position + 1] = Word(after.symbol, delete_cost=0)
        elif (
            isinstance(item, Blank)
            and position == len(items) - 2
            and after == _words([Token(COPULA, (0, 0))])[0]
        ):
            items[position + 1] = Word(COPULA, delete_cost=170)  # or any bare noun would be a sentence
        elif (
            isinstance(item, Word)
            and item.symbol == HONORIFIC_PREFIX
            and len(items) == 2
            and isinstance(after, Blank)
        ):
            items[position] = Word(HONORIFIC_PREFIX)
    return items


def create() -> Japanese:
    return Japanese()
