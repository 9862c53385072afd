"""The state machine, on its own."""

import copy

import pytest
from hypothesis import settings
from hypothesis import strategies as st
from hypothesis.stateful import RuleBasedStateMachine, initialize, invariant, precondition, rule

from firmware_app import Result, Status
from firmware_app._settings import DeviceSettings
from firmware_app.device import _messages as m
from firmware_app.device._gestures import Button, Gestures
from firmware_app.device._machine import DEADLINES_S, Machine, State
from firmware_app.device._messages import Gesture, Purpose

PAIR = ("en", "ja")
SIDES = st.sampled_from([0, 1, None])


class Bench:
    """Plays the machine's surroundings, and checks each action against what a bystander would know."""

    def __init__(self, kiosk: bool = False) -> None:
        self.machine, self.now = Machine(DeviceSettings(kiosk=kiosk), m.Preferences(PAIR), 0), 0.0
        self.saying: m.Say | None = None
        self.request: m.Record | None = None
        self.job, self.exit = 0, None
        self.lines: list[m.Line] = []
        self.notes: list[list[str]] = []  # as the log would have them: status, outcome, flag
        self.allowed: set[str] = set()
        self.asked: m.Line | None = None  # the question that was heard to its end

    def send(self, event: m.Event, after_s: float = 0) -> None:
        self.now += after_s
        if self.asked and self._consents(event):
            self.allowed.add(self.asked.text)
        if self.saying and event == m.Played(self.saying.job):
            lines = [part for part in self.saying.parts if isinstance(part, m.Line)]
            self.asked = next((line for line in lines if line.purpose is Purpose.BACK), None)
            self.saying = None
        for action in self.machine.handle(event, self.now):
            match action:
                case m.Say(_, parts):
                    assert self.saying is None
                    self.saying, self.asked = action, None
                    self.lines += [part for part in parts if isinstance(part, m.Line)]
                case m.Hush():
                    self.saying = None
                case m.Record():
                    self.request = action
                case m.Discard():
                    self.request = None
                case m.Recognize(job):
                    assert self.request
                    self.job = job
                case m.Note(_, result):
                    assert self.request, "the recording is gone"
                    self.notes.append([result.status])
                case m.Settle(outcome):
                    self.notes[-1].append(outcome)
                case m.Flag():
                    self.notes[-1].append("flagged")
                case m.Exit():
                    self.exit = action
            assert not (self.saying and self.request), "the microphone is input during speech"
        assert {line.text for line in self.translations()} <= self.allowed, "spoken without consent"
        confirmed = [note for note in self.notes if "confirmed" in note]
        assert len(confirmed) <= sum(not text.startswith("sure") for text in self.allowed)

    def _consents(self, event: m.Event) -> bool:
        side = self.machine.preferences.pair.index(self.asked.language)
        return event in (m.Gestured(Gesture.TAP, side), m.Gestured(Gesture.TAP), m.Answered(self.job, True))

    def translations(self) -> list[m.Line]:
        return [line for line in self.lines if line.purpose is Purpose.TRANSLATION]

    def finish(self) -> None:
        if self.saying:
            self.send(m.Played(self.saying.job))

    def start(self) -> "Bench":
        self.send(m.Health(m.Part.MODELS, True))
        self.finish()
        return self

    def talk(self, side: int | None) -> None:
        self.send(m.Gestured(Gesture.PRESS, side))
        self.send(m.Gestured(Gesture.RELEASE, side), 1)
        self.send(m.Tick(), 0.5)

    def tap(self, side: int | None) -> None:
        self.send(m.Gestured(Gesture.PRESS, side))
        self.send(m.Gestured(Gesture.TAP, side), 0.1)

    def reply(self, status: Status, source: str = "words") -> None:
        text = f"{status} {self.job}"
        if status is Status.SURE:
            self.allowed.add(text)
        result = Result(source=source, text=text, back=text, status=status, reliability=0.5)
        self.send(
            m.Interpreted(self.job, self.request.directions[0].source if self.request else "en", result)
        )


class AnySequence(RuleBasedStateMachine):
    @initialize(kiosk=st.booleans(), started=st.sampled_from([True, True, True, False]))
    def boot(self, kiosk: bool, started: bool) -> None:
        self.bench = Bench(kiosk).start() if started else Bench(kiosk)

    @rule(
        event=st.builds(
            m.Gestured, st.sampled_from([g for g in Gesture if g is not Gesture.POWER_OFF]), SIDES
        )
        | st.builds(m.Health, st.sampled_from(m.Part), st.sampled_from([True, True, False]))
        | st.builds(m.Voiced, st.booleans())
        | st.builds(m.Battery, st.booleans())
        | st.builds(m.Played, st.integers(0, 30))
        | st.builds(m.Failed, st.integers(0, 30))
    )
    def anything(self, event: m.Event) -> None:
        self.bench.send(event)

    @rule(seconds=st.sampled_from([0.1, 0.5, 5, 16, 30, 100]))
    def wait(self, seconds: float) -> None:
        self.bench.send(m.Tick(), seconds)

    @rule(side=SIDES, status=st.none() | st.sampled_from(Status), heard_out=st.booleans())
    def talk(self, side: int | None, status: Status | None, heard_out: bool) -> None:
        self.bench.talk(side)
        if status:
            self.bench.reply(status)
        if heard_out:
            self.bench.finish()

    @rule(status=st.sampled_from(Status), source=st.sampled_from(["words", ""]))
    def reply(self, status: Status, source: str) -> None:
        self.bench.reply(status, source)

    @rule(side=SIDES)
    def tap(self, side: int | None) -> None:
        self.bench.tap(side)

    @rule(yes=st.none() | st.booleans())
    def answer(self, yes: bool | None) -> None:
        self.bench.send(m.Voiced(True))
        self.bench.send(m.Voiced(False), 1)
        self.bench.send(m.Answered(self.bench.job, yes))

    @precondition(lambda self: self.bench.saying)
    @rule()
    def finish(self) -> None:
        self.bench.finish()

    @invariant()
    def a_signal_ends_it_in_any_state(self) -> None:
        clone = copy.deepcopy(self.bench.machine)
        clone.handle(m.Terminate(), self.bench.now)
        assert clone.state is State.OFF

    def teardown(self) -> None:
        """With its parts mended it comes back by itself, even if nothing ever replies."""
        if not hasattr(self, "bench"):
            return
        stopping = self.bench.machine.state in (State.STOPPING, State.OFF)  # on a flat battery
        for event in (m.Battery(False), *(m.Health(part, True) for part in m.Part)):
            self.bench.send(event)
        for _ in range(4):
            self.bench.send(m.Tick(), DEADLINES_S[State.SPEAKING])
        assert self.bench.machine.state is (State.OFF if stopping else State.READY)


TestAnySequence = AnySequence.TestCase
TestAnySequence.settings = settings(max_examples=100, stateful_step_count=30, derandomize=True, deadline=None)


def test_only_the_speaker_confirms_and_only_after_hearing_the_question() -> None:
    bench = Bench().start()
    bench.talk(0)
    bench.reply(Status.UNSURE)
    bench.tap(0)
    assert (bench.machine.state, bench.translations()) == (State.READY, [])
    bench.talk(0)
    bench.reply(Status.PARTIAL)
    bench.finish()
    bench.tap(1)
    assert (bench.machine.state, bench.translations()) == (State.CONFIRMING, [])
    bench.tap(0)
    assert [(line.purpose, line.language) for line in bench.lines[-2:]] == [
        (Purpose.PROMPT, "ja"),
        (Purpose.TRANSLATION, "ja"),
    ]


@pytest.mark.parametrize(
    ("kiosk", "refusal", "count"), [(False, False, 2), (False, True, 1), (True, False, 1)]
)
def test_repeat_forgets_after_a_refusal_and_at_a_kiosk(kiosk: bool, refusal: bool, count: int) -> None:
    bench = Bench(kiosk).start()
    for status in [Status.SURE] + [Status.REFUSED] * refusal:
        bench.talk(0)
        bench.reply(status)
        bench.finish()
    bench.send(m.Tick(), 61)
    bench.send(m.Gestured(Gesture.REPEAT))
    assert len(bench.translations()) == count


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("unsure finish tap", "unsure confirmed"),
        ("unsure finish REPEAT", "unsure cancelled"),
        ("unsure tap", "unsure cancelled"),
        ("partial finish wait", "partial unanswered"),
        ("unsure finish sure", "unsure unanswered, sure"),
        ("unsure finish REPEAT FLAG", "unsure cancelled flagged"),
        ("unsure finish FLAG tap", "unsure cancelled flagged"),
        ("sure REPEAT", "sure cancelled"),
        ("sure finish REPEAT REPEAT", "sure"),
        ("refused finish wait FLAG", "refused flagged"),
        ("sure finish talk REPEAT FLAG", "sure"),
        ("talk wait FLAG", "refused flagged"),
        ("FLAG", ""),
    ],
)
def test_the_log_is_told_what_the_speaker_did(script: str, expected: str) -> None:
    bench = Bench().start()
    steps = {
        "finish": bench.finish,
        "tap": lambda: bench.tap(0),
        "talk": lambda: bench.talk(0),
        "wait": lambda: bench.send(m.Tick(), 100),
    }
    for word in script.split():
        if word in steps:
            steps[word]()
        elif word.isupper():
            bench.send(m.Gestured(Gesture[word]))
        else:
            bench.talk(0)
            bench.reply(Status(word))
    assert ", ".join(map(" ".join, bench.notes)) == expected


def test_a_press_with_no_release_is_not_translated() -> None:
    bench = Bench().start()
    bench.send(m.Gestured(Gesture.PRESS, 0))
    bench.send(m.Tick(), 26)
    assert (bench.job, bench.machine.light) == (0, m.Light.REFUSED)


def test_a_low_battery_warns_and_then_switches_off() -> None:
    bench = Bench().start()
    bench.send(m.Battery(True))
    bench.send(m.Tick(), 4)
    assert "battery" in bench.lines[-1].text and not bench.exit
    bench.send(m.Tick(), 60)
    bench.finish()
    assert bench.exit == m.Exit(power_off=True)


@pytest.mark.parametrize(
    ("script", "expected"),
    [
        ("+FIRST .002 -FIRST .002 +FIRST 1 -FIRST .002 +FIRST .002 -FIRST", "PRESS RELEASE"),
        ("-FIRST", ""),
        ("+FIRST .005 -FIRST", ""),
        ("+FIRST .05 -FIRST", "PRESS TAP"),
        ("+FIRST +SECOND 2 -FIRST -SECOND", "PRESS RELEASE"),
        ("+FIRST 40 +SECOND 1 -SECOND", "PRESS PRESS RELEASE"),
        ("+REPEAT .1 -REPEAT 1 +REPEAT 2 -REPEAT 1 +REPEAT 6", "REPEAT EXPLAIN POWER_OFF"),
        ("+REPEAT .1 +FIRST .1 -FIRST .1 +SECOND .1 -SECOND .1 +FIRST 9", "QUIETER LOUDER NEXT_PAIR"),
        ("+ONLY .1 -ONLY .1 " * 3, "PRESS PRESS PRESS NEXT_VOLUME"),
    ],
)
def test_edges_become_gestures(script: str, expected: str) -> None:
    assert gestures_of(script, Gestures()) == gestures_of(script, Gestures(flagging=True)) == expected


@pytest.mark.parametrize(
    ("script", "plain", "logging"),
    [
        ("+REPEAT .1 -REPEAT .2 +REPEAT .1 -REPEAT", "REPEAT REPEAT", "REPEAT FLAG"),
        ("+REPEAT .1 -REPEAT .6 +REPEAT .1 -REPEAT", "REPEAT REPEAT", "REPEAT REPEAT"),
        ("+ONLY .1 -ONLY .1 " * 2 + "+ONLY 1 -ONLY", "PRESS PRESS PRESS RELEASE", "PRESS PRESS PRESS FLAG"),
        ("+ONLY .1 -ONLY .1 +ONLY 3 -ONLY", "PRESS PRESS RELEASE", "PRESS PRESS RELEASE"),
    ],
)
def test_flagging_is_a_gesture_only_with_a_log(script: str, plain: str, logging: str) -> None:
    assert (gestures_of(script, Gestures()), gestures_of(script, Gestures(flagging=True))) == (plain, logging)


def gestures_of(script: str, gestures: Gestures) -> str:
    now, found = 0.0, []
    for word in script.split():
        if word[0] in "+-":
            found += gestures.edge(Button[word[1:]], word[0] == "+", now)
        else:
            now += float(word)
    return " ".join(each.gesture.name for each in found + gestures.advance(now + 1))
