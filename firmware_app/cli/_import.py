"""`wayword import`"""

import argparse
from pathlib import Path

from firmware_app._errors import WaywordError
from firmware_app.cli._common import Commands, print_error
from firmware_app.cli._teach import add_languages, direction_of

_FAULTS_SHOWN = 200


def register(commands: Commands) -> None:
    parser = commands.add_parser("import", help="teach the pairs in CSV, TSV, XLSX or TMX files")
    parser.add_argument("files", nargs="+", type=Path, metavar="FILE")
    add_languages(parser, "take only these two languages")
    parser.add_argument("--as", dest="header", default="", help="the rows are words or patterns: 'noun food'")
    parser.add_argument("--one-way", action="store_true", help="translate only from --from to --to")
    parser.add_argument("--encoding", help="of a text file, if it cannot be recognised")
    parser.add_argument("--dry-run", action="store_true", help="check every row, but teach nothing")
    mode = parser.add_mutually_exclusive_group()
    mode.add_argument("--exact", action="store_true", help="guess no patterns from the sentences")
    mode.add_argument(
        "--patterns",
        type=Path,
        metavar="SHEET.csv",
        help="teach nothing: write candidate patterns for review",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app.field import _exchange, _extraction, _tables, _teaching

    options = _exchange.Options(direction_of(args), args.one_way, args.header, args.encoding)
    if args.one_way and not options.direction:
        raise WaywordError("--one-way needs --from and --to, to say which way")
    if args.patterns:
        _tables.check_new_sheet(args.patterns)
    teacher = _teaching.Teacher(generalises=bool(args.patterns) or not (args.exact or args.dry_run))
    reading = _exchange.read_lessons(args.files, teacher, options)
    for fault in reading.faults[:_FAULTS_SHOWN]:
        print_error(fault)
    if args.patterns:
        count = _extraction.write_candidates(args.patterns, reading.prepared)
        print(f"pairs read: {len(reading.prepared)}; bad rows passed over: {len(reading.faults)}")
        print(f"candidate patterns: {count}; write y under 'keep', then run: wayword import {args.patterns}")
    elif reading.faults:
        raise WaywordError(
            f"nothing was imported; mend the bad rows ({len(reading.faults)}) and import again"
        )
    elif args.dry_run:
        print(f"lessons that would be imported: {len(reading.prepared)}")
    else:
        known = {stored.number for stored, _ in _teaching.lessons()}
        numbers = set(teacher.store(reading.prepared))
        print(f"lessons imported: {len(numbers - known)}; taught already: {len(numbers & known)}")
    return 0
