"""What training has learned, as costs on the parts of a derivation. docs/training.md gives the model."""

import json
import logging
from collections.abc import Iterator, Mapping
from pathlib import Path

from firmware_app._home import home
from firmware_app.phrasebook._entries import Entry
from firmware_app.phrasebook._layers import Layer, LayerName
from firmware_app.phrasebook._thesaurus import Thesaurus
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Cover, Match, Op, Reweighting
from firmware_app.translation._transfer import Transfer

FORMAT = 1
RULE, TRIPLE, EDIT = "rule", "triple", "edit"  # a feature's name begins with its kind

_log = logging.getLogger(__name__)
_MOST_COST = 10_000


class Features:
    """Names what a derivation is made of, in words that outlast a new index."""

    def __init__(self, thesaurus: Thesaurus, transfer: Transfer, source: str, target: str) -> None:
        self._thesaurus, self._transfer, self._codes = thesaurus, transfer, (source, target)

    def rule(self, entry: Entry) -> str:
        spoken = (entry.lines[code][0].wordings[0] for code in self._codes if code in entry.lines)
        return f"{RULE} {' '.join((entry.category.name.lower(), *entry.classes))}: {' = '.join(spoken)}"

    def own(self, node: Derivation) -> Iterator[str]:
        """Those of this phrase, less those of the phrases in it."""
        if node.match is None or not node.entry.lines:
            return
        yield self.rule(node.entry)
        if node.layer is not LayerName.SHIPPED:
            yield f"{RULE} from the {node.layer}"
        heard = iter(node.edges)
        for step in node.match.steps:
            symbol = next(heard).symbol if step.child is None and step.edge >= 0 else ""
            if step.op in (Op.ADD, Op.DELETE, Op.ALTER):
                yield " ".join(filter(None, (EDIT, step.op.name.lower(), step.symbol, symbol)))
        wording, head = self._wording(node), self._wording(node.word())
        for name, slot in node.slots.items():
            yield from self._triples("" if name == node.entry.head else head, f"{name} of {wording}", slot)
        for adjunct in node.adjuncts:
            yield from self._triples(head, "with", adjunct)

    def _triples(self, head: str, relation: str, dependent: Derivation) -> Iterator[str]:
        """Once with the word and once with its class, which words that were never judged share."""
        word = dependent.word()
        yield f"{TRIPLE} {head} | {relation} | {self._wording(word)}"
        if word.sense:
            yield f"{TRIPLE} {head} | {relation} | @{self._thesaurus.nodes[word.sense].name}"

    def _wording(self, node: Derivation) -> str:
        if self._codes[1] not in node.entry.lines:
            return node.entry.category.name.lower()
        return self._transfer.choose(node)[0].wordings[0].lstrip(">?")


class Preferences:
    """The rules' costs go into the matcher's chart. The rest are added once for each shared phrase."""

    def __init__(self, costs: Mapping[str, int], features: Features, shipped: Layer) -> None:
        self._costs, self._features = costs, features
        entries = range(shipped.index.describe()["entries"] - 1)
        rules = (features.rule(Entry.decode(shipped.index.entry(number))) for number in entries)
        self._by_entry = {number: costs[rule] for number, rule in enumerate(rules) if rule in costs}
        self.reweighting = Reweighting({(0, number): cost for number, cost in self._by_entry.items()})

    def as_untrained(self, covers: list[Cover]) -> list[Cover]:
        """With the costs that they would have had, so that `cost` can be added in full."""
        changes: dict[int, int] = {}

        def change(match: Match) -> int:
            if id(match) not in changes:
                own = max(self._by_entry.get(match.entry, 0), 1 - match.prior) if match.layer == 0 else 0
                changes[id(match)] = own + sum(change(step.child) for step in match.steps if step.child)
            return changes[id(match)]

        return [
            cover._replace(cost=cover.cost - sum(change(p) for p in cover.parts if isinstance(p, Match)))
            for cover in covers
        ]

    def cost(self, node: Derivation, known: dict[Derivation, int]) -> int:
        if node not in known:
            own = sum(self._costs.get(name, 0) for name in self._features.own(node))
            known[node] = own + sum(
                self.cost(child, known) for child in (*node.slots.values(), *node.adjuncts)
            )
        return known[node]


def preferences_path(source: str, target: str) -> Path:
    return home() / "trained" / f"{source}-{target}.json"


class Trained:
    """One direction's preferences, read again whenever their file is replaced."""

    def __init__(self, path: Path, features: Features, shipped: Layer) -> None:
        self._path, self._features, self._shipped = path, features, shipped
        self._loaded: tuple[object, Preferences | None] = (None, None)
        self.current()

    def current(self) -> Preferences | None:
        try:
            status = self._path.stat()
        except OSError:
            return None
        stamp = (status.st_ino, status.st_mtime_ns, status.st_size)
        if stamp != self._loaded[0]:
            self._loaded = stamp, self._read()
        return self._loaded[1]

    def _read(self) -> Preferences | None:
        try:
            stored = json.loads(self._path.read_bytes())
            if stored["format"] > FORMAT:
                raise ValueError("its format is newer than this Wayword reads")
            costs = {name: max(-_MOST_COST, min(int(c), _MOST_COST)) for name, c in stored["costs"].items()}
        except (OSError, ValueError, KeyError, TypeError, AttributeError, OverflowError) as error:
            _log.warning("wayword: %s is not used (%s); run `wayword train` again", self._path, error)
            return None
        return Preferences(costs, self._features, self._shipped)
