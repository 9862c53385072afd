"""Japanese text into canonical tokens. Wordings and input both pass through here, so they agree.

A predicate becomes its dictionary form and markers, and politeness is dropped: 食べられません,
食べられないんですが and 食べれない are all `食べる +pot +neg`.
"""

import re
import unicodedata
from dataclasses import replace

from firmware_app.languages._builder import COMMA, Token, phrase_table, rewrite
from firmware_app.languages._grammar import Mark
from firmware_app.languages.ja._sudachi import Morpheme, morphemes

STOP = "。"
ASK = "?"
COPULA = "だ"
BUT = "けど"
ALSO = "+also"
SURPRISE = "+really"
HONORIFIC_PREFIX = "御"
NOMINAL = frozenset({"noun", "action", "name", "place", "number", "suffix", "pronoun"})
PREDICATE = frozenset({"verb", "adj", "aux"})
QUESTION_WORDS = frozenset(
    "何 何処 いつ 何時 幾ら 幾 誰 どなた どれ どの どちら どっち どう どんな 如何 何故".split()
)

_POLITE = "polite"  # left on a token until the sentence's end has been found
_EXPLAINING = "explaining"
MAYBE_PASSIVE = "maybe-passive"
ADVERBIAL = "adverbial"  # a noun such as 明日, which needs no particle
_TELLING = "telling"
_TONES = {"ね": [Mark.CONFIRMING], "よ": [_TELLING]}
_KINDS = {
    "動詞": "verb", "形容詞": "adj", "形状詞": "na", "助動詞": "aux", "助詞": "particle", "代名詞": "pronoun",
    "名詞": "noun", "接尾辞": "suffix", "接頭辞": "prefix",
}  # fmt: skip
_AUXILIARIES = {
    "ない": ["+neg"], "ず": ["+neg"], "たい": ["+tai"], "れる": ["+pass"], "せる": ["+cause"],
    "させる": ["+cause"], "てる": ["+te", "居る"],
    "でる": ["+te", "居る"], "ちゃう": [], "じゃう": [], "とく": ["+te", "おく"],
    "ます": [],
}  # fmt: skip
_SAME_WORD = {
    "へ": "に", "宜しい": "良い", "僕": "私", "俺": "私", "あたし": "私", "けれど": BUT, "位": "くらい",
    "ぐらい": "くらい", "いる": "要る", "名": "人", "パーセント": "%", "ごろ": "頃", "迄": "まで",
    "此処": "ここ", "どこ": "何処",
}  # fmt: skip
_COURTEOUS_VERBS = {
    "致す": (["為る"], Mark.HUMBLE), "為さる": (["為る"], Mark.HONORIFIC), "おる": (["居る"], Mark.HUMBLE),
    "御座る": (["有る"], ""), "申す": (["言う"], Mark.HUMBLE), "おっしゃる": (["言う"], Mark.HONORIFIC),
    "仰る": (["言う"], Mark.HONORIFIC), "いらっしゃる": (["いらっしゃる"], Mark.HONORIFIC),
    "呉れる": (["呉れる"], Mark.FAVOUR),
    "出来る": (["為る", "+pot"], ""), "召し上がる": (["食べる"], Mark.HONORIFIC),
}  # fmt: skip
_KANJI_DIGITS = {kanji: str(n) for n, kanji in enumerate("〇一二三四五六七八九十")}
_HESITATIONS = ("うーん", "あのー", "あのう", "んー", "そのー")  # normalized, they would be words
_TRAILING_OFF = ("なく", "しまっ", "しまい", "おり", "でし", "あり", "ござい")
_ASKING_PARTICLES = frozenset({"か", "かしら", "っけ"})

_FIRST_PASS = phrase_table(
    [
        ("+te 仕舞う", ""), ("+te 置く", "+te おく"), ("+te 頂く", "+te 貰う"), ("頂く +pot", "貰う +pot"),
        ("頂く +tai", "貰う +tai"), ("頂く +te", "貰う +te"), ("+te いらっしゃる", "+te 居る"),
        ("で は 有る +neg", "だ +neg"), ("で は +neg", "だ +neg"), ("で +neg", "だ +neg"),
        ("+guess +q", "+q"), ("+q +q", "+q"),
        ("か も 知れる +neg", "+maybe"), ("+q も 知れる +neg", "+maybe"),
        ("こと が 為る +pot", "+pot"), ("こと は 為る +pot", "+pot"),
        *((f"+neg {condition} {cannot}", "+must")
          for condition in ("ば", "+te は", "+te", "と")
          for cannot in ("成る +neg", "行く +pot +neg", "いける +neg", "駄目 だ", "駄目")),
    ]
)  # fmt: skip
_SECOND_PASS = phrase_table(
    [
        *((f"+te {giving} +q", "+te +couldyou")
          for giving in ("貰う +pot", "貰う +pot +neg", "呉れる", "呉れる +neg", "下さる", "下さる +neg",
                         "貰う +te も 良い", "貰う +te 良い")),
        ("+te 下さる", "+te +please"), ("+te 頂戴", "+te +please"), ("+te 呉れる +imp", "+te +please"),
        *((f"+te {also} {fine}", "+te も 良い")
          for also in ("も", "") for fine in ("良い", "大丈夫 だ", "大丈夫", "構う +neg")),
        ("+te 貰う +tai", "+te 欲しい"),
    ]
)  # fmt: skip


def normalize(text: str) -> str:
    text = re.sub(r"(?<=\d)[ー−‐–—](?=\d)", "-", unicodedata.normalize("NFKC", text))
    return re.sub(r"¥ ?([\d,]+)円?", r"\1円", re.sub(r"\$ ?([\d,.]*\d)", r"\1ドル", text))


def tokenize(text: str) -> list[Token]:
    """Tokens, with STOP or ASK wherever a sentence ends, punctuated or not."""
    tokens: list[Token] = []
    found = _with_codes(morphemes(text))
    for position, morpheme in enumerate(found):
        following = found[position + 1] if position + 1 < len(found) else None
        _append(tokens, morpheme, following)
    return _end_sentences(_without_honorifics(tokens))


def canonical(sentence: list[Token], asked: bool) -> list[Token]:
    """One sentence's tokens in their final form. `asked` says that a question mark ended it."""
    while sentence and (sentence[-1].symbol == COMMA or (sentence[-1].symbol == BUT and len(sentence) > 1)):
        sentence = sentence[:-1]
    # A sentence that trails off in なくて or しまって gives a reason; it asks for nothing.
    if len(sentence) > 2 and sentence[-1].symbol == "+te" and sentence[-2].surface in _TRAILING_OFF:
        past = [replace(sentence[-1], symbol="+past")] * (sentence[-2].symbol == "仕舞う")
        sentence = [*sentence[:-1], *past]
    if sentence and asked and sentence[-1].symbol != "+q":
        sentence = [*sentence, Token("+q", sentence[-1].span, "aux")]
    sentence = _with_also(rewrite(rewrite(_with_surprise(sentence), _FIRST_PASS), _SECOND_PASS))
    if sentence and sentence[-1].symbol == "+must" and _TELLING in sentence[-1].marks:
        sentence[-1].marks |= {Mark.HONORIFIC}  # 行かないといけませんよ is advice
    return sentence


def _with_surprise(tokens: list[Token]) -> list[Token]:
    """ないんですか really asks in the negative, and はい answers it so; ませんか is only polite."""
    if [token.symbol for token in tokens[-2:]] != ["+neg", "+q"] or not tokens[-2].marks & {_EXPLAINING}:
        return tokens
    idiom = any(token.symbol in ("行く", "成る", "いける") for token in tokens[-4:-2]) and "+neg" in (
        token.symbol for token in tokens[-7:-2]
    )  # なければいけないんですか
    return tokens if idiom else [*tokens[:-1], replace(tokens[-1], symbol=SURPRISE), tokens[-1]]


def _with_codes(found: list[Morpheme]) -> list[Morpheme]:
    """Keep 090-1234-5678 and 7:30 whole."""
    joined: list[Morpheme] = []
    for morpheme in found:
        if len(joined) > 1 and morpheme.surface.isdigit() and joined[-1].surface in ("-", ":"):
            first = joined[-2]
            if re.fullmatch(r"[\d:-]+", first.surface):
                text = first.surface + joined[-1].surface + morpheme.surface
                span = (first.span[0], morpheme.span[1])
                joined[-2:] = [first._replace(surface=text, normal=text, span=span)]
                continue
        joined.append(morpheme)
    return joined


def _kind(morpheme: Morpheme) -> str:
    pos = morpheme.pos
    if pos[1] == "数詞":
        return "pronoun" if morpheme.normal in QUESTION_WORDS else "number"
    if pos[1] == "固有名詞":
        return "name" if pos[2] == "人名" else "place"
    if pos[2].startswith("サ変"):
        return "action"
    if pos[0] == "接尾辞" and pos[1] in ("形容詞的", "動詞的"):
        return "adj" if pos[1] == "形容詞的" else "verb"
    return _KINDS.get(pos[0], "")


def _append(tokens: list[Token], morpheme: Morpheme, following: Morpheme | None) -> None:
    kind = _kind(morpheme)
    before = tokens[-1] if tokens else Token("", (0, 0))

    def add(symbol: str, kind: str = kind, *marks: str) -> None:
        symbol = _SAME_WORD.get(symbol, symbol)
        noted = frozenset(filter(None, marks))
        tokens.append(Token(symbol, morpheme.span, kind, morpheme.surface, noted, morpheme.reading))

    if morpheme.pos[0] in ("補助記号", "空白") and not re.search(r"[\w%&+=#]", morpheme.surface):
        if "?" in morpheme.surface or re.search("[。.!]", morpheme.surface):
            add(ASK if "?" in morpheme.surface else STOP)
        elif morpheme.surface in ("、", ",", "…") and before.symbol != COMMA:
            add(COMMA)
    elif kind == "aux":
        _append_auxiliary(tokens, morpheme)
    elif kind == "particle":
        for symbol in _particle(morpheme, before, following):
            add(
                symbol,
                "aux" if symbol[0] == "+" else "nominalizer" if morpheme.pos[1] == "準体助詞" else kind,
            )
        if morpheme.pos[1] == "終助詞" and tokens:
            tokens[-1].marks |= {_POLITE, *_TONES.get(morpheme.normal, ())}
    elif morpheme.normal == "すみません":  # elsewhere Sudachi takes it for a verb
        add("すむ", "verb")
        add("+neg", "aux", _POLITE)
    elif morpheme.surface == "そう" and before.kind in PREDICATE and _is_finite(before):
        add("+hearsay", "")
    elif morpheme.surface == "ナン":  # the bread, not 何
        add(morpheme.surface, "noun")
    elif morpheme.surface in _HESITATIONS:
        add("えー", "")
    elif morpheme.normal == "有る" and before.kind in ("adj", "aux") and before.surface.endswith("く"):
        before.span = (before.span[0], morpheme.span[1])  # 高くありません is 高くない
    elif kind == "verb":
        symbols, mark = _verb(morpheme)
        add(symbols[0], kind, mark, _POLITE if morpheme.surface in ("ください", "下さい") else "")
        for symbol in symbols[1:]:
            add(symbol, "aux")
    elif morpheme.normal == "無い":
        negates = (
            before.kind == "adj" or before.symbol == "で" or [t.symbol for t in tokens[-2:]] == ["で", "は"]
        )
        if not negates and before.symbol != "+tai":
            add("有る", "verb")
        add("+neg", "aux")
    elif morpheme.pos[0] == "接続詞" and morpheme.surface.startswith("じゃ"):
        add("じゃあ")
    elif morpheme.normal in ("一人", "二人"):
        add(_KANJI_DIGITS[morpheme.normal[0]], "number")
        add("人", "suffix")
    elif kind == "number":
        add(morpheme.surface if re.fullmatch(r"[\d:-]+", morpheme.surface) else
            _KANJI_DIGITS.get(morpheme.normal, morpheme.normal))  # fmt: skip
    else:
        symbol = morpheme.normal.lower() if morpheme.normal.isascii() else morpheme.normal
        add(symbol, kind, ADVERBIAL * (morpheme.pos[2] in ("副詞可能", "助数詞可能", "助数詞")))


def _is_finite(token: Token) -> bool:
    """Before そう, おいしい is hearsay and おいし is looks."""
    return token.symbol in ("+past", COPULA) or token.surface[-1] in (
        token.symbol[-1],
        "い" * (token.kind == "aux"),
    )


def _verb(morpheme: Morpheme) -> tuple[list[str], str]:
    normal, written, form = morpheme.normal, morpheme.dictionary, morpheme.pos[5]
    normal = "要る" if morpheme.surface in ("いり", "いら") else normal
    normal = "来る" if morpheme.surface == "いで" else normal  # おいでになる, which is normalized to 出る
    symbols, mark = _COURTEOUS_VERBS.get(normal, ([normal], ""))
    # 買える is normalized to 買う, and 帰れる to 帰る.
    if morpheme.pos[4].startswith("下一段") and (
        not normal.endswith("る") or (written.endswith("れる") and not normal.endswith("れる"))
    ):
        symbols = [*symbols, "+pot"]
    if form == "意志推量形":
        symbols = [*symbols, "+vol"]
    elif form == "命令形" and normal != "下さる":
        symbols = [*symbols, "+imp"]
    elif form == "仮定形-融合":
        symbols = [*symbols, "ば"]
    return symbols, mark


def _append_auxiliary(tokens: list[Token], morpheme: Morpheme) -> None:
    normal, form = morpheme.normal, morpheme.pos[5]
    if normal in ("だ", "です"):
        symbols = _copula(tokens, morpheme)
    elif normal == "た":
        symbols = ["+tara" if form.startswith("仮定形") else "+past"]
    elif normal == "られる":
        symbols = ["+pot"]
    else:
        symbols = list(_AUXILIARIES.get(normal, [normal]))
        symbols += {"意志推量形": ["+vol"], "仮定形-融合": ["ば"]}.get(form, [])
        if [token.surface for token in tokens[-2:]] == ["で", "ござい"]:
            tokens[-2:] = [replace(tokens[-2], symbol=COPULA, kind="aux")]
    for symbol in symbols:
        kind = "particle" if symbol in ("で", "に", "は", "ので") else "aux"
        marks = frozenset({MAYBE_PASSIVE} if normal == "られる" else ())
        tokens.append(Token(symbol, morpheme.span, kind, morpheme.surface, marks))
    if tokens:
        tokens[-1].span = (tokens[-1].span[0], morpheme.span[1]) if not symbols else tokens[-1].span
        polite = normal in ("ます", "です") or (
            len(tokens) > 1 and _POLITE in tokens[-2].marks and bool(symbols)
        )
        tokens[-1].marks |= {_POLITE} if polite and symbols not in (["+tara"], ["ので"]) else set()


def _copula(tokens: list[Token], morpheme: Morpheme) -> list[str]:
    form, surface = morpheme.pos[5], morpheme.surface
    before = tokens[-1] if tokens else Token("", (0, 0))
    explains = before.kind == "nominalizer" and len(tokens) > 1 and tokens[-2].kind in PREDICATE | {"linker"}
    if explains and surface not in ("に", "じゃ"):
        tokens.pop()
        if tokens[-1].kind == "linker":
            tokens[-1] = replace(tokens[-1], symbol=COPULA, kind="aux")
        if surface == "で":
            return ["ので"]
        tokens[-1].marks |= {_EXPLAINING}
        before = tokens[-1]
    if surface in ("で", "に", "じゃ"):
        return ["で", "は"] if surface == "じゃ" else [surface]
    if surface == "な":
        tokens.append(Token("な", morpheme.span, "linker", surface))
        return []
    symbols = [] if before.kind in PREDICATE else [COPULA]
    if form.startswith("仮定形"):
        return [*symbols, "+nara"]
    return [*symbols, "+guess"] if form == "意志推量形" else symbols


def _particle(morpheme: Morpheme, before: Token, following: Morpheme | None) -> list[str]:
    normal, role = morpheme.normal, morpheme.pos[1]
    last = following is None or following.surface in "。?!"
    if normal in _ASKING_PARTICLES and (role == "終助詞" or before.kind in PREDICATE or last):
        return ["+q"] if before.kind != "pronoun" or (role == "終助詞" and not last) else [normal]
    if role == "終助詞":
        forbids = normal == "な" and before.kind == "verb" and before.surface[-1] in "うくぐすつぬぶむる"
        return ["+neg", "+imp"] if forbids and _POLITE not in before.marks else []
    if role == "準体助詞" and before.kind in PREDICATE and (last or (following and following.normal == "か")):
        before.marks |= {_EXPLAINING}
        return []
    if role == "接続助詞" and normal in ("て", "で"):
        return ["+te", "は"] if morpheme.surface in ("ちゃ", "じゃ") else ["+te"]
    if role == "接続助詞" and normal == "が":
        return [BUT]
    quotes = following is not None and following.normal in ("言う", "書く", "思う", "聞く", "こと")
    if normal == "も" and before.symbol == BUT:
        return []
    if normal == "って":
        return ["と" if quotes or before.kind in PREDICATE else "は"]
    return [normal]


def _without_honorifics(tokens: list[Token]) -> list[Token]:
    """お待ちください is 待ってください, お持ちします is 持ちます, ご記入になる is 記入する."""
    result: list[Token] = []
    position = 0
    while position < len(tokens):
        found = _honorific_at(tokens, position) if tokens[position].symbol == HONORIFIC_PREFIX else None
        if not found and _describes_listener(tokens[position : position + 3]):
            tokens[position + 1].marks |= {Mark.HONORIFIC}
        said, position = found or ([tokens[position]], position + 1)
        result += said
    return result


def _describes_listener(tokens: list[Token]) -> bool:
    """As in お好き, お忙しい and ご心配です."""
    if len(tokens) < 3 or tokens[0].symbol != HONORIFIC_PREFIX:
        return False
    return tokens[1].kind in ("adj", "na") or (tokens[1].kind == "action" and tokens[2].kind == "aux")


def _honorific_at(tokens: list[Token], start: int) -> tuple[list[Token], int] | None:
    """The plain verb for the honorific one that starts here, and where that ends."""
    end = start + 2
    if end < len(tokens) and tokens[start + 1].kind == tokens[end].kind == "verb":
        end += tokens[end].symbol not in ("為る", "下さる", "頂く")  # 受け取り
    ahead = [token.symbol for token in tokens[end : end + 2]]
    verb = as_verb(tokens[start + 1 : end]) if ahead else []
    if not verb:
        return None
    te = replace(verb[-1], symbol="+te", kind="aux")
    if ahead[0] in ("下さる", "頂く"):
        return [*verb, te], end
    if ahead[0] == "為る" or ahead == ["に", "成る"]:
        end += ahead[0] == "に"
        humble = ahead[0] == "為る" and Mark.HONORIFIC not in tokens[end].marks
        marks = tokens[end].marks | {Mark.HUMBLE if humble else Mark.HONORIFIC}
        return [*verb[:-1], replace(verb[-1], marks=marks)], end + 1
    has_object = start > 0 and tokens[start - 1].symbol in ("を", "か")
    if ahead[0] == COPULA and (tokens[start + 1].kind == "verb" or has_object):
        being = replace(tokens[end], symbol="居る", kind="verb", marks=tokens[end].marks | {Mark.HONORIFIC})
        return [*verb, te, being], end + 1
    return None


def as_verb(stem: list[Token]) -> list[Token]:
    last = stem[-1]
    if last.kind == "action":
        return [*stem, replace(last, symbol="為る", kind="verb")]
    if last.kind == "noun" and re.search("[いきぎしちびみりえけげせてねべめれ]$", last.surface):
        *found, _ = morphemes(last.surface + "ます")  # Sudachi often takes the stem for a noun
        stem = [replace(last, symbol=word.normal, kind=_kind(word)) for word in found]
    return stem if all(token.kind == "verb" and token.symbol != "願う" for token in stem) else []


def _end_sentences(tokens: list[Token]) -> list[Token]:
    """A polite ending or a final particle closes a sentence, and so does the softening んですが."""
    result: list[Token] = []
    for position, token in enumerate(tokens):
        following = tokens[position + 1] if position + 1 < len(tokens) else None
        if (
            token.symbol == BUT
            and result
            and _EXPLAINING in result[-1].marks
            and not _links(tokens, position)
        ):
            result.append(replace(token, symbol=STOP))
        elif token.kind != "linker" and not (token.symbol == COMMA and result and result[-1].symbol == STOP):
            result.append(token)
            closes = _POLITE in token.marks and following is not None and following.symbol not in (STOP, ASK)
            if closes and following and following.kind not in ("particle", "aux", "nominalizer", "linker"):
                result.append(Token(STOP, (token.span[1], token.span[1])))
    return result


def _links(tokens: list[Token], position: int) -> bool:
    """This んですが joins two halves that mislead apart: 色はいいんですが、… and …んですが、大丈夫ですか."""
    rest = [token.symbol for token in tokens[position + 1 :] if token.symbol not in (COMMA, STOP, ASK)]
    concedes = [token.symbol for token in tokens[:position][-2:]] == ["は", "良い"]
    return (concedes and bool(rest)) or rest == ["大丈夫", COPULA, "+q"]


def _with_also(tokens: list[Token]) -> list[Token]:
    """Xも is Xは and an adjunct; the は of には adds nothing."""
    result: list[Token] = []
    for token in tokens:
        before = result[-1] if result else token
        asks = any(other.symbol in QUESTION_WORDS for other in result[-2:])
        if token.symbol == "も" and before.kind in NOMINAL | {"nominalizer"} and not asks:
            result += [replace(token, symbol="は"), replace(token, symbol=ALSO)]
        elif token.symbol == "も" and (before is token or before.symbol in ("に", "から")) and not asks:
            result.append(replace(token, symbol=ALSO))
        elif not (
            token.symbol == "は" and before is not token and before.symbol in ("に", "で", "から", "まで")
        ):
            result.append(token)
    return result
