"""Reads the phrasebook's source format, which docs/phrasebook.md describes."""

import difflib
import re
import unicodedata
from collections.abc import Iterable
from typing import NamedTuple

from firmware_app.languages._grammar import SUBJECT, Category
from firmware_app.languages._protocol import CORE, NAMES, WordingError
from firmware_app.phrasebook import _wordings
from firmware_app.phrasebook._entries import MAX_SLOTS, Entry, Example, Line, SlotSpec
from firmware_app.phrasebook._thesaurus import shipped_thesaurus

FORMAT = 1
KINDS = {category.name.lower(): category for category in Category if category <= Category.NP} | {
    "name": Category.NAME,
    "number": Category.NUMBER,
}
FLAGS = frozenset("wh host traveller guess faint own negative affirmative past".split())

_SLOT_KINDS = {category.name.lower(): category for category in Category if category <= Category.NAME}
_BY_LETTER = {
    letter: category
    for letters, category in {
        "XYZS": Category.NP, "KL": Category.NOUN, "VW": Category.VERB, "AB": Category.ADJ,
        "NM": Category.NUMBER, "CD": Category.CLAUSE, "Q": Category.QUESTION, "T": Category.CLOCK,
    }.items()
    for letter in letters
}  # fmt: skip
_HEAD_KINDS = {
    Category.NP: (Category.NOUN, Category.NP),
    Category.NOUN: (Category.NOUN,),
    Category.VERB: (Category.VERB,),
    Category.ADJ: (Category.ADJ,),
    Category.CLAUSE: (Category.VERB,),
    Category.QUESTION: (Category.VERB,),
}


class Problem(NamedTuple):
    file: str
    line: int
    message: str

    def __str__(self) -> str:
        return f"{self.file}:{self.line}: {self.message}"


def parse(text: str, file: str) -> tuple[list[Entry], list[Problem]]:
    """The entries that are sound, and what is wrong with the rest."""
    blocks: list[list[tuple[int, str]]] = []
    for number, line in enumerate(unicodedata.normalize("NFC", text).split("\n"), 1):
        line = re.sub(r"(^|\s)#.*", "", line).strip()
        if line and (not blocks or line.split()[0] not in NAMES):
            blocks.append([])
        if line:
            blocks[-1].append((number, line))
    if not blocks:
        return [], []
    number, first = blocks[0][0]
    version = re.fullmatch(r"format\s+(\d+)", first, re.IGNORECASE)
    if not version or len(blocks[0]) > 1:
        return [], [Problem(file, number, f"the file must start with the line 'format {FORMAT}'")]
    if int(version[1]) > FORMAT:
        return [], [
            Problem(file, number, f"format {version[1]} is newer than this Wayword reads; upgrade it")
        ]
    entries, problems = [], []
    for block in blocks[1:]:
        number, header = block[0]
        try:
            entry = _header(header, file, number)
            for number, line in block[1:]:
                _add_line(entry, line, number)
            number = entry.line
            _complete(entry)
            entries.append(entry)
        except WordingError as error:
            problems.append(Problem(file, number, str(error)))
    return entries, problems


def _unknown(what: str, word: str, known: Iterable[str]) -> WordingError:
    close = difflib.get_close_matches(word, sorted(known), 1)
    return WordingError(f"unknown {what} {word!r}" + (f"; did you mean {close[0]!r}?" if close else ""))


def _classes(text: str) -> tuple[str, ...]:
    known = shipped_thesaurus().numbers
    for name in text.split("|"):
        if name not in known:
            raise _unknown("class", name, [*known, *FLAGS])
    return tuple(text.split("|"))


def _header(text: str, file: str, number: int) -> Entry:
    own, *declared = re.split(r"\s+([A-Z]):", re.sub(r"\s*\|\s*", "|", text))
    kind, *words = own.split()
    if kind not in KINDS:
        raise _unknown("kind of entry or language", kind, [*KINDS, *NAMES])
    entry = Entry(KINDS[kind], file=file, line=number)
    for word in words:
        if word in FLAGS:
            entry.flags |= {word}
        elif word.startswith("name="):
            entry.name = word.removeprefix("name=")
        elif re.fullmatch(r"cost=-?\d(\.\d\d?)?", word):
            entry.cost = round(float(word.removeprefix("cost=")) * 100)
        else:
            entry.classes += _classes(word)
    if entry.category is Category.WH:
        entry.flags |= {"wh"}
    for name, spec in zip(declared[::2], declared[1::2], strict=True):
        if name in entry.slots:
            raise WordingError(f"slot {name} is declared twice")
        entry.slots[name] = _slot(entry, name, spec.split())
    return entry


def _slot(entry: Entry, name: str, words: list[str]) -> SlotSpec:
    spec = SlotSpec(_BY_LETTER.get(name, Category.NP))
    for word in words:
        kind, _, gap = word.partition("/")
        if word == "head":
            entry.head = name
        elif word == "command":
            spec = spec._replace(category=Category.CLAUSE, command=True)
        elif word == "asking":
            spec = spec._replace(asking=True)
        elif word.startswith("="):
            spec = spec._replace(default=word[1:].rstrip("?"), default_is_guess=word.endswith("?"))
        elif kind in _SLOT_KINDS:
            spec = spec._replace(category=_SLOT_KINDS[kind], gap=gap)
        else:
            spec = spec._replace(classes=spec.classes + _classes(word.rstrip("!")), strict=word.endswith("!"))
    return spec


def _add_line(entry: Entry, text: str, number: int) -> None:
    language = text.split()[0]
    said, *notes = re.split(r"(?<!\\);", text[len(language) :])
    wordings = _wordings.split_wordings(said)
    if not all(wording.lstrip(">?") for wording in wordings):
        raise WordingError("a wording is empty")
    attributes: list[str] = []
    like: list[tuple[Example, ...]] = []
    for note in map(str.strip, notes):
        if note.startswith("like "):
            examples = re.findall(r"\(([^()]*)\)", note)
            like += [tuple(Example(word.strip(), "") for word in words.split(",")) for words in examples]
        else:
            attributes += note.split()
    for wording in wordings:
        for blank in _wordings.blanks(wording):
            if blank.name not in entry.slots:
                entry.slots[blank.name] = _slot(entry, blank.name, [])
    entry.lines.setdefault(language, []).append(Line(tuple(wordings), tuple(attributes), tuple(like), number))


def _complete(entry: Entry) -> None:
    if not entry.lines:
        raise WordingError("the entry has no wordings; each goes on a line that starts with a language code")
    if len(entry.slots) > MAX_SLOTS:
        raise WordingError(f"an entry has at most {MAX_SLOTS} slots")
    entry.slots = dict(sorted(entry.slots.items()))
    deciding = [code for code in CORE if code in entry.lines] or list(entry.lines)
    firsts = [entry.lines[code][0].wordings[0] for code in deciding]
    if entry.category is Category.CLAUSE and any(first.endswith(("?", "？")) for first in firsts):
        entry.category = Category.QUESTION
    heads = [
        name
        for name, spec in entry.slots.items()
        if spec.category in _HEAD_KINDS.get(entry.category, ()) and name != SUBJECT
    ]
    if not entry.head and not entry.classes and len(heads) == 1:
        entry.head = heads[0]
    for name, spec in entry.slots.items():
        if spec.gap and spec.gap not in entry.slots:
            raise WordingError(f"slot {name} lacks {spec.gap}, which is not a slot of this entry")
    for language, lines in entry.lines.items():
        if len(lines) > 1 and not all(line.like for line in lines):
            raise WordingError(f"two {language} lines: join them with |, or give each its 'like' examples")
