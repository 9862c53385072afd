"""Finds the nouns and numbers that two sentences share, and the pattern that is left without them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._lattice import NEVER, Edge, Lattice, Node
from firmware_app.languages._protocol import Language, WordingError, load
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.phrasebook._entries import Entry, Line
from firmware_app.phrasebook._layers import LayerName, Phrasebook
from firmware_app.phrasebook._lessons import Draft
from firmware_app.phrasebook._wordings import escape
from firmware_app.translation._derivation import Derivation, Reader
from firmware_app.translation._matcher import MAX_NODES, Match, Search, match
from firmware_app.translation._transfer import Transfer

_NOUNS = Search({Category.NOUN: 0}, {}, (), k=48, k_per_state=6, beam=900, max_steps=100_000)
_PASSING_OVER = 900  # more than any noun costs, so that the best covers hold every noun
_LETTERS = {Category.NP: "XYZ", Category.NOUN: "KL", Category.NUMBER: "NM", Category.CLOCK: "T"}
_MOST_SLOTS = 3
_MOST_DETERMINERS = 2

_Span = tuple[int, int]


class _Word(NamedTuple):
    span: _Span
    node: Derivation


class _Sentence:
    """One side of a pair, in which words are replaced by slots one after another."""

    def __init__(self, phrasebook: Phrasebook, language: Language, lattice: Lattice, asks: bool) -> None:
        self._phrasebook, self._language, self._lattice = phrasebook, language, lattice
        self._category = Category.QUESTION if asks else Category.CLAUSE
        self._transfer = Transfer(phrasebook.thesaurus, language.code, echo=True)
        self.blanks: list[tuple[_Span, str, Blank]] = []  # each with the words that are put before it
        values = (edge for edge in lattice.edges if edge.category in (Category.CLOCK, Category.NUMBER))
        self.words = nouns_in(phrasebook, lattice) + [
            _Word(edge.span, Derivation(Entry(Category(edge.category)), 0, edges=[edge])) for edge in values
        ]

    def names_in_order(self) -> dict[str, str]:
        """New names for the slots, so that sentences of one shape give one pattern."""
        names = [blank.name for _, _, blank in sorted(self.blanks)]
        unused = {letters: iter(letters) for letters in _LETTERS.values()}
        return {name: next(unused[letters]) for name in names for letters in unused if name in letters}

    def wording(self, names: dict[str, str]) -> str:
        text = ""
        for part in self._parts(self.blanks):
            if isinstance(part, Blank):
                text += "{" + names[part.name] + f":{part.form}" * bool(part.form) + "}"
            else:  # only at the very start is a question mark special
                text += escape(" " + part)[1:] if text else escape(part)
        return text

    def is_free(self, span: _Span) -> bool:
        return all(span[1] <= start or end <= span[0] for (start, end), _, _ in self.blanks)

    def is_anchored(self) -> bool:
        """Whether a word is left that any match must have: slots alone would fit all sorts of things."""
        edges = (edge for edge in self._lattice.edges if edge.symbol and edge.skip_cost < NEVER)
        return any(edge.add_cost == NEVER and self.is_free(edge.span) for edge in edges)

    def blank_for(self, word: _Word, name: str, category: Category) -> tuple[_Span, str, Blank] | None:
        """The slot that, given this word, says the sentence just as it was."""
        original = self._say([], {})
        filler = {name: self._filler(word, category)}
        for start, before in (
            self._openings(word.span[0]) if category is Category.NP else [(word.span[0], "")]
        ):
            span = (start, word.span[1])
            taken = self._lattice.text[start : word.span[0]].strip().lower()
            forms = sorted({"", *self._language.forms.get(category, ())}, key=lambda f: (f != taken, f))
            for form in forms if self.is_free(span) else ():
                blank = (span, before, Blank(name, form))
                if (said := self._say([blank], filler)) and said in (original, _unspaced(self._lattice.text)):
                    return blank
        return None

    def _openings(self, start: int) -> list[tuple[int, str]]:
        """Where the noun's phrase may begin, earliest first, and any word that is fused with its article."""
        tokens = [e for e in self._lattice.edges if e.symbol and e.skip_cost < NEVER and e.span[1] <= start]
        openings = [(start, "")]
        for span in sorted({edge.span for edge in tokens}, reverse=True)[:_MOST_DETERMINERS]:
            first, *fused = sorted((e for e in tokens if e.span == span), key=lambda edge: edge.start)
            if Mark.SCOPE in first.marks:
                break
            openings += [(span[0], f"{first.symbol} ")] * bool(fused) + [(span[0], "")]
        return openings[::-1]

    def _filler(self, word: _Word, category: Category) -> Derivation:
        entry, code = word.node.entry, self._language.code
        if not entry.lines:
            return word.node
        # As it was written, which need not be the wording that the entry speaks.
        written = escape(self._lattice.text[slice(*word.span)])
        line = entry.lines[code][0]
        if not (word.node.edges and Mark.PLURAL in word.node.edges[-1].marks):
            line = Line((written,), line.attributes)
        noun = Derivation(replace(entry, lines={code: [line]}), word.node.sense, edges=word.node.edges)
        phrase = self._phrasebook.named["noun"]
        return (
            noun if category is Category.NOUN else Derivation(phrase, noun.sense, slots={phrase.head: noun})
        )

    def _parts(self, blanks: Sequence[tuple[_Span, str, Blank]]) -> list[Part]:
        parts: list[Part] = []
        position = 0
        for (start, end), before, blank in sorted(blanks):
            parts += [self._lattice.text[position:start] + before, blank]
            position = end
        return [part for part in (*parts, self._lattice.text[position:]) if part]

    def _say(self, blanks: Sequence[tuple[_Span, str, Blank]], fillers: dict[str, Derivation]) -> str:
        try:
            slots = {name: self._transfer.tree(filler) for name, filler in fillers.items()}
            tree = Tree(self._category, tuple(self._parts(blanks)), slots)
            return _unspaced(self._language.generate(tree, False))
        except UnsayableError:
            return ""


def _unspaced(text: str) -> str:
    return "".join(text.lower().split())


def nouns_in(phrasebook: Phrasebook, lattice: Lattice) -> list[_Word]:
    """The nouns that the phrasebook knows in a sentence, the likeliest readings first."""
    edges = [replace(edge, add_cost=NEVER, skip_cost=NEVER) for edge in lattice.edges]
    edges += [Edge(node - 1, node, skip_cost=_PASSING_OVER) for node in range(1, len(lattice.nodes))]
    loose = Lattice(lattice.language, lattice.text, [Node(0) for _ in lattice.nodes], edges)
    reader = Reader(phrasebook, loose, answers_question=False)
    covers = match(phrasebook.indexes, loose, _NOUNS) if len(loose.nodes) <= MAX_NODES else []
    found = (reader.read(part) for cover in covers for part in cover.parts if isinstance(part, Match))
    nodes = dict.fromkeys(node for phrase in found for node in phrase.walk())
    nouns = (node for node in nodes if node.entry.category is Category.NOUN and node.edges and not node.slots)
    return [_Word(span, node) for node in nouns if (span := _span_of(node.edges, lattice))]


def _span_of(edges: Sequence[Edge], lattice: Lattice) -> _Span | None:
    """A noun that is written as one word with its particle, as in Korean, has only a part of their span."""
    first, last = edges[0], edges[-1]
    start, end = first.span[0], last.span[1]
    if not any(edge.start == last.end and edge.span == last.span for edge in lattice.edges):
        return start, end
    stem = lattice.text[slice(*last.span)].lower().find(last.symbol)
    return (start, last.span[0] + stem + len(last.symbol)) if stem >= 0 else None


def class_of(phrasebook: Phrasebook, code: str, noun: str) -> str:
    """The thesaurus class of a noun, or of its last known part, or nothing."""
    language = load(code)
    lattices = language.analyse(noun + language.carrier(noun, Category.NOUN))
    words = [word for lattice in lattices for word in nouns_in(phrasebook, lattice) if word.node.sense]
    best = min(words, key=lambda word: (-word.span[1], word.span[0]), default=None)
    return phrasebook.thesaurus.nodes[best.node.sense].name if best else ""


def generalise(phrasebook: Phrasebook, source: str, target: str, texts: tuple[str, str]) -> Draft | None:
    """The pattern of a sentence pair, if any of its words align."""
    languages = load(source), load(target)
    lattices = [language.analyse(text) for language, text in zip(languages, texts, strict=True)]
    if any(len(sentences) != 1 for sentences in lattices):
        return None
    asks = any(text.endswith(("?", "？")) for text in texts)
    one, other = (_Sentence(phrasebook, languages[n], lattices[n][0], asks) for n in (0, 1))
    declared: dict[str, str] = {}
    for words in _aligned(one.words, other.words, (source, target)):
        if len(declared) < _MOST_SLOTS and (name := _open_slot((one, other), words, set(declared))):
            declared[name] = _slot_class(phrasebook, words[0].node.sense)
    names = one.names_in_order()
    slots = "".join(f" {new}: {declared[old]}" for old, new in names.items() if declared[old])
    draft = Draft(f"clause{slots}", one.wording(names), other.wording(names), generalised=True)
    try:
        return draft if declared and draft.compile(source, target) else None
    except WordingError:
        return None


def _aligned(ones: list[_Word], others: list[_Word], codes: tuple[str, str]) -> Iterator[tuple[_Word, _Word]]:
    """Words that translate each other and nothing else in the pair, the longest first."""

    def agree(one: Derivation, other: Derivation) -> bool:
        if not (one.entry.lines and other.entry.lines):
            return one.edges[0].value == other.edges[0].value
        spoken = [{node.entry.lines[c][0].wordings[0].lstrip(">?") for c in codes} for node in (one, other)]
        return bool(spoken[0] & spoken[1])

    def rank(pair: tuple[_Word, _Word]) -> tuple[int, bool]:
        return sum(word.span[0] - word.span[1] for word in pair), pair[0].node.layer is LayerName.DICTIONARY

    pairs = [(one, other) for one in ones for other in others if agree(one.node, other.node)]
    for one, other in sorted(pairs, key=rank):
        crossed = (
            (a.span == one.span and _apart(b.span, other.span))
            or (b.span == other.span and _apart(a.span, one.span))
            for a, b in pairs
        )
        if not any(crossed):
            yield one, other


def _apart(one: _Span, other: _Span) -> bool:
    return one[1] <= other[0] or other[1] <= one[0]


def _open_slot(sentences: tuple[_Sentence, _Sentence], words: tuple[_Word, _Word], used: set[str]) -> str:
    """Put a slot in place of the word on both sides, and return its name."""
    kind = words[0].node.entry.category
    if not all(sentence.is_free(word.span) for sentence, word in zip(sentences, words, strict=True)):
        return ""
    for category in (Category.NP, Category.NOUN) if kind is Category.NOUN else (kind,):
        name = next((letter for letter in _LETTERS[category] if letter not in used), "")
        blanks = [b for s, w in zip(sentences, words, strict=True) if (b := s.blank_for(w, name, category))]
        if not name or len(blanks) < 2:
            continue
        for sentence, blank in zip(sentences, blanks, strict=True):
            sentence.blanks.append(blank)
        if all(sentence.is_anchored() for sentence in sentences):
            return name
        for sentence in sentences:
            sentence.blanks.pop()
    return ""


def _slot_class(phrasebook: Phrasebook, sense: int) -> str:
    """The class above the word's own, unless that is as wide as "thing"."""
    nodes = phrasebook.thesaurus.nodes
    parent = nodes[sense].parent
    return nodes[parent if nodes[parent].parent else sense].name if sense else ""
