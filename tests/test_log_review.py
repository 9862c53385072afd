"""`wayword log`, as a tester uses it."""

import csv
import json
import stat
from pathlib import Path

import openpyxl
import pytest

from firmware_app import Status
from firmware_app.cli._main import main
from firmware_app.field._log import FieldLog
from firmware_app.field._log_entries import LogEntry, Mark, Outcome, wording
from firmware_app.field._replay import Answer, compare
from firmware_app.field._teaching import lessons, undo
from firmware_app.speech._audio import read_audio, write_wav

REFUSED, CORRECTION = "The kettle is on the blink.", "やかんが故障しています。"


@pytest.fixture
def wayword(scratch_home, tmp_path, monkeypatch, capsys):
    """Runs a command with the log switched on, checks its exit status, and returns all that it printed."""
    (scratch_home / "settings.toml").write_text('[log]\nmode = "audio"\n')
    monkeypatch.chdir(tmp_path)

    def run(words, *more, status=0):
        found = main([*words.split(), *more])
        printed = "".join(capsys.readouterr())
        assert found == status, printed
        return printed

    return run


def add(*texts, **fields):
    for heard in texts:
        defaults = {"source": "en", "target": "ja", "text": "", "status": Status.REFUSED}
        FieldLog().add(LogEntry(heard=heard, **defaults | fields))


def fill_in(name, *rows, encoding="utf-8-sig", delimiter=",", title=""):
    with Path(name).open(encoding="utf-8-sig", newline="") as file:
        exported = list(csv.DictReader(file))
    with Path(name).open("w", encoding=encoding, newline="") as file:
        file.write(title)
        writer = csv.DictWriter(file, exported[0], delimiter=delimiter)
        writer.writeheader()
        writer.writerows(row | cells for row, cells in zip(exported, rows, strict=True))


def test_the_whole_loop(wayword):
    similar = "The shower is on the blink."
    assert "[refused" in wayword("translate --from en --to ja", REFUSED)
    assert "[refused" in wayword("translate --from en --to ja", similar)
    wayword("translate --from en --to ja Where is the station?")
    assert "0 fixed, 0 changed, 0 broken, 0 still wrong, 3 same" in wayword("log replay")

    wayword("log export day.xlsx")
    book = openpyxl.load_workbook("day.xlsx")
    columns = {cell.value: cell.column for cell in book.active[1]}
    assert book.active.cell(2, columns["heard"]).value == REFUSED
    book.active.cell(2, columns["correction"], CORRECTION)
    book.active.cell(4, columns["mark"], "Right")
    book.save("day.xlsx")
    assert "marked 2 entries, taught 1 correction" in wayword("log import day.xlsx")

    replayed = [json.loads(line) for line in wayword("log replay --json").splitlines()]
    assert [(each["change"], each["now"]["text"]) for each in replayed] == [
        ("fixed", CORRECTION),
        ("changed", "シャワーが故障しています。"),
        ("same", "駅はどこですか。"),
    ]
    assert replayed[0]["now"]["status"] == "sure"

    wayword("log replay --accept")
    undo()
    assert "broken: 1" in wayword("log replay", status=1)


def test_a_recording_is_logged_with_its_workings_and_replayed(wayword, spoken):
    write_wav(Path("in.wav"), spoken("en", "I need a microscope."))
    wayword("interpret --from en --to ja in.wav missing.wav", status=1)
    (entry,) = map(json.loads, wayword("log --json").splitlines())
    assert entry["trace"]["unknown"] == ["microscope"]
    assert entry["trace"]["candidates"][0][0][0] == entry["text"]
    assert ["microscope", "顕微鏡"] in [example[:2] for example in entry["trace"]["examples"]]
    assert {"wayword", "shipped layer", "recognizer", "voice"} <= set(entry["versions"])
    assert "tokens: i need a microscope" in wayword("log show 1 --audio out.wav")
    assert read_audio(Path("out.wav")).seconds == pytest.approx(entry["audio_s"], abs=0.01)
    for option, kind in (("", "audio"), ("--text", "text")):
        again = json.loads(wayword(f"log replay --json {option}"))
        assert (again["replayed"], again["change"]) == (kind, "same")


@pytest.mark.parametrize("settings", ["", '[log]\nmode = "text"', "[log]\nmode = text"])
def test_translation_goes_on_when_the_log_is_off_or_out_of_order(wayword, scratch_home, settings):
    (scratch_home / "settings.toml").write_text(settings)
    (scratch_home / "log").write_text("in the way")
    printed = wayword("translate --from en --to ja Where is the station?")
    assert "駅はどこですか。  [sure]" in printed and ("not logged" in printed) == bool(settings)


def test_listing_filtering_merging_and_purging(wayword):
    add("one\x1b[2J", "two", device="blue", time="2030-01-02T10:00:00+09:00")
    add(
        "三",
        source="ja",
        target="en",
        status=Status.UNSURE,
        text="Three",
        outcome=Outcome.CONFIRMED,
        device="red",
    )
    wayword("log mark 2 flagged")

    def numbers(filters):
        return [int(line.split()[0]) for line in wayword(f"log {filters}").splitlines()]

    assert "\x1b" not in wayword("log")
    assert numbers("--status refused list --last 1") == numbers("--flagged") == [2]
    assert numbers("--from ja") == numbers("--search THREE") == numbers("--outcome confirmed") == [3]
    assert numbers("--device Blue --since 2030-01-02") == numbers("--mark none --to ja") == [1, 2]
    assert "no entry 9" in wayword("log show 9", status=1)

    wayword("log export all.sqlite")
    assert "add --force" in wayword("log export all.sqlite", status=1)
    assert stat.S_IMODE(Path("all.sqlite").stat().st_mode) == 0o600
    assert "erased 2" in wayword("log --status refused purge --yes") and numbers("") == [3]
    wayword("log purge --yes")
    assert not FieldLog().path.exists()
    assert "merged 3 entries" in wayword("log merge all.sqlite") and numbers("--flagged") == [2]


def test_formulas_stay_text_in_sheets(wayword):
    texts = ["=1+1", '+HYPERLINK("x","y")', "@SUM(A1)", "-2 degrees", " =A1", "#N/A", "007", "a\x07\nb"]
    add(*texts)
    for kind in ("xlsx", "csv", "jsonl"):
        wayword(f"log export log.{kind}")
    cells = openpyxl.load_workbook("log.xlsx").active["B"][1:]
    assert [(cell.data_type, cell.value) for cell in cells] == [("s", t.replace("\x07", " ")) for t in texts]
    with Path("log.csv").open(encoding="utf-8-sig", newline="") as file:
        assert [row["heard"] for row in csv.DictReader(file)][:5] == ["'" + text for text in texts[:5]]
    assert [json.loads(line)["heard"] for line in Path("log.jsonl").read_text().splitlines()] == texts
    assert "marked 0" in wayword("log import log.xlsx") and "marked 0" in wayword("log import log.csv")


@pytest.mark.parametrize(
    "saved",
    [
        {"encoding": "cp932"},
        {"encoding": "utf-16", "delimiter": "\t"},
        {"delimiter": ";", "title": "Day 1\n\n"},
    ],
)
def test_a_sheet_is_read_as_people_save_it(wayword, saved):
    add("The cattle is on the blink.", "Hmm.", "Well.")
    wayword("log export day.csv")
    fill_in(
        "day.csv", {"said": REFUSED, "correction": CORRECTION}, {"mark": "○"}, {"mark": " ＮＧ "}, **saved
    )
    for _ in range(2):
        wayword("log import day.csv")
    assert [entry.mark for entry in FieldLog().entries()] == ["wrong", "right", "wrong"]
    assert [(each.lesson.source_text, each.lesson.target_text) for each, _ in lessons()] == [
        (REFUSED, CORRECTION)
    ]


@pytest.mark.parametrize(
    ("cells", "message"),
    [
        ({"mark": "maybe"}, "write right or wrong"),
        ({"correction": "Hello there"}, "not in Japanese"),
        ({"translation": "こんにちは"}, "write your words under correction"),
        ({"said": REFUSED, "correction": "別の訳です。"}, "row 2 has another correction"),
    ],
)
def test_a_bad_row_is_named_and_nothing_is_imported(wayword, cells, message):
    add(REFUSED, "Hello.")
    wayword("log export day.csv")
    fill_in("day.csv", {"correction": CORRECTION}, cells)
    printed = wayword("log import day.csv", status=1)
    assert "Row 3" in printed and message in printed
    assert not lessons() and not any(entry.mark for entry in FieldLog().entries())


def test_marks_survive_a_code_page_that_loses_the_japanese(wayword):
    add("Is there Wi-Fi?", text="Wi-Fiはありますか。", status=Status.SURE)
    wayword("log export day.csv")
    fill_in("day.csv", {"translation": "Wi-Fi???????", "mark": "y"}, encoding="cp1252")
    assert "marked 1 entry" in wayword("log import day.csv")


def test_a_correction_outlives_its_entry(wayword):
    add(REFUSED)
    wayword("log export day.csv")
    wayword("log purge --yes")
    fill_in("day.csv", {"correction": CORRECTION})
    assert "no entry for 1 row" in wayword("log import day.csv")
    assert CORRECTION in wayword("translate --from en --to ja", REFUSED)


@pytest.mark.parametrize(
    ("before", "review", "now", "change"),
    [
        ("a sure", {}, "A. sure", "same"),
        ("a sure", {}, "b sure", "changed"),
        ("a sure", {}, "a unsure", "broken"),
        ("a unsure", {}, " refused", "broken"),
        ("a unsure", {"outcome": Outcome.CONFIRMED}, "b sure", "broken"),
        ("a unsure", {"outcome": Outcome.CONFIRMED}, "a sure", "fixed"),
        ("a partial", {"outcome": Outcome.CONFIRMED}, "ab sure", "changed"),
        ("a unsure", {"outcome": Outcome.CANCELLED}, "a sure", "broken"),
        ("a sure", {"flagged": True}, "a sure", "still wrong"),
        ("a sure", {"flagged": True}, " refused", "changed"),
        ("a sure", {"mark": Mark.WRONG, "correction": "b"}, "b unsure", "fixed"),
        (" refused", {"mark": Mark.WRONG, "correction": "b"}, "c sure", "changed"),
        (" refused", {}, "a sure", "fixed"),
        (" refused", {"mark": Mark.RIGHT}, "a sure", "broken"),
    ],
)
def test_what_counts_as_a_break(before, review, now, change):
    before, now = (Answer(text, Status(status)) for text, status in (before.split(" "), now.split(" ")))
    entry = LogEntry(source="en", target="ja", heard="words", **before._asdict(), **review)
    assert compare(entry, before, now) == change


@pytest.mark.parametrize(
    ("one", "other"),
    [("1.5 km", "15 km"), ("It's free.", "It's free?"), ("No, smoking", "No smoking"), ("We're", "Were")],
)
def test_marks_that_carry_meaning_make_another_wording(one, other):
    assert wording(one) != wording(other)
    assert wording("駅はどこですか？") == wording("駅は、どこですか。")
