"""Translates a transcript that may be misheard: repairs it, or doubts it, by listening again."""

import math
import re
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice

from firmware_app.languages._ear import Guidance, contradicts, sound_of
from firmware_app.translation import _clarity
from firmware_app.translation._context import Context
from firmware_app.translation._result import Result, Status
from firmware_app.translation._sounds import Swap
from firmware_app.translation._translator import Translator

# A score in nats, given the recording, for each sentence.
Listen = Callable[[Sequence[str]], Sequence[float]]

# Margins are in nats. They were chosen on practice speech: docs/speech.md.
_LEAST_ROOM = 0.03  # with less probability left over, no neighbour can be close
_CLOSE = 4.0
_HOMOPHONE_SHARE = 0.8
_RARITY_FORGIVEN = 0.5
_MOST_NEIGHBOURS = 4
_MOST_OTHERS = 3
_MOST_REPAIRS = 4
_RELIABILITY_WEIGHT = 8.0
_TIE = 0.1  # a proposal that translates about as well may still win by ear
_TRUST = {Status.SURE: 1.0, Status.UNSURE: 0.4, Status.PARTIAL: 0.2, Status.REFUSED: 0.0}
_LEAST_RELIABILITY = 0.08  # what a refusal counts as
_FARTHEST_REPAIR = 18.0
_REPAIRED = "a word was taken for one that sounds like it"


@dataclass(frozen=True, slots=True)
class _Turn:
    confidences: Sequence[float]
    listen: Listen | None
    guidance: Guidance | None
    context: Context
    translate: Callable[[str], Result]

    @property
    def others(self) -> dict[str, float]:
        return dict(self.guidance.others) if self.guidance else {}


class Hearing:
    def __init__(self, translator: Translator) -> None:
        self._translator = translator

    def translate(
        self,
        text: str,
        confidences: Sequence[float],
        listen: Listen | None,
        context: Context,
        guidance: Guidance | None = None,
    ) -> Result:
        """`confidences` has one for each character. Some recognizers give only the text."""
        translate = cache(lambda sentence: self._translator.translate(sentence, context))
        turn, result = _Turn(confidences, listen, guidance, context, translate), translate(text)
        guessed = guidance and result.text and not self._as_by_ear(result, translate(guidance.unaided))
        if result.status is not Status.SURE:
            best = self._repaired(result, turn)
            return best.doubted(_REPAIRED) if guessed and best is result else best
        if guessed:
            return result.doubted(_REPAIRED)
        behind, meant = self._rival(result, turn)
        ear = self._translator._sound_matcher.ear
        if meant:
            barred = contradicts(ear, text, meant.source) or (
                guidance and meant.source in guidance.contraries
            )
            if behind < 0 and meant.status is Status.SURE and not barred:
                return replace(meant.doubted(_REPAIRED), source=text)
            return result.doubted(f"it may have been “{meant.source}”")
        clear = _clarity.is_clear(text, confidences, guidance)
        return result if clear else result.doubted("a word was not heard clearly")

    def _as_by_ear(self, result: Result, unaided: Result) -> bool:
        """Guidance may choose a spelling. If it changed the sound and the meaning, that is a repair."""
        if _same(result, unaided):
            return True
        ear = self._translator._sound_matcher.ear
        ours, theirs = ((sound_of(ear, r.source), re.findall(r"\d+", r.source)) for r in (result, unaided))
        return ours == theirs and unaided.status is not Status.SURE

    def _rival(self, result: Result, turn: _Turn) -> tuple[float, Result | None]:
        """The sentence with another meaning that came closest, if one was close, and how far behind."""
        text, (neighbours, opposites) = result.source, self._neighbours(result.source, turn)
        behind = dict.fromkeys([*neighbours, *opposites], 0.0)
        if turn.listen and behind:
            own, *scores = turn.listen([text, *behind])
            behind = {other: own - score for other, score in zip(behind, scores, strict=True)}
        if not turn.guidance:  # only the recognizer's sense of the language tells homophones apart
            behind |= {o: behind[o] * _HOMOPHONE_SHARE for o, cost in neighbours.items() if not cost}
        else:
            others = {o: gap for o, gap in turn.others.items() if _wording(o) != _wording(text)}
            behind = {**others, **turn.guidance.contraries, **behind}
            opposites += turn.guidance.contraries
            # A rare sentence is said as surely as a common one, so being rare clears a rival only in part.
            usual = turn.guidance.prior(text)
            for other, gap in behind.items():
                rarity = max(usual - turn.guidance.prior(other), 0)
                behind[other] = max(gap - _RARITY_FORGIVEN * rarity, min(gap, 0))
        for other in sorted((o for o in behind if behind[o] < _CLOSE), key=behind.__getitem__):
            meant = turn.translate(other)
            # An opposite need not be in the phrasebook to have been said.
            if not _same(meant, result) and (meant.status is Status.SURE or other in opposites):
                return behind[other], meant
        return _CLOSE, None

    def _neighbours(self, text: str, turn: _Turn) -> tuple[dict[str, int], list[str]]:
        """Like-sounding sentences with the cost of the slip, and opposites, that could come close."""
        sounds = self._translator._sound_matcher
        prior = cache(turn.guidance.prior) if turn.guidance else lambda _: 0.0

        def room(swap: Swap) -> float:
            """The probability that the recognizer left for anything else here."""
            start, end = swap.span  # with the next character, where a longer word would part from it
            return max(1 - math.prod(set(turn.confidences[start : end + 1])), 1e-3)

        def hope(swap: Swap) -> float:
            return math.log(room(swap)) + prior(_swapped(text, [swap])) - prior(text) - swap.cost / 200

        near = [s for s in sounds.neighbours(text) if not s.cost or room(s) > _LEAST_ROOM]
        near.sort(key=lambda swap: swap.cost - 100 * math.log(room(swap)))
        hopes = {swap: hope(swap) for swap in near[: 2 * _MOST_NEIGHBOURS]}
        near = sorted((s for s in hopes if hopes[s] > -_CLOSE or not s.cost), key=lambda swap: -hopes[swap])
        swaps = (Swap(0, span, words) for span, words in sounds.ear.opposites(text))
        opposites = [_swapped(text, [swap]) for swap in swaps if turn.listen and room(swap) > _LEAST_ROOM]
        if turn.guidance and _letters(unaided := turn.guidance.unaided) != _letters(text):
            opposites += (_swapped(unaided, [Swap(0, *swap)]) for swap in sounds.ear.opposites(unaided))
        return {_swapped(text, [swap]): swap.cost for swap in near[:_MOST_NEIGHBOURS]}, opposites

    def _repaired(self, result: Result, turn: _Turn) -> Result:
        """The best of the transcript, the next best and the matcher's proposals. A repair is never sure."""
        others = {_letters(other): other for other in reversed(turn.others)}
        others.pop(_letters(result.source), None)
        proposals = sorted(others.values(), key=turn.others.__getitem__)[:_MOST_OTHERS]
        if not any(turn.translate(other).status is Status.SURE for other in proposals[:1]):
            proposals += islice(self._proposals(result.source, turn.context), _MOST_REPAIRS)
        if turn.guidance and turn.guidance.unaided != result.source:
            proposals.append(turn.guidance.unaided)
        translated = map(turn.translate, dict.fromkeys(proposals))
        better = [other for other in translated if _worth(other) > _worth(result) - _TIE * bool(turn.listen)]
        if not better:
            return result
        best = better[0]
        if turn.listen:
            options = [result, *better]
            scores = turn.listen([option.source for option in options])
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


def _letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def _wording(text: str) -> tuple[str, list[str]]:
    """Without its pauses."""
    return _letters(text), re.findall(r"\?|\d+", text.replace("？", "?"))


def _same(one: Result, other: Result) -> bool:
    return _wording(one.text) == _wording(other.text)


def _worth(result: Result) -> float:
    return math.log(max(result.reliability * _TRUST[result.status], _LEAST_RELIABILITY))


def _swapped(text: str, swaps: Iterable[Swap]) -> str:
    for _, (start, end), words in sorted(set(swaps), key=lambda swap: swap.span, reverse=True):
        # The recognizer finds a sentence that opens in lower case unlikely, whatever was said.
        opens = not text[:start].strip() or text[:start].endswith((". ", "? ", "! "))
        first = words[:1].upper() if opens and text[start : start + 1].isupper() else words[:1]
        text = text[:start] + first + words[1:] + text[end:]
    return text
