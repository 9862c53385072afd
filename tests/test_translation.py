"""The shipped phrasebook, end to end on text."""

import re
from concurrent.futures import ThreadPoolExecutor

import pytest

from firmware_app import Context, Status

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


@pytest.fixture
def translate(translators):
    return lambda text, *context: translators["ja" if JAPANESE.search(text) else "en"].translate(
        text, *context
    )


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("京都行きの切符を二枚ください", "Two tickets to Kyoto, please."),
        ("窓を開けてもらえませんか", "Could you open the window?"),
        ("この部屋は高すぎます", "This room is too expensive."),
        ("もっと安い部屋はありますか", "Do you have a cheaper room?"),
        ("何を買いましたか", "What did you buy?"),
        ("眼鏡はどこですか", "Where are the glasses?"),
        ("一万三千五百円です", "It is 13,500 yen."),
        ("えーと、あの、駅、どこですか", "Where is the station?"),
        ("I lost my passport", "パスポートをなくしました。"),
        ("Please don't open the window.", "窓を開けないでください。"),
        ("My daughter doesn't want to go to Kyoto.", "娘は京都に行きたくありません。"),
        ("um where's the the station", "駅はどこですか。"),
        ("two bottles of beer please", "ビールを2本ください。"),
        ("WHAT DID YOU BUY", "何を買いましたか。"),
    ],
)
def test_translations(translate, source, expected):
    result = translate(source)
    assert (result.text, result.untranslated) == (expected, ())
    assert result.reliability > 0.7


@pytest.mark.parametrize(
    "source", ["駅はどこですか", "豚肉は食べられません", "I lost my passport", "Call an ambulance."]
)
def test_plain_travel_phrases_are_sure(translate, source):
    assert translate(source).status is Status.SURE


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        ("子供は乗れないんですか", "Can't"),
        ("3時からです", "from 3"),
        ("ボストンまで何マイルですか", "How many miles"),
        ("おいしそうですね", "looks"),
        ("昨日買った切符をなくしました", "that I bought yesterday"),
        ("私の名前と住所が書いてあります", " are "),
        ("I don't want onions or garlic.", "もにんにくも"),
        ("Where did you buy it?", "どこで"),
        ("Where can I go?", "どこに"),
        ("If it rains, please call me.", "雨"),
        ("Could you tell me where the station is?", "駅"),
        ("I'm going tomorrow.", "明日行きます"),
        ("I want to buy this too.", "これも"),
    ],
)
def test_constructions(translate, source, expected):
    assert expected in translate(source).text


@pytest.mark.parametrize(
    ("source", "expected"), [("顕微鏡はどこですか", "microscope"), ("Where is the microscope?", "顕微鏡")]
)
def test_the_dictionary_supplies_rare_words_but_is_never_sure(translate, source, expected):
    result = translate(source)
    assert expected in result.text
    assert result.status is Status.UNSURE
    assert "dictionary" in result.reason


def test_the_corpus_answers_only_a_whole_sentence(translate):
    proverb = translate("習うより慣れろ。")
    assert (proverb.text, proverb.status) == ("Practice makes perfect.", Status.UNSURE)
    assert "Practice" not in translate("習うより慣れるな。").text


def test_a_guessed_subject_is_unsure_and_shows_in_back(translate):
    result = translate("窓を開けなければなりません")
    assert (result.text, result.status) == ("I have to open the window.", Status.UNSURE)
    assert result.back.startswith("私は")


def test_the_previous_turn_settles_the_subject(translate):
    assert "was not said" in translate("窓を開けなければなりません").reason
    assert (
        "was not said"
        not in translate("窓を開けなければなりません", Context(previous="What's wrong?")).reason
    )


def test_a_self_correction_keeps_only_the_repair(translate):
    result = translate("On Monday, uh, no, on Tuesday.")
    assert result.status is Status.UNSURE
    assert "火曜" in result.text
    assert "月曜" not in result.text


def test_what_is_left_out_is_reported(translate):
    result = translate("I lost my wallet. Of with the although at.")
    assert (result.text, result.status) == ("財布をなくしました。", Status.PARTIAL)
    assert result.untranslated == ("Of with the although at",)


@pytest.mark.parametrize(
    "source",
    ["Unless of with the at, open the window.", "Yes, of with the although at.", "", "   ", "?!", "a" * 501],
)
def test_refusals(translate, source):
    result = translate(source)
    assert (result.text, result.status, result.reliability) == ("", Status.REFUSED, 0)
    assert result.reason


def test_text_in_the_wrong_language_is_refused(translators):
    assert "not in English" in translators["en"].translate("駅はどこですか").reason
    assert "not in Japanese" in translators["ja"].translate("Where is the station?").reason
    assert translators["en"].translate("Où est la gare, s'il vous plaît ?").status is not Status.SURE


def test_threads_may_share_a_translator(translate):
    sources = [f"切符を{number}枚ください" for number in range(11, 60)]
    with ThreadPoolExecutor(4) as pool:
        texts = [result.text for result in pool.map(translate, sources)]
    assert texts == [f"{number} tickets, please." for number in range(11, 60)]
