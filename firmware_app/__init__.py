"""Wayword: an offline speech translator.

The names in `__all__` are the public API. Every module and subpackage beneath is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

from firmware_app._errors import (
    AudioError,
    IndexFileError,
    LanguageError,
    PhrasebookError,
    SettingsError,
    SetupError,
    WaywordError,
)
from firmware_app.translation._context import Context, Speaker
from firmware_app.translation._result import Result, Status

if TYPE_CHECKING:
    from firmware_app._interpreter import Interpreter
    from firmware_app.translation._translator import Translator

__all__ = [
    "AudioError",
    "Context",
    "IndexFileError",
    "Interpreter",
    "LanguageError",
    "PhrasebookError",
    "Result",
    "SettingsError",
    "SetupError",
    "Speaker",
    "Status",
    "Translator",
    "WaywordError",
]

# Loaded on first use, so that translating text imports no audio library.
_LAZY = {"Interpreter": "firmware_app._interpreter", "Translator": "firmware_app.translation._translator"}


def __getattr__(name: str) -> object:
    if name not in _LAZY:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    return getattr(import_module(_LAZY[name]), name)
