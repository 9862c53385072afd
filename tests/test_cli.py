"""`wayword translate` and `wayword index`, run as scripts run them."""

import json
import subprocess
import sys
from pathlib import Path

import pytest

WAYWORD = str(Path(sys.executable).with_name("wayword"))
TO_JAPANESE = ("translate", "--from", "en", "--to", "ja")

pytestmark = pytest.mark.usefixtures("scratch_home")


def run(*arguments, data=b""):
    return subprocess.run([WAYWORD, *map(str, arguments)], input=data, capture_output=True, check=False)


def results(done):
    assert done.returncode == 0, done.stderr
    return [json.loads(line) for line in done.stdout.splitlines()]


def test_json_has_the_promised_fields():
    [result] = results(run(*TO_JAPANESE, "--json", "I lost my passport"))
    assert result.pop("ms")["total"] > 0
    assert 0.9 < result.pop("reliability") <= 1
    assert result == {
        "source": "I lost my passport",
        "text": "パスポートをなくしました。",
        "status": "sure",
        "back": "I lost my passport.",
        "untranslated": [],
        "reason": "",
    }


def test_a_bad_line_does_not_end_a_batch():
    lines = [b"Thank you", b"", b"caf\xe9", "駅はどこ".encode(), b"a\0b", b"word " * 200, b"Thank you"]
    found = results(run(*TO_JAPANESE, "--json", data=b"\r\n".join(lines)))
    assert [result["status"] for result in found] == ["sure", *["refused"] * 5, "sure"]
    assert all(result["text"] == "" and result["reason"] for result in found[1:-1])


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_standard_input_as_windows_saves_it(encoding):
    found = results(run(*TO_JAPANESE, "--json", data="Thank you\r\nGoodbye\r\n".encode(encoding)))
    assert [result["source"] for result in found] == ["Thank you", "Goodbye"]


def test_explain_shows_examples_edits_and_costs():
    shown = run("translate", "--from", "ja", "--to", "en", "--explain", "駅、どこですか").stdout.decode()
    assert "Where is {X:the}?" in shown
    assert ".txt:" in shown
    assert "delete は  1.10" in shown


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (("translate", "--from", "xx", "--to", "en", "a"), "en, ja"),
        (("translate", "--from", "en", "--to", "en", "a"), "different"),
        (("translate", "a"), "--from"),
        (("index", "verify", "nowhere.index"), "missing"),
        (("index", "dump", __file__), "wayword index build"),
    ],
)
def test_an_error_is_one_line_with_its_cause(arguments, cause):
    done = run(*arguments)
    [line] = done.stderr.decode().splitlines()
    assert done.returncode != 0
    assert cause in line


def test_index_commands(scratch_home):
    (scratch_home / "examples").mkdir()
    (scratch_home / "examples" / "a.txt").write_text("format 1\nsay\n  en Tally ho\n  ja いざ\n", "utf-8")
    assert run(*TO_JAPANESE, "Tally ho").stdout.decode() == "いざ。  [sure]\n"
    index = scratch_home / "index" / "user.index"
    assert run("index", "verify").returncode == 0
    assert results(run("index", "describe", index))[0]["languages"] == {"en": 1, "ja": 1}
    assert "en\tsay\t0.40\ttally ho" in run("index", "dump", index).stdout.decode()


def test_translating_text_needs_no_models_and_loads_no_audio_library(scratch_home):
    (scratch_home / "assets").unlink()
    script = (
        "import sys; from firmware_app.cli._main import main;"
        "main(['translate', '--from', 'en', '--to', 'ja', 'Thank you']);"
        "audio = {'sherpa_onnx', 'soundfile', 'piper', 'pyopenjtalk', 'onnxruntime'};"
        "sys.exit(' '.join(audio & set(sys.modules)) or 0)"
    )
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, check=False)
    assert (done.returncode, done.stderr) == (0, b"")
    assert "ありがとう" in done.stdout.decode()
