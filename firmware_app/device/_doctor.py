"""Checks each thing that the device needs, and says how to mend it."""

import os
import shutil
import time
from collections.abc import Callable, Iterator
from contextlib import closing

import numpy as np

from firmware_app._errors import IndexFileError, SetupError, WaywordError
from firmware_app._home import home
from firmware_app._settings import Settings, load_settings
from firmware_app.assets._manifest import load_manifest
from firmware_app.assets._store import intact_files
from firmware_app.device._engine import Engine
from firmware_app.device._errors import HardwareError
from firmware_app.device._messages import Light, Tone
from firmware_app.device._panel import PinPanel
from firmware_app.device._prompts import Prompt, prompt
from firmware_app.device._signals import tone
from firmware_app.device._streams import Loudspeaker, Microphone, card_names
from firmware_app.field._log import FieldLog
from firmware_app.phrasebook._layers import _fetched_names, _is_sound, _written_layers

_LISTEN_S = 3.0
_WAIT_S = 10.0
_FAINT_DB = -55
_LEAST_FREE_MIB = 200


def examine() -> Iterator[tuple[str, bool, str]]:
    """For each check its name, whether it passed, and what was found or how to mend it."""
    try:
        settings = load_settings()
    except WaywordError as error:
        yield "settings", False, str(error)
        return
    yield "settings", True, "kiosk" if settings.device.kiosk else "handheld"
    checks: dict[str, Callable[[Settings], str]] = {
        "models": _models,
        "index": _index,
        "languages": _languages,
        "speaker": _speaker,
        "microphone": _microphone,
        "pins": _pins,
        "space": _space,
        "log": _field_log,
    }
    failed: set[str] = set()
    for name, check in checks.items():
        if name == "languages" and failed:  # it would fail likewise, or compile for minutes
            continue
        try:
            yield name, True, check(settings)
        except (WaywordError, OSError) as error:
            failed.add(name)
            yield name, False, str(error)


def _models(settings: Settings) -> str:
    bad = [name for name, asset in load_manifest().items() if not intact_files(asset, thorough=True)]
    if bad:
        raise SetupError(f"missing or damaged: {', '.join(bad)}; run `wayword setup`")
    return "every checksum matches"


def _index(settings: Settings) -> str:
    bad = [str(name) for name in (*_written_layers(), *_fetched_names()) if not _is_sound(name)]
    if bad:
        raise IndexFileError(f"missing, damaged or out of date: {', '.join(bad)}; run `wayword setup`")
    return "up to date"


def _languages(settings: Settings) -> str:
    for pair in settings.device.pairs:
        for language in pair:
            prompt(Prompt.HOLD, language)
    Engine(settings)
    return "recognizers and voices load for " + ", ".join("-".join(pair) for pair in settings.device.pairs)


def _cards(kind: str) -> str:
    return "cards: " + ", ".join(map(repr, card_names(kind).values()))


def _speaker(settings: Settings) -> str:
    with closing(Loudspeaker(settings.audio.speaker)) as speaker:
        speaker.play(tone(Tone.READY))
        deadline = time.monotonic() + _WAIT_S
        while not speaker.flowing() or speaker.playing():
            if time.monotonic() > deadline:
                raise HardwareError(f"{speaker.name!r} takes no sound; check its cable, or set audio.speaker")
            time.sleep(0.05)
    advice = "if you heard fewer, raise its volume in alsamixer, or audio.lead_in_ms"
    return f"played three notes on {speaker.name!r}; {advice} ({_cards('output')})"


def _microphone(settings: Settings) -> str:
    with closing(Microphone(settings.audio.microphone)) as microphone:
        deadline = time.monotonic() + _WAIT_S
        while not microphone.flowing() and time.monotonic() < deadline:
            time.sleep(0.05)
        time.sleep(_LISTEN_S)
        blocks = [block for block in microphone.take() if block is not None and len(block)]
    name = repr(microphone.name)
    if not blocks:
        raise HardwareError(f"{name} gives no sound; check its cable, or set audio.microphone")
    level_db = round(20 * np.log10(max(1e-5, *(float(block.std()) for block in blocks))))
    if level_db < (settings.audio.quietest_speech_db if settings.device.kiosk else _FAINT_DB):
        raise HardwareError(
            f"{name} reached only {level_db} dB; speak after the notes, unmute it or raise its gain in "
            f"alsamixer, or set audio.microphone ({_cards('input')})"
        )
    if np.mean(np.abs(np.concatenate(blocks)) > 0.98) > 0.005:
        raise HardwareError(f"{name} is clipping; lower its gain in alsamixer")
    return f"{name} reached {level_db} dB at {microphone.rate_hz} Hz ({_cards('input')})"


def _pins(settings: Settings) -> str:
    with closing(PinPanel(settings.pins, lambda: None)) as panel:
        for light in (Light.REFUSED, Light.SPEAKING, Light.LISTENING):
            panel.show(light, 0)
            time.sleep(0.4)
        if stuck := [f"{button.pin}" for button in panel.buttons.values() if button.is_pressed]:
            raise HardwareError(f"{', '.join(stuck)} reads as pressed; let go, or check the button's wiring")
    return "no button is stuck" + "; the light showed red, green, blue" * (len(settings.pins.light) > 1)


def _field_log(settings: Settings) -> str:
    if not settings.log.on:
        return "off"
    log = FieldLog(settings.log)
    log.update({})  # a write that changes no entry
    used_mb = log.path.stat().st_size / 10**6
    return f"keeps {settings.log.mode} in {log.path}, {used_mb:.1f} of {settings.log.quota_mb} MB"


def _space(settings: Settings) -> str:
    if not os.access(home(), os.W_OK):
        raise SetupError(f"{home()} is not a writable folder; run `wayword setup`, or check its owner")
    free_mib = shutil.disk_usage(home()).free >> 20
    if free_mib < _LEAST_FREE_MIB:
        raise SetupError(f"only {free_mib} MiB are free in {home()}; free at least {_LEAST_FREE_MIB} MiB")
    return f"{free_mib} MiB free in {home()}"
