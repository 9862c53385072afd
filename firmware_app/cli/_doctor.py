"""`wayword doctor`: check what the device needs."""

import argparse


def register(commands: "argparse._SubParsersAction[argparse.ArgumentParser]") -> None:
    summary = "check the models, index, speaker, microphone, pins and free space"
    commands.add_parser("doctor", help=summary, description=summary).set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    from firmware_app.device._doctor import examine

    print("When you hear three notes, speak for three seconds.", flush=True)
    healthy = True
    for name, passed, finding in examine():
        print(f"{'ok' if passed else 'FAIL':4}  {name}: {finding}", flush=True)
        healthy &= passed
    return 0 if healthy else 1
