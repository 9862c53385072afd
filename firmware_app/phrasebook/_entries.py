"""Phrasebook entries, and the form in which an index stores them."""

import json
from dataclasses import dataclass, field
from typing import NamedTuple

from firmware_app.languages._grammar import Category

MAX_SLOTS = 6
ENCODING = 1  # raised when `Entry.decode` can no longer read what was encoded before


class SlotSpec(NamedTuple):
    category: Category
    classes: tuple[str, ...] = ()
    strict: bool = False
    default: str = ""  # the name of the entry that fills it when it goes unsaid
    default_is_guess: bool = False
    gap: str = ""  # the slot whose phrase is missing from this one
    asking: bool = False  # takes only a phrase such as "what" or "which bus"
    command: bool = False  # takes only an order or request


class Example(NamedTuple):
    """A word of a `like` example: the wording as written, and its class."""

    word: str
    sense: str


class Line(NamedTuple):
    """One language's wordings. An entry may have several lines for a language, chosen by `like`."""

    wordings: tuple[str, ...]
    attributes: tuple[str, ...] = ()
    like: tuple[tuple[Example, ...], ...] = ()
    number: int = 0  # in the source file


@dataclass(slots=True)
class Entry:
    category: Category
    classes: tuple[str, ...] = ()
    flags: frozenset[str] = frozenset()
    slots: dict[str, SlotSpec] = field(default_factory=dict)
    head: str = ""
    lines: dict[str, list[Line]] = field(default_factory=dict)
    name: str = ""
    cost: int = 0  # added to its prior
    file: str = ""
    line: int = 0

    @property
    def origin(self) -> str:
        return f"{self.file}:{self.line}"

    def encode(self) -> bytes:
        """Only what transfer needs: of the wordings, the one that is spoken."""
        lines = {
            language: [[line.wordings[0], line.attributes, line.like] for line in lines]
            for language, lines in self.lines.items()
        }
        fields = [self.category, self.classes, sorted(self.flags), self.slots, self.head, lines, self.name]
        return json.dumps([*fields, self.file, self.line], ensure_ascii=False, separators=(",", ":")).encode()

    @classmethod
    def decode(cls, data: bytes) -> "Entry":
        category, classes, flags, slots, head, lines, name, file, line = json.loads(data)
        return cls(
            Category(category),
            tuple(classes),
            frozenset(flags),
            {
                name: SlotSpec(Category(kind), tuple(kinds), *rest)
                for name, (kind, kinds, *rest) in slots.items()
            },
            head,
            {language: [_decode_line(*line) for line in found] for language, found in lines.items()},
            name,
            file=file,
            line=line,
        )


def _decode_line(spoken: str, attributes: list[str], like: list[list[list[str]]]) -> Line:
    return Line(
        (spoken,), tuple(attributes), tuple(tuple(Example(*word) for word in words) for words in like)
    )


class Tag(NamedTuple):
    """What a pattern tells transfer about itself, in the 32 bits that the matcher hands back."""

    order: tuple[int, ...] = ()  # the entry's slots, as they come in the wording
    gap: int | None = None  # the slot that is missing, or that holds the phrase with the gap
    guess: bool = False
    line: int = 0

    def pack(self) -> int:
        bits = sum((slot + 1) << (3 * place) for place, slot in enumerate(self.order))
        return bits | (0 if self.gap is None else self.gap + 1) << 18 | self.guess << 21 | self.line << 22

    @classmethod
    def unpack(cls, bits: int) -> "Tag":
        order = tuple(slot - 1 for place in range(MAX_SLOTS) if (slot := bits >> (3 * place) & 7))
        gap = bits >> 18 & 7
        return cls(order, gap - 1 if gap else None, bool(bits >> 21 & 1), bits >> 22)
