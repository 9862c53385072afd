"""What MeCab and its Korean dictionary say about words and stems."""

import threading
from functools import cache, lru_cache
from typing import Any, NamedTuple

import mecab

UNKNOWN_STEM = 130
_lock = threading.Lock()  # a tagger serves one call at a time
_PREDICATE_TAGS = ("VV", "VA", "VX", "VCN", "XSV", "XSA")
_HEAD_TAGS = ("N", "M", "IC", "XR", "XP", "XSN", "SL", "SN", "UN")
_TAKEN_FOR_NOUNS = ("나", "날", "널", "추", "기", "안", "절이", "녹이", "속이", "망설이")
# The dictionary gives these the other class, or both.
_ADJECTIVES = ("싶", "필요하", "가능하", "편하", "싸", "짜", "늦", "아니", "피곤하", "괜찮", "크", "달", "적")


class Morpheme(NamedTuple):
    surface: str
    tag: str  # of its first part, if it is a contraction
    lemma: str
    contracted: bool


class Tagged(NamedTuple):
    """The likeliest analysis of a word in its sentence."""

    head: str  # the noun before any particle, or the dictionary form of a predicate
    cuts: tuple[int, ...]  # where its morphemes meet
    is_name: bool


@cache
def _tagger() -> Any:
    return mecab.MeCab()


def _morphemes(text: str) -> list[Morpheme]:
    with _lock:
        found = _tagger().parse(text)
    return [
        Morpheme(
            m.surface,
            m.pos.split("+")[0],
            m.feature.expression.split("/")[0] if m.feature.type == "Inflect" else m.surface,
            "+" in m.pos,
        )
        for m in found
    ]


def tag(words: list[str]) -> list[Tagged]:
    pending = _morphemes(" ".join(words) + ".")
    tagged = []
    for word in words:
        own: list[Morpheme] = []
        ends = [0]
        while pending and ends[-1] < len(word):
            own.append(pending.pop(0))
            ends.append(ends[-1] + len(own[-1].surface))
        head = ""
        for morpheme in own:
            if not morpheme.tag.startswith(_HEAD_TAGS):
                head = head or morpheme.lemma + "다"
                break
            head += morpheme.lemma if morpheme.contracted else morpheme.surface
        tagged.append(Tagged(head, tuple(ends[1:-1]), any(m.tag in ("NNP", "UNKNOWN") for m in own)))
    return tagged


@lru_cache(maxsize=8192)
def _as_stem(stem: str) -> tuple[Morpheme, ...]:
    found = _morphemes(stem + "겠습니다.")
    fits = len(found) > 3 and found[-3].surface == "겠"
    return tuple(found[:-3]) if fits else ()


def stem_cost(stem: str) -> int:
    """How unlikely it is that this is a verb's or adjective's stem."""
    found = _as_stem(stem)
    if stem in _TAKEN_FOR_NOUNS:
        return 0
    if not found or found[-1].contracted or found[-1].tag not in _PREDICATE_TAGS:
        return UNKNOWN_STEM
    if found[-1].lemma != found[-1].surface:
        return UNKNOWN_STEM - 10
    return 0 if len(found) == 1 or found[-1].tag.startswith("XS") else 60


def is_adjective(stem: str) -> bool:
    if stem in _ADJECTIVES:
        return True
    found = [m for m in _morphemes(f"아주 {stem}다.") if m.tag in _PREDICATE_TAGS]
    return bool(found) and found[-1].tag in ("VA", "XSA", "VCN")
