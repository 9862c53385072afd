"""Rewrites English where eSpeak, Piper's front end, would misread it. It reads plain numbers well."""

import re
from collections.abc import Callable

from firmware_app.languages.en._pronounce_names import name_phonemes

_AMOUNT = r"\d+(?:,\d{3})*(?:\.\d+)?"
_CURRENCIES = {
    "$": ("dollar", "dollars", "cent", "cents"),
    "€": ("euro", "euros", "cent", "cents"),
    "£": ("pound", "pounds", "penny", "pence"),
    "¥": ("yen", "yen", "", ""),
}
_UNITS = {
    "mg": "milligram", "g": "gram", "kg": "kilogram", "ml": "milliliter",
    "mm": "millimeter", "cm": "centimeter", "km": "kilometer",
}  # fmt: skip
_TITLES = {"Mr": "Mister", "Mrs": "Missus", "Ms": "Miz", "Dr": "Doctor"}
_WITHOUT_MACRONS = str.maketrans("āīūēōĀĪŪĒŌ", "aiueoAIUEO")


def _digits(number: str) -> str:
    """One by one, with a pause between groups."""
    groups = ", ".join(" ".join(group) for group in re.findall(r"\d+", number))
    return f"plus {groups}" if number.startswith("+") else groups


def _price(match: re.Match[str]) -> str:
    one, many, small_one, small_many = _CURRENCIES[match[1]]
    whole, _, fraction = match[2].partition(".")
    if match[3] or len(fraction) != 2 or not small_one:
        return f"{match[2]}{match[3] or ''} {one if match[2] == '1' and not match[3] else many}"
    large = f"{whole} {one if whole == '1' else many}"
    small = f"{int(fraction)} {small_one if fraction == '01' else small_many}"
    return large if fraction == "00" else small if whole == "0" else f"{large} and {small}"


def _clock(match: re.Match[str]) -> str:
    hour, minute, half_of_day = int(match[1]), int(match[2]), match[3] or ""
    if minute:
        return f"{hour} {'oh ' if minute < 10 else ''}{minute}{half_of_day}"
    return (
        f"{hour}{half_of_day}" if half_of_day else f"{hour} " + ("o'clock" if 0 < hour <= 12 else "hundred")
    )


def _name(match: re.Match[str]) -> str:
    phonemes = name_phonemes(match[1].translate(_WITHOUT_MACRONS))
    # Piper drops punctuation that follows phonemes, and with it a question's tune.
    return f"[[{phonemes}{'z' if match[2] else ''}{match[3]}]]" if phonemes else match[0]


_RULES: tuple[tuple[str, Callable[[re.Match[str]], str]], ...] = (
    (r"\[(?=\[)|\](?=\])", lambda _: ""),  # the only phonemes in the result are those written here
    (r"\b(Mrs?|Ms|Dr)\.(?= [A-Z])", lambda match: _TITLES[match[1]]),
    (rf"([$€£¥])({_AMOUNT})( (?:thousand|million|billion))?", _price),
    (r"\b(\d{1,2}):(\d\d)\b( ?[apAP]\.?[mM]\b)?", _clock),
    # Phone numbers, postcodes and the like, but not a range such as 2-3 or 500-1000.
    (
        r"(?<![\w.,])(?!\d+00-\d+00\b(?!-))"
        r"(?:\+\d[\d -]{5,}\d|\d+(?:-\d+){2,}|\d{3,}-\d{4}|0\d{2,}|\d{9,})\b",
        lambda match: _digits(match[0]),
    ),
    (r"\b(\d+)-(?=\d+\b)", lambda match: f"{match[1]} to "),
    (r"(?i)\b((?:room|flight|extension|call|dial)(?: number)?(?: is)? )(\d{3,})\b(?![.,]\d)",
     lambda match: match[1] + _digits(match[2])),
    (r"\b([A-Z]{1,3})(\d{2,})\b", lambda match: f"{'-'.join(match[1])} {_digits(match[2])}"),
    (rf"\b({_AMOUNT}) ?({'|'.join(_UNITS)})\b",
     lambda match: f"{match[1]} {_UNITS[match[2]]}{'' if match[1] == '1' else 's'}"),
    (r"\b([A-ZĀĪŪĒŌ][a-zāīūēō]+)('s)?\b(?!['’])([.,?!;:]?)", _name),
)  # fmt: skip


def pronounce(text: str) -> str:
    """The text as a Piper voice should be given it; Japanese names become [[phonemes]]."""
    for pattern, rewrite in _RULES:
        text = re.sub(pattern, rewrite, text)
    return text
