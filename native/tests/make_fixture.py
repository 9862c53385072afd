"""Writes the index that the C tests read: python native/tests/make_fixture.py native/tests/fixture.index"""

import sys
from pathlib import Path

from firmware_app.phrasebook._index_writer import write_index
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode

CLAUSE, NOUN, ADVERB = range(3)
PLACE, SHOP = 1, 2
THESAURUS = [
    ThesaurusNode("root", 0, 400),
    ThesaurusNode("place", 0, 100),
    ThesaurusNode("shop", PLACE, 50),
    ThesaurusNode("food", 0, 100),
]
WHERE_IS = (
    Literal("where"),
    Literal("is", alter_group=1, alter_cost=20),
    Literal("the", delete_cost=30),
    Slot(NOUN, (PLACE,)),
)
PATTERNS = [
    Pattern("en", CLAUSE, WHERE_IS, 10, 0, tag=0xFFFFFFFF, trailing_adjuncts=1 << ADVERB, features_on=1),
    Pattern("en", NOUN, (Literal("pharmacy"),), 5, 1, SHOP),
    Pattern("en", ADVERB, (Literal("now"),), 7, 1),
    Pattern("en", NOUN, (Slot(NOUN), Slot(NOUN, is_head=True)), 200, 1),
    Pattern("en", NOUN, (Slot(NOUN, is_head=True),), 1000, 1),
    Pattern("ja", NOUN, (Literal("薬局"),), 5, 1, SHOP),
]

if __name__ == "__main__":
    write_index(Path(sys.argv[1]), PATTERNS, [b"where-is", b"\0word"], THESAURUS, "fixture")
