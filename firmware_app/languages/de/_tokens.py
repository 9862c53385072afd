"""German text into canonical tokens. Wordings and input both pass through here, so they agree."""

import re
import unicodedata
from collections.abc import Sequence

from firmware_app.languages._builder import COMMA, Token, phrase_table, rewrite
from firmware_app.languages.de import _verbs, _words
from firmware_app.languages.de._words import fold

STOP = "."
ASK = "?"
NOUN = "noun"  # the kind of a word whose capital shows it to be a noun or name
SLOT = "slot"

_TOKEN = re.compile(
    r"""(?P<abbreviation>\b(?:dr|nr|ca|hr|fr|str|st)\.|\b(?:[a-z]\.){2,})
    |(?P<number>\+?\d+(?:[-/]\d+)+|\d{1,2}:\d\d|\d{1,2}\.\d\d(?=\ ?uhr)|\d{1,3}(?:\.\d{3})+(?!\d)(?:,\d+)?
        |\d+[.,]\d+|\d+)
    |(?P<word>[^\W\d_]+(?:['-][^\W\d_]+)*~?)
    |(?P<stop>[.!?;]+)
    |(?P<comma>[,:()—–]|\ -+\ |--)
    |(?P<sign>[$¥€£%&+=<>@/°]|(?<!\w)[-−](?=\d))""",
    re.VERBOSE | re.IGNORECASE,
)
_SAME_WORD = {
    **_words.AUXILIARY_FORMS, **_words.DETERMINER_FORMS,
    **{word: f"{preposition} der" for word, (preposition, _) in _words.CONTRACTIONS.items()},
    "aufs": "auf der", "fürs": "für der", "übers": "über der", "ums": "um der", "durchs": "durch der",
    "du": "sie", "dich": "sie", "dir": "ihnen", "euch": "ihnen", "gerne": "gern", "ok": "okay", "nee": "nein",
    "niemals": "nie", "nix": "nichts", "wieso": "warum", "weshalb": "warum", "wieviel": "wie viel",
    "wieviele": "wie viele", "gibts": "gibt es", "gehts": "geht es", "wärs": "wäre es", "grad'": "gerade",
    "irgendetwas": "etwas", "irgendwas": "etwas", "irgendjemand": "jemand", "jemanden": "jemand",
    "jemandem": "jemand", "niemanden": "niemand", "tschüs": "tschüss", "vorn": "vorne", "alleine": "allein",
    "nochmal": "noch einmal", "zuhause": "zu hause", "herrn": "herr", "irgendein": "ein", "irgendeine": "ein",
    "irgendeinen": "ein", "dr.": "doktor", "nr.": "nummer", "ca.": "etwa", "hr.": "herr", "fr.": "frau",
    "str.": "strasse", "st.": "sankt", "%": "prozent", "&": "und", "+": "plus", "-": "minus", "−": "minus",
    "°": "grad", "€": "euro", "$": "dollar", "¥": "yen", "£": "pfund",
}  # fmt: skip
_CANONICAL = phrase_table(
    [
        ("noch nie", "nie"),
        ("gar nicht", "überhaupt nicht"),
        ("gar kein", "kein"),
        ("gerade erst", "gerade"),
        ("na ja", "na"),
        ("3 viertel", "dreiviertel"),
    ]
)
_POLITE = frozenset({"sie", "ihnen", "ihr"})


def normalize(text: str) -> str:
    return unicodedata.normalize("NFKC", re.sub("[’‘´`ʼ]", "'", text))


def symbol_of(word: str) -> str:
    return _SAME_WORD.get(fold(word), fold(word))


def tokenize(text: str, cased: bool, opens: bool = True) -> list[Token]:
    """`cased` says that capitals can be trusted, and `opens` that the text starts a sentence."""
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        surface, kind = found.group(), found.lastgroup
        first = tokens[-1].symbol in (STOP, ASK) if tokens else opens
        if kind == "stop":
            symbols = [ASK if ASK in surface else STOP]
        elif kind == "comma":
            symbols = [COMMA]
        elif kind == "number":
            symbols = [surface]
        else:
            word, clitic, _ = fold(surface).rstrip("~").partition("'s")
            word = word if word in _SAME_WORD else word.translate(str.maketrans("", "", "-'."))
            symbols = _SAME_WORD.get(word, word).split() + ["es"] * bool(clitic and word.endswith("t"))
        capital = cased and not first and surface[0].isupper() and symbols[0] not in _POLITE
        if surface == "sie" and cased and not first:
            symbols = [_words.SHE]
        kind = "number" if kind == "number" else NOUN if capital else ""
        tokens += [Token(symbol, found.span(), kind, surface) for symbol in symbols]
    return tokens


def canonical(tokens: list[Token]) -> list[Token]:
    """One sentence, with "hätte gern" and "würde gern" as "möchte"."""
    symbols = [token.symbol for token in tokens]
    wishes = [n for n, symbol in enumerate(symbols) if symbol in ("hätte", "würde", "möchte")]
    if wishes and "gern" in symbols[wishes[0] :]:
        tokens[wishes[0]].symbol = "möchte"
        del tokens[symbols.index("gern", wishes[0])]
    for position, token in enumerate(tokens):
        if fold(token.surface) == "sie" and _has_singular_verb(tokens, position):
            token.symbol = _words.SHE
        if token.symbol == "das" and _opens_noun_phrase(tokens[position + 1 : position + 3]):
            token.symbol = "der"
    return rewrite(tokens, _CANONICAL)


def _has_singular_verb(tokens: Sequence[Token], position: int) -> bool:
    """Then "sie" is "she"."""
    ahead = tokens[position + 1 : position + 2]
    if position == 0:
        return any(map(_is_third_person, ahead))
    if tokens[position].surface == "Sie":
        return False
    before = tokens[position - 1]
    if any(verb.symbol in _words.AUXILIARIES and _is_third_person(verb) for verb in ahead):
        return not fold(before.surface).endswith(("en", "sind"))
    asks = position == 1 or tokens[0].symbol in _words.QUESTION_WORDS
    return asks and before.symbol in _words.AUXILIARIES and _is_third_person(before)


def _is_third_person(verb: Token) -> bool:
    return verb.kind != NOUN and not fold(verb.surface).endswith(("n", "sind")) and may_be_finite(verb)


def _opens_noun_phrase(ahead: Sequence[Token]) -> bool:
    if ahead and ahead[0].symbol not in _words.FUNCTION_WORDS - {"nächste", "letzte"}:
        adjective = ahead[0].symbol.endswith("e") and ahead[-1].kind == NOUN
        return ahead[0].kind == NOUN or adjective
    return False


def may_be_finite(token: Token) -> bool:
    if token.kind:
        return False
    if token.symbol in _words.FUNCTION_WORDS:
        return token.symbol in _words.AUXILIARIES
    return token.symbol.isalpha() and bool(
        _verbs.of_present(token.symbol) or _verbs.of_preterite(token.symbol)
    )


def finite_places(tokens: Sequence[Token]) -> list[int]:
    """Where a main clause's finite verb may be, the likeliest first."""
    places: list[int] = []
    for position, token in enumerate(tokens):
        before = tokens[position - 1].symbol if position else ""
        after = tokens[position + 1].symbol if position + 1 < len(tokens) else ""
        if token.symbol in _words.AUXILIARIES and not token.kind:
            return [position, *places]
        means = fold(token.surface) in ("meine", "meinen") and (before in ("ich", "wir") or after == "sie")
        if means and position < 2:
            return [position]
        governed = before in _words.DETERMINERS or before in _words.PREPOSITIONS
        if may_be_finite(token) and (not governed or after in _words.SUBJECTS):
            if after in _words.SUBJECTS or before in _words.SUBJECTS:
                return [position]
            places.append(position)
    return places
