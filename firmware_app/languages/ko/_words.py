"""Every way to read one written word as a noun or predicate with its particles and endings."""

from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import NamedTuple

from firmware_app.languages._grammar import Mark
from firmware_app.languages.ko import _tables
from firmware_app.languages.ko._conjugation import ADJECTIVE, COPULA, VERB, Predicate, detach
from firmware_app.languages.ko._hangul import final_sound, is_syllable
from firmware_app.languages.ko._mecab import UNKNOWN_STEM, Tagged, is_adjective, stem_cost
from firmware_app.languages.ko._tables import ATTRIBUTIVE, BE, PLEASE

LINKING, OPEN, CLOSED = "linking", "open", "closed"  # how a reading leaves its sentence
_AGAINST_TAGGER = 55
_LIGHT_VERBS = ("하", "되", "있", "없", "드리", "시키", "받")
_AUXILIARIES = (
    *(("어", verb) for verb in ("주", "드리", "보", "놓", "두", "버리", "있", "지")),
    ("어다", "주"), ("어다", "드리"), ("고", "싶"), ("고", "있"), ("지", "않"), ("어야", "하"),
    ("어야", "되"), ("어도", "되"),
)  # fmt: skip
_NEGATIVE_STEMS = {"없": ("있다", "+neg"), "모르": ("알다", "+neg")}
_HONORIFIC_STEMS = {"계": ("있다",), "주무": ("자다",), "들": ("먹다", "마시다"), "잡수": ("먹다",)}
_BEFORE_BARE_COPULA = frozenset("거 뭐 어디 얼마 언제 누구 여기 이거 그거".split())
_RARER_BEFORE_L = ("살", "갈", "쓸")  # 살 것 is more often of 사다 than of 살다
_SHORT_COPULAS = {
    "이에요": -8, "이예요": -8, "예요": -6, "에요": 0, "이요": 40, "요": 75, "죠": 50, "세요": 70, "네요": 70,
}  # fmt: skip
_NOUNS_IN_YO = ("필요", "담요", "중요", "주요", "수요", "소요", "아니요", "아뇨", "민요")


class Reading(NamedTuple):
    symbols: tuple[str, ...]
    cost: int = 0
    end: str = LINKING
    honorific: bool = False
    stem: str = ""  # what a predicate's last ending was attached to

    @property
    def marks(self) -> frozenset[str]:
        return frozenset({Mark.HONORIFIC} if self.honorific else ())

    def then(self, symbols: tuple[str, ...], cost: int = 0) -> "Reading":
        return self._replace(symbols=self.symbols + symbols, cost=self.cost + cost)


def is_predicate(symbol: str) -> bool:
    return len(symbol) > 1 and symbol.endswith("다") and is_syllable(symbol[0])


@lru_cache(maxsize=2048)
def particles(text: str, depth: int = 3) -> tuple[str, ...] | None:
    """The symbols of a run of particles, or None if it is not one."""
    if not text or text in _tables.PARTICLES:
        return _tables.PARTICLES.get(text, ())
    for first in ("들", "만", "쯤", "씩", "까지", "부터", "에서", "에", "으로", "로") if depth else ():
        rest = particles(text[len(first) :], depth - 1) if text.startswith(first) else None
        if rest is not None and (first[0] not in "에으로" or rest in (("=만",), ("=의",))):
            return _tables.PARTICLES[first] + rest
    return None


def nominals(word: str) -> Iterator[Reading]:
    if word in _tables.CONTRACTIONS:
        yield Reading(_tables.CONTRACTIONS[word], -_AGAINST_TAGGER - 5)
    if word in _tables.RARER_CONTRACTIONS:
        yield Reading(_tables.RARER_CONTRACTIONS[word], 20)
    for cut in range(len(word), max(len(word) - 6, 0), -1):
        noun, rest = word[:cut], word[cut:]
        barred = _tables.AFTER_VOWEL if final_sound(noun) else _tables.AFTER_CONSONANT
        if (symbols := particles(rest)) is not None and not (rest in barred and is_syllable(noun[-1])):
            yield Reading((_tables.SAME_NOUN.get(noun, noun), *symbols), 0 if rest else 5)


@lru_cache(maxsize=8192)
def stems(stem: str, honorific: bool = False) -> tuple[Reading, ...]:
    """A stem may hold tense, the honorific 시, auxiliaries, and a noun before a light verb or the copula."""
    found = [Reading((verb,), -10) for verb in _HONORIFIC_STEMS.get(stem, ()) if honorific]
    if stem in _NEGATIVE_STEMS:
        return (Reading(_NEGATIVE_STEMS[stem]),)
    for ending, symbols in (("겠", ("+will",)), ("었", ("+past",)), ("으시", ())):
        for inner in detach(stem, ending) if stem[-1] != "있" else ():
            found += [
                r.then(symbols, 3)._replace(honorific=r.honorific or not symbols)
                for r in stems(inner, not symbols)
            ]
    if stem.endswith("야겠"):
        found += [r.then(("+must",)) for inner in detach(stem[:-1], "어야") for r in stems(inner)]
    for ending, verb in _AUXILIARIES:
        for inner in detach(stem.removesuffix(verb), ending) if stem.endswith(verb) else ():
            known = (r for r in stems(inner) if r.cost < UNKNOWN_STEM - 20 and r.symbols[-1] != BE)
            found += [r.then((f"-{ending}", verb + "다"), -4) for r in known]
    light = next((verb for verb in _LIGHT_VERBS if stem.endswith(verb) and stem != verb), "")
    if light:
        noun = stem.removesuffix(light)
        found.append(Reading((_tables.SAME_NOUN.get(noun, noun), *stems(light)[0].symbols), 2))
    else:
        found.append(Reading((stem + "다",), 0 if stem in (*_LIGHT_VERBS, "아니") else stem_cost(stem)))
    if stem.endswith("이") and len(stem) > 1:
        found += [r.then((BE,), 10) for r in nominals(stem[:-1]) if _may_precede_copula(r)]
    elif stem in _BEFORE_BARE_COPULA:
        found.append(Reading((_tables.SAME_NOUN.get(stem, stem), BE), -5))
    return tuple(found)


def _may_precede_copula(reading: Reading) -> bool:
    return reading.symbols[-1] not in ("=은", "=이", "=을", "=의", "=과", "=이나", "+also")


def _predicates(word: str, endings: Mapping[str, tuple[str, ...]], cost: int, end: str) -> Iterator[Reading]:
    for ending, symbols in endings.items():
        orders = symbols == (PLEASE,)
        mood = OPEN if ending in _tables.OPEN_ENDINGS and end == CLOSED else end
        for stem in detach(word, ending):
            for found in stems(stem, orders):
                if found.cost >= UNKNOWN_STEM and end != CLOSED and len(stem) < 3:
                    continue
                if ending[0] == "어" and stem in _BEFORE_BARE_COPULA:
                    continue
                # The longer ending is the likelier: 갈까요 is not 갈까 + 어요.
                found = found._replace(end=mood, stem=stem, cost=found.cost + cost - len(ending))
                if stem in _RARER_BEFORE_L and ending[0] == "을":
                    found = found.then((), 180)
                if ending == "은" and found.symbols[-1] != BE:
                    describes = is_adjective(stem) or found.symbols[-1] == "+neg"
                    yield found.then(("+past", ATTRIBUTIVE), 40 * describes)
                    yield found.then(symbols, 40 * (not describes))
                    continue
                if not orders or found.symbols[-1] not in (BE, "+neg", "아니다"):
                    yield found.then(symbols)
                if ending == "으세요":
                    yield found._replace(end=OPEN, honorific=True, cost=found.cost + 1)


def _short_copulas(word: str) -> Iterator[Reading]:
    if word in ("아니에요", "아니예요", "아녜요"):
        yield Reading(("아니다",), -60, OPEN, stem="아니")
    for ending, cost in _SHORT_COPULAS.items():
        noun = word.removesuffix(ending)
        if noun and noun != word and not (ending in ("죠", "예요", "세요") and final_sound(noun)):
            for found in nominals(noun):
                if _may_precede_copula(found):
                    yield found.then((BE,), cost)._replace(end=OPEN, stem=noun + "이")
                elif ending == "요":
                    yield found._replace(end=OPEN, cost=20)  # 화장실은요?


@lru_cache(maxsize=4096)
def readings(word: str, last: bool) -> tuple[Reading, ...]:
    """`last` says that the word ends its sentence."""
    if word in ("안", "못"):  # standing alone it is never "inside" or "nail", which would lose a negation
        return (Reading(("+" + word,)),)
    found = [*_predicates(word, _tables.FINAL_ENDINGS, 0, CLOSED), *_short_copulas(word)]
    is_polite = bool(found) and not word.endswith(_NOUNS_IN_YO)
    found = [r._replace(cost=r.cost + 150 * (not is_polite)) for r in found]
    found += [r._replace(cost=r.cost + 150 * is_polite) for r in nominals(word)]
    found += _predicates(word, _tables.LINKING_ENDINGS, 8, LINKING)
    if last and not is_polite:
        found += _predicates(word, _tables.FAMILIAR_ENDINGS, 70, OPEN)
        if word.endswith("야"):
            found += [r.then((), 70) for r in _short_copulas(word[:-1] + "에요")]
        found += [r.then((), 30) for r in _predicates(word, {"는데": (), "은데": ()}, 0, CLOSED)]
    if any(reading.stem and reading.cost < 30 for reading in found):  # no need for invented stems
        found = [r for r in found if not (r.stem and r.cost > UNKNOWN_STEM - 20 and BE not in r.symbols)]
    return tuple(found)


def ranked(word: str, tagged: Tagged, last: bool) -> list[Reading]:
    """The readings, with the one that the tagger favours first and free."""
    head = _tables.SAME_NOUN.get(tagged.head, tagged.head)
    best: dict[tuple[tuple[str, ...], str], Reading] = {}
    for reading in readings(word, last):
        first = reading.symbols[0]
        agrees = (
            first == head or (reading.honorific and first in ("먹다", "있다")) or "+neg" in reading.symbols
        )
        cost = reading.cost + _AGAINST_TAGGER * (not agrees)
        cost += 30 * (is_predicate(head) and head != word and not reading.stem)
        key = reading.symbols, reading.end
        if key not in best or cost < best[key].cost:
            best[key] = reading._replace(cost=cost)
    order = sorted(best.values(), key=lambda reading: reading.cost)
    return [reading._replace(cost=reading.cost - order[0].cost) for reading in order]


def predicate_of(clause: str, wordings: str) -> Predicate | None:
    """A polite sentence without its ending. The `wordings` it was made from tell 살다 from 사다."""
    word = clause.split()[-1]
    before = clause[: -len(word)]
    found = min(
        (r for r in readings(word, True) if r.stem and r.end != LINKING),
        key=lambda r: r.cost - 50 * (r.stem + "다" in wordings.split()),
        default=None,
    )
    if found is None:
        return None
    words = [symbol for symbol in found.symbols if symbol not in (_tables.ASK, "+shall", PLEASE)]
    if words[-1] == BE and not found.honorific:
        return Predicate(before + found.stem.removesuffix("이"), COPULA)
    stem = found.stem + "시" * (PLEASE in found.symbols and not final_sound(found.stem))
    return Predicate(before + stem, ADJECTIVE if is_adjective(found.stem) or words[-1] == BE else VERB)
