"""Whisper's byte-pair tokens, from the table that lies beside a model."""

import base64
import re
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

_PIECES = re.compile(r"'(?:[stmd]|re|ve|ll)| ?[^\W\d_]+| ?\d+| ?(?:[^\s\w]|_)+|\s+")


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
        parts = [piece[n : n + 1] for n in range(len(piece))]
        while merges := [
            (self._numbers[a + b], n) for n, (a, b) in enumerate(pairwise(parts)) if a + b in self._numbers
        ]:
            _, n = min(merges)
            parts[n : n + 2] = [parts[n] + parts[n + 1]]
        return [self._numbers[part] for part in parts]
