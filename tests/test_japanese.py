import pytest

from firmware_app.languages.ja._analysis import romanize, sentences
from firmware_app.languages.ja._conjugation import attach, attach_to_adjective, plain
from firmware_app.languages.ja._tokens import normalize


def symbols(text):
    return [" ".join(token.symbol for token in tokens) for tokens in sentences(normalize(text))]


@pytest.mark.parametrize(
    ("expected", "texts"),
    [
        (
            "食べる +pot +neg",
            ["食べられません", "食べられないんですが", "食べれない", "食べることができません"],
        ),
        ("待つ +te +please", ["待ってください", "お待ちください", "待って下さいね"]),
        ("見せる +te +couldyou", ["見せてもらえますか", "見せていただけませんか", "見せてくれる？"]),
        ("行く +must", ["行かなければなりません", "行かなきゃいけないんです", "行かないといけません"]),
        ("有る +q", ["ありますか", "ございますでしょうか", "ある？"]),
        ("静か だ +neg", ["静かではありません", "静かじゃないです"]),
        ("高い +neg +past", ["高くありませんでした", "高くなかったです"]),
        ("落とす +past", ["落としました", "落としちゃった", "落としてしまったんです"]),
        ("鍵 だ", ["鍵です", "鍵でございます", "鍵なんです"]),
        ("13500 円", ["一万三千五百円", "¥13,500", "１３５００円"]),
    ],
)
def test_politeness_and_spelling_give_the_same_tokens(expected, texts):
    assert [symbols(text) for text in texts] == [[expected]] * len(texts)


def test_a_polite_ending_closes_a_sentence_without_punctuation():
    assert len(symbols("財布をなくしました交番はどこですか")) == 2


@pytest.mark.parametrize(
    ("predicate", "ending", "expected"),
    [
        ("書く", "てください", "書いてください"),
        ("行く", "たら", "行ったら"),
        ("買う", "ないで", "買わないで"),
        ("飲む", "られますか", "飲めますか"),
        ("帰る", "ます", "帰ります"),
        ("変える", "ます", "変えます"),
        ("予約する", "られません", "予約できません"),
        ("持ってくる", "ないで", "持ってこないで"),
        ("泳ぐ", "たい", "泳ぎたい"),
        ("待つ", "ようと", "待とうと"),
        ("ある", "ない", "ない"),
        ("知っている", "ません", "知りません"),
        ("持っている", "ています", "持っています"),
        ("魚が好きだ", "ません", "魚が好きではありません"),
    ],
)
def test_verbs(predicate, ending, expected):
    assert attach(predicate, ending) == expected


@pytest.mark.parametrize(
    ("adjective", "ending", "expected"),
    [
        ("高い", "でした", "高かったです"),
        ("いい", "ではありません", "よくありません"),
        ("静かな", "ですか", "静かですか"),
        ("無料の", "ではありません", "無料ではありません"),
        ("空いている", "ですか", "空いていますか"),
        ("小さい", "すぎる", "小さすぎる"),
        ("安い", "にする", "安くする"),
    ],
)
def test_adjectives(adjective, ending, expected):
    assert attach_to_adjective(adjective, ending) == expected


@pytest.mark.parametrize(
    ("polite", "expected"),
    [
        ("切符を買いました", "切符を買った"),
        ("部屋がありません", "部屋がない"),
        ("高いです", "高い"),
        ("静かです", "静かだ"),
        ("行きたいのですが", "行きたい"),
    ],
)
def test_plain_forms(polite, expected):
    assert plain(polite) == expected


def test_names_are_romanized_as_on_a_passport():
    assert [romanize(name) for name in ("タナカ", "サトウ", "オオサカ", "イノウエ")] == [
        "Tanaka",
        "Sato",
        "Osaka",
        "Inoue",
    ]
