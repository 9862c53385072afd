"""The worker process: it holds the models, and does one task at a time."""

import sys
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from multiprocessing.connection import Connection

from firmware_app._errors import AudioError, WaywordError
from firmware_app._interpreter import Interpreter
from firmware_app._settings import Settings, VoiceSettings
from firmware_app.device._messages import Line, Purpose
from firmware_app.device._prompts import yes_or_no
from firmware_app.device._worker import (
    Broken,
    Described,
    Hear,
    Heard,
    Piece,
    Reply,
    Unspeakable,
    UsePair,
    Work,
)
from firmware_app.field._log_entries import LogEntry
from firmware_app.field._trace import describe
from firmware_app.languages._protocol import pair_of
from firmware_app.phrasebook._layers import open_phrasebook
from firmware_app.speech._audio import Audio, silence
from firmware_app.speech._gate import SpeechGate
from firmware_app.speech._listener import Stopwatch
from firmware_app.speech._phrase_cache import CachedVoice
from firmware_app.speech._recognizer_models import load_recognizer
from firmware_app.speech._voices import Voice, load_voice
from firmware_app.speech._whisper import WhisperRecognizer
from firmware_app.translation._result import Result

_SLOW = 0.75
_CLEAR_LANGUAGE = 0.9


class Engine:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._interpreters: dict[tuple[str, str], Interpreter] = {}
        self._voices: dict[tuple[str, bool], Voice] = {}
        active, *others = dict.fromkeys(pair_of(*pair) for pair in settings.device.pairs)
        for pair in others:
            open_phrasebook(pair)  # any compiling is done now, and not while somebody waits
        self._interpreter(*active)
        self._gate = SpeechGate()
        # Always the installed Whisper: the other recognizers cannot tell the language.
        identifier = load_recognizer(settings.device.pairs[0][0], replace(settings, recognizers={}))
        assert isinstance(identifier, WhisperRecognizer)
        self._identifier = identifier

    def _interpreter(self, source: str, target: str) -> Interpreter:
        """Only one pair is kept, both ways."""
        if (source, target) not in self._interpreters:
            self._interpreters.clear()
            self._voices.clear()
            for direction in ((source, target), (target, source)):
                interpreter = self._interpreters[direction] = Interpreter(*direction)
                self._voices[direction[1], False] = interpreter._voice
                interpreter._warm_up()
        return self._interpreters[source, target]

    def do(self, work: Work, send: Callable[[Piece], None]) -> Reply:
        if isinstance(work, UsePair):
            self._interpreter(*work.pair)
            return work
        if isinstance(work, LogEntry):
            translator = self._interpreter(work.source, work.target)._translator
            return Described(describe(work, translator, self._settings))
        return self.hear(work) if isinstance(work, Hear) else self.speak(work, send)

    def hear(self, task: Hear) -> Heard:
        direction, doubt = task.request.directions[0], task.doubt
        if len(task.request.directions) > 1:
            speech = self._gate.find_speech(task.audio.samples)
            if speech is None:
                return Heard(direction.source, Result.refusal("", "no speech was heard"))
            chances = self._identifier.identify_language(speech, [d.source for d in task.request.directions])
            direction = max(task.request.directions, key=lambda each: chances[each.source])
            if chances[direction.source] < _CLEAR_LANGUAGE * sum(chances.values()):
                doubt = doubt or "it is not clear which language was spoken"
        interpreter = self._interpreter(direction.source, direction.target)
        if task.request.yes_or_no:
            text = interpreter._listener.listen(task.audio, Stopwatch()).text
            answer = yes_or_no(text, direction.source)
            return Heard(direction.source, None, None if answer and doubt else answer)
        result = interpreter._interpret_audio(task.audio, direction.context)
        return Heard(direction.source, result.doubted(doubt) if doubt else result, doubt=doubt)

    def speak(self, line: Line, send: Callable[[Piece], None]) -> Audio | Unspeakable:
        key = (line.language, line.slow)
        if key not in self._voices:
            usual = self._settings.voices.get(line.language, VoiceSettings())
            slow = replace(usual, speed_percent=round(usual.speed_percent * (_SLOW if line.slow else 1)))
            self._voices[key] = load_voice(
                line.language, replace(self._settings, voices={line.language: slow})
            )
        voice = self._voices[key]
        try:
            if line.purpose is Purpose.PROMPT or not isinstance(voice, CachedVoice):
                return voice.speak(line.text)
            for audio in voice.stream(line.text):
                send(Piece(audio))
            return Audio(silence(0, audio.rate_hz), audio.rate_hz)
        except AudioError as error:
            return Unspeakable(str(error))


def serve(connection: "Connection[Reply | Piece | None, Settings | Work]") -> None:
    """Until the device goes away. After any surprise the process ends, and a new one is started."""
    with suppress(EOFError, ConnectionError):
        try:
            settings = connection.recv()
            assert isinstance(settings, Settings)
            engine = Engine(settings)
            connection.send(None)
            while True:
                task = connection.recv()
                assert not isinstance(task, Settings)
                connection.send(engine.do(task, connection.send))
        except WaywordError as error:
            connection.send(Broken(str(error)))


if __name__ == "__main__":
    serve(Connection(int(sys.argv[1])))
