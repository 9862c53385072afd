"""The slowest test. It has a file of its own, early in the order, so that others run beside it."""

from firmware_app.translation._checks import check


def test_the_shipped_phrasebook_has_no_problems(scratch_home):
    assert [str(problem) for problem in check()] == []
