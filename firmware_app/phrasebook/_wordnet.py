"""What the dictionary layer needs of WordNet: a noun's class, a word's usual part of speech, and its verb."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping
from pathlib import Path

from firmware_app.phrasebook._thesaurus import wordnet_anchors

_PARTS_OF_SPEECH = {"1": "noun", "2": "verb", "3": "adj", "4": "adv", "5": "adj"}
_USUAL_SHARE = 0.15


class WordNet:
    def __init__(self, files: Mapping[str, Path]) -> None:
        self._senses: dict[str, list[str]] = {}
        for fields in _records(files["index.noun"]):
            self._senses[fields[0].replace("_", " ")] = fields[-int(fields[2]) :]
        verbs = {
            fields[0]: fields[4 : 4 + 2 * int(fields[3], 16) : 2] for fields in _records(files["data.verb"])
        }
        self._hypernyms: dict[str, list[str]] = {}
        self._verbs: dict[str, str] = {}
        for fields in _records(files["data.noun"]):
            self._read_synset(fields, verbs)
        self._uses: dict[str, Counter[str]] = defaultdict(Counter)
        for key, _, _, count in _records(files["index.sense"]):
            lemma, rest = key.split("%")
            self._uses[lemma.replace("_", " ")][_PARTS_OF_SPEECH[rest[0]]] += int(count) + 1
        self._anchors = {self._synset(name): kind for name, kind in wordnet_anchors().items()}

    def _read_synset(self, fields: list[str], verbs: Mapping[str, list[str]]) -> None:
        end = 4 + 2 * int(fields[3], 16)
        pointers = [fields[at : at + 4] for at in range(end + 1, end + 1 + 4 * int(fields[end]), 4)]
        self._hypernyms[fields[0]] = [offset for symbol, offset, _, _ in pointers if symbol in ("@", "@i")]
        for symbol, offset, part, words in pointers:
            if symbol == "+" and part == "v":
                noun, verb = fields[2 + 2 * int(words[:2], 16)], verbs[offset][int(words[2:], 16) - 1]
                self._verbs.setdefault(noun, verb.replace("_", " "))

    def _synset(self, name: str) -> str:
        lemma, _, number = name.rsplit(".", 2)
        return self._senses[lemma.replace("_", " ")][int(number) - 1]

    def class_of(self, noun: str) -> str:
        """The thesaurus class nearest above the noun's commonest sense, or that of its last word."""
        words = noun.lower().split(" of ")[0].split()
        known = (self._senses.get(" ".join(words[start:])) for start in range(len(words)))
        level = next(filter(None, known), [])[:1]
        while level:
            for synset in level:
                if synset in self._anchors:
                    return self._anchors[synset]
            level = [hypernym for synset in level for hypernym in self._hypernyms[synset]]
        return ""

    def is_usually(self, word: str, part_of_speech: str) -> bool:
        """False for "go" as a noun. A word that WordNet lacks may be anything."""
        uses = self._uses.get(word.lower())
        return not uses or uses[part_of_speech] >= _USUAL_SHARE * uses.total()

    def verb_of(self, noun: str) -> str:
        """ "Cancel" for "cancellation"."""
        return self._verbs.get(noun, "")


def _records(path: Path) -> Iterator[list[str]]:
    with path.open(encoding="utf-8") as file:
        yield from (line.partition("|")[0].split() for line in file if not line.startswith(" "))
