"""Adds a model of the catalogue: it appears whole and checked, or not at all."""

import json
import re
import shutil
import tarfile
from collections.abc import Callable, Iterable
from functools import partial
from pathlib import Path, PurePosixPath

import httpx2
import onnx
from tqdm import tqdm

from firmware_app._errors import SetupError
from firmware_app.assets._catalogue import Offer, added_folder
from firmware_app.assets._install import Report, members, sole_writer
from firmware_app.assets._manifest import sha256_of
from firmware_app.assets._store import flush

_MOST_BYTES = 1 << 30  # of any one file, fetched or unpacked; the largest model is a quarter of this
_CHUNK = 1 << 18


def add(offer: Offer, report: Report, carried: Path | None = None) -> None:
    """`carried` is a folder with the offer's downloads, for a machine with no network."""
    with sole_writer(added_folder(), report):
        work = added_folder() / ".work"
        shutil.rmtree(work, ignore_errors=True)  # what a killed run left
        staged = work / "staged"
        staged.mkdir(parents=True)
        try:
            for url in offer.urls:
                path = _obtain(url, work, carried)
                report(_verify(offer, path, work, carried))
                _unpack(path, offer, staged)
            for name in offer.files:
                _check_contents(staged / name)
            for path in (*staged.iterdir(), staged):
                flush(path)
            if offer.is_added:
                offer.folder.rename(work / "replaced")
            staged.rename(offer.folder)
            flush(added_folder())
        finally:
            shutil.rmtree(work, ignore_errors=True)


def remove(offer: Offer, report: Report) -> None:
    if not offer.is_added:
        raise SetupError(f"{offer.name} has not been added; see `wayword models list`")
    with sole_writer(added_folder(), report):
        work = added_folder() / ".work"
        shutil.rmtree(work, ignore_errors=True)
        shutil.rmtree(offer.folder.rename(work))


def _obtain(url: str, work: Path, carried: Path | None) -> Path:
    name = url.rpartition("/")[2]
    if carried:
        if not (carried / name).is_file():
            raise SetupError(f"{carried / name} is missing; fetch it from {url}")
        return carried / name
    try:
        with httpx2.stream("GET", url, follow_redirects=True, timeout=60) as response:
            response.raise_for_status()
            size = int(response.headers.get("Content-Length", 0)) or None
            with tqdm(desc=name, total=size, unit="B", unit_scale=True, disable=None) as bar:
                _write(response.iter_bytes(_CHUNK), work / name, bar.update)
    except httpx2.HTTPError as error:
        answered = isinstance(error, httpx2.HTTPStatusError) and error.response.status_code
        cause = f"the server answered {answered}" if answered else " ".join(str(error).split())
        raise SetupError(
            f"cannot fetch {url}: {cause or type(error).__name__}; check the network, or use --from DIR"
        ) from None
    return work / name


def _write(chunks: Iterable[bytes], path: Path, progress: Callable[[int], object] = int) -> None:
    with path.open("wb") as file:
        for chunk in chunks:
            progress(file.write(chunk))
            if file.tell() > _MOST_BYTES:
                raise SetupError(f"{path.name} is far larger than any model should be; nothing was added")


def _verify(offer: Offer, path: Path, work: Path, carried: Path | None) -> str:
    """Says how far the file could be verified."""
    wanted, origin = offer.sha256, "the pinned one"
    if not wanted and offer.checksums:
        listing = _obtain(offer.checksums, work, carried).read_text("utf-8", errors="replace")
        lines = [line for line in listing.splitlines() if path.name in re.split(r"[\s*]+", line)]
        hashes = re.findall(r"\b[0-9a-f]{64}\b", " ".join(lines).lower())
        wanted, origin = hashes[0] if hashes else "", "the publisher's"
    found = sha256_of(path)
    if not wanted:
        return f"{path.name}: no checksum is known, so only its format is checked; its SHA-256 is {found}"
    if found != wanted:
        raise SetupError(f"{path.name}: its SHA-256 is not {origin}; nothing was added, so fetch it again")
    return f"{path.name}: its SHA-256 is {origin}"


def _unpack(path: Path, offer: Offer, staged: Path) -> None:
    """Only the listed names are written, so no path or link in an archive reaches the file system."""
    if path.name in offer.files:
        shutil.copyfile(path, staged / path.name)
        return
    try:
        for member, contents in members(path):
            parts = PurePosixPath(member).parts
            if 0 < len(parts) <= 2 and parts[0] not in ("/", "..") and parts[-1] in offer.files:
                _write(iter(partial(contents.read, _CHUNK), b""), staged / parts[-1])
    except (tarfile.TarError, EOFError):
        raise SetupError(
            f"{path.name} is not a whole archive; nothing was added, so fetch it again"
        ) from None


def _check_contents(path: Path) -> None:
    """A hotel's log-in page, or half a file, is not a model."""
    if not path.is_file():
        raise SetupError(f"the download does not hold {path.name}; nothing was added")
    try:
        if path.suffix == ".onnx":
            sound = bool(onnx.load(path, load_external_data=False).graph.node)
        elif path.suffix == ".json":
            sound = "phoneme_id_map" in json.loads(path.read_bytes())
        else:
            sound = bool(path.read_text("utf-8").strip())
    except Exception:  # protobuf's errors share no narrower base
        sound = False
    if not sound:
        raise SetupError(f"{path.name} is damaged or not what was expected; nothing was added, so try again")
