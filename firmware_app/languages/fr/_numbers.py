"""French numbers, times and codes: found in tokens, and written out."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from text_to_num import text2num

from firmware_app.languages._builder import LatticeBuilder, Token
from firmware_app.languages._grammar import Category
from firmware_app.languages._tree import UnsayableError
from firmware_app.languages._values import Clock, Code, Number, Value

ORDINAL = "+th"

_SMALL = "zéro un deux trois quatre cinq six sept huit neuf dix".split()
_ORDINALS = (
    "- premier deuxième troisième quatrième cinquième sixième septième huitième neuvième dixième".split()
)
_WORDS = frozenset(_SMALL) | frozenset(
    "une onze douze treize quatorze quinze seize vingt vingts trente quarante cinquante soixante septante "
    "huitante nonante cent cents mille million millions milliard milliards".split()
)
_DIGITS = re.compile(r"[1-9]\d{0,14}(\.\d+)?|0\.\d+|0")
_LONGEST = 14
_HOURS = ("heure", "heures")
_MINUTES = {("et", "demie"): 30, ("et", "demi"): 30, ("et", "quart"): 15, ("moins", "le", "quart"): -15}


def merge_numbers(tokens: Sequence[Token]) -> list[Token]:
    """Make each number one token in digits; an ordinal is `+th` and digits. "Un" alone stays a word."""
    symbols = [token.symbol for token in tokens]
    result: list[Token] = []
    position = 0
    while position < len(tokens):
        digits, end, ordinal = _number_at(symbols, position)
        first = tokens[position]
        if not digits:
            result.append(first)
        else:
            span = (first.span[0], tokens[end - 1].span[1])
            result += [Token(ORDINAL, span)] * ordinal + [Token(digits, span, "number", first.surface)]
        position = end
    return result


def _cardinal(ordinal: str) -> str:
    stem = re.sub(r"ièmes?$", "", ordinal)
    guesses = (stem, stem + "e", {"cinqu": "cinq", "neuv": "neuf"}.get(stem, ""))
    return next((word for word in guesses if word in _WORDS), "") if stem != ordinal else ""


def _number_at(symbols: Sequence[str], start: int) -> tuple[str, int, bool]:
    first, following = symbols[start], "".join(symbols[start + 1 : start + 2])
    if written := re.fullmatch(r"(\d{1,9})(?:er|ère|re|ème|eme|e)", first):
        return written[1], start + 1, True
    if re.fullmatch(r"premi(er|ère)s?", first):
        return "1", start + 1, True
    if _DIGITS.fullmatch(first) and following.removesuffix("s") in ("mille", "million", "milliard"):
        return (
            f"{(Decimal(first) * text2num('un ' * (following != 'mille') + following, 'fr')).normalize():f}",
            start + 2,
            False,
        )
    if (
        first == "cent"
        and symbols[start - 1 : start] == ["pour"]
        and (start == 1 or _counts(symbols[start - 2]))
    ):
        return "", start + 1, False
    words: list[str] = []
    for symbol in symbols[start : start + _LONGEST]:
        if symbol not in _WORDS and not _cardinal(symbol) and not (symbol == "et" and words):
            break
        words.append(symbol)
    for length in range(len(words), 0, -1):
        *rest, last = words[:length]
        if last == "et" or (last in ("un", "une") and not rest) or (last == "zéro" and rest):
            continue
        if rest[:1] == ["zéro"] or ("et" in rest and last not in ("un", "une", "onze", "unième")):
            continue
        try:
            amount = text2num(" ".join([*rest, _cardinal(last) or last]), "fr")
        except ValueError:
            continue
        return _with_decimals(str(amount), symbols, start + length, bool(_cardinal(last)))
    if first in ("un", "une") and following == "virgule":
        return _with_decimals("1", symbols, start + 1, False)
    return "", start + 1, False


def _counts(symbol: str) -> bool:
    return symbol in _WORDS or symbol[0].isdigit()


def _with_decimals(whole: str, symbols: Sequence[str], end: int, ordinal: bool) -> tuple[str, int, bool]:
    decimals, position = "", end + 1
    while symbols[end : end + 1] == ["virgule"] and position < len(symbols) and not decimals.strip("0"):
        digits, after, _ = _number_at(symbols, position)
        if not (digits := digits or "1" * (symbols[position] == "un")).isdigit():
            break
        decimals, position = decimals + digits, after
    return (f"{whole}.{decimals}", position, False) if decimals else (whole, end, ordinal)


def add_values(builder: LatticeBuilder) -> None:
    symbols = ["1" if token.surface.lower() in ("un", "une") else token.symbol for token in builder.tokens]
    for start, symbol in enumerate(symbols):
        if _DIGITS.fullmatch(symbol):
            cost = 20 if builder.symbols[start] == symbol else 50
            builder.value(start, start + 1, Category.NUMBER, Number(Decimal(symbol)), cost)
        if start and symbols[start - 1] == ORDINAL:
            continue
        for end, clock in _clocks(symbols, start):
            builder.value(start, end, Category.CLOCK, clock, 10)
        end, characters = _code(builder.tokens, symbols, start)
        if characters:
            builder.value(start, end, Category.CODE, Code(characters), 60 if end > start + 1 else 40)


def _below(symbol: str, limit: int) -> bool:
    return bool(re.fullmatch(r"[0-9]{1,2}", symbol)) and int(symbol) < limit


def _clocks(symbols: Sequence[str], start: int) -> Iterator[tuple[int, Clock]]:
    ahead = [*symbols[start : start + 6], *[""] * 6]
    if ahead[0] in ("midi", "minuit"):
        hour, at = (12 if ahead[0] == "midi" else 24), 1
    elif _below(ahead[0], 25) and ahead[1] in _HOURS:
        hour, at = int(ahead[0]), 2
    else:
        return
    shifts = [(at + len(w), shift) for w, shift in _MINUTES.items() if tuple(ahead[at : at + len(w)]) == w]
    if _below(ahead[at], 60):
        shifts.append((at + 1, int(ahead[at])))
    if ahead[at] == "moins" and _below(ahead[at + 1], 30):
        shifts.append((at + 2, -int(ahead[at + 1])))
    for length, shift in [(at, 0)] * (at == 2) + shifts:
        hours, minutes = divmod((hour * 60 + shift) % (24 * 60), 60)
        half = "pm" if hours > 12 or (ahead[0] == "midi" and hours == 12) else ""
        half = "am" if (hours == 0 and hour != 1) or (hours == 11 and ahead[0] == "midi") else half
        yield start + length, Clock((hours % 12 or 12), minutes, half)


def _code(tokens: Sequence[Token], symbols: Sequence[str], start: int) -> tuple[int, str]:
    """Digits said singly or in pairs, with any capitals about them: "zéro six douze", "AF 276", "12 A"."""
    characters, end = "", start
    for position in range(start, len(tokens)):
        surface = tokens[position].surface
        if re.fullmatch(r"\+?[\d-]+", symbols[position]):
            characters += symbols[position]
        elif re.fullmatch(r"[A-Z]{1,3}", surface) and (position == start or len(surface) == 1):
            if symbols[position] in _HOURS or (len(surface) == 1 and position == 0):
                break
            characters += surface
        else:
            break
        end = position + 1
    article = end == start + 1 and tokens[start].symbol == "un"
    return end, characters if (re.search(r"\d", characters) or len(characters) == 1) and not article else ""


def write_number(amount: Decimal, form: str, feminine: bool) -> str:
    small = amount == int(amount) and 0 < amount <= 10
    if form == "th":
        ordinal = _ORDINALS[int(amount)] if small else f"{int(amount)}e"
        return "première" if amount == 1 and feminine else ordinal
    if form == "date" and amount == 1:
        return "1er"
    if small and not form:
        return "une" if amount == 1 and feminine else _SMALL[int(amount)]
    grouped = f"{amount:,f}" if amount >= 10_000 and not form else f"{amount:f}"
    return grouped.replace(",", " ").replace(".", ",")


def as_clock(amount: Decimal) -> Clock:
    """A time written with no colon, such as the 830 of "830 am"."""
    hour, minute = divmod(int(amount), 100)
    if amount != int(amount) or not 1 <= hour <= 12 or minute > 59:
        raise UnsayableError
    return Clock(hour, minute)


def shared_half(clock: Clock, later: Sequence[Value | None]) -> str:
    """In "between 8 and 9 p.m." the second time says the half of the day for both."""
    end = next((value for value in later if isinstance(value, Clock)), None)
    if end is None or not end.half_of_day:
        return ""
    return end.half_of_day if clock.hour % 12 <= end.hour % 12 else {"am": "pm", "pm": "am"}[end.half_of_day]


def write_clock(clock: Clock, half_of_day: str) -> list[str]:
    """By the 24-hour clock. A morning hour says so, since "8 heures" alone may be taken for the evening."""
    half = clock.half_of_day or half_of_day
    hour = clock.hour % 12 + 12 * (half == "pm") if half and clock.hour <= 12 else clock.hour % 24
    if half == "night":
        hour = clock.hour % 12 + 12 * (5 < clock.hour != 12)
    morning = ["du", "matin"] if half and 0 < hour < 12 else []
    if hour in (0, 12) and not clock.minute and (half or not hour):
        return ["midi" if hour else "minuit"]
    if clock.minute:
        return [f"{hour} h {clock.minute:02}", *morning]
    return ["une heure" if hour == 1 else f"{hour} heures", *morning]
