"""The closed classes of German, as canonical symbols."""


def _forms(table: str) -> dict[str, str]:
    """Each word of a group, mapped to the group's first."""
    return {word: group.split()[0] for group in table.split(",") for word in group.split()}


def fold(word: str) -> str:
    return word.lower().replace("ß", "ss").replace("é", "e")


AUXILIARY_FORMS = _forms(
    "ist bin bist sind seid, war warst waren, wäre wärst wären wär, habe hab hast hat haben habt,"
    "hatte hattest hatten, hätte hättest hätten, werde wirst wird werden werdet, wurde wurdest wurden,"
    "würde würdest würden, kann kannst können könnt, konnte konntest konnten, könnte könntest könnten,"
    "muss musst müssen müsst, musste musstest mussten, müsste müsstest müssten, will willst wollen wollt,"
    "wollte wolltest wollten, soll sollst sollen sollt, sollte solltest sollten, darf darfst dürfen dürft,"
    "durfte durften, dürfte dürften, möchte möchtest möchten möchtet"
)
AUXILIARIES = frozenset(AUXILIARY_FORMS.values())
PAST_AUXILIARIES = frozenset("war hatte wurde konnte musste wollte durfte".split())

EIN_WORDS = ("ein", "kein", "mein", "dein", "sein", "ihr", "unser")
DER_WORDS = ("dies", "welch", "jed", "solch")
ENDINGS = ("e", "en", "em", "er", "es")
DETERMINER_FORMS = {
    **{stem + ending: stem for stem in EIN_WORDS + DER_WORDS for ending in ("", *ENDINGS)},
    **{"dein" + ending: "ihr" for ending in ("", *ENDINGS)},
    **dict.fromkeys(("d", "der", "die", "den", "dem", "des"), "der"),
    **dict.fromkeys(("ne", "nen"), "ein"),
}
DETERMINERS = frozenset(DETERMINER_FORMS.values())

ACCUSATIVE_PREPOSITIONS = frozenset("für durch gegen ohne um bis über pro per".split())
GENITIVE_PREPOSITIONS = frozenset("wegen während statt anstelle trotz innerhalb ausserhalb".split())
PREPOSITIONS = (
    ACCUSATIVE_PREPOSITIONS
    | GENITIVE_PREPOSITIONS
    | frozenset(
        "aus ausser bei mit nach seit von zu gegenüber ab an auf hinter in neben unter vor zwischen".split()
    )
)
CONTRACTIONS = {
    "im": ("in", "dem"), "ins": ("in", "das"), "am": ("an", "dem"), "ans": ("an", "das"),
    "zum": ("zu", "dem"), "zur": ("zu", "der"), "vom": ("von", "dem"), "beim": ("bei", "dem"),
}  # fmt: skip

SHE = "+sie"  # or "they"; plain "sie" is the listener
SUBJECTS = frozenset({"ich", "sie", "wir", "er", "es", "man", SHE})
PRONOUNS = SUBJECTS | frozenset("mich mir uns ihnen ihn ihm sich das".split())
QUESTION_WORDS = frozenset(
    "wo wohin woher wann wie warum was wer wen wem wessen welch womit wofür worauf wovon worüber wozu".split()
)
SUBORDINATORS = frozenset(
    "dass ob wenn falls weil obwohl bevor nachdem sobald damit während bis da als solange".split()
)
CONJUNCTIONS = frozenset("und oder aber sondern".split())
NEGATIONS = frozenset("nicht kein nie nichts niemand ohne weder nirgends".split())
ADVERBS = frozenset(
    (
        "bitte danke heute morgen gestern übermorgen vorgestern jetzt gerade gern schon noch auch nur sehr "
        "hier dort dann denn doch mal ja nein so also vielleicht leider etwas alles alle beide viel viele "
        "mehr oben unten hinten vorne innen aussen draussen drinnen drüben zusammen erst zuerst sofort oft "
        "fast selbst überhaupt insgesamt bestimmt lange weit spät gut nächste nächsten letzte letzten "
        "bisschen wieder immer deshalb anscheinend ausserdem okay hallo"
    ).split()
)
FUNCTION_WORDS = frozenset[str]().union(
    AUXILIARIES, DETERMINERS, PREPOSITIONS, PRONOUNS, QUESTION_WORDS, SUBORDINATORS, CONJUNCTIONS, NEGATIONS,
    ADVERBS,
)  # fmt: skip
