"""`wayword log`: its arguments. The work is in `_log_actions`, which loads on use."""

import argparse
from datetime import date
from pathlib import Path

from firmware_app.cli._common import Commands
from firmware_app.translation._result import Status

_FORMATS = ("xlsx", "csv", "jsonl", "sqlite")
# With no default, an option that is given before the action is not overwritten by the action's.
_UNSET = argparse.SUPPRESS


def register(commands: Commands) -> None:
    summary = "list, review and replay the field log"
    filters = _filters()
    as_json = argparse.ArgumentParser(add_help=False)
    as_json.add_argument("--json", action="store_true", default=_UNSET, help="print one JSON object a line")
    parser = commands.add_parser("log", help=summary, description=summary, parents=[filters, as_json])
    parser.set_defaults(run=run)
    actions = parser.add_subparsers(dest="action", metavar="ACTION")

    def action(name: str, summary: str, *parents: argparse.ArgumentParser) -> argparse.ArgumentParser:
        return actions.add_parser(name, help=summary, description=summary, parents=parents)

    action("list", "list entries, oldest first; the default", filters, as_json)

    show = action("show", "print all that is known of an entry", as_json)
    show.add_argument("entry", metavar="NUMBER")
    show.add_argument("--audio", type=Path, metavar="FILE.wav", help="write its recording")

    mark = action("mark", "judge or flag an entry, and teach its correction")
    mark.add_argument("entry", metavar="NUMBER")
    mark.add_argument("verdict", choices=("right", "wrong", "flagged", "clear"))
    mark.add_argument("--correction", default="", metavar="TEXT", help="the right translation")
    mark.add_argument("--said", default="", metavar="TEXT", help="what was said, if it was misheard")

    report = action("report", "write an HTML page that works offline", filters)
    report.add_argument(
        "file", nargs="?", type=Path, default=Path("wayword-report.html"), metavar="FILE.html"
    )
    report.add_argument("--no-audio", action="store_true", help="leave the recordings out")

    export = action("export", "write a sheet to fill in, JSON Lines, or a log to merge", filters)
    export.add_argument("file", type=Path, metavar="FILE", help="its ending gives the format; - prints it")
    export.add_argument("--format", choices=_FORMATS)
    for each in (report, export):
        each.add_argument("--force", action="store_true", help="replace the file, whatever it holds")

    import_ = action("import", "store a sheet's marks, and teach its corrections")
    import_.add_argument("file", type=Path, metavar="SHEET", help="CSV, TSV or XLSX")
    import_.add_argument("--encoding", metavar="NAME", help="of a CSV file, where it cannot be told")

    merge = action("merge", "add other devices' logs to this one")
    merge.add_argument("files", nargs="+", type=Path, metavar="LOG", help="a log file, or a Wayword home")

    replay = action("replay", "run entries through this build; exit 1 if any is broken", filters, as_json)
    replay.add_argument("--text", action="store_true", help="replay what was heard, and not the recordings")
    replay.add_argument("--accept", action="store_true", help="compare later replays with these results")

    purge = action("purge", "erase the log, or the entries that the filters choose", filters)
    purge.add_argument("--yes", action="store_true", help="do not ask first")


def _filters() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(add_help=False, argument_default=_UNSET)
    add = parser.add_argument_group("filters").add_argument
    add("--status", dest="statuses", action="append", type=str.lower, choices=[s.value for s in Status])
    add("--from", dest="source", type=_word, metavar="LANG")
    add("--to", dest="target", type=_word, metavar="LANG")
    add("--device", type=_word, metavar="NAME")
    add("--outcome", type=str.lower, choices=("confirmed", "cancelled", "unanswered"))
    add("--mark", type=str.lower, choices=("right", "wrong", "none"))
    add("--flagged", action="store_true")
    add("--search", type=_word, metavar="TEXT", help="in what was heard, translated or corrected")
    add("--since", type=_day, metavar="YYYY-MM-DD", help="by the device's clock")
    add("--after", type=_count, metavar="NUMBER", help="entries with a higher number")
    add("--last", type=_count, metavar="COUNT", help="the newest of those chosen")
    return parser


def _word(text: str) -> str:
    if not text.strip():  # it would choose everything, even for a purge
        raise argparse.ArgumentTypeError("it is empty")
    return text.lower()


def _day(text: str) -> str:
    try:
        return date.fromisoformat(text).isoformat()
    except ValueError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a date such as 2026-04-30") from None


def _count(text: str) -> int:
    if not text.isdecimal():
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number")
    return int(text)


def run(args: argparse.Namespace) -> int:
    from firmware_app.cli._log_actions import act

    return act(args)
