"""How Japanese sounds. Length of vowels is ignored, as the recognizer ignores it."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache

from firmware_app.languages._builder import CONTENT
from firmware_app.languages._ear import Heard, swaps
from firmware_app.languages._grammar import Mark
from firmware_app.languages.ja._analysis import HABITS, romanize
from firmware_app.languages.ja._sudachi import Morpheme, morphemes, readings

_KANJI = re.compile("[㐀-鿿]")
_NEGATIONS = ("ない", "無い", "ず", "ぬ")
_GRAMMAR = {"助詞", "助動詞", "数詞", "接頭辞"}
_LIGHT = ("為る", "下さる", "幾ら", "御座る", "居る")  # too common for their like-sounding words to be rivals
_MOST_READINGS = 4
# いち and しち and はち, に and し, and the counts ふつか and はつか, よっか and ようか.
_SIMILAR_NUMBERS = (
    ("1", "7"),
    ("1", "8"),
    ("7", "8"),
    ("2", "4"),
    ("9", "10"),
    ("2日", "20日"),
    ("4日", "8日"),
)
_OPPOSITES = (
    ("ませんでした", "ました"),
    ("ました", "ませんでした"),
    ("ません(?!でした)", "ます"),
    ("(?<!願いし)(?<!ござい)ます", "ません"),
    (r"(?<=です)か[?？。]?$", "が。"),
    (r"(?<=です)が[?？。]?$", "か?"),
    (r"(?<=[でま]す)。?$", "か?"),
    (r"(?<=ま)した。?$", "すか?"),
    ("ないで(?=くだ|下)", "て"),
    ("^いい[よねや]", "いいえ"),
    ("^(?:いい|い)え", "いいよ"),
    ("たくない", "たい"),
    ("たい(?=です|ん)", "たくない"),
    *((rf"(?<!\d){a}(?!\d)", b) for pair in _SIMILAR_NUMBERS for a, b in (pair, pair[::-1])),
)


def sound(*symbols: str) -> str:
    sounds = [_of_symbol(symbol) for symbol in symbols]
    return _joined(sounds) if all(sounds) else ""


def _of_symbol(symbol: str) -> str:
    if re.search(r"[\d+,]", symbol) or Mark.SCOPE in HABITS.get(symbol, CONTENT).marks:
        return ""
    return _of_kana("".join(morpheme.reading or morpheme.surface for morpheme in morphemes(symbol)))


@lru_cache(maxsize=4096)
def _of_kana(reading: str) -> str:
    latin = (
        romanize(reading).lower().replace("sh", "S").replace("ch", "C").replace("ts", "T").replace("'", "")
    )
    return re.sub(r"([^aiueon])\1", r"Q\1", latin) if latin.isascii() else ""


def _joined(sounds: Iterable[str]) -> str:
    # やく and きょく together are やっきょく.
    return re.sub("ku(?=k)|Tu(?=[ksStTCp])", "Q", "".join(sounds))


def _sounds(word: Morpheme) -> list[str]:
    if word.normal in _NEGATIONS and word.surface != "ず":
        return []
    # A kanji that was written for its sound may be meant in any of its readings.
    others = readings(word.surface) if len(word.surface) <= 2 and _KANJI.search(word.surface) else []
    found = dict.fromkeys(map(_of_kana, [word.reading or word.surface, *others]))
    return [*filter(None, found)][:_MOST_READINGS]


def _plain(word: Morpheme) -> str:
    return "" if word.normal in _LIGHT or _GRAMMAR.intersection(word.pos) else word.dictionary


class JapaneseEar:
    def words(self, text: str) -> list[Heard]:
        return [
            Heard(word.span, _sounds(word), _plain(word))
            for word in morphemes(text)
            if any(map(str.isalnum, word.surface))
        ]

    def join(self, sounds: Iterable[str]) -> str:
        return _joined(sounds)

    def lexicon(self, words: Mapping[str, Sequence[str]]) -> Mapping[str, Sequence[str]]:
        return words

    def respell(self, written: str, old: str, new: str) -> str:
        if written == old or not old or old[-1] not in "うくぐすつぬぶむるい":
            return new
        if old[-1] != new[-1]:
            return new if written[-1] == old[-1] else ""
        return new[:-1] + ("" if written == old[:-1] else written[-1])

    def opposites(self, text: str) -> Iterator[tuple[tuple[int, int], str]]:
        return swaps(text, _OPPOSITES)


def create() -> JapaneseEar:
    return JapaneseEar()
