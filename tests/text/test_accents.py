"""Words typed without their diacritics."""

import json
from bisect import bisect_left

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import run
from toy_treebank import GRAMMAR

import crs
from crs.text.accents import Permuter, Walker

WORDS = st.text("aáäcčx", min_size=1, max_size=4)


@given(st.lists(WORDS, max_size=30).map(sorted), WORDS)
def test_walking_the_index_finds_what_trying_every_accent_does(forms, word):
    walker = Walker(lambda text: [*forms, None][bisect_left(forms, text)])
    tried = Permuter("".join(forms)).spellings(word)
    assert set(walker.spellings(word)) & set(forms) == set(tried) & set(forms)


@pytest.mark.parametrize("has_index", [False, True])
@pytest.mark.parametrize(
    ("word", "spellings"),
    [("kul", "kul kůl"), ("kůl", "kůl"), ("Dum", "Dům"), ("PRI", "PŘI"), ("x", "")],
)
def test_readings_have_the_restored_spelling(word, spellings, has_index, monkeypatch):
    if not has_index:
        monkeypatch.setattr("crs.compiled.backend.can_index", lambda: False)
    readings = crs.parse(GRAMMAR).analyze(word, ignore_accents=True)
    assert [reading.form for reading in readings] == spellings.split()


def test_too_many_spellings_to_try_are_refused():
    with pytest.raises(crs.LimitError, match="takes accents in more ways"):
        Permuter("á").spellings("a" * 20)


def test_the_command_shows_the_word_as_typed(tmp_path):
    (tmp_path / "toy.crs").write_text(GRAMMAR, encoding="utf-8")
    command = ["analyze", "-m", tmp_path / "toy.crs", "--ignore-accents"]
    assert run(*command, "kul", "x")[:2] == (
        1,
        "kul  kul  noun,nom\nkul  kůl  noun,nom  (kůl)\nx  ?\n",
    )
    assert run(*command, "--format", "tsv", stdin="dum").out == "dum\tdům\tnoun,nom\tlexicon\n"
    reading = json.loads(run(*command, "--format", "json", "--text", "-", stdin="Dum").out)
    assert (reading["form"], reading["spelling"]) == ("Dum", "Dům")
