"""Installed assets: a folder each, with a receipt by which damage is noticed."""

import json
import os
from pathlib import Path

from firmware_app._errors import SetupError
from firmware_app._home import home
from firmware_app.assets._manifest import Asset, load_manifest, sha256_of

_RECEIPT = "receipt.json"


def store() -> Path:
    return home() / "assets"


def installed(name: str) -> dict[str, Path]:
    """The files of an asset of the manifest, by name. Raises SetupError if any is missing or damaged."""
    folder = store() / name
    if not folder.is_dir():
        raise SetupError(f"{name} is not installed in {store()}; run `wayword setup`")
    files = intact_files(load_manifest()[name], thorough=False)
    if not files:
        raise SetupError(f"{name} in {store()} is damaged or out of date; run `wayword setup` to repair it")
    return files


def intact_files(asset: Asset, *, thorough: bool) -> dict[str, Path]:
    """The asset's files, or none if anything is amiss.

    Hashing takes seconds on a board, so unless `thorough` it is kept for files touched since set-up.
    """
    folder = store() / asset.name
    try:
        receipt = json.loads((folder / _RECEIPT).read_bytes())
        if receipt["recipe"] != asset.recipe:
            return {}
        for name, noted in receipt["files"].items():
            found = (folder / name).stat()
            untouched = (found.st_size, found.st_mtime_ns) == (noted["bytes"], noted["modified_ns"])
            if (thorough or not untouched) and sha256_of(folder / name) != noted["sha256"]:
                return {}
        return {name: folder / name for name in receipt["files"]}
    except (OSError, ValueError, KeyError, TypeError, AttributeError):
        return {}


def publish(asset: Asset, staged: Path) -> None:
    """Move a finished folder into the store. Any folder that it replaces is left beside `staged`."""
    files = {}
    for path in sorted(staged.iterdir()):
        found = path.stat()
        files[path.name] = {
            "bytes": found.st_size,
            "modified_ns": found.st_mtime_ns,
            "sha256": sha256_of(path),
        }
    (staged / _RECEIPT).write_text(json.dumps({"recipe": asset.recipe, "files": files}, indent=1))
    # A board may lose power at any time: the contents must be on the card before the name is.
    for path in (*staged.iterdir(), staged):
        flush(path)
    folder = store() / asset.name
    if os.path.lexists(folder):
        folder.rename(staged.with_name("replaced"))
    staged.rename(folder)
    flush(store())


def flush(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)
