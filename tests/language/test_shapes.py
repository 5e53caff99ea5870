"""Ruling a word out by its first letters never loses a word of that shape."""

import itertools

import pytest
import regex

import crs

WORDS = ["".join(each) for size in (1, 2, 3) for each in itertools.product("07a-", repeat=size)]


@pytest.mark.parametrize(
    "shape",
    [
        r"(?!0$)\d+",
        r"\d+(?<!0)",
        r"(?=.*a)\w+",
        r"\d\B\w+",
        r"(?r)\d+a",
        r"(?>\d+)a",
        r"\w+\b-",
        r"\d+",
    ],
)
def test_a_shape_takes_the_words_that_match_it(shape):
    morphology = crs.parse(f"meanings code\nshape {shape} = code")
    matching = [word for word in WORDS if regex.fullmatch(shape, word)]
    assert matching and [word for word in WORDS if morphology.analyze(word)] == matching
