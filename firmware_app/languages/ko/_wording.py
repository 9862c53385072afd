"""A phrasebook wording as the one run of symbols that analysis will offer for it."""

import re
from collections.abc import Mapping, Sequence

from firmware_app.languages._builder import COMMA, CONTENT, Token, rewrite
from firmware_app.languages._grammar import SENTENCES, SUBJECT, WITHOUT_GAP, Category
from firmware_app.languages._lattice import NEVER
from firmware_app.languages._protocol import Item, Word, WordingError, with_list_commas
from firmware_app.languages._tree import Blank, Part
from firmware_app.languages.ko import _mecab, _numbers, _tables, _words
from firmware_app.languages.ko._analysis import NEGATIONS, WORD, normalize, suffix_readings
from firmware_app.languages.ko._tables import ASK, ATTRIBUTIVE, BE, PLEASE
from firmware_app.languages.ko._words import LINKING, Reading

_PIECE = re.compile(r"(\{[A-Z]\})?(" + WORD.pattern + ")?")
_PREDICATES = (Category.VERB, Category.ADJ, *SENTENCES)
_FORM_MARKERS = {"count": (_tables.COUNTER,), "passive": ("+pass",)}
_STAND_INS = {Category.NUMBER: "3", Category.CODE: "3", Category.ADV: "빨리", Category.WH: "왜"}


def spelling(noun: str) -> str:
    joined = "".join(WORD.findall(normalize(noun))).lower()
    return _tables.SAME_NOUN.get(joined, joined)


def read(parts: Sequence[Part], category: Category, slots: Mapping[str, Category]) -> list[Item]:
    blanks = {f"{{{part.name}}}": part for part in parts if isinstance(part, Blank)}
    text = normalize("".join(part if isinstance(part, str) else f"{{{part.name}}}" for part in parts))
    if category in (Category.NOUN, Category.NAME) and not blanks:
        return [Word(spelling(text))]
    kinds = {key: WITHOUT_GAP.get(slots[blank.name], slots[blank.name]) for key, blank in blanks.items()}
    symbols = _symbols(text, category, blanks, kinds)
    tokens = [Token(symbol, (0, 0)) for symbol in _with_negations(symbols)]
    for table in _tables.CANONICAL:
        tokens = rewrite(tokens, table)
    items: list[Item] = [
        blanks.get(token.symbol) or _tables.HABITS.get(token.symbol, CONTENT).word(token.symbol)
        for token in tokens
    ]
    return _loosened(with_list_commas(items, Word(COMMA, 200), slots), category, slots)


def _symbols(
    text: str, category: Category, blanks: Mapping[str, Blank], kinds: Mapping[str, Category]
) -> list[str]:
    pieces = [(slot, word.lower()) for slot, word in _PIECE.findall(text) if slot or word]
    asked = bool(pieces) and pieces[-1][1] == "?"
    pieces = [(slot, word.strip(".?!")) for slot, word in pieces if slot or word not in ".?!"]
    pieces = [half for s, w in pieces for half in ([(s, ""), ("", w)] if s and w == COMMA else [(s, w)])]
    stand_ins = {
        key: "먹" if kind in _PREDICATES else _STAND_INS.get(kind, "책") for key, kind in kinds.items()
    }
    tags = _mecab.tag([stand_ins.get(slot, "") + word for slot, word in pieces])
    symbols: list[str] = []
    native = False
    for position, (slot, word) in enumerate(pieces):
        last = position == len(pieces) - 1
        ahead = " ".join(word for _, word in pieces[position:])
        numeral = None if slot else next(_numbers.numerals(ahead), None)
        if slot:
            symbols += [slot, *_FORM_MARKERS.get(blanks[slot].form, ())]
            symbols += _after_slot(word, kinds[slot], blanks[slot].form == "native", asked and last)
        elif (
            numeral
            and numeral.length <= len(word)
            and not word.endswith("하다")
            and (word[0].isdigit() or (numeral.native and not numeral.alone))
        ):
            symbols += [
                f"{numeral.amount:f}",
                *suffix_readings(word[numeral.length :], numeral.native)[0].symbols,
            ]
        elif native:
            symbols += suffix_readings(word, native=True)[0].symbols
        elif last and category in (Category.VERB, Category.ADJ):
            symbols += _dictionary_form(word, category)
        elif last and category in (Category.NP, Category.NOUN) and not re.search("[는은인할]지$|도$", word):
            symbols.append(_tables.SAME_NOUN.get(word, word))
        else:
            symbols += _chosen(_words.ranked(word, tags[position], False), asked and last)
        native = bool(numeral and numeral.native and not numeral.alone and numeral.length == len(word))
    if category is Category.ADJ and pieces and pieces[-1][0] and not pieces[-1][1].endswith("다"):
        symbols.append(BE)
    ends_in_question = symbols[-1:] == [ASK] or (
        bool(symbols) and kinds.get(symbols[-1]) is Category.QUESTION
    )
    return symbols + [ASK] * (asked and not ends_in_question)


def _chosen(found: Sequence[Reading], asked: bool) -> tuple[str, ...]:
    """With a question mark, 가세요 is no order."""
    return next((r for r in found if not (asked and PLEASE in r.symbols)), found[0]).symbols


def _after_slot(word: str, kind: Category, native: bool, asked: bool) -> tuple[str, ...]:
    if not word or (word == "다" and kind in _PREDICATES):
        return ()
    if kind not in _PREDICATES:
        return _chosen(suffix_readings(word, native), asked)
    if word == "은" and kind is Category.ADJ:
        return (ATTRIBUTIVE,)
    if word.endswith("다") and word[-2:] not in ("니다", "시다") and len(word) > 2:
        return _dictionary_form("먹" + word, Category.VERB)[1:]
    found = sorted(
        (r for r in _words.readings("먹" + word, False) if r.symbols[0] == "먹다"), key=lambda r: r.cost
    )
    if not found:
        raise WordingError(f"{word!r} is no ending; write it as if the slot held 먹")
    symbols = _chosen(found, asked)[1:]
    # A question brings its own marker.
    return symbols[1:] if kind is Category.QUESTION and found[0].end == LINKING else symbols


def _dictionary_form(word: str, category: Category) -> tuple[str, ...]:
    if not word.endswith("다") or len(word) < 2:
        if category is Category.VERB:
            raise WordingError("a verb ends in its dictionary form, with 다")
        return (_tables.SAME_NOUN.get(word, word), BE)
    found = [r for r in _words.stems(word[:-1]) if not r.honorific or word.endswith("계시다")]
    return min(found or _words.stems(word[:-1]), key=lambda r: r.cost + 200 * (BE in r.symbols)).symbols


def _with_negations(symbols: list[str]) -> list[str]:
    result = list(symbols)
    for position in reversed(range(len(result) - 1)):
        if result[position] in NEGATIONS:
            ahead = result[position + 1 : position + 3]
            length = 1 if _words.is_predicate(ahead[0]) else 2 if ahead[-1] in ("하다", "되다") else 0
            if length:
                result[position : position + length + 1] = [*ahead[:length], *NEGATIONS[result[position]]]
    return result


def _loosened(items: list[Item], category: Category, slots: Mapping[str, Category]) -> list[Item]:
    """A noun that serves as an adjective needs no copula before another noun: 무료 주차장."""
    if category is Category.ADJ and items[-1:] == [Word(BE)]:
        items[-1] = Word(BE, delete_cost=30)
    if category in (Category.ADV, Category.WH):  # 옆 alone does not mean 옆에
        items = [
            item._replace(delete_cost=NEVER) if isinstance(item, Word) and item.symbol == "=에" else item
            for item in items
        ]
    subject = items[:1] == [Blank(SUBJECT)] and Category.VERB in slots.values()
    if subject and len(items) > 1 and isinstance(items[1], Word):  # a bare noun is more often the object
        items[1] = items[1]._replace(delete_cost=max(items[1].delete_cost, 100))
    for position, item in enumerate(items[:-2]):
        if (
            isinstance(item, Blank)
            and slots[item.name] is Category.ADJ
            and items[position + 1] == Word(ATTRIBUTIVE)
        ):
            items[position + 1] = Word(ATTRIBUTIVE, delete_cost=30)
    return items
