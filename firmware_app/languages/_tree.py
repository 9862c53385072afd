"""What transfer hands to generation: a shallow tree, with one language's wording at each node."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from firmware_app.languages._grammar import Category
from firmware_app.languages._values import Value


class Blank(NamedTuple):
    """A slot as a wording writes it: `{X}`, or `{X:the}` with a form."""

    name: str
    form: str = ""


Part = str | Blank


@dataclass(slots=True)
class Tree:
    category: Category
    parts: tuple[Part, ...] = ()
    slots: Mapping[str, Tree] = field(default_factory=dict)
    head: str = ""  # the slot that the phrase takes its number, counter and class from
    adjuncts: tuple[Tree, ...] = ()
    flags: frozenset[str] = frozenset()  # of the entry, for all languages
    attributes: frozenset[str] = frozenset()  # of the word in this language
    classes: frozenset[str] = frozenset()  # its thesaurus node and all above it
    value: Value | None = None
    plural: bool = False
    article: str = ""  # the mark of the source's article, if this phrase opened with one
    silent: bool = False  # said elsewhere in the sentence, or not at all

    def word(self) -> Tree:
        """The node that heads this phrase."""
        return self.slots[self.head].word() if self.head in self.slots else self

    def children(self) -> Iterator[Tree]:
        yield from self.slots.values()
        yield from self.adjuncts


class UnsayableError(Exception):
    """The tree has no grammatical form in this language, so another derivation must be used."""
