"""An entry of the field log, and the ways to choose entries."""

import re
import secrets
import unicodedata
from collections.abc import Collection
from dataclasses import asdict, dataclass, field
from enum import StrEnum
from typing import Any

from firmware_app._errors import WaywordError
from firmware_app.translation._context import Context, Speaker
from firmware_app.translation._result import Result, Status

_ID_LETTERS = "bcdfghjkmnpqrstvwxz"  # no spreadsheet takes these for a number, a date or a word
_ID_LENGTH = 12
_LONGEST_TEXT = 2000  # four times what is translated
_SURROGATE = re.compile("[\ud800-\udfff]")
# Other marks can carry meaning: a question mark, a decimal point, the comma of "No, smoking".
_IDLE_MARKS = re.compile(r"[.!](?!\d)|[。、\"“”「」]|(?<=か)\?|(?<![a-z\d])\s|\s(?![a-z\d])")


class LogError(WaywordError):
    """The field log cannot be read or written."""


class Outcome(StrEnum):
    """What the speaker did about a translation."""

    NONE = ""
    CONFIRMED = "confirmed"
    CANCELLED = "cancelled"
    UNANSWERED = "unanswered"


class Mark(StrEnum):
    """What the tester made of it."""

    NONE = ""
    RIGHT = "right"
    WRONG = "wrong"


def _new_id() -> str:
    return "".join(secrets.choice(_ID_LETTERS) for _ in range(_ID_LENGTH))


@dataclass(frozen=True, slots=True, kw_only=True)
class LogEntry:
    id: str = field(default_factory=_new_id)  # the same in every log that it is merged into
    number: int = 0  # its place in this log, which no clock decides
    device: str = ""
    time: str = ""  # as the device's clock had it; empty if that was plainly unset
    via: str = "translate"  # or "interpret", "handheld", "kiosk"
    source: str
    target: str
    heard: str
    text: str
    status: Status
    reliability: float = 0.0
    back: str = ""
    reason: str = ""
    untranslated: list[str] = field(default_factory=list)
    ms: dict[str, float] = field(default_factory=dict)
    context: dict[str, str] = field(default_factory=dict)  # speaker, previous, and a doubt about the sound
    trace: dict[str, Any] = field(default_factory=dict)  # candidates, derivation, examples, unknown words
    versions: dict[str, str] = field(default_factory=dict)
    audio_s: float | None = None  # None if no recording is kept
    outcome: Outcome = Outcome.NONE
    flagged: bool = False
    mark: Mark = Mark.NONE
    said: str = ""  # what was really said, if it was misheard
    correction: str = ""
    accepted: dict[str, Any] = field(default_factory=dict)  # later results, to replay text or audio against

    @property
    def verdict(self) -> Mark:
        """The tester's word counts before the speaker's."""
        if self.mark:
            return self.mark
        if self.flagged or self.outcome is Outcome.CANCELLED:
            return Mark.WRONG
        return Mark.RIGHT if self.outcome is Outcome.CONFIRMED else Mark.NONE

    def translation_context(self) -> Context:
        speaker = self.context.get("speaker")
        return Context(
            speaker=Speaker(speaker) if speaker else None, previous=self.context.get("previous", "")
        )

    def as_json(self) -> dict[str, Any]:
        return asdict(self)


def entry_for(
    result: Result, source: str, target: str, context: Context, via: str, doubt: str = ""
) -> LogEntry:
    known = {"speaker": context.speaker or "", "previous": context.previous, "doubt": doubt}
    return LogEntry(
        via=via,
        source=source,
        target=target,
        heard=storable(result.source),
        text=storable(result.text),
        status=result.status,
        reliability=round(result.reliability, 3),
        back=storable(result.back),
        reason=storable(result.reason),
        untranslated=[storable(part) for part in result.untranslated],
        ms={stage: round(ms, 1) for stage, ms in result.ms.items()},
        context={name: storable(str(value)) for name, value in known.items() if value},
    )


def storable(text: str) -> str:
    return _SURROGATE.sub("\ufffd", text[:_LONGEST_TEXT])


def folded(text: str) -> str:
    return unicodedata.normalize("NFKC", text).casefold()


def wording(text: str) -> str:
    """Equal for texts that differ only in what is not heard: case, width, spaces, full stops."""
    return _IDLE_MARKS.sub("", " ".join(folded(text).replace("’", "'").split()))


@dataclass(frozen=True, slots=True, kw_only=True)
class Filter:
    """Whatever is given must hold."""

    statuses: Collection[str] = ()
    source: str = ""
    target: str = ""
    device: str = ""
    outcome: str = ""
    mark: str | None = None  # "" chooses the unmarked
    flagged: bool = False
    search: str = ""
    after: int = 0  # an entry's number
    since: str = ""  # a date, as YYYY-MM-DD
    last: int | None = None

    def admits(self, entry: LogEntry) -> bool:
        texts = (entry.heard, entry.text, entry.said, entry.correction)
        return (
            (not self.statuses or entry.status in self.statuses)
            and self.source in ("", entry.source)
            and self.target in ("", entry.target)
            and folded(self.device) in ("", folded(entry.device))
            and self.outcome in ("", entry.outcome)
            and self.mark in (None, entry.mark)
            and (entry.flagged or not self.flagged)
            and (not self.search or any(folded(self.search) in folded(text) for text in texts))
            and entry.number > self.after
            and entry.time >= self.since
        )
