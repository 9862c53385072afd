"""English from a tree: articles, plurals, agreement, tense, and the order of a question."""

from dataclasses import dataclass, replace
from decimal import Decimal

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category, Mark
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.en._inflection import in_present, indefinite_article, inflect, singular
from firmware_app.languages.en._numbers import write_clock, write_number
from firmware_app.languages.en._word_order import (
    AUXILIARIES,
    PUNCTUATION,
    SUBJECT_WORDS,
    drop_do_before_be,
    holds_question_word,
    mid_position,
    put_in_future,
    put_in_past,
    simplify_state,
    uninvert,
    verb_slot,
    with_please_first,
    without_wh,
    word_by_word,
)

# For I, for he, she and it, and for the rest.
_AGREEING = {
    word: forms
    for forms in (
        ("am", "is", "are"),
        ("was", "was", "were"),
        ("do", "does", "do"),
        ("have", "has", "have"),
        ("am not", "isn't", "aren't"),
        ("wasn't", "wasn't", "weren't"),
        ("don't", "doesn't", "don't"),
        ("haven't", "hasn't", "haven't"),
    )
    for word in forms
}
_SPEAKER, _ONE, _OTHERS = range(3)
_PERSONS = {"i": _SPEAKER, **dict.fromkeys(("you", "we", "they", "these", "those"), _OTHERS)}
_OBJECT_CASE = {"I": "me", "we": "us", "he": "him", "she": "her", "they": "them"}
_POSSESSIVES = {
    "me": "my",
    "us": "our",
    "you": "your",
    "him": "his",
    "her": "her",
    "them": "their",
    "it": "its",
}
_BEFORE_PRESENT = frozenset("if when until before after while that".split())  # "if I go", not "if I will go"
_DETERMINERS = frozenset("a an the my your our his her their this that no some any another".split())
_PARTICLES = frozenset("on off up out down away back".split())
_SEPARABLE = frozenset(
    {*((verb, "in") for verb in ("turn", "hand", "fill", "put", "take", "plug")), ("hand", "over")}
)
_TAKES_PREPOSITION = frozenset("get go come walk stay sit step depend count rely decide work bet".split())
_NOT_IN_OWNER = frozenset("that who where with for".split())
_SOUGHT = frozenset("good nice cheap affordable inexpensive delicious interesting convenient quiet".split())
_COMMON = ("meal", "course", "buffet", "snack", "game", "match", "lesson", "set")  # unlike "lunch" and "golf"
_MODALS = frozenset("will can could would should did".split())
_REFLEXIVES = {"my": "myself", "your": "yourself", "his": "himself", "her": "herself", "our": "ourselves"}
_EITHER = "either"  # in a request, a thing may be the speaker's or the listener's
_OWNED = frozenset({"body", "family"})


@dataclass(frozen=True, slots=True)
class _Wanted:
    """What the phrase above asks of this one."""

    form: str = ""
    subject: bool = False
    person: int = _ONE  # of the subject, for a verb
    owner: str = "my"  # the determiner of what belongs to the subject
    in_clause: bool = False  # directly under a clause, which says a verb's opening adjuncts itself


_PLAIN = _Wanted()


def sentence(tree: Tree, asked: bool) -> str:
    words = _words(tree, _Wanted("a" if tree.category is Category.NP else "", subject=True))
    if not words:
        raise UnsayableError
    asked = asked or holds_question_word(tree)
    ending = words.pop() if words[-1] in PUNCTUATION else "."
    text = _spell(words)
    ending = "?" if asked or (tree.category is Category.QUESTION and ending != ".") else ending
    return text[0].upper() + text[1:] + ("" if text.endswith(".") and ending == "." else ending)


def _spell(words: list[str]) -> str:
    text = ""
    for position, word in enumerate(words):
        if word in ("a", "an") and position + 1 < len(words):
            word = indefinite_article(words[position + 1])
        text += word if not text or word in PUNCTUATION or word[0] in "'-" else " " + word
    return text.replace("s's", "s'")


def _words(tree: Tree, wanted: _Wanted) -> list[str]:
    if tree.silent:
        return []
    match tree.value:
        case Number(amount):
            return [write_number(amount, wanted.form)]
        case Clock():
            return [write_clock(tree.value)]
        case Code(characters):
            return [characters]
        case Name(_, latin):
            return [latin]
    if tree.category is Category.NUMBER and wanted.form:
        raise UnsayableError  # "how many" has no ordinal
    parts = list(word_by_word(tree.parts, tree.category))
    if tree.category in SENTENCES:
        return _clause(tree, parts, wanted)
    if tree.category is Category.VERB:
        return _verb(tree, parts, wanted)
    if (
        tree.category is Category.NOUN
        and tree.head not in tree.slots
        and (wanted.form == "pl" or tree.plural)
    ):
        _pluralize(tree, parts)
    elif tree.category is Category.NOUN and _has_long_modifier(tree, parts):
        negated = isinstance(parts[0], Blank) and "not" in _words(tree.slots[parts[0].name], _PLAIN)
        link = ["that", "are" if _is_plural(tree, wanted.form) else "is"] * negated
        parts = [parts[1], *link, parts[0]]
    elif tree.category is Category.ADJ and wanted.form in ("er", "est") and tree.head not in tree.slots:
        plain = len(parts) == 1 and isinstance(parts[0], str)
        parts = [inflect(str(parts[0]), wanted.form)] if plain else [inflect("", wanted.form).strip(), *parts]
    elif (
        tree.category is Category.NP and not wanted.subject and len(parts) == 1 and isinstance(parts[0], str)
    ):
        return [_OBJECT_CASE.get(parts[0], parts[0])]
    elif tree.category is Category.NP and len(parts) == 3:
        return _pair(tree, parts, wanted)
    return _fill(tree, parts, wanted)


def _pair(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[str]:
    """Two phrases and the word between them, which a long phrase may change."""
    first, joint, second = parts
    owner = _words(tree.slots[first.name], _PLAIN) if joint == "'s" and isinstance(first, Blank) else []
    if not _NOT_IN_OWNER.isdisjoint(owner[1:]):
        return _fill(tree, ["the", second, "of", first], wanted)  # "the name of the man who called"
    words = _fill(tree, parts, wanted)
    if joint == "and" and any(slot.parts == tree.parts for slot in tree.slots.values()):
        last = len(words) - 1 - words[::-1].index("and")
        return ["," if word == "and" else word for word in words[:last]] + words[last:]
    return words


def _has_long_modifier(tree: Tree, parts: list[Part]) -> bool:
    """ "Cheaper than this" and "easy to use" follow their noun."""
    first = parts[0]
    if len(parts) != 2 or not isinstance(first, Blank) or tree.slots[first.name].category is not Category.ADJ:
        return False
    return bool(
        {"as", "than", "to", "for", "not", "with", "in"} & set(_words(tree.slots[first.name], _PLAIN))
    )


def _pluralize(tree: Tree, parts: list[Part]) -> None:
    if tree.attributes & {"plural", "proper"} or ("mass" in tree.attributes and "drink" not in tree.classes):
        return
    joints = [n for n, part in enumerate(parts) if n and part in ("of", "for", "with", "to")]
    position = (joints[0] if joints else len(parts)) - 1
    if isinstance(word := parts[position], str):
        parts[position] = inflect(word, "pl")


def _amount(tree: Tree) -> Number | None:
    return next((slot.value for slot in tree.slots.values() if isinstance(slot.value, Number)), None)


def _is_plural(tree: Tree, form: str = "") -> bool:
    if tree.plural or "plural" in tree.attributes:
        return True
    for part in tree.parts:
        if isinstance(part, Blank) and part.name == tree.head:
            number = _amount(tree)
            if part.form == "pl" and number:
                return number.amount != 1
            return _is_plural(tree.slots[part.name], part.form if part.form not in ("", "det") else form)
    if (
        (number := _amount(tree))
        and tree.parts[0] == Blank("N")
        and str(tree.parts[-1]).endswith(("s", "people"))
    ):
        return number.amount != 1 and not tree.classes & {"money", "time", "distance", "size"}
    return (
        form in ("pl", "any") and tree.category is Category.NOUN and not tree.attributes & {"mass", "proper"}
    )


def _person(tree: Tree, form: str) -> int:
    only = tree.parts[0] if len(tree.parts) == 1 else None
    if isinstance(only, str) and only.lower() in _PERSONS:
        return _PERSONS[only.lower()]
    return _OTHERS if _is_plural(tree, form) else _ONE


def _is_sought(noun: Tree) -> bool:
    """One asks for "a good doctor", having none in mind."""
    return Blank("A", "est") not in noun.parts and any(
        slot.category is Category.ADJ
        and (Blank("A", "er") in noun.parts or _words(slot, _PLAIN)[0] in _SOUGHT)
        for slot in noun.slots.values()
    )


def _determined(noun: Tree, form: str, owner: str, subject: bool) -> list[str]:
    """A noun that came with no article, given the one that its place in the sentence suggests."""
    word = noun.word()
    plural = _is_plural(noun, form)
    if "the" in word.attributes or (form != "bare" and noun.parts[:1] == (Blank("N", "th"),)):
        article = "the"
    elif "proper" in word.attributes or word.value is not None or form in ("bare", "pl"):
        article = ""
    elif form == "your":
        for_sale = word.classes & {"goods", "consumable", "device"} and "bag" not in word.classes
        article = "the" if for_sale or word.slots else form
    elif form == "my" or "my" in word.attributes or word.classes & _OWNED:
        article = owner
        if owner == _EITHER:
            article = "your" if "body" in word.classes else "my" if "family" in word.classes else "the"
    elif form in ("", "the") and (subject or not _is_sought(noun)):
        named = word.classes & {"meal", "language", "sport"} and not str(word.parts[-1]).endswith(_COMMON)
        article = "" if named else "the"
    elif plural or "mass" in word.attributes:
        article = form if form in ("some", "any") else ""
    else:
        article = "a"
    words = _words(noun, _Wanted("pl" if plural else ""))
    return [article] * (bool(article) and words[0] not in ("another", "several", "every", "each")) + words


def _as_heard(phrase: Tree, noun: Tree, form: str) -> str:
    """A source that has articles overrules the slot's, unless it may mean the kind, as in "le fromage"."""
    if phrase.article == Mark.DEFINITE and form in ("a", "some", "any") and not noun.attributes & {"mass"}:
        return "the"
    if phrase.article in (Mark.INDEFINITE, Mark.PARTITIVE) and form in ("", "the", "my", "your"):
        return "a"
    return form


def _subject_of(tree: Tree, parts: list[Part], position: int) -> Blank | None:
    """The slot that the verb at this position agrees with: the one before it or, inverted, after it."""

    def noun_phrase(at: int) -> Blank | None:
        part = parts[at] if 0 <= at < len(parts) else None
        nominal = isinstance(part, Blank) and tree.slots[part.name].category in (Category.NP, Category.NOUN)
        return part if nominal and isinstance(part, Blank) else None

    before = parts[position - 1] if position else ""
    if position == len(parts) - 1 or before in SUBJECT_WORDS - {"there"}:
        return None
    opens = position < 3 or parts[position - 1] == Blank(SUBJECT)
    if opens and noun_phrase(position - 1) and "to" not in parts[:position]:
        return noun_phrase(position - 1)
    if (
        (parts[position] in ("have", "has") and position)
        or before in ("to", "please")
        or before in AUXILIARIES
    ):
        return None
    if parts[position] in ("do", "don't") and tree.category is not Category.QUESTION:
        return None
    return noun_phrase(position + 1 + (parts[position + 1] in ("there", "no", "the", "my", "your")))


def _speaker_and_owner(tree: Tree, parts: list[Part]) -> tuple[int, str]:
    """The person of the clause's subject, and whose its belongings are."""
    subject = next((part for part in parts if isinstance(part, Blank) and part.name == SUBJECT), None)
    if subject:
        phrase = tree.slots[SUBJECT]
        pronoun = " ".join(_words(phrase, _PLAIN))
        owner = _POSSESSIVES.get(pronoun, "their" if "person" in phrase.classes else "the")
        return _person(phrase, subject.form), "my" if pronoun == "it" else owner
    words = [part.lower().split("'")[0] for part in parts if isinstance(part, str)]
    pronoun = next((word for word in words if word in _PERSONS), "")
    if words[:3] in (["may", "i", "see"], ["can", "i", "see"]) or words[:3] == ["let", "me", "see"]:
        return _SPEAKER, "your"
    if "like you to" in " ".join(words):  # the verb is the listener's
        return _OTHERS, "my"
    asks_a_favour = words[:1] == ["please"] or words[:2] == ["could", "you"]
    if asks_a_favour and verb_slot(tree, parts) is not None:
        return _OTHERS, _EITHER
    return _PERSONS.get(pronoun, _ONE), "your" if pronoun == "you" and not asks_a_favour else "my"


def _agree(tree: Tree, parts: list[Part], person: int) -> set[str]:
    """Make the clause's verbs agree, and return the slots that turned out to be subjects."""
    subjects = set()
    for position, part in enumerate(parts):
        inverted = position > 1 and (parts[position - 2] in AUXILIARIES or parts[position - 2] in _AGREEING)
        if not isinstance(part, str) or (inverted and isinstance(parts[position - 1], Blank)):
            continue
        before = parts[position - 1] if position else None
        if part in _MODALS and position < 4:
            asks = tree.category is Category.QUESTION
            beside = [*parts, ""][position + 1] if asks else before
            subjects |= {beside.name} if isinstance(beside, Blank) else set()
        if part in _AGREEING and (subject := _subject_of(tree, parts, position)):
            subjects.add(subject.name)
            parts[position] = _AGREEING[part][_person(tree.slots[subject.name], subject.form)]
        elif (
            position == 1 and isinstance(before, Blank) and before.name == SUBJECT and part not in AUXILIARIES
        ):
            parts[position] = in_present(part, person == _ONE)
    return subjects


def _fill(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[str]:
    words: list[str] = []
    subjects = {Blank(SUBJECT).name}
    person, owner = wanted.person, wanted.owner
    if tree.category in SENTENCES:
        person, owner = _speaker_and_owner(tree, parts)
        subjects |= _agree(tree, parts, person)
    elif tree.head == SUBJECT:  # a relative clause agrees with its noun
        person = _person(tree.slots[SUBJECT], wanted.form)
        parts = [_AGREEING[p][person] if isinstance(p, str) and p in _AGREEING else p for p in parts]
    for position, part in enumerate(parts):
        if isinstance(part, Blank):
            inner = replace(wanted, person=person, owner=wanted.owner if part.name == SUBJECT else owner)
            words += _slot(tree, part, words, inner, part.name in subjects)
        elif part == "'s" and words and words[-1] in _POSSESSIVES:
            words[-1] = _POSSESSIVES[words[-1]]
        elif position and _is_one(tree, parts[position - 1]):
            words.append(singular(part))
        else:
            words.append(part)
    return words


def _is_one(tree: Tree, part: Part) -> bool:
    return isinstance(part, Blank) and tree.slots[part.name].value == Number(Decimal(1))


def _slot(tree: Tree, blank: Blank, before: list[str], wanted: _Wanted, is_subject: bool) -> list[str]:
    """`before` holds the words so far; a determiner at its end is made to suit the noun."""
    child = tree.slots[blank.name]
    is_head = blank.name == tree.head
    if blank.form == "det":
        return _determined(child, _as_heard(tree, child.word(), wanted.form), wanted.owner, wanted.subject)
    shares_form = is_head or (
        tree.category in (Category.NP, Category.VERB)
        and (tree.category is Category.NP or isinstance(tree.parts[0], Blank))
        and bool({"and", "or"} & set(word_by_word(tree.parts, tree.category)))
    )
    form = blank.form or (wanted.form if shares_form and child.category is tree.category else "")
    if child.category is Category.NP and before and before[-1] in _DETERMINERS - {"that", "this"}:
        form = "bare"
    if is_head and blank.form == "the" and tree.category is Category.NP:
        wanted = replace(wanted, owner="the")  # "the number of the hotel" is not the speaker's
    if child.category is Category.NOUN:
        number = _amount(tree)
        if form == "pl" and number:
            word = child.word()
            if "mass" in word.attributes and not word.classes & {"food", "drink"}:
                before += ["piece" if number.amount == 1 else "pieces", "of"]
            form = "" if number.amount == 1 else form
        elif form == "pl" and "mass" in child.word().attributes:
            form = ""
        if before and is_head and (_is_plural(child, form) or "mass" in child.word().attributes):
            plural = {"this": "these", "that": "those"} if _is_plural(child, form) else {}
            before[-1] = {"a": "some", "an": "some", "another": "more", **plural}.get(before[-1], before[-1])
    if child.category is Category.CLAUSE and before[-1:] and before[-1] in _BEFORE_PRESENT:
        timed = before[-1] in ("while", "before", "until", "when")
        form = "past" if timed and Mark.PAST in tree.flags and Mark.PAST not in child.flags else "s"
    elif child.category is Category.CLAUSE and "is" in word_by_word(child.parts, child.category)[:2]:
        form = "past" if before[-1:] == ["thought"] or before[-2:-1] == ["didn't"] else form
    subject = is_subject or (is_head and wanted.subject)
    words = _words(child, _Wanted(form, subject, wanted.person, wanted.owner, tree.category in SENTENCES))
    if child.category in SENTENCES and words[-1] in PUNCTUATION:
        words.pop()
    return _joined(before, words, child, tree) if before and child.category is Category.NP else words


def _joined(before: list[str], words: list[str], phrase: Tree, parent: Tree) -> list[str]:
    """A noun phrase's words, once the word before them has been made to suit."""
    of_place = before[-1] in ("at", "in", "on", "to")
    if before[-1] in _DETERMINERS - {"that", "this", "her"} and words[:1] and words[0] in _DETERMINERS:
        raise UnsayableError
    if words in (["this", "place"], ["that", "place"]) and (of_place or before[-1] == "from"):
        del before[len(before) - of_place :]
        return ["here" if words[0] == "this" else "there"]
    if of_place and phrase.silent and "wh" in phrase.flags and "spot" in phrase.classes:
        before.pop()  # "where" needs no preposition
    elif of_place and before[-1] != "to" and parent.category is Category.NP and "when" in phrase.classes:
        before[-1] = before[-1] if "daypart" in phrase.classes else "for"
    return words


def _placed(tree: Tree, place: str) -> list[str]:
    """The adjuncts that go in one place. At the end, time comes last."""
    chosen = [
        adjunct
        for adjunct in tree.adjuncts
        if next(iter(adjunct.attributes & {"front", "mid"}), "end") == place
    ]
    chosen.sort(key=lambda adjunct: "time" in adjunct.classes)
    return [word for adjunct in chosen for word in _words(adjunct, _PLAIN)]


def _is_pronoun(tree: Tree, part: Part) -> bool:
    return isinstance(part, Blank) and "faint" in tree.slots[part.name].flags


def _verb(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[str]:
    first = parts[0]
    form = "" if wanted.form == "s" and wanted.person != _ONE else wanted.form
    if first == "be" and wanted.form in ("s", "past"):
        parts[0] = _AGREEING["is" if wanted.form == "s" else "was"][wanted.person]
    elif isinstance(first, str) and form:
        parts[0] = inflect(first, form)
    if (
        len(parts) > 2
        and (parts[1] in _PARTICLES or (first, parts[1]) in _SEPARABLE)
        and first not in _TAKES_PREPOSITION
        and _is_pronoun(tree, parts[2])
    ):
        parts[1:3] = parts[2], parts[1]  # "drop it off"
    if "me" in parts and wanted.person == _SPEAKER:  # Japanese does not say for whom
        parts[parts.index("me")] = "you"
    elif "me" in parts and first in ("show", "tell") and wanted.owner == _EITHER:
        wanted = replace(wanted, owner="your")
    words = _fill(
        tree, parts, wanted if isinstance(first, Blank) else replace(wanted, form="", subject=False)
    )
    middle = int(first == "be")
    words[middle:middle] = _placed(tree, "mid")
    return words + _placed(tree, "end") + ([] if wanted.in_clause else _placed(tree, "front"))


def _clause(tree: Tree, parts: list[Part], wanted: _Wanted) -> list[str]:
    at = verb_slot(tree, parts)
    if (
        wanted.form == "s"
        and at
        and parts[at - 1] in ("I'll", "will")
        and isinstance(verb := parts[at], Blank)
    ):
        parts[at - 1 : at + 1] = ["I"] * (parts[at - 1] == "I'll") + [Blank(verb.name, "s")]
    simplify_state(tree, parts)
    if wanted.form == "past":
        put_in_past(tree, parts)
    elif wanted.form != "s":
        put_in_future(tree, parts)
    tree = drop_do_before_be(tree, parts)
    fronted: list[str] = []
    inverted = parts[0] in AUXILIARIES or str(parts[0]).endswith("n't")
    if tree.category is Category.QUESTION and inverted:
        if SUBJECT in tree.slots and holds_question_word(tree.slots[SUBJECT]):
            uninvert(tree, parts)
            inverted = False
        else:
            tree, asking = without_wh(tree)
            fronted = _words(asking, _Wanted("bare", subject=True)) if asking else []
    if wanted.form == "indirect":
        fronted = fronted or ["if"] * inverted
        uninvert(tree, parts)
    if middle := _placed(tree, "mid"):
        parts.insert(mid_position(tree, parts), " ".join(middle))
    words = fronted + _fill(tree, parts, _PLAIN)
    words = with_please_first(words) if at == 0 else words
    end = len(words)
    while end and (words[end - 1] in PUNCTUATION or words[end - 1] == "please"):
        end -= 1
    words[end:end] = _placed(tree, "end")
    verbs = [slot for slot in tree.slots.values() if slot.category is Category.VERB]
    if verbs and "myself" in words:
        owner = _speaker_and_owner(tree, parts)[1].replace(_EITHER, "your")
        words[words.index("myself")] = _REFLEXIVES.get(owner, "myself")
    opening = [word for phrase in (tree, *verbs) for word in _placed(phrase, "front")]
    return [*opening, ",", *words] if opening else words
