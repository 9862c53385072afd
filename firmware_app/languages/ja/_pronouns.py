"""Japanese names the listener only where nothing else shows who is meant."""

import re
from dataclasses import replace

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category
from firmware_app.languages._tree import Blank, Tree

_YOU, _YOUR = "あなた", "あなたの"
_ADVISES = re.compile("なければなりません|必要があります")


def without_listener(tree: Tree, speaker_acts: bool = False, subordinate: bool = False) -> Tree:
    """`speaker_acts` says that the clause above has no subject but the speaker."""
    if not tree.slots:
        return tree
    is_clause = tree.category in SENTENCES
    asks = tree.category is Category.QUESTION
    if is_clause:
        speaker_acts = SUBJECT not in tree.slots and not _text_of(tree).endswith(
            ("ください。", "いただけますか。")
        )
    slots = dict(tree.slots)
    for blank, following in zip(tree.parts, (*tree.parts[1:], ""), strict=False):
        if not isinstance(blank, Blank):
            continue
        child, particle = slots[blank.name], following[:1] if isinstance(following, str) else ""
        if child.parts == (_YOU,):
            if blank.name == SUBJECT:
                unsaid = asks or subordinate or bool(_ADVISES.search(_text_of(tree)))
            else:
                unsaid = tree.category is Category.VERB and speaker_acts and particle in ("を", "に")
            slots[blank.name] = replace(child, silent=True) if unsaid else child
        elif child.parts[:1] == (_YOUR,) and asks and particle in ("は", "を") and len(slots) == 1:
            slots[blank.name] = child.slots[child.head]
        else:
            conditions = is_clause and "D" in slots and blank.form in ("tara", "attr", "te", "ba")
            slots[blank.name] = without_listener(child, speaker_acts, conditions and _commands(slots["D"]))
    return replace(tree, slots=slots)


def _commands(clause: Tree) -> bool:
    return _text_of(clause).endswith("ください。") or getattr(clause.slots.get(SUBJECT), "parts", ()) == (
        _YOU,
    )


def _text_of(tree: Tree) -> str:
    return "".join(part for part in tree.parts if isinstance(part, str))
