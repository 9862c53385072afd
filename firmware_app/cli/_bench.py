"""`wayword bench`: how fast and how large Wayword is on this machine."""

import argparse
import json
import time
from pathlib import Path

from firmware_app.cli._common import Commands


def register(commands: Commands) -> None:
    summary = "measure time by stage, start-up, memory and index size"
    parser = commands.add_parser("bench", help=summary, description=summary)
    parser.add_argument("--from", dest="source", default="ja", metavar="LANG", help="default: ja")
    parser.add_argument("--to", dest="target", default="en", metavar="LANG", help="default: en")
    parser.add_argument("--json", action="store_true", help="print one JSON object")
    parser.add_argument("audio", nargs="*", type=Path, metavar="AUDIO", help="default: ten synthetic phrases")
    parser.set_defaults(run=run)


def run(args: argparse.Namespace) -> int:
    started = time.perf_counter()
    from firmware_app._bench import measure

    report = measure(args.source, args.target, args.audio, started)
    if args.json:
        print(json.dumps(report))
        return 0
    print(f"{report['utterances']} utterances, load average {report['load']}")
    print(f"{'stage':10} {'median':>9} {'95th':>9}")
    for stage, ms in report["ms"].items():
        print(f"{stage:10} {ms['median']:6.0f} ms {ms['p95']:6.0f} ms")
    print(f"both directions: ready in {report['ready_s']} s, {report['peak_mb']} MB at the peak")
    print(f"of that memory, {report['mapped_mb']} MB is mapped files, which the kernel can drop")
    print("indexes:", ", ".join(f"{name} {mb} MB" for name, mb in report["index_mb"].items()))
    return 0
