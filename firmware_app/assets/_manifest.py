"""The manifest: which archives each asset is made from."""

import hashlib
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

from firmware_app._home import shipped_data


@dataclass(frozen=True, slots=True)
class Archive:
    """One file of a package on the index."""

    package: str
    file: str
    sha256: str
    unpack: Mapping[str, str]  # member -> the name it is given


@dataclass(frozen=True, slots=True)
class Asset:
    """A model or data set, installed as one folder."""

    name: str
    archives: tuple[Archive, ...]
    convert: str = ""  # a converter whose output changes gets a new name, so that set-up runs it again

    @property
    def recipe(self) -> str:
        """A digest that changes whenever the installed files would."""
        sources = [(archive.sha256, sorted(archive.unpack.items())) for archive in self.archives]
        return hashlib.sha256(repr((sources, self.convert)).encode()).hexdigest()


def load_manifest() -> dict[str, Asset]:
    """The assets by name."""
    with (shipped_data() / "manifest.toml").open("rb") as file:
        tables = tomllib.load(file)["assets"]
    return {
        name: Asset(name, tuple(Archive(**fields) for fields in table["archives"]), table.get("convert", ""))
        for name, table in tables.items()
    }


def sha256_of(path: Path) -> str:
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()
