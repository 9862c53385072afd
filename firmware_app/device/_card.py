"""What the device asks of a microphone and speaker."""

from typing import Protocol

from firmware_app.device._messages import Part
from firmware_app.speech._audio import Audio, Samples


class Card(Protocol):
    def take(self) -> list[Samples | None]:
        """What was heard since the last call, as mono at the listening rate. None marks lost sound."""

    def play(self, audio: Audio) -> None:
        """After whatever is playing. The next sound continues one that is `truncated`."""

    def playing(self) -> bool:
        """Until the last sound has left the speaker."""

    def hush(self) -> None: ...

    def faults(self) -> set[Part]: ...

    def responsive(self) -> bool:
        """False when only a new process can help."""

    def close(self) -> None: ...
