"""What a derivation is made of, as far as a track record can be kept of it."""

import zlib
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category
from firmware_app.phrasebook._layers import LayerName
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Op

_NOMINAL = (Category.NP, Category.NOUN)


class Trait(NamedTuple):
    kind: str
    key: int
    broad_key: int  # the same, with classes in place of words


def traits(segment: Derivation, languages: tuple[str, str]) -> Iterator[Trait]:
    """Each entry and edit, and each two words that were put together."""
    names = {node: _name(node, languages) for node in segment.walk()}

    def trait(kind: str, frame: str, *words: Derivation) -> Trait:
        narrow = " ".join((kind, frame, *(names[word.word()] for word in words)))
        broad = " ".join((kind, frame, *(f"@{word.sense}" for word in words)))
        return Trait(kind, zlib.crc32(narrow.encode()), zlib.crc32(broad.encode()))

    for node, name in names.items():
        if node.match is None or not node.entry.lines or node.layer is LayerName.USER:
            continue
        kind = _kind(node)
        yield trait(kind + ("_pattern" if node.entry.slots else ""), name)
        heard = iter(node.edges)
        for step in node.match.steps:
            symbol = next(heard).symbol if step.child is None and step.edge >= 0 else ""
            if step.op in (Op.ADD, Op.DELETE, Op.ALTER) and step.cost > 20:
                yield trait("edit", f"{name} {step.symbol}>{symbol}")
        for slot_name, slot in node.slots.items():
            if slot.match and slot.entry.lines and slot_name != SUBJECT:
                role = "head" if slot_name == node.entry.head else "filler"
                yield trait(f"{kind}_{role}", f"{name} {slot_name}", slot)
        for (first, one), (_, other) in combinations(node.slots.items(), 2):
            if one.entry.lines and other.entry.lines:
                yield trait("subject" if first == SUBJECT else f"{kind}_pair", name, one, other)
        for adjunct in node.adjuncts:
            yield trait("adjunct" if adjunct.slots else "adverb", names[adjunct], node)


def _kind(node: Derivation) -> str:
    category = node.entry.category
    return "clause" if category in SENTENCES else "noun" if category in _NOMINAL else category.name.lower()


def _name(node: Derivation, languages: tuple[str, str]) -> str:
    """An entry whose spoken wordings are edited starts afresh."""
    spoken = (node.entry.lines[code][0].wordings[0] for code in languages if code in node.entry.lines)
    return " ".join((node.entry.category.name, *spoken))
