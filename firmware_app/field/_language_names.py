"""The ways in which people and their files name a language."""

import re
import unicodedata

_NAMES = {
    "en": "en eng english anglais englisch 英語 英文 영어",
    "ja": "ja jp jpn japanese japonais japanisch 日本語 和文 일본어",
    "fr": "fr fra fre french français francais französisch フランス語 仏語 프랑스어",
    "de": "de deu ger german deutsch allemand ドイツ語 独語 독일어",
    "ko": "ko kr kor korean coréen koreanisch 韓国語 한국어",
}
_CODES = {name: code for code, names in _NAMES.items() for name in names.split()}
_QUALIFIED = re.compile(r"(\w+?)(?:(?:[-_](?:[a-z]{4}|[a-z]{2}|\d{3}))+| ?\(.*\)| text)?")
_BESIDE_THE_TEXT = re.compile(r"[-_](note|memo|kana|latn|name|type|tags|id)\b|\((romaji|kana|reading)\)")


def language_named(name: str) -> str:
    """The code for `JA`, `ja-JP`, `Japanese`, `日本語` or `English (US)`, or nothing."""
    plain = unicodedata.normalize("NFKC", name).strip().lower()
    found = None if _BESIDE_THE_TEXT.search(plain) else _QUALIFIED.fullmatch(plain)
    return _CODES.get(found[1], "") if found else ""
