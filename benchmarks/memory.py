"""Start-up time and peak memory of `wayword run`, over all its processes, with both directions in use.

    python benchmarks/memory.py FIRST_LANGUAGE_FOLDER SECOND_LANGUAGE_FOLDER [--count 8]

The folders are those of spoken_lines.py, for the two languages of the device's pair. The simulator takes the
recordings in turn, and speaks every answer. The figure is the sum of each process's peak resident set
(VmHWM), so a library that both map counts twice, and so do peaks that did not coincide.
"""

import argparse
import os
import re
import subprocess
import sys
import time
from contextlib import suppress
from pathlib import Path

from spoken_lines import rows

WAYWORD = (sys.executable, "-c", "import sys, firmware_app.cli._main as m; sys.exit(m.main())")


def note_peaks(pid: int, peaks: dict[int, int]) -> None:
    with suppress(OSError, TypeError):  # it has just ended
        peaks[pid] = 1024 * int(re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text())[1])
        for children in Path(f"/proc/{pid}/task").glob("*/children"):
            for child in children.read_text().split():
                note_peaks(int(child), peaks)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folders", nargs=2, type=Path)
    parser.add_argument("--count", type=int, default=8, help="turns in each direction")
    args = parser.parse_args()
    sides = [[f / row["file"] for row in rows(f / "transcripts.tsv")[: args.count]] for f in args.folders]
    recordings = [path for pair in zip(*sides, strict=True) for path in pair]
    started, ready_s, heard, peaks = time.perf_counter(), None, 0, {}
    command = [*WAYWORD, "run", "--simulate", *recordings]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as device:
        device.stdin.write("1y2y" * len(sides[0]) + "rr")  # talk and confirm; lastly repeat, slowly
        device.stdin.close()
        for line in device.stdout:
            note_peaks(device.pid, peaks)
            heard += line.startswith("heard")
            if line.startswith("[ready]") and ready_s is None:
                ready_s = time.perf_counter() - started
    if device.returncode or ready_s is None or len(peaks) < 2:
        sys.exit("the device did not run; try `wayword run --simulate`")
    each = " + ".join(f"{size / 1e6:.0f}" for size in peaks.values())
    print(f"ready in {ready_s:.1f} s, {heard} turns, load average {os.getloadavg()[0]:.1f}")
    print(f"peak {each} = {sum(peaks.values()) / 1e6:.0f} MB")


if __name__ == "__main__":
    main()
