"""`wayword eval`"""

import argparse
import json
from pathlib import Path

from firmware_app._errors import WaywordError
from firmware_app.cli._common import Commands


def register(commands: Commands) -> None:
    parser = commands.add_parser("eval", help="measure the translator on a file, or read back a judged sheet")
    parser.add_argument("file", type=Path, metavar="FILE", help="utterances, or with --graded a judged sheet")
    parser.add_argument("--from", dest="source", metavar="LANG", help="the utterances' language")
    parser.add_argument("--to", dest="target", metavar="LANG", help="the language to translate into")
    parser.add_argument("--as-spoken", action="store_true", help="remove punctuation and capitals first")
    parser.add_argument("--sheet", type=Path, metavar="SHEET.csv", help="write a blind judging sheet")
    parser.add_argument("--graded", action="store_true", help="FILE is a sheet with its grades filled in")
    parser.add_argument(
        "--plot", type=Path, metavar="PLOT.png", help="with --graded, draw the reliability plot"
    )
    parser.add_argument("--json", action="store_true", help="print the figures as one JSON object")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    if args.graded and not (args.sheet or args.as_spoken):
        return _read_back(args)
    if args.source and args.target and not (args.graded or args.plot):
        return _measure(args)
    raise WaywordError(
        "give FILE --from LANG --to LANG [--sheet SHEET.csv], or SHEET.csv --graded [--plot PLOT.png]"
    )


def _measure(args: argparse.Namespace) -> int:
    from firmware_app.field import _evaluation, _judging
    from firmware_app.translation._translator import Translator

    if args.sheet:
        _judging.check_unused(args.sheet)
    translator = Translator(args.source, args.target)
    utterances = _evaluation.read_utterances(args.file, args.source, args.target)
    results = _evaluation.translate_all(translator, utterances, args.as_spoken)
    if args.sheet:
        _judging.write_sheet(args.sheet, results)
    summary = _evaluation.summarize(utterances, results)
    print(json.dumps(summary) if args.json else _evaluation.describe(summary))
    return 0


def _read_back(args: argparse.Namespace) -> int:
    from firmware_app.field import _judging, _plot

    lines = _judging.read_grades(args.file)
    if args.plot:
        _plot.plot_reliability(lines, args.plot)
    summary = _judging.summarize(lines)
    print(json.dumps(summary) if args.json else _judging.describe(summary))
    return 0
