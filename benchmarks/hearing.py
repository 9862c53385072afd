"""How often speech gives the translation that its text does, and how often a `sure` result does not.

    python benchmarks/hearing.py ja FOLDER [--noise-db 10] [--half held-out] [--report FILE.jsonl]

FOLDER holds recordings and `transcripts.tsv` (file, text). Translations are compared letter for letter, so a
paraphrase counts as different.
"""

import argparse
import json
from collections import Counter, defaultdict
from pathlib import Path

from rapidfuzz.distance import Levenshtein
from spoken_lines import OTHER, rows, with_noise

from firmware_app import Context, Status, Translator
from firmware_app._settings import load_settings
from firmware_app.speech._audio import read_audio
from firmware_app.speech._listener import Listener, Stopwatch
from firmware_app.translation._clarity import signs
from firmware_app.translation._hearing import Hearing

HALVES = {"all": slice(None), "practice": slice(0, None, 2), "held-out": slice(1, None, 2)}


def letters(text: str) -> str:
    return "".join(filter(str.isalnum, text)).casefold()


def meaning(text: str) -> tuple[str, bool]:
    return letters(text), any(mark in text for mark in "?？")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("language", choices=OTHER)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--noise-db", type=float)
    parser.add_argument("--half", choices=HALVES, default="all")
    parser.add_argument("--report", type=Path, help="write each result here, as a line of JSON")
    args = parser.parse_args()
    translator = Translator(args.language, OTHER[args.language])
    listener, hearing = Listener(args.language, load_settings()), Hearing(translator)
    counts: dict[str, Counter[str]] = defaultdict(Counter)
    errors, report = Counter[str](), []
    for seed, row in enumerate(rows(args.folder / "transcripts.tsv")[HALVES[args.half]]):
        audio = read_audio(args.folder / row["file"])
        noisy = audio if args.noise_db is None else with_noise(audio, args.noise_db, seed)
        heard = listener.listen(noisy, Stopwatch())
        errors["wrong"] += Levenshtein.distance(letters(row["text"]), letters(heard.text))
        errors["all"] += len(letters(row["text"]))
        expected = translator.translate(row["text"])
        unaided = heard.guidance.unaided if heard.guidance else heard.text
        results = {
            "as text": expected,
            "by ear alone": translator.translate(unaided),
            "+ sound": hearing.translate(unaided, (), None, Context()),
            "+ phrasing": hearing.translate(heard.text, (), None, Context()),
            "+ second listen": hearing.translate(
                heard.text, heard.confidences, heard.listen_again, Context(), heard.guidance
            ),
        }
        for name, found in results.items():
            result = found.doubted(heard.doubt) if heard.doubt and name != "as text" else found
            same, sure = meaning(result.text) == meaning(expected.text), result.status is Status.SURE
            answered = result.status in (Status.SURE, Status.UNSURE)
            counts[name].update(answered=answered, same=answered and same, sure=sure, wrong=sure and not same)
        said = {"language": args.language, "said": row["text"], "heard": heard.text, "unaided": unaided}
        judged = {"expected": expected.text, "same": same}
        if heard.guidance and not heard.doubt:  # for scripts/clarity.py
            plain = translator.translate(heard.text)
            judged["heard_right"] = meaning(plain.text) == meaning(expected.text)
            judged["signs"] = signs(heard.text, heard.confidences, heard.guidance)
        report.append({**said, **judged, **result.as_json()})
    print(f"{len(report)} recordings, {errors['wrong'] / errors['all']:.1%} character errors")
    print(f"{'':16} answered  same  sure  sure but different")
    for name, count in counts.items():
        print(f"{name:16} {count['answered']:8} {count['same']:5} {count['sure']:5} {count['wrong']:5}")
    if args.report:
        args.report.write_text("".join(json.dumps(line) + "\n" for line in report), encoding="utf-8")


if __name__ == "__main__":
    main()
