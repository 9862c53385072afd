"""Text in one language to a judged result in another."""

import math
import time
import unicodedata
from collections import defaultdict
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace

from firmware_app._errors import LanguageError
from firmware_app.languages._grammar import Category, Feature
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._protocol import NAMES, load, pair_of
from firmware_app.languages._tree import UnsayableError
from firmware_app.phrasebook._layers import Phrasebook, open_phrasebook
from firmware_app.translation import _explain, _judge
from firmware_app.translation._candidates import Candidate
from firmware_app.translation._context import Context, Speaker
from firmware_app.translation._recall import Recall, asks, is_users_own
from firmware_app.translation._result import MAX_CHARACTERS, Result, Status
from firmware_app.translation._search import Searcher
from firmware_app.translation._sounds import SoundMatcher, Swap
from firmware_app.translation._transfer import Transfer

_NO_CONTEXT = Context()
_TAUGHT_IN_DOUBT = 0.7
_INVISIBLE = frozenset({"Cf", "Cs", "Co", "Cn"})


@dataclass(frozen=True, slots=True)
class _Sentence:
    lattice: Lattice
    candidates: list[Candidate]
    reliability: float


class _Stopwatch:
    def __init__(self) -> None:
        self._started = time.perf_counter()
        self._ms: dict[str, float] = defaultdict(float)

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        started = time.perf_counter()
        yield
        self._ms[name] += (time.perf_counter() - started) * 1000

    def read(self) -> dict[str, float]:
        return {**self._ms, "total": (time.perf_counter() - self._started) * 1000}


class Translator:
    """Translates text in one direction. Make it once and keep it; threads may share it."""

    def __init__(self, source: str, target: str) -> None:
        self._source, self._target = load(source), load(target)
        if source == target:
            raise LanguageError(f"both languages are {source!r}; give two different ones")
        self._calibration = _judge.calibration(source, target)
        self._use(open_phrasebook(pair_of(source, target)))

    def _use(self, phrasebook: Phrasebook) -> None:
        self._recall = Recall(phrasebook, self._source, self._target)
        self._sounds: tuple[Phrasebook, SoundMatcher] | None = None
        self._searcher = Searcher(phrasebook, self._source, self._target)
        self._echo = Transfer(phrasebook.thesaurus, self._source.code, echo=True)

    def translate(self, text: str, context: Context = _NO_CONTEXT) -> Result:
        """Whatever the text, the answer is a result: what cannot be translated is refused."""
        watch = _Stopwatch()
        if objection := self._objection(text):
            return replace(Result.refusal(text, objection), ms=watch.read())
        sentences = self._understand(text, context, watch, by_sound=False)
        with watch.stage("judge"):
            result = self._verdict(text, sentences)
        return replace(result, ms=watch.read())

    @property
    def _phrasebook(self) -> Phrasebook:
        return self._recall.phrasebook()

    @property
    def _sound_matcher(self) -> SoundMatcher:
        phrasebook = self._recall.latest
        if not self._sounds:
            words = phrasebook.words_by_sound(self._source.code)
            self._sounds = phrasebook, SoundMatcher(self._source, words)
        before, sounds = self._sounds
        if before is not phrasebook:
            sounds.learn(phrasebook.words_by_sound(self._source.code, beyond=before))
            self._sounds = phrasebook, sounds
        return sounds

    def _repairs(self, text: str, context: Context) -> tuple[str, list[list[list[Swap]]]]:
        """The text as analysed and, for each sentence, the words that each candidate takes as misheard."""
        sentences = [] if self._objection(text) else self._understand(text, context, _Stopwatch(), True)
        return sentences[0].lattice.text if sentences else text, [
            [self._sound_matcher.repairs(s.lattice, candidate.segments) for candidate in s.candidates]
            for s in sentences
        ]

    def explain(self, text: str, context: Context = _NO_CONTEXT) -> str:
        """The examples used, the edits and their costs, for people to read."""
        if objection := self._objection(text):
            return objection
        sentences = self._understand(text, context, _Stopwatch(), by_sound=False)
        return "\n".join(line for s in sentences for line in _explain.explain(s.lattice, s.candidates))

    def _objection(self, text: str) -> str:
        if len(text) > MAX_CHARACTERS:
            return f"the text is longer than {MAX_CHARACTERS} characters; say less at a time"
        if not any(character.isalnum() for character in text):
            return "there is nothing to translate"
        if not self._source.writes(_visible(text)):
            return f"the text is not in {NAMES[self._source.code]}"
        return ""

    def _understand(self, text: str, context: Context, watch: _Stopwatch, by_sound: bool) -> list[_Sentence]:
        phrasebook = self._phrasebook
        with watch.stage("analyse"):
            lattices = self._source.analyse(_visible(text))
            for lattice in lattices if by_sound else ():
                self._sound_matcher.add_repairs(lattice)
        answers_question = context.previous.rstrip("。. ").endswith(("?", "？", "か"))
        if not by_sound and (taught := self._recalled(text, lattices, watch)):
            return [taught]
        sentences = []
        for lattice in lattices:
            _add_speaker(lattice, context.speaker)
            if (
                not by_sound
                and len(lattices) > 1
                and (taught := self._recalled(_said(lattice), [lattice], watch))
            ):
                sentences.append(taught)
                continue
            candidates = self._searcher.candidates(phrasebook, lattice, answers_question, watch.stage)
            with watch.stage("judge"):
                sentences.append(_Sentence(lattice, candidates, self._reliability(candidates)))
        return sentences

    def _recalled(self, text: str, lattices: list[Lattice], watch: _Stopwatch) -> _Sentence | None:
        with watch.stage("match"):
            taught = self._recall.exact(text, lattices)
        if not taught:
            return None
        if asks(lattices[-1]) is None and taught.segments[0].entry.category is Category.QUESTION:
            # With no question mark, "it's free" need not be the "It's free?" that was taught.
            for plain in self._searcher.untrained(lattices[-1])[:1]:
                if [segment.entry.category for segment in plain.segments] == [Category.CLAUSE]:
                    taught.evidence.doubt("mood", "it may or may not be a question")
        return _Sentence(lattices[-1], [taught], _TAUGHT_IN_DOUBT if taught.evidence.doubts else 1.0)

    def _reliability(self, candidates: list[Candidate]) -> float:
        if not candidates:
            return 0.0
        _judge.weigh_rivals(candidates)
        _judge.weigh_track_record(candidates[0], self._source.code, self._target.code)
        reliability = self._calibration.reliability(candidates[0].evidence.counts)
        return max(reliability, self._calibration.sure) if is_users_own(candidates[0]) else reliability

    def _verdict(self, text: str, sentences: list[_Sentence]) -> Result:
        answered: list[_Sentence] = []
        left_out: list[str] = []
        for sentence in sentences:
            if sentence.reliability >= self._calibration.answer and sentence.candidates:
                answered.append(sentence)
                left_out += sentence.candidates[0].left_out
            else:
                left_out.append(_said(sentence.lattice))
        chosen = [sentence.candidates[0] for sentence in answered]
        kinds = {segment.entry.category for candidate in chosen for segment in candidate.segments}
        # "Yes" or "I'm sorry" alone would pass for the whole answer.
        if not kinds or (left_out and kinds == {Category.SAY}):
            return Result.refusal(text, "no examples fit it well enough; say it another way")
        reliability = math.prod(sentence.reliability for sentence in answered)
        doubts = list(dict.fromkeys(doubt for candidate in chosen for doubt in candidate.evidence.doubts))
        if left_out:
            status, doubts = Status.PARTIAL, ["a part was not understood", *doubts]
        elif doubts or reliability < self._calibration.sure:
            status, doubts = Status.UNSURE, doubts or ["it is put together from many examples"]
        else:
            status = Status.SURE
        return Result(
            source=text,
            text=self._target.join([said for candidate in chosen for said in candidate.texts]),
            status=status,
            reliability=reliability,
            back=self._source.join([said for sentence in answered for said in self._back(sentence)]),
            untranslated=tuple(left_out),
            reason="; ".join(doubts),
        )

    def _back(self, sentence: _Sentence) -> Iterator[str]:
        best = sentence.candidates[0]
        if best.recalled:
            yield best.recalled
            return
        for segment, asked in zip(best.segments, best.asked, strict=True):
            try:
                yield self._source.generate(self._echo.tree(segment), asked)
            except UnsayableError:
                spans = [edge.span for node in segment.walk() for edge in node.edges]
                yield sentence.lattice.text[min(spans)[0] : max(end for _, end in spans)]


def _said(lattice: Lattice) -> str:
    spans = [edge.span for edge in lattice.edges]
    return lattice.text[min(spans)[0] : max(end for _, end in spans)]


def _visible(text: str) -> str:
    if text.isprintable():
        return text
    kept = (character for character in text if unicodedata.category(character) not in _INVISIBLE)
    return "".join(character if character.isprintable() else " " for character in kept)


def _add_speaker(lattice: Lattice, speaker: Speaker | None) -> None:
    for node in lattice.nodes if speaker else ():
        if speaker is Speaker.HOST:
            node.features_on |= Feature.HOST
        else:
            node.features_off |= Feature.HOST
