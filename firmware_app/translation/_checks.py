"""Finds the entries of a phrasebook that are faulty, repeated, or never chosen."""

import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from decimal import Decimal
from itertools import islice
from pathlib import Path

from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._lattice import NEVER, Edge
from firmware_app.languages._protocol import CORE, Pair, load
from firmware_app.languages._tree import UnsayableError
from firmware_app.languages._values import Clock, Code, Name, Number, Value
from firmware_app.phrasebook import _layers, _wordings
from firmware_app.phrasebook._compiler import SHIPPED_PRIOR, Compiled, compile_files, is_command, senses_of
from firmware_app.phrasebook._entries import MAX_SLOTS, Entry, SlotSpec, Tag
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._layers import LayerName
from firmware_app.phrasebook._patterns import Literal
from firmware_app.phrasebook._source import Problem
from firmware_app.translation._candidates import SEARCH
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Match, match
from firmware_app.translation._transfer import Transfer

_VALUES: dict[Category, Value] = {
    Category.NUMBER: Number(Decimal(3)),
    Category.CLOCK: Clock(7, 30),
    Category.CODE: Code("305"),
    Category.NAME: Name("田中", "Tanaka"),
}
_NEAR_ENOUGH = 90  # transfer's own checks can make up this much


def check(files: Sequence[Path] = (), pair: Pair = CORE) -> list[Problem]:
    """The problems of these files, or of all in use, when compiled beside the shipped phrasebook."""
    chosen = list(files) or [*_layers.sources(LayerName.SHIPPED), *_layers.sources(LayerName.USER)]
    names = {file.name for file in chosen}
    by_name = {file.name: file for file in (*_layers.sources(LayerName.SHIPPED), *chosen)}
    compiled = compile_files(list(by_name.values()), SHIPPED_PRIOR, pair=pair)
    with tempfile.TemporaryDirectory() as folder:
        _layers.write(compiled, Path(folder) / "index", "")
        reading = _ReadBack(compiled, Index(Path(folder) / "index"), pair)
    problems = [*compiled.problems, *_duplicates(compiled)]
    faulty = {problem[:2] for problem in problems}
    for number in sorted({pattern.entry for pattern in compiled.patterns}):
        entry = compiled.entries[number]
        if entry.file in names and (entry.file, entry.line) not in faulty:
            problems += reading.problems(number)
    return sorted(problem for problem in problems if problem.file in names)


def _duplicates(compiled: Compiled) -> Iterator[Problem]:
    """Two entries with the same spoken wording in each of their languages, and a class in common."""
    spoken: dict[int, dict[str, object]] = defaultdict(dict)
    for pattern in compiled.patterns:
        symbols = tuple(e.symbol if isinstance(e, Literal) else e[:2] for e in pattern.elements)
        spoken[pattern.entry].setdefault(pattern.language, (pattern.category, symbols))
    earlier: dict[object, list[Entry]] = defaultdict(list)
    for number, wordings in spoken.items():
        entry = compiled.entries[number]
        if len(wordings) < 2:
            continue
        same = earlier[tuple(sorted(wordings.items())), entry.flags - {"guess"}]
        for other in same:
            if not (entry.classes or other.classes) or set(entry.classes) & set(other.classes):
                yield Problem(entry.file, entry.line, f"duplicate of {other.origin}")
                break
        same.append(entry)


class _ReadBack:
    """Says each wording with sample words in its slots, and matches it again."""

    def __init__(self, compiled: Compiled, index: Index, pair: Pair) -> None:
        self._pair = pair
        self._entries, self._thesaurus, self._index = compiled.entries, compiled.thesaurus, index
        self._named = {entry.name: entry for entry in compiled.entries if entry.name}
        plain = (entry for entry in compiled.entries if _is_plain(entry, pair))
        self._plain = sorted(plain, key=_awkwardness)
        self._samples: dict[SlotSpec, list[Derivation]] = {}

    def problems(self, number: int) -> list[Problem]:
        """A fault counts only if it comes with other sample words too."""
        found = list(self._problems(number, 0))
        return found if found and list(self._problems(number, 3)) else []

    def _problems(self, number: int, first_sample: int) -> Iterator[Problem]:
        entry = self._entries[number]
        slots = {
            name: samples[place % len(samples)]
            for place, (name, spec) in enumerate(entry.slots.items(), first_sample)
            if (samples := self._sample(spec))
        }
        if len(slots) < len(entry.slots):
            return
        winners: list[int] = []
        for code, lines in entry.lines.items():
            for place, line in enumerate(lines if code in self._pair else ()):
                for rank, wording in enumerate(line.wordings):
                    if rank and wording.startswith(_wordings.SPOKEN_ONLY):
                        continue
                    only = replace(entry, lines={code: [line._replace(wordings=(wording,))] * (place + 1)})
                    try:
                        node = Derivation(only, senses_of(entry)[0], tag=Tag(line=place), slots=slots)
                        text = load(code).generate(
                            Transfer(self._thesaurus, code, echo=True).tree(node), False
                        )
                    except UnsayableError:
                        yield Problem(entry.file, line.number, f"{wording!r} cannot be said")
                        continue
                    if wording.startswith(_wordings.SPOKEN_ONLY):
                        continue
                    winner = self._winner(number, code, text)
                    if winner is None:
                        yield Problem(entry.file, line.number, f"{text!r} does not read back as this entry")
                    else:
                        winners.append(winner)
        if (
            winners
            and number not in winners
            and not (entry.cost or entry.flags & {"guess", "host", "traveller"})
        ):
            rival = self._entries[winners[0]].origin
            yield Problem(entry.file, entry.line, f"unreachable: every wording loses, first to {rival}")

    def _winner(self, number: int, code: str, text: str) -> int | None:
        """The entry that best matches the text, or None if the given one does not match it at all."""
        language, category = load(code), self._entries[number].category
        phrase = text if category <= Category.QUESTION else text.rstrip("。？")
        lattices = language.analyse(phrase + language.carrier(phrase, category))
        if len(lattices) != 1:
            return None
        lattice = lattices[0]
        for node in lattice.nodes:  # one segment only
            node.break_cost = node.break_cost and NEVER
        goals: dict[int, int] = dict.fromkeys((category, Category.ASKING_NP, Category.COMMAND), 0)
        search = replace(SEARCH, goal_costs=goals, k=40, k_per_state=24, beam=None)
        whole: list[tuple[int, int]] = []
        for cover in match([self._index], lattice, search):
            matches = [part for part in cover.parts if isinstance(part, Match)]
            lost = [lattice.edges[part.edge] for part in cover.parts if not isinstance(part, Match)]
            # Analysis takes a phrase with a question word for a question, and marks it so.
            lost = [edge for edge in lost if edge.span[0] < len(phrase)]
            if len(matches) == 1 and all(Mark.FILLER in e.marks or e.symbol == "+q" for e in lost):
                whole.append((cover.cost, matches[0].entry))
        own = min((cost for cost, entry in whole if entry == number), default=None)
        if own is None:
            return None
        return number if own <= whole[0][0] + _NEAR_ENOUGH else whole[0][1]

    def _sample(self, spec: SlotSpec) -> list[Derivation]:
        if spec not in self._samples:
            self._samples[spec] = [] if spec.gap else list(islice(self._fitting(spec), MAX_SLOTS))
        return self._samples[spec]

    def _fitting(self, spec: SlotSpec) -> Iterator[Derivation]:
        if spec.category in _VALUES:
            yield Derivation(Entry(spec.category), 0, edges=[Edge(0, 1, value=_VALUES[spec.category])])
            return
        if spec.default:
            yield Derivation(self._named[spec.default], senses_of(self._named[spec.default])[0])
        wanted = [self._thesaurus.numbers[name] for name in spec.classes]
        for entry in self._plain:
            sense = senses_of(entry)[0]
            if entry.flags != ({"wh"} if spec.asking else set()) or self._thesaurus.alter_cost(sense, wanted):
                continue
            if is_command(entry) != spec.command:
                continue
            if entry.category is spec.category:
                yield Derivation(entry, sense)
            elif entry.category is Category.NOUN and spec.category is Category.NP:
                phrase = self._named["noun"]
                yield Derivation(phrase, sense, slots={phrase.head: Derivation(entry, sense)})


def _is_plain(entry: Entry, pair: Pair) -> bool:
    """Fit to be a sample: it has no slots, and its spoken wording is understood in both languages."""
    spoken = [entry.lines[code][0].wordings[0] if code in entry.lines else ">" for code in pair]
    return not entry.slots and not any(wording[0] in ">?" for wording in spoken)


def _awkwardness(entry: Entry) -> tuple[bool, ...]:
    """Countable things, said in one word, make the simplest samples."""
    english = entry.lines.get("en", next(iter(entry.lines.values())))[0]
    is_noun = entry.category is Category.NOUN
    usual = entry.classes[:1] == ("bag",) if is_noun else not entry.classes
    return not is_noun, bool(english.attributes), " " in english.wordings[0], not usual
