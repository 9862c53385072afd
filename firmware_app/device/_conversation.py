"""What the device remembers of a conversation, and the lines that follow from it."""

from dataclasses import dataclass, replace

from firmware_app.device._messages import Direction, Line, Purpose, Tone
from firmware_app.device._prompts import Prompt, prompt
from firmware_app.translation._context import Context, Speaker
from firmware_app.translation._result import Result, Status


@dataclass(frozen=True, slots=True)
class Turn:
    source: str
    target: str
    result: Result

    def translation(self, *, slow: bool = False) -> tuple[Line, ...]:
        line = Line(Purpose.TRANSLATION, self.target, self.result.text, slow)
        return (*self._if_partial(Prompt.PART_FOLLOWS, self.target), line)

    def question(self, asking: Prompt) -> tuple[Line | Tone, ...]:
        """The tone comes last, so that no late echo of the question can pass for its answer."""
        back = Line(Purpose.BACK, self.source, self.result.back)
        warning = self._if_partial(Prompt.ONLY_PART, self.source)
        return (*warning, prompt(asking, self.source), back, Tone.QUESTION)

    def _if_partial(self, name: Prompt, language: str) -> tuple[Line, ...]:
        partial = self.result.status is Status.PARTIAL or self.result.untranslated
        return (prompt(name, language),) if partial else ()


@dataclass(slots=True)
class Conversation:
    previous: Turn | None = None  # the last one passed on, as context
    repeatable: Turn | None = None  # the same, until anything newer is heard
    repeats: int = 0
    refusals: int = 0  # in a row
    flaggable: bool = False  # the last utterance is in the log

    def passed_on(self, turn: Turn) -> None:
        self.previous = self.repeatable = turn
        self.repeats = self.refusals = 0

    def directions(self, pair: tuple[str, str], side: int | None, *, owned: bool) -> tuple[Direction, ...]:
        """A handheld's owner is the traveller; at a kiosk nothing tells who is."""
        found = []
        for index in (0, 1) if side is None else (side,):
            context = Context(speaker=(Speaker.TRAVELLER, Speaker.HOST)[index] if owned else None)
            if self.previous and self.previous.target == pair[index]:
                context = replace(context, previous=self.previous.result.source)
            found.append(Direction(pair[index], pair[1 - index], context))
        return tuple(found)
