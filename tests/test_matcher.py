"""What the matcher promises beyond the best cost, which test_matcher_properties.py covers."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace
from pathlib import Path

import pytest

from firmware_app.languages._lattice import NEVER, Edge, Lattice, Node
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._index_writer import write_index
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode
from firmware_app.translation._matcher import MAX_NODES, Cover, Match, Op, Search, Skip, Step, match

CLAUSE, NOUN = 0, 1
THESAURUS = [ThesaurusNode(f"n{n}", 0, 100) for n in range(20)]
SEARCH = Search({CLAUSE: 0}, {}, [])
Layer = Callable[..., Index]


@pytest.fixture
def layer(tmp_path: Path) -> Layer:
    def build(*patterns: Pattern) -> Index:
        write_index(tmp_path / "layer.index", patterns, [], THESAURUS, "")
        return Index(tmp_path / "layer.index")

    return build


def rule(category: int, *elements: str | Literal | Slot, prior: int = 10, sense: int = 0) -> Pattern:
    return Pattern(
        "en", category, tuple(Literal(e) if isinstance(e, str) else e for e in elements), prior, 0, sense
    )


def sentence(text: str, add_cost: int = NEVER, skip_cost: int = NEVER) -> Lattice:
    edges = [Edge(n, n + 1, word, 0, add_cost, skip_cost) for n, word in enumerate(text.split())]
    return Lattice("en", text, [Node(0), *(Node() for _ in edges)], edges)


def only_match(cover: Cover) -> Match:
    (part,) = cover.parts
    assert isinstance(part, Match)
    return part


def costs(index: Index, lattice: Lattice, search: Search = SEARCH) -> list[int]:
    return [cover.cost for cover in match([index], lattice, search)]


def test_a_pattern_of_one_layer_fills_a_slot_of_another(layer: Layer) -> None:
    layers = [layer(rule(NOUN, "tea", sense=3)), layer(rule(CLAUSE, Slot(NOUN, (4,)), Literal("please", 30)))]
    tea = Match(NOUN, 0, 1, 10, 3, 0, 0, 0, 10, 0, -1, (Step(Op.ECHO, 0, 0, None, 0, ""),))
    steps = (Step(Op.FILL, 0, -1, tea, 100, ""), Step(Op.DELETE, 1, -1, None, 30, "please"))
    clause = Match(CLAUSE, 0, 1, 150, 0, 1, 0, 0, 10, 0, -1, steps)
    assert match(layers, sentence("tea"), SEARCH) == [Cover(150, (clause,))]


def test_covers_share_their_common_matches(layer: Layer) -> None:
    index = layer(rule(NOUN, "tea"), rule(CLAUSE, Slot(NOUN)), rule(CLAUSE, Slot(NOUN, (0,)), prior=20))
    first, second = (only_match(cover).steps[0].child for cover in match([index], sentence("tea"), SEARCH))
    assert first is second is not None


def test_add_and_delete_have_one_order(layer: Layer) -> None:
    (cover,) = match(
        [layer(rule(CLAUSE, "a", Literal("b", 5), "c"))], sentence("a x y c", add_cost=7), SEARCH
    )
    assert [step.op for step in only_match(cover).steps] == [Op.ECHO, Op.DELETE, Op.ADD, Op.ADD, Op.ECHO]


def test_alternatives_come_in_order_of_cost(layer: Layer) -> None:
    index = layer(
        *(rule(NOUN, "a", prior=prior) for prior in (1, 3, 8)), rule(CLAUSE, Slot(NOUN), Slot(NOUN))
    )
    expected = sorted(10 + left + right for left in (1, 3, 8) for right in (1, 3, 8))
    assert costs(index, sentence("a a"), replace(SEARCH, k=20, k_per_state=20)) == expected
    assert costs(index, sentence("a a"), replace(SEARCH, k_per_state=2)) == expected[:2]


def test_a_unary_cycle_gives_ever_dearer_readings(layer: Layer) -> None:
    index = layer(rule(NOUN, "a"), rule(CLAUSE, Slot(NOUN), prior=1), rule(NOUN, Slot(CLAUSE), prior=1))
    assert costs(index, sentence("a")) == [11, 13, 15]


def test_the_beam_drops_dear_phrases(layer: Layer) -> None:
    index = layer(*(rule(CLAUSE, "a", prior=prior, sense=prior % 2) for prior in (10, 60, 61, 62)))
    assert costs(index, sentence("a")) == [10, 60, 61, 62]
    assert costs(index, sentence("a"), replace(SEARCH, beam=50)) == [10, 60]


def test_lattices_with_nothing_to_match() -> None:
    assert match([], Lattice("en"), SEARCH) == []
    assert match([], sentence(""), SEARCH) == [Cover(0, ())]
    assert match([], sentence("a"), SEARCH) == []
    assert match([], sentence("a", skip_cost=9), SEARCH) == [Cover(9, (Skip(0, 9),))]


def test_the_longest_lattice_may_nest_all_the_way(layer: Layer) -> None:
    index = layer(rule(CLAUSE, "a", Slot(CLAUSE), prior=60_000), rule(CLAUSE, "z"))
    assert costs(index, sentence("a " * (MAX_NODES - 2) + "z")) == [60_000 * (MAX_NODES - 2) + 10]


@pytest.mark.parametrize("max_steps", [0, 100_000, None])
def test_a_long_ambiguous_lattice_still_gets_covers(layer: Layer, max_steps: int | None) -> None:
    words = (rule(CLAUSE, "a", sense=sense) for sense in range(20))
    joins = (rule(CLAUSE, Slot(CLAUSE, is_head=True), Slot(CLAUSE), Literal("b", n)) for n in range(200))
    lattice = sentence("a " * 299)
    lattice.nodes = [Node(500) for _ in lattice.nodes]
    found = costs(layer(*words, *joins), lattice, replace(SEARCH, max_steps=max_steps))
    word_by_word = 299 * 510
    assert len(found) == 8 and found[0] < word_by_word * 2 / 3


def test_threads_share_an_index(layer: Layer) -> None:
    index = layer(rule(CLAUSE, "a"), rule(CLAUSE, Slot(CLAUSE), Slot(CLAUSE)))
    lattices = [sentence("a " * length) for length in range(1, 40)]
    with ThreadPoolExecutor(4) as pool:
        found = list(pool.map(lambda lattice: match([index], lattice, SEARCH), lattices))
    assert found == [match([index], lattice, SEARCH) for lattice in lattices]


@pytest.mark.parametrize(
    "edge",
    [
        Edge(1, 1),
        Edge(0, 2),
        Edge(-1, 1),
        Edge(0, 1, cost=-1),
        Edge(0, 1, category=32),
        Edge(0, 1, cost=2**40),
    ],
)
def test_a_faulty_lattice_is_refused(edge: Edge) -> None:
    with pytest.raises(ValueError, match="lattice"):
        match([], Lattice("en", "", [Node(), Node()], [edge]), SEARCH)


@pytest.mark.parametrize(
    "search",
    [
        replace(SEARCH, k=0),
        replace(SEARCH, k_per_state=10**6),
        replace(SEARCH, beam=-1),
        Search({32: 0}, {}, []),
        Search({}, {0: -1}, []),
        Search({}, {}, [0] * 9),
    ],
)
def test_a_faulty_search_is_refused(search: Search) -> None:
    with pytest.raises(ValueError, match="search"):
        match([], sentence("a"), search)
