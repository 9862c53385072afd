"""A derivation as text: the examples used, the edits and their costs in nats."""

from collections.abc import Iterator

from firmware_app.languages._lattice import Lattice
from firmware_app.phrasebook._compiler import word_of
from firmware_app.translation._candidates import Candidate
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Op

_RIVALS_SHOWN = 3


def explain(lattice: Lattice, candidates: list[Candidate]) -> Iterator[str]:
    tokens = sorted(
        (edge.start, edge.symbol) for edge in lattice.edges if edge.symbol and edge.skip_cost < 0xFFFF
    )
    yield "tokens: " + " ".join(symbol for _, symbol in tokens)
    if not candidates:
        yield "no examples fit"
        return
    best = candidates[0]
    yield f"cost {best.cost / 100:.2f}: {' '.join(best.texts)}"
    for segment in best.segments:
        yield from _lines(lattice, segment, "", 1)
    yield from (f"  left out: {text}" for text in best.left_out)
    yield from (f"  doubt: {reason}" for reason in dict.fromkeys(best.evidence.doubts))
    rivals = {
        " ".join(rival.texts): rival.cost for rival in reversed(candidates) if rival.texts != best.texts
    }
    for text, cost in sorted(rivals.items(), key=lambda rival: rival[1])[:_RIVALS_SHOWN]:
        yield f"  rival at {cost / 100:.2f}: {text}"


def _lines(lattice: Lattice, node: Derivation, role: str, depth: int) -> Iterator[str]:
    indent, entry = "  " * depth, node.entry
    if node.match is None:
        yield f"{indent}{role}supplied {word_of(entry)}"
        return
    kind = entry.category.name.lower()
    if not entry.lines:
        yield f"{indent}{role}{kind} {lattice.text[slice(*node.edges[0].span)]}  {node.match.cost / 100:.2f}"
        return
    wordings = " = ".join(lines[0].wordings[0] for lines in entry.lines.values())
    origin = entry.origin if entry.file else node.layer
    yield f"{indent}{role}{kind} {wordings}  ({origin})  prior {node.match.prior / 100:.2f}"
    for step in node.match.steps:
        edge = lattice.edges[step.edge] if step.edge >= 0 else None
        heard = (edge.symbol or lattice.text[slice(*edge.span)]) if edge else ""
        cost = (step.cost + (edge.cost if edge else 0)) / 100
        if step.op in (Op.ADD, Op.DELETE, Op.ALTER) or (cost and step.op is not Op.ADJUNCT):
            words = " to ".join(filter(None, (step.symbol, heard))) or "with a word of another class"
            yield f"{indent}  {step.op.name.lower()} {words}  {cost:.2f}"
    if node.match.feature_cost:
        yield f"{indent}  features differ  {node.match.feature_cost / 100:.2f}"
    for name, slot in node.slots.items():
        yield from _lines(lattice, slot, f"{name}: ", depth + 1)
    for adjunct in node.adjuncts:
        yield from _lines(lattice, adjunct, "added: ", depth + 1)
