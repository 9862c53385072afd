"""What goes into the state machine (events) and what comes out of it (actions)."""

from dataclasses import dataclass
from enum import Enum, StrEnum, auto

from firmware_app.field._log_entries import Outcome
from firmware_app.translation._context import Context
from firmware_app.translation._result import Result


class Gesture(Enum):
    PRESS = auto()  # a talk button went down; a RELEASE or a TAP follows
    RELEASE = auto()
    TAP = auto()
    REPEAT = auto()  # or cancel, if something is going on
    LOUDER = auto()
    QUIETER = auto()
    NEXT_VOLUME = auto()
    NEXT_PAIR = auto()
    EXPLAIN = auto()
    POWER_OFF = auto()
    FLAG = auto()  # the last utterance, for review


class Part(StrEnum):
    SPEAKER = "speaker"
    MICROPHONE = "microphone"
    MODELS = "models"


class Light(StrEnum):
    STARTING = "starting"
    READY = "ready"
    LISTENING = "listening"
    THINKING = "thinking"
    SPEAKING = "speaking"
    CONFIRMING = "confirming"
    REFUSED = "refused"
    FAULT = "fault"
    OFF = "off"


class Tone(Enum):
    READY = auto()
    QUESTION = auto()
    REFUSED = auto()
    CANCELLED = auto()
    VOLUME = auto()
    FAULT = auto()
    GOODBYE = auto()
    FLAGGED = auto()


class Purpose(StrEnum):
    TRANSLATION = "translation"
    BACK = "understood"
    PROMPT = "prompt"


@dataclass(frozen=True, slots=True)
class Line:
    purpose: Purpose
    language: str
    text: str
    slow: bool = False


@dataclass(frozen=True, slots=True)
class Direction:
    source: str
    target: str
    context: Context


@dataclass(frozen=True, slots=True)
class Preferences:
    """What the gestures change, and a power cut must not."""

    pair: tuple[str, str]
    volume: int = 4


@dataclass(frozen=True, slots=True)
class Gestured:
    gesture: Gesture
    side: int | None = None  # which language of the pair; None when one button serves both


@dataclass(frozen=True, slots=True)
class Voiced:
    """Someone near a kiosk began or stopped speaking."""

    speaking: bool


@dataclass(frozen=True, slots=True)
class Interpreted:
    job: int
    language: str
    result: Result


@dataclass(frozen=True, slots=True)
class Answered:
    job: int
    yes: bool | None  # None if it was neither yes nor no


@dataclass(frozen=True, slots=True)
class Played:
    job: int


@dataclass(frozen=True, slots=True)
class Failed:
    job: int


@dataclass(frozen=True, slots=True)
class Health:
    part: Part
    working: bool


@dataclass(frozen=True, slots=True)
class Battery:
    low: bool


@dataclass(frozen=True, slots=True)
class Flagged:
    stored: bool


@dataclass(frozen=True, slots=True)
class Terminate:
    pass


@dataclass(frozen=True, slots=True)
class Tick:
    pass


Event = (
    Gestured
    | Voiced
    | Interpreted
    | Answered
    | Played
    | Failed
    | Health
    | Battery
    | Flagged
    | Terminate
    | Tick
)


@dataclass(frozen=True, slots=True)
class Record:
    """Start keeping what the microphone hears."""

    directions: tuple[Direction, ...]  # two if the recognizer is to tell the language
    yes_or_no: bool = False


@dataclass(frozen=True, slots=True)
class Recognize:
    """Work on the recording so far; the reply is Interpreted, Answered or Failed."""

    job: int


@dataclass(frozen=True, slots=True)
class Discard:
    """Stop recording, and drop any recognition under way."""


@dataclass(frozen=True, slots=True)
class Say:
    """The reply is Played or Failed."""

    job: int
    parts: tuple[Line | Tone, ...]


@dataclass(frozen=True, slots=True)
class Hush:
    pass


@dataclass(frozen=True, slots=True)
class Note:
    """The recording has been dealt with, and this came of it."""

    language: str
    result: Result


@dataclass(frozen=True, slots=True)
class Settle:
    """What the speaker did about the last Note."""

    outcome: Outcome


@dataclass(frozen=True, slots=True)
class Flag:
    """The last Note is to be reviewed; the reply is Flagged."""


@dataclass(frozen=True, slots=True)
class Exit:
    power_off: bool


Action = Record | Recognize | Discard | Say | Hush | Preferences | Note | Settle | Flag | Exit
