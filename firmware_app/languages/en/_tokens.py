"""English text into canonical tokens. Wordings and input both pass through here, so they agree."""

import re
import unicodedata

from firmware_app.languages._builder import COMMA, Token, phrase_table, rewrite

STOP = "."
ASK = "?"
POSSESSIVE = "'s"
COUNTRY = "US"  # the one symbol with capitals, or it would be the pronoun

_TOKEN = re.compile(
    r"""(?P<abbreviation>\b(?:[ap]\.\ ?m\b\.?|(?:[a-z]\.){2,}|(?:mr|mrs|ms|dr|mt|st|ave)\.|no\.(?=\ ?\d)))
    |(?P<number>\+?\d+(?:-\d+)+|\d{1,2}:\d\d|\d{1,3}(?:,\d{3})+(?:\.\d+)?|\d+(?:\.\d+)?(?:st|nd|rd|th)?(?![\d])|(?<![\w.])\.\d+)
    |(?P<word>[^\W\d_]+(?:'[^\W\d_]+)*(?:(?<=s)'(?!\w))?)
    |(?P<stop>[.!?;]+)
    |(?P<comma>[,:()—–]|\ -+\ |--)
    |(?P<sign>[$¥€£%&#+=<>@/°]|(?<!\w)[-−](?=\d))""",
    re.VERBOSE | re.IGNORECASE,
)
_SIGNS = {"%": "percent", "&": "and", "#": "number", "+": "plus", "-": "minus", "−": "minus", "°": "degrees"}
_SAME_WORD = {
    **dict.fromkeys(("am", "are"), "is"),
    "were": "was", "does": "do", "has": "have", "an": "a", "ok": "okay", "cannot": "can not",
    "can't": "can not", "won't": "will not", "shan't": "shall not", "ain't": "is not", "let's": "let us",
    "gonna": "going to", "wanna": "want to", "gotta": "got to", "gimme": "give me", "lemme": "let me",
    "till": "until", "til": "until", "yeah": "yes", "yep": "yes", "nope": "no", "alright": "all right",
    "ma'am": "madam", "maam": "madam", "o'clock": "oclock", "wifi": "wi fi", "email": "e mail",
    "anybody": "anyone", "somebody": "someone", "everybody": "everyone", "colour": "color",
    "centre": "center", "theatre": "theater", "cheque": "check", "cheques": "checks", "grey": "gray",
    "favourite": "favorite", "favour": "favor", "licence": "license", "tyre": "tire", "metre": "meter",
    "metres": "meters", "litre": "liter", "litres": "liters", "programme": "program", "cancelled": "canceled",
    "traveller": "traveler", "travelling": "traveling", "jewellery": "jewelry", "harbour": "harbor",
}  # fmt: skip
_CLITICS = {"n't": "not", "'m": "is", "'re": "is", "'ve": "have", "'ll": "will", "'d": "would"}
_NEVER_OWNERS = frozenset("it that this there here what where who when how why he she everything".split())
# Typed or recognized without the apostrophe; those that are also words get a second reading instead.
_BARE_CONTRACTIONS = {
    word.replace("'", ""): word
    for word in (
        "don't doesn't didn't can't won't isn't aren't wasn't weren't haven't hasn't hadn't couldn't "
        "wouldn't shouldn't mustn't i'm i've you're you've you'll you'd we've they're they've they'll he's "
        "she's that's that'll there's here's what's where's who's when's how's let's it'll"
    ).split()
}
_CANONICAL = phrase_table(
    [
        ("have got to", "have to"),
        ("per cent", "percent"),
        ("p m", "pm"),
        # Not the month.
        ("may i", "+may i"),
        ("may we", "+may we"),
    ]
)


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        surface, kind = found.group(), found.lastgroup
        lower = surface.lower()
        after_number = bool(tokens) and tokens[-1].symbol[-1:].isdigit()
        if surface.replace(".", "") == "US":
            symbols = [COUNTRY]
        elif kind == "word":
            symbols = ["am"] if lower == "am" and after_number else _word(_unaccented(lower))
        elif kind == "abbreviation":
            symbols = ["number" if lower == "no." else re.sub(r"[. ]", "", lower)]
        elif kind == "stop":
            symbols = [ASK if ASK in surface else STOP]
        else:
            symbols = [COMMA if kind == "comma" else _SIGNS.get(lower, lower)]
        kind = "number" if kind == "number" else ""
        if symbols == ["m"] and [token.symbol for token in tokens[-1:]] == ["a"]:
            tokens[-1].symbol, tokens[-1].span, symbols = "am", (tokens[-1].span[0], found.end()), []
        tokens += [Token(symbol, found.span(), kind, surface) for symbol in symbols]
    return rewrite(tokens, _CANONICAL)


def normalize(text: str) -> str:
    return unicodedata.normalize("NFKC", re.sub("[’‘´`ʼ]", "'", text))


def _unaccented(word: str) -> str:
    if word.isascii():
        return word
    return "".join(c for c in unicodedata.normalize("NFD", word) if not unicodedata.combining(c))


def _word(word: str) -> list[str]:
    word = _BARE_CONTRACTIONS.get(word, word)
    if word in _SAME_WORD:
        return _SAME_WORD[word].split()
    if "'" not in word:
        return [word]
    for clitic, meaning in _CLITICS.items():
        if word.endswith(clitic):
            return [*_word(word.removesuffix(clitic)), meaning]
    if word.endswith("'s"):
        return [*_word(word[:-2]), "is" if word[:-2] in _NEVER_OWNERS else POSSESSIVE]
    return [word[:-1], POSSESSIVE] if word.endswith("'") else [word]
