"""The source format, the compiler's errors and checks, and the user's layer."""

import pytest

from firmware_app import PhrasebookError, Status, Translator
from firmware_app.phrasebook import _layers, _wordings
from firmware_app.phrasebook._compiler import SHIPPED_PRIOR, compile_files
from firmware_app.phrasebook._entries import Entry, Tag
from firmware_app.phrasebook._source import parse
from firmware_app.translation._checks import check

GIZMO = "format 1\n\nnoun device\n  en frobnicator | frob\n  ja 調整器 ; 台\n  fr bidule ; m\n"


def write(folder, text, name="mine.txt", encoding="utf-8"):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(text, encoding=encoding)
    return folder / name


def test_choices_are_all_understood_and_the_first_is_spoken():
    wording = "(Can|May) I [please ]go"
    assert {_wordings.as_text(parts) for parts in _wordings.variants(wording)} == {
        "Can I go",
        "May I go",
        "Can I please go",
        "May I please go",
    }
    assert _wordings.spoken(wording) == ("Can I go",)


def test_escaped_text_stays_text():
    text = "?a (b) [c] {X} | d; #e \\"
    [entry], problems = parse(f"format 1\nsay\n  en {_wordings.escape(text)}\n", "f")
    assert not problems
    assert _wordings.spoken(entry.lines["en"][0].wordings[0]) == (text,)


def test_entries_and_tags_survive_the_index():
    [entry], _ = parse("format 1\nclause host X: food|drink! S: =I?\n  en {S} eat {X:a}. ; mass\n", "f")
    stored = Entry.decode(entry.encode())
    assert (stored.slots, stored.flags, stored.origin) == (entry.slots, {"host"}, "f:2")
    tag = Tag((5, 0, 3), 2, True, 7)
    assert Tag.unpack(tag.pack()) == tag


@pytest.mark.parametrize(
    ("text", "line", "message"),
    [
        ("noun shop\n  en shop", 1, "must start with the line 'format 1'"),
        ("format 2\n", 1, "newer"),
        ("format 1\nnuon shop\n  en shop", 2, "did you mean 'noun'"),
        ("format 1\nnoun shopp\n  en shop", 2, "did you mean 'shop'"),
        ("format 1\nnoun shop", 2, "no wordings"),
        ("format 1\nsay\n  en Hi\n  ja (やあ", 4, "')' is missing"),
        ("format 1\nsay\n  en Hi |", 3, "empty"),
        ("format 1\nclause\n  en I eat {X}.\n  ja 食べます。", 4, "slot X is missing"),
        ("format 1\nclause\n  en I eat {X:ing}.", 3, "no form 'ing'"),
        ("format 1\nclause\n  en I eat {food}.", 3, "not a slot"),
        ("format 1\nclause\n  en I eat. I sleep.", 3, "one sentence"),
        ("format 1\nnoun shop\n  en shop ; uncountable", 3, "unknown attribute"),
        ("format 1\nclause S: =me\n  en {S} eat.", 2, "name=me"),
        ("format 1\nnoun shop\n  en shop\n  en store", 2, "two en lines"),
    ],
)
def test_faults_are_reported_by_file_and_line(tmp_path, text, line, message):
    [problem] = compile_files([write(tmp_path, text)], SHIPPED_PRIOR).problems
    assert (problem.file, problem.line) == ("mine.txt", line)
    assert message in problem.message


def test_the_check_finds_duplicate_and_unreachable_entries(tmp_path):
    text = GIZMO + "noun device\n  en frobnicator\n  ja 調整器\n"
    text += "verb cost=-0.95\n  en frob {X}\n  ja {X}を調律する\n"
    text += "verb\n  en frob {X} | frob at {X}\n  ja >{X}を突く\n"
    text += "clause cost=-0.99\n  en Frob along.\n  ja >進め。\nclause\n  en Frob along.\n  ja >進もう。\n"
    problems = {problem.line: problem.message for problem in check([write(tmp_path, text)])}
    assert problems == {
        7: "duplicate of mine.txt:3",
        19: "unreachable: every wording loses, first to mine.txt:16",
    }


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_one_word_of_the_users_works_in_every_pattern(scratch_home, encoding):
    write(scratch_home / "examples", GIZMO, encoding=encoding)
    result = Translator("en", "ja").translate("Where can I buy two frobs?")
    assert "調整器を2台" in result.text
    assert Translator("en", "ja").translate("Where is the frob?").status is Status.SURE
    assert Translator("ja", "en").translate("調整器はどこですか").text == "Where is the frobnicator?"


def test_the_users_examples_outrank_the_shipped_ones_and_edits_take_effect(scratch_home):
    for word in ("旅券", "旅行券"):
        write(scratch_home / "examples", f"format 1\nnoun id\n  en passport\n  ja {word}\n")
        assert Translator("en", "ja").translate("I lost my passport").text == f"{word}をなくしました。"


def test_a_faulty_file_of_the_users_is_an_error_that_names_its_line(scratch_home):
    write(scratch_home / "examples", "format 1\nnoun\n")
    with pytest.raises(PhrasebookError, match=r"mine\.txt:2: "):
        Translator("en", "ja")


def test_a_damaged_index_is_rebuilt(scratch_home):
    write(scratch_home / "examples", GIZMO)
    Translator("en", "ja")
    path = _layers.index_path(_layers.LayerName.USER)
    path.write_bytes(path.read_bytes()[:-9] + b"corrupted")
    assert "調整器" in Translator("en", "ja").translate("Where is the frob?").text
