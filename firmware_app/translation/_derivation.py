"""A match, read back into the entries that it used. Nothing here belongs to one language."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field

from firmware_app.languages._grammar import SUBJECT, Category, Mark
from firmware_app.languages._lattice import Edge, Lattice
from firmware_app.phrasebook._compiler import senses_of
from firmware_app.phrasebook._entries import Entry, Tag
from firmware_app.phrasebook._layers import LayerName, Phrasebook
from firmware_app.translation._matcher import Match, Op

_NO_TAG = Tag()
_SPEAKER, _LISTENER, _THING = "I", "you", "it"  # names of entries


@dataclass(slots=True, eq=False)
class Derivation:
    entry: Entry
    sense: int
    match: Match | None = None  # none if it was supplied
    layer: LayerName = LayerName.SHIPPED
    tag: Tag = _NO_TAG
    slots: dict[str, Derivation] = field(default_factory=dict)
    adjuncts: list[Derivation] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)  # those that it consumed itself
    guessed: bool = False  # supplied, and nothing settles it

    @property
    def gap(self) -> str:
        """The slot that is missing, or that holds the phrase with the gap."""
        return "" if self.tag.gap is None else list(self.entry.slots)[self.tag.gap]

    def word(self) -> Derivation:
        head = self.slots.get(self.entry.head)
        return head.word() if head else self

    def walk(self) -> Iterator[Derivation]:
        yield self
        for child in (*self.slots.values(), *self.adjuncts):
            yield from child.walk()

    def has_mark(self, mark: str) -> bool:
        return any(mark in edge.marks for node in self.walk() for edge in node.edges)

    def slot_of(self, category: Category) -> Derivation | None:
        return next(
            (slot for name, slot in self.slots.items() if self.entry.slots[name].category is category), None
        )


class Reader:
    """Reads the matches of one lattice; a phrase that several covers share is read once."""

    def __init__(self, phrasebook: Phrasebook, lattice: Lattice, answers_question: bool) -> None:
        self._phrasebook, self._lattice, self._answers_question = phrasebook, lattice, answers_question
        self._read: dict[int, Derivation] = {}

    def read(self, match: Match) -> Derivation:
        if id(match) not in self._read:
            self._read[id(match)] = self._derive(match)
        return self._read[id(match)]

    def _derive(self, match: Match) -> Derivation:
        edges = self._lattice.edges
        if match.edge >= 0:
            return Derivation(Entry(Category(match.category)), match.sense, match, edges=[edges[match.edge]])
        layer = self._phrasebook.layers[match.layer]
        node = Derivation(layer.entry(match.entry), match.sense, match, layer.name, Tag.unpack(match.tag))
        names = list(node.entry.slots)
        order = iter(node.tag.order)
        for step in match.steps:
            if step.child is not None and step.op is Op.FILL:
                node.slots[names[next(order)]] = self.read(step.child)
            elif step.child is not None:
                node.adjuncts.append(self.read(step.child))
            elif step.edge >= 0:
                node.edges.append(edges[step.edge])
        for name in names:
            if name not in node.slots and name != node.gap:
                node.slots[name] = self._supply(node, name)
        return node

    def _supply(self, node: Derivation, slot: str) -> Derivation:
        spec = node.entry.slots[slot]
        name, guessed = spec.default, spec.default_is_guess
        if slot == SUBJECT and name in (_SPEAKER, _LISTENER, _THING):
            name, guessed = self._subject(node, name, guessed)
        entry = self._phrasebook.named[name]
        return Derivation(entry, senses_of(entry)[0], guessed=guessed)

    def _subject(self, node: Derivation, name: str, guessed: bool) -> tuple[str, bool]:
        """The predicate, its courtesy and the previous turn may each say who is meant."""
        verb, adjective = node.slot_of(Category.VERB), node.slot_of(Category.ADJ)
        if verb and verb.word().entry.classes[:1] == ("event",) and not node.entry.slots[SUBJECT].classes:
            return _THING, False
        if adjective and name == _THING and adjective.word().entry.classes[:1] == ("person",):
            return _LISTENER if node.entry.category is Category.QUESTION else _SPEAKER, True
        if guessed and name != _THING and node.has_mark(Mark.HONORIFIC):
            return _LISTENER, False
        if guessed and name != _THING and node.has_mark(Mark.HUMBLE):
            return _SPEAKER, False
        answers = self._answers_question and name == _SPEAKER and node.entry.category is Category.CLAUSE
        return name, guessed and not answers
