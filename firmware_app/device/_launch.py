"""Puts a device together from the settings."""

import logging
from collections.abc import Sequence
from contextlib import ExitStack, closing, suppress
from pathlib import Path

from firmware_app._settings import load_settings
from firmware_app.device._card import Card
from firmware_app.device._device import Alarm, run
from firmware_app.device._errors import HardwareError
from firmware_app.device._panel import Panel, PinPanel
from firmware_app.device._simulator import FileCard, TerminalPanel
from firmware_app.device._sound_card import SoundCard
from firmware_app.device._streams import card_names
from firmware_app.speech._audio import read_audio


def launch(simulate: Sequence[Path] | None) -> int:
    """`simulate` is None on a board, and empty to simulate with the real microphone."""
    logging.basicConfig(format="wayword: %(message)s")
    settings, alarm = load_settings(), Alarm()
    recordings = [read_audio(path) for path in simulate or ()]
    with ExitStack() as stack:
        files = None
        if recordings:
            speaker = None
            with suppress(HardwareError):
                speaker = SoundCard(settings.audio, listen=False) if card_names("output") else None
            files = stack.enter_context(closing(FileCard(speaker)))
        panel: Panel = (
            PinPanel(settings.pins, alarm.ring, flagging=settings.log.on)
            if simulate is None
            else TerminalPanel(files, recordings, kiosk=settings.device.kiosk)
        )
        stack.callback(panel.close)
        card: Card = files or stack.enter_context(closing(SoundCard(settings.audio)))
        return run(settings, card, panel, alarm)
