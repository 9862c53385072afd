"""Lines from a stream, each as soon as it arrives. A bad line is reported and does not end the rest."""

import codecs
import io
from collections.abc import Iterator
from typing import BinaryIO

from firmware_app._errors import WaywordError
from firmware_app._text_files import decode

_WIDE_MARKS = (codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)


def lines(stream: BinaryIO) -> Iterator[tuple[str, str]]:
    """Each line's text, and what is wrong with it if anything is."""
    number = 0
    for data in stream:
        if number == 0 and (data.startswith(_WIDE_MARKS) or data.count(0) > len(data) // 4):
            # Wide characters cannot be cut into lines before they are decoded.
            whole = decode(data + stream.read(), "standard input")
            yield from ((line.rstrip("\n"), "") for line in io.StringIO(whole))
            return
        for line in data.replace(b"\r\r\n", b"\n").splitlines():
            number += 1
            try:
                yield decode(line, "standard input").replace("\n", " "), ""
            except WaywordError:
                yield line.decode(errors="replace"), f"line {number} is not UTF-8 text; save it as UTF-8"
