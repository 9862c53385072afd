"""The categories and features that every language shares."""

from enum import IntEnum, IntFlag


class Category(IntEnum):
    SAY = 0  # a set phrase that stands alone
    CLAUSE = 1
    QUESTION = 2
    VERB = 3  # with its objects, without subject or tense
    ADJ = 4
    ADV = 5  # any adjunct
    WH = 6  # an adjunct that asks
    NOUN = 7  # may still take a determiner
    NP = 8
    NUMBER = 9
    CLOCK = 10
    CODE = 11
    NAME = 12
    # With one noun phrase missing: the "I bought" of "the bag I bought".
    VERB_GAP = 13
    CLAUSE_GAP = 14
    QUESTION_GAP = 15
    ASKING_NP = 16  # "what", "which bus"
    COMMAND = 17  # a clause that cannot stand inside another

    @property
    def bit(self) -> int:
        return 1 << self.value


WITH_GAP = {
    Category.VERB: Category.VERB_GAP,
    Category.CLAUSE: Category.CLAUSE_GAP,
    Category.QUESTION: Category.QUESTION_GAP,
}
WITHOUT_GAP = {gapped: whole for whole, gapped in WITH_GAP.items()}
SENTENCES = frozenset({Category.CLAUSE, Category.QUESTION})
SUBJECT = "S"  # the name of the slot that holds a clause's subject


class Feature(IntFlag):
    """What is known at the end of a segment, apart from its words."""

    QUESTION = 1
    HOST = 2  # the speaker is the one who serves the traveller
    RISING = 4  # the utterance ends here, as a question: what tells "Sorry?" from "Sorry"


class Mark:
    """Notes that analysis leaves on an edge for transfer and the judge.

    A mark may also be an attribute, such as a counter, that the pattern's head word is expected to have.
    """

    FILLER = "filler"  # carries nothing to translate
    RETRACTED = "retracted"  # the speaker took it back
    SCOPE = "scope"  # a negation or condition, which changes the meaning of the words about it
    NEGATION = "negation"
    PAST = "past"
    PLURAL = "plural"
    DEFINITE = "definite"  # an article such as "the"
    INDEFINITE = "indefinite"  # "a"
    PARTITIVE = "partitive"  # "some", "any"
    GUESS = "guess"
    TONE = "tone"  # only the tone, which was not heard, tells a question from a statement
    EITHER_MOOD = "either mood"  # the same words ask and request, and no punctuation says which
    REPAIRED = "repaired"  # not what was written, but it sounds like it
    CONFIRMING = "confirming"  # a remark that the listener is expected to agree with
    HONORIFIC = "honorific"  # said of the listener
    HUMBLE = "humble"  # said of the speaker
    FAVOUR = "favour"  # done for the speaker, so by someone else
    JOINED = "joined"  # probably one phrase with the word before it
