"""Runs logged utterances through the current build, and tells what was fixed, changed and broken."""

from collections.abc import Iterable, Iterator
from enum import StrEnum
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from firmware_app.field._log import FieldLog
from firmware_app.field._log_entries import LogEntry, Mark, wording
from firmware_app.translation._result import Result, Status
from firmware_app.translation._translator import Translator

if TYPE_CHECKING:
    from firmware_app._interpreter import Interpreter

_RANK = {Status.REFUSED: 0, Status.PARTIAL: 1, Status.UNSURE: 2, Status.SURE: 3}


class Change(StrEnum):
    FIXED = "fixed"
    CHANGED = "changed"
    BROKEN = "broken"
    STILL_WRONG = "still wrong"
    SAME = "same"


class Answer(NamedTuple):
    text: str
    status: Status


class Replayed(NamedTuple):
    entry: LogEntry
    change: Change
    before: Answer
    now: Result
    by_audio: bool

    def as_json(self) -> dict[str, Any]:
        return {
            "number": self.entry.number,
            "id": self.entry.id,
            "change": self.change,
            "replayed": "audio" if self.by_audio else "text",
            "heard": self.entry.heard,
            "correction": self.entry.correction,
            "before": self.before._asdict(),
            "now": self.now.as_json(),
        }


def replay(log: FieldLog, entries: Iterable[LogEntry], *, audio: bool) -> Iterator[Replayed]:
    """An entry with neither words nor a recording is passed over."""
    translator, interpreter = cache(Translator), cache(_interpreter)
    for entry in entries:
        direction, context = (entry.source, entry.target), entry.translation_context()
        packed = log.recording(entry) if audio and entry.audio_s else None
        if packed:
            from firmware_app.field._log_audio import unpack_audio

            now = interpreter(*direction)._interpret_audio(unpack_audio(packed), context)
            if doubt := entry.context.get("doubt"):
                now = now.doubted(doubt)
        elif entry.heard:
            now = translator(*direction).translate(entry.heard, context)
        else:
            continue
        before = _baseline(entry, by_audio=bool(packed))
        yield Replayed(entry, compare(entry, before, Answer(now.text, now.status)), before, now, bool(packed))


def _interpreter(source: str, target: str) -> "Interpreter":
    from firmware_app._interpreter import Interpreter  # replaying text loads no audio library

    return Interpreter(source, target)


def _baseline(entry: LogEntry, *, by_audio: bool) -> Answer:
    stored = (
        entry.accepted.get("audio") if by_audio else entry.accepted.get("text") or entry.trace.get("as_text")
    )
    return Answer(stored["text"], Status(stored["status"])) if stored else Answer(entry.text, entry.status)


def accept(log: FieldLog, replayed: Iterable[Replayed]) -> None:
    """Make these results the ones that later replays are compared with."""
    changes = {}
    for each in replayed:
        if (now := Answer(each.now.text, each.now.status)) != each.before:
            kind = "audio" if each.by_audio else "text"
            changes[each.entry.id] = {"accepted": each.entry.accepted | {kind: now._asdict()}}
    if changes:
        log.update(changes)


def compare(entry: LogEntry, before: Answer, now: Answer) -> Change:
    was, is_now = _judge(entry, before.text), _judge(entry, now.text)
    rise = _RANK[now.status] - _RANK[before.status]
    if is_now is Mark.RIGHT:
        if was is not Mark.RIGHT or rise > 0:
            return Change.FIXED
        return Change.BROKEN if rise < 0 else Change.SAME
    if was is Mark.RIGHT:
        return Change.BROKEN
    if is_now is Mark.WRONG:
        if was is not Mark.WRONG:
            return Change.BROKEN
        return Change.BROKEN if rise > 0 and now.status is Status.SURE else Change.STILL_WRONG
    if rise < 0 and was is not Mark.WRONG:
        return Change.BROKEN
    if before.status is Status.REFUSED and now.status is Status.SURE and not entry.correction:
        return Change.FIXED
    return Change.SAME if not rise and wording(now.text) == wording(before.text) else Change.CHANGED


def _judge(entry: LogEntry, text: str) -> Mark:
    """What people have said of this very translation."""
    if entry.correction and wording(text) == wording(entry.correction):
        return Mark.RIGHT
    if wording(text) != wording(entry.text):
        return Mark.NONE
    if entry.status is Status.PARTIAL and entry.verdict is Mark.RIGHT:
        return Mark.NONE  # right as far as it went, so the whole is no break
    return entry.verdict
