"""The device on a laptop: keys for buttons, the light and transcript in the terminal, files for speech."""

import os
import select
import sys
import termios
import time
import tty
from collections import deque
from collections.abc import Callable, Sequence

import numpy as np

from firmware_app.device import _messages as m
from firmware_app.device._card import Card
from firmware_app.device._messages import Gesture, Light
from firmware_app.device._signals import DARK, colour
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, Samples, silence

KEYS = """\
1, 2   hold the first or second talk button; again to let go
y      tap it, to confirm        r  repeat, or cancel
+, -   volume                    p  next language pair
e      explain the device        f  flag, in the field log
q      quit"""
_COMMANDS = {
    "r": Gesture.REPEAT,
    "+": Gesture.LOUDER,
    "-": Gesture.QUIETER,
    "p": Gesture.NEXT_PAIR,
    "e": Gesture.EXPLAIN,
    "f": Gesture.FLAG,
}
_AT_REST = (Light.READY, Light.CONFIRMING, Light.FAULT)
_BEFORE_S, _AFTER_S = 0.6, 1.2


class FileCard:
    """A microphone that hears recordings, and silence between them. It needs no speaker."""

    def __init__(self, speaker: Card | None = None, clock: Callable[[], float] = time.monotonic) -> None:
        self._speaker, self._clock = speaker, clock
        self._coming = silence(0, LISTENING_RATE_HZ)
        self._taken_at = clock()

    @property
    def hearing(self) -> bool:
        return len(self._coming) > 0

    def hear(self, audio: Audio) -> None:
        before, after = silence(_BEFORE_S, LISTENING_RATE_HZ), silence(_AFTER_S, LISTENING_RATE_HZ)
        self._coming = np.concatenate([before, audio.at_rate(LISTENING_RATE_HZ).samples, after])

    def take(self) -> list[Samples | None]:
        now = self._clock()
        block = silence(min(now - self._taken_at, 0.25), LISTENING_RATE_HZ)
        self._taken_at = now
        heard, self._coming = self._coming[: len(block)], self._coming[len(block) :]
        block[: len(heard)] = heard
        return [block]

    def play(self, audio: Audio) -> None:
        if self._speaker:
            self._speaker.play(audio)

    def playing(self) -> bool:
        return self._speaker is not None and self._speaker.playing()

    def hush(self) -> None:
        if self._speaker:
            self._speaker.hush()

    def faults(self) -> set[m.Part]:
        return set()

    def responsive(self) -> bool:
        return True

    def close(self) -> None:
        if self._speaker:
            self._speaker.close()


class TerminalPanel:
    """Keys from a pipe are taken one at a time, whenever the device waits; it quits after the last."""

    def __init__(self, card: FileCard | None, recordings: Sequence[Audio], *, kiosk: bool) -> None:
        self._card, self._recordings, self._kiosk = card, deque(recordings), kiosk
        self._light, self._speaking, self._shown = Light.STARTING, False, ""
        self._side, self._holding, self._flagging = 0, False, False
        self._saved = termios.tcgetattr(0) if os.isatty(0) else None
        if self._saved:
            tty.setcbreak(0)
            print(KEYS, flush=True)

    def events(self, now: float) -> list[m.Event]:
        hearing = self._card is not None and self._card.hearing
        waiting = self._light in _AT_REST and not (self._speaking or hearing or self._flagging)
        if self._card and self._holding and not hearing:
            return self._talk(self._side)
        if self._card and self._kiosk and waiting and self._recordings and self._light is not Light.FAULT:
            self._card.hear(self._recordings.popleft())
            return []
        wanted = self._saved or waiting or (self._holding and not self._card)
        if not wanted or not select.select([0], [], [], 0)[0]:
            return []
        key = os.read(0, 1).decode("ascii", "replace").lower()
        if key in ("", "q", "\x04"):
            return [m.Terminate()]
        if key in "12":
            return self._talk(int(key) - 1)
        if key == "y":
            return [m.Gestured(Gesture.PRESS, self._side), m.Gestured(Gesture.TAP, self._side)]
        return [m.Gestured(_COMMANDS[key])] if key in _COMMANDS else []

    def _talk(self, side: int) -> list[m.Event]:
        if self._holding:
            self._holding = False
            return [m.Gestured(Gesture.RELEASE, self._side)]
        if self._light is Light.STARTING:
            return []
        if self._card:
            if not self._recordings:
                self._print("no recordings are left")
                return []
            self._card.hear(self._recordings.popleft())
        self._side, self._holding = side, True
        return [m.Gestured(Gesture.PRESS, side)]

    def show(self, light: Light, elapsed_s: float) -> None:
        self._light = light
        if sys.stdout.isatty():
            red, green, blue = lit = colour(light, elapsed_s)
            lamp = "○" if lit == DARK else f"\x1b[{30 + red + 2 * green + 4 * blue}m●\x1b[0m"
            shown = f"\r\x1b[K{lamp} {light} "
        else:
            shown = f"[{light}]\n"
        if shown != self._shown:
            self._shown = shown
            print(shown, end="", flush=True)

    def witness(self, message: m.Event | m.Action) -> None:
        match message:
            case m.Interpreted(_, language, result):
                notes = "; ".join(filter(None, (result.status, result.reason)))
                self._print(f"heard ({language}): {result.source}  [{notes}]")
            case m.Answered(_, yes):
                self._print(f"answer: {'unclear' if yes is None else 'yes' if yes else 'no'}")
            case m.Say(_, parts):
                self._speaking = True
                for part in parts:
                    if isinstance(part, m.Line):
                        self._print(f"{part.purpose} ({part.language}{', slowly' * part.slow}): {part.text}")
            case m.Hush():
                self._speaking = False
            case m.Flag():
                self._flagging = True
            case m.Flagged(stored):
                self._flagging = False
                self._print("flagged" if stored else "not flagged: the log is off, or cannot be written")
            case m.Preferences(pair, volume):
                self._print(f"pair {'-'.join(pair)}, volume {volume}")

    def _print(self, line: str) -> None:
        if sys.stdout.isatty():
            line, self._shown = f"\r\x1b[K{line}", ""
        print(line, flush=True)

    def close(self) -> None:
        if self._saved:
            termios.tcsetattr(0, termios.TCSAFLUSH, self._saved)
            print()
