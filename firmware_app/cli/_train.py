"""`wayword train`"""

import argparse
import json
from pathlib import Path

from firmware_app._errors import WaywordError
from firmware_app.cli._common import Commands
from firmware_app.cli._teach import add_languages, direction_of


def register(commands: Commands) -> None:
    parser = commands.add_parser("train", help="learn from judged n-best lists and confirmed utterances")
    parser.add_argument(
        "files", nargs="*", type=Path, metavar="FILE", help="judged sheets, or with --sheet utterances"
    )
    add_languages(parser, "only this direction")
    action = parser.add_mutually_exclusive_group()
    action.add_argument("--sheet", type=Path, metavar="SHEET.csv", help="write n-best lists to be judged")
    action.add_argument("--dry-run", action="store_true", help="measure, but keep nothing")
    action.add_argument("--forget", action="store_true", help="go back to the untrained ranking")
    parser.add_argument("--json", action="store_true", help="print one JSON object for each direction")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app.field import _evaluation, _log, _nbest, _training

    direction = direction_of(args)
    if args.forget:
        if args.files:
            raise WaywordError("--forget takes no file; run it alone, then train again")
        print("forgot the training of:", ", ".join(_training.forget(direction)) or "nothing")
    elif args.sheet:
        if not (direction and args.files):
            raise WaywordError("give FILE --from LANG --to LANG --sheet SHEET.csv")
        texts = [u.text for file in args.files for u in _evaluation.read_utterances(file, *direction)]
        count = _nbest.write_sheet(args.sheet, *direction, texts)
        print(f"{count} lists; write y or n under 'acceptable', then run: wayword train {args.sheet}")
    else:
        for report in _training.train(args.files, _log.confirmed_utterances(), direction, not args.dry_run):
            print(json.dumps(report) if args.json else _training.describe(report), flush=True)
    return 0
