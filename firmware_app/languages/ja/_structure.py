"""What the neighbours of a Japanese word say about its place in the sentence."""

import re
from itertools import pairwise

from firmware_app.languages._builder import BREAK_AT_COMMA, COMMA, LatticeBuilder
from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._values import Code
from firmware_app.languages.ja._tokens import (
    ADVERBIAL,
    ALSO,
    COPULA,
    HONORIFIC_PREFIX,
    NOMINAL,
    PREDICATE,
    QUESTION_WORDS,
    as_verb,
)

_CONTENT_NOUNS = frozenset({"noun", "action", "name", "place"})
_KNOWING = frozenset(
    "教える 分かる 知る 存知 存じ 確認 調べる 聞く 覚える 尋ねる 伺う 確かめる 忘れる".split()
)
_GOING = frozenset("行く 来る 参る 伺う 戻る".split())
# These are bound to happen, so たら after them is "when".
_EXPECTED = frozenset("着く 到着 終わる 済む 終える 戻る 帰る 近付く 仕上がる 整う 決まる".split())
_HELPING = frozenset("行く 来る 居る 有る 呉れる 貰う 上げる 欲しい おく".split())
_NO_OBJECT = frozenset("仕事 サイン 話 旅行 買い物 電話 食事 生活 散歩 運動 約束".split())
_QUANTITIES = frozenset("沢山 少し 全部 一杯 全て 両方".split())
_ALSO_IN_LIST = (["其れ", "に"], ["其れ", "から"], ["其れ", "と"], ["そして"], ["後"])
_SUGGESTING = (["+neg", "+q"], ["+vol", "+q"])
_SPELLING = "綴り"
_SHORTEST_SPELLING = 3


def add_structure(builder: LatticeBuilder) -> None:
    for position in range(1, len(builder.tokens)):
        _bind(builder, position)
        _add_particle_readings(builder, position)
        _add_purpose(builder, position)
        _add_verb_senses(builder, position)
        _add_floating_quantity(builder, position)
        _add_list_joint(builder, position)
    _add_endings(builder)
    _add_address(builder)
    _add_spellings(builder)


def _bind(builder: LatticeBuilder, position: int) -> None:
    """No sentence starts at a particle, inside a compound, or at a noun that a plain verb describes."""
    before, token = builder.tokens[position - 1 : position + 1]
    describes = before.kind in PREDICATE and token.kind in _CONTENT_NOUNS
    if before.span[1] == token.span[0] and _is_one_phrase(builder, position):
        builder.join(position)
    elif before.symbol != COMMA and (describes or token.kind in ("particle", "aux")):
        builder.resist_break(position)


def _is_one_phrase(builder: LatticeBuilder, position: int) -> bool:
    before, token = builder.tokens[position - 1 : position + 1]
    earlier = builder.tokens[position - 2].kind if position > 1 else ""
    ahead = builder.symbols[position + 1 : position + 2]
    if before.symbol == "+te":
        return earlier == "verb" and token.symbol in _HELPING
    if token.kind == "number":
        return before.symbol == "月" and ahead == ["日"]
    if token.kind not in _CONTENT_NOUNS | {"suffix"}:
        return False
    stands_apart = ADVERBIAL in before.marks | token.marks or ahead == ["為る"] or earlier == "number"
    return before.kind == "number" or (before.kind in _CONTENT_NOUNS and not stands_apart)


def _add_particle_readings(builder: LatticeBuilder, position: int) -> None:
    symbols, before, end = builder.symbols, builder.tokens[position - 1], position + 1
    symbol, ahead = (
        symbols[position],
        [s for s in symbols[end : end + 3] if s not in (COMMA, HONORIFIC_PREFIX)],
    )
    asked = not QUESTION_WORDS.isdisjoint(symbols[:position])
    if symbol == "か" and before.kind in NOMINAL and asked and not _KNOWING.isdisjoint(ahead[:2]):
        builder.reading(position, end, [COPULA, "+q"], 0)  # 何階か教えて
        builder.discourage(position, 100)
    if (
        symbols[position : end + 1] == ["で", "も"]
        and before.kind in NOMINAL
        and before.symbol not in QUESTION_WORDS
    ):
        builder.reading(end, end + 1, [ALSO], 40)  # 日本でも使えます
        if symbols[-2:] in _SUGGESTING or symbols[-1] == "+vol" or not {"どう", "如何"}.isdisjoint(ahead):
            builder.reading(position, end + 1, ["を"], 40)  # お茶でも飲みませんか
    if symbol == "+tara" and "若し" not in symbols and "もし" not in symbols:
        verb = position - 1 - (before.symbol == "為る" and position > 1)
        plainly = verb == 0 or builder.tokens[verb - 1].kind == "particle" or symbols[verb - 1] == COMMA
        if symbols[verb] in _EXPECTED and plainly and symbols[-1] != "+past":
            builder.reading(position, end, ["+tara", "其の", "時"], 0)
            builder.discourage(position, 30)


def _add_purpose(builder: LatticeBuilder, position: int) -> None:
    """Sudachi takes the stem in 受け取りに来る for a noun."""
    ahead = builder.symbols[position + 1 : position + 3]
    token = builder.tokens[position]
    goes = builder.symbols[position - 1] == "を" and ahead[:1] == ["に"] and not _GOING.isdisjoint(ahead)
    if goes and token.kind in ("noun", "action") and (verb := as_verb([token])):
        builder.reading(position, position + 1, [word.symbol for word in verb], 0)


def _add_verb_senses(builder: LatticeBuilder, position: int) -> None:
    symbols, token, end = builder.symbols, builder.tokens[position], position + 1
    if token.symbol == "持つ" and Mark.HUMBLE in token.marks:  # お持ちします
        builder.reading(position, end, ["持つ", "+te", "来る"], 0)
        builder.discourage(position, 40)
    courteous = symbols[position - 1] == HONORIFIC_PREFIX and token.kind == "verb"
    if courteous and token.surface == "持ち" and symbols[end:] in ([], ["+q"]):  # お持ちですか
        builder.reading(position, end, ["持つ", "+te", "居る"], 0, Mark.HONORIFIC)
    if symbols[position:] == ["+te", "+couldyou"] and _asks_where_or_when(symbols):
        others = Mark.FAVOUR in builder.tokens[end].marks
        builder.reading(position, end + 1, ["+pot", "+q"] if others else ["+te", "貰う", "+pot", "+q"], 0)
        builder.discourage(end, 200)
    does = symbols[end + 1 : end + 3] in (["を", "為る"], ["は", "為る"], ["が", "為る"])
    if (
        token.symbol == "の"
        and does
        and builder.tokens[end].kind == "action"
        and symbols[end] not in _NO_OBJECT
    ):
        builder.reading(position, end, ["を"], 30)  # 予約の確認をする
    described = builder.tokens[position - 1].kind in PREDICATE | {"na"}
    if token.surface == "方" and described and symbols[end : end + 2] != ["が", "良い"]:
        builder.reading(position, end, ["人"], 20)


def _asks_where_or_when(symbols: list[str]) -> bool:
    """どこで直してもらえますか asks for no favour."""
    asks = any(word in ("何処", "いつ", "何時") and after != "か" for word, after in pairwise(symbols))
    return asks and "も" not in symbols and _KNOWING.isdisjoint(symbols)


def _add_floating_quantity(builder: LatticeBuilder, position: int) -> None:
    """In 切符を2枚買う the particle that the verb wants has been said already, so it is said again."""
    symbols, particle = builder.symbols, builder.symbols[position - 1]
    if particle not in ("を", "が", "は"):
        return
    last = position + (symbols[position] == "もう")
    if last + 1 < len(symbols) and (builder.tokens[last].kind == "number" or symbols[last] in ("幾", "何")):
        last += 1 + (symbols[last + 2 : last + 3] in (["か"], ["ずつ"]))
    elif last >= len(symbols) or symbols[last] not in _QUANTITIES:
        return
    following = builder.tokens[last + 1 : last + 2]
    if following and following[0].kind not in ("particle", "aux", "suffix", "adj", "na"):
        builder.insert(last + 1, particle, 20)


def _add_list_joint(builder: LatticeBuilder, position: int) -> None:
    symbols, end = builder.symbols, position + 1
    start = position - (symbols[position - 1] == "と" and position > 1)
    if symbols[position] == COMMA and builder.tokens[start - 1].kind in NOMINAL:
        for words in _ALSO_IN_LIST:
            if symbols[end : end + len(words)] == words and end + len(words) < len(symbols):
                builder.reading(start, end + len(words), ["と"], 30)


def _add_endings(builder: LatticeBuilder) -> None:
    symbols, tokens, end = builder.symbols, builder.tokens, len(builder.tokens)
    if end > 1 and symbols[-1] == "+te" and tokens[-2].kind == "adj":  # 頭が痛くて
        builder.reading(end - 2, end, [symbols[-2]], 60)
    forbids = symbols[-4:-3] == [HONORIFIC_PREFIX] and symbols[-2:] == ["有る", "+neg"]  # お忘れなく
    if forbids and tokens[-1].surface == "なく" and (verb := as_verb([tokens[-3]])):
        builder.reading(end - 4, end, [*(word.symbol for word in verb), "+neg", "+te", "+please"], 30)
    if end > 1 and symbols[-1] == "で" and tokens[-2].kind in NOMINAL | {"na"}:  # 辛口で
        builder.reading(end - 1, end, ["で", HONORIFIC_PREFIX, "願う", "為る"], 150)
    if symbols[-1] == "+please" or (symbols[-1] == "+neg" and tokens[-1].surface == "なく"):
        for position in (n for n, symbol in enumerate(symbols) if symbol in ("どうぞ", "どうか")):
            builder.passable(position, position + 1, 50, Mark.FILLER)
    for length in (2, 3, 4):  # "Sir," has nothing to translate
        if end > length and "".join(t.surface for t in tokens[:length]) in (
            "お客様、",
            "お客さん、",
            "お客様,",
            "お客さん,",
        ):
            builder.passable(0, length, 30, Mark.FILLER)


def _add_address(builder: LatticeBuilder) -> None:
    """運転手さん、 calls to someone, who is no part of the sentence that follows."""
    end = builder.symbols.index(COMMA) if COMMA in builder.symbols else 0
    titled = end > 1 and builder.symbols[end - 1] == "さん"
    if titled and all(token.kind in ("noun", "action", "suffix") for token in builder.tokens[:end]):
        builder.keep(end)
        builder.allow_break(end + 1, BREAK_AT_COMMA)


def _add_spellings(builder: LatticeBuilder) -> None:
    shape = "".join(
        "a" if re.fullmatch("[a-z]", symbol) else "," if symbol in (COMMA, "-") else " "
        for symbol in builder.symbols
    )
    for found in re.finditer("a(?:,?a)+", shape):
        letters = [s.upper() for s in builder.symbols[found.start() : found.end()] if s.isalpha()]
        if len(letters) >= _SHORTEST_SPELLING:
            builder.labelled(*found.span(), _SPELLING, Category.CODE, Code("-".join(letters)), 0)
