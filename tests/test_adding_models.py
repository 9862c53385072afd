"""`wayword models`, against a loopback server, and the fallback voice."""

import hashlib
import io
import tarfile
import threading
from dataclasses import replace
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

from firmware_app._errors import SetupError
from firmware_app._settings import RecognizerKind, Settings, load_settings
from firmware_app.assets import _catalogue
from firmware_app.assets._catalogue import added_folder, offer_named, offers
from firmware_app.assets._store import installed
from firmware_app.cli._main import main
from firmware_app.speech._voices import EspeakVoice, PiperVoice, load_voice


@pytest.fixture
def site(scratch_home, tmp_path, monkeypatch):
    """A folder that is served in place of every address in the catalogue."""
    folder = tmp_path / "site"
    folder.mkdir()
    monkeypatch.setenv("NO_PROXY", "127.0.0.1")
    with HTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=folder)) as server:

        def local(url):
            return url and f"http://127.0.0.1:{server.server_port}/{url.rpartition('/')[2]}"

        served = [replace(o, urls=list(map(local, o.urls)), checksums=local(o.checksums)) for o in offers()]
        monkeypatch.setattr(_catalogue, "offers", lambda: served)
        threading.Thread(target=server.serve_forever, args=(0.01,)).start()
        yield folder
        server.shutdown()


def publish_voice(site):
    model = installed("voice-en")["voice.onnx"]
    for name, suffix in zip(offer_named("siwis").files, ("", ".json"), strict=True):
        (site / name).symlink_to(f"{model}{suffix}")


def publish_archive(site, name, extra=()):
    offer = offer_named(name)
    network = next(path for path in installed("speech-gate").values() if path.suffix == ".onnx").read_bytes()
    path = site / offer.urls[0].rpartition("/")[2]
    with tarfile.open(path, "w") as tar:
        for file in (*(f"model/{file}" for file in offer.files), *extra):
            data = network if file.endswith(".onnx") else file.encode()
            member = tarfile.TarInfo(file)
            member.size = len(data)
            tar.addfile(member, io.BytesIO(data))
    (site / "checksum.txt").write_text(f"{path.name}\t{hashlib.sha256(path.read_bytes()).hexdigest()}\n")
    return path


def added():
    return sorted(path.name for path in added_folder().glob("*") if path.is_dir())


def test_an_added_voice_replaces_the_fallback_until_it_is_removed(site, monkeypatch, capsys):
    publish_voice(site)
    monkeypatch.setattr("sys.stdin", io.StringIO("y\n"))
    assert main(["models", "add", "siwis"]) == 0
    assert "Licence: CC BY 4.0" in capsys.readouterr().out
    assert isinstance(load_voice("fr", load_settings()), PiperVoice)
    assert main(["models", "remove", "siwis"]) == 0
    assert isinstance(load_voice("fr", load_settings()), EspeakVoice)


def test_nothing_is_fetched_before_the_licence_is_accepted(site, monkeypatch, capsys):
    monkeypatch.setattr("sys.stdin", io.StringIO(""))
    assert main(["models", "add", "kss"]) == 1
    printed = capsys.readouterr()
    assert "no commercial use" in printed.out and "not accepted" in printed.err
    assert not added_folder().exists()


def test_only_the_listed_files_leave_an_archive(site, scratch_home):
    publish_archive(site, "canary", ["../tokens.txt", "../../stray.txt", "model/README", "a/b/tokens.txt"])
    (scratch_home / "settings.toml").write_text("[recognizer.en]\nkind = 'whisper'\nfolder = 'mine'")
    assert main(["models", "add", "canary", "--yes"]) == 0
    offer = offer_named("canary")
    assert {path.name for path in added_folder().rglob("*.*")} == {*offer.files, ".lock"}
    assert (offer.folder / "tokens.txt").read_text() == "model/tokens.txt"
    kinds = {language: chosen.kind for language, chosen in load_settings().recognizers.items()}
    assert kinds == {"en": RecognizerKind.WHISPER, "fr": RecognizerKind.CANARY, "de": RecognizerKind.CANARY}


def test_a_failed_download_keeps_what_was_there(site, capsys):
    archive = publish_archive(site, "canary")
    assert main(["models", "add", "canary", "--yes", "--from", str(site)]) == 0
    archive.write_bytes(archive.read_bytes()[:5000])
    assert main(["models", "add", "canary", "--yes"]) == 1
    assert "not the publisher's" in capsys.readouterr().err
    assert added() == ["canary"] and (offer_named("canary").folder / "tokens.txt").exists()


@pytest.mark.parametrize(
    ("name", "cause"),
    [("sense-voice", "not the pinned"), ("thorsten", "damaged"), ("kss", "404"), ("sivis", "siwis")],
)
def test_a_wrong_download_names_its_cause(site, capsys, name, cause):
    publish_archive(site, "sense-voice")
    for file in offer_named("thorsten").files:
        (site / file).write_text("<html>Welcome to the hotel's network</html>")
    assert main(["models", "add", name, "--yes"]) == 1
    assert cause in capsys.readouterr().err
    assert added() == []


@pytest.mark.parametrize(
    ("code", "text"), [("fr", "Où est la gare ?"), ("de", "--help"), ("ko", "감사합니다")]
)
def test_the_fallback_voice_speaks(code, text):
    assert 0.3 < load_voice(code, Settings()).speak(text).seconds < 3


def test_without_the_fallback_voice_the_remedy_is_named(monkeypatch):
    monkeypatch.setenv("PATH", "")
    with pytest.raises(SetupError, match="apt install espeak-ng"):
        load_voice("de", Settings())
