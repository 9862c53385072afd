"""`wayword index`"""

import argparse
import json
from functools import partial
from pathlib import Path

from firmware_app.cli._common import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("index", help="build, check and inspect the compiled phrasebook")
    actions = parser.add_subparsers(metavar="ACTION", required=True)
    actions.add_parser("build", help="compile every layer again").set_defaults(run=_build)
    check = actions.add_parser("check", help="report the faults of phrasebook source files")
    check.add_argument("files", nargs="*", type=Path, metavar="FILE", help="by default, all that are in use")
    check.set_defaults(run=_check)
    for name, run, purpose in (
        ("verify", _verify, "check an index's checksum and structure"),
        ("describe", _describe, "print an index's version, size and counts as JSON"),
        ("dump", _dump, "print an index's patterns"),
    ):
        action = actions.add_parser(name, help=purpose)
        action.add_argument(
            "files", nargs="*", type=Path, metavar="INDEX", help="by default, all that are in use"
        )
        action.set_defaults(run=run)
    for action in actions.choices.values():
        action.add_argument("--pair", default="en-ja", metavar="LANG-LANG", help="default: en-ja")


def _pair(args: argparse.Namespace) -> tuple[str, str]:
    from firmware_app.languages._protocol import parse_pair

    return parse_pair(args.pair)


def _paths(args: argparse.Namespace) -> list[Path]:
    from firmware_app.phrasebook._layers import index_paths

    return list(args.files) or index_paths(_pair(args))


def _build(args: argparse.Namespace) -> int:
    from firmware_app.phrasebook._layers import build_all

    build_all(partial(print, flush=True), again=True, pair=_pair(args))
    return 0


def _check(args: argparse.Namespace) -> int:
    from firmware_app.translation._checks import check

    problems = check(args.files, _pair(args))
    print(*problems, f"{len(problems)} problems", sep="\n")
    return int(bool(problems))


def _verify(args: argparse.Namespace) -> int:
    from firmware_app.phrasebook._index import Index

    for path in _paths(args):
        Index(path).verify()
        print(f"{path} is sound")
    return 0


def _describe(args: argparse.Namespace) -> int:
    from firmware_app.phrasebook._index import Index

    for path in _paths(args):
        print(json.dumps({"path": str(path), **Index(path).describe()}))
    return 0


def _dump(args: argparse.Namespace) -> int:
    from firmware_app.phrasebook._dump import dump

    for path in _paths(args):
        for line in dump(path):
            print(line)
    return 0
