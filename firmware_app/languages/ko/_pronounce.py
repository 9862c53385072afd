"""Spells out the numbers that a voice would misread: 7시 is 일곱 시, but 7분 is 칠 분."""

import re

from firmware_app.languages.ko._numbers import TAKE_NATIVE, native, sino

_NATIVE_COUNTER = re.compile(f" ?(?!개월|달러)(?:{'|'.join(TAKE_NATIVE)})")
_CODE = re.compile(r"\d+(?:-\d+)+|(?<![\d,.])0\d+", re.ASCII)
_WHOLE_NUMBER = re.compile(r"(?<![\d.,])(?:\d{1,3}(?:,\d{3}){1,3}|\d{1,12})(?![.,]?\d)", re.ASCII)


def _digits(found: re.Match[str]) -> str:
    return "".join(", " if c == "-" else "공" if c == "0" else sino(int(c)) for c in found[0])


def _number(found: re.Match[str]) -> str:
    number, rest = int(found[0].replace(",", "")), found.string[found.end() :]
    if rest.startswith("월") and number in (6, 10):
        return "유" if number == 6 else "시"
    largest = 12 if re.match("시(?!간)", rest) else 99
    if 0 < number <= largest and _NATIVE_COUNTER.match(rest):
        return native(number) + " " * (rest[0] != " ")
    return sino(number)


def pronounce(text: str) -> str:
    return _WHOLE_NUMBER.sub(_number, _CODE.sub(_digits, text))
