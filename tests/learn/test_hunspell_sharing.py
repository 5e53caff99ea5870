"""A dictionary that is fitted in shares gives the lexicon that it gives in turn."""

import pytest

import crs
from crs.cli.workers import on_all_cores
from crs.learn.hunspell import sharing
from crs.learn.hunspell.learner import learn_dictionary
from crs.learn.hunspell.spelling import SpellingDictionary
from crs.morphology import workbench_of

GRAMMAR = """\
category pos = adj noun
category degree = comp sup
meanings neg pl
table plain : adj
  {}    <S>
  comp  <S>er
  sup   <S>est
  neg   un<S>
  neg,comp  un<S>er
  neg,sup   un<S>est
table thing : noun
  {}  <S>
  pl  <S>s
word kind plain
word cat thing
"""
AFFIXES = "SFX A Y 2\nSFX A 0 er .\nSFX A 0 est .\nSFX S Y 1\nSFX S 0 s .\n"
ADJECTIVES = ["kind", "fair", "clean", "sound", "smooth", "tight"]
WORDS = [f"{start}{word}/A" for word in ADJECTIVES for start in ("", "un")] + ["cat/S", "dog/S"]


@pytest.mark.parametrize("spread", [map, on_all_cores])
def test_shares_change_nothing(spread, tmp_path, monkeypatch):
    (tmp_path / "d.aff").write_text(AFFIXES, encoding="utf-8")
    (tmp_path / "d.dic").write_text("\n".join(["14", *WORDS, ""]), encoding="utf-8")
    arguments = workbench_of(crs.parse(GRAMMAR)).interpreter, SpellingDictionary(tmp_path / "d")
    in_turn = learn_dictionary(*arguments, lambda _: None)
    monkeypatch.setattr(sharing, "FEWEST_ENTRIES", 0)
    # Each entry goes to a share apart from the one that explains it.
    monkeypatch.setattr(sharing, "_shares", lambda entries: [[n] for n in range(len(entries))])
    assert learn_dictionary(*arguments, lambda _: None, spread) == in_turn
    assert {lemma for lemma, _ in in_turn.entries} == {*ADJECTIVES[1:], "dog"}


def test_every_entry_is_in_one_share(tmp_path):
    (tmp_path / "d.aff").write_text(AFFIXES, encoding="utf-8")
    (tmp_path / "d.dic").write_text("\n".join(["14", *WORDS, ""]), encoding="utf-8")
    shares = sharing._shares(list(SpellingDictionary(tmp_path / "d")))
    assert sorted(number for share in shares for number in share) == list(range(len(WORDS)))
    assert sum(map(bool, shares)) > 1
