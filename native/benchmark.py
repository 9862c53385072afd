"""Times the index writer and the matcher on a synthetic phrasebook: python native/benchmark.py"""

import random
import resource
import statistics
import time
from collections.abc import Iterator
from itertools import accumulate
from pathlib import Path
from tempfile import TemporaryDirectory

from firmware_app.languages._lattice import NEVER, Edge, Lattice, Node
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._index_writer import write_index
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode
from firmware_app.translation._matcher import Search, match

CLAUSE, VERB_PHRASE, NOUN_PHRASE, NOUN, VERB, ADJECTIVE, ADVERBIAL = range(7)
SENSES, PARTICLES, WORDS = 150, 40, 30_000
THESAURUS = [ThesaurusNode(f"n{n}", max(n - 1, 0) // 5, 600 - 3 * n) for n in range(SENSES)]
SEARCHES = ((None, 2_000_000), (300, 2_000_000), (300, 200_000), (300, 0))
ZIPF = list(accumulate(1 / rank for rank in range(1, WORDS + 1)))


def particle(rng: random.Random) -> str:
    return f"p{int(PARTICLES * rng.random() ** 2)}"


def words(rng: random.Random, count: int) -> list[str]:
    return [f"w{n}" for n in rng.choices(range(WORDS), cum_weights=ZIPF, k=count)]


def general_pattern(rng: random.Random, dense: bool) -> Pattern:
    """Two or three slots, adjuncts before most, and particles; if `dense`, any of these can be evaded."""
    category = rng.choice((CLAUSE, CLAUSE, CLAUSE, VERB_PHRASE, VERB_PHRASE, NOUN_PHRASE, ADVERBIAL))
    adjuncts = 1 << ADVERBIAL if category in (CLAUSE, VERB_PHRASE) else 0
    elements: list[Literal | Slot] = []
    for number in range(rng.randint(2, 3)):
        filler = rng.choice((NOUN_PHRASE, NOUN_PHRASE, NOUN, VERB, ADJECTIVE, VERB_PHRASE, category))
        classes = tuple(rng.sample(range(1, 31), rng.randrange(3)))
        elements.append(Slot(filler, classes, is_head=number == 0, adjuncts=adjuncts))
        if dense and rng.random() < 0.7:
            elements.append(Literal(particle(rng), rng.choice((300, 500, NEVER)), 1, 200))
        elif not dense and (number == 0 or rng.random() < 0.5):
            elements.append(Literal(particle(rng), rng.choice((300, NEVER)) if number else NEVER))
    return Pattern("en", category, tuple(elements), rng.randint(100, 600), 0, trailing_adjuncts=adjuncts)


def phrasebook(rng: random.Random, sentences: int, dense: bool = False) -> Iterator[Pattern]:
    yield Pattern("en", NOUN_PHRASE, (Slot(NOUN, is_head=True),), 10, 0)
    yield Pattern("en", VERB_PHRASE, (Slot(VERB, is_head=True),), 10, 0)
    yield from (general_pattern(rng, dense) for _ in range(500))
    for word in range(WORDS):
        category = rng.choice((NOUN, NOUN, NOUN, VERB, VERB, ADJECTIVE, ADVERBIAL))
        yield Pattern("en", category, (Literal(f"w{word}"),), 100, word, rng.randrange(SENSES))
    for entry in range(sentences):
        literals = [*map(Literal, words(rng, 4)), Literal(particle(rng), 300), Literal(particle(rng))]
        yield Pattern("en", CLAUSE, tuple(rng.sample(literals, 6)), 200, entry * 2 // 3)


def sentence(rng: random.Random, nodes: int) -> Lattice:
    """Three edges a node: two readings of a word, and a longer one."""
    edges = []
    for start in range(nodes - 1):
        is_particle = rng.random() < 0.45
        for reading, (word, length) in enumerate(zip(words(rng, 3), (1, 1, 2), strict=True)):
            edge = Edge(start, min(start + length, nodes - 1), word, 200 * reading, skip_cost=1500)
            if is_particle:
                edge.symbol, edge.add_cost, edge.alter_group, edge.alter_cost = particle(rng), 400, 1, 200
            edges.append(edge)
    return Lattice("en", "", [Node(500) for _ in range(nodes)], edges)


def time_matching(index: Index, nodes: int) -> str:
    """Median time, and how far the best cover's cost is above that of the first search, on average."""
    rng = random.Random(nodes)
    lattices = [sentence(rng, nodes) for _ in range(15)]
    cells, baseline = [], 0
    for beam, max_steps in SEARCHES:
        search = Search({CLAUSE: 0, NOUN_PHRASE: 300}, {ADVERBIAL: 150}, [], beam=beam, max_steps=max_steps)
        times, cost = [], 0
        for lattice in lattices:
            started = time.thread_time()
            cost += match([index], lattice, search)[0].cost
            times.append(1000 * (time.thread_time() - started))
        baseline = baseline or cost
        cells.append(f"{statistics.median(times):6.1f} ms {cost / baseline - 1:+6.1%}")
    return "  ".join(cells)


def time_writing(path: Path) -> None:
    started = time.process_time()
    write_index(
        path, phrasebook(random.Random(0), 570_000), (b"x" * 80 for _ in range(400_000)), THESAURUS, ""
    )
    peak_mib = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024
    print(f"600,000 patterns made and written in {time.process_time() - started:.1f} s", end=", ")
    print(f"{path.stat().st_size >> 20} MiB on disk, {peak_mib} MiB of memory")


def main() -> None:
    with TemporaryDirectory() as folder:
        path = Path(folder, "benchmark.index")
        time_writing(path)
        print("(beam, max_steps):", *SEARCHES)
        for dense in (False, True):
            write_index(path, phrasebook(random.Random(0), 30_000, dense), [], THESAURUS, "")
            with Index(path) as index:
                for nodes in (15, 30, 60, 300):
                    print(f"{'dense' if dense else 'sparse':6} {nodes:3} nodes {time_matching(index, nodes)}")


if __name__ == "__main__":
    main()
