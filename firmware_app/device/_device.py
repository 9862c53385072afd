"""The loop that joins the state machine to the pins, the sound card and the worker."""

import logging
import signal
import time
from collections.abc import Callable
from contextlib import closing
from queue import Empty, SimpleQueue

from firmware_app._errors import SetupError
from firmware_app._settings import Settings
from firmware_app.device import _messages as m
from firmware_app.device._card import Card
from firmware_app.device._diary import Diary
from firmware_app.device._ears import Ears
from firmware_app.device._machine import Machine, State
from firmware_app.device._mouth import Mouth
from firmware_app.device._panel import Panel
from firmware_app.device._preferences import load_preferences, save_preferences
from firmware_app.device._prompts import Prompt, prompt
from firmware_app.device._systemd import Notifier
from firmware_app.device._worker import Hear, Heard, Task, Worker
from firmware_app.field._scribe import Receipt, refused
from firmware_app.translation._result import Status

POWER_OFF_STATUS = 80  # the service unit switches the board off on this
_STEP_S = 0.0625  # half a step of the light
_log = logging.getLogger(__name__)


class Alarm:
    """Cuts the loop's sleep short. Unlike an Event, it is safe in a signal handler."""

    def __init__(self) -> None:
        self._rings: SimpleQueue[None] = SimpleQueue()

    def ring(self) -> None:
        self._rings.put(None)

    def sleep(self, seconds: float) -> None:
        try:
            self._rings.get(timeout=seconds)
        except Empty:
            return


class Device:
    def __init__(
        self, settings: Settings, card: Card, panel: Panel, wake: Callable[[], None], now: float
    ) -> None:
        self._card, self._panel, self._now = card, panel, now
        languages = {language for pair in settings.device.pairs for language in pair}
        self._emergency = [prompt(Prompt.FAILED, language) for language in sorted(languages)]
        self.machine = Machine(settings.device, load_preferences(settings.device), now)
        self.worker = Worker(settings, wake)
        self.worker.use_pair(self.machine.preferences.pair)
        self.exit: m.Exit | None = None
        self._ears = Ears(kiosk=settings.device.kiosk, quietest_speech_db=settings.audio.quietest_speech_db)
        self._mouth = Mouth(card, self.worker, settings.audio.lead_in_ms)
        self._notifier = Notifier()
        self._diary = Diary(settings, self.worker) if settings.log.on else None
        self._flagging: Receipt | None = None
        self._ended_at = now  # the last recording
        self._working: dict[m.Part, bool] = {}
        self._request: m.Record | None = None
        self._hearing: Task | None = None
        self._heard_to = 0  # how much of the recording that task has
        self._job: int | None = None  # for which the machine awaits it
        self._light, self._light_since = m.Light.OFF, now
        self._status = ""

    def step(self, now: float) -> None:
        self._now = now
        self.worker.advance(now)
        self._check_health()
        speaking = self.machine.state in (State.SPEAKING, State.STOPPING) or self._card.playing()
        for samples in self._card.take():
            for change in self._ears.hear(samples, speaking=speaking):
                self._handle(change)
        for event in self._panel.events(now):
            self._handle(event)
        self._handle(m.Tick())
        self._recognize()
        if outcome := self._mouth.advance():
            self._check_health()  # a speaker that went away has not played it
            self._handle(outcome)
        self.worker.advance(now)
        self._keep_diary()
        self._panel.show(self._light, now - self._light_since)
        if self._card.responsive():
            self._notifier.feed(now)

    def terminate(self) -> None:
        self._handle(m.Terminate())

    def close(self) -> None:
        self._notifier.send("STOPPING=1")
        if self._diary:
            self._diary.close()
        self.worker.close()

    def _keep_diary(self) -> None:
        if self._diary:
            self._diary.advance(self._now, self.machine.state, sounding=self._card.playing())
            self.worker.advance(self._now)
        if self._flagging and self._flagging.done():
            receipt, self._flagging = self._flagging, None
            self._handle(m.Flagged(receipt.result()))

    def _note(self, action: m.Note) -> None:
        if not (self._diary and self._request):
            return
        task = self._hearing
        work, reply = (task.work, task.reply) if task else (None, None)
        if isinstance(work, Hear) and isinstance(reply, Heard) and reply.result is action.result:
            audio, doubt = work.audio, reply.doubt  # exactly what the recognizer was given
        else:
            audio, doubt = self._ears.recording()
        self._diary.note(action, self._request, audio, doubt, self._ended_at)

    def _check_health(self) -> None:
        faults = self._card.faults()
        found = {part: part not in faults for part in (m.Part.SPEAKER, m.Part.MICROPHONE)}
        if self.worker.working is not None:
            found[m.Part.MODELS] = self.worker.working
        for part, working in found.items():
            if self._working.get(part) is working:
                continue
            self._working[part] = working
            if part is m.Part.MODELS and working:
                working = self._prepare()
            # Looking for a lost microphone closes the speaker too, which is no news.
            if working or part is not m.Part.SPEAKER or self.machine.state is not State.FAULT:
                self._handle(m.Health(part, working))
            else:
                del self._working[part]

    def _prepare(self) -> bool:
        self._mouth.rehearse(self._emergency)
        try:
            self._ears.watch_for_speech()
        except SetupError as error:
            _log.error("%s", error)
            return False
        return True

    def _handle(self, event: m.Event) -> None:
        starting = self.machine.state is State.STARTING
        self._panel.witness(event)
        for action in self.machine.handle(event, self._now):
            self._panel.witness(action)
            self._do(action)
        if starting and self.machine.state not in (State.STARTING, State.OFF):
            self._notifier.send("READY=1")
        if self.machine.light is not self._light:
            self._light, self._light_since = self.machine.light, self._now
        asking = self._light is m.Light.CONFIRMING and self.machine.state is State.SPEAKING
        status = "asking" if asking else self._light.value
        if status != self._status:
            self._status = status
            self._notifier.send(f"STATUS={status}")

    def _do(self, action: m.Action) -> None:
        match action:
            case m.Record():
                self._drop_hearing()
                self._request = action
                self._ears.record()
            case m.Recognize(job):
                self._job, self._ended_at = job, self._now
                if not (self._hearing and self._ears.silent_since(self._heard_to)):
                    self._start_hearing()
            case m.Discard():
                self._drop_hearing()
                self._ears.discard()
            case m.Say():
                self._mouth.say(action, self.machine.preferences.volume)
            case m.Hush():
                self._mouth.hush()
            case m.Preferences():
                save_preferences(action)
                self.worker.use_pair(action.pair)
            case m.Note():
                self._note(action)
            case m.Settle() if self._diary:
                self._diary.settle(action)
            case m.Flag():
                self._flagging = self._diary.flag() if self._diary else refused()
            case m.Exit():
                self.exit = action

    def _drop_hearing(self) -> None:
        self.worker.withdraw(self._hearing)
        self._hearing = self._request = self._job = None

    def _start_hearing(self) -> None:
        assert self._request
        self.worker.withdraw(self._hearing)
        self._hearing = self.worker.submit(Hear(self._request, *self._ears.recording()))
        self._heard_to = self._ears.position

    def _foresee(self, heard: Heard) -> None:
        if heard.result and heard.result.status is Status.SURE:
            target = next(code for code in self.machine.preferences.pair if code != heard.language)
            self._mouth.foresee(m.Line(m.Purpose.TRANSLATION, target, heard.result.text))

    def _recognize(self) -> None:
        if self.machine.state is State.LISTENING:
            self._job = None
            # A pause may be the end, so start now. The result stands only if nothing follows.
            current = self._hearing and self._ears.silent_since(self._heard_to)
            if not current and not self.worker.busy and self._ears.paused():
                self._start_hearing()
            elif current and self._hearing and isinstance(self._hearing.reply, Heard):
                self._foresee(self._hearing.reply)
        elif self._job is not None and self._hearing and self._hearing.done:
            job, reply, self._job = self._job, self._hearing.reply, None
            if not isinstance(reply, Heard):
                self._handle(m.Failed(job))
            elif reply.result is None:
                self._handle(m.Answered(job, reply.yes))
            else:
                self._handle(m.Interpreted(job, reply.language, reply.result))


def run(settings: Settings, card: Card, panel: Panel, alarm: Alarm) -> int:
    """Until a signal or a gesture ends it. Returns the exit status."""
    signals: list[int] = []

    def note(number: int, frame: object) -> None:
        signals.append(number)
        alarm.ring()

    for number in (signal.SIGTERM, signal.SIGINT, signal.SIGHUP):
        signal.signal(number, note)
    with closing(Device(settings, card, panel, alarm.ring, time.monotonic())) as device:
        while device.exit is None:
            device.step(time.monotonic())
            alarm.sleep(_STEP_S)
            if signals:
                device.terminate()
        return POWER_OFF_STATUS if device.exit.power_off else 0
