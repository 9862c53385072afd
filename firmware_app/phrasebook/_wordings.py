"""The syntax of one wording: `{X:the}` slots, `(a|b)` choices and `[optional]` parts."""

import re
from collections.abc import Collection, Sequence
from functools import lru_cache
from itertools import product
from math import prod
from typing import NamedTuple

from firmware_app.languages._protocol import WordingError
from firmware_app.languages._tree import Blank, Part

SPOKEN_ONLY = ">"
GUESS = "?"
MOST_VARIANTS = 400

_PIECE = re.compile(r"\\(.)|\{([^{}]*)\}|([()\[\]|{}])|([^\\()\[\]|{}]+)")
_SPECIAL = re.compile(r"([\\()\[\]|{};#]|^[>?])")
_CLOSERS = {"(": ")", "[": "]"}


class _Choice(NamedTuple):
    options: tuple[tuple["Part | _Choice", ...], ...]
    optional: bool


_Sequence = tuple[Part | _Choice, ...]


def escape(text: str) -> str:
    """A wording that says just this text."""
    return _SPECIAL.sub(r"\\\1", text)


def split_wordings(text: str) -> list[str]:
    """Split at each `|` that is outside brackets."""
    wordings, depth, start = [], 0, 0
    for piece in _PIECE.finditer(text):
        depth += {"(": 1, "[": 1, ")": -1, "]": -1}.get(piece[3], 0)
        if piece[3] == "|" and depth == 0:
            wordings.append(text[start : piece.start()].strip())
            start = piece.end()
    return [*wordings, text[start:].strip()]


@lru_cache(maxsize=8192)
def _parse(wording: str) -> _Sequence:
    stack: list[tuple[str, list[list[Part | _Choice]]]] = [("", [[]])]
    for escaped, slot, bracket, text in _PIECE.findall(wording.lstrip(SPOKEN_ONLY + GUESS)):
        closer, options = stack[-1]
        if bracket in _CLOSERS:
            stack.append((_CLOSERS[bracket], [[]]))
        elif bracket == "|" and closer:
            options.append([])
        elif bracket and bracket == closer:
            stack.pop()
            stack[-1][1][-1].append(_Choice(tuple(map(tuple, options)), closer == "]"))
        elif bracket:
            raise WordingError(f"{bracket!r} has no partner")
        elif escaped or text:
            options[-1].append(escaped or text)
        elif found := re.fullmatch(r"([A-Z])(?::([a-z]+))?", slot):
            options[-1].append(Blank(found[1], found[2] or ""))
        else:
            raise WordingError(
                f"{{{slot}}} is not a slot; write one capital letter, as in {{X}} or {{X:the}}"
            )
    if len(stack) > 1:
        raise WordingError(f"{stack[-1][0]!r} is missing")
    return tuple(stack[0][1][0])


def _joined(parts: Sequence[Part]) -> tuple[Part, ...]:
    joined: list[Part] = []
    for part in parts:
        if isinstance(part, str) and joined and isinstance(joined[-1], str):
            joined[-1] += part
        else:
            joined.append(part)
    return tuple(joined)


def _expand(sequence: _Sequence) -> list[tuple[Part, ...]]:
    columns = [
        [()] * piece.optional + [variant for option in piece.options for variant in _expand(option)]
        if isinstance(piece, _Choice)
        else [(piece,)]
        for piece in sequence
    ]
    if prod(map(len, columns)) > MOST_VARIANTS:
        raise WordingError(f"more than {MOST_VARIANTS} variants; use fewer choices, or a general pattern")
    return [tuple(part for chosen in row for part in chosen) for row in product(*columns)]


def variants(wording: str) -> list[tuple[Part, ...]]:
    """Every way to say it."""
    return list(dict.fromkeys(map(_joined, _expand(_parse(wording)))))


def _blanks(sequence: _Sequence) -> list[Blank]:
    found: list[Blank] = []
    for piece in sequence:
        if isinstance(piece, _Choice):
            found += [blank for option in piece.options for blank in _blanks(option)]
        elif isinstance(piece, Blank):
            found.append(piece)
    return found


def blanks(wording: str) -> list[Blank]:
    return _blanks(_parse(wording))


@lru_cache(maxsize=8192)
def spoken(wording: str, unsaid: Collection[str] = frozenset()) -> tuple[Part, ...]:
    """The first of each choice. An optional part is said only for the sake of a slot that is not `unsaid`."""

    def choose(sequence: _Sequence) -> list[Part]:
        parts: list[Part] = []
        for piece in sequence:
            if not isinstance(piece, _Choice):
                parts.append(piece)
            elif not piece.optional or any(blank.name not in unsaid for blank in _blanks(piece.options[0])):
                parts += choose(piece.options[0])
        return parts

    return _joined(choose(_parse(wording)))


def as_text(parts: Sequence[Part]) -> str:
    return " ".join("".join(p if isinstance(p, str) else f"{{{p.name}}}" for p in parts).split())
