"""`wayword say`: speak text as it stands."""

import argparse
from pathlib import Path


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "speak text into a WAV file, without translating it"
    parser = commands.add_parser("say", help=summary, description=summary)
    parser.add_argument("--language", required=True, help="the text's language, such as en or ja")
    parser.add_argument("--out", required=True, type=Path, metavar="FILE.wav", help="the file to write")
    parser.add_argument("text", metavar="TEXT", help="up to 500 characters")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app.speech._voices import say

    say(args.text, args.language, args.out)
    return 0
