"""The voices: OpenJTalk for Japanese, Piper where there is a model, and otherwise eSpeak NG."""

import json
import unicodedata
from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from typing import Protocol

import numpy as np

from firmware_app._errors import AudioError, LanguageError, SettingsError
from firmware_app._settings import Settings, VoiceSettings, load_settings
from firmware_app.assets._store import installed
from firmware_app.languages._protocol import NAMES
from firmware_app.speech._audio import Audio, Samples, silence, write_wav
from firmware_app.speech._espeak import Espeak

MAX_CHARACTERS = 500
_WITH_READING_RULES = ("en", "ja", "ko")
_PAUSE_S = 0.2
_PEAK = 0.9
_FAINTEST = 1e-8
_FIRST_FRAMES = 32  # 0.37 s
_RUNAWAY_LEVEL = 10 * 32768  # OpenJTalk's filter diverges on a very long held sound


class Voice(Protocol):
    def speak(self, text: str) -> Audio:
        """Raises AudioError if the text holds nothing that this voice can say."""


class PiperVoice:
    def __init__(self, model: Path, language: str, speed_percent: int, threads: int = 0) -> None:
        import piper

        from firmware_app.speech._vocoder import shared_piper_model

        self._language = language
        config = piper.PiperConfig.from_dict(json.loads(Path(f"{model}.json").read_bytes()))
        self._halves = shared_piper_model(model, threads)
        self._model = piper.PiperVoice(self._halves.front, config)
        self._loudest = 0.0  # of late
        self._config = piper.SynthesisConfig(
            length_scale=self._model.config.length_scale * 100 / speed_percent
        )

    def phonemes(self, text: str) -> str:
        return " ".join(
            "".join(sentence) for sentence in self._model.phonemize(_script(text, self._language))
        )

    def speak(self, text: str) -> Audio:
        rate_hz = self._model.config.sample_rate
        parts: list[Samples] = []
        for planned in self._sentences(text):
            samples = np.concatenate([*self._halves.sound(planned)])
            self._loudest = max(float(np.abs(samples).max()), _FAINTEST)
            parts += [np.divide(samples, self._loudest), silence(_PAUSE_S, rate_hz)]
        return _joined(parts, rate_hz)

    def stream(self, text: str) -> Iterator[Audio]:
        """The peak is not known in advance, so the level is set by what the voice said before."""
        if not self._loudest:
            yield self.speak(text)
            return
        rate_hz, said = self._model.config.sample_rate, False
        for planned in self._sentences(text):
            peak, said = _FAINTEST, True
            for samples in self._halves.sound(planned, _FIRST_FRAMES):
                peak = max(peak, float(np.abs(samples).max()))
                yield Audio(samples * (_PEAK / max(peak, self._loudest)), rate_hz)
            self._loudest = max(peak, 0.9 * self._loudest)
            yield Audio(silence(_PAUSE_S, rate_hz), rate_hz)
        if not said:
            raise _nothing_to_say()

    def _sentences(self, text: str) -> Iterator[Samples]:
        for phonemes in filter(None, self._model.phonemize(_script(text, self._language))):
            ids = self._model.phonemes_to_ids(phonemes)
            yield np.asarray(self._model.phoneme_ids_to_audio(ids, self._config))


class OpenJTalkVoice:
    def __init__(self, speed_percent: int) -> None:
        from firmware_app.languages.ja._pronounce_engine import pyopenjtalk

        self._engine = pyopenjtalk
        self._speed = speed_percent / 100

    def phonemes(self, text: str) -> str:
        """In katakana, as pronounced."""
        return str(self._engine.g2p(_script(text, "ja"), kana=True))

    def speak(self, text: str) -> Audio:
        try:
            labels = self._engine.extract_fullcontext(_script(text, "ja"))
        except RuntimeError as error:
            raise AudioError(f"the Japanese voice cannot read this text ({error}); shorten it") from error
        if not labels:  # the engine crashes on none
            raise _nothing_to_say()
        samples, rate_hz = self._engine.synthesize(labels, speed=self._speed)
        if not np.abs(samples).max() < _RUNAWAY_LEVEL:
            raise AudioError("the Japanese voice broke down on this text; split it with punctuation")
        return _joined([samples.astype(np.float32)], rate_hz)


class EspeakVoice:
    def __init__(self, language: str, speed_percent: int) -> None:
        self._language, self._engine = language, Espeak(language, speed_percent)

    def speak(self, text: str) -> Audio:
        audio = self._engine.synthesize(_script(text, self._language))
        return _joined([audio.samples], audio.rate_hz)


def load_voice(language: str, settings: Settings) -> Voice:
    chosen = settings.voices.get(language, VoiceSettings())
    if chosen.piper_model:
        try:
            return PiperVoice(chosen.piper_model, language, chosen.speed_percent, settings.threads)
        except Exception as error:  # ONNX Runtime's errors share no narrower base
            cause = " ".join(str(error).split())
            raise SettingsError(
                f"voice.{language}.piper_model: cannot load {chosen.piper_model} ({cause}); "
                "give a Piper .onnx file with its .onnx.json beside it"
            ) from error
    if language == "ja":
        return OpenJTalkVoice(chosen.speed_percent)
    if language == "en":
        return PiperVoice(
            installed("voice-en")["voice.onnx"], language, chosen.speed_percent, settings.threads
        )
    if language in NAMES:
        return EspeakVoice(language, chosen.speed_percent)
    raise LanguageError(f"there is no voice for {language!r}; use one of: {', '.join(NAMES)}")


def say(text: str, language: str, out: Path) -> None:
    """Speak a user's text into a WAV file."""
    if len(text) > MAX_CHARACTERS:
        raise AudioError(f"the text is longer than {MAX_CHARACTERS} characters; split it")
    if language == "en" and any(unicodedata.east_asian_width(c) == "W" and c.isalpha() for c in text):
        raise LanguageError("the English voice cannot read this script; use --language ja, or Latin letters")
    write_wav(out, load_voice(language, load_settings()).speak(text))


def _script(text: str, language: str) -> str:
    """The engine's input. Text stays text: Piper reads [[…]] as phonemes, eSpeak obeys control codes."""
    normal = unicodedata.normalize("NFKC", text)
    plain = " ".join("".join(c if c.isprintable() and c not in "[]" else " " for c in normal).split())
    if not any(map(str.isalnum, plain)):
        raise _nothing_to_say()
    if language not in _WITH_READING_RULES:
        return plain
    return str(import_module(f"firmware_app.languages.{language}._pronounce").pronounce(plain))


def _joined(parts: list[Samples], rate_hz: int) -> Audio:
    """At one level for every voice; OpenJTalk's own output can exceed full scale."""
    if not any(part.any() for part in parts):
        raise _nothing_to_say()
    samples = np.concatenate(parts)
    return Audio(samples * (_PEAK / float(np.abs(samples).max())), rate_hz)


def _nothing_to_say() -> AudioError:
    return AudioError("the text holds nothing that the voice can say; give words in the voice's language")
