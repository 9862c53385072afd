"""The log as one HTML page that needs nothing else. Its script, in `report/`, draws it from data."""

import base64
import hashlib
import json
import os
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

from tqdm import tqdm

from firmware_app.field._log import FieldLog
from firmware_app.field._log_entries import LogEntry, wording

_SCRIPTS = ("elements.js", "charts.js", "utterances.js", "page.js")
_MOST_AUDIO_S = 50_000  # about 140 MB of the page
# Whatever the data holds, it cannot end its <script> element or begin a comment.
_ESCAPES = {ord("<"): "\\u003c", 0x2028: "\\u2028", 0x2029: "\\u2029"}


def write_report(log: FieldLog, path: Path, entries: Sequence[LogEntry], *, audio: bool) -> int:
    """Returns how many recordings there was no room for."""
    recorded = [entry for entry in entries if entry.audio_s] if audio else []
    played = _within_budget(recorded)
    style = _part("page.css")
    script = "\n".join(map(_part, _SCRIPTS))
    data = json.dumps(_data(entries, {e.id for e in played}), ensure_ascii=False, separators=(",", ":"))
    page = Template(_part("page.html")).substitute(
        style=style,
        script=script,
        script_hash=_hash(script),
        style_hash=_hash(style),
        data=data.translate(_ESCAPES),
    )
    head, tail = page.rsplit("</body>", 1)
    with path.open("x", encoding="utf-8", newline="") as file:
        file.write(head)
        file.writelines(_recordings(log, played))  # last, so that the page works while they load
        file.write("</body>" + tail)
    return len(recorded) - len(played)


def _part(name: str) -> str:
    return (files(__package__) / "report" / name).read_text("utf-8")


def _hash(text: str) -> str:
    return base64.b64encode(hashlib.sha256(text.encode()).digest()).decode()


def _within_budget(entries: Sequence[LogEntry]) -> list[LogEntry]:
    """Flagged first, then those that were not sure, then the newest."""
    kept, seconds = [], 0.0
    for entry in sorted(entries, key=lambda e: (not e.flagged, e.status == "sure", -e.number)):
        seconds += entry.audio_s or 0
        if seconds <= _MOST_AUDIO_S:
            kept.append(entry)
    return kept


def _recordings(log: FieldLog, entries: Sequence[LogEntry]) -> Iterator[str]:
    from firmware_app.field._log_audio import to_mp3

    def element(entry: LogEntry) -> str:
        packed = log.recording(entry)
        sound = base64.b64encode(to_mp3(packed)).decode() if packed else ""
        return f'<script type="text/plain" id="audio-{entry.number}">{sound}</script>\n'

    pool = ThreadPoolExecutor(os.cpu_count())
    try:
        yield from tqdm(
            pool.map(element, entries), "recordings", len(entries), leave=False, disable=None, delay=1
        )
    finally:
        pool.shutdown(cancel_futures=True)


def _data(entries: Sequence[LogEntry], played: set[str]) -> dict[str, Any]:
    """Examples and versions recur, so each is given once and then by its place."""
    shared: dict[str, int] = {}

    def place(value: object) -> int:
        return shared.setdefault(json.dumps(value), len(shared))

    names = "number device time via source target heard text status reliability back reason untranslated ms"
    names += " outcome flagged mark said correction verdict audio_s"
    rows = [
        {name: value for name in names.split() if (value := getattr(entry, name))}
        | entry.trace
        | {
            "examples": [place(example) for example in entry.trace.get("examples", ())],
            "versions": place(entry.versions),
            "playable": entry.id in played,
        }
        | ({"phrase": wording(entry.heard).rstrip("?")} if entry.status == "refused" else {})
        for entry in entries
    ]
    return {"entries": rows, "shared": [json.loads(value) for value in shared]}
