"""Speech in, translated speech out."""

import os
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from pathlib import Path

from firmware_app._errors import AudioError, LanguageError
from firmware_app._memory import release_memory
from firmware_app._settings import load_settings
from firmware_app.speech._audio import Audio, TooLongError, read_audio, write_wav
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.speech._outputs import output_paths, remove_stale
from firmware_app.speech._phrase_cache import CachedVoice
from firmware_app.speech._voices import load_voice
from firmware_app.translation._context import Context
from firmware_app.translation._hearing import Hearing
from firmware_app.translation._result import Result, Status
from firmware_app.translation._translator import Translator

_GREETINGS = {"en": "Hello.", "ja": "はい。", "fr": "Bonjour.", "de": "Hallo.", "ko": "네."}
_IN_ANY_LANGUAGE = "1"


class Interpreter:
    """Translates recordings in one direction. Keeps its models loaded; for one thread at a time."""

    def __init__(self, source: str, target: str) -> None:
        self._source, self._target = source, target
        self._settings = load_settings()
        self._translator = Translator(source, target)
        self._hearing = Hearing(self._translator)
        self._listener = Listener(source, self._settings)

    def interpret(self, recording: str | os.PathLike[str]) -> Result:
        """Translate a WAV, FLAC, MP3 or Ogg file; the result's `source` is what was heard.

        Silence, noise and more than 30 s are refusals. A file that cannot be read raises AudioError.
        """
        stopwatch = Stopwatch()
        try:
            audio = read_audio(Path(recording))
        except TooLongError as error:
            stopwatch.lap("read")
            return _timed(Result.refusal("", str(error)), stopwatch.ms)
        stopwatch.lap("read")
        reading = stopwatch.ms
        result = self._interpret_audio(audio, Context())
        return _timed(result, {**reading, **{k: ms for k, ms in result.ms.items() if k != "total"}})

    def _interpret_audio(self, audio: Audio, context: Context) -> Result:
        stopwatch = Stopwatch()
        heard = self._listener.listen(audio, stopwatch)
        if not heard.text:
            return _timed(Result.refusal("", f"{heard.doubt}; please say it again"), stopwatch.ms)
        result = self._hearing.translate(
            heard.text, heard.confidences, heard.listen_again, context, heard.guidance
        )
        release_memory()
        stopwatch.lap("translate")
        return _timed(result.doubted(heard.doubt) if heard.doubt else result, stopwatch.ms)

    def speak(self, result: Result, out: str | os.PathLike[str]) -> Result:
        """Write a translation as a WAV file, and return it with the time taken added to `ms`.

        A refusal has nothing to say, and raises AudioError.
        """
        if result.status is Status.REFUSED:
            raise AudioError("a refusal has no translation to speak; check the result's status first")
        voice = self._voice
        stopwatch = Stopwatch()
        write_wav(Path(out), voice.speak(result.text))
        stopwatch.lap("speak")
        ms = {**result.ms, **stopwatch.ms}
        ms["total"] = round(ms.pop("total") - result.ms.get("speak", 0) + ms["speak"], 1)
        return replace(result, ms=ms)

    @cached_property
    def _voice(self) -> CachedVoice:
        return CachedVoice(load_voice(self._target, self._settings))

    def _warm_up(self) -> None:
        """Load now what the first utterance would otherwise wait for."""
        greeting = _GREETINGS.get(self._source, _IN_ANY_LANGUAGE)
        self._translator._repairs(greeting, Context())
        answer = self._translator.translate(greeting).text
        with suppress(LanguageError):  # with no voice, the translations can still be read
            self._voice.uncached.speak(answer or _GREETINGS.get(self._target, _IN_ANY_LANGUAGE))
        release_memory()


def interpret_batch(
    source: str, target: str, recordings: Sequence[Path], out: Path | None
) -> Iterator[tuple[Result, AudioError | None]]:
    """A result for every recording, in order, with the error if there was one."""
    outputs = output_paths(out, recordings) if out else [None] * len(recordings)
    interpreter = Interpreter(source, target)
    for recording, output in zip(recordings, outputs, strict=True):
        result, failure = None, None
        try:
            result = interpreter.interpret(recording)
            if output and result.status is Status.REFUSED:
                remove_stale(output)
            elif output:
                result = interpreter.speak(result, output)
        except AudioError as error:
            failure = error
        yield result or Result.refusal("", str(failure)), failure


def _timed(result: Result, ms: Mapping[str, float]) -> Result:
    return replace(result, ms={**ms, "total": round(sum(ms.values()), 1)})
