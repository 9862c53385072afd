"""`wayword run`: be the device."""

import argparse
from pathlib import Path


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "run the handheld or kiosk, as the settings describe it"
    parser = commands.add_parser("run", help=summary, description=summary)
    parser.add_argument(
        "--simulate",
        nargs="*",
        type=Path,
        metavar="AUDIO",
        help="use keys and the terminal in place of pins, and any AUDIO files in place of the microphone",
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app.device._launch import launch

    return launch(args.simulate)
