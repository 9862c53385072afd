"""Katakana for words in Latin letters that OpenJTalk does not know, and would spell out."""

import re
import unicodedata
from functools import lru_cache
from typing import Any

import jaconv

from firmware_app.languages.en._pronounce_dictionary import arpabet, syllable_count
from firmware_app.languages.ja import _sudachi
from firmware_app.languages.ja._pronounce_engine import pyopenjtalk
from firmware_app.languages.ja._pronounce_romaji import morae

_KATAKANA = re.compile("[ァ-ヴー]+")
_LONG_VOWELS = str.maketrans({"ā": "aa", "ī": "ii", "ū": "uu", "ē": "ee", "ō": "oo"})
_UNACCENTED = str.maketrans({"ß": "ss", "ø": "o", "ł": "l", "æ": "ae", "œ": "oe", "đ": "d", "ı": "i"})
_LONGEST_INITIALS = 4


@lru_cache(maxsize=256)
def readable(word: str) -> str:
    """The word itself if OpenJTalk reads it well, or else its sound in katakana."""
    if len(word) == 1 or (word.isascii() and _known_to_openjtalk(word)):
        return word
    if reading := _dictionary_reading(word):
        return reading
    if "-" in word:
        return "".join(map(readable, word.split("-")))
    if word.isupper() and len(word) <= _LONGEST_INITIALS:
        return word
    decomposed = unicodedata.normalize("NFKD", word.lower().translate(_LONG_VOWELS).translate(_UNACCENTED))
    plain = re.sub("[^a-z']", "", decomposed)
    return (_dictionary_reading(plain.title()) or _sounded_out(plain)) if plain else word


def _known_to_openjtalk(word: str) -> bool:
    tokens = pyopenjtalk.run_frontend(word)
    if len(tokens) != 1 or tokens[0]["pos"] in ("フィラー", "記号"):  # its classes for the unknown
        return False
    return not _taken_for_initials(word, tokens[0]["read"])


def _taken_for_initials(word: str, reading: str) -> bool:
    """The dictionaries ignore case, and read Ito as I-T-O. A letter's name has two kana or more."""
    return word.istitle() and len(reading) >= 2 * len(word)


def _dictionary_reading(word: str) -> str:
    readings = _sudachi.readings(word.lower())
    return next((r for r in readings if _KATAKANA.fullmatch(r) and not _taken_for_initials(word, r)), "")


def _sounded_out(word: str) -> str:
    english = arpabet(word)
    # Jane and Joe could be Japanese by their letters, but their last one is silent.
    silent_e = (
        bool(english) and word.endswith("e") and (syllable_count(english) == 1 or english[-1].isalpha())
    )
    # In Okonkwo and the like only the w is foreign to Japanese.
    if morae(re.sub("(?<=[kg])w", "", word)) and not silent_e:
        kana = str(jaconv.alphabet2kata(re.sub("m(?=[bp])", "n", word).replace("nn", "n'n")))
        if _KATAKANA.fullmatch(kana):
            return kana
    return str(_model("P2K")(_unreduced(english, word)) if english else _model("C2K")(word.replace("'", "")))


def _unreduced(phonemes: list[str], word: str) -> list[str]:
    """Japanese gives an unstressed a its written value: Patel is パテル, not ポテル."""
    written = re.findall("[aeiouy]+", word)
    if len(written) != syllable_count(phonemes):
        return phonemes
    vowels = iter(written)
    return ["AE1" if p[-1].isdigit() and (next(vowels), p) == ("a", "AH0") else p for p in phonemes]


def _model(name: str) -> Any:
    """From phonemes or from letters. Not kept: it is seldom needed, and its answers are cached."""
    import e2k

    return getattr(e2k, name)()
