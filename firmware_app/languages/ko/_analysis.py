"""Korean sentences into lattices."""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass

from firmware_app.languages._builder import BREAK_AT_COMMA, COMMA, Token
from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._lattice import Lattice
from firmware_app.languages._values import Clock, Code, Name, Number
from firmware_app.languages.ko import _mecab, _numbers, _tables, _words
from firmware_app.languages.ko._graph import Graph
from firmware_app.languages.ko._hangul import is_syllable, romanize
from firmware_app.languages.ko._tables import ASK, BE, COUNTER, PLEASE
from firmware_app.languages.ko._words import LINKING, OPEN, Reading

NEGATIONS = {"+안": ("+neg",), "+못": ("+pot", "+neg")}
WORD = re.compile(r"(?:\d[.,:-](?=\d)|[^\W_]|%)+|[,.?!]")
_RESPELLINGS = (
    (r"₩ ?([\d,]*\d)원?", r"\1원"), (r"\$ ?([\d,.]*\d)", r"\1달러"), (r"¥ ?([\d,]*\d)", r"\1엔"),
    (r"\b(안|못)(?=[돼되됩될됐해했합하할와왔먹들보나열맞좋])(?!하면서|보다\b)", r"\1 "),
    (r"(?<=지)못(?=[하해했합])", " 못 "),
    (r"\b어딨", "어디 있"), ("되요", "돼요"), ("어떡(?=[하해])", "어떻게 "), (r"\b수(?=[있없])", "수 "),
)  # fmt: skip
_CLOSES_SENTENCE = frozenset("네 예 아니요 아뇨 아니오 응 그럼 자 여보세요".split())
_HALF_OF_DAY = {"오전": "am", "오후": "pm"}
_SUFFIXES = ("행", "용", "역", "산", "씨", "님", "색", "내", "석", "권", "비", "료", "쪽", "별", "중", "시")
_BEFORE_NAME = re.compile(r"(?:이름|성함|성)[은이] $|저는 $")
_AFTER_NAME = re.compile(r" ?(?:씨|님|선생|이?라고|이?라는|이름으로)")
_OF_SPEAKER = frozenset({"저", "우리", "싶다", "싶", "+will"})
_LONGEST_COMPOUND = 4
_LONGEST_WORD = 24
_NO_MARKS = frozenset[str]()


def normalize(text: str) -> str:
    text = unicodedata.normalize("NFKC", text).replace("、", ",").replace("。", ".")
    for pattern, replacement in _RESPELLINGS:
        text = re.sub(pattern, replacement, text)
    return text


def analyse(text: str) -> list[Lattice]:
    text = normalize(text)
    return [_Sentence(text, words, stop).lattice() for words, stop in _sentences(text)]


def _sentences(text: str) -> Iterator[tuple[list[Token], str]]:
    """The words of each, and the mark that ends it. A polite ending needs none."""
    words: list[Token] = []
    closed = False
    for found in WORD.finditer(text):
        word = found[0]
        is_stop = word in ".?!"
        if words and (is_stop or closed):
            yield words, word if is_stop else ""
            words = []
        if not is_stop and (words or word != COMMA):
            kind = "number" if next(_numbers.numerals(text[found.start() :]), None) else "word"
            words.append(Token(word.lower(), found.span(), kind, word))
        closed = bool(words) and _closes(word)
    if words:
        yield words, ""


def _closes(word: str) -> bool:
    if word in _CLOSES_SENTENCE or len(word) > _LONGEST_WORD:
        return False
    return min(_words.readings(word, False), key=lambda reading: reading.cost).end != LINKING


@dataclass
class _Sentence:
    text: str
    words: list[Token]
    stop: str

    def __post_init__(self) -> None:
        while len(self.words) > 1 and self.words[-1].symbol == COMMA:
            self.words.pop()
        self._written = [word.symbol for word in self.words]
        self._tags = _mecab.tag(self._written)
        self._ranked = [
            _words.ranked(word, tagged, n == len(self.words) - 1)
            if len(word) <= _LONGEST_WORD
            else [Reading((word,))]
            for n, (word, tagged) in enumerate(zip(self._written, self._tags, strict=True))
        ]
        self._likeliest = {symbol for found in self._ranked for symbol in found[0].symbols}
        for word in self.words:
            word.symbol = "+" * ("+" + word.symbol in NEGATIONS) + word.symbol
        if self.stop == "?":  # so that the bare word cannot pass for a statement
            self.words[-1].symbol += "?"
        self._graph = Graph(self.words)

    def lattice(self) -> Lattice:
        graph, counted_to = self._graph, 0
        for start, word in enumerate(self._written):
            if word == COMMA:
                goes_on = self._ranked[start - 1][0].symbols[-1][0] in "=-"
                graph.allow_break(start + 1, 380 if goes_on else BREAK_AT_COMMA)
                continue
            self._add_words(start)
            if self.words[start].span[0] >= counted_to:
                counted_to = self._add_numbers(start)
            self._add_codes(start)
            self._add_names(start)
            if word in _CLOSES_SENTENCE:
                graph.allow_break(start + 1, 150)
        self._add_negations()
        for table, cost in _tables.OMISSIONS[:1]:
            graph.rewrite(table, cost)
        for table in _tables.CANONICAL:
            graph.rewrite(table, 0)
        for table, cost in (
            *_tables.OMISSIONS[1:],
            (_tables.PARAPHRASES, 30),
            (_tables.LOOSE_PARAPHRASES, 90),
        ):
            graph.rewrite(table, cost)
        graph.rewrite(_tables.CANONICAL[1], 0)
        graph.disfluencies([("아니",), ("아니", COMMA), ("아니고",)])
        return graph.finish(self.text)

    def _moods(self, reading: Reading, end: int) -> Iterator[tuple[tuple[str, ...], int, frozenset[str]]]:
        """The symbols, cost and marks of a reading as a statement, a question, or a guess at each."""
        symbols, cost, marks = reading.symbols, reading.cost, reading.marks
        asking = (*symbols, ASK)
        if end < len(self.words) or symbols[-1:] == (ASK,):
            yield symbols, cost, marks
        elif self.stop == "?":
            yield (symbols, cost + 150, marks) if PLEASE in symbols else (asking, cost, marks)
        elif reading.end != OPEN:
            yield symbols, cost, marks
        elif self._likeliest & _tables.QUESTION_WORDS or (reading.honorific and "+will" in symbols):
            by_mark = bool(self.stop) and "+will" not in symbols
            yield asking, cost + 60 * by_mark, marks
            yield symbols, cost + 150 * (not by_mark), marks
        elif self.stop or (self._likeliest & _OF_SPEAKER and "되다" not in symbols and "주다" not in symbols):
            yield symbols, cost + 120 * (reading.honorific and self._written[-1].endswith("세요")), marks
            if not self.stop:
                yield asking, cost + 150, marks | {Mark.TONE}
        else:
            likely = reading.honorific or symbols[-1:] in (("있다",), ("되다",))
            cost += 80 * self._written[-1].endswith("세요")  # more often a request
            yield symbols, cost + 40 * likely, marks | {Mark.TONE}
            yield asking, cost + (20 if likely else 70), marks | {Mark.TONE}

    def _add(self, start: int, end: int, reading: Reading) -> None:
        graph, span = self._graph, self._graph.span(start, end)
        for symbols, cost, marks in self._moods(reading, end):
            if cost <= 200:
                graph.link(start, graph.before(symbols[1:], end, span), symbols[:1], cost, span, marks)

    def _add_words(self, start: int) -> None:
        """Spaces are unreliable, so words are also read together, and compounds apart."""
        word, cuts = self._written[start], self._tags[start].cuts
        for reading in self._ranked[start]:
            self._add(start, start + 1, reading)
            noun, *rest = reading.symbols
            if (
                rest[-1:] in (["-는데"], ["-지만"]) and reading.cost < 60
            ):  # often only leads in to what follows
                self._add(
                    start, start + 1, reading._replace(symbols=reading.symbols[:-1], cost=reading.cost + 60)
                )
                self._graph.allow_break(start + 1, 200)
            for cut in range(1, len(noun)) if word.startswith(noun) and reading.cost < 60 else ():
                if cut in cuts or noun[cut:] in _SUFFIXES or 2 <= cut <= len(noun) - 2:
                    halves = (_tables.SAME_NOUN.get(half, half) for half in (noun[:cut], noun[cut:]))
                    if noun[:cut] in ("안", "못") or noun[cut:] == "못":
                        continue
                    short = min(cut, len(noun) - cut) == 1 and noun[cut:] not in _SUFFIXES
                    cost = reading.cost + (110 if short else 50)
                    if not noun[cut - 1].isdigit():
                        self._add(start, start + 1, reading._replace(symbols=(*halves, *rest), cost=cost))
        for cut in cuts[:3] if len(word) <= _LONGEST_WORD else ():
            self._add_run_together(start, word[:cut], word[cut:])
        for end in range(start + 2, min(start + _LONGEST_COMPOUND, len(self.words)) + 1):
            joined = "".join(self._written[start:end])
            if self._written[end - 1] == COMMA or len(joined) > 12 or self.words[start].symbol in NEGATIONS:
                break
            for reading in self._ranked[end - 1]:
                first = reading.symbols[0]
                is_noun = self._written[end - 1].startswith(first) and first not in NEGATIONS
                links = end == start + 2 and self._ranked[start][0].symbols[-1][0] == "-"
                if reading.cost < 70 + 50 * is_noun and (is_noun or (links and _words.is_predicate(first))):
                    symbols = ("".join(self._written[start : end - 1]) + first, *reading.symbols[1:])
                    self._add(start, end, reading._replace(symbols=symbols, cost=reading.cost + 5))

    def _add_run_together(self, start: int, left: str, right: str) -> None:
        if len(right) < 3 or left[-1].isdigit():
            return
        after = min(_words.readings(right, False), key=lambda reading: reading.cost)
        if after.cost < 30 and after.end != LINKING:
            for before in sorted(_words.readings(left, False), key=lambda reading: reading.cost)[:2]:
                self._add(start, start + 1, after._replace(symbols=before.symbols + after.symbols, cost=120))

    def _continuations(self, offset: int, native: bool = False) -> Iterator[tuple[int, int]]:
        """The nodes from which the rest of the word that holds this offset is read, and their costs."""
        position = next(n for n, word in enumerate(self.words) if offset <= word.span[1])
        span = self.words[position].span
        rest = self.text[offset : span[1]].lower()
        if native and not rest and position + 1 < len(self.words):
            position += 1
            rest = self._written[position]
        for reading in suffix_readings(rest, native):
            for symbols, cost, _ in self._moods(reading, position + 1):
                if cost <= 100:
                    yield self._graph.before(symbols, position + 1, self.words[position].span), cost

    def _add_numbers(self, start: int) -> int:
        """Returns the offset up to which numbers reach, so that no part of one is read on its own."""
        graph, begin = self._graph, self.words[start].span[0]
        text = self.text[begin : self.words[-1].span[1]]
        reach = begin
        for clock, length in _clocks(text):
            for node, cost in self._continuations(begin + length):
                graph.link_value(start, node, Category.CLOCK, clock, cost + 10, (begin, begin + length))
        if re.match(r"0\d|\d+[-:]\d", text):
            return reach
        for amount, length, native, alone in _numbers.numerals(text):
            span, reach = (begin, begin + length), max(reach, begin + length)
            doubtful = 60 * (length == 1 and not native and not text[0].isdigit())
            for node, cost in self._continuations(span[1], native and not alone):
                nodes = [graph.before((c,), node, span) for c in ("개", "명", COUNTER)] if alone else []
                for end in (node, *nodes):
                    graph.link_value(start, end, Category.NUMBER, Number(amount), cost + doubtful + 10, span)
                    graph.link(start, end, (f"{amount:f}",), cost + doubtful, span, _NO_MARKS)
                for edge in graph.leaving(node):
                    self._add_counted(start, f"{amount:f}", edge.symbol, edge.end, cost + doubtful, span)
                    if edge.symbol in _tables.NATIVE_COUNTERS:
                        graph.link(
                            node, edge.end, (COUNTER,), edge.cost + 10, edge.span, frozenset({edge.symbol})
                        )
        if text.startswith("몇 "):
            for edge in graph.leaving(start + 1):
                if edge.symbol in _tables.NATIVE_COUNTERS:
                    graph.replace([edge], (COUNTER,), 10)
        return reach

    def _add_counted(
        self, start: int, number: str, noun: str, end: int, cost: int, span: tuple[int, int]
    ) -> None:
        """A noun such as 3월 or 2인실 is stored as one symbol."""
        if noun.isalpha():
            self._graph.link(start, end, (number + noun,), cost + 5, span, _NO_MARKS)

    def _add_codes(self, start: int) -> None:
        begin = self.words[start].span[0]
        text = self.text[begin : self.words[-1].span[1]]
        written = re.match(
            r"(?:[A-Za-z]{1,3} ?)?\d+(?:-\d+)*[A-Za-z]?(?![\d,.:A-Za-z])|[A-Z](?![A-Za-z\d])", text
        )
        found = (written[0].replace(" ", "").upper(), written.end()) if written else _numbers.spelt_code(text)
        codes = [found] if found[1] else []
        codes += [(f"{n.amount:f}", n.length) for n in _numbers.numerals(text) if not (written or n.native)]
        for code, length in codes:
            for node, cost in self._continuations(begin + length):
                self._graph.link_value(
                    start, node, Category.CODE, Code(code), cost + 50, (begin, begin + length)
                )

    def _add_names(self, start: int) -> None:
        begin = self.words[start].span[0]
        latin = re.match(r"[A-Za-z]{2,}(?: [A-Z][a-z]+)*", self.text[begin : self.words[-1].span[1]])
        if latin:
            self._add_name(start, latin[0], latin.end(), 100)
        word = self._written[start]
        nouns = {r.symbols[0] for r in self._ranked[start] if r.cost < 60} | {re.sub("[씨님]$", "", word)}
        for noun in sorted(nouns):
            if not (word.startswith(noun) and 0 < len(noun) < 7 and all(map(is_syllable, noun))):
                continue
            if noun == word and len(word) > 3 and any(1 < len(other) < len(word) for other in nouns):
                continue  # the rest is a particle
            announced = _BEFORE_NAME.search(self.text[:begin]) or _AFTER_NAME.match(
                self.text, begin + len(noun)
            )
            if announced or (self._tags[start].is_name and noun == self._tags[start].head):
                self._add_name(start, romanize(noun), len(noun), 280 if announced else 480, Mark.GUESS)

    def _add_name(self, start: int, latin: str, length: int, cost: int, *marks: str) -> None:
        span = self.words[start].span[0], self.words[start].span[0] + length
        for node, extra in self._continuations(span[1]):
            self._graph.link_value(start, node, Category.NAME, Name(latin, latin), cost + extra, span, *marks)

    def _add_negations(self) -> None:
        """안 and 못 come before their predicate, and become markers after it."""
        graph = self._graph
        for negation in (edge for edge in graph.words() if edge.symbol in NEGATIONS):
            markers = NEGATIONS[negation.symbol]
            for edge in graph.leaving(negation.end):
                if _words.is_predicate(edge.symbol):
                    graph.replace([negation, edge], (edge.symbol, *markers))
                    for path in (
                        *graph.paths(edge.end, ("-어", "주다")),
                        *graph.paths(edge.end, ("-어", "버리다")),
                    ):
                        graph.replace([negation, edge, *path], (edge.symbol, "-어", path[1].symbol, *markers))
                for light in graph.leaving(edge.end) if edge.symbol.isalpha() else ():
                    if light.symbol in ("하다", "되다") and light.span[1] == edge.span[1]:
                        graph.replace([negation, edge, light], (edge.symbol, light.symbol, *markers))


def suffix_readings(rest: str, native: bool = False) -> list[Reading]:
    """What follows a number, name or slot within a word: particles, the copula, or a counter with either."""
    found = [
        reading._replace(symbols=reading.symbols[1:], cost=reading.cost - 20)
        for holder in ("책", "표")
        for reading in _words.readings(holder + rest, False)
        if reading.symbols[0] == holder
    ]
    for reading in _words.readings(rest, False) if rest else ():
        first = reading.symbols[0]
        if not _words.is_predicate(first) and (BE in reading.symbols or not reading.stem):
            first = _numbers.AFTER_NATIVE.get(first, first) if native else first
            found.append(reading._replace(symbols=(first, *reading.symbols[1:])))
    found = found or [Reading((rest,))]
    return sorted((r._replace(cost=max(r.cost + 20, 0)) for r in found), key=lambda reading: reading.cost)


def _clocks(text: str) -> Iterator[tuple[Clock, int]]:
    half = _HALF_OF_DAY.get(text[:2], "")
    start = len(text) - len(text[2:].lstrip()) if half else 0
    if written := re.match(r"([01]?\d|2[0-4]):([0-5]\d)", text[start:], re.ASCII):
        yield Clock(int(written[1]), int(written[2]), half), start + written.end()
    for hour in _numbers.numerals(text[start:]):
        unit = re.compile(" ?시(?!간) ?").match(text, start + hour.length)
        if not unit or hour.amount > 24 or hour.amount % 1:
            continue
        yield Clock(int(hour.amount), 0, half), unit.start() + len(unit[0].rstrip())
        if text.startswith("반", unit.end()):
            yield Clock(int(hour.amount), 30, half), unit.end() + 1
        for minute in _numbers.numerals(text[unit.end() :]):
            last = re.compile(" ?분").match(text, unit.end() + minute.length)
            if last and minute.amount < 60 and not minute.native:
                yield Clock(int(hour.amount), int(minute.amount), half), last.end()
