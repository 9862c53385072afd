"""Trains each direction on judged sheets and confirmed utterances, and keeps what proves better."""

import json
from collections.abc import Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any

from firmware_app._errors import WaywordError
from firmware_app.field import _learning
from firmware_app.field._learning import JudgedList
from firmware_app.field._nbest import Direction, Judgements, Lister, read_sheets
from firmware_app.field._whole_files import write_whole
from firmware_app.languages._protocol import load
from firmware_app.translation._preferences import FORMAT, preferences_path

LEAST_LISTS = 10

Confirmed = tuple[str, str, str, str]  # source, target, and their texts


def train(
    sheets: Sequence[Path], confirmed: Iterable[Confirmed], only: Direction | None = None, keep: bool = True
) -> Iterator[dict[str, Any]]:
    """A report for each direction."""
    judged = read_sheets(sheets)
    said: dict[Direction, list[tuple[str, str]]] = {}
    for source, target, heard, translation in confirmed:
        said.setdefault((source, target), []).append((heard, translation))
    directions = [direction for direction in sorted({*judged, *said}) if only in (None, direction)]
    if not directions:
        raise WaywordError(
            "there is nothing to learn from; give a judged sheet, or confirm utterances with the log on"
        )
    for direction in directions:
        yield _train(direction, judged.get(direction, {}), said.get(direction, []), keep)


def forget(only: Direction | None) -> list[str]:
    """The directions that are untrained again."""
    pattern = preferences_path(*(only or ("*", "*")))
    paths = sorted(pattern.parent.glob(pattern.name))
    for path in paths:
        path.unlink()
    return [path.stem for path in paths]


def _train(
    direction: Direction, judgements: Judgements, said: Sequence[tuple[str, str]], keep: bool
) -> dict[str, Any]:
    lister = Lister(*direction)
    judged = [one for source, marks in judgements.items() if (one := _judged(lister, source, marks))]
    confirmed = [
        one for heard, translation in said for one in _confirmed(lister, direction, heard, translation)
    ]
    report: dict[str, Any] = {
        "from": direction[0],
        "to": direction[1],
        "judged": len(judgements),
        "confirmed": len(confirmed),
        "lists": len(judged or confirmed),
        "better": False,
        "kept": False,
    }
    if len({one.source for one in judged or confirmed}) < LEAST_LISTS:
        return report
    accuracy = _learning.cross_validate(judged, confirmed)
    report |= {
        name: getattr(accuracy, name) / accuracy.lists
        for name in ("random", "scores_alone", "untrained", "trained")
    }
    costs = _learning.fit(judged, confirmed) if accuracy.trained > accuracy.untrained else {}
    report |= {"fixed": accuracy.fixed, "broken": accuracy.broken, "better": bool(costs)}
    if costs and keep:
        report["kept"] = True
        path = preferences_path(*direction)
        path.parent.mkdir(parents=True, exist_ok=True)
        stored = {"format": FORMAT, "report": report, "costs": costs}
        write_whole(path, json.dumps(stored, ensure_ascii=False, indent=1).encode())
    return report


def _judged(lister: Lister, source: str, marks: dict[str, bool]) -> JudgedList | None:
    """Candidates are found again, so a sheet stays good when the phrasebook changes."""
    readings = [reading for reading in lister.readings(source) if reading.text in marks]
    texts = {reading.text for reading in readings}
    acceptable = frozenset(text for text in texts if marks[text])
    return JudgedList(source, readings, acceptable) if acceptable and len(texts) > 1 else None


def _confirmed(lister: Lister, direction: Direction, heard: str, translation: str) -> Iterator[JudgedList]:
    """Each sentence that had a choice, as far as the translation can be told apart among them."""
    join = load(direction[1]).join
    done: list[str] = []
    for sentence in lister.sentences(heard):
        readings = lister.readings(sentence)
        texts = {reading.text for reading in readings}
        chosen = max((t for t in texts if translation.startswith(join([*done, t]))), key=len, default=None)
        if chosen is None:
            return
        done.append(chosen)
        if len(texts) > 1:
            yield JudgedList(sentence, readings, frozenset({chosen}))


def describe(report: dict[str, Any]) -> str:
    lines = [
        "{from} to {to}: {judged} judged lists, {confirmed} confirmed sentences".format_map(report),
        f"{report['lists']} lists hold a choice and an acceptable candidate",
    ]
    if "trained" not in report:
        return "\n".join([*lines, f"not kept: five-fold testing needs {LEAST_LISTS} different sentences"])
    lines += [
        f"  random choice      {report['random']:6.1%}",
        f"  scores alone       {report['scores_alone']:6.1%}",
        f"  untrained          {report['untrained']:6.1%}",
        "  trained, five-fold {trained:6.1%}  ({fixed} fixed, {broken} broken)".format_map(report),
    ]
    reason = "this was a dry run" if report["better"] else "it is no better than the untrained ranking"
    return "\n".join([*lines, "kept" if report["kept"] else f"not kept: {reason}"])
