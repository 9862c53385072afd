"""The buttons, the light and the battery pin."""

import time
import warnings
from collections.abc import Callable
from contextlib import ExitStack
from queue import SimpleQueue
from typing import Any, Protocol

from firmware_app._settings import PinSettings
from firmware_app.device._errors import HardwareError
from firmware_app.device._gestures import Button, Gestures
from firmware_app.device._messages import Action, Battery, Event, Light
from firmware_app.device._signals import DARK, colour


class Panel(Protocol):
    def events(self, now: float) -> list[Event]:
        """Since the last call."""

    def show(self, light: Light, elapsed_s: float) -> None: ...

    def witness(self, message: Event | Action) -> None:
        """Everything that goes into or comes out of the machine."""

    def close(self) -> None: ...


class PinPanel:
    """On gpiozero's pin factory. A button connects its pin to ground."""

    def __init__(self, pins: PinSettings, wake: Callable[[], None], *, flagging: bool = False) -> None:
        self._wake = wake
        self._edges: SimpleQueue[tuple[Button, bool, float]] = SimpleQueue()
        self._gestures = Gestures(flagging=flagging)
        self._devices = ExitStack()
        self._colour, self._low = DARK, False
        talk = [Button.ONLY] if len(pins.talk) == 1 else [Button.FIRST, Button.SECOND]
        self.buttons = {
            button: self._open("Button", "talk", pin) for button, pin in zip(talk, pins.talk, strict=False)
        }
        if pins.repeat is not None:
            self.buttons[Button.REPEAT] = self._open("Button", "repeat", pins.repeat)
        for button, device in self.buttons.items():
            device.when_pressed = self._on_edge(button, True)
            device.when_released = self._on_edge(button, False)
        self._leds = [self._open("LED", "light", pin) for pin in pins.light]
        low = pins.low_battery
        self._battery = None if low is None else self._open("Button", "low_battery", low)

    def _open(self, kind: str, key: str, pin: int) -> Any:
        import gpiozero

        try:
            with warnings.catch_warnings(action="ignore", category=gpiozero.PinFactoryFallback):
                return self._devices.enter_context(getattr(gpiozero, kind)(pin))
        except Exception as error:  # each pin library has errors of its own
            self.close()
            remedy = (
                "on a board run scripts/install, elsewhere use `wayword run --simulate`"
                if isinstance(error, gpiozero.BadPinFactory)
                else "stop whatever uses it, or choose another pin"
            )
            raise HardwareError(f"pins.{key}: cannot use GPIO {pin} ({error}); {remedy}") from None

    def _on_edge(self, button: Button, down: bool) -> Callable[[], None]:
        # Under lgpio one exception in a callback ends all button events, so this only enqueues.
        def enqueue() -> None:
            self._edges.put((button, down, time.monotonic()))
            self._wake()

        return enqueue

    def events(self, now: float) -> list[Event]:
        events: list[Event] = []
        while not self._edges.empty():
            events += self._gestures.edge(*self._edges.get())
        events += self._gestures.advance(now)
        if self._battery is not None and self._battery.is_pressed != self._low:
            self._low = not self._low
            events.append(Battery(self._low))
        return events

    def show(self, light: Light, elapsed_s: float) -> None:
        wanted = colour(light, elapsed_s)
        if wanted != self._colour:
            self._colour = wanted
            for led, value in zip(self._leds, wanted if len(self._leds) > 1 else [any(wanted)], strict=False):
                led.value = value

    def witness(self, message: Event | Action) -> None:
        """Pins show no transcript."""

    def close(self) -> None:
        self._devices.close()
