"""The order of the modifiers that follow a noun, whichever the source said first."""

from dataclasses import replace
from enum import IntEnum

from firmware_app.languages._grammar import Category
from firmware_app.languages._tree import Blank, Tree
from firmware_app.languages.fr._agreement import JOINTS
from firmware_app.languages.fr._words import word_by_word


class _Place(IntEnum):
    ADJECTIVE = 0
    COMPLEMENT = 1
    CARRIER = 2  # "avec Air France"
    TIME = 3


def in_order(tree: Tree) -> Tree:
    """ "Les vols directs du matin de Nice à Lyon lundi"."""
    place = _place(tree)
    if place is None:
        return tree
    inner = in_order(tree.slots[tree.head])
    inner_place = _place(inner) if inner.category is tree.category else None
    if inner_place is None or inner_place <= place:
        return _with_head(tree, inner)
    return _with_head(inner, in_order(_with_head(tree, inner.slots[inner.head])))


def _with_head(tree: Tree, head: Tree) -> Tree:
    return replace(tree, slots={**tree.slots, tree.head: head})


def _place(tree: Tree) -> _Place | None:
    """Of the modifier that this phrase adds after its head; none if it has to stay where it is."""
    if tree.category not in (Category.NP, Category.NOUN) or tree.parts[:1] != (Blank(tree.head),):
        return None
    others = [slot for name, slot in tree.slots.items() if name != tree.head]
    first, *_ = [*word_by_word(tree.parts, tree.category)[1:], ","]
    if tree.attributes or first in (",", "et", "ou", "ni", "qui", "que", "où", "le"):
        return None
    if tree.category is Category.NOUN:
        if isinstance(first, Blank) and tree.slots[first.name].category is Category.ADJ:
            if first.form:
                return None
            first = word_by_word(tree.slots[first.name].parts, Category.ADJ)[0]
        return _Place.COMPLEMENT if first in JOINTS else _Place.ADJECTIVE
    if others and all("time" in slot.classes for slot in others):
        return _Place.TIME
    if others and all("organization" in slot.classes for slot in others):
        return _Place.CARRIER
    movable = all(slot.category is Category.ADV or "place" in slot.classes for slot in others)
    return _Place.COMPLEMENT if others and movable else None
