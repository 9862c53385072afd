"""French text into canonical tokens. Wordings and input both pass through here, so they agree.

The three forms of a question all come out in a statement's order, and a negation stands before its verb.
"""

import re
import unicodedata
from dataclasses import replace

from firmware_app.languages._builder import COMMA, Token, phrase_table, rewrite
from firmware_app.languages._grammar import Mark
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._lexicon import IL, ILS, JE, NOUS, TU, VOUS
from firmware_app.languages.fr._numbers import merge_numbers

STOP, ASK = ".", "?"
PLEASE = "svp"
NO_MORE, NOBODY, NOTHING, ONLY = "+plus", "+personne", "+rien", "+que"
ASKS = "asks"  # a mark on the token that shows a question by its form
SLOT, FINITE_SLOT = "slot", "finite slot"  # kinds of token that only wordings have

SUBJECTS = {"je": JE, "tu": TU, "il": IL, "elle": IL, "on": IL, "ce": IL, "nous": NOUS, "vous": VOUS}
SUBJECTS |= {"ils": ILS, "elles": ILS}
CLITICS = frozenset("me te se nous vous le lui leur y en".split())
NEGATIONS = frozenset({"pas", "jamais", NO_MORE, ONLY})
QUESTION_WORDS = frozenset("où quand comment pourquoi combien quel quoi qui lequel".split())
PREPOSITIONS = frozenset(
    "à de en dans sur sous pour par avec sans chez vers entre avant après depuis pendant contre".split()
)

_TOKEN = re.compile(
    r"""(?P<abbreviation>\b(?:(?-i:M)\.(?=\ \w)|(?:mme|mlle|dr|st)\.|n°|s\.v\.p\b))
    |(?P<clock>\b\d{1,2}(?:\ ?h(?![^\W\d])(?:\ ?\d\d\b)?|:\d\d\b))
    |(?P<number>\+?\d+(?:-\d+)+|\d\d(?:\.\d\d){4}|[1-9]\d{0,2}(?:[ .]\d{3})+(?:,\d+)?(?!\d)
        |\d+(?:er|ère|re|ème|eme|e)\b|\d+(?:[.,]\d+)?)
    |(?P<word>aujourd'hui|quelqu'une?|rendez-vous|(?<=-)t[-']|[^\W\d_]+'?)
    |(?P<stop>[.!?;]+)
    |(?P<comma>[,:()—–]|\ -+\ )
    |(?P<sign>[$¥€£%&#+=<>@/°]|(?<!\w)[-−](?=\d))""",
    re.VERBOSE | re.IGNORECASE,
)
_FORMS = {
    "le": "l' la les", "un": "une", "à le": "au aux", "de le": "du des", "de": "d'", "je": "j'", "ne": "n'",
    "me": "m'", "te": "t'", "se": "s'", "que": "qu'", "ce": "c' cet cette ces", "ça": "cela ca ç'",
    "jusque": "jusqu'", "quand": "lorsque lorsqu'", "puisque": "puisqu'", "mon": "ma mes", "son": "sa ses",
    "votre": "vos ton ta tes", "notre": "nos", "leur": "leurs", "quel": "quelle quels quelles",
    "lequel": "laquelle lesquels lesquelles", "aucun": "aucune", "tout": "toute", "tous": "toutes",
    "celui": "celle", "ceux": "celles", "oui": "ouais", "clé": "clef", "clés": "clefs", "paie": "paye",
    "essaie": "essaye", "plaît": "plait", "connaît": "connait", "êtes": "etes", "wi fi": "wifi",
    "e mail": "email", "week end": "weekend", "ok": "okay", "monsieur": "m. mr", "madame": "mme mme.",
    "mademoiselle": "mlle mlle.", "docteur": "dr dr.", "saint": "st st.", "numéro": "n° #", PLEASE: "s.v.p",
    "euros": "€", "dollars": "$", "yens": "¥", "livres": "£", "pour cent": "%", "et": "&", "degrés": "°",
    "moins": "- −", "quelqu'un": "quelqu'une", "coûte": "coute", "": "t-",
}  # fmt: skip
_SAME_WORD = {form: word for word, forms in _FORMS.items() for form in forms.split()}
_CANONICAL = phrase_table(
    [
        ("tu te es", "tu te es"), ("te as", "tu as"), ("te es", "tu es"),
        ("se il", "si il"), ("se ils", "si ils"), ("si le on", "si on"), ("que le on", "que on"),
        ("où le on", "où on"), ("a quel", "à quel"), ("ou est", "où est"), ("ou sont", "où sont"),
        ("ou se", "où se"), ("ou puis", "où puis"), ("un rendez vous", "un rendez-vous"),
        ("le rendez vous", "le rendez-vous"), ("de rendez vous", "de rendez-vous"),
        ("ai rendez vous", "ai rendez-vous"), ("prendre rendez vous", "prendre rendez-vous"),
    ]
)  # fmt: skip
_SET_PHRASES = phrase_table(
    [
        ("si il vous plaît", PLEASE), ("si il te plaît", PLEASE), ("ne est ce pas", "+tag"),
        ("ne importe", "importe"), ("que est ce qui", "quoi"),
        ("qui est ce qui", "qui"), ("que est ce que", "quoi"), ("quoi est ce que", "quoi"),
    ]
)  # fmt: skip
_NEGATIVE_PRONOUNS = frozenset({"rien", "personne", "aucun", "ni", "nulle"})
_REACH_OF_NE = 7
_HYPHENATED, _FRONTED = "hyphenated", "fronted"


def normalize(text: str) -> str:
    return unicodedata.normalize("NFKC", re.sub("[’‘´`ʼ]", "'", text))


def tokenize(text: str) -> list[Token]:
    tokens: list[Token] = []
    for found in _TOKEN.finditer(text):
        surface, kind = found.group(), found.lastgroup
        lower = surface.lower().replace("œ", "oe")
        if kind == "clock":
            hour, *minutes = re.findall(r"\d+", lower)
            symbols = [str(int(hour)), "heures", *minutes]
        elif kind == "number":
            grouped = re.fullmatch(r"\d{1,3}([ .]\d{3})+(,\d+)?", lower)
            digits = re.sub("[ .]", "", lower) if grouped else lower
            symbols = [digits.replace(".", "-") if digits.count(".") > 1 else digits.replace(",", ".")]
        elif kind == "stop":
            symbols = [ASK if ASK in surface else STOP]
        elif kind == "comma":
            symbols = [COMMA]
        elif lower == "t" and tokens and tokens[-1].symbol[-1] in "ae":
            symbols = []
        else:
            symbols = _SAME_WORD.get(lower, lower).split()
            symbols = symbols if lower in _SAME_WORD else [_lexicon.accented(lower.rstrip("'"))]
        marks = frozenset({_HYPHENATED} if text[: found.start()].endswith("-") else ())
        tokens += [Token(s, found.span(), "number" * s[0].isdigit(), surface, marks) for s in symbols]
    _join_maybe(text, tokens)
    return rewrite(rewrite(merge_numbers(tokens), _CANONICAL), _SET_PHRASES)


def _join_maybe(text: str, tokens: list[Token]) -> None:
    """ "Peut-être" is one word; "peut être" is two."""
    for at in range(len(tokens) - 2, -1, -1):
        one, other = tokens[at : at + 2]
        if (one.symbol, other.symbol) == ("peut", "être") and text[one.span[1]] == "-":
            more = [token.symbol for token in tokens[at + 2 : at + 3]] == ["que"]
            tokens[at : at + 2 + more] = [replace(one, symbol="peut-être", span=(one.span[0], other.span[1]))]


def canonical(tokens: list[Token]) -> list[Token]:
    """One sentence, in the order in which it is matched."""
    tokens = list(tokens)
    _mark_question_words(tokens)
    _drop_est_ce_que(tokens)
    for at in range(len(tokens) - 2, -1, -1):
        if at + 1 < len(tokens) and _is_inverted(tokens, at):
            _uninvert(tokens, at)
    _front_negations(tokens)
    return tokens


def _asking(token: Token) -> Token:
    return replace(token, marks=token.marks | {ASKS})


def _mark_question_words(tokens: list[Token]) -> None:
    for at, token in enumerate(tokens[:-1]):
        opens = at == 0 or tokens[at - 1].symbol in (COMMA, "et", "mais", "alors")
        after = tokens[at + 1]
        states = after.symbol in SUBJECTS.keys() - {"nous", "vous"}
        if opens and token.symbol == "que" and not states and (at == 0 or after.kind != SLOT):
            tokens[at] = replace(token, symbol="quoi")


def _drop_est_ce_que(tokens: list[Token]) -> None:
    for at in range(len(tokens) - 4, -1, -1):
        if [token.symbol for token in tokens[at : at + 3]] == ["est", "ce", "que"] and (
            not at or tokens[at - 1].symbol != "ce"
        ):
            tokens[at : at + 4] = [_asking(tokens[at + 3])]


def is_finite(token: Token) -> bool:
    return token.kind == FINITE_SLOT or bool(_lexicon.finite_forms(token.symbol))


def group_start(tokens: list[Token], verb: int) -> int:
    """Where the object pronouns before a verb begin. "Vous" is one only if there is another subject."""
    start = verb
    while start and tokens[start - 1].symbol in CLITICS:
        start -= 1
    if start < verb and tokens[start].symbol in ("nous", "vous"):
        person = SUBJECTS[tokens[start].symbol]
        before = tokens[start - 1].symbol if start else ""
        agrees = any(form.person == person for form in _lexicon.finite_forms(tokens[verb].symbol))
        start += agrees and before not in ("ne", *NEGATIONS)
    return start


def _is_inverted(tokens: list[Token], at: int) -> bool:
    verb, pronoun = tokens[at], tokens[at + 1]
    if ASKS in pronoun.marks:  # it has just been put here
        return False
    if pronoun.symbol not in SUBJECTS or pronoun.surface.lower() in ("cet", "cette", "ces"):
        return False
    forms = _lexicon.finite_forms(verb.symbol)
    if pronoun.symbol == "ce":
        agrees = any(form.lemma == "être" and form.person == IL for form in forms)
    else:
        agrees = verb.kind == FINITE_SLOT or any(form.person == SUBJECTS[pronoun.symbol] for form in forms)
    if _HYPHENATED in pronoun.marks or not agrees:
        return agrees
    # Without a hyphen: only if the verb has no other subject pronoun, and the pronoun no other verb.
    start = _before_clitics(tokens, at)
    others = {token.symbol for token in tokens[max(start - 1, 0) : at]} & {*SUBJECTS, "ça"}
    if pronoun.symbol not in CLITICS or any(token.symbol in QUESTION_WORDS for token in tokens[:start][-1:]):
        others -= CLITICS
    after = [token.symbol for token in tokens[at + 2 : at + 5] if token.symbol not in CLITICS | {"ne"}][:1]
    opens_clause = any(
        form.person == SUBJECTS[pronoun.symbol]
        for symbol in after
        if (not _lexicon.is_noun(symbol) and not _lexicon.is_adjective(symbol)) or symbol in ("est", "a")
        for form in _lexicon.finite_forms(symbol)
    )
    return not others and not opens_clause and verb.kind != FINITE_SLOT


def _before_clitics(tokens: list[Token], verb: int) -> int:
    while verb and tokens[verb - 1].symbol in CLITICS | {"ne"}:
        verb -= 1
    return verb


def _uninvert(tokens: list[Token], at: int) -> None:
    pronoun = tokens.pop(at + 1)
    tokens[at] = replace(tokens[at], symbol="peux") if tokens[at].symbol == "puis" else tokens[at]
    start = _before_clitics(tokens, at)
    if pronoun.symbol in ("il", "elle", "ils", "elles") and _has_noun_subject(tokens, start):
        tokens[at] = _asking(tokens[at])
    else:
        tokens.insert(start, _asking(pronoun))


def _has_noun_subject(tokens: list[Token], end: int) -> bool:
    """As in "À quelle heure le train part-il ?", where the pronoun only repeats it."""
    start = end
    while start and tokens[start - 1].symbol != COMMA:
        start -= 1
    symbols = [token.symbol for token in tokens[start:end]]
    verb = next((t.symbol for t in tokens[end:] if t.symbol not in ("ne", "me", "vous", "nous", "en")), "")
    if verb in ("y", "faut", "faudra") or not symbols:
        return False
    asks = max((n for n, symbol in enumerate(symbols) if symbol in QUESTION_WORDS), default=-1)
    if asks < 0:
        return symbols[-1] not in ("et", "mais", "alors", "donc", "moi", "pardon", "bonjour", PLEASE)
    rest = tokens[start + asks + 1 : end]
    rest = rest[{"quel": 1, "combien": 2 * (symbols[asks + 1 : asks + 2] == ["de"])}.get(symbols[asks], 0) :]
    openers = ("le", "ce", "un", "mon", "votre", "notre", "son", "ça")
    return any(token.symbol in openers or token.kind == SLOT for token in rest)


def _front_negations(tokens: list[Token]) -> None:
    for at in range(len(tokens) - 1, -1, -1):
        if at < len(tokens) and tokens[at].symbol == "ne":
            _pair_with_ne(tokens, at)
    for at in range(1, len(tokens)):  # speech drops the "ne"
        verb = at - 1 - (at > 1 and tokens[at - 1].symbol in ("vraiment", "toujours", "même"))
        token = tokens[at]
        if (
            _FRONTED in token.marks
            or not is_finite(tokens[verb])
            or (start := group_start(tokens, verb)) == 0
        ):
            continue
        if tokens[start - 1].symbol not in (*SUBJECTS, "ça", "qui") and tokens[verb].symbol not in (
            "est",
            "a",
        ):
            continue
        if token.symbol in ("pas", "jamais"):
            tokens.insert(start, _fronted(tokens.pop(at), token.symbol))
        elif token.symbol == "plus" and _may_deny(tokens, verb, at):
            tokens.insert(start, _fronted(replace(tokens.pop(at), marks=frozenset({Mark.GUESS})), NO_MORE))
        elif token.symbol in ("rien", "aucun"):
            tokens.insert(start, _fronted(token, "pas"))
            break


def _may_deny(tokens: list[Token], verb: int, plus: int) -> bool:
    """With its "ne" dropped, "j'ai plus d'argent" more likely means none than more."""
    following = [*(token.symbol for token in tokens[plus + 1 : plus + 3]), "", ""]
    compares = _lexicon.is_adjective(following[0]) or following[0] in ("tard", "tôt", "vite", "loin")
    form = _lexicon.finite_forms(tokens[verb].symbol)[:1]
    denies = any(f.lemma != "être" and f.tense == _lexicon.PRESENT for f in form)
    return denies and not compares and not following[1][:1].isdigit() and not following[0].endswith("ment")


def _fronted(token: Token, symbol: str) -> Token:
    return replace(token, symbol=symbol, marks=token.marks | {_FRONTED})


def _pair_with_ne(tokens: list[Token], at: int) -> None:
    """Put the second half of the negation in the place of "ne". A "ne" with none stays as it is."""
    ne = tokens[at]
    if at and tokens[at - 1].symbol in ("rien", "personne"):
        tokens[at - 1] = replace(
            tokens[at - 1], symbol=NOTHING if tokens[at - 1].symbol == "rien" else "+nul"
        )
        tokens[at] = _fronted(ne, "pas")
        return
    ahead = [token.symbol for token in tokens[at + 1 : at + 1 + _REACH_OF_NE]]
    for offset, symbol in enumerate(ahead):
        partner = at + 1 + offset
        if symbol in (COMMA, "ne") or _FRONTED in tokens[partner].marks:
            return
        if symbol in _NEGATIVE_PRONOUNS:
            tokens[at] = _fronted(ne, "pas")
            if symbol == "personne":
                tokens[partner] = replace(tokens[partner], symbol=NOBODY)
            return
        if symbol in ("pas", "jamais", "plus", "que"):
            del tokens[partner]
            tokens[at] = _fronted(ne, {"plus": NO_MORE, "que": ONLY}.get(symbol, symbol))
            return
