"""Readiness, status and watchdog messages for systemd; see sd_notify(3)."""

import math
import os
import socket
from contextlib import suppress


class Notifier:
    """Does nothing outside a service."""

    def __init__(self) -> None:
        address = os.environ.get("NOTIFY_SOCKET", "")
        self._address = "\0" + address[1:] if address.startswith("@") else address
        period = os.environ.get("WATCHDOG_USEC", "")
        ours = os.environ.get("WATCHDOG_PID", str(os.getpid())) == str(os.getpid())
        self._interval_s = int(period) / 3e6 if period.isdecimal() and ours else None
        self._fed_at = -math.inf

    def send(self, message: str) -> None:
        if self._address:
            with suppress(OSError), socket.socket(socket.AF_UNIX, socket.SOCK_DGRAM) as channel:
                channel.sendto(message.encode(), socket.MSG_DONTWAIT, self._address)

    def feed(self, now: float) -> None:
        if self._interval_s is not None and now - self._fed_at >= self._interval_s:
            self._fed_at = now
            self.send("WATCHDOG=1")
