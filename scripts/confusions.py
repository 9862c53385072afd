"""Estimates models/confusions.toml from the recognizer's errors on practice speech.

    python scripts/confusions.py REPORT.jsonl... > models/confusions.toml

The reports are those of benchmarks/hearing.py. Never give it one of check lines or held-out recordings.
"""

import json
import math
import sys
from collections import Counter, defaultdict
from pathlib import Path

from rapidfuzz.distance import Levenshtein

from firmware_app.languages._ear import load_ear, sound_of
from firmware_app.translation._confusions import NOTHING, UNSEEN

WORST_ALIGNED = 0.4  # beyond this share of errors an alignment is chance
# Classes of like sounds lend each pair in them a count, since the sample is small.
ALIKE = {
    "ja": "kg td sz pb pt pk kt bm mn mw dr zj Sj SC Cj sT Tz hf hS sS ie uo ao Q_ y_ u_ i_ n_ h_ w_".split(),
    "en": "kg td sz pb fv fθ sθ dð mn nŋ ʃʧ ʧʤ lr ɪi ɪɛ ɛæ ɪʌ ɑɔ ɑʌ ʊu ɝr ɝʌ ɛe t_ d_ h_ ʌ_".split(),
}


def main() -> None:
    said: dict[str, Counter[str]] = defaultdict(Counter)
    slips = {code: Counter(p for pair in pairs for p in (pair, pair[::-1])) for code, pairs in ALIKE.items()}
    lines = [json.loads(line) for name in sys.argv[1:] for line in Path(name).read_bytes().splitlines()]
    for line in lines:
        code = line["language"]
        meant, heard = (sound_of(load_ear(code), line[side]) for side in ("said", "unaided"))
        # A number may be written in words on one side and in digits on the other.
        if any(map(str.isdigit, line["said"] + line["unaided"])):
            continue
        if Levenshtein.normalized_distance(meant, heard) > WORST_ALIGNED:
            continue
        said[code].update(meant + NOTHING * (len(meant) // 4))  # about one place to add a sound in each word
        for kind, source, target in Levenshtein.editops(meant, heard):
            before = NOTHING if kind == "insert" else meant[source]
            slips[code][before + (NOTHING if kind == "delete" else heard[target])] += 1
    print(f"# Made by scripts/confusions.py from {len(lines)} recordings.")
    print("# -100 ln P(the second sound is heard | the first was said); _ is no sound.")
    for code, counts in slips.items():
        print(f"\n[{code}]\nunseen = {UNSEEN}\n\n[{code}.costs]")
        for pair, count in sorted(counts.items()):
            cost = round(-100 * math.log(count / (said[code][pair[0]] + 30)))
            if cost < UNSEEN:
                print(f'"{pair}" = {cost}')


if __name__ == "__main__":
    main()
