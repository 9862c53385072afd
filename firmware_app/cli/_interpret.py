"""`wayword interpret`: translate recordings."""

import argparse
from contextlib import closing
from pathlib import Path

from firmware_app.cli._common import add_direction, print_error, print_result
from firmware_app.translation._context import Context


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "translate recorded speech"
    parser = commands.add_parser("interpret", help=summary, description=summary)
    add_direction(parser)
    parser.add_argument(
        "--out",
        type=Path,
        metavar="FILE.wav",
        help="speak the translation into this file; several recordings give FILE-1.wav, FILE-2.wav, ...",
    )
    parser.add_argument(
        "recordings", nargs="+", type=Path, metavar="AUDIO", help="a WAV, FLAC, MP3 or Ogg file of up to 30 s"
    )
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app._interpreter import interpret_batch
    from firmware_app.field._command_log import CommandLog

    status = 0
    results = interpret_batch(args.source, args.target, args.recordings, args.out)
    with closing(CommandLog(args.source, args.target, print_error)) as log:
        for recording, (result, error) in zip(args.recordings, results, strict=True):
            if result.source or not error:
                log.note(result, Context(), recording)
            if args.json or not error:
                print_result(result, args.json)
            if error:
                print_error(error)
                status = 1
    return status
