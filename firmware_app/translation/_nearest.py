"""Chooses among a pattern's targets by the nearest stored example (Sumita and Iida's distance)."""

import math
from collections import Counter, defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import Generic, TypeVar

Attribute = TypeVar("Attribute")
Target = TypeVar("Target", bound=Hashable)


def attribute_weight(targets: Iterable[int]) -> float:
    """How far an attribute's value decides the target, from the counts of the targets that go with it."""
    counts = list(targets)
    return math.hypot(*counts) / sum(counts)


class Examples(Generic[Attribute, Target]):
    def __init__(
        self,
        examples: Iterable[tuple[Sequence[Attribute], Target]],
        distance: Callable[[Attribute, Attribute], float],
        value: Callable[[Attribute], Hashable],
    ) -> None:
        """`distance` runs from 0 to 1; `value` is what attributes are grouped by for their weights."""
        self._examples = list(examples)
        self._distance, self._value = distance, value
        counts: dict[tuple[int, Hashable], Counter[Target]] = defaultdict(Counter)
        for attributes, target in self._examples:
            for place, attribute in enumerate(attributes):
                counts[place, value(attribute)][target] += 1
        self._weights = {key: attribute_weight(found.values()) for key, found in counts.items()}
        self._frequency = Counter(target for _, target in self._examples)
        self._unseen_weight = attribute_weight(self._frequency.values())

    def nearest(self, attributes: Sequence[Attribute]) -> tuple[Target, float]:
        """The target and its distance. Equally near examples vote; a tie goes to the earliest."""
        weights = [
            self._weights.get((place, self._value(attribute)), self._unseen_weight)
            for place, attribute in enumerate(attributes)
        ]
        distances = [
            sum(w * self._distance(a, b) for w, a, b in zip(weights, attributes, stored, strict=True))
            for stored, _ in self._examples
        ]
        least = min(distances)
        votes = Counter(t for (_, t), d in zip(self._examples, distances, strict=True) if d <= least + 1e-9)
        return votes.most_common(1)[0][0], least
