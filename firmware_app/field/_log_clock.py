"""How old entries are, on a board whose clock may be unset, or may jump by months when it finds a network."""

import time
from contextlib import suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

_BOOT_ID = Path("/proc/sys/kernel/random/boot_id")
_SYNCHRONIZED = Path("/run/systemd/timesync/synchronized")
_HARDWARE_CLOCK = Path("/sys/class/rtc/rtc0/since_epoch")
_EARLIEST_S = 1_735_689_600  # 2025; a clock before that is unset
DAY_S = 86_400


class Reading(NamedTuple):
    boot: str
    uptime_s: float
    wall_s: float | None  # only from a clock that can be trusted


def read_clock() -> Reading:
    boot = ""
    with suppress(OSError):
        boot = _BOOT_ID.read_text().strip()
    now = time.time()
    return Reading(boot, time.clock_gettime(time.CLOCK_BOOTTIME), now if _is_trusted(now) else None)


def _is_trusted(now: float) -> bool:
    if now < _EARLIEST_S:
        return False
    with suppress(OSError, ValueError):
        if abs(int(_HARDWARE_CLOCK.read_text()) - now) < DAY_S:  # it may keep local time
            return True
    with suppress(OSError):
        return _SYNCHRONIZED.exists()
    return False


def elapsed_s(then: Reading, now: Reading) -> float:
    """The time that has surely passed."""
    if then.boot == now.boot and now.uptime_s >= then.uptime_s:
        return now.uptime_s - then.uptime_s
    if then.wall_s is not None and now.wall_s is not None:
        return max(0.0, now.wall_s - then.wall_s)
    return 0.0  # not even the uptime: the log may have just been copied to this machine


def timestamp() -> str:
    """For people to read; nothing is ordered or dropped by it."""
    return datetime.now().astimezone().isoformat(timespec="seconds") if time.time() >= _EARLIEST_S else ""
