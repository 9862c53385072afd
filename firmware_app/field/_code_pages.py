"""Spreadsheets save text in the system's code page, and do not say which it was."""

import codecs
import re
from collections.abc import Callable
from contextlib import suppress

from firmware_app._errors import WaywordError
from firmware_app._text_files import decode

_LEAST_SHARE = 0.9
_KANA = re.compile("[ぁ-ヶ]")
_WESTERN = frozenset("àâäçéèêëîïôöùûüÿœæßñáíóúÀÂÄÇÉÈÊÎÔÖÜŒ«»‘’“”„–—…€£¥°\xa0")
_WIDE_IN_A_WORD = re.compile("(?<=[A-Za-z])[^\0-\u303f]|[^\0-\u303f](?=[a-z])")


def decode_saved(data: bytes, name: str, encoding: str | None = None) -> str:
    """Unicode, or else the one code page in which the bytes are everyday text."""
    if encoding:
        return decode(_recoded(data, name, encoding), name)
    try:
        return decode(data, name)
    except WaywordError:
        if b"\0" in data or data.startswith(codecs.BOM_UTF8) or _is_mostly_utf8(data):
            raise
    readings = {}
    for page, is_everyday in _PAGES.items():
        with suppress(UnicodeDecodeError):
            if is_everyday(text := data.decode(page)):
                readings[page] = text
    # Kana come of no other code page by chance.
    readings = {page: text for page, text in readings.items() if _KANA.search(text)} or readings
    if len(readings) != 1:
        doubt = f"could be {' or '.join(readings)}" if readings else "is not one that can be recognised"
        raise WaywordError(
            f"{name}: its encoding {doubt}; save it as UTF-8 text or XLSX, or import it with --encoding"
        )
    return decode(readings.popitem()[1].encode(), name)


def _recoded(data: bytes, name: str, encoding: str) -> bytes:
    try:
        # What Windows calls Shift_JIS has more characters than the standard.
        page = "cp932" if codecs.lookup(encoding).name == "shift_jis" else encoding
        return data.decode(page).encode()
    except LookupError:
        raise WaywordError(f"{encoding!r} is no encoding; try shift_jis, cp949 or cp1252") from None
    except UnicodeError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise WaywordError(f"{name}, line {line}: this is not {encoding}; check the encoding") from None


def _is_mostly_utf8(data: bytes) -> bool:
    """Then it is damaged, and another code page would only hide that."""
    return _share(data.decode(errors="replace"), lambda character: character != "\ufffd") > 0.7


def _share(text: str, is_usual: Callable[[str], bool]) -> float:
    foreign = [character for character in text if not character.isascii()]
    return sum(map(is_usual, foreign)) / len(foreign) if foreign else 1.0


def _is_japanese(text: str) -> bool:
    def is_usual(character: str) -> bool:  # signs, kana and the first level of kanji
        return b"\x81" <= character.encode("cp932", errors="replace") < b"\x98\x73"

    if len(_KANA.findall(text)) > 2:
        return _share(text, lambda c: is_usual(c) or "一" <= c <= "鿿" or "｡" <= c <= "ﾟ") >= _LEAST_SHARE
    # An accent or curly apostrophe and the letter after it read as one kanji.
    return _share(text, is_usual) >= _LEAST_SHARE and not _WIDE_IN_A_WORD.search(text)


def _is_korean(text: str) -> bool:
    def is_usual(character: str) -> bool:  # signs and the everyday syllables
        code = character.encode("cp949")
        return code[-1] > 0xA0 and (0xA1 <= code[0] <= 0xA3 or 0xB0 <= code[0] <= 0xC8)

    return _share(text, is_usual) >= _LEAST_SHARE


def _is_western(text: str) -> bool:
    return _share(text, _WESTERN.__contains__) >= _LEAST_SHARE and not re.search("[À-ÿ]{4}", text)


_PAGES: dict[str, Callable[[str], bool]] = {
    "cp932": _is_japanese,
    "cp949": _is_korean,
    "cp1252": _is_western,
}
