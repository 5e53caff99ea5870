"""Prefixes and clitics that are declared for whole classes of words."""

import pytest
from support import run

import crs
from crs.errors import FileError

RULES = """\
category pos = adj verb
category gender = masc fem
meanings neg you
prefix [0-9]+|dvou on adj
clitic s = you on verb,fem
table letý : adj
  lemma <S>ý
  masc      <S>ý
  fem       <S>á
  neg,fem   ne<S>á
table byl : verb
  masc   <S>
  fem    <S>a
word letý letý
word zlý letý
word byl byl
word dal byl
word dalas 0 adj
tags ud
  adj    ADJ
  verb   VERB
  masc   Gender=Masc
  fem    Gender=Fem
  you    Person=2
"""
READINGS = {
    "20letá": [("20letý", "adj,fem")],
    "DVOULETÝ": [("dvouletý", "adj,masc")],
    "Bylas": [("byl", "verb,fem,you")],
    "dalas": [("dalas", "adj")],  # a word of its own is not cut
    "byls": [],
    "20byla": [],
    "20neletá": [],
    "20zlá": [],
    "třiletý": [],
    "s": [],
}


@pytest.fixture(scope="module")
def toy():
    return crs.parse(RULES)


@pytest.mark.parametrize(("word", "readings"), READINGS.items())
def test_analysis_also_after_expansion(toy, word, readings):
    for morphology in (toy, crs.parse(toy.expand())):
        assert [(r.lemma, str(r.meanings)) for r in morphology.analyze(word)] == readings


def test_a_compiled_stream_reads_as_the_rules_do(tmp_path):
    (tmp_path / "toy.crs").write_text(RULES, encoding="utf-8")
    plain = run("analyze", "-m", tmp_path / "toy.crs", "--format", "tsv", *READINGS).out
    run("compile", "-m", tmp_path / "toy.crs", "-o", tmp_path / "toy.crsc")
    text = "".join(f"{word}\n" for word in READINGS)
    assert run("analyze", "-m", tmp_path / "toy.crsc", "--format", "tsv", stdin=text).out == plain


def test_synthesis(toy):
    assert toy.synth("20letý", "fem") == ["20letá"]
    assert toy.synth("byl", "fem,you") == ["bylas"]
    assert toy.synth("byl", "masc,you") == []
    assert toy.synth("byl", "Gender=Fem", tags="ud") == ["byla"]
    assert toy.synth("byl", "Gender=Fem|Person=2", tags="ud") == ["bylas"]
    assert toy.synth("20letý", "Gender=Masc", tags="ud") == ["20letý"]
    assert [reading.form for reading in toy.table("20letý")] == ["20letý", "20letá"]


def test_a_proof_names_the_affix(toy):
    assert "bylas is byla with the clitic s" in str(toy.trace("bylas"))
    assert "20letá is letá with the prefix 20" in str(toy.why("20letý", "fem"))


def test_an_entry_that_spells_all_its_forms_is_no_model(toy):
    words = "table short\n  neg -\nword byl short neg=b\nword spal =byl\n"
    assert [r.form for r in crs.parse(RULES + words).table("spal")] == ["spal", "spala"]


@pytest.mark.parametrize("line", ["prefix dvou", "clitic s on verb", "prefix ( on adj"])
def test_a_faulty_line(line):
    with pytest.raises(FileError) as caught:
        crs.parse(f"{RULES}{line}\n")
    assert caught.value.problems[0].place.text.strip() == line
