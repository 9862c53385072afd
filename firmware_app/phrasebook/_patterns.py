"""What an index holds. Costs are whole hundredths of a nat (-100 ln P), so every machine agrees on them."""

from typing import NamedTuple

from firmware_app.languages._lattice import NEVER

MAX_CATEGORIES = 32
MAX_ELEMENTS = 64


class Literal(NamedTuple):
    """A word of a pattern."""

    symbol: str
    delete_cost: int = NEVER
    alter_group: int = 0  # 1 to 255: another word of the same group may stand here
    alter_cost: int = 0
    adjuncts: int = 0  # a bit per category whose phrases may be added just before this element


class Slot(NamedTuple):
    """A place for a phrase."""

    category: int
    classes: tuple[int, ...] = ()  # thesaurus nodes that fit at no cost; none means that all do
    strict: bool = False  # phrases of other classes are barred, not just costly
    is_head: bool = False  # the match takes its sense from this phrase
    adjuncts: int = 0


class Pattern(NamedTuple):
    """One wording of an entry, in one language."""

    language: str
    category: int
    elements: tuple[Literal | Slot, ...]
    prior: int  # at least 1
    entry: int  # which of the index's entries it belongs to
    sense: int = 0  # its thesaurus node, unless a slot is its head
    tag: int = 0  # 32 bits that the matcher hands back unread
    trailing_adjuncts: int = 0
    features_on: int = 0  # 8 bits each: features that it needs to be on, and off, where it ends
    features_off: int = 0


class ThesaurusNode(NamedTuple):
    """Node 0 is the root and its own parent; any other node comes after its parent."""

    name: str
    parent: int
    alter_cost: int  # of putting one word for another when this is their lowest common node
