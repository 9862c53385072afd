"""A match, read back into the entries that it used. Nothing here belongs to one language."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, field, replace

from firmware_app.languages._grammar import SUBJECT, Category, Mark
from firmware_app.languages._lattice import Edge, Lattice
from firmware_app.phrasebook._compiler import senses_of
from firmware_app.phrasebook._entries import Entry, Tag
from firmware_app.phrasebook._layers import LayerName, Phrasebook
from firmware_app.translation._matcher import Match, Op

_NO_TAG = Tag()
_SPEAKER, _LISTENER, _THING, _OTHERS = "I", "you", "it", "they"  # names of entries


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
    marks: frozenset[str] = frozenset()  # of every edge that it covers
    joined: bool = False  # its first word is probably one phrase with the word before it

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
        return mark in self.marks

    def predicate_has_mark(self, mark: str) -> bool:
        """On its own words or its verb's, and not on those of an object or of a clause inside it."""
        if mark not in self.marks:
            return False
        inner = self.slot_of(Category.VERB) or self.slot_of(Category.ADJ)
        return any(mark in e.marks for e in self.edges) or bool(inner and inner.predicate_has_mark(mark))

    def slot_of(self, category: Category) -> Derivation | None:
        return next(
            (slot for name, slot in self.slots.items() if self.entry.slots[name].category is category), None
        )


class Reader:
    """Reads the matches of one lattice; a phrase that several covers share is read once."""

    def __init__(self, phrasebook: Phrasebook, lattice: Lattice, answers_question: bool) -> None:
        self._phrasebook, self._lattice, self._answers_question = phrasebook, lattice, answers_question
        self._read: dict[int, Derivation] = {}
        self._joints = {edge.start for edge in lattice.edges if Mark.JOINED in edge.marks}

    def read(self, match: Match) -> Derivation:
        if id(match) not in self._read:
            self._read[id(match)] = self._derive(match)
        return self._read[id(match)]

    def _derive(self, match: Match) -> Derivation:
        edges = self._lattice.edges
        if match.edge >= 0:
            edge = edges[match.edge]
            value = Derivation(Entry(Category(match.category)), match.sense, match, edges=[edge])
            value.marks, value.joined = edge.marks, Mark.JOINED in edge.marks
            return value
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
        children = [*node.slots.values(), *node.adjuncts]
        node.marks = node.marks.union(*(edge.marks for edge in node.edges), *(c.marks for c in children))
        node.joined = match.start in self._joints
        for name in names:
            if name not in node.slots and name != node.gap:
                node.slots[name] = self._supply(node, name)
            elif "question" in node.entry.classes and name in node.slots:
                node.slots[name] = self._reported(node.slots[name])
        return node

    def _reported(self, question: Derivation) -> Derivation:
        """Asked outright, 置いたか is about the listener; in 置いたか忘れた it is not."""
        subject, verb = question.slots.get(SUBJECT), question.slot_of(Category.VERB)
        if not (subject and verb) or subject.match or subject.entry.name != _LISTENER:
            return question
        if question.predicate_has_mark(Mark.HONORIFIC):
            return question
        if "event" in verb.word().entry.classes and not question.entry.slots[SUBJECT].classes:
            name = _THING
        elif question.predicate_has_mark(Mark.PAST):
            name = _SPEAKER
        else:
            return question
        return replace(question, slots={**question.slots, SUBJECT: self._named(name, guessed=True)})

    def _named(self, name: str, guessed: bool) -> Derivation:
        entry = self._phrasebook.named[name]
        return Derivation(entry, senses_of(entry)[0], guessed=guessed)

    def _supply(self, node: Derivation, slot: str) -> Derivation:
        spec = node.entry.slots[slot]
        name, guessed = spec.default, spec.default_is_guess
        if slot == SUBJECT and name in (_SPEAKER, _LISTENER, _THING):
            name, guessed = self._subject(node, name, guessed)
        return self._named(name, guessed)

    def _subject(self, node: Derivation, name: str, guessed: bool) -> tuple[str, bool]:
        """The predicate, its courtesy and the previous turn may each say who is meant."""
        verb, adjective = node.slot_of(Category.VERB), node.slot_of(Category.ADJ)
        if verb and verb.word().entry.classes[:1] == ("event",) and not node.entry.slots[SUBJECT].classes:
            return _THING, False
        if adjective and name == _THING and adjective.word().entry.classes[:1] == ("person",):
            asks = node.entry.category is Category.QUESTION or node.predicate_has_mark(Mark.HONORIFIC)
            return _LISTENER if asks else _SPEAKER, True
        if name != _THING and node.predicate_has_mark(Mark.HONORIFIC):
            return _LISTENER, False
        if name == _SPEAKER and verb and verb.predicate_has_mark(Mark.FAVOUR):
            return _OTHERS, True
        remarks = node.predicate_has_mark(Mark.CONFIRMING) and node.predicate_has_mark(Mark.PAST)
        if verb and name == _SPEAKER and remarks and not node.predicate_has_mark(Mark.HUMBLE):
            return _LISTENER, True  # one does not ask for agreement about what one did oneself
        if guessed and name != _THING and node.has_mark(Mark.HUMBLE):
            return _SPEAKER, False
        answers = self._answers_question and name == _SPEAKER and node.entry.category is Category.CLAUSE
        return name, guessed and not answers
