"""`wayword train`: its estimates, its measurement, and what a running translator does with the result."""

import json
import math
from collections import Counter
from dataclasses import replace

import pytest

from firmware_app import Status, Translator
from firmware_app.field import _learning, _training
from firmware_app.field._learning import JudgedList
from firmware_app.field._nbest import Lister, Reading
from firmware_app.field._spreadsheets import read_rows
from firmware_app.field._tables import write_table
from firmware_app.field._teaching import Kind, Lesson, teach
from firmware_app.languages._protocol import load
from firmware_app.translation._candidates import SEARCH
from firmware_app.translation._matcher import match
from firmware_app.translation._preferences import Preferences

THINGS = (
    "blanket towel pillow map spoon fork pen stamp flashlight battery napkin knife cup plate ticket".split()
)
WISHES = [f"I'd like a {thing}." for thing in THINGS]
UNSEEN = "I'd like a camera."


@pytest.fixture
def judged(command, tmp_path):
    """`judged(accepts)` is a sheet on which a judge has marked the candidates that `accepts`."""
    (tmp_path / "lines.txt").write_text("\n".join(WISHES))
    blank = tmp_path / "blank.csv"
    assert command("train", tmp_path / "lines.txt", "--from", "en", "--to", "ja", "--sheet", blank)[0] == 0
    rows = [row for _, row in read_rows(blank, ["candidate"])]

    def fill(accepts):
        marked = [row | {"acceptable": "y" if accepts(row["candidate"]) else "n"} for row in rows]
        write_table(tmp_path / "judged.csv", list(rows[0]), [list(row.values()) for row in marked])
        return tmp_path / "judged.csv"

    return fill


def choice(source, right, wrong):
    """A list in which the wrong candidate is the cheaper."""
    readings = [Reading("wrong", 100, Counter(wrong)), Reading("right", 110, Counter(right))]
    return JudgedList(source, readings, frozenset({"right"}))


def test_discriminant_scores_are_the_papers():
    lists = [choice(str(n), ["rule a", "rule both"], ["rule b", "rule both", "triple c"]) for n in range(6)]
    assert _learning.discriminants(lists, "rule") == {"rule a": 2, "rule b": -2}
    assert _learning.discriminants(lists, "triple") == {"triple c": -2}
    assert _learning.discriminant(3, 3) == 0
    assert _learning.discriminant(1, 5) == math.log2(4 / 8) == -_learning.discriminant(5, 1)


def test_priors_and_edit_costs_move_towards_what_was_confirmed():
    changes = _learning.reestimated(
        [choice("a", ["rule a", "edit add x", "rule both"], ["rule b", "rule both"])]
    )
    expected = 1 / (1 + math.exp(0.1))
    assert changes["rule a"] == changes["edit add x"] == pytest.approx(-100 * math.log(3 / (2 + expected)))
    assert changes["rule b"] > 0 and changes["rule both"] == pytest.approx(0)


def test_nothing_is_learned_from_the_sentences_that_are_tested():
    lists = [choice(f"line {n}", [f"rule {n}"], []) for n in range(20)]
    confirmed = [one._replace(source=one.source.upper() + "!") for one in lists]
    accuracy = _learning.cross_validate(lists, confirmed)
    assert (accuracy.lists, accuracy.random, accuracy.scores_alone, accuracy.trained) == (20, 10, 10, 0)
    shared = [choice(f"line {n}", ["triple a"], []) for n in range(20)]
    assert _learning.cross_validate(shared, [])[3:] == (0, 20, 20, 0)


def test_a_judges_taste_is_learned_kept_and_forgotten(command, judged):
    translator = Translator("en", "ja")
    before = translator.translate(UNSEEN)
    assert before.text == "カメラをお願いします。"
    sheet = judged(lambda text: text.endswith("が欲しいです。"))
    assert "not kept: this was a dry run" in command("train", sheet, "--dry-run")[1]
    assert translator.translate(UNSEEN).text == before.text
    report = json.loads(command("train", sheet, "--json")[1])
    assert report["kept"] and report["untrained"] < report["random"] < 0.8 < report["trained"]
    after = translator.translate(UNSEEN)
    assert (after.text, after.status) == ("カメラが欲しいです。", Status.UNSURE)
    assert translator.translate("Where is the station?").status is Status.SURE
    teach([Lesson("en", "ja", "I'd like {X:a}.", "{X}をくださいな。", Kind.PATTERN)])
    assert translator.translate(UNSEEN).text == "カメラをくださいな。"
    command("teach", "undo")
    command("train", "--forget")
    assert translator.translate(UNSEEN).text == before.text


def test_a_result_that_is_no_better_is_not_kept(command, judged, scratch_home):
    translator = Translator("en", "ja")
    usual = {translator.translate(wish).text for wish in WISHES}
    status, printed, _ = command("train", judged(usual.__contains__))
    assert status == 0 and "not kept: it is no better" in printed
    assert not (scratch_home / "trained").exists()


def test_confirmed_utterances_alone_can_train(scratch_home):
    lister = Lister("en", "ja")
    confirmed = [
        ("en", "ja", f"Hello. {wish}", f"こんにちは。{reading.text}")
        for wish in WISHES
        for reading in [r for r in lister.readings(wish) if r.text.endswith("が欲しいです。")][:1]
    ]
    [report] = _training.train([], confirmed)
    assert report["kept"] and report["trained"] > report["untrained"]
    assert Translator("en", "ja").translate(UNSEEN).text == "カメラが欲しいです。"


def test_rule_costs_act_in_the_chart_before_any_candidate_is_listed(scratch_home):
    translator = Translator("en", "ja")
    phrasebook, [lattice] = translator._phrasebook, load("en").analyse(UNSEEN)
    rules = [
        name for name in Lister("en", "ja").readings(UNSEEN)[0].features if name.startswith("rule clause")
    ]
    dearer, cheaper = (
        Preferences(dict.fromkeys(rules, cost), translator._searcher.features, phrasebook.layers[0])
        for cost in (300, -300)
    )
    only_one = replace(SEARCH, k=1)
    [plain] = match(phrasebook.indexes, lattice, only_one)
    [other] = match(phrasebook.indexes, lattice, only_one, dearer.reweighting)
    assert other.parts[0].entry != plain.parts[0].entry
    [same] = match(phrasebook.indexes, lattice, only_one, cheaper.reweighting)
    assert same.cost < plain.cost == cheaper.as_untrained([same])[0].cost


def test_a_sheet_hides_the_ranking_and_is_checked_when_read_back(command, judged, tmp_path):
    firsts = {}
    for _, row in read_rows(tmp_path / "blank.csv", ["source"]):
        firsts.setdefault(row["source"], row["candidate"])
    assert 0 < sum(text.endswith("をお願いします。") for text in firsts.values()) < len(firsts)
    assert "holds no judgements" in command("train", tmp_path / "blank.csv")[2]
    sheet = judged(bool)
    text = sheet.read_text("utf-8")
    for mark, cause in (
        (",maybe\n", "row 2: 'maybe' is no judgement"),
        (",\n", "row 2: the rest of this list"),
    ):
        sheet.write_text(text.replace(",y\n", mark, 1), encoding="utf-8")
        assert cause in command("train", sheet)[2]


def test_a_damaged_result_is_passed_over(scratch_home, caplog):
    (scratch_home / "trained").mkdir()
    (scratch_home / "trained" / "en-ja.json").write_text('{"format": 1, "costs": [')
    assert Translator("en", "ja").translate(UNSEEN).text == "カメラをお願いします。"
    assert "wayword train" in caplog.text
