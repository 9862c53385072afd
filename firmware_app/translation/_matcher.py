"""Finds the cheapest ways to read a lattice as stored patterns. docs/matcher.md gives the model."""

import logging
import struct
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from enum import IntEnum
from typing import Any, NamedTuple

from firmware_app._native import ffi, lib
from firmware_app.languages._lattice import NEVER, Lattice
from firmware_app.phrasebook._index import Index, check
from firmware_app.phrasebook._patterns import MAX_CATEGORIES

MAX_NODES: int = lib.WW_MAX_NODES

_log = logging.getLogger(__name__)


@dataclass(frozen=True)
class Search:
    """What to look for, and how hard."""

    goal_costs: Mapping[int, int]  # category -> cost of a segment of it; absent = not a goal
    adjunct_costs: Mapping[int, int]  # category -> cost of adding one such phrase; absent = barred
    feature_costs: Sequence[int]  # of a clash in each bit; absent = free
    k: int = 8  # covers returned
    k_per_state: int = 3  # readings kept of one phrase or partial match
    beam: int | None = None  # drop phrases this far above the best of their category and span
    max_steps: int | None = 200_000  # narrow the search after this much work


class Reweighting:
    """Changes to the priors of entries, by layer and entry. No prior falls below 1."""

    def __init__(self, changes: Mapping[tuple[int, int], int]) -> None:
        records = [(layer, entry, change) for (layer, entry), change in sorted(changes.items())]
        self.packed = ffi.new("ww_change[]", records), len(records)


class Op(IntEnum):
    ECHO = 0
    ALTER = 1
    DELETE = 2
    ADD = 3
    FILL = 4
    ADJUNCT = 5


class Step(NamedTuple):
    """One operation in aligning a pattern with the lattice."""

    op: Op
    element: int  # index in pattern.elements; for ADD and ADJUNCT, of the one that it precedes
    edge: int  # index in lattice.edges, or -1
    child: "Match | None"
    cost: int  # without the child's and the edge's
    symbol: str  # the pattern's word, for ALTER and DELETE


class Match(NamedTuple):
    """A phrase: a pattern aligned with a path, or a ready-made edge."""

    category: int
    start: int
    end: int
    cost: int  # prior + feature_cost + its steps with their children and edges
    sense: int
    layer: int  # -1 if it is ready-made
    entry: int  # likewise
    tag: int
    prior: int
    feature_cost: int
    edge: int  # index in lattice.edges if it is ready-made, else -1
    steps: tuple[Step, ...]


class Skip(NamedTuple):
    """An edge that a cover passes over between segments."""

    edge: int
    cost: int  # edge.cost + edge.skip_cost


class Cover(NamedTuple):
    """A reading of the whole lattice."""

    cost: int  # of its parts, plus each segment's goal and break costs
    parts: tuple[Match | Skip, ...]


# The structs of wayword.h that cross in bulk.
_NODE, _EDGE, _STEP, _PART, _COVER = (struct.Struct(f"={size}i") for size in (3, 10, 6, 3, 3))
_PHRASE = struct.Struct("=7iI5i")
_OPS = tuple(Op)


def match(
    indexes: Sequence[Index], lattice: Lattice, search: Search, reweighting: Reweighting | None = None
) -> list[Cover]:
    """The `search.k` cheapest covers, in order. A Match that several of them share is one object.

    The indexes are searched together, with the thesaurus of the first. Other threads run meanwhile.
    """
    handles = [index._borrow() for index in indexes]
    found = ffi.new("ww_result **")
    try:
        lattice_fields = _pack_lattice(lattice)
        arguments = ffi.new("ww_lattice *", lattice_fields), ffi.new("ww_search *", _pack_search(search))
    except (struct.error, OverflowError) as error:
        raise ValueError(f"A lattice and a search hold only whole numbers of 32 bits: {error}") from None
    if reweighting:
        status = lib.ww_match_reweighted(handles, len(handles), *arguments, *reweighting.packed, found)
    else:
        status = lib.ww_match(handles, len(handles), *arguments, found)
    if status != lib.WW_OK:
        check(status, " or ".join(str(index.path) for index in indexes))
    result = found[0]
    try:
        if result.narrowed:
            _log.debug("Narrowed the search of %d nodes; it took %d steps", len(lattice.nodes), result.work)
        return _unpack_covers(result, _unpack_matches(result, indexes))
    finally:
        lib.ww_result_free(result)


def _pack_lattice(lattice: Lattice) -> dict[str, object]:
    """An initialiser for a ww_lattice, whose arrays last only as long as it does."""
    symbols = [edge.symbol.encode(errors="surrogatepass") for edge in lattice.edges]
    nodes = [_NODE.pack(node.break_cost, node.features_on, node.features_off) for node in lattice.nodes]
    edges = [
        _EDGE.pack(
            edge.start,
            edge.end,
            len(symbol),
            edge.cost,
            edge.add_cost,
            edge.skip_cost,
            edge.alter_group,
            edge.alter_cost,
            edge.category,
            edge.sense,
        )
        for edge, symbol in zip(lattice.edges, symbols, strict=True)
    ]
    return {
        "language": _text(lattice.language.encode()),
        "symbols": _text(b"".join(symbols)),
        "nodes": ffi.from_buffer("ww_node[]", b"".join(nodes)),
        "edges": ffi.from_buffer("ww_edge[]", b"".join(edges)),
        "node_count": len(nodes),
        "edge_count": len(edges),
    }


def _text(data: bytes) -> tuple[object, int]:
    return ffi.from_buffer(data), len(data)


def _pack_search(search: Search) -> dict[str, object]:
    if len(search.feature_costs) > lib.WW_MAX_FEATURES:
        raise ValueError(f"A search has at most {lib.WW_MAX_FEATURES} feature costs")
    if min(search.beam or 0, search.max_steps or 0) < 0:
        raise ValueError("A search's beam and max_steps cannot be negative")
    return {
        "goal_costs": _by_category(search.goal_costs),
        "adjunct_costs": _by_category(search.adjunct_costs),
        "feature_costs": [*search.feature_costs, *[0] * (lib.WW_MAX_FEATURES - len(search.feature_costs))],
        "k": search.k,
        "k_per_state": search.k_per_state,
        "beam": -1 if search.beam is None else search.beam,
        "max_steps": -1 if search.max_steps is None else search.max_steps,
    }


def _by_category(costs: Mapping[int, int]) -> list[int]:
    table = [NEVER] * MAX_CATEGORIES
    for category, cost in costs.items():
        if not 0 <= category < MAX_CATEGORIES:
            raise ValueError(f"A search's categories run from 0 to {MAX_CATEGORIES - 1}, not {category}")
        table[category] = cost
    return table


def _records(layout: struct.Struct, first: Any, count: int) -> Iterator[tuple[int, ...]]:
    return layout.iter_unpack(ffi.buffer(first, count * layout.size)[:])


def _unpack_matches(result: Any, indexes: Sequence[Index]) -> list[Match]:
    new = tuple.__new__  # a NamedTuple's own constructor takes twice as long
    records = list(_records(_STEP, result.steps, result.step_count))
    symbols: dict[tuple[int, int], str] = {}
    matches: list[Match] = []
    for phrase in _records(_PHRASE, result.phrases, result.phrase_count):
        layer, first_step, step_count = phrase[5], phrase[11], phrase[12]
        steps = []
        for op, element, edge, child, cost, string in records[first_step : first_step + step_count]:
            symbol = "" if string < 0 else symbols.get((layer, string))
            if symbol is None:
                symbol = symbols[layer, string] = indexes[layer]._string(string)
            steps.append(
                new(Step, (_OPS[op], element, edge, None if child < 0 else matches[child], cost, symbol))
            )
        matches.append(new(Match, (*phrase[:11], tuple(steps))))
    return matches


def _unpack_covers(result: Any, matches: list[Match]) -> list[Cover]:
    parts = [
        Skip(edge, cost) if phrase < 0 else matches[phrase]
        for phrase, edge, cost in _records(_PART, result.parts, result.part_count)
    ]
    return [
        Cover(cost, tuple(parts[first : first + count]))
        for cost, first, count in _records(_COVER, result.covers, result.cover_count)
    ]
