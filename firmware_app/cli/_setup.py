"""`wayword setup`: install the models and dictionaries."""

import argparse
from functools import partial
from pathlib import Path


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "fetch and install the models and dictionaries, or repair them"
    parser = commands.add_parser("setup", help=summary, description=summary)
    where = parser.add_mutually_exclusive_group()
    where.add_argument(
        "--from", dest="archives", type=Path, metavar="DIR", help="install from DIR, with no network"
    )
    where.add_argument(
        "--download", type=Path, metavar="DIR", help="only download into DIR, for use with --from"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app._settings import load_settings
    from firmware_app.assets._install import download_archives, install
    from firmware_app.assets._manifest import load_manifest
    from firmware_app.languages._protocol import CORE, pair_of
    from firmware_app.phrasebook._layers import build_all

    assets, report = load_manifest().values(), partial(print, flush=True)
    if args.download:
        download_archives(assets, report, args.download)
    else:
        install(assets, report, args.archives)
        for pair in dict.fromkeys([CORE, *(pair_of(*codes) for codes in load_settings().device.pairs)]):
            build_all(report, again=False, pair=pair)
    return 0
