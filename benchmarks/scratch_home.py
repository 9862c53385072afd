"""For benchmarks that write: a home with the real models, and none of the user's log or lessons."""

import os
from pathlib import Path

from firmware_app._home import home
from firmware_app.phrasebook._layers import open_phrasebook


def borrow_models(folder: Path) -> Path:
    """Make the empty folder Wayword's home."""
    open_phrasebook()
    (folder / "assets").symlink_to((home() / "assets").resolve())
    (folder / "index").mkdir()
    for index in (home() / "index").glob("*.index"):
        if not index.stem.startswith("user"):
            (folder / "index" / index.name).symlink_to(index.resolve())
    os.environ["WAYWORD_HOME"] = str(folder)
    return folder
