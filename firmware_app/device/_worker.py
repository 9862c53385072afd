"""Keeps a worker process alive. A native call that is stuck can only be killed, so the models live there."""

import logging
import socket
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field, replace
from multiprocessing.connection import Connection
from queue import SimpleQueue
from typing import Any

from firmware_app._settings import Settings
from firmware_app.device._machine import DEADLINES_S, State
from firmware_app.device._messages import Line, Record
from firmware_app.field._log_entries import LogEntry
from firmware_app.speech._audio import Audio
from firmware_app.translation._result import Result

PATIENCE_S = 25.0  # for a task, plus twice the length of its recording
_LOADING_S = 80.0
_LONGEST_BACKOFF_S = 60.0
_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Hear:
    request: Record
    audio: Audio  # at the listening rate
    doubt: str


@dataclass(frozen=True, slots=True)
class Heard:
    language: str
    result: Result | None  # None for a yes-or-no question
    yes: bool | None = None
    doubt: str = ""  # about the recording or its language


@dataclass(frozen=True, slots=True)
class Described:
    changes: dict[str, Any]  # to a log entry


@dataclass(frozen=True, slots=True)
class Piece:
    """The next stretch of a line that is still being synthesized. The reply proper is what remains."""

    audio: Audio


@dataclass(frozen=True, slots=True)
class Unspeakable:
    reason: str


@dataclass(frozen=True, slots=True)
class Broken:
    reason: str


@dataclass(frozen=True, slots=True)
class UsePair:
    """Load these languages in place of the last. It is its own reply."""

    pair: tuple[str, str]


Work = Hear | Line | LogEntry | UsePair
Reply = UsePair | Heard | Described | Audio | Unspeakable | Broken


@dataclass(slots=True, eq=False)
class Task:
    work: Work | Settings
    reply: Reply | None = None
    done: bool = False
    pieces: deque[Audio] = field(default_factory=deque)  # that came before the reply


class Worker:
    """Never blocks its caller: a thread does the talking, and calls `wake` when a task is done."""

    def __init__(self, settings: Settings, wake: Callable[[], None]) -> None:
        self._settings, self._wake = settings, wake
        self.process: subprocess.Popen[bytes] | None = None
        self.working: bool | None = None  # None until the first start has ended
        self._outbox: SimpleQueue[Task | None] = SimpleQueue()
        self._waiting: deque[Task] = deque()
        self._current: Task | None = None
        self._deadline = self._start_at = self._backoff_s = 0.0

    @property
    def busy(self) -> bool:
        return self._current is not None or bool(self._waiting)

    def submit(self, work: Work) -> Task:
        if not self.working:
            return Task(work, Broken("the models are not loaded"), done=True)
        self._waiting.append(Task(work))
        return self._waiting[-1]

    def use_pair(self, pair: tuple[str, str]) -> None:
        """Also for any later process, which loads the first pair of its settings."""
        device = self._settings.device
        if set(pair) != set(device.pairs[0]):
            pairs = tuple(dict.fromkeys((pair, *device.pairs)))
            self._settings = replace(self._settings, device=replace(device, pairs=pairs))
            self.submit(UsePair(pair))

    def withdraw(self, task: Task | None) -> None:
        if task is not None and task in self._waiting:
            self._waiting.remove(task)

    def advance(self, now: float) -> None:
        task = self._current
        if self.process is None:
            if now >= self._start_at:
                self._start(now)
        elif task and task.done and isinstance(task.reply, Broken):
            self._fail(task.reply.reason, now)
        elif task and task.done:
            self.working, self._current = True, None
            if isinstance(task.work, Hear):
                self._backoff_s = 0.0
        elif task and now >= self._deadline:
            self._fail("the worker process does not answer", now)
        elif not task and self.process.poll() is not None:
            self._fail("the worker process ended", now)
        if self._current is None and self._waiting:
            task = self._waiting.popleft()
            length_s = task.work.audio.seconds if isinstance(task.work, Hear) else 0
            patience_s = _LOADING_S if isinstance(task.work, UsePair) else PATIENCE_S
            self._send(task, now + patience_s + 2 * length_s)

    def close(self) -> None:
        self._outbox.put(None)
        if self.process:
            self.process.kill()
            with suppress(subprocess.TimeoutExpired):
                self.process.wait(2)
        self.process = self._current = None

    def _send(self, task: Task, deadline: float) -> None:
        self._current, self._deadline = task, deadline
        self._outbox.put(task)

    def _start(self, now: float) -> None:
        ours, theirs = socket.socketpair()
        with ours, theirs:
            try:
                self.process = subprocess.Popen(
                    [sys.executable, "-P", "-m", "firmware_app.device._engine", str(theirs.fileno())],
                    pass_fds=[theirs.fileno()],
                    stdin=subprocess.DEVNULL,
                    stdout=subprocess.DEVNULL,
                    process_group=0,  # Ctrl-C is for the device, which then ends the worker
                )
            except OSError as error:
                self._fail(f"cannot start the worker process: {error.strerror}", now)
                return
            self._outbox = SimpleQueue()
            threading.Thread(target=self._relay, args=(ours.detach(), self._outbox), daemon=True).start()
        self._send(Task(self._settings), now + DEADLINES_S[State.STARTING])

    def _relay(self, descriptor: int, outbox: "SimpleQueue[Task | None]") -> None:
        with Connection(descriptor) as connection:
            while task := outbox.get():
                try:
                    connection.send(task.work)
                    while isinstance(reply := connection.recv(), Piece):
                        task.pieces.append(reply.audio)
                        self._wake()
                    task.reply = reply
                except (EOFError, OSError):
                    task.reply = Broken("the worker process ended")
                task.done = True
                self._wake()

    def _fail(self, reason: str, now: float) -> None:
        _log.error("%s (starting the models again)", reason)
        self.close()
        self.working = False
        for task in self._waiting:
            task.reply, task.done = Broken(reason), True
        self._waiting.clear()
        self._start_at = now + self._backoff_s
        self._backoff_s = min(max(2 * self._backoff_s, 1.0), _LONGEST_BACKOFF_S)
