"""What a user teaches, and the phrasebook entries that come of it."""

import re
import unicodedata
from dataclasses import dataclass
from enum import StrEnum
from typing import NamedTuple

from firmware_app.languages._protocol import Pair, WordingError, pair_of
from firmware_app.phrasebook._compiler import USER_PRIOR, LineError, patterns_of
from firmware_app.phrasebook._entries import Entry
from firmware_app.phrasebook._patterns import Pattern
from firmware_app.phrasebook._source import FORMAT, parse
from firmware_app.phrasebook._wordings import SPOKEN_ONLY, split_wordings

TAUGHT = "taught"  # stands for a file's name in an entry's origin; the lesson's number stands for the line

_UNSPACED = "\u3040-\u30ff\u3400-\u9fff\uac00-\ud7af"  # Korean spacing varies from writer to writer
_PUNCTUATION = re.compile(
    r"""(?<!\d)[.,:]|[.,:](?!\d)|[!?;…。、・"“”„«»「」『』()]|(?<=[^\W\d])-(?=[^\W\d])"""
)
_IDLE_SPACE = re.compile(f"(?<=[{_UNSPACED}]) | (?=[{_UNSPACED}])")


class Kind(StrEnum):
    SENTENCE = "sentence"
    WORD = "word"
    PATTERN = "pattern"


@dataclass(frozen=True)
class Lesson:
    source: str
    target: str
    source_text: str
    target_text: str
    kind: Kind = Kind.SENTENCE
    header: str = ""  # of a word or pattern, as the phrasebook writes it: "noun shop", "clause X: place"
    both_ways: bool = False  # a correction of what was heard is no model for speaking

    @property
    def pair(self) -> Pair:
        return pair_of(self.source, self.target)

    def wordings(self, text: str) -> list[str]:
        """Of one of its texts. Only a word has several, and attributes after them."""
        return [w.strip() for w in text.partition(";")[0].split("|")] if self.kind is Kind.WORD else [text]

    def directions(self) -> list[tuple[str, str, str, str]]:
        """Source, target and their texts, for each way in which it applies."""
        forward = (self.source, self.target, self.source_text, self.target_text)
        return [forward, *[(self.target, self.source, self.target_text, self.source_text)] * self.both_ways]


class Draft(NamedTuple):
    """An entry in the phrasebook's source format: its header, and its lines without their language codes."""

    header: str
    source_line: str
    target_line: str
    generalised: bool = False  # by machine, and not accepted by anyone

    def compile(
        self, source: str, target: str, forward: bool = True, backward: bool = True
    ) -> tuple[Entry, list[Pattern]]:
        """Raises WordingError. A side that is not to be translated from is still spoken."""
        lines = (
            f"{code} {line if heard else _spoken_only(line)}"
            for code, line, heard in (
                (source, self.source_line, forward),
                (target, self.target_line, backward),
            )
        )
        entries, problems = parse("\n".join([f"format {FORMAT}", self.header, *lines]), TAUGHT)
        if problems:
            raise WordingError(problems[0].message)
        try:
            return entries[0], patterns_of(entries[0], 0, USER_PRIOR, pair_of(source, target))
        except LineError as error:
            raise WordingError(str(error)) from None


def _spoken_only(line: str) -> str:
    said, *notes = re.split(r"(?<!\\);", line)
    return ";".join([SPOKEN_ONLY + split_wordings(said)[0].lstrip(">?"), *notes])


def tidy(text: str) -> str:
    """On one line, with nothing invisible."""
    readable = re.sub("[\ud800-\udfff]", "\ufffd", text)  # bytes that a terminal sent in another encoding
    spaced = " ".join(unicodedata.normalize("NFC", readable).split())
    visible = (c for c in spaced if unicodedata.category(c) not in ("Cc", "Cf") and c not in "\ufffe\uffff")
    return "".join(visible).strip()


def stretches(text: str) -> list[str]:
    """The words between punctuation marks, without what speech does not carry."""
    plain = unicodedata.normalize("NFKC", tidy(text)).lower().replace("’", "'")
    return [words for part in _PUNCTUATION.split(plain) if (words := _IDLE_SPACE.sub("", part.strip()))]


def as_heard(text: str) -> str:
    """The same for texts that differ only in case, width, spacing and punctuation."""
    return _IDLE_SPACE.sub("", " ".join(stretches(text)))
