"""How a result came about, for the log. It is worked out afterwards, so that nobody waits for it."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from functools import cache
from hashlib import sha256
from importlib.metadata import version
from typing import Any

from firmware_app._settings import Settings
from firmware_app.assets._manifest import load_manifest
from firmware_app.field._log_entries import LogEntry
from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._lattice import NEVER, NO_CATEGORY, Edge, Lattice
from firmware_app.phrasebook._layers import Layer, LayerName
from firmware_app.translation._candidates import Candidate
from firmware_app.translation._explain import explain
from firmware_app.translation._translator import Translator, _Stopwatch

_MOST_CANDIDATES = 5
_DIGEST_LENGTH = 12


def describe(entry: LogEntry, translator: Translator, settings: Settings) -> dict[str, Any]:
    """The entry's `trace` and `versions`."""
    try:
        return {"trace": _trace(entry, translator), "versions": _versions(entry, translator, settings)}
    except Exception as error:  # the log must never be what stops a translator
        return {"trace": {"derivation": f"not traced: {error!r}"}}


def _trace(entry: LogEntry, translator: Translator) -> dict[str, Any]:
    text, context = entry.heard, entry.translation_context()
    trace: dict[str, Any] = {}
    if entry.via != "translate":
        # Hearing repairs and doubts a transcript. Replaying it as text must be compared with text.
        plain = translator.translate(text, context)
        if (plain.text, plain.status) != (entry.text, entry.status):
            trace["as_text"] = {"text": plain.text, "status": plain.status.value}
        if plain.text != entry.text and entry.text == translator.translate(entry.back, context).text:
            text = entry.back
            trace["read_as"] = text
    if translator._objection(text):
        return trace
    sentences = translator._understand(text, context, _Stopwatch(), by_sound=False)
    best = [sentence.candidates[0] for sentence in sentences if sentence.candidates]
    layers = translator._phrasebook.layers
    return trace | {
        "candidates": [_candidates(sentence.candidates) for sentence in sentences],
        "derivation": "\n".join(line for s in sentences for line in explain(s.lattice, s.candidates)),
        "examples": list(dict.fromkeys(example for each in best for example in _examples(each, entry))),
        "unknown": list(dict.fromkeys(word for s in sentences for word in _unknown(s.lattice, layers))),
    }


def _candidates(candidates: Sequence[Candidate]) -> list[tuple[str, float]]:
    """The different translations of a sentence, with their costs in nats."""
    costs: dict[str, float] = {}
    for candidate in candidates:
        if candidate.texts:
            costs.setdefault(" ".join(candidate.texts), candidate.cost / 100)
    return list(costs.items())[:_MOST_CANDIDATES]


def _examples(candidate: Candidate, logged: LogEntry) -> Iterator[tuple[str, str, str]]:
    """Each one's two wordings, and where it is written."""
    for node in (node for segment in candidate.segments for node in segment.walk()):
        entry = node.entry
        if node.match and entry.lines.get(logged.source) and entry.lines.get(logged.target):
            source, target = (entry.lines[code][0].wordings[0] for code in (logged.source, logged.target))
            yield source, target, entry.origin if entry.file else node.layer.value


def _unknown(lattice: Lattice, layers: Sequence[Layer]) -> Iterator[str]:
    """The words that neither the shipped nor the user's examples have, in any reading."""
    trusted = [layer for layer in layers if layer.name in (LayerName.SHIPPED, LayerName.USER)]

    def known(edge: Edge, among: Sequence[Layer]) -> bool:
        if edge.category != NO_CATEGORY:
            return edge.category != Category.NAME
        return any(layer.index.knows(lattice.language, edge.symbol) for layer in among)

    words = sorted((e for e in lattice.edges if e.symbol and e.skip_cost < NEVER), key=lambda e: e.start)
    between_words = {node for word in words for node in (word.start, word.end)}
    # For each node, the first place between words from which known readings lead to it.
    origins: dict[int, int] = defaultdict(lambda: len(lattice.nodes))
    for edge in sorted(lattice.edges, key=lambda edge: edge.start):
        if known(edge, trusted):
            origin = edge.start if edge.start in between_words else origins[edge.start]
            origins[edge.end] = min(origins[edge.end], origin)
    for word in words:
        covered = any(origins[end] <= word.start for end in between_words if end >= word.end)
        if covered or Mark.FILLER in word.marks or not any(map(str.isalpha, word.symbol)):
            continue
        # The dictionary may know it as a part of a compound.
        entries = [
            edge
            for edge in lattice.edges
            if edge.start <= word.start and word.end <= edge.end and edge.symbol and known(edge, layers)
        ]
        whole = max(entries, key=lambda edge: edge.span[1] - edge.span[0], default=word)
        yield lattice.text[slice(*whole.span)].lower()


def _versions(entry: LogEntry, translator: Translator, settings: Settings) -> dict[str, str]:
    installed = _installed()
    found = {"wayword": installed["wayword"]}
    stamps: dict[str, str] = defaultdict(str)
    for layer in translator._phrasebook.layers:  # what was taught is in several of one name
        stamps[f"{layer.name} layer"] += layer.index.fingerprint
    found |= {name: sha256(stamp.encode()).hexdigest()[:_DIGEST_LENGTH] for name, stamp in stamps.items()}
    if entry.via != "translate":
        chosen, voice = settings.recognizers.get(entry.source), settings.voices.get(entry.target)
        found["speech gate"] = installed["speech-gate"]
        found["recognizer"] = (
            f"{chosen.kind} {chosen.folder.name}" if chosen else f"whisper {installed['whisper']}"
        )
        if voice and voice.piper_model:
            found["voice"] = voice.piper_model.name
        elif name := installed.get(f"voice-{entry.target}"):
            found["voice"] = name
    return found


@cache
def _installed() -> dict[str, str]:
    assets = {name: asset.recipe[:_DIGEST_LENGTH] for name, asset in load_manifest().items()}
    return {"wayword": version("wayword"), "voice-ja": f"openjtalk {version('pyopenjtalk-plus')}", **assets}
