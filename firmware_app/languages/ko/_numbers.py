"""Native and Sino-Korean numbers, read and said."""

import re
from collections.abc import Iterator
from decimal import Decimal
from typing import NamedTuple

from firmware_app.languages.ko._tables import NATIVE_COUNTERS

_SINO_DIGITS = "영일이삼사오육칠팔구"
_POWERS = {"십": 10, "백": 100, "천": 1000}
_MYRIADS = {"만": 10**4, "억": 10**8}
_ONES = ("", *"한 두 세 네 다섯 여섯 일곱 여덟 아홉".split())
_TENS = ("", *"열 스물 서른 마흔 쉰 예순 일흔 여든 아흔".split())
_ALONE = {"하나": 1, "둘": 2, "셋": 3, "넷": 4}
_NATIVE = re.compile(
    f"(?:(스무|{'|'.join(_TENS[1:])}) ?)?({'|'.join([*_ALONE, *_ONES[1:]])})?",
)
_ARABIC = r"\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d{1,15}(?:\.\d+)?"
_SINO_PIECE = re.compile(f" ?({_ARABIC}|[일이삼사오육칠팔구십백천만억])", re.ASCII)
_SPELT_CODE = re.compile("(?:[공영일이삼사오육칠팔구] ?){3,}")

TAKE_NATIVE = NATIVE_COUNTERS - {"부", "편"} | frozenset(
    "시 시간 세트 살 달 사람 가지 군데 정거장 번째 자리 블록 밤 판 줄".split()
)
_TAKE_SINO = frozenset(
    """원 엔 달러 불 센트 유로 파운드 분 초 일 월 년 주 개월 박 층 호 번 회 인 세 도
    퍼센트 프로 미터 킬로 그램 센티 리터 마일 인치""".split()
)
_COUNTERS = tuple(TAKE_NATIVE | _TAKE_SINO)
# After a native number these count people and occasions, not minutes and numbers in a series.
AFTER_NATIVE = {"분": "명", "번": "회"}


class Numeral(NamedTuple):
    amount: Decimal
    length: int  # in characters
    native: bool = False
    alone: bool = False  # 하나 and 둘 need no counter


def numerals(text: str) -> Iterator[Numeral]:
    """The numbers with which the text may begin."""
    found = _NATIVE.match(text)
    if found and (said := found[0].rstrip()):
        tens = 2 if found[1] == "스무" else _TENS.index(found[1] or "")
        ones = _ALONE.get(found[2]) or _ONES.index(found[2] or "")
        counted = text[len(said) :].lstrip().startswith((*TAKE_NATIVE, *AFTER_NATIVE))
        if counted or found[2] in _ALONE or ones > 4 or (tens and ones):
            yield Numeral(Decimal(tens * 10 + ones), len(said), True, not counted)
    readings = list(_sino(text))
    for numeral in readings[-2:]:
        said, rest = text[: numeral.length], text[numeral.length :]
        plain = said[0].isdigit() or len(said) > 1  # a lone 이 or 사 is more often a word
        counted = rest.lstrip().startswith(_COUNTERS if plain else tuple(_TAKE_SINO))
        if counted or (plain and numeral is readings[-1]) or (said[-1].isdigit() and rest[:1] == " "):
            yield numeral


def _sino(text: str) -> Iterator[Numeral]:
    """The value after each piece of 이만 오천 or 2만 5000."""
    total = group = Decimal(0)
    digit: Decimal | None = None
    position, power, myriad = 0, 10**4, 10**12
    while found := _SINO_PIECE.match(text, position):
        piece, spaced = found[1], found[0][0] == " "
        if piece in _POWERS and _POWERS[piece] < power:
            power = _POWERS[piece]
            group, digit = group + (digit or 1) * power, None
        elif piece in _MYRIADS and _MYRIADS[piece] < myriad:
            myriad, power = _MYRIADS[piece], 10**4
            total, group, digit = total + (group + (digit or 0) or 1) * myriad, Decimal(0), None
        elif digit is None and piece not in _POWERS | _MYRIADS and not (spaced and not position):
            digit = Decimal(_SINO_DIGITS.index(piece) if piece in _SINO_DIGITS else piece.replace(",", ""))
        else:
            return
        position = found.end()
        yield Numeral(total + group + (digit or 0), position)


def spelt_code(text: str) -> tuple[str, int]:
    """The digits of 공일공 이삼사, and how many characters say them."""
    found = _SPELT_CODE.match(text)
    said = found[0].rstrip() if found else ""
    return "".join("-" if c == " " else str(_SINO_DIGITS.find(c.replace("공", "영"))) for c in said), len(
        said
    )


def native(number: int) -> str:
    """From 1 to 99, as it stands before a counter."""
    return "스무" if number == 20 else _TENS[number // 10] + _ONES[number % 10]


def sino(number: int) -> str:
    for name, size in (("억", 10**8), ("만", 10**4), ("천", 1000), ("백", 100), ("십", 10)):
        if number >= size:
            many, rest = divmod(number, size)
            return (sino(many) if many > 1 or name == "억" else "") + name + (sino(rest) if rest else "")
    return _SINO_DIGITS[number]
