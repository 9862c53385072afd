"""Speaks lines that are `sure` as text, at varied speed and pitch, for the hearing benchmarks.

    python benchmarks/spoken_lines.py ja LINES.tsv FOLDER --count 100

LINES.tsv has a column named after the language. FOLDER gets recordings and their `transcripts.tsv`.
"""

import argparse
import csv
import random
from pathlib import Path

import numpy as np

from firmware_app import Status, Translator
from firmware_app._settings import Settings, VoiceSettings
from firmware_app.speech._audio import LISTENING_RATE_HZ, Audio, silence, write_wav
from firmware_app.speech._voices import load_voice

OTHER = {"ja": "en", "en": "ja"}


def rows(path: Path) -> list[dict[str, str]]:
    with path.open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file, delimiter="\t"))


def with_noise(audio: Audio, snr_db: float, seed: int) -> Audio:
    """White noise, at a level set against the whole recording's."""
    level = audio.samples.std() / 10 ** (snr_db / 20)
    noise = np.random.default_rng(seed).normal(0, level, len(audio.samples))
    return Audio((audio.samples + noise).astype(np.float32), audio.rate_hz)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=OTHER)
    parser.add_argument("lines", type=Path)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--count", type=int, default=100)
    args = parser.parse_args()
    rng = random.Random(0)
    lines = [row[args.language] for row in rows(args.lines)]
    rng.shuffle(lines)
    translator = Translator(args.language, OTHER[args.language])
    voices = [
        load_voice(args.language, Settings(voices={args.language: VoiceSettings(speed_percent=speed)}))
        for speed in (90, 100, 110)
    ]
    args.folder.mkdir(parents=True, exist_ok=True)
    sure = (line for line in lines if translator.translate(line).status is Status.SURE)
    with (args.folder / "transcripts.tsv").open("w", encoding="utf-8", newline="", buffering=1) as file:
        table = csv.writer(file, delimiter="\t")
        table.writerow(["file", "text"])
        for number, line in zip(range(args.count), sure, strict=False):
            audio = rng.choice(voices).speak(line)
            # Played at another rate, the pitch moves by up to 8%.
            moved = Audio(audio.samples, round(audio.rate_hz * rng.uniform(0.92, 1.08)))
            pause = silence(0.3, LISTENING_RATE_HZ)
            samples = np.concatenate([pause, moved.at_rate(LISTENING_RATE_HZ).samples, pause])
            write_wav(args.folder / f"{number}.wav", Audio(samples, LISTENING_RATE_HZ))
            table.writerow([f"{number}.wav", line])


if __name__ == "__main__":
    main()
