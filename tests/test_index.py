"""Writing an index, reading it back, and what happens when it is damaged."""

from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

import pytest

from firmware_app._errors import IndexFileError
from firmware_app.languages._lattice import Edge, Lattice, Node
from firmware_app.phrasebook._index import Index
from firmware_app.phrasebook._index_writer import write_index
from firmware_app.phrasebook._patterns import Literal, Pattern, Slot, ThesaurusNode
from firmware_app.translation._matcher import Search, match

THESAURUS = [ThesaurusNode("root", 0, 500), ThesaurusNode("場所", 0, 100)]
WORD = Pattern("en", 1, (Literal("bank"),), 5, 1, sense=1)
PATTERNS = [
    Pattern("en", 0, (Literal("the", 30, 255, 7, 1 << 31), Slot(1, (1,), True, True, 2)), 9, 0, 1, 2**32 - 1),
    Pattern("ja", 31, (Slot(31, (0, 1)), Literal("はどこ")), 1, 2, 0, 0, 2**32 - 1, 255, 128),
    WORD,
]
ENTRIES = [b"first", b"", b"\0\xff"]


@pytest.fixture
def path(tmp_path: Path) -> Path:
    write_index(tmp_path / "test.index", iter(PATTERNS), iter(ENTRIES), THESAURUS, "print")
    return tmp_path / "test.index"


def test_everything_written_is_read_back(path: Path) -> None:
    with Index(path) as index:
        index.verify()
        assert list(index.patterns()) == PATTERNS
        assert [index.entry(n) for n in range(3)] == ENTRIES
        assert (index.thesaurus(), index.fingerprint) == (THESAURUS, "print")
        facts = index.describe()
    assert (facts["version"], facts["bytes"], facts["entries"]) == (1, path.stat().st_size, 3)
    assert facts["languages"] == {"en": 2, "ja": 1}


def test_symbols_are_known_per_language(path: Path) -> None:
    index = Index(path)
    assert index.knows("en", "the") and index.knows("ja", "はどこ")
    strangers = [("ja", "the"), ("fr", "the"), ("en", "th"), ("en", ""), ("en", "root"), ("en", "\ud800")]
    assert not any(index.knows(*stranger) for stranger in strangers)


def test_an_index_may_be_empty(path: Path) -> None:
    write_index(path, [], [], [], "")
    index = Index(path)
    index.verify()
    assert (list(index.patterns()), index.thesaurus(), index.knows("en", "a")) == ([], [], False)


def test_many_symbols_are_all_found_and_repeats_stored_once(path: Path) -> None:
    shared = Slot(0, (1,))
    write_index(path, (WORD._replace(elements=(Literal(f"w{n}"), shared)) for n in range(3000)), [], [], "")
    index = Index(path)
    index.verify()
    assert [n for n in range(4000) if index.knows("en", f"w{n}")] == list(range(3000))
    assert index.describe()["elements"] == 3001


def test_entries_are_read_after_the_patterns(path: Path) -> None:
    payloads: list[bytes] = []

    def patterns() -> Iterator[Pattern]:
        yield WORD
        payloads.append(b"late")

    write_index(path, patterns(), iter(payloads), [], "")
    assert Index(path).entry(0) == b"late"


def test_a_failed_write_leaves_the_old_file_alone(path: Path) -> None:
    def entries() -> Iterator[bytes]:
        yield b"one"
        raise KeyboardInterrupt

    before = path.read_bytes()
    with pytest.raises(KeyboardInterrupt):
        write_index(path, [WORD], entries(), [], "")
    assert (path.read_bytes(), list(path.parent.iterdir())) == (before, [path])


def test_an_open_index_outlives_its_replacement(path: Path) -> None:
    old = Index(path)
    write_index(path, [], [b"new"], [], "")
    assert (old.entry(0), Index(path).entry(0)) == (b"first", b"new")


def test_an_unwritable_place_is_explained(path: Path) -> None:
    with pytest.raises(IndexFileError, match="Cannot write"):
        write_index(path / "inside-a-file.index", [], [], [], "")


@pytest.mark.parametrize(
    "pattern",
    [
        WORD._replace(prior=0),
        WORD._replace(category=32),
        WORD._replace(tag=2**32),
        WORD._replace(entry=-1),
        WORD._replace(elements=()),
        WORD._replace(elements=WORD.elements * 65),
        WORD._replace(elements=(Literal(""),)),
        WORD._replace(elements=(Literal("a", alter_group=256),)),
        WORD._replace(elements=(Slot(32),)),
        WORD._replace(elements=(Slot(0, (-1,)),)),
        WORD._replace(elements=(Slot(0, is_head=True),) * 2),
    ],
)
def test_a_pattern_outside_the_format_is_refused(path: Path, pattern: Pattern) -> None:
    with pytest.raises(ValueError, match="Cannot index Pattern"):
        write_index(path, [pattern], [], [], "")


def test_a_thesaurus_out_of_order_is_refused(path: Path) -> None:
    with pytest.raises(ValueError, match="after its parent"):
        write_index(path, [], [], [*THESAURUS, ThesaurusNode("loop", 2, 0)], "")


def test_misuse_is_an_error(path: Path) -> None:
    with Index(path) as index:
        for number in (-1, 3):
            with pytest.raises(IndexFileError, match="no entry"):
                index.entry(number)
    with pytest.raises(ValueError, match="closed"):
        index.entry(0)


def assert_refused(path: Path, cause: str) -> None:
    with pytest.raises(IndexFileError, match=rf"^The index .* is [^\n]*{cause}.*`wayword index build`\.$"):
        Index(path)


def test_the_cause_is_named(path: Path) -> None:
    good = path.read_bytes()
    assert_refused(path.with_name("absent"), "missing")
    assert_refused(path / "inside-a-file", "unreadable")
    assert_refused(path.parent, "not a Wayword index")
    for content, cause in [
        (b"plain text", "not a Wayword index"),
        (good[:8] + b"\2" + good[9:], "newer"),
        (good[:30] + b"\xff" + good[31:], "corrupt"),
        (good + b"\0", "corrupt"),
    ]:
        path.write_bytes(content)
        assert_refused(path, cause)


def test_every_truncation_is_noticed(path: Path) -> None:
    with path.open("r+b") as file:
        for size in reversed(range(path.stat().st_size)):
            file.truncate(size)
            assert_refused(path, "truncated")


def test_a_flipped_byte_never_crashes_and_never_verifies(path: Path) -> None:
    lattice = Lattice("en", "", [Node(0), Node()], [Edge(0, 1, "bank")])

    def use_and_verify() -> None:
        with Index(path) as index:
            for use in (
                lambda: list(index.patterns()),
                lambda: [index.entry(n) for n in range(3)],
                lambda: index.knows("ja", "はどこ"),
                lambda: match([index], lattice, Search({0: 0}, {1: 5}, [])),
                index.thesaurus,
                index.describe,
            ):
                with suppress(IndexFileError):
                    use()
            index.verify()

    with path.open("r+b", buffering=0) as file:
        for offset, byte in enumerate(path.read_bytes()):
            for flip in (1, 0x80, 0xFF, 0):
                file.seek(offset)
                file.write(bytes([byte ^ flip]))
                if flip:
                    with pytest.raises(IndexFileError):
                        use_and_verify()
    use_and_verify()
