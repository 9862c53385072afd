"""Counts how often each entry is used on practice lines, and how well it agrees with their references.

    python scripts/track_record.py PAIRS.tsv en ja

Rewrites models/track-record-en-ja.txt, which holds numbers only. Never give it a check file, nor the lines
that scripts/calibrate.py is then run on.
"""

import re
import sys
from collections import defaultdict
from pathlib import Path
from statistics import fmean

from firmware_app._home import shipped_data
from firmware_app.field._evaluation import read_utterances
from firmware_app.phrasebook._layers import LayerName
from firmware_app.phrasebook._wordings import spoken
from firmware_app.translation._context import Context
from firmware_app.translation._track_record import key_of
from firmware_app.translation._translator import Translator, _Stopwatch


def grams(text: str) -> set[str]:
    letters = re.sub(r"\W", "", text.lower())
    sizes = (3, 4, 5) if letters.isascii() else (1, 2, 3)
    return {letters[at : at + size] for size in sizes for at in range(len(letters) - size + 1)}


def main(pairs: str, source: str, target: str) -> None:
    translator = Translator(source, target)
    agreements = defaultdict(list)
    for text, reference in read_utterances(Path(pairs), source, target):
        wanted = grams(reference)
        for sentence in translator._understand(text, Context(), _Stopwatch(), by_sound=False):
            for best in sentence.candidates[:1]:
                for node in (node for segment in best.segments for node in segment.walk()):
                    if node.match and node.entry.lines and node.layer is LayerName.SHIPPED:
                        parts = spoken(node.entry.lines[target][0].wordings[0])
                        said = grams("".join(part for part in parts if isinstance(part, str)))
                        said = said or grams("".join(best.texts))
                        key = key_of(node.entry, source, target)
                        agreements[key].append(len(said & wanted) / max(len(said), 1))
    lines = [f"{key} {len(found)} {fmean(found):.2f}\n" for key, found in sorted(agreements.items())]
    header = "# Entry, uses, agreement. Written by scripts/track_record.py.\n"
    (shipped_data() / f"track-record-{source}-{target}.txt").write_text("".join([header, *lines]), "utf-8")


if __name__ == "__main__":
    main(*sys.argv[1:])
