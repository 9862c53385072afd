"""What a translation comes back as."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import StrEnum
from typing import Any, Self

MAX_CHARACTERS = 500  # of an utterance
_MOST_WHEN_DOUBTED = 0.7


class Status(StrEnum):
    SURE = "sure"  # all content is accounted for by trusted examples
    UNSURE = "unsure"  # complete, but rests on a guess
    PARTIAL = "partial"  # some content is left out
    REFUSED = "refused"  # nothing trustworthy; the text is empty


@dataclass(frozen=True, kw_only=True)
class Result:
    source: str
    text: str
    status: Status
    reliability: float  # the estimated chance that `text` is acceptable
    back: str = ""  # what was understood, in the speaker's language
    untranslated: tuple[str, ...] = ()
    ms: Mapping[str, float] = field(default_factory=lambda: {"total": 0.0})
    reason: str = ""  # why it is not sure, for people to read

    @classmethod
    def refusal(cls, source: str, reason: str) -> Self:
        left_out = (source.strip(),) if source.strip() else ()
        return cls(
            source=source,
            text="",
            status=Status.REFUSED,
            reliability=0.0,
            untranslated=left_out,
            reason=reason,
        )

    def doubted(self, reason: str) -> Self:
        """The same result, but never sure."""
        return replace(
            self,
            status=Status.UNSURE if self.status is Status.SURE else self.status,
            reliability=min(self.reliability, _MOST_WHEN_DOUBTED),
            reason="; ".join(filter(None, (reason, self.reason))),
        )

    def as_json(self) -> dict[str, Any]:
        return {
            "source": self.source,
            "text": self.text,
            "status": self.status.value,
            "reliability": round(self.reliability, 3),
            "back": self.back,
            "untranslated": list(self.untranslated),
            "ms": {stage: round(ms, 2) for stage, ms in self.ms.items()},
            "reason": self.reason,
        }
