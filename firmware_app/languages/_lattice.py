"""What analysis hands to the matcher: competing readings of one sentence, as edges between nodes."""

from dataclasses import dataclass, field

from firmware_app.languages._values import Value

NEVER = 0xFFFF  # the cost of what is not allowed; others are hundredths of a nat
NO_CATEGORY = -1


@dataclass(slots=True)
class Edge:
    """A word or, when it has a category, a ready-made phrase such as a number."""

    start: int
    end: int  # greater than start
    symbol: str = ""
    cost: int = 0  # of this reading; paid however the edge is used
    add_cost: int = NEVER  # of passing over it inside a pattern
    skip_cost: int = NEVER  # of passing over it between segments
    alter_group: int = 0
    alter_cost: int = 0
    category: int = NO_CATEGORY
    sense: int = 0
    # The matcher reads nothing below.
    span: tuple[int, int] = (0, 0)  # characters of the sentence
    value: Value | None = None
    marks: frozenset[str] = frozenset()


@dataclass(slots=True)
class Node:
    """A place between words."""

    break_cost: int = NEVER  # of starting a segment here
    features_on: int = 0
    features_off: int = 0


@dataclass(slots=True)
class Lattice:
    """Every path from the first node to the last reads the whole sentence."""

    language: str
    text: str = ""
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
