"""Fixtures that use the real models, from the ambient WAYWORD_HOME."""

from collections.abc import Callable
from functools import cache
from pathlib import Path

import pytest

from firmware_app import Translator
from firmware_app._errors import SetupError
from firmware_app._home import home
from firmware_app._settings import Settings
from firmware_app.assets._install import install
from firmware_app.assets._manifest import load_manifest
from firmware_app.assets._store import installed
from firmware_app.cli._main import main
from firmware_app.phrasebook._layers import open_phrasebook
from firmware_app.speech._audio import Audio
from firmware_app.speech._voices import PiperVoice, Voice, load_voice


@pytest.fixture(scope="session")
def models() -> Path:
    """Wayword's home with every asset in it; set-up runs first if any is missing."""
    manifest = load_manifest()
    try:
        for name in manifest:
            installed(name)
    except SetupError:
        install(manifest.values(), print)
    return home()


@pytest.fixture(scope="session")
def indexes(models: Path) -> Path:
    """The folder of compiled indexes, up to date."""
    open_phrasebook()
    return models / "index"


@pytest.fixture(scope="session")
def translators(indexes: Path) -> dict[str, Translator]:
    """By source language."""
    return {"en": Translator("en", "ja"), "ja": Translator("ja", "en")}


@pytest.fixture
def scratch_home(models: Path, indexes: Path, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Path:
    """A home with the real models, but none of the user's settings."""
    folder = tmp_path / "home"
    folder.mkdir()
    (folder / "assets").symlink_to((models / "assets").resolve())
    (folder / "index").mkdir()
    for index in indexes.glob("*.index"):
        if index.stem != "user":
            (folder / "index" / index.name).symlink_to(index.resolve())
    monkeypatch.setenv("WAYWORD_HOME", str(folder))
    return folder


@pytest.fixture(scope="session")
def spoken(models: Path) -> Callable[[str, str], Audio]:
    """`spoken(language, text)` is the text in the real voice, the same on every run."""

    @cache
    def voice(language: str) -> Voice:
        loaded = load_voice(language, Settings())
        if isinstance(loaded, PiperVoice):
            loaded._config.noise_scale = loaded._config.noise_w_scale = 0.0  # Piper has no seed
        return loaded

    return cache(lambda language, text: voice(language).speak(text))


@pytest.fixture
def command(scratch_home: Path, capsys: pytest.CaptureFixture[str]) -> Callable[..., tuple[int, str, str]]:
    """`command(*arguments)` runs `wayword` in this process: its exit status, output and errors."""

    def run(*arguments: object) -> tuple[int, str, str]:
        status = main([str(argument) for argument in arguments])
        return status, *capsys.readouterr()

    return run
