"""Whisper's encoder and decoder on ONNX Runtime: a step of decoding, and scoring of given sentences."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from weakref import WeakValueDictionary

import numpy as np

from firmware_app.speech._audio import Samples
from firmware_app.speech._mel import log_mel
from firmware_app.speech._runtime import open_session
from firmware_app.speech._vocabulary import Vocabulary


@dataclass(frozen=True, slots=True, eq=False)
class State:
    """The decoder's view of one recording, after some tokens."""

    audio: Sequence[Samples]  # the encoder's keys and values
    past: Sequence[Samples]  # the tokens' keys and values
    length: int = 0

    def of_rows(self, rows: Sequence[int]) -> "State":
        """With these transcripts of the batch, in this order."""
        return State(
            self.audio, [cache.take(np.array(rows, int), axis=1) for cache in self.past], self.length
        )


class WhisperModel:
    """Holds nothing about any recording, so that languages and threads can share it."""

    def __init__(self, encoder: Path, decoder: Path, tokens: Path, threads: int) -> None:
        self._encoder, self._decoder = open_session(encoder, threads), open_session(decoder, threads)
        self.vocabulary = Vocabulary(tokens)
        facts = self._encoder.get_modelmeta().custom_metadata_map
        self._bands = int(facts["n_mels"])
        self._start, self.end = int(facts["sot"]), int(facts["eot"])
        self._transcribe, self._no_timestamps = int(facts["transcribe"]), int(facts["no_timestamps"])
        codes, numbers = (facts[f"all_language_{name}"].split(",") for name in ("codes", "tokens"))
        self._languages = dict(zip(codes, map(int, numbers), strict=True))
        self._suppressed = [n for n in map(int, facts["non_speech_tokens"].split(",")) if n < self.end]
        self._nothing = np.zeros((int(facts["n_text_layer"]), 1, 0, int(facts["n_text_state"])), np.float32)

    def encode(self, samples: Samples, tail_s: float) -> State:
        audio = self._encoder.run(None, {"mel": log_mel(samples, self._bands, tail_s)[None]})
        return State(audio, (self._nothing, self._nothing))

    def prime(self, encoded: State, language: str) -> tuple[State, dict[str, float]]:
        """The state before a transcript in this language, and the probability of every language."""
        logits, state = self._step(encoded, [[self._start, self._languages[language], self._transcribe]])
        chances = np.exp(_log_softmax(logits[0, 0, list(self._languages.values())]))
        return state, dict(zip(self._languages, chances.tolist(), strict=True))

    def advance(self, state: State, latest: Sequence[Sequence[int]]) -> tuple[Samples, State]:
        """The log probability of every next token, for each transcript's latest one: none at its start."""
        logits, state = self._step(state, [[*tokens] or [self._no_timestamps] for tokens in latest])
        return self._chances(logits[:, -1]), state

    def score(self, primed: State, sentences: Sequence[Sequence[int]]) -> list[float]:
        """The log probability that each is the whole transcript, in one call of the decoder."""
        width = max(map(len, sentences))
        rows = [[self._no_timestamps, *tokens, *[self.end] * (width - len(tokens))] for tokens in sentences]
        logits, _ = self._step(primed.of_rows([0] * len(rows)), rows)
        return [
            float(self._chances(row[: len(tokens) + 1])[range(len(tokens) + 1), [*tokens, self.end]].sum())
            for row, tokens in zip(logits, sentences, strict=True)
        ]

    def _chances(self, logits: Samples) -> Samples:
        """Among words and the end: no timestamps, brackets or musical notes."""
        words = logits[..., : self.end + 1]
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
