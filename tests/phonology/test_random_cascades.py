"""Seeded random cascades agree with a direct reading of their definition, and with foma."""

import os
from random import Random

import pytest
from cascades_at_random import (
    block,
    random_cascade,
    random_rule,
    random_word,
    spelt,
    surface_forms,
    with_affixes,
)
from export_support import exported, tool
from grammars_at_random import MEANINGS, brute_synth, grammars, subsets
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import crs

ROUNDS = int(os.environ.get("CRS_FUZZ_ROUNDS", "60"))


def cascades(count):
    for random in map(Random, range(count)):
        yield random, random_cascade(random)


def readings(morphology, word):
    found = morphology._workbench.interpreter.readings(word)
    return {(lemma, frozenset(meanings)) for lemma, meanings in found}


def defined_readings(rules, forms):
    """By surface form; None if some form has too many variants."""
    expected = {}
    for lemma, meanings, underlying in forms:
        surface = surface_forms(rules, underlying)
        if surface is None:
            return None
        for form in surface:
            expected.setdefault(form, set()).add((lemma, meanings))
    return expected


def test_each_way_forward_gives_the_defined_forms():
    changed = 0
    for random, rules in cascades(ROUNDS):
        phonology = crs.parse(block(rules))._workbench.interpreter.description.phonology
        for word in (random_word(random, 0, 5) for _ in range(12)):
            if expected := surface_forms(rules, word):
                changed += expected != {spelt(word)}
                derivations = phonology.derivations(spelt(word))
                assert {each.surface for each in derivations} == expected, (block(rules), word)
                assert set(phonology.surface(spelt(word))) == expected, (block(rules), word)
                for each in derivations:
                    assert "".join(letters for _, letters in each.alignment) == each.surface
                    assert phonology.gives(spelt(word), each.surface), (block(rules), word)
    assert changed > 3 * ROUNDS


def test_a_finite_lexicon_has_exactly_the_defined_readings():
    judged = 0
    for random, rules in cascades(ROUNDS // 2):
        text, forms = with_affixes(random, rules)
        if expected := defined_readings(rules, forms):
            judged += 1
            morphology = crs.parse(text)
            listed = {
                (each.form, lemma, frozenset(each.meanings))
                for lemma, *_ in forms
                for each in morphology._workbench.interpreter.entry_paradigm(lemma, "word")
            }
            assert listed == {(form, *each) for form in expected for each in expected[form]}, text
            near = [spelt(w) for *_, word in forms for w in (word, word[1:], random_word(random))]
            for word in [*expected, *near]:
                assert readings(morphology, word) == expected.get(word, set()), (text, word)
    assert judged > ROUNDS // 4


def test_an_endless_lexicon_has_every_defined_reading_and_a_derivation_for_each():
    judged = 0
    for random, rules in cascades(ROUNDS // 3):
        text, forms = with_affixes(random, rules, "*")
        morphology = crs.parse(text)
        interpreter = morphology._workbench.interpreter
        for form, expected in (defined_readings(rules, random.sample(forms, 5)) or {}).items():
            judged += 1
            found = readings(morphology, form)
            assert expected <= found, (text, form)
            for lemma, meanings in found:
                word = interpreter.underlying_forms(lemma, "word", meanings, form)[0]
                assert (lemma, meanings) in interpreter.without_phonology.readings(word)
                word = word.replace("ch", "č").replace("ɛ́", "é")
                assert form in (surface_forms(rules, word) or [form]), (text, word)
    assert judged > ROUNDS // 2


@pytest.mark.parametrize(("format", "mark"), [("xfst", "?"), ("xfst", "*"), ("lexc", "*")])
def test_foma_gives_the_same_readings(format, mark, tmp_path):
    """From xfst, foma applies the rules itself."""
    judged, rounds = 0, ROUNDS // (8 if (format, mark) == ("xfst", "*") else 3)
    for random, rules in cascades(rounds):
        text, forms = with_affixes(random, rules, mark)
        expected = defined_readings(rules, forms := random.sample(forms, min(len(forms), 12)))
        if expected is None:
            continue
        morphology = crs.parse(text)
        try:
            path = exported(morphology, format, tmp_path)
        except crs.RequestError:  # a cycle that adds at both ends, or spells a tag
            continue
        judged += 1
        read = f"read lexc {path}" if format == "lexc" else f"source {path}"
        tool("foma", "-e", read, "-e", f"save stack {tmp_path / 'net'}", "-s")
        words = sorted({*expected, *(spelt(word) for *_, word in forms)} - {""})
        lines = tool("flookup", tmp_path / "net", stdin="".join(f"{word}\n" for word in words))
        ours = {
            f"{word}\t{'+'.join([lemma, *sorted(meanings)])}"
            for word in words
            for lemma, meanings in readings(morphology, word)
        }
        assert {line for line in lines.splitlines() if line and line[-2:] != "+?"} == ours, text
    assert judged >= rounds // 6


def test_a_long_cascade_is_as_exact_as_a_short_one():
    """Here the transducer waits for more letters instead of guessing."""
    for random in map(Random, range(ROUNDS // 15)):
        drawn = (random_rule(random) for _ in range(200))
        rules = [r for r in drawn if r.arrow == "->" and len(r.changes) == 1 and _is_narrow(r)][:20]
        text, forms = with_affixes(random, rules)
        morphology, expected = crs.parse(text), defined_readings(rules, forms)
        for word in [*expected, *(spelt(word) for *_, word in forms)]:
            assert readings(morphology, word) == expected.get(word, set()), (text, word)


def _is_narrow(rule):
    return rule.contexts and all(any(len(x) == 1 for x in right) for _, right in rule.contexts)


@given(grammars() | grammars(cyclic=True), st.integers(0, 999).map(Random))
@settings(max_examples=ROUNDS)
def test_any_quintuples_may_lie_below_the_rules(grammar, random):
    rules = [rule for rule in random_cascade(random) if rule.arrow == "->"][:2]
    forms = [
        (lemma, meanings, form)
        for lemma in {lemma for lemma, _ in grammar.entries}
        for meanings in subsets(MEANINGS)
        for form in brute_synth(grammar, lemma, meanings)
    ]
    expected = defined_readings(rules, forms)
    assume(expected is not None and "#" not in "".join(form for *_, form in forms))
    morphology = crs.parse(grammar.text + block(rules))
    for word in {*expected, *(form for *_, form in forms), "a", "ab", "ba"} - {""}:
        assert readings(morphology, word) == expected.get(word, set())
