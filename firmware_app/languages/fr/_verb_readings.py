"""The readings of a verb with the pronouns about it.

"Je l'ai perdu" also reads as `je +pc perdre +le`, so that a pattern can ask for a tense of whatever verb
fills its slot, and the verb finds its object where a noun would stand.
"""

from collections.abc import Iterator
from itertools import product

from firmware_app.languages._builder import LatticeBuilder, Token
from firmware_app.languages._grammar import Mark
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._lexicon import IL, JE, NOUS, TU, VOUS, VerbForm
from firmware_app.languages.fr._tokens import ASKS, NEGATIONS, PREPOSITIONS, SUBJECTS, group_start

# A slot's form, and the marker that stands for it.
MARKERS = {
    form: "+" + form
    for form in ("s", "pc", "impf", "fut", "cond", "imp", "let", "pp", "ing", "done", "would", "now")
}
OBJECT, OBJECTS = "+le", "+les"

_MARKER_OF_TENSE = {
    _lexicon.PRESENT: "+s", _lexicon.SUBJUNCTIVE: "+s", _lexicon.IMPERFECT: "+impf", _lexicon.FUTURE: "+fut",
    _lexicon.CONDITIONAL: "+cond", _lexicon.GERUND: "+ing", _lexicon.PARTICIPLE: "+pp",
}  # fmt: skip
_REFLEXIVE = {"me": JE, "te": TU, "nous": NOUS, "vous": VOUS}
_STRESSED = {"me": "moi", "te": "vous"}
_INNER_ADVERBS = frozenset(
    "déjà bien mal trop beaucoup encore tout toujours souvent vraiment aussi presque enfin rien assez "
    "peut-être complètement sûrement probablement seulement juste".split()
)
# In the present these mostly say what is going on, as "je cherche la gare" does.
_ONGOING = frozenset("chercher attendre partir rester saigner essayer voyager".split())
_DETERMINERS = frozenset("un mon votre notre son quel".split())


def add_verb_readings(builder: LatticeBuilder) -> None:
    tokens = list(builder.tokens)
    for at, token in enumerate(tokens):
        if at and tokens[at - 1].symbol in _DETERMINERS:
            continue
        seen: set[tuple[int, int, tuple[str, ...]]] = set()
        for form in _forms(token):
            for start, end, symbols, cost in _readings(tokens, at, form):
                if (start, end, symbols) not in seen and list(symbols) != builder.symbols[start:end]:
                    seen.add((start, end, symbols))
                    builder.reading(start, end, symbols, cost, *[Mark.PAST] * ("+pc" in symbols))


def _forms(token: Token) -> tuple[VerbForm, ...]:
    forms = _lexicon.verb_forms(token.symbol)
    if forms or _lexicon.is_known(token.symbol) or not token.symbol.endswith("er"):
        return forms
    return (VerbForm(token.symbol, _lexicon.INFINITIVE, 0),)


def subject_before(tokens: list[Token], position: int) -> int | None:
    """The person of the nearest subject pronoun, or of the nearest command."""
    for at in range(position - 1, -1, -1):
        symbol = tokens[at].symbol
        if symbol in SUBJECTS and symbol not in _REFLEXIVE:
            impersonal = symbol == "ce" or any(t.symbol in ("faut", "vaut") for t in tokens[at:position])
            return None if impersonal else SUBJECTS[symbol]
        persons = {form.person for form in _lexicon.finite_forms(symbol)}
        if len(persons) == 1 and persons <= {NOUS, VOUS} and not _lexicon.is_noun(symbol):
            return persons.pop()
    return None


_Reading = tuple[int, int, tuple[str, ...], int]


def _readings(tokens: list[Token], at: int, form: VerbForm) -> Iterator[_Reading]:
    start = group_start(tokens, at)
    if form.tense == _lexicon.IMPERATIVE:
        yield from _commands(tokens, start, at, form)
        return
    if form.tense in (_lexicon.PARTICIPLE, _lexicon.GERUND):
        yield at, at + 1, (_MARKER_OF_TENSE[form.tense], form.lemma), 10
        if form.tense == _lexicon.GERUND:
            return
        yield from _perfects(tokens, at, form.lemma)
        return
    marker: tuple[str, ...] = ()
    person, cost = subject_before(tokens, start), 5
    if form.tense != _lexicon.INFINITIVE:
        if not _may_be_finite(tokens, start, form):
            return
        marker, person = (_MARKER_OF_TENSE[form.tense],), form.person
        cost += 25 * (form.tense == _lexicon.SUBJUNCTIVE)
        if form.lemma in _ONGOING and form.tense == _lexicon.PRESENT and form.person in (JE, NOUS, VOUS, TU):
            for before, after, extra in _arrangements(tokens[start:at], person):
                yield start, at + 1, ("+now", *before, form.lemma, *after), extra
            cost += 40
        tense = _lexicon.PRESENT if form.tense == _lexicon.SUBJUNCTIVE else form.tense
        # Wordings with a subject slot have their verb in the third person singular.
        if third := _lexicon.conjugate(form.lemma, tense, IL):
            yield at, at + 1, (third,), cost
            if start < at and _REFLEXIVE.get(tokens[start].symbol) == person:
                yield start, at + 1, ("se", *(token.symbol for token in tokens[start + 1 : at]), third), cost
        if form.person == TU and start and tokens[start - 1].symbol in ("tu", *NEGATIONS):
            yield at, at + 1, (_lexicon.conjugate(form.lemma, tense, VOUS),), cost
    for first in {start, at} if marker == () else {start}:
        for before, after, extra in _arrangements(tokens[first:at], person):
            yield first, at + 1, (*marker, *before, form.lemma, *after), cost + extra


def _may_be_finite(tokens: list[Token], start: int, form: VerbForm) -> bool:
    before = start - 1 - (start > 0 and tokens[start - 1].symbol in NEGATIONS)
    subject = tokens[before].symbol if before >= 0 else ""
    if subject in SUBJECTS and subject not in ("nous", "vous", "ce"):
        return SUBJECTS[subject] == form.person
    if form.person in (JE, TU):
        return subject in ("et", "ou") and any(SUBJECTS.get(t.symbol) == form.person for t in tokens[:start])
    return bool(subject) and subject not in PREPOSITIONS


def _perfects(tokens: list[Token], at: int, lemma: str) -> Iterator[_Reading]:
    auxiliary = at - 1
    while auxiliary > 0 and tokens[auxiliary].symbol in _INNER_ADVERBS:
        auxiliary -= 1
    if auxiliary < 0:
        return
    adverbs = tuple(token.symbol for token in tokens[auxiliary + 1 : at])
    start = group_start(tokens, auxiliary)
    for form in _lexicon.verb_forms(tokens[auxiliary].symbol)[:1]:
        marker = {_lexicon.INFINITIVE: "+done", _lexicon.CONDITIONAL: "+would"}.get(form.tense, "+pc")
        if form.lemma not in ("avoir", "être") or form.tense in (_lexicon.FUTURE, _lexicon.PARTICIPLE):
            return
        person = subject_before(tokens, start) if marker == "+done" else form.person
        if form.lemma == "être" and tokens[auxiliary].symbol in ("suis", "étais"):
            person = JE
        for before, after, extra in _arrangements(tokens[start:auxiliary], person):
            if form.lemma == "avoir" or "se" in before or lemma in _lexicon.WITH_ETRE:
                cost = 5 + extra + 30 * (form.tense == _lexicon.IMPERFECT)
                yield start, at + 1, (marker, *before, lemma, *after, *adverbs), cost


def _commands(tokens: list[Token], start: int, at: int, form: VerbForm) -> Iterator[_Reading]:
    before = [token.symbol for token in tokens[max(start - 2, 0) : start]]
    negated = bool(before) and before[-1] in NEGATIONS
    subject = before[: len(before) - negated][-1:]
    marker, cost = "+let" if form.person == NOUS else "+imp", 5
    if subject and subject[0] in SUBJECTS:
        # "Asseyez-vous" has the form of a question, and has been turned round like one.
        if ASKS in tokens[start - 1].marks and SUBJECTS[subject[0]] == form.person and start == at:
            yield start - 1, at + 1, (marker, "se", form.lemma), cost
        return
    if form.person == TU:
        if (start and not negated and before[-1] != ",") or (start < at and not negated):
            return
        cost = 120 if _lexicon.is_noun(tokens[at].symbol) else 40
    end = at + 1
    while not negated and end < min(len(tokens), at + 3) and tokens[end].symbol in _AFTER_COMMAND:
        end += 1
    for last in range(at + 1, end + 1):
        pronouns = tokens[start:at] if negated else tokens[at + 1 : last]
        for ahead, after, extra in _arrangements(pronouns, form.person):
            yield start if negated else at, last, (marker, *ahead, form.lemma, *after), cost + extra


_AFTER_COMMAND = frozenset("moi me toi nous le lui leur y en".split())


def _arrangements(
    pronouns: list[Token], person: int | None
) -> Iterator[tuple[tuple[str, ...], tuple[str, ...], int]]:
    """Each pronoun as part of the verb's wording, before it, or as an object, after it."""
    for choice in product(*(_roles(token, person) for token in pronouns[-2:])):
        before = tuple(symbol for ahead, _, _ in choice for symbol in ahead)
        objects = sorted((after for _, after, _ in choice), key=len)
        yield before, tuple(s for after in objects for s in after), sum(cost for _, _, cost in choice)


def _roles(token: Token, person: int | None) -> list[tuple[tuple[str, ...], tuple[str, ...], int]]:
    symbol = {"moi": "me", "toi": "te"}.get(token.symbol, token.symbol)
    if symbol == "se" or (person is not None and _REFLEXIVE.get(symbol) == person):
        return [(("se",), (), 0)]
    if symbol == "le":
        return [((), (OBJECTS if token.surface.lower() == "les" else OBJECT,), 10), (("le",), (), 0)]
    if symbol == "y":
        return [(("y",), (), 0), ((), ("là",), 40), ((), ("à", OBJECT), 90)]
    if symbol == "en":
        return [(("en",), (), 0), ((), ("de", OBJECT), 50), ((), ("+en",), 30), ((), (), 110)]
    stressed = {"leur": "eux"}.get(symbol) or _STRESSED.get(symbol, symbol)
    roles: list[tuple[tuple[str, ...], tuple[str, ...], int]] = [
        (("vous" if symbol == "te" else symbol,), (), 0),
        ((), ("à", stressed), 25),
    ]
    if symbol in _REFLEXIVE:
        roles += [((), (stressed,), 10), ((), ("pour", stressed), 130)]
        roles += [(("se",), (), 20)] * (person is None)
        roles += [(("me",), (), 90)] * (symbol == "nous")
    return roles
