"""Offers the matcher the phrasebook's words that sound like what a recognizer wrote."""

from collections.abc import Mapping, Sequence

from rapidfuzz import process
from rapidfuzz.distance import Levenshtein

from firmware_app.languages._grammar import Mark
from firmware_app.languages._lattice import NEVER, Edge, Lattice
from firmware_app.languages._protocol import Language

_RESPELLING = 170  # for another word of the same sound
_PER_SOUND = 170
_SOUNDS_PER_SLIP = 5
_SHORTEST = 3
_MOST_WORDS = 4
_OFFERS = 6
_MARKS = frozenset({Mark.REPAIRED})


class SoundMatcher:
    def __init__(self, language: Language, words_by_sound: Mapping[str, Sequence[str]]) -> None:
        self._language, self._words = language, words_by_sound
        self._sounds = list(words_by_sound)

    def add_repairs(self, lattice: Lattice) -> None:
        """A number, negation or ending is never repaired: only words that the language gives a sound."""
        words = [edge for edge in lattice.edges if edge.symbol and edge.skip_cost < NEVER]
        for first in range(len(words)):
            for last in range(first, min(first + _MOST_WORDS, len(words))):
                sound = self._language.sound(*(edge.symbol for edge in words[first : last + 1]))
                self._offer(lattice, words[first], words[last], sound)

    def _offer(self, lattice: Lattice, first: Edge, last: Edge, sound: str) -> None:
        if len(sound) < _SHORTEST:
            return
        slips = len(sound) // _SOUNDS_PER_SLIP
        near = process.extract(
            sound, self._sounds, scorer=Levenshtein.distance, score_cutoff=slips, limit=_OFFERS
        )
        for other, distance, _ in near:
            for symbol in self._words[other]:
                if first is not last or symbol != first.symbol:
                    cost = _RESPELLING + _PER_SOUND * distance
                    span = (first.span[0], last.span[1])
                    lattice.edges.append(Edge(first.start, last.end, symbol, cost, span=span, marks=_MARKS))
