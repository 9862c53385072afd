"""What speaks against a derivation: the checks that span more than one pattern, and counts for the judge."""

from collections import defaultdict
from dataclasses import dataclass, field

from firmware_app.languages._builder import COMMA
from firmware_app.languages._grammar import SENTENCES, SUBJECT, Category, Mark
from firmware_app.phrasebook._compiler import word_of
from firmware_app.phrasebook._layers import LayerName
from firmware_app.phrasebook._lessons import TAUGHT
from firmware_app.phrasebook._thesaurus import ROOT, Thesaurus
from firmware_app.translation._attachment import attachment_cost
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Op
from firmware_app.translation._transfer import Transfer

_DISTANT_EXAMPLE = 0.45
_VAGUE_FILLER = 140


@dataclass(slots=True)
class Evidence:
    cost: int = 0  # beyond the matcher's
    counts: dict[str, float] = field(default_factory=lambda: defaultdict(float))
    doubts: list[str] = field(default_factory=list)  # any of these rules out `sure`

    def doubt(self, kind: str, reason: str, cost: int = 0) -> None:
        self.counts[kind] += 1
        self.cost += cost
        self.doubts.append(reason)

    def add(self, other: "Evidence") -> None:
        self.cost += other.cost
        for name, count in other.counts.items():
            if count:
                self.counts[name] += count
        self.doubts += other.doubts


Examined = dict[tuple[Derivation, bool, bool], Evidence]


class Examiner:
    def __init__(self, thesaurus: Thesaurus, transfer: Transfer, source: str) -> None:
        self._thesaurus, self._transfer, self._source = thesaurus, transfer, source

    def examine(self, segment: Derivation, known: Examined) -> Evidence:
        """`known` is for one lattice, whose readings share most of their phrases."""
        asking = segment.entry.category is not Category.CLAUSE
        return self._phrase(segment, segment.has_mark(Mark.NEGATION), asking, known)

    def _phrase(self, node: Derivation, negated: bool, asking: bool, known: Examined) -> Evidence:
        key = (node, negated, asking)
        if key not in known:
            evidence = Evidence()
            self._examine(node, evidence, negated, asking, known)
            known[key] = evidence
        return known[key]

    def _examine(
        self, node: Derivation, evidence: Evidence, negated: bool, asking: bool, known: Examined
    ) -> None:
        entry = node.entry
        if node.match is None:
            evidence.counts["supplied"] += 1
            if node.guessed:
                evidence.doubt("guessed_subject", f'"{entry.name}" was not said')
            return
        if entry.category in SENTENCES:
            negated = node.has_mark(Mark.NEGATION)
            asking = asking or entry.category is Category.QUESTION
        asking = asking or "question" in entry.classes
        self._count(node, evidence)
        if ("negative" in entry.flags and not negated) or ("affirmative" in entry.flags and negated):
            evidence.doubt("misfit", "a word does not suit the sentence's polarity", 500)
        if "past" in entry.flags and not node.has_mark(Mark.PAST):
            evidence.doubt("misfit", "a phrase does not suit the sentence's tense", 500)
        if entry.category is Category.NOUN and any(edge.symbol == COMMA for edge in node.edges):
            evidence.cost += 250
        nouns = [slot for slot in node.slots.values() if slot.entry.category is Category.NP]
        is_list = entry.category is Category.NP and len(nouns) > 1 and entry.head == min(entry.slots)
        if is_list and any("wh" in slot.entry.flags for slot in nouns):
            evidence.doubt("misfit", "a question word stands in a list", 300)
        if "wh" in entry.flags and not asking:
            evidence.doubt("misfit", "a question word stands in a statement", 350)
        if (node.adjuncts and _is_taught_whole(node)) or any(map(_is_taught_whole, node.slots.values())):
            evidence.doubt("guess", "a taught sentence was taken as part of a longer one")
        if _is_taught_whole(node) and node.has_mark(Mark.SCOPE):  # "No, peanuts" is not "No peanuts"
            evidence.doubt("guess", "it has a negation or condition, and is not quite what was taught")
        if node.layer is LayerName.DICTIONARY and entry.category is Category.ADV:
            if node.has_mark(Mark.NEGATION):  # "no longer" is もはや only with a negative verb
                evidence.doubt("misfit", "a negation may have been lost", 500)
            evidence.cost += 200 * _particle_was_edited(node)
        if node.slots or node.adjuncts:
            evidence.cost += attachment_cost(node, self._thesaurus)
        if node.slots:
            self._check_slots(node, evidence)
        for child in (*node.slots.values(), *node.adjuncts):
            evidence.add(self._phrase(child, negated, asking, known))

    def _count(self, node: Derivation, evidence: Evidence) -> None:
        assert node.match is not None
        entry, counts = node.entry, evidence.counts
        if node.layer is LayerName.GENERALISED:
            evidence.doubt("guess", f"it follows a pattern guessed from lesson {entry.line}")
        elif node.layer not in (LayerName.SHIPPED, LayerName.USER):
            evidence.doubt(node.layer, f"{word_of(entry)!r} is from the {node.layer}, not the phrasebook")
        elif node.tag.guess or "guess" in entry.flags:
            evidence.doubt("guess", "a phrase has more than one meaning")
        if entry.category is Category.NAME:
            counts["names"] += 1
        if entry.slots:
            counts["patterns"] += 1
            counts["phrase_patterns"] += (
                entry.category in (Category.NP, Category.NOUN) and len(entry.slots) > 1
            )
            counts["adjunct_patterns"] += entry.category is Category.ADV
            counts["open_verbs"] += entry.category is Category.VERB and not any(
                s.classes for s in entry.slots.values()
            )
            counts["subjects"] += SUBJECT in node.slots and bool(node.slots[SUBJECT].slots)
            counts["bare_patterns"] += not node.edges and len(entry.slots) > 1
            counts["gaps"] += any(spec.gap for spec in entry.slots.values())
            counts["embedded"] += any(spec.category in SENTENCES for spec in entry.slots.values())
        counts["verbs"] += entry.category is Category.VERB and not entry.head
        counts["adjectives"] += entry.category is Category.ADJ and not entry.head
        counts["nouns"] += entry.category is Category.NOUN and not entry.slots
        counts["rare_senses"] += max(node.match.prior - 150, 0) / 100 * (not entry.slots)
        counts["adjuncts"] += len(node.adjuncts)
        counts["clashes"] += bool(node.match.feature_cost)
        for step in node.match.steps:
            if step.op is Op.FILL and step.cost and step.child and self._could_be_anything(step.child.sense):
                counts["vague"] += 1
                evidence.cost += _VAGUE_FILLER - step.cost
            elif step.op is Op.FILL and step.cost:
                evidence.doubt("distant", "a word is of another kind than the example's")
            elif step.op in (Op.ADD, Op.DELETE, Op.ALTER):
                counts["edits"] += step.cost / 100
        for edge in node.edges:
            counts["readings"] += edge.cost / 100
            if Mark.GUESS in edge.marks:
                evidence.doubt("guessed_name", "a word was taken for a name")
            if Mark.EITHER_MOOD in edge.marks:
                evidence.doubt("mood", "it may or may not be a question")
            if Mark.REPAIRED in edge.marks:
                evidence.doubt("repair", "a word was taken for one that sounds like it")
            if Mark.TONE in edge.marks:
                evidence.doubt("mood", "it may or may not be a question")
            if Mark.RETRACTED in edge.marks:
                evidence.doubt("retraction", "words were taken for a slip that the speaker corrected")

    def _check_slots(self, node: Derivation, evidence: Evidence) -> None:
        distance = self._transfer.choose(node)[1]
        evidence.cost += round(100 * distance)
        if distance > _DISTANT_EXAMPLE:
            evidence.doubt("distant_example", "the nearest example is distant")
        head_lines = node.word().entry.lines.get(self._source, ())
        if any(edge.marks.intersection(line.attributes) for edge in node.edges for line in head_lines):
            evidence.cost -= 40
        subject, verb = node.slots.get(SUBJECT), node.slot_of(Category.VERB)
        if subject and verb and subject.match and not node.entry.slots[SUBJECT].classes:
            self._check_subject(subject, verb, evidence)
        if (
            subject
            and verb
            and not subject.match
            and any(s.entry is subject.entry for s in verb.slots.values())
        ):
            evidence.doubt("misfit", "the subject was taken for an object", 300)
        if subject and verb and not subject.match and verb.word().entry.classes[:1] == ("event",):
            # An unsaid subject is more often a person; where it must be one, this verb does not fit.
            evidence.cost += 40 if "faint" in subject.entry.flags else 250
        for name, spec in node.entry.slots.items():
            if spec.category is Category.NP and not spec.classes and name in node.slots:
                self._check_open_slot(node, name, evidence)
            if spec.gap:
                self._check_gap(node.slots[name], node.slots[spec.gap], evidence)
            elif (
                spec.category is Category.ADJ
                and node.entry.category is not Category.ADJ
                and name in node.slots
            ):
                self._check_adjective(node.slots[name], subject or node.slots.get(node.entry.head), evidence)

    def _check_open_slot(self, node: Derivation, name: str, evidence: Evidence) -> None:
        """A slot that names no class still means things: "yesterday" is rarely a verb's object."""
        kinds = self._thesaurus.names(node.slots[name].sense)
        has_verb = node.entry.category is Category.VERB or node.slot_of(Category.VERB)
        if "question" in kinds or (has_verb and kinds & {"when", "clock", "duration", "frequency"}):
            evidence.doubt("misfit", "a phrase is of an unlikely kind for its place", 220)
        elif node.entry.category is Category.ADV and kinds & {"measure", "duration", "clock"}:
            evidence.cost += 150
        elif node.entry.category is Category.VERB and "person" in kinds and _particle_was_edited(node):
            cost = 120 if node.slots[name].slots else 280  # a pronoun is seldom the topic and the object too
            evidence.doubt(
                "role", "a person may be the one who does it, not the one to whom it is done", cost
            )

    def _is_vague(self, node: Derivation) -> bool:
        return self._could_be_anything(node.sense)

    def _could_be_anything(self, sense: int) -> bool:
        """As "it", "this" and a name could."""
        return sense in (ROOT, self._thesaurus.numbers["thing"])

    def _check_subject(self, subject: Derivation, verb: Derivation, evidence: Evidence) -> None:
        kinds = self._thesaurus.names(subject.sense)
        classes = verb.word().entry.classes or ("act",)
        if "time" in kinds:
            evidence.doubt("misfit", "a time was taken for the subject", 250)
        elif "being" in kinds and "act" not in classes:
            evidence.cost += 130
        elif "act" in classes and "event" not in classes and not kinds & {"being", "facility"}:
            evidence.doubt(
                "misfit", "the subject is not one that does this", 150 if self._is_vague(subject) else 280
            )

    def _check_gap(self, holder: Derivation, filler: Derivation, evidence: Evidence) -> None:
        while holder.gap in holder.slots:
            holder = holder.slots[holder.gap]
        spec = holder.entry.slots[holder.gap]
        cost = self._thesaurus.alter_cost(
            filler.sense, [self._thesaurus.numbers[name] for name in spec.classes]
        )
        if cost and self._is_vague(filler):
            evidence.doubt("vague", "what is meant was not said", 300 if spec.strict else 60)
        elif cost:
            evidence.doubt(
                "distant", "a word is of another kind than the example's", cost + 300 * spec.strict
            )
        elif spec.classes:
            evidence.cost -= 60

    def _check_adjective(self, adjective: Derivation, noun: Derivation | None, evidence: Evidence) -> None:
        classes = adjective.word().entry.classes
        if not classes:
            return
        if noun is None or self._is_vague(noun):
            evidence.cost += 45
            evidence.counts["vague"] += 1
        elif self._thesaurus.names(noun.sense).intersection(classes):
            evidence.cost -= 40
        else:
            evidence.doubt("misfit", "an adjective is usually said of other things", 130)


def _is_taught_whole(node: Derivation) -> bool:
    return node.entry.file == TAUGHT and node.entry.category in SENTENCES and not node.entry.slots


def _particle_was_edited(node: Derivation) -> bool:
    return node.match is not None and any(
        s.op in (Op.DELETE, Op.ALTER) and s.cost > 50 for s in node.match.steps
    )
