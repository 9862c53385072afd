"""Conjugates a verb's wording, and finds the verbs among a clause's own words."""

from firmware_app.languages._grammar import SUBJECT, Category
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._agreement import PRONOUNS, agree, agreement_of, determiner
from firmware_app.languages.fr._lexicon import IL, JE, NOUS, VOUS
from firmware_app.languages.fr._tokens import PREPOSITIONS
from firmware_app.languages.fr._word_order import INVERTED, inverted
from firmware_app.languages.fr._words import NEGATIVES, Agreement, Role, Word

Piece = Word | Blank

CLITICS = frozenset("me se nous vous le la les lui leur y en".split())
REFLEXIVES = {JE: "me", NOUS: "nous", VOUS: "vous"}
_SIMPLE = {
    "s": _lexicon.PRESENT, "impf": _lexicon.IMPERFECT, "fut": _lexicon.FUTURE, "cond": _lexicon.CONDITIONAL,
    "subj": _lexicon.SUBJUNCTIVE, "now": _lexicon.PRESENT,
}  # fmt: skip
_COMPOUND = {"pc": _lexicon.PRESENT, "would": _lexicon.CONDITIONAL, "done": _lexicon.INFINITIVE}
FINITE_FORMS = frozenset({*_SIMPLE, *_COMPOUND, "imp", "let"})
_LINKING = frozenset("être sembler rester devenir paraître".split())


def conjugated(parts: list[Part], form: str, subject: Agreement, transitive: bool) -> list[Piece]:
    """A verb's wording, with its pronouns and its verb in the form that is wanted."""
    at = next((n for n, part in enumerate(parts) if part not in CLITICS), 0)
    lemma = parts[at]
    if not isinstance(lemma, str) or not _lexicon.conjugate(lemma, _lexicon.INFINITIVE):
        raise UnsayableError
    pronouns = {
        "se": REFLEXIVES.get(subject.person, "se"),
        "me": "vous" if subject.person in (JE, NOUS) else "me",
    }
    pieces: list[Piece] = [Word(pronouns.get(str(part), str(part)), Role.CLITIC) for part in parts[:at]]
    if form in _COMPOUND:
        reflexive = "se" in parts[:at]
        auxiliary = "être" if reflexive or (lemma in _lexicon.WITH_ETRE and not transitive) else "avoir"
        agrees = auxiliary == "être" and not transitive
        role = Role.INFINITIVE if form == "done" else Role.FINITE
        pieces.append(_word(auxiliary, _COMPOUND[form], subject.person, role))
        cell = agrees * (subject.feminine + 2 * subject.plural)
        pieces.append(_word(lemma, _lexicon.PARTICIPLE, cell, Role.PARTICIPLE))
    elif form in _SIMPLE:
        pieces.append(_word(lemma, _SIMPLE[form], subject.person, Role.FINITE))
    elif form in ("imp", "let"):
        pieces.append(_word(lemma, _lexicon.IMPERATIVE, VOUS if form == "imp" else NOUS, Role.COMMAND))
    elif form == "pp":
        if pieces:
            raise UnsayableError  # no passive
        pieces.append(_word(lemma, _lexicon.PARTICIPLE, 0, Role.PARTICIPLE))
    else:
        pieces.append(
            _word(lemma, _lexicon.GERUND if form == "ing" else _lexicon.INFINITIVE, 0, Role.INFINITIVE)
        )
    rest = parts[at + 1 :]
    if lemma in _LINKING and rest and isinstance(rest[0], str) and rest[0] not in ("un", "le", "tout"):
        rest[0] = agree(rest[0], subject)
    if len(rest) > 1 and rest[1:2] and "se" in rest:  # "aller se coucher"
        rest[rest.index("se")] = pronouns["se"]
    return pieces + with_infinitives(rest)


def _word(lemma: str, tense: str, person: int, role: Role) -> Word:
    text = _lexicon.conjugate(lemma, tense, person)
    if not text:
        raise UnsayableError
    return Word(text, role, lemma)


def with_infinitives(parts: list[Part]) -> list[Piece]:
    """An infinitive before a slot may have to take that slot's pronoun."""
    pieces: list[Piece] = [Word(part) if isinstance(part, str) else part for part in parts]
    for at, piece in enumerate(pieces[:-1]):
        if isinstance(piece, Word) and isinstance(pieces[at + 1], Blank) and _lexicon.is_verb(piece.text):
            piece.role, piece.lemma = Role.INFINITIVE, piece.text
            _mark_clitics(pieces, at)
    return pieces


def _mark_clitics(pieces: list[Piece], verb: int) -> None:
    for piece in reversed(pieces[:verb]):
        if not isinstance(piece, Word) or piece.text not in CLITICS or piece.role is not Role.PLAIN:
            break
        piece.role = Role.CLITIC


def _text(piece: Piece) -> str:
    return piece.text if isinstance(piece, Word) else ""


def _is_nominal(tree: Tree, piece: Piece) -> bool:
    return isinstance(piece, Blank) and tree.slots[piece.name].category in (Category.NP, Category.NOUN)


def analyse_clause(tree: Tree, parts: list[Part]) -> tuple[list[Piece], Agreement, str]:
    """Mark a wording's subject and verb, and make them agree. Also gives the subject, and its slot if any."""
    pieces = with_infinitives(parts)
    for at, piece in enumerate(pieces):
        if (
            isinstance(piece, Word)
            and piece.text == "est-ce"
            and list(map(_text, pieces[at + 1 : at + 2])) == ["que"]
        ):
            continue
        found = INVERTED.fullmatch(_text(piece))
        forms = _lexicon.finite_forms(found[1] if found else _text(piece))
        slot = (
            isinstance(piece, Blank)
            and piece.form in FINITE_FORMS
            and tree.slots[piece.name].category is Category.VERB
        )
        if not forms and not slot:
            continue
        subject = _subject_position(
            tree, pieces, at, {form.person for form in forms} or set(range(6)), bool(found)
        )
        if subject is None and not found and not slot and not (at <= 1 and _text(piece).endswith("ez")):
            continue
        who = None if subject is None else pieces[subject]
        if isinstance(who, Word):
            who.role = Role.SUBJECT
        if isinstance(piece, Word):
            piece.role, piece.lemma = Role.FINITE if who or found else Role.COMMAND, forms[0].lemma
            _mark_participle(pieces, at)
        _mark_clitics(pieces, at)
        if isinstance(who, Blank):
            agreement = agreement_of(tree.slots[who.name], who.form)
            _agree_with_slot(pieces, at, agreement)
            return pieces, agreement, who.name
        name = found[2] if found else _text(who) if who else "nous" if piece == Blank("V", "let") else "vous"
        return pieces, PRONOUNS.get(name, Agreement()), ""
    sorry = any(_text(piece).startswith(("désolé", "ravi")) for piece in pieces)
    return pieces, PRONOUNS["je" if sorry else "vous"], SUBJECT * (SUBJECT in tree.slots)


def _subject_position(
    tree: Tree, pieces: list[Piece], verb: int, persons: set[int], turned: bool
) -> int | None:
    start = verb
    while start and _text(pieces[start - 1]) in CLITICS | {"ne", "qui"}:
        start -= 1
    before = _text(pieces[start - 1]) if start else ""
    if (
        before in (*PRONOUNS, "ça", "cela", "personne", "rien")
        and PRONOUNS.get(before, Agreement()).person in persons
    ):
        return start - 1
    if start and _is_nominal(tree, pieces[start - 1]) and IL in persons:
        asking = "wh" in tree.slots[pieces[start - 1].name].flags and pieces[start - 1].name != SUBJECT  # type: ignore[union-attr]
        ahead = [piece for piece in pieces[verb + 1 : verb + 2] if _is_nominal(tree, piece)]
        # In "Quels vols propose Air France ?" the subject comes last.
        asking = asking or (bool(ahead) and "organization" in tree.slots[ahead[0].name].classes)  # type: ignore[union-attr]
        governed = start > 1 and _text(pieces[start - 2]) in PREPOSITIONS | {"du", "au"}
        if (
            not asking
            and not governed
            and _text(pieces[verb]) not in ("faut-il", "a-t-il")[: 1 + (_text(pieces[verb - 1]) == "y")]
        ):
            return start - 1
    if turned:
        return None
    if (
        start < verb
        and _text(pieces[start]) in ("nous", "vous")
        and PRONOUNS[_text(pieces[start])].person in persons
    ):
        return start
    follows = verb + 1 < len(pieces) and _is_nominal(tree, pieces[verb + 1])
    asks = tree.category is Category.QUESTION or "question" in tree.classes
    opening = _text(pieces[0]) in (
        "où",
        "quel",
        "quand",
        "comment",
        "combien",
        "à",
        "de",
        "que",
        "jusque",
        "lequel",
        "qui",
        "par",
        "dans",
    )
    opening = opening or (
        isinstance(pieces[0], Blank) and tree.slots[pieces[0].name].category is not Category.CLAUSE
    )
    is_verb = (
        isinstance(pieces[verb], Blank)
        or not _lexicon.is_noun(_text(pieces[verb]))
        or _text(pieces[verb]) in ("est", "part", "ferme")
    )
    return verb + 1 if follows and asks and opening and IL in persons and is_verb else None


def _mark_participle(pieces: list[Piece], verb: int) -> None:
    for piece in pieces[verb + 1 : verb + 3]:
        if isinstance(piece, Word) and _text(pieces[verb]) and pieces[verb].lemma == "avoir":  # type: ignore[union-attr]
            forms = [form for form in _lexicon.verb_forms(piece.text) if form.tense == _lexicon.PARTICIPLE]
            if forms:
                piece.role, piece.lemma = Role.PARTICIPLE, forms[0].lemma
            if piece.text not in (*NEGATIVES, "déjà"):
                return


def _agree_with_slot(pieces: list[Piece], at: int, subject: Agreement) -> None:
    verb = pieces[at]
    for piece in pieces[max(at - 2, 0) : at]:
        if isinstance(piece, Word) and piece.text == "se":
            piece.text = REFLEXIVES.get(subject.person, "se")
        elif isinstance(piece, Word) and piece.text in ("quel", "lequel") and piece is pieces[at - 1]:
            piece.text = determiner(piece.text, subject)
    if not isinstance(verb, Word):
        return
    found = INVERTED.fullmatch(verb.text)
    form = next(f for f in _lexicon.finite_forms(found[1] if found else verb.text) if f.person == IL)
    verb.text = _lexicon.conjugate(form.lemma, form.tense, subject.person) or verb.text
    if found:
        name = {JE: "je", NOUS: "nous", VOUS: "vous"}.get(subject.person) or determiner("il", subject)
        verb.text = inverted(verb.text, name)
    linked = form.lemma in _LINKING
    for piece in pieces[at + 1 :]:
        if isinstance(piece, Blank) or piece.text in (
            *NEGATIVES,
            "encore",
            "déjà",
            "trop",
            "très",
            "bien",
            "toujours",
        ):
            continue
        if piece.text in ("été", "être"):
            linked = True
            continue
        if linked and piece.text not in ("un", "le", "tout", "ce", "mon", "votre"):
            piece.text = agree(piece.text, subject)
        return
