"""The wait as a user gets it: the real device in real time, taking turns with the peer of `peers.py`.

    python benchmarks/head_start.py MODEL FOLDER [--count N] [--linger SECONDS]

The button is let go `--linger` seconds after the last word. Both waits run from the end of the recording,
when the peer could begin, to the first sample of speech. Each line is said twice: new, and then cached.
"""

import argparse
import os
import statistics
import time
from collections import defaultdict
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import numpy as np
from peers import peer_translator
from spoken_lines import rows

from firmware_app._settings import load_settings
from firmware_app.device import _messages as m
from firmware_app.device._device import Alarm, Device
from firmware_app.device._gestures import Button, Gestures
from firmware_app.device._machine import State
from firmware_app.device._simulator import FileCard
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, read_audio

STEP_S = 0.0625  # the device's own
FILE_CARD_DELAY_S = 0.6
JAPANESE = Button(1)


class Rig(FileCard):
    """Both the card and the panel of a device."""

    def __init__(self) -> None:
        super().__init__()
        self._gestures, self._events, self._alarm = Gestures(), [], Alarm()
        self._times: dict[str, float] = {}
        self._status = ""
        self.device = Device(load_settings(), self, self, self._alarm.ring, time.monotonic())

    def events(self, now: float) -> list[m.Event]:
        events, self._events = self._events, []
        return events + self._gestures.advance(now)

    def show(self, light: m.Light, elapsed_s: float) -> None:
        pass

    def witness(self, message: m.Event | m.Action) -> None:
        if isinstance(message, m.Recognize):
            self._times["ended"] = time.monotonic()
        elif isinstance(message, m.Interpreted):
            self._status = message.result.status.value

    def play(self, audio: Audio) -> None:
        self._times.setdefault("sounded", time.monotonic())

    def until(self, done: Callable[[], bool]) -> None:
        self.device.step(time.monotonic())
        while not done():
            self._alarm.sleep(STEP_S)
            self.device.step(time.monotonic())

    def hold(self, button: Button, seconds: float) -> None:
        release_at = time.monotonic() + seconds
        self._events += self._gestures.edge(button, True, time.monotonic())
        self.until(lambda: time.monotonic() >= release_at)
        self._events += self._gestures.edge(button, False, time.monotonic())

    def is_idle(self) -> bool:
        return self.device.machine.state in (State.READY, State.CONFIRMING) and not self.device.worker.busy

    def turn(self, audio: Audio, linger_s: float) -> tuple[str, float]:
        self._times.clear()
        self.hear(audio)
        self.hold(JAPANESE, FILE_CARD_DELAY_S + audio.seconds + linger_s)
        self.until(lambda: "sounded" in self._times and self.is_idle())
        outcome = self._status, 1000 * (self._times["sounded"] - self._times["ended"])
        if self.device.machine.state is State.CONFIRMING:
            self.hold(Button.REPEAT, 0.1)
            self.until(lambda: self.device.machine.state is State.READY)
        return outcome


def to_last_word(audio: Audio) -> Audio:
    audible = np.flatnonzero(np.abs(audio.samples) > 0.01 * np.abs(audio.samples).max())
    return Audio(audio.samples[: audible[-1]], audio.rate_hz)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("model")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=20)
    parser.add_argument("--linger", type=float, default=0.3)
    args = parser.parse_args()
    peer, rig, waits = peer_translator(args.model), Rig(), defaultdict(list)
    with closing(rig.device):
        rig.until(rig.is_idle)
        for row in rows(args.folder / "transcripts.tsv")[: args.count]:
            audio = to_last_word(read_audio(args.folder / row["file"]).at_rate(LISTENING_RATE_HZ))
            for kind in ("new", "cached"):
                status, ms = rig.turn(audio, args.linger)
                # A question opens with a stored prompt, so only a translation shows the whole wait.
                waits[kind if status == "sure" else "not sure"].append(ms)
            waits["peer"].append(peer(audio))
    medians = {kind: statistics.median(ms) for kind, ms in waits.items()}
    for kind, ms in medians.items():
        print(f"{kind}: {ms:.0f} ms over {len(waits[kind])} turns, {ms / medians['peer']:.2f} of the peer")
    print(f"load average {os.getloadavg()[0]:.1f}")


if __name__ == "__main__":
    main()
