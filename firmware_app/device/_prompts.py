"""What the device says for itself, and the answers it accepts: `prompts/LANG.toml`."""

import re
import tomllib
import unicodedata
from enum import StrEnum, auto
from functools import cache
from importlib.resources import files
from typing import Any

from firmware_app._errors import LanguageError
from firmware_app.device._messages import Line, Purpose


class Prompt(StrEnum):
    CONFIRM_BY_TAP = auto()
    CONFIRM_BY_VOICE = auto()
    ONLY_PART = auto()
    PART_FOLLOWS = auto()
    REPHRASE = auto()
    NOT_HEARD = auto()
    TOO_LONG = auto()
    HOLD = auto()
    CANCELLED = auto()
    EXPLAIN = auto()
    EXPLAIN_KIOSK = auto()
    FIRST_LANGUAGE = auto()
    FAILED = auto()
    NO_MICROPHONE = auto()
    BATTERY_LOW = auto()
    GOODBYE = auto()


@cache
def _table(language: str) -> dict[str, Any]:
    try:
        return tomllib.loads((files(__package__) / "prompts" / f"{language}.toml").read_text("utf-8"))
    except FileNotFoundError:
        raise LanguageError(f"the device cannot speak {language!r}; take it out of device.pairs") from None


def prompt(name: Prompt, language: str) -> Line:
    return Line(Purpose.PROMPT, language, _table(language)["prompts"][name])


def yes_or_no(text: str, language: str) -> bool | None:
    """Only a reply made of nothing but one kind of answer counts: "yes, but" is neither."""
    for kind, meaning in (("yes", True), ("no", False)):
        words = "|".join(map(_letters, _table(language)["answers"][kind]))
        if re.fullmatch(f"(?:{words}){{1,3}}", _letters(text)):
            return meaning
    return None


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, unicodedata.normalize("NFKC", text))).casefold()
