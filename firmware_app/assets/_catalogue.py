"""The voices and recognizers that a user may add, and which of them have been."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from firmware_app._errors import SetupError
from firmware_app._home import home, shipped_data

VOICE = "voice"


@dataclass(frozen=True, kw_only=True)
class Offer:
    name: str
    about: str
    licence: str
    kind: str  # VOICE, or a kind of recognizer
    languages: Sequence[str]
    urls: Sequence[str]
    files: Sequence[str]  # what is kept; a voice's model comes first
    sha256: str = ""
    checksums: str = ""  # the address of the publisher's list

    @property
    def folder(self) -> Path:
        return added_folder() / self.name

    @property
    def is_added(self) -> bool:
        return self.folder.is_dir()


def added_folder() -> Path:
    return home() / "added-models"


def offers() -> list[Offer]:
    tables = tomllib.loads((shipped_data() / "catalogue.toml").read_text(encoding="utf-8"))
    return [Offer(name=name, **fields) for name, fields in tables.items()]


def offer_named(name: str) -> Offer:
    known = {offer.name: offer for offer in offers()}
    if name.lower() not in known:
        raise SetupError(f"there is no model {name!r}; choose one of: {', '.join(known)}")
    return known[name.lower()]
