"""German numbers, times and codes: found in tokens, and written out."""

import re
from collections.abc import Iterator, Sequence
from decimal import Decimal

from firmware_app.languages._builder import LatticeBuilder, Token
from firmware_app.languages._grammar import Category
from firmware_app.languages._values import Clock, Code, Number
from firmware_app.languages.de._tokens import STOP
from firmware_app.languages.de._words import PREPOSITIONS, fold

ORDINAL = "+th"

_SMALL = (
    "null eins zwei drei vier fünf sechs sieben acht neun zehn elf zwölf dreizehn vierzehn fünfzehn sechzehn "
    "siebzehn achtzehn neunzehn"
).split()
_TENS = "zwanzig dreissig vierzig fünfzig sechzig siebzig achtzig neunzig".split()
_BELOW_HUNDRED = {word: n for n, word in enumerate(_SMALL)} | {"zwo": 2} | {
    (f"{_SMALL[unit].replace('eins', 'ein')}und" if unit else "") + word: 20 + 10 * n + unit
    for n, word in enumerate(_TENS)
    for unit in range(10)
}  # fmt: skip
_ORDINAL_STEMS = {1: "erst", 3: "dritt", 7: "siebt", 8: "acht"}
_SCALES = {"million": 10**6, "millionen": 10**6, "milliarde": 10**9, "milliarden": 10**9}
_DIGITS = re.compile(r"[1-9]\d{0,14}(\.\d+)?|0\.\d+|0")
_SMALLER_COIN = frozenset({"euro", "dollar"})
_HALVES = {
    "morgens": "am", "vormittags": "am", "früh": "am", "nachmittags": "pm", "abends": "pm", "mittags": "pm",
}  # fmt: skip


def _cardinal(word: str) -> int | None:
    if word in _BELOW_HUNDRED:
        return _BELOW_HUNDRED[word]
    for name, scale in (("tausend", 1000), ("hundert", 100)):
        before, found, after = word.partition(name)
        if found:
            times = 1 if before in ("", "ein") else _cardinal(before)
            rest = _cardinal(after.removeprefix("und")) if after else 0
            return times * scale + rest if times and rest is not None and rest < scale else None
    return None


def _ordinal(word: str) -> int | None:
    stem = re.sub("e[mnrs]?$", "", word)
    if stem == word or word == "achten":  # far more often the verb
        return None
    for number, irregular in _ORDINAL_STEMS.items():
        if stem == irregular:
            return number
    return (_cardinal(stem[:-1]) or _cardinal(stem.removesuffix("st"))) if stem.endswith("t") else None


def _spelt(words: Sequence[str], start: int) -> tuple[int | None, int]:
    """A number may be written as one word, or broken at "hundert", "tausend" and "und"."""
    best: tuple[int | None, int] = (None, start)
    if words[start] == "ein" or _cardinal(words[start]) is not None:
        for end in range(start + 1, min(start + 9, len(words) + 1)):
            amount = _cardinal("".join(words[start:end]))
            # "Drei zehn" is a time or a price, not thirteen.
            if amount is not None and (end == start + 1 or amount > 20):
                best = (amount, end)
    return best


def _amount(words: Sequence[str], start: int) -> tuple[Decimal | None, int]:
    word = words[start]
    written = re.sub(r"\.(?=\d{3}(\D|$))", "", word).replace(",", ".")
    whole, end = _spelt(words, start)
    if _DIGITS.fullmatch(written):
        amount, end = Decimal(written), start + 1
    elif whole is not None:
        amount = Decimal(whole)
    elif word == "ein" and "".join(words[start + 1 : start + 2]) in _SCALES:
        amount, end = Decimal(1), start + 1
    elif word in ("anderthalb", "eineinhalb"):
        return Decimal("1.5"), start + 1
    elif word.endswith("einhalb") and (whole := _cardinal(word.removesuffix("einhalb"))):
        return whole + Decimal("0.5"), start + 1
    else:
        return None, start
    ahead = [*words[end:], "", ""]
    if ahead[0] == "komma":
        digits = ""
        while (digit := _BELOW_HUNDRED.get(ahead[len(digits) + 1], 10)) < 10:
            digits += str(digit)
        amount, end = amount + Decimal(f"0.{digits}0"), end + len(digits) + bool(digits)
    if (scale := "".join(words[end : end + 1])) in _SCALES:
        rest, after = _spelt([*words, ""], end + 1)
        amount, end = amount * _SCALES[scale] + (rest or 0), after
    return amount, end


def _dot_marks_ordinal(tokens: Sequence[Token], position: int) -> bool:
    """As in "am 3. Mai"; in "Ich nehme 3. Danke." it ends the sentence."""
    number, *ahead = tokens[position : position + 3]
    if not (ahead and ahead[0].surface == STOP and number.symbol.isdigit() and len(number.symbol) < 4):
        return False
    before = tokens[position - 1].symbol if position else ""
    return before in ("der", "das", "mein", "ihr") or (len(ahead) > 1 and before in {"", "ist", *PREPOSITIONS}
        and ahead[1].symbol in _MONTHS | {"klasse", "stock"})  # fmt: skip


_MONTHS = frozenset(
    "januar februar märz april mai juni juli august september oktober november dezember".split()
)


def merge_numbers(tokens: Sequence[Token]) -> list[Token]:
    """Make each number one token in digits; an ordinal is `+th` and digits."""
    result: list[Token] = []
    words = [token.symbol for token in tokens]
    position = 0
    while position < len(tokens):
        first, word = tokens[position], words[position]
        amount, end = _amount(words, position)
        following = "".join(words[end : end + 1])
        if _dot_marks_ordinal(tokens, position):
            symbols, end = [ORDINAL, str(int(word))], position + 2
        elif re.fullmatch(r"\d\d?\.\d\d", word) and following == "uhr":
            symbols = [word.replace(".", ":")]
        elif amount is not None and following in _SMALLER_COIN and amount % 1 and not amount * 100 % 1:
            cents = [str(int(amount % 1 * 100)), "cent"]
            symbols, end = [str(int(amount)), following, *cents], end + 1
        elif amount is not None:
            symbols = [f"{amount.normalize():f}"]
        elif number := _ordinal(word + "e" * first.surface.endswith("~")):
            symbols, end = [ORDINAL, str(number)], position + 1
        elif word.endswith("mal") and (number := _cardinal(word[:-3])):
            symbols, end = [str(number), "mal"], position + 1
        else:
            result.append(first)
            position += 1
            continue
        span = (first.span[0], tokens[end - 1].span[1])
        result += [Token(s, span, "number" if s[0].isdigit() else "", first.surface) for s in symbols]
        position = end
    return result


def add_values(builder: LatticeBuilder) -> None:
    symbols = builder.symbols
    for start, symbol in enumerate(symbols):
        if symbol == "ein":
            builder.value(start, start + 1, Category.NUMBER, Number(Decimal(1)), 90)
        elif symbol == "einmal":
            builder.reading(start, start + 1, ["1", "mal"], 30)
        elif _DIGITS.fullmatch(symbol):
            builder.value(start, start + 1, Category.NUMBER, Number(Decimal(symbol)), 20)
        if start and symbols[start - 1] == ORDINAL:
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
    if ahead[:2] == ["ein", "uhr"]:
        ahead[0] = "1"
    for length, hour, minute, cost in _hours_and_minutes(ahead):
        length += ahead[length] == "uhr"
        if ahead[length] in _HALVES and 1 <= hour <= 12 and (ahead[length] != "mittags" or hour % 12 < 3):
            yield start + length + 1, Clock(hour, minute, _HALVES[ahead[length]]), 10
        yield start + length, Clock(hour, minute), 10 if "uhr" in ahead[:length] else cost


def _hours_and_minutes(ahead: list[str]) -> Iterator[tuple[int, int, int, int]]:
    if (written := re.fullmatch(r"(\d\d?):([0-5]\d)", ahead[0])) and int(written[1]) <= 24:
        yield 1, int(written[1]), int(written[2]), 10
    if _whole(ahead[0], 0, 24):
        yield 1, int(ahead[0]), 0, 130
        if ahead[1] == "uhr" and _whole(ahead[2], 1, 59):
            yield 3, int(ahead[0]), int(ahead[2]), 10
    # "Halb acht" is half an hour before eight.
    if ahead[0] in ("halb", "dreiviertel") and _whole(ahead[1], 1, 12):
        yield 2, int(ahead[1]) - 1 or 12, 30 if ahead[0] == "halb" else 45, 10
    minutes = int(ahead[0]) if _whole(ahead[0], 1, 29) else 15 * (ahead[0] == "viertel")
    at = 1 + (ahead[1] == "minuten")
    half = ahead[at + 1] == "halb"
    if minutes and ahead[at] in ("vor", "nach") and _whole(ahead[at + 1 + half], 1, 12):
        total = 60 * int(ahead[at + 1 + half]) - 30 * half + (minutes if ahead[at] == "nach" else -minutes)
        yield at + 2 + half, total // 60 or 12, total % 60, 20


def _code(tokens: Sequence[Token], start: int) -> tuple[int, str]:
    """Digits said one by one, with any capitals about them: "drei null fünf", "LH 26", "12 A"."""
    characters, end = "", start
    for position in range(start, len(tokens)):
        token = tokens[position]
        letters = "[A-Z]{1,3}" if position == start else "[A-Z]"
        if re.fullmatch(r"\+?\d[\d/-]*", token.symbol):
            characters += token.symbol.replace("/", "-")
        elif re.fullmatch(f"{letters}|[a-z]", token.surface) and token.symbol == fold(token.surface):
            characters += token.surface.upper()
        else:
            break
        end = position + 1
    return end, characters if re.search(r"\d", characters) or len(characters) == 1 else ""


def write_number(amount: Decimal, digits: bool) -> str:
    if amount == int(amount) and 0 < amount <= 12 and not digits:
        return _SMALL[int(amount)]
    grouped = f"{amount:,f}" if amount >= 10_000 and not digits else f"{amount:f}"
    return grouped.translate(str.maketrans(",.", ".,"))


def write_ordinal(number: int, ending: str) -> str:
    if not ending or not 0 < number <= 12:
        return f"{number}."
    return _ORDINAL_STEMS.get(number, _SMALL[number] + "t") + ending


def write_clock(clock: Clock) -> str:
    hour = clock.hour % 12 + 12 * (clock.half_of_day == "pm") if clock.half_of_day else clock.hour
    morning = " morgens" * (clock.half_of_day == "am" and 3 < hour < 12)
    return f"{hour}:{clock.minute:02} Uhr{morning}" if clock.minute else f"{hour} Uhr{morning}"
