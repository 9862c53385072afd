"""Whisper's byte-pair tokens, from the table that lies beside a model."""

import base64
import re
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

_PIECES = re.compile(r"'(?:[stmd]|re|ve|ll)| ?[^\W\d_]+| ?\d+| ?(?:[^\s\w]|_)+|\s+")
_NO_MERGE = 1 << 30


class Vocabulary:
    def __init__(self, table: Path) -> None:
        lines = (line.split() for line in table.read_bytes().splitlines())
        self._numbers = {base64.b64decode(line[0]): int(line[1]) for line in lines if len(line) == 2}
        self._bytes = {number: token for token, number in self._numbers.items()}

    def spelling(self, token: int) -> bytes:
        return self._bytes.get(token, b"")

    def decode(self, tokens: Iterable[int]) -> str:
        return b"".join(map(self.spelling, tokens)).decode(errors="replace")

    def encode(self, text: str) -> list[int]:
        return [token for piece in _PIECES.findall(text) for token in self._merged(piece.encode())]

    def _merged(self, piece: bytes) -> list[int]:
        """A token's number is also the rank of the merge that makes it."""
        rank = self._numbers.get
        if (whole := rank(piece)) is not None:
            return [whole]
        parts = [piece[n : n + 1] for n in range(len(piece))]
        merges = [rank(a + b, _NO_MERGE) for a, b in pairwise(parts)]
        while (first := min(merges, default=_NO_MERGE)) < _NO_MERGE:
            n = merges.index(first)
            parts[n : n + 2] = [parts[n] + parts[n + 1]]
            del merges[n]
            if n:
                merges[n - 1] = rank(parts[n - 1] + parts[n], _NO_MERGE)
            if n < len(merges):
                merges[n] = rank(parts[n] + parts[n + 1], _NO_MERGE)
        return [self._numbers[part] for part in parts]
