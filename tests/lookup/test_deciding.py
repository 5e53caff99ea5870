"""A word's paradigm is decided by as many last letters as `Reach` says."""

from grammars_at_random import grammars
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled

import crs
from crs.core import rewriting
from crs.morphology import workbench_of


def check(interpreter, lemma, label, starts):
    paradigm, depth = interpreter.forward.paradigm_by_ending(lemma, label)
    others = [] if depth is None else [start + lemma[len(lemma) - depth :] for start in starts]
    for word in [lemma, *others]:
        forms = paradigm.forms(word)
        plain = rewriting.generate(interpreter.description.system, word, label)
        assert {(cell, forms[number]) for cell, number in paradigm.cells} == set(plain)
    return depth


@settings(max_examples=40)
@given(grammars(), st.lists(st.text("ab", min_size=1, max_size=5), min_size=4, max_size=4))
def test_on_random_grammars(grammar, words):
    interpreter = workbench_of(crs.parse(grammar.text)).interpreter
    for _, label in grammar.entries:
        for word in words:
            check(interpreter, word, label, ["a", "b", "ab"])


def test_on_the_default_morphology():
    interpreter = workbench_of(bundled("czech")).interpreter
    dictionary = interpreter.description.dictionary
    assert check(interpreter, "matka", dictionary["matka"][0], ["x"]) == len("tka")
    for lemma in list(dictionary)[::1200]:
        check(interpreter, lemma, dictionary[lemma][0], ["s", "pře"])
