"""A lattice whose readings may themselves be read another way."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from graphlib import TopologicalSorter

from firmware_app.languages._builder import LatticeBuilder, Phrases, Token
from firmware_app.languages._grammar import Category
from firmware_app.languages._lattice import Edge, Lattice
from firmware_app.languages._values import Value
from firmware_app.languages.ko._tables import HABITS

_DEAREST = 260  # a reading that costs more than this is not worth its nodes


class Graph(LatticeBuilder):
    """The tokens are the written words. Nodes beyond theirs lie within a word or a rewritten stretch."""

    def __init__(self, words: Sequence[Token]) -> None:
        self._from: dict[int, list[Edge]] = defaultdict(list)
        self._known: dict[tuple[int, int, tuple[str, ...]], Edge] = {}
        self._tails: dict[tuple[int, tuple[str, ...]], int] = {}
        super().__init__(words, HABITS)
        self._known.update({(edge.start, edge.end, (edge.symbol,)): edge for edge in self._edges})

    def leaving(self, node: int) -> list[Edge]:
        return list(self._from[node])

    def words(self) -> list[Edge]:
        return [edge for edges in self._from.values() for edge in edges]

    def before(self, symbols: tuple[str, ...], end: int, span: tuple[int, int]) -> int:
        """A node from which these symbols lead to `end`; readings that end alike share it."""
        if not symbols:
            return end
        if (end, symbols) not in self._tails:
            node = self._tails[end, symbols] = self._node()
            self._word(node, self.before(symbols[1:], end, span), symbols[0], span, frozenset())
        return self._tails[end, symbols]

    def link(
        self,
        start: int,
        end: int,
        symbols: tuple[str, ...],
        cost: int,
        span: tuple[int, int],
        marks: frozenset[str],
    ) -> None:
        if known := self._known.get((start, end, symbols)):
            known.cost = min(known.cost, cost)
        elif cost <= _DEAREST:
            nodes = [start, *(self._node() for _ in symbols[1:]), end]
            edges = [
                self._word(nodes[n], nodes[n + 1], symbol, span, marks) for n, symbol in enumerate(symbols)
            ]
            edges[0].cost = cost
            self._known[start, end, symbols] = edges[0]

    def link_value(
        self,
        start: int,
        end: int,
        category: Category,
        value: Value,
        cost: int,
        span: tuple[int, int],
        *marks: str,
    ) -> None:
        self._edges.append(
            Edge(start, end, cost=cost, category=category, span=span, value=value, marks=frozenset(marks))
        )

    def replace(self, path: Sequence[Edge], symbols: tuple[str, ...], cost: int = 0) -> None:
        marks = frozenset[str]().union(*(edge.marks for edge in path)) - {"filler"}
        span = path[0].span[0], path[-1].span[1]
        self.link(path[0].start, path[-1].end, symbols, cost + sum(edge.cost for edge in path), span, marks)

    def paths(self, node: int, symbols: Sequence[str]) -> Iterator[list[Edge]]:
        if not symbols:
            yield []
            return
        for edge in self.leaving(node):
            if edge.symbol == symbols[0]:
                yield from ([edge, *rest] for rest in self.paths(edge.end, symbols[1:]))

    def rewrite(self, table: Phrases, cost: int) -> None:
        for first in self.words():
            for heard, meant in table.get(first.symbol, ()):
                for rest in list(self.paths(first.end, heard[1:])):
                    self._rewrite([first, *rest], meant, cost)

    def finish(self, text: str) -> Lattice:
        order = TopologicalSorter[int]()
        for edge in self._edges:
            order.add(edge.end, edge.start)
        for place, node in enumerate(order.static_order()):
            self._places[node] = place
        return self.build("ko", text, question=None)  # the words say whether it is one

    def _rewrite(self, path: list[Edge], meant: tuple[str, ...], cost: int) -> None:
        if meant:
            self.replace(path, meant, cost)
            return
        for edge in self.words():
            if edge.end == path[0].start:
                self.replace([edge, *path], (edge.symbol,), cost)

    def _node(self) -> int:
        self._places.append(0)
        return len(self._places) - 1

    def _word(self, start: int, end: int, symbol: str, span: tuple[int, int], marks: frozenset[str]) -> Edge:
        edge = super()._word(start, end, symbol, span, marks)
        self._from[start].append(edge)
        return edge
