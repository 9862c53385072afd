"""Keeps a translator in step with what the user teaches, and recalls a taught sentence word for word."""

import logging
import threading
from collections.abc import Sequence

from firmware_app._errors import WaywordError
from firmware_app.languages._grammar import Category, Feature, Mark
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Language, pair_of
from firmware_app.phrasebook import _lesson_store
from firmware_app.phrasebook._entries import Entry, Line
from firmware_app.phrasebook._layers import LayerName, Phrasebook
from firmware_app.phrasebook._lessons import TAUGHT, Kind, as_heard, stretches
from firmware_app.phrasebook._taught import TaughtLayers
from firmware_app.phrasebook._wordings import escape
from firmware_app.translation._candidates import Candidate
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._evidence import Evidence
from firmware_app.translation._matcher import Match

_log = logging.getLogger(__name__)
_PATIENCE_S = 0.5  # for a change that is being written; then the utterance goes without it


class Recall:
    def __init__(self, written: Phrasebook, source: Language, target: Language) -> None:
        self._written, self._source, self._target = written, source, target
        self._taught = TaughtLayers(pair_of(source.code, target.code))
        self._lock, self._last_fault = threading.Lock(), ""
        self._taught.refresh()
        self.latest = self._combined()

    def phrasebook(self) -> Phrasebook:
        """With all that has been taught up to now. It is the same object until something changes."""
        with self._lock:
            try:
                if self._taught.refresh(_PATIENCE_S):
                    self.latest = self._combined()
            except (WaywordError, OSError) as error:
                self._warn(error)
            return self.latest

    def _combined(self) -> Phrasebook:
        names = (LayerName.USER, LayerName.GENERALISED)
        return self._written.with_layers([layer for name in names for layer in self._taught.layers(name)])

    def _warn(self, error: Exception) -> None:
        if str(error) != self._last_fault:
            _log.warning("wayword: going on with the lessons as they were: %s", error)
        self._last_fault = str(error)

    def exact(self, text: str, lattices: Sequence[Lattice]) -> Candidate | None:
        """The latest lesson that says just this text, which has these lattices."""
        source, target = self._source.code, self._target.code
        try:
            with _lesson_store.reading(self._taught.path, _PATIENCE_S) as store:
                found = store.with_words(source, target, text) if store and lattices else []
        except (WaywordError, OSError) as error:
            self._warn(error)
            return None
        for number, lesson in found:
            heard, said = lesson.source_text, lesson.target_text
            heard, said = (heard, said) if lesson.source == source else (said, heard)
            for wording in lesson.wordings(heard) if lesson.kind is not Kind.PATTERN else ():
                if as_heard(wording) == as_heard(text) and self._means_the_same(text, lattices, wording):
                    return self._candidate(number, wording, lesson.wordings(said)[0], lattices[-1])
        return None

    def _means_the_same(self, text: str, lattices: Sequence[Lattice], taught: str) -> bool:
        """Punctuation can make a question of the same words, or turn "No smoking" into "No, smoking"."""
        scoped = any(Mark.SCOPE in edge.marks for lattice in lattices for edge in lattice.edges)
        if scoped and stretches(text) != stretches(taught):
            return False
        own = self._source.analyse(taught)
        pairs = list(zip(reversed(lattices), reversed(own), strict=False))
        compared = pairs if len(own) == len(lattices) else pairs[:1]
        return all(asks(one) in (None, bool(asks(other))) for one, other in compared)

    def _candidate(self, number: int, heard: str, said: str, lattice: Lattice) -> Candidate:
        lines = {self._source.code: [Line((escape(heard),))], self._target.code: [Line((escape(said),))]}
        category = Category.QUESTION if heard.endswith(("?", "？")) else Category.CLAUSE
        whole = Match(category, 0, len(lattice.nodes) - 1, 0, 0, -1, -1, 0, 0, 0, -1, ())
        node = Derivation(Entry(category, lines=lines, file=TAUGHT, line=number), 0, whole, LayerName.USER)
        return Candidate(0, Evidence(), [node], [False], [said], recalled=heard)


def is_users_own(candidate: Candidate) -> bool:
    """Whether it is one whole example of the user's, which no shipped rival should put in doubt."""
    layers = [node.layer for segment in candidate.segments for node in segment.walk()]
    evidence = candidate.evidence
    altered = (
        evidence.doubts
        or candidate.left_out
        or evidence.counts.get("edits")
        or evidence.counts.get("clashes")
    )
    return layers == [LayerName.USER] and not altered


def asks(lattice: Lattice) -> bool | None:
    """What the sentence's punctuation says, if it has any."""
    end = lattice.nodes[-1]
    return (
        bool(end.features_on & Feature.QUESTION)
        if (end.features_on | end.features_off) & Feature.QUESTION
        else None
    )
