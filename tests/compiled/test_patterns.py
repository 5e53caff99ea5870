"""An index inflects a guessed lemma as the rules do, and mostly without them."""

import pytest
from compiling import backend_of, compiled, has_loaded_rules
from grammars_at_random import MEANINGS, grammars, subsets
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled, need_module

import crs
from crs.learn.guess.model import GuessModel

need_module("ducer")
GRAMMAR = """\
category pos = noun verb
category number = sg pl
category gender = masc fem
open noun
table plain : noun,masc
  sg <S>
  pl <S>s
table latin : noun,fem
  lemma <S>a
  sg <S>a
  pl <S>ae
table closed : verb
  {} <S>
"""
SPELLINGS = st.text("abAİΣσ-", min_size=1, max_size=4).filter(lambda word: word[0] != "-")


@settings(max_examples=60)
@given(grammars(), st.lists(st.text("ab", min_size=1, max_size=5), min_size=3, max_size=8))
def test_forms_under_any_label_are_the_rules(grammar, lemmas):
    longer = "".join(f"word ab{word} {label}\n" for word, label in grammar.entries)
    interpreted = crs.parse(grammar.text + longer)
    rules, patterns = (
        backend_of(interpreted).interpreter,
        backend_of(compiled(interpreted)).patterns(),
    )
    for lemma in [*lemmas, *(start + word for start in ("", "bb") for word, _ in grammar.entries)]:
        assert patterns.labels(lemma) == list(rules.description.labels(lemma))
        for label in rules.description.patterns:
            if entry := patterns.entry(lemma, label):
                assert entry.readings == rules.entry_paradigm(lemma, label)
            for cell in subsets(MEANINGS):
                forms = patterns.cell(lemma, label, cell)
                assert forms is None or forms == rules.entry_forms(lemma, label, cell)


@settings(max_examples=60)
@given(
    st.lists(st.tuples(SPELLINGS, st.sampled_from(["plain", "latin", "closed"])), min_size=1),
    st.lists(SPELLINGS, min_size=3, max_size=8),
)
def test_the_votes_and_the_guesses_are_the_dictionarys(entries, lemmas):
    words = "".join(f"word {word}{'a' * (table == 'latin')} {table}\n" for word, table in entries)
    interpreted = crs.parse(GRAMMAR + words)
    fast = compiled(interpreted)
    theirs = GuessModel(backend_of(interpreted).interpreter.description).electorate
    ours = backend_of(fast).patterns().electorate
    for lemma in [*lemmas, *(word for word, _ in entries[:3])]:
        assert list(ours.examples(lemma)) == list(filter(None, theirs.examples(lemma)))
        assert ours.is_word(lemma) == theirs.is_word(lemma)
        for cell in ("pl", "fem,pl"):
            assert fast.synth(lemma, cell, guess=True) == interpreted.synth(lemma, cell, guess=True)
        assert str(fast.table(lemma, guess=True)) == str(interpreted.table(lemma, guess=True))


@pytest.mark.parametrize(
    "ask",
    [
        lambda m: m.synth("glumpella", "pl,gen", guess=True),
        lambda m: m.synth("glumpella", "N;GEN;PL", guess=True, tags="unimorph"),
        lambda m: str(m.table("glumpella", guess=True)),
        lambda m: str(m.table("puella pulchra")),
    ],
)
def test_guessed_forms_and_tables_of_phrases_need_no_rules(ask, latin):
    assert ask(latin) == ask(bundled("latin")) and "arum" in str(ask(latin))
    assert not has_loaded_rules(latin)


@pytest.fixture(scope="module")
def latin():
    return compiled(bundled("latin"))


def test_an_ending_that_no_entry_has_shown_is_left_to_the_rules():
    grammar = "meanings pl\ntable y\n  lemma <S>y / <S>x\n  pl <S>ies\nword pony y\n"
    fast = compiled(crs.parse(grammar))
    assert fast.synth("baby", "pl", guess=True) == ["babies"] and not has_loaded_rules(fast)
    assert fast.synth("apex", "pl", guess=True) == ["apeies"] and has_loaded_rules(fast)


def test_added_words_have_their_vote():
    fast = compiled(crs.parse(GRAMMAR + "word sofa plain\nword cobra plain\n"))
    added = fast.with_words({"formula": "latin", "nebula": "latin"})
    assert [m.synth("fibula", "pl", guess=True)[0] for m in (fast, added)] == ["fibulas", "fibulae"]
