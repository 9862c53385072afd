"""Candidate patterns from a corpus, on a sheet for a person to filter and refine."""

import re
from collections import Counter
from collections.abc import Sequence
from functools import cache
from pathlib import Path

from firmware_app._errors import WaywordError
from firmware_app.field._exchange import KEEP, properties
from firmware_app.field._tables import as_csv
from firmware_app.field._teaching import Lesson, Prepared, as_pattern
from firmware_app.field._whole_files import write_whole
from firmware_app.phrasebook._lessons import Draft, as_heard
from firmware_app.translation._result import Status
from firmware_app.translation._translator import Translator

_EXAMPLES_SHOWN = 3
_FORM = re.compile(r"(?<=\{[A-Z]):[a-z]+(?=\})")

_Examples = dict[Lesson, Draft]


def write_candidates(sheet: Path, corpus: Sequence[Prepared]) -> int:
    """The number of patterns. Those with most examples come first; none is listed that would add nothing."""
    groups: dict[tuple[str, ...], _Examples] = {}
    for lesson, drafts in corpus:
        for draft in drafts[1:]:
            sides = (_shape(draft.source_line), _shape(draft.target_line))
            groups.setdefault((lesson.source, lesson.target, *sides), {})[lesson] = draft
    targets = Counter(key[:3] for key in groups)
    translator = cache(Translator)

    def is_known(lesson: Lesson) -> bool:
        result = translator(lesson.source, lesson.target).translate(lesson.source_text)
        return result.status is Status.SURE and as_heard(result.text) == as_heard(lesson.target_text)

    rows = [
        _row(examples, targets[key[:3]] - 1)
        for key, examples in sorted(groups.items(), key=lambda group: (-len(group[1]), group[0]))
        if not all(map(is_known, examples))
    ]
    if not rows:
        raise WaywordError("no new pattern was found; a pair needs a known noun or a number on both sides")
    codes = dict.fromkeys(code for key in groups for code in key[:2])
    columns = [KEEP, *codes, *(name for name in rows[0] if name not in codes)]
    write_whole(sheet, as_csv(columns, ([row.get(name, "") for name in columns] for row in rows)))
    return len(rows)


def _shape(wording: str) -> str:
    return as_heard(_FORM.sub("", wording)) + "?" * wording.endswith(("?", "？"))


def _row(examples: _Examples, rivals: int) -> dict[str, object]:
    """The commonest spelling of the pattern, with the classes of all of its examples."""
    spellings = Counter(draft._replace(header="") for draft in examples.values())
    classes: dict[str, set[str]] = {}
    for draft in examples.values():
        for slot, name in re.findall(r"([A-Z]): (\S+)", draft.header):
            classes.setdefault(slot, set()).add(name)
    header = " ".join(["clause", *(f"{slot}: {'|'.join(sorted(classes[slot]))}" for slot in sorted(classes))])
    pattern = as_pattern(next(iter(examples)), spellings.most_common(1)[0][0]._replace(header=header))
    shown = [f"{one.source_text} = {one.target_text}" for one in examples][:_EXAMPLES_SHOWN]
    return {
        pattern.source: pattern.source_text,
        pattern.target: pattern.target_text,
        **properties(pattern),
        "count": len(examples),
        "rivals": rivals,
        "examples": " / ".join(shown),
    }
