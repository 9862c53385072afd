"""Downloads from the package index that pip is configured to use.

pip itself will not do: `pip download` runs a source package's setup.py.
"""

import ast
import hashlib
import os
import ssl
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path
from typing import cast

import httpx2
from tqdm import tqdm
from unearth import Link, PackageFinder
from unearth.auth import MultiDomainBasicAuth
from unearth.fetchers import Fetcher, PyPIClient

from firmware_app._errors import SetupError
from firmware_app.assets._manifest import Archive

_REMEDY = "check the network and pip's index settings and run it again, or use `wayword setup --from DIR`"


def download(archive: Archive, path: Path) -> None:
    """Put the archive at `path`, which appears only once it is whole and has the pinned hash."""
    options = _pip_options()
    partial = path.with_name(f"{path.name}.part")
    cause = f"no index offers it under {archive.package}"
    try:
        with _client(options) as client:
            for finder in _finders(cast(Fetcher, client), options):
                try:
                    for link in _links(finder, archive):
                        if _save(client, link, partial) == archive.sha256:
                            partial.replace(path)
                            return
                        cause = "its SHA-256 is not the pinned one"
                except httpx2.HTTPStatusError as error:  # its own text would show the index's password
                    cause = f"the server answered {error.response.status_code}"
                except (httpx2.HTTPError, ValueError) as error:
                    cause = " ".join(str(error).split()) or type(error).__name__
    finally:
        partial.unlink(missing_ok=True)
    raise SetupError(f"cannot fetch {archive.file}: {cause}; {_REMEDY}")


def _pip_options() -> dict[str, str]:
    """pip's options for downloads, from its configuration files and then the environment."""
    listing = subprocess.run(
        [sys.executable, "-I", "-m", "pip", "config", "list"], capture_output=True, text=True, check=False
    )
    configured = dict(line.split("=", 1) for line in listing.stdout.splitlines() if "=" in line)
    options = {
        key.removeprefix(section): str(ast.literal_eval(value))
        for section in ("global.", "install.", "download.")
        for key, value in configured.items()
        if key.startswith(section)
    }
    # Read directly, since an environment made by uv or pipx has no pip to ask.
    for variable, value in os.environ.items():
        if variable.startswith("PIP_") and value:
            options[variable.removeprefix("PIP_").lower().replace("_", "-")] = value
    return options


def _client(options: dict[str, str]) -> PyPIClient:
    certificates = options.get("cert")
    client = PyPIClient(
        trusted_hosts=options.get("trusted-host", "").split(),
        verify=ssl.create_default_context(cafile=certificates) if certificates else True,
        timeout=float(options.get("timeout") or options.get("default-timeout") or 60),
        proxy=options.get("proxy"),
        follow_redirects=True,
    )
    indexes = f"{options.get('index-url', '')} {options.get('extra-index-url', '')}".split()
    client.auth = MultiDomainBasicAuth(prompting=False, index_urls=indexes)
    return client


def _finders(client: Fetcher, options: dict[str, str]) -> Iterator[PackageFinder]:
    """One for each source, so that a source that is down does not hide the others."""
    for place in options.get("find-links", "").split():
        if "://" in place or Path(place).exists():
            yield PackageFinder(client, find_links=[place], ignore_compatibility=True)
    if options.get("no-index", "").lower() not in ("1", "true", "yes", "on"):
        # Given no address, the finder uses the public index, as pip does.
        yield PackageFinder(
            client, index_urls=options.get("index-url", "").split(), ignore_compatibility=True
        )
        for url in options.get("extra-index-url", "").split():
            yield PackageFinder(client, index_urls=[url], ignore_compatibility=True)


def _links(finder: PackageFinder, archive: Archive) -> list[Link]:
    packages = finder.find_all_packages(archive.package, allow_yanked=True)
    return [package.link for package in packages if package.link.filename == archive.file]


def _save(client: PyPIClient, link: Link, path: Path) -> str:
    """Returns the SHA-256 of what was saved."""
    digest = hashlib.sha256()
    with client.get_stream(link.normalized, headers={"Accept-Encoding": "identity"}) as response:
        response.raise_for_status()
        size = int(response.headers.get("Content-Length", 0)) or None
        with (
            path.open("wb") as file,
            tqdm(desc=link.filename, total=size, unit="B", unit_scale=True, disable=None) as bar,
        ):
            for chunk in response.iter_bytes(1 << 18):
                file.write(chunk)
                digest.update(chunk)
                bar.update(len(chunk))
    return digest.hexdigest()
