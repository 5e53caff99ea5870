"""Learning gives a word stems of its own, and forms of several words where the grammar has some."""

import pytest
from support import run

GRAMMAR = """\
category form   = inf pres past
category person = p1 p2 p3

table weak
  lemma <S>en
  inf       <S>en
  pres,p1   <S>e
  pres,p2   <S>st
  past,p1   <S>te
  past,p2   <S>test
  past,p3   <S>te

table strong extends weak
  stem past-stem = <S>
  past,p1|p3   <past-stem>
  past,p2      <past-stem>st

exception with-ab
  lemma ab<S>en
  then ab

table ab
  inf         ab<S>
  pres|past   "<S> ab"

word machen weak
word geben strong past-stem=gab
word abholen weak with-ab
"""


@pytest.fixture
def learned(tmp_path):
    def entries(*rows):
        (tmp_path / "g.crs").write_text(GRAMMAR, encoding="utf-8")
        (tmp_path / "new.csv").write_text("\n".join(["lemma,form,tags", *rows]), encoding="utf-8")
        result = run("learn", "-m", str(tmp_path / "g.crs"), str(tmp_path / "new.csv"))
        assert "Not fitted" not in result.err
        return [line.split("\t") for line in result.out.splitlines() if not line.startswith("#")]

    return entries


def test_two_forms_that_show_a_stem_give_it(learned):
    rows = ["singen,singe,pres p1", "singen,sang,past p1", "singen,sangst,past p2"]
    assert learned(*rows) == [["singen", "strong", "past-stem=sang"]]


def test_one_odd_form_is_only_its_cell(learned):
    [[_, _, column]] = learned("singen,singe,pres p1", "singen,sangst,past p2")
    assert column == "past,p2=sangst"


def test_a_form_of_its_own_gets_its_particle_once(learned):
    rows = ["abfallen,falle ab,pres p1", "abfallen,fällst ab,pres p2"]
    assert learned(*rows) == [["abfallen", "weak", "with-ab", "pres,p2=fällst"]]
