"""A beam search for the transcript, guided by how travellers talk. Whisper's own choice always competes."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from firmware_app.speech._audio import Samples
from firmware_app.speech._phrasing import START, UNCOUNTED, History, Phrasing, after
from firmware_app.speech._whisper_model import State, WhisperModel

_LOOP_TOKENS = 12  # fewer may be a telephone number
_LOOP_REPEATS = 3
_FAINTEST_TOKEN = -12.0  # in nats, by ear alone: phrasing cannot call up a word that was not there
_FAINTEST_END = -3.0  # nor stop while there is more to hear
_MOST_TRIED = 200
_WIDTH = 4
_MARGIN = 6.0  # behind the best; where the speech is clear, few transcripts are that close
_WEIGHT = 0.6  # of the phrasing, against the ear
_FREE_SURPRISE = 2.0  # of each token, or the shortest transcript would win
_MOST_SURPRISE = 12.0  # a name is unexpected, and must still be heard


@dataclass(frozen=True, slots=True)
class Hypothesis:
    tokens: tuple[int, ...] = ()  # with the end, if it came
    heard: tuple[float, ...] = ()  # each token's log probability by Whisper
    expected: tuple[float, ...] = ()  # and by the phrasing
    score: float = 0.0
    free: bool = True  # every token was Whisper's first choice
    history: History = START
    words: tuple[int, ...] = ()  # the tokens without regard to punctuation


class Search:
    def __init__(self, model: WhisperModel, phrasing: Phrasing | None) -> None:
        self._model, self._phrasing = model, phrasing
        self._width = _WIDTH if phrasing else 0
        self._symbols = phrasing.symbols if phrasing else np.arange(model.end + 1)
        self._marks = (self._symbols == model.end) | (self._symbols == UNCOUNTED)

    def run(self, primed: State, limit: int) -> list[Hypothesis]:
        """The best first. Only the free one may be unfinished: it looped, or reached the limit."""
        live, done, state = [Hypothesis()], list[Hypothesis](), primed
        while live:
            chances, state = self._model.advance(state, [h.tokens[-1:] for h in live])
            children = [(c, row) for row, h in enumerate(live) for c in self._children(h, chances[row])]
            children.sort(key=lambda pair: -pair[0].score)
            floor = max(h.score for h in (*done, *(c for c, _ in children[:1]))) - _MARGIN
            live, rows = [], []
            for child, row in children:
                finished = self.finished(child)
                stuck = not finished and (len(child.tokens) >= limit or _loops(child.tokens))
                if finished or stuck:
                    done += [child] * (child.free or (finished and child.score > floor))
                elif child.free or (
                    child.score > floor
                    and len(live) < self._width
                    and all(child.words != other.words for other in live)
                ):
                    live.append(child)
                    rows.append(row)
            state = state.of_rows(rows)
        return sorted(done, key=lambda h: (not self.finished(h), -h.score))

    def finished(self, hypothesis: Hypothesis) -> bool:
        return hypothesis.tokens[-1:] == (self._model.end,)

    def prior(self, tokens: Sequence[int]) -> float:
        """What the phrasing adds to the score of a whole transcript."""
        if not self._phrasing:
            return 0.0
        return float(_prior(self._phrasing.along([*tokens, self._model.end])).sum())

    def _children(self, parent: Hypothesis, chances: Samples) -> list[Hypothesis]:
        first = int(chances.argmax())
        tokens = np.flatnonzero(chances >= min(_FAINTEST_TOKEN, chances[first]))
        tokens = tokens[~self._marks[tokens] | (chances[tokens] >= chances[first] + _FAINTEST_END)]
        tokens = tokens[np.argsort(-chances[tokens], kind="stable")[:_MOST_TRIED]]
        expected = np.zeros(len(tokens), np.float32)
        if self._phrasing:
            expected = self._phrasing.log_chances(parent.history, tokens)
        gains = chances[tokens] + _prior(expected)
        children = []
        for n in {0, *np.argsort(-gains)[: self._width].tolist()}:
            token = int(tokens[n])
            symbol = int(self._symbols[token])
            children.append(
                Hypothesis(
                    (*parent.tokens, token),
                    (*parent.heard, float(chances[token])),
                    (*parent.expected, float(expected[n])),
                    parent.score + float(gains[n]),
                    parent.free and token == first,
                    after(parent.history, symbol),
                    parent.words if symbol == UNCOUNTED else (*parent.words, symbol),
                )
            )
        return children


def _prior(expected: Samples) -> Samples:
    """Never a reward, or saying a likely sentence twice would win."""
    return np.asarray(_WEIGHT * np.minimum(np.maximum(expected, -_MOST_SURPRISE) + _FREE_SURPRISE, 0))


def _loops(tokens: Sequence[int]) -> bool:
    for period in range(1, len(tokens) // _LOOP_REPEATS + 1):
        length = max(_LOOP_TOKENS, period * _LOOP_REPEATS)
        if len(tokens) >= length and tokens[-length:-period] == tokens[period - length :]:
            return True
    return False
