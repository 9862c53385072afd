"""Korean grammar as symbols: `=` starts a particle, `-` a linking ending, `+` a marker of tense or mood.

Politeness is dropped, so 못 먹어요, 먹지 못합니다 and 먹을 수 없는데요 are all `먹다 +pot +neg`.
"""

from firmware_app.languages._builder import (
    COMMA,
    CONDITION,
    NEGATION,
    Habit,
    equivalents,
    filler,
    phrase_table,
)
from firmware_app.languages._grammar import Mark

ASK, BE, ATTRIBUTIVE, COUNTER, PLEASE = "+q", "이다", "+attr", "+counter", "+please"


def _table(text: str) -> dict[str, tuple[str, ...]]:
    """`a b: x y; c:` gives a and b the symbols x y, and c none."""
    rows = (row.split(":") for row in text.split(";"))
    return {form: tuple(symbols.split()) for forms, symbols in rows for form in forms.split()}


# Only the tone tells whether these ask.
OPEN_ENDINGS = _table("어요 죠 지요 고요:; 을래요: +will; 으려고요: -으려고 하다; 어야죠 어야지요: +must")
FINAL_ENDINGS = OPEN_ENDINGS | _table(
    """습니다 네요 군요 는군요 거든요 는데요 은데요 잖아요 더라고요 어서요 으니까요 습니다만:;
    습니까 나요 는가요 은가요 는지요 은지요: +q; 을까요: +shall +q; 을게요 을께요: +will;
    으세요 으십시오: +please; 읍시다: +let; 는대요 대요: -다고 하다"""
)
FAMILIAR_ENDINGS = _table("어 다 는다 네 지:; 니 냐: +q; 을까: +shall +q; 자: +let; 을게 을래: +will")
LINKING_ENDINGS = _table(
    """어: -어; 어서: -어서; 어서는: -으면; 고: -고; 으면 다면 는다면 라면: -으면;
    으니까 으니 으므로: -으니까; 지만: -지만;
    는데 은데: -는데; 는데도 은데도: -는데도; 어도 더라도 라도: -어도; 어야: -어야; 으러: -으러;
    으려고: -으려고; 으려면: -으려면;
    으려는데: -으려고 하다 -는데; 게: -게; 도록: -도록; 지 지는 지가 지를 진: -지; 기: -기; 기가: -기 =이;
    기를 길: -기 =을;
    기는 긴: -기 =은; 기에 기에는: -기 =에; 기로: -기 =으로; 기도: -기 =은 +also; 기만: -기 =만; 는: +attr;
    은: +attr;
    던: +past +attr; 을: -을; 는지 은지 을지 는지를 은지를 는지는: +q +whether; 을지도: -을지도;
    다고 는다고 라고 다고는 는다고는: -다고; 나 은가: -나; 더니: -더니;
    다는 는다는 라는: -다는; 으라고: -으라고; 으면서: -으면서; 거나: -거나; 다가: -다가; 어다: -어다;
    자마자: -자마자; 고는: -고;
    으며: -으면서; 을까: -을까; 느라: -느라; 는다니 다니: -다니; 자고: -자고; 라서: -어서; 고서: -고"""
)
PARTICLES = _table(
    """은 는: =은; 이 가 께서: =이; 을 를: =을; 에 에는 엔 에다 에다가: =에; 에서 에서는 에선: =에서;
    으로 로 으로는 로는: =으로;
    에게 한테 께 에게는 한테는: =에게; 에게서 한테서: =에게서; 과 와 하고 랑 이랑 과는 와는: =과; 의: =의;
    도: =은 +also;
    에도: =에 +also; 에서도: =에서 +also; 으로도 로도: =으로 +also; 에게도 한테도: =에게 +also; 만: =만;
    까지 까지는: =까지;
    부터 부터는 에서부터 으로부터 로부터: =부터; 보다 보다는: =보다; 처럼: =처럼; 만큼: =만큼;
    이나 나: =이나; 밖에: =밖에;
    마다: =마다; 쯤: 정도; 들: =들; 면: 이다 -으면; 씩: =씩; 이라도 라도: =이라도; 이라고 라고: 이다 -다고;
    이라는 라는: 이다 -다는"""
)
AFTER_CONSONANT = frozenset("은 이 을 으로 과 이랑 이나 으로는 으로도 이라도 이라고 이라는".split())
AFTER_VOWEL = frozenset("면 는 가 를 와 랑 나 라도 라고 라는".split())
CONTRACTIONS = _table(
    """이건: 이것 =은; 이게: 이것 =이; 이걸: 이것 =을; 이걸로: 이것 =으로; 그건: 그것 =은; 그게: 그것 =이;
    그걸: 그것 =을;
    그걸로: 그것 =으로; 저건: 저것 =은; 저게: 저것 =이; 저걸: 저것 =을; 저걸로: 저것 =으로; 건: 것 =은;
    게: 것 =이; 걸: 것 =을;
    걸로: 것 =으로; 뭘: 무엇 =을; 뭘로: 무엇 =으로; 제가 내가: 저 =이; 제 내: 제; 제게: 저 =에게;
    누가: 누구 =이;
    여기서: 여기 =에서; 거기서: 거기 =에서; 저기서: 저기 =에서; 어디서: 어디 =에서; 여긴: 여기 =은;
    거긴: 거기 =은;
    어딜: 어디 =을; 난: 저 =은; 또한: +also; 아뇨: 아니요; 아니오: 아니요; 예: 네; 그러면: 그럼"""
)
# Each of these is also a word of its own.
RARER_CONTRACTIONS = _table("전: 저 =은; 절: 저 =을; 나: 저; 날: 저 =을")
SAME_NOUN = {
    "거": "것", "이거": "이것", "그거": "그것", "저거": "저것", "뭐": "무엇", "나": "저", "저희": "우리",
    "말씀": "말",
    "얘기": "이야기", "유월": "6월", "시월": "10월", "%": "퍼센트", "프로": "퍼센트", "데": "곳",
    "이곳": "여기",
}  # fmt: skip
PASSIVES = {
    verb: passive
    for verb, (passive,) in _table(
        """열: 열리; 닫: 닫히; 잠그: 잠기; 팔: 팔리; 쓰: 쓰이; 적: 적히; 물: 물리; 쏘: 쏘이; 막: 막히;
        끊: 끊기; 깨: 깨지; 바꾸: 바뀌; 놓: 놓이; 잡: 잡히; 밟: 밟히; 치: 치이; 빼앗: 빼앗기; 훔치: 도둑맞;
        때리: 맞; 속이: 속; 넣: 들; 부르: 불리; 보: 보이; 듣: 들리; 찌르: 찔리"""
    ).items()
}
QUESTION_WORDS = frozenset("무엇 어디 언제 얼마 얼마나 누구 몇 며칠 어느 어떤 무슨 어떻게 어떻다 왜".split())
NATIVE_COUNTERS = frozenset(
    """개 장 병 잔 대 권 명 벌 켤레 마리 통 알 자루 송이 곡 편
    상자 그릇 조각 갑 봉지 쌍 부 채 척 보루 캔 접시""".split()
)

_CASE, _REQUEST, _GOAL = 1, 2, 3
HABITS: dict[str, Habit] = {
    COMMA: Habit(add=10, skip=0, marks=frozenset({Mark.FILLER})),
    "=은": Habit(add=70, delete=30, group=_CASE, alter=8),
    "=이": Habit(add=70, delete=30, group=_CASE, alter=15),
    "=을": Habit(add=50, delete=20, group=_CASE, alter=60),
    "=의": Habit(add=50, delete=30),
    "=에": Habit(add=190, delete=90, group=_GOAL, alter=30),
    "=으로": Habit(group=_GOAL, alter=50),
    "=들": Habit(add=15, delete=15, skip=15, marks=frozenset({Mark.FILLER})),
    "=씩": Habit(add=60, delete=30),
    "좀": filler(10, delete=0),
    "혹시": filler(20, delete=0),
    "한번": filler(40, delete=10),
    "+past": Habit(marks=frozenset({Mark.PAST})),
    PLEASE: Habit(group=_REQUEST, alter=25),
    "+couldyou": Habit(group=_REQUEST, alter=25),
    **dict.fromkeys("아 어 음 에 오 와 저어".split(), filler(45)),
    **dict.fromkeys("+neg +안 +못 없이 빼다 말고 =밖에 아니다".split(), NEGATION),
    **dict.fromkeys("-으면 -으려면 경우 =만".split(), CONDITION),
}

# Wordings are rewritten by each table in turn; speech keeps every stage as a reading.
CANONICAL = (
    phrase_table(
        [
            ("-지 않다", "+neg"), ("-지 말다", "+neg"), ("-지 하다 +pot +neg", "+pot +neg"),
            ("-을 수 있다", "+pot"), ("-을 수 =이 있다", "+pot"), ("-을 수 =은 있다", "+pot"),
            ("-을 수 =은 +also 있다", "+maybe"), ("-을지도 알다 +neg", "+maybe"), ("-을 줄 알다", "+pot"),
            ("-을지 알다 +neg", "+maybe"), ("-고 싶다", "+want"), ("-고 싶다 -어 하다", "+want"),
            ("-어야 하다", "+must"), ("-어야 되다", "+must"),
            ("-을 것 이다", "+fut"), ("=이 아니다", "이다 +neg"), ("아니다", "이다 +neg"),
            ("-고 있다", "+ing"),
            ("-어도 괜찮다", "-어도 되다"), ("-어도 좋다", "-어도 되다"), ("부탁 드리다", "부탁 하다"),
            ("감사 드리다", "감사 하다"), ("-고 나다 -어서", "-고 나서"), ("-어야 +will", "+must"),
        ]
    ),
    phrase_table(
        [
            *((f"주다 {asking} +q", "주다 +couldyou")
              for asking in ("+will", "+pot", "+pot +shall", "+pot +will", "-으면 되다 +neg +shall",
                             "-으면 되다 +neg")),
            *((f"{word} +shall +q", f"{word} +q") for word in "+pot 되다 있다 +must +neg 이다".split()),
            ("되다 +will +q", "되다 +q"), ("+must +will", "+must"), ("+neg +want", "+want +neg"),
            ("+neg +ing", "+ing +neg"), ("+neg -어 있다", "-어 있다 +neg"), ("+past +past", "+past"),
            ("+neg -어 보다", "-어 보다 +neg"), ("+pot +neg -어 보다", "-어 보다 +neg"),
        ]
    ),
    phrase_table([("-어 주다 +please", "+please"), ("-어 주다 +couldyou", "+couldyou")]),
)  # fmt: skip
# Other readings of speech, with their costs. Those that leave something out come first.
OMISSIONS = (
    (phrase_table([("-어 드리다", ""), ("-어 버리다", ""), ("-어 놓다", ""), ("-어 두다", "")]), 40),
    (phrase_table([("-어 보다", ""), ("-어 주다", ""), ("+attr 것 이다", "")]), 70),
    (phrase_table([("+will", ""), ("+fut", ""), ("+shall", ""), ("+ing", ""), ("+attr 편 이다", "")]), 130),
)
PARAPHRASES = phrase_table(
    [
        *equivalents(
            "-으니까 | -어서", "=부터 | =에서", "얼마나 | 얼마 정도 | 어느 정도", "조금 | 약간",
            "제일 | 가장", "아주 | 매우", "같이 | 함께", "근처 | 주변", "후 | 뒤", "잠깐 | 잠시",
            "다르다 +attr | 다른", "어떻다 +attr | 어떤", "고맙다 | 감사 하다", "미안 하다 | 죄송 하다",
            "-으면 되다 +q | +must +q", "어디 | 어디 =에", "같다 +attr | 같은",
        ),
        *((f"{passive}다", f"{verb}다 +pass") for verb, passive in PASSIVES.items()), ("되다", "하다 +pass"),
        ("-어 지다", "+pass"), ("저 =의", "제"), ("누구 =이", "누군가 =이"),
        ("+pot +neg +will", "+pot +neg"), ("드리다", "주다"),
        ("좀", "조금"), ("-기 때문 =에", "-어서"),
        ("+attr 중 이다", "+ing"), ("중 이다", "하다 +ing"),
        ("가능 하다", "하다 +pot"), ("=이 가능 하다", "하다 +pot"), ("불가능 하다", "하다 +pot +neg"),
        ("있다 +neg +q", "있다 +q"), ("+pot +neg +q", "+pot +q"), ("=이 어떻게 되다", "=이 무엇 이다"),
        ("-을까 하다", "-으려고 하다"), ("뵙다", "만나다"), ("뵈다", "만나다"),
        ("여쭈다", "묻다"), ("여쭙다", "묻다"), ("부탁 하다 +will", "부탁 하다"),
        ("부탁 하다 -어도 되다 +q", "부탁 하다"),
        ("-어다 주다", "-어 주다"), ("-을 것 같다", "+attr 것 같다"), ("-을 때", "+attr 때"),
        ("어디 있다", "어디 =에 있다"),
        ("=에게", "=에"), ("=에게서", "=부터"), ("=이나", "정도"), ("=이라도", "=을"), ("회", "번"),
        ("사람", "명"),
    ]
)  # fmt: skip
LOOSE_PARAPHRASES = phrase_table(
    [
        ("-을", "+attr"),
        ("-어", "-어서"),
        ("-어서", "-고"),
        ("-는데", "-지만"),
        ("-게", "-도록"),
        ("=에", "=에게"),
        ("번", "회"),
        ("분", "명"),
    ]
)
