"""German sentences into lattices.

There is no word list: a word is offered as every lemma that its ending allows, and the phrasebook decides.
"""

from collections.abc import Iterator, Sequence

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
from firmware_app.languages._lattice import NEVER, Lattice
from firmware_app.languages._values import Name
from firmware_app.languages.de import _nouns, _numbers, _reordering, _verbs, _words
from firmware_app.languages.de._reordering import MOVED, PARTICIPLE
from firmware_app.languages.de._tokens import ASK, NOUN, STOP, canonical, normalize, symbol_of, tokenize
from firmware_app.languages.de._words import FUNCTION_WORDS, fold

ZU = "+zu"
LAST = "+last"  # after a finite verb that ends its clause
COMPOUND = "+compound"
GRADES = ("+er", "+est")

_ARTICLE = 1
HABITS: dict[str, Habit] = {
    COMMA: Habit(add=15, skip=0, marks=frozenset({Mark.FILLER})),
    "der": Habit(add=170, delete=90, group=_ARTICLE, alter=25, marks=frozenset({Mark.DEFINITE})),
    "ein": Habit(add=170, delete=90, group=_ARTICLE, alter=25, marks=frozenset({Mark.INDEFINITE})),
    **dict.fromkeys("äh ähm öh öhm hm hmm mh ehm ah".split(), filler()),
    **dict.fromkeys("oh ach na".split(), filler(45, delete=20)),
    "bitte": filler(15),
    **dict.fromkeys("denn mal doch".split(), Habit(add=30, marks=frozenset({Mark.FILLER}))),
    **dict.fromkeys("eigentlich ja einfach halt eben".split(), Habit(add=130)),
    **dict.fromkeys((*_words.NEGATIONS, *_reordering.NEGATION_MARKERS.values()), NEGATION),
    **dict.fromkeys("wenn falls ob ausser nur bis statt sobald".split(), CONDITION),
    **dict.fromkeys((PARTICIPLE, *_words.PAST_AUXILIARIES), Habit(marks=frozenset({Mark.PAST}))),
}
_WEEKDAYS = "montag dienstag mittwoch donnerstag freitag samstag sonntag".split()
_PARAPHRASES = phrase_table(
    [
        *equivalents(
            "kann ich | könnte ich | darf ich | dürfte ich",
            "kann wir | könnte wir | darf wir",
            "kann sie | könnte sie | würde sie",
            "soll ich | sollte ich",
            "etwa | ungefähr | circa",
            "ein bisschen | ein wenig",
            "dort | da",
            "wenn | falls",
        ),
        ("will", "möchte"), ("hätte sie", "habe sie"), ("wäre", "ist"), ("das", "der"), ("dies", "das"),
        *((f"{day}s", f"an der {day}") for day in _WEEKDAYS),
        ("was für ein", "was für"), ("um wie viel uhr", "wann"),
    ]
)  # fmt: skip
_MODALS = ("kann", "darf", "muss", "soll")
# Japanese leaves out "ich", "wir" and "man" alike, so an example with one serves the others at a price.
_LOOSE_PARAPHRASES = phrase_table(
    [
        *((f"{verb} {who}", f"{verb} ich") for verb in _MODALS for who in ("wir", "man")),
        ("wir möchte", "ich möchte"), ("könnte wir", "kann ich"), ("es", "das"), ("das", "es"),
        ("ein bisschen", "etwas"), ("was", "etwas"), ("nicht so gut", "nicht gut"),
    ]
)  # fmt: skip
_OPENERS = frozenset("also und nun so tja".split())
_CORRECTION_CUES = [("nein", COMMA), ("ich", "mein"), ("äh", "nein"), ("oder", "besser"), ("nein", "doch")]
_BEFORE_NAME = frozenset("herr frau doktor heisse heisst namens".split())
_OBJECT_FIRST = 500  # for reading such a clause in the order heard
_SHORTEST_COMPOUND = 7
_MOST_TOKENS_TO_REORDER = 60


def analyse(text: str) -> list[Lattice]:
    text = normalize(text)
    # A recognizer may capitalize the first word alone, so only a later capital shows that nouns have theirs.
    cased = not text.isupper() and any(
        token.kind == NOUN or (token.surface == "Sie" and token.span[0]) for token in tokenize(text, True)
    )
    return [_lattice(text, tokens, question, cased) for tokens, question in _sentences(text, cased)]


def _sentences(text: str, cased: bool) -> Iterator[tuple[list[Token], bool | None]]:
    pending: list[Token] = []
    for token in _numbers.merge_numbers(tokenize(text, cased)):
        if token.symbol not in (STOP, ASK):
            pending.append(token)
        elif pending:
            yield canonical(pending), token.symbol == ASK
            pending = []
    if pending:
        yield canonical(pending), None


def _lattice(text: str, tokens: list[Token], question: bool | None, cased: bool) -> Lattice:
    builder = _with_readings(tokens, cased)
    for position, token in enumerate(tokens):
        if token.symbol == "und" and 1 < position < len(tokens) - 2:
            builder.joint(position)
        if token.symbol == COMMA:
            builder.allow_break(position + 1, BREAK_AT_COMMA)
    for start, _ in _reordering.clauses(tokens) if question is None else ():
        builder.allow_break(start, 160)
    if tokens[0].symbol in _OPENERS and len(tokens) > 1:
        builder.passable(0, 1, 90, Mark.FILLER)
    orders = list(_reordering.orders(tokens, question)) if len(tokens) <= _MOST_TOKENS_TO_REORDER else []
    others = [_with_readings(order.tokens, cased).build("de", text, question) for order in orders]
    for token in tokens:
        token.kind = token.kind or ("" if token.symbol in FUNCTION_WORDS else NOUN)
    builder.disfluencies(_CORRECTION_CUES)
    lattice = builder.build("de", text, question)
    for start, end in _reordering.clauses(tokens):
        lattice.edges[start].cost += _OBJECT_FIRST * _reordering.opens_with_object(tokens[start:end])
    for order, other in zip(orders, others, strict=True):
        _add_path(lattice, order, other)
    return lattice


def _add_path(lattice: Lattice, order: _reordering.Order, other: Lattice) -> None:
    """Set a reordered clause beside the one that was heard. The lattice's first edges are its tokens."""
    start, end = lattice.edges[order.start].start, lattice.edges[order.end - 1].end
    inner = other.nodes[1:-1]
    for edge in lattice.edges:
        edge.start += len(inner) * (edge.start > start)
        edge.end += len(inner) * (edge.end > start)
    for node in inner:
        node.break_cost = NEVER
    lattice.nodes[start + 1 : start + 1] = inner
    for edge in other.edges:
        opens = edge.start == 0
        edge.cost += order.cost * opens
        # Only fillers may be left out: a moved word that went missing would change the rest.
        edge.skip_cost = edge.skip_cost if Mark.FILLER in edge.marks else NEVER
        edge.start += start
        edge.end = end + len(inner) if edge.end == len(other.nodes) - 1 else edge.end + start
        lattice.edges.append(edge)
    if order.tokens[0].symbol == "bitte":
        lattice.nodes[lattice.edges[-len(other.edges)].end].break_cost = lattice.nodes[start].break_cost


def _with_readings(tokens: Sequence[Token], cased: bool) -> LatticeBuilder:
    builder = LatticeBuilder(tokens, HABITS)
    for position, token in enumerate(tokens):
        if token.kind == MOVED:
            for infinitive in token.reading.split():
                builder.reading(position, position + 1, [infinitive], 10)
            continue
        _add_function_word_readings(builder, position)
        if not token.symbol.isalpha():
            continue
        if token.symbol not in FUNCTION_WORDS or token.symbol in _words.ADVERBS:
            _add_adjective_forms(builder, position, cased)
        if token.kind != NOUN:
            _add_verb_forms(builder, position)
        if token.symbol not in FUNCTION_WORDS and (token.surface[0].isupper() or not cased):
            _add_noun_forms(builder, position)
            _add_names(builder, position, cased)
    _numbers.add_values(builder)
    builder.readings(_PARAPHRASES, 20)
    builder.readings(_LOOSE_PARAPHRASES, 60)
    return builder


def _add_function_word_readings(builder: LatticeBuilder, position: int) -> None:
    token, symbols, end = builder.tokens[position], builder.symbols, position + 1
    surface = fold(token.surface)
    following = fold(builder.tokens[end].surface) if end < len(symbols) else ""
    subject = {"mich": "ich", "mir": "ich", "uns": "wir"}.get(surface)
    if subject in symbols or surface in ("dich", "dir", "euch"):
        builder.reading(position, end, ["sich"], 0)
    towards = token.symbol in ("in", "auf", "an") and following in ("ins", "ans", "die", "den", "das", "ein")
    if towards or (token.symbol == "nach" and following not in _words.DETERMINER_FORMS):
        builder.reading(position, end, ["zu"], 15)
    if (
        token.symbol == "der"
        and surface in ("die", "den", "der")
        and (not following or following in FUNCTION_WORDS)
    ):
        builder.reading(position, end, ["das"], 60)
    if token.symbol in ("an", "auf", "bei") and following in ("am", "beim", "dem", "der"):
        builder.reading(position, end, ["in"], 50)
    if token.symbol in ("ist", "war", "wäre") and any(
        _verbs.takes_sein(verb) for symbol in symbols[end:] for verb in _verbs.of_participle(symbol)
    ):
        builder.reading(position, end, ["hätte" if token.symbol == "wäre" else "habe"], 0)


def finite_symbol(word: str) -> str:
    """One symbol for every person of a verb that a wording spells out."""
    infinitives = _verbs.of_present(word)
    return "+" + fold(infinitives[0]) if infinitives and word not in FUNCTION_WORDS else word


def _add_verb_forms(builder: LatticeBuilder, position: int) -> None:
    symbol, end = builder.symbols[position], position + 1
    if (
        position
        and builder.symbols[position - 1] == "zu"
        and fold(builder.tokens[position].surface).endswith("n")
    ):
        builder.reading(position - 1, end, [symbol, ZU], 0)
    if symbol in FUNCTION_WORDS - _words.AUXILIARIES:
        return
    for infinitive in _verbs.of_present(symbol):
        builder.reading(position, end, ["+" + fold(infinitive)], 0)
        if builder.symbols[end : end + 1] in ([], [COMMA]):
            builder.reading(position, end, [symbol_of(infinitive), LAST], 10)
    for marker, infinitives in ((PARTICIPLE, _verbs.of_participle(symbol)), (ZU, _verbs.of_zu_form(symbol))):
        for infinitive in infinitives:
            builder.reading(position, end, [symbol_of(infinitive), marker], 0)


def _add_adjective_forms(builder: LatticeBuilder, position: int, cased: bool) -> None:
    token, end = builder.tokens[position], position + 1
    following = builder.tokens[end] if end < len(builder.tokens) else None
    attributive = following is not None and following.symbol not in FUNCTION_WORDS and following.kind != MOVED
    # With no noun after it, "billiger" can only be the comparative.
    plain = attributive or token.surface.istitle() or not token.symbol.endswith("er")
    stems = list(dict.fromkeys(_nouns.adjective_stems(token.symbol))) if plain else []
    for stem in stems:
        builder.reading(position, end, [stem], 5 if attributive else 40)
    substantive = builder.symbols[position - 1 : position] == ["etwas"]
    for form in (token.symbol, *stems) if token.kind != NOUN or substantive else ():
        for adjective, highest in _nouns.positives(form):
            builder.reading(position, end, [GRADES[highest], adjective], 25)


def _add_noun_forms(builder: LatticeBuilder, position: int) -> None:
    token, end = builder.tokens[position], position + 1
    before = {fold(other.surface) for other in builder.tokens[max(position - 2, 0) : position]}
    one = bool(before & {"des", "eines", "meines", "dieses", "dem", "einen", "einem", "meinem", "zum", "vom"})
    singulars = sorted(set(_nouns.singulars(token.symbol)))
    if one and token.symbol.endswith("es"):
        singulars.append(token.symbol[:-2])
    for singular in singulars:
        builder.reading(position, end, [singular], 25, *[Mark.PLURAL] * (not one))
    if len(token.symbol) >= _SHORTEST_COMPOUND:
        for first, last in _nouns.compound_parts(token.symbol):
            builder.reading(position, end, [first, COMPOUND, last], 40)


def _add_names(builder: LatticeBuilder, start: int, cased: bool) -> None:
    """Every noun has a capital, so a word is surely a name only where one is announced."""
    before = builder.symbols[max(start - 2, 0) : start]
    announced = before == ["name", "ist"] or bool(_BEFORE_NAME.intersection(before[-1:]))
    words: list[str] = []
    for position in range(start, min(start + 3, len(builder.tokens))):
        token = builder.tokens[position]
        if token.symbol in FUNCTION_WORDS or not token.symbol.isalpha() or token.kind == MOVED:
            return
        if cased and not token.surface[0].isupper():
            return
        words.append(token.surface if cased else token.surface.title())
        name = " ".join(words)
        cost = (100 if announced else 330 if token.kind == NOUN else 430) + (60 if announced else 200) * len(
            words
        )
        builder.value(
            start, position + 1, Category.NAME, Name(name, name), cost, *[Mark.GUESS] * (not announced)
        )
