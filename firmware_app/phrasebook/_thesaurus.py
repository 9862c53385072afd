"""The tree of word classes, and distances in it."""

import math
from collections.abc import Mapping, Sequence
from functools import cache

from firmware_app._home import shipped_data
from firmware_app._text_files import read_text
from firmware_app.phrasebook._patterns import ThesaurusNode

ROOT = 0
_LEAST_ALTER_COST = 120
_GREATEST_ALTER_COST = 420


class Thesaurus:
    def __init__(self, nodes: Sequence[ThesaurusNode]) -> None:
        self.nodes = list(nodes)
        self.numbers = {node.name: number for number, node in enumerate(nodes)}
        self._lineage: list[tuple[int, ...]] = [(ROOT,)]
        for number, node in enumerate(nodes[1:], 1):
            self._lineage.append((number, *self._lineage[node.parent]))
        self._names = [frozenset(nodes[n].name for n in lineage) for lineage in self._lineage]

    def names(self, node: int) -> frozenset[str]:
        """The node's name and those of all above it."""
        return self._names[node]

    def is_a(self, node: int, kind: int) -> bool:
        return kind in self._lineage[node]

    def lowest_common(self, one: int, other: int) -> int:
        return next(node for node in self._lineage[one] if self.is_a(other, node))

    def distance(self, one: int, other: int) -> float:
        """From 0 to 1: the entropy of the lowest common node over that of the root."""
        cost = self.nodes[self.lowest_common(one, other)].alter_cost
        return (cost - _LEAST_ALTER_COST) / (_GREATEST_ALTER_COST - _LEAST_ALTER_COST)

    def alter_cost(self, node: int, kinds: Sequence[int]) -> int:
        """What the matcher charges for a word of class `node` in a slot that asks for `kinds`."""
        if not kinds or any(self.is_a(node, kind) for kind in kinds):
            return 0
        return min(self.nodes[self.lowest_common(node, kind)].alter_cost for kind in kinds)

    def weighed(self, words_in: Mapping[int, int]) -> "Thesaurus":
        """With alter costs from entropy, which for equally likely words is the log of their number."""
        below = [1] * len(self.nodes)
        for node, count in words_in.items():
            for ancestor in self._lineage[node]:
                below[ancestor] += count
        whole = math.log(max(below[ROOT], 2))
        spread = _GREATEST_ALTER_COST - _LEAST_ALTER_COST
        costs = [_LEAST_ALTER_COST + round(spread * math.log(count) / whole) for count in below]
        return Thesaurus(
            [node._replace(alter_cost=cost) for node, cost in zip(self.nodes, costs, strict=True)]
        )


@cache
def _outline() -> list[tuple[str, int, list[str]]]:
    """Each class's name, parent and WordNet synsets."""
    classes: list[tuple[str, int, list[str]]] = [("anything", ROOT, [])]
    open_classes = [(-1, ROOT)]
    for line in read_text(shipped_data() / "thesaurus.txt").splitlines()[1:]:
        if not line.strip() or line.lstrip().startswith("#"):
            continue
        depth = len(line) - len(line.lstrip())
        while open_classes[-1][0] >= depth:
            open_classes.pop()
        name, *synsets = line.split()
        classes.append((name, open_classes[-1][1], synsets))
        open_classes.append((depth, len(classes) - 1))
    return classes


@cache
def shipped_thesaurus() -> Thesaurus:
    return Thesaurus([ThesaurusNode(name, parent, _GREATEST_ALTER_COST) for name, parent, _ in _outline()])


def wordnet_anchors() -> dict[str, str]:
    """The class of each synset that the thesaurus names."""
    return {synset: name for name, _, synsets in _outline() for synset in synsets}
