"""`<S>` in an expression, the chart of slots, and subtraction."""

import pytest
from support import run, typeset

import crs

TABLES = "meanings a b c d\n" + "".join(
    f"table {name}\n  {name} {form}\n"
    for name, form in {"a": "a<S>", "b": "b<S>", "c": "<S>c", "d": "<S>d"}.items()
)


def with_template(expression):
    return crs.parse(f"{TABLES}table t = {expression}\nword X t")


def forms(morphology, lemma="X"):
    return " ".join(sorted({each.form for each in morphology.table(lemma)}))


@pytest.mark.parametrize(
    ("expression", "made"),
    [
        ("a b <S> c d", "abXcd"),
        ("a b c d", "baXcd"),
        ("a? b<S>d?", "abX abXd bX bXd"),
        ("(a b)? <S>", "X abX"),
        ("a (b <S> c) d", "abXcd"),
        ("a b <S> | <S> d c", "Xdc abX"),
        ("a <S> | <S>", "X aX"),
        ("(a | b a) <S>", "aX baX"),
    ],
)
def test_slots_stand_in_the_order_of_the_word(expression, made):
    morphology = with_template(expression)
    assert forms(morphology) == made
    assert all(morphology.analyze(form) for form in made.split())


def test_slots_after_then():
    assert forms(crs.parse(f"{TABLES}table t\n  c <S>c then a b <S>\nword X t")) == "abXc"


@pytest.mark.parametrize(
    ("expression", "message"),
    [
        ("<S>", "expected the name of a table"),
        ("a <S>?", "neither left out nor repeated"),
        ("<S> a <S>", "a second <S>"),
        ("a <stem>", "always written <S>"),
    ],
)
def test_a_misplaced_stem(expression, message):
    with pytest.raises(crs.FileError, match=message):
        with_template(expression)


@pytest.mark.parametrize(
    ("expression", "warns"),
    [("a b", True), ("c a? b", True), ("a b <S>", False), ("a c", False), ("c d", False)],
)
def test_check_warns_of_prefixes_that_attach_in_reverse(expression, warns):
    problems = [x for x in with_template(expression).check() if "will stand before" in x.message]
    assert [x.severity for x in problems] == ["warning"] * warns


def test_both_remedies_of_the_warning_do_what_they_say():
    [remedy] = [x.remedy for x in with_template("a b c d").check()]
    written, present = (part.partition(": ")[2] for part in remedy.split(". ")[1:])
    assert (forms(with_template(written)), forms(with_template(present))) == ("abXcd", "baXcd")


def test_the_chart_of_slots(tmp_path):
    morphology = with_template("a? b <S> (c | d)*")
    assert repr(morphology.slots("t")).splitlines() == [
        "-2     -1     0      +1",
        "(a)    b      stem   (c | d)*",
        "a- a   b- b          -c c",
        "                     -d d",
    ]
    assert morphology.slots("X").slots == morphology.slots("t").slots
    assert "b-</b></span> b" in morphology.slots("t")._repr_html_() in morphology._repr_html_()
    unmarked = with_template("a b c").slots("t")
    assert [slot.name for slot in unmarked.slots] == ["b", "a", "stem", "c"]
    with pytest.raises(crs.RequestError, match="These are: t"):
        morphology.slots("a")
    (tmp_path / "g.crs").write_text(f"{TABLES}table t = a <S> c")
    latex = run("table", "-m", tmp_path / "g.crs", "t", "--format", "latex").out
    (tmp_path / "chart.tex").write_text(latex, encoding="utf-8")
    assert r"\textit{a-} a" in latex and typeset(tmp_path / "chart.tex")


@pytest.mark.parametrize(
    "table",
    [
        "table t\n  pl <S>C -> <S>",
        "table t\n  lemma <S>C\n  pl <S>",
        "table t\n  pl <S|cut>\nalternation cut\n  <S>C -> <S>",
    ],
)
@pytest.mark.parametrize("members", ["[kst]", "[k-t]", "k|t"])
def test_subtraction_expands_and_runs_backwards(table, members):
    text = f"meanings pl\nvariable C = {members}\n{table}\nword pak t\nword pat t"
    for morphology in (crs.parse(text), crs.parse(crs.parse(text).expand())):
        assert morphology.synth("pak", "pl") == ["pa"]
        assert [each.lemma for each in morphology.analyze("pa")] == ["pak", "pat"]


@pytest.mark.parametrize(
    ("members", "row", "message"),
    [
        ("[^aeiou]", "<S>C -> <S>", "C is on the left side only"),
        ("[kt]", "<S> -> <S>C", "C is on the right side only"),
        ("[a-z]", "<S><C1><C2><C3> -> <S>", "more strings than the limit"),
    ],
)
def test_what_cannot_be_subtracted(members, row, message):
    with pytest.raises(crs.FileError, match=message):
        crs.parse(f"meanings pl\nvariable C = {members}\ntable t\n  pl {row}")


@pytest.mark.parametrize("row", ["sg <S>a, <S>u", "sg <S>a or <S>u", "    sg\n  {} <S>a, <S>u"])
def test_variants_that_are_listed_as_in_prose(row):
    with pytest.raises(crs.FileError, match="variants of one cell: <S>a / <S>u"):
        crs.parse(f"meanings sg\ntable t\n  {row}")
