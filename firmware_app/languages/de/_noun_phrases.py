"""German noun phrases from a tree: determiners, adjective endings, number, case and compounds."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from decimal import Decimal

from firmware_app.languages._grammar import Category, Mark
from firmware_app.languages._tree import Blank, Part, Tree, UnsayableError
from firmware_app.languages._values import Number
from firmware_app.languages.de import _nouns, _words
from firmware_app.languages.de._nouns import CASES, Agreement
from firmware_app.languages.de._numbers import write_ordinal
from firmware_app.languages.de._pieces import Piece, Role, Wanted, plain, spell, word_by_word

# Says the parts of a wording from one position to another, by the rules that hold outside noun phrases.
Say = Callable[[Tree, list[Part], int, int, Wanted], list[Piece]]

EITHER = "either"  # in a request, a thing may be the speaker's or the listener's
_PRONOUNS = {
    forms.split()[0]: forms.split()
    for forms in (
        "ich mich mir, wir uns uns, Sie Sie Ihnen, er ihn ihm, es es ihm, wer wen wem, sie sie ihr, "
        "jemand jemanden jemandem, niemand niemanden niemandem, alles alles allem, alle alle allen, "
        "beide beide beiden, das das dem, man einen einem"
    ).split(",")
}
POSSESSIVES = {"ich": "mein", "wir": "unser", "Sie": "Ihr", "er": "sein", "sie": "ihr"}
_OWNED = frozenset({"body", "family"})


@dataclass(slots=True)
class _State:
    agreement: Agreement
    endings: str = _nouns.STRONG


def amount(tree: Tree) -> Decimal | None:
    return next((slot.value.amount for slot in tree.slots.values() if isinstance(slot.value, Number)), None)


def _own_gender(tree: Tree) -> str:
    return next((gender for gender in _nouns.GENDERS if gender in tree.attributes), "")


def _headed(tree: Tree) -> Tree:
    """ "Nächsten Montag" is a time, not a weekday, but it still agrees with its noun."""
    nouns = [name for name, slot in tree.slots.items() if slot.category is Category.NOUN]
    return replace(tree, head=nouns[0]) if not tree.head and nouns and not _own_gender(tree) else tree


def gender(tree: Tree, article: str = "") -> str:
    """With "p" for a phrase in the plural."""
    tree = _headed(tree)
    if tree.head not in tree.slots or _own_gender(tree):
        countable = tree.category is Category.NOUN and not tree.attributes & {"mass", "proper"}
        counts = tree.category is Category.NP and amount(tree) not in (None, 1) and not _own_gender(tree)
        many = (tree.plural and "proper" not in tree.attributes) or (article == "p" and countable)
        return "p" if many or (counts and "person" in tree.classes) else _own_gender(tree) or "n"
    form = next((p.form for p in tree.parts if isinstance(p, Blank) and p.name == tree.head), "")
    if form == "pl":
        return gender(tree.slots[tree.head], "" if amount(tree) == 1 else "p")
    keeps_article = form == "det" or tree.slots[tree.head].category is tree.category
    return gender(tree.slots[tree.head], article if keeps_article else "")


def pronoun(tree: Tree) -> str:
    only = tree.parts[0] if len(tree.parts) == 1 else ""
    return only if isinstance(only, str) and only in _PRONOUNS else ""


def has_no_article(tree: Tree) -> bool:
    word = tree.word()
    return word.value is not None or "proper" in word.attributes


def noun_phrase(tree: Tree, wanted: Wanted, say: Say) -> list[Piece]:
    if word := pronoun(tree):
        form = "ihnen" if word == "sie" and "p" in tree.attributes else _PRONOUNS[word][2]
        return plain(form if wanted.case in "dg" else _PRONOUNS[word][CASES.index(wanted.case)])
    if tree.article and wanted.article in ("", "t", "e"):  # the source's own article outranks the slot's
        wanted = replace(wanted, article="t" if tree.article == Mark.DEFINITE else "e")
    article = "p" if wanted.form == "pl" else wanted.article
    return _phrase(_headed(tree), _State(Agreement(gender(tree, article), wanted.case)), wanted, say)


def _phrase(tree: Tree, state: _State, wanted: Wanted, say: Say) -> list[Piece]:
    parts = list(word_by_word(tree.parts, tree.category))
    if _is_compound(tree):
        return _compound(tree, state, wanted, say)
    pieces: list[Piece] = []
    head = _head_position(tree, parts)
    for position, part in enumerate(parts):
        after_head = head is not None and position > head
        if after_head or (isinstance(part, str) and _words.fold(part) in _words.PREPOSITIONS):
            return pieces + _after_head(tree, parts, position, state, wanted, say)
        if isinstance(part, Blank):
            pieces += _slot(tree, parts, position, state, wanted, say)
        elif part.endswith("~"):
            pieces.append(_inflected(part[:-1], state))
        elif position == head and tree.category is Category.NOUN:
            pieces.append(Piece(_noun(tree, part, state)))
        elif position == head and _own_gender(tree) and amount(tree) is None:
            pieces.append(Piece(_nouns.in_case(part, state.agreement)))
        else:
            pieces += say(tree, parts, position, position + 1, wanted)
    return pieces


def _head_position(tree: Tree, parts: list[Part]) -> int | None:
    for position, part in enumerate(parts):
        if isinstance(part, Blank) and part.name == tree.head:
            return position
    if tree.head in tree.slots:
        return None
    nouns = [isinstance(part, str) and not part.islower() and not part.endswith("~") for part in parts]
    first = nouns.index(True) if True in nouns else None
    while first is not None and nouns[first + 1 : first + 2] == [True] and tree.category is Category.NOUN:
        first += 1
    return first


def _after_head(
    tree: Tree, parts: list[Part], start: int, state: _State, wanted: Wanted, say: Say
) -> list[Piece]:
    from_case = Agreement(state.agreement.gender, "n")
    rest = [from_case.pick(_nouns.RELATIVES) if part == "d~" else part for part in parts]
    pieces = say(tree, rest, start, len(rest), wanted)
    return (
        [*pieces, Piece(",")]
        if parts[start] == "," and "und" not in parts and "oder" not in parts
        else pieces
    )


def _inflected(stem: str, state: _State) -> Piece:
    agreement = state.agreement
    if stem == "d" or stem in (*_words.DER_WORDS, "all"):
        state.endings = _nouns.WEAK
        if stem == "d":
            return Piece(agreement.pick(_nouns.ARTICLES), article=True)
        return Piece(stem + agreement.pick(_nouns.DER_ENDINGS))
    if stem.lower() in _words.EIN_WORDS:
        ending = agreement.pick(_nouns.EIN_ENDINGS)
        if stem == "ein" and agreement.gender == "p":
            return Piece("", negated="kein" + ending)
        state.endings = _nouns.MIXED
        return Piece(stem + ending, negated="kein" + ending if stem == "ein" else "")
    return Piece(_nouns.declined(stem, agreement.pick(state.endings)))


def _noun(tree: Tree, word: str, state: _State) -> str:
    own = _own_gender(tree) or "n"
    if state.agreement.gender == "p" and own != "p":
        word = _nouns.plural(word, own, tree.attributes)
    return word if tree.attributes & {"proper", "the"} else _nouns.in_case(word, state.agreement)


def _slot(
    tree: Tree, parts: list[Part], position: int, state: _State, wanted: Wanted, say: Say
) -> list[Piece]:
    blank = parts[position]
    assert isinstance(blank, Blank)
    child = tree.slots[blank.name]
    following = parts[position + 1] if position + 1 < len(parts) else ""
    if child.silent:
        return say(tree, parts, position, position + 1, wanted)
    if child.category is Category.NOUN and blank.name == tree.head:
        if blank.form == "det":
            return _determined(child, state, wanted, say)
        if _own_gender(tree) or (position and parts[position - 1] in _nouns.UNITS):
            state = _State(Agreement(gender(child, "p" * (blank.form == "pl")), "n"))
        return _phrase(child, state, wanted, say)
    if child.category is Category.ADJ and (following or tree.category is Category.NOUN or position):
        return _attribute(tree, parts, position, state, say)
    if isinstance(child.value, Number) and blank.form == "th":
        return plain(write_ordinal(int(child.value.amount), state.agreement.pick(state.endings)))
    if child.value == Number(Decimal(1)) and isinstance(following, Blank) and not blank.form:
        return (
            plain("ein") if state.agreement.gender == "p" else [replace(_inflected("ein", state), negated="")]
        )
    return say(tree, parts, position, position + 1, wanted)


def _attribute(tree: Tree, parts: list[Part], position: int, state: _State, say: Say) -> list[Piece]:
    """An adjective before its noun. Its last word takes the ending, unless a comparison follows."""
    words = [piece.text for piece in say(tree, parts, position, position + 1, Wanted("attributive"))]
    ending = state.agreement.pick(state.endings)
    if words[-1] == "genug":
        words = ["ausreichend", *words[:-1]]
    if not words[-1].islower() or {"als", "wie"} & set(words):
        return [Piece(word, Role.TAIL) for word in words]
    declines = [n == len(words) - 1 or words[n + 1] == "und" for n in range(len(words))]
    words = [
        _nouns.declined(word, ending) if last else word for word, last in zip(words, declines, strict=True)
    ]
    if parts[position - 1 : position] in (["etwas"], ["nichts"]):
        words[-1] = words[-1].capitalize()
    return plain(*words)


def _holds_superlative(noun: Tree) -> bool:
    if any(isinstance(part, Blank) and part.form in ("est", "th") for part in noun.parts):
        return True
    return noun.head in noun.slots and _holds_superlative(noun.slots[noun.head])


def _determiner(noun: Tree, wanted: Wanted, many: bool) -> str:
    """For a noun that came with no article, the one that its place in the sentence suggests."""
    word, article = noun.word(), wanted.article
    if article == "k":
        return "kein"
    if "the" in word.attributes or _holds_superlative(noun):
        return "d"
    if has_no_article(noun) or article in ("b", "p"):
        return ""
    if article == "i":
        for_sale = word.classes & {"goods", "consumable", "device"} and "bag" not in word.classes
        return "d" if for_sale or word.slots else "Ihr"
    if article == "m" or (
        ("my" in word.attributes or word.classes & _OWNED) and not (article == "e" and "body" in word.classes)
    ):
        if wanted.owner == EITHER:
            return "mein" if "person" in word.classes else "d"
        return wanted.owner
    if article in ("", "t"):
        return "" if word.classes & {"language", "sport", "currency"} else "d"
    return "" if many or "mass" in word.attributes else "ein"


def _determined(noun: Tree, state: _State, wanted: Wanted, say: Say) -> list[Piece]:
    stem = _determiner(noun, wanted, state.agreement.gender == "p")
    if stem:
        first = _inflected(stem, state)
    else:
        first = Piece(
            "", negated="" if has_no_article(noun) else "kein" + state.agreement.pick(_nouns.EIN_ENDINGS)
        )
    return [first, *_phrase(noun, state, wanted, say)]


def postponed_last(pieces: list[Piece]) -> list[Piece]:
    """ "Billiger als das" and "außer Betrieb" follow their noun."""
    late = [piece.text for piece in pieces if piece.role is Role.TAIL]
    return [piece for piece in pieces if piece.role is not Role.TAIL] + plain(*late)


def _is_compound(tree: Tree) -> bool:
    """Two nouns with no space between them."""
    return len(tree.parts) == 2 and all(
        isinstance(part, Blank) and tree.slots[part.name].category is Category.NOUN for part in tree.parts
    )


def _compound(tree: Tree, state: _State, wanted: Wanted, say: Say) -> list[Piece]:
    first, last = (tree.slots[part.name] for part in tree.parts if isinstance(part, Blank))
    modifier = spell(_phrase(first, _State(Agreement(gender(first), "n")), wanted, say))
    head = _phrase(last, state, wanted, say)
    if not head or not modifier:
        raise UnsayableError
    if " " in modifier or not head[0].text[:1].isupper():
        other = _phrase(first, _State(Agreement(gender(first, "p"), "a")), wanted, say)
        return [*head, Piece("für"), *other]
    noun = head[0].text
    if "proper" in first.attributes or "-" in modifier + noun or not (modifier[1:] + noun[1:]).islower():
        return [Piece(f"{modifier}-{noun}"), *head[1:]]
    return [Piece(_nouns.linking_form(modifier, gender(first)) + noun.lower()), *head[1:]]
