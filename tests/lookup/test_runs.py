"""The quick matcher for runs of letters gives what the plain one does, in its order."""

from hypothesis import given, settings
from hypothesis import strategies as st

from crs.core.sides import Variable, substitutions, variables_of
from crs.lookup.search.runs import run_matcher

TYPES = [".*", ".+", ".", "[ae]", "[ae]+", "[ae]*", "[^ae]+", "[^ae]", "[^\u0301a]*"]
PIECES = st.sampled_from(["a", "t", "ta"]) | st.sampled_from(TYPES).map(lambda x: Variable("v", x))


@settings(max_examples=300, derandomize=True, database=None, deadline=None)
@given(st.lists(PIECES, min_size=1, max_size=5).map(tuple), st.text("aet\u0301", max_size=7))
def test_it_agrees_with_the_plain_matcher(side, word):
    variables, match = variables_of(side), run_matcher(side)
    assert (match is None) == (not variables)
    if match:
        plain = [tuple(each[x] for x in variables) for each in substitutions(side, word)]
        assert match(word) == plain


def test_it_leaves_other_types_and_copies_to_the_plain_matcher():
    copied = Variable("v", ".+")
    for side in [(Variable("v", "[a-z]+"),), (Variable("v", "a|ch"),), (copied, copied)]:
        assert run_matcher(side) is None
