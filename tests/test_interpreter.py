"""Real speech through the real recognizer and translator to speech, which is then listened to."""

import json
import re
from collections.abc import Callable
from pathlib import Path

import pytest

from firmware_app._errors import AudioError
from firmware_app._interpreter import Interpreter
from firmware_app._settings import Settings
from firmware_app.cli._main import main
from firmware_app.speech._audio import Audio, read_audio, silence, write_wav
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.translation._result import Status

Spoken = Callable[[str, str], Audio]
pytestmark = pytest.mark.usefixtures("scratch_home")


@pytest.mark.parametrize(
    ("source", "target", "phrase", "written", "audible"),
    [
        ("ja", "en", "京都行きの切符を二枚ください", "(?i)(two|2) tickets (to|for) Kyoto", "(?i)tickets"),
        ("ja", "en", "パスポートをなくしました", "(?i)lost my passport", "(?i)passport"),
        ("en", "ja", "I lost my passport", "パスポートを(なく|無く|失く)しました", "パスポート"),
    ],
)
def test_speech_becomes_speech(
    spoken: Spoken, tmp_path: Path, source: str, target: str, phrase: str, written: str, audible: str
) -> None:
    write_wav(tmp_path / "in.wav", spoken(source, phrase))
    interpreter = Interpreter(source, target)
    result = interpreter.interpret(tmp_path / "in.wav")
    assert re.search(written, result.text), result
    result = interpreter.speak(result, tmp_path / "out.wav")
    assert list(result.ms) == ["read", "gate", "recognize", "translate", "speak", "total"]
    assert re.search(
        audible, Listener(target, Settings()).listen(read_audio(tmp_path / "out.wav"), Stopwatch()).text
    )


def test_a_doubted_transcript_is_never_sure(spoken: Spoken, tmp_path: Path) -> None:
    path, interpreter = tmp_path / "in.wav", Interpreter("en", "ja")
    write_wav(path, spoken("en", "I lost my passport"))
    assert interpreter.interpret(path).status is Status.SURE
    path.write_bytes(path.read_bytes()[:-2000])
    assert interpreter.interpret(path).status is Status.UNSURE


def test_a_long_recording_is_refused_before_it_is_listened_to(tmp_path: Path) -> None:
    write_wav(tmp_path / "long.wav", Audio(silence(31, 8000), 8000))
    interpreter = Interpreter("en", "ja")
    result = interpreter.interpret(tmp_path / "long.wav")
    assert result.status is Status.REFUSED and "30 s" in result.reason
    assert list(result.ms) == ["read", "total"]
    with pytest.raises(AudioError, match="refusal"):
        interpreter.speak(result, tmp_path / "out.wav")


def test_a_bad_file_does_not_end_a_batch(
    spoken: Spoken, tmp_path: Path, capsys: pytest.CaptureFixture[str], monkeypatch: pytest.MonkeyPatch
) -> None:
    monkeypatch.chdir(tmp_path)
    Path("notes.wav").write_text("not audio")
    write_wav(Path("quiet.wav"), Audio(silence(1, 8000), 8000))
    write_wav(Path("good.wav"), spoken("en", "I lost my passport"))
    Path("out-2.wav").write_text("an earlier translation")
    command = ["interpret", "--from", "en", "--to", "ja", "--json", "--out", "out.wav"]
    assert main([*command, "notes.wav", "quiet.wav", "good.wav"]) == 1
    output, errors = capsys.readouterr()
    assert [json.loads(line)["status"] for line in output.splitlines()] == ["refused", "refused", "sure"]
    assert len(errors.splitlines()) == 1 and "notes.wav" in errors
    assert [path.name for path in tmp_path.glob("out*")] == ["out-3.wav"]
    assert main([*command, "quiet.wav"]) == 0
