"""The `wayword` command."""

import argparse
import io
import os
import sys
from collections.abc import Sequence
from importlib import import_module
from importlib.metadata import version
from typing import NoReturn

from firmware_app._errors import WaywordError
from firmware_app.cli._common import print_error

_COMMANDS = (
    "setup models translate interpret say run doctor index eval bench log teach import export train".split()
)
_INTERRUPTED, _PIPE_CLOSED = 130, 141


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        print_error(f"{message}; see `{self.prog} --help`")
        raise SystemExit(2)


def main(arguments: Sequence[str] | None = None) -> int:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="backslashreplace")
    parser = _Parser(prog="wayword", description="An offline speech translator.")
    parser.add_argument("--version", action="version", version=f"wayword {version('wayword')}")
    commands = parser.add_subparsers(metavar="COMMAND", required=True)
    for name in _COMMANDS:
        import_module(f"firmware_app.cli._{name}").register(commands)
    args = parser.parse_args(arguments)
    try:
        return int(args.run(args))
    except WaywordError as error:
        print_error(error)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or exit fails to flush it
        return _PIPE_CLOSED
    except OSError as error:
        print_error(
            f"{error.filename or 'a file'}: {error.strerror}; check the path, its permissions and free space"
        )
    except KeyboardInterrupt:
        return _INTERRUPTED
    return 1
