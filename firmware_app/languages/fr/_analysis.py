"""French sentences into lattices."""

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
from firmware_app.languages.fr import _lexicon, _numbers, _tokens
from firmware_app.languages.fr._tokens import ASK, ASKS, NEGATIONS, NOBODY, NOTHING, PLEASE, STOP
from firmware_app.languages.fr._verb_readings import add_verb_readings, subject_before

OWN = "+son"  # in a verb's wording, the possessive that follows the subject
_ARTICLE = 1
_LONGEST_COMPLEMENT = 5
HABITS: dict[str, Habit] = {
    COMMA: Habit(add=40, skip=0, marks=frozenset({Mark.FILLER})),
    "le": Habit(add=220, delete=130, group=_ARTICLE, alter=35, marks=frozenset({Mark.DEFINITE})),
    "un": Habit(add=220, delete=130, group=_ARTICLE, alter=35, marks=frozenset({Mark.INDEFINITE})),
    **dict.fromkeys("euh heu hum hmm ben bah ah eh hein".split(), filler()),
    **dict.fromkeys("oh monsieur madame mademoiselle".split(), filler(45)),
    PLEASE: filler(45),
    **dict.fromkeys(("juste", "donc"), Habit(add=130, marks=frozenset({Mark.FILLER}))),
    **dict.fromkeys((*NEGATIONS, NOBODY, NOTHING, *"ne non sans rien aucun ni nulle".split()), NEGATION),
    **dict.fromkeys("si sauf seulement jusque quand".split(), CONDITION),
}
FUNCTION_WORDS = frozenset(
    (
        *HABITS,
        *_tokens.SUBJECTS,
        *_tokens.CLITICS,
        *_tokens.PREPOSITIONS,
        *_tokens.QUESTION_WORDS,
        *"moi toi eux mon votre notre son ça ceci que et ou mais oui ici là est suis sont a ai plus".split(),
    )
)
_PARAPHRASES = phrase_table(
    [
        *equivalents(
            "je voudrais | je aimerais | je souhaiterais | je souhaite | je veux | je désire",
            "nous voudrions | nous aimerions | nous souhaiterions | on voudrait | on aimerait",
            "vous pouvez | vous pourriez",
            "je peux | je pourrais",
            "vous voulez | vous désirez | vous souhaitez | vous voudriez",
            "je dois | il faut que je",
            "où est | où se trouve",
            "où sont | où se trouvent",
            "près de ici | par ici | dans le coin | à proximité",
            "ça | ce",
            "excusez moi | pardon",
        ),
        ("vous auriez", "vous avez"), ("ce serait possible", "ce est possible"), ("tu", "vous"),
        ("il serait possible", "il est possible"), ("ce est possible", "il est possible"), ("toi", "vous"),
        ("ce serait possible", "il est possible"), ("il y aurait", "il y a"), ("y a", "il y a"),
        ("il me faudrait", "il me faut"), ("je aurais besoin", "je ai besoin"),
        ("je aurais voulu", "je voudrais"),
        ("on peut", "nous pouvons"), ("on pourrait", "nous pouvons"), ("nous pourrions", "nous pouvons"),
        ("te", "vous"), ("tous", "tout"),
        ("je aimerais bien", "je voudrais"), ("je voudrais bien", "je voudrais"),
        ("plus", "+er"), ("le plus", "+est"), ("meilleur", "+er bon"), ("meilleure", "+er bon"),
    ]
)  # fmt: skip
_LOOSE_PARAPHRASES = phrase_table(
    [
        ("nous pouvons", "je peux"), ("on peut", "je peux"), ("nous pourrions", "je peux"),
        ("nous voudrions", "je voudrais"), ("nous aimerions", "je voudrais"), ("ceci", "ça"), ("ça", "ceci"),
        ("restau", "restaurant"), ("boulot", "travail"), ("prof", "professeur"), ("simplement", "seulement"),
        ("second", "+th 2"), ("seconde", "+th 2"), ("pas y a", "il pas y a"), ("y a pas", "il pas y a"),
    ]
)  # fmt: skip
_OPENERS = (
    ("alors",),
    ("bon",),
    ("et",),
    ("mais",),
    ("eh", "bien"),
    ("dites",),
    ("donc",),
    ("tiens",),
    ("et", "puis"),
    ("dis", "donc"),
    ("vous", "savez", COMMA),
)
_CORRECTION_CUES = [("non", COMMA), ("je", "veux", "dire"), ("pardon", COMMA), ("ou", "plutôt")]
_CLOSES_SENTENCE = frozenset(f"oui non merci pardon bonjour bonsoir désolé monsieur madame {PLEASE}".split())
_OPENS_SENTENCE = frozenset("je vous nous on il ce où quoi combien comment quel merci voici".split())
_POSSESSORS = {"mon": _lexicon.JE, "notre": _lexicon.NOUS, "votre": _lexicon.VOUS}
_PLURAL_DETERMINERS = frozenset("les des aux ces mes vos nos ses tes leurs quels quelles".split())
_CLOSED = FUNCTION_WORDS | {"tous", "très", "fois", "mois"}


def analyse(text: str) -> list[Lattice]:
    text = _tokens.normalize(text)
    return [_lattice(text, _tokens.canonical(tokens), question) for tokens, question in _sentences(text)]


def _sentences(text: str) -> Iterator[tuple[list[Token], bool | None]]:
    pending: list[Token] = []
    for token in _tokens.tokenize(text):
        if token.symbol not in (STOP, ASK):
            pending.append(token)
        elif pending:
            yield pending, token.symbol == ASK
            pending = []
    if pending:
        yield pending, None


def _asks(tokens: list[Token], punctuation: bool | None) -> bool | None:
    """By punctuation, or else by form. Only its tone would make a question of "vous avez une chambre"."""
    symbols = [token.symbol for token in tokens]
    by_form = any(ASKS in token.marks for token in tokens)
    if punctuation is not None:
        return punctuation or (None if by_form else False)
    if by_form:
        return None if _REFLEXIVE_COMMANDS.intersection(symbols) else True
    if _tokens.QUESTION_WORDS & set(symbols) or {"vous", "tu", "peux", "peut", "y"} & set(symbols[:3]):
        return None
    return False if len(symbols) > 2 else None


_REFLEXIVE_COMMANDS = frozenset(
    "asseyez allongez levez reposez dépêchez calmez servez amusez arrêtez tournez détendez installez".split()
)


def _lattice(text: str, tokens: list[Token], punctuation: bool | None) -> Lattice:
    builder = LatticeBuilder(tokens, HABITS)
    cased = not (text.isupper() or text.islower())
    for position, token in enumerate(tokens):
        _add_word_forms(builder, position)
        _add_function_words(builder, position)
        _add_names(builder, position, cased)
        if not token.kind and token.symbol not in FUNCTION_WORDS:
            token.kind = "word"
        if token.symbol == "et" and 1 < position < len(tokens) - 2:
            builder.joint(position)
        if token.symbol == COMMA:
            builder.allow_break(position + 1, BREAK_AT_COMMA)
        if position and punctuation is None:
            _add_unmarked_break(builder, position)
    add_verb_readings(builder)
    _numbers.add_values(builder)
    builder.readings(_PARAPHRASES, 25)
    builder.readings(_LOOSE_PARAPHRASES, 60)
    for opener in _OPENERS:
        if tuple(builder.symbols[: len(opener)]) == opener and len(tokens) > len(opener):
            builder.passable(0, len(opener), 90, Mark.FILLER)
    if not any(
        a == b and a in ("nous", "vous") for a, b in zip(builder.symbols, builder.symbols[1:], strict=False)
    ):
        builder.disfluencies(_CORRECTION_CUES)
    return builder.build("fr", text, _asks(tokens, punctuation))


def _add_unmarked_break(builder: LatticeBuilder, position: int) -> None:
    before = builder.symbols[max(position - 2, 0) : position]
    if before[-1] in _CLOSES_SENTENCE or before == ["excusez", "moi"]:
        builder.allow_break(position, 140)
    elif builder.symbols[position] in _OPENS_SENTENCE:
        builder.allow_break(position, 300)


def _add_word_forms(builder: LatticeBuilder, position: int) -> None:
    token, end = builder.tokens[position], position + 1
    symbol = token.symbol
    if token.surface.lower() == "neuf" and symbol == "9":
        builder.reading(position, end, ["neuf"], 30)
    if symbol in _CLOSED - {"fois", "mois"} or not symbol[0].isalpha():
        return
    after_plural = position > 0 and builder.tokens[position - 1].surface.lower() in _PLURAL_DETERMINERS
    singulars = [] if symbol in _CLOSED else _lexicon.singulars(symbol)
    if symbol in _lexicon.lexicon().words and not after_plural and len(symbol) < 7:
        singulars = [word for word in singulars if _lexicon.is_adjective(word)]  # "cours" is not "cour"
    if after_plural and symbol[-1] in "sxz":
        builder.reading(position, end, [symbol], 0, Mark.PLURAL)
    for singular in singulars:
        builder.reading(position, end, [singular], 10, Mark.PLURAL)
        for last in _complement_ends(builder.symbols, end):
            builder.reading(position, last, [singular, *builder.symbols[end:last]], 5, Mark.PLURAL)
    for masculine in _lexicon.masculines(symbol):
        if masculine not in singulars:
            builder.reading(position, end, [masculine], 20, *[Mark.PLURAL] * bool(singulars))


def _complement_ends(symbols: list[str], start: int) -> Iterator[int]:
    """ "Cartes de crédit" shows its plural on its first word, and transfer looks at the last."""
    following = "".join(symbols[start : start + 1])
    if following in ("de", "à", "en", "pour", "avec", "près", "contre", "sans"):
        yield from range(start + 2, min(start + _LONGEST_COMPLEMENT, len(symbols)) + 1)
    elif following and following not in FUNCTION_WORDS and following[-1] not in "sx":
        yield from range(start + 1, min(start + 2, len(symbols)) + 1)


def _add_function_words(builder: LatticeBuilder, position: int) -> None:
    symbols, end = builder.symbols, position + 1
    symbol, following = symbols[position], "".join(symbols[end : end + 1])
    negated = bool(NEGATIONS.intersection(symbols[:position]))
    if symbol == "de" and following == "le":
        builder.reading(position, end + 1, ["un"], 5, Mark.PARTITIVE)
    elif symbol == "de" and (negated or _lexicon.masculines(following)):
        builder.reading(position, end, ["un"], 5 if negated else 60, Mark.PARTITIVE)
    elif (symbol, following) == ("il", "faut") and ASKS in builder.tokens[position].marks:
        builder.reading(position, end + 1, ["je", "dois"], 40)
    elif symbol in ("il", "elle") and {"est", "était"}.intersection(symbols[end : end + 2]):
        verb = end + (following in NEGATIONS)
        if not any(
            form.lemma in _lexicon.WITH_ETRE
            for word in symbols[verb + 1 : verb + 3]
            for form in _lexicon.verb_forms(word)
        ):
            builder.reading(position, end, ["ce"], 25)  # "il est cher" is more often said of a thing
    elif symbol == "aucun":
        builder.reading(position, end, ["un"], 30)
    elif symbol in ("rien", NOBODY) and negated:
        builder.reading(position, end, ["quelque", "chose"] if symbol == "rien" else ["quelqu'un"], 120)
    elif (
        symbol == "en"
        and following
        and (builder.tokens[end].surface.istitle() or not _lexicon.is_known(following))
    ):
        builder.reading(position, end, ["à"], 10)
    elif (
        symbol in _POSSESSORS and subject_before(list(builder.tokens), position) == _POSSESSORS[symbol]
    ) or symbol == "son":
        builder.reading(position, end, [OWN], 5)
    elif symbol == "un" and builder.tokens[position].surface.lower() in ("un", "une"):
        builder.reading(position, end, ["1"], 20)
    elif symbol == "moins" and following.startswith(("cher", "chère")):
        builder.reading(position, end + 1, ["+er", "bon", "marché"], 0)
        if symbols[position - 1 : position] == ["le"]:
            builder.reading(position - 1, end + 1, ["+est", "bon", "marché"], 0)
    elif symbol.startswith("meilleur") and position:
        builder.reading(position, end, ["+est", "bon"], 15)


def _name_cost(token: Token, first: bool, cased: bool) -> int | None:
    if not token.symbol.isalpha() or token.symbol in FUNCTION_WORDS:
        return None
    capital = cased and token.surface[0].isupper()
    if _lexicon.is_known(token.symbol):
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
        words.append(token.surface if cased else token.surface.title())
        worst = max(worst, cost)
        name = " ".join(words)
        marks = [Mark.GUESS] if worst > 200 else []
        builder.value(start, position + 1, Category.NAME, Name(name, name), worst + 60 * len(words), *marks)
