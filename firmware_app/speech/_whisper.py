"""Whisper as a recognizer that knows its confidence, and can listen again for a given sentence."""

import math
from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np

from firmware_app.speech._audio import LISTENING_RATE_HZ, silence
from firmware_app.speech._gate import Speech
from firmware_app.speech._recognizer import Transcript, checked
from firmware_app.speech._whisper_model import Decoded, State, shared_model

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


class WhisperRecognizer:
    def __init__(self, encoder: Path, decoder: Path, tokens: Path, language: str, threads: int) -> None:
        self._language = language
        self._model = shared_model(encoder, decoder, tokens, threads)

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
            if detected in _WELL_KNOWN and speech.voiced_s >= _ENOUGH_TO_TELL_S:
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
        parts = [silence(_LEAD_S, LISTENING_RATE_HZ), speech.samples, silence(tail_s, LISTENING_RATE_HZ)]
        return self._model.encode(np.concatenate(parts)[: _WINDOW_S * LISTENING_RATE_HZ])

    def _decode(self, speech: Speech, primed: State) -> Transcript:
        seconds = _LEAD_S + len(speech.samples) / LISTENING_RATE_HZ
        decoded = self._model.decode(primed, min(math.ceil(seconds * _TOKENS_PER_S), _MOST_TOKENS))
        raw = self._model.vocabulary.decode(decoded.tokens)
        stopped_early = seconds > _WINDOW_S or not decoded.finished
        heard = checked(raw, self._language, speech.voiced_s, stopped_early=stopped_early)
        if not heard.text:
            return heard
        chances, start = self._by_character(decoded), raw.find(heard.text)
        kept = chances[start : start + len(heard.text)] if start >= 0 else [min(chances)] * len(heard.text)
        lead = " " if raw.startswith(" ") else ""
        return replace(heard, confidences=tuple(kept), listen_again=partial(self._score, primed, lead))

    def _by_character(self, decoded: Decoded) -> list[float]:
        """The probability of each character's token, or tokens: a kanji may take several."""
        scores: list[float] = []
        for token, score in zip(decoded.tokens, decoded.log_probabilities, strict=False):
            for place, byte in enumerate(self._model.vocabulary.spelling(token)):
                if byte & 0xC0 != 0x80 or not scores:  # it opens a UTF-8 character
                    scores.append(score)
                elif place == 0:
                    scores[-1] += score
        length = len(self._model.vocabulary.decode(decoded.tokens))
        return [math.exp(score) for score in scores] + [0.0] * (length - len(scores))

    def _score(self, primed: State, lead: str, sentences: Sequence[str]) -> list[float]:
        encoded = [self._model.vocabulary.encode(lead + text)[: _MOST_TOKENS * 3 // 2] for text in sentences]
        size = max(1, _TOKENS_PER_CALL // max(map(len, encoded)))
        batches = (encoded[start : start + size] for start in range(0, len(encoded), size))
        return [score for batch in batches for score in self._model.score(primed, batch)]
