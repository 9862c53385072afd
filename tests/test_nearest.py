"""The worked example of Sumita and Iida, "Experiments and prospects of example-based machine translation"."""

import pytest

from firmware_app.translation._nearest import Examples, attribute_weight

CLASSES = {
    "kyouto": ("nature", "place", "timei"),
    "toukyou": ("nature", "place", "timei"),
    "oosaka": ("nature", "place", "timei"),
    "kaigi": ("koudou", "tinjutu", "soudan"),
    "taizai": ("koudou", "ourai", "taizai"),
}


def distance(one, other):
    if one not in CLASSES:
        return float(one != other)
    return sum(a != b for a, b in zip(CLASSES[one], CLASSES[other], strict=True)) / 3


def test_the_papers_attribute_weights():
    assert attribute_weight([12, 4, 2, 2, 1, 1, 1, 1, 1, 1, 1]) == pytest.approx(0.49, abs=0.005)
    assert attribute_weight([3]) == 1
    assert attribute_weight([9, 9, 2, 1, 1, 1, 1]) == pytest.approx(0.54, abs=0.005)


def test_the_conference_in_kyoto():
    examples = Examples(
        [(("toukyou", "deno", "taizai"), "B in A"), (("oosaka", "no", "kaigi"), "B of A")],
        distance,
        lambda word: CLASSES.get(word, word),
    )
    target, nearest = examples.nearest(("kyouto", "deno", "kaigi"))
    assert target == "B in A"
    assert nearest == pytest.approx(2 / 3)
