"""What the neighbours of an English word say about its place in the sentence."""

import re
from decimal import Decimal

from firmware_app.languages._builder import COMMA, LatticeBuilder
from firmware_app.languages._grammar import Category
from firmware_app.languages._values import Code, Number
from firmware_app.languages.en._inflection import lemmas
from firmware_app.languages.en._word_order import AUXILIARIES

_SAME_IN_PAST = frozenset("hit put cut hurt set quit shut split".split())
_SUBJECTS = frozenset("i we he she someone".split())
_DETERMINERS = frozenset("a the my your our his their".split())
_BEFORE_YEAR = frozenset("in since of from until by".split())
# What speech leaves off the front of a statement, and of a question, that opens with these words.
_UNSAID_IN_STATEMENT = {
    "can not": "i", "need a": "i", "need to": "i", "would like": "i", "looks": "it", "sounds": "it",
    "seems": "it", "hope": "i", "looking": "i is", "must be": "it", "should be": "it",
}  # fmt: skip
_UNSAID_IN_QUESTION = {
    "need": "do you", "want": "do you", "having": "is you", "looking": "is you",
    "going": "is you", "feeling": "is you", "enjoying": "is you", "ever": "have you", "mind": "do you",
    "care": "would you", "ready": "is you",
}  # fmt: skip
_SHORTEST_SPELLING = 3


def add_structure(builder: LatticeBuilder, question: bool | None) -> None:
    symbols = builder.symbols
    for position, symbol in enumerate(symbols[1:], 1):
        before = symbols[position - 1]
        if symbol in ("a", "the") and before in ("this", "that", "these", "those"):
            builder.keep(position)  # "Is this a pipe?" has no "this pipe"
        if before in _DETERMINERS and symbol != COMMA and builder.tokens[position - 1].surface != "A":
            builder.resist_break(position)
        inverted = position > 1 and symbols[position - 2].lstrip("+") in AUXILIARIES | {"if", "when", "not"}
        if symbol in _SAME_IN_PAST and before in _SUBJECTS and not inverted:
            builder.discourage(position, 40)
        if before in _BEFORE_YEAR:
            _add_year(builder, position)
    if question and symbols[0] == "got":
        builder.reading(0, 1, ["do", "you", "have"], 60)
    _add_unsaid_opening(builder, question)
    _add_spellings(builder)


def _add_year(builder: LatticeBuilder, start: int) -> None:
    for end in (start + 1, start + 2):
        digits = "".join(builder.symbols[start:end])
        if end <= len(builder.symbols) and re.fullmatch(r"1[0-9]{3}|20[0-9]{2}", digits):
            builder.labelled(start, end, "year", Category.NUMBER, Number(Decimal(digits)), 20)


def _add_unsaid_opening(builder: LatticeBuilder, question: bool | None) -> None:
    for opening, unsaid in (_UNSAID_IN_QUESTION if question else _UNSAID_IN_STATEMENT).items():
        words = opening.split()
        if builder.symbols[: len(words)] == words and len(builder.symbols) > len(words):
            forms = [["+ing", lemma] for lemma, form in lemmas(words[0]) if form == "ing"]
            forms += [[lemma] for lemma, form in lemmas(words[0]) if form == "s"]
            for form in (words[:1], *forms[:1]):
                builder.reading(0, 1, [*unsaid.split(), *form], 130)


def _add_spellings(builder: LatticeBuilder) -> None:
    shape = "".join(
        "a" if re.fullmatch("[A-Za-z]", token.surface) else "," if token.symbol == COMMA else " "
        for token in builder.tokens
    )
    for found in re.finditer("a(?:,?a)+", shape):
        letters = [
            t.surface.upper() for t in builder.tokens[found.start() : found.end()] if t.symbol != COMMA
        ]
        if len(letters) >= _SHORTEST_SPELLING:
            builder.labelled(*found.span(), "spelled", Category.CODE, Code("-".join(letters)), 0)
