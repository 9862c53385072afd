"""English numbers, times and codes: found in tokens, and written out."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from firmware_app.languages._builder import LatticeBuilder, Token
from firmware_app.languages._grammar import Category
from firmware_app.languages._values import Clock, Code, Number

ORDINAL = "+th"

_SMALL = (
    "zero one two three four five six seven eight nine ten eleven twelve thirteen fourteen fifteen sixteen "
    "seventeen eighteen nineteen"
).split()
_TENS = "twenty thirty forty fifty sixty seventy eighty ninety".split()
_SMALL_ORDINALS = (
    "zeroth first second third fourth fifth sixth seventh eighth ninth tenth eleventh twelfth thirteenth "
    "fourteenth fifteenth sixteenth seventeenth eighteenth nineteenth"
).split()
_WORDS = {word: n for n, word in enumerate(_SMALL)} | {word: 20 + 10 * n for n, word in enumerate(_TENS)}
_ORDINALS = {word: n for n, word in enumerate(_SMALL_ORDINALS)} | {
    word[:-1] + "ieth": 20 + 10 * n for n, word in enumerate(_TENS)
}
_SCALES = {"thousand": 10**3, "million": 10**6, "billion": 10**9}
_REPEATS = {"double": 2, "triple": 3, "quadruple": 4}
_CURRENCIES = {"$": "dollar", "¥": "yen", "€": "euro", "£": "pound"}
_DIGITS = re.compile(r"[1-9]\d{0,14}(\.\d+)?|0?\.\d+|0")
_OH = ("o", "oh")


def merge_numbers(tokens: Sequence[Token]) -> list[Token]:
    """Make each number one token in digits, followed by its currency; an ordinal is `+th` and digits."""
    result: list[Token] = []
    symbols = [token.symbol.replace(",", "") or token.symbol for token in tokens]
    position = 0
    while position < len(tokens):
        first = tokens[position]
        currency = _CURRENCIES.get(first.symbol)
        amount, end, ordinal = _number_at(symbols, position + bool(currency))
        if amount is None:
            result.append(first)
            position += 1
            continue
        span = (first.span[0], tokens[end - 1].span[1])
        for symbol in [ORDINAL] * ordinal + _with_currency(amount, currency):
            result.append(Token(symbol, span, "number" if symbol[0].isdigit() else "", first.surface))
        position = end
    return result


def _with_currency(amount: Decimal, currency: str | None) -> list[str]:
    cents = amount % 1 * 100
    if currency == "dollar" and cents and cents == int(cents):
        return [str(int(amount)), currency] * (amount >= 1) + [str(int(cents)), "cent"]
    return [f"{amount.normalize():f}", *([currency] if currency else [])]


def _number_at(symbols: Sequence[str], start: int) -> tuple[Decimal | None, int, bool]:
    """The longest number that starts here, where it ends, and whether it is an ordinal."""
    if start < len(symbols) and (written := re.fullmatch(r"(\d{1,9})(?:st|nd|rd|th)", symbols[start])):
        return Decimal(written[1]), start + 1, True
    total, group, end = Decimal(0), Decimal(0), start
    room, scale_room = 100, 10**12  # the next word must be smaller than this
    for position in range(start, len(symbols)):
        symbol, following = symbols[position], "".join(symbols[position + 1 : position + 2])
        opening = position == start
        if opening and _DIGITS.fullmatch(symbol):
            group, room = Decimal(symbol), 0
        elif opening and symbol == "a" and (following == "hundred" or following in _SCALES):
            group, room = Decimal(1), 0
        elif _WORDS.get(symbol, room) < room and (opening or _WORDS[symbol]):
            group += _WORDS[symbol]
            room = 10 if _WORDS[symbol] >= 20 else 0
        elif _ORDINALS.get(symbol, room) < room and (opening or symbol != "second" or room == 10):
            return total + group + _ORDINALS[symbol], position + 1, True
        elif symbol == "hundred" and 0 < group < 100:
            group, room = group * 100, 100
        elif group and _SCALES.get(symbol, scale_room) < scale_room:
            scale_room = _SCALES[symbol]
            total, group, room = total + group * scale_room, Decimal(0), 100
        elif (
            symbol == "and"
            and not opening
            and room == 100
            and (following in _WORDS or following in _ORDINALS)
        ):
            continue
        elif symbol == "point" and not opening and _WORDS.get(following, 10) < 10:
            digits = _leading_digits(symbols[position + 1 :])
            return total + group + Decimal("0." + digits), position + 1 + len(digits), False
        else:
            break
        end = position + 1
    return (total + group if end > start else None), end, False


def _leading_digits(symbols: Sequence[str]) -> str:
    digits = ""
    for symbol in symbols:
        if _WORDS.get(symbol, 10) > 9:
            break
        digits += str(_WORDS[symbol])
    return digits


def add_values(builder: LatticeBuilder) -> None:
    symbols = builder.symbols
    for start, symbol in enumerate(symbols):
        after_marker = start > 0 and symbols[start - 1] == ORDINAL
        if _DIGITS.fullmatch(symbol):
            builder.value(start, start + 1, Category.NUMBER, Number(Decimal(symbol)), 20)
            if symbols[start + 1 : start + 4] == ["and", "a", "half"]:
                builder.value(start, start + 4, Category.NUMBER, Number(Decimal(symbol) + Decimal("0.5")), 20)
        if after_marker:
            continue
        for end, clock, cost in _clocks(symbols, start):
            builder.value(start, end, Category.CLOCK, clock, cost)
        end, characters = _code(builder.tokens, start)
        if characters:
            builder.value(start, end, Category.CODE, Code(characters), 60 if end > start + 1 else 40)


def _whole(symbol: str, lowest: int, highest: int) -> bool:
    return symbol.isascii() and symbol.isdigit() and len(symbol) < 3 and lowest <= int(symbol) <= highest


def _clocks(symbols: Sequence[str], start: int) -> Iterator[tuple[int, Clock, int]]:
    ahead = [*symbols[start : start + 8], *[""] * 8]
    for length, hour, minute, cost in _hours_and_minutes(ahead):
        length += ahead[length] == "oclock"
        if ahead[length] in ("am", "pm", "is") and 1 <= hour <= 12:
            # "am" is read as the verb, and so as "is", unless digits come before it.
            half = "pm" if ahead[length] == "pm" else "am"
            if ahead[length] != "is" or not ahead[length + 1]:
                yield start + length + 1, Clock(hour, minute, half), 10
        yield start + length, Clock(hour, minute), 10 if "oclock" in ahead[:length] else cost


def _hours_and_minutes(ahead: list[str]) -> Iterator[tuple[int, int, int, int]]:
    if (written := re.fullmatch(r"(\d\d?)[:.]([0-5]\d)", ahead[0])) and int(written[1]) <= 24:
        yield 1, int(written[1]), int(written[2]), 10 if ":" in ahead[0] else 90
    if _whole(ahead[0], 1, 24):
        yield 1, int(ahead[0]), 0, 110 if 1 < int(ahead[0]) <= 12 else 250
        if _whole(ahead[1], 10, 59):
            yield 2, int(ahead[0]), int(ahead[1]), 30
        if ahead[1] in _OH and _whole(ahead[2], 1, 9):
            yield 3, int(ahead[0]), int(ahead[2]), 70
    at = int(ahead[:2] == ["a", "quarter"])
    minutes = int(ahead[at]) if _whole(ahead[at], 1, 29) else {"half": 30, "quarter": 15}.get(ahead[at], 0)
    plainly = not ahead[at].isdigit() or ahead[at + 1] == "minutes"
    at += 1 + (ahead[at + 1] == "minutes")
    if minutes and _whole(ahead[at + 1], 1, 12):
        if ahead[at] in ("past", "after"):
            yield at + 2, int(ahead[at + 1]), minutes, 20
        # Across twelve the half of the day changes too, which is left to the examples.
        elif ahead[at] == "to" and (plainly or minutes % 5 == 0) and ahead[at + 1] != "12":
            yield at + 2, int(ahead[at + 1]) - 1 or 12, 60 - minutes, 20 if plainly else 300


def _code(tokens: Sequence[Token], start: int) -> tuple[int, str]:
    """Digits said one by one, with any capitals about them: "three o five", "JL 26", "12 A"."""
    characters, end, times = "", start, 1
    for position in range(start, len(tokens)):
        token = tokens[position]
        touching = position > start and tokens[position - 1].span[1] == token.span[0]
        if token.symbol in _REPEATS:
            times = _REPEATS[token.symbol]
            continue
        if re.fullmatch(r"\+?[\d-]+", token.symbol):
            characters += token.symbol * times
        elif token.symbol in _OH and characters[-1:].isdigit():
            characters += "0" * times
        elif re.fullmatch(r"[A-HJ-Z]|[A-Z]{2,3}", token.surface) and (
            position == start or len(token.surface) == 1
        ):
            if token.symbol in ("am", "pm") or (token.symbol == "a" and position == 0 and not touching):
                break
            characters += token.surface
        else:
            break
        end, times = position + 1, 1
    return end, characters if re.search(r"\d", characters) or len(characters) == 1 else ""


def write_number(amount: Decimal, form: str) -> str:
    small = amount == int(amount) and 0 < amount <= 10 and form not in ("digits", "date")
    if form in ("th", "date"):
        whole = int(amount)
        suffix = "th" if whole % 100 in (11, 12, 13) else {1: "st", 2: "nd", 3: "rd"}.get(whole % 10, "th")
        return _SMALL_ORDINALS[whole] if small else f"{whole}{suffix}"
    if small:
        return _SMALL[int(amount)]
    return f"{amount:,f}" if amount >= 1000 and form != "digits" else f"{amount:f}"


def write_clock(clock: Clock) -> str:
    half = {"am": " a.m.", "pm": " p.m.", "": ""}[clock.half_of_day]
    hour = (clock.hour % 12 or 12) if half else clock.hour
    if clock.minute or hour > 12 or hour == 0:
        return f"{hour}:{clock.minute:02}{half}"
    return f"{hour}{half}" if half else f"{hour} o'clock"
