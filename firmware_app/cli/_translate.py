"""`wayword translate`"""

import argparse
import json
import sys
from contextlib import closing

from firmware_app.cli._common import Commands, add_direction, print_error, print_result
from firmware_app.translation._context import Context, Speaker


def register(commands: Commands) -> None:
    parser = commands.add_parser("translate", help="translate text")
    add_direction(parser)
    parser.add_argument(
        "--explain", action="store_true", help="show the examples used, the edits and their costs"
    )
    parser.add_argument("--speaker", choices=[speaker.value for speaker in Speaker], help="who is speaking")
    parser.add_argument("--previous", default="", metavar="TEXT", help="what the other person said last")
    parser.add_argument("text", nargs="*", metavar="TEXT", help="without it, each line of standard input")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app._text_lines import lines
    from firmware_app.field._command_log import CommandLog
    from firmware_app.translation._result import Result
    from firmware_app.translation._translator import Translator

    translator = Translator(args.source, args.target)
    context = Context(speaker=args.speaker and Speaker(args.speaker), previous=args.previous)
    with closing(CommandLog(args.source, args.target, print_error, translator)) as log:
        for text, fault in [(" ".join(args.text), "")] if args.text else lines(sys.stdin.buffer):
            result = Result.refusal(text, fault) if fault else translator.translate(text, context)
            log.note(result, context)
            explanation = translator.explain(text, context) if args.explain and not fault else ""
            if args.explain and args.json:
                print(json.dumps({**result.as_json(), "explanation": explanation}), flush=True)
                continue
            print_result(result, args.json)
            if explanation:
                print(explanation, end="\n\n", flush=True)
    return 0
