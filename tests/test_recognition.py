"""The real gate and recognizer, on the real voices' speech."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pytest

from firmware_app._errors import SettingsError, SetupError
from firmware_app._home import shipped_data
from firmware_app._settings import RecognizerKind, RecognizerSettings, Settings
from firmware_app.speech import _whisper
from firmware_app.speech._audio import Audio, silence
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.speech._mel import log_mel
from firmware_app.speech._phrasing import START, TOKENS, Phrasing, load_phrasing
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


def test_steady_noise_is_taken_out_of_the_spectrogram(
    spoken: Spoken, monkeypatch: pytest.MonkeyPatch
) -> None:
    clean = spoken("ja", NO_EGGS).at_rate(16000).samples
    noisy = clean + np.random.default_rng(0).normal(0, clean.std() / 3, len(clean)).astype(np.float32)
    clear, cleaned = log_mel(clean, 80, 0), log_mel(noisy, 80, 0)
    monkeypatch.setattr("firmware_app.speech._mel._CLEAR_RATIO", 0)
    assert np.array_equal(log_mel(clean, 80, 0), clear)
    assert np.abs(cleaned - clear).mean() < 0.8 * np.abs(log_mel(noisy, 80, 0) - clear).mean()


def test_the_phrasing_is_a_distribution_that_expects_travel_talk(japanese: Listener) -> None:
    phrasing, vocabulary = japanese._recognizer._phrasing, japanese._recognizer._model.vocabulary
    for table in phrasing._tables.values():
        for history in (START, tuple(vocabulary.encode("トイレはどこ")[-3:]), (1, 2, 3)):
            assert table.chances(history, np.arange(TOKENS)).sum() == pytest.approx(1, abs=0.01)
    right, wrong = (
        phrasing.along(vocabulary.encode(f"{word}はどこですか")).sum() for word in ("薬局", "役曲")
    )
    assert right > wrong + 5
    assert load_phrasing("ja", vocabulary, TOKENS - 2) is None  # an English-only model's tokens


@pytest.mark.parametrize("length", [0, 3, 5000])
def test_damaged_phrasing_is_an_error(japanese: Listener, tmp_path: Path, length: int) -> None:
    (tmp_path / "cut.npz").write_bytes((shipped_data() / "phrasing-ja.npz").read_bytes()[:length])
    with pytest.raises(SetupError, match=r"cut\.npz"):
        Phrasing(tmp_path / "cut.npz", japanese._recognizer._model.vocabulary)


def test_a_language_with_no_phrasing_is_decoded_greedily(models: Path, spoken: Spoken, monkeypatch) -> None:
    monkeypatch.setattr(_whisper, "load_phrasing", lambda *_: None)
    heard = Listener("en", Settings()).listen(spoken("en", "I lost my passport."), Stopwatch())
    assert "lost my passport" in heard.text and heard.guidance is None
    own, other = heard.listen_again([heard.text, "I lost my password."])
    assert own > other
