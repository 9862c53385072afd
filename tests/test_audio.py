from pathlib import Path

import numpy as np
import pytest
import soundfile

from firmware_app._errors import AudioError
from firmware_app.speech._audio import Audio, Samples, TooLongError, read_audio, silence, write_wav
from firmware_app.speech._outputs import output_paths


def tone(rate_hz: int) -> Samples:
    return (0.5 * np.sin(2 * np.pi * 440 * np.arange(rate_hz) / rate_hz)).astype(np.float32)


@pytest.mark.parametrize(
    ("suffix", "subtype", "rate_hz", "gains"),
    [
        ("wav", "PCM_U8", 8000, [1]),
        ("wav", "PCM_24", 96000, [0, 0, 1, 0, 0, 0]),
        ("wav", "FLOAT", 44100, [1, -1]),
        ("flac", "PCM_16", 22050, [1, 1]),
        ("mp3", "MPEG_LAYER_III", 44100, [1, 1]),
        ("ogg", "VORBIS", 32000, [1]),
        ("ogg", "OPUS", 48000, [0, 1]),
    ],
)
def test_any_format_becomes_mono(
    tmp_path: Path, suffix: str, subtype: str, rate_hz: int, gains: list[int]
) -> None:
    path = tmp_path / f"録音.{suffix}"
    soundfile.write(path, np.outer(tone(rate_hz), gains), rate_hz, subtype)
    audio = read_audio(path).at_rate(16000)
    assert audio.seconds == pytest.approx(1, abs=0.06) and not audio.truncated
    assert np.abs(np.fft.rfft(audio.samples, 16000)).argmax() == 440
    assert audio.samples.std() == pytest.approx(0.35, abs=0.04)


def test_the_limit_is_30_seconds(tmp_path: Path) -> None:
    write_wav(tmp_path / "a.wav", Audio(silence(30, 8000), 8000))
    assert read_audio(tmp_path / "a.wav").seconds == 30
    write_wav(tmp_path / "a.wav", Audio(silence(30.1, 8000), 8000))
    with pytest.raises(TooLongError):
        read_audio(tmp_path / "a.wav")


def test_a_truncated_wav_is_marked(tmp_path: Path) -> None:
    path = tmp_path / "a.wav"
    write_wav(path, Audio(tone(8000), 8000))
    path.write_bytes(path.read_bytes()[:9000])
    assert read_audio(path).truncated


def test_what_is_not_audio_is_an_error_that_names_the_file(tmp_path: Path) -> None:
    (tmp_path / "empty.wav").touch()
    (tmp_path / "notes.raw").write_text("not audio")
    (tmp_path / "folder.wav").mkdir()
    soundfile.write(tmp_path / "nan.wav", np.full(800, np.nan), 8000, "FLOAT")
    for name in ("empty.wav", "notes.raw", "folder.wav", "nan.wav", "absent.wav"):
        with pytest.raises(AudioError, match=name):
            read_audio(tmp_path / name)


def test_outputs_are_numbered_and_never_replace_a_recording(tmp_path: Path) -> None:
    first, second, out = tmp_path / "a.wav", tmp_path / "b-2.wav", tmp_path / "out.wav"
    first.touch()
    (tmp_path / "link.wav").hardlink_to(first)
    assert output_paths(out, [first]) == [out]
    assert [path.name for path in output_paths(out, [first, second])] == ["out-1.wav", "out-2.wav"]
    for name in ("a.wav", "link.wav", "b.wav"):
        with pytest.raises(AudioError, match="one of the recordings"):
            output_paths(tmp_path / name, [first, second])
    with pytest.raises(AudioError, match="folder that exists"):
        output_paths(tmp_path / "absent" / "out.wav", [first])
