"""French from a tree: articles, agreement, conjugation, pronouns and contraction."""

from dataclasses import dataclass, replace

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.fr import _agreement, _lexicon, _verbs, _word_order
from firmware_app.languages.fr._agreement import EITHER, JOINTS, OWNERS, agreement_of, determiner, pronoun
from firmware_app.languages.fr._joints import add_phrase, choose_place_preposition, form_after
from firmware_app.languages.fr._lexicon import IL, JE, VOUS
from firmware_app.languages.fr._modifiers import in_order
from firmware_app.languages.fr._numbers import as_clock, shared_half, write_clock, write_number
from firmware_app.languages.fr._verbs import Piece
from firmware_app.languages.fr._words import (
    NEGATIVES,
    PUNCTUATION,
    Agreement,
    Role,
    Word,
    find,
    plain,
    settled,
    spell,
    texts,
    word_by_word,
)

_ONE_THING = Agreement()
_LONGEST_CODE = 3
_WITH_THE_VERB = (*NEGATIVES, "que", "déjà", "encore", "parfois", "toujours", "peut-être", "sûrement", "bien")


@dataclass(frozen=True, slots=True)
class _Wanted:
    """What the phrase above asks of this one."""

    form: str = ""
    agreement: Agreement = _ONE_THING  # the subject of a verb, or the noun of an adjective
    owner: str = "mon"  # the determiner of what belongs to the subject


def sentence(tree: Tree, asked: bool) -> str:
    alone = tree.category is Category.NP
    words: list[Word] = []
    if alone:
        add_phrase(words, _words(tree, _Wanted("the" if agreement_of(tree).plural else "a")), tree)
    else:
        words = _words(tree, _Wanted())
    said = [word.text for word in words if word.role is not Role.GAP]
    if not said:
        raise UnsayableError
    ending = said.pop() if said[-1] in PUNCTUATION else "."
    text = spell(said)
    if asked or any(word.asking for word in words):
        ending = "?"
    return text[0].upper() + text[1:] + ("." * (text[-1] != ".") if ending == "." else " " + ending)


def _words(tree: Tree, wanted: _Wanted) -> list[Word]:
    match tree.value:
        case Number(amount) if wanted.form in ("am", "pm"):
            return [Word(text) for text in write_clock(as_clock(amount), wanted.form)]
        case Name(_, text) if wanted.form == "code" and len(text) <= _LONGEST_CODE:
            return [Word(text.upper())]
        case Number(amount):
            return [Word(write_number(amount, wanted.form, wanted.agreement.feminine))]
        case Clock():
            return [Word(text) for text in write_clock(tree.value, wanted.form)]
        case Code(text) | Name(_, text):
            return [Word(text)]
    if tree.category is Category.NUMBER and wanted.form:
        raise UnsayableError  # "combien" has no ordinal
    tree = in_order(tree)
    parts = list(word_by_word(tree.parts, tree.category))
    if tree.category in SENTENCES:
        return _clause(tree, parts, wanted)
    if tree.category is Category.VERB:
        return _verb(tree, parts, wanted)
    if tree.category is Category.ADJ:
        words = _adjective(tree, parts, wanted)
    elif "question" in tree.classes or SUBJECT in tree.slots:
        words = _clause(tree, parts, wanted)
    elif tree.category in (Category.NP, Category.NOUN):
        words = _nominal(tree, parts, wanted)
    else:
        words = _fill(tree, _verbs.with_infinitives(parts), replace(wanted, form=""))
    if "wh" in tree.flags:
        words = [replace(word, asking=True) for word in words]
    return words


def _adjective(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[Word]:
    count = next((n for n, part in enumerate(parts) if isinstance(part, Blank)), len(parts))
    own = [str(part) for part in parts[:count]]
    if wanted.form in ("er", "est"):
        if tree.head in tree.slots:
            raise UnsayableError
        own = _agreement.comparative(own)
    if "inv" not in tree.attributes or own[:1] == ["moins"]:
        own = _agreement.agree_adjective(own, wanted.agreement)
    if own == ["le"]:
        own = []  # the superlative brings its article
    if wanted.form == "est":
        own.insert(0, determiner("le", wanted.agreement))
    return _fill(tree, _verbs.with_infinitives([*own, *parts[count:]]), replace(wanted, form=""))


def _nominal(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[Word]:
    own = agreement_of(tree, wanted.form)
    head = next((part for part in parts if isinstance(part, Blank) and part.name == tree.head), None)
    if head is None:
        tree = (
            _without_it(tree)
            if parts[:3] == ["quelque", "chose", "à"] or parts[:2] == ["ce", "que"]
            else tree
        )
        weekday = "weekday" in tree.classes
        if tree.category is Category.NOUN and own.plural and "pl" not in tree.attributes and not weekday:
            parts = _agreement.pluralize(parts)
        words = _fill(tree, _verbs.with_infinitives(parts), replace(wanted, form="", agreement=own))
        is_adjective = tree.category is Category.NOUN and len(parts) == 1 and isinstance(parts[0], Blank)
        if tree.category is Category.NP and "wh" not in tree.flags and _gaps(tree):
            return _word_order.fill_gap(words, "")
        return words[1:] if is_adjective and words[0].text in ("le", "les") else words
    noun, at = tree.slots[head.name], parts.index(head)
    if head.form == "det":
        words = _words(noun, replace(wanted, form="pl" * own.plural))
        article = _agreement.article(tree, noun, wanted.form, wanted.owner, own)
        if texts(article) == ["du"] and _lexicon.opens_with_vowel(words[0].text):
            article = [Word("de", lemma="un"), Word("le", lemma="un")]
        if texts(article) == ["des"] and _agreement.precedes(words[words[0].text == "très"].text):
            article[0].text = "de"
        return article + words
    if wanted.form == "def" and parts[0] in OWNERS.values():
        parts[0] = "le"  # "j'ai mal au genou"
    if not JOINTS.intersection(parts[:at]):
        parts[:at] = [_agreement.agree(part, own) if isinstance(part, str) else part for part in parts[:at]]
    if parts[:2] == ["des", "autres"]:
        parts[0] = "de"
    parts[at + 1 :] = _after_noun(parts[at + 1 :], own)
    if tree.category is Category.NOUN and at == 0 and len(parts) == 2 and isinstance(parts[1], Blank):
        adjective = tree.slots[parts[1].name]
        good = adjective.parts == ("bon",)
        if (
            adjective.category is Category.ADJ
            and _agreement.precedes_noun(adjective)
            and (good or not parts[1].form)
        ):
            parts = [Blank(parts[1].name, parts[1].form and "er"), head]
    words = _fill(tree, _verbs.with_infinitives(parts), replace(wanted, agreement=own))
    return (
        _word_order.fill_gap(words, "où" if noun.classes & {"place", "transit"} else "que")
        if _owns_gap(tree)
        else words
    )


def _without_it(tree: Tree) -> Tree:
    """In "quelque chose à boire", the object that transfer supplies goes unsaid."""
    slots = {
        name: replace(slot, silent=True) if pronoun(slot) == "ce" and name != SUBJECT else _without_it(slot)
        for name, slot in tree.slots.items()
    }
    return replace(tree, slots=slots)


def _after_noun(parts: list[Part], noun: Agreement) -> list[Part]:
    """An adjective, a superlative or a relative clause's verb that the wording puts after its head."""
    result = list(parts)
    first = parts[0] if parts and isinstance(parts[0], str) else ""
    if first == "le" and parts[1:2] in (["plus"], ["moins"]) and isinstance(parts[2], str):
        result[0], result[2] = determiner("le", noun), _agreement.agree(parts[2], noun)
    elif first == "qui":
        at = 1 + (parts[1] in ("se", "ne"))
        for form in _lexicon.finite_forms(str(parts[at]))[:1]:
            result[at] = _lexicon.conjugate(form.lemma, form.tense, noun.person)
    elif first not in (*JOINTS, "", "le", "un", "ce", "tout") and (
        not first.endswith("ant") or first == "suivant"
    ):
        result[0] = _agreement.agree(first, noun)
    return result


def _fill(tree: Tree, pieces: list[Piece], wanted: _Wanted, subject: str = "") -> list[Word]:
    words: list[Word] = []
    pending = list(pieces)
    while pending:
        piece = pending.pop(0)
        if isinstance(piece, Word):
            words.append(piece)
            continue
        child = tree.slots[piece.name]
        if child.category is Category.VERB:
            _add_verb(words, tree, piece, pending, wanted)
        elif child.category is Category.NUMBER:
            words += _number(tree, piece, pending, wanted)
        elif isinstance(child.value, Clock):
            later = [tree.slots[other.name].value for other in pending if isinstance(other, Blank)]
            words += _words(child, _Wanted(piece.form or shared_half(child.value, later)))
        elif child.category in SENTENCES:
            words += _subclause(child, piece.form, texts(words))
        elif child.category is Category.NP:
            _add_noun_phrase(words, tree, piece, wanted, piece.name == subject)
        elif child.category is Category.NOUN:
            many = (
                agreement_of(tree, wanted.form).plural
                and piece.name == tree.head
                and "de" not in texts(words[-1:])
            )
            counted = _agreement.amount(tree) is not None and "de" not in texts(words[-1:])
            form = "pl" if many else "" if counted or "mass" in child.word().attributes else piece.form
            noun = settled(_words(child, _Wanted(form, owner=wanted.owner)))
            if piece.name != tree.head:
                noun = _with_own_determiner(words, noun, agreement_of(child, form), pending)
            add_phrase(words, noun, child)
        elif (
            child.parts == ("bon",)
            and tree.category in SENTENCES
            and not piece.form
            and not child.classes & {"consumable"}
        ):
            words.append(Word("bien"))
        else:
            shared = wanted.form if child.category is tree.category else ""
            words += settled(_words(child, replace(wanted, form=piece.form or shared)))
    return words


def _with_own_determiner(
    words: list[Word], noun: list[Word], own: Agreement, pending: list[Piece]
) -> list[Word]:
    """Make the wording's words about a noun slot agree: "quel est le {K} disponible"."""
    at = len(words) - 1 - (texts(words[-1:]) in (["bon"], ["premier"]))
    if at < 0 or words[at].text not in ("le", "un", "ce", "mon", "votre", "notre", "quel"):
        return noun
    opening = [Word(_agreement.agree(word.text, own)) for word in words[at:]]
    del words[at:]
    if texts(words[-2:]) == ["quel", "est"]:
        words[-2:] = [Word(determiner("quel", own)), Word("sont" if own.plural else "est")]
    if pending and isinstance(after := pending[0], Word) and after.role is Role.PLAIN:
        after.text = str(_after_noun([after.text], own)[0]) if after.text != "qui" else after.text
    return opening + noun


def _number(tree: Tree, blank: Blank, pending: list[Piece], wanted: _Wanted) -> list[Word]:
    """A number takes the gender of what it counts, which is singular below two."""
    child, counted = tree.slots[blank.name], pending[0] if pending else None
    agreement = wanted.agreement if tree.category is Category.NOUN else Agreement()
    if isinstance(counted, Blank):
        agreement = agreement_of(tree.slots[counted.name])
    elif counted:
        agreement = Agreement(feminine=_lexicon.gender(counted.text) == "f")
        if isinstance(child.value, Number) and child.value.amount < 2:
            counted.text = counted.text if counted.text in JOINTS else _lexicon.singular(counted.text)
    words = _words(child, _Wanted(blank.form, agreement))
    if child.value is None and counted:  # "combien de nuits"
        return [*words, Word("de", asking=True)]
    return words


def _subclause(clause: Tree, form: str, before: list[str]) -> list[Word]:
    words = _words(clause, _Wanted(form))
    if form == "subj":
        _word_order.retense(words, _lexicon.SUBJUNCTIVE)
    elif before[-1:] == ["si"]:
        _word_order.retense(words, _lexicon.PRESENT, only=_lexicon.FUTURE)
    while words[-1].text in PUNCTUATION:
        words.pop()
    return settled(words)


def _add_verb(words: list[Word], tree: Tree, blank: Blank, pending: list[Piece], wanted: _Wanted) -> None:
    joined = tree.category is Category.VERB and (not words or words[-1].text in ("et", "ou"))
    form = blank.form or (wanted.form if joined else "")
    said = [text for text in texts(words[-2:]) if text != "ne"][-1:]
    if form in _verbs.FINITE_FORMS and said in (["je"], ["vous"], ["on"]) and SUBJECT not in tree.slots:
        wanted = replace(wanted, agreement=_agreement.PRONOUNS[said[0]])  # of a clause within the wording
    elif tree.category is Category.NP and "je" in texts(words):
        wanted = replace(wanted, agreement=_agreement.PRONOUNS["je"])
    verb = _words(tree.slots[blank.name], replace(wanted, form=form))
    adverbs: list[Word] = []
    while (
        form in _verbs.FINITE_FORMS
        and pending
        and isinstance(word := pending[0], Word)
        and word.text in _WITH_THE_VERB
    ):
        adverbs.append(word)
        del pending[0]
    at = find(verb, Role.FINITE, Role.COMMAND)
    if at is not None:
        verb[at + 1 : at + 1] = adverbs
    if (
        form == "pp"
        and (at := find(verb, Role.GAP)) is not None
        and _word_order.with_preposition(verb, at) < at
    ):
        raise UnsayableError  # only a direct object becomes a passive's subject
    if texts(words[-1:]) != ["ne"] and tree.category is not Category.VERB:
        _word_order.place_command_pronouns(verb)
    words += verb


def _add_noun_phrase(words: list[Word], tree: Tree, blank: Blank, wanted: _Wanted, is_subject: bool) -> None:
    child = tree.slots[blank.name]
    listed = tree.category is Category.NP and bool(
        {"et", "ou", "ni"} & set(word_by_word(tree.parts, tree.category)[1:4:2])
    )
    form = blank.form or (wanted.form if blank.name == tree.head or listed else "")
    form = form_after(words[-1:], form, child, tree.category <= Category.VERB and not is_subject)
    phrase = [] if child.silent else _words(child, _Wanted(form, owner="mon" if is_subject else wanted.owner))
    if not is_subject:
        choose_place_preposition(
            words, phrase, child, "spot" in tree.classes and tree.category is Category.ADV
        )
        add_phrase(words, phrase, child)
        return
    name = "ce" if texts(phrase) in (["ceci"], ["ça"]) else pronoun(child)
    verb = words[-1] if words and words[-1].role is Role.FINITE else None
    if verb and name == "ce" and words[0].text == "quel":
        words[:] = plain("que est-ce que ce est")
    elif verb and name and (name != "ce" or verb.lemma == "être"):
        verb.text = _word_order.inverted(verb.text, name)
    elif verb and name:
        words.insert(_word_order.group_start(words, len(words) - 1), Word("ça"))
    else:
        # The lemma is the pronoun that repeats a noun after its verb.
        echo = name if name == "ce" else "" if name else determiner("il", agreement_of(child, form))
        words += [Word(word.text, Role.SUBJECT, echo, word.asking) for word in phrase]


def _placed(adjuncts: tuple[Tree, ...], place: str, wanted: _Wanted) -> list[Word]:
    """The adjuncts that go in one place. At the end, time comes last."""
    chosen = [a for a in adjuncts if next(iter(a.attributes & {"front", "mid"}), "end") == place]
    chosen.sort(key=lambda adjunct: "time" in adjunct.classes)
    return [word for adjunct in chosen for word in settled(_words(adjunct, replace(wanted, form="")))]


def _verb(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[Word]:
    if isinstance(parts[0], Blank):
        pieces = _verbs.with_infinitives(parts)
    else:
        after = parts[1] if len(parts) > 1 else ""
        transitive = after in ("le", "la", "les", "un", "une", "son", "sa", "ses") or (
            isinstance(after, Blank) and tree.slots[after.name].category is Category.NP
        )
        owner = OWNERS[wanted.agreement.person]
        if parts[0] == "se" and isinstance(last := parts[-1], Blank) and last.form == "def":
            whose = word_by_word(tree.slots[last.name].parts or ("",), Category.NP)[:1]
            if whose in (("mon",), ("votre",), ("son",)) and whose != (owner,):  # "coupez-moi les cheveux"
                parts[0] = {"mon": "me", "votre": "vous", "son": "lui"}[str(whose[0])]
        own = {"son": Agreement(), "sa": Agreement(feminine=True), "ses": Agreement(plural=True)}
        parts = [
            determiner(owner, own[part]) if isinstance(part, str) and part in own else part for part in parts
        ]
        pieces = _verbs.conjugated(parts, wanted.form, wanted.agreement, transitive)
    words = _fill(tree, pieces, wanted)
    _word_order.add_after_verb(words, _placed(tree.adjuncts, "mid", wanted))
    return words + _placed(tree.adjuncts, "end", wanted) + _placed(tree.adjuncts, "front", wanted)


def _share_adjuncts(tree: Tree, parts: list[Part]) -> Tree:
    """The clause says its verb's opening adjuncts; the verb says all the closing ones, in their order."""
    blanks = [part for part in parts if isinstance(part, Blank)]
    if not blanks or (verb := tree.slots[blanks[-1].name]).category is not Category.VERB:
        return tree
    own = [a for a in tree.adjuncts if a.attributes & {"front", "mid"}]
    opening = [a for a in verb.adjuncts if "front" in a.attributes]
    kept = [a for a in (*verb.adjuncts, *tree.adjuncts) if not any(a is other for other in own + opening)]
    slots = {**tree.slots, blanks[-1].name: replace(verb, adjuncts=tuple(kept))}
    return replace(tree, slots=slots, adjuncts=(*own, *opening))


def _clause(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[Word]:
    tree = _share_adjuncts(tree, parts)
    pieces, subject, slot = _verbs.analyse_clause(tree, parts)
    requests = subject.person == VOUS and not slot and tree.head in tree.slots
    owner = EITHER if requests else OWNERS[JE if subject.person == IL and not slot else subject.person]
    if slot and "person" not in tree.slots[slot].classes:
        owner = "mon"
    inner = _Wanted("", subject, owner)
    words = _fill(
        tree, pieces, replace(inner, form=wanted.form) if tree.category is Category.NP else inner, slot
    )
    _word_order.negate_object(words)
    _word_order.add_after_verb(words, _placed(tree.adjuncts, "mid", inner))
    end = _word_order.closing(words)
    words[end:end] = _placed(tree.adjuncts, "end", inner)
    _word_order.settle_it(words)
    _word_order.place_command_pronouns(words)
    if _owns_gap(tree):
        words = _word_order.fill_gap(words, "")
    if wanted.form == "indirect":
        words = _word_order.embed(words)
    elif "question" in tree.classes:
        words = [replace(word, asking=False) for word in words]
        words[:1] = (
            plain("ce que")
            if texts(words[:1]) == ["quoi"] and Category.CLAUSE in (s.category for s in tree.slots.values())
            else words[:1]
        )
    elif tree.category is Category.QUESTION:
        words = _word_order.ask(words)
    opening = _placed(tree.adjuncts, "front", inner)
    return [*opening, Word(","), *words] if opening else words


def _owns_gap(tree: Tree) -> bool:
    """Whether the noun phrase that is missing below is said here."""
    said = [slot for slot in tree.slots.values() if slot.category is Category.NP and not slot.silent]
    return any(slot.parts == gap.parts and slot.slots is gap.slots for slot in said for gap in _gaps(tree))


def _gaps(tree: Tree) -> list[Tree]:
    return [tree] if tree.silent else [gap for slot in tree.slots.values() for gap in _gaps(slot)]
