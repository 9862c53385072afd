from decimal import Decimal

import pytest

from firmware_app.languages._grammar import Category
from firmware_app.languages._protocol import load
from firmware_app.languages._values import Clock, Code, Number
from firmware_app.languages.en._analysis import sentences
from firmware_app.languages.en._inflection import indefinite_article, inflect
from firmware_app.languages.en._tokens import normalize


def symbols(text):
    return [" ".join(token.symbol for token in tokens) for tokens, _ in sentences(normalize(text))]


def values(text, category):
    return [edge.value for edge in load("en").analyse(text)[0].edges if edge.category == category]


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("I can’t, and he doesn't", ["i can not , and he do not"]),
        ("dont go wheres my bag", ["do not go where is my bag"]),
        ("Mr. Smith's room. Is it 9 a.m. now?", ["mr smith 's room", "is it 9 am now"]),
        ("two thousand and fifteen", ["2015"]),
        ("a hundred twenty-five thousand six hundred", ["125600"]),
        ("three point five", ["3.5"]),
        ("six fifteen", ["6 15"]),
        ("the twenty-first", ["the +th 21"]),
        ("$7,500", ["7500 dollar"]),
        ("$9.05", ["9 dollar 5 cent"]),
        ("-5°", ["minus 5 degrees"]),
    ],
)
def test_tokens(text, expected):
    assert symbols(text) == expected


@pytest.mark.parametrize(
    ("text", "category", "value"),
    [
        ("at six fifteen", Category.CLOCK, Clock(6, 15)),
        ("at half past seven", Category.CLOCK, Clock(7, 30)),
        ("at a quarter to one", Category.CLOCK, Clock(12, 45)),
        ("at 7:05 P.M.", Category.CLOCK, Clock(7, 5, "pm")),
        ("room three o five", Category.CODE, Code("305")),
        ("call 090-1234-5678", Category.CODE, Code("090-1234-5678")),
        ("dial double five one", Category.CODE, Code("551")),
        ("two and a half", Category.NUMBER, Number(Decimal("2.5"))),
    ],
)
def test_values(text, category, value):
    assert value in values(text, category)


@pytest.mark.parametrize(
    ("lemma", "form", "expected"),
    [
        ("lose", "past", "lost"),
        ("take", "pp", "taken"),
        ("stop", "ing", "stopping"),
        ("child", "pl", "children"),
        ("ATM", "pl", "ATMs"),
        ("cheap", "er", "cheaper"),
        ("expensive", "est", "most expensive"),
    ],
)
def test_inflection(lemma, form, expected):
    assert inflect(lemma, form) == expected


def test_the_article_follows_the_sound():
    assert {indefinite_article(word) for word in ("egg", "hour", "ATM", "8", "X-ray")} == {"an"}
    assert {indefinite_article(word) for word in ("hotel", "uniform", "euro", "one")} == {"a"}
