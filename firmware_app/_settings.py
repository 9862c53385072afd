"""The optional settings file, `settings.toml` in Wayword's home."""

import difflib
import os
import tomllib
from collections.abc import Collection, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from enum import StrEnum
from pathlib import Path
from typing import Any

from firmware_app._errors import SettingsError, WaywordError
from firmware_app._home import home
from firmware_app._text_files import read_text
from firmware_app.assets._catalogue import VOICE, offers

_FORMAT = 1
_LANGUAGES = ("ja", "en", "fr", "de", "ko")
_LAST_PIN = 27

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

## For `wayword run`. Modes: handheld, kiosk. A pair is the owner's language, then the other person's;
## a gesture steps through the pairs. After a pause of forget_after_s a new conversation begins.
# [device]
# mode = "handheld"
# pairs = ["en-ja", "ja-en"]
# forget_after_s = 60

## Sound cards, by any part of their names (`wayword doctor` lists them); "" is the system's default.
## Raise lead_in_ms if the speaker swallows the first word. A kiosk ignores speech below quietest_speech_db.
# [audio]
# microphone = ""
# speaker = ""
# lead_in_ms = 0
# quietest_speech_db = -35

## GPIO (BCM) numbers. One talk button or two; one light pin, or red, green and blue. With this section
## only the pins that it names are used. Without it a handheld has these, and a kiosk has none.
## Add low_battery for a pin that the power board pulls low.
# [pins]
# talk = [5, 6]
# repeat = 16
# light = [22, 23, 24]

## The field log records what people say, so ask them first. Modes: off, text, audio (text and recordings).
## The oldest entries go when it outgrows quota_mb, or after keep_days. Add name to tell devices apart.
# [log]
# mode = "off"
# quota_mb = 500
# keep_days = 30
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
class DeviceSettings:
    kiosk: bool = False
    pairs: tuple[tuple[str, str], ...] = (("en", "ja"), ("ja", "en"))
    forget_after_s: int = 60


@dataclass(frozen=True, slots=True)
class AudioSettings:
    microphone: str = ""
    speaker: str = ""
    lead_in_ms: int = 0
    quietest_speech_db: int = -35


@dataclass(frozen=True, slots=True)
class PinSettings:
    talk: tuple[int, ...] = ()
    repeat: int | None = None
    light: tuple[int, ...] = ()
    low_battery: int | None = None


class LogMode(StrEnum):
    OFF = "off"
    TEXT = "text"
    AUDIO = "audio"


@dataclass(frozen=True, slots=True)
class LogSettings:
    mode: LogMode = LogMode.OFF
    quota_mb: int = 500
    keep_days: int = 30
    name: str = ""  # of this device; its host name if empty

    @property
    def on(self) -> bool:
        return self.mode is not LogMode.OFF


_BREADBOARD = PinSettings(talk=(5, 6), repeat=16, light=(22, 23, 24))


@dataclass(frozen=True, slots=True)
class Settings:
    threads: int = min(4, os.cpu_count() or 1)
    recognizers: Mapping[str, RecognizerSettings] = field(default_factory=dict)  # by language
    voices: Mapping[str, VoiceSettings] = field(default_factory=dict)
    device: DeviceSettings = DeviceSettings()
    audio: AudioSettings = AudioSettings()
    pins: PinSettings = _BREADBOARD
    log: LogSettings = LogSettings()


def settings_path() -> Path:
    return home() / "settings.toml"


def write_template() -> None:
    """Give the user a file to start from, unless there is one."""
    with suppress(FileExistsError), settings_path().open("x", encoding="utf-8") as file:
        file.write(TEMPLATE)


def load_settings(path: Path | None = None) -> Settings:
    """The file's settings over the defaults, of which the added models are part."""
    settings = _read_settings(path or settings_path())
    recognizers, voices = dict(settings.recognizers), dict(settings.voices)
    for offer in (offer for offer in offers() if offer.is_added):
        for language in offer.languages:
            voice = voices.get(language, VoiceSettings())
            if offer.kind != VOICE:
                recognizers.setdefault(language, RecognizerSettings(RecognizerKind(offer.kind), offer.folder))
            elif not voice.piper_model:
                voices[language] = replace(voice, piper_model=offer.folder / offer.files[0])
    return replace(settings, recognizers=recognizers, voices=voices)


def _read_settings(path: Path) -> Settings:
    if not os.path.lexists(path):
        return Settings()
    root = _Table(_parse(path), path)
    version = root.integer("format", _FORMAT, 1, 999)
    if version > _FORMAT:
        raise root.error("format", f"is {version}, but this Wayword reads {_FORMAT}; upgrade Wayword")
    root.allow(("format", "speech", "recognizer", "voice", "device", "audio", "pins", "log"))
    device = _device(root.table("device", ("mode", "pairs", "forget_after_s")))
    return Settings(
        device=device,
        audio=_audio(root.table("audio", ("microphone", "speaker", "lead_in_ms", "quietest_speech_db"))),
        pins=_pins(root, device),
        log=_log(root.table("log", ("mode", "quota_mb", "keep_days", "name"))),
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

    def text(self, key: str, default: str) -> str:
        value = self.values.get(key, default)
        if not isinstance(value, str):
            raise self.error(key, f"is {value!r}; write a name in quotes")
        return value.strip()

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


def _device(table: _Table) -> DeviceSettings:
    default = DeviceSettings()
    mode = table.text("mode", "handheld")
    if mode not in ("handheld", "kiosk"):
        raise table.error("mode", f'is {mode!r}; write "handheld" or "kiosk"')
    known = {f"{a}-{b}": (a, b) for a in _LANGUAGES for b in _LANGUAGES if a != b}
    names = table.values.get("pairs", ["-".join(pair) for pair in default.pairs])
    if not isinstance(names, list) or not names or not all(str(name) in known for name in names):
        raise table.error("pairs", f'is {names!r}; write a list of language pairs, such as ["en-ja"]')
    pairs = tuple(dict.fromkeys(known[name] for name in names))
    return DeviceSettings(
        mode == "kiosk", pairs, table.integer("forget_after_s", default.forget_after_s, 5, 3600)
    )


def _audio(table: _Table) -> AudioSettings:
    default = AudioSettings()
    return AudioSettings(
        table.text("microphone", default.microphone),
        table.text("speaker", default.speaker),
        table.integer("lead_in_ms", default.lead_in_ms, 0, 3000),
        table.integer("quietest_speech_db", default.quietest_speech_db, -70, -5),
    )


def _log(table: _Table) -> LogSettings:
    default, mode = LogSettings(), table.values.get("mode", "off")
    if (name := str(mode).strip().lower()) not in list(LogMode):
        raise table.error("mode", f'is {mode!r}; write "off", "text" or "audio"')
    return LogSettings(
        LogMode(name),
        table.integer("quota_mb", default.quota_mb, 1, 1_000_000),
        table.integer("keep_days", default.keep_days, 1, 36_500),
        table.text("name", default.name),
    )


def _pins(root: _Table, device: DeviceSettings) -> PinSettings:
    if "pins" not in root.values:
        return PinSettings() if device.kiosk else _BREADBOARD
    table = root.table("pins", ("talk", "repeat", "light", "low_battery"))
    used: dict[int, str] = {}

    def numbers(key: str, counts: tuple[int, ...]) -> tuple[int, ...]:
        if key not in table.values:
            return ()
        value = table.values[key]
        pins = value if isinstance(value, list) else [value]
        if len(pins) not in counts or not all(type(pin) is int and 0 <= pin <= _LAST_PIN for pin in pins):
            wanted = "one GPIO number" + "".join(f", or a list of {count}," for count in counts[1:])
            raise table.error(key, f"is {value!r}; write {wanted} from 0 to {_LAST_PIN}")
        for pin in pins:
            if pin in used:
                raise table.error(key, f"uses GPIO {pin}, as pins.{used[pin]} does; choose another pin")
            used[pin] = key
        return tuple(pins)

    talk, repeat = numbers("talk", (1, 2)), numbers("repeat", (1,))
    light, battery = numbers("light", (1, 3)), numbers("low_battery", (1,))
    if not talk and not device.kiosk:
        raise table.error("talk", "is missing; a handheld needs a talk button")
    return PinSettings(talk, repeat[0] if repeat else None, light, battery[0] if battery else None)
