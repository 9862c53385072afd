"""Logs the results of `wayword translate` and `wayword interpret`, if the settings ask for that."""

from collections.abc import Callable
from concurrent.futures import wait
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from firmware_app._errors import AudioError, SettingsError
from firmware_app._settings import LogMode, Settings, load_settings
from firmware_app.field._log_entries import entry_for
from firmware_app.field._scribe import Receipt, Scribe
from firmware_app.field._trace import describe
from firmware_app.translation._context import Context
from firmware_app.translation._result import Result
from firmware_app.translation._translator import Translator

_PATIENCE_S = 1.5


class CommandLog:
    """A result is on the disk when `note` returns, unless a warning has said otherwise."""

    def __init__(
        self, source: str, target: str, warn: Callable[[str], None], translator: Translator | None = None
    ) -> None:
        self._direction, self._warn, self._translator = (source, target), warn, translator
        try:
            self._settings = load_settings()
        except SettingsError as error:
            if translator is None:
                raise
            warn(f"not logged: {error}")  # text is translated whatever the settings say
            self._settings = Settings()
        self._scribe = Scribe(self._settings.log, warn) if self._settings.log.on else None
        self._overdue: Receipt | None = None

    def note(self, result: Result, context: Context, recording: Path | None = None) -> None:
        if self._scribe is None or not (recording or result.source.strip()):
            return
        audio = None
        if recording and self._settings.log.mode is LogMode.AUDIO and recording.is_file():
            from firmware_app.speech._audio import read_audio

            with suppress(AudioError):  # too long, which the result says
                audio = read_audio(recording)
        doubt = "the recording stops before the speech has ended" if audio and audio.truncated else ""
        entry = entry_for(result, *self._direction, context, "interpret" if recording else "translate", doubt)
        self._translator = self._translator or Translator(*self._direction)
        receipt = self._scribe.add(replace(entry, **describe(entry, self._translator, self._settings)), audio)
        if self._overdue and not self._overdue.done():
            return
        if wait([receipt], _PATIENCE_S).not_done:
            self._overdue = receipt
            self._warn("the log is busy or its disk is slow; going on without waiting for it")

    def close(self) -> None:
        if self._scribe:
            self._scribe.close()
