"""The real gate and recognizer, on the real voices' speech."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

from firmware_app._errors import SettingsError
from firmware_app._settings import RecognizerKind, RecognizerSettings, Settings
from firmware_app.speech import _whisper
from firmware_app.speech._audio import Audio, silence
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.speech._recognizer import Transcript, checked

Spoken = Callable[[str, str], Audio]
NO_EGGS = "卵は食べられません。"


@pytest.fixture(scope="module")
def japanese(models: Path) -> Listener:
    return Listener("ja", Settings())


@pytest.mark.parametrize(("gain", "pause_s"), [(1, 0), (0.01, 0), (1, 10)])
def test_the_negation_at_the_end_survives(
    japanese: Listener, spoken: Spoken, gain: float, pause_s: int
) -> None:
    audio = spoken("ja", NO_EGGS)
    pause = silence(pause_s, audio.rate_hz)
    heard = japanese.listen(
        Audio(np.concatenate([pause, audio.samples * gain, pause]), audio.rate_hz), Stopwatch()
    )
    assert "食べられません" in heard.text and not heard.doubt


def test_a_one_word_answer_passes_the_gate(japanese: Listener, spoken: Spoken) -> None:
    assert japanese.listen(spoken("ja", "はい"), Stopwatch()).text.rstrip("。") == "はい"


def test_speech_in_the_other_language_is_not_transcribed(japanese: Listener, spoken: Spoken) -> None:
    heard = japanese.listen(spoken("en", "I lost my passport at the station."), Stopwatch())
    assert not heard.text and "another language" in heard.doubt


@pytest.mark.parametrize("share", [0.54, 0.7, 0.74])  # the last two are heard as 食べられます, "I can eat"
def test_a_recording_that_stops_mid_word_is_doubted(japanese: Listener, spoken: Spoken, share: float) -> None:
    audio = spoken("ja", NO_EGGS)
    heard = japanese.listen(
        Audio(audio.samples[: int(len(audio.samples) * share)], audio.rate_hz), Stopwatch()
    )
    assert heard.text and heard.doubt


def test_decoding_that_hits_its_limit_is_doubted(
    japanese: Listener, spoken: Spoken, monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.setattr(_whisper, "_TOKENS_PER_S", 3)
    monkeypatch.setattr(_whisper, "_SECOND_TRY_TAIL_S", 0.6)
    heard = japanese.listen(spoken("ja", "部屋の冷蔵庫が壊れています。"), Stopwatch())
    assert heard.text.startswith("部屋の冷") and "cut off" in heard.doubt


def test_what_is_not_speech_never_reaches_the_recognizer(japanese: Listener, spoken: Spoken) -> None:
    noise = np.random.default_rng(0).normal(0, 0.2, 48000)
    hum = np.sin(2 * np.pi * 100 * np.arange(48000) / 16000)
    blip = spoken("ja", NO_EGGS).at_rate(16000).samples[12000:12320]
    for samples in (np.zeros(48000), np.zeros(0), np.ones(48000), noise, noise / 300, hum, blip):
        heard = japanese.listen(Audio(samples.astype(np.float32), 16000), Stopwatch())
        assert heard == Transcript("", "no speech was heard")


@pytest.mark.parametrize("raw", ["「", "(音楽)", "[Music]", "♪~", "[BLANK_AUD", "..."])
def test_notes_about_sounds_are_not_words(raw: str) -> None:
    assert checked(raw, "ja", 1).text == ""


@pytest.mark.parametrize(
    "raw",
    [
        "これは私のです。これは私のです。",
        "クークークー",
        "2枚を2枚を",
        "卵は食べられま",
        "卵は、",
        "「卵は食べる",
        "(咳)卵です",
    ],
)
def test_loops_and_broken_endings_are_doubted(raw: str) -> None:
    heard = checked(raw, "ja", 1)
    assert heard.text and heard.doubt


def test_too_few_words_for_the_speech_are_doubted() -> None:
    assert checked("I can eat eggs.", "en", 8).doubt


@pytest.mark.parametrize(
    "raw",
    [
        "もしもし",
        "いらっしゃいませ",
        "「いいえ」",
        "1,000,000円です",
        "090-1111-1111です",
        "Is this his seat?",
        "Bye bye, Anna.",
    ],
)
def test_ordinary_phrases_are_not_doubted(raw: str) -> None:
    assert checked(raw, "ja", 1.5) == Transcript(raw.strip("「」"))


def test_a_model_named_in_the_settings_is_used(models: Path, spoken: Spoken) -> None:
    chosen = RecognizerSettings(RecognizerKind.WHISPER, models / "assets" / "whisper")
    listener = Listener("en", Settings(recognizers={"en": chosen}))
    assert "lost my passport" in listener.listen(spoken("en", "I lost my passport."), Stopwatch()).text


@pytest.mark.parametrize("kind", RecognizerKind)
def test_a_folder_without_the_model_is_an_error_that_names_the_key(
    models: Path, tmp_path: Path, kind: RecognizerKind
) -> None:
    (tmp_path / "tokens.txt").touch()
    with pytest.raises(SettingsError, match=r"recognizer\.en\.folder.*no file named .*\.onnx"):
        Listener("en", Settings(recognizers={"en": RecognizerSettings(kind, tmp_path)}))
