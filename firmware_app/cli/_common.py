"""Arguments and printing that several commands share."""

import argparse
import json
import sys
from typing import TYPE_CHECKING, TypeAlias

from firmware_app.translation._result import Result, Status

if TYPE_CHECKING:
    Commands: TypeAlias = argparse._SubParsersAction[argparse.ArgumentParser]
else:
    Commands = object


def add_direction(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--from", dest="source", required=True, metavar="LANG", help="the speaker's language")
    parser.add_argument("--to", dest="target", required=True, metavar="LANG", help="the listener's language")
    parser.add_argument("--json", action="store_true", help="print one JSON object a line")


def print_result(result: Result, as_json: bool) -> None:
    """One line, so that results stay in step with their inputs."""
    if as_json:
        line = json.dumps(result.as_json(), ensure_ascii=False)
        print(
            line.replace("\u2028", "\\u2028").replace("\u2029", "\\u2029").replace("\x85", "\\u0085"),
            flush=True,
        )
        return
    notes = [result.status.value]
    if result.status is Status.REFUSED:
        notes = [f"refused: {result.reason}"]
    elif result.status is not Status.SURE:
        notes.append(f"understood: {result.back}")
        notes += [f"left out: {' / '.join(result.untranslated)}"] * bool(result.untranslated)
    print(f"{result.text}  [{'; '.join(notes)}]".strip(), flush=True)


def print_error(error: object) -> None:
    print("wayword:", " ".join(str(error).splitlines()), file=sys.stderr, flush=True)
