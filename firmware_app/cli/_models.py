"""`wayword models`"""

import argparse
import sys
from functools import partial
from pathlib import Path

from firmware_app._errors import SetupError
from firmware_app.cli._common import Commands

_report = partial(print, flush=True)


def register(commands: Commands) -> None:
    parser = commands.add_parser("models", help="add better voices and recognizers")
    actions = parser.add_subparsers(metavar="ACTION", required=True)
    actions.add_parser("list", help="show what can be added").set_defaults(run=_list)
    add = actions.add_parser("add", help="show a model's licence, then fetch and install it")
    add.add_argument("name", metavar="NAME")
    add.add_argument("--yes", action="store_true", help="accept the licence without being asked")
    add.add_argument("--from", dest="carried", type=Path, metavar="DIR", help="take its files from DIR")
    add.set_defaults(run=_add)
    remove = actions.add_parser("remove", help="delete an added model")
    remove.add_argument("name", metavar="NAME")
    remove.set_defaults(run=_remove)


def _list(args: argparse.Namespace) -> int:
    from firmware_app.assets._catalogue import offers

    for offer in offers():
        state = "added" if offer.is_added else ""
        print(f"{offer.name:14} {state:6} {' '.join(offer.languages):9} {offer.about} ({offer.licence})")
    return 0


def _add(args: argparse.Namespace) -> int:
    from firmware_app.assets._adding import add
    from firmware_app.assets._catalogue import offer_named

    offer = offer_named(args.name)
    _report(f"{offer.name}: {offer.about}\nLicence: {offer.licence}\nFrom: {args.carried or offer.urls[0]}")
    if not args.yes:
        _report("Accept this licence? [y/N] ", end="")
        if sys.stdin.readline().strip().lower() not in ("y", "yes"):
            raise SetupError("the licence was not accepted, so nothing was added; answer y, or pass --yes")
    add(offer, _report, args.carried)
    _report(
        f"Added. It serves {', '.join(offer.languages)} from the next start, unless settings name another."
    )
    return 0


def _remove(args: argparse.Namespace) -> int:
    from firmware_app.assets._adding import remove
    from firmware_app.assets._catalogue import offer_named

    remove(offer_named(args.name), _report)
    return 0
