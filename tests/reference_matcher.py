"""The model of docs/matcher.md, written for clarity: no postings, no look-ahead, no agenda."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from firmware_app.languages._lattice import NEVER, NO_CATEGORY, Edge, Lattice
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode
from firmware_app.translation._matcher import Search

BARRED = float("inf")


class Phrase(NamedTuple):
    category: int
    start: int
    end: int
    sense: int


class _Progress(NamedTuple):
    dot: int
    node: int
    sense: int
    matched: bool = False
    owes_consumption: bool = False  # an ADD has not yet been followed by anything consumed


def total(*costs: float) -> float:
    return BARRED if any(cost >= NEVER for cost in costs) else sum(costs)


@dataclass
class Reference:
    patterns: Sequence[Pattern]
    thesaurus: Sequence[ThesaurusNode]
    lattice: Lattice
    search: Search

    def known(self, sense: int) -> int:
        return sense if 0 <= sense < len(self.thesaurus) else 0

    def lineage(self, sense: int) -> list[int]:
        return [sense, *self.lineage(self.thesaurus[sense].parent)] if sense else [0]

    def class_cost(self, slot: Slot, sense: int) -> float:
        classes, lineage = [self.known(node) for node in slot.classes], self.lineage(sense)
        if not classes or any(node in lineage for node in classes):
            return 0
        if slot.strict:
            return BARRED
        common = (next(node for node in self.lineage(start) if node in lineage) for start in classes)
        return min(total(self.thesaurus[node].alter_cost) for node in common)

    def literal_cost(self, literal: Literal, edge: Edge) -> float:
        if literal.symbol == edge.symbol:
            return 0
        if literal.alter_group and literal.alter_group == edge.alter_group:
            return total(edge.alter_cost, literal.alter_cost)
        return BARRED

    def adjunct_cost(self, pattern: Pattern, dot: int, category: int) -> float:
        allowed = pattern.elements[dot].adjuncts if dot < len(pattern.elements) else pattern.trailing_adjuncts
        return total(self.search.adjunct_costs.get(category, NEVER)) if allowed >> category & 1 else BARRED

    def feature_cost(self, pattern: Pattern, end: int) -> float:
        node = self.lattice.nodes[end]
        clashes = pattern.features_on & node.features_off | pattern.features_off & node.features_on
        return total(*(cost for bit, cost in enumerate(self.search.feature_costs) if clashes >> bit & 1))

    def segment_cost(self, category: int, start: int) -> float:
        return total(self.search.goal_costs.get(category, NEVER), self.lattice.nodes[start].break_cost)

    def _moves(
        self, pattern: Pattern, start: int, at: _Progress, phrases: dict[Phrase, float]
    ) -> Iterator[tuple[_Progress, float]]:
        element = pattern.elements[at.dot] if at.dot < len(pattern.elements) else None
        if isinstance(element, Literal):
            yield at._replace(dot=at.dot + 1), total(element.delete_cost)
        for edge in self.lattice.edges:
            if edge.start != at.node:
                continue
            if at.node > start:
                yield at._replace(node=edge.end, owes_consumption=True), total(edge.cost, edge.add_cost)
            if isinstance(element, Literal):
                cost = total(edge.cost) + self.literal_cost(element, edge)
                yield _Progress(at.dot + 1, edge.end, at.sense, matched=True), cost
        for phrase, cost in phrases.items():
            if phrase.start != at.node:
                continue
            after_adjunct = at._replace(node=phrase.end, owes_consumption=False)
            yield after_adjunct, cost + self.adjunct_cost(pattern, at.dot, phrase.category)
            if isinstance(element, Slot) and element.category == phrase.category:
                sense = phrase.sense if element.is_head else at.sense
                filled = _Progress(at.dot + 1, phrase.end, sense, matched=True)
                yield filled, cost + self.class_cost(element, phrase.sense)

    def _align(
        self, pattern: Pattern, start: int, phrases: dict[Phrase, float]
    ) -> Iterator[tuple[Phrase, float]]:
        costs = {_Progress(0, start, self.known(pattern.sense)): total(pattern.prior)}
        while costs:
            at = min(costs)  # every move goes to a later dot or node, so this one is final
            cost = costs.pop(at)
            if at.dot == len(pattern.elements) and at.matched and not at.owes_consumption:
                phrase = Phrase(pattern.category, start, at.node, at.sense)
                yield phrase, cost + self.feature_cost(pattern, at.node)
            for after, step_cost in self._moves(pattern, start, at, phrases):
                if cost + step_cost < costs.get(after, BARRED):
                    costs[after] = cost + step_cost

    def phrases(self) -> dict[Phrase, float]:
        """The least cost of every phrase: try every pattern everywhere until nothing gets cheaper."""
        phrases: dict[Phrase, float] = {}
        offers = [
            (Phrase(edge.category, edge.start, edge.end, self.known(edge.sense)), total(edge.cost))
            for edge in self.lattice.edges
            if edge.category != NO_CATEGORY
        ]
        while True:
            offers += [
                offer
                for pattern in self.patterns
                if pattern.language == self.lattice.language
                for start in range(len(self.lattice.nodes))
                for offer in self._align(pattern, start, phrases)
            ]
            offers = [(phrase, cost) for phrase, cost in offers if cost < phrases.get(phrase, BARRED)]
            if not offers:
                return phrases
            phrases.update(sorted(offers, key=lambda offer: -offer[1]))

    def best_cost(self) -> float:
        """Of a cover; BARRED if there is none."""
        parts = [(edge.start, edge.end, total(edge.cost, edge.skip_cost)) for edge in self.lattice.edges]
        parts += [
            (phrase.start, phrase.end, cost + self.segment_cost(phrase.category, phrase.start))
            for phrase, cost in self.phrases().items()
        ]
        costs = [0.0] + [BARRED] * (len(self.lattice.nodes) - 1)
        for start, end, cost in sorted(parts):
            costs[end] = min(costs[end], costs[start] + cost)
        return costs[-1]
