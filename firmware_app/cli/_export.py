"""`wayword export`"""

import argparse
from pathlib import Path

from firmware_app.cli._common import Commands
from firmware_app.cli._teach import add_languages


def register(commands: Commands) -> None:
    parser = commands.add_parser("export", help="write what was taught as TMX or CSV")
    parser.add_argument("file", type=Path, metavar="FILE", help="its name ends in .tmx or .csv")
    add_languages(parser, "only the lessons that have this language")
    parser.add_argument("--force", action="store_true", help="replace FILE if it exists")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app.field._exchange import export

    count = export(args.file, {args.source, args.target} - {None}, args.force)
    print(f"lessons written to {args.file}: {count}")
    return 0
