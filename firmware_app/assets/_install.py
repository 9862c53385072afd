"""Set-up: fetch, verify, unpack and convert each asset, then publish it in one step."""

import shutil
import tarfile
import zipfile
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO

from filelock import FileLock, Timeout

from firmware_app._errors import SetupError
from firmware_app._settings import write_template
from firmware_app.assets._manifest import Archive, Asset, sha256_of
from firmware_app.assets._package_index import download
from firmware_app.assets._store import intact_files, publish, store
from firmware_app.assets._whisper import convert_whisper

Report = Callable[[str], None]

_CONVERTERS = {"whisper-int8": convert_whisper}


def install(assets: Iterable[Asset], report: Report, archives: Path | None = None) -> None:
    """Install what is missing or damaged: from the folder `archives` if given, else from the index."""
    if archives is not None and not archives.is_dir():
        raise SetupError(f"{archives} is not a folder; give the one made by `wayword setup --download DIR`")
    with sole_writer(store(), report):
        work, downloads = store() / ".work", store() / ".downloads"
        for asset in assets:
            shutil.rmtree(work, ignore_errors=True)  # what a killed run left
            if intact_files(asset, thorough=True):
                report(f"{asset.name}: up to date")
                continue
            report(f"{asset.name}: installing")
            sources = [
                _fetched(archive, downloads) if archives is None else _carried(archive, archives)
                for archive in asset.archives
            ]
            try:
                publish(asset, _build(asset, sources, work, report))
            finally:
                shutil.rmtree(work, ignore_errors=True)
            # Kept until now, so that an interrupted run need not fetch them again.
            for archive in asset.archives:
                (downloads / archive.file).unlink(missing_ok=True)
        write_template()
        report(f"Ready in {store()}")


def download_archives(assets: Iterable[Asset], report: Report, folder: Path) -> None:
    """Fill a folder from which `install` can work on a machine with no network."""
    with sole_writer(folder, report):
        for asset in assets:
            for archive in asset.archives:
                report(str(_fetched(archive, folder)))


@contextmanager
def sole_writer(folder: Path, report: Report) -> Iterator[None]:
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock = FileLock(folder / ".lock")
        try:
            lock.acquire(blocking=False)
        except Timeout:
            report("Waiting for another set-up to finish")
            lock.acquire()
        try:
            yield
        finally:
            lock.release()
    except OSError as error:
        raise SetupError(
            f"set-up failed at {error.filename or folder}: {error.strerror or error}; "
            "check the path, its permissions and the free space, and run it again"
        ) from error


def _fetched(archive: Archive, folder: Path) -> Path:
    path = folder / archive.file
    if not (path.is_file() and sha256_of(path) == archive.sha256):
        folder.mkdir(exist_ok=True)
        download(archive, path)
    return path


def _carried(archive: Archive, folder: Path) -> Path:
    path = folder / archive.file
    remedy = "fetch it with `wayword setup --download DIR` on a machine with a network"
    if not path.is_file():
        raise SetupError(f"{path} is missing; {remedy}")
    if sha256_of(path) != archive.sha256:
        raise SetupError(f"{path} is damaged (its SHA-256 is not the pinned one); {remedy}")
    return path


def _build(asset: Asset, sources: list[Path], work: Path, report: Report) -> Path:
    unpacked = work / "unpacked"
    unpacked.mkdir(parents=True)
    for archive, path in zip(asset.archives, sources, strict=True):
        missing = set(archive.unpack)
        for member, contents in members(path):
            if member in missing:
                missing.remove(member)
                with (unpacked / archive.unpack[member]).open("ab") as file:
                    shutil.copyfileobj(contents, file)
        if missing:
            raise SetupError(f"{archive.file} does not hold {min(missing)}; correct the manifest")
    if not asset.convert:
        return unpacked
    report(f"{asset.name}: converting")
    converted = work / "converted"
    converted.mkdir()
    _CONVERTERS[asset.convert](unpacked, converted)
    return converted


def members(path: Path) -> Iterator[tuple[str, IO[bytes]]]:
    """The regular files of an archive, as streams: no path inside it ever reaches the file system."""
    if path.suffix in (".whl", ".zip"):
        with zipfile.ZipFile(path) as wheel:
            for name in wheel.namelist():
                with wheel.open(name) as stream:
                    yield name, stream
    else:
        with tarfile.open(path, "r:*") as tar:
            for member in tar:
                if member.isfile() and (contents := tar.extractfile(member)):
                    yield member.name, contents
