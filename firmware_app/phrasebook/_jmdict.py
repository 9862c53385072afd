"""JMdict's words as entries: for each Japanese word its first sense, for each English word the likeliest."""

import gzip
import re
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple
from xml.etree.ElementTree import Element, iterparse

from firmware_app.languages._grammar import Category
from firmware_app.languages._protocol import WordingError
from firmware_app.languages.en._inflection import lemmas
from firmware_app.phrasebook._compiler import plain_patterns
from firmware_app.phrasebook._entries import Entry, Line, SlotSpec
from firmware_app.phrasebook._patterns import Pattern
from firmware_app.phrasebook._tatoeba import Corpus
from firmware_app.phrasebook._wordnet import WordNet

_PRIOR = 430  # above that of two phrasebook words joined by a general pattern
_SENSES, _GLOSSES = 4, 4
_VERY_COMMON = 2.5
_LONGEST_RARE_WORD = 7
_LANGUAGE = "{http://www.w3.org/XML/1998/namespace}lang"
_UNFIT = re.compile(
    "archai|obsolete|obscure|rare|vulgar|slang|derogatory|rude|children|poetical|idiomatic|proverb"
)
_GLOSS = re.compile(r"[A-Za-z]+(?:(?:[ -]|'s )[A-Za-z]+){0,3}")
_PLACEHOLDER = re.compile(r"\b(one's|oneself|someone|somebody|something|etc|one)\b")
_JAPANESE = re.compile("[ぁ-んァ-ヴー一-鿿々]+")
_SHORT_KANA = re.compile("[ぁ-ん]{1,2}|[ァ-ヴー]")  # mostly pieces of other words
_UNCOUNTED = frozenset(
    "food dish ingredient meat seasoning drink alcohol material feeling subject language".split()
)
_PART_OF_SPEECH = {Category.NOUN: "noun", Category.VERB: "verb", Category.ADJ: "adj", Category.ADV: "adv"}


class _Meaning(NamedTuple):
    category: Category
    spellings: tuple[str, ...]  # with any ending that the category needs; the first is the usual one
    stem: str  # what a sentence that uses it contains
    gloss: str
    transitive: bool
    commonness: float
    rank: float  # 0 for a word's first gloss


def words(path: Path, corpus: Corpus, wordnet: WordNet) -> Iterator[tuple[Entry, list[Pattern]]]:
    best: dict[tuple[str, Category, str, bool], tuple[float, _Meaning]] = {}
    everyday: set[str] = set()
    for meaning in _meanings(path, wordnet):
        usual = meaning.commonness > 0 and 6 * corpus.share(meaning.gloss, meaning.stem)
        offers = [
            ("ja", text, meaning.commonness - 3 * meaning.rank - n)
            for n, text in enumerate(meaning.spellings)
        ]
        english = meaning.gloss.lower()
        # The commonest words have too many uses for a gloss; they are the phrasebook's to translate.
        if corpus.is_everyday(english):
            everyday.update(
                meaning.spellings if meaning.commonness >= _VERY_COMMON and meaning.rank < 1 else ()
            )
            english = ""
        if english and wordnet.is_usually(english, _PART_OF_SPEECH[meaning.category]):
            offers.append(("en", english, meaning.commonness - meaning.rank + usual))
        for language, text, score in offers:
            key = (language, meaning.category, text, meaning.transitive)
            if key not in best or score > best[key][0]:
                best[key] = (score, meaning)
    heard: dict[_Meaning, list[tuple[str, str]]] = {}
    for (language, _, text, _), (_, meaning) in best.items():
        if language != "ja" or text not in everyday:
            heard.setdefault(meaning, []).append((language, text))
    best.clear()
    while heard:
        meaning, texts = heard.popitem()
        entry = _entry(meaning, wordnet)
        try:
            wordings = [(language, _framed(language, text, meaning)) for language, text in texts]
            yield entry, plain_patterns(entry, wordings, _PRIOR + 40 * (meaning.commonness == 0))
        except WordingError:
            continue


def _framed(language: str, text: str, meaning: _Meaning) -> str:
    if not meaning.transitive:
        return text
    return f"{text} {{X}}" if language == "en" else f"{{X}}を{text}"


def _entry(meaning: _Meaning, wordnet: WordNet) -> Entry:
    entry = Entry(meaning.category)
    attributes: tuple[str, ...] = ()
    if meaning.category is Category.NOUN:
        kind = wordnet.class_of(meaning.gloss)
        entry.classes = (kind,) if kind else ()
        plural = meaning.gloss.endswith("s") and any(
            form == "pl" for _, form in lemmas(meaning.gloss.split()[-1])
        )
        attributes = (
            ("proper",) * meaning.gloss.istitle() or ("plural",) * plural or ("mass",) * (kind in _UNCOUNTED)
        )
    elif meaning.transitive:
        entry.slots = {"X": SlotSpec(Category.NP)}
    elif meaning.category is Category.VERB:
        entry.classes = ("act", "event")
    entry.lines = {
        "en": [Line((_framed("en", meaning.gloss, meaning),), attributes)],
        "ja": [Line((_framed("ja", meaning.spellings[0], meaning),))],
    }
    return entry


def _meanings(path: Path, wordnet: WordNet) -> Iterator[_Meaning]:
    with gzip.open(path) as file:
        events = iterparse(file, events=("start", "end"))
        root = next(events)[1]
        for event, element in events:
            if event == "end" and element.tag == "entry":
                yield from _word_meanings(element, wordnet)
                root.clear()


def _texts(element: Element, path: str) -> list[str]:
    return [found.text or "" for found in element.iterfind(path)]


def _word_meanings(word: Element, wordnet: WordNet) -> Iterator[_Meaning]:
    kanji, kana = _texts(word, "k_ele/keb"), _texts(word, "r_ele/reb")
    priorities = {*_texts(word, "k_ele/ke_pri"), *_texts(word, "r_ele/re_pri")}
    commonness = (
        1.5 * bool(priorities) + bool(priorities & {"ichi1", "spec1", "gai1"}) + 0.5 * ("news1" in priorities)
    )
    parts: list[str] = []
    for place, sense in enumerate(word.findall("sense")[: _SENSES if priorities else 1]):
        parts = _texts(sense, "pos") or parts  # a sense inherits those of the one before
        notes = " ".join(_texts(sense, "misc"))
        spellings = kana[:1] + kanji[:2] if "kana alone" in notes else kanji[:3] or kana[:3]
        spellings = [
            text for text in spellings if _JAPANESE.fullmatch(text) and not _SHORT_KANA.fullmatch(text)
        ]
        if not priorities:
            spellings = [text for text in spellings[:2] if len(text) <= _LONGEST_RARE_WORD]
        if not spellings or _UNFIT.search(notes):
            continue
        glosses = [g.text or "" for g in sense.iterfind("gloss") if g.get(_LANGUAGE, "eng") == "eng"]
        for number, written in enumerate(glosses[: _GLOSSES if priorities else 2]):
            gloss = re.sub(r" ?\([^()]*\)", "", written).strip()
            if not _GLOSS.fullmatch(gloss) or _PLACEHOLDER.search(gloss):
                continue
            for category, ending, english, transitive in _uses(parts, gloss, wordnet):
                inflects = category in (Category.VERB, Category.ADJ) and not ending
                stem = spellings[0][:-1] if inflects else spellings[0]
                full = tuple(text + ending for text in spellings)
                yield _Meaning(category, full, stem, english, transitive, commonness, place + 0.3 * number)


def _uses(parts: list[str], gloss: str, wordnet: WordNet) -> Iterator[tuple[Category, str, str, bool]]:
    """Each category that the parts of speech allow, the Japanese ending, the English, and transitivity."""

    def is_a(*names: str) -> bool:
        return any(part.startswith(names) for part in parts)

    valencies = [True] * is_a("transitive") + [False] * is_a("intransitive")
    if gloss.startswith("to "):
        if is_a("Godan", "Ichidan", "suru verb", "Kuru"):
            yield from ((Category.VERB, "", gloss[3:], transitive) for transitive in valencies or [False])
        return
    if is_a("noun (common)") and (not is_a("adjectival nouns") or wordnet.is_usually(gloss, "noun")):
        yield Category.NOUN, "", gloss, False
    if is_a("noun or participle"):
        first, _, rest = gloss.partition(" ")
        gerund = next((lemma for lemma, form in lemmas(first) if form == "ing"), "")
        if verb := f"{gerund} {rest}".strip() if gerund else wordnet.verb_of(gloss):
            yield from ((Category.VERB, "する", verb, transitive) for transitive in valencies or [True])
    if is_a("adjective (keiyoushi)"):
        yield Category.ADJ, "", gloss, False
    elif (
        is_a("adjectival nouns", "nouns which may take")
        and " " not in gloss
        and wordnet.is_usually(gloss, "adj")
    ):
        yield Category.ADJ, "な" if is_a("adjectival nouns") else "の", gloss, False
    if is_a("adverb (fukushi)") and wordnet.is_usually(gloss, "adv"):
        yield Category.ADV, "", gloss, False
