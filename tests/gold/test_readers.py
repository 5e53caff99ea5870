"""The kinds of UniMorph and CoNLL-U that are published."""

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import bundled, run

import crs
from crs.gold.readers import UD, gold_of
from crs.tags.nesting import flattened


def words(text):
    return [word[:3] for word in gold_of(text.split("\n"), "f").words]


@pytest.mark.parametrize(
    ("nested", "flat"),
    [
        ("N;DAT(PL)", "N;DAT;PL"),
        ("V;IND;PRS;NOM(1,PL)", "V;IND;PRS;1,PL"),
        ("V;IMP;NOM(2;SG)", "V;IMP;2;SG"),
        ("N;NOM(PL;PSS(1,PL))", "N;NOM;PL;PSS1P"),
        ("N;PL;PRS;NOM(1,SG)", "N;PL;PRS;ARGNO1S"),
        ("V;V.PTCP;NOM(SG,FEM)", "V;V.PTCP;NOM;SG,FEM"),
        ("V;PST;NOM(3,SG);ACC(1,PL)", "V;PST;3,SG;ARGAC1P"),
        ("N;ALL(COM(SG))", "N;ALL;COM;SG"),
    ],
)
def test_nested_tags(nested, flat):
    assert flattened(nested) == flat


def test_nested_tags_make_a_request():
    assert bundled("turkish").synth("ev", "N;LOC(PL;PSS(1,PL))", tags="unimorph") == ["evlerimizde"]
    with pytest.raises(crs.RequestError, match="unknown unimorph tag"):
        bundled("turkish").synth("ev", "N;LOC(PL", tags="unimorph")


@pytest.mark.parametrize(
    "rows",
    [
        "Baum\tBäumen\tN;DAT(PL)\ntrinken\ttrinken\tV;IND;PRS;NOM(1,PL)",
        "Form\tLemma\tFeatures\nBäumen\tBaum\tN;DAT;PL",
        "Baum\tN;DAT;PL\tBäumen\nBaum\tN;ACC(SG)\tBaum",
        "lemma\tform\ttags\nBaum\tBäumen\tN;DAT;PL\tMASC\nBaum\tBaum\tN;ACC;SG\t",
    ],
)
def test_unimorph_4_is_scored(rows):
    status, out, _ = run("evaluate", "-m", "german", "-", stdin=rows)
    assert status == 0 and "100.0" in out and " 0.0" not in out and "50.0" not in out


@pytest.mark.parametrize(
    ("fourth", "tags"),
    [("MASC;ANIM", "N;PL;MASC;ANIM"), ("PC|S", "N;PL"), ("12", "N;PL"), ("-", "N;PL")],
)
def test_a_fourth_column_counts_if_it_holds_features(fourth, tags):
    assert words(f"PC\tPCS\tN;PL\t{fourth}") == [("PCS", "PC", tags)]


def test_rows_in_two_orders_are_refused():
    with pytest.raises(crs.FileError, match=r"f:3: error: this row has its tags where"):
        words("a\tb\tN;PL\na\ta\tN;SG\nc\tN;PL\td")


@pytest.mark.parametrize(
    ("columns", "row", "word"),
    [
        ("ID FORM LEMMA", "1\tženy\tžena", ("ženy", "žena", "")),
        ("LEMMA UPOS FORM PARSEME:MWE", "žena\tNOUN\tženy\t*", ("ženy", "žena", "NOUN")),
        ("FORM FEATS", "#\tCase=Nom", ("#", "_", "Case=Nom")),
        (
            "ID FORM LEMMA UPOS XPOS FEATS HEAD DEPREL DEPS MISC A:B",
            "1\tženy\tžena\tNOUN\t_\tCase=Gen\t0\troot\t_\t_\t*",
            ("ženy", "žena", "NOUN|Case=Gen"),
        ),
    ],
)
def test_conllu_plus_is_read_by_its_columns(columns, row, word):
    text = f"# global.columns = {columns}\n# sent_id = 1\n{row}\n"
    assert gold_of(text.split("\n"), "f").scheme == UD and words(text) == [word]


@pytest.mark.parametrize(
    ("text", "message"),
    [("ID LEMMA\n1\ta", "f:1: error: .* no FORM"), ("ID FORM\n1\ta\tb", "f:2: error: .* names 2")],
)
def test_conllu_plus_that_cannot_be_read(text, message):
    with pytest.raises(crs.FileError, match=message):
        words(f"# global.columns = {text}")


@given(
    st.lists(
        st.sampled_from(
            ["# global.columns = ", "FORM ", "ID ", "1", "N;PL", "a", '"', "\t", "\t", "\n"]
        )
    )
)
def test_any_text_is_read_or_refused(pieces):
    try:
        assert all(form for form, _, _ in words("".join(pieces)))
    except crs.FileError as error:
        assert error.problems[0].remedy


def test_a_spaced_number_is_not_learned(tmp_path):
    rows = ["10 000\t10 000\tNUM\t_\t_", "Bäume\tBaum\tNOUN\t_\tNumber=Plur"]
    text = "".join(f"1\t{row}\t0\troot\t_\t_\n\n" for row in rows)
    (tmp_path / "f.conllu").write_text(text, encoding="utf-8")
    _, out, err = run("learn", "-m", "german", tmp_path / "f.conllu")
    assert "Baum" in out and "000" not in out and "Left out: 1" in err
