"""`wayword teach`, and what a translator that is already running makes of it."""

import json
import os
import random
import signal
import sqlite3
import time
from contextlib import closing
from itertools import count

import pytest

from firmware_app import Status, Translator
from firmware_app._errors import PhrasebookError
from firmware_app.field import _teaching
from firmware_app.field._teaching import BadLessonsError, Kind, Lesson, Teacher, teach, undo
from firmware_app.languages._protocol import AVAILABLE, pair_of
from firmware_app.phrasebook import _lesson_store
from firmware_app.phrasebook._layers import open_phrasebook
from firmware_app.translation._hearing import Hearing
from firmware_app.translation._translator import _NO_CONTEXT

TO_JAPANESE = ("--from", "en", "--to", "ja")
WALKABOUT = Lesson("en", "ja", "My suitcase has gone walkabout.", "スーツケースが行方不明です。")
SIMILAR = "My camera has gone walkabout."


@pytest.fixture
def said(scratch_home):
    """The text and status from a translator that was made before anything was taught."""
    translators = {"en": Translator("en", "ja"), "ja": Translator("ja", "en")}

    def translate(text):
        result = translators["en" if text.isascii() else "ja"].translate(text)
        return result.text, result.status.value

    return translate


def test_a_sentence_is_sure_and_its_pattern_is_not(said):
    assert said(WALKABOUT.source_text) == ("", "refused")
    teach([WALKABOUT])
    for text in (WALKABOUT.source_text, "my suitcase has gone  walkabout", "My suitcase's gone walkabout."):
        assert said(text) == (WALKABOUT.target_text, "sure")
    assert said("Excuse me. My suitcase has gone walkabout.") == (
        "すみません。" + WALKABOUT.target_text,
        "sure",
    )
    assert said(SIMILAR) == ("カメラが行方不明です。", "unsure")
    for text in ("My suitcase hasn't gone walkabout.", "My suitcase has gone walkabout?"):
        assert said(text)[1] != "sure"
    assert said("My suitcase has gone walkabout again.")[1] != "sure"


def test_a_pattern_guessed_from_an_idiom_is_never_sure(said):
    teach([Lesson("en", "ja", "The camera is a steal.", "カメラは格安です。")])
    teach([Lesson("en", "ja", "I lost my wallet.", "財布を盗まれました。")])
    assert said("I lost my wallet.") == ("財布を盗まれました。", "sure")
    assert said("I lost my bag.") == ("バッグを盗まれました。", "unsure")


def test_a_guess_that_agrees_with_the_phrasebook_takes_nothing_from_it(said):
    before = said("I lost my bag.")
    teach([Lesson("en", "ja", "I lost my wallet.", "財布をなくしました。")])
    assert said("I lost my bag.") == before == ("バッグをなくしました。", "sure")


def test_numbers_times_and_nouns_become_slots(said):
    teach([Lesson("en", "ja", "Rustle up 3 towels by 7:30.", "7時30分までにタオルを3枚用意してください。")])
    assert said("Rustle up 2 blankets by 9:15.") == ("9時15分までに毛布を2枚用意してください。", "unsure")
    teach([Lesson("ja", "en", "財布をすられちまった", "Somebody pinched my wallet.")])
    assert said("カメラをすられちまった") == ("Somebody pinched my camera.", "unsure")


def test_punctuation_that_changes_the_meaning_is_not_passed_over(said):
    teach([Lesson("en", "ja", "It's free?", "タダなんですか？")])
    assert said("It's free?") == ("タダなんですか？", "sure")
    assert said("It's free.") == ("無料です。", "sure")
    assert said("it's free")[1] == "unsure"
    teach([Lesson("en", "ja", "No peanuts", "ピーナッツは絶対に入れないで。")])
    teach([Lesson("en", "ja", "Dose 1.5", "用量は1.5です。")])
    assert said("no peanuts") == ("ピーナッツは絶対に入れないで。", "sure")
    assert said("No, peanuts.") != ("ピーナッツは絶対に入れないで。", "sure")
    assert "1.5" not in said("Dose 15")[0]


def test_the_phrasebooks_own_signs_stay_text(said):
    text = "Hi there. Gate #4 (east|west); [sic] 100% {ok} \\"
    teach(
        [
            Lesson("en", "ja", text, "どうも。4番（東|西）# ; [ママ]"),
            Lesson("en", "ja", "Try (a|b) #1", "試して; #1"),
        ]
    )
    assert said(text) == ("どうも。4番（東|西）# ; [ママ]", "sure")
    assert said("Try (a|b) #1") == ("試して; #1", "sure")


def test_a_correction_works_one_way(said):
    teach([Lesson("ja", "en", "役曲はどこですか", "Where is the pharmacy?")])
    assert said("役曲はどこですか") == ("Where is the pharmacy?", "sure")
    assert said("Where is the pharmacy?") == ("薬局はどこですか。", "sure")


def test_the_latest_lesson_wins_until_it_is_undone(said, monkeypatch):
    monkeypatch.setattr(_lesson_store, "_SHARD_SIZE", 1)
    for word in ("旅券", "旅行券"):
        teach([Lesson("en", "ja", "passport", word, Kind.WORD, both_ways=True)])
        assert said("I lost my passport") == (f"{word}をなくしました。", "sure")
        assert said("passport") == (word, "sure")
    assert said("旅券をなくしました")[0] == "I lost my passport."
    for word in ("旅券", "パスポート"):
        undo()
        assert said("I lost my passport") == (f"{word}をなくしました。", "sure")


def test_lessons_and_written_examples_work_together(scratch_home):
    (scratch_home / "examples").mkdir()
    entries = "format 1\nnoun device\n  en frob\n  ja 調整器\n"
    entries += "clause\n  en Where is the station?\n  ja 駅はどっち？\n"
    (scratch_home / "examples" / "mine.txt").write_text(entries, encoding="utf-8")
    teach([Lesson("en", "ja", "My frob has gone walkabout.", "調整器が行方不明です。")])
    translator = Translator("en", "ja")
    assert translator.translate(SIMILAR).text == "カメラが行方不明です。"
    result = translator.translate("Where is the station?")
    assert result.text.startswith("駅はどっち") and result.status is Status.SURE


def test_a_taught_word_is_found_by_its_sound(scratch_home):
    hearing = Hearing(Translator("ja", "en"))
    assert "gizmo" not in hearing.translate("超生気はどこですか", [], None, _NO_CONTEXT).text
    teach([Lesson("en", "ja", "gizmo", "調整器", Kind.WORD, "noun device", both_ways=True)])
    assert hearing.translate("超生気はどこですか", [], None, _NO_CONTEXT).text == "Where is the gizmo?"


@pytest.mark.parametrize(
    ("lesson", "cause"),
    [
        (Lesson("en", "ja", "駅", "station"), "not in English"),
        (Lesson("en", "ja", "station", " "), "Japanese is missing"),
        (Lesson("en", "ja", "a " * 300, "駅"), "longer than 500"),
        (Lesson("en", "en", "a", "b"), "two different"),
        (Lesson("en", "ja", "caf\udce9", "カフェ"), "give it as UTF-8"),
        (Lesson("en", "ja", "Take {X}.", "{X}を取って。"), "as a pattern"),
        (Lesson("en", "ja", "Take {X}.", "取って。", Kind.PATTERN), "slot X is missing"),
        (Lesson("en", "ja", "frob", "調整器", Kind.WORD, "noun devise"), "did you mean 'device'"),
        (Lesson("en", "ja", "{S} frob.", "[{S}は]調整します。", Kind.PATTERN, "clause S: =me"), "name=me"),
    ],
)
def test_one_faulty_lesson_stops_them_all(scratch_home, lesson, cause):
    with pytest.raises(BadLessonsError, match=cause) as caught:
        teach([WALKABOUT, lesson])
    assert list(caught.value.faults) == [1]
    assert _teaching.lessons() == []


def test_the_command_teaches_lists_accepts_and_undoes(command, said):
    _, printed, _ = command("teach", *TO_JAPANESE, WALKABOUT.source_text, WALKABOUT.target_text)
    assert "{X:my} has gone walkabout. ↔ {X}が行方不明です。" in printed and "teach accept 1" in printed
    assert said(WALKABOUT.target_text) == (WALKABOUT.source_text, "sure")
    command("teach", "accept", 1)
    assert said("My bag has gone walkabout.") == ("バッグが行方不明です。", "sure")
    command("teach", "word", "--from", "English", "--to", "JA", "frob", "調整器", "--as", "noun device")
    command("teach", *TO_JAPANESE, "--as", "verb X: device", "twiddle {X:the}", "{X}をいじる")
    assert said("I twiddled the frob.")[0].endswith("調整器をいじりました。")
    listed = [json.loads(line) for line in command("teach", "list", "--json")[1].splitlines()]
    assert [one["kind"] for one in listed] == ["sentence", "pattern", "word", "pattern"]
    assert command("teach", "undo", 2, 99)[::2] == (
        1,
        "wayword: there is no lesson 99; see `wayword teach list`\n",
    )
    assert command("teach", "undo", 2)[1].startswith("removed 2 ")
    command("teach", "reject", 1)
    assert said(SIMILAR) == ("", "refused")
    assert said(WALKABOUT.source_text)[1] == "sure"


@pytest.fixture(params=sorted(set(AVAILABLE) - {"en", "ja"}))
def other_language(request, indexes):
    """Its index is compiled in the ambient home, where other tests find it too."""
    open_phrasebook(pair_of("en", request.param))
    return request.param


def test_every_language_can_be_taught(other_language, scratch_home):
    taught = {
        "fr": "Le casier 314 a pris la poudre d'escampette.",
        "de": "Schließfach 314 ist futsch.",
        "ko": "사물함 314번이 증발했어요.",
    }[other_language]
    there, back = Translator("en", other_language), Translator(other_language, "en")
    teach([Lesson("en", other_language, "Locker 314 has gone walkabout.", taught, both_ways=True)])
    result = there.translate("Locker 314 has gone walkabout.")
    assert (result.text, result.status) == (taught, Status.SURE)
    assert back.translate(taught).text == "Locker 314 has gone walkabout."
    result = there.translate("Locker 527 has gone walkabout.")
    assert (result.text, result.status) == (taught.replace("314", "527"), Status.UNSURE)


def test_a_damaged_or_unwritable_index_loses_nothing(scratch_home):
    teach([WALKABOUT])
    folder = scratch_home / "index" / "taught-en-ja"
    for index in folder.iterdir():
        index.write_bytes(index.read_bytes()[:-9] + b"corrupted")
    assert Translator("en", "ja").translate(SIMILAR).text == "カメラが行方不明です。"
    folder.rename(scratch_home / "elsewhere")
    folder.write_text("not a folder")
    assert Translator("en", "ja").translate(SIMILAR).text == "カメラが行方不明です。"


def test_a_store_that_cannot_be_read_is_named_and_left_alone(said, scratch_home, caplog):
    teach([WALKABOUT])
    assert said(SIMILAR)[0]
    with closing(sqlite3.connect(scratch_home / "taught.sqlite")) as database:
        database.execute("PRAGMA user_version = 2")
    assert said(WALKABOUT.source_text) == (WALKABOUT.target_text, "sure")
    assert "format 2" in caplog.text
    for attempt in (lambda: Translator("en", "ja"), lambda: teach([WALKABOUT])):
        with pytest.raises(PhrasebookError, match=r"taught\.sqlite is in format 2"):
            attempt()


def _teach_until_killed(round_number, acknowledgements):
    teacher = Teacher(generalises=False)
    for step in count():
        names = [f"Blorp {round_number} {step} {part}" for part in range(3)]
        teacher.teach([Lesson("en", "ja", name, "了解です。") for name in names])
        os.write(acknowledgements, f"{names[0]}\n".encode())


@pytest.mark.filterwarnings("ignore:.*fork:DeprecationWarning")
def test_no_kill_loses_an_acknowledged_lesson_or_leaves_half_a_batch(said, scratch_home):
    chance, acknowledged = random.Random(0), []
    for round_number in range(200):
        reader, writer = os.pipe()
        if not (child := os.fork()):
            try:
                _teach_until_killed(round_number, writer)
            finally:
                os._exit(1)
        os.close(writer)
        with os.fdopen(reader) as pipe:
            if round_number % 20 == 19:  # however slow the machine, some are acknowledged
                acknowledged.append(pipe.readline().strip())
            time.sleep(chance.uniform(0, 0.04))
            os.kill(child, signal.SIGKILL)
            assert os.WIFSIGNALED(os.waitpid(child, 0)[1])
            acknowledged += pipe.read().splitlines()
        stored = {stored.lesson.source_text for stored, _ in _teaching.lessons()}
        assert stored >= set(acknowledged) and len(stored) % 3 == 0
    assert said(acknowledged[-1]) == ("了解です。", "sure")
    with closing(sqlite3.connect(scratch_home / "taught.sqlite")) as database:
        assert database.execute("PRAGMA integrity_check").fetchall() == [("ok",)]


def test_a_korean_noun_is_parted_from_its_particle(scratch_home):
    teach(
        [
            Lesson("en", "ko", *pair, Kind.WORD, "noun goods", True)
            for pair in (("frob", "여권"), ("zib", "카메라"))
        ]
    )
    teach([Lesson("en", "ko", "The frob has gone walkabout.", "여권이 증발했어요.")])
    assert Translator("en", "ko").translate("The zib has gone walkabout.").text == "카메라가 증발했어요."
