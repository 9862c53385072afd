"""What a derivation is made of, as far as a track record can be kept of it."""

import zlib
from collections.abc import Iterator
from itertools import combinations
from typing import NamedTuple

from firmware_app.languages._grammar import SUBJECT
from firmware_app.phrasebook._layers import LayerName
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Op


class Trait(NamedTuple):
    kind: str  # an entry or its edit; the head in a pattern; or a link between words
    key: int
    broad_key: int  # the same, with classes in place of words


def traits(segment: Derivation, languages: tuple[str, str]) -> Iterator[Trait]:
    """Each entry and edit, and each two words that were put together."""
    names = {node: _name(node, languages) for node in segment.walk()}
    own = {node for node in names if node.layer is LayerName.USER}  # the user vouches for these

    def trait(kind: str, frame: str, *words: Derivation) -> Trait:
        narrow = " ".join((kind, frame, *(names[word.word()] for word in words)))
        broad = " ".join((kind, frame, *(f"@{word.sense}" for word in words)))
        return Trait(kind, zlib.crc32(narrow.encode()), zlib.crc32(broad.encode()))

    for node, name in names.items():
        if node.match is None or not node.entry.lines or node in own:
            continue
        yield trait("entry", name)
        heard = iter(node.edges)
        for step in node.match.steps:
            symbol = next(heard).symbol if step.child is None and step.edge >= 0 else ""
            if step.op in (Op.ADD, Op.DELETE, Op.ALTER) and step.cost > 20:
                yield trait("entry", f"{name} {step.symbol}>{symbol}")
        for slot_name, slot in node.slots.items():
            if slot.match and slot.entry.lines and slot_name != SUBJECT and slot.word() not in own:
                yield trait("head" if slot_name == node.entry.head else "link", f"{name} {slot_name}", slot)
        for one, other in combinations(node.slots.values(), 2):
            if one.entry.lines and other.entry.lines:
                yield trait("link", name, one, other)
        for adjunct in node.adjuncts:
            yield trait("link", names[adjunct], node)


def _name(node: Derivation, languages: tuple[str, str]) -> str:
    """An entry whose spoken wordings are edited starts afresh."""
    spoken = (node.entry.lines[code][0].wordings[0] for code in languages if code in node.entry.lines)
    return " ".join((node.entry.category.name, *spoken))
