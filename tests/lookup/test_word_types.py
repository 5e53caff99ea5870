"""The automaton for shapes and prefixes answers as the regular expressions do."""

import sys

import pytest
import regex
from hypothesis import assume, given, settings
from hypothesis import strategies as st
from support import bundled

from crs.core.sides import Variable
from crs.lookup import word_types
from crs.lookup.automaton import Automaton, LetterClass
from crs.lookup.spellings import other_spellings, spellings
from crs.lookup.word_types import WordTypes
from crs.morphology import workbench_of

ITEMS = ["a", "b", "ab", "-", ",", "[ab]", "[^a]", "[a-c]", "[-a]", "[a,-]", r"\p{P}", r"[^\P{L}a]"]
REPEATS = ["", "", "?", "*", "+"]
PLAIN = st.recursive(
    st.builds(str.__add__, st.sampled_from(ITEMS), st.sampled_from([*REPEATS, "{0,2}", "{1,3}"])),
    lambda inner: (
        st.builds(str.__add__, inner, inner)
        | st.builds("{}|{}".format, inner, inner | st.just(""))
        | st.builds("({}){}".format, inner, st.sampled_from(REPEATS))
    ),
    max_leaves=6,
)
PIECES = [*ITEMS, *"()|?*+[]^$.{}1 &~:", "(?:", "(?=", "{1,2}", "{2,1}", "{2}", r"\d", r"\.", "[:"]
ANY = st.lists(st.sampled_from(PIECES), max_size=6).map("".join)
WORDS = st.lists(st.text("abc-,.1[", min_size=1, max_size=5), min_size=5, max_size=25)


def check(patterns, words):
    types, variables = WordTypes("t", patterns), [Variable("t", each) for each in patterns]
    for word in words:
        starts = [
            (number, end)
            for number, variable in enumerate(variables)
            for end in range(1, len(word) + 1)
            if variable.accepts(word[:end])
        ]
        assert types.at_start_of(word) == starts
        assert types.of(word) == [number for number, end in starts if end == len(word)]
        assert not starts or types.may_begin([word]) == [word]


@settings(max_examples=150)
@given(st.lists(PLAIN, max_size=3), WORDS)
def test_plain_expressions(patterns, words):
    assert all(map(Automaton().add, patterns))
    check(patterns, words)


@pytest.mark.filterwarnings("ignore::FutureWarning")
@settings(max_examples=300)
@given(ANY, WORDS)
def test_any_valid_expression_beside_a_plain_one(pattern, words):
    try:
        regex.compile(pattern)
    except regex.error:
        assume(False)
    check([pattern, "a+"], words)


@pytest.mark.parametrize(
    "pattern",
    [
        "a??b",
        "a*+a",
        "(?i)a",
        "[[:alpha:]]",
        "[]a]",
        "[^][a]",
        pytest.param("|".join(map(str, range(1000, 1800))), id="long"),
        r"\w+",
        "(ab){1,2}",
        "a{1,2}+a",
    ],
)
def test_what_is_not_plain_is_left_to_the_regular_expression(pattern):
    assert Automaton().add(pattern) is None
    check([pattern], ["a", "A", "b", "ab", "aa", "aaa", "]", "abab"])


def test_the_czech_shapes_and_prefixes_are_plain():
    declared = workbench_of(bundled("czech")).lookup.vocabulary.declared
    patterns = [pattern for pattern, _ in [*declared.shapes, *declared.prefixes]]
    assert all(map(Automaton().add, patterns))
    check(patterns, ["−3,14", "MCMXCIV", "IIII", "20-ti", "…", "€", "%", "stodvacetipětiletý"])


@pytest.mark.parametrize("major", "LMNPS")
def test_a_category_has_the_letters_that_regex_gives_it(major):
    letters = "".join(map(chr, [*range(0x3400), *range(0x3400, sys.maxunicode, 97)]))
    pattern = rf"\p{{{major}}}"
    ours = LetterClass(pattern)
    assert [letter for letter in letters if letter in ours] == regex.findall(pattern, letters)


def test_forgetting_states_changes_no_answer(monkeypatch):
    monkeypatch.setattr(word_types, "_MOST_REMEMBERED", 3)
    check(["(a|b)*a[ab][ab]"], ["abababb", "bbbb", "aaab", "babaab", "abb"])


@given(st.lists(st.text("aAΣσİıǅß1-Ⓐϒ", min_size=1, max_size=4), unique=True))
def test_the_short_ways_to_lower_a_word_agree_with_the_general_one(words):
    found = {word: [word] for word in words}
    for written, spelt in other_spellings(words, {}):
        for word, spelling in zip(written, spelt, strict=True):
            found[word].append(spelling)
    for word in words:
        general = spellings(word, {"unused": ["x"]})
        assert spellings(word, {}) == general == list(dict.fromkeys(found[word]))
