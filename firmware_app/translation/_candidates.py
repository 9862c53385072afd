"""The ways to translate one sentence, best first."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field

from firmware_app.languages._builder import BREAK_AT_COMMA, COMMA
from firmware_app.languages._grammar import SENTENCES, Category, Feature, Mark
from firmware_app.languages._lattice import Edge, Lattice
from firmware_app.languages._protocol import Language
from firmware_app.languages._tree import UnsayableError
from firmware_app.translation._derivation import Derivation, Reader
from firmware_app.translation._evidence import Evidence, Examined, Examiner
from firmware_app.translation._matcher import Cover, Match, Search, Skip
from firmware_app.translation._transfer import Transfer

SEARCH = Search(
    goal_costs={
        Category.SAY: 0,
        Category.CLAUSE: 0,
        Category.COMMAND: 0,
        Category.QUESTION: 0,
        Category.NP: 260,
        Category.ASKING_NP: 260,
        Category.ADV: 280,
        Category.WH: 260,
        Category.ADJ: 330,
    },
    adjunct_costs={Category.ADV: 60, Category.WH: 60},
    feature_costs=(330, 120, 130),
    k=20,
    k_per_state=6,
    beam=450,
    max_steps=400_000,
)
_WHOLE = SENTENCES | {Category.SAY, Category.COMMAND}
_FRAGMENT_COST = 150


@dataclass(slots=True)
class Candidate:
    cost: int
    evidence: Evidence
    segments: list[Derivation] = field(default_factory=list)
    asked: list[bool] = field(
        default_factory=list
    )  # for each segment: a statement's form with a question's tone
    texts: list[str] = field(default_factory=list)
    left_out: list[str] = field(default_factory=list)
    recalled: str = ""  # the taught sentence that this is, word for word


class Ranker:
    """Turns the covers of one lattice into candidates."""

    def __init__(
        self, lattice: Lattice, reader: Reader, examiner: Examiner, transfer: Transfer, target: Language
    ):
        self._lattice, self._reader, self._examiner = lattice, reader, examiner
        self._transfer, self._target = transfer, target
        self._commas = sorted(edge.span for edge in lattice.edges if edge.symbol == COMMA)
        self._evidence: Examined = {}

    def rank(
        self, covers: Sequence[Cover], margin: int, learned: Callable[[Derivation], int] | None = None
    ) -> list[Candidate]:
        """Those that can be said and cost at most `margin` more than the best. `learned` adds to a cost."""
        weighed = []
        for cover in covers:
            try:
                candidate = self._weigh(cover)
                candidate.cost += sum(map(learned, candidate.segments)) if learned else 0
            except UnsayableError:
                continue
            weighed.append(candidate)
        said: list[Candidate] = []
        for candidate in sorted(weighed, key=lambda candidate: candidate.cost):
            if said and candidate.cost > said[0].cost + margin:
                break
            try:
                trees = map(self._transfer.tree, candidate.segments)
                candidate.texts = list(map(self._target.generate, trees, candidate.asked))
            except UnsayableError:
                continue
            said.append(candidate)
        return said

    def _weigh(self, cover: Cover) -> Candidate:
        candidate = Candidate(cover.cost, Evidence())
        skipped = [self._lattice.edges[part.edge] for part in cover.parts if isinstance(part, Skip)]
        lost = [edge for edge in skipped if not edge.marks & {Mark.FILLER, Mark.RETRACTED}]
        if any(Mark.RETRACTED in edge.marks for edge in skipped):
            candidate.evidence.doubt("retraction", "words were taken for a slip that the speaker corrected")
        matches = [part for part in cover.parts if isinstance(part, Match)]
        kept = self._correct_parts(matches, lost, candidate) if lost else matches
        candidate.evidence.counts["edits"] += sum(e.skip_cost for e in skipped if e not in lost) / 100
        for match in kept:
            segment = self._reader.read(match)
            candidate.evidence.add(self._examiner.examine(segment, self._evidence))
            candidate.segments.append(segment)
            asked = bool(self._lattice.nodes[match.end].features_on & Feature.QUESTION)
            candidate.asked.append(asked and match.category not in (Category.QUESTION, Category.COMMAND))
            if segment.entry.category in SENTENCES and match.feature_cost >= SEARCH.feature_costs[0]:
                candidate.evidence.doubt("mood", "it may or may not be a question")
        self._weigh_seams(kept, candidate)
        candidate.cost += candidate.evidence.cost
        return candidate

    def _weigh_seams(self, matches: Sequence[Match], candidate: Candidate) -> None:
        """Pieces set side by side lose whatever held them together."""
        evidence = candidate.evidence
        content = [match for match in matches if match.category != Category.SAY]
        fragments = [match for match in content if match.category not in _WHOLE]
        evidence.counts["segments"] += max(len(content) - 1, 0)
        evidence.counts["phrase_only"] += len(content) == len(fragments) == 1
        for _ in fragments if len(content) > 1 else ():
            evidence.doubt("fragments", "it was understood only in pieces", _FRAGMENT_COST)
        for match in matches[1:]:
            if self._lattice.nodes[match.start].break_cost > BREAK_AT_COMMA * 2:
                evidence.doubt("seams", "it was taken for several sentences")
        if (
            len(content) > 1
            and fragments
            and any(segment.has_mark(Mark.SCOPE) for segment in candidate.segments)
        ):
            evidence.doubt("broken_scope", "a negation or condition may cover more than was understood")

    def _correct_parts(
        self, matches: Sequence[Match], lost: Sequence[Edge], candidate: Candidate
    ) -> list[Match]:
        """Keep only whole clauses between commas, and none that a lost negation or condition could govern."""
        text = self._lattice.text
        spans = [edge.span for edge in self._lattice.edges]
        bounds = [
            min(spans)[0],
            *(at for comma in self._commas for at in comma),
            max(end for _, end in spans),
        ]
        stretches = list(zip(bounds[::2], bounds[1::2], strict=True))

        def touched(edges: Sequence[Edge]) -> set[int]:
            return {n for n, (a, b) in enumerate(stretches) for edge in edges if a <= edge.span[0] < b}

        covered = {id(m): touched([e for n in self._reader.read(m).walk() for e in n.edges]) for m in matches}
        spoiled = touched(lost) or set(range(len(stretches)))
        scoped = touched([edge for edge in self._lattice.edges if Mark.SCOPE in edge.marks])
        while True:
            governed = bool(spoiled & scoped)
            dropped = [
                match
                for match in matches
                if covered[id(match)] & spoiled
                or match.category not in ({Category.SAY} if governed else _WHOLE)
            ]
            grown = spoiled.union(*(covered[id(match)] for match in dropped))
            if grown == spoiled:
                break
            spoiled = grown
        candidate.left_out = [text[slice(*stretches[number])].strip() for number in sorted(spoiled)]
        return [match for match in matches if not any(match is other for other in dropped)]
