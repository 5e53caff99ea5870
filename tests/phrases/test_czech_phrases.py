"""Czech as applications ask for it: counts, prepositions, lemmas, and columns of names."""

import os
import warnings
from contextlib import suppress
from pathlib import Path

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled, run

import crs
from crs.phrases.constituents import words_of

KINDS = {
    title[2:]: [[cell.strip() for cell in row.split("|")] for row in rows]
    for block in Path(__file__).with_name("czech.txt").read_text("utf-8").split("\n\n")[1:]
    for title, *rows in [block.splitlines()]
}


@pytest.fixture(autouse=True)
def one_czech(monkeypatch):
    monkeypatch.setattr("crs.cli.options.load", lambda *_, **__: bundled("czech"))


@pytest.mark.filterwarnings("ignore:left as typed")
@pytest.mark.parametrize("kind", KINDS)
def test_the_first_form(kind):
    wrong = [
        (typed, request, first)
        for typed, request, *right in KINDS[kind]
        for first in [[*bundled("czech").synth(typed, request, guess=True), "-"][0]]
        if first not in right
    ]
    assert wrong == []


@pytest.mark.parametrize(
    ("typed", "meanings", "left"),
    [
        ("Siddharth Xu", "fem,dat", "Siddharth and Xu"),
        ("ředitel škola", "dat", "škola"),
        ("Na Příkopě", "gen", "Na Příkopě"),
        ("Palackého", "loc", "Palackého"),
        ("firma Qwrtx", "gen", "Qwrtx"),
        ("Jiri Novak", "voc", ""),
        ("Eva Bžundová", "voc", ""),
        ("hotel Praha", "gen", ""),
        ("5 km", "gen", ""),
        ("ČEZ", "gen", ""),
    ],
)
def test_what_is_left_as_typed_is_named(typed, meanings, left):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert bundled("czech").synth(typed, meanings, guess=True)
    said = [str(each.message).replace(";", ",").partition(",")[0] for each in caught]
    assert said == ([f"left as typed: {left}"] if left else [])


def test_only_a_name_without_accents_needs_guessing():
    czech = bundled("czech")
    assert czech.synth("s 2 nový pes") == ["se 2 novými psy"]
    assert czech.synth("Jiri Novak", "voc") == czech.synth("Havlicek", "voc") == []
    assert repr(czech.synth("Havlicek", "voc", guess=True)) == "[Guess('Havlicku')]"


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["v sklep"], "v takes acc or loc; name one"),
        (["k dům", "gen"], "k takes dat, not gen"),
        (["Jan Novák", "possessive"], "Janův is a word of its own"),
        (["5 soubor", "sg,ins"], "does not take sg"),
        (["5 blivajz", "nom"], "no lexicon has blivajz"),
    ],
)
def test_a_refusal_gives_its_reason(arguments, reason):
    result = run("synth", *arguments)
    assert (result.status, result.out) == (1, "") and reason in result.err


def test_why_tables_traces_and_tags_know_the_same():
    czech = bundled("czech")
    assert "5: a number, which takes {pl,ins}" in repr(czech.why("před 5 den", "ins"))
    assert czech.why("Palackého", "loc") and not czech.why("ČEZ", "gen", "ČEZa")
    assert czech.why("Havlicek", "voc", "Havlicku", guess=True)
    assert [each.form for each in czech.table("5 žena")][:3] == ["5 žen", "5 žen", "5 ženám"]
    assert "s: gives ins to what follows" in str(czech.trace("s pes", ""))
    assert czech.synth("5 soubor", "Case=Ins", tags="ud") == ["5 soubory"]


@pytest.mark.parametrize(
    ("phrase", "verb"),
    [
        ("1 zpráva", "přišla"),
        ("3 zpráva", "přišly"),
        ("3 muž", "přišli"),
        ("5 muž", "přišlo"),
        ("1,5 procento", "přišlo"),
        ("milion lidí", "přišel"),
        ("2 milion člověk", "přišly"),
        ("tisíc lidí", "přišlo"),
        ("děti", "přišly"),
        ("2 auto", "přišla"),
        ("nový kniha", "přišla"),
        ("Saša Nováková", "přišla"),
        ("Jan a Marie", "přišli"),
        ("Jana, Eva a Petr", "přišli"),
        ("kniha a sešit", "přišly"),
        ("kuře a kotě", "přišly"),
        ("kuřata a koťata", "přišla"),
        ("černý a bílý kočka", "přišla"),
        ("ČEZ", "přišel"),
    ],
)
def test_a_verb_can_be_made_to_agree(phrase, verb):
    czech = bundled("czech")
    assert czech.synth("přijít", ["past", *czech.agreement(phrase)])[0] == verb


def test_agreement_takes_a_request_and_refuses_what_it_cannot_tell():
    czech = bundled("czech")
    assert str(czech.agreement("malý dítě", "pl")) == "fem,pl"
    assert str(czech.agreement("Xaver Bžunda", guess=True)) == "masc,sg"
    for phrase in ("Xaver Bžunda", "Palackého", ""):
        with pytest.raises(crs.RequestError):
            czech.agreement(phrase)
    with pytest.raises(crs.RequestError, match="no `phrase` block"):
        bundled("hajic").agreement("nový")


def test_a_column_gets_one_line_for_each_line():
    column = {
        "Jan Novák": "Jane Nováku",
        "": "",
        '"Novák, Jan, Ing."\r': '"Nováku, Jane, Ing."',
        "Petr": "Petře",
        "Novák\tJan": "Nováku\tJane",
        "---": "---",
        "pan soudce Tomáš Vlk": "pane soudce Tomáši Vlku",
        "x " * 50: "x " * 50,
        "\x1b[2J": "\\x1b[2J",
        "Jiri Novak": "Jiri Novaku",
    }
    result = run("synth", "--guess", "--each", "voc", stdin="\n".join(column))
    assert result.out.split("\n") == [*column.values(), ""]
    noted = [line.split(":")[1] for line in result.err.splitlines()]
    assert (result.status, noted) == (2, ["6", "8", "9", "10"])


@pytest.mark.parametrize(
    "more", [["--each", "vok"], ["--each", "voc", "Jan"], ["-x", "--each=voc"]]
)
def test_a_bad_request_for_a_column_is_one_error(more):
    result = run("synth", *more, stdin="Jan\nPetr\n")
    assert (result.status, result.out, result.err.count("\n")) == (2, "", 1)


GENDERS = ("masc", "inan", "fem", "neut")
PIECES = """v s Na místo spolu a až - , 1 2 5 1,5 10 000 půl dva pět jedna sto tisíc milion
moc km ČEZ nový Nové ten pes den let děti dveře se bát já Jan Novák Jiri Palackého Ing. hot dog"""


@pytest.mark.filterwarnings("ignore:left as typed")
@settings(max_examples=int(os.environ.get("CRS_FUZZ_ROUNDS", 15)))
@given(
    st.lists(st.sampled_from(PIECES.split()), min_size=1, max_size=5),
    st.sampled_from(["", "nom", "gen", "pl,ins", "fem,loc", "possessive", "coll,ins"]),
)
def test_any_words_give_as_many_words_or_a_reason(pieces, meanings):
    czech, typed = bundled("czech"), " ".join(pieces)
    forms = czech.synth(typed, meanings, guess=True)
    assert all(len(form.split()) == len(pieces) for form in forms)
    if len(words_of(typed)[0]) > 1:
        assert bool(czech.why(typed, meanings, guess=True)) == bool(forms)
    with suppress(crs.RequestError):
        assert czech.agreement(typed, meanings, guess=True) <= {"sg", "pl", *GENDERS}
