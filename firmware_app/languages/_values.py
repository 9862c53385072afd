"""What is carried between languages by rule, not by example."""

from dataclasses import dataclass
from decimal import Decimal


@dataclass(frozen=True, slots=True)
class Number:
    amount: Decimal


@dataclass(frozen=True, slots=True)
class Clock:
    hour: int
    minute: int = 0
    half_of_day: str = ""  # "am", "pm", or not said


@dataclass(frozen=True, slots=True)
class Code:
    """Read character by character: a phone, room or flight number."""

    characters: str


@dataclass(frozen=True, slots=True)
class Name:
    written: str
    latin: str


Value = Number | Clock | Code | Name
