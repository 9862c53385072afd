"""What is asked of a recognizer, and the checks that any transcript must pass."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from typing import Protocol

from firmware_app.languages._ear import Guidance
from firmware_app.speech._gate import Speech

_ANNOTATION = re.compile(r"[(（\[【<*][^)）\]】>*]*(?:[)）\]】>*]|$)|[♪♫]+")  # (音楽), [Music], *cough*
_QUOTES = re.compile('[「」『』"“”\ufffd]')
_LOOP = re.compile(r"(\D)\1{3}|(?!\d\d)(.{2,4})\2{2}|(?!\d{5})(.{5,})\3|^(?!\d+$)(.{3,})\4$|(\d{1,4})\5{9}")
# Japanese negates last, so a verb that stops at ま or ませ may have been either.
_UNFINISHED = re.compile(r"(?:[、,…-]|\.\.\.|(?<=[きぎしちびみりえけげせてねべめれい])ま[せし]?[。?？]?)$")
_COMPLETE_WORDS = re.compile("(?:ただいま|いらっしゃいませ|くださいませ)[。?？]?$")
# About a third of an ordinary speaker's pace.
_FEWEST_LETTERS_PER_S = {"ja": 2.0, "ko": 2.0}
_FEWEST_LATIN_LETTERS_PER_S = 4.5
_UNJUDGED_S = 1.0


@dataclass(frozen=True, slots=True)
class Transcript:
    text: str  # empty when nothing was made out
    doubt: str = ""  # why it may not be what was said; a result that rests on it is never sure
    confidences: tuple[float, ...] = ()  # of each character, if the recognizer knows them
    # A score in nats for each of some sentences being what was said, if the recognizer can tell.
    listen_again: Callable[[Sequence[str]], Sequence[float]] | None = field(default=None, compare=False)
    guidance: Guidance | None = field(default=None, compare=False)


class Recognizer(Protocol):
    """Turns speech in one language into text."""

    def transcribe(self, speech: Speech) -> Transcript: ...


def checked(raw: str, language: str, voiced_s: float, *, stopped_early: bool = False) -> Transcript:
    """A model's output without its notes about sounds, and with any sign that it went wrong."""
    spoken = _ANNOTATION.sub(" ", raw)
    text = " ".join(_QUOTES.sub("", spoken).split())
    letters = "".join(filter(str.isalnum, text)).casefold()
    looped = _LOOP.search(letters) is not None
    if not letters or (looped and stopped_early):
        return Transcript("", "no words could be made out")
    if looped:
        return Transcript(text, "the recognizer may have repeated itself")
    # A digit stands for a word or more: 13500 takes as long to say as a short sentence.
    length = len(letters) + 3 * sum(map(str.isdigit, letters))
    fewest = (voiced_s - _UNJUDGED_S) * _FEWEST_LETTERS_PER_S.get(language, _FEWEST_LATIN_LETTERS_PER_S)
    unfinished = _UNFINISHED.search(text) and not _COMPLETE_WORDS.search(text)
    if stopped_early or unfinished or length < fewest or raw.count("「") > raw.count("」"):
        return Transcript(text, "the transcript may be cut off")
    if spoken != raw or "\ufffd" in raw:
        return Transcript(text, "part of the recording was not heard as words")
    return Transcript(text)
