"""Japanese sentences into lattices."""

import re
from collections.abc import Iterator
from decimal import Decimal
from functools import lru_cache

import jaconv

from firmware_app.languages._builder import (
    BREAK_AT_COMMA,
    COMMA,
    CONDITION,
    NEGATION,
    Habit,
    LatticeBuilder,
    Token,
    equivalents,
    filler,
    phrase_table,
)
from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.ja._structure import add_structure
from firmware_app.languages.ja._tokens import (
    ASK,
    BUT,
    COPULA,
    HONORIFIC_PREFIX,
    MAYBE_PASSIVE,
    NOMINAL,
    PREDICATE,
    QUESTION_WORDS,
    STOP,
    SURPRISE,
    canonical,
    normalize,
    tokenize,
)

COUNTER = "+counter"

_CASE, _REQUEST = 1, 2
_LIGHT = frozenset({Mark.FILLER})
HABITS: dict[str, Habit] = {
    COMMA: Habit(add=15, skip=0, marks=_LIGHT),
    "は": Habit(add=230, delete=110, group=_CASE, alter=10),
    "が": Habit(add=330, delete=120, group=_CASE, alter=45),
    "を": Habit(add=330, delete=100, group=_CASE, alter=45),
    COPULA: Habit(add=260, delete=60, skip=260, marks=_LIGHT),
    HONORIFIC_PREFIX: Habit(add=25, delete=50, skip=25, marks=_LIGHT),
    BUT: Habit(skip=220, marks=_LIGHT),
    SURPRISE: Habit(add=260),
    "+past": Habit(marks=frozenset({Mark.PAST})),
    "+please": Habit(group=_REQUEST, alter=25),
    "+couldyou": Habit(group=_REQUEST, alter=25),
    **dict.fromkeys("あ ああ あっ あー えー えーと えっと まあ".split(), filler(45)),
    **dict.fromkeys("+neg しか なし 抜き 以外 駄目".split(), NEGATION),
    **dict.fromkeys("+tara +nara ば 場合 だけ 限る".split(), CONDITION),
}
_COUNTERS = frozenset(
    "つ 個 枚 本 杯 台 冊 人 部屋 室 着 足 匹 軒 通 錠 席 点 件 羽 頭 曲 部 組 機 隻".split()
)
_PARAPHRASES = phrase_table(
    [
        *equivalents(
            "どれ ほど | どれ くらい | どの くらい",
            "+tara 良い | ば 良い",
            "如何 | どう",
            "達 | 等",
            "少し | 一寸 | 少々",
        ),
        ("御 願う 為る +pot +q", "御 願う 為る"), ("御 願う 為る +tai", "御 願う 為る"),
        ("御 願う 為る +pot +neg +q", "御 願う 為る"),
        ("+te おく", ""), ("の 仕方", "為る 方"), ("の 為る 方", "為る 方"),
        ("どうか", "どう +q"), ("どうか", "どう か"), ("どう か", "どう +q"), ("どう +q", "どう か"),
        ("どちら", "何処"), ("此方", "此れ"), ("此方", "ここ"),
        ("有る +neg +q", "有る +q"), ("+pot +neg +q", "+pot +q"), ("置く +te 居る +q", "有る +q"),
        ("置く +te 有る +q", "有る +q"), ("に 成る +q", "だ +q"), ("人 様", "人"), ("いらっしゃる", "居る"),
        ("十分", "10 分"), ("一日", "1 日"), ("一杯", "1 杯"), ("一度", "1 回"), ("一番", "1 番"),
        ("一晩", "1 晩"), ("一泊", "1 泊"), ("一回", "1 回"), ("一時", "1 時"), ("何時", "何 時"),
        ("何 時", "何時"), ("1 日", "一日"), ("日間", "日 間"), ("要る", "居る"), ("行う", "行く"),
        ("+q と 思う", "と 思う"), ("+q と 存じる", "と 思う"), ("と 存じる", "と 思う"),
        ("と 成る +te 居る", "だ"), ("+pot 兼ねる", "+pot +neg"), ("だ と", "だ +nara"),
        ("で 下さる", "で 御 願う 為る"), ("+te 参る", "+te 来る"), ("と の こと だ", "+hearsay だ"),
        ("一部 屋", "1 部屋"), ("+vol +q と 思う", "+vol と 思う"), ("どなた も", "誰 も"), ("どなた", "誰"),
        ("参る", "行く"), ("伺う", "聞く"), ("拝見 為る", "見る"), ("御覧 に 成る", "見る"),
    ]
)  # fmt: skip
_LOOSE_PARAPHRASES = phrase_table(
    [
        ("+te 見る", ""), ("えー と", ""), ("あの ,", ""), ("其の ,", ""), ("一寸 ,", ""),
        ("の 方", ""), ("に 成る", "だ"), ("いらっしゃる", "来る"),
        ("参る", "来る"), ("+te 貰う +pot", "+pot"),
        ("に 成る +te 居る", "だ"), ("と 成る", "だ"), ("兼ねる", "+pot +neg"), ("+te 有る", "+past"),
        ("だ +nara", "は"), ("に 関する +te は", "は"), ("に つく +te は", "は"), ("+te 貰う +tara", "+tara"),
        ("+te 貰う と", "と"), ("+te 貰う +pot ば", "ば"), ("+te 貰う +te", "+te"), ("+te 呉れる +te", "+te"),
        ("+neg ば", "+must"), ("+neg と", "+must"),
    ]
)  # fmt: skip
_CORRECTION_CUES = [("否", COMMA), ("いえ", COMMA), ("違う", COMMA), ("だ", "+neg", "+te")]
_CLOSES_SENTENCE = frozenset("はい ええ いいえ いえ うん 有り難う どうも もしもし 今日は じゃあ".split())
_HALF_OF_DAY = {"午前": "am", "午後": "pm"}
_E_ROW = dict(zip("えけげせてねべめれ", "うくぐすつぬぶむる", strict=True))
_LONGEST_COMPOUND = 5
_WORDLIKE = NOMINAL | {"prefix", "na", ""}


def analyse(text: str) -> list[Lattice]:
    text = normalize(text)
    return [_lattice(text, tokens) for tokens in sentences(text) if tokens]


def sentences(text: str) -> Iterator[list[Token]]:
    pending: list[Token] = []
    for token in tokenize(text):
        if token.symbol not in (STOP, ASK):
            pending.append(token)
        elif pending:
            yield canonical(pending, token.symbol == ASK)
            pending = []
    if pending:
        yield canonical(pending, _asks_without_particle(pending))


def _asks_without_particle(tokens: list[Token]) -> bool:
    """これいくら is a question, though speech brings no mark; 何か and いつでも are not."""
    symbols = [token.symbol for token in tokens]
    return "+q" not in symbols and any(
        symbol in QUESTION_WORDS and not {"か", "も"} & set(symbols[position + 1 : position + 4])
        for position, symbol in enumerate(symbols)
    )


def _lattice(text: str, tokens: list[Token]) -> Lattice:
    builder = LatticeBuilder(tokens, HABITS)
    for position, token in enumerate(tokens):
        _add_verb_readings(builder, position)
        _add_compounds(builder, text, position)
        _add_values(builder, position)
        _add_names(builder, position)
        if token.symbol in _CLOSES_SENTENCE or token.symbol in ("+please", "+couldyou", BUT):
            builder.allow_break(position + 1, 150)
        # After a noun, a particle or て, a comma is only a breath.
        if token.symbol == COMMA and position:
            before = tokens[position - 1]
            goes_on = before.kind in NOMINAL | {"particle"} or before.symbol in ("+te", "+tara", "+nara")
            builder.allow_break(position + 1, 380 if goes_on else BREAK_AT_COMMA)
    add_structure(builder)
    builder.readings(_PARAPHRASES, 30)
    builder.readings(_LOOSE_PARAPHRASES, 110)
    builder.disfluencies(_CORRECTION_CUES)
    return builder.build("ja", text, question=None)  # the words say whether it is one


def _add_verb_readings(builder: LatticeBuilder, position: int) -> None:
    token, end = builder.tokens[position], position + 1
    symbol = token.symbol
    if symbol == "+te" and position and builder.tokens[position - 1].kind == "adj":
        builder.reading(position, end, ["で"], 0)  # 高くて is to 高い as 静かで is to 静か
    if token.kind == "verb" and position and builder.symbols[position - 1 : end + 1 : 2] == ["の", "方"]:
        builder.reading(position - 1, position, ["を"], 10)  # 電話の使い方
    pauses = builder.symbols[end : end + 1] == [COMMA]
    is_stem = token.kind in ("verb", "adj") and token.surface[-1] != symbol[-1]
    if pauses and is_stem:
        builder.reading(position, end, [symbol, "+te"], 60)  # a bare stem joins clauses as て does
    if pauses and symbol == "で" and position and builder.tokens[position - 1].kind in NOMINAL | {"na"}:
        builder.reading(position, end, [COPULA, "+te"], 60)
    if symbol == "+pass" and builder.symbols[end:] in (["+q"], ["+te", "居る", "+q"]):
        builder.passable(position, end, 150, Mark.HONORIFIC)  # 戻られますか
    if token.surface in ("はいり", "はいら") and position and builder.tokens[position - 1].kind in NOMINAL:
        builder.reading(position, end, ["は", "要る"], 0)
    if token.surface == "よく" and symbol != "良く":
        builder.reading(position, end, ["良く"], 30)
    if symbol in ("ので", "から") and position and builder.tokens[position - 1].kind in PREDICATE:
        builder.reading(position, end, ["から" if symbol == "ので" else "ので"], 30)
    if MAYBE_PASSIVE in token.marks and symbol == "+pot":
        builder.reading(position, end, ["+pass"], 20)
    if token.kind == "verb" and symbol.endswith("る") and symbol[-2:-1] in _E_ROW:
        builder.reading(position, end, [symbol[:-2] + _E_ROW[symbol[-2]], "+pot"], 50)
    if token.kind == "action" and builder.symbols[end : end + 2] in (
        ["を", "為る"],
        ["が", "為る"],
        ["は", "為る"],
    ):
        builder.reading(end, end + 2, ["為る"], 30)
    if token.kind == "verb" and position and builder.symbols[position - 1] == HONORIFIC_PREFIX:
        builder.reading(position, end, [token.surface], 40)  # a stem used as a noun


def _add_compounds(builder: LatticeBuilder, text: str, start: int) -> None:
    """Sudachi may cut a word differently here than alone, so words are also looked up as written."""
    if builder.symbols[start] == "さん" and start and builder.tokens[start - 1].kind in ("noun", "suffix"):
        builder.reading(start - 1, start + 1, [builder.symbols[start - 1]], 30)  # 靴屋さん, 運転手さん
    run = builder.tokens[start].surface
    if "・" in run.strip("・"):
        builder.reading(start, start + 1, [part for part in run.split("・") if part], 10)
    for cut in range(2, len(run) - 1) if re.fullmatch("[ァ-ヶー]{4,24}", run) else ():
        builder.reading(start, start + 1, [run[:cut], run[cut:]], 120)
    for end in range(start + 1, min(start + _LONGEST_COMPOUND, len(builder.tokens)) + 1):
        last = builder.tokens[end - 1]
        is_stem = last.kind == "verb" and last.surface[-1] != last.symbol[-1]  # as in 持ち帰り
        if last.symbol in (COMMA, "+hearsay") or not (
            last.kind in _WORDLIKE or is_stem or last.kind == "adj"
        ):
            return
        begin, finish = builder.span(start, end)
        written = text[begin:finish].lower()
        if end > start + 1 or (last.kind in _WORDLIKE and written != last.symbol):
            builder.reading(start, end, [written], 10)


def _add_values(builder: LatticeBuilder, start: int) -> None:
    token, ahead = builder.tokens[start], [*builder.symbols[start : start + 6], "", "", "", "", ""]
    if token.symbol in _COUNTERS and start and builder.tokens[start - 1].kind in ("number", "pronoun"):
        builder.reading(start, start + 1, [COUNTER], 20, token.symbol)
    half = _HALF_OF_DAY.get(token.symbol, "")
    for length, hour, minute in _clocks(ahead[bool(half) :]):
        builder.value(start, start + bool(half) + length, Category.CLOCK, Clock(hour, minute, half), 10)
    if re.fullmatch(r"[1-9]\d{0,14}(\.\d+)?|0(\.\d+)?", token.symbol, re.ASCII):
        builder.value(start, start + 1, Category.NUMBER, Number(Decimal(token.symbol)), 20)
    characters = ""
    for end, other in enumerate(builder.tokens[start : start + 8], start + 1):
        if not re.fullmatch(r"[\d-]+|[a-z]{1,3}", other.symbol, re.ASCII):
            break
        characters += other.symbol.upper()
        if re.search(r"\d", characters) or len(characters) == 1:
            builder.value(start, end, Category.CODE, Code(characters), 50)


def _clocks(ahead: list[str]) -> Iterator[tuple[int, int, int]]:
    if (written := re.fullmatch(r"([01]?\d|2[0-4]):([0-5]\d)", ahead[0], re.ASCII)) is not None:
        yield 1, int(written[1]), int(written[2])
    if re.fullmatch(r"[01]?\d|2[0-4]", ahead[0], re.ASCII) and ahead[1] == "時":
        hour = int(ahead[0])
        yield 2, hour, 0
        if ahead[2] in ("半", "十分"):
            yield 3, hour, 30 if ahead[2] == "半" else 10
        elif re.fullmatch(r"[0-5]?\d", ahead[2], re.ASCII) and ahead[3] == "分":
            yield 4, hour, int(ahead[2])


@lru_cache(maxsize=4096)
def romanize(reading: str) -> str:
    """Hepburn, without marks for long vowels, as on a passport."""
    latin: str = jaconv.kana2alphabet(jaconv.kata2hira(reading.replace("ー", "")))
    return re.sub("uu", "u", re.sub("o[ou](?![aiueo])", "o", latin)).title()


def _add_names(builder: LatticeBuilder, start: int) -> None:
    latin: list[str] = []
    guessed, cost = False, 100
    for end, token in enumerate(builder.tokens[start : start + 3], start + 1):
        alphabetic = token.surface.isascii() and token.surface.isalpha()
        katakana = re.fullmatch("[ァ-ヶー]{2,}", token.surface) is not None
        if token.kind in PREDICATE or not (token.kind in ("name", "place") or alphabetic or katakana):
            return
        latin.append(token.surface if alphabetic else romanize(token.reading or token.surface))
        if not latin[-1].isascii():
            return
        # Katakana is usually a foreign word, whose own spelling cannot be told from it.
        guessed = guessed or katakana
        name = Name("".join(other.surface for other in builder.tokens[start:end]), " ".join(latin))
        cost += 50 if token.kind == "name" or alphabetic else 160 if token.kind == "place" else 470
        builder.value(start, end, Category.NAME, name, cost, *[Mark.GUESS] * guessed)
