"""French word forms, both ways, from the lexicon and tables that pyrealb ships."""

import json
import re
import unicodedata
from collections import defaultdict
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path
from typing import Any, NamedTuple

PRESENT, IMPERFECT, FUTURE, CONDITIONAL, SUBJUNCTIVE, IMPERATIVE = "p", "i", "f", "c", "s", "ip"
INFINITIVE, GERUND, PARTICIPLE = "b", "pr", "pp"
FINITE = (PRESENT, IMPERFECT, FUTURE, CONDITIONAL, SUBJUNCTIVE)
JE, TU, IL, NOUS, VOUS, ILS = range(6)

WITH_ETRE = frozenset(
    "aller venir arriver partir repartir rester tomber naître mourir entrer rentrer sortir ressortir monter "
    "descendre redescendre retourner revenir devenir parvenir passer repasser décéder intervenir".split()
)
_FEMININE_ENDING = re.compile(r"(?<!ag)(?<!ism)(?<!èm)e$|ion$|té$")
_ASPIRATE = re.compile(
    r"onz|united|ya|yo|oui\b|wh|hu(it|b)|ha(m|l[la]|sh|n[dg]|r|w)|ho(t[ -]|u|ll|ng|ck|k|rs|m[ae]\b)"
)
_BEFORE_VOWEL = {"beau": "bel", "nouveau": "nouvel", "vieux": "vieil", "ce": "cet"}
_INVARIABLE = frozenset(
    "marron orange super sympa standard kaki turquoise casher halal cool bio chic".split()
)
# Where the tables have the rarer of two spellings.
_USUAL = {
    "assois": "assieds",
    "assoit": "assied",
    "assoyons": "asseyons",
    "assoyez": "asseyez",
    "assoient": "asseyent",
}
_AS_LISTED = {usual: listed for listed, usual in _USUAL.items()} | {"puis": "peux", "paye": "paie"}
_PLURALS = {
    "aller-retour": "allers-retours",
    "oeil": "yeux",
    "œil": "yeux",
    "monsieur": "messieurs",
    "madame": "mesdames",
}


class VerbForm(NamedTuple):
    lemma: str
    tense: str
    person: int  # for a participle: masculine, feminine, and their plurals


class _Word(NamedTuple):
    verb: str  # the names of its tables
    noun: str
    adjective: str
    gender: str
    aspirate: bool


class _Lexicon:
    def __init__(self) -> None:
        spec = find_spec("pyrealb")  # importing it would load its English too
        if spec is None or spec.origin is None:
            raise ModuleNotFoundError("No module named 'pyrealb'", name="pyrealb")
        folder = Path(spec.origin).parent / "data"
        self._shared: dict[_Word, _Word] = {}
        words = json.loads((folder / "lexicon-fr.json").read_bytes(), object_hook=self._compact)
        self.words: dict[str, _Word] = {key: word for key, word in words.items() if isinstance(word, _Word)}
        rules = json.loads((folder / "rules-fr.json").read_bytes())
        self.conjugations: dict[str, Any] = rules["conjugation"]
        self.declensions: dict[str, Any] = rules["declension"]
        # For each ending: the lemma's ending, and by table the forms that have it.
        self.endings: dict[str, dict[str, dict[str, list[tuple[str, int]]]]] = defaultdict(dict)
        for name, table in self.conjugations.items():
            for tense, row in table.get("t", {}).items():
                for person, ending in enumerate(row if isinstance(row, list) else [row]):
                    if ending is not None and tense not in ("ps", "si"):
                        tables = self.endings[ending].setdefault(table["ending"], {})
                        tables.setdefault(name, []).append((tense, person))

    def _compact(self, found: dict[str, Any]) -> object:
        """Keeps the parsed lexicon a tenth of its size."""
        if len(found) > 20 or not any(isinstance(value, dict) for value in found.values()):
            return found
        verb, noun, adjective = (found.get(kind, {}) for kind in "VNA")
        aspirate = any(kind.get("h") for kind in (verb, noun, adjective))
        word = _Word(
            verb.get("tab", ""), noun.get("tab", ""), adjective.get("tab", ""), noun.get("g", ""), aspirate
        )
        return self._shared.setdefault(word, word)


_UNKNOWN = _Word("", "", "", "", False)


@cache
def lexicon() -> _Lexicon:
    return _Lexicon()


def _word(lemma: str) -> _Word:
    return lexicon().words.get(lemma.replace("œ", "oe"), _UNKNOWN)


def is_verb(lemma: str) -> bool:
    return bool(_word(lemma).verb)


def is_adjective(lemma: str) -> bool:
    return bool(_word(lemma).adjective)


def is_noun(word: str) -> bool:
    return any(_word(lemma).noun for lemma in (word, *singulars(word)))


def is_known(word: str) -> bool:
    return word in lexicon().words or bool(verb_forms(word) or masculines(word)) or is_noun(word)


def unaccented(word: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


@cache
def _by_bare_spelling() -> dict[str, str]:
    return {unaccented(word): word for word in lexicon().words if not word.isascii()}


def accented(word: str) -> str:
    """An unknown word with the accents that its typist left out, if it then is a word."""
    if not word.isascii() or len(word) < 4 or is_known(word):
        return word
    plural = _by_bare_spelling().get(word.removesuffix("s"))
    return _by_bare_spelling().get(word) or (plural + "s" if plural else word)


def gender(noun: str) -> str:
    """`m` or `f`; nothing if it may be either, or is unknown."""
    found = next(filter(None, (_word(lemma).gender for lemma in (noun, *singulars(noun)))), "")
    return found if found in ("m", "f") else ""


def is_feminine(noun: str) -> bool:
    if known := gender(noun):
        return known == "f"
    return not is_noun(noun) and bool(_FEMININE_ENDING.search(noun.removesuffix("s")))


def opens_with_vowel(word: str) -> bool:
    """Whether the word before it is elided."""
    word = word.lower()
    if not word or unaccented(word[0]) not in "aeiouyhœ" or _ASPIRATE.match(word):
        return False
    if word[0] != "h":
        return True
    lemmas = (word, *singulars(word), *masculines(word), *(form.lemma for form in verb_forms(word)))
    return not any(_word(lemma).aspirate for lemma in lemmas)


def before_vowel(masculine: str) -> str:
    return _BEFORE_VOWEL.get(masculine, masculine)


def conjugate(lemma: str, tense: str, person: int = 0) -> str:
    """Nothing if the verb has no such form. An unknown verb in -er is regular."""
    name = _word(lemma).verb or (_word("parler").verb if lemma.endswith("er") else "")
    if not name:
        return ""
    table = lexicon().conjugations[name]
    row = table["t"].get(tense)
    ending = row[person] if isinstance(row, list) else row
    if ending is None and tense == PARTICIPLE and isinstance(row, list):
        ending = row[0]
    word = "" if ending is None else lemma[: len(lemma) - len(table["ending"])] + str(ending)
    return _USUAL.get(word, word)


@lru_cache(maxsize=8192)
def verb_forms(word: str) -> tuple[VerbForm, ...]:
    word = _AS_LISTED.get(word, word)
    found = []
    for cut in range(len(word) + 1):
        for ending, tables in lexicon().endings.get(word[cut:], {}).items():
            lemma = word[:cut] + ending
            found += [VerbForm(lemma, *form) for form in tables.get(_word(lemma).verb, ())]
    # "Suis" and "sommes" are forms of "être" before they are of "suivre" and "sommer".
    return tuple(sorted(found, key=lambda form: (form.lemma not in _COMMONEST, form.tense != PRESENT)))


_COMMONEST = frozenset(
    "être avoir aller faire pouvoir vouloir devoir savoir falloir venir voir plaire".split()
)


def finite_forms(word: str) -> list[VerbForm]:
    return [form for form in verb_forms(word) if form.tense in FINITE]


def _declined(lemma: str, name: str, feminine: bool | None, plural: bool) -> str:
    table = lexicon().declensions.get(name, {})
    for row in table.get("declension", ()):
        if row.get("n") in ("sp"[plural], "x") and (
            feminine is None or row.get("g") in ("mf"[feminine], "x")
        ):
            return lemma[: len(lemma) - len(table["ending"])] + str(row["val"])
    return ""


def plural(noun: str) -> str:
    if noun in _PLURALS:
        return _PLURALS[noun]
    if noun[-1] in "sxz" or not noun.islower():
        return noun
    if known := _declined(noun, _word(noun).noun, None, True):
        return known
    first, hyphen, rest = noun.partition("-")
    if hyphen and not verb_forms(first) and gender(first):
        return f"{plural(first)}-{rest}"
    return noun + ("x" if noun.endswith("eau") else "s")


def singulars(word: str) -> list[str]:
    """What the word could be the plural of."""
    found = [noun for noun, many in _PLURALS.items() if many == word and "œ" not in noun]
    if word.endswith("aux"):
        found += [noun for noun in (word[:-3] + "al", word[:-3] + "ail") if noun in lexicon().words]
    return found + [word[:-1]] * (word[-1:] in ("s", "x") and len(word) > 3)


def singular(noun: str) -> str:
    """Of a noun that a number counts."""
    if noun in lexicon().words and gender(noun):
        return noun
    return next((word for word in singulars(noun) if word in lexicon().words), noun)


def agreeing(adjective: str, feminine: bool, many: bool) -> str:
    """An adjective or past participle; any other word stays as it is."""
    if adjective in _INVARIABLE or not (feminine or many):
        return adjective
    if known := _declined(adjective, _word(adjective).adjective, feminine, many):
        return known
    for form in verb_forms(adjective):
        if form.tense == PARTICIPLE and form.person == 0:
            return conjugate(form.lemma, PARTICIPLE, feminine + 2 * many)
    if adjective.endswith(("é", "able", "ique")) and not is_noun(adjective):
        return adjective + "e" * (feminine and adjective[-1] == "é") + "s" * many
    return adjective


_MASCULINE_ENDINGS = (
    ("e", ""), ("ère", "er"), ("se", "x"), ("ve", "f"), ("lle", "l"), ("nne", "n"), ("tte", "t"),
    ("sse", "s"),
    ("ète", "et"), ("elle", "eau"), ("che", "c"), ("que", "c"), ("gue", "g"), ("ce", "x"), ("sse", "x"),
    ("èche", "ec"), ("îche", "is"), ("ieille", "ieux"), ("euse", "eur"), ("rice", "eur"), ("ë", ""),
    ("te", ""), ("olle", "ou"), ("ève", "ef"), ("cque", "c"),
)  # fmt: skip


@lru_cache(maxsize=8192)
def masculines(word: str) -> tuple[str, ...]:
    """The adjectives and participles of which the word is another form."""
    stems = [word, *singulars(word)]
    guesses = stems[1:] + [
        s.removesuffix(f) + m for s in stems for f, m in _MASCULINE_ENDINGS if s.endswith(f)
    ]
    found = [lemma for lemma, form in _BEFORE_VOWEL.items() if form == word]
    for guess in dict.fromkeys(guesses):
        if guess and word in (
            agreeing(guess, *cell) for cell in ((True, False), (False, True), (True, True))
        ):
            found.append(guess)
    return tuple(found)
