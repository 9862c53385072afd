"""Finds the phrasebook's words that sound like what a recognizer wrote."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import islice, product
from typing import NamedTuple

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from firmware_app.languages._ear import Heard, load_ear, sound_of
from firmware_app.languages._grammar import Mark
from firmware_app.languages._lattice import NEVER, Edge, Lattice
from firmware_app.languages._protocol import Language
from firmware_app.translation._confusions import confusions
from firmware_app.translation._derivation import Derivation

_RESPELLING = 170  # for another word of the same sound
_GUESS = 300
_SLIP_WEIGHT = 0.3  # the phrasebook's costs are on a gentler scale than true probabilities
_SOUNDS_PER_SLIP = 4
_MOST_SLIPS = 3
_SHORTEST = 2
_MOST_WORDS = 4
_MOST_READINGS = 6
_COMPARED_SOUNDS = 120  # many short words, or a few long ones
_OFFERS = 5
_MARKS = frozenset({Mark.REPAIRED})


class Swap(NamedTuple):
    """Other words for a span of a transcript."""

    cost: int  # of the one being heard as the other; 0 if they sound the same
    span: tuple[int, int]
    words: str


class SoundMatcher:
    def __init__(self, language: Language, words_by_sound: Mapping[str, Sequence[str]]) -> None:
        self._language, self.ear = language, load_ear(language.code)
        self._confusions = confusions(language.code)
        self._words = self.ear.lexicon(words_by_sound)
        self._sounds = list(self._words)
        self._near = lru_cache(maxsize=2048)(self._search)

    def learn(self, words_by_sound: Mapping[str, Sequence[str]]) -> None:
        """Add the words that are new, which takes far less time than starting again."""
        known = {symbol for symbols in self._words.values() for symbol in symbols}
        new = {
            sound: fresh
            for sound, symbols in words_by_sound.items()
            if (fresh := sorted(set(symbols) - known))
        }
        if new:
            added = self.ear.lexicon(new).items()
            self._words = {**self._words, **{s: [*self._words.get(s, ()), *symbols] for s, symbols in added}}
            self._sounds = list(self._words)
            self._near.cache_clear()

    def add_repairs(self, lattice: Lattice) -> None:
        """Across wrong word boundaries too. A negation is never repaired, nor a number on its own."""
        heard = self.ear.words(lattice.text)
        words = _words(lattice)
        for edge in lattice.edges:  # so that a known word can win over a guess at an unknown one
            edge.cost += _GUESS * (Mark.GUESS in edge.marks)
        for position, first in enumerate(words):
            for count in range(1, min(_MOST_WORDS, len(words) - position) + 1):
                run = words[position : position + count]
                span = (first.span[0], run[-1].span[1])
                offers: dict[str, int] = {}
                for sound in self._readings(lattice.text, heard, run):
                    for cost, symbol in self._near(sound):
                        offers[symbol] = min(cost, offers.get(symbol, cost))
                if count == 1:
                    offers.pop(first.symbol, None)
                for symbol in sorted(offers, key=offers.__getitem__)[:_OFFERS]:
                    cost = _RESPELLING + round(_SLIP_WEIGHT * offers[symbol])
                    lattice.edges.append(
                        Edge(first.start, run[-1].end, symbol, cost, span=span, marks=_MARKS)
                    )

    def repairs(self, lattice: Lattice, segments: Iterable[Derivation]) -> list[Swap]:
        """Those that the segments use, as they would stand in the transcript."""
        edges = (edge for segment in segments for node in segment.walk() for edge in node.edges)
        return [self._written(lattice, edge) for edge in edges if Mark.REPAIRED in edge.marks]

    def _written(self, lattice: Lattice, repair: Edge) -> Swap:
        ends = (e for e in _words(lattice) if e.end == repair.end and e.start == repair.start)
        old = next((edge.symbol for edge in ends), "")
        words = self.ear.respell(lattice.text[slice(*repair.span)], old, repair.symbol)
        return Swap(repair.cost, repair.span, words or repair.symbol)

    def neighbours(self, text: str) -> Iterator[Swap]:
        """The words that each content word may have been."""
        for word in self.ear.words(text):
            written = text[slice(*word.span)]
            if not word.plain or not word.sounds:
                continue
            for cost, symbol in self._near(word.sounds[0] if written == word.plain else self._of(word.plain)):
                other = self.ear.respell(written, word.plain, symbol)
                if other and other != written:
                    yield Swap(cost, word.span, other)

    def _of(self, text: str) -> str:
        return sound_of(self.ear, text)

    def _readings(self, text: str, heard: Sequence[Heard], run: Sequence[Edge]) -> set[str]:
        start, end = run[0].span[0], run[-1].span[1]
        inside = [word for word in heard if start <= word.span[0] and word.span[1] <= end]
        if not inside or (inside[0].span[0], inside[-1].span[1]) != (start, end):
            return set()
        if text[start:end].isdigit() or any(Mark.SCOPE in edge.marks for edge in run):
            return set()
        ways = sorted(islice(product(*(enumerate(word.sounds) for word in inside)), 64), key=_rarity)
        found = {self.ear.join(sound for _, sound in way) for way in ways[:_MOST_READINGS]}
        if len(run) == 1 and self._language.is_content(run[0].symbol):  # the plain form of a verb
            found.add(self._of(run[0].symbol))
        return found

    def _search(self, sound: str) -> list[tuple[int, str]]:
        """Counting slips is fast, and narrows the words down to the few whose slips are weighed."""
        if len(sound) < _SHORTEST:
            return []
        slips = min((len(sound) + 1) // _SOUNDS_PER_SLIP, _MOST_SLIPS)
        near = process.extract(
            sound,
            self._sounds,
            scorer=Levenshtein.distance,
            score_cutoff=slips,
            limit=_COMPARED_SOUNDS // len(sound) + 1,
        )
        costs = sorted((self._confusions.cost(other, sound), other) for other, _, _ in near)
        return [(cost, symbol) for cost, other in costs for symbol in self._words[other]]


def _words(lattice: Lattice) -> list[Edge]:
    return [edge for edge in lattice.edges if edge.symbol and edge.skip_cost < NEVER]


def _rarity(way: Sequence[tuple[int, str]]) -> int:
    return sum(rank for rank, _ in way)
