"""Costs for readings that are grammatical, but join a sentence's words in an unlikely way."""

from firmware_app.languages._builder import COMMA
from firmware_app.languages._grammar import SUBJECT, Category, Mark
from firmware_app.phrasebook._thesaurus import Thesaurus
from firmware_app.translation._derivation import Derivation
from firmware_app.translation._matcher import Op

# Names of entries.
_COMPOUND, _TOPIC, _PROMISE, _BARE_NOUN = "compound", "topic", "promise", "noun"
_UNSAID_OBJECT, _THIS = "unsaid", "this"
_DEAR_DELETION = 170
_LIST_WORDS = frozenset({"and", "or", "nor", "と", "か", "や", COMMA})
_NOMINAL = (Category.NOUN, Category.NP)


def attachment_cost(node: Derivation, thesaurus: Thesaurus) -> int:
    if node.entry.category in _NOMINAL:
        return _in_noun_phrase(node, thesaurus)
    cost = 0
    if node.match and node.entry.category is not Category.ADJ:
        children = (*node.slots.values(), *node.adjuncts)
        # いちごパフェ is one thing, and not a subject whose particle was dropped.
        cost += 220 * any(c.joined and c.match and c.match.start > node.match.start for c in children)
    if node.entry.name == _TOPIC:
        cost += _as_topic(node, thesaurus)
    if node.entry.name == _PROMISE and any(map(node.predicate_has_mark, (Mark.HONORIFIC, Mark.FAVOUR))):
        cost += 200
    if node.entry.name == _UNSAID_OBJECT:
        cost += 250 * _object_was_taken_for_adjunct(node)
    slots = list(node.slots.values())
    if node.predicate_has_mark(Mark.HONORIFIC):  # one is not courteous about a bus
        cost += 200 * any(not slot.match and slot.entry.name == _THIS for slot in slots)
    # A noun without its copula may be a sentence, but not a clause in another.
    cost += 300 * any(slot.entry.category is Category.CLAUSE and _lacks_word(slot) for slot in slots)
    return cost + 180 * any(_are_one_compound(one, other) for one in slots for other in slots)


def _lacks_word(node: Derivation) -> bool:
    return bool(node.match and any(s.op is Op.DELETE and s.cost >= _DEAR_DELETION for s in node.match.steps))


def _are_one_compound(one: Derivation, other: Derivation) -> bool:
    """ "Call the head waiter" has one object."""
    bare = other.entry.name == _BARE_NOUN and not other.edges and one.word().entry.category is Category.NOUN
    return bare and one.match is not None and other.match is not None and one.match.end == other.match.start


def _object_was_taken_for_adjunct(node: Derivation) -> bool:
    """Whether an adjunct has the very particle that the missing object would have."""
    verb = node.slot_of(Category.VERB)
    if verb is None or not verb.gap:
        return False
    marked = [
        f"{{{verb.gap}}}{edge.symbol}"
        for adjunct in verb.adjuncts
        if adjunct.slots and "time" not in adjunct.entry.classes
        for edge in adjunct.edges
    ]
    return any(
        text in line.wordings[0] for lines in verb.entry.lines.values() for line in lines for text in marked
    )


def _as_topic(node: Derivation, thesaurus: Thesaurus) -> int:
    (topic,) = node.slots.values()
    cost = 400 * any("wh" in part.entry.flags for part in topic.walk())
    cost += 200 * ("measure" in thesaurus.names(topic.sense))
    return cost + 80 * bool(
        node.match and any(step.op is not Op.ECHO and not step.child for step in node.match.steps)
    )


def _in_noun_phrase(node: Derivation, thesaurus: Thesaurus) -> int:
    entry, head = node.entry, node.slots.get(node.entry.head)
    if entry.category is Category.NOUN and any(edge.symbol in ("a", "the") for edge in node.edges):
        return 300 * _has_addition(node)  # "clean the room" is not "the clean room"
    if head is None:
        return 0
    if entry.name == _COMPOUND:
        # With a word between them, two nouns that each have a modifier are two phrases.
        parted = any(edge.symbol != COMMA for edge in node.edges)
        return 70 * parted * sum(bool(slot.slots) for slot in node.slots.values())
    # "I" and "this" take no modifier, though they may stand in a list.
    listed = (
        entry.head == min(entry.slots)
        and any(spec.category is Category.NP for name, spec in entry.slots.items() if name != entry.head)
        and any(edge.symbol in _LIST_WORDS for edge in node.edges)
    )
    cost = 200 * (
        head.entry.category is Category.NP
        and bool(head.entry.name)
        and not head.slots
        and len(entry.slots) > 1
        and not listed
    )
    if head.entry.category is Category.NOUN and entry.name != _BARE_NOUN:
        if _is_place_name(head, thesaurus):
            cost += 120  # 次の京都行き is not bound for the next Kyoto
        if head.entry.name == _COMPOUND and head.edges and len(node.slots) == 1:
            cost += 90  # in この靴のかかと it is the shoes that are pointed at
    for name, spec in entry.slots.items():
        subject = node.slots[name].slots.get(SUBJECT) if spec.gap and name in node.slots else None
        if subject and not subject.match and "person" in thesaurus.names(head.sense):
            cost += 110  # 設計した人 did the designing
    return cost


def _has_addition(node: Derivation) -> bool:
    return bool(node.match and any(step.op is Op.ADD for step in node.match.steps))


def _is_place_name(noun: Derivation, thesaurus: Thesaurus) -> bool:
    proper = any("proper" in line.attributes for lines in noun.entry.lines.values() for line in lines)
    return proper and "area" in thesaurus.names(noun.sense)
