"""The device's edges, one at a time."""

import os
import signal
import subprocess
from collections.abc import Callable
from contextlib import closing
from pathlib import Path

import numpy as np
import pytest
from gpiozero import Device
from gpiozero.pins.mock import MockFactory
from virtual_board import wait_for

from firmware_app._errors import SettingsError, WaywordError
from firmware_app._settings import DeviceSettings, PinSettings, Settings, load_settings
from firmware_app.device import _messages as m
from firmware_app.device._ears import Ears
from firmware_app.device._mouth import Mouth
from firmware_app.device._panel import PinPanel
from firmware_app.device._preferences import load_preferences, save_preferences
from firmware_app.device._prompts import Prompt, prompt, yes_or_no
from firmware_app.device._signals import PATTERNS
from firmware_app.device._simulator import FileCard
from firmware_app.device._streams import Downmix, choose
from firmware_app.device._worker import PATIENCE_S, Broken, Worker
from firmware_app.speech._audio import Audio, silence

ROOT = Path(__file__).parents[2]


@pytest.mark.parametrize("rate_hz", [44_100, 48_000])
@pytest.mark.parametrize("gains", [(1,), (0, 1), (1, -1)])
def test_any_microphone_format_keeps_pitch_and_level(rate_hz: int, gains: tuple[int, ...]) -> None:
    wave = np.outer(np.sin(2 * np.pi * 440 * np.arange(rate_hz) / rate_hz), gains).astype(np.float32)
    downmix = Downmix(rate_hz, len(gains))
    heard = np.concatenate([downmix.convert(block) for block in np.split(wave, 20)])
    assert np.abs(np.fft.rfft(heard, 16_000)).argmax() == 440
    assert heard.std() == pytest.approx(0.707, abs=0.02)


def test_cards_are_chosen_by_name() -> None:
    assert choose({0: "HDMI", 3: "USB Audio (hw:2,0)"}, "usb", "speaker") == 3
    with pytest.raises(WaywordError, match=r"HDMI.*audio\.speaker"):
        choose({0: "HDMI"}, "usb", "speaker")


def test_the_pre_roll_is_kept_unless_the_device_was_speaking() -> None:
    ears = Ears(kiosk=False, quietest_speech_db=-35)
    sound = np.sin(np.arange(16_000, dtype=np.float32))
    ears.hear(sound, speaking=False)
    ears.record()
    audio, doubt = ears.recording()
    assert audio.seconds > 0.4 and "began before" in doubt
    ears.hear(sound, speaking=True)
    ears.record()
    assert ears.recording()[0].seconds == 0


def test_a_whisper_after_a_pause_voids_early_recognition() -> None:
    ears = Ears(kiosk=False, quietest_speech_db=-35)
    sound = np.sin(np.arange(8192, dtype=np.float32))
    ears.record()
    ears.hear(np.concatenate([sound, sound * 0]), speaking=False)
    position = ears.position
    assert ears.paused()
    ears.hear(sound * 0.02, speaking=False)
    assert not ears.silent_since(position)


@pytest.mark.parametrize(("gain", "changes"), [(0.7, [True, False]), (0.02, [])])
def test_a_kiosk_hears_only_near_speech(
    spoken: Callable[[str, str], Audio], gain: float, changes: list
) -> None:
    ears = Ears(kiosk=True, quietest_speech_db=-35)
    ears.watch_for_speech()
    speech = spoken("en", "I lost my passport.").at_rate(16_000).samples * gain
    heard = ears.hear(np.concatenate([silence(1, 16_000), speech, silence(2, 16_000)]), speaking=False)
    assert [change.speaking for change in heard] == changes


@pytest.mark.parametrize(
    ("language", "text", "meaning"),
    [
        ("en", "Yes.", True),
        ("en", "No, no!", False),
        ("en", "Yes, no.", None),
        ("en", "Yesterday", None),
        ("ja", "はい。", True),
        ("ja", "いいえ", False),
        ("ja", "", None),
    ],
)
def test_only_a_plain_answer_counts(language: str, text: str, meaning: bool | None) -> None:
    assert yes_or_no(text, language) is meaning


def test_every_language_has_every_prompt_and_every_light_its_own_rhythm() -> None:
    assert all(prompt(name, language).text for name in Prompt for language in ("en", "ja"))
    assert len({PATTERNS[light][1] for light in m.Light}) == len(m.Light)


def test_the_light_and_battery_pins(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setattr(Device, "pin_factory", factory := MockFactory())
    with closing(PinPanel(PinSettings(light=(22, 23, 24), low_battery=26), lambda: None)) as panel:
        panel.show(m.Light.CONFIRMING, 0)
        assert [factory.pin(pin).state for pin in (22, 23, 24)] == [1, 1, 0]
        factory.pin(26).drive_low()
        assert panel.events(0) == [m.Battery(True)]


def test_a_damaged_model_is_named_and_a_hung_worker_replaced(scratch_home: Path, caplog) -> None:
    assets, now = scratch_home / "assets", 0.0
    sound = assets.resolve()
    assets.unlink()
    (assets / "speech-gate").mkdir(parents=True)
    (assets / "speech-gate" / "silero_vad.onnx").write_bytes(b"damaged")
    for folder in sound.iterdir():
        if folder.name != "speech-gate":
            (assets / folder.name).symlink_to(folder)
    with closing(Worker(Settings(), lambda: None)) as worker:
        wait_for(lambda: worker.advance(now) or worker.working is False, lambda: caplog.text)
        assert "speech-gate" in caplog.text and "wayword setup" in caplog.text
        assets.rename(scratch_home / "damaged")
        assets.symlink_to(sound)
        wait_for(lambda: worker.advance(now) or worker.working, lambda: caplog.text)
        hung = worker.process
        hung.send_signal(signal.SIGSTOP)
        _, waiting = (worker.submit(prompt(Prompt.HOLD, "en")) for _ in range(2))
        worker.advance(now)
        worker.advance(now + PATIENCE_S)
        assert isinstance(waiting.reply, Broken) and hung.wait() == -signal.SIGKILL
        worker.advance(now + 2 * PATIENCE_S)
        assert worker.process not in (None, hung)


def test_preferences_survive_and_damage_is_harmless(tmp_path: Path, monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("WAYWORD_HOME", str(tmp_path))
    save_preferences(chosen := m.Preferences(("ja", "en"), 2))
    assert load_preferences(DeviceSettings()) == chosen
    (tmp_path / "device.json").write_bytes(b"\0\xff")
    assert load_preferences(DeviceSettings()) == m.Preferences(("en", "ja"))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("[device]\nmode = 'desk'", "device.mode"),
        ("[device]\npairs = ['en-en']", "device.pairs"),
        ("[audio]\nmicrophone = 1", "audio.microphone"),
        ("[pins]\ntalk = [5, 6]\nlight = 5", "pins.light uses GPIO 5"),
        ("[pins]\ntalk = 40", "pins.talk.*0 to 27"),
        ("[pins]\nlight = 4", "pins.talk is missing"),
    ],
)
def test_errors_name_the_key(tmp_path: Path, text: str, message: str) -> None:
    (tmp_path / "settings.toml").write_text(text)
    with pytest.raises(SettingsError, match=message):
        load_settings(tmp_path / "settings.toml")


def test_the_pin_profiles_are_valid_settings() -> None:
    assert load_settings(ROOT / "hw/profiles/breadboard.toml") == Settings()
    assert load_settings(ROOT / "hw/profiles/respeaker-2-mics.toml").pins.talk == (17,)


def test_the_service_installs_verifies_and_uninstalls(tmp_path: Path) -> None:
    def script(name: str, *options: str) -> set[str]:
        subprocess.run(
            [ROOT / "scripts" / name, *options], env=os.environ | {"DESTDIR": str(tmp_path)}, check=True
        )
        return {path.name for path in tmp_path.rglob("*") if path.is_file()}

    assert script("install") == script("install") == {"wayword", "wayword.conf", "wayword.service"}
    unit = tmp_path / "etc/systemd/system/wayword.service"
    unit.write_text(unit.read_text().replace("/opt/wayword/bin", str(tmp_path / "usr/local/bin")))
    verified = subprocess.run(["systemd-analyze", "verify", unit], capture_output=True, text=True, check=True)
    assert "wayword" not in verified.stdout + verified.stderr
    (tmp_path / "var/lib/wayword/settings.toml").touch()
    assert script("uninstall") == {"settings.toml"}
    assert script("uninstall", "--purge") == set()


def test_a_line_is_played_in_pieces_and_a_foreseen_one_is_not_made_twice(scratch_home: Path) -> None:
    played: list[Audio] = []
    card = FileCard()
    card.play = played.append
    line = m.Line(m.Purpose.TRANSLATION, "en", "I would like two tickets to Kyoto for tomorrow morning.")
    with closing(Worker(Settings(), lambda: None)) as worker:
        wait_for(lambda: worker.advance(0) or worker.working, str)
        mouth = Mouth(card, worker, lead_in_ms=0)
        mouth.foresee(line)
        wait_for(lambda: worker.advance(0) or not worker.busy, str)
        assert mouth.advance() is None and not played
        mouth.say(m.Say(7, (line,)), volume=5)
        assert not worker.busy and mouth.advance() == m.Played(7)
    assert len(played) > 2 and [audio.truncated for audio in played] == [True] * (len(played) - 1) + [False]
    assert played[0].seconds < 1 < sum(audio.seconds for audio in played)
