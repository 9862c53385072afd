"""`wayword teach`"""

import argparse
import json
import re
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any

from firmware_app._errors import WaywordError
from firmware_app.cli._common import Commands
from firmware_app.field._language_names import language_named
from firmware_app.languages._protocol import NAMES

if TYPE_CHECKING:
    from firmware_app.phrasebook._lesson_store import Stored
    from firmware_app.phrasebook._lessons import Draft

_USAGE = """%(prog)s --from LANG --to LANG [sentence|word|pattern] TEXT TRANSLATION [options]
       %(prog)s list | undo [NUMBER ...] | accept NUMBER ... | reject NUMBER ..."""


def _language(name: str) -> str:
    if not language_named(name):
        raise argparse.ArgumentTypeError(f"{name!r} is not a language here; use one of: {', '.join(NAMES)}")
    return language_named(name)


def add_languages(parser: argparse.ArgumentParser, purpose: str) -> None:
    parser.add_argument("--from", dest="source", type=_language, metavar="LANG", help=purpose)
    parser.add_argument("--to", dest="target", type=_language, metavar="LANG", help="likewise")


def direction_of(args: argparse.Namespace) -> tuple[str, str] | None:
    if bool(args.source) != bool(args.target) or (args.source and args.source == args.target):
        raise WaywordError("give --from and --to two different languages, or give neither")
    return (args.source, args.target) if args.source else None


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "teach", usage=_USAGE, help="add a sentence pair, word or pattern; list and undo them"
    )
    parser.add_argument("words", nargs="+", help=argparse.SUPPRESS)
    add_languages(parser, "the language of TEXT, and that of TRANSLATION")
    parser.add_argument(
        "--as", dest="header", default="", help="a word's or pattern's header: 'noun shop', 'verb X: food'"
    )
    parser.add_argument("--one-way", action="store_true", help="do not translate TRANSLATION back as TEXT")
    parser.add_argument("--exact", action="store_true", help="guess no pattern from the sentence")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each lesson")
    parser.set_defaults(run=run)
    parser.parse_known_args = partial(_parse_intermixed, parser)  # type: ignore[method-assign, assignment]


def _parse_intermixed(
    parser: argparse.ArgumentParser, *arguments: Any
) -> tuple[argparse.Namespace, list[str]]:
    """Lets options stand between `word` and its texts, which argparse does not in a subcommand."""
    args, rest = argparse.ArgumentParser.parse_known_args(parser, *arguments)
    end = rest.index("--") if "--" in rest else len(rest)
    unknown = [word for word in rest[:end] if re.fullmatch(r"--?[a-z]\S*", word)]
    args.words += [word for word in rest[:end] if word not in unknown] + rest[end + 1 :]
    return args, unknown


def run(args: argparse.Namespace) -> int:
    from firmware_app.field import _teaching

    action, *rest = args.words
    # With a direction, two words are a pair, even if the first is "undo".
    if args.source and args.target and len(rest) == 1 + (action in _teaching.KIND_NAMES):
        _show([_teach(args)], "taught ", args.json)
    elif action == "list" and not rest:
        chosen = {args.source, args.target} - {None}
        found = [item for item in _teaching.lessons() if chosen <= set(item[0].lesson.pair)]
        _print(found, "", args.json)
        if not (found or args.json):
            print("nothing has been taught")
    elif action == "undo" and all(map(str.isdecimal, rest)):
        _print([(stored, None) for stored in _teaching.undo(list(map(int, rest)))], "removed ", args.json)
    elif action == "accept" and rest and all(map(str.isdecimal, rest)):
        _show(_teaching.accept(list(map(int, rest))), "taught ", args.json)
    elif action == "reject" and rest and all(map(str.isdecimal, rest)):
        _teaching.reject(list(map(int, rest)))
        _show(list(map(int, rest)), "kept without a pattern: ", args.json)
    else:
        raise WaywordError(
            "give --from LANG --to LANG [word|pattern] TEXT TRANSLATION, each text in quotation marks; "
            "or list, undo [NUMBER], accept NUMBER or reject NUMBER"
        )
    return 0


def _teach(args: argparse.Namespace) -> int:
    from firmware_app.field._teaching import Lesson, Teacher, kind_of, reject

    *named, one, other = args.words
    kind, header = kind_of("".join(named), args.header, one + other)
    lesson = Lesson(args.source, args.target, one, other, kind, header, both_ways=not args.one_way)
    numbers = Teacher(generalises=not args.exact).teach([lesson])
    if args.exact:  # it may have been taught before, with a pattern
        reject(numbers)
    return numbers[0]


def _show(numbers: Sequence[int], verb: str, as_json: bool) -> None:
    from firmware_app.field._teaching import lessons

    taught = lessons(numbers)
    _print(taught, verb, as_json)
    for stored, proposal in () if as_json else taught:
        if proposal:
            print(f"Its results are unsure. If it is right, run: wayword teach accept {stored.number}")


def _print(lessons: "Sequence[tuple[Stored, Draft | None]]", verb: str, as_json: bool) -> None:
    for (number, lesson), proposal in lessons:
        if as_json:
            fields = {"number": number, "from": lesson.source, "to": lesson.target, "kind": lesson.kind}
            fields |= {"header": lesson.header, "source": lesson.source_text, "text": lesson.target_text}
            pattern = proposal and dict(zip(("header", "source", "text"), proposal, strict=False))
            print(
                json.dumps({**fields, "both_ways": lesson.both_ways, "proposal": pattern}, ensure_ascii=False)
            )
            continue
        arrow = "↔" if lesson.both_ways else "→"
        kind = f"{lesson.kind} ({lesson.header})" if lesson.header else lesson.kind
        texts = f"{lesson.source_text} {arrow} {lesson.target_text}"
        print(f"{verb}{number}  {lesson.source}-{lesson.target} {kind}: {texts}")
        if proposal:
            print(f"  proposed ({proposal.header}): {proposal.source_line} {arrow} {proposal.target_line}")
