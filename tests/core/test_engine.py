"""The engine against the paper: its example, its fine print, and random grammars."""

import pytest
from grammars_at_random import (
    MEANINGS,
    brute_analyze,
    brute_predecessors,
    brute_synth,
    grammars,
    subsets,
)
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import bundled

import crs
from crs.core import rewriting
from crs.core.derivation import analysis_tree

any_grammar = st.one_of(grammars(), grammars(cyclic=True))


def pairs(readings):
    return {(reading.lemma, frozenset(reading.meanings)) for reading in readings}


def plain_analysis(morphology, form):
    description = morphology._workbench.interpreter.description
    states = rewriting.analyse(description.system, form, description.labels)
    return {(word, meanings) for word, _, meanings in states}


def test_the_papers_example_has_36_triples_and_24_forms():
    readings = [each for lemma in ("nový", "podlý") for each in bundled("hajic").table(lemma)]
    assert (len(readings), len({reading.form for reading in readings})) == (36, 24)


def test_figure_3_has_31_predecessors_four_of_them_in_the_first_step():
    description = bundled("hajic")._workbench.interpreter.description
    tree = analysis_tree(description.system, "nejnovější", description.labels)
    assert (len(list(tree.walk())) - 1, len(tree.children)) == (31, 4)
    assert [f"{r.lemma} {r.meanings}" for r in bundled("hajic").analyze("nejnovější")] == [
        "nový sup,masc,sg,nom",
        "nový sup,masc,pl,nom",
        "nový sup,masc,pl,acc",
    ]


def test_a_side_matches_in_every_way():
    grammar = crs.parse("variable X = .*\nvariable Y = .*\n({1}, {}, XY, X.Y, {0})\nword abc 1")
    assert sorted(grammar.synth("abc")) == [".abc", "a.bc", "ab.c", "abc."]


def test_a_repeated_variable_is_one_string():
    grammar = crs.parse("meanings pl\nvariable X = .+\n({1}, {pl}, X, XX, {0})\nword ab 1")
    assert grammar.synth("ab", "pl") == ["abab"]
    assert pairs(grammar.analyze("abab")) == {("ab", frozenset({"pl"}))}
    assert grammar.analyze("abba") == []


def test_two_rules_may_use_one_meaning_and_two_derivations_are_one_reading():
    grammar = crs.parse("""
        meanings past
        variable X = .+
        ({1}, {past}, X, geX, {2,3})
        ({2,3}, {past}, X, Xt, {0})
        word leb 1""")
    assert grammar.synth("leb", "past") == ["gelebt"]
    assert len(grammar.analyze("gelebt")) == 1


def test_analysis_goes_on_after_a_hit_and_label_0_is_uninflected():
    grammar = crs.parse("""
        meanings a b
        boundary "#"
        variable X = .+
        ({1}, {a}, X, Xx, {2})
        ({2}, {b}, X, Xy#, {0})
        word w 1
        word wx 2
        word wxy 0""")
    readings = [(r.lemma, str(r.meanings)) for r in grammar.analyze("wxy")]
    assert readings == [("w", "a,b"), ("wx", "b"), ("wxy", "")]
    assert grammar.synth("wxy") == ["wxy"]


GROWING = """
    meanings great
    variable X = .+
    ({noun}, {great}, X, urX, {again})
    ({again}, {}, X, X, {noun})
    ({noun}, {}, X, X, {0})
    word opa noun"""


def test_a_cycle_that_grows_stops_at_a_limit_and_is_named():
    grammar = crs.parse(GROWING)
    system = grammar._workbench.interpreter.description.system
    with pytest.raises(crs.LimitError, match=r"limit of [\d,]+ .* (noun|again) → \w+ → \1"):
        rewriting.synthesise(system, "opa", "noun", frozenset({"great"}))
    assert grammar.synth("opa", "great", depth=2) == ["uropa", "ururopa"]
    assert grammar.synth("opa") == ["opa"]
    assert pairs(grammar.analyze("ur" * 100 + "opa")) == {("opa", frozenset({"great"}))}


def test_a_table_without_end_says_what_it_left_out():
    table = crs.parse(GROWING).table("opa")
    assert [reading.form for reading in table] == ["opa", "uropa"]
    assert "Left out: the forms that go round the cycle noun → again → noun" in str(table)


@settings(max_examples=250)
@given(any_grammar, st.text("ab", min_size=1, max_size=4))
def test_both_directions_agree_with_the_definitions_and_with_each_other(grammar, other_word):
    morphology = crs.parse(grammar.text)
    language = {
        (form, lemma, meanings)
        for lemma, _ in grammar.entries
        for meanings in subsets(MEANINGS)
        for form in morphology.synth(lemma, meanings)
    }
    assume(len(language) < 60 and all(len(form) < 9 for form, _, _ in language))
    for lemma, _ in grammar.entries:
        for meanings in subsets(MEANINGS):
            assert set(morphology.synth(lemma, meanings)) == brute_synth(grammar, lemma, meanings)
    for form in {other_word, *(form for form, _, _ in language if form)}:
        expected = brute_analyze(grammar, form)
        assert plain_analysis(morphology, form) == expected
        assert pairs(morphology.analyze(form)) == expected
        # The theorem: z ∈ synth(F, w) exactly when (F, w) ∈ analyze(z).
        assert expected == {(lemma, cell) for z, lemma, cell in language if z == form}


@settings(max_examples=100)
@given(any_grammar, st.text("ab", min_size=1, max_size=4))
def test_the_predecessors_are_those_of_definition_12(grammar, form):
    system = crs.parse(grammar.text)._workbench.interpreter.description.system
    found = [(word, int(label), cell) for word, label, cell in rewriting.predecessors(system, form)]
    assert len(found) == len(set(found))
    assert set(found) == brute_predecessors(grammar, form)


@settings(max_examples=200)
@given(any_grammar)
def test_shared_paradigms_have_the_plain_engines_forms_in_its_order(grammar):
    interpreter = crs.parse(grammar.text)._workbench.interpreter
    for _, label in grammar.entries:
        for lemma in ("a", "ab", "bab", "aab", "bbaab", "abaab"):
            paradigm = interpreter.entry_paradigm(lemma, str(label))
            for meanings in subsets(MEANINGS):
                forms = [reading.form for reading in paradigm if reading.meanings == meanings]
                system = interpreter.description.system
                assert forms == rewriting.synthesise(system, lemma, str(label), meanings)


@settings(max_examples=50)
@given(any_grammar)
def test_the_expansion_of_a_random_grammar_behaves_the_same(grammar):
    morphology = crs.parse(grammar.text)
    expanded = crs.parse(morphology.expand())
    for lemma, _ in grammar.entries:
        assert list(expanded.table(lemma)) == list(morphology.table(lemma))
