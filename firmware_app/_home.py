"""Where Wayword keeps its state."""

import os
from pathlib import Path

import platformdirs


def home() -> Path:
    """`$WAYWORD_HOME`, or else the platform's data folder."""
    chosen = os.environ.get("WAYWORD_HOME")
    return Path(chosen).expanduser() if chosen else platformdirs.user_data_path("wayword")


def shipped_data() -> Path:
    """The `models` folder, whether installed from a wheel or run from a checkout."""
    package = Path(__file__).parent
    installed = package / "_models"
    return installed if installed.is_dir() else package.parent / "models"
