"""English sentences into lattices.

An inflected word also reads as a marker and its lemma ("lost" as `+past lose`), so that a pattern can ask
for a form of whatever verb fills its slot.
"""

from collections.abc import Iterator

from firmware_app.languages._builder import (
    BREAK_AT_COMMA,
    COMMA,
    CONDITION,
    NEGATION,
    Habit,
    LatticeBuilder,
    Token,
    equivalents,
    filler,
    phrase_table,
)
from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._values import Name
from firmware_app.languages.en import _inflection, _numbers
from firmware_app.languages.en._structure import add_structure
from firmware_app.languages.en._tokens import ASK, COUNTRY, POSSESSIVE, STOP, normalize, tokenize

_ARTICLE = 1
_PARTITIVE = frozenset({Mark.PARTITIVE})
HABITS: dict[str, Habit] = {
    COMMA: Habit(add=40, skip=0, marks=frozenset({Mark.FILLER})),
    "the": Habit(add=170, delete=90, group=_ARTICLE, alter=25, marks=frozenset({Mark.DEFINITE})),
    "a": Habit(add=170, delete=90, group=_ARTICLE, alter=25, marks=frozenset({Mark.INDEFINITE})),
    **dict.fromkeys(("some", "any"), Habit(add=110, delete=40, group=_ARTICLE, alter=25, marks=_PARTITIVE)),
    **dict.fromkeys("um umm uh uhh er erm ah eh hmm hm mm".split(), filler()),
    **dict.fromkeys("oh sir madam".split(), filler(45, delete=20)),
    **dict.fromkeys(("please", "kindly"), filler(45)),
    "just": Habit(add=130, marks=frozenset({Mark.FILLER})),
    **dict.fromkeys("not no never without nothing nobody none neither nor hardly".split(), NEGATION),
    **dict.fromkeys("if unless except whether only until when instead".split(), CONDITION),
}
FUNCTION_WORDS = frozenset(HABITS) | frozenset(
    (
        "i me my mine you your yours he him his she her it its we us our they them their this that these "
        "those is was be been do did have had can could will would shall should may might must to of in on "
        "at for from with by about as and or but so than then there here what which who where why how yes "
        "okay mr mrs ms dr am pm oclock up down out off over all 's"
    ).split()
)
_PARAPHRASES = phrase_table(
    [
        *equivalents(
            "can i | could i | +may i",
            "can we | could we | +may we",
            "can you | could you | would you | will you",
            "i would like | i want",
            "we would like | we want",
            "would you like | do you want",
            "have to | must | need to",
            "near here | nearby | around here",
            "thank you | thanks",
            "baggage | luggage",
            "someone | anyone",
            "something | anything",
            "somewhere | anywhere",
        ),
        ("have got", "have"), ("have you got", "do you have"), ("i would love", "i would like"),
        ("i wish to", "i want to"), ("got to", "have to"), ("is not there", "is there not"),
        ("id", "i would"), ("ill", "i will"), ("its", "it is"), ("well", "we will"), ("wed", "we would"),
        ("ones", "1"), ("a minute", "1 minute"), ("s", POSSESSIVE),
    ]
)  # fmt: skip
_MAY = ("can", "could", "+may")
# Japanese leaves out "I" and "we" alike, so an example with one serves the other at a price.
_LOOSE_PARAPHRASES = phrase_table(
    [
        *((f"{modal} we", f"{other} i") for modal in _MAY for other in _MAY),
        ("we would like", "i would like"), ("we want", "i would like"), ("do we", "do i"),
        ("should we", "should i"), ("we need", "i need"),
        ("can not seem to", "can not"), ("whom", "who"), ("someplace", "somewhere"), ("shall i", "should i"),
        ("is we", "is i"), ("we have", "i have"), ("we will", "i will"),
        ("would", "will"), ("these", "this"), ("those", "that"),
    ]
)  # fmt: skip
_OPENERS = phrase_table(
    (word, "") for word in ("well", "so", "and", "now", "hey", "say", "you know", "you see")
)
_CORRECTION_CUES = [("no", COMMA), ("i", "mean"), ("sorry", COMMA), ("or", "rather"), ("no", "wait")]
# With no punctuation, these words often end or begin a sentence.
_CLOSES_SENTENCE = frozenset("yes okay sorry sir madam thanks hello hi sure certainly please no".split())
_OPENS_SENTENCE = frozenset(
    "i we it you can could would +may do is where what how when please there here that this let thank".split()
)


def analyse(text: str) -> list[Lattice]:
    text = normalize(text)
    return [_lattice(text, tokens, question) for tokens, question in sentences(text)]


def sentences(text: str) -> Iterator[tuple[list[Token], bool | None]]:
    pending: list[Token] = []
    for token in _numbers.merge_numbers(tokenize(text)):
        if token.symbol not in (STOP, ASK):
            pending.append(token)
        elif pending:
            yield pending, token.symbol == ASK
            pending = []
    if pending:
        yield pending, None


def _lattice(text: str, tokens: list[Token], question: bool | None) -> Lattice:
    builder = LatticeBuilder(tokens, HABITS)
    cased = not (text.isupper() or text.islower())
    for position, token in enumerate(tokens):
        _add_word_forms(builder, position)
        _add_names(builder, position, cased)
        if not token.kind and token.symbol not in FUNCTION_WORDS:
            token.kind = "word"
        if token.symbol == "and" and 1 < position < len(tokens) - 2:
            builder.joint(position)
        if token.symbol == COMMA:
            builder.allow_break(position + 1, BREAK_AT_COMMA)
        if position and (question is None or tokens[position - 1].surface.endswith(".")):
            _add_unmarked_break(builder, position)
    _numbers.add_values(builder)
    add_structure(builder, question)
    builder.readings(_PARAPHRASES, 25)
    builder.readings(_LOOSE_PARAPHRASES, 60)
    for heard, _ in _OPENERS.get(tokens[0].symbol, ()):
        if tuple(builder.symbols[: len(heard)]) == heard and len(tokens) > len(heard):
            builder.passable(0, len(heard), 90, Mark.FILLER)
    builder.disfluencies(_CORRECTION_CUES)
    return builder.build("en", text, question)


def _add_unmarked_break(builder: LatticeBuilder, position: int) -> None:
    if builder.symbols[position - 1] in _CLOSES_SENTENCE:
        builder.allow_break(position, 140)
    elif builder.symbols[position] in _OPENS_SENTENCE:
        builder.allow_break(position, 300)


def _add_word_forms(builder: LatticeBuilder, position: int) -> None:
    token, end = builder.tokens[position], position + 1
    symbol = token.symbol
    if token.surface.lower().endswith("'s") and symbol in ("is", POSSESSIVE):
        builder.reading(position, end, ["have"], 130)
        if symbol == POSSESSIVE:
            builder.reading(position, end, ["is"], 30)
    if token.surface.lower().endswith("'d") and symbol == "would":
        builder.reading(position, end, ["had"], 40)
    if token.surface.lower() == "were":
        builder.reading(position, end, ["we", "is"], 150)
    if token.surface == COUNTRY:
        builder.reading(position, end, ["us"], 60)
    if symbol in ("more", "most"):
        builder.reading(position, end, ["+er" if symbol == "more" else "+est"], 0)
    if not symbol.isalpha() or symbol in ("is", "was", "more", "most"):
        return
    for lemma, form in _inflection.lemmas(symbol):
        if form == "pl":
            builder.reading(position, end, [lemma], 15, Mark.PLURAL)
        elif form == "s":
            builder.reading(position, end, [lemma], 20)
        else:
            # "Number" is seldom "more numb".
            unlikely = form == "er" and _inflection.is_noun(symbol) and lemma not in ("good", "well")
            builder.reading(position, end, ["+" + form, lemma], 110 if unlikely else 5)
        if form == "pp" and builder.symbols[max(position - 1, 0)] == "have" and lemma != "be":
            builder.reading(position - 1, end, [_inflection.inflect(lemma, "past")], 70)


def _name_cost(token: Token, first: bool, cased: bool) -> int | None:
    if not token.symbol.isalpha() or (token.symbol in FUNCTION_WORDS and (first or len(token.symbol) > 1)):
        return None
    capital = cased and token.surface[0].isupper() and token.symbol != "i"
    if _inflection.is_common_word(token.symbol) or token.symbol in FUNCTION_WORDS:
        return (520 if first else 200) if capital else None
    return 120 if capital else 330


def _add_names(builder: LatticeBuilder, start: int, cased: bool) -> None:
    words: list[str] = []
    worst = 0
    for position in range(start, min(start + 3, len(builder.tokens))):
        token = builder.tokens[position]
        cost = _name_cost(token, position == 0, cased)
        if cost is None:
            return
        words.append(token.surface.removesuffix("'s") if cased else token.symbol.title())
        worst = max(worst, cost)
        name = " ".join(words)
        marks = [Mark.GUESS] if worst > 200 else []
        builder.value(start, position + 1, Category.NAME, Name(name, name), worst + 60 * len(words), *marks)
