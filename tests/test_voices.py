"""What the real voices' front ends make of the translator's output."""

from pathlib import Path

import numpy as np
import piper
import pytest

from firmware_app._errors import AudioError, SettingsError, WaywordError
from firmware_app._settings import Settings, VoiceSettings
from firmware_app.assets._store import installed
from firmware_app.speech._audio import read_audio
from firmware_app.speech._phrase_cache import CachedVoice
from firmware_app.speech._streaming import stream
from firmware_app.speech._voices import OpenJTalkVoice, PiperVoice, load_voice, say

JAPANESE = """
    2泊=ニハク 3泊=サンパク 4人=ヨニン 1人=ヒトリ 3本=サンボン 2つ=フタツ 2つ目=フタツメ 20歳=ハタチ
    120歳=ヒャクニジュッサイ 4月1日=シガツツイタチ 1日3回=イチニチサンカイ 3日間=ミッカカン
    13,500円=イチマンサンゼンゴヒャクエン ¥500=ゴヒャクエン 午後7時30分=ゴゴシチジサンジュップン
    4:00=ヨジ 0時=レージ 305号室=サンマルゴゴーシツ -5度=マイナスゴド 200mg=ニヒャクミリグラム
    090-1234-5678=ゼロキューゼロ、イチニーサンヨン、ゴーロクナナハチ
    Okonkwo=オコンクォ Smith=スミス Tanaka=タナカ Ito=イト Hattori=ハットリ Mike=マイク Jane=ジェイン
    Patel=パテル O'Brien=オブライエン Müller=ミューラー ATM=エイティーエム Wi-Fi=ワイファイ
    SIMカード=シムカード
"""


@pytest.fixture(scope="module")
def english(models: Path) -> PiperVoice:
    return PiperVoice(installed("voice-en")["voice.onnx"], "en", 100)


@pytest.mark.parametrize(("text", "sound"), [pair.split("=") for pair in JAPANESE.split()])
def test_japanese_readings(text: str, sound: str) -> None:
    assert OpenJTalkVoice(100).phonemes(f"{text}です") == f"{sound}デス"


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("13,500 yen", "thirteen thousand five hundred yen"),
        ("¥500", "five hundred yen"),
        ("$12.50", "twelve dollars and fifty cents"),
        ("7:30 p.m.", "seven thirty p.m."),
        ("7:00 a.m.", "seven a.m."),
        ("7:05", "seven oh five"),
        ("at 9:00", "at nine o'clock"),
        ("June 7th", "June seventh"),
        ("090-1234-5678", "zero nine zero, one two three four, five six seven eight"),
        ("room 305", "room three zero five"),
        ("2-3 days", "two to three days"),
        ("200 mg", "two hundred milligrams"),
    ],
)
def test_english_numbers_sound_as_their_words_do(english: PiperVoice, text: str, words: str) -> None:
    def sounds(phrase: str) -> str:
        return english.phonemes(phrase).translate(str.maketrans("", "", " ˈˌʲ"))

    assert sounds(text) == sounds(words)


@pytest.mark.parametrize(
    ("text", "sound"),
    [
        ("Is this Kyoto?", "kjˈoʊtoʊ?"),
        ("I am Daisuke.", "daɪsˈuːkeɪ."),
        ("Mr. Takeuchi", "mˈɪstɚ tˌɑːkeɪˈuːtʃ"),
        ("Shinjuku, please.", "ʃiːndʒˈuːkuː, plˈiːz"),
        ("Take me home.", "tˈeɪk"),
    ],
)
def test_japanese_names_in_english(english: PiperVoice, text: str, sound: str) -> None:
    assert sound in english.phonemes(text)


def test_a_users_brackets_are_not_phonemes(english: PiperVoice) -> None:
    for text in ("say [[hello]]", "say ［［hello］］", "say [\x01[hello]]"):
        assert english.phonemes(text) == english.phonemes("say hello")


def test_a_piper_voice_and_a_speed_can_be_set(scratch_home: Path) -> None:
    lengths = []
    for speed in (50, 200):
        settings = f"[voice.fr]\npiper_model = 'assets/voice-en/voice.onnx'\nspeed_percent = {speed}"
        (scratch_home / "settings.toml").write_text(settings)
        say("Bonjour tout le monde", "fr", scratch_home / "out.wav")
        lengths.append(read_audio(scratch_home / "out.wav").seconds)
    assert lengths[0] > 1.3 * lengths[1]


def test_a_faulty_voice_is_an_error_that_names_the_key(tmp_path: Path) -> None:
    with pytest.raises(SettingsError, match=r"voice\.en\.piper_model"):
        load_voice("en", Settings(voices={"en": VoiceSettings(tmp_path / "absent.onnx")}))


@pytest.mark.parametrize(
    ("language", "text", "message"),
    [
        ("ja", "。", "nothing"),
        ("en", " ", "nothing"),
        ("en", "こんにちは", "script"),
        ("ja", "あ" * 501, "500 characters"),
        ("xx", "hello", "no voice"),
    ],
)
def test_what_cannot_be_said_is_an_error(scratch_home: Path, language: str, text: str, message: str) -> None:
    with pytest.raises(WaywordError, match=message):
        say(text, language, scratch_home / "out.wav")
    assert not (scratch_home / "out.wav").exists()


def test_piper_in_pieces_is_the_whole_model_s_speech(models) -> None:
    text, voice = "Is there a pharmacy near the station?", load_voice("en", Settings())
    voice._config.noise_scale = voice._config.noise_w_scale = 0.0
    whole = piper.PiperVoice.load(models / "assets" / "voice-en" / "voice.onnx")
    expected = 0.9 * next(iter(whole.synthesize(text, voice._config))).audio_float_array
    assert np.allclose(voice.speak(text).samples[: len(expected)], expected, atol=1e-3)
    pieces = list(stream(voice, text))
    assert pieces[0].seconds < 0.5 and len(pieces) > 3
    assert np.allclose(np.concatenate([piece.samples for piece in pieces[:-1]]), expected, atol=1e-3)


def test_japanese_is_streamed_by_sentence_and_then_cached(models) -> None:
    voice, text = CachedVoice(load_voice("ja", Settings())), "はい。駅です。"
    next(voice.stream(text))  # broken off
    pieces = list(voice.stream(text))
    (again,) = voice.stream(text)
    assert len(pieces) == 2 and np.array_equal(again.samples, np.concatenate([p.samples for p in pieces]))


@pytest.mark.parametrize("language", ["en", "ja"])
def test_streaming_nothing_is_an_error(models, language) -> None:
    with pytest.raises(AudioError, match="nothing"):
        list(stream(load_voice(language, Settings()), "?!"))


@pytest.mark.parametrize("contents", [b"", b"not a model", b"\x3a\xff\xff", b"\x3a\x05\x0a"])
def test_a_damaged_piper_model_is_an_error_that_names_the_key(models, tmp_path, contents) -> None:
    (tmp_path / "v.onnx").write_bytes(contents)
    (tmp_path / "v.onnx.json").symlink_to(models / "assets" / "voice-en" / "voice.onnx.json")
    with pytest.raises(SettingsError, match=r"voice\.en\.piper_model"):
        load_voice("en", Settings(voices={"en": VoiceSettings(piper_model=tmp_path / "v.onnx")}))
