import re
from pathlib import Path

import pytest

from firmware_app._errors import SettingsError
from firmware_app._settings import (
    TEMPLATE,
    LogMode,
    LogSettings,
    RecognizerKind,
    RecognizerSettings,
    Settings,
    VoiceSettings,
    load_settings,
)


def test_the_file_is_optional(tmp_path: Path) -> None:
    assert load_settings(tmp_path / "settings.toml") == Settings()


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_every_line_of_the_template_can_be_switched_on(tmp_path: Path, encoding: str) -> None:
    path = tmp_path / "settings.toml"
    path.write_text(re.sub(r"(?m)^# (?=\[|\w+ = )", "", TEMPLATE), encoding, newline="\r\n")
    assert load_settings(path) == Settings(
        threads=4,
        recognizers={"ja": RecognizerSettings(RecognizerKind.SENSE_VOICE, tmp_path / "models/sense-voice")},
        voices={"en": VoiceSettings(tmp_path / "voices/en_US-amy-medium.onnx", 100)},
    )


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp932"])
def test_the_log_is_switched_on_as_people_save_it(tmp_path: Path, encoding: str) -> None:
    path = tmp_path / "settings.toml"
    path.write_text('[log]\n\n  mode = " Audio"  \nname = "青"  # 試験機', encoding, newline="\r\n")
    if encoding == "cp932":
        with pytest.raises(SettingsError, match=r"line 4.*save it as UTF-8"):
            load_settings(path)
    else:
        assert load_settings(path).log == LogSettings(LogMode.AUDIO, name="青")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("format = 2\nnew = 1", "format is 2.*upgrade"),
        ("[speech]\nthread = 2", "speech.thread is not a setting; did you mean threads"),
        ("[speech]\nthreads = true", "speech.threads is True"),
        ("[voice.en]\nspeed_percent = 1.5", "voice.en.speed_percent.*50 to 200"),
        ("[voice.jp]", "voice.jp is not a setting; did you mean ja"),
        ("[voice.en]\npiper_model = 3", "voice.en.piper_model.*path"),
        ("voice = 'amy'", "voice must be a section"),
        ("[recognizer.ja]\nkind = ['x']", "recognizer.ja.kind must be one of whisper"),
        ("[recognizer.ja]\nkind = 'canary'", "recognizer.ja.folder is missing"),
        ("[log]\nmode = true", 'log.mode is True; write "off", "text" or "audio"'),
        ("[log]\nquota_mb = '50 MB'", "log.quota_mb.*whole number"),
        ("[log]\nkeep_days = 0", "log.keep_days is 0"),
        ("[logging]", "logging is not a setting; did you mean log"),
        ("\nformat: 1", "not valid TOML.*line 2"),
    ],
)
def test_errors_name_the_key(tmp_path: Path, text: str, message: str) -> None:
    (tmp_path / "settings.toml").write_text(text)
    with pytest.raises(SettingsError, match=message):
        load_settings(tmp_path / "settings.toml")
