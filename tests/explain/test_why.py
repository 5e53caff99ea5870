"""`why`: each kind of failure is named, and its verdict agrees with synthesis."""

import pytest
from support import bundled, run
from toy_grammars import NOUNS

import crs


@pytest.fixture(scope="module")
def nouns():
    return crs.parse(NOUNS, name="nouns.crs")


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("podlý neg,masc,sg,nom", "neg is unused"),
        ("nový masc,sg", "meanings are missing; add nom|acc"),
        ("nový sup", "add masc, sg|pl and nom|acc"),
        ("nový comp,sup,masc,sg,nom", "none of its forms has comp and sup together"),
        ("hezký comp,masc,sg,nom", "the type of L, [lz], refuses 'k'"),
        ("nový comp,masc,sg,nom novejší", "gives novější, not novejší: in -Lý → -Lejší"),
        ("nový masc,sg,nom nového", "gives nový, not nového, which is {masc,sg,acc}"),
        ("nový masc,sg,nom Nový", "differs in its capitals"),
        ("nový masc,sg,nom novy", "differs in its accents"),
        ("jarní comp,masc,sg,nom", "jarní does not fit -Lý or -Mý"),
        ("novy sg", "there is no entry 'novy'. Did you mean 'nový'?"),
        ("PODLY sg", "Did you mean 'podlý'?"),
        ("podýl sg", "Did you mean 'podlý'?"),
        ("nejnovější sg", "it is a form of nový"),
        ("strom sg", "there is no entry 'strom'; add it to a lexicon"),
    ],
)
def test_failures_under_plain_meanings(asked, expected):
    explanation = bundled("hajic").with_words({"hezký": "1", "jarní": "1"}).why(*asked.split())
    assert not explanation
    assert expected in explanation.reason


@pytest.mark.parametrize(
    ("asked", "expected"),
    [
        ("žena sg", "case is missing; add nom|dat"),
        ("žena fem", "number and case are missing"),
        ("žena sg,pl,nom", "sg and pl clash: both are values of number"),
        ("žena masc,sg,nom", "its gender is fem, which clashes with masc"),
        ("žena sg,nom,coll", "coll is unused"),
        ("mlha pl,nom", "pl is marked missing (nouns.crs:23)"),
        ("šála sg,nom", "marked as having only pl (nouns.crs:28)"),
        ("noha sg,dat", "its stem soft is marked missing (nouns.crs:29)"),
        ("hrad sg,nom", "hrad does not fit <S>a (nouns.crs:16)"),
        ("moucha sg,dat moucze", "palatal applies <S>ch → <S>š (nouns.crs:12)"),
        ("žena+li sg", "žena+li inflects as its head, and žena {sg} has no form: case is missing"),
        ("žena+lo sg,nom", "there is no entry 'lo'"),
        ("li+žena sg,nom", "its parts make no compound, which is {noun} followed by {clitic}"),
        ("super-žena sg", "super-žena inflects as žena, and žena {sg} has no form"),
        ("14 pl", "by its shape it is only {sg}"),
    ],
)
def test_failures_under_tables(nouns, asked, expected):
    explanation = nouns.why(*asked.split())
    assert not explanation
    assert expected in explanation.reason


@pytest.mark.parametrize(
    ("asked", "shown"),
    [
        ("moucha sg,dat mouše", "-cha → -še"),
        ("žena+li pl,nom ženyli", "the compound ženy + li"),
        ("super-žena pl,nom super-ženy", "inflects as its last part, ženy"),
        ("14 sg 14", "it has the shape [0-9]+"),
        ("li clitic li", "li(0,{})  ∈ D; SOLUTION"),
    ],
)
def test_a_derived_form_comes_with_its_derivation(nouns, asked, shown):
    explanation = nouns.why(*asked.split())
    assert explanation
    assert shown in str(explanation)


def test_the_verdict_is_that_of_synthesis(nouns):
    cells = ["", "sg", "sg,nom", "sg,dat", "pl,nom", "pl,dat", "sg,pl", "masc,sg,nom", "clitic"]
    for lemma in ["moucha", "mlha", "šála", "noha", "hrad", "li", "mlha+li", "a-mlha", "7", ""]:
        for cell in cells:
            forms = nouns.synth(lemma, cell)
            explanation = nouns.why(lemma, cell)
            assert bool(explanation) == bool(forms)
            assert "\n" not in explanation.reason
            assert all(nouns.why(lemma, cell, form) for form in forms)
            assert not nouns.why(lemma, cell, "jiný")


def test_the_account_shows_where_the_nearest_attempt_stops():
    explanation = bundled("hajic").why("podlý", "neg,masc,sg,nom", "nepodlý")
    assert "2. ⇒ podlý#(0,{neg})" in str(explanation)
    assert "it stops: neg is unused" in str(explanation)
    assert "podlý (masc,sg,nom)" in str(explanation)


def test_one_of_endless_forms_is_decided_by_analysis():
    endless = crs.parse(
        "meanings great\nvariable X = .*\nword oma 1\n"
        "({1}, {great}, X, urX, {1})\n({1}, {}, X, X, {0})"
    )
    assert "3. ⇒ ururoma(0,{})" in str(endless.why("oma", "great", "ururoma"))
    assert not endless.why("oma", "great", "oma")


def test_users_text_stays_text(nouns):
    explanation = nouns.why("žena", "sg,nom", "<b>\x1b[31m")
    assert "\x1b" not in explanation.reason + str(explanation)
    assert "&lt;b&gt;" in explanation._repr_html_()


def test_exit_status():
    asked = ("why", "-m", "hajic", "podlý", "sup,masc,pl,acc")
    derived, failed = run(*asked, "nejpodlejší"), run(*asked, "podlé")
    assert (derived.status, failed.status) == (0, 1)
    assert "patterns/hajic.crs:" in derived.out
    assert "gives nejpodlejší, not podlé" in failed.out
    assert run("why", "-m", "hajic", "podlý", "supp", "x").status == 2


def test_a_synthesis_with_no_result_gives_the_reason_in_a_line():
    result = run("synth", "-m", "hajic", "nový", "masc,sg")
    assert (result.status, result.out) == (1, "")
    assert result.err == "crs: nový {masc,sg} has no form: meanings are missing; add nom|acc\n"
