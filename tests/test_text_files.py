from pathlib import Path

import pytest

from firmware_app._errors import WaywordError
from firmware_app._text_files import decode, read_text

ENCODINGS = ["utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be"]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("mark", ["", "\ufeff"])
@pytest.mark.parametrize("text", ["Where is the café?\n", "切符を一枚ください\n", "ありがとう\nはい\n", "a"])
def test_unicode_encodings_are_recognized(encoding: str, mark: str, text: str) -> None:
    assert decode((mark + text).encode(encoding), "lines.txt") == text


def test_line_endings_and_marks_of_joined_files_are_normalized() -> None:
    assert decode("a\r\nb\rc\n\ufeffd\r\r\n\x1a".encode(), "lines.txt") == "a\nb\nc\nd\n"


@pytest.mark.parametrize(
    "data", ["ok\r\n駅".encode("shift_jis"), "ok\rcafé".encode("cp1252"), b"some words\nand a zero\0 byte"]
)
def test_other_bytes_are_refused_by_line(data: bytes) -> None:
    with pytest.raises(WaywordError, match=r"lines\.txt, line 2: .*save it as UTF-8"):
        decode(data, "lines.txt")


def test_a_missing_file_is_named(tmp_path: Path) -> None:
    with pytest.raises(WaywordError, match=r"cannot read .*absent\.txt"):
        read_text(tmp_path / "absent.txt")
