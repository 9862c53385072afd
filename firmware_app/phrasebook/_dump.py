"""An index's patterns as text, one a line."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from firmware_app.languages._grammar import Category
from firmware_app.languages._lattice import NEVER
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._patterns import Literal, Slot, ThesaurusNode


def dump(path: Path) -> Iterator[str]:
    """Entry number, language, category, prior and elements; a word that may be deleted is in brackets."""
    with Index(path) as index:
        index.verify()
        classes = index.thesaurus()
        for pattern in index.patterns():
            elements = " ".join(_element(element, classes) for element in pattern.elements)
            category = Category(pattern.category).name.lower()
            yield f"{pattern.entry}\t{pattern.language}\t{category}\t{pattern.prior / 100:.2f}\t{elements}"


def _element(element: Literal | Slot, classes: Sequence[ThesaurusNode]) -> str:
    if isinstance(element, Literal):
        return element.symbol if element.delete_cost == NEVER else f"[{element.symbol}]"
    wanted = "|".join(classes[number].name for number in element.classes) + "!" * element.strict
    return "{" + f"{Category(element.category).name.lower()} {wanted}".strip() + "}"
