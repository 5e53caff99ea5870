"""Cells that have no last form."""

import pytest
from support import bundled, run

import crs

AFFIX_ORDER = """\
meanings fem dim
table sex
  fem   <S>in
table size
  dim   <S>et
table ending
  {}    <S>o
table noun = (sex | size)* ending
word hund noun
"""


def test_the_first_forms_come_with_a_note():
    result = run("synth", "-m", "german", "Großvater", "sg,nom,ur")
    assert result[:2] == (0, "Urgroßvater\n")
    assert "such as Ururgroßvater, by the cycle great → great. --depth 2" in result.err


def test_each_depth_allows_one_more_round():
    result = run("synth", "-m", "german", "Großvater", "sg,nom,ur", "--depth", "3")
    assert result.out.split() == ["Urgroßvater", "Ururgroßvater", "Urururgroßvater"]
    assert "Ururgroßvater" in str(bundled("german").table("Großvater", "sg,nom", depth=2))
    assert run("synth", "-m", "german", "Großvater", "sg,nom,ur", "--depth", "0").status == 2


def test_rounds_that_use_a_meaning_are_not_needless():
    morphology = crs.parse(AFFIX_ORDER)
    with pytest.warns(UserWarning, match="hundinino, by the cycle sex → sex"):
        assert morphology.synth("hund", "fem") == ["hundino"]
    assert morphology.synth("hund", "fem,dim", depth=1) == ["hundineto", "hundetino"]


def test_a_request_that_no_round_could_meet_has_no_form_and_a_reason():
    result = run("synth", "-m", "german", "Großvater", "sg,ur", "--trace")
    assert result.status == 1
    assert "case is missing" in result.err
    assert "p3 is unused" in bundled("german").why("Enkelin", "pl,gen,ur,p3", "x").reason


def test_a_cycle_that_ends_is_not_cut():
    rules = "variable X = .*\nvariable Y = .*\nword aaa 1\n({1}, {}, XaY, XbY, {0,1})"
    assert len(crs.parse(rules).synth("aaa", depth=1)) == 7


def test_a_cycle_that_gives_no_more_forms_still_stops_at_the_limit():
    with pytest.raises(crs.LimitError, match="the cycle 1 → 1"):
        crs.parse("variable X = .*\nword a 1\n({1}, {}, X, Xb, {1})").synth("a")


def test_the_trace_and_why_stop_there_too():
    morphology = crs.parse(AFFIX_ORDER)
    for shown in (morphology.trace("hund", "fem"), morphology.why("hund", "fem")):
        assert "hundino(0,{})" in str(shown)
        assert "without end" in str(shown)
        assert "sex-or" not in str(shown)


def test_crs_test_takes_the_first_forms_and_any_deeper_ones(tmp_path):
    def failures(forms):
        (tmp_path / "t.yaml").write_text(f"Tests:\n  nouns:\n    hund+fem: {forms}\n")
        return run("test", "-m", tmp_path / "g.crs", tmp_path / "t.yaml").out.splitlines()[:-1]

    (tmp_path / "g.crs").write_text(AFFIX_ORDER)
    assert failures("hundino") == failures("[hundino, hundininino]") == []
    assert "hundeto is missing" in failures("[hundino, hundeto]")[0]
    assert "hundinino must not occur" in failures("[hundino, ~hundinino]")[0]


def test_a_request_by_tags_stops_there_too():
    request = "synth", "-m", "german", "--tags", "unimorph", "Oma", "N;NOM;SG;LGSPEC1"
    first, deeper = run(*request), run(*request, "--depth", "2")
    assert (first.out.split(), deeper.out.split()) == (["Uroma"], ["Uroma", "Ururoma"])
    assert "--depth 2 gives the next" in first.err
    assert not run(*request[:-1], "N;NOM;SG").err
