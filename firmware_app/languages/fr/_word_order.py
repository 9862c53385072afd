"""The order of a French clause's words: pronouns, negation, adverbs and questions."""

import re

from firmware_app.languages._tree import UnsayableError
from firmware_app.languages.fr import _lexicon
from firmware_app.languages.fr._tokens import PREPOSITIONS, QUESTION_WORDS
from firmware_app.languages.fr._words import NEGATIVES, PUNCTUATION, VERBS, Role, Word, find, plain, texts

INVERTED = re.compile(r"(.+?)(?:-t)?-(je|il|elle|on|ce|nous|vous|ils|elles)")
_RANK = {"le": 1, "la": 1, "les": 1, "lui": 2, "leur": 2, "y": 3, "en": 4}  # "me", "se" and "vous" come first
_RANK_AFTER_COMMAND = {"le": -1, "la": -1, "les": -1, "y": 3, "en": 4}
_ENDS_PREPOSITION = frozenset("près loin côté face lieu cause partir jusque autour".split())
_WITH_IL = frozenset("partir arriver arrêter fermer ouvrir atterrir décoller desservir servir passer".split())
_ASKING_EST_CE = ["est-ce", "que"]


def group_start(words: list[Word], verb: int) -> int:
    while verb and words[verb - 1].role is Role.CLITIC:
        verb -= 1
    return verb


def last_verb(words: list[Word]) -> int | None:
    return next((at for at in range(len(words) - 1, -1, -1) if words[at].role in VERBS), None)


def add_clitic(words: list[Word], clitic: str) -> bool:
    """Before the last verb so far, or its auxiliary; false if there is none to take it."""
    verb = last_verb(words)
    if verb is None:
        return False
    if words[verb].role is Role.PARTICIPLE or (verb and words[verb - 1].lemma in ("faire", "laisser")):
        verb = last_verb(words[:verb])
        if verb is None:
            return False
    start = group_start(words, verb)
    clitics = [*words[start:verb], Word(clitic, Role.CLITIC)]
    words[start:verb] = sorted(clitics, key=lambda word: _RANK.get(word.text, 0))
    return True


def add_after_verb(words: list[Word], adverbs: list[Word]) -> None:
    """After the verb that is conjugated, and after its negation."""
    verb = find(words, *VERBS)
    at = closing(words) if verb is None else verb + (words[verb].role is not Role.PARTICIPLE)
    while verb is not None and at < len(words) and words[at].text in NEGATIVES and "ne" in texts(words[:at]):
        at += 1
    words[at:at] = adverbs


def closing(words: list[Word]) -> int:
    """Where the final punctuation, and any "s'il vous plaît", begins."""
    end = len(words)
    while end:
        if words[end - 1].text in PUNCTUATION:
            end -= 1
        elif texts(words[max(end - 4, 0) : end]) == ["si", "il", "vous", "plaît"]:
            end -= 4
        else:
            break
    return end


def negate_object(words: list[Word]) -> None:
    """ "Pas de lait", "rien" and "personne"."""
    negative = next((at for at, word in enumerate(words) if word.text in NEGATIVES), None)
    if negative is None or "ne" not in texts(words[:negative]):
        return
    at = negative + 1
    while at < len(words) and (words[at].role in (*VERBS, Role.CLITIC) or words[at].text == "encore"):
        at += 1
    verb, ahead = last_verb(words[:at]), texts(words[at : at + 2])
    if verb is None or words[verb].lemma == "être" or not ahead:
        return
    if ahead == ["de", "la"] or (ahead == ["de", "le"] and len(words) > at + 2):
        del words[at + 1]
    elif ahead[0] in ("un", "une", "du", "des") and ahead[1:] != ["peu"]:
        words[at] = Word("de")
        if texts(words[at + 2 : at + 3]) == ["ni"]:
            words.insert(at + 3, Word("de"))
    elif ahead == ["quelque", "chose"] or ahead[0] == "quelqu'un":
        thing = ahead[0] == "quelque"
        words[at : at + 1 + thing] = [] if thing else [Word("personne")]
        words[negative + (words[negative].text != "pas") : negative + 1] = [Word("rien")] * thing


def place_command_pronouns(words: list[Word]) -> None:
    verb = find(words, Role.COMMAND)
    if verb is None or (start := group_start(words, verb)) == verb or "ne" in texts(words[:start][-1:]):
        return
    clitics = sorted(texts(words[start:verb]), key=lambda text: _RANK_AFTER_COMMAND.get(text, 0))
    joined = "-".join([words[verb].text, *("moi" if text == "me" else text for text in clitics)])
    words[start : verb + 1] = [Word(joined.replace("moi-en", "m'en"), Role.COMMAND)]


def settle_it(words: list[Word]) -> None:
    """The subject "it" is "ce" with "être", "il" with the verbs of a train or a shop, and else "ça"."""
    for at, word in enumerate(words):
        if word.role is Role.SUBJECT and word.lemma == "ce" and (verb := find(words[at:], Role.FINITE)):
            finite = words[at + verb]
            bare = texts(words[at + 1 : at + verb]) in ([], ["ne"])
            word.text = (
                "ce" if finite.lemma == "être" and bare else "il" if finite.lemma in _WITH_IL else "ça"
            )


def with_preposition(words: list[Word], start: int) -> int:
    """Where the preposition that governs the phrase at `start` begins, if one does."""
    if start and words[start - 1].text in PREPOSITIONS and words[start - 1].role is Role.PLAIN:
        start -= 1
        if start and words[start - 1].text in _ENDS_PREPOSITION:
            start -= 1 + (start > 1 and words[start - 2].text in ("à", "en", "au"))
    return start


def take_question_phrase(words: list[Word]) -> list[Word]:
    asking = [at for at, word in enumerate(words) if word.asking]
    if not asking or words[asking[0]].role is Role.SUBJECT:
        return []
    end = next((at for at in range(asking[0], len(words)) if not words[at].asking), len(words))
    start = with_preposition(words, asking[0])
    phrase = texts(words[start:end])
    del words[start:end]
    return plain("où" if phrase in (["à", "où"], ["dans", "où"]) else " ".join(phrase))


def ask(words: list[Word]) -> list[Word]:
    """A direct question. Of its three forms, a pronoun is inverted, and a noun follows "est-ce que"."""
    subject = find(words, Role.SUBJECT)
    if subject is not None and words[subject].asking:
        opening = plain("que est-ce qui") if words[subject].text == "quoi" else words[subject : subject + 1]
        return [*opening, *words[subject + 1 :]]
    phrase = take_question_phrase(words)
    phrase = plain("que") if texts(phrase) == ["quoi"] else phrase
    at = next((n for n in range(len(words)) if texts(words[n : n + 2]) == _ASKING_EST_CE), None)
    subject, verb = find(words, Role.SUBJECT), find(words, Role.FINITE)
    if subject is not None and verb is not None and words[subject].lemma in ("", "ce") and at is None:
        _drop_repeated_pronoun(words, subject, verb)
    if at is None or subject != at + 2 or verb is None or verb < at:
        return phrase + words
    phrase, rest, verb = phrase + words[:at], words[at + 2 :], verb - at - 2
    noun = [word for word in rest[:verb] if word.role is Role.SUBJECT]
    who, finite = " ".join(texts(noun)), rest[verb]
    if who == "ce" and texts(rest[:2]) == ["ce", "est"] and not phrase:
        return [Word("est-ce"), *rest[2:]]
    if who in ("vous", "nous", "il", "elle", "ils", "elles", "on") or (
        who == "je" and finite.text in _WITH_JE
    ):
        finite.text = inverted(_WITH_JE.get(finite.text, finite.text) if who == "je" else finite.text, who)
        return phrase + rest[1:]
    if phrase and noun[0].lemma not in ("", "ce") and texts(phrase) != ["que"]:
        if verb + 1 == closing(rest) and texts(phrase) != ["pourquoi"]:
            return phrase + rest[len(noun) : verb + 1] + noun + rest[verb + 1 :]
        finite.text = inverted(finite.text, noun[0].lemma)
        return phrase + rest
    return phrase + words[at:]


def _drop_repeated_pronoun(words: list[Word], subject: int, verb: int) -> None:
    """A wording such as "{X} est-il compris ?" says its subject once if that is a pronoun."""
    found = INVERTED.fullmatch(words[verb].text)
    if not found or subject > verb:
        return
    if words[subject].text == "ça":
        words[verb].text = found[1]
        words[subject:subject] = plain("est-ce que")
        return
    words[verb].text = inverted(found[1], words[subject].text)
    del words[subject]


_WITH_JE = {"peux": "puis", "dois": "dois", "pourrais": "pourrais", "devrais": "devrais"}


def inverted(verb: str, subject: str) -> str:
    return f"{verb}{'-t' * (verb[-1] in 'aec' and subject[0] in 'ieo')}-{subject}"


def embed(words: list[Word]) -> list[Word]:
    """A question inside another sentence, which has a statement's order."""
    phrase = texts(take_question_phrase(words))
    at = next((n for n in range(len(words)) if texts(words[n : n + 2]) == _ASKING_EST_CE), None)
    verb = find(words, Role.FINITE)
    if at is not None:
        del words[at : at + 2]
    elif verb is not None and (found := INVERTED.fullmatch(words[verb].text)):
        words[verb].text = "peux" if found[1] == "puis" else found[1]
        start = group_start(words, verb)
        start -= texts(words[:start][-1:]) == ["ne"]
        if find(words[:start], Role.SUBJECT) is None:
            words.insert(start, Word(found[2]))
    if not phrase and words[0].text in ("que", "quoi"):
        phrase = ["ce qui" if words[0].role is Role.SUBJECT else "quoi"]
        del words[0]
    opening = {text.removesuffix("s").removesuffix("le") for text in texts(words[:2])}
    if not phrase and not words[0].asking and not QUESTION_WORDS & opening:
        phrase = ["si"]
    return plain("ce que" if phrase == ["quoi"] else " ".join(phrase)) + words


def fill_gap(words: list[Word], relative: str) -> list[Word]:
    """Remove the gap. A preposition before it cannot stay behind: it joins the relative pronoun."""
    gap = find(words, Role.GAP)
    if gap is None:
        return words
    start = with_preposition(words, gap)
    preposition, rest = texts(words[start:gap]), words[:start] + words[gap + 1 :]
    if not preposition:
        return rest
    if not relative or "que" not in texts(rest[:start]):
        raise UnsayableError
    if preposition == ["de"]:
        pronoun = "dont"
    elif relative == "où" and preposition in (["à"], ["dans"], ["sur"]):
        pronoun = "où"
    else:
        pronoun = " ".join([*preposition, words[gap].lemma]).replace("à leq", "auq").replace("à lesq", "auxq")
    rest[texts(rest).index("que")] = Word(pronoun)
    return rest


def retense(words: list[Word], tense: str, only: str = "") -> None:
    """Put the clause's verb in another tense; with `only`, just from that one."""
    verb = find(words, Role.FINITE)
    forms = [] if verb is None else _lexicon.finite_forms(words[verb].text)
    if verb is None or not forms or (only and forms[0].tense != only):
        return
    subject = texts(words[:verb])
    person = next(
        (
            f.person
            for f in forms
            if (f.person == _lexicon.JE) == ("je" in subject) and f.person != _lexicon.TU
        ),
        forms[0].person,
    )
    words[verb].text = _lexicon.conjugate(forms[0].lemma, tense, person) or words[verb].text
