"""Wayword beside its peers on the same Whisper weights, taking turns on each recording.

    python benchmarks/peers.py speed MODEL FOLDER     faster-whisper translating, then Piper
    python benchmarks/peers.py errors ja FOLDER       sherpa-onnx transcribing the held-out half

`speed` needs `pip install faster-whisper`. MODEL is a folder with Whisper base in CTranslate2's format.
"""

import argparse
import os
import statistics
import time
from collections import Counter, defaultdict
from collections.abc import Callable
from pathlib import Path

import piper
import sherpa_onnx
from hearing import HALVES, letters
from rapidfuzz.distance import Levenshtein
from spoken_lines import rows

from firmware_app import Interpreter
from firmware_app._bench import time_turn
from firmware_app._settings import load_settings
from firmware_app.assets._store import installed
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, read_audio
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.speech._runtime import open_session


def peer_translator(model: str) -> Callable[[Audio], float]:
    """It takes Japanese speech, and gives the milliseconds until the first sample of English."""
    from faster_whisper import WhisperModel

    peer = WhisperModel(
        model, compute_type="int8", cpu_threads=load_settings().threads, local_files_only=True
    )
    voice = piper.PiperVoice.load(installed("voice-en")["voice.onnx"])
    voice.session = open_session(installed("voice-en")["voice.onnx"], load_settings().threads)

    def turn(audio: Audio) -> float:
        started = time.perf_counter()
        segments, _ = peer.transcribe(
            audio.samples, "ja", "translate", beam_size=1, temperature=0, without_timestamps=True
        )
        next(iter(voice.synthesize(" ".join(segment.text for segment in segments))), None)
        ms = 1000 * (time.perf_counter() - started)
        time.sleep(0.2)  # its threads spin for a while
        return ms

    return turn


def speed(model: str, folder: Path, count: int) -> None:
    peer = peer_translator(model)
    ours = Interpreter("ja", "en")
    ours._warm_up()
    times = defaultdict(list)
    for row in rows(folder / "transcripts.tsv")[: count + 1]:
        audio = read_audio(folder / row["file"]).at_rate(LISTENING_RATE_HZ)
        turn = time_turn(ours, audio)
        turn["peer"] = peer(audio)
        for stage, ms in turn.items():
            times[stage].append(ms)
    medians = {stage: statistics.median(ms[1:]) for stage, ms in times.items()}  # the first warms both up
    print(", ".join(f"{stage} {ms:.0f} ms" for stage, ms in medians.items()))
    print(f"ratio {medians['total'] / medians['peer']:.2f}, load average {os.getloadavg()[0]:.1f}")


def errors(language: str, folder: Path, count: int) -> None:
    files, settings = installed("whisper"), load_settings()
    paths = (str(files[name]) for name in ("encoder.onnx", "decoder.onnx", "tokens.txt"))
    peer = sherpa_onnx.OfflineRecognizer.from_whisper(*paths, language=language, num_threads=settings.threads)
    ours, wrong, length = Listener(language, settings), Counter[str](), 0
    for row in rows(folder / "transcripts.tsv")[HALVES["held-out"]][:count]:
        audio = read_audio(folder / row["file"]).at_rate(LISTENING_RATE_HZ)
        stream = peer.create_stream()
        stream.set_option("max_tokens_per_second", "15")  # its default cuts Japanese short
        stream.accept_waveform(LISTENING_RATE_HZ, audio.samples)
        peer.decode_stream(stream)
        said = letters(row["text"])
        length += len(said)
        for name, text in (
            ("wayword", ours.listen(audio, Stopwatch()).text),
            ("sherpa-onnx", stream.result.text),
        ):
            wrong[name] += min(Levenshtein.distance(said, letters(text)), len(said))  # or one loop decides
    print(", ".join(f"{name} {n / length:.1%}" for name, n in wrong.items()), f"of {length} characters")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("what", choices=("speed", "errors"))
    parser.add_argument("subject", metavar="MODEL|LANGUAGE")
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=25)
    args = parser.parse_args()
    (speed if args.what == "speed" else errors)(args.subject, args.folder, args.count)


if __name__ == "__main__":
    main()
