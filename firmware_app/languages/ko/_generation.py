"""Korean from a tree: conjugation, counters, particles and the places of adjuncts."""

import itertools
import re

from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.ko import _numbers
from firmware_app.languages.ko._conjugation import (
    ADJECTIVE,
    COPULA,
    VERB,
    Predicate,
    attach,
    inflect,
    untensed,
    with_particle,
)
from firmware_app.languages.ko._hangul import from_hepburn, letters
from firmware_app.languages.ko._mecab import is_adjective
from firmware_app.languages.ko._tables import NATIVE_COUNTERS, PASSIVES
from firmware_app.languages.ko._words import predicate_of

_ENDS = ".?!"
_ALSO = "또한"
_LIES_AHEAD = re.compile("겠|수 있|도 [되될됩]|까요|시다|주세요")  # 이미 is only for what is over
_NOT_ADDRESSED = frozenset({"place", "vehicle", "organization", "number"})  # take 에, not 에게
_WITH_OWN_PARTICLE = ("뭔가", " 더", "아무것도", "아무도")
_CASE_PARTICLE = re.compile(r"[은는이가을를](?!\w)")
_ANY_PARTICLE = re.compile(r"(?:에 대해|[은는이가을를에과와로]|에[서게는]|으로|까지|부터)?(?: |$)")
# With these a place is where something is or ends up (에), not where something is done (에서).
_VERB_OF_BEING = re.compile(
    r"(?<!수 )(?<!고 )\b(?:있|없|계[시세신십]|앉|놓|넣|두[고었다어세]|[둬뒀]|"
    r"도착|묵|머[무물]|살[고다아]|삽니|"
    r"[가갈갑갔][다요고까나니게습]?\b|[가갈갑갔][요고까나니습]|[와왔올옵][요습까니]|오[다고세나]|들어[가갈갔]|돌아[가갈갔오]|"
    r"적[어다으]|서명|세[워우울]|주차|맡[기겨길]|붙[이여]|보[내낼냈])"
)
_GOING = ("가", "오", "출발하", "도착하", "체크아웃하", "타", "내리", "떠나")
_COUNTER_OF_CLASS = {"person": "명", "vehicle": "대", "animal": "마리", "ticket": "장", "drink": "잔"}
_NATIVE_UNIT = re.compile(f" ?(?!개월|달러|시(?!간))(?:{'|'.join(_numbers.TAKE_NATIVE)})")
_LEAVE_A_STATE = ("되", "리", "히", "지", "남", "들", "붙", "비", "앉", "서", "켜")
_GO_ON = ("내리", "오", "하", "새", "불", "울", "흐르", "돌")
_JOIN_WITHOUT_PARTICLE = frozenset({"thing", "place", "time", "activity", "language"})
_MEANS = frozenset({"bag", "container", "ticket", "card", "cash", "information"})  # used, not stood in
_LARGEST_SPELT = 20
_HONORIFIC_STEMS = {"먹": "드", "마시": "드", "자": "주무"}


def sentence(tree: Tree, asked: bool) -> str:
    text = " ".join(_text(tree).split()).replace("조금 너무 ", "조금 ")  # one word of degree only
    if tree.category is Category.ADJ:
        text = inflect(_predicate(text, tree), "습니다")
    body = text.rstrip(_ENDS)
    if not body:
        raise UnsayableError
    if asked:
        return re.sub("니다$", "니까", body) + "?"
    return text if text != body else text + "."


def _text(tree: Tree) -> str:
    if tree.silent:
        return ""
    match tree.value:
        case Number(amount):
            return f"{amount:,f}" if amount >= 10000 else f"{amount:f}"
        case Clock(hour, minute, half):
            prefix = {"am": "오전 ", "pm": "오후 ", "": ""}[half]
            return f"{prefix}{hour % 12 or 12 if half else hour}시" + (f" {minute}분" if minute else "")
        case Code(characters):
            return characters
        case Name(written, latin):
            return written if written == latin else from_hepburn(latin, foreign="ァ" <= written[0] <= "ヶ")
    return _fill(tree, _with_adjuncts(tree)).strip()


def _with_adjuncts(tree: Tree) -> list[Part]:
    """Time and place come early, after any subject; manner and question words go by the predicate."""
    parts = list(tree.parts)
    if not tree.adjuncts:
        return parts
    predicate = _fill(tree, parts)
    opening = early = late = ""
    for adjunct in sorted(tree.adjuncts, key=lambda adjunct: "time" not in adjunct.classes):
        text = _located(_text(adjunct), adjunct, predicate)
        if "faint" in adjunct.flags:
            continue
        if text == "이미" and _LIES_AHEAD.search(predicate):
            text = "이제"
        if text == _ALSO and (places := _phrase_ends(tree, parts)):
            position, offset = places[-1]
            part = str(parts[position])
            parts[position] = _CASE_PARTICLE.sub("", part[:offset]).strip() + "도 " + part[offset:]
        elif "front" in adjunct.attributes:
            opening += text + " "
        elif "mid" in adjunct.attributes or adjunct.category is Category.WH:
            late += text + " "
        else:
            early += text + " "
    if late and tree.category is Category.VERB and not tree.slots:
        parts = [re.sub(r"^((?:\w+[을를] )?)", lambda found: found[1] + late, str(parts[0]))]
    else:
        _insert(parts, late, _phrase_ends(tree, parts)[-1:])
    has_subject = isinstance(parts[0], Blank) and parts[0].name == SUBJECT
    _insert(parts, early, _phrase_ends(tree, parts)[:has_subject])
    return [opening, *parts]


def _located(text: str, adjunct: Tree, predicate: str) -> str:
    if "spot" not in adjunct.classes:
        return text
    if _VERB_OF_BEING.search(predicate):
        return re.sub("에?서$", "에", text)
    nouns = [slot for slot in adjunct.slots.values() if slot.classes & _MEANS]
    return with_particle(_text(nouns[0]), "으로") if nouns and adjunct.parts[1:] == ("에서",) else text


def _phrase_ends(tree: Tree, parts: list[Part]) -> list[tuple[int, int]]:
    """The part and offset just after each noun phrase's particle."""
    return [
        (position, particle.end())
        for position, (before, part) in enumerate(itertools.pairwise(parts), 1)
        if isinstance(before, Blank)
        and tree.slots[before.name].category is Category.NP
        and isinstance(part, str)
        if (particle := _ANY_PARTICLE.match(part))
        and (particle[0].strip() or part.startswith((" 좀", " 주", " 부탁")))
        if not part[particle.end() :].startswith(("아니", "아닙", "아닌"))
    ]


def _insert(parts: list[Part], text: str, places: list[tuple[int, int]]) -> None:
    for position, offset in places if text else ():
        part = str(parts[position])
        parts[position] = part[:offset] + text + part[offset:]
    if text and not places:
        parts.insert(0, text)


def _fill(tree: Tree, parts: list[Part]) -> str:
    text = ""
    for position, part in enumerate(parts):
        if isinstance(part, Blank):
            following = parts[position + 1] if position + 1 < len(parts) else ""
            text += _slot(tree, part, following if isinstance(following, str) else "")
        elif not position or isinstance(parts[position - 1], str):
            text += part
    return text


def _slot(tree: Tree, blank: Blank, following: str) -> str:
    """The slot's text joined to the literal text that follows it."""
    child = tree.slots[blank.name]
    particle = _ANY_PARTICLE.match(following)
    if child.silent or ("faint" in child.flags and particle and particle[0].strip()):
        return following[particle.end() :] if particle else following
    if "own" in child.flags and tree.category is Category.VERB and "person" not in child.classes:
        child = child.slots.get(child.head, child)
    text = _text(child)
    if not text:
        raise UnsayableError
    if child.category is Category.NUMBER:
        return _counted(text, blank.form, tree.slots.get(tree.head, child).word(), following)
    if child.category in (Category.VERB, Category.ADJ):
        predicate = _predicate(_passive(text) if blank.form == "passive" else text, child)
        if child.category is Category.ADJ and predicate.kind == VERB:
            following = re.sub("^은(?!가)", "는", following)
        return _conjugated(predicate, blank.form, following)
    if child.category in SENTENCES:
        if following.startswith("어서 ") and _urges(tree.slots.get("D")):
            following = "으니까" + following[2:]
        return _embedded(text.rstrip(_ENDS), child, following) if following else text
    if child.category is Category.ADV:
        equates = following.startswith(("입니", "인가", "이에"))
        text = re.sub("에서?$|에$", "", text) if equates else _located(text, child, following)
    if text == "뭐" and following.startswith("의 "):
        return "무슨" + following[1:]
    return with_particle(text, _fitted(following, text, child))


def _fitted(following: str, text: str, phrase: Tree) -> str:
    """The particle that suits this kind of phrase."""
    if "wh" in phrase.flags:
        following = re.sub(r"^[은는](?!\w)", "이", following)
    if phrase.classes & _NOT_ADDRESSED and following.startswith("에게 "):
        return "에" + following[2:]
    if "being" in phrase.classes and following.startswith("으로 보내"):
        return "에게" + following[2:]
    if following.startswith(" 몇 개"):
        return " 몇 " + _counter(phrase.word()) + following[4:]
    if following.startswith(" 동안") and text.endswith("만"):
        return following[3:]
    if following.startswith("의 ") and phrase.classes & _JOIN_WITHOUT_PARTICLE:
        return following[1:]
    has_own = (
        "question" in phrase.classes or text.endswith(_WITH_OWN_PARTICLE) or phrase.parts[-1:] == ("도",)
    )
    return following[1:] if has_own and _CASE_PARTICLE.match(following) else following


def _urges(clause: Tree | None) -> bool:
    """A reason for a request takes 으니까, never 어서."""
    return clause is not None and _text(clause).endswith(("세요.", "시다.", "으면 합니다.", "부탁합니다."))


def _passive(verb: str) -> str:
    before, space, stem = verb.removesuffix("다").rpartition(" ")
    regular = stem[:-1] + "되" if stem.endswith("하") else attach(stem, "어지")
    return before + space + PASSIVES.get(stem, regular) + "다"


def _predicate(text: str, tree: Tree) -> Predicate:
    if not text.endswith("다"):
        return Predicate(text, COPULA)
    stem = text[:-1]
    if tree.category is Category.VERB:
        word = stem.split()[-1]
        return Predicate(stem, ADJECTIVE if word[-1] != "하" and is_adjective(word) else VERB)
    acts = "verb" in tree.attributes or any("verb" in slot.attributes for slot in tree.slots.values())
    return Predicate(stem, VERB if acts else ADJECTIVE)


def _conjugated(predicate: Predicate, form: str, following: str) -> str:
    stem, kind = predicate
    before, space, word = stem.rpartition(" ")
    if following.strip() in ("", "다"):
        return stem + "다" * (kind != COPULA) + following.removeprefix("다")
    if following.startswith("어 있") and kind == VERB and (word.endswith("하") or not form):
        following = _as_state(word, following)
    if kind == COPULA and following == "은 " and not stem.endswith("적"):
        return stem + " "
    if kind == COPULA and following.startswith("지 않"):
        ending = following[3:]
        return with_particle(stem, "이 ") + inflect(Predicate("아니", ADJECTIVE), re.sub("^았", "었", ending))
    if kind == COPULA and following.startswith("게 "):
        return with_particle(stem, ("이" if following[2] in "되돼됩됐" else "으로") + following[1:])
    if kind != COPULA and letters(stem[-1])[2] == "ㅆ" and word[-1] != "있":
        if following.startswith("지 않"):  # 고장 났다 is denied as 고장 나지 않았다
            return attach(untensed(stem), "지 ") + inflect(
                Predicate("않았", VERB), following[3:].removeprefix("았")
            )
        following = following.removeprefix("었")
        stem = untensed(stem) if following.startswith(("게", "어 보", "어지")) else stem
    if (form == "ongoing" and word.endswith(_GOING)) or word.endswith(("있", "없")):
        following = re.sub("^고 있(?=[습나])", "", re.sub("^고 (?:계신가요|계세요)", "나요", following))
    if stem.endswith(("고 있", "좋아하")):
        following = following.removeprefix("겠")
    if following.startswith(("어 주", "어 드")) and re.search("(?:^| |[아어여와워해려겨쳐다])주$", stem):
        return stem[:-1] + following[2:]  # not 보여 줘 주세요
    if following.startswith("어 보") and re.search("[어아해여] ?보$", stem):
        return stem[:-1] + following[2:]
    if following.startswith("어 주세요") and word in _HONORIFIC_STEMS:
        following = "으세요" + following[5:]
    if following.startswith(("으세", "으시", "으셨", "으십", "으실")) and word in _HONORIFIC_STEMS:
        stem = before + space + _HONORIFIC_STEMS[word]
    if (
        word.endswith(("없", "있"))
        and re.match("지 않(?!아도)", following)
        and not re.search("[고어아여려겨져혀] 있$", stem)
    ):
        opposite = stem[:-1] + ("없" if word[-1] == "있" else "있")
        return opposite + re.sub("^았", "었", re.sub("^아", "어", following[3:]))
    return inflect(Predicate(stem, kind), following)


def _as_state(verb: str, following: str) -> str:
    """Few verbs take 어 있다; the others say a lasting result in the past tense."""
    if verb.endswith(_GO_ON):
        return "고" + following[1:]
    return following if verb.endswith(_LEAVE_A_STATE) else "었" + following[3:]


def _counter(noun: Tree) -> str:
    usual = {_COUNTER_OF_CLASS[name] for name in noun.classes & _COUNTER_OF_CLASS.keys()}
    return min(noun.attributes & NATIVE_COUNTERS or usual, default="개")


def _counted(number: str, form: str, noun: Tree, following: str) -> str:
    if form == "count":
        following = with_particle(_counter(noun), following)
    is_native = bool(form) or _NATIVE_UNIT.match(following)
    if is_native and number.isdigit() and 0 < int(number) <= _LARGEST_SPELT:
        first = number == "1" and following.lstrip().startswith("번째")
        return ("첫" if first else _numbers.native(int(number))) + " " + following.lstrip()
    return with_particle(number, following) if number[-1].isdigit() else f"{number} {following.lstrip()}"


def _wordings(tree: Tree) -> str:
    return " ".join(
        [*(part for part in tree.parts if isinstance(part, str)), *map(_wordings, tree.children())]
    )


def _embedded(text: str, clause: Tree, following: str) -> str:
    if not following[:1].isalpha():
        return text + following
    predicate = predicate_of(text, _wordings(clause))
    if predicate is None:
        raise UnsayableError
    stem = predicate.stem
    subject = clause.slots.get(SUBJECT)
    if subject and not subject.silent and not following.startswith(("지만", "는다", "고")):
        said = _text(subject)
        if stem.startswith(topic := with_particle(said, "은 ")):
            stem = with_particle(said, "이 ") + stem[len(topic) :]
    tensed = predicate.kind != COPULA and letters(stem[-1])[2] == "ㅆ" and stem[-1] != "있"
    keeps_will = following.startswith(("지만", "는데", "는다", "는지")) or stem.endswith(("알겠", "모르겠"))
    if tensed and (following.startswith(("어서", "기 전", "은 후")) or (stem[-1] == "겠" and not keeps_will)):
        stem = untensed(stem)
    return inflect(predicate._replace(stem=stem), following)
