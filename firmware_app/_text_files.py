"""The one place where users' text files are decoded."""

import codecs
import re
from pathlib import Path

from firmware_app._errors import WaywordError

# UTF-32 comes first: its little-endian mark begins with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
    (codecs.BOM_UTF8, "utf-8"),
)
_LINE_ENDING = re.compile("\r\r\n|\r\n|[\r\x85\u2028\u2029]")
_MARK_AT_LINE_START = re.compile("^\ufeff+", re.MULTILINE)  # joining files leaves marks in the middle
_CONTROL = re.compile("[\x00-\x08\x0e-\x19\x1b-\x1f]")
_ASCII_OR_KANA = re.compile("[ -~\u3001-\u30ff]")
_REMEDY = "save it as UTF-8 text"


def decode(data: bytes, name: str) -> str:
    """Text from UTF-8, UTF-16 or UTF-32, with `\\n` line endings. `name` is the file's name in errors."""
    encoding = _encoding_of(data)
    try:
        text = _tidy(data.decode(encoding))
    except UnicodeDecodeError as error:
        line = _tidy(data[: error.start].decode(encoding)).count("\n") + 1
        raise WaywordError(
            f"{name}, line {line}: byte 0x{data[error.start]:02X} is not valid {encoding.upper()}; {_REMEDY}"
        ) from None
    if control := _CONTROL.search(text):
        line = text.count("\n", 0, control.start()) + 1
        raise WaywordError(f"{name}, line {line}: control character U+{ord(control[0]):04X}; {_REMEDY}")
    return text


def read_text(path: Path) -> str:
    """The decoded contents of a file."""
    return decode(read_bytes(path), str(path))


def read_bytes(path: Path) -> bytes:
    try:
        return path.read_bytes()
    except OSError as error:
        raise WaywordError(
            f"cannot read {path}: {error.strerror}; check the path and its permissions"
        ) from None


def _tidy(text: str) -> str:
    # Ctrl-Z is the end-of-file mark that some Windows tools still append.
    return _MARK_AT_LINE_START.sub("", _LINE_ENDING.sub("\n", text)).removesuffix("\x1a")


def _encoding_of(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    if b"\0" not in data or _is_utf8_with_stray_zeros(data):
        return "utf-8"
    # Only the wide encodings put zero bytes in text. Nearly any bytes are valid UTF-16, so take the
    # reading that looks most like text.
    best, best_score = "utf-8", (0, 0)
    for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
        text = data.decode(encoding, errors="replace")
        if "\0" in text or text.count("\ufffd") > max(1, len(text) // 100):
            continue
        # Line endings weigh most: 一 (U+4E00) read backwards is an ASCII letter.
        score = (text.count("\n") + text.count("\r"), len(_ASCII_OR_KANA.findall(text)))
        if score > best_score:
            best, best_score = encoding, score
    return best


def _is_utf8_with_stray_zeros(data: bytes) -> bool:
    """Plain text with a few zero bytes in it is damaged, and must not be read as wide characters."""
    try:
        # Kana in UTF-16 are ASCII bytes too, but every other one is a "0".
        return (data.count(0) + data.decode().count("0")) * 4 < len(data)
    except UnicodeDecodeError:
        return False
