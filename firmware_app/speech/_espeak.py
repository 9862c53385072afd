"""eSpeak NG, the voice of a language that has no better one."""

import io
import shutil
import subprocess

import soundfile

from firmware_app._errors import AudioError, SetupError
from firmware_app.speech._audio import Audio

_WORDS_A_MINUTE = 145  # slower than its default, since it is hard to follow
_PATIENCE_S = 20


class Espeak:
    def __init__(self, language: str, speed_percent: int) -> None:
        program = shutil.which("espeak-ng")
        if not program:
            raise SetupError(
                f"there is no voice for {language!r}; add one with `wayword models add`, "
                "or install eSpeak NG (Debian: sudo apt install espeak-ng)"
            )
        speed = str(_WORDS_A_MINUTE * speed_percent // 100)
        self._command = [program, "-v", language, "-s", speed, "-b", "1", "--stdin", "--stdout"]

    def synthesize(self, script: str) -> Audio:
        """The text goes by standard input, so that it is never an option."""
        try:
            wav = subprocess.run(
                self._command, input=script.encode(), capture_output=True, timeout=_PATIENCE_S, check=True
            ).stdout
            samples, rate_hz = soundfile.read(io.BytesIO(wav), dtype="float32")
        except (OSError, subprocess.SubprocessError, soundfile.SoundFileError) as error:
            raise AudioError(f"eSpeak NG failed ({error}); reinstall it, or add another voice") from None
        return Audio(samples, rate_hz)
