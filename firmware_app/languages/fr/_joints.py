"""What happens where a noun phrase meets the word before it: contraction, lost articles, and pronouns."""

from firmware_app.languages._grammar import Category
from firmware_app.languages._tree import Blank, Tree
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._agreement import agree, agreement_of, determiner, pronoun
from firmware_app.languages.fr._tokens import PREPOSITIONS
from firmware_app.languages.fr._word_order import add_clitic, last_verb
from firmware_app.languages.fr._words import NEGATIVES, Role, Word, settled, texts

_CONTRACTIONS = {("à", "le"): "au", ("à", "les"): "aux", ("de", "le"): "du", ("de", "les"): "des"}
_DIRECT = {"je": "me", "il": "le", "ce": "le", "elle": "la", "ils": "les", "elles": "les"}
_INDIRECT = {"je": "me", "il": "lui", "elle": "lui", "ils": "leur", "elles": "leur"}
_STRESSED = {"je": "moi", "il": "lui", "ils": "eux", "ce": "ça"}
_KEEPS_A = frozenset("penser être tenir songer renoncer habituer intéresser adresser joindre".split())
_OF_PLACE = frozenset("aller loger venir habiter vivre rester retourner emmener conduire séjourner".split())
_PARTICULAR = frozenset({"un", "une", "ce", "cette", "quel", "quelle"})
_TAKES_CA = frozenset("aimer adorer détester préférer être".split())


def form_after(last: list[Word], form: str, phrase: Tree, is_object: bool) -> str:
    """The article for a noun that came with none. French leaves a noun bare in few places."""
    before = texts(last)
    governed = bool(before) and before[0] in PREPOSITIONS | {"ni", "comme"}
    if form == "def" or (phrase.article and (governed or form != "bare" or not is_object)):
        return form
    if before in (["sans"], ["ni"]):
        return "bare"
    uncounted = "mass" in phrase.word().attributes or phrase.word().plural
    if (
        before == ["de"]
        and not is_object
        and uncounted
        and "abstract" in phrase.classes
        and not phrase.word().plural
    ):
        return "bare"  # "vingt ans d'expérience"
    if (
        form == "pl"
        and is_object
        and not governed
        and last
        and last[0].lemma in ("vendre", "avoir", "acheter")
    ):
        return "any"
    if (
        not is_object
        or phrase.classes & {"language", "time"}
        or before in (["de"], ["en"], ["par"], ["comme"])
    ):
        return form
    if form == "bare" and before and before[0] in ("à", "pour", "dans", "sur", "contre"):
        return "the"
    if (form == "bare" and not phrase.classes & {"person", "organization", "label"}) or (
        not form and uncounted
    ):
        return "some"
    return form


def choose_place_preposition(words: list[Word], phrase: list[Word], tree: Tree, of_place: bool) -> None:
    """ "À l'hôtel" and "en France", but "dans un hôtel", "dans ce pays" and "dans ma chambre"."""
    verb = last_verb(words)
    if not phrase or texts(words[-1:]) != ["à"] or texts(words[-2:-1]) == ["jusque"]:
        return
    enclosed = (
        "room" in tree.classes
        and "toilet" not in tree.classes
        and phrase[0].text in _PARTICULAR | {"ma", "votre", "la"}
    )
    particular = phrase[0].text in _PARTICULAR and tree.classes & {"facility", "area"}
    if (of_place or (verb is not None and words[verb].lemma in _OF_PLACE)) and (enclosed or particular):
        words[-1].text = "dans"


def add_phrase(words: list[Word], phrase: list[Word], tree: Tree) -> None:
    """Append a noun phrase that is not the subject."""
    before = words[-1].text if words and words[-1].role is Role.PLAIN else ""
    if tree.silent:
        _agree_participle(words, tree)
        words.append(Word("", Role.GAP, determiner("lequel", agreement_of(tree))))
    elif name := pronoun(tree):
        if not _add_pronoun(words, name, tree):
            words.append(Word(_STRESSED.get(name, name)))
    else:
        verb = last_verb(words)
        if not before and verb is not None and words[verb].lemma != "être" and _lacks_noun(phrase, tree):
            add_clitic(words, "en")  # "j'en voudrais un plus grand"
        words += settled(_after_preposition(words, before, phrase, tree))


def _lacks_noun(phrase: list[Word], tree: Tree) -> bool:
    """As "un plus grand", "un autre" and "deux" do."""
    noun = tree.word()
    only_slots = bool(noun.parts) and all(isinstance(part, Blank) for part in noun.parts)
    if noun.category is Category.NOUN:
        return only_slots and phrase[0].lemma == "un"
    return (only_slots and "amount" in tree.classes) or texts(phrase) in (["un", "autre"], ["un", "peu"])


def _agree_participle(words: list[Word], tree: Tree) -> None:
    """With a direct object that comes before it."""
    if words and words[-1].role is Role.PARTICIPLE:
        words[-1].text = agree(words[-1].text, agreement_of(tree))


def _add_pronoun(words: list[Word], name: str, tree: Tree) -> bool:
    verb = last_verb(words)
    if verb is None or (words[verb].lemma in _TAKES_CA and name == "ce") or words[verb].lemma == "être":
        return False
    between = [text for text in texts(words[verb + 1 :]) if text not in NEGATIVES]
    person = "person" in tree.classes
    if not between:
        _agree_participle(words, tree)
        return add_clitic(words, _DIRECT.get(name, name))
    if between[-1] == "à" and person and words[verb].lemma not in _KEEPS_A:
        clitic = _INDIRECT.get(name, name)
    elif between[-1] in ("à", "de") and not person and len(between) <= 2:
        clitic = "y" if between[-1] == "à" else "en"
    else:
        return False
    del words[-1]
    return add_clitic(words, clitic)


def _after_preposition(words: list[Word], before: str, phrase: list[Word], tree: Tree) -> list[Word]:
    first, rest = phrase[0].text, phrase[1:]
    indefinite = phrase[0].lemma == "un"
    if indefinite and (before in ("sans", "ni") or (before == "de" and first not in ("un", "une"))):
        return [word for word in phrase if word.lemma != "un"]
    if before == "de" and first in ("des", "du", "de"):
        return rest
    if not rest or first not in ("le", "la", "les"):
        return phrase
    elided = first != "les" and _lexicon.opens_with_vowel(rest[0].text)
    is_land = "area" in tree.classes and "city" not in tree.classes and rest[0].text[0].isupper()
    if before == "en" or (
        is_land
        and (first == "la" or elided)
        and before in ("à", "de", "dans")
        and texts(words[-2:-1]) != ["jusque"]
    ):
        words[-1].text = "de" if before == "de" else "en"
        return rest
    before = "à" if is_land and before == "dans" else before
    if (before, first) in _CONTRACTIONS and not elided:
        words[-1].text = _CONTRACTIONS[before, first]
        return rest
    return phrase
