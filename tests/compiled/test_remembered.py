"""The library remembers words, and callers cannot tell."""

import itertools

import pytest
from support import bundled

import crs
from crs.compiled import recent_readings


def test_changing_a_result_changes_no_later_one():
    hajic = bundled("hajic")
    hajic.analyze("podlé").clear()
    next(hajic.analyze_many(["podlé"])).clear()
    assert hajic.analyze("podlé") == next(hajic.analyze_many(["podlé"])) != []


def test_an_iterator_is_not_read_ahead():
    words = map(str, itertools.count())
    assert next(bundled("hajic").analyze_many(words)) == []
    assert next(words) == "1"


@pytest.mark.parametrize("kind", [list, iter])
def test_an_error_comes_in_its_turn_and_the_rest_go_on(kind):
    results = bundled("hajic").analyze_many(kind(["podlé", "x" * 600, "podlé"]))
    first = next(results)
    with pytest.raises(crs.LimitError):
        next(results)
    assert list(results) == [first] != [[]]


def test_more_words_than_are_remembered(monkeypatch):
    monkeypatch.setattr(recent_readings, "_WORDS", 4)
    monkeypatch.setattr(recent_readings, "_WORDS_AHEAD", 7)
    words = [word for number in range(20) for word in (f"x{number}", "podlé")]
    assert list(map(bool, crs.load("hajic").analyze_many(words))) == [False, True] * 20
