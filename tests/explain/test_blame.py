"""`why` blames the rule that made the form, and names only a change that gives the wanted one."""

from itertools import islice

import pytest
from support import BUNDLED, bundled, run

import crs
from crs.core.rewriting import generate
from crs.core.sides import Variable
from crs.core.system import FINAL, System
from crs.lookup.search.label_graph import reachable_labels
from crs.morphology import workbench_of
from crs.phonology.cascade import Phonology

ANY = Variable("any", ".*")


def without_alternation(rules, name, boundary):
    for rule in rules:
        end = boundary if FINAL in rule.continuations else ""
        is_skipped = rule.origin.alternation == name
        yield rule._replace(left=(ANY,), right=(ANY, end)) if is_skipped else rule


def skipped_forms(description, lemma, label, is_wanted):
    """What a learner writes who skips one alternation or sound rule: its name, a cell, a form."""
    system, phonology = description.system, description.phonology
    labels = reachable_labels(system, [label])
    rules = [rule for each in labels for rule in system.by_label.get(each, ())]
    names = sorted(filter(is_wanted, {rule.origin.alternation for rule in rules} - {""}))
    sound_rules = [rule for rule in phonology.rules if is_wanted(rule.title)]
    cells = list(
        islice(generate(system, lemma, label, 1), 120 if names else 8 if sound_rules else 0)
    )
    known = set(cells)
    for name in names:
        other = without_alternation(rules, name, system.boundary)
        made = generate(System(other, system.category_of, system.boundary), lemma, label, 1)
        for meanings, underlying in (x for x in islice(made, len(cells)) if x not in known):
            yield name, meanings, phonology.surface(underlying)[0]
    for meanings, underlying in cells if sound_rules else ():
        for rule, *_ in phonology.derivations(underlying)[0].applications:
            others = [each for each in phonology.rules if each is not rule]
            rest = Phonology(others, phonology.segmenter, phonology.variables)
            if is_wanted(rule.title):
                yield rule.title, meanings, rest.derivations(underlying)[0].surface


def mistakes(morphology, entries=40, each=1):
    """For each rule, so many requests with a form that skips it, from so many entries."""
    description = workbench_of(morphology).interpreter.description
    every = [(lemma, x) for lemma, labels in description.dictionary.items() for x in labels]
    found = {}
    for lemma, label in every[:: len(every) // entries + 1]:
        skipped = skipped_forms(description, lemma, label, lambda x: len(found.get(x, ())) < each)
        for name, meanings, form in skipped:
            if lemma in found.get(name, ()):
                continue
            if (right := morphology.synth(lemma, meanings, depth=1)) and form not in right:
                found.setdefault(name, {})[lemma] = (lemma, meanings, form)
    return [(name, asked) for name, requests in found.items() for asked in requests.values()]


@pytest.mark.parametrize("name", sorted(set(BUNDLED) - {"hajic"}))
def test_a_form_that_skips_one_rule_is_blamed_on_it(name):
    morphology = bundled(name)
    found = mistakes(morphology)
    assert found
    for rule, (lemma, meanings, form) in found:
        assert rule in morphology.why(lemma, meanings, form).reason.partition(f"not {form}")[2]


@pytest.mark.parametrize(
    ("name", "asked", "blamed"),
    [
        ("czech", "matka sg,dat matkě", "not matkě: palatal applies <S>k → <S>c"),
        ("german", "Vater pl,nom Vater", "which is {noun,masc,sg,nom}: umlaut applies"),
        ("english", "mouse pl mouses", "its entry has pl=mice, and the plain"),
    ],
)
def test_a_learners_mistake(name, asked, blamed):
    assert blamed in bundled(name).why(*asked.split()).reason


def test_of_two_types_that_refuse_the_narrower_rule_is_named():
    plurals = crs.parse(
        "meanings pl\nvariable - = .*\nvariable N = [^y]\nvariable V = [ao]\nvariable C = [^ao]\n"
        "({1}, {pl}, -N, -Ns, {0})\n({1}, {pl}, -Vy, -Vys, {0})\n({1}, {pl}, -Cy, -Cies, {0})\n"
        "word guy 1"
    )
    assert "the type of V, [ao], refuses 'u'" in plurals.why("guy", "pl", "guys").reason


SOUNDS = "word kaNpat 0\nphonology\n  nasal: N -> m / _ b\n  final: t -> d / _ #\n  k -> g / # _"


def test_several_changes_are_named_if_together_they_give_the_form():
    reason = crs.parse(SOUNDS).why("kaNpat", "", "gampat").reason
    assert "nasal" in reason and "final" in reason and "k -> g" not in reason


def test_a_change_that_only_comes_nearer_is_not_named():
    assert crs.parse(SOUNDS).why("kaNpat", "", "gampod").reason.endswith("not gampod")


def test_a_rule_that_asks_for_a_meaning_too_many():
    rules = "meanings comp sup\nvariable - = .*\n({1}, {comp}, -, -er, {2})\n"
    rules += "({2}, {sup}, -, most-, {0})\nword big 1"
    reason = crs.parse(rules, name="g").why("big", "sup", "mostbiger").reason
    assert "the rule at g:3 leads to it only with comp" in reason


@pytest.mark.parametrize(
    ("asked", "status", "said"),
    [
        ("blorbka sg,dat blorbce", 0, "guessed as žena"),
        ("blorbka sg,dat blorbkě", 1, "not blorbkě: palatal applies"),
        ("blorbka dat", 1, "number is missing"),
        ("matka sg,dat matce", 0, "matka {sg,dat} gives matce"),
    ],
)
def test_a_guessed_lemma(asked, status, said):
    result = run("why", "--guess", *asked.split())
    assert result.status == status
    assert said in result.out.splitlines()[0]
    assert ("guessed" in result.out) == asked.startswith("blorbka")
