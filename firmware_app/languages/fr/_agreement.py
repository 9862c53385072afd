"""The gender and number of a phrase, and the words that follow them."""

from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._tree import Blank, Part, Tree
from firmware_app.languages._values import Number
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._lexicon import IL, ILS, JE, NOUS, VOUS
from firmware_app.languages.fr._tokens import PREPOSITIONS
from firmware_app.languages.fr._words import Agreement, Word, word_by_word

PRONOUNS = {
    "je": Agreement(JE), "vous": Agreement(VOUS), "nous": Agreement(NOUS, plural=True), "il": Agreement(),
    "elle": Agreement(IL, True), "ils": Agreement(ILS, plural=True), "elles": Agreement(ILS, True, True),
    "ce": Agreement(), "on": Agreement(),
}  # fmt: skip
EITHER = "either"  # in a request, a thing may be the speaker's or the listener's
OWNERS = {JE: "mon", NOUS: "notre", VOUS: "votre", IL: "son", ILS: "leur"}
JOINTS = PREPOSITIONS | {"au", "aux", "du", "des", "que", "qui", "et", "ou", "non", "comme", "hors"}

# Masculine, feminine, and their plurals.
_DETERMINERS = {
    row.split()[0]: row.split()
    for row in (
        "le la les les", "un une des des", "ce cette ces ces", "mon ma mes mes", "son sa ses ses",
        "votre votre vos vos", "notre notre nos nos", "leur leur leurs leurs", "quel quelle quels quelles",
        "tout toute tous toutes", "tous toutes tous toutes", "aucun aucune aucun aucune",
        "lequel laquelle lesquels lesquelles", "il elle ils elles", "tel telle tels telles",
    )
}  # fmt: skip
_BEFORE_NOUN = frozenset(
    "bon mauvais grand petit gros beau joli jeune vieux nouveau autre même premier dernier prochain meilleur "
    "vrai faux excellent long".split()
)
_DEGREES = frozenset("très trop assez plus moins pas peu si bien mal aussi tout un déjà non".split())
_COMPARATIVES = {"bon": "meilleur", "bon marché": "moins cher", "bien": "mieux"}


def determiner(word: str, agreement: Agreement) -> str:
    return _DETERMINERS[word][agreement.feminine + 2 * agreement.plural]


def agree(word: str, agreement: Agreement) -> str:
    if word in _DETERMINERS:
        return determiner(word, agreement)
    return _lexicon.agreeing(word, agreement.feminine, agreement.plural)


def agree_adjective(words: list[str], agreement: Agreement) -> list[str]:
    """The adjective of a phrase such as "très content de vous"; a colour of two words does not change."""
    at = next((n for n, word in enumerate(words) if word not in _DEGREES), len(words))
    compound = at + 1 < len(words) and words[at + 1] not in JOINTS
    if at == len(words) or words[at] in JOINTS or compound:
        return words
    return [*words[:at], agree(words[at], agreement), *words[at + 1 :]]


def comparative(words: list[str]) -> list[str]:
    if " ".join(words) in _COMPARATIVES:
        return _COMPARATIVES[" ".join(words)].split()
    return ["moins", *words[1:]] if words[0] in ("pas", "peu") else ["plus", *words]


def precedes(word: str) -> bool:
    """Whether it is a form of an adjective that stands before its noun, and is no noun's own first word."""
    return bool({"nouveau", "beau", "bon", "autre"}.intersection(_lexicon.masculines(word)))


def precedes_noun(adjective: Tree) -> bool:
    parts = word_by_word(adjective.parts, Category.ADJ)
    if adjective.head in adjective.slots:
        return parts[0] == "très" and precedes_noun(adjective.slots[adjective.head])
    return "pre" in adjective.attributes or (len(parts) == 1 and parts[0] in _BEFORE_NOUN)


def pronoun(tree: Tree) -> str:
    only = tree.parts[0] if len(tree.parts) == 1 and tree.category is Category.NP else ""
    return only if isinstance(only, str) and only in PRONOUNS else ""


def amount(tree: Tree) -> Number | None:
    return next((slot.value for slot in tree.slots.values() if isinstance(slot.value, Number)), None)


def head_word(parts: tuple[Part, ...]) -> str:
    """The noun of a wording, which an adjective or a determiner may precede."""
    words = [part.lower() for part in parts if isinstance(part, str)]
    for word, following in zip(words, [*words[1:], "de"], strict=True) if words else ():
        leads = _BEFORE_NOUN.intersection((word, *_lexicon.masculines(word))) and following not in JOINTS
        if not leads and not any(word in row for row in _DETERMINERS.values()):
            return word
    return ""


def is_feminine(noun: str) -> bool:
    first, *rest = noun.split("-")
    if not rest or _lexicon.gender(noun):
        return _lexicon.is_feminine(noun)
    if first in ("demi", "mini", "sous", "auto", "micro", "avant", "arrière"):
        return _lexicon.is_feminine(rest[0])
    return not _lexicon.verb_forms(first) and _lexicon.is_feminine(first)


def agreement_of(tree: Tree, form: str = "") -> Agreement:
    if name := pronoun(tree):
        return PRONOUNS[name]
    parts = word_by_word(tree.parts, tree.category) if tree.parts else ()
    head = next((part for part in parts if isinstance(part, Blank) and part.name == tree.head), None)
    number = amount(tree)
    counted = number is not None and number.amount >= 2 and not _is_rank(parts)
    measured = head is not None and _is_measure(parts[: parts.index(head)])
    if head and not measured and tree.slots[head.name].category in (Category.NP, Category.NOUN):
        # Only a noun that came with no determiner takes its number from its place.
        open_number = tree.category is Category.NOUN or tree.slots[head.name].category is Category.NP
        open_number = open_number or (head.form == "det" and tree.article in ("", Mark.PARTITIVE))
        shared = form if open_number else ""
        inner = agreement_of(tree.slots[head.name], shared if head.form != "pl" else "" if number else "pl")
        if "pl" in tree.attributes:  # a list
            feminine = all(agreement_of(slot).feminine for slot in tree.slots.values())
            return Agreement(NOUS if "je" in map(pronoun, tree.slots.values()) else ILS, feminine, True)
        if not counted:
            return inner
        return Agreement(ILS, inner.feminine, True)
    noun = head_word(parts)
    first = parts[0] if parts and tree.category is Category.NP else ""
    feminine = first in ("la", "une", "cette", "ma", "celle-ci", "laquelle") or (
        "m" not in tree.attributes
        and first not in ("un", "ce", "quelque", "autre")
        and bool(noun)
        and is_feminine(noun)
    )
    plural = (
        counted
        or "pl" in tree.attributes
        or first in ("les", "des", "ces", "mes", "vos", "ceux-ci", "ceux-là")
    )
    if tree.category is Category.NOUN and not is_proper(tree):
        plural = plural or tree.plural or (form in ("pl", "any") and "mass" not in tree.attributes)
    return Agreement(ILS if plural else IL, feminine or "f" in tree.attributes, plural)


def _is_rank(parts: tuple[Part, ...]) -> bool:
    return any(isinstance(part, Blank) and part.form in ("th", "date") for part in parts)


def _is_measure(before: tuple[Part, ...]) -> bool:
    """As "une bouteille de" is, and "beaucoup de" is not."""
    return before[-1:] == ("de",) and (before[0] == "un" or len(before) > 2) and "peu" not in before


def is_proper(noun: Tree) -> bool:
    first = noun.parts[0] if noun.parts else ""
    named = isinstance(first, str) and first[:1].isupper() and bool(noun.classes & {"city"})
    return noun.value is not None or "proper" in noun.attributes or (named and "the" not in noun.attributes)


def pluralize(parts: list[Part]) -> list[Part]:
    """The noun and its adjectives, up to any complement."""
    noun, result = head_word(tuple(parts)), list(parts)
    for at, part in enumerate(parts):
        if isinstance(part, Blank) or (at and part in JOINTS):
            break
        forms = (part, *_lexicon.masculines(part))
        if part == noun or any(_lexicon.agreeing(form, False, True) != form for form in forms):
            result[at] = _lexicon.plural(part)
    return result


def article(phrase: Tree, noun: Tree, form: str, owner: str, agreement: Agreement) -> list[Word]:
    """For a noun with no other determiner: the source's article, or the one that its place suggests."""
    word = noun.word()
    if "the" in word.attributes or (
        "country" in word.classes and word.parts and str(word.parts[0])[0].isupper() and not is_proper(word)
    ):
        return [Word(determiner("le", agreement))]
    if "weekday" in word.classes and word.plural:
        return [Word("le")]
    if is_proper(word) or (
        form == "bare"
        and not (
            phrase.article
            and word.classes & {"activity", "daypart", "person"}
            and not word.classes & {"service"}
        )
    ):
        return []
    if form == "def" or _is_superlative(noun) or (phrase.article == Mark.DEFINITE and form != "bare"):
        return [Word(determiner("le", agreement))]
    if (phrase.article in (Mark.INDEFINITE, Mark.PARTITIVE) and form != "pl") or form in ("a", "some", "any"):
        served = phrase.article == Mark.INDEFINITE and "consumable" in word.classes
        if "mass" in word.attributes and not agreement.plural and not served:
            return (
                [Word("de", lemma="un"), Word("la", lemma="un")]
                if agreement.feminine
                else [Word("du", lemma="un")]
            )
        return [Word(determiner("un", agreement), lemma="un")]
    if form == "your" and not word.classes & {"goods", "consumable", "device"}:
        return [Word(determiner("votre", agreement))]
    if (form == "my" or "family" in word.classes) and not phrase.article:
        if owner == EITHER:
            owner = "votre" if "body" in word.classes else "mon" if "family" in word.classes else "le"
        return [Word(determiner(owner, agreement))]
    return [Word(determiner("le", agreement))]


def _is_superlative(noun: Tree) -> bool:
    if any(isinstance(part, Blank) and part.form == "est" for part in noun.parts):
        return True
    words = word_by_word(noun.parts, noun.category) if noun.parts else ()
    if noun.head in noun.slots and (words[0] in ("premier", "dernier") or "le" in words[1:2]):
        return True
    return noun.head in noun.slots and _is_superlative(noun.slots[noun.head])
