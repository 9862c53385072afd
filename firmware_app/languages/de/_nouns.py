"""The forms of German nouns, adjectives and determiners, both ways."""

import re
from collections.abc import Collection, Iterator
from typing import NamedTuple

from firmware_app.languages.de._verbs import can_start_word
from firmware_app.languages.de._words import ENDINGS, fold

GENDERS = "mfnp"  # the last is the plural, of any gender
CASES = "nadg"
PLURALS = frozenset({"-", "-e", "-n", "-s", "-er", '-"', '-"e', '-"er'})


class Agreement(NamedTuple):
    gender: str
    case: str

    def pick(self, table: str) -> str:
        return table.split()[4 * CASES.index(self.case) + GENDERS.index(self.gender)].strip("-")


ARTICLES = "der die das die  den die das die  dem der dem den  des der des der"
RELATIVES = "der die das die  den die das die  dem der dem denen  dessen deren dessen deren"
DER_ENDINGS = "er e es e  en e es e  em er em en  es er es er"
EIN_ENDINGS = "- e - e  en e - e  em er em en  es er es er"
# An adjective's endings: with no determiner, after "der", and after "ein".
STRONG = "er e es e  en e es e  em er em en  en er en er"
WEAK = "e e e en  en e e en  en en en en  en en en en"
MIXED = "er e es en  en e es en  en en en en  en en en en"

# A compound has the plural of its last part.
_HEADS = {
    '-"e': "arzt zug platz pass hof flug gang fall satz schlag stuhl schrank baum raum saal fuß kopf hals "
    "zahn hand wand stadt nacht wurst nuss frucht bank kunft maus kuh haut brust sohn gast hut rock strumpf "
    "knopf topf saft fluss schluss turm markt plan trag sack stock strand ball korb kamm schwamm hahn ton "
    "grund wunsch bruch stoß koch kauf lauf druck stand tanz kampf krampf gruß strauß anwalt kraft duft",
    '-"er': "haus buch tuch glas bad rad blatt land mann dach fach loch schloss wald wort amt tal huhn "
    "korn kraut horn gut mund rand band",
    "-er": "kind bild kleid ei feld geld lied licht schild glied rind gesicht ski",
    '-"': "apfel vater mutter bruder tochter garten hafen laden mantel vogel nagel boden magen schaden ofen",
    "-n": "bett hemd ohr auge see staat schmerz nerv muskel herz ende insekt typ motor doktor vetter",
    "-s": "hotel ticket park team shirt shop club bar restaurant café tipp job test snack steak "
    "chef laptop pool drink cocktail mail fan lift set chip scheck balkon karton salon bon "
    "terminal gate code link tablet toast sandwich dessert menü buffet souvenir parfüm show song star trip",
    "-e": "monat abend salat preis",
}
_BY_HEAD = sorted(
    ((head, kind) for kind, heads in _HEADS.items() for head in heads.split()), key=lambda row: -len(row[0])
)
_FOREIGN = {
    "museum": "museen", "zentrum": "zentren", "datum": "daten", "visum": "visa", "firma": "firmen",
    "konto": "konten", "thema": "themen", "album": "alben", "tikum": "tika", "bus": "busse", "saal": "säle",
    "nis": "nisse", "aquarium": "aquarien", "stadion": "stadien", "material": "materialien",
}  # fmt: skip
_WEAK_MASCULINE = re.compile(
    r"([^es]e|[^ä]se|ist|[^m]ent|(?<!restaur)(?<!croiss)ant|herr|mensch|nachbar|automat|graf|"
    r"pilot|bär|soldat|prinz)$"
)
_NOT_WEAK = re.compile("(service|akzent|cent|proviant|code|cake|shake|smoothie|sake|guide)$")
_UMLAUTS = {"a": "ä", "o": "ö", "u": "ü", "au": "äu", "A": "Ä", "O": "Ö", "U": "Ü"}
_GRADES = {
    "gut": ("besser", "best"), "viel": ("mehr", "meist"), "hoch": ("höher", "höchst"),
    "nah": ("näher", "nächst"), "groß": ("größer", "größt"), "teuer": ("teurer", "teuerst"),
    "dunkel": ("dunkler", "dunkelst"),
}  # fmt: skip
_GRADED_WITH_UMLAUT = frozenset("alt jung kalt warm lang kurz stark schwach hart scharf arm klug".split())
_UNINFLECTED = frozenset(
    "rosa lila orange prima super gratis extra genug okay beige online allein halal".split()
)

# What a number counts, by its plural: the singular and the gender.
UNITS = {
    row.split()[0]: (row.split()[-2], row.split()[-1])
    for row in (
        "Minuten Minute f, Sekunden Sekunde f, Stunden Stunde f, Tage Tag m, Nächte Nacht f, Wochen Woche f,"
        "Monate Monat m, Jahre Jahr n, Personen Person f, Flaschen Flasche f, Tassen Tasse f, Dosen Dose f,"
        "Packungen Packung f, Portionen Portion f, Meilen Meile f, Stationen Station f, Gläser Glas n,"
        "Haltestellen Haltestelle f, Tabletten Tablette f, Kinder Kind n, Scheiben Scheibe f, Plätze Platz m,"
        "Kapseln Kapsel f, Gepäckstücke Gepäckstück n, Fahrkarten Fahrkarte f, Karten Karte f,"
        "Stangen Stange f, Rollen Rolle f, Sorten Sorte f, Kopien Kopie f, Abzüge Abzug m, Türen Tür f,"
        "Gallonen Gallone f, Straßen Straße f, Sterne Stern m, Euro m, Dollar m, Yen m, Cent m, Pfund n,"
        "Meter m, Kilometer m, Zentimeter m, Liter m, Kilo n, Gramm n, Stück n, Paar n, Prozent n, Zimmer n"
    ).split(",")
}


def _umlaut(word: str) -> str:
    return re.sub(r"(au|[aouAOU])(?=[^aouAOU]*$)", lambda found: _UMLAUTS[found[0]], word, count=1)


def _without_umlaut(word: str) -> str:
    return re.sub("[äöü](?=[^äöü]*$)", lambda found: "aou"["äöü".index(found[0])], word)


def _is_weak(noun: str, gender: str) -> bool:
    lower = noun.lower()
    return gender == "m" and bool(_WEAK_MASCULINE.search(lower)) and not _NOT_WEAK.search(lower)


def _plural_kind(noun: str, gender: str) -> str:
    lower = noun.lower()
    for head, kind in _BY_HEAD:
        if lower.endswith(head) and not (head == "ei" and gender == "f"):
            return kind
    if re.search("([^aeo][aiouy]|[ao]y|ing)$", lower) and not lower.endswith(("ring", "ling")):
        return "-s"
    if gender == "f" or _is_weak(noun, gender):
        return "-n"
    if lower.endswith("ee") or noun[-1].isupper():
        return "-s"
    return "-" if re.search("([^i]e[lr]|en|lein|e)$", lower) else "-e"


def plural(noun: str, gender: str, attributes: Collection[str] = ()) -> str:
    kind = next((attribute for attribute in attributes if attribute in PLURALS), "")
    for head, form in _FOREIGN.items() if not kind else ():
        if noun.lower().endswith(head):
            return noun[: len(noun) - len(head) + 1] + form[1:]
    kind = kind or _plural_kind(noun, gender)
    if kind == "-n":
        doubled = gender == "f" and re.search("[^ez]in$", noun)
        return noun + ("nen" if doubled else "n" if re.search("(e|el|er|bar)$", noun) else "en")
    return (_umlaut(noun) if '"' in kind else noun) + kind.strip('-"')


def in_case(noun: str, agreement: Agreement) -> str:
    """The noun is already in the number that is wanted."""
    if agreement == ("p", "d"):
        return noun + "n" * bool(re.search("(e|el|er)$", noun))
    if agreement.case != "n" and _is_weak(noun, agreement.gender):
        return noun + ("n" if noun.endswith(("e", "err", "bar")) else "en")
    if agreement.case == "g" and agreement.gender in "mn":
        return noun + (
            "ses"
            if noun.lower().endswith(("bus", "nis"))
            else "es"
            if noun.endswith(("s", "ß", "x", "z", "nd", "sch"))
            else "s"
        )
    return noun


def linking_form(noun: str, gender: str) -> str:
    """As the first part of a compound."""
    if re.search("(ung|heit|keit|schaft|ion|tät|ling|urlaub|arbeit|stück|tag|fahrt|kunft)$", noun.lower()):
        return noun + "s"
    return noun + "n" * (gender == "f" and noun.endswith("e") and not noun.lower().endswith(("reise", "ee")))


def declined(adjective: str, ending: str) -> str:
    if adjective in _UNINFLECTED or not ending:
        return adjective
    stem = re.sub("hoch$", "hoh", adjective.replace("anders", "ander")).removesuffix("e")
    return re.sub("(?<=[ae]u)er$", "r", re.sub("(?<=[bk])el$", "l", stem)) + ending


def graded(adjective: str, superlative: bool) -> str:
    if adjective in _GRADES:
        return _GRADES[adjective][superlative]
    stem = _umlaut(adjective) if adjective in _GRADED_WITH_UMLAUT else adjective
    if superlative:
        return stem + ("est" if re.search("([^n]d|[tsßz]|sch)$", stem) else "st")
    return declined(stem, "er")


def singulars(word: str) -> Iterator[str]:
    """What the word may be the plural of."""
    stems = [word, word[:-1]] if re.search("(e|el|er)n$", word) else [word]
    for stem in stems:
        yield from (stem[: -len(form)] + head for head, form in _FOREIGN.items() if stem.endswith(form))
        for ending in ("", "e", "n", "en", "nen", "er", "s"):
            base = stem.removesuffix(ending)
            if (base == stem and ending) or len(base) < 2:
                continue
            for singular in {base, _without_umlaut(base)} - {word}:
                if ending in ("s", "n") or any(fold(plural(singular, g)) == stem for g in "mf"):
                    yield singular


def adjective_stems(word: str) -> Iterator[str]:
    """The word without an adjective's ending."""
    for ending in ENDINGS:
        if word.endswith(ending) and len(stem := word[: -len(ending)]) > 2:
            yield stem
            yield stem + "e"
            if (full := re.sub("hoh$", "hoch", re.sub("((?<=u)r|(?<=[bk])l)$", r"e\1", stem))) != stem:
                yield full


def positives(word: str) -> Iterator[tuple[str, bool]]:
    """The adjectives of which the word, without an ending, is a grade, and whether it is the highest."""
    for adjective, grades in _GRADES.items():
        yield from ((fold(adjective), bool(n)) for n, grade in enumerate(grades) if fold(grade) == word)
    if found := re.fullmatch("(.{3,}?)(er|e?st)", word):
        plain = _without_umlaut(found[1])
        yield plain if plain in _GRADED_WITH_UMLAUT else found[1], found[2] != "er"
        yield found[1] + "e", found[2] != "er"


def compound_parts(word: str) -> Iterator[tuple[str, str]]:
    for cut in range(3, len(word) - 2):
        first, last = word[:cut], word[cut:]
        if can_start_word(last) and last[0] not in "eiouy" and re.search("[aeiouäöü]", first):
            yield first, last
            if first.endswith(("s", "en")) and cut > 4:
                yield first[:-1], last
            if first.endswith(("er", "e")):
                yield from ((singular, last) for singular in sorted(set(singulars(first))))
