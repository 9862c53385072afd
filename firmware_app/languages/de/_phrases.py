"""Says a wording's words and slots in turn, each slot in its case and with the preposition that suits it."""

from collections.abc import Callable
from dataclasses import replace
from decimal import Decimal

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.de import _nouns, _words
from firmware_app.languages.de._noun_phrases import (
    gender,
    has_no_article,
    noun_phrase,
    postponed_last,
    pronoun,
)
from firmware_app.languages.de._nouns import CASES, Agreement
from firmware_app.languages.de._numbers import write_clock, write_number, write_ordinal
from firmware_app.languages.de._pieces import Piece, Role, Wanted, plain, spell, with_role, word_by_word
from firmware_app.languages.de._verbs import Person
from firmware_app.languages.de._words import fold

ARTICLES = "etbmipk"  # ein, the, bare, mein, Ihr, plural, kein
_PLACE_WORDS = {
    "hier": {"zu": "hierher", "von": "von hier", "aus": "von hier", "bis": "bis hierher"},
    "dort": {"zu": "dorthin", "von": "von dort", "aus": "von dort", "bis": "bis dorthin"},
    "wo": {"zu": "wohin", "von": "von wo", "aus": "woher", "bis": "bis wohin"},
}
_WITHOUT_DA = frozenset({"ohne", "seit", "bis", "ab", "ausser", "gegenüber", "pro", "per"})


def case_and_article(form: str) -> tuple[str, str]:
    case = form[:1] if form[:1] in tuple(CASES) else ""
    return case, form[len(case) :]


def _preposition(parts: list[Part], position: int) -> str:
    before = parts[position - 1] if position else ""
    return before if isinstance(before, str) and fold(before) in _words.PREPOSITIONS else ""


def _case_after(preposition: str) -> str:
    if fold(preposition) in _words.GENITIVE_PREPOSITIONS:
        return "g"
    return "a" if fold(preposition) in _words.ACCUSATIVE_PREPOSITIONS else "d"


def _case_at(parts: list[Part], position: int, default: str) -> str:
    """A preposition also governs what follows "und", "etwa" and the like."""
    while position and parts[position - 1] in ("und", "oder", "etwa", "nur"):
        position -= 1 + (parts[position - 1] in ("und", "oder") and position > 1)
    preposition = _preposition(parts, position)
    return _case_after(preposition) if preposition else default


def _suited(preposition: str, case: str, phrase: Tree) -> tuple[str, str]:
    """ "Zu" and "in" stand for going to and being at, whose word depends on the place."""
    word = phrase.word()
    kinds, own = word.classes, word.attributes & {"an", "auf", "in"}
    if preposition == "zu" and "being" not in kinds:
        if "floor" in kinds:
            return min(own, default="in"), "a"
        if has_no_article(phrase) and not kinds & {"facility", "street", "time", "activity"}:
            return "nach", "d"
        if "in" in own or (kinds & {"area", "room"} and "toilet" not in kinds and not own):
            return "in", "a"
    if preposition == "in" and case == "d":
        if own or "being" in kinds:
            return min(own, default="bei"), case
        if kinds & {"station", "counter", "platform", "door"}:
            return "an", case
        if kinds & {"side", "toilet", "seat"}:
            return "auf", case
    if preposition == "aus" and kinds & {"station", "being"}:
        return "von", case
    return preposition, case


class Phrases:
    """`predicate` says verbs and clauses, which hold phrases in their turn."""

    def __init__(self, predicate: Callable[[Tree, Wanted], list[Piece]]) -> None:
        self._predicate = predicate

    def of(self, tree: Tree, wanted: Wanted) -> list[Piece]:
        match tree.value:
            case Number(amount) if wanted.form in ("th", "date"):
                return plain(write_ordinal(int(amount), ""))
            case Number(amount):
                return plain(write_number(amount, wanted.form == "digits"))
            case Clock():
                return plain(write_clock(tree.value))
            case Code(characters):
                return plain(characters)
            case Name(_, latin):
                return plain(latin)
        if tree.category is Category.NUMBER and wanted.form in ("th", "date"):
            raise UnsayableError  # "wie viele" has no ordinal
        if tree.category in SENTENCES or tree.category is Category.VERB:
            return self._predicate(tree, wanted)
        parts = list(word_by_word(tree.parts, tree.category))
        if "question" in tree.classes and tree.slots:
            return with_role([Piece(","), *self.say(tree, parts, 0, len(parts), wanted)], Role.TAIL)
        if tree.category in (Category.NP, Category.NOUN):
            pieces = postponed_last(noun_phrase(tree, wanted, self.say))
        elif tree.category is Category.ADJ:
            pieces = self._adjective(tree, parts, wanted)
        else:
            pieces = self.say(tree, parts, 0, len(parts), replace(wanted, case="a", article=""))
        asks = "wh" in tree.flags or any(piece.role is Role.ASKING for piece in pieces)
        return with_role(pieces, Role.ASKING) if asks else pieces

    def _adjective(self, tree: Tree, parts: list[Part], wanted: Wanted) -> list[Piece]:
        attributive = wanted.form == "attributive"
        if attributive and parts[0] == "am":
            return self.of(next(iter(tree.slots.values())), Wanted("est"))
        pieces = self.say(tree, parts, 0, len(parts), Wanted(wanted.form * attributive))
        if parts[0] == "am" and tree.slots:
            return [*pieces[:-1], Piece(pieces[-1].text + "en")]
        if wanted.form in ("er", "est"):
            last = pieces[-1].text
            if not last.islower():
                return [Piece("eher"), *pieces]
            pieces[-1] = Piece(_nouns.graded(last, wanted.form == "est"))
        return pieces

    def say(self, tree: Tree, parts: list[Part], start: int, end: int, wanted: Wanted) -> list[Piece]:
        pieces: list[Piece] = []
        for position in range(start, end):
            part = parts[position]
            if _agrees(tree, parts, position) and end > position + 1:
                continue  # said with the noun that it agrees with
            if isinstance(part, str):
                pieces.append(self._word(tree, parts, position, wanted))
            elif tree.slots[part.name].category in (Category.NP, Category.NOUN):
                first = position
                while first > start and _agrees(tree, parts, first - 1):
                    first -= 1
                holder, shortened = tree, parts
                if first < position:
                    phrase = _as_phrase(tree, parts[first : position + 1], part.name)
                    holder = replace(tree, slots={**tree.slots, part.name: phrase})
                    shortened = [*parts[:first], Blank(part.name), *parts[position + 1 :]]
                preposition = _preposition(parts, first) if first > start else ""
                kept = len(pieces) - bool(preposition)
                pieces[kept:] = self._nominal(holder, shortened, first, preposition, wanted)
            else:
                pieces += self._other(tree, parts, position, wanted)
        return pieces

    def _word(self, tree: Tree, parts: list[Part], position: int, wanted: Wanted) -> Piece:
        word, before = str(parts[position]), parts[position - 1] if position else ""
        if word in _nouns.UNITS and isinstance(before, Blank):
            singular = _nouns.UNITS[word][0]
            if singular == word or tree.slots[before.name].value == Number(Decimal(1)):
                return Piece(singular)
            return Piece(_nouns.in_case(word, Agreement("p", _case_at(parts, position - 1, wanted.case))))
        if word == "sich" and (tree.category is Category.VERB or SUBJECT in tree.slots):
            dative = _case_at(parts, position, "d" if _has_object(tree, parts) else "a") == "d"
            word = {Person.SPEAKER: "mir" if dative else "mich", Person.WE: "uns"}.get(wanted.person, word)
        elif word in ("mir", "mich") and tree.category is Category.VERB and wanted.person is Person.SPEAKER:
            word = "Ihnen" if word == "mir" else "Sie"  # Japanese does not say for whom
        indefinite = _words.DETERMINER_FORMS.get(word) == "ein" and position < len(parts) - 1
        light = fold(word) in _words.PRONOUNS and not _preposition(parts, position)
        negated = "k" + word if indefinite else "nichts" * (word == "etwas")
        return Piece(word, Role.LIGHT if light else Role.PLAIN, negated)

    def _other(self, tree: Tree, parts: list[Part], position: int, wanted: Wanted) -> list[Piece]:
        blank = parts[position]
        assert isinstance(blank, Blank)
        child = tree.slots[blank.name]
        following = parts[position + 1] if position + 1 < len(parts) else ""
        if child.value == Number(Decimal(1)) and isinstance(following, str) and following in _nouns.UNITS:
            agreement = Agreement(_nouns.UNITS[following][1], _case_at(parts, position, wanted.case))
            return plain("ein" + agreement.pick(_nouns.EIN_ENDINGS))
        if isinstance(child.value, Number) and blank.form == "th" and position:
            weak = "e" if parts[position - 1] in ("die", "das") else "en"
            return plain(write_ordinal(int(child.value.amount), weak))
        if child.value == Number(Decimal(1)) and following and not blank.form:
            return plain("ein")
        inherits = child.category is tree.category is Category.ADJ
        form = blank.form or wanted.form * inherits
        person = wanted.person
        if form == "end":
            person = Person.MANY if gender(tree) == "p" else Person.ONE
        pieces = self.of(child, replace(wanted, form=form, person=person))
        if tree.category in (Category.NP, Category.NOUN) and "question" not in tree.classes:
            return [
                piece if piece.role is Role.ASKING else replace(piece, role=Role.PLAIN) for piece in pieces
            ]
        return pieces

    def _nominal(
        self, tree: Tree, parts: list[Part], position: int, preposition: str, wanted: Wanted
    ) -> list[Piece]:
        """A noun phrase, with the preposition before it."""
        blank = parts[position]
        assert isinstance(blank, Blank)
        child = tree.slots[blank.name]
        case, article = case_and_article(blank.form) if child.category is Category.NP else ("", "")
        case = case or ("n" if blank.name == SUBJECT and tree.category in SENTENCES else "")
        case = case or _case_at(parts, position, wanted.case)
        if tree.category is Category.NP and not preposition and case == wanted.case:
            listed = blank.name == tree.head or "und" in parts or "oder" in parts
            article = (
                (article if article == "t" or not wanted.article else wanted.article) if listed else article
            )
        if (
            case == "g"
            and not preposition
            and (has_no_article(child) or not child.slots or child.head not in child.slots)
        ):
            preposition, case = "von", "d"
        preposition, case = _suited(preposition, case, child)
        if child.silent:
            return self._missing(child, preposition, case, wanted)
        owner = "d" if blank.name == tree.head and article == "t" else wanted.owner
        form = blank.form if child.category is Category.NOUN else ""
        pieces = self.of(child, replace(wanted, form=form, case=case, article=article, owner=owner))
        if article == "k" and not pieces[0].text.startswith("kein"):
            return plain("nicht", *filter(None, [preposition])) + pieces
        if preposition:
            return _with_preposition(preposition, pieces, pronoun(child) in ("es", "das"))
        if spell(pieces) == "etwas":
            return [Piece("etwas", negated="nichts")]
        definite = (
            article != "k"
            and not pieces[0].negated
            and (
                pronoun(child)
                or pieces[0].article
                or _words.DETERMINER_FORMS.get(fold(pieces[0].text), "ein") != "ein"
            )
        )
        return with_role(pieces, Role.LIGHT) if definite or case == "d" or blank.name == SUBJECT else pieces

    def _missing(self, phrase: Tree, preposition: str, case: str, wanted: Wanted) -> list[Piece]:
        if not wanted.relative:
            return []
        relative = Agreement(gender(phrase), case).pick(_nouns.RELATIVES)
        return with_role(plain(*filter(None, [preposition]), relative), Role.ASKING)


def _agrees(tree: Tree, parts: list[Part], position: int) -> bool:
    """Whether this is a determiner, adjective or count that belongs to the noun slot after it."""
    part, *ahead = parts[position : position + 2]
    if isinstance(part, str):
        return part.endswith("~")
    counts = tree.slots[part.name].category is Category.NUMBER and not part.form
    return counts and any(isinstance(noun, Blank) and noun.form == "pl" for noun in ahead)


def _as_phrase(tree: Tree, parts: list[Part], head: str) -> Tree:
    slots = {part.name: tree.slots[part.name] for part in parts if isinstance(part, Blank)}
    return Tree(Category.NP, tuple(p + " " if isinstance(p, str) else p for p in parts), slots, head)


def _has_object(tree: Tree, parts: list[Part]) -> bool:
    """Then a reflexive pronoun is in the dative: "ich sehe mir das an"."""
    for position, part in enumerate(parts):
        if isinstance(part, str) and fold(part) in _words.PREPOSITIONS | _words.CONTRACTIONS.keys():
            return False
        if isinstance(part, str) and part[0].isupper() and position:
            return True
        if isinstance(part, Blank) and part.name != SUBJECT and tree.slots[part.name].category is Category.NP:
            return case_and_article(part.form)[0] in ("", "a")
    return False


def _with_preposition(preposition: str, pieces: list[Piece], thing: bool) -> list[Piece]:
    text, role = spell(pieces), Role.ASKING if pieces[0].role is Role.ASKING else Role.PLAIN
    if pieces[0].role is Role.TAIL:
        return pieces  # a question as an object needs none
    if preposition in ("um", "gegen") and Piece("um") in pieces:  # "morgen um 8 Uhr"
        return [Piece(preposition) if piece == Piece("um") else piece for piece in pieces]
    if text in _PLACE_WORDS:
        near = text if preposition in ("in", "an", "auf", "bei") else f"{preposition} {text}"
        return [Piece(_PLACE_WORDS[text].get("zu" if preposition == "nach" else preposition, near), role)]
    if (thing or text == "was") and fold(preposition) not in _WITHOUT_DA | _words.GENITIVE_PREPOSITIONS:
        return [
            Piece(("wo" if text == "was" else "da") + "r" * (preposition[0] in "aiuü") + preposition, role)
        ]
    return [
        Piece(preposition, role),
        *(replace(piece, negated="") for piece in with_role(pieces, Role.PLAIN)),
    ]
