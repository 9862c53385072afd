"""Long runs of the device with the real models: `soak [UTTERANCES]` or `noise [MINUTES]`.

The loop, gestures and worker are the real ones. Sound comes from memory, and the clock skips ahead
whenever the worker is idle, so an hour of use takes minutes. Exits 1 if the run misses its target.
"""

import argparse
import os
import random
import signal
from collections import Counter
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import numpy as np

from firmware_app._settings import DeviceSettings, Settings, load_settings
from firmware_app.device import _messages as m
from firmware_app.device._device import Alarm, Device
from firmware_app.device._gestures import Button, Gestures
from firmware_app.device._machine import State
from firmware_app.device._simulator import FileCard
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio
from firmware_app.speech._voices import load_voice

PHRASES = (
    (
        "Where is the station?",
        "I lost my passport.",
        "Thank you.",
        "How much is this?",
        "Purple ideas sleep.",
    ),
    ("駅はどこですか。", "ありがとうございます。", "いくらですか。", "卵は食べられません。", "行きます。"),
)
FAULTS = ("microphone", "speaker", "bounce", "both", "no release", "interrupt", "tap")
STEP_S = 0.0625
HANG_S = 200


class Rig(FileCard):
    """Both the card and the panel of a device."""

    def __init__(self, settings: Settings) -> None:
        self.now, self.frozen = 0.0, False
        super().__init__(clock=lambda: self.now)
        self.lost: set[m.Part] = set()
        self.counts: Counter[str] = Counter()
        self._gestures, self._events, self._alarm = Gestures(), [], Alarm()
        self.device = Device(settings, self, self, self._alarm.ring, self.now)

    def faults(self) -> set[m.Part]:
        return self.lost

    def events(self, now: float) -> list[m.Event]:
        events, self._events = self._events, []
        return events + self._gestures.advance(now)

    def show(self, light: m.Light, elapsed_s: float) -> None:
        pass

    def witness(self, message: m.Event | m.Action) -> None:
        if isinstance(message, m.Interpreted):
            self.counts[message.result.status.value] += 1
        elif isinstance(message, m.Say):
            self.counts["lines spoken"] += sum(isinstance(part, m.Line) for part in message.parts)

    def edge(self, button: Button, down: bool, then_s: float = 0) -> None:
        self._events += self._gestures.edge(button, down, self.now)
        end = self.now + then_s
        self.until(lambda: self.now >= end)

    def until(self, done: Callable[[], bool]) -> None:
        deadline = self.now + HANG_S
        while not done():
            if self.now > deadline:
                raise SystemExit(f"hang in state {self.device.machine.state}")
            if self.device.worker.busy and not self.frozen:
                self._alarm.sleep(STEP_S)
            self.now += STEP_S
            self.device.step(self.now)

    def settle(self) -> None:
        self.until(lambda: self.device.machine.state in (State.READY, State.CONFIRMING))

    def memory_mib(self) -> list[float]:
        pages = [
            Path(f"/proc/{p}/statm").read_text().split()[1] for p in ("self", self.device.worker.process.pid)
        ]
        return [round(int(count) * os.sysconf("SC_PAGE_SIZE") / 2**20, 1) for count in pages]


def utter(rig: Rig, button: Button, audio: Audio, fault: str) -> None:
    other = Button(1 - button.value)
    for down in (True, False) * 3 * (fault == "bounce"):
        rig.edge(button, down)
    rig.hear(audio)
    rig.edge(button, True, 0.2)
    rig.edge(other, fault == "both", audio.seconds + 0.4)
    if fault in ("microphone", "speaker"):
        rig.lost.add(m.Part(fault))
    elif fault in ("kill", "freeze"):
        rig.device.worker.process.send_signal(signal.SIGKILL if fault == "kill" else signal.SIGSTOP)
        rig.frozen = fault == "freeze"
    elif fault == "no release":
        rig.settle()
    rig.edge(other, False)
    rig.edge(button, False, 0.5)
    rig.lost.clear()
    if rig.frozen:
        rig.until(lambda: not rig.device.worker.working)
        rig.frozen = False
    if fault == "interrupt":
        rig.edge(Button.REPEAT, True, 0.1)
        rig.edge(Button.REPEAT, False, 0.1)
    rig.settle()
    if fault == "tap" or rig.device.machine.state is State.CONFIRMING:
        rig.edge(button, True, 0.1)
        rig.edge(button, False, 0.1)
    rig.until(lambda: rig.device.machine.state is State.READY and not rig.device.worker.busy)


def soak(count: int) -> bool:
    chance, settings = random.Random(0), load_settings()
    voices = [load_voice(language, settings) for language in ("en", "ja")]
    speech = [[voice.speak(text) for text in texts] for voice, texts in zip(voices, PHRASES, strict=True)]
    # A new worker would hide a leak, so it is only killed outside the stretch that is measured.
    warm, last = count // 5, count - count // 50 - 1
    planned = {1: "kill", 3: "freeze", last + 1: "freeze", count: "kill"}
    rig = Rig(settings)
    with closing(rig.device):
        rig.settle()
        for number in range(1, count + 1):
            fault = planned.get(number) or (chance.choice(FAULTS) if chance.random() < 0.15 else "")
            rig.counts["faults"] += bool(fault)
            side = chance.randrange(2)
            utter(rig, Button(side), chance.choice(speech[side]), fault)
            if number == warm:
                before = rig.memory_mib()
            if number == last:
                after = rig.memory_mib()
            if number % 50 == 0:
                print(number, "MiB (device, worker):", rig.memory_mib(), dict(rig.counts), flush=True)
    growth = max(new / old - 1 for old, new in zip(before, after, strict=True))
    print(f"no hang in {count}; MiB {before} at {warm}, {after} at {last}; most growth {growth:.1%}")
    return growth < 0.05


def noise(minutes: int) -> bool:
    chance, rate = np.random.default_rng(0), LISTENING_RATE_HZ
    times = np.arange(10 * rate) / rate
    voices = [load_voice(language, Settings()) for language in ("en", "ja")]
    talk = [v.speak(t).at_rate(rate).samples for v, texts in zip(voices, PHRASES, strict=True) for t in texts]

    def coloured(slope: float) -> np.ndarray:
        spectrum = np.fft.rfft(chance.normal(size=len(times)))
        return np.fft.irfft(spectrum / np.maximum(np.arange(len(spectrum)), 400) ** slope)

    def chatter() -> np.ndarray:
        return sum(
            np.resize(np.concatenate([talk[i] for i in chance.permutation(10)]), len(times)) for _ in "abc"
        )

    kinds = [  # with their levels in dB below full scale
        (lambda: coloured(0), -25),
        (lambda: coloured(0.5), -20),
        (lambda: coloured(1) * (1.2 + np.sin(times * chance.uniform(1, 4))), -18),
        (lambda: sum(np.sin(2 * np.pi * 50 * k * times) / k for k in range(1, 9)), -20),
        (lambda: coloured(0.3) * np.exp(-30 * (times % chance.uniform(0.3, 2))), -25),
        (lambda: np.sin(2 * np.pi * 800 * times + 200 * np.sin(3 * times)), -20),
        (chatter, -48),
    ]
    rig = Rig(Settings(device=DeviceSettings(kiosk=True)))
    with closing(rig.device):
        rig.settle()
        for number in range(minutes * 6):
            make, level_db = kinds[number % len(kinds)]
            samples = make()
            rig.hear(Audio((samples / samples.std() * 10 ** (level_db / 20)).astype(np.float32), rate))
            rig.until(lambda: not rig.hearing)
        rig.settle()
    print(f"{minutes} minutes of noise: {dict(rig.counts)}")
    return rig.counts["lines spoken"] == 0


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("run", choices=("soak", "noise"))
    parser.add_argument("amount", type=int, nargs="?")
    args = parser.parse_args()
    passed = soak(max(args.amount or 1000, 25)) if args.run == "soak" else noise(args.amount or 10)
    raise SystemExit(not passed)
