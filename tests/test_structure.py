"""Each kind of construction, through the shipped phrasebook."""

import re

import pytest

from firmware_app import Status

JAPANESE = re.compile("[ぁ-ヿ一-鿿]")


@pytest.fixture
def translate(translators):
    return lambda text: translators["ja" if JAPANESE.search(text) else "en"].translate(text)


@pytest.mark.parametrize(
    ("source", "expected"),
    [
        pytest.param("チキンサンドイッチを3つ。", "Three chicken sandwiches", id="compound noun"),
        pytest.param("この机の鍵をなくしました", "of this desk", id="determiner on the nearer noun"),
        pytest.param("次の京都行きの電車は何時に出ますか", "next train", id="no adjective on a city"),
        pytest.param("公園がたくさんあります", "a lot of parks", id="floating quantity"),
        pytest.param("運転手さん、ここで止めてください", "Driver", id="vocative"),
        pytest.param("切符を買って、バスに乗りました", "and took", id="tense of joined verbs"),
        pytest.param("テレビを見ている間に財布を盗まれました", "while I was", id="tense of a clause of time"),
        pytest.param("ここに座って、待ってください", "Please sit", id="please opens a request"),
        pytest.param("何をお買いになりますか", "will you", id="courteous question"),
        pytest.param("お買いになった切符を見せてください", "you bought", id="honorific subject"),
        pytest.param("どこに置いたか覚えていません", "where I put", id="reported question"),
        pytest.param("誰が買ったんですか", "Who bought", id="who as the subject"),
        pytest.param("彼はいつ戻られますか", "will he", id="case after a modal"),
        pytest.param("荷物は私が運びます", "I will carry", id="object as topic"),
        pytest.param("名前が書いてあるカードはありますか", "written on it", id="てある before a noun"),
        pytest.param("駅はどこかご存じですか", "where the station is", id="どこか as a question"),
        pytest.param("雨が降っていますので、タクシーで行きます", ", so ", id="polite ので"),
        pytest.param("駅に着いたら、電話します", "When", id="たら that is bound to happen"),
        pytest.param("来てくれてうれしいです", "I'm glad you", id="てくれて"),
        pytest.param("何時ならよろしいですか", "What time would be good", id="なら with a question word"),
        pytest.param("12月5日から10日まで泊まります", "from December 5th to", id="range of dates"),
        pytest.param("S、A、T、Oです", "S-A-T-O", id="spelling in Japanese"),
        pytest.param("交換手さん、電話をかけたいんですが", "I would like", id="vocative before a wish"),
        pytest.param("出て行ってください", "leave", id="出て行く"),
        pytest.param("いつおいでになりますか", "come", id="おいで is not 出る"),
        pytest.param("これと、これと、これをください", "This, this and this", id="a list is no stammer"),
        pytest.param("一緒に来ていただきたいんですが", "with me", id="the listener does the favour"),
        pytest.param("お医者さんに部屋まで来てほしいんですが", "the doctor to come", id="に marks the doer"),
        pytest.param("運転手に待つように言ってください", "ask the driver to wait", id="relayed request"),
        pytest.param("この箱を開けるのにナイフが必要です", "a knife to open", id="のに of purpose"),
        pytest.param("予約したのに部屋がありません", "Although", id="のに of concession"),
        pytest.param("窓が開いたままでした", "was left open", id="たまま"),
        pytest.param("どこで撮影されたんですか", "Where was it shot", id="passive of 撮影"),
        pytest.param("少し早いんですが、大丈夫ですか", "is that okay", id="大丈夫 of a circumstance"),
        pytest.param("色はいいんですが、サイズが違います", "is fine, but", id="いい that concedes"),
        pytest.param("駅に一番近いホテルはどこですか", "nearest to the station", id="complement of 近い"),
        pytest.param("遅くまで開いている店はありますか", "that is open late", id="adjunct in a modifier"),
        pytest.param("地図はお持ちですか", "Do you have", id="お持ちです"),
        ("My name is Suzuki. S-U-Z-U-K-I.", "つづりはS-U-Z-U-K-Iです"),
        ("I'll stay from the fifth to the tenth of December.", "12月5日から10日まで"),
        ("I came here in nineteen ninety.", "1990年に"),
        ("This ticket is no longer valid.", "ではありません"),
        ("It's the shop behind the station.", "駅の後ろの店"),
        ("I don't understand what he said.", "言った"),
        ("I opened the bag and lost the key.", "なくしました"),
        ("Got a map?", "地図はありますか"),
        ("Please call me after you have found it.", "てから"),
    ],
)
def test_constructions(translate, source, expected):
    assert expected in translate(source).text


@pytest.mark.parametrize(
    "source", ["Do you need a towel?", "Do you have your ticket?", "Call me before you leave."]
)
def test_japanese_does_not_name_the_listener_needlessly(translate, source):
    result = translate(source)
    assert result.text and "あなた" not in result.text


def test_japanese_names_the_listener_where_that_is_the_point(translate):
    assert "あなたの" in translate("Is this your umbrella?").text


def test_an_adverb_that_negates_is_never_said_without_its_negation(translate):
    result = translate("The bus is seldom late.")
    assert "ません" in result.text or result.status is Status.REFUSED


def test_a_verb_that_ends_like_an_adjective_keeps_its_own_te_form(translate):
    assert "見つかってから" in translate("We'll contact you after we've found it.").text
