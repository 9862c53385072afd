"""What each action of `wayword log` does and prints."""

import sys
from argparse import Namespace
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from dataclasses import fields
from pathlib import Path

from firmware_app._errors import WaywordError
from firmware_app._settings import load_settings, settings_path
from firmware_app.cli._common import print_error
from firmware_app.field._log import FieldLog
from firmware_app.field._log_entries import Filter, LogEntry, LogError, Mark
from firmware_app.field._log_export import STANDARD_OUTPUT, WRITERS, entry_line, json_line, private_output
from firmware_app.field._log_file import destroy, log_path

_FILTERED = ("list", "report", "export", "replay", "purge")


def act(args: Namespace) -> int:
    name = args.action or "list"
    if name not in _FILTERED and _filter(args):
        raise WaywordError(f"`wayword log {name}` takes no filters")
    if name == "purge" and not _filter(args):
        return _purge_all(args)  # even if the settings or the log are faulty
    log = FieldLog(load_settings().log)
    with suppress(LogError):  # a read-only log can still be read
        log.tidy()
    return _ACTIONS[name](log, args) or 0


def _filter(args: Namespace) -> Filter | None:
    given = {each.name: getattr(args, each.name) for each in fields(Filter) if each.name in args}
    if given.get("mark") == "none":
        given["mark"] = Mark.NONE
    return Filter(**given) if given else None


def _chosen(log: FieldLog, args: Namespace) -> list[LogEntry]:
    entries = log.entries(_filter(args) or Filter())
    if entries:
        return entries
    if log.entries(Filter(last=1)):
        print_error("no entry fits the filters")
    elif load_settings().log.on:
        print_error("the log is empty")
    else:
        print_error(f'the log is empty; to switch it on, put mode = "text" under [log] in {settings_path()}')
    return []


def _shown(text: str) -> str:
    """What people said or typed must not steer the terminal."""
    return "".join(c if c.isprintable() or c == "\u3000" else " " for c in text)


def _counted(count: int, one: str = "entry", several: str = "entries") -> str:
    return f"{count} {one if count == 1 else several}"


def _list(log: FieldLog, args: Namespace) -> None:
    entries = _chosen(log, args)
    several = len({entry.device for entry in entries}) > 1
    for e in entries:
        if "json" in args:
            print(entry_line(e))
            continue
        notes = "; ".join(filter(None, (e.outcome, "flagged" * e.flagged, e.mark and f"marked {e.mark}")))
        when = e.time[:16].replace("T", " ") + f" {e.device}" * several
        words = (e.heard or f"({e.reason})") + f" → {e.text}" * bool(e.text) + f"  [{notes}]" * bool(notes)
        print(_shown(f"{e.number:5}  {when:16}  {e.source}-{e.target}  {e.status:7}  {words}"))


def _show(log: FieldLog, args: Namespace) -> None:
    entry = log.entry(args.entry)
    if args.audio:
        from firmware_app.field._log_audio import unpack_audio
        from firmware_app.speech._audio import write_wav

        if not (packed := log.recording(entry)):
            raise LogError(f'entry {entry.number} has no recording; log.mode = "audio" keeps them')
        with private_output(args.audio) as path:
            write_wav(path, unpack_audio(packed))
    if args.audio == STANDARD_OUTPUT:
        return
    if "json" in args:
        print(entry_line(entry))
        return
    facts = entry.as_json() | {"unknown": entry.trace.get("unknown")}
    for name, value in facts.items():
        if value and name != "trace":
            parts = [f"{k} {v}" for k, v in value.items()] if isinstance(value, dict) else value
            print(_shown(f"{name:13}{', '.join(parts) if isinstance(parts, list) else parts}"))
    print(*map(_shown, ["", *entry.trace.get("derivation", "").split("\n")]), sep="\n")


def _mark(log: FieldLog, args: Namespace) -> None:
    from firmware_app.field._review import Review, apply

    entry, said, correction = log.entry(args.entry), args.said.strip(), args.correction.strip()
    if args.verdict == "clear":
        if said or correction:
            raise WaywordError("clear removes a review; use wrong with --correction or --said")
        log.update({entry.id: {"mark": Mark.NONE, "said": "", "correction": "", "flagged": False}})
        print(f"entry {entry.number} is unmarked" + "; what it taught stays" * bool(entry.correction))
        return
    flagging = args.verdict == "flagged"
    summary = apply(log, [Review(entry, Mark.NONE if flagging else Mark(args.verdict), said, correction)])
    if flagging:
        log.update({entry.id: {"flagged": True}})
    print(f"entry {entry.number} is {args.verdict}" + "; its correction is taught" * bool(summary.taught))


def _check_unused(args: Namespace) -> None:
    if args.file.resolve() == log_path().resolve():
        raise WaywordError(f"{args.file} is the log itself; choose another name")
    if args.file != STANDARD_OUTPUT and args.file.is_file() and not args.force:
        raise WaywordError(f"{args.file} exists, and may hold your work; choose another name, or add --force")


def _wrote(args: Namespace, count: int) -> None:
    if args.file != STANDARD_OUTPUT and args.file.is_file():
        print(f"wrote {_counted(count)} to {args.file}")


def _report(log: FieldLog, args: Namespace) -> None:
    from firmware_app.field._report import write_report

    if args.file.suffix.lower() not in (".html", ".htm"):
        _check_unused(args)
    entries = _chosen(log, args)
    with private_output(args.file) as path:
        left_out = write_report(log, path, entries, audio=not args.no_audio)
    _wrote(args, len(entries))
    if left_out:
        print_error(f"a page has no room for {left_out} of the recordings; use filters to hear those")


def _export(log: FieldLog, args: Namespace) -> None:
    kind = args.format or ("jsonl" if args.file == STANDARD_OUTPUT else args.file.suffix[1:].lower())
    if kind not in WRITERS:
        raise WaywordError(f"cannot tell the format of {args.file}; end its name in .{', .'.join(WRITERS)}")
    _check_unused(args)
    entries = _chosen(log, args)
    with private_output(args.file) as path:
        WRITERS[kind](log, path, entries)
    _wrote(args, len(entries))


def _import(log: FieldLog, args: Namespace) -> None:
    from firmware_app.field._review import apply, read_sheet

    summary = apply(log, read_sheet(log, args.file, args.encoding))
    print(
        f"marked {_counted(summary.marked)}, taught {_counted(summary.taught, 'correction', 'corrections')}"
    )
    if summary.missing:
        rows = _counted(summary.missing, "row", "rows")
        print_error(f"this log has no entry for {rows}; their corrections are taught, but no mark is kept")


def _merge(log: FieldLog, args: Namespace) -> None:
    counts = log.merge(map(_log_in, args.files))
    expired = f", {counts['expired']} older than log.keep_days" * bool(counts["expired"])
    print(f"merged {_counted(counts['new'])}; passed over {counts['known']} already here{expired}")


def _log_in(path: Path) -> Path:
    folder, name = log_path().parts[-2:]
    for each in (path, path / name, path / folder / name):
        if each.is_file():
            return each
    raise LogError(f"there is no log at {path}; give a log.sqlite, or a Wayword home that holds one")


def _replay(log: FieldLog, args: Namespace) -> int:
    from firmware_app.field._replay import Change, accept, replay

    replayed = []
    for each in replay(log, _chosen(log, args), audio=not args.text):
        replayed.append(each)
        if "json" in args:
            print(json_line(each.as_json()), flush=True)
        elif each.change is not Change.SAME:
            entry, before, now = each.entry, each.before, each.now
            lines = [f"{each.change}: {entry.number}  {entry.heard}"]
            lines += [f"  heard now  {now.source}"] * (now.source != entry.heard)
            lines += [f"  before     {before.text} [{before.status}]"] * (before != (now.text, now.status))
            lines += [f"  now        {now.text} [{now.status}]"]
            lines += [f"  wanted     {entry.correction}"] * bool(
                entry.correction and each.change is not Change.FIXED
            )
            print(*map(_shown, lines), sep="\n", flush=True)
    counts = Counter(each.change for each in replayed)
    if "json" not in args:
        print(", ".join(f"{counts[change]} {change}" for change in Change))
    if args.accept:
        accept(log, replayed)
        return 0
    return int(counts[Change.BROKEN] > 0)


def _agreed(args: Namespace, what: str) -> bool:
    if args.yes or not sys.stdin.isatty():
        return True
    print(f"Erase {what} for good? [y/N] ", end="", flush=True)
    agreed = sys.stdin.readline().strip().lower() in ("y", "yes")
    if not agreed:
        print_error("nothing was erased")
    return agreed


def _purge_all(args: Namespace) -> int:
    if not log_path().exists():
        print("there is no log")
        return 0
    if not _agreed(args, "the whole log"):
        return 1
    destroy(log_path())
    print("erased the log; reports, exports and taught examples stay")
    return 0


def _purge(log: FieldLog, args: Namespace) -> int:
    if entries := _chosen(log, args):
        if not _agreed(args, _counted(len(entries))):
            return 1
        log.remove(entries)
    print(f"erased {_counted(len(entries))}")
    return 0


_ACTIONS: dict[str, Callable[[FieldLog, Namespace], int | None]] = {
    "list": _list,
    "show": _show,
    "mark": _mark,
    "report": _report,
    "export": _export,
    "import": _import,
    "merge": _merge,
    "replay": _replay,
    "purge": _purge,
}
