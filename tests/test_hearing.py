"""Hearing through recognition errors, with the real recognizer and phrasebook."""

import json
import re
from collections.abc import Callable

import numpy as np
import pytest

from firmware_app import Context, Interpreter, Status, Translator, _interpreter
from firmware_app._settings import Settings
from firmware_app.cli._main import main
from firmware_app.languages._ear import Guidance, contradicts, load_ear
from firmware_app.speech._audio import Audio
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.speech._phrase_cache import CachedVoice
from firmware_app.speech._voices import load_voice
from firmware_app.translation import _sounds
from firmware_app.translation._confusions import confusions
from firmware_app.translation._hearing import Hearing

Spoken = Callable[[str, str], Audio]
Translators = dict[str, Translator]


@pytest.fixture(scope="module")
def listeners(models) -> dict[str, Listener]:
    return {code: Listener(code, Settings()) for code in ("ja", "en")}


@pytest.mark.parametrize(
    ("code", "said", "others"),
    [
        ("ja", "卵は食べられません。", ["卵は食べられます。", "卵は食べられました。"]),
        ("ja", "救急車を呼んでください。", ["タクシーを呼んでください。", "警察を呼んでください。"]),
        ("en", "I lost my passport.", ["I lost my password.", "I lost my"]),
    ],
)
def test_the_second_listen_prefers_what_was_said(listeners, spoken: Spoken, code, said, others) -> None:
    heard = listeners[code].listen(spoken(code, said), Stopwatch())
    assert len(heard.confidences) == len(heard.text) and all(0 < p <= 1 for p in heard.confidences)
    own, *rest = heard.listen_again([said, *others])
    assert own > max(rest)


@pytest.mark.parametrize(
    ("code", "heard", "expected"),
    [
        ("ja", "役曲はどこですか", "pharmacy"),
        ("ja", "パスポードをなくしました", "lost my passport"),
        ("ja", "その2持つは私のです", "(?i)luggage|baggage"),
        ("en", "Where is the farmacy?", "薬局"),
    ],
)
def test_a_misspelling_is_repaired_but_is_not_sure(translators: Translators, code, heard, expected) -> None:
    result = Hearing(translators[code]).translate(heard, (), None, Context())
    assert re.search(expected, result.text) and (result.status, result.source) == (Status.UNSURE, heard)


@pytest.mark.parametrize(
    ("code", "said", "misheard"),
    [
        ("ja", "何階ですか?", "何回ですか?"),
        ("ja", "卵は食べられません。", "卵は食べられます。"),
        ("en", "It's fifteen dollars.", "It's fifty dollars."),
        ("en", "I can't eat eggs.", "I can eat eggs."),
    ],
)
def test_a_dangerous_neighbour_of_what_was_said_is_not_sure(
    translators: Translators, listeners, spoken: Spoken, code, said, misheard
) -> None:
    assert translators[code].translate(misheard).status is Status.SURE
    listen = listeners[code].listen(spoken(code, said), Stopwatch()).listen_again
    result = Hearing(translators[code]).translate(misheard, [0.6] * len(misheard), listen, Context())
    assert result.status is Status.UNSURE


@pytest.mark.parametrize(
    ("said", "expected"),
    [("救急車を呼んでください。", "ambulance"), ("観光案内所はどこですか。", "information")],
)
def test_phrasing_spells_what_the_ear_alone_does_not(listeners, translators, spoken, said, expected) -> None:
    heard = listeners["ja"].listen(spoken("ja", said), Stopwatch())
    assert said[:3] in heard.text and said[:5] not in heard.guidance.unaided
    assert expected in translators["ja"].translate(heard.text).text


def guided(translator, text, unaided, *, others=None, contraries=None, confidence=0.99, surprise=1.0):
    guidance = Guidance(unaided, others or {}, contraries or {}, [surprise] * 5, lambda _: 0.0)
    listen = lambda sentences: [0.0 if each == text else -20.0 for each in sentences]  # noqa: E731
    return Hearing(translator).translate(text, [confidence] * len(text), listen, Context(), guidance)


def test_phrasing_may_choose_a_spelling_but_another_sound_is_a_repair(translators: Translators) -> None:
    assert guided(translators["ja"], "薬局はどこですか?", "役曲はどこですか?").status is Status.SURE
    assert guided(translators["ja"], "薬局はどこですか?", "楽曲はどこですか?").status is Status.UNSURE


def test_a_close_rival_or_an_unclear_transcript_is_not_sure(translators: Translators) -> None:
    english, text, rival = translators["en"], "When is the next train?", "Where is the next train?"
    assert guided(english, text, text, others={rival: 5.5}).status is Status.SURE
    assert "may have been" in guided(english, text, text, others={rival: 2.0}).reason
    assert "clearly" in guided(english, text, text, confidence=0.5, surprise=6.0).reason


def test_a_likelier_negation_casts_doubt_but_is_not_put_in(translators: Translators) -> None:
    english, text = translators["en"], "I can eat eggs."
    result = guided(english, text, text, contraries={"I can't eat eggs.": -1.0})
    assert (result.text, result.status) == (english.translate(text).text, Status.UNSURE)


@pytest.mark.parametrize(
    ("code", "one", "other", "expected"),
    [
        ("ja", "卵は食べられます", "卵は食べられません", True),
        ("ja", "38番です", "30番です", True),
        ("ja", "99書を呼んで", "救急車を呼んで", False),
        ("en", "I can go", "I can't go", True),
        ("en", "8 o'clock", "eight o'clock", False),
    ],
)
def test_transcripts_contradict_by_a_negation_or_a_number(code, one, other, expected) -> None:
    assert contradicts(load_ear(code), one, other) is expected


@pytest.mark.parametrize(
    ("code", "said"),
    [
        ("ja", "いいえ"),
        ("ja", "いいえ。"),
        ("en", "Whose is this?"),
        ("en", "I spilled it."),
        ("en", "It's a walrus."),
    ],
)
def test_easily_misheard_speech_is_right_or_not_sure(indexes, spoken: Spoken, code, said) -> None:
    interpreter = Interpreter(code, "en" if code == "ja" else "ja")
    result = interpreter._interpret_audio(spoken(code, said), Context())
    assert result.status is not Status.SURE or result.text == interpreter._translator.translate(said).text


def test_a_homophone_is_doubted_without_a_second_listen(translators: Translators) -> None:
    result = Hearing(translators["ja"]).translate("何回ですか?", (), None, Context())
    assert result.status is Status.UNSURE and "may have been" in result.reason


@pytest.mark.parametrize(
    "said", ["量子力学の波動関数が収縮する。", "幕府は諸藩に倹約を命じた。", "役者を呼んだ覚えはない。"]
)
def test_speech_from_outside_the_phrasebook_is_not_made_a_sure_phrase(indexes, spoken: Spoken, said) -> None:
    interpreter = Interpreter("ja", "en")
    result = interpreter._interpret_audio(spoken("ja", said), Context())
    assert result.status is not Status.SURE or result.text == interpreter._translator.translate(said).text


@pytest.mark.parametrize(("code", "text"), [("ja", "食べません"), ("ja", "高くない"), ("en", "can't")])
def test_a_negation_has_no_sound_to_be_repaired_by(code, text) -> None:
    assert not load_ear(code).words(text)[-1].sounds


def test_a_language_with_no_sounds_is_heard_by_its_spelling(indexes, monkeypatch) -> None:
    monkeypatch.setattr(_sounds, "load_ear", lambda code: load_ear("xx"))
    monkeypatch.setattr(_sounds, "confusions", lambda code: confusions("xx"))
    monkeypatch.setattr(_interpreter, "_GREETINGS", {})
    interpreter = Interpreter("en", "ja")
    interpreter._warm_up()
    hearing = interpreter._hearing
    assert hearing.translate("Where is the pharmacy?", (), None, Context()).status is Status.SURE
    assert "薬局" not in hearing.translate("Where is the farmacy?", (), None, Context()).text


def test_a_likely_slip_costs_less_than_an_unlikely_one() -> None:
    cost = confusions("ja").cost
    assert 0 == cost("kagi", "kagi") < cost("kagi", "kaki") < cost("kagi", "kapi")


def test_directions_share_the_weights_and_tell_the_language(listeners, spoken: Spoken) -> None:
    japanese, english = listeners["ja"], listeners["en"]
    assert japanese._recognizer._model is english._recognizer._model
    speech = japanese._gate.find_speech(spoken("en", "I lost my passport.").at_rate(16000).samples)
    assert japanese._recognizer.identify_language(speech, ("ja", "en"))["en"] > 0.9


def test_the_phrase_cache_keeps_the_latest_within_its_limit(models) -> None:
    piper = load_voice("en", Settings())  # it never says a phrase the same way twice
    voice = CachedVoice(piper, limit_bytes=300_000)
    first = voice.speak("Thank you.").samples
    assert np.array_equal(voice.speak("Thank you.").samples, first)
    for number in range(4):
        voice.speak(f"I have {number} tickets.")
    assert not np.array_equal(voice.speak("Thank you.").samples, first)


def test_bench_reports_every_stage(scratch_home, capsys: pytest.CaptureFixture[str]) -> None:
    assert main(["bench", "--json"]) == 0
    report = json.loads(capsys.readouterr().out)
    assert list(report["ms"]) == ["gate", "recognize", "translate", "speak", "total"]
    assert report["utterances"] == 10 and report["peak_mb"] > 0 and "shipped" in report["index_mb"]
