"""Rewrites Japanese where OpenJTalk would misread it. It reads most counters, dates and prices well."""

import re
from collections.abc import Callable

from firmware_app.languages.ja._pronounce_names import readable

# Two beats each, as in dictating a number.
_DIGITS = ("ゼロ", "イチ", "ニー", "サン", "ヨン", "ゴー", "ロク", "ナナ", "ハチ", "キュー")
_CURRENCIES = {"¥": "円", "$": "ドル", "€": "ユーロ", "£": "ポンド"}
_UNITS = {
    "mg": "ミリグラム", "g": "グラム", "kg": "キログラム", "ml": "ミリリットル",
    "mm": "ミリメートル", "cm": "センチメートル", "m": "メートル", "km": "キロメートル",
}  # fmt: skip
_LETTER = "A-Za-zÀ-ÖØ-öø-ɏḀ-ỿ"


def _digits(number: str) -> str:
    """One by one, with a pause between groups."""
    groups = "、".join(
        "".join(_DIGITS[int(digit)] for digit in group) for group in re.findall(r"\d+", number)
    )
    return f"プラス{groups}" if number.startswith("+") else groups


def _clock(match: re.Match[str]) -> str:
    hour, minute = int(match[1]), int(match[2])
    return f"{hour}時{minute}分" if minute else f"{hour}時"


_RULES: tuple[tuple[str, Callable[[re.Match[str]], str]], ...] = (
    (r"([¥$€£])(\d+(?:,\d{3})*(?:\.\d+)?)", lambda match: match[2] + _CURRENCIES[match[1]]),
    (r"(?<!\d)(\d{1,2}):(\d\d)(?!\d)", _clock),
    # Phone numbers, postcodes and the like, but not a range such as 2-3 or 500-1000.
    (
        r"(?<![\d.,])(?!\d+00-\d+00(?![\d-]))(?:\+\d[\d -]{5,}\d|\d+(?:-\d+){2,}|\d{3,}-\d{4,}|0\d{2,})",
        lambda match: _digits(match[0]),
    ),
    (r"(?<=番号は)\d{3,}(?![\d,.])|(?<=[A-Z])\d{3,}(?![\d便])", lambda match: _digits(match[0])),
    (r"(?<=\d)[-~〜](?=\d)", lambda _: "から"),
    (r"(?<![0-9A-Za-z])[-−](?=\d)", lambda _: "マイナス"),
    (rf"(?<=\d) ?({'|'.join(_UNITS)})(?![A-Za-z])", lambda match: _UNITS[match[1]]),
    (r"(?<![\d.,])20[歳才]", lambda _: "ハタチ"),
    (r"(?<![\d.,])0時(?!間)", lambda _: "零時"),
    (rf"[{_LETTER}]+(?:['’-][{_LETTER}]+)*", lambda match: readable(match[0].replace("’", "'"))),
    (r"(?<=[ァ-ヴーA-Za-z]) (?=[ァ-ヴーA-Za-z])", lambda _: "・"),
)


def pronounce(text: str) -> str:
    """The text as OpenJTalk, or a Piper voice built on it, should be given it."""
    for pattern, rewrite in _RULES:
        text = re.sub(pattern, rewrite, text)
    return text
