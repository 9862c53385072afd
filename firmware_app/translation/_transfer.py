"""A derivation into a tree in one language: the target's, or for `back` the speaker's own."""

from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial

from firmware_app.languages._grammar import SENTENCES, Category, Mark
from firmware_app.languages._tree import Blank, Tree, UnsayableError
from firmware_app.phrasebook import _wordings
from firmware_app.phrasebook._compiler import example_slots, word_of
from firmware_app.phrasebook._entries import Example, Line
from firmware_app.phrasebook._thesaurus import Thesaurus
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._nearest import Examples

_SAME_CLASS = 0.1  # so that the very word of an example is nearer than its neighbours


class Transfer:
    def __init__(self, thesaurus: Thesaurus, language: str, echo: bool) -> None:
        """`echo` is for the speaker's language: it keeps the line that matched, and says guesses aloud."""
        self._thesaurus, self._language, self._echo = thesaurus, language, echo
        self._nearest: dict[tuple[Line, ...], Callable[[tuple[Example, ...]], tuple[int, float]]] = {}

    def tree(self, node: Derivation, filler: Tree | None = None) -> Tree:
        """`filler` is the phrase that is missing from this one."""
        entry = node.entry
        if not entry.lines:
            return Tree(entry.category, value=node.edges[0].value)
        line = self.choose(node)[0]
        unsaid = frozenset(name for name, slot in node.slots.items() if self._goes_unsaid(node, name, slot))
        parts = _wordings.spoken(line.wordings[0], unsaid)
        said = {part.name for part in parts if isinstance(part, Blank)}
        slots = {
            name: self.tree(slot, filler if name == node.gap else None)
            for name, slot in node.slots.items()
            if not entry.slots[name].gap
        }
        if node.gap and node.gap not in node.slots and filler:
            slots[node.gap] = filler
        for name, spec in entry.slots.items():
            if spec.gap:
                moved = slots[spec.gap]
                # In "something to eat" and "what he said", the phrase's own words stand for the object.
                silent = spec.gap in said or (
                    entry.category is Category.NP and not node.slots[spec.gap].match
                )
                slots[name] = self.tree(node.slots[name], replace(moved, silent=silent))
        return Tree(
            entry.category,
            parts,
            {name: slot for name, slot in slots.items() if name in said},
            entry.head,
            tuple(self.tree(adjunct) for adjunct in node.adjuncts),
            entry.flags | _tone(node),
            frozenset(line.attributes),
            self._thesaurus.names(node.sense),
            plural=bool(node.edges) and not entry.slots and Mark.PLURAL in node.edges[-1].marks,
            article="" if self._echo else _article(node),
        )

    def choose(self, node: Derivation) -> tuple[Line, float]:
        """The line to say, and how far its nearest example is if there was a choice."""
        lines = node.entry.lines.get(self._language)
        if not lines:
            raise UnsayableError
        if self._echo or len(lines) == 1:
            return lines[node.tag.line if self._echo else 0], 0.0
        key = tuple(lines)
        if (nearest := self._nearest.get(key)) is None:
            stored = [(words, number) for number, line in enumerate(lines) for words in line.like]
            examples: Examples[Example, int] = Examples(
                stored, partial(example_distance, self._thesaurus), lambda example: example.sense
            )
            nearest = self._nearest[key] = lru_cache(maxsize=256)(examples.nearest)
        words = tuple(self._example(node.slots.get(name)) for name in example_slots(node.entry))
        number, distance = nearest(words)
        return lines[number], distance / len(words)

    def _goes_unsaid(self, node: Derivation, name: str, slot: Derivation) -> bool:
        usual = bool(slot.entry.name) and slot.entry.name == node.entry.slots[name].default
        return (usual or "faint" in slot.entry.flags) and not (self._echo and slot.guessed)

    def _example(self, slot: Derivation | None) -> Example:
        word = slot.word().entry if slot else None
        sense = self._thesaurus.nodes[slot.sense if slot else 0].name
        return Example(word_of(word) if word and word.lines else "", sense)


def _article(node: Derivation) -> str:
    marks = node.edges[0].marks if node.edges else frozenset()
    return next((mark for mark in (Mark.PARTITIVE, Mark.INDEFINITE, Mark.DEFINITE) if mark in marks), "")


def _tone(node: Derivation) -> set[str]:
    """What the speaker's words say about a clause that its entry does not."""
    if node.entry.category not in SENTENCES:
        return set()
    return {*[Mark.HONORIFIC] * node.predicate_has_mark(Mark.HONORIFIC), *node.marks & {Mark.PAST}}


def example_distance(thesaurus: Thesaurus, heard: Example, stored: Example) -> float:
    if stored.word and heard.word == stored.word:
        return 0.0
    one, other = thesaurus.numbers[heard.sense], thesaurus.numbers[stored.sense]
    if not stored.word and thesaurus.is_a(one, other):
        return _SAME_CLASS * thesaurus.distance(one, other)
    return max(_SAME_CLASS, thesaurus.distance(one, other) * (0.4 if one == other else 1))
