"""Endings on and off stems. An ending is written as it stands after 먹: 어요, 으면, 습니다, 는."""

import re
import unicodedata
from functools import lru_cache
from typing import NamedTuple

from firmware_app.languages.ko._hangul import changed, final_sound, letters
from firmware_app.languages.ko._mecab import stem_cost

VERB, ADJECTIVE, COPULA = "verb", "adjective", "copula"

_REGULAR = {"ㅂ": "입잡씹좁접집뽑업", "ㅎ": "좋놓넣낳닿쌓"}
_IRREGULAR = {"ㄷ": ("듣", "걷", "묻", "싣", "깨닫"), "ㅅ": ("낫", "짓", "붓", "젓", "잇", "긋")}
_REGULAR_REU = ("따르", "치르", "들르")
_CONTRACTED = {"ㅗ": "ㅘ", "ㅜ": "ㅝ", "ㅣ": "ㅕ", "ㅚ": "ㅙ"}
_UNCONTRACTED = {
    **{short: full for full, short in _CONTRACTED.items()}, "ㅏ": "ㅡ", "ㅓ": "ㅡ", "ㅐ": "ㅏㅓ", "ㅒ": "ㅑ",
}  # fmt: skip
_PARTICLE_PAIRS = (
    ("이에요", "예요"), ("이었", "였"), ("이라", "라"), ("이랑", "랑"), ("이나", "나"), ("이요", "요"),
    ("이죠", "죠"),
    ("이세요", "세요"), ("이면", "면"), ("이든", "든"), ("으로", "로"), ("은", "는"), ("을", "를"),
    ("과", "와"), ("이", "가"),
)  # fmt: skip
_FUSED = {
    "저가": "제가",
    "저의": "제",
    "누구가": "누가",
    "뭐로": "뭘로",
    "뭐를": "뭘",
    "여기에서": "여기서",
    "어디에서": "어디서",
}


class Predicate(NamedTuple):
    stem: str  # of a copula, the noun before it
    kind: str


def _irregular_final(stem: str) -> str:
    final = letters(stem[-1])[2]
    if final in _REGULAR:
        return "" if stem[-1] in _REGULAR[final] or stem.endswith("수줍") else final
    return final if stem.endswith(_IRREGULAR.get(final, ())) else ""


def _infinitive(stem: str) -> str:
    _, vowel, final = letters(stem[-1])
    harmony = "아" if vowel in ("ㅏ", "ㅗ", "ㅑ") and final != "ㅆ" else "어"
    irregular = _irregular_final(stem)
    if irregular == "ㅂ":
        return changed(stem, final="") + ("와" if stem[-1] in "돕곱" else "워")
    if irregular == "ㅎ" or stem[-1] == "하" or stem in ("그러", "이러"):
        return changed(stem, "ㅒ" if vowel == "ㅑ" else "ㅐ", "")
    if irregular:
        return changed(stem, final="ㄹ" if irregular == "ㄷ" else "") + harmony
    if final or vowel in ("ㅟ", "ㅢ"):
        return stem + harmony
    if vowel != "ㅡ":
        return changed(stem, _CONTRACTED.get(vowel))
    bright = letters(stem[-2:-1])[1] in ("ㅏ", "ㅗ") and stem[-1] != "쓰"
    if stem[-1] == "르" and not stem.endswith(_REGULAR_REU):
        stem = changed(stem[:-1], final="ㄹ") + "르"
    return changed(stem, "ㅏ" if bright else "ㅓ")


def attach(stem: str, ending: str) -> str:
    onset, vowel, coda = letters(ending[:1])
    final = letters(stem[-1])[2]
    if (onset, vowel) == ("ㅇ", "ㅓ"):
        return changed(_infinitive(stem), final=coda) + ending[1:]
    if (onset, vowel) == ("ㅇ", "ㅡ"):
        irregular = _irregular_final(stem)
        if irregular in ("ㄷ", "ㅅ"):
            return changed(stem, final="ㄹ" if irregular == "ㄷ" else "") + ending
        if final == "ㄹ" and not coda and letters(ending[1:2])[0] not in ("ㄴ", "ㅅ"):
            return stem + ending[1:]
        if irregular or final in ("", "ㄹ"):
            return changed(changed(stem, final="") + "우" * (irregular == "ㅂ"), final=coda) + ending[1:]
    if final in ("", "ㄹ") and ending.startswith(("습", "는다")):
        return changed(stem, final=coda) + ending[1:]
    return (changed(stem, final="") if final == "ㄹ" and onset == "ㄴ" else stem) + ending


@lru_cache(maxsize=512)
def _constant_part(ending: str) -> str:
    spelt = unicodedata.normalize("NFD", ending)
    varies = letters(ending[0])[:2] in (("ㅇ", "ㅓ"), ("ㅇ", "ㅡ")) or ending.startswith(("습", "는다"))
    return spelt[2:] if varies else spelt


def detach(word: str, ending: str) -> list[str]:
    """Every stem, real or not, that this ending would turn into the word."""
    spelt, constant = unicodedata.normalize("NFD", word), _constant_part(ending)
    if not spelt.endswith(constant) or spelt == constant:
        return []
    base = unicodedata.normalize("NFC", spelt[: len(spelt) - len(constant)])
    guesses = [changed(base[:-1], final="") + "르"]
    for cut in filter(None, (base, base[:-1])):
        _, vowel, final = letters(cut[-1])
        guesses += [
            changed(cut, other, coda)
            for other in vowel + _UNCONTRACTED.get(vowel, "")
            for coda in (final, *(("ㄷ",) if final else "ㄹㅂㅅㅎ"))
        ]
    found = [stem for stem in dict.fromkeys(guesses) if attach(stem, ending) == word]
    if ending[0] in "어었" and base.endswith(("되어", "주어", "보아", "하여", "이어")):
        found.append(base[:-1])
    return found


def with_particle(noun: str, following: str) -> str:
    """The particle that starts `following` takes the shape that the noun's last sound asks for."""
    final = final_sound(noun)
    for closed, opened in _PARTICLE_PAIRS:
        if found := re.match(f"(?:{closed}|{opened})" + r"(?!\w)" * (len(closed) == 1), following):
            is_open = not final or (final == "ㄹ" and opened == "로")
            following = (opened if is_open else closed) + following[found.end() :]
            break
    particle, space, rest = following.partition(" ")
    return _FUSED.get(noun + particle, noun + particle) + space + rest


def inflect(predicate: Predicate, ending: str) -> str:
    """As `attach`, for the endings that differ between verbs, adjectives and the copula."""
    stem, kind = predicate
    exists = kind != COPULA and stem.endswith(("있", "없"))
    tensed = kind != COPULA and not exists and letters(stem[-1])[2] == "ㅆ"
    if ending.startswith("는다") and (kind != VERB or exists or tensed):
        ending = ("라" if kind == COPULA or stem.endswith("아니") else "다") + ending[2:]
    elif ending.startswith("은가") and (exists or tensed or kind == VERB):
        ending = "나" + ending[2:]
    elif re.match(r"[은는](?!\w)", ending) and tensed:
        return attach(untensed(stem), "은" + ending[1:])
    elif ending.startswith("은") and exists:
        ending = "는" + ending[1:]
    elif ending.startswith("는") and kind != VERB and not (exists or tensed):
        ending = "은" + ending[1:]
    if stem.endswith("아니") and ending[:1] in ("어", "었"):
        return stem + re.sub("^어요", "에요", ending)
    if kind != COPULA:
        return attach(stem, ending)
    if ending[:1] in ("어", "었", "라"):
        return with_particle(stem, "이" + re.sub("^어요", "에요", re.sub("^어(?=[서도])", "라", ending)))
    return attach(stem + "이", ending)


def untensed(stem: str) -> str:
    return stem[:-1] if stem.endswith("겠") else min(detach(stem, "었"), key=stem_cost, default=stem)
