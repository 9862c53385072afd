"""Tells Japanese written in Latin letters (Hepburn) from other words."""

import re

_MORA = re.compile(
    r"(?:[kgnhbpmr]y|sh|ch|j|y)[auo]|(?:sh|ch|j)i|tsu|fu|wa"
    r"|[kgnbpmr]?[aiueo]|[sz][aueo]|[td][aeo]|h[aieo]"
    r"|n'?|m(?=[bp])|([kstp])(?=\1)|t(?=ch)"
)


def morae(word: str) -> list[str]:
    """The word's beats, such as ho-k-ka-i-do, or none if it cannot be Japanese."""
    lower = word.lower()
    found = [match[0] for match in _MORA.finditer(lower)]
    return found if "".join(found) == lower and found and found[0][-1] in "aiueo" else []
