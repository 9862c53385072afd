"""`wayword eval`: measuring, the blind sheet, and reading grades back."""

import csv
import json

import pytest

from firmware_app import Result, Status, WaywordError
from firmware_app.cli._main import main
from firmware_app.field import _judging
from firmware_app.field._evaluation import Utterance, as_spoken, read_utterances


def result(source, text, status):
    return Result(source=source, text=text, status=status, reliability=0.9 * bool(text))


@pytest.fixture
def sheet(tmp_path):
    results = [result(f"room {n}", f"{n}号室", Status.SURE) for n in range(10, 40)]
    results += [result("=1+1", "@SUM(A1)", Status.PARTIAL), result("mumble", "", Status.REFUSED)]
    _judging.write_sheet(tmp_path / "sheet.csv", results)
    return tmp_path / "sheet.csv"


def rows_of(sheet):
    with sheet.open(encoding="utf-8-sig", newline="") as file:
        return list(csv.DictReader(file))


def fill_in(sheet, encoding="utf-8", delimiter=","):
    lines = ["Grades", delimiter.join(["ID", "Grade", "misleads"])]
    for row in rows_of(sheet):
        right = row["source"].removeprefix("room ") + "号室" == row["translation"]
        lines.append(delimiter.join([row["id"], "a" if right else "Ｄ", "" if right else "y"]))
    sheet.write_text("\r\n".join(lines), encoding=encoding)


@pytest.mark.parametrize(
    "text",
    [
        "id\ten\tja\n1\tYes, please\tはい\n",
        'Travel lines\n\nJA; EN\nはい;"Yes, please"\n;\n',
        'en,ja\r\n"Yes, please",はい\r\n',
    ],
)
def test_tables_as_people_save_them(tmp_path, text):
    (tmp_path / "f").write_text(text, encoding="utf-16")
    assert read_utterances(tmp_path / "f", "en", "ja") == [Utterance("Yes, please", "はい")]


def test_plain_lines_need_no_header(tmp_path):
    (tmp_path / "f").write_text("Yes, please\n\nNo\n")
    assert read_utterances(tmp_path / "f", "en", "ja") == [Utterance("Yes, please"), Utterance("No")]


@pytest.mark.parametrize(
    ("text", "cause"),
    [("id\tja\n1\ta\n", "no column 'en'"), ("\n", "no utterances"), ("en,ja\na,b,c\n", "line 2")],
)
def test_faulty_files_are_named(tmp_path, text, cause):
    (tmp_path / "f").write_text(text)
    with pytest.raises(WaywordError, match=cause):
        read_utterances(tmp_path / "f", "en", "ja")


def test_as_spoken_keeps_numbers_and_contractions():
    assert as_spoken("Yes, it's $7,500.50. At 6:15?") == "yes it's $7,500.50 at 6:15"
    assert as_spoken("はい、そうです。") == "はいそうです"


def test_the_sheet_is_blind_and_holds_no_formula(sheet):
    rows = rows_of(sheet)
    assert list(rows[0]) == ["id", "source", "translation", "grade", "misleads"]
    assert len(rows) == 31 + 2
    assert ("'=1+1", "'@SUM(A1)") in {(row["source"], row["translation"]) for row in rows}


def test_a_sheet_is_never_overwritten(sheet):
    with pytest.raises(WaywordError, match="may hold grades"):
        _judging.write_sheet(sheet, [])


@pytest.mark.parametrize(("encoding", "delimiter"), [("utf-8", ","), ("utf-16", "\t"), ("utf-8-sig", ";")])
def test_grades_are_read_back_by_status(sheet, encoding, delimiter, capsys):
    fill_in(sheet, encoding, delimiter)
    assert main(["eval", str(sheet), "--graded", "--json", "--plot", str(sheet.with_suffix(".png"))]) == 0
    summary = json.loads(capsys.readouterr().out)
    counts = {name: (share["count"], share["of"]) for name, share in summary["acceptable"].items()}
    assert counts == {
        "all": (30, 32),
        "sure": (30, 30),
        "unsure": (0, 0),
        "partial": (0, 1),
        "refused": (0, 1),
    }
    assert summary["acceptable"]["sure"]["interval"] == pytest.approx([0.886, 1], abs=0.001)
    assert (summary["planted_caught"]["share"], summary["partial_misleading"]["share"]) == (1, 1)
    assert sheet.with_suffix(".png").read_bytes().startswith(b"\x89PNG")


def test_an_ungraded_or_missing_row_is_an_error(sheet):
    with pytest.raises(WaywordError, match="line 2: give a grade"):
        _judging.read_grades(sheet)
    fill_in(sheet)
    sheet.write_text("\n".join(sheet.read_text().splitlines()[:-1]))
    with pytest.raises(WaywordError, match="lacks 1 of its rows"):
        _judging.read_grades(sheet)


def test_a_key_of_format_1_stays_readable(tmp_path):
    (tmp_path / "s.key.json").write_text('{"format": 1, "lines": [["Yes", "Oui", "sure", 0.99]]}')
    (tmp_path / "s.csv").write_text("id,source,translation,grade,misleads\n1,Yes,Oui,B,\n")
    assert _judging.read_grades(tmp_path / "s.csv") == [("Yes", "Oui", "sure", 0.99, "B", False)]


def test_shares_and_chrf(scratch_home, tmp_path, capsys):
    (tmp_path / "f").write_text(
        "en\tja\nI lost my passport.\tパスポートをなくしました。\n?\t\n", encoding="utf-8"
    )
    assert main(["eval", str(tmp_path / "f"), "--from", "en", "--to", "ja", "--json"]) == 0
    summary = json.loads(capsys.readouterr().out)
    assert summary["shares"] == {"sure": 0.5, "unsure": 0, "partial": 0, "refused": 0.5}
    assert summary["chrf"] == 100
