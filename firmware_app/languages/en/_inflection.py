"""English word forms, both ways."""

import re
from functools import lru_cache

from firmware_app.languages.en._word_tables import all_inflections, all_lemmas

_TAGS = {"past": "VBD", "pp": "VBN", "ing": "VBG", "s": "VBZ", "er": "JJR", "est": "JJS", "pl": "NNS"}
_FORMS_OF_CLASS = {"VERB": ("past", "pp", "ing", "s"), "ADJ": ("er", "est"), "NOUN": ("pl",)}
_CLASS_OF_FORM = {form: word_class for word_class, forms in _FORMS_OF_CLASS.items() for form in forms}
# Where the library's first choice is not the usual one.
_PREFERRED = {
    ("person", "pl"): "people", ("fish", "pl"): "fish", ("yen", "pl"): "yen", ("shrimp", "pl"): "shrimp",
    ("get", "pp"): "gotten", ("be", "past"): "was", ("be", "s"): "is", ("penny", "pl"): "pence",
    ("far", "er"): "farther", ("far", "est"): "farthest",
}  # fmt: skip
_SILENT_H = re.compile(r"hour|honest|hono|heir|[FHLMNRSX](?:[A-Z-]|$)|8|1[18](?:,|\D|$)")
_SOUNDS_LIKE_Y_OR_W = re.compile(r"uni(?!n|m)|us[eu]|uti|uri|eu|one\b|once|U(?:[A-Z.-]|$)|Eu|Uni")


@lru_cache(maxsize=4096)
def _spellings(lemma: str, form: str) -> tuple[str, ...]:
    known = all_inflections(lemma, _CLASS_OF_FORM[form])
    found: tuple[str, ...] = known.get(_TAGS[form]) or (known.get("VBD", ()) if form == "pp" else ())
    preferred = _PREFERRED.get((lemma, form))
    return (preferred, *found) if preferred else found


def inflect(lemma: str, form: str) -> str:
    found = _spellings(lemma.lower(), form)
    if form in ("er", "est"):
        return found[0] if found else f"{'more' if form == 'er' else 'most'} {lemma}"
    if found and lemma.islower() and (found[0] != lemma or form != "pl" or (lemma, form) in _PREFERRED):
        return found[0]
    return _regular(lemma, form)


def _regular(lemma: str, form: str) -> str:
    if form == "ing":
        return re.sub(r"(?<=[^e])e$", "", lemma) + "ing"
    stem = re.sub(r"(?<=[^aeiou])y$", "ie", lemma)
    if form in ("past", "pp"):
        return stem.removesuffix("e") + "ed"
    return stem + ("es" if re.search(r"(s|x|z|ch|sh)$", stem) else "s")


@lru_cache(maxsize=8192)
def lemmas(word: str) -> tuple[tuple[str, str], ...]:
    """Each (lemma, form) that the word may be, other than itself uninflected."""
    known = all_lemmas(word)
    found = [
        (lemma, form)
        for word_class, forms in _FORMS_OF_CLASS.items()
        for lemma in known.get(word_class, ())
        for form in forms
        if word in _spellings(lemma, form) and (lemma != word or form in ("past", "pp"))
    ]
    found += [(lemma, form) for (lemma, form), said in _PREFERRED.items() if said == word != lemma]
    if not found and len(word) > 3 and word.endswith("s") and not word.endswith("ss"):
        found = [(re.sub(r"ies$", "y", re.sub(r"(?<=[^e])s$|(?<=[^i]e)s$", "", word)), "pl")]
    return tuple(dict.fromkeys(found))


@lru_cache(maxsize=8192)
def is_common_word(word: str) -> bool:
    return bool(all_lemmas(word))


def is_noun(word: str) -> bool:
    return word in all_lemmas(word).get("NOUN", ())


def in_present(verb: str, third_person: bool) -> str:
    """The form for this subject, if the word is a verb in the present tense."""
    lemma = next((lemma for lemma, form in lemmas(verb) if form == "s"), verb)
    if not _spellings(lemma, "s") or any(form in ("past", "pp") for _, form in lemmas(verb)):
        return verb
    return inflect(lemma, "s") if third_person else lemma


def singular(word: str) -> str:
    return next((lemma for lemma, form in lemmas(word) if form == "pl"), word)


def indefinite_article(word: str) -> str:
    vowel = word[:1].lower() in "aeiou" and not _SOUNDS_LIKE_Y_OR_W.match(word)
    said_as_word = re.match("[FHLMNRS][AEIOU][A-Z]", word)  # SIM, NASA
    return "an" if vowel or (_SILENT_H.match(word) and not said_as_word) else "a"
