"""Whisper as a recognizer that knows its confidence, and can listen again for a given sentence."""

import math
from collections.abc import Callable, Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from firmware_app.languages._ear import Guidance, contradicts, load_ear, sound_of
from firmware_app.speech._audio import LISTENING_RATE_HZ
from firmware_app.speech._gate import Speech
from firmware_app.speech._phrasing import load_phrasing
from firmware_app.speech._recognizer import Transcript, checked
from firmware_app.speech._search import Hypothesis, Search
from firmware_app.speech._whisper_model import State, shared_model

# Whisper learnt on 30 s windows. Less silence is faster, but too little makes it loop: docs/speech.md.
_LEAD_S = 0.1
_TAIL_S = 3.0
_SECOND_TRY_TAIL_S = 10.0
_WINDOW_S = 30
_TOKENS_PER_S = 15  # of speech; Japanese needs that many, and the negation comes last
_MOST_TOKENS = 224  # half of Whisper's text context
_TOKENS_PER_CALL = 64  # each one scored takes 200 kB
# Languages that Whisper rarely names by mistake, given a second of speech; an accent can sound like Welsh.
_WELL_KNOWN = ("ja", "en", "fr", "de", "ko")
_ENOUGH_TO_TELL_S = 1.0
_CLEARLY_ANOTHER = 20  # times as likely
_MOST_OTHERS = 8
_SLIP = 0.4  # nats, for each sound that differs from Whisper's own choice
_MOST_SLIPS = 0.35  # of its sounds
_SHORTEST_WORD = 3  # sounds

_Tokens = tuple[int, ...]


class WhisperRecognizer:
    def __init__(self, encoder: Path, decoder: Path, tokens: Path, language: str, threads: int) -> None:
        self._language = language
        self._model = shared_model(encoder, decoder, tokens, threads)
        self._phrasing = load_phrasing(language, self._model.vocabulary, self._model.end)
        self._search, self._ear = Search(self._model, self._phrasing), load_ear(language)

    def identify_language(self, speech: Speech, among: Collection[str]) -> dict[str, float]:
        """The probability of each of these languages, given that it is one of them."""
        _, chances = self._model.prime(self._encode(speech, _TAIL_S), self._language)
        total = sum(chances[code] for code in among)
        return {code: chances[code] / total for code in among}

    def transcribe(self, speech: Speech) -> Transcript:
        primed, chances = self._model.prime(self._encode(speech, _TAIL_S), self._language)
        # Told the language, Whisper turns speech in another one into fluent text that nobody said.
        detected = max(chances, key=chances.__getitem__)
        if detected != self._language:
            doubt = "the speech seems to be in another language"
            clearly = chances[detected] > _CLEARLY_ANOTHER * chances[self._language]
            if clearly and detected in _WELL_KNOWN and speech.voiced_s >= _ENOUGH_TO_TELL_S:
                return Transcript("", doubt)
            return replace(self._decode(speech, primed), doubt=doubt)
        first = self._decode(speech, primed)
        if not first.doubt:
            return first
        # Loops and early stops depend on the padding, so another length often clears them.
        primed, _ = self._model.prime(self._encode(speech, _SECOND_TRY_TAIL_S), self._language)
        second = self._decode(speech, primed)
        return second if not second.doubt or not first.text else first

    def _encode(self, speech: Speech, tail_s: float) -> State:
        return self._model.encode(speech.samples, tail_s)

    def _decode(self, speech: Speech, primed: State) -> Transcript:
        seconds = _LEAD_S + len(speech.samples) / LISTENING_RATE_HZ
        found = self._search.run(primed, min(math.ceil(seconds * _TOKENS_PER_S), _MOST_TOKENS))

        def read(hypothesis: Hypothesis) -> Transcript:
            stopped_early = seconds > _WINDOW_S or not self._search.finished(hypothesis)
            raw = self._model.vocabulary.decode(hypothesis.tokens)
            return checked(raw, self._language, speech.voiced_s, stopped_early=stopped_early)

        free = next(hypothesis for hypothesis in found if hypothesis.free)
        unaided = read(free)
        if not unaided.text:
            return unaided
        ranked, contraries = self._ranked(found, free, read)
        score, best, heard = ranked[0]
        raw = self._model.vocabulary.decode(best.tokens)
        chances, start = self._by_character(best), raw.find(heard.text)
        kept = chances[start : start + len(heard.text)] if start >= 0 else [min(chances)] * len(heard.text)
        encode = partial(self._tokens, " " if raw.startswith(" ") else "")
        guidance = Guidance(
            unaided.text,
            {other.text: score - behind for behind, _, other in ranked[1:]},
            {text: score - behind for text, behind in contraries.items()},
            [-expected for expected in best.expected if expected],
            lambda text: self._search.prior(encode(text)),
        )
        scored = {each.tokens[:-1]: each.score for each in found if self._search.finished(each)}
        return Transcript(
            heard.text,
            unaided.doubt,
            tuple(kept),
            lambda sentences: self._score(primed, [*map(encode, sentences)], scored),
            guidance if self._phrasing else None,
        )

    def _ranked(
        self, found: Sequence[Hypothesis], free: Hypothesis, read: Callable[[Hypothesis], Transcript]
    ) -> tuple[list[tuple[float, Hypothesis, Transcript]], dict[str, float]]:
        """Those that may stand for the free transcript, the best first; and those that only cast doubt."""
        unaided = read(free)
        ranked, contraries = [(free.score, free, unaided)], dict[str, float]()
        # Whisper's own choice is often misspelt, but is seldom far from the sound, and adds no words.
        sound = "" if unaided.doubt else sound_of(self._ear, unaided.text)
        for other in found[:_MOST_OTHERS] if self._search.finished(free) else ():
            heard = read(other)
            its_sound = sound and sound_of(self._ear, heard.text)
            if other.free or heard.doubt or len(sound) - len(its_sound) >= _SHORTEST_WORD:
                continue
            slips = Levenshtein.distance(its_sound, sound)
            score = other.score - _SLIP * slips
            # How travellers usually talk says nothing of this one's negations and numbers.
            if slips > max(_MOST_SLIPS * len(sound), 2) or contradicts(self._ear, heard.text, unaided.text):
                contraries.setdefault(heard.text, score)
            else:
                ranked.append((score, other, heard))
        ranked.sort(key=lambda each: -each[0])
        return ranked, contraries

    def _by_character(self, hypothesis: Hypothesis) -> list[float]:
        """The probability of each character's token, or tokens: a kanji may take several."""
        scores: list[float] = []
        for token, score in zip(hypothesis.tokens, hypothesis.heard, strict=True):
            for place, byte in enumerate(self._model.vocabulary.spelling(token)):
                if byte & 0xC0 != 0x80 or not scores:  # it opens a UTF-8 character
                    scores.append(score)
                elif place == 0:
                    scores[-1] += score
        length = len(self._model.vocabulary.decode(hypothesis.tokens))
        return [math.exp(score) for score in scores] + [0.0] * (length - len(scores))

    def _tokens(self, lead: str, text: str) -> _Tokens:
        return tuple(self._model.vocabulary.encode(lead + text)[: _MOST_TOKENS * 3 // 2])

    def _score(
        self, primed: State, sentences: Sequence[_Tokens], scored: dict[_Tokens, float]
    ) -> list[float]:
        """On the search's scale. `scored` has those that are known, and gains the rest."""
        new = [tokens for tokens in dict.fromkeys(sentences) if tokens not in scored]
        size = max(1, _TOKENS_PER_CALL // max([1, *map(len, new)]))
        for batch in (new[start : start + size] for start in range(0, len(new), size)):
            for tokens, score in zip(batch, self._model.score(primed, batch), strict=True):
                scored[tokens] = score + self._search.prior(tokens)
        return [scored[tokens] for tokens in sentences]
