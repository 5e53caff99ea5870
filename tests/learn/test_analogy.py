"""Guesses from the index of endings can be traced, and never depend on the cache."""

import json
import random

import pytest
from support import bundled, need_module, run

import crs
from crs.learn.guess import ending_index
from crs.learn.guess.lemma_conditions import lemma_test, plain_takes
from crs.morphology import workbench_of

GRAMMAR = """\
category number = sg pl
variable hiss = s|x|ch
alternation add-s
  <S><hiss> -> <S><hiss>es
  <S>y      -> <S>ies
  <S>       -> <S>s
table n
  sg <S>
  pl <S|add-s>
table latin
  lemma <S>um
  takes <S>ium
  sg <S>um
  pl <S>a
"""
GRAMMAR += "".join(
    f"word {w} n\n" for w in ["cat", "dog", "hat", "city", "pony", "fox", "box", "bench", "month"]
)
GRAMMAR += "word medium latin\nword stadium latin\n"


@pytest.fixture
def grammar(tmp_path, monkeypatch):
    monkeypatch.setattr(ending_index, "FEWEST_ENTRIES", 5)
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    (tmp_path / "g.crs").write_text(GRAMMAR, encoding="utf-8")
    return tmp_path / "g.crs"


def guesses(morphology, word):
    return [(each.lemma, str(each.meanings)) for each in morphology.analyze(word, guess=True)]


def test_a_class_is_offered_only_where_the_rules_would_apply_it(grammar):
    morphology = crs.load(grammar)
    assert workbench_of(morphology).backend.analogy()
    assert guesses(morphology, "finches")[0] == ("finch", "pl")
    assert ("podium", "pl") in guesses(morphology, "podia")
    assert ("finch", "pl") not in guesses(morphology, "finchs")
    assert ("cloth", "pl") not in guesses(morphology, "clothes")
    assert ("datum", "pl") not in guesses(morphology, "data")


def test_guesses_are_the_same_from_the_rules_the_cache_and_a_file(grammar, tmp_path, monkeypatch):
    need_module("ducer")
    (tmp_path / "more.tsv").write_text("lex\tn\ncilium\tlatin\n", encoding="utf-8")
    words, options = (
        ["ladies", "Podia", "taxes", "zz"],
        ["-m", grammar, "-l", tmp_path / "more.tsv"],
    )
    run("compile", *options, "-o", tmp_path / "g.crsc")
    run("compile", *options)
    fast = [crs.load(tmp_path / "g.crsc"), crs.load(grammar, lexicons=[tmp_path / "more.tsv"])]
    monkeypatch.setenv("CRS_CACHE", "off")
    plain = crs.load(grammar, lexicons=[tmp_path / "more.tsv"])
    for morphology in fast:
        assert [guesses(morphology, w) for w in words] == [guesses(plain, w) for w in words]
        assert not workbench_of(morphology).backend._origin.has_loaded_rules
    assert "SOLUTION" in str(fast[0].trace("ladies", guess=True))


def test_the_rules_make_every_guess_of_the_default_morphology():
    workbench, choose = workbench_of(bundled("czech")), random.Random(1)
    interpreter, patterns = workbench.interpreter, workbench.interpreter.description.patterns
    assert workbench.backend.analogy()
    checked = 0
    for lemma in choose.sample(list(interpreter.description.dictionary), 150):
        form = choose.choice(list(bundled("czech").table(lemma))).form
        cut = choose.randrange(len(form))
        word = choose.choice(["gl", "Gl", "nezgl"]) + choose.choice("aukrčs") + form[cut:]
        entries = workbench.form_guesser.entries_of_form(word)
        assert all(patterns[label].takes(guessed) for guessed, label in entries)
        made = {
            (each.form.lower(), each.lemma, each.meanings)
            for entry in entries
            for each in interpreter.entry_paradigm(*entry)
        }
        for reading in workbench.form_guesser.readings(word):
            assert (word.lower(), reading.lemma, reading.meanings) in made
            checked += 1
    assert checked > 500


def test_stored_takes_lines_say_what_the_patterns_do():
    description = workbench_of(bundled("czech")).interpreter.description
    lemmas = [*list(description.dictionary)[::400], "Brek", "Marek", "ek", "Pec", "a", "Němec"]
    general = {each.usage: each for each in description.patterns.values() if each.is_general}
    for usage, pattern in general.items():
        takes = lemma_test(json.loads(json.dumps(plain_takes(usage))))
        assert list(map(takes, lemmas)) == list(map(pattern.takes, lemmas))
