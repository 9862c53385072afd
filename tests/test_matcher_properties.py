"""The C matcher against the reference, on random grammars, layers and lattices."""

import random
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from pathlib import Path
from tempfile import TemporaryDirectory
from unittest.mock import patch

from hypothesis import given, settings
from hypothesis import strategies as st
from reference_matcher import BARRED, Reference, total

from firmware_app.languages._lattice import NEVER, NO_CATEGORY, Edge, Lattice, Node
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._index_writer import write_index
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode
from firmware_app.translation._matcher import Cover, Match, Op, Search, Skip, Step, match

CATEGORIES = (0, 1, 31)
SENSES = range(6)  # more than any thesaurus here has


def random_problem(rng: random.Random) -> Reference:
    """Each pattern's entry is its number, and its tag is its layer."""

    def cost(barred: float) -> int:
        return NEVER if rng.random() < barred else rng.choice((0, rng.randrange(10), rng.randrange(200)))

    def adjuncts() -> int:
        return sum(1 << category for category in CATEGORIES if rng.random() < 0.3)

    def element(may_be_head: bool) -> Literal | Slot:
        if rng.random() < 0.55:
            return Literal(rng.choice("aab語z"), cost(0.5), rng.randrange(3), cost(0.1), adjuncts())
        classes = tuple(rng.sample(SENSES, rng.randrange(3)))
        return Slot(rng.choice(CATEGORIES), classes, rng.random() < 0.3, may_be_head, adjuncts())

    def pattern(number: int) -> Pattern:
        head = rng.randrange(3)
        return Pattern(
            language="en" if rng.random() < 0.9 else "ja",
            category=rng.choice(CATEGORIES),
            elements=tuple(element(i == head) for i in range(rng.choice((1, 1, 2, 2, 3, 4)))),
            prior=max(1, cost(0.03)),
            entry=number,
            sense=rng.choice(SENSES),
            tag=rng.randrange(2),
            trailing_adjuncts=adjuncts(),
            features_on=rng.randrange(8),
            features_off=rng.randrange(8),
        )

    def edge(start: int, end: int) -> Edge:
        return Edge(
            start,
            end,
            symbol=rng.choice(("a", "a", "b", "語", "x", "")),
            cost=cost(0.03),
            add_cost=cost(0.4),
            skip_cost=min(NEVER, 500 + cost(0.3)),
            alter_group=rng.randrange(3),
            alter_cost=cost(0.1),
            category=rng.choice(CATEGORIES) if rng.random() < 0.25 else NO_CATEGORY,
            sense=rng.choice(SENSES),
        )

    last = rng.randint(1, 6)
    edges = [edge(start, start + 1) for start in range(last)]
    edges += [edge(*sorted(rng.sample(range(last + 1), 2))) for _ in range(rng.randrange(5))]
    rng.shuffle(edges)
    # Dear breaks favour long phrases, where the interesting steps are.
    nodes = [
        Node(min(NEVER, 300 + cost(0.5)) if n else 0, rng.randrange(8), rng.randrange(8))
        for n in range(last + 1)
    ]
    return Reference(
        [pattern(number) for number in range(rng.randint(1, 10))],
        [ThesaurusNode(f"n{n}", rng.randrange(max(n, 1)), cost(0.1)) for n in range(rng.randrange(6))],
        Lattice("en", "", nodes, edges),
        Search(
            goal_costs={category: cost(0.05) for category in CATEGORIES if rng.random() < 0.8},
            adjunct_costs={category: cost(0.05) for category in CATEGORIES if rng.random() < 0.8},
            feature_costs=[cost(0.1), cost(0)],
            k=rng.randint(1, 12),
            k_per_state=rng.randint(1, 4),
        ),
    )


@contextmanager
def layers_of(problem: Reference) -> Iterator[list[Index]]:
    with TemporaryDirectory() as folder, ExitStack() as stack, patch("os.fsync"):  # syncing is slow
        paths = [Path(folder, f"{layer}.index") for layer in range(2)]
        for layer, path in enumerate(paths):
            patterns = (pattern for pattern in problem.patterns if pattern.tag == layer)
            write_index(path, patterns, [], [] if layer else problem.thesaurus, "")
        yield [stack.enter_context(Index(path)) for path in paths]


def own_cost(problem: Reference, pattern: Pattern, step: Step) -> float:
    if step.op == Op.ADD:
        return total(problem.lattice.edges[step.edge].add_cost)
    if step.op == Op.ADJUNCT:
        assert step.child
        return problem.adjunct_cost(pattern, step.element, step.child.category)
    element = pattern.elements[step.element]
    if isinstance(element, Slot):
        assert step.op == Op.FILL and step.child and step.child.category == element.category
        return problem.class_cost(element, step.child.sense)
    assert step.symbol == ("" if step.op == Op.ECHO else element.symbol)
    if step.op == Op.DELETE:
        return total(element.delete_cost)
    edge = problem.lattice.edges[step.edge]
    assert step.op == (Op.ECHO if edge.symbol == element.symbol else Op.ALTER)
    return problem.literal_cost(element, edge)


def check_match(problem: Reference, found: Match) -> None:
    """Replay the steps, and see that they are legal and add up."""
    if found.edge >= 0:
        edge = problem.lattice.edges[found.edge]
        assert found[:5] == (edge.category, edge.start, edge.end, total(edge.cost), problem.known(edge.sense))
        assert (found.layer, found.steps) == (-1, ())
        return
    pattern = problem.patterns[found.entry]
    assert (found.category, found.layer, found.tag) == (pattern.category, pattern.tag, pattern.tag)
    assert (found.prior, found.feature_cost) == (pattern.prior, problem.feature_cost(pattern, found.end))
    dot, node, sense = 0, found.start, problem.known(pattern.sense)
    cost = total(found.prior) + found.feature_cost
    for step in found.steps:
        assert (step.element, step.cost) == (dot, own_cost(problem, pattern, step))
        cost += step.cost
        consumed = step.child or (problem.lattice.edges[step.edge] if step.edge >= 0 else None)
        if consumed:
            assert consumed.start == node
            node, cost = consumed.end, cost + total(consumed.cost)
        if step.child:
            check_match(problem, step.child)
            if step.op == Op.FILL and getattr(pattern.elements[dot], "is_head", False):
                sense = step.child.sense
        dot += step.op not in (Op.ADD, Op.ADJUNCT)
    assert (dot, node, sense, cost) == (len(pattern.elements), found.end, found.sense, found.cost)
    consuming = [step.op for step in found.steps if step.op != Op.DELETE]
    assert {Op.ECHO, Op.ALTER, Op.FILL} & set(consuming)
    assert Op.ADD not in (consuming[0], consuming[-1])


def check_covers(problem: Reference, covers: list[Cover]) -> None:
    assert len(set(covers)) == len(covers) <= problem.search.k
    assert [cover.cost for cover in covers] == sorted(cover.cost for cover in covers)
    for cover in covers:
        node, cost = 0, 0.0
        for part in cover.parts:
            if isinstance(part, Skip):
                edge = problem.lattice.edges[part.edge]
                assert (edge.start, part.cost) == (node, total(edge.cost, edge.skip_cost))
                node, cost = edge.end, cost + part.cost
            else:
                assert part.start == node
                check_match(problem, part)
                node, cost = part.end, cost + part.cost + problem.segment_cost(part.category, part.start)
        assert (node, cost) == (len(problem.lattice.nodes) - 1, cover.cost)


# Drawing a seed rather than each field keeps the problems dense, and hundreds of them quick.
problems = st.integers(0, 2**32).map(lambda seed: random_problem(random.Random(seed)))
seeded = settings(derandomize=True, database=None, deadline=None, max_examples=250)


@settings(seeded, max_examples=600)
@given(problems)
def test_the_best_cover_costs_what_the_reference_says(problem: Reference) -> None:
    with layers_of(problem) as layers:
        covers = match(layers, problem.lattice, problem.search)
    assert (covers[0].cost if covers else BARRED) == problem.best_cost()
    check_covers(problem, covers)


@seeded
@given(problems)
def test_k_per_state_of_k_loses_none_of_the_k_best(problem: Reference) -> None:
    with layers_of(problem) as layers:
        few, many = (
            match(layers, problem.lattice, replace(problem.search, k=k, k_per_state=k)) for k in (5, 60)
        )
    assert [cover.cost for cover in few] == [cover.cost for cover in many[:5]]


@seeded
@given(problems, st.sampled_from([None, 0, 30]), st.sampled_from([None, 0, 20]))
def test_pruned_covers_are_still_sound(problem: Reference, beam: int | None, max_steps: int | None) -> None:
    with layers_of(problem) as layers:
        covers = match(layers, problem.lattice, replace(problem.search, beam=beam, max_steps=max_steps))
    check_covers(problem, covers)
