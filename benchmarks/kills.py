"""Kills a process at random moments while it logs and teaches: `kills.py [KILLS]`.

After each kill, everything that it acknowledged must be there, and every file must open. It works in a
temporary home. Exits 1 at the first loss.
"""

import argparse
import itertools
import json
import os
import random
import signal
import sqlite3
import tempfile
import time
import traceback
from collections import Counter
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
from scratch_home import borrow_models

from firmware_app import Context, Translator
from firmware_app._settings import LogMode, LogSettings, Settings
from firmware_app.field._log import FieldLog
from firmware_app.field._log_audio import unpack_audio
from firmware_app.field._log_entries import entry_for
from firmware_app.field._log_file import log_path
from firmware_app.field._review import Review, apply
from firmware_app.field._scribe import Scribe
from firmware_app.field._teaching import lessons
from firmware_app.field._trace import describe
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._lesson_store import store_path
from firmware_app.speech._audio import Audio

SETTINGS = Settings(log=LogSettings(LogMode.AUDIO))
SOUND = Audio(np.random.default_rng(0).uniform(-0.1, 0.1, 16_000).astype(np.float32), 16_000)


def work(life: int, translator: Translator, pipe: int) -> None:
    def tell(*message: str) -> None:
        os.write(pipe, json.dumps([time.monotonic(), *message]).encode() + b"\n")

    scribe, log = Scribe(SETTINGS.log), FieldLog(SETTINGS.log)
    for step in itertools.count():
        room = life * 10 + step
        result = translator.translate(f"The kettle in room {room} is on the blink.")
        entry = entry_for(result, "en", "ja", Context(), "handheld")
        entry = replace(entry, **describe(entry, translator, SETTINGS))
        tell("logging")
        assert scribe.add(entry, SOUND).result()
        tell("logging", "logged", entry.id, entry.heard)
        assert scribe.update(entry.id, {"flagged": True}).result()
        tell("translating", "flagged", entry.id, "")
        correction = f"{room}号室のやかんが故障しています。"
        tell("teaching")
        apply(log, [Review(log.entry(entry.id), correction=correction)])
        tell("translating", "taught", entry.id, correction)


def in_transaction() -> bool:
    return any(Path(f"{path}-journal").exists() for path in (log_path(), store_path()))


def live_and_die(life: int, translator: Translator, chance: random.Random) -> list[list[str]]:
    """The first round is timed, so that on any machine the kill falls about the second round's writing."""
    ours, theirs = os.pipe()
    if not (child := os.fork()):
        try:
            work(life, translator, theirs)
        except BaseException:
            traceback.print_exc()
        os._exit(1)
    os.close(theirs)
    phase, messages, spent_s = ("logging", "teaching")[life % 2], [], 0.0
    with os.fdopen(ours) as pipe:
        for message in map(json.loads, pipe):
            if messages and messages[-1][1] == phase:
                spent_s += message[0] - messages[-1][0]
            messages.append(message)
            if message[1] == phase and any("taught" in earlier for earlier in messages):
                break
        if life % 3:
            time.sleep(chance.uniform(0, spent_s))
        else:  # chance alone seldom hits the worst moment
            deadline = time.monotonic() + 10 * spent_s
            while not in_transaction() and time.monotonic() < deadline:
                pass
            time.sleep(chance.uniform(0, 0.001))
        os.kill(child, signal.SIGKILL)
        if not os.WIFSIGNALED(os.waitpid(child, 0)[1]):
            raise SystemExit(f"process {life} failed by itself")
        return [message[1:] for message in (*messages, *map(json.loads, pipe))]


def check(home: Path, acknowledged: list[list[str]], newest: int, translator: Translator) -> None:
    """Recordings and translations are checked from the `newest` on."""
    log = FieldLog(SETTINGS.log)
    entries = {entry.id: entry for entry in log.entries()}
    taught = {stored.lesson.target_text for stored, _ in lessons()}
    for place, (kind, id_, text) in enumerate(acknowledged):
        entry = entries[id_]
        if kind == "logged":
            assert entry.heard == text
            assert place < newest or unpack_audio(log.recording(entry)).seconds == SOUND.seconds
        elif kind == "flagged":
            assert entry.flagged
        else:
            assert entry.correction == text and text in taught
            assert place < newest or translator.translate(entry.heard).text == text
    for path in home.rglob("*.sqlite"):
        with closing(sqlite3.connect(path)) as db:
            assert db.execute("PRAGMA integrity_check").fetchall() == [("ok",)], path
    for path in home.rglob("*.index"):
        if not path.is_symlink():
            with Index(path) as index:
                index.verify()


def main(kills: int, home: Path) -> None:
    translator, chance = Translator("en", "ja"), random.Random(0)
    translator.translate("Hello.")
    acknowledged: list[list[str]] = []
    moments: Counter[str] = Counter()
    for life in range(1, kills + 1):
        messages, newest = (
            live_and_die(life, translator, chance),
            len(acknowledged),
        )
        acknowledged += [message[1:] for message in messages if message[1:]]
        moments[messages[-1][0]] += 1
        moments["of all, with a transaction open"] += in_transaction()
        check(home, acknowledged, newest, translator)
    check(home, acknowledged, 0, Translator("en", "ja"))
    print(f"{kills} kills, nothing lost: {dict(Counter(kind for kind, _, _ in acknowledged))}")
    print(f"killed while: {dict(moments)}")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("kills", type=int, nargs="?", default=200)
    with tempfile.TemporaryDirectory() as folder:
        main(parser.parse_args().kills, borrow_models(Path(folder)))
