"""Adds sentence pairs, words and patterns to the user's layer, and takes them away again."""

import re
from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cache

from firmware_app._errors import PhrasebookError, WaywordError
from firmware_app.languages._protocol import NAMES, Pair, WordingError, load
from firmware_app.phrasebook import _lesson_store
from firmware_app.phrasebook._layers import LayerName, Phrasebook, open_phrasebook
from firmware_app.phrasebook._lesson_store import Stored
from firmware_app.phrasebook._lessons import Draft, Kind, Lesson, tidy
from firmware_app.phrasebook._source import KINDS
from firmware_app.phrasebook._taught import TaughtLayers
from firmware_app.phrasebook._wordings import escape
from firmware_app.translation._generalising import class_of, generalise
from firmware_app.translation._result import MAX_CHARACTERS

__all__ = ["Kind", "Lesson", "teach"]

Prepared = tuple[Lesson, list[Draft]]

KIND_NAMES = {kind.value: kind for kind in Kind} | {"pair": Kind.SENTENCE}

_SLOT = re.compile(r"\{[A-Z](:[a-z]+)?\}")


class BadLessonsError(PhrasebookError):
    """Nothing was taught. `faults` has the reason for each faulty lesson, by its place in the sequence."""

    def __init__(self, faults: dict[int, str]) -> None:
        more = f" ({len(faults) - 1} more lessons are faulty)" * (len(faults) > 1)
        super().__init__(f"{next(iter(faults.values()))}; nothing was taught{more}")
        self.faults = faults


def teach(lessons: Sequence[Lesson]) -> list[int]:
    """The lessons' numbers. On return all are on the disk and in force; after an error, none."""
    return Teacher().teach(lessons)


def kind_of(named: str, header: str, text: str) -> tuple[Kind, str]:
    """The kind, as named or as the text calls for, and the header. Raises WordingError."""
    named = named.lower()
    if named in KIND_NAMES:
        return KIND_NAMES[named], header
    if named and named not in KINDS:
        raise WordingError(f"unknown kind {named!r}; use sentence, word, pattern, {', '.join(KINDS)}")
    header = f"{named} {header}".strip()
    return Kind.PATTERN if _SLOT.search(text) else Kind.WORD if header else Kind.SENTENCE, header


def lessons(numbers: Sequence[int] = ()) -> list[tuple[Stored, Draft | None]]:
    """These, or else all, oldest first, each with the pattern that was generalised from it."""
    with _lesson_store.reading() as store:
        if not store:
            return []
        proposals = store.proposals()
        found = [Stored(number, store.lesson(number)) for number in numbers] or store.lessons()
        return [(stored, proposals.get(stored.number)) for stored in found]


def undo(numbers: Sequence[int] = ()) -> list[Stored]:
    """Remove these lessons, or else all that the latest command taught."""
    with _lesson_store.writing() as store:
        removed = store.remove(numbers or store.last_batch())
    if not removed:
        raise PhrasebookError("nothing has been taught, so there is nothing to undo")
    _compile([stored.lesson for stored in removed])
    return removed


def accept(numbers: Sequence[int]) -> list[int]:
    """Teach the patterns that were generalised from these lessons, as the user's own."""
    patterns = []
    with _lesson_store.reading() as store:
        proposals = store.proposals() if store else {}
        for number in numbers:
            if not store or number not in proposals:
                raise PhrasebookError(f"lesson {number} has no proposed pattern; see `wayword teach list`")
            patterns.append(as_pattern(store.lesson(number), proposals[number]))
    return teach(patterns)


def reject(numbers: Sequence[int]) -> None:
    """Keep these lessons, but not the patterns that were generalised from them."""
    with _lesson_store.writing() as store:
        changed = [store.drop_proposal(number) for number in numbers]
    _compile(changed)


def as_pattern(lesson: Lesson, draft: Draft) -> Lesson:
    one, other = draft.source_line, draft.target_line
    return replace(lesson, source_text=one, target_text=other, kind=Kind.PATTERN, header=draft.header)


class Teacher:
    """Keeps the phrasebooks open from one lesson to the next."""

    def __init__(self, generalises: bool = True) -> None:
        self._generalises = generalises
        self.phrasebook = cache(_with_taught_words)

    def teach(self, lessons: Sequence[Lesson]) -> list[int]:
        prepared, faults = [], {}
        for place, lesson in enumerate(lessons):
            try:
                prepared.append(self.prepare(lesson))
            except WordingError as error:
                faults[place] = str(error)
        if faults:
            raise BadLessonsError(faults)
        return self.store(prepared)

    def store(self, prepared: Sequence[Prepared]) -> list[int]:
        if not prepared:
            return []
        with _lesson_store.writing() as store:
            numbers = store.add(prepared)
        _compile([lesson for lesson, _ in prepared])
        self.phrasebook.cache_clear()
        return numbers

    def prepare(self, lesson: Lesson) -> Prepared:
        """The lesson as it is stored, and its entries. Raises WordingError."""
        texts = tidy(lesson.source_text), tidy(lesson.target_text)
        lesson = replace(lesson, source_text=texts[0], target_text=texts[1], header=tidy(lesson.header))
        _check_texts(lesson)
        if lesson.kind is Kind.SENTENCE:
            if lesson.header:
                raise WordingError(
                    f"a sentence takes no header such as {lesson.header!r}; teach a word or pattern"
                )
            return lesson, self._sentence_drafts(lesson)
        lesson = replace(lesson, header=self._header(lesson))
        one, other = map(_word_line, texts) if lesson.kind is Kind.WORD else texts
        draft = Draft(lesson.header, one, other)
        entry, _ = draft.compile(lesson.source, lesson.target)
        if entry.name or any(line.like for lines in entry.lines.values() for line in lines):
            raise WordingError("name= and 'like' examples need a file in the examples folder")
        for name, spec in entry.slots.items():
            if spec.default and spec.default not in self.phrasebook(lesson.pair).named:
                raise WordingError(f"slot {name}: no entry has name={spec.default}")
        return lesson, [draft]

    def _sentence_drafts(self, lesson: Lesson) -> list[Draft]:
        texts = lesson.source_text, lesson.target_text
        whole = Draft("clause", escape(texts[0]), escape(texts[1]))
        try:
            whole.compile(lesson.source, lesson.target)
        except WordingError:
            return []  # several sentences, or a very long one: recalled only word for word
        if not self._generalises:
            return [whole]
        general = generalise(self.phrasebook(lesson.pair), lesson.source, lesson.target, texts)
        return [whole, general] if general else [whole]

    def _header(self, lesson: Lesson) -> str:
        words = lesson.header.split()
        if not words or words[0] not in KINDS:
            words.insert(0, "noun" if lesson.kind is Kind.WORD else "clause")
        if words == ["noun"] and lesson.kind is Kind.WORD:
            sides = ((lesson.source, lesson.source_text), (lesson.target, lesson.target_text))
            known = (
                class_of(self.phrasebook(lesson.pair), c, re.split("[|;]", t)[0].strip()) for c, t in sides
            )
            words.append(next(filter(None, known), "goods"))
        return " ".join(words)


def _check_texts(lesson: Lesson) -> None:
    if lesson.source == lesson.target:
        raise WordingError(f"both languages are {lesson.source!r}; give two different ones")
    for code, text in ((lesson.source, lesson.source_text), (lesson.target, lesson.target_text)):
        language, name = load(code), NAMES[code]
        if not any(character.isalnum() for character in text):
            raise WordingError(f"the {name} " + (f"{text!r} has no words" if text else "is missing"))
        if len(text) > MAX_CHARACTERS:
            raise WordingError(f"the {name} is longer than {MAX_CHARACTERS} characters")
        if "\ufffd" in text:
            raise WordingError(f"the {name} {text!r} has characters that were lost; give it as UTF-8")
        if lesson.kind is not Kind.PATTERN and _SLOT.search(text):
            raise WordingError(f"{text!r} has a slot; teach it as a pattern")
        said = text if lesson.kind is Kind.SENTENCE else _SLOT.sub("", text.partition(";")[0])
        if not language.writes(said):
            raise WordingError(f"{text!r} is not in {name}")


def _word_line(text: str) -> str:
    """A word is plain text, but for `|` between its wordings and `;` before its attributes."""
    said, _, attributes = text.partition(";")
    wordings = " | ".join(escape(wording.strip()) for wording in said.split("|"))
    return f"{wordings} ; {attributes.strip()}" if attributes.strip() else wordings


def _with_taught_words(pair: Pair) -> Phrasebook:
    taught = TaughtLayers(pair)
    taught.refresh()
    return open_phrasebook(pair).with_layers(taught.layers(LayerName.USER))


def _compile(changed: Sequence[Lesson]) -> None:
    """So that a running device need not. The change stands even if this fails."""
    for pair in {lesson.pair for lesson in changed}:
        with suppress(WaywordError, OSError):
            TaughtLayers(pair).refresh()
