"""Times a report in headless Chromium: `log_report.py [UTTERANCES] [--no-audio] [--keep FILE.html]`.

The entries are real translations of made-up sentences, with made-up reviews and one recording of 3 s.
Exits 1 if the page takes over 5 s to be usable, or over 0.5 s to answer.
"""

import argparse
import random
import shutil
import sys
import tempfile
import time
from dataclasses import replace
from functools import cache
from pathlib import Path

from scratch_home import borrow_models

from firmware_app import Context, Translator
from firmware_app._settings import Settings
from firmware_app.field import _log_audio
from firmware_app.field._log import FieldLog, _insert
from firmware_app.field._log_clock import timestamp
from firmware_app.field._log_entries import LogEntry, Outcome, entry_for
from firmware_app.field._report import write_report
from firmware_app.field._trace import describe
from firmware_app.speech._audio import Audio
from firmware_app.speech._voices import load_voice

sys.path.append(str(Path(__file__).parent.parent / "tests"))
from browser import open_chromium, set_screen

FRAMES = {
    "en": "Where is the {}?|I lost my {}.|Do you have a {}?|The {} is on the blink.|Thanks. My {} is kaput.",
    "ja": "{}はどこですか。|{}をなくしました。|{}はありますか。|{}を使いました。|{}がてんやわんやで。",
}
NOUNS = {
    "en": "ticket wallet key towel map charger umbrella kettle microscope thimble sextant",
    "ja": "切符 財布 鍵 タオル 地図 充電器 傘 やかん 顕微鏡 指ぬき 六分儀",
}
ACTIONS = {
    "choose a status": "choose('status', 'refused')",
    "search": "byId('search').value = 'kettle'; filter()",
    "clear the filters": "byId('clear').click()",
    "turn the page": "byId('next').click()",
    "sort": "byId('order').value = 'slowest'; turnTo(1)",
    "play": "document.querySelector('.play')?.click()",
}
UNTIL_PAINTED = """const start = performance.now(); {};
    requestAnimationFrame(() => setTimeout(() => arguments[0](performance.now() - start)))"""


def translations() -> list[LogEntry]:
    entries = []
    for source, target in (("en", "ja"), ("ja", "en")):
        translator = Translator(source, target)
        for frame in FRAMES[source].split("|"):
            for noun in NOUNS[source].split():
                entry = entry_for(
                    translator.translate(frame.format(noun)), source, target, Context(), "handheld"
                )
                entries.append(replace(entry, **describe(entry, translator, Settings())))
    return entries


def fill(log: FieldLog, count: int) -> None:
    chance, pool = random.Random(0), translations()
    speech = load_voice("en", Settings()).speak("Could you tell me where the nearest station is, please?")
    speech = Audio(_log_audio.in_16_bits(speech.at_rate(16_000).samples), 16_000)
    packed, started = _log_audio.pack_audio(speech), time.process_time()
    _log_audio.to_mp3 = cache(_log_audio.to_mp3)  # or the same one would be compressed thousands of times
    _log_audio.to_mp3(packed)
    print(f"compressing each recording would add {(time.process_time() - started) * 1000:.0f} ms of CPU time")
    with log._writing() as (db, now_s):
        for number, entry in enumerate(chance.choices(pool, [chance.random() ** 2 for _ in pool], k=count)):
            ms = {"gate": 20.0, "recognize": chance.lognormvariate(6, 0.4), "translate": entry.ms["total"]}
            right = chance.random() < entry.reliability
            answer = Outcome.CONFIRMED if right else Outcome.CANCELLED
            made_up = replace(
                entry,
                id=f"entry{number}",
                device=chance.choice(("blue", "yellow")),
                time=timestamp(),
                ms=ms | {"total": sum(ms.values())},
                audio_s=speech.seconds,
                outcome=answer if entry.status in ("unsure", "partial") else Outcome.NONE,
                flagged=not right and chance.random() < 0.1,
            )
            _insert(db, made_up, now_s, packed)


def measure(page: Path) -> bool:
    with open_chromium() as chromium:
        set_screen(chromium, 390, 844)
        watch = """new MutationObserver((_, watcher) => { if (document.querySelector('.utterance')) {
            watcher.disconnect(); requestAnimationFrame(() => { window.usable = performance.now() }) }
            }).observe(document, {childList: true, subtree: true})"""
        chromium.execute_cdp_cmd("Page.addScriptToEvaluateOnNewDocument", {"source": watch})
        chromium.get(page.as_uri())
        loaded = chromium.execute_script("return performance.now()")
        times = {
            name: chromium.execute_async_script(UNTIL_PAINTED.format(js)) for name, js in ACTIONS.items()
        }
        usable = chromium.execute_script("return window.usable")
        errors = chromium.get_log("browser")
    print(f"usable after {usable / 1000:.1f} s, wholly loaded after {loaded / 1000:.1f} s")
    print(", ".join(f"{name} {ms:.0f} ms" for name, ms in times.items()), *errors, sep="\n")
    return usable < 5000 and max(times.values()) < 500 and not errors


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("utterances", type=int, nargs="?", default=10_000)
    parser.add_argument("--no-audio", action="store_true")
    parser.add_argument("--keep", type=Path)
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        page, log = borrow_models(Path(folder)) / "report.html", FieldLog()
        fill(log, args.utterances)
        started = time.perf_counter()
        write_report(log, page, log.entries(), audio=not args.no_audio)
        sizes = [f"{path.stat().st_size / 10**6:.0f} MB" for path in (log.path, page)]
        print(
            "log {}, page {}, written in".format(*sizes), f"{time.perf_counter() - started:.1f} s", flush=True
        )
        if args.keep:
            shutil.copy(page, args.keep)
        raise SystemExit(not measure(page))
