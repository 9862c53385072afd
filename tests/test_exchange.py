"""`wayword import` and `wayword export`, with files as people save them."""

import csv
import datetime
import io

import openpyxl
import pytest

from firmware_app import Translator
from firmware_app._errors import WaywordError
from firmware_app.field import _teaching
from firmware_app.field._code_pages import decode_saved
from firmware_app.field._spreadsheets import read_rows
from firmware_app.field._teaching import Kind, Lesson, teach

PAIRS = [("Yo, the tap drips.", "蛇口から水が垂れます。"), ('Say "when".', "①いいところで教えてください。")]
PLAIN = 'en,ja\n"Yo, the tap drips.",蛇口から水が垂れます。\n"Say ""when"".",①いいところで教えてください。\n'
TABS = "".join(f"{en}\t{ja}\r\n" for en, ja in PAIRS)
TMX = """<?xml version="1.0" encoding="{}"?>
<!DOCTYPE tmx SYSTEM "tmx14.dtd">
<tmx version="1.4"><header srclang="en-US"/><body>
<tu><tuv xml:lang="EN-us"><seg>Yo, the <bpt i="1">&lt;b></bpt>tap<ept i="1">&lt;/b></ept>
  drips.</seg></tuv><tuv xml:lang="es"><seg>Gotea.</seg></tuv>
  <tuv xml:lang="ja-JP"><note>x</note><seg>蛇口から<hi>水</hi>が垂れます。</seg></tuv></tu>
<tu><tuv lang="en"><seg>Say &quot;when".</seg></tuv>
  <tuv lang="JA"><seg>①いいところで教えてください。</seg></tuv></tu>
</body></tmx>"""


def workbook(*rows):
    book = openpyxl.Workbook()
    book.active.append(["Read me first"])
    sheet = book.create_sheet("Phrases")
    for row in rows:
        sheet.append(row)
    book.save(data := io.BytesIO())
    return data.getvalue()


def taught():
    return [stored.lesson for stored, _ in _teaching.lessons()]


SAVED = {
    "plain.csv": PLAIN.encode(),
    "mark.csv": PLAIN.replace("\n", "\r\n").encode("utf-8-sig"),
    "shift-jis.csv": PLAIN.replace("en,ja", "英語,日本語").encode("cp932"),
    "unicode.txt": f"ENGLISH\tjapanese\r\n{TABS}".encode("utf-16"),
    "semicolons.csv": f"sep=;\nMy list;;\n;;\nEN-us;Japanese (polite);note\n\n{TABS};;\n".replace(
        "\t", ";"
    ).encode(),
    "joined.tsv": f"en\tja\n{TABS}en\tja\n{TABS}".encode(),
    "book.xlsx": workbook(
        ["My list"], [], [None, "English ", "日本語"], [], *([None, *pair] for pair in PAIRS)
    ),
    "memory.tmx": TMX.format("UTF-8").encode(),
    "wide.tmx": TMX.format("UTF-8").encode("utf-16"),
    "shift-jis.tmx": TMX.format("Shift_JIS").encode("cp932"),
}


@pytest.mark.parametrize("name", SAVED)
def test_files_as_people_save_them_teach_the_same(command, tmp_path, name):
    (tmp_path / name).write_bytes(SAVED[name])
    assert command("import", "--exact", tmp_path / name) == (
        0,
        "lessons imported: 2; taught already: 0\n",
        "",
    )
    assert taught() == [Lesson("en", "ja", *pair, both_ways=True) for pair in PAIRS]


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        ("en,fr\nsummer,L’été à Orléans", "cp1252"),
        ("en,de\nsize,Die Größe für Männer", "cp1252"),
        ("en,ko\nwater,물 좀 주세요", "cp949"),
        ("en,ja\npharmacy,薬局", "cp932"),
        ("en,ja\nATM,ATMはどこ", "cp932"),
    ],
)
def test_code_pages_are_told_apart(text, encoding):
    assert decode_saved(text.encode(encoding), "file") == text


@pytest.mark.parametrize(
    ("text", "encoding"),
    [("L’été à Orléans", "mac_roman"), ("水が垂れます", "euc_jp"), ("水が垂れます", "gbk")],
)
def test_a_code_page_that_is_not_recognised_must_be_named(text, encoding):
    with pytest.raises(WaywordError, match="--encoding"):
        decode_saved(text.encode(encoding), "file")
    assert decode_saved(text.encode(encoding), "file", encoding) == text


def test_cells_that_a_spreadsheet_converted_read_as_they_were_typed(tmp_path):
    (tmp_path / "book.xlsx").write_bytes(workbook(["ID", "When"], [7.0, datetime.time(7, 30)]))
    assert list(read_rows(tmp_path / "book.xlsx", ["id"])) == [(2, {"id": "7", "when": "7:30"})]


def test_every_bad_row_is_named_and_nothing_is_imported(command, tmp_path):
    rows = [
        "Title",
        "en,ja",
        '"Two\nlines",二行',
        "",
        "Lonely,",
        "駅,station",
        "a, b,だめ",
        "#NAME?,名前",
        "Lost,???",
    ]
    (tmp_path / "bad.csv").write_text("\n".join(rows), encoding="utf-8")
    status, _, errors = command("import", tmp_path / "bad.csv")
    causes = ["Japanese is missing", "not in English", "more cells", "#NAME?", "no words"]
    for number, (line, cause) in enumerate(zip(errors.splitlines()[:-1], causes, strict=True), 5):
        assert f"bad.csv, row {number}: " in line and cause in line
    assert status == 1 and "nothing was imported" in errors and taught() == []


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "no row names two languages"),
        (b"en,ja\n", "holds no pairs"),
        ('en,ja\n"Open,開く\nShut,閉じる\n'.encode(), "row 2"),
        (SAVED["book.xlsx"][:300], "not a readable XLSX"),
        (b"\xd0\xcf\x11\xe0old", "old or password-protected"),
        (b"<tmx><body><tu>", "not well-formed"),
        (b'<!DOCTYPE tmx [<!ENTITY a "b">]><tmx>&a;</tmx>', "entities"),
        (b'<tmx><tu><tuv lang="en"><seg>Alone</seg></tuv></tu></tmx>', "unit 1: the translation is missing"),
    ],
)
def test_a_file_that_cannot_be_read_is_refused_with_the_cause(command, tmp_path, data, cause):
    (tmp_path / "file").write_bytes(data)
    status, _, errors = command("import", tmp_path / "file")
    assert status == 1 and cause in errors


@pytest.mark.parametrize("name", ["out.csv", "out.tmx"])
def test_what_is_exported_imports_as_it_was(command, tmp_path, name):
    teach(
        [
            Lesson("en", "ja", '=SUM(A1) <b>&amp; "so"', "+合計, です", both_ways=True),
            Lesson("en", "ja", "'=quoted", "引用", both_ways=True),
            Lesson("ja", "en", "役曲はどこ", "Where is the pharmacy?"),
            Lesson("en", "ja", "frob | gizmo", "調整器 ; 台", Kind.WORD, "noun device", both_ways=True),
            Lesson("en", "ja", "twiddle {X:the}", "{X}をいじる", Kind.PATTERN, "verb X: device"),
        ]
    )
    before = taught()
    assert command("export", tmp_path / name)[0] == 0
    assert "exists" in command("export", tmp_path / name)[2]
    if name.endswith("csv"):
        cells = (
            cell for row in csv.reader((tmp_path / name).read_text("utf-8-sig").splitlines()) for cell in row
        )
        assert not any(cell.startswith(("=", "+")) for cell in cells)
    assert command("import", tmp_path / name)[1] == "lessons imported: 0; taught already: 5\n"
    command("teach", "undo")
    assert taught() == []
    command("import", tmp_path / name)
    assert taught() == before


def test_a_word_list_is_imported_as_words(command, tmp_path):
    (tmp_path / "words.csv").write_text("source,target\nfrob,調整器\n", encoding="utf-8")
    command("import", tmp_path / "words.csv", "--from", "en", "--to", "ja", "--as", "noun device")
    assert Translator("ja", "en").translate("調整器はどこですか").text == "Where is the frob?"


def test_a_corpus_gives_candidate_patterns_and_only_those_kept_are_taught(command, tmp_path):
    corpus, sheet = tmp_path / "corpus.tsv", tmp_path / "patterns.csv"
    lines = [
        "en\tja",
        "The camera is a steal.\tカメラは格安です。",
        "My suitcase has gone walkabout.\tスーツケースが行方不明です。",
        "My passport has gone walkabout.\tパスポートが行方不明です。",
        "I lost my passport.\tパスポートをなくしました。",
        "Cheerio.\tではまた。",
    ]
    corpus.write_text("\n".join(lines), encoding="utf-8")
    assert command("import", corpus, "--patterns", sheet)[0] == 0 and taught() == []
    found = [(row["en"], row["header"], row["count"]) for _, row in read_rows(sheet, ["keep"])]
    assert found[0] == ("{X:my} has gone walkabout.", "clause X: document|goods", "2")
    assert [row[0] for row in found[1:]] == ["{X:the} is a steal."]
    assert "no row is marked" in command("import", sheet)[2]
    sheet.write_text(sheet.read_text("utf-8").replace("\n,{X:my}", "\nY,{X:my}"), encoding="utf-8")
    command("import", sheet)
    assert [lesson.source_text for lesson in taught()] == ["{X:my} has gone walkabout."]
    result = Translator("en", "ja").translate("My ticket has gone walkabout.")
    assert result.text.endswith("が行方不明です。") and result.status == "sure"
