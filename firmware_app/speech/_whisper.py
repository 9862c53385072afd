"""Whisper through sherpa-onnx."""

from pathlib import Path

import numpy as np
import sherpa_onnx

from firmware_app.speech._audio import LISTENING_RATE_HZ, silence
from firmware_app.speech._gate import Speech
from firmware_app.speech._recognizer import Transcript, checked

# Whisper learnt on 30 s windows. Less padding is faster, but too little makes it loop: docs/speech.md.
_PADDING_FRAMES = 1000
_LEAD_S = 0.3
_TAIL_S = 0.5
_SECOND_TRY_TAIL_S = 5.0
_WINDOW_S = 29.5  # sherpa-onnx drops what lies beyond
_TOKENS_PER_S = 15  # its default of 6 cuts Japanese short, and the negation comes last
_MOST_TOKENS = 224  # half of Whisper's text context
# Languages that Whisper rarely names by mistake, given a second of speech; an accent can sound like Welsh.
_WELL_KNOWN = ("ja", "en", "fr", "de", "ko")
_ENOUGH_TO_TELL_S = 1.0


class WhisperRecognizer:
    def __init__(self, encoder: Path, decoder: Path, tokens: Path, language: str, threads: int) -> None:
        self._language = language
        self._model = sherpa_onnx.OfflineRecognizer.from_whisper(
            str(encoder),
            str(decoder),
            str(tokens),
            language="",  # detect it, unless a stream names one
            num_threads=threads,
            tail_paddings=_PADDING_FRAMES,
        )

    def transcribe(self, speech: Speech) -> Transcript:
        # Told the language, Whisper turns speech in another one into fluent text that nobody said.
        first, detected = self._decode(speech, _TAIL_S, language="")
        if detected not in (self._language, ""):
            doubt = "the speech seems to be in another language"
            if detected in _WELL_KNOWN and speech.voiced_s >= _ENOUGH_TO_TELL_S:
                return Transcript("", doubt)
            return Transcript(self._decode(speech, _TAIL_S, self._language)[0].text, doubt)
        if not first.doubt:
            return first
        # Loops and early stops depend on the padding, so another length often clears them.
        second, _ = self._decode(speech, _SECOND_TRY_TAIL_S, self._language)
        return second if not second.doubt or not first.text else first

    def _decode(self, speech: Speech, tail_s: float, language: str) -> tuple[Transcript, str]:
        """The transcript and its language, which is detected if none is given."""
        parts = [silence(_LEAD_S, LISTENING_RATE_HZ), speech.samples, silence(tail_s, LISTENING_RATE_HZ)]
        samples = np.concatenate(parts)[: int(_WINDOW_S * LISTENING_RATE_HZ) - 160]
        stream = self._model.create_stream()
        stream.set_option("max_tokens_per_second", str(_TOKENS_PER_S))
        if language:
            stream.set_option("language", language)
        stream.accept_waveform(LISTENING_RATE_HZ, samples)
        self._model.decode_stream(stream)
        limit = min(int(len(samples) / LISTENING_RATE_HZ * _TOKENS_PER_S), _MOST_TOKENS)
        overflowed = len(samples) < len(parts[0]) + len(speech.samples)
        stopped_early = overflowed or _token_count(stream) >= limit - 1
        heard = checked(stream.result.text, self._language, speech.voiced_s, stopped_early=stopped_early)
        return heard, stream.result.lang


def _token_count(stream: sherpa_onnx.OfflineStream) -> int:
    """The only sign that decoding hit its limit."""
    try:
        return len(stream.result.tokens)
    except UnicodeDecodeError:
        # A kanji may span two tokens, which the binding cannot return. Count them in its JSON form.
        try:
            report = str(stream.result).encode()
        except UnicodeDecodeError as error:
            report = error.object
        return report.partition(b'"tokens":[')[2].partition(b'"], "')[0].count(b'", "') + 1
