"""Other orders of a clause's tokens, in which the general patterns can read it.

A verb entry is written with the verb last, and a clause with its subject first. So the finite verb is also
offered at the end, with a marker where it stood; a subordinate clause, or one that opens with something other
than its subject, is also offered as a plain main clause; and a negation is moved before the finite verb.
"""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from firmware_app.languages._builder import COMMA, Token
from firmware_app.languages._grammar import Mark
from firmware_app.languages.de import _verbs, _words
from firmware_app.languages.de._tokens import NOUN, finite_places, may_be_finite, symbol_of
from firmware_app.languages.de._words import AUXILIARIES, SUBJECTS, fold

FINITE = "+fin"
COMMAND = "+imp"
PARTICIPLE = "+pp"
MOVED = "moved"  # the kind of a verb put last; its `reading` lists the other infinitives that it may be
NEGATION_MARKERS = {"nicht": "+neg", "kein": "+neg", "nichts": "+neg", "nie": "+never"}

_LEFT_BY_NEGATION = {"kein": "ein", "nichts": "etwas"}
_OBJECT_FORMS = frozenset("den dem einen einem meinen meinem diesen diesem ihren ihrem mich ihn".split())
_OPENING_WORDS = frozenset(
    "ja nein danke hallo okay gut entschuldigung verzeihung äh ähm also oh ach".split()
)
_AMBIGUOUS_SUBORDINATORS = frozenset("während bis da als damit".split())
# These speak of the whole clause, and stay before it.
_SENTENCE_ADVERBS = frozenset("deshalb dann leider vielleicht anscheinend ausserdem".split())
_LONGEST_SUBJECT = 4
_MOST_ORDERS = 10


class Order(NamedTuple):
    start: int
    end: int
    tokens: list[Token]
    cost: int


def orders(tokens: Sequence[Token], question: bool | None) -> Iterator[Order]:
    follows_subordinate = False
    for start, end in clauses(tokens):
        clause = list(tokens[start:end])
        mains = [(clause, 0), *_subject_first(clause, follows_subordinate)]
        subordinate = list(_from_subordinate(clause, start > 0))
        found = [*subordinate, *mains[1:]]
        for main, cost in [*mains, *subordinate]:
            found += [(moved, cost + extra) for moved, extra in _for_patterns(main, question)]
        for other, cost in sorted(found, key=lambda pair: pair[1])[:_MOST_ORDERS]:
            yield Order(start, end, other, cost)
        follows_subordinate = bool(subordinate) and clause[0].symbol in _words.SUBORDINATORS


def clauses(tokens: Sequence[Token]) -> Iterator[tuple[int, int]]:
    """The stretches between commas and, as speech has none, between the words that seem to open a clause."""
    start = 0
    for position, token in enumerate(tokens):
        opening = position == start and token.symbol in _OPENING_WORDS | _words.CONJUNCTIONS
        if token.symbol == COMMA or opening or _joins_clauses(tokens, position):
            if position > start:
                yield start, position
            start = position + 1
        elif position > start and _opens_clause(tokens[start:position], tokens[position : position + 3]):
            yield start, position
            start = position
    if start < len(tokens):
        yield start, len(tokens)


def _joins_clauses(tokens: Sequence[Token], position: int) -> bool:
    ahead = tokens[position + 1 : position + 3]
    return tokens[position].symbol in _words.CONJUNCTIONS and _is_subject_and_verb(ahead)


def _is_subject_and_verb(pair: Sequence[Token]) -> bool:
    if len(pair) < 2:
        return False
    first, second = pair[:2]
    return (first.symbol in SUBJECTS and may_be_finite(second)) or (
        second.symbol in SUBJECTS and may_be_finite(first)
    )


def _opens_clause(before: Sequence[Token], ahead: Sequence[Token]) -> bool:
    symbol, symbols = ahead[0].symbol, {token.symbol for token in before}
    if symbol in _words.SUBORDINATORS - _AMBIGUOUS_SUBORDINATORS:
        return before[-1].symbol not in ("auch", "selbst")
    if len(before) < 2 or not any(map(may_be_finite, before)):
        return False
    if symbol in _words.QUESTION_WORDS - {"was", "wie"} or (symbol in ("was", "wie") and len(ahead) > 2):
        return before[-1].symbol not in _words.PREPOSITIONS and symbols.isdisjoint({"so", "etwas"})
    if not symbols & (SUBJECTS | AUXILIARIES):
        return False
    following = ahead[1].symbol if len(ahead) > 1 else ""
    if symbol in ("ich", "wir"):
        return bool(symbols & (SUBJECTS - {"es"})) or (_is_subject_and_verb(ahead) and len(before) > 2)
    if symbol in ("es", "das") and following == "ist":
        return len(ahead) > 2
    return (
        following in SUBJECTS - {"es"}
        and may_be_finite(ahead[0])
        and (symbol in AUXILIARIES or following == "sie")
    )


def _subject_first(clause: list[Token], follows_subordinate: bool) -> Iterator[tuple[list[Token], int]]:
    """ "Morgen fahre ich" as "ich fahre morgen"."""
    symbols = [token.symbol for token in clause]
    for at in finite_places(clause)[:1]:
        front, verb, rest = clause[:at], clause[at], clause[at + 1 :]
        asks = not _words.QUESTION_WORDS.isdisjoint(symbols[:at])
        if not rest or asks or (not front and not follows_subordinate) or symbols[:at] == ["bitte"]:
            continue
        if at == 1 and symbols[0] in SUBJECTS:
            continue
        adverbial = (
            not front or opens_with_object(clause) or symbols[0] in _words.ADVERBS | _words.PREPOSITIONS
        )
        for length in _subject_lengths(rest) if adverbial or rest[0].symbol in SUBJECTS else ():
            subject, after = rest[:length], rest[length:]
            light = 0
            while light < len(after) and after[light].symbol in _words.PRONOUNS:
                light += 1
            kept = front if at == 1 and symbols[0] in _SENTENCE_ADVERBS else []
            moved = [] if kept else front
            yield [*kept, *subject, verb, *after[:light], *moved, *after[light:]], 15


def opens_with_object(clause: Sequence[Token]) -> bool:
    """As "Meinen Sohn hat ein Hund gebissen" does, which read in order would swap the roles."""
    at = next(iter(finite_places(clause)), 0)
    if not 0 < at < len(clause) - 1 or clause[at + 1].symbol not in _words.DETERMINERS:
        return False
    first = fold(clause[0].surface)
    return first in _OBJECT_FORMS or (first in ("mir", "uns") and clause[at].symbol == "habe")


def _subject_lengths(tokens: Sequence[Token]) -> list[int]:
    if tokens[0].symbol in SUBJECTS:
        return [1]
    most = min(_LONGEST_SUBJECT, len(tokens))
    nouns = [n + 1 for n in range(most) if tokens[n].kind == NOUN]
    plain = [n + 1 for n in range(most) if tokens[n].symbol not in _words.FUNCTION_WORDS]
    return [1] * (tokens[0].symbol == "das") + (nouns[:1] or plain[:2])


def _from_subordinate(clause: list[Token], embedded: bool) -> Iterator[tuple[list[Token], int]]:
    """ "Weil ich nicht kommen kann" as "weil ich kann nicht kommen"."""
    opener = int(clause[0].symbol in ("auch", "selbst") or clause[0].symbol in _words.PREPOSITIONS)
    if len(clause) < opener + 3 or not may_be_finite(clause[-1]):
        return
    first = clause[opener].symbol
    asks = first in _words.QUESTION_WORDS
    if first not in _words.SUBORDINATORS and not (embedded and (asks or first in ("der", "das"))):
        return
    start = (
        opener + 1 + (first in ("wie", "welch") and clause[opener + 1].symbol not in _words.FUNCTION_WORDS)
    )
    start += clause[start].symbol in ("viel", "lange", "weit", "spät", "oft")
    body, verb = clause[start:-1], clause[-1]
    particle, root = _verbs.separate(verb.symbol)
    last = [replace(verb, symbol=particle, surface=particle)] if particle else []
    for length in _subject_lengths(body) if body else ():
        yield (
            [*clause[:start], *body[:length], replace(verb, symbol=symbol_of(root)), *body[length:], *last],
            10,
        )


def _for_patterns(clause: list[Token], question: bool | None) -> Iterator[tuple[list[Token], int]]:
    if fold(clause[0].surface) in _OBJECT_FORMS:
        return  # it would be taken for the subject
    places = finite_places(clause)[:2]
    for rank, at in enumerate(places):
        front, verb, rest = clause[:at], clause[at], clause[at + 1 :]
        negation, rest = _without_negation(rest)
        if negation and (verb.symbol in AUXILIARIES or verb.symbol == "lassen"):
            yield [*front, *negation, verb, *rest], 0
        present = _verbs.of_present(fold(verb.surface) if verb.symbol == "mein" else verb.symbol)
        commands = question is not True and [token.symbol for token in front] in ([], ["bitte"])
        polite = commands and bool(rest) and fold(rest[0].surface) == "sie"
        pleads = any(token.symbol == "bitte" for token in clause)
        markers = [COMMAND] if polite and verb.symbol not in AUXILIARIES else []
        if not markers or (question is None and not pleads):
            markers.append(FINITE)
        if verb.symbol in AUXILIARIES and verb.symbol not in ("ist", "habe", "werde"):
            present = ()
        marks = frozenset([Mark.EITHER_MOOD] * (len(markers) > 1))
        for marker in markers if present else ():
            for ending in _verb_last(verb, present, rest):
                yield [*front, *negation, replace(verb, symbol=marker, marks=marks), *ending], 20 * rank
        if verb.symbol not in AUXILIARIES - {"war", "hatte", "wurde"} and not polite:
            for ending in _verb_last(verb, _verbs.of_preterite(verb.symbol), rest):
                marks = frozenset({Mark.PAST})
                perfect = [
                    replace(verb, symbol="habe"),
                    *ending,
                    replace(verb, symbol=PARTICIPLE, marks=marks),
                ]
                yield [*front, *negation, *perfect], 40 + 20 * rank
    if question is not True and _may_be_familiar_command(clause):
        verb, (negation, rest) = clause[0], _without_negation(clause[1:])
        opening = [*negation, replace(verb, symbol=COMMAND), replace(verb, symbol="sie")]
        yield from (
            ([*opening, *ending], 90) for ending in _verb_last(verb, _verbs.of_command(verb.symbol), rest)
        )
    if not places or places[0] == len(clause) - 1:
        negation, rest = _without_negation(clause)  # "Bitte nicht rauchen"
        if negation and rest and clause[0].symbol in ("bitte", "nicht"):
            yield [*negation, *rest], 0


def _may_be_familiar_command(clause: Sequence[Token]) -> bool:
    first = clause[0]
    if first.kind or first.symbol in _words.FUNCTION_WORDS or first.symbol.endswith("en") or len(clause) < 2:
        return False
    return first.symbol.isalpha() and clause[1].symbol in _words.FUNCTION_WORDS - AUXILIARIES - SUBJECTS


def _without_negation(tokens: list[Token]) -> tuple[list[Token], list[Token]]:
    places = [n for n, token in enumerate(tokens) if token.symbol in NEGATION_MARKERS]
    if len(places) != 1:
        return [], tokens
    at, word = places[0], tokens[places[0]]
    # "Nicht nur" and "nicht immer" deny the adverb, not the verb.
    if any(token.symbol in ("nur", "immer", "alle", "alles") for token in tokens[at + 1 : at + 2]):
        return [], tokens
    left = [replace(word, symbol=_LEFT_BY_NEGATION[word.symbol])] if word.symbol in _LEFT_BY_NEGATION else []
    return [replace(word, symbol=NEGATION_MARKERS[word.symbol])], [*tokens[:at], *left, *tokens[at + 1 :]]


def _verb_last(verb: Token, infinitives: Sequence[str], rest: list[Token]) -> Iterator[list[Token]]:
    if not infinitives:
        return
    while rest and rest[-1].symbol == "bitte":
        rest = rest[:-1]
    particle = fold(rest[-1].surface) if rest and rest[-1].kind != NOUN else ""
    endings = [("", rest)] if particle not in _words.PREPOSITIONS | {"ein"} else []
    if particle in _verbs.PARTICLES:
        endings.append((particle, rest[:-1]))
    for prefix, middle in endings:
        first, *others = (symbol_of(prefix + infinitive) for infinitive in infinitives)
        yield [*middle, replace(verb, symbol=first, kind=MOVED, reading=" ".join(others))]
