"""The real microphone and speaker, opened again whenever they go away."""

import logging
import threading
import time
from collections.abc import Callable
from typing import TypeVar

from firmware_app._settings import AudioSettings
from firmware_app.device._errors import HardwareError
from firmware_app.device._messages import Part
from firmware_app.device._streams import Loudspeaker, Microphone, portaudio
from firmware_app.speech._audio import Audio, Samples

_CHECK_S = 1.0
_RETRY_S = 3.0
_STUCK_S = 30.0
_Opened = TypeVar("_Opened")
_log = logging.getLogger(__name__)


class SoundCard:
    """Opening and closing can block for ever in a driver, so a thread of its own does that."""

    def __init__(self, settings: AudioSettings, *, listen: bool = True) -> None:
        self._portaudio = portaudio()
        self._settings, self._listen = settings, listen
        self._microphone: Microphone | None = None
        self._speaker: Loudspeaker | None = None
        self._complaints: dict[Part, str] = {}
        self._checked_at = time.monotonic()
        self._closing = threading.Event()
        self._keeper = threading.Thread(target=self._keep, daemon=True)
        self._keeper.start()

    def take(self) -> list[Samples | None]:
        return microphone.take() if (microphone := self._microphone) else []

    def play(self, audio: Audio) -> None:
        if (speaker := self._speaker) and speaker.flowing():
            speaker.play(audio)

    def playing(self) -> bool:
        return speaker.playing() if (speaker := self._speaker) else False

    def hush(self) -> None:
        if speaker := self._speaker:
            speaker.hush()

    def faults(self) -> set[Part]:
        streams = {Part.MICROPHONE: self._microphone, Part.SPEAKER: self._speaker}
        return {part for part, stream in streams.items() if not (stream and stream.flowing())}

    def responsive(self) -> bool:
        return time.monotonic() - self._checked_at < _STUCK_S

    def close(self) -> None:
        self._closing.set()
        self._keeper.join(3)

    def _keep(self) -> None:
        self._open()
        opened_at = time.monotonic()
        while not self._closing.wait(_CHECK_S):
            self._checked_at = time.monotonic()
            streams = (
                {Part.SPEAKER: self._speaker},
                {Part.MICROPHONE: self._microphone} if self._listen else {},
            )
            broken = False
            for part, stream in (streams[0] | streams[1]).items():
                broken |= stream is None or stream.stalled()
                if stream and stream.stalled():
                    self._complain(part, f"the {part} has stopped; check its cable")
                elif stream and stream.flowing():
                    self._complaints.pop(part, None)
            if broken and not self.playing() and self._checked_at - opened_at >= _RETRY_S:
                self._shut()
                # PortAudio lists the cards only as it starts, and offers no public way to look again.
                self._portaudio._terminate()
                self._portaudio._initialize()
                self._open()
                opened_at = time.monotonic()
        self._shut()

    def _open(self) -> None:
        self._speaker = self._try(Part.SPEAKER, lambda: Loudspeaker(self._settings.speaker))
        if self._listen:
            self._microphone = self._try(Part.MICROPHONE, lambda: Microphone(self._settings.microphone))

    def _try(self, part: Part, opener: Callable[[], _Opened]) -> _Opened | None:
        try:
            return opener()
        except HardwareError as error:
            self._complain(part, str(error))
            return None

    def _complain(self, part: Part, complaint: str) -> None:
        if self._complaints.get(part) != complaint:
            self._complaints[part] = complaint
            _log.error("%s", complaint)

    def _shut(self) -> None:
        streams = (self._microphone, self._speaker)
        self._microphone = self._speaker = None
        for stream in filter(None, streams):
            stream.close()
