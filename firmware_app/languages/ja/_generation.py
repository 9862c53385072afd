"""Japanese from a tree: conjugation, counters, particles and the places of adjuncts."""

import itertools
import re

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.ja import _conjugation
from firmware_app.languages.ja._pronouns import without_listener
from firmware_app.languages.ja._sudachi import morphemes

COUNTERS = frozenset(
    "つ 個 枚 本 杯 台 冊 人 部屋 着 足 匹 軒 通 錠 席 点 件 曲 便 部 組 箱 頭 羽 泊 機 隻".split()
)

_ENDS = "。？?！!"
_LACKS_NEGATION = re.compile("めったに(?!.*(ません|な[いかくけ]|ず))")
_CASE_PARTICLE = re.compile("[はをが]")
_ANY_PARTICLE = re.compile("から|まで|[はをがにでとへ]")
# With these verbs a place is where something is or ends up (に), not where something is done (で).
_VERBS_OF_BEING = frozenset(
    "有る 居る 御座る いらっしゃる 住む 泊まる 滞在 置く 忘れる 置き忘れる 座る 着く 到着 "
    "止まる 停まる 止める 残す 残る 入れる 入る 書く 記入 並ぶ 行く 来る 帰る 戻る 戻す 送る 向かう "
    "連れる 運ぶ 届ける 預ける 載せる 貼る サイン 見える".split()
)
# Under way, these are said in the plain future: 行っています means "has gone".
_VERBS_OF_GOING = (
    "行く",
    "来る",
    "くる",
    "帰る",
    "戻る",
    "出発する",
    "着く",
    "到着する",
    "チェックアウトする",
    "乗る",
    "降りる",
    "出る",
)
_COUNTER_OF_CLASS = {"person": "人", "vehicle": "台", "room": "部屋"}


def sentence(tree: Tree, asked: bool) -> str:
    tree = without_listener(tree)
    counted = tree.parts[:2] == (Blank("N", "count"), "の")  # alone, 2枚の切符 is 切符2枚
    text = "".join(_floated(tree) or () if counted else ()) or _text(tree)
    body = text.rstrip(_ENDS)
    if not body or (tree.category in SENTENCES and _LACKS_NEGATION.search(body)):
        raise UnsayableError
    if not asked or body.endswith(("か", "ください")):
        return text if text != body else text + "。"
    body = re.sub("お願いします$", "お願いできます", body)
    polite = re.search(r"(す|ません|した|しょう)$", body)
    return body + ("か。" if polite and tree.category is not Category.SAY else "？")


def _text(tree: Tree) -> str:
    if tree.silent:
        return ""
    match tree.value:
        case Number(amount):
            return f"{amount:,f}" if amount >= 10000 else f"{amount:f}"
        case Clock(hour, minute, half):
            prefix = {"am": "午前", "pm": "午後", "": ""}[half]
            return f"{prefix}{hour % 12 if half else hour}時" + (f"{minute}分" if minute else "")
        case Code(characters):
            return characters
        case Name(written, _):
            return written
    return _fill(tree, _with_adjuncts(tree))


def _with_adjuncts(tree: Tree) -> list[Part]:
    """Time and place come early, after any subject; manner and question words go by the predicate."""
    parts = list(tree.parts)
    if not tree.adjuncts:
        return parts
    predicate = _fill(tree, parts)
    asks = any(adjunct.category is Category.WH for adjunct in tree.adjuncts)
    if asks and re.search("(いただけます|もいいです|ません)か。$", predicate):
        raise UnsayableError  # "Where can I get one?" is no request
    opening = early = late = ""
    for adjunct in sorted(tree.adjuncts, key=lambda adjunct: "time" not in adjunct.classes):
        text = _located(_text(adjunct), adjunct, predicate)
        if "faint" in adjunct.flags:
            continue
        if (at := _described_noun(tree, parts, adjunct)) is not None and text.endswith(("で", "に")):
            parts.insert(at, text[:-1] + "の")
        elif text == "も":
            _add_also(tree, parts)
        elif "front" in adjunct.attributes:
            opening += text + "、"
        elif "mid" in adjunct.attributes or adjunct.category is Category.WH:
            late += text
        else:
            early += text
    _insert(parts, late, _particle_ends(tree, parts)[-1:])
    has_subject = isinstance(parts[0], Blank) and parts[0].name == SUBJECT
    _insert(parts, early, _particle_ends(tree, parts)[:has_subject])
    return [opening, *parts]


def _described_noun(tree: Tree, parts: list[Part], adjunct: Tree) -> int | None:
    """Nothing happens in "It is the shop behind the hotel", so a place or date there describes a noun."""
    dated = any(slot.classes & {"date", "weekday"} for slot in adjunct.slots.values()) and adjunct.parts[
        1:
    ] == ("に",)
    if adjunct.category is not Category.ADV or not ("spot" in adjunct.classes or dated):
        return None
    if not re.fullmatch("(は(何|どれ|誰|何時|いつ))?で(す|した)か?。", str(parts[-1])) or len(parts) < 2:
        return None
    noun = tree.slots[parts[-2].name] if isinstance(parts[-2], Blank) else None
    described = noun and noun.category is Category.NP and noun.word().category is Category.NOUN
    return len(parts) - 2 if described else None


def _add_also(tree: Tree, parts: list[Part]) -> None:
    """も goes on the last noun phrase, in place of は, が or を and after any other particle."""
    for position, offset in _particle_ends(tree, parts)[-1:]:
        part = str(parts[position])
        parts[position] = _CASE_PARTICLE.sub("", part[:offset]) + "も" + part[offset:].removeprefix("は")
        return
    if isinstance(parts[0], str) and parts[0].startswith("私は"):
        parts[0] = "私も" + parts[0][2:]
    else:
        parts.insert(0, "同じく")


def _located(text: str, adjunct: Tree, predicate: str) -> str:
    if "spot" not in adjunct.classes or not text.endswith("で") or not predicate:
        return text
    found = morphemes(predicate)
    verbs = [
        before.normal if word.normal in ("為る", "出来る") else word.normal
        for before, word in zip([found[0], *found], found, strict=False)
        if word.pos[0] == "動詞"
        and before.surface not in ("て", "で")
        and word.normal not in ("下さる", "願う")
    ]
    return text[:-1] + "に" if verbs and verbs[0] in _VERBS_OF_BEING else text


def _particle_ends(tree: Tree, parts: list[Part]) -> list[tuple[int, int]]:
    """The part and offset just after each noun phrase's particle."""
    return [
        (position, particle.end())
        for position, (before, part) in enumerate(itertools.pairwise(parts), 1)
        if isinstance(before, Blank)
        and tree.slots[before.name].category is Category.NP
        and isinstance(part, str)
        if not part.startswith(("です", "でし", "では", "でご")) and (particle := _ANY_PARTICLE.match(part))
    ]


def _insert(parts: list[Part], text: str, places: list[tuple[int, int]]) -> None:
    if not text:
        return
    for position, offset in places:
        part = str(parts[position])
        parts[position] = part[:offset] + text + part[offset:]
    if not places:
        parts.insert(0, text)


def _fill(tree: Tree, parts: list[Part]) -> str:
    text = ""
    position = 0
    while position < len(parts):
        part = parts[position]
        position += 1
        if isinstance(part, str):
            text += part
            continue
        following = parts[position] if position < len(parts) else ""
        if isinstance(following, str):
            position += 1
        text += _slot(tree, part, following if isinstance(following, str) else "")
    return text


def _slot(tree: Tree, blank: Blank, following: str) -> str:
    """The slot's text joined to the literal text that follows it."""
    child = tree.slots[blank.name]
    if child.silent or ("faint" in child.flags and _CASE_PARTICLE.match(following)):
        particle = _ANY_PARTICLE.match(following)
        return following[particle.end() :] if particle else following
    if blank.form == "count":
        return _counted(_text(child), tree.slots.get(tree.head, child).word()) + following
    if "own" in child.flags and tree.category is Category.VERB and "person" not in child.classes:
        child = child.slots[child.head]
    if re.match("[をが]", following) and (floated := _floated(child)):
        return floated[0] + following[0] + floated[1] + following[1:]
    if tree.parts[1:2] == ("と",) and tree.category is Category.NP and (floated := _floated(child)):
        return "".join(floated) + following  # パン2つと水1本
    if following == "に" and tree.category is Category.ADV and child.classes & {"day", "period"}:
        return _text(child)  # 明日 takes no に
    text = _text(child)
    if child.category is Category.VERB:
        if blank.form == "attr":
            return _conjugation.as_modifier(text) + following
        if blank.form == "ongoing" and text.endswith(_VERBS_OF_GOING):
            following = following.removeprefix("てい")
        return _conjugation.attach(text, following, passive=blank.form == "passive")
    if child.category is Category.ADV:
        if following.startswith("です"):
            return re.sub("(?<!ま)[でに]$", "", text) + following
        return _located(text, child, following) + following
    if child.category is Category.ADJ:
        return _conjugation.attach_to_adjective(text, following)
    if child.category in SENTENCES:
        text = _embedded(text.rstrip(_ENDS), child, blank.form)
        return (text.rstrip("がねよ") if following.startswith(("が", "よね")) else text) + following
    if child.category is Category.NP and following.startswith("は") and "wh" in child.flags:
        following = "が" + following[1:]
    if "faint" in child.flags and following.startswith("の"):
        return "そ" + following
    has_own_particle = text.endswith("も") and child.category is Category.NP
    is_quantity = text in ("何か", "少し") or bool(child.classes & {"money", "amount"})
    if (has_own_particle and _CASE_PARTICLE.match(following)) or (is_quantity and re.match("を.", following)):
        following = following[1:]
    return (
        text.removesuffix("間") if text.endswith("日間") and following[:1] in ("前", "後") else text
    ) + following


def _floated(tree: Tree) -> tuple[str, str] | None:
    """A noun phrase and its quantity apart: 2枚の切符を is better said 切符を2枚."""
    if tree.category is not Category.NP or not tree.parts or not isinstance(last := tree.parts[-1], Blank):
        return None
    modifier = list(tree.parts[:-1])
    if "floats" in tree.attributes:
        return _fill(tree, [last]), _fill(tree, modifier).removesuffix("の")
    inner = _floated(tree.slots[last.name]) if last.name == tree.head else None
    return (_fill(tree, modifier) + inner[0], inner[1]) if inner else None


def _counted(number: str, noun: Tree) -> str:
    named = noun.attributes & COUNTERS or {
        _COUNTER_OF_CLASS[c] for c in noun.classes & _COUNTER_OF_CLASS.keys()
    }
    counter = min(named, default="つ")
    if counter == "つ" and number == "何":
        return "いくつ"
    return number + ("個" if counter == "つ" and not re.fullmatch("[1-9]", number) else counter)


def _embedded(text: str, clause: Tree, form: str) -> str:
    if not form:
        return text
    if clause.category is Category.QUESTION:
        return _conjugation.plain(text.removesuffix("か")).removesuffix("だ") + "か"
    text = _conjugation.plain(text)
    subject = clause.slots.get(SUBJECT)
    if form != "plain" and subject and not subject.silent and text.startswith(topic := _text(subject) + "は"):
        text = topic[:-1] + "が" + text[len(topic) :]
    if form == "attr":
        return _conjugation.as_modifier(text)
    return (
        text
        if form == "plain"
        else _conjugation.continued(text, {"te": "て", "ba": "れば"}.get(form, "たら"))
    )
