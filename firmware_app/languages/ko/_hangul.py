"""Hangul syllables as their letters, and names into and out of the Latin alphabet."""

import re
from functools import partial

_ONSETS = "ㄱㄲㄴㄷㄸㄹㅁㅂㅃㅅㅆㅇㅈㅉㅊㅋㅌㅍㅎ"
_VOWELS = "ㅏㅐㅑㅒㅓㅔㅕㅖㅗㅘㅙㅚㅛㅜㅝㅞㅟㅠㅡㅢㅣ"
_FINALS = ("", *"ㄱㄲㄳㄴㄵㄶㄷㄹㄺㄻㄼㄽㄾㄿㅀㅁㅂㅄㅅㅆㅇㅈㅊㅋㅌㅍㅎ")
_LATIN_ONSETS = dict(zip(_ONSETS, "g,kk,n,d,tt,r,m,b,pp,s,ss,,j,jj,ch,k,t,p,h".split(","), strict=True))
_LATIN_VOWELS = dict(
    zip(_VOWELS, "a ae ya yae eo e yeo ye o wa wae oe yo u wo we wi yu eu ui i".split(), strict=True)
)
_LATIN_FINALS = {"": "", "ㄱ": "k", "ㄴ": "n", "ㄹ": "l", "ㅁ": "m", "ㅂ": "p", "ㅇ": "ng"}
_SURNAMES = {"김": "Kim", "이": "Lee", "박": "Park", "최": "Choi", "정": "Jung", "강": "Kang", "윤": "Yoon"}
_HEPBURN_ONSETS = dict(
    zip("k g s sh z j t ch ts d n h f b v p m r".split(), "ㅋㄱㅅㅅㅈㅈㅌㅊㅆㄷㄴㅎㅎㅂㅂㅍㅁㄹ", strict=True)
)
_HEPBURN = re.compile(r"(sh|ch|ts|[kgszjtdnhfbvpmr])?([yw]?[aiueo])(n(?![aiueoy])|([kstp])(?=\4|ch))?")
_DIGIT_NAMES = "영일이삼사오육칠팔구"


def is_syllable(character: str) -> bool:
    return "가" <= character <= "힣"


def letters(syllable: str) -> tuple[str, str, str]:
    """Onset, vowel and final; all empty for what is no syllable."""
    if not is_syllable(syllable):
        return "", "", ""
    number = ord(syllable) - ord("가")
    return _ONSETS[number // 588], _VOWELS[number // 28 % 21], _FINALS[number % 28]


def _syllable(onset: str, vowel: str, final: str) -> str:
    return chr(ord("가") + _ONSETS.index(onset) * 588 + _VOWELS.index(vowel) * 28 + _FINALS.index(final))


def changed(word: str, vowel: str | None = None, final: str | None = None) -> str:
    """The word with another vowel or final in its last syllable."""
    onset, old_vowel, old_final = letters(word[-1:])
    if not onset:
        return word
    return word[:-1] + _syllable(onset, vowel or old_vowel, old_final if final is None else final)


def final_sound(word: str) -> str:
    """The consonant that ends the word as it is read aloud, if any."""
    last = word[-1:]
    if last.isascii() and last.isdigit():
        return letters(_DIGIT_NAMES[int(last)])[2]
    if last.isascii():
        found = re.search(r"(?:[lLR]|le)$|([mnMN]|ng|ck)$", word)
        return "" if found is None else "ㄴ" if found[1] else "ㄹ"
    return letters(last)[2]


def romanize(name: str) -> str:
    """Revised Romanization, but the commonest surnames as passports have them."""
    if len(name) in (1, 3) and name[0] in _SURNAMES:
        return f"{_SURNAMES[name[0]]} {_romanized(name[1:])}".strip()
    return _romanized(name)


def _romanized(word: str) -> str:
    spelt = (
        _LATIN_ONSETS[o] + _LATIN_VOWELS[v] + _LATIN_FINALS.get(f, "t") for o, v, f in map(letters, word)
    )
    return "".join(spelt).replace("lr", "ll").title()


def from_hepburn(name: str, foreign: bool = False) -> str:
    """A name from Japanese as Korean spells it; unchanged if it is not Hepburn."""
    spelt = " ".join(_HEPBURN.sub(partial(_hepburn_syllable, foreign), word) for word in name.lower().split())
    return name if re.search("[a-z]", spelt) else spelt


def _hepburn_syllable(foreign: bool, found: re.Match[str]) -> str:
    consonant, vowel = found[1] or "", found[2]
    onset = _HEPBURN_ONSETS.get(consonant, "ㅇ")
    if foreign:
        onset = "ㅍ" if consonant == "f" else onset
    elif found.start() == 0:  # unaspirated at the start of a word
        onset = {"ㅋ": "ㄱ", "ㅌ": "ㄷ", "ㅊ": "ㅈ"}.get(onset, onset)
    if consonant == "sh" and vowel in ("a", "u", "o"):
        vowel = "y" + vowel
    elif consonant in ("s", "z", "ts") and vowel == "u":
        vowel = "eu"
    letter = next((jamo for jamo, latin in _LATIN_VOWELS.items() if latin == vowel), "")
    final = "ㄴ" if found[3] == "n" else "ㅅ" if found[3] else ""
    return _syllable(onset, letter, final) if letter else found[0]
