"""A stream with enough words at hand is compiled for before any of them is interpreted."""

import pytest

import crs
from crs.cli import streams
from crs.cli.text_input import opened_text, write_in_order
from crs.errors import CrsError
from crs.morphology import workbench_of


class HasIndex:
    """Answers each line with whether there is an index by then."""

    def __init__(self):
        self.morphology = crs.load("hajic")

    def answer(self, line):
        return f"{workbench_of(self.morphology).backend.index is not None}\n", ""

    def __call__(self, block):
        return self.answer(block)[0], []

    def shortcut(self):
        return None


@pytest.fixture(autouse=True)
def empty_cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path))


def blocks(count, step=2_000):
    return [[f"w{block * step + n % 1_900}" for n in range(2_000)] for block in range(count)]


@pytest.mark.parametrize(
    ("given", "has_more", "interpreted"),
    [
        (blocks(3), True, 0),
        (blocks(2), True, 4_000),
        (blocks(20, step=0), True, 40_000),
        (blocks(3), False, 4_000),
    ],
)
def test_words_at_hand_count_towards_compiling(given, has_more, interpreted, capsys):
    streams.answer_blocks(HasIndex(), given, has_more=lambda: has_more)
    compiled = 2_000 * len(given) - interpreted
    assert capsys.readouterr().out.split() == ["False"] * interpreted + ["True"] * compiled


def test_blocks_held_before_a_fault_are_answered(capsys):
    def failing():
        yield from blocks(2)
        raise CrsError("unreadable")

    with pytest.raises(CrsError, match="unreadable"):
        streams.answer_blocks(HasIndex(), failing())
    assert len(capsys.readouterr().out.split()) == 4_000


@pytest.mark.parametrize(("size", "has_index"), [(1_000, False), (300_000, True)])
def test_a_long_file_of_sentences_is_compiled_for_at_once(size, has_index, tmp_path, capsys):
    (tmp_path / "text").write_text("a " * (size // 2))
    with opened_text(str(tmp_path / "text"), None) as text:
        write_in_order(HasIndex(), ["a block"], 1, text)
    assert capsys.readouterr().out == f"{has_index}\n"
