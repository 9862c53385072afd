"""Builds a lattice from a sentence's likeliest tokens and the other readings of stretches of them."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from firmware_app.languages._grammar import Category, Feature, Mark
from firmware_app.languages._lattice import NEVER, Edge, Lattice, Node
from firmware_app.languages._protocol import Word
from firmware_app.languages._values import Value

COMMA = ","
SKIP_CONTENT = 1600
BREAK_AT_COMMA = 120
BREAK_UNMARKED = 520
BREAK_IN_PHRASE = 1000
_JOINT_COST = 200
_FILLER_COST = 25
_LIST_JOINT = "と"
_RETRACTION_COST = 40
_LONGEST_RETRACTION = 6


@dataclass(slots=True)
class Token:
    symbol: str
    span: tuple[int, int]
    kind: str = ""  # a word class, as coarse as the language's rules need
    surface: str = ""
    marks: frozenset[str] = frozenset()
    reading: str = ""


@dataclass(frozen=True, slots=True)
class Habit:
    """How freely speakers add, drop or swap a function word. A word with no habit is content."""

    add: int = NEVER
    delete: int = NEVER
    skip: int = SKIP_CONTENT
    group: int = 0
    alter: int = 0  # half the cost of a swap: each of the two words pays its own
    marks: frozenset[str] = frozenset()

    def word(self, symbol: str) -> Word:
        return Word(symbol, self.delete, self.group, self.alter)


CONTENT = Habit()
NEGATION = Habit(marks=frozenset({Mark.NEGATION, Mark.SCOPE}))
CONDITION = Habit(marks=frozenset({Mark.SCOPE}))


def filler(cost: int = _FILLER_COST, delete: int = NEVER) -> Habit:
    return Habit(add=cost, skip=cost, delete=delete, marks=frozenset({Mark.FILLER}))


Phrases = Mapping[str, Sequence[tuple[tuple[str, ...], tuple[str, ...]]]]


def phrase_table(pairs: Iterable[tuple[str, str]]) -> Phrases:
    """Index (heard, meant) pairs of space-separated symbols by first symbol, longest first."""
    table: dict[str, list[tuple[tuple[str, ...], tuple[str, ...]]]] = {}
    for heard, meant in sorted(pairs, key=lambda pair: -len(pair[0].split())):
        table.setdefault(heard.split()[0], []).append((tuple(heard.split()), tuple(meant.split())))
    return table


def equivalents(*groups: str) -> list[tuple[str, str]]:
    """Every ordered pair from each group of `|`-separated phrases."""
    split = [[phrase.strip() for phrase in group.split("|")] for group in groups]
    return [(one, other) for group in split for one in group for other in group if one != other]


def rewrite(tokens: list[Token], table: Phrases) -> list[Token]:
    """Replace stretches of tokens by their canonical form, left to right."""
    symbols = [token.symbol for token in tokens]
    result: list[Token] = []
    position = 0
    while position < len(tokens):
        for heard, meant in table.get(symbols[position], ()):
            if tuple(symbols[position : position + len(heard)]) == heard:
                old = tokens[position : position + len(heard)]
                span = (old[0].span[0], old[-1].span[1])
                marks = frozenset[str]().union(*(token.marks for token in old))
                result += [replace(old[-1], symbol=symbol, span=span, marks=marks) for symbol in meant]
                position += len(heard)
                break
        else:
            result.append(tokens[position])
            position += 1
    return result


class LatticeBuilder:
    """Positions count the gaps between tokens, from 0 to `len(tokens)`."""

    def __init__(self, tokens: Sequence[Token], habits: Mapping[str, Habit]) -> None:
        self.tokens = tokens
        self.symbols = [token.symbol for token in tokens]
        self._habits = habits
        self._edges: list[Edge] = []
        self._places = list(range(len(tokens) + 1))  # the position that each node is at or just after
        self._breaks = [BREAK_UNMARKED] * (len(tokens) + 1)
        self._breaks[0] = 0
        self._joined: set[int] = set()
        self._insertions: list[tuple[int, str, int]] = []
        for position, token in enumerate(tokens):
            habit = habits.get(token.symbol, CONTENT)
            edge = self._word(position, position + 1, token.symbol, token.span, token.marks)
            edge.skip_cost = habit.skip

    def span(self, start: int, end: int) -> tuple[int, int]:
        return self.tokens[start].span[0], self.tokens[end - 1].span[1]

    def allow_break(self, position: int, cost: int) -> None:
        self._breaks[position] = min(self._breaks[position], cost)

    def resist_break(self, position: int) -> None:
        if self._breaks[position] == BREAK_UNMARKED:
            self._breaks[position] = BREAK_IN_PHRASE

    def join(self, position: int) -> None:
        """Note that whatever starts here is probably one phrase with the word before it."""
        self._joined.add(position)
        self.resist_break(position)

    def discourage(self, position: int, cost: int) -> None:
        """Make the token as it stands dearer than its other readings."""
        self._edges[position].cost += cost

    def keep(self, position: int) -> None:
        """The token may not be passed over inside a phrase."""
        self._edges[position].add_cost = NEVER

    def reading(self, start: int, end: int, symbols: Sequence[str], cost: int, *marks: str) -> None:
        """Another way to read the tokens from `start` to `end`."""
        inner = range(len(self._places), len(self._places) + len(symbols) - 1)
        self._places += [start] * len(inner)
        nodes = [start, *inner, end]
        noted = frozenset(marks).union(*(token.marks for token in self.tokens[start:end]))
        for number, symbol in enumerate(symbols):
            edge = self._word(nodes[number], nodes[number + 1], symbol, self.span(start, end), noted)
            edge.cost = cost if number == 0 else 0

    def insert(self, position: int, symbol: str, cost: int) -> None:
        """Let a word be read before this position that was not said."""
        self._insertions.append((position, symbol, cost))

    def readings(self, table: Phrases, cost: int) -> None:
        for start, symbol in enumerate(self.symbols):
            for heard, meant in table.get(symbol, ()):
                end = start + len(heard)
                if tuple(self.symbols[start:end]) != heard:
                    continue
                if meant:
                    self.reading(start, end, meant, cost)
                else:
                    self.passable(start, end, cost, Mark.FILLER)

    def value(self, start: int, end: int, category: Category, value: Value, cost: int, *marks: str) -> None:
        span = self.span(start, end)
        self._edges.append(
            Edge(start, end, cost=cost, category=category, span=span, value=value, marks=frozenset(marks))
        )

    def labelled(self, start: int, end: int, label: str, category: Category, value: Value, cost: int) -> None:
        """A value read as if `label` came before it, so that a wording can ask for values of its shape."""
        inner, span = len(self._places), self.span(start, end)
        self._places.append(start)
        self._word(start, inner, label, span, frozenset())
        self._edges.append(Edge(inner, end, cost=cost, category=category, span=span, value=value))

    def passable(self, start: int, end: int, cost: int, mark: str) -> None:
        span = self.span(start, end)
        self._edges.append(
            Edge(start, end, add_cost=cost, skip_cost=cost, span=span, marks=frozenset({mark}))
        )

    def joint(self, position: int) -> None:
        """A word such as "and", which may just part two sentences."""
        span, marks = self.tokens[position].span, frozenset({Mark.FILLER})
        self._edges.append(Edge(position, position + 1, skip_cost=_JOINT_COST, span=span, marks=marks))
        self.allow_break(position + 1, BREAK_AT_COMMA)

    def disfluencies(self, cues: Sequence[tuple[str, ...]]) -> None:
        """Let repeated words, and words that a cue such as "I mean" takes back, be passed over."""
        for position, token in enumerate(self.tokens):
            self._repeat(position, token)
            for cue in cues:
                set_off = position and (cue[-1] != COMMA or self._is_filler(position - 1))
                if set_off and tuple(self.symbols[position : position + len(cue)]) == cue:
                    self._retraction(position, position + len(cue))

    def build(self, language: str, text: str, question: bool | None) -> Lattice:
        """`question` is what the punctuation says, if there is any."""
        self._add_insertions()
        order = sorted(range(len(self._places)), key=lambda node: (self._places[node], node))
        renumbered = {node: number for number, node in enumerate(order)}
        self._excuse_opening_fillers()
        nodes = [Node(self._breaks[node] if node < len(self._breaks) else NEVER) for node in order]
        for edge in self._edges:
            if edge.start in self._joined:
                edge.marks |= {Mark.JOINED}
            edge.start, edge.end = renumbered[edge.start], renumbered[edge.end]
        tone = 0 if question is None else int(Feature.QUESTION | Feature.RISING)
        for node in nodes:
            node.features_off = int(Feature.RISING)
        for position in range(self._before_fillers(len(self.tokens)), len(self.tokens) + 1):
            node = nodes[renumbered[position]]
            node.features_on, node.features_off = (tone, 0) if question else (0, tone)
        return Lattice(language, text, nodes, self._edges)

    def _add_insertions(self) -> None:
        """Every word that ends at the position may instead lead to the inserted one."""
        for position, symbol, cost in self._insertions:
            inner = len(self._places)
            self._places.append(position - 1)
            words = [edge for edge in self._edges if edge.end == position and edge.symbol]
            self._edges += [replace(edge, end=inner, skip_cost=NEVER) for edge in words]
            edge = self._word(inner, position, symbol, self.tokens[position - 1].span, frozenset())
            edge.cost, edge.add_cost = cost, NEVER

    def _word(self, start: int, end: int, symbol: str, span: tuple[int, int], marks: frozenset[str]) -> Edge:
        habit = self._habits.get(symbol, CONTENT)
        edge = Edge(start, end, symbol, 0, habit.add, NEVER, habit.group, habit.alter)
        edge.span, edge.marks = span, marks | habit.marks
        self._edges.append(edge)
        return edge

    def _is_filler(self, position: int) -> bool:
        return Mark.FILLER in self._habits.get(self.symbols[position], CONTENT).marks

    def _before_fillers(self, position: int) -> int:
        while position > 0 and self._is_filler(position - 1):
            position -= 1
        return position

    def _after_fillers(self, position: int) -> int:
        while position < len(self.tokens) and self._is_filler(position):
            position += 1
        return position

    def _excuse_opening_fillers(self) -> None:
        """The first segment is no dearer for coming after "um"."""
        opening = {0}
        for edge in sorted(self._edges, key=lambda edge: edge.start):
            if edge.start in opening and edge.skip_cost < SKIP_CONTENT:
                opening.add(edge.end)
                self._breaks[edge.end] = 0

    def _repeat(self, position: int, token: Token) -> None:
        if token.kind == "number" or Mark.SCOPE in self._habits.get(token.symbol, CONTENT).marks:
            return
        for length in (1, 2, 3):
            again = position + length
            again += self.symbols[again : again + 1] == [COMMA]
            stretch = self.tokens[position : position + length]
            repeated = self.symbols[position : position + length] == self.symbols[again : again + length]
            if repeated and not _points_in_turn(stretch) and all(other.kind != "number" for other in stretch):
                self.passable(position, again, _RETRACTION_COST * length, Mark.FILLER)

    def _retraction(self, cue_start: int, cue_end: int) -> None:
        """The repair starts like what it replaces: with the same word, or one of the same kind."""
        end, repair = self._before_fillers(cue_start), self._after_fillers(cue_end)
        if end == 0 or repair == len(self.tokens):
            return
        first = self.tokens[repair]
        earlier = range(end - 1, max(end - _LONGEST_RETRACTION, 0) - 1, -1)
        same_word = [start for start in earlier if self.symbols[start] == first.symbol]
        same_kind = [start for start in earlier[:2] if first.kind and self.tokens[start].kind == first.kind]
        for start in (same_word or same_kind)[:1]:
            while first.kind == "number" and start and self.tokens[start - 1].kind == "number":
                start -= 1
            self.passable(start, repair, _RETRACTION_COST, Mark.RETRACTED)


def _points_in_turn(stretch: Sequence[Token]) -> bool:
    """これと、これと、これ is three things, not a stammer."""
    joined = any(token.symbol == _LIST_JOINT for token in stretch)
    return joined and any(token.kind == "pronoun" for token in stretch)
