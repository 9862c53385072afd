"""The optional settings file, `settings.toml` in Wayword's home."""

import difflib
import os
import tomllib
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field
from enum import StrEnum
from pathlib import Path
from typing import Any

from firmware_app._errors import SettingsError, WaywordError
from firmware_app._home import home
from firmware_app._text_files import read_text

_FORMAT = 1
_LANGUAGES = ("ja", "en", "fr", "de", "ko")

TEMPLATE = f"""\
# Wayword's settings. All are optional: remove the "# " before a section and its keys to use them.
# A relative path starts from the folder of this file.
format = {_FORMAT}

## Threads for recognition. The default is one for each core, up to 4.
# [speech]
# threads = 4

## Another sherpa-onnx model for one language, in place of the installed Whisper.
## Kinds: whisper, sense-voice, transducer, canary, moonshine.
# [recognizer.ja]
# kind = "sense-voice"
# folder = "models/sense-voice"

## The voice of one language: any Piper model (its .onnx.json lies beside it), and a speed from 50 to 200.
# [voice.en]
# piper_model = "voices/en_US-amy-medium.onnx"
# speed_percent = 100
"""


class RecognizerKind(StrEnum):
    WHISPER = "whisper"
    SENSE_VOICE = "sense-voice"
    TRANSDUCER = "transducer"
    CANARY = "canary"
    MOONSHINE = "moonshine"


@dataclass(frozen=True, slots=True)
class RecognizerSettings:
    kind: RecognizerKind
    folder: Path


@dataclass(frozen=True, slots=True)
class VoiceSettings:
    piper_model: Path | None = None
    speed_percent: int = 100


@dataclass(frozen=True, slots=True)
class Settings:
    threads: int = min(4, os.cpu_count() or 1)
    recognizers: Mapping[str, RecognizerSettings] = field(default_factory=dict)  # by language
    voices: Mapping[str, VoiceSettings] = field(default_factory=dict)


def settings_path() -> Path:
    return home() / "settings.toml"


def write_template() -> None:
    """Give the user a file to start from, unless there is one."""
    with suppress(FileExistsError), settings_path().open("x", encoding="utf-8") as file:
        file.write(TEMPLATE)


def load_settings(path: Path | None = None) -> Settings:
    """The file's settings, or the defaults if there is no file."""
    path = path or settings_path()
    if not os.path.lexists(path):
        return Settings()
    root = _Table(_parse(path), path)
    version = root.integer("format", _FORMAT, 1, 999)
    if version > _FORMAT:
        raise root.error("format", f"is {version}, but this Wayword reads {_FORMAT}; upgrade Wayword")
    root.allow(("format", "speech", "recognizer", "voice"))
    return Settings(
        threads=root.table("speech", ("threads",)).integer("threads", Settings().threads, 1, 64),
        recognizers={
            language: _recognizer(table)
            for language, table in root.by_language("recognizer", ("kind", "folder"))
        },
        voices={
            language: VoiceSettings(table.path("piper_model"), table.integer("speed_percent", 100, 50, 200))
            for language, table in root.by_language("voice", ("piper_model", "speed_percent"))
        },
    )


def _parse(path: Path) -> dict[str, Any]:
    try:
        return tomllib.loads(read_text(path))
    except WaywordError as error:
        raise SettingsError(str(error)) from None
    except tomllib.TOMLDecodeError as error:
        raise SettingsError(
            f"{path} is not valid TOML: {error}; write key = value, with text in straight quotes"
        ) from None


@dataclass(frozen=True, slots=True)
class _Table:
    """A TOML table that knows its own name, for errors."""

    values: Mapping[str, Any]
    file: Path
    prefix: str = ""

    def error(self, key: str, fault: str) -> SettingsError:
        return SettingsError(f"{self.file}: {self.prefix}{key} {fault}")

    def allow(self, known: Collection[str]) -> None:
        for key in self.values:
            if key not in known:
                close = difflib.get_close_matches(key.lower(), known, n=1, cutoff=0.5)
                hint = f"did you mean {close[0]}?" if close else f"here you can use {', '.join(known)}"
                raise self.error(key, f"is not a setting; {hint}")

    def table(self, key: str, known: Collection[str]) -> "_Table":
        values = self.values.get(key, {})
        if not isinstance(values, dict):
            raise self.error(key, f"must be a section; write [{self.prefix}{key}] above its keys")
        table = _Table(values, self.file, f"{self.prefix}{key}.")
        table.allow(known)
        return table

    def by_language(self, key: str, known: Collection[str]) -> list[tuple[str, "_Table"]]:
        section = self.table(key, _LANGUAGES)
        return [(language, section.table(language, known)) for language in section.values]

    def integer(self, key: str, default: int, least: int, most: int) -> int:
        value = self.values.get(key, default)
        if type(value) is not int or not least <= value <= most:
            raise self.error(
                key, f"is {value!r}; write a whole number from {least} to {most}, without quotes"
            )
        return value

    def path(self, key: str) -> Path | None:
        value = self.values.get(key)
        if value is None:
            return None
        if not isinstance(value, str) or not value.strip() or "\0" in value:
            raise self.error(key, f"is {value!r}; write a path in quotes")
        try:
            return self.file.parent / Path(value.strip()).expanduser()
        except RuntimeError:
            raise self.error(key, f"is {value!r}, but there is no such user; write the full path") from None


def _recognizer(table: _Table) -> RecognizerSettings:
    kind, folder = table.values.get("kind"), table.path("folder")
    if kind not in list(RecognizerKind):
        raise table.error("kind", f"must be one of {', '.join(RecognizerKind)}")
    if folder is None:
        raise table.error("folder", "is missing; give the folder that holds the model and its tokens.txt")
    return RecognizerSettings(RecognizerKind(str(kind)), folder)
