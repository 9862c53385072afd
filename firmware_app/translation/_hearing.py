"""Translates a transcript that may be misheard: repairs it, or doubts it, by listening again."""

import math
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from itertools import islice

from firmware_app.translation._context import Context
from firmware_app.translation._result import Result, Status
from firmware_app.translation._sounds import Swap
from firmware_app.translation._translator import Translator

# The log probability, given the recording, of each sentence.
Listen = Callable[[Sequence[str]], Sequence[float]]

# Margins are in nats. They were chosen on practice speech: docs/speech.md.
_LEAST_CONFIDENCE = 0.4
_LEAST_ROOM = 0.03  # with less probability left over, no neighbour can be close
_CLOSE = 3.0
_CLOSE_HOMOPHONE = 5.0  # only the recognizer's sense of the language tells these apart
_MOST_NEIGHBOURS = 6
_MOST_REPAIRS = 4
_RELIABILITY_WEIGHT = 8.0
_TIE = 0.1  # a proposal that translates about as well may still win by ear
_TRUST = {Status.SURE: 1.0, Status.UNSURE: 0.4, Status.PARTIAL: 0.2, Status.REFUSED: 0.0}
_LEAST_RELIABILITY = 0.08  # what a refusal counts as
_FARTHEST_REPAIR = 18.0
_REPAIRED = "a word was taken for one that sounds like it"


class Hearing:
    def __init__(self, translator: Translator) -> None:
        self._translator = translator

    def translate(
        self, text: str, confidences: Sequence[float], listen: Listen | None, context: Context
    ) -> Result:
        """`confidences` has one for each character. Some recognizers give neither them nor `listen`."""
        result = self._translator.translate(text, context)
        if result.status is not Status.SURE:
            return self._repaired(result, listen, context)
        if any(p < _LEAST_CONFIDENCE for p, c in zip(confidences, text, strict=False) if c.isalnum()):
            return self._rivalled(result, confidences, listen, context).doubted(
                "a word was not heard clearly"
            )
        return self._rivalled(result, confidences, listen, context)

    def _rivalled(
        self, result: Result, confidences: Sequence[float], listen: Listen | None, context: Context
    ) -> Result:
        """Not sure, if a sentence that means something else fits the recording about as well."""
        text, sounds = result.source, self._translator._sound_matcher

        def room(swap: Swap) -> float:
            """The probability that the recognizer left for anything else here."""
            start, end = swap.span  # with the next character, where a longer word would part from it
            return max(1 - math.prod(set(confidences[start : end + 1])), 1e-3)

        near = [s for s in sounds.neighbours(text) if not s.cost or room(s) > _LEAST_ROOM]
        near.sort(key=lambda swap: swap.cost - 100 * math.log(room(swap)))
        margins = {
            _swapped(text, [s]): _CLOSE if s.cost else _CLOSE_HOMOPHONE for s in near[:_MOST_NEIGHBOURS]
        }
        swaps = (Swap(0, span, words) for span, words in sounds.ear.opposites(text))
        opposites = {_swapped(text, [swap]): _CLOSE for swap in swaps if listen and room(swap) > _LEAST_ROOM}
        margins |= opposites
        behind = dict.fromkeys(margins, 0.0)
        if listen and margins:
            own, *scores = listen([text, *margins])
            behind = {other: own - score for other, score in zip(margins, scores, strict=True)}
        for other in sorted((o for o in margins if behind[o] < margins[o]), key=behind.__getitem__):
            meant = self._translator.translate(other, context)
            # An opposite need not be in the phrasebook to have been said.
            if meant.text == result.text or (meant.status is not Status.SURE and other not in opposites):
                continue
            if behind[other] < 0 and meant.status is Status.SURE:
                return replace(meant.doubted(_REPAIRED), source=text)
            return result.doubted(f"it may have been “{other}”")
        return result

    def _repaired(self, result: Result, listen: Listen | None, context: Context) -> Result:
        """The best of the transcript and the matcher's proposals. A repair is never sure."""
        proposals = list(islice(self._proposals(result.source, context), _MOST_REPAIRS))
        translated = [self._translator.translate(text, context) for text in proposals]
        better = [other for other in translated if _worth(other) > _worth(result) - _TIE * bool(listen)]
        if not better:
            return result
        best = better[0]
        if listen:
            options = [result, *better]
            scores = listen([option.source for option in options])
            heard = [(s, o) for s, o in zip(scores, options, strict=True) if scores[0] - s < _FARTHEST_REPAIR]
            _, best = max(heard, key=lambda pair: pair[0] + _RELIABILITY_WEIGHT * _worth(pair[1]))
        return result if best is result else replace(best.doubted(_REPAIRED), source=result.source)

    def _proposals(self, text: str, context: Context) -> Iterable[str]:
        """Each sentence's best repairs together, then its second best, and so on."""
        written, sentences = self._translator._repairs(text, context)
        depth = max(map(len, sentences), default=0)
        choices = (
            [s for ways in sentences if ways for s in ways[min(n, len(ways) - 1)]] for n in range(depth)
        )
        return dict.fromkeys(_swapped(written, swaps) for swaps in choices if swaps)


def _worth(result: Result) -> float:
    return math.log(max(result.reliability * _TRUST[result.status], _LEAST_RELIABILITY))


def _swapped(text: str, swaps: Iterable[Swap]) -> str:
    for _, (start, end), words in sorted(set(swaps), key=lambda swap: swap.span, reverse=True):
        text = text[:start] + words + text[end:]
    return text
