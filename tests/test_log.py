"""The field log's store: privacy, limits, clocks, merging and faults."""

import os
import resource
import sqlite3
import stat
import subprocess
import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest

from firmware_app import Status
from firmware_app._settings import LogMode, LogSettings
from firmware_app.field import _log, _log_clock, _log_file
from firmware_app.field._log import FieldLog, confirmed_utterances
from firmware_app.field._log_audio import in_16_bits, pack_audio, unpack_audio
from firmware_app.field._log_clock import DAY_S, Reading
from firmware_app.field._log_entries import Filter, LogEntry, LogError, Mark, Outcome
from firmware_app.field._log_file import destroy
from firmware_app.field._scribe import Scribe
from firmware_app.speech._audio import Audio

ON = LogSettings(LogMode.AUDIO, name="blue")
YEAR_2030 = 1.9e9


@pytest.fixture(autouse=True)
def empty_home(tmp_path, monkeypatch):
    monkeypatch.setenv("WAYWORD_HOME", str(tmp_path / "here"))


@pytest.fixture
def set_clock(monkeypatch):
    def set_to(boot, up_days, wall_days=None):
        wall_s = None if wall_days is None else YEAR_2030 + wall_days * DAY_S
        monkeypatch.setattr(_log, "read_clock", lambda: Reading(boot, up_days * DAY_S, wall_s))

    return set_to


def entry(heard, **fields):
    return LogEntry(
        **{"source": "en", "target": "ja", "text": "訳", "status": Status.SURE} | fields, heard=heard
    )


def heard(log, **filters):
    return [each.heard for each in log.entries(Filter(**filters))]


def test_an_entry_comes_back_whole_from_private_files():
    log = FieldLog(ON)
    assert log.entries() == [] and not log.path.parent.exists()
    written = entry("'); DROP TABLE entries;\0", ms={"total": 1.5}, trace={"unknown": ["語"]}, audio_s=2.0)
    log.add(written, b"sound")
    (read,) = log.entries()
    assert read == replace(written, number=1, device="blue", time=read.time)
    assert log.recording(read) == b"sound" and log.entry(read.id) == log.entry("1") == read
    assert [stat.S_IMODE(path.stat().st_mode) for path in (log.path.parent, log.path)] == [0o700, 0o600]


def test_a_recording_comes_back_bit_for_bit():
    loud = np.random.default_rng(0).uniform(-1.2, 1.2, 4000).astype(np.float32)
    for samples, kind in ((loud, b"RIFF"), (in_16_bits(loud), b"fLaC")):
        packed = pack_audio(Audio(samples, 16_000))
        assert packed.startswith(kind) and np.array_equal(unpack_audio(packed).samples, samples)


def test_the_quota_drops_the_oldest_first_and_the_flagged_last():
    log = FieldLog(replace(ON, quota_mb=1))

    def add(name, **fields):
        log.add(entry(name, audio_s=1, **fields), os.urandom(220_000))
        assert log.path.stat().st_size <= 10**6
        return "".join(heard(log))

    assert [add("F", flagged=True), add("m", mark=Mark.RIGHT), add("a"), add("b"), add("c")][-1] == "Fmbc"
    assert [add(name, flagged=True) for name in "GHIJ"] == ["FmcG", "FmGH", "FGHI", "GHIJ"]
    assert add("d") == "HIJd"  # its speaker may be about to flag it


def test_retention_keeps_the_flagged_twice_as_long(set_clock):
    log = FieldLog(replace(ON, keep_days=10))
    set_clock("first", 0, 0)
    log.add(entry("flagged", flagged=True))
    log.add(entry("old"))
    set_clock("first", 5, 5)
    log.add(entry("new"))
    for day, left in ((11, ["flagged", "new"]), (16, ["flagged"]), (21, [])):
        set_clock(f"boot {day}", 0, day)
        FieldLog().tidy()  # the limit holds after [log] is taken out of the settings
        assert heard(log) == left


def test_a_clock_that_is_unset_or_jumps_neither_reorders_nor_drops(set_clock, monkeypatch):
    log = FieldLog(ON)
    readings = [("a", 0.5, None), ("a", 0.6, 400), ("b", 0, -900), ("c", 0, None), ("a laptop", 90, 800)]
    for number, (reading, now) in enumerate(zip(readings, [YEAR_2030, 30, 1.8e9, 5, 1.75e9], strict=True)):
        set_clock(*reading)
        monkeypatch.setattr(_log_clock.time, "time", lambda now=now: now)
        log.add(entry(str(number)))
    assert [(each.heard, bool(each.time)) for each in log.entries()] == [
        (str(n), n % 2 == 0) for n in range(5)
    ]
    set_clock("a laptop", 121, None)
    log.tidy()
    assert heard(log) == []


def test_what_is_purged_is_gone_from_the_file(tmp_path):
    log = FieldLog(ON)
    log.add(entry("my secret", audio_s=1), b"my voice" * 5000)
    log.add(entry("a reply", context={"previous": "my secret", "speaker": "host"}))
    log.update({log.entry("1").id: {"flagged": True}})
    log.remove(log.entries(Filter(search="SECRET")))
    assert log.entry("2").context == {"speaker": "host"}
    assert b"my secret" not in log.path.read_bytes() and b"my voice" not in log.path.read_bytes()
    os.link(log.path, tmp_path / "link")
    destroy(log.path)
    assert list(log.path.parent.iterdir()) == [] and (tmp_path / "link").read_bytes() == b""
    log.add(entry("afterwards"))
    assert heard(log) == ["afterwards"]


def test_logs_merge_once_and_all_or_nothing(tmp_path):
    ours, theirs = FieldLog(ON), FieldLog(replace(ON, name="red"), tmp_path / "theirs.sqlite")
    ours.add(entry("ours"))
    theirs.add(entry("first", audio_s=1), b"sound")
    theirs.add(entry("second"))
    assert +ours.merge([theirs.path, ours.path]) == {"new": 2, "known": 1}
    first = theirs.entry("1").id
    ours.update({first: {"mark": Mark.RIGHT}})
    theirs.update({first: {"flagged": True, "mark": Mark.WRONG, "correction": "別"}})
    assert +ours.merge([theirs.path]) == {"known": 2}
    merged = ours.entry(first)
    assert (merged.flagged, merged.mark, merged.correction, ours.recording(merged)) == (
        True,
        "right",
        "",
        b"sound",
    )
    assert heard(ours, device="RED") == ["first", "second"]

    theirs.add(entry("large", audio_s=1), bytes(2 * 10**6))
    with pytest.raises(LogError, match=r"nothing was merged; raise log\.quota_mb"):
        FieldLog(replace(ON, quota_mb=1)).merge([theirs.path])
    assert heard(ours) == ["ours", "first", "second"]


@pytest.mark.parametrize(
    ("statement", "message"),
    [
        ("PRAGMA user_version = 2", "schema 2.*upgrade"),
        ("PRAGMA application_id = 7", "another program"),
        ("", "damaged"),
    ],
)
def test_a_file_that_is_not_understood_is_left_alone(statement, message):
    log = FieldLog(ON)
    log.add(entry("kept"))
    with closing(sqlite3.connect(log.path)) as db:
        db.execute(statement) if statement else log.path.write_bytes(b"junk" * 2000)
    before = log.path.read_bytes()
    for action in (log.entries, lambda: log.add(entry("new"))):
        with pytest.raises(LogError, match=message):
            action()
    assert log.path.read_bytes() == before
    destroy(log.path)
    assert not log.path.exists()


def test_training_gets_only_whole_translations_that_people_vouched_for():
    log, yes = FieldLog(ON), Outcome.CONFIRMED
    log.add(entry("confirmed", outcome=yes))
    log.add(entry("marked", mark=Mark.RIGHT, flagged=True))
    log.add(entry("unjudged"))
    log.add(entry("overruled", outcome=yes, mark=Mark.WRONG))
    log.add(entry("regretted", outcome=yes, flagged=True))
    log.add(entry("in part", outcome=yes, status=Status.PARTIAL))
    log.add(entry("noise", mark=Mark.RIGHT, status=Status.REFUSED, text=""))
    assert list(confirmed_utterances()) == [("en", "ja", "confirmed", "訳"), ("en", "ja", "marked", "訳")]


def test_the_scribe_does_not_wait_for_a_busy_log_and_catches_up():
    log = FieldLog(ON)
    log.add(entry("first"))
    with closing(Scribe(ON, [].append)) as scribe:
        with _log_file.transaction(log.path, write=True):
            receipts = [scribe.add(entry("second")), scribe.add(entry("third"))]
            assert not any(receipt.done() for receipt in receipts)
        assert all(receipt.result(60) for receipt in receipts)
    assert heard(log) == ["first", "second", "third"]


def test_a_full_disk_is_reported_once_and_logging_resumes():
    log, warnings = FieldLog(ON), []
    log.add(entry("before"))
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    with closing(Scribe(ON, warnings.append)) as scribe:
        resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
        try:
            stored = [scribe.add(entry("lost")).result(60) for _ in range(3)]
        finally:
            resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        assert scribe.add(entry("after")).result(60)
    assert stored == [False] * 3 and len(warnings) == 1 and "free space" in warnings[0]
    assert heard(log) == ["before", "after"]


def test_nothing_acknowledged_is_lost_to_a_kill(scratch_home):
    script = Path(__file__).parent.parent / "benchmarks" / "kills.py"
    run = subprocess.run([sys.executable, script, "6"], capture_output=True, text=True, check=False)
    assert "6 kills, nothing lost" in run.stdout, run.stderr
