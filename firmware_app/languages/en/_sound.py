"""How English sounds: the CMU dictionary's phonemes, without stress."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from firmware_app.languages._ear import Heard, swaps
from firmware_app.languages.en._analysis import HABITS
from firmware_app.languages.en._pronounce_dictionary import arpabet, arpabets

_TWO_LETTERS = "AA AE AH AO AW AY CH DH EH ER EY HH IH IY JH NG OW OY SH TH UH UW ZH".split()
_CHARACTERS = dict(zip(_TWO_LETTERS, "ɑæʌɔaIʧðɛɝehɪiʤŋoOʃθʊuʒ", strict=True))
_WORD = re.compile(r"[^\W_]+(?:'[a-z]+)?")
_NEGATION = re.compile(r"no|not|never|none|nothing|without|cannot|\w+n't")
_STEMS = ("thir", "for", "fif", "six", "seven", "eigh", "nine")
_SIMILAR = (
    *((str(10 + n), str(10 * n)) for n in range(3, 10)),
    *((f"{stem.replace('for', 'four')}teen", f"{stem}ty") for stem in _STEMS),
    *((verb, f"{verb}n't") for verb in "is are was were do does did have has could would should".split()),
    ("can", "can't"),
    ("want", "won't"),
    ("now", "not"),
    # Function words that sound the same.
    ("who's", "whose"),
    ("there's", "theirs"),
    ("you're", "your"),
    ("they're", "their"),
)
_OPPOSITES = [(rf"\b{a}\b(?!')", b) for pair in _SIMILAR for a, b in (pair, pair[::-1])]


def _spelt(phonemes: Iterable[str]) -> str:
    return "".join(_CHARACTERS.get(name[:2], name[0].lower()) for name in phonemes)


@lru_cache(maxsize=4096)
def _sounds(word: str) -> tuple[str, ...]:
    if _NEGATION.fullmatch(word) or any(map(str.isdigit, word)):
        return ()
    # The recognizer's invented words are in no dictionary; they are compared by spelling, in capitals.
    return (_spelt(arpabet(word)) or word.upper(),)


class EnglishEar:
    def words(self, text: str) -> list[Heard]:
        return [
            Heard(found.span(), _sounds(found[0].lower()), "" if found[0].lower() in HABITS else found[0])
            for found in _WORD.finditer(text)
        ]

    def join(self, sounds: Iterable[str]) -> str:
        return re.sub(r"(.)\1", r"\1", "".join(sounds))

    def lexicon(self, words: Mapping[str, Sequence[str]]) -> Mapping[str, Sequence[str]]:
        symbols = sorted({symbol for group in words.values() for symbol in group})
        known = arpabets(symbols)
        by_sound: dict[str, list[str]] = {}
        for symbol in symbols:
            for sound in filter(None, (_spelt(known.get(symbol, ())), symbol.upper())):
                by_sound.setdefault(sound, []).append(symbol)
        return by_sound

    def respell(self, written: str, old: str, new: str) -> str:
        return new.capitalize() if written[:1].isupper() and written != "I" else new

    def opposites(self, text: str) -> Iterator[tuple[tuple[int, int], str]]:
        return swaps(text, _OPPOSITES)


def create() -> EnglishEar:
    return EnglishEar()
