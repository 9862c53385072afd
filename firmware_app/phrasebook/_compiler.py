"""Turns entries into the patterns that the matcher searches."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path
from typing import NamedTuple

from firmware_app._errors import PhrasebookError
from firmware_app._text_files import read_text
from firmware_app.languages._grammar import SUBJECT, WITH_GAP, Category, Feature
from firmware_app.languages._lattice import NEVER
from firmware_app.languages._protocol import CORE, Item, Language, Pair, Word, WordingError, load
from firmware_app.languages._tree import Blank, Part
from firmware_app.phrasebook import _wordings
from firmware_app.phrasebook._entries import Entry, Example, Line, Tag
from firmware_app.phrasebook._patterns import MAX_ELEMENTS, Literal, Pattern, Slot
from firmware_app.phrasebook._source import Problem, parse
from firmware_app.phrasebook._thesaurus import ROOT, Thesaurus, shipped_thesaurus

# Each example used costs its prior, so a reading made of fewer, more specific examples wins.
SHIPPED_PRIOR = 100
USER_PRIOR = 40
_LATER_WORDING = 12
_GUESS = 70
_MAIN_CLAUSE = "D"  # the clause slot that may also hold a command
_ANY_CLASS = 35  # for a slot that takes anything, over one that names a class
_GAP_OF_CLASS = 30  # nothing is there to confirm the class


class Compiled(NamedTuple):
    entries: list[Entry]
    patterns: list[Pattern]
    thesaurus: Thesaurus
    problems: list[Problem]

    def check(self) -> None:
        if self.problems:
            more = f" ({len(self.problems) - 1} more: see `wayword index check`)" * (len(self.problems) > 1)
            raise PhrasebookError(f"{self.problems[0]}{more}")


def compile_files(
    files: Sequence[Path], prior: int, base: Sequence[Entry] = (), pair: Pair = CORE
) -> Compiled:
    """`base` holds the entries of the layers below, to which these may refer."""
    entries: list[Entry] = []
    problems: list[Problem] = []
    for file in files:
        found, faults = parse(read_text(file), file.name)
        entries += found
        problems += faults
    thesaurus = shipped_thesaurus()
    known = [*entries, *base]
    entries = [entry for entry in entries if entry.name or _serves(entry, pair)]
    senses, names = _senses_of_words(known), {entry.name for entry in known}
    patterns: list[Pattern] = []
    for number, entry in enumerate(entries):
        try:
            _drop_other_languages(entry, pair)
            _resolve(entry, senses, names)
            patterns += patterns_of(entry, number, prior, pair)
        except LineError as error:
            problems.append(Problem(entry.file, error.line or entry.line, str(error)))
    words = Counter(
        thesaurus.numbers[name] for e in known if e.category is Category.NOUN for name in e.classes
    )
    return Compiled(entries, patterns, thesaurus.weighed(words), sorted(problems))


class LineError(Exception):
    def __init__(self, message: str, line: int = 0) -> None:
        super().__init__(message)
        self.line = line


def _serves(entry: Entry, pair: Pair) -> bool:
    """An entry in one language alone is of no use, but is compiled so that its faults are reported."""
    return set(entry.lines) >= set(pair) or set(entry.lines) < set(pair)


def _drop_other_languages(entry: Entry, pair: Pair) -> None:
    """The first language names the entry among examples, and the core ones in its track record."""
    kept = {*pair, *CORE, next(iter(entry.lines))}
    entry.lines = {code: lines for code, lines in entry.lines.items() if code in kept}


def _senses_of_words(entries: Sequence[Entry]) -> dict[str, Example]:
    """Each noun's wordings, with the spoken wording that stands for the entry, and its class."""
    senses: dict[str, Example] = {}
    for entry in entries:
        if entry.category in (Category.NOUN, Category.NP) and entry.classes and not entry.slots:
            for lines in entry.lines.values():
                for wording in lines[0].wordings:
                    senses.setdefault(wording, Example(word_of(entry), entry.classes[0]))
    return senses


def word_of(entry: Entry) -> str:
    """What identifies a word among `like` examples."""
    return next(iter(entry.lines.values()))[0].wordings[0]


def _resolve(entry: Entry, senses: Mapping[str, Example], names: set[str]) -> None:
    for name, spec in entry.slots.items():
        if spec.default and spec.default not in names:
            raise LineError(f"slot {name}: no entry has name={spec.default}")
    expected = len(example_slots(entry))
    for lines in entry.lines.values():
        for position, line in enumerate(lines):
            if any(len(words) != expected for words in line.like):
                raise LineError(
                    f"each 'like' example needs {expected} words, in the slots' order", line.number
                )
            like = tuple(tuple(_example(word.word, senses, line) for word in words) for words in line.like)
            lines[position] = line._replace(like=like)


def example_slots(entry: Entry) -> list[str]:
    """The slots that `like` examples speak of."""
    nominal = (Category.NP, Category.NOUN)
    return [name for name, spec in entry.slots.items() if spec.category in nominal and name != SUBJECT]


def _example(word: str, senses: Mapping[str, Example], line: Line) -> Example:
    if word.startswith("@") and word[1:] in shipped_thesaurus().numbers:
        return Example("", word[1:])
    if word not in senses:
        raise LineError(
            f"{word!r} in a 'like' example is neither a noun's wording nor an @class", line.number
        )
    return senses[word]


def patterns_of(entry: Entry, number: int, prior: int, pair: Pair = CORE) -> list[Pattern]:
    """The entry's patterns in both languages, if it has both; `number` is its place in the index."""
    found: dict[tuple[object, ...], Pattern] = {}
    for code, lines in entry.lines.items():
        if code not in pair or not _serves(entry, pair):
            continue
        for place, line in enumerate(lines):
            try:
                for pattern in _line_patterns(entry, load(code), line, place, prior + entry.cost):
                    key = (pattern._replace(prior=0, tag=0), Tag.unpack(pattern.tag)[:2])
                    found.setdefault(key, pattern._replace(entry=number))
            except WordingError as error:
                raise LineError(str(error), line.number) from None
    return list(found.values())


def plain_patterns(entry: Entry, wordings: Sequence[tuple[str, str]], prior: int) -> list[Pattern]:
    """A quick way for a dictionary's many words: one pattern for each (language, wording), and no gaps."""
    slots = {name: spec.category for name, spec in entry.slots.items()}
    patterns: list[Pattern] = []
    for code, wording in wordings:
        language = load(code)
        spelling = language.spelling(wording) if entry.category is Category.NOUN else ""
        items = (
            [Word(spelling)] if spelling else language.read(_wordings.spoken(wording), entry.category, slots)
        )
        if any(isinstance(item, Word) and language.is_content(item.symbol) for item in items):
            patterns += _patterns(entry, language, items, entry.category, slots, prior, Tag())
    return patterns


def _line_patterns(entry: Entry, language: Language, line: Line, place: int, prior: int) -> Iterator[Pattern]:
    for attribute in set(line.attributes) - language.attributes:
        raise WordingError(f"unknown attribute {attribute!r}; use: {' '.join(sorted(language.attributes))}")
    slots = {
        name: WITH_GAP[spec.category] if spec.gap else spec.category for name, spec in entry.slots.items()
    }
    _check_slots(entry, language, _wordings.spoken(line.wordings[0]), spoken=True)
    for rank, wording in enumerate(line.wordings):
        if wording.startswith(_wordings.SPOKEN_ONLY):
            continue
        guess = wording.startswith(_wordings.GUESS)
        cost = prior + _LATER_WORDING * bool(rank) + _GUESS * guess
        for parts in _wordings.variants(wording):
            _check_slots(entry, language, parts, spoken=False)
            for items in _readings(entry, language, parts, slots):
                tag = Tag(guess=guess, line=place)
                for pattern in _patterns(entry, language, items, entry.category, slots, cost, tag):
                    # A word or two, such as "Sorry?", is a question only by its tone.
                    brief = entry.category is Category.QUESTION and len(items) <= 2
                    yield _with_tone(pattern, wording) if brief or entry.category is Category.SAY else pattern
                yield from _gapped_patterns(entry, language, items, slots, cost, tag)


def _with_tone(pattern: Pattern, wording: str) -> Pattern:
    if wording.endswith(("?", "？", "か。")):
        return pattern._replace(features_on=pattern.features_on | Feature.RISING)
    return pattern._replace(features_off=pattern.features_off | Feature.RISING)


def _readings(
    entry: Entry, language: Language, parts: Sequence[Part], slots: Mapping[str, Category]
) -> Iterator[list[Item]]:
    items = language.read(parts, entry.category, slots)
    if not items or len(items) > MAX_ELEMENTS:
        raise WordingError(f"{_wordings.as_text(parts)!r} must have from 1 to {MAX_ELEMENTS} words")
    yield items
    if entry.category is Category.NOUN and not entry.slots and (spelling := language.spelling(str(parts[0]))):
        yield [Word(spelling)]


def _check_slots(entry: Entry, language: Language, parts: Sequence[Part], spoken: bool) -> None:
    used = [part for part in parts if isinstance(part, Blank)]
    names = [blank.name for blank in used]
    for blank in used:
        allowed = language.forms.get(entry.slots[blank.name].category, frozenset())
        if blank.form and blank.form not in allowed:
            choices = " ".join(sorted(allowed)) or "none"
            raise WordingError(f"slot {blank.name} has no form {blank.form!r} here; its forms: {choices}")
        if names.count(blank.name) > 1:
            raise WordingError(f"slot {blank.name} is used twice in one wording")
    bound = {spec.gap for spec in entry.slots.values()} if spoken else set()
    for name, spec in entry.slots.items():
        if name not in names and name not in bound and (not spec.default or (spoken and name != SUBJECT)):
            if not spec.default:
                raise WordingError(f"slot {name} is missing from {_wordings.as_text(parts)!r}")
            raise WordingError(f"slot {name} is missing from the spoken wording; put it in [brackets]")


def _gapped_patterns(
    entry: Entry, language: Language, items: list[Item], slots: Mapping[str, Category], cost: int, tag: Tag
) -> Iterator[Pattern]:
    """The wording less one object, for relative clauses, questions and objects left unsaid."""
    general = entry.category is Category.VERB or SUBJECT in slots or Category.VERB in slots.values()
    if entry.category not in WITH_GAP or not general or any(spec.gap for spec in entry.slots.values()):
        return
    if is_command(entry):
        return
    category, names = WITH_GAP[entry.category], list(slots)
    for position, item in enumerate(items):
        if not isinstance(item, Blank):
            continue
        gapped = tag._replace(gap=names.index(item.name))
        if slots[item.name] is Category.VERB:
            yield from _patterns(
                entry, language, items, category, {**slots, item.name: Category.VERB_GAP}, cost, gapped
            )
        elif (
            slots[item.name] is Category.NP
            and item.name != SUBJECT
            and (rest := language.without(items, position))
        ):
            extra = _GAP_OF_CLASS * bool(entry.slots[item.name].classes)
            yield from _patterns(entry, language, rest, category, slots, cost + extra, gapped)


def _patterns(
    entry: Entry,
    language: Language,
    items: Sequence[Item],
    category: Category,
    slots: Mapping[str, Category],
    cost: int,
    tag: Tag,
) -> Iterator[Pattern]:
    numbers = shipped_thesaurus().numbers
    places = language.adjunct_places(items, category, slots)
    # A pattern must be anchored: "please" alone may not be deleted down to nothing.
    anchored = any(isinstance(item, Blank) or item.delete_cost == NEVER for item in items)
    elements: list[Literal | Slot] = []
    for item, adjuncts in zip(items, places, strict=False):
        if isinstance(item, Word):
            elements.append(Literal(*item, adjuncts) if anchored else Literal(item.symbol, adjuncts=adjuncts))
            continue
        spec = entry.slots[item.name]
        classes = tuple(numbers[name] for name in spec.classes)
        wanted = Category.ASKING_NP if spec.asking else Category.COMMAND if spec.command else slots[item.name]
        elements.append(Slot(wanted, classes, spec.strict, item.name == entry.head, adjuncts))
        nominal = spec.category in (Category.NP, Category.NOUN) and item.name != SUBJECT
        cost += _ANY_CLASS * (nominal and not classes)
    order = tuple(list(slots).index(item.name) for item in items if isinstance(item, Blank))
    on = Feature.QUESTION * (category is Category.QUESTION) | Feature.HOST * ("host" in entry.flags)
    off = Feature.QUESTION * (category is Category.CLAUSE) | Feature.HOST * ("traveller" in entry.flags)
    packed = tag._replace(order=order).pack()
    categories = [category]
    if category is Category.NP and "wh" in entry.flags:
        categories = [Category.ASKING_NP, *[category] * language.asks_in_place]
    elif category is Category.CLAUSE and is_command(entry):
        categories = [Category.COMMAND]
    shapes = [tuple(elements)]
    if category is Category.CLAUSE and slots.get(_MAIN_CLAUSE) is Category.CLAUSE:
        main = [isinstance(item, Blank) and item.name == _MAIN_CLAUSE for item in items]
        shapes.append(
            tuple(Slot(Category.COMMAND) if is_main else e for e, is_main in zip(elements, main, strict=True))
        )
    for sense, kind, shape in product(senses_of(entry), categories, shapes):
        yield Pattern(language.code, kind, shape, max(cost, 1), 0, sense, packed, places[-1], on, off)


def is_command(entry: Entry) -> bool:
    if any(spec.command for spec in entry.slots.values()):
        return entry.category is Category.CLAUSE
    judges = [code for code in CORE if code in entry.lines] or list(entry.lines)
    firsts = {code: entry.lines[code][0].wordings[0] for code in judges}
    return entry.category is Category.CLAUSE and any(
        load(code).commands(_wordings.as_text(_wordings.spoken(wording))) for code, wording in firsts.items()
    )


def words_by_sound(patterns: Sequence[Pattern]) -> dict[str, dict[str, list[str]]]:
    """For each language, the patterns' words that a recognizer may have misspelt."""
    words = {(p.language, e.symbol) for p in patterns for e in p.elements if isinstance(e, Literal)}
    found: dict[str, dict[str, list[str]]] = {}
    for code, symbol in sorted(words):
        if sound := load(code).sound(symbol):
            found.setdefault(code, {}).setdefault(sound, []).append(symbol)
    return found


def senses_of(entry: Entry) -> list[int]:
    """A noun or verb of several classes competes as each. An adjective's classes are what it describes."""
    numbers = shipped_thesaurus().numbers
    if entry.head or not entry.classes:
        return [numbers["act"] if entry.category is Category.VERB else ROOT]
    return [numbers[name] for name in entry.classes[: 1 if entry.category is Category.ADJ else None]]
