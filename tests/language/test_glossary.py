"""Meanings explain themselves."""

import json

import pytest
from support import BUNDLED, run

import crs

TEXT = """
category number = sg pl
feature poss = number
meanings neg
glossary
  number   how many
  sg []    <i>one</i>   # a comment
  pl [PL]  plural
  poss     the possessor
"""


def test_a_nested_meaning_is_described_by_its_parts():
    assert dict(crs.parse(TEXT).meanings) == {
        "sg": "<i>one</i>",
        "pl": "plural",
        "poss.sg": "the possessor: <i>one</i>",
        "poss.pl": "the possessor: plural",
        "neg": "",
    }


def test_a_later_row_replaces_an_earlier_one():
    assert crs.parse(TEXT).extend("glossary\n  pl  množné").meanings["pl"] == "množné"


def test_an_expansion_keeps_the_glossary():
    text = crs.parse(TEXT).expand()
    assert "pl [PL] plural" in text
    assert crs.parse(text).meanings == crs.parse(TEXT).meanings


def test_a_description_stays_text():
    assert "&lt;i&gt;one" in crs.parse(TEXT)._repr_html_()


def test_the_keyword_may_still_be_a_name():
    old = "meanings glossary\ntable glossary\n  glossary  <S>s\nword glossary glossary"
    assert crs.parse(old).synth("glossary", "glossary") == ["glossarys"]


@pytest.mark.parametrize(
    ("row", "message"),
    [("plu many", "Did you mean 'pl'"), ("pl", "a description of pl"), ("pl [A-B] x", "one word")],
)
def test_a_faulty_row(row, message):
    with pytest.raises(crs.FileError, match=message):
        crs.parse(f"{TEXT}  {row}")


@pytest.mark.parametrize("name", BUNDLED)
def test_every_bundled_meaning_is_described(name):
    assert [meaning for meaning, text in crs.load(name).meanings.items() if not text] == []


def test_the_command_lists_some_or_all():
    assert len(run("meanings", "-m", "hajic", "--format", "tsv").out.splitlines()) == 8
    row = json.loads(run("meanings", "-m", "hajic", "SG", "--format", "json").out)
    assert row == {"meaning": "sg", "category": "", "description": "singular"}
