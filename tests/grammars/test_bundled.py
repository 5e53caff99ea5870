"""Every bundled morphology: its test files, its check, and the plain engine as its judge."""

import random

import pytest
from support import BUNDLED, ROOT, bundled, run

import crs
from crs.core import rewriting


def sample_of_entries(morphology, count):
    dictionary = morphology._workbench.interpreter.description.dictionary
    by_label = {label: lemma for lemma, labels in dictionary.items() for label in labels}
    return random.Random(1).sample(sorted(by_label.items()), min(count, len(by_label)))


@pytest.mark.parametrize("path", sorted(ROOT.glob("tests/grammars/*.yaml")), ids=lambda p: p.stem)
def test_expected_forms(path):
    result = run("test", path)
    assert (result.status, result.err) == (0, ""), result.out


@pytest.mark.parametrize("name", BUNDLED)
def test_check_is_clean(name):
    assert [str(each) for each in bundled(name).check() if each.severity != "note"] == []


@pytest.mark.parametrize("name", BUNDLED)
def test_the_fast_searches_agree_with_the_plain_engine(name):
    interpreter = bundled(name)._workbench.interpreter.without_phonology
    system, labels = interpreter.description.system, interpreter.description.labels
    choose = random.Random(2)
    for label, lemma in sample_of_entries(bundled(name), 120):
        if interpreter.is_infinite(lemma, label):
            continue
        paradigm = [(r.meanings, r.form) for r in interpreter.entry_paradigm(lemma, label)]
        assert paradigm == list(rewriting.generate(system, lemma, label))
        form = choose.choice(paradigm)[1]
        for word in (form, form[1:] or form):
            plain = {(entry, cell) for entry, _, cell in rewriting.analyse(system, word, labels)}
            assert set(interpreter.readings(word)) == plain


@pytest.mark.parametrize("name", ["english", "finnish", "turkish"])
def test_the_transducer_agrees_with_the_plain_sound_rules(name):
    interpreter = bundled(name)._workbench.interpreter
    description = interpreter.description
    for label, lemma in sample_of_entries(bundled(name), 20):
        plain = [
            (meanings, each.surface)
            for meanings, underlying in rewriting.generate(description.system, lemma, label)
            for each in description.phonology.derivations(underlying)
        ]
        assert [(r.meanings, r.form) for r in interpreter.entry_paradigm(lemma, label)] == plain
        for _, form in plain:
            entries = interpreter.backward.entries(form, description.dictionary)
            found = {cell for *entry, cells in entries if entry == [lemma, label] for cell in cells}
            assert found == {meanings for meanings, other in plain if other == form}


@pytest.mark.parametrize("name", BUNDLED)
def test_the_expansion_behaves_the_same(name):
    morphology = bundled(name)
    expanded = crs.parse(morphology.expand())
    for _, lemma in sample_of_entries(morphology, 60):
        readings = list(morphology.table(lemma))
        assert list(expanded.table(lemma)) == readings
        for word in (readings[-1].form, readings[0].form.upper(), f"{readings[0].form}ne", "12"):
            assert expanded.analyze(word) == morphology.analyze(word)


@pytest.mark.parametrize(
    ("name", "word"), [("latin", "servumne"), ("czech", "česko-německých"), ("czech", "12")]
)
def test_a_reading_of_several_parts_or_of_a_shape_inflects_back_with_or_without_tags(name, word):
    morphology = bundled(name)
    reading = morphology.analyze(word)[0]
    assert word in morphology.synth(reading.lemma, reading.meanings)
    assert word in morphology.synth(reading.lemma, morphology.tag(reading, "ud"), tags="ud")


@pytest.mark.parametrize(
    ("lemma", "meanings", "form"),
    [("okulA", "sg,loc", "okulAde"), ("McAdam", "pl,acc", "McAdamları"), ("aIt", "sg,acc", "aIti")],
)
def test_a_capital_in_a_turkish_lemma_is_no_suffixs_vowel(lemma, meanings, form):
    assert bundled("turkish").with_words({lemma: "ev"}).synth(lemma, meanings) == [form]
