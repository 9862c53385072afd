"""Korean: endings, particles and numbers by rule, and meaning carried to and from English."""

import csv
import re
import unicodedata
from decimal import Decimal
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from firmware_app import Status, Translator
from firmware_app.languages._grammar import Category
from firmware_app.languages._protocol import WordingError, load
from firmware_app.languages._tree import Blank
from firmware_app.languages._values import Clock, Code, Number
from firmware_app.languages.ko._conjugation import attach, detach, with_particle
from firmware_app.languages.ko._hangul import from_hepburn, romanize
from firmware_app.languages.ko._numbers import native, sino
from firmware_app.languages.ko._pronounce import pronounce

with (Path(__file__).parent / "data" / "meaning-ko.tsv").open(encoding="utf-8") as file:  # model-written
    HARMFUL_SLIPS = list(csv.DictReader(file, delimiter="\t", quoting=csv.QUOTE_NONE))

NEGATION = {"en": r"n't|\b(not|no|cannot|without|never)\b", "ko": r"않|없|못|\b안 |마세요|아닙|[빼뺀]"}
SEEDED = settings(derandomize=True, max_examples=60, deadline=None)


@pytest.fixture(scope="module")
def from_language(models):
    return {"ko": Translator("ko", "en"), "en": Translator("en", "ko")}


def values(text):
    return {edge.value for lattice in load("ko").analyse(text) for edge in lattice.edges}


def symbols(wording):
    return " ".join(word.symbol for word in load("ko").read([wording], Category.CLAUSE, {}))


@pytest.mark.parametrize(
    "forms",
    [
        "먹 먹어요 먹습니다 먹으세요 먹을까요",
        "가 가요 갑니다 가세요 갈까요",
        "오 와요 옵니다 오세요 올까요",
        "하 해요 합니다 하세요 할까요",
        "열 열어요 엽니다 여세요 열까요",
        "듣 들어요 듣습니다 들으세요 들을까요",
        "받 받아요 받습니다 받으세요 받을까요",
        "돕 도와요 돕습니다 도우세요 도울까요",
        "입 입어요 입습니다 입으세요 입을까요",
        "낫 나아요 낫습니다 나으세요 나을까요",
        "부르 불러요 부릅니다 부르세요 부를까요",
        "아프 아파요 아픕니다 아프세요 아플까요",
        "그렇 그래요 그렇습니다 그러세요 그럴까요",
    ],
)
def test_polite_endings_go_on_and_come_off(forms):
    stem, *words = forms.split()
    for word, ending in zip(words, ("어요", "습니다", "으세요", "을까요"), strict=True):
        assert attach(stem, ending) == word
        assert stem in detach(word, ending)


@pytest.mark.parametrize(
    "forms",
    [
        "방 방이 방을 방으로 방과 방이에요",
        "표 표가 표를 표로 표와 표예요",
        "호텔 호텔이 호텔을 호텔로 호텔과 호텔이에요",
        "302 302가 302를 302로 302와 302예요",
        "ATM ATM이 ATM을 ATM으로 ATM과 ATM이에요",
    ],
)
def test_particles_follow_the_final_consonant(forms):
    noun, *words = forms.split()
    assert [with_particle(noun, particle) for particle in ("이", "을", "으로", "과", "이에요")] == words


@pytest.mark.parametrize(
    ("meant", "said"),
    [
        ("먹다 +pot +neg", ["못 먹어요.", "먹지 못합니다.", "먹을 수 없는데요."]),
        ("예약 하다 +neg +past", ["예약 안 했어요.", "예약하지 않았습니다."]),
        ("열다 +couldyou", ["열어 주시겠어요?", "열어 주실 수 있나요?", "열어 주실래요?"]),
        ("어디 이다 +q", ["어디예요?", "어디입니까?", "어디죠?", "어디인가요?"]),
    ],
)
def test_politeness_does_not_change_the_symbols(meant, said):
    assert {symbols(wording) for wording in said} == {meant}


def test_a_wording_with_no_such_ending_is_refused():
    with pytest.raises(WordingError, match="is no ending"):
        load("ko").read([Blank("V"), "호텔"], Category.CLAUSE, {"V": Category.VERB})


@SEEDED
@given(st.integers(1, 999_999_999))
def test_sino_korean_numbers_are_read_back(number):
    assert Number(Decimal(number)) in values(f"{sino(number)} 원입니다")


@SEEDED
@given(st.integers(1, 99))
def test_native_numbers_are_read_back(number):
    assert Number(Decimal(number)) in values(f"{native(number)} 개 주세요")


def test_no_part_of_a_number_is_read_on_its_own():
    found = {value for value in values("2만 5천 원이에요") if isinstance(value, Number)}
    assert found == {Number(Decimal(25_000))}


@pytest.mark.parametrize(
    ("text", "value"),
    [
        ("오후 열두 시 삼십오 분에", Clock(12, 35, "pm")),
        ("7시 반이에요", Clock(7, 30)),
        ("공일공 일이삼사 오육칠팔입니다", Code("010-1234-5678")),
        ("KE 703편", Code("KE703")),
    ],
)
def test_times_and_codes(text, value):
    assert value in values(text)


def test_the_voice_is_given_numbers_as_they_are_said():
    assert pronounce("6월 7일 7시 7분, 21명, 15,000원") == "유월 칠일 일곱 시 칠분, 스물한 명, 만오천원"
    assert pronounce("010-25") == "공일공, 이오"


def test_names_change_script():
    assert romanize("김민수") == "Kim Minsu"
    assert [from_hepburn(name) for name in ("Tanaka", "Hattori", "Shinji")] == ["다나카", "핫토리", "신지"]


@pytest.mark.parametrize("case", HARMFUL_SLIPS, ids=lambda case: case["text"])
def test_sentences_where_a_slip_does_harm(from_language, case):
    result = from_language[case["from"]].translate(case["text"])
    text = unicodedata.normalize("NFKC", result.text)
    must, must_not = (case[column].replace("NOT", NEGATION[case["to"]]) for column in ("must", "must_not"))
    assert result.status in (Status.SURE, Status.UNSURE)
    assert all(re.search(wanted, text, re.IGNORECASE) for wanted in must.split(" && ")), text
    assert not (must_not and re.search(must_not, text, re.IGNORECASE)), text


@pytest.mark.parametrize(
    ("english", "korean"),
    [
        ("Could you open the window?", "창문을 열어 주시겠어요?"),
        ("Please don't call a taxi.", "택시를 부르지 마세요."),
        ("I bought two tickets.", "표 두 장을 샀습니다."),
        ("The soup was cold.", "수프는 차가웠습니다."),
        ("Where is the pharmacy?", "약국은 어디인가요?"),
    ],
)
def test_korean_is_inflected(from_language, english, korean):
    assert from_language["en"].translate(english).text == korean


def test_only_the_tone_would_tell_so_it_is_not_sure(from_language):
    translate = from_language["ko"].translate
    assert translate("수영장이 있어요?").text.endswith("?")
    assert translate("수영장이 있어요.").text.endswith(".")
    assert translate("수영장이 있어요").status is Status.UNSURE


@SEEDED
@given(
    st.lists(
        st.sampled_from([*"안못이가을시분만천요7-:,?. ", "주세요", "했어요", "두 ", "ㄱ", "A"]), max_size=14
    )
)
def test_any_text_gives_a_result(from_language, pieces):
    result = from_language["ko"].translate("".join(pieces))
    assert bool(result.text) == (result.status is not Status.REFUSED)
