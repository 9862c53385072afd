"""German verbs and clauses from a tree: agreement, the perfect, and where each verb and adverb stands."""

from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from firmware_app.languages._builder import Token
from firmware_app.languages._grammar import SUBJECT, Category
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages.de import _verbs, _words
from firmware_app.languages.de._noun_phrases import EITHER, POSSESSIVES, amount, gender, pronoun
from firmware_app.languages.de._phrases import Phrases, case_and_article
from firmware_app.languages.de._pieces import (
    PUNCTUATION,
    Piece,
    Role,
    Wanted,
    plain,
    spell,
    with_role,
    word_by_word,
)
from firmware_app.languages.de._tokens import NOUN, SLOT, finite_places, symbol_of
from firmware_app.languages.de._verbs import Person
from firmware_app.languages.de._words import fold

FINITE_FORMS = ("fin", "imp")
# Written before a verb slot, these are said among the verb's objects.
INNER_ADVERBS = frozenset(
    "nicht nie noch mehr schon einmal gerade gern vielleicht nur bestimmt manchmal lieber besser unbedingt "
    "fast bitte mal doch gleich wohl".split()
)
_PERSONS = {"ich": Person.SPEAKER, "wir": Person.WE, "Sie": Person.MANY}
_SUBJECT_WORDS = frozenset({"das", "wer", "jemand", "niemand"})
_COPULAS = ("ist", "war", "wäre", "werde", "wurde")


def sentence(tree: Tree, asked: bool) -> str:
    pieces = _PHRASES.of(tree, Wanted("whole", article="e" * (tree.category is Category.NP)))
    last = word_by_word(tree.parts, tree.category)[-1:]
    text = spell(pieces).rstrip("?!") if tree.category is Category.SAY else spell(pieces)
    if not text:
        raise UnsayableError
    ending = str(last[0]) if last and last[0] in PUNCTUATION else "."
    asks = asked or any(piece.role is Role.ASKING for piece in pieces)
    ending = "?" if asks or (tree.category is Category.QUESTION and last != (".",)) else ending
    text = text.removesuffix(".") if tree.category is Category.SAY or ending == "." else text
    return text[0].upper() + text[1:] + ending


def _predicate(tree: Tree, wanted: Wanted) -> list[Piece]:
    if tree.category is not Category.VERB:
        return _clause(tree, wanted)
    pieces = _tail_last(_verb(tree, wanted, [], ()))
    return _verb_final(pieces) if wanted.form == "end" else pieces


_PHRASES = Phrases(_predicate)


def _tail_last(pieces: list[Piece]) -> list[Piece]:
    return sorted(pieces, key=lambda piece: piece.role is Role.TAIL)


def _main_verb(tree: Tree) -> tuple[int, Part]:
    """The last word before any comma or "und", which is the verb or a slot for one."""
    parts = word_by_word(tree.parts, Category.VERB)
    for position, part in enumerate(parts[1:]):
        before = parts[position]
        joins = part in ("und", "oder") and isinstance(before, Blank)
        if part == "," or (
            joins and isinstance(before, Blank) and tree.slots[before.name].category is Category.VERB
        ):
            return position, before
    return len(parts) - 1, parts[-1]


def _perfect_takes_sein(tree: Tree) -> bool:
    at, verb = _main_verb(tree)
    if isinstance(verb, Blank):
        return _perfect_takes_sein(tree.slots[verb.name])
    parts = word_by_word(tree.parts, Category.VERB)[:at]
    first = parts[0] if parts else ""
    transitive = (
        isinstance(first, Blank) and tree.slots[first.name].category is Category.NP and first.form[:1] != "d"
    )
    return (
        _verbs.takes_sein(verb)
        and "sich" not in parts
        and not (transitive and verb.endswith(("fahren", "ziehen", "starten")))
    )


def _inflected(infinitive: str, wanted: Wanted) -> list[Piece]:
    if wanted.form in (*FINITE_FORMS, "end"):
        particle, verb = _verbs.separate(infinitive)
        finite = "seien" if (verb, wanted.form) == ("sein", "imp") else _verbs.present(verb, wanted.person)
        return [Piece(particle, Role.PARTICLE)] * bool(particle) + [Piece(finite, Role.FINITE)]
    if wanted.form == "pp":
        return plain(_verbs.participle(infinitive))
    return plain(_verbs.with_zu(infinitive) if wanted.form == "zu" else infinitive)


def _verb(tree: Tree, wanted: Wanted, adverbs: list[str], adjuncts: tuple[Tree, ...]) -> list[Piece]:
    """In the order of a subordinate clause. `adverbs` and `adjuncts` come from the clause above."""
    if not tree.parts:
        raise UnsayableError
    parts = list(word_by_word(tree.parts, Category.VERB))
    at, verb = _main_verb(tree)
    inner = replace(wanted, form="", case="n" if verb in ("sein", "werden", "bleiben") else "a", article="")
    if "mir" in parts and verb in ("zeigen", "sagen") and wanted.owner == EITHER:
        inner = replace(inner, owner="Ihr")
    middle = _literal_nouns_light(_PHRASES.say(tree, parts, 0, at, inner))
    adjuncts += tree.adjuncts
    if isinstance(verb, Blank):
        if tree.slots[verb.name].category is not Category.VERB:
            raise UnsayableError
        pieces = middle + _verb(tree.slots[verb.name], wanted, adverbs, adjuncts)
    else:
        # A pronoun comes before a noun, and "es" before any other pronoun.
        middle.sort(key=lambda piece: piece.text != "es" or piece.role is not Role.LIGHT)
        pieces = _with_adjuncts(middle, 0, adverbs, adjuncts, inner) + _inflected(verb, wanted)
    rest = parts[at + 1 :]
    if len(rest) == 2 and rest[0] != "," and isinstance(rest[1], Blank):
        second = _tail_last(_verb(tree.slots[rest[1].name], wanted, [], ()))
        if wanted.form in FINITE_FORMS:
            finite = [piece for piece in second if piece.role is Role.FINITE]
            second = finite + plain("Sie") * (wanted.form == "imp") + [p for p in second if p not in finite]
        return pieces + with_role([Piece(str(rest[0])), *second], Role.TAIL)
    return pieces + with_role(_PHRASES.say(tree, parts, at + 1, len(parts), inner), Role.TAIL)


def _with_adjuncts(
    pieces: list[Piece], start: int, adverbs: list[str], adjuncts: Sequence[Tree], wanted: Wanted
) -> list[Piece]:
    """After what is light: time, then "nicht", then manner and place."""
    at = start
    while at < len(pieces) and pieces[at].role in (Role.LIGHT, Role.ASKING):
        at += 1
    early: list[Piece] = []
    late: list[Piece] = []
    tail: list[Piece] = []
    for adjunct in sorted(
        adjuncts, key=lambda a: ("mid" not in a.attributes, "time" not in a.classes, "spot" in a.classes)
    ):
        said = _PHRASES.of(adjunct, wanted)
        if "front" in adjunct.attributes:
            continue
        if "end" in adjunct.attributes:
            tail += with_role([Piece(","), *said], Role.TAIL)
        else:
            first = "mid" in adjunct.attributes or "time" in adjunct.classes
            (early if first else late).extend(with_role(said, Role.PLAIN))
    if [piece.text for piece in pieces[at : at + 1]] == ["nicht"] and not adverbs:
        pieces, adverbs = pieces[:at] + pieces[at + 1 :], ["nicht"]
    following = pieces[at] if at < len(pieces) else Piece("")
    words = plain(*adverbs)
    middle = early + late + words if following.negated and adverbs[-1:] == ["nicht"] else early + words + late
    return pieces[:at] + middle + pieces[at:] + tail


def _openers(tree: Tree) -> list[Piece]:
    verbs = [slot for slot in tree.slots.values() if slot.category is Category.VERB]
    own = [adjunct for adjunct in tree.adjuncts if "front" in adjunct.attributes]
    said = [piece for adjunct in own for piece in _PHRASES.of(adjunct, Wanted())]
    return with_role(said, Role.PLAIN) + [piece for verb in verbs for piece in _openers(verb)]


@lru_cache(maxsize=4096)
def _finite_position(parts: tuple[Part, ...]) -> int | None:
    """Of the main clause's verb, or the slot that holds it."""
    start = 0
    for end in [*(n for n, part in enumerate(parts) if part == ","), len(parts)]:
        stretch = parts[start:end]
        tokens = [
            Token("", (0, 0), SLOT)
            if isinstance(part, Blank)
            else Token(symbol_of(part).split()[-1], (0, 0), NOUN * bool(n and part[0].isupper()), part)
            for n, part in enumerate(stretch)
        ]
        slots = [n for n, part in enumerate(stretch) if isinstance(part, Blank) and part.form in FINITE_FORMS]
        places = slots or finite_places(tokens)
        if places and tokens[0].symbol not in _words.SUBORDINATORS - {"da", "bis"}:
            return start + places[0]
        start = end + 1
    return None


def _subject(tree: Tree, parts: list[Part], finite: int | None) -> Blank | str:
    """The slot that is the subject, or the word if the wording has its own."""
    if named := next((p for p in parts if isinstance(p, Blank) and p.name == SUBJECT), None):
        return named
    if finite is None:
        return ""
    beside = [parts[n] for n in (finite - 1, finite + 1) if 0 <= n < len(parts)]
    for word in ("ich", "wir", "Sie", "es", "man", "er"):
        if word in beside and not (word == "Sie" and str(parts[finite]).endswith("t")):
            return word
    for position, part in enumerate(parts):
        if not isinstance(part, Blank) or tree.slots[part.name].category is not Category.NP:
            continue
        case, before = case_and_article(part.form)[0], parts[position - 1] if position else ""
        taken = position > finite and _spells_out_subject(parts[:position], finite)
        if case == "n" or not (case or taken or fold(str(before)) in _words.PREPOSITIONS):
            return part
    return ""


def _spells_out_subject(parts: list[Part], finite: int) -> bool:
    """A noun before the verb is none in "Um wie viel Uhr fährt" or "Welche Größe hat"."""
    opener = symbol_of(str(parts[0])).split()[0]
    other_role = opener in _words.PREPOSITIONS or (opener in ("welch", "wie") and parts[finite] == "hat")
    words = [part for part in parts[finite if other_role else 0 :] if isinstance(part, str)]
    return any(word in _SUBJECT_WORDS or (word[0].isupper() and word != "Ihnen") for word in words)


def _person_and_owner(tree: Tree, parts: list[Part], subject: Blank | str) -> tuple[Person, str]:
    if isinstance(subject, Blank):
        phrase = tree.slots[subject.name]
        word = pronoun(phrase)
        many = gender(phrase, case_and_article(subject.form)[1]) == "p" and amount(phrase) != 1
        owner = POSSESSIVES.get(
            word, "d" if "person" in phrase.classes and subject.name == SUBJECT else "mein"
        )
        return _PERSONS.get(word, Person.MANY if many else Person.ONE), owner
    has_verb = any(slot.category is Category.VERB for slot in tree.slots.values())
    if subject == "Sie" and ("bitte" in parts or "könnten" in parts):
        return Person.MANY, EITHER if has_verb else "mein"
    return _PERSONS.get(subject, Person.ONE), POSSESSIVES.get(subject, "mein")


def _uncapitalized(parts: list[Part]) -> list[Part]:
    first = parts[0]
    if not isinstance(first, str) or first in ("Sie", "Ihnen") or first.startswith("Ihr"):
        return parts
    lowered: list[Part] = [first[0].lower() + first[1:], *parts[1:]]
    inverts = any(isinstance(part, Blank) and part.form == "inv" for part in parts[1:2])
    known = (
        inverts
        or parts[2:3] in (["ich"], ["wir"], ["es"])
        or symbol_of(first).split()[0] in _words.FUNCTION_WORDS
    )
    return lowered if known or _finite_position(tuple(lowered)) == 0 else parts


def _clause(tree: Tree, wanted: Wanted) -> list[Piece]:
    parts = list(word_by_word(tree.parts, tree.category))
    parts = _uncapitalized(parts[:-1] if parts[-1] in PUNCTUATION else parts)
    finite = _finite_position(tuple(parts))
    subject = _subject(tree, parts, finite)
    person, owner = _person_and_owner(tree, parts, subject)
    copula = finite is None or symbol_of(str(parts[finite])) in _COPULAS
    case = "n" if (copula and "bitte" not in parts) or "sein" in parts else "a"
    relative = wanted.form == "rel" or (wanted.relative and not wanted.form)
    inner = Wanted(case=case, person=person, owner=owner, relative=relative)
    if isinstance(subject, Blank) and not case_and_article(subject.form)[0]:
        parts[parts.index(subject)] = subject = Blank(subject.name, "n" + subject.form)
    pieces = _main_clause(tree, parts, finite, subject, inner)
    commands = any(isinstance(part, Blank) and part.form == "imp" for part in parts) or parts[0] == "bitte"
    if parts[0] == "bitte" and wanted.form == "inv" and parts[2:3] == ["Sie"]:
        pieces[:3] = [*pieces[1:3], pieces[0]]
    pieces = _ordered(pieces, "" if commands else wanted.form, tree.category is Category.QUESTION)
    if wanted.form in ("sub", "rel"):
        pieces = [replace(piece, role=Role.PLAIN) for piece in pieces]
    return _openers(tree) + pieces


def _main_clause(
    tree: Tree, parts: list[Part], finite: int | None, subject: Blank | str, wanted: Wanted
) -> list[Piece]:
    verbs = [
        n
        for n, p in enumerate(parts)
        if isinstance(p, Blank) and tree.slots[p.name].category is Category.VERB
    ]
    slot = parts[verbs[0]] if verbs else None
    body: list[Piece] = []
    place = len(parts)
    adjuncts = tree.adjuncts
    if isinstance(slot, Blank):
        parts, place, adverbs = _without_verb(parts, verbs[0])
        alone = slot.form == "zu" or "," in parts[min(finite or 0, place) : place]
        person = Person.SPEAKER if slot.form == "zu" and subject == "es" else wanted.person
        if slot.form == "end" and isinstance(own := parts[place - 1], str):  # "wenn ich ..."
            person = _PERSONS.get(own, Person.ONE)
        body = _verb(
            tree.slots[slot.name],
            replace(wanted, form=slot.form, person=person),
            adverbs,
            () if alone else adjuncts,
        )
        body = _verb_final(body) if slot.form == "end" else body
        adjuncts = adjuncts if alone else ()
    if finite is None:
        pieces = _PHRASES.say(tree, parts, 0, place, wanted) + _tail_last(body)
        rest = _PHRASES.say(tree, parts, place, len(parts), wanted)
        return _with_adjuncts(pieces, len(pieces), [], adjuncts, wanted) + rest
    if place <= finite:  # the verb slot is in a subordinate clause that comes first
        finite -= verbs[0] - place + 1
        front = _PHRASES.say(tree, parts, 0, place, wanted) + _verb_final(_tail_last(body))
        front += _PHRASES.say(tree, parts, place, finite, wanted)
        body, place = [], len(parts)
    else:
        front = _PHRASES.say(tree, parts, 0, finite, replace(wanted, owner="mein"))
    verb = parts[finite]
    if isinstance(verb, Blank):
        said = [piece for piece in body if piece.role is Role.FINITE]
        body = [piece for piece in body if piece.role is not Role.FINITE]
    else:
        changes = isinstance(slot, Blank) and slot.form == "pp" and _perfect_takes_sein(tree.slots[slot.name])
        if changes and symbol_of(verb) in ("habe", "hätte"):
            verb = _verbs.agreeing("ist" if symbol_of(verb) == "habe" else "wäre", wanted.person)
        agrees = isinstance(subject, Blank) and subject.form.startswith("n")  # not in "mir ist übel"
        said = [Piece(_verbs.agreeing(verb, wanted.person) if agrees else verb, Role.FINITE)]
    middle = _literal_nouns_light(_PHRASES.say(tree, parts, finite + 1, place, wanted))
    if _lacks_es(tree):
        middle.insert(0, Piece("es", Role.LIGHT))
    if isinstance(slot, Blank) and slot.form == "zu":
        body = with_role(_tail_last(body), Role.TAIL)
    tail = [piece for piece in body if piece.role is Role.TAIL]
    rest = [piece for piece in body if piece.role is not Role.TAIL]
    rest = (
        _with_adjuncts(middle, 0, [], adjuncts, wanted)
        + rest
        + _PHRASES.say(tree, parts, place, len(parts), wanted)
    )
    comma = next(
        (
            n
            for n, piece in enumerate(rest)
            if piece.text == "," and piece.role is not Role.TAIL and "," in parts[finite:]
        ),
        len(rest),
    )
    return front + said + _tail_last(rest[:comma] + with_role(rest[comma:], Role.TAIL) + tail)


def _lacks_es(tree: Tree) -> bool:
    """A place or day that is only an adverb cannot be the subject: "hier ist es kalt"."""
    subject = tree.slots.get(SUBJECT)
    if subject is None or subject.slots or not subject.classes & {"spot", "day"}:
        return False
    return any(slot.category is Category.ADJ for slot in tree.slots.values())


def _without_verb(parts: list[Part], at: int) -> tuple[list[Part], int, list[str]]:
    """The wording less the verb's body and the adverbs before it, where the body goes, and those adverbs."""
    slot = parts[at]
    if isinstance(slot, Blank) and slot.form in FINITE_FORMS:
        end = after = parts.index(",", at) if "," in parts[at:] else len(parts)
    else:
        end, after = at, at + 1
    start = end
    while start > 1 and parts[start - 1] in INNER_ADVERBS:
        start -= 1
    return parts[:start] + parts[after:], start, [str(word) for word in parts[start:end]]


def _literal_nouns_light(pieces: list[Piece]) -> list[Piece]:
    """Adverbs follow a definite noun phrase that the wording spells out: "fährt der Zug heute"."""
    for start, piece in enumerate(pieces):
        determiner = "der" if piece.text == "das" else _words.DETERMINER_FORMS.get(fold(piece.text), "ein")
        nouns = [n for n in range(start + 1, min(start + 3, len(pieces))) if pieces[n].text[:1].isupper()]
        if determiner not in ("ein", "kein") and nouns:
            pieces[start : nouns[0] + 1] = with_role(pieces[start : nouns[0] + 1], Role.LIGHT)
        elif piece.role is not Role.LIGHT:
            break
    return pieces


def _ordered(pieces: list[Piece], form: str, question: bool) -> list[Piece]:
    """From a main clause: the phrase that asks first, and the finite verb where the form wants it."""
    finite = next((piece for piece in pieces if piece.role is Role.FINITE), None)
    if finite is None:
        return pieces
    at = pieces.index(finite)
    has_own = any(
        symbol_of(piece.text) in _words.QUESTION_WORDS and piece.role is not Role.ASKING
        for piece in pieces[:at]
    )
    asking = [] if has_own else [piece for piece in pieces if piece.role is Role.ASKING]
    rest = [piece for piece in pieces if piece is not finite and not (asking and piece.role is Role.ASKING)]
    if form in ("sub", "rel"):
        whether = plain("ob") if question and not asking and not has_own else []
        return whether + asking + _verb_final(_tail_last([*rest, finite]))
    if asking:
        return [*asking, finite, *rest]
    if form == "inv" and not question and at and all(piece.text != "," for piece in pieces[:at]):
        fronted = (
            pieces[0].role is not Role.LIGHT
            and symbol_of(rest[at].text if at < len(rest) else "") in _words.SUBJECTS
        )
        return [finite, rest[at], *rest[:at], *rest[at + 1 :]] if fronted else [finite, *rest]
    return pieces


def _verb_final(pieces: list[Piece]) -> list[Piece]:
    """Join the finite verb to a particle that stands before it."""
    joined: list[Piece] = []
    for piece in pieces:
        if piece.role is Role.FINITE:
            separable = (
                joined and joined[-1].text in _verbs.PARTICLES and piece.text not in _words.AUXILIARY_FORMS
            )
            piece = Piece(joined.pop().text + piece.text if separable else piece.text)
        joined.append(piece)
    return joined
