"""German verb forms, both ways."""

import re
from enum import IntEnum
from functools import lru_cache

from firmware_app.languages.de._words import AUXILIARY_FORMS, fold


class Person(IntEnum):
    SPEAKER = 0
    ONE = 1
    WE = 2
    MANY = 3  # and the polite "Sie"


# Infinitive, preterite, participle, and the third person where it is irregular.
_STRONG = {
    row.split()[0]: row.split()[1:]
    for row in """
    backen backte gebacken, befehlen befahl befohlen befiehlt, beginnen begann begonnen, beißen biss gebissen,
    biegen bog gebogen, bieten bot geboten, binden band gebunden, bitten bat gebeten, bleiben blieb geblieben,
    blasen blies geblasen bläst, braten briet gebraten brät, brechen brach gebrochen bricht,
    brennen brannte gebrannt, bringen brachte gebracht, denken dachte gedacht, essen aß gegessen isst,
    empfehlen empfahl empfohlen empfiehlt, fahren fuhr gefahren fährt, fallen fiel gefallen fällt,
    fangen fing gefangen fängt, finden fand gefunden, fliegen flog geflogen, fliehen floh geflohen,
    fließen floss geflossen, fressen fraß gefressen frisst, frieren fror gefroren, geben gab gegeben gibt,
    gehen ging gegangen, gelingen gelang gelungen, gelten galt gegolten gilt, genießen genoss genossen,
    geschehen geschah geschehen geschieht, gewinnen gewann gewonnen, gießen goss gegossen,
    gleichen glich geglichen, graben grub gegraben gräbt, greifen griff gegriffen, haben hatte gehabt hat,
    halten hielt gehalten hält, hängen hing gehängt, heben hob gehoben, heißen hieß geheißen,
    helfen half geholfen hilft, kennen kannte gekannt, klingen klang geklungen, kommen kam gekommen,
    laden lud geladen lädt, lassen ließ gelassen lässt, laufen lief gelaufen läuft, leiden litt gelitten,
    leihen lieh geliehen, lesen las gelesen liest, liegen lag gelegen, lügen log gelogen,
    meiden mied gemieden, messen maß gemessen misst, nehmen nahm genommen nimmt, nennen nannte genannt,
    raten riet geraten rät, reiben rieb gerieben, reißen riss gerissen, reiten ritt geritten,
    rennen rannte gerannt, riechen roch gerochen, rufen rief gerufen, scheiden schied geschieden,
    scheinen schien geschienen, schieben schob geschoben, schießen schoss geschossen,
    schlafen schlief geschlafen schläft, schlagen schlug geschlagen schlägt, schließen schloss geschlossen,
    schmelzen schmolz geschmolzen schmilzt, schneiden schnitt geschnitten, schreiben schrieb geschrieben,
    schreien schrie geschrien, schreiten schritt geschritten, schweigen schwieg geschwiegen,
    schwellen schwoll geschwollen schwillt, schwimmen schwamm geschwommen, sehen sah gesehen sieht,
    sein war gewesen ist, singen sang gesungen, sinken sank gesunken, sitzen saß gesessen,
    sprechen sprach gesprochen spricht, springen sprang gesprungen, stechen stach gestochen sticht,
    stehen stand gestanden, stehlen stahl gestohlen stiehlt, steigen stieg gestiegen,
    sterben starb gestorben stirbt, stinken stank gestunken, stoßen stieß gestoßen stößt,
    streichen strich gestrichen, streiten stritt gestritten, tragen trug getragen trägt,
    treffen traf getroffen trifft, treiben trieb getrieben, treten trat getreten tritt,
    trinken trank getrunken, tun tat getan, verderben verdarb verdorben verdirbt, betrügen betrog betrogen,
    vergessen vergaß vergessen vergisst, verlieren verlor verloren, verschwinden verschwand verschwunden,
    verzeihen verzieh verziehen, wachsen wuchs gewachsen wächst, waschen wusch gewaschen wäscht,
    weisen wies gewiesen, werben warb geworben wirbt, werden wurde geworden wird, werfen warf geworfen wirft,
    wiegen wog gewogen, wissen wusste gewusst weiß, ziehen zog gezogen, zwingen zwang gezwungen,
    mögen mochte gemocht mag, können konnte gekonnt kann, müssen musste gemusst muss,
    wollen wollte gewollt will, dürfen durfte gedurft darf, sollen sollte gesollt soll
    """.split(",")
}
_SAME_IN_SINGULAR = frozenset("wissen mögen können müssen wollen dürfen sollen".split())
_INFINITIVES = {
    "ist": "sein", "habe": "haben", "werde": "werden", "kann": "können", "muss": "müssen", "will": "wollen",
    "soll": "sollen", "darf": "dürfen",
}  # fmt: skip
PARTICLES = frozenset(
    (
        "ab an auf aus bei ein fest her hin los mit nach vor weg zu zurück zusammen weiter um durch vorbei "
        "heraus herein herunter herum hinein hinaus hinunter hinauf hinzu raus rein runter hoch teil statt "
        "fern kennen weh leid frei fort wieder dabei entlang auseinander bereit nieder voll entgegen hierher"
    ).split()
)
_LONGEST_FIRST = sorted(PARTICLES, key=lambda particle: (-len(particle), particle))
_WHOLE = frozenset(
    "wiederholen umarmen umfassen umgeben durchsuchen durchqueren hindern herrschen reinigen einigen".split()
)
_INSEPARABLE = re.compile("(be|emp|ent|er|ge|miss|ver|zer|über|unter|hinter|wider|wieder|um|durch)(?=.{3})")
_NO_PREFIX = frozenset("beten betteln bellen bessern beugen erben ernten".split())
_ONSET = re.compile(r"(sch[lmnrw]?|[bfgkp][lr]|[dt]r|kn|pf[lr]?|qu|s[pt]r?|zw|ch|[^aeiouäöü])?[aeiouäöüy]")
_WITH_SEIN = frozenset(
    (
        "gehen kommen fahren fliegen laufen rennen reisen steigen fallen bleiben sein werden sterben folgen "
        "passieren geschehen wachsen schwimmen springen landen starten wandern stürzen rutschen sinken "
        "verschwinden aufstehen einschlafen aufwachen umziehen einziehen abbiegen einbiegen kehren gelingen "
        "begegnen erscheinen klettern fliehen fließen schmelzen schwellen stolpern eintreffen eintreten "
        "auftreten ertrinken platzen zusammenbrechen ausbrechen entstehen joggen reiten segeln verreisen "
        "vergehen erkranken einfrieren zusammenstoßen explodieren anspringen verderben"
    ).split()
)


def can_start_word(letters: str) -> bool:
    return bool(_ONSET.match(letters))


@lru_cache(maxsize=4096)
def separate(infinitive: str) -> tuple[str, str]:
    """The separable particle, if any, and the rest."""
    for particle in _LONGEST_FIRST if infinitive not in _WHOLE else ():
        rest = infinitive.removeprefix(particle)
        long_enough = len(rest) > 4 or rest in ("tun", "üben")
        if rest != infinitive and long_enough and can_start_word(rest) and not rest.startswith("tworten"):
            return particle, rest
    return "", infinitive


def _prefix_and_root(verb: str) -> tuple[str, str]:
    found = None if verb in _STRONG or verb in _NO_PREFIX else _INSEPARABLE.match(verb)
    if found and can_start_word(verb[found.end() :]):
        return found[0], verb[found.end() :]
    return "", verb


def _stem(verb: str) -> str:
    return re.sub("e?n$", "", verb)


def _with_t(verb: str) -> str:
    stem = _stem(verb)
    return stem + ("et" if re.search(r"([dt]|([^aeiouäöülrmnh]|ch)[mn])$", stem) else "t")


def present(verb: str, person: Person) -> str:
    """Of a verb without its particle."""
    if verb == "sein":
        return ("bin", "ist", "sind", "sind")[person]
    prefix, root = _prefix_and_root(verb)
    if person >= Person.WE:
        return verb
    if person is Person.SPEAKER and root not in _SAME_IN_SINGULAR:
        return re.sub("el$", "l", _stem(verb)) + "e"
    irregular = _STRONG.get(root, [])[2:]
    return prefix + irregular[0] if irregular else _with_t(verb)


def participle(infinitive: str) -> str:
    particle, verb = separate(infinitive)
    prefix, root = _prefix_and_root(verb)
    if root in _STRONG:
        return particle + (prefix + _STRONG[root][1].removeprefix("ge") if prefix else _STRONG[root][1])
    return particle + ("" if prefix or verb.endswith("ieren") else "ge") + _with_t(verb)


def with_zu(infinitive: str) -> str:
    particle, verb = separate(infinitive)
    return f"{particle}zu{verb}" if particle else f"zu {verb}"


def takes_sein(infinitive: str) -> bool:
    return infinitive in _WITH_SEIN or separate(infinitive)[1] in _WITH_SEIN


def _index(column: int) -> dict[str, str]:
    return {fold(forms[column]): verb for verb, forms in _STRONG.items() if column < len(forms)}


_BY_PRETERITE, _BY_PARTICIPLE, _BY_THIRD_PERSON = map(_index, range(3))
_BY_BARE_PARTICIPLE = {form.removeprefix("ge"): verb for form, verb in _BY_PARTICIPLE.items()}
_PREFIXES = re.compile(f"({'|'.join(PARTICLES)})?(be|emp|ent|er|ge|miss|ver|zer|über|unter|hinter|wider)?")


def _irregular(word: str, table: dict[str, str]) -> list[str]:
    return [
        word[:cut] + table[word[cut:]]
        for cut in range(len(word) - 1)
        if word[cut:] in table and _PREFIXES.fullmatch(word[:cut])
    ]


def _from_stem(stem: str) -> str:
    if re.search(r"[aeiouäöü].*[^aeiouäöü]e[lr]$", stem) and not stem.endswith("schwer"):
        return stem + "n"
    return stem[:-1] + "eln" if re.search("[^aeiouäöühlr]l$", stem) else stem + "en"


@lru_cache(maxsize=8192)
def of_present(word: str) -> tuple[str, ...]:
    """The infinitives of which the word may be a present tense, the likeliest first."""
    if word in AUXILIARY_FORMS:
        return tuple(filter(None, [_INFINITIVES.get(AUXILIARY_FORMS[word])]))
    if word in ("tut", "tue", "tust"):
        return ("tun",)
    found = _irregular(fold(word), _BY_THIRD_PERSON)
    if word.endswith("st"):
        found += _irregular(word[:-2] + "t", _BY_THIRD_PERSON) or _irregular(word[:-2], _BY_THIRD_PERSON)
    if not found and len(word) > 3:
        if re.search("(en|ern|eln)$", word):
            found = [word]
        elif word.endswith(("e", "t")):
            found = [_from_stem(re.sub("(e|et|t)$", "", word))]
            found += [_from_stem(re.sub("e?st$", "", word))] * word.endswith("st")
    return tuple(dict.fromkeys(found))


def of_command(word: str) -> tuple[str, ...]:
    """The infinitives of a familiar imperative: "gib", "komm", "warte"."""
    return tuple(_irregular(word + "t", _BY_THIRD_PERSON) or [_from_stem(word.removesuffix("e"))])


@lru_cache(maxsize=8192)
def of_preterite(word: str) -> tuple[str, ...]:
    stems = dict.fromkeys((word, word.removesuffix("n"), word.removesuffix("en")))
    found = [verb for stem in stems for verb in _irregular(stem, _BY_PRETERITE)]
    weak = re.fullmatch("(.{3,}?)e?ten?", word)
    return tuple(found or ([_from_stem(weak[1])] if weak else []))


@lru_cache(maxsize=8192)
def of_participle(word: str) -> tuple[str, ...]:
    found = _irregular(word, _BY_PARTICIPLE) + _irregular(word, _BY_BARE_PARTICIPLE)
    if word.endswith("t"):
        stem = re.sub("e?t$", "", word)
        stems = [stem, *(stem[: ge.start()] + stem[ge.end() :] for ge in re.finditer("ge", stem))]
        found += map(_from_stem, stems)
    return tuple(verb for verb in dict.fromkeys(found) if fold(participle(verb)) == word)


def of_zu_form(word: str) -> tuple[str, ...]:
    cuts = (found.start() for found in re.finditer("zu(?=.{2,}n$)", word))
    return tuple(word[:cut] + word[cut + 2 :] for cut in cuts if word[:cut] in PARTICLES)


def agreeing(finite: str, person: Person) -> str:
    """A finite verb as a wording writes it, for another subject."""
    auxiliary = AUXILIARY_FORMS.get(finite, "")
    if auxiliary and auxiliary not in _INFINITIVES:
        return auxiliary if person < Person.WE else auxiliary.removesuffix("e") + "en"
    if not auxiliary and _irregular(fold(finite), _BY_PRETERITE):
        return finite if person < Person.WE else finite.removesuffix("e") + "en"
    verbs = of_present(finite)
    return present(verbs[0], person) if verbs else finite
