"""The whole firmware, with the real models and real sounddevice on a virtual card."""

import os
import re
import signal
import subprocess
import sys
import tempfile
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import pytest
from virtual_board import PATIENCE_S, Board, wait_for

from firmware_app._settings import Settings
from firmware_app.field._log import FieldLog
from firmware_app.field._replay import replay
from firmware_app.speech._audio import Audio, silence, write_wav
from firmware_app.speech._listener import Listener, Stopwatch

Spoken = Callable[[str, str], Audio]
LOG = '\n[log]\nmode = "audio"'


@pytest.fixture
def board(scratch_home: Path) -> Iterator[Board]:
    with tempfile.TemporaryDirectory() as folder:  # a socket's path must be short
        board = Board(Path(folder))
        yield board
        board.close()


def play(board: Board, audio: Audio) -> None:
    quiet = silence(0.4, audio.rate_hz)
    write_wav(
        board.folder / "in.wav", Audio(np.concatenate([quiet, audio.samples * 0.7, quiet]), audio.rate_hz)
    )
    player = board.spawn("paplay", "--device=room", "--latency-msec=200", str(board.folder / "in.wav"))
    wait_for(lambda: board.receive() and player.poll() is not None, lambda: "paplay hangs")


@contextmanager
def overhear(board: Board, language: str) -> Iterator[list[str]]:
    """Afterwards the list holds a transcript of what came out of the speaker."""
    options = ("--device=speaker.monitor", "--format=float32le", "--rate=16000", "--channels=1")
    recorder = board.spawn("parec", *options, "--latency-msec=100", stdout=subprocess.PIPE)
    heard, sound = [], [recorder.stdout.read(4)]
    reader = threading.Thread(target=lambda: sound.append(recorder.stdout.read()), daemon=True)
    reader.start()
    yield heard
    time.sleep(0.5)
    recorder.terminate()
    reader.join()
    audio = Audio(np.frombuffer(sound[1], np.float32, len(sound[1]) // 4)[-25 * 16_000 :], 16_000)
    heard.append(Listener(language, Settings()).listen(audio, Stopwatch()).text.lower())


def test_a_handheld_translates_and_outlives_its_faults(board: Board, spoken: Spoken) -> None:
    board.power_on("lead_in_ms = 200\n[pins]\ntalk = [5, 6]\nrepeat = 16\nlight = [22, 23, 24]" + LOG)
    board.expect("starting", "fault")  # no sound card at boot
    board.plug_in()
    board.expect("ready")
    assert board.messages.count("READY=1") == 1
    assert "WATCHDOG=1" in board.messages

    board.call("pactl", "suspend-sink", "room", "1")  # it just stops giving frames
    board.expect("fault")
    board.unplug()
    board.plug_in()
    board.expect("ready")

    (worker,) = board.workers()
    os.kill(worker, signal.SIGKILL)
    board.expect("fault", "ready")

    with overhear(board, "en") as heard:
        board.pin(6, True)
        board.expect("listening")
        play(board, spoken("ja", "パスポートをなくしました。"))
        board.pin(6, False)
        board.expect("thinking", "speaking", "ready")
    assert "lost my passport" in heard[0]

    def flag() -> bool:  # a busy machine may smear the two taps
        for down in (True, False) * 2:
            board.pin(16, down)
            time.sleep(0.1)
        time.sleep(0.5)
        return bool(board.receive()) and log.entry("1").flagged

    log = FieldLog()
    wait_for(flag, log.entries)
    (entry,) = log.entries()
    assert (entry.via, entry.source, entry.text) == ("handheld", "ja", "I lost my passport.")
    assert entry.ms["first_sound"] > 0 and entry.trace["examples"] and "recognizer" in entry.versions
    assert log.recording(entry).startswith(b"fLaC")
    (again,) = replay(log, [entry], audio=True)
    assert (again.by_audio, again.now.text) == (True, entry.text)

    (worker,) = board.workers()
    board.pin(16, True)
    wait_for(lambda: "STOPPING=1" in board.receive(), lambda: board.messages)
    assert board.process.wait(PATIENCE_S) == 80
    assert not Path(f"/proc/{worker}").exists()


def test_a_kiosk_takes_turns_and_answers_and_ignores_its_own_voice(board: Board, spoken: Spoken) -> None:
    board.plug_in()
    board.call(
        "pactl", "load-module", "module-loopback", "source=speaker.monitor", "sink=room", "latency_msec=60"
    )
    board.power_on('[device]\nmode = "kiosk"' + LOG.replace("audio", "text"))
    board.expect("ready")

    def turn(language: str, text: str, *lights: str) -> None:
        time.sleep(0.5)
        play(board, spoken(language, text))
        assert board.expect(*lights) == ["listening", "thinking", *lights]

    with overhear(board, "ja") as heard:
        turn("en", "I lost my passport.", "speaking", "ready")
    assert "パスポート" in heard[0]
    with overhear(board, "en") as heard:
        turn("ja", "ありがとうございます。", "speaking", "ready")
    assert "thank you" in heard[0]

    for answer, light in (("No.", "refused"), ("Yes.", "speaking")):
        turn("en", "I need a microscope.", "asking", "confirming")
        turn("en", answer, light, "ready")

    board.process.terminate()
    assert board.process.wait(PATIENCE_S) == 0
    logged = [(entry.source, entry.outcome, entry.audio_s) for entry in FieldLog().entries()]
    assert logged == [
        ("en", "", None),
        ("ja", "", None),
        ("en", "cancelled", None),
        ("en", "confirmed", None),
    ]


def test_the_doctor_says_what_to_mend(board: Board) -> None:
    board.plug_in()
    board.power_on(command="doctor", stdout=subprocess.PIPE)
    report = board.process.stdout.read().decode()
    assert board.process.wait() == 1
    assert re.search("FAIL +microphone: .*alsamixer", report)  # the room is silent
    assert {"settings", "models", "speaker", "pins", "space"} <= set(re.findall(r"ok +(\w+):", report))


def test_a_whole_translation_needs_no_network(board: Board, spoken: Spoken) -> None:
    if subprocess.run(["unshare", "-rn", "true"], check=False).returncode:
        pytest.skip("this machine does not allow network namespaces")
    write_wav(board.folder / "in.wav", spoken("en", "I lost my passport."))
    wayword = (sys.executable, "-c", "import sys, firmware_app.cli._main as m; sys.exit(m.main())")
    command = ("unshare", "-rn", *wayword, "run", "--simulate", str(board.folder / "in.wav"))
    process = board.spawn(*command, stdin=subprocess.PIPE, stdout=subprocess.PIPE)
    transcript = process.communicate(b"1rrf", PATIENCE_S)[0].decode()
    assert transcript.count("translation (ja): パスポートを") == 2
    assert "translation (ja, slowly): パスポートを" in transcript
    assert process.returncode == 0
    assert "not flagged: the log is off" in transcript and not FieldLog().path.parent.exists()
