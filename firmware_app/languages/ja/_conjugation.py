"""Japanese predicates in any form.

Wordings attach endings to a slot as if it held a verb like 食べ: `{V}ます`, `{V}て`, `{V}られます`.
`attach` gives the same form of the predicate that is really there.
"""

import re
from functools import lru_cache

from firmware_app.languages._tree import UnsayableError
from firmware_app.languages.ja._sudachi import morphemes

# By last kana: the a, i, e and o stems, and the te form.
_GODAN = {
    "う": ("わ", "い", "え", "お", "って"),
    "く": ("か", "き", "け", "こ", "いて"), "ぐ": ("が", "ぎ", "げ", "ご", "いで"),
    "す": ("さ", "し", "せ", "そ", "して"),
    "つ": ("た", "ち", "て", "と", "って"), "ぬ": ("な", "に", "ね", "の", "んで"),
    "ぶ": ("ば", "び", "べ", "ぼ", "んで"),
    "む": ("ま", "み", "め", "も", "んで"), "る": ("ら", "り", "れ", "ろ", "って"),
}  # fmt: skip
# The ending as written, and the form that it asks for. What is not listed follows the stem.
_ENDINGS = re.compile(
    r"(?P<stem>たい|たく|たかっ|ながら|なさい)|(?P<te>て)|(?P<ta>た)|(?P<neg>な|ず)|"
    r"(?P<pot>られ)|(?P<cause>させ)|(?P<ba>れば)|(?P<vol>よう)|(?P<plain>る|$)"
)
_ALREADY_POTENTIAL = ("わかる", "分かる", "できる", "見える", "聞こえる", "ある", "手に入る", "見つかる")
_KEEPS_ENDING = frozenset({"stem", "neg"})
_ADJECTIVE = {
    "ませんでした": "くありませんでした", "ません": "くありません", "ました": "かったです", "ます": "いです",
    "て": "くて", "たら": "かったら", "たい": None, "た": "かった",
    "な": "くな", "れば": "ければ", "る": "い",
    "すぎ": "すぎ", "そう": "そう", "に": "く",
}  # fmt: skip
_NOMINAL = {
    "ませんでした": "ではありませんでした", "ません": "ではありません", "ました": "でした", "ます": "です",
    "て": "で", "たら": "だったら", "たい": None, "た": "だった",
    "な": "ではな", "れば": "なら", "ると": "だと",
    "るの": "なの", "るん": "なん", "るか": "か", "るでしょ": "でしょ",
    "る": "だ", "すぎ": "すぎ", "そう": "そう", "に": "に",
}  # fmt: skip
# An adjective's slot is written as if it held 静か.
_AS_VERB_ENDING = {
    "ではありませんでした": "ませんでした", "ではありません": "ません", "ではな": "な", "でした": "ました",
    "でしょ": "るでしょ", "です": "ます", "だったら": "たら",
    "だった": "た", "だ": "る", "で": "て", "なら": "れば",
    "なの": "るの", "なん": "るん",
}  # fmt: skip
_POLITE_ENDING = re.compile(
    r"(ではありませんでした|ではありません|ませんでした|ません|ました|ます|でした|でしょう|です)$"
)
_PLAIN_OF = {"ませんでした": "なかった", "ません": "ない", "ました": "た", "ます": "る"}


@lru_cache(maxsize=4096)
def _conjugation_of(predicate: str) -> str:
    if predicate[-1] == "た" or (predicate[-1] == "だ" and morphemes(predicate)[-1].normal == "た"):
        return "past"
    if predicate[-1] in "だなの":
        return "nominal"
    if predicate.endswith("する"):
        return "suru"
    pos = morphemes(predicate)[-1].pos
    if predicate.endswith("い") and pos[0] not in ("名詞", "形状詞"):
        return "adjective"
    if predicate[-1] not in _GODAN:
        return "bare"
    if pos[4].startswith("カ行変格"):
        return "kuru"
    ichidan = "一段" in pos[4] or pos[0] == "助動詞" or predicate.endswith(("ている", "でいる", "にいる"))
    return "ichidan" if predicate.endswith("る") and ichidan else "godan"


def _replace_start(table: dict[str, str | None], ending: str) -> str:
    for written, said in table.items():
        if ending.startswith(written) and said is not None:
            return said + ending[len(written) :]
        if ending.startswith(written):
            break
    raise UnsayableError


def attach(predicate: str, ending: str, passive: bool = False) -> str:
    """`predicate` is in its dictionary form; `ending` is all the text that follows the slot."""
    kind = _conjugation_of(predicate)
    if not ending:
        return predicate
    if kind in ("nominal", "bare") and ending.startswith("るため"):
        raise UnsayableError
    if predicate.endswith("手に入る") and ending.startswith(
        ("たい", "たく", "てください", "ていただ", "ても", "ましょう")
    ):
        return attach(
            re.sub("が(?=[^が]*$)", "を", predicate[:-1]) + "れる", ending
        )  # only a person can want to
    if predicate == "する" and ending.startswith("方") and not ending.startswith("方が"):
        return "やり" + ending
    if kind == "past":  # 疲れた describes a state
        return attach(predicate[:-1] + ("て" if predicate[-1] == "た" else "で") + "いる", ending)
    if kind == "adjective":
        good = predicate.endswith("いい") and not predicate.endswith("かわいい")
        said = _replace_start(_ADJECTIVE, ending)
        said = "さ" * (said.startswith("そう") and (good or predicate == "ない")) + said
        return (predicate[:-2] + "よ" if good and not said.startswith("い") else predicate[:-1]) + said
    if kind in ("nominal", "bare"):
        return (predicate[:-1] if kind == "nominal" else predicate) + _replace_start(_NOMINAL, ending)
    found = _ENDINGS.match(ending)
    form = str(found.lastgroup) if found else "stem"
    rest = ending if found is None or form in _KEEPS_ENDING else ending[found.end() :]
    if predicate.endswith("知っている") and ending.startswith(("ません", "な")):
        predicate, kind = predicate[:-4] + "る", "godan"
    elif predicate.endswith(("ている", "でいる")) and ending.startswith("てい"):  # already a state
        return attach(predicate, ending[2:])
    elif predicate.endswith(("ている", "でいる")) and (
        form in ("pot", "cause", "vol") or ending.startswith("たい")
    ):
        predicate = dictionary_form(predicate, len(predicate) - 3)  # 知りたい, not 知っていたい
        kind = _conjugation_of(predicate)
    elif predicate.endswith("くれる") and ending.startswith(("てください", "ていただけ")):
        return predicate[:-3] + ending[1:]
    if ending.startswith("方") and not ending.startswith("方が"):  # 電話の使い方
        predicate = re.sub("(?<=[一-鿿ァ-ヶー])(?=する$)", "の", predicate.replace("を", "の"))
    if passive:
        form, rest = "pass", ending
    if form == "pot" and predicate.endswith(_ALREADY_POTENTIAL):
        return attach(predicate, rest)
    return _verb_form(predicate, kind, form) + rest


def _verb_form(verb: str, kind: str, form: str) -> str:
    if form == "plain":
        return verb
    if kind == "suru":
        stem = verb[:-2]
        if form == "pot" and stem.endswith("を"):
            stem = stem[:-1] + "が"
        irregular = {"pot": "でき", "pass": "され", "cause": "させ", "ba": "すれば"}
        return stem + irregular.get(form, "し" + {"te": "て", "ta": "た", "vol": "よう"}.get(form, ""))
    if kind != "godan":
        stem = verb[:-1]
        if kind == "kuru" and stem.endswith("く") and form != "ba":
            stem = stem[:-1] + ("き" if form in ("stem", "te", "ta") else "こ")
        endings = {
            "te": "て",
            "ta": "た",
            "pot": "られ",
            "pass": "られ",
            "cause": "させ",
            "ba": "れば",
            "vol": "よう",
        }
        return stem + endings.get(form, "")
    stem, (a, i, e, o, te) = verb[:-1], _GODAN[verb[-1]]
    if verb.endswith(("行く", "ていく", "でいく")):
        te = "って"
    if verb.endswith(("くださる", "なさる", "いらっしゃる", "おっしゃる", "ござる")):
        i = "い"
    if form == "neg" and verb.endswith("ある"):
        return verb[:-2]
    ta = te[:-1] + ("た" if te[-1] == "て" else "だ")
    forms = {"stem": i, "te": te, "ta": ta, "neg": a, "pot": e, "pass": a + "れ", "cause": a + "せ"}
    return stem + (forms | {"ba": e + "ば", "vol": o + "う"})[form]


def attach_to_adjective(adjective: str, ending: str) -> str:
    """`adjective` is in the form that stands before a noun: 高い, 静かな, 無料の, 空いている."""
    if not ending or (ending.startswith("な") and not ending.startswith(("なの", "なん", "なら"))):
        return adjective + ending[1:]
    written = next((written for written in _AS_VERB_ENDING if ending.startswith(written)), None)
    if written is not None:
        return attach(adjective, _AS_VERB_ENDING[written] + ending[len(written) :])
    if ending.startswith("に") and _conjugation_of(adjective) not in ("adjective", "nominal", "bare"):
        return attach(adjective, "るよう" + ending)
    return attach(adjective, ending) if ending.startswith(("に", "すぎ", "そう")) else adjective + ending


def dictionary_form(text: str, end: int) -> str:
    """The text up to `end`, where a verb's stem ends, with that verb as a dictionary gives it."""
    verb = next((morpheme for morpheme in morphemes(text) if morpheme.span[1] == end), None)
    if verb is None:
        raise UnsayableError
    return text[: verb.span[0]] + ("ある" if verb.dictionary == "ござる" else verb.dictionary)


def plain(sentence: str) -> str:
    """A polite sentence in the plain form that it takes inside another."""
    sentence = re.sub(
        r"(の|ん)です(が|けど)?$|(?<=[すたん])(ね|よ|が)$", lambda m: "だ" * bool(m[1]), sentence
    )
    sentence = re.sub(r"なだ$", "だ", re.sub(r"(?<=[いたるうくすつむぶぐ])だ$", "", sentence))
    found = _POLITE_ENDING.search(sentence)
    if not found:
        return sentence
    stem, ending = sentence[: found.start()], found[1]
    if ending in _PLAIN_OF:
        return attach(dictionary_form(sentence, len(stem)), _PLAIN_OF[ending])
    inflects = morphemes(stem)[-1].pos[0] in ("形容詞", "助動詞", "動詞") or stem.endswith(
        ("やすい", "にくい")
    )
    copulas = {"でした": "だった", "ではありません": "ではない", "ではありませんでした": "ではなかった"}
    return stem + copulas.get(ending, "" if inflects else "だ")


def as_modifier(predicate: str) -> str:
    """A plain predicate as it stands before a noun."""
    return (
        predicate[:-1] + "な"
        if predicate.endswith("だ") and _conjugation_of(predicate) == "nominal"
        else predicate
    )


def continued(predicate: str, ending: str) -> str:
    """A plain predicate with たら, れば or て, which have no tense of their own."""
    if _conjugation_of(predicate) != "past":
        return attach(predicate, ending)
    if ending != "て":
        return predicate + "ら"
    te = predicate[:-1] + ("て" if predicate[-1] == "た" else "で")
    if te.endswith("かって") and morphemes(predicate)[-2].pos[0] != "動詞":  # 高かった, but not 見つかった
        return te.removesuffix("かって") + "くて"
    return re.sub("だって$", "で", te)
