"""Measures this machine with both directions loaded: start-up, time by stage, memory and index size."""

import os
import resource
import time
from collections import defaultdict
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from firmware_app._interpreter import Interpreter
from firmware_app.phrasebook._layers import index_paths
from firmware_app.speech._audio import Audio, read_audio
from firmware_app.speech._listener import Stopwatch
from firmware_app.speech._streaming import stream
from firmware_app.translation._context import Context
from firmware_app.translation._translator import Translator

PHRASES = {
    "ja": (
        "パスポートをなくしました。",
        "駅はどこですか。",
        "卵は食べられません。",
        "京都行きの切符を二枚ください。",
        "クレジットカードは使えますか。",
        "部屋を予約したいんですが。",
        "タクシーを呼んでください。",
        "この近くに薬局はありますか。",
        "朝食は何時からですか。",
        "もう少しゆっくり話してください。",
    ),
    "en": (
        "I lost my passport.",
        "Where is the station?",
        "I can't eat eggs.",
        "Two tickets to Kyoto, please.",
        "Can I use a credit card?",
        "I'd like to reserve a room.",
        "Please call a taxi.",
        "Is there a pharmacy near here?",
        "What time is breakfast?",
        "Please speak more slowly.",
    ),
}


def measure(source: str, target: str, recordings: Sequence[Path], started: float) -> dict[str, Any]:
    """With no recordings it speaks some phrases itself. `started` is a `perf_counter` time before imports."""
    given = [read_audio(path) for path in recordings]
    load = os.getloadavg()[0]
    forth, back = Interpreter(source, target), Interpreter(target, source)
    forth._warm_up()
    back._warm_up()
    ready_s = time.perf_counter() - started
    # One turn the other way, so that the peak includes what that needs.
    time_turn(back, forth._voice.uncached.speak(_phrases(target)[0]))
    times: dict[str, list[float]] = defaultdict(list)
    for audio in given or [back._voice.uncached.speak(phrase) for phrase in _phrases(source)]:
        for stage, ms in time_turn(forth, audio).items():
            times[stage].append(ms)
    return {
        "utterances": len(times["total"]),
        "ms": {
            stage: {"median": round(float(np.median(ms)), 1), "p95": round(float(np.percentile(ms, 95)), 1)}
            for stage, ms in sorted(times.items(), key=lambda item: item[0] == "total")
        },
        "ready_s": round(ready_s, 2),
        "peak_mb": round(resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * 1024 / 1e6),
        "mapped_mb": _mapped_mb(),
        "index_mb": {
            path.stem: round(path.stat().st_size / 1e6, 1) for path in index_paths() if path.exists()
        },
        "load": round(load, 2),
    }


def _phrases(language: str) -> Sequence[str]:
    if language in PHRASES:
        return PHRASES[language]
    translator = Translator("en", language)
    return [text for phrase in PHRASES["en"] if (text := translator.translate(phrase).text)]


def _mapped_mb() -> int:
    """Resident pages of dictionaries, indexes and libraries, which the kernel can drop when it is short."""
    pages = int(Path("/proc/self/statm").read_text(encoding="ascii").split()[2])
    return round(pages * resource.getpagesize() / 1e6)


def time_turn(interpreter: Interpreter, audio: Audio) -> dict[str, float]:
    """From the end of speech to the first sample of the answer, with no head start and no cache."""
    result = interpreter._interpret_audio(audio, Context())
    stopwatch = Stopwatch()
    if result.text:
        next(stream(interpreter._voice.uncached, result.text))
        stopwatch.lap("speak")
    return {**result.ms, **stopwatch.ms, "total": result.ms["total"] + sum(stopwatch.ms.values())}
