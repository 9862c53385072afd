"""Finds a sentence's candidates.

What a machine has guessed or learned is searched apart: it may change a result, but never makes one sure.
"""

import sys
from collections.abc import Callable
from contextlib import AbstractContextManager, nullcontext
from functools import partial

from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import Language
from firmware_app.phrasebook._layers import LayerName, Phrasebook
from firmware_app.translation._candidates import SEARCH, Candidate, Ranker
from firmware_app.translation._derivation import Reader
from firmware_app.translation._evidence import Examiner
from firmware_app.translation._judge import RIVAL_MARGIN
from firmware_app.translation._matcher import MAX_NODES, match
from firmware_app.translation._preferences import Features, Preferences, Trained, preferences_path
from firmware_app.translation._transfer import Transfer

_Stage = Callable[[str], AbstractContextManager[object]]  # times what is done under a name


class Searcher:
    def __init__(self, written: Phrasebook, source: Language, target: Language) -> None:
        self._written, self._target = written, target
        self._transfer = Transfer(written.thesaurus, target.code, echo=False)
        self._examiner = Examiner(written.thesaurus, self._transfer, source.code)
        self.features = Features(written.thesaurus, self._transfer, source.code, target.code)
        self._trained = Trained(preferences_path(source.code, target.code), self.features, written.layers[0])

    def candidates(
        self, phrasebook: Phrasebook, lattice: Lattice, answers_question: bool, stage: _Stage
    ) -> list[Candidate]:
        """Best first. Generalised layers must be the phrasebook's last."""
        search = partial(self._search, phrasebook, lattice, answers_question, stage)
        trusted = sum(layer.name is not LayerName.GENERALISED for layer in phrasebook.layers)
        found = search(trusted)
        guessed = search(len(phrasebook.layers)) if trusted < len(phrasebook.layers) else []
        if guessed and _uses(guessed[0], LayerName.GENERALISED):
            agreed = found and found[0].texts == guessed[0].texts
            return found if agreed and not (found[0].left_out or found[0].evidence.doubts) else guessed
        if not found or _uses(found[0], LayerName.USER) or not (preferences := self._trained.current()):
            return found
        for best in search(trusted, 0, preferences)[:1]:
            if best.texts != found[0].texts and best.left_out == found[0].left_out:
                best.evidence.doubt("guess", "training preferred it to a nearer example")
                best.cost = found[0].cost  # the judge knows only untrained costs, and takes these as a tie
                return [best, *found]
        return found

    def untrained(self, lattice: Lattice) -> list[Candidate]:
        """All that the search finds without lessons or training, however far behind the best."""
        return self._search(
            self._written, lattice, False, nullcontext, len(self._written.layers), sys.maxsize
        )

    def _search(
        self,
        phrasebook: Phrasebook,
        lattice: Lattice,
        answers_question: bool,
        stage: _Stage,
        layers: int,
        margin: int = RIVAL_MARGIN,
        preferences: Preferences | None = None,
    ) -> list[Candidate]:
        if len(lattice.nodes) > MAX_NODES:
            return []
        with stage("match"):
            covers = match(
                phrasebook.indexes[:layers], lattice, SEARCH, preferences.reweighting if preferences else None
            )
        with stage("transfer"):
            reader = Reader(phrasebook, lattice, answers_question)
            ranker = Ranker(lattice, reader, self._examiner, self._transfer, self._target)
            if not preferences:
                return ranker.rank(covers, margin)
            return ranker.rank(preferences.as_untrained(covers), margin, partial(preferences.cost, known={}))


def _uses(candidate: Candidate, layer: LayerName) -> bool:
    return any(node.layer is layer for segment in candidate.segments for node in segment.walk())
