"""Set-up, on small archives that are served from a folder or from a loopback index."""

import hashlib
import io
import os
import tarfile
import threading
import zipfile
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field, replace
from http.server import BaseHTTPRequestHandler, HTTPServer
from pathlib import Path

import pytest

from firmware_app._errors import SetupError
from firmware_app._settings import Settings, load_settings, settings_path
from firmware_app.assets._install import download_archives, install
from firmware_app.assets._manifest import Archive, Asset, load_manifest
from firmware_app.assets._store import installed, intact_files, store

WHEEL, SDIST = "front-1.0-py3-none-any.whl", "back-1.0.tar.gz"


@dataclass
class Index:
    folder: Path
    downloads: list[str] = field(default_factory=list)
    broken_off: str = ""  # a file whose download stops half way


@pytest.fixture
def asset(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Asset:
    """One file in two parts: a wheel holds the first and a source package the second."""
    for variable in [
        name for name in os.environ if name.startswith("PIP_") or name.upper().endswith("PROXY")
    ]:
        monkeypatch.delenv(variable)
    monkeypatch.setenv("PIP_CONFIG_FILE", os.devnull)
    monkeypatch.setenv("PIP_NO_INDEX", "1")
    monkeypatch.setenv("WAYWORD_HOME", str(tmp_path / "home"))
    folder = tmp_path / "archives"
    folder.mkdir()
    with zipfile.ZipFile(folder / WHEEL, "w") as wheel:
        wheel.writestr("front/part", "first ")
    with tarfile.open(folder / SDIST, "w:gz") as tar:
        for name, data in (("back/part", b"second"), ("back/setup.py", b"raise SystemExit(1)")):
            member = tarfile.TarInfo(name)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))

    def archive(package: str, file: str) -> Archive:
        digest = hashlib.sha256((folder / file).read_bytes()).hexdigest()
        return Archive(package, file, digest, {f"{package}/part": "whole.txt"})

    return Asset("sample", (archive("front", WHEEL), archive("back", SDIST)))


@pytest.fixture
def index(asset: Asset, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> Iterator[Index]:
    state = Index(tmp_path / "archives")

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self) -> None:
            name = self.path.rpartition("/")[2]
            links = "".join(f'<a href="/files/{path.name}">.</a>' for path in state.folder.iterdir())
            body = (state.folder / name).read_bytes() if name else links.encode()
            state.downloads += [name] if name else []
            self.send_response(200)
            self.send_header("Content-Type", "text/html")
            self.send_header("Content-Length", str(len(body)))
            self.end_headers()
            self.wfile.write(body[:20] if name and name == state.broken_off else body)

    with HTTPServer(("127.0.0.1", 0), Handler) as server:
        monkeypatch.setenv("PIP_INDEX_URL", f"http://127.0.0.1:{server.server_port}/simple")
        monkeypatch.delenv("PIP_NO_INDEX")
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield state
        server.shutdown()


def contents(asset: Asset) -> dict[str, str]:
    return {name: path.read_text() for name, path in intact_files(asset, thorough=True).items()}


def test_parts_are_fetched_once_and_joined(asset: Asset, index: Index) -> None:
    install([asset], print)
    install([asset], print)
    assert contents(asset) == {"whole.txt": "first second"}
    assert index.downloads == [WHEEL, SDIST]
    assert not list((store() / ".downloads").iterdir())


def test_a_broken_download_installs_nothing_and_a_rerun_carries_on(asset: Asset, index: Index) -> None:
    index.broken_off = SDIST
    with pytest.raises(SetupError, match=f"cannot fetch {SDIST}"):
        install([asset], print)
    assert not (store() / "sample").exists()
    index.broken_off = ""
    install([asset], print)
    assert contents(asset) == {"whole.txt": "first second"}
    assert index.downloads == [WHEEL, SDIST, SDIST]


def test_an_archive_with_another_hash_is_rejected(asset: Asset, index: Index) -> None:
    (index.folder / WHEEL).write_bytes(b"something else")
    for folder in (None, index.folder):
        with pytest.raises(SetupError, match="SHA-256"):
            install([asset], print, folder)
    assert contents(asset) == {}


def test_two_runs_at_once_do_the_work_once(asset: Asset, index: Index) -> None:
    with ThreadPoolExecutor() as pool:
        list(pool.map(lambda _: install([asset], print), range(2)))
    assert contents(asset) == {"whole.txt": "first second"}
    assert index.downloads == [WHEEL, SDIST]


def test_downloaded_archives_install_with_no_network(asset: Asset, index: Index, tmp_path: Path) -> None:
    download_archives([asset], print, tmp_path / "stick")
    assert not store().exists()
    install([asset], print, tmp_path / "stick")
    assert contents(asset) == {"whole.txt": "first second"}
    assert index.downloads == [WHEEL, SDIST]


def test_pips_find_links_is_honoured(asset: Asset, tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("PIP_FIND_LINKS", str(tmp_path / "archives"))
    install([asset], print)
    assert contents(asset) == {"whole.txt": "first second"}


def test_a_missing_archive_is_named(asset: Asset, tmp_path: Path) -> None:
    (tmp_path / "archives" / SDIST).unlink()
    with pytest.raises(SetupError, match=f"{SDIST} is missing.*--download"):
        install([asset], print, tmp_path / "archives")


@pytest.mark.parametrize("name", ["whole.txt", "receipt.json"])
def test_damage_is_noticed_and_repaired(asset: Asset, tmp_path: Path, name: str) -> None:
    install([asset], print, tmp_path / "archives")
    (store() / "sample" / name).write_text("first secund")
    os.utime(store() / "sample" / name, (0, 0))
    assert intact_files(asset, thorough=False) == {}
    (store() / ".work" / "unpacked").mkdir(parents=True)
    (store() / ".work" / "unpacked" / "whole.txt").write_text("left by a killed run")
    install([asset], print, tmp_path / "archives")
    assert contents(asset) == {"whole.txt": "first second"}


def test_a_changed_manifest_is_installed_again(asset: Asset, tmp_path: Path) -> None:
    install([asset], print, tmp_path / "archives")
    shorter = replace(asset, archives=asset.archives[:1])
    install([shorter], print, tmp_path / "archives")
    assert contents(shorter) == {"whole.txt": "first "}


def test_a_settings_template_is_written_but_never_replaces_a_file(asset: Asset) -> None:
    install([], print)
    assert settings_path().exists() and load_settings() == Settings()
    settings_path().write_text("[speech]\nthreads = 7")
    install([], print)
    assert load_settings().threads == 7


def test_an_absent_asset_names_the_remedy(asset: Asset) -> None:
    with pytest.raises(SetupError, match=r"whisper is not installed.*wayword setup"):
        installed("whisper")


def test_the_real_manifest_installs_what_it_lists(models: Path) -> None:
    assert set(installed("whisper")) == {"encoder.onnx", "decoder.onnx", "tokens.txt"}
    for name, listed in load_manifest().items():
        assert listed.convert or set(installed(name)) == set(listed.archives[0].unpack.values())
