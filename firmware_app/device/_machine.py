"""The device's behaviour: events in, actions out, the time passed in. It touches nothing itself."""

import math
from dataclasses import replace
from enum import StrEnum, auto

from firmware_app._settings import DeviceSettings
from firmware_app.device import _messages as m
from firmware_app.device._conversation import Conversation, Turn
from firmware_app.device._messages import Gesture, Light, Line, Part, Tone
from firmware_app.device._prompts import Prompt, prompt
from firmware_app.field._log_entries import Outcome
from firmware_app.translation._result import Result, Status


class State(StrEnum):
    STARTING = auto()
    READY = auto()
    LISTENING = auto()
    THINKING = auto()
    SPEAKING = auto()  # any sound at all; the light tells which kind
    CONFIRMING = auto()
    FAULT = auto()
    STOPPING = auto()
    OFF = auto()


DEADLINES_S = {
    State.STARTING: 600.0,  # an index may have to be compiled
    State.LISTENING: 25.0,
    State.THINKING: 90.0,  # a backstop: the worker has its own, shorter limit
    State.SPEAKING: 90.0,
    State.CONFIRMING: 15.0,
    State.STOPPING: 6.0,
}
TAIL_S = 0.3  # people let go on the last syllable, and Japanese negates there
LOUDEST = 5
BATTERY_WARNING_S = 3.0  # a loud phrase makes the voltage dip
BATTERY_OFF_S = 63.0
_MOST_ASKINGS = 2
_MOST_KIOSK_REFUSALS = 2  # after that it is probably overhearing other people's talk


class Machine:
    def __init__(self, settings: DeviceSettings, preferences: m.Preferences, now: float) -> None:
        self._settings, self.preferences, self._now = settings, preferences, now
        self._actions: list[m.Action] = []
        self._faults: set[Part] = set()
        self._conversation = Conversation()
        self._pending: Turn | None = None  # waits for its speaker's consent
        self._unsettled = False  # the log is yet to be told the answer
        self._passing_on = -1  # the job that speaks a translation for the first time
        self._askings = 0
        self._job = 0  # replies to any other are stale
        self._side: int | None = None
        self._held = self._released = self._interrupted = False
        self._recording_until = self._confirm_until = self._active_at = now
        self._battery_low_at, self._battery_warned = math.inf, False
        self.state, self.light = State.STARTING, Light.STARTING
        self._deadline = now + DEADLINES_S[State.STARTING]

    def handle(self, event: m.Event, now: float) -> list[m.Action]:
        self._now = max(self._now, now)
        self._actions = []
        if self.state is State.OFF:
            return []
        if self.state is State.STOPPING:
            over = event in (m.Played(self._job), m.Failed(self._job), m.Terminate())
            if over or self._now >= self._deadline:
                self._exit(power_off=True)
            return self._actions
        match event:
            case m.Terminate():
                self._exit(power_off=False)
            case m.Health(part, working):
                self._health(part, working)
            case m.Battery(low):
                self._battery_low_at = min(self._battery_low_at, self._now) if low else math.inf
                self._battery_warned &= low
            case m.Gestured(gesture, side):
                self._gesture(gesture, side)
            case m.Voiced(speaking) if self._settings.kiosk:
                self._voiced(speaking)
            case m.Interpreted(self._job, language, result) if self.state is State.THINKING:
                first, second = self.preferences.pair
                self._interpreted(Turn(language, second if language == first else first, result))
            case m.Answered(self._job, yes) if self.state is State.THINKING:
                self._answered(yes)
            case m.Played(self._job) if self.state is State.SPEAKING:
                self._confirm_until = self._now + DEADLINES_S[State.CONFIRMING]
                self._rest()
            case m.Failed(self._job) if self.state in (State.THINKING, State.SPEAKING):
                self._failed()
            case m.Flagged(stored) if self.state is State.READY:
                self._say(
                    Tone.FLAGGED if stored else Tone.FAULT, light=Light.SPEAKING if stored else Light.FAULT
                )
            case m.Tick():
                self._tick()
        if self._pending is None:
            self._settle(Outcome.UNANSWERED)
        return self._actions

    def _enter(self, state: State, light: Light | None = None) -> None:
        recording = (State.LISTENING, State.THINKING)
        if self.state in recording and state not in recording:
            self._actions.append(m.Discard())
        if self.state in (State.SPEAKING, State.STOPPING):
            self._actions.append(m.Hush())
        self.state, self.light = state, light or Light(state.value)
        self._deadline = self._now + DEADLINES_S.get(state, math.inf)
        self._job += 1

    def _rest(self) -> None:
        if self._faults:
            self._pending = None
            self._enter(State.FAULT)
        elif self._pending:
            self._enter(State.CONFIRMING)
            self._deadline = self._confirm_until
        else:
            self._enter(State.READY)

    def _say(self, *parts: Line | Tone, light: Light = Light.SPEAKING, asking: Turn | None = None) -> None:
        self._pending = asking
        if Part.SPEAKER in self._faults:
            self._rest()
            return
        self._enter(State.SPEAKING, light)
        self._actions.append(m.Say(self._job, parts))

    def _note(self, language: str, result: Result) -> None:
        self._settle(Outcome.UNANSWERED)
        self._actions.append(m.Note(language, result))
        self._conversation.flaggable = True

    def _note_loss(self, reason: str) -> None:
        """Of an utterance that never got a result, unless it may have been meant for someone else."""
        if self._held:
            self._note(self.preferences.pair[self._side or 0], Result.refusal("", reason))

    def _settle(self, outcome: Outcome) -> None:
        if self._unsettled:
            self._unsettled = False
            self._actions.append(m.Settle(outcome))

    def _prompts(self, name: Prompt) -> list[Line]:
        """For whoever spoke last; in both languages if that is not known."""
        pair = self.preferences.pair
        return [prompt(name, each) for each in (pair if self._side is None else [pair[self._side]])]

    def _for_owner(self, name: Prompt) -> Line:
        return prompt(name, self.preferences.pair[0])

    def _exit(self, *, power_off: bool) -> None:
        self._pending = None
        self._enter(State.OFF)
        self._actions.append(m.Exit(power_off))

    def _power_off(self) -> None:
        self._pending = None
        self._enter(State.STOPPING, Light.STARTING)
        self._actions.append(m.Say(self._job, (self._for_owner(Prompt.GOODBYE), Tone.GOODBYE)))

    def _health(self, part: Part, working: bool) -> None:
        changed = working == (part in self._faults)
        (self._faults.discard if working else self._faults.add)(part)
        if self.state is State.STARTING:
            if part is Part.MODELS:
                self._announce()
        elif changed and (not working or self.state is State.FAULT):
            self._announce()

    def _announce(self) -> None:
        if not self._faults:
            self._say(Tone.READY)
        else:
            name = Prompt.NO_MICROPHONE if Part.MICROPHONE in self._faults else Prompt.FAILED
            self._say(Tone.FAULT, self._for_owner(name), light=Light.FAULT)

    def _failed(self) -> None:
        if self.state is State.THINKING:
            self._note_loss("the recognizer failed")
        self._pending = None
        if self.light is Light.FAULT:  # even the apology failed
            self._rest()
        else:
            self._say(Tone.FAULT, *self._prompts(Prompt.FAILED), light=Light.FAULT)

    def _tick(self) -> None:
        low_for = self._now - self._battery_low_at
        if low_for >= BATTERY_OFF_S:
            self._power_off()
        elif self._now >= self._deadline:
            self._expired()
        elif self.state in (State.READY, State.FAULT):
            if self._now - self._active_at >= self._settings.forget_after_s:
                kept = replace(self._conversation, previous=None, refusals=0)
                self._conversation = Conversation() if self._settings.kiosk else kept
            if low_for >= BATTERY_WARNING_S and not self._battery_warned:
                self._battery_warned = True
                self._say(Tone.FAULT, self._for_owner(Prompt.BATTERY_LOW), light=Light.FAULT)

    def _expired(self) -> None:
        if self.state is State.STARTING:
            self._health(Part.MODELS, working=False)
        elif self.state is State.LISTENING and self._released:
            self._think()
        elif self.state is State.LISTENING:  # never translated: its end is missing
            self._conversation.repeatable = None
            self._note_loss("the button was held too long")
            self._refuse(Prompt.TOO_LONG)
        elif self.state is State.CONFIRMING:
            self._cancel()
        else:
            self._failed()

    def _cancel(self) -> None:
        self._say(Tone.CANCELLED, light=Light.REFUSED)

    def _refuse(self, name: Prompt) -> None:
        self._conversation.refusals += 1
        tired = self._conversation.refusals > _MOST_KIOSK_REFUSALS
        if not self._held and (tired or name is not Prompt.REPHRASE):
            self._pending = None
            self._rest()  # nobody asked the kiosk, so it stays quiet
        else:
            self._say(Tone.REFUSED, *self._prompts(name), light=Light.REFUSED)

    def _gesture(self, gesture: Gesture, side: int | None) -> None:
        self._active_at = self._now
        mine = self.state is State.LISTENING and self._held and side == self._side
        if gesture is Gesture.POWER_OFF:
            self._power_off()
        elif self.state is State.STARTING:
            return
        elif self._faults:
            if self.state is State.FAULT and gesture in (Gesture.PRESS, Gesture.REPEAT):
                self._announce()
        elif gesture is Gesture.PRESS and mine:  # a finger slipped, or taps are being counted
            self._released, self._deadline = False, self._recording_until
        elif gesture is Gesture.PRESS:
            self._interrupted = self.state in (State.SPEAKING, State.THINKING)
            if self._interrupted:  # a question that was not heard out cannot be answered
                self._settle(Outcome.CANCELLED)
                self._pending = None
            self._listen(side, held=True)
        elif gesture is Gesture.RELEASE:
            if mine:
                self._released, self._deadline = True, self._now + TAIL_S
        elif gesture is Gesture.TAP:
            if mine:
                self._tapped(side)
        else:
            self._command(gesture)

    def _tapped(self, side: int | None) -> None:
        if self._pending and (side is None or self.preferences.pair[side] == self._pending.source):
            self._pass_on(self._pending)
        elif self._pending or self._interrupted:  # the listener cannot vouch for the speaker
            self._rest()
        elif side is None and self._conversation.repeatable:
            self._repeat()
        else:
            self._say(*self._prompts(Prompt.HOLD))

    def _command(self, gesture: Gesture) -> None:
        pair, volume = self.preferences.pair, self.preferences.volume
        if self.state is State.THINKING and not self._pending:
            self._conversation.flaggable = False  # or the flag would go to the utterance before
        if gesture is Gesture.FLAG:
            self._flag()
        elif self._pending and gesture in (Gesture.REPEAT, Gesture.EXPLAIN):
            self._settle(Outcome.CANCELLED)
            self._cancel()
        elif gesture is Gesture.REPEAT and self.state is State.READY:
            self._repeat()
        elif gesture is Gesture.REPEAT:
            if self._job == self._passing_on:
                self._actions.append(m.Settle(Outcome.CANCELLED))
            self._rest()
        elif gesture is Gesture.EXPLAIN:
            self._say(prompt(Prompt.EXPLAIN_KIOSK if self._settings.kiosk else Prompt.EXPLAIN, pair[1]))
        elif gesture is Gesture.NEXT_PAIR:
            pairs = self._settings.pairs
            self._prefer(replace(self.preferences, pair=pairs[(pairs.index(pair) + 1) % len(pairs)]))
            self._conversation = Conversation()
            self._say(self._for_owner(Prompt.FIRST_LANGUAGE))
        else:
            steps = {Gesture.LOUDER: min(volume + 1, LOUDEST), Gesture.QUIETER: max(volume - 1, 1)}
            self._prefer(replace(self.preferences, volume=steps.get(gesture, volume % LOUDEST + 1)))
            self._say(Tone.VOLUME)

    def _flag(self) -> None:
        self._settle(Outcome.CANCELLED)
        self._pending = None
        if self._conversation.flaggable:
            self._actions.append(m.Flag())
            self._rest()
        else:
            self._cancel()

    def _prefer(self, preferences: m.Preferences) -> None:
        self.preferences = preferences
        self._actions.append(preferences)

    def _repeat(self) -> None:
        if turn := self._conversation.repeatable:
            self._conversation.repeats += 1
            self._say(*turn.translation(slow=self._conversation.repeats > 1))
        else:
            self._cancel()

    def _voiced(self, speaking: bool) -> None:
        if speaking and self.state in (State.READY, State.CONFIRMING):
            self._listen(None, held=False)
        elif self._held:
            return
        elif speaking and self.state is State.THINKING:  # it was only a pause: keep the whole sentence
            self._enter(State.LISTENING)
            self._deadline = self._recording_until
        elif not speaking and self.state is State.LISTENING:
            self._think()

    def _listen(self, side: int | None, *, held: bool) -> None:
        self._enter(State.LISTENING)
        self._side, self._held, self._released = side, held, False
        self._recording_until = self._deadline
        pair = self.preferences.pair
        answering = self._pending is not None and not held
        if self._pending and answering:
            self._side = pair.index(self._pending.source)
        directions = self._conversation.directions(pair, self._side, owned=not self._settings.kiosk)
        self._actions.append(m.Record(directions, yes_or_no=answering))

    def _think(self) -> None:
        self._enter(State.THINKING)
        self._actions.append(m.Recognize(self._job))

    def _interpreted(self, turn: Turn) -> None:
        result = turn.result
        if not result.source.strip():
            if self._pending:  # probably a slow tap
                self._ask(self._pending)
                return
            if self._held:
                self._conversation.repeatable = None
                self._note(turn.source, result)
                self._refuse(Prompt.NOT_HEARD)
            else:
                self._rest()
            return
        self._active_at = self._now
        self._note(turn.source, result)
        self._side = self.preferences.pair.index(turn.source)
        self._conversation.repeatable = None  # or the old phrase could be taken for the new one
        if result.status is Status.SURE and result.text:
            self._pass_on(turn)
        elif result.status is Status.REFUSED or not (result.text and result.back):
            self._conversation.previous = None
            self._refuse(Prompt.REPHRASE)
        else:
            self._askings, self._unsettled = 0, True
            self._ask(turn)

    def _ask(self, turn: Turn) -> None:
        self._askings += 1
        if self._askings > _MOST_ASKINGS:
            self._cancel()
            return
        asking = Prompt.CONFIRM_BY_VOICE if self._settings.kiosk else Prompt.CONFIRM_BY_TAP
        self._say(*turn.question(asking), light=Light.CONFIRMING, asking=turn)

    def _answered(self, yes: bool | None) -> None:
        self._active_at = self._now
        if self._pending and yes:
            self._pass_on(self._pending)
        elif self._pending and yes is None:
            self._ask(self._pending)
        else:
            self._settle(Outcome.CANCELLED)
            self._say(Tone.CANCELLED, *self._prompts(Prompt.CANCELLED), light=Light.REFUSED)

    def _pass_on(self, turn: Turn) -> None:
        self._settle(Outcome.CONFIRMED)
        self._conversation.passed_on(turn)
        self._say(*turn.translation())
        self._passing_on = self._job if self.state is State.SPEAKING else -1
