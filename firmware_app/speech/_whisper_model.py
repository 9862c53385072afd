"""Whisper's encoder and decoder on ONNX Runtime: greedy decoding, and scoring of given sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np

from firmware_app.speech._audio import Samples
from firmware_app.speech._mel import log_mel
from firmware_app.speech._runtime import open_session
from firmware_app.speech._vocabulary import Vocabulary

_LOOP_TOKENS = 12  # fewer may be a telephone number
_LOOP_REPEATS = 3


@dataclass(frozen=True, slots=True, eq=False)
class State:
    """The decoder's view of one recording, after some tokens."""

    audio: Sequence[Samples]  # the encoder's keys and values
    past: Sequence[Samples]  # the tokens' keys and values
    length: int = 0


@dataclass(frozen=True, slots=True)
class Decoded:
    tokens: list[int]
    log_probabilities: list[float]  # of each token, and of the end if it came
    finished: bool


class WhisperModel:
    """Holds nothing about any recording, so that languages and threads can share it."""

    def __init__(self, encoder: Path, decoder: Path, tokens: Path, threads: int) -> None:
        self._encoder, self._decoder = open_session(encoder, threads), open_session(decoder, threads)
        self.vocabulary = Vocabulary(tokens)
        facts = self._encoder.get_modelmeta().custom_metadata_map
        self._bands = int(facts["n_mels"])
        self._start, self._end = int(facts["sot"]), int(facts["eot"])
        self._transcribe, self._no_timestamps = int(facts["transcribe"]), int(facts["no_timestamps"])
        codes, numbers = (facts[f"all_language_{name}"].split(",") for name in ("codes", "tokens"))
        self._languages = dict(zip(codes, map(int, numbers), strict=True))
        self._suppressed = [n for n in map(int, facts["non_speech_tokens"].split(",")) if n < self._end]
        self._nothing = np.zeros((int(facts["n_text_layer"]), 1, 0, int(facts["n_text_state"])), np.float32)

    def encode(self, samples: Samples) -> State:
        audio = self._encoder.run(None, {"mel": log_mel(samples, self._bands)[None]})
        return State(audio, (self._nothing, self._nothing))

    def prime(self, encoded: State, language: str) -> tuple[State, dict[str, float]]:
        """The state before a transcript in this language, and the probability of every language."""
        logits, state = self._step(encoded, [[self._start, self._languages[language], self._transcribe]])
        chances = np.exp(_log_softmax(logits[0, 0, list(self._languages.values())]))
        return state, dict(zip(self._languages, chances.tolist(), strict=True))

    def decode(self, primed: State, limit: int) -> Decoded:
        tokens: list[int] = []
        scores: list[float] = []
        state, token = primed, self._no_timestamps
        while len(tokens) < limit and not _loops(tokens):
            logits, state = self._step(state, [[token]])
            chances = self._chances(logits[0, -1])
            token = int(chances.argmax())
            scores.append(float(chances[token]))
            if token == self._end:
                return Decoded(tokens, scores, finished=True)
            tokens.append(token)
        return Decoded(tokens, scores, finished=False)

    def score(self, primed: State, sentences: Sequence[Sequence[int]]) -> list[float]:
        """The log probability that each is the whole transcript, in one call of the decoder."""
        width = max(map(len, sentences))
        rows = [[self._no_timestamps, *tokens, *[self._end] * (width - len(tokens))] for tokens in sentences]
        past = [np.repeat(cache, len(rows), axis=1) for cache in primed.past]
        logits, _ = self._step(State(primed.audio, past, primed.length), rows)
        return [
            float(self._chances(row[: len(tokens) + 1])[range(len(tokens) + 1), [*tokens, self._end]].sum())
            for row, tokens in zip(logits, sentences, strict=True)
        ]

    def _chances(self, logits: Samples) -> Samples:
        """Among words and the end: no timestamps, brackets or musical notes."""
        words = logits[..., : self._end + 1]
        words[..., self._suppressed] = -30
        return _log_softmax(words)

    def _step(self, state: State, tokens: list[list[int]]) -> tuple[Samples, State]:
        logits, *past = self._decoder.run(
            None,
            {
                "tokens": np.array(tokens, np.int64),
                "in_n_layer_self_k_cache": state.past[0],
                "in_n_layer_self_v_cache": state.past[1],
                "n_layer_cross_k": state.audio[0],
                "n_layer_cross_v": state.audio[1],
                "offset": np.array([state.length], np.int64),
            },
        )
        return logits, State(state.audio, past, state.length + len(tokens[0]))


_loaded: WeakValueDictionary[tuple[Path, int], WhisperModel] = WeakValueDictionary()


def shared_model(encoder: Path, decoder: Path, tokens: Path, threads: int) -> WhisperModel:
    """One copy of the weights, for as long as any direction uses them."""
    key = (encoder.resolve(), threads)
    model = _loaded.get(key) or WhisperModel(encoder, decoder, tokens, threads)
    _loaded[key] = model
    return model


def _log_softmax(logits: Samples) -> Samples:
    shifted = logits - logits.max(axis=-1, keepdims=True)
    return np.asarray(shifted - np.log(np.exp(shifted).sum(axis=-1, keepdims=True)))


def _loops(tokens: list[int]) -> bool:
    for period in range(1, len(tokens) // _LOOP_REPEATS + 1):
        length = max(_LOOP_TOKENS, period * _LOOP_REPEATS)
        if len(tokens) >= length and tokens[-length:-period] == tokens[period - length :]:
            return True
    return False
