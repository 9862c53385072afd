"""Loads a language's recognizer: the installed Whisper, or the sherpa-onnx model that the settings name."""

from pathlib import Path

import sherpa_onnx

from firmware_app._errors import SettingsError
from firmware_app._settings import RecognizerKind, RecognizerSettings, Settings
from firmware_app.assets._store import installed
from firmware_app.speech._audio import LISTENING_RATE_HZ
from firmware_app.speech._gate import Speech
from firmware_app.speech._recognizer import Recognizer, Transcript, checked
from firmware_app.speech._whisper import WhisperRecognizer


class SherpaRecognizer:
    """Any sherpa-onnx model that needs no special care."""

    def __init__(self, model: sherpa_onnx.OfflineRecognizer, language: str) -> None:
        self._model, self._language = model, language

    def transcribe(self, speech: Speech) -> Transcript:
        stream = self._model.create_stream()
        stream.accept_waveform(LISTENING_RATE_HZ, speech.samples)
        self._model.decode_stream(stream)
        text = stream.result.text
        # Some transducers write only capitals, which would be taken for initials.
        return checked(text.lower() if text.isupper() else text, self._language, speech.voiced_s)


def load_recognizer(language: str, settings: Settings) -> Recognizer:
    chosen = settings.recognizers.get(language)
    if chosen is None:
        files = installed("whisper")
        return WhisperRecognizer(
            files["encoder.onnx"], files["decoder.onnx"], files["tokens.txt"], language, settings.threads
        )
    try:
        return _load_chosen(chosen, language, settings.threads)
    except Exception as error:  # ONNX Runtime's errors share no narrower base
        raise SettingsError(
            f"recognizer.{language}.folder: cannot load a {chosen.kind} model from {chosen.folder} "
            f"({' '.join(str(error).split())}); check the folder and the kind"
        ) from error


def _load_chosen(chosen: RecognizerSettings, language: str, threads: int) -> Recognizer:
    files = sorted(chosen.folder.iterdir(), key=lambda path: ("int8" not in path.name, path.name))

    def find(*patterns: str) -> Path:
        for path in files:
            if any(map(path.match, patterns)):
                return path
        raise FileNotFoundError(f"no file named {patterns[0]}")

    def models(*stems: str) -> list[str]:
        return [*(str(find(f"{stem}*.onnx", f"{stem}*.ort")) for stem in stems), str(tokens)]

    tokens, factory = find("*tokens.txt"), sherpa_onnx.OfflineRecognizer
    match chosen.kind:
        case RecognizerKind.WHISPER:
            return WhisperRecognizer(
                find("*encoder*.onnx"), find("*decoder*.onnx"), tokens, language, threads
            )
        case RecognizerKind.SENSE_VOICE:
            model = factory.from_sense_voice(
                *models("model"), num_threads=threads, language=language, use_itn=True
            )
        case RecognizerKind.TRANSDUCER:
            # With no type given, the model's metadata tells icefall's from NeMo's.
            model = factory.from_transducer(
                *models("encoder", "decoder", "joiner"), num_threads=threads, model_type=""
            )
        case RecognizerKind.CANARY:
            model = factory.from_nemo_canary(
                *models("encoder", "decoder"), src_lang=language, tgt_lang=language, num_threads=threads
            )
        case RecognizerKind.MOONSHINE if any(path.match("preprocess*") for path in files):
            model = factory.from_moonshine(
                *models("preprocess", "encode", "uncached_decode", "cached_decode"), num_threads=threads
            )
        case RecognizerKind.MOONSHINE:
            model = factory.from_moonshine_v2(*models("encoder", "decoder"), num_threads=threads)
    return SherpaRecognizer(model, language)
