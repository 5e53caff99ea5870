"""A word's paradigm is decided by as many last letters as `Reach` says."""

from grammars_at_random import grammars
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled

import crs
from crs.core import rewriting
from crs.lookup.reach import WHOLE_WORD, Reach
from crs.morphology import workbench_of


def check(interpreter, reach, lemma, label, starts):
    paradigm, depth = reach.paradigm(lemma, label)
    others = [start + lemma[len(lemma) - depth :] for start in starts if depth < WHOLE_WORD]
    for word in [lemma, *others]:
        forms = paradigm.forms(word)
        plain = rewriting.generate(interpreter.description.system, word, label)
        assert {(cell, forms[number]) for cell, number in paradigm.cells} == set(plain)
    return depth


@settings(max_examples=40)
@given(grammars(), st.lists(st.text("ab", min_size=1, max_size=5), min_size=4, max_size=4))
def test_on_random_grammars(grammar, words):
    interpreter = workbench_of(crs.parse(grammar.text)).interpreter
    reach = Reach(interpreter)
    for _, label in grammar.entries:
        for word in words:
            check(interpreter, reach, word, label, ["a", "b", "ab"])


def test_on_the_default_morphology():
    interpreter = workbench_of(bundled("czech")).interpreter
    reach, dictionary = Reach(interpreter), interpreter.description.dictionary
    assert check(interpreter, reach, "matka", dictionary["matka"][0], ["x"]) == len("tka")
    for lemma in list(dictionary)[::1200]:
        check(interpreter, reach, lemma, dictionary[lemma][0], ["s", "pře"])
