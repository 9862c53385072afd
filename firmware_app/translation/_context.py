"""What is known about an utterance, apart from its words."""

from dataclasses import dataclass
from enum import StrEnum


class Speaker(StrEnum):
    TRAVELLER = "traveller"
    HOST = "host"  # whoever serves or answers the traveller


@dataclass(frozen=True, kw_only=True)
class Context:
    speaker: Speaker | None = None
    previous: str = ""  # what the other person said last, in either language
