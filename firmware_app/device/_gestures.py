"""From the edges of bouncing buttons to gestures. Pure: the time is passed in."""

import math
from enum import Enum

from firmware_app.device._messages import Gesture, Gestured

_SETTLE_S = 0.025
TAP_S = 0.35  # a longer press is speech
_BETWEEN_TAPS_S = 0.4
_FLAG_HOLD_S = 0.8
_LONG_S = 1.5
_POWER_OFF_S = 5.0
_STUCK_S = 30.0
_BY_TAPS = (Gesture.TAP, Gesture.EXPLAIN, Gesture.NEXT_VOLUME, Gesture.NEXT_PAIR, Gesture.POWER_OFF)


class Button(Enum):
    FIRST = 0
    SECOND = 1
    ONLY = None  # the talk button of a device that has one for both languages
    REPEAT = "repeat"


def _side(button: Button) -> int | None:
    return button.value if isinstance(button.value, int) else None


class Gestures:
    def __init__(self, *, flagging: bool = False) -> None:
        """`flagging` is for when there is a log; without one its gestures keep their plain meanings."""
        self._flagging = flagging
        self._repeated_at = -math.inf
        self._unsettled: dict[Button, tuple[bool, float]] = {}
        self._down: dict[Button, float] = {}  # since when
        self._spent: set[Button] = set()  # down, but their release means nothing
        self._talking: Button | None = None
        self._taps, self._last_tap = 0, 0.0

    def edge(self, button: Button, down: bool, now: float) -> list[Gestured]:
        found = self.advance(now)
        self._unsettled.pop(button, None)
        if down != (button in self._down):
            self._unsettled[button] = (down, now)
        return found

    def advance(self, now: float) -> list[Gestured]:
        found: list[Gestured] = []
        for button, (down, since) in list(self._unsettled.items()):
            if now - since >= _SETTLE_S:
                del self._unsettled[button]
                found += self._timed(since)
                found += self._pressed(button, since) if down else self._released(button, since)
        return found + self._timed(min([now, *(since for _, since in self._unsettled.values())]))

    def _timed(self, now: float) -> list[Gestured]:
        found = []
        if self._taps and Button.ONLY not in self._down and now - self._last_tap >= _BETWEEN_TAPS_S:
            found.append(Gestured(_BY_TAPS[min(self._taps, len(_BY_TAPS)) - 1]))
            self._taps = 0
        for button, since in self._down.items():
            if button in self._spent:
                continue
            if button is self._talking:
                flagged = self._flagging and self._taps == 2 and now - since >= _FLAG_HOLD_S
                found += [Gestured(Gesture.FLAG)] * flagged
                if flagged or now - since >= _STUCK_S:  # a jammed button must not lock the other out
                    self._spent.add(button)
                    self._talking, self._taps = None, 0
            elif now - since >= (_POWER_OFF_S if button is Button.REPEAT else _LONG_S):
                self._spent.add(button)
                found.append(Gestured(Gesture.POWER_OFF if button is Button.REPEAT else Gesture.NEXT_PAIR))
        return found

    def _pressed(self, button: Button, now: float) -> list[Gestured]:
        self._down[button] = now
        if self._talking:
            self._spent.add(button)  # of two at once, the first counts
            return [Gestured(Gesture.REPEAT)] if button is Button.REPEAT else []
        if button is Button.REPEAT:
            return []
        if now - self._down.get(Button.REPEAT, -_STUCK_S) < _STUCK_S and Button.REPEAT in self._down:
            self._spent.add(Button.REPEAT)  # it is held as a shift key
            return []
        self._talking = button
        return [Gestured(Gesture.PRESS, _side(button))]

    def _released(self, button: Button, now: float) -> list[Gestured]:
        held = now - self._down.pop(button)
        if button in self._spent:
            self._spent.remove(button)
            return []
        if button is Button.REPEAT and held >= _LONG_S:
            return [Gestured(Gesture.EXPLAIN)]
        if button is Button.REPEAT:
            twice = self._flagging and now - held - self._repeated_at < _BETWEEN_TAPS_S
            self._repeated_at = now
            return [Gestured(Gesture.FLAG if twice else Gesture.REPEAT)]
        if button is not self._talking:
            shifted = {Button.FIRST: Gesture.QUIETER, Button.SECOND: Gesture.LOUDER}
            return [Gestured(shifted.get(button, Gesture.NEXT_VOLUME))]
        self._talking = None
        if held >= TAP_S:
            self._taps = 0
            return [Gestured(Gesture.RELEASE, _side(button))]
        if button is Button.ONLY:
            self._taps, self._last_tap = self._taps + 1, now
            return []
        return [Gestured(Gesture.TAP, _side(button))]
