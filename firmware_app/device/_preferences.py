"""`device.json` in Wayword's home: the volume and language pair chosen by gesture."""

import json
import logging
import os
from typing import Any

from firmware_app._home import home
from firmware_app._settings import DeviceSettings
from firmware_app.device._machine import LOUDEST
from firmware_app.device._messages import Preferences

_FORMAT = 1
_NAME = "device.json"
_log = logging.getLogger(__name__)


def load_preferences(settings: DeviceSettings) -> Preferences:
    """Whatever is missing, damaged or no longer offered falls back to its default."""
    default, stored = Preferences(settings.pairs[0]), _read()
    if stored.get("format") != _FORMAT:
        return default
    pair = next((each for each in settings.pairs if "-".join(each) == stored.get("pair")), default.pair)
    volume = stored.get("volume")
    return Preferences(pair, volume if type(volume) is int and 1 <= volume <= LOUDEST else default.volume)


def save_preferences(preferences: Preferences) -> None:
    """Whole or not at all, since the power can go at any time. A full card must not stop the device."""
    version = _read().get("format")
    if isinstance(version, int) and version > _FORMAT:
        return  # a newer release's file
    partial = home() / f"{_NAME}.part"
    try:
        with partial.open("w", encoding="utf-8") as file:
            json.dump(
                {"format": _FORMAT, "pair": "-".join(preferences.pair), "volume": preferences.volume}, file
            )
            file.flush()
            os.fsync(file.fileno())
        partial.replace(home() / _NAME)
    except OSError as error:
        _log.warning("cannot save %s: %s; check its permissions and free space", _NAME, error.strerror)


def _read() -> dict[str, Any]:
    try:
        stored = json.loads((home() / _NAME).read_bytes())
    except (OSError, ValueError):
        return {}
    return stored if isinstance(stored, dict) else {}
