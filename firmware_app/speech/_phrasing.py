"""How likely each of Whisper's tokens is to come next in a traveller's talk: a mixture of n-gram tables."""

import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from firmware_app._errors import SetupError
from firmware_app._home import shipped_data
from firmware_app.speech._audio import Samples
from firmware_app.speech._vocabulary import Vocabulary

FORMAT = 1
TOKENS = 50258  # of the multilingual models, with the end of text last
BOUNDARY = TOKENS - 1  # stands for whatever ends a sentence
UNCOUNTED = -1  # for commas and spaces, which Whisper puts where it likes
ORDER = 4
BITS = 16  # for each token of a key, which holds its number plus one
STEPS_PER_NAT = 12  # probabilities are stored as their logarithms, in a byte
SHARES = {"travel": 0.75, "general": 0.25}

History = tuple[int, ...]
START: History = (BOUNDARY,)


def symbols(vocabulary: Vocabulary) -> NDArray[np.int64]:
    """What each token counts as."""
    counted = np.arange(TOKENS)
    for symbol, marks in ((BOUNDARY, ".?!。"), (UNCOUNTED, ",、 ")):
        counted[[vocabulary.encode(mark)[0] for mark in marks]] = symbol
    return counted


def key_of(tokens: Sequence[int]) -> int:
    key = 0
    for token in tokens:
        key = key << BITS | token + 1
    return key


def after(history: History, symbol: int) -> History:
    if symbol == UNCOUNTED:
        return history
    return START if symbol == BOUNDARY else (*history, symbol)[1 - ORDER :]


class _Table:
    """Each n-gram has a share of its context's probability; the rest goes by the shorter context."""

    def __init__(self, gaps: NDArray[np.uint64], steps: NDArray[np.uint8]) -> None:
        self._keys, self._steps = np.cumsum(gaps, dtype=np.uint64), steps
        tokens, shares = self._following(())
        self._alone = np.full(TOKENS, max(1 - shares.sum(), 1e-3) / TOKENS, np.float32)
        self._alone[tokens] += shares

    def chances(self, history: History, wanted: NDArray[np.int64]) -> Samples:
        found, left = np.zeros(TOKENS, np.float32), 1.0
        for start in range(len(history)):
            tokens, shares = self._following(history[start:])
            found[tokens] += left * shares
            left *= max(1 - float(shares.sum()), 1e-3)
        return found[wanted] + left * self._alone[wanted]

    def _following(self, context: History) -> tuple[NDArray[np.int64], Samples]:
        first = key_of(context) << BITS
        start, end = np.searchsorted(self._keys, np.array([first, first + TOKENS + 1], np.uint64))
        tokens = (self._keys[start:end] - np.uint64(first + 1)).astype(np.int64)
        return tokens, np.exp(self._steps[start:end].astype(np.float32) / -STEPS_PER_NAT)


class Phrasing:
    def __init__(self, path: Path, vocabulary: Vocabulary) -> None:
        try:
            with path.open("rb") as file, np.load(file) as stored:
                if stored["format"] != FORMAT:
                    raise ValueError("another format")
                self._tables = {n: _Table(stored[f"{n}_gaps"], stored[f"{n}_steps"]) for n in SHARES}
        except (OSError, ValueError, LookupError, EOFError, zipfile.BadZipFile, zlib.error) as error:
            raise SetupError(f"cannot read {path} ({error}); install Wayword again") from None
        self.symbols = symbols(vocabulary)

    def log_chances(self, history: History, tokens: NDArray[np.int64]) -> Samples:
        """Of each token as the next; 0 for one that does not count, such as a second full stop."""
        counted = self.symbols[tokens]
        mixed = sum(SHARES[name] * table.chances(history, counted) for name, table in self._tables.items())
        free = (counted == UNCOUNTED) | ((counted == BOUNDARY) & (history == START))
        return np.where(free, 0, np.minimum(np.log(mixed), -1e-3)).astype(np.float32)

    def along(self, tokens: Sequence[int]) -> Samples:
        """The log probability of each token of a transcript, given those before it."""
        found, history = [], START
        for token in tokens:
            found.append(self.log_chances(history, np.array([token])))
            history = after(history, int(self.symbols[token]))
        return np.concatenate(found)


def load_phrasing(language: str, vocabulary: Vocabulary, end_token: int) -> Phrasing | None:
    """None for a language with no tables, or a model with other tokens."""
    path = shipped_data() / f"phrasing-{language}.npz"
    return Phrasing(path, vocabulary) if end_token == BOUNDARY and path.exists() else None
