"""The order of an English clause's words: inversion, "do", question words and adverbs."""

import re
from dataclasses import replace
from functools import lru_cache

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category, Mark
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages.en._inflection import inflect

AUXILIARIES = frozenset(
    "is am are was were do does did have has can could will would shall should may must".split()
)
SUBJECT_WORDS = frozenset("I you we it they he she this that there".split())
PUNCTUATION = (".", "?", "!", ",")
_STATES = frozenset(
    "like love hate prefer want need know understand remember believe belong own mean have live cost include "
    "contain seem sound fit suit resemble".split()
)
_PAST_OF = {"is": "was", "am": "was", "I'm": "I was", "isn't": "wasn't", "don't": "didn't", "can": "could"}
_FUTURE = re.compile(r"\b(tomorrow|tonight|later|soon|next (week|month|year))\b")
_WORD = re.compile(r"[,?!]|\.$|(?:[^\s,?!]|,(?=\d))+?(?=\.$|[\s?!]|,(?!\d)|$)")


@lru_cache(maxsize=4096)
def word_by_word(parts: tuple[Part, ...], category: Category) -> tuple[Part, ...]:
    """A wording word by word, without the capital that only opens a sentence."""
    split = [word for part in parts for word in (_WORD.findall(part) if isinstance(part, str) else [part])]
    opens_sentence = category in SENTENCES or category is Category.SAY
    if (
        opens_sentence
        and isinstance(split[0], str)
        and not re.match(r"I\b|[A-Z]{2}|M[rs]|Japan|English", split[0])
    ):
        split[0] = split[0][0].lower() + split[0][1:]
    if not opens_sentence and len(split) > 1 and split[-1] == "." and isinstance(split[-2], str):
        split[-2:] = [split[-2] + "."]
    return tuple(split)


def holds_question_word(tree: Tree) -> bool:
    if tree.silent or "question" in tree.classes:
        return False
    return "wh" in tree.flags or any(map(holds_question_word, _phrases_in(tree)))


def _phrases_in(tree: Tree) -> list[Tree]:
    return [child for child in tree.children() if child.category is not Category.QUESTION]


def without_wh(tree: Tree) -> tuple[Tree, Tree | None]:
    """Take out the phrase that asks. A verb, or an adjunct's preposition, stays behind."""
    for child in _phrases_in(tree):
        if not holds_question_word(child):
            continue
        if "wh" in child.flags or child.category in (Category.NP, Category.NOUN, Category.ADJ):
            rest, asking = replace(child, silent=True), child
        else:
            rest, found = without_wh(child)
            asking = found or child
        slots = {name: rest if slot is child else slot for name, slot in tree.slots.items()}
        adjuncts = tuple(rest if adjunct is child else adjunct for adjunct in tree.adjuncts)
        return replace(tree, slots=slots, adjuncts=adjuncts), asking
    return tree, None


def verb_slot(tree: Tree, parts: list[Part]) -> int | None:
    verbs = (
        n
        for n, p in enumerate(parts)
        if isinstance(p, Blank) and tree.slots[p.name].category is Category.VERB
    )
    return next(verbs, None)


def uninvert(tree: Tree, parts: list[Part]) -> None:
    """Put a question's subject before its verb."""
    at = next((n for n, part in enumerate(parts[:-1]) if part in AUXILIARIES), None)
    if at is None or not (isinstance(parts[at + 1], Blank) or parts[at + 1] in SUBJECT_WORDS):
        return
    auxiliary, subject = parts[at : at + 2]
    parts[at : at + 2] = subject, auxiliary
    verb = verb_slot(tree, parts)
    if auxiliary in ("do", "does", "did") and verb == at + 2 and isinstance(blank := parts[verb], Blank):
        parts[at + 1 : at + 3] = [Blank(blank.name, "past" if auxiliary == "did" else "s")]
    elif auxiliary == "did" and isinstance(word := [*parts, ""][at + 2], str) and word.isalpha():
        parts[at + 1 : at + 3] = [inflect(word, "past")]
    elif auxiliary == "do" and subject in SUBJECT_WORDS:
        del parts[at + 1]


def drop_do_before_be(tree: Tree, parts: list[Part]) -> Tree:
    """ "Be" takes no "do": it is negated and inverted itself."""
    at = verb_slot(tree, parts)
    support = {
        "do": "is",
        "does": "is",
        "did": "was",
        "don't": "isn't",
        "doesn't": "isn't",
        "didn't": "wasn't",
    }
    used = next((n for n, part in enumerate(parts) if part in support), None)
    if (
        at is None
        or used is None
        or Blank(SUBJECT) not in parts[max(used - 1, 0) : used + 2]
        or at > used + 2
    ):
        return tree
    name = parts[at].name  # type: ignore[union-attr]
    verb = tree.slots[name]
    words = word_by_word(verb.parts, Category.VERB)
    if words[0] != "be" or len(words) == 1:
        return tree
    parts[used] = support[str(parts[used])]
    rest = tuple(word + " " if isinstance(word, str) else word for word in words[1:])
    return replace(tree, slots={**tree.slots, name: replace(verb, parts=rest)})


def simplify_state(tree: Tree, parts: list[Part]) -> None:
    """ "I know" and "I like", where Japanese has the form of "I am knowing" and "I'll like"."""
    at = verb_slot(tree, parts)
    if at is None or not isinstance(blank := parts[at], Blank) or not (verb := tree.slots[blank.name]).parts:
        return
    first = word_by_word(verb.parts, Category.VERB)[0]
    if first not in _STATES or (first == "have" and not verb.slots):
        return
    present = Blank(blank.name, "s")
    if parts[:at] == ["I'll"] and first != "have":
        parts[: at + 1] = ["I", present]
    elif parts[at - 1 : at] == ["is"] and blank.form == "ing":
        parts[at - 1 : at + 1] = [present]
    elif blank.form == "ing" and at == 2 and parts[0] == "is":
        parts[0], parts[at] = "do", Blank(blank.name)


def put_in_future(tree: Tree, parts: list[Part]) -> None:
    """Japanese has one tense for habits and plans. A time to come, or a courteous question, means a plan."""
    at = verb_slot(tree, parts)
    if at is None or not isinstance(blank := parts[at], Blank) or not (verb := tree.slots[blank.name]).parts:
        return
    if word_by_word(verb.parts, Category.VERB)[0] in _STATES:
        return
    planned = any(map(_is_to_come, (*tree.adjuncts, *verb.adjuncts)))
    if parts[: at + 1] == [Blank(SUBJECT), Blank(blank.name, "s")] and planned:
        parts[at : at + 1] = "will", Blank(blank.name)
    elif parts[:at] == ["do", Blank(SUBJECT)] and (planned or Mark.HONORIFIC in tree.flags):
        parts[0] = "will"


def put_in_past(tree: Tree, parts: list[Part]) -> None:
    """Japanese gives a clause of time the tense of the one that holds it by leaving it unmarked."""
    at = verb_slot(tree, parts)
    if at and parts[at - 1] in ("I'll", "will") and isinstance(verb := parts[at], Blank):
        parts[at - 1 : at + 1] = ["I"] * (parts[at - 1] == "I'll") + [Blank(verb.name, "past")]
        return
    for position, part in enumerate(parts[:3]):
        if isinstance(part, str) and part in _PAST_OF:
            parts[position] = _PAST_OF[part]
            return
        if isinstance(part, Blank) and part.form == "s":
            parts[position] = Blank(part.name, "past")


def _is_to_come(tree: Tree) -> bool:
    said = any(isinstance(part, str) and _FUTURE.search(part) for part in tree.parts)
    return said or any(map(_is_to_come, tree.slots.values()))


def with_please_first(words: list[str]) -> list[str]:
    """ "Please sit down and wait", not "Sit down, and please wait"."""
    for at in range(1, len(words) - 3):
        if words[at : at + 3] == [",", "and", "please"]:
            return ["please", *words[:at], "and", *words[at + 3 :]]
    return words


def mid_position(tree: Tree, parts: list[Part]) -> int:
    """After the subject and any auxiliary that stands by it."""
    verb = verb_slot(tree, parts)
    if verb is not None and parts[verb - 1] != "to":
        return verb
    for position, part in enumerate(parts):
        if isinstance(part, Blank) or part.split("'")[0] in SUBJECT_WORDS or part == "please":
            following = parts[position + 1] if position + 1 < len(parts) else ""
            main_verb = following in ("have", "has", "do") and "pp" not in {
                getattr(p, "form", "") for p in parts
            }
            auxiliary = (following in AUXILIARIES and not main_verb) or str(following).endswith("n't")
            return position + 1 + auxiliary
    return len(parts) - (parts[-1] in PUNCTUATION)
