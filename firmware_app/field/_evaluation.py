"""Runs a file of utterances through the translator, and sums up the results."""

import re
import statistics
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any, NamedTuple

from firmware_app._errors import WaywordError
from firmware_app._text_files import read_text
from firmware_app.field._tables import read_table
from firmware_app.languages._protocol import NAMES
from firmware_app.translation._result import Result, Status
from firmware_app.translation._translator import Translator

# A mark between digits is part of a number, and an apostrophe part of a word.
_PUNCTUATION = re.compile(r"(?<!\d)[.,:]|[.,:](?!\d)|[?!;\"“”。、？！「」『』…]")


class Utterance(NamedTuple):
    text: str
    reference: str = ""


def read_utterances(path: Path, source: str, target: str) -> list[Utterance]:
    """From a table whose header names the languages by code, or else one to a line."""
    text = read_text(path)
    rows = read_table(text, [source], str(path))
    if rows is not None:
        utterances = [Utterance(row[source], row.get(target, "")) for _, row in rows if row[source]]
    elif any(read_table(text, [code], str(path)) is not None for code in NAMES) or "\t" in text.strip():
        raise WaywordError(f"{path} has no column {source!r}; name each language's column by its code")
    else:
        utterances = [Utterance(line.strip()) for line in text.split("\n") if line.strip()]
    if not utterances:
        raise WaywordError(f"{path} holds no utterances; give one to a line")
    return utterances


def as_spoken(text: str) -> str:
    """Without punctuation or capitals, as speech may arrive."""
    return " ".join(_PUNCTUATION.sub(lambda mark: " " * mark[0].isascii(), text.lower()).split())


def translate_all(translator: Translator, utterances: Sequence[Utterance], spoken: bool) -> list[Result]:
    """A result's source is always the line as written, so that a judge knows what was meant."""
    texts = [utterance.text for utterance in utterances]
    return [replace(translator.translate(as_spoken(text) if spoken else text), source=text) for text in texts]


def summarize(utterances: Sequence[Utterance], results: Sequence[Result]) -> dict[str, Any]:
    times = sorted(result.ms["total"] for result in results)
    summary: dict[str, Any] = {
        "lines": len(results),
        "shares": {
            status.value: sum(r.status is status for r in results) / len(results) for status in Status
        },
        "ms": {"median": statistics.median(times), "p95": times[int(0.95 * len(times))]},
    }
    pairs = [(r.text, u.reference) for r, u in zip(results, utterances, strict=True) if u.reference]
    if pairs:
        from sacrebleu.metrics.chrf import CHRF

        texts, references = zip(*pairs, strict=True)
        summary["chrf"] = CHRF().corpus_score(texts, [references]).score
    return summary


def describe(summary: dict[str, Any]) -> str:
    lines = [f"{summary['lines']} lines"]
    lines += [f"{status:8}{share:7.1%}" for status, share in summary["shares"].items()]
    lines += [f"chrF    {summary['chrf']:6.1f}"] if "chrf" in summary else []
    return "\n".join(
        [*lines, "time: median {median:.1f} ms, 95th percentile {p95:.1f} ms".format(**summary["ms"])]
    )
