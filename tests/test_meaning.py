"""A slip in polarity, number or a word must show in the translation, or the result must not be sure."""

import csv
import re
import unicodedata
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from firmware_app import Status

with (Path(__file__).parent / "data" / "meaning.tsv").open(encoding="utf-8") as file:  # model-written
    HARMFUL_SLIPS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

NEGATION = {"en": r"n't|\b(not|no|cannot|without|never)\b", "ja": "ません(?!か)|ない|なし|抜き"}
# A language, a frame and its negation, and the words that go in it with their translations.
FOODS = [
    ("shrimp", "エビ"),
    ("pork", "豚肉"),
    ("wheat", "小麦"),
    ("cheese", "チーズ"),
    ("garlic", "にんにく"),
]
THINGS = [
    ("passport", "パスポート"),
    ("camera", "カメラ"),
    ("umbrella", "傘"),
    ("map", "地図"),
    ("towel", "タオル"),
]
FRAMES = [
    ("en", "I can eat {}.", "I can't eat {}.", FOODS),
    ("en", "My son is allergic to {}", "My son isn't allergic to {}", FOODS),
    ("en", "This contains {}.", "This doesn't contain {}.", FOODS),
    ("en", "I think she likes {}.", "I don't think she likes {}.", FOODS),
    ("en", "I have bought the {}.", "I have never bought the {}.", THINGS),
    ("en", "Please bring the {}.", "Please don't bring the {}.", THINGS),
    ("en", "You have to use the {}.", "You must not use the {}.", THINGS),
    ("en", "I need a {} today", "I don't need a {} today", THINGS),
    ("ja", "{}は食べられます", "{}は食べられません", FOODS),
    ("ja", "{}を入れてください", "{}を入れないでください", FOODS),
    ("ja", "これには{}が入っています", "これには{}が入っていません", FOODS),
    ("ja", "娘は{}が好きなんです", "娘は{}が好きじゃないんです", FOODS),
    ("ja", "{}を持っています", "{}を持っていません", THINGS),
    ("ja", "昨日{}を買いました", "昨日{}を買いませんでした", THINGS),
    ("ja", "{}を使いたい", "{}を使いたくない", THINGS),
    ("ja", "{}は必要です", "{}は必要ありません", THINGS),
]
OPENINGS = {"en": ["", "Um, ", "Excuse me, ", "well "], "ja": ["", "あの、", "すみません、", "えーと"]}
COUNTED = [
    ("en", "I'd like {} tickets."),
    ("en", "It costs {} yen"),
    ("en", "We are staying for {} nights."),
    ("en", "My room number is {}."),
    ("en", "Take {} tablets after meals."),
    ("ja", "切符を{}枚ください"),
    ("ja", "全部で{}円です"),
    ("ja", "{}人で予約したいんですが"),
    ("ja", "駅まで{}分かかります"),
    ("ja", "{}号室の鍵をお願いします"),
]
SEEDED = settings(derandomize=True, database=None, deadline=None, max_examples=200)


@pytest.mark.parametrize("case", HARMFUL_SLIPS, ids=lambda case: case["text"])
def test_sentences_where_a_slip_does_harm(translators, case):
    result = translators[case["from"]].translate(case["text"])
    text = unicodedata.normalize("NFKC", result.text)
    assert result.status in (Status.SURE, Status.UNSURE)
    assert all(re.search(wanted, text, re.IGNORECASE) for wanted in case["must"].split(" && ")), text
    assert not (case["must_not"] and re.search(case["must_not"], text, re.IGNORECASE)), text


@SEEDED
@given(st.sampled_from(FRAMES), st.booleans(), st.data())
def test_polarity_and_the_slot_word_are_carried(translators, frame, negated, data):
    source, *forms, words = frame
    target = "ja" if source == "en" else "en"
    pairs = [dict(zip(("en", "ja"), pair, strict=True)) for pair in words]
    word = data.draw(st.sampled_from(pairs))
    opening = data.draw(st.sampled_from(OPENINGS[source]))
    result = translators[source].translate(opening + forms[negated].format(word[source]))
    assert result.status is not Status.REFUSED
    if result.status is Status.SURE:
        text = result.text.replace("すみません", "").replace("なければなりません", "")
        assert bool(re.search(NEGATION[target], text, re.IGNORECASE)) == negated, text
        assert [pair for pair in pairs if pair[target] in text] == [word], text


@SEEDED
@given(st.sampled_from(COUNTED), st.integers(11, 99_999))
def test_a_number_is_carried(translators, frame, number):
    result = translators[frame[0]].translate(frame[1].format(number))
    assert result.status is not Status.REFUSED
    if result.status is Status.SURE:
        assert re.findall(r"\d+", result.text.replace(",", "")) == [str(number)]


@SEEDED
@given(st.sampled_from(["en", "ja"]), st.data())
def test_any_text_gives_a_result(translators, source, data):
    pieces = [word for frame in FRAMES if frame[0] == source for word in re.findall(r"\w+'?\w*|.", frame[2])]
    parts = st.one_of(st.sampled_from([*pieces, "7", ":", "$", "-", "0", ",", "?", " "]), st.text(max_size=2))
    result = translators[source].translate("".join(data.draw(st.lists(parts, max_size=14))))
    assert bool(result.text) == (result.status is not Status.REFUSED)
    assert 0 <= result.reliability <= 1
