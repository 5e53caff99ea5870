"""Derivations made by hand."""

import re
from ast import literal_eval

import pytest
from support import bundled

import crs

CHOICES = """
category number = sg pl
meanings turned
variable X = .*
variable Y = .*
({1}, {turned}, XY, YX, {0})
({2}, {sg}, X, X, {3})
({3}, {pl}, X, Xs, {0})
({4,5}, {}, X, Xz, {0})
word abc 1
word two 3
word two 5
word and 0
"""


def podly():
    return bundled("hajic").stepper("podlý", "sup,masc,pl,acc")


def reachable(stepper):
    """Every state that the offered calls lead to, and whether it is a solution."""
    yield stepper.state, stepper.is_solution
    for arguments in re.findall(r"^  step\((.*?)\)", repr(stepper), re.MULTILINE):
        yield from reachable(stepper.step(*literal_eval(f"[{arguments}]")))
        stepper.undo()


def test_a_synthesis_reads_as_in_the_paper():
    assert repr(podly().step(4).step(14)).splitlines() == [
        "podlý(2,{sup,masc,pl,acc})",
        "⇒ nejpodlejší(3,{masc,pl,acc})   rule 4: -Lý → nej-Lejší  -=pod L=l",
        "⇒ nejpodlejší#(0,{})   rule 14: -í → -í#  -=nejpodlejš",
        "SOLUTION: the form is nejpodlejší",
    ]


def test_an_unused_meaning_is_a_dead_end():
    stepper = podly().step(2).step(10)
    assert stepper.state == ("podlé#", "0", {"sup"})
    assert not stepper.is_solution
    assert repr(stepper).endswith("dead end: the word is finished with sup unused")


def test_the_offers_lead_to_all_of_figure_3():
    found = dict(reachable(bundled("hajic").stepper("nejnovější")))
    assert len(found) == 1 + 31
    solutions = {(state.word, state.meanings) for state, solved in found.items() if solved}
    assert solutions == {(r.lemma, r.meanings) for r in bundled("hajic").analyze("nejnovější")}


@pytest.mark.parametrize(("name", "lemma"), [("hajic", "nový"), ("french", "céder")])
def test_the_offers_lead_to_just_the_forms_of_synthesis(name, lemma):
    for meanings, forms in bundled(name).table(lemma).cells.items():
        found = reachable(bundled(name).stepper(lemma, meanings))
        assert {state.word.rstrip("#") for state, solved in found if solved} == set(forms)


@pytest.mark.parametrize(
    ("start", "number", "reason"),
    [
        (podly, 1, "it applies at label 1, and the word is at 2"),
        (podly, 3, "it expresses comp, which the request does not have"),
        (podly, 6, "-Mý does not match podlý: M would be 'l', but its type is [mnv]"),
        (lambda: podly().step(4), 10, "its left side -ý does not match nejpodlejší"),
        (lambda: bundled("hajic").stepper("nové"), 2, "it leads to label 3, and the word is at 0"),
        (lambda: bundled("hajic").stepper("nové"), 7, "its right side -ý# does not match nové#"),
        (lambda: crs.parse(CHOICES).stepper("twos").step(2), 1, "sg and pl clash"),
    ],
)
def test_a_rule_that_does_not_fit_changes_nothing_and_says_why(start, number, reason):
    stepper = start().step(number)
    assert stepper.state == start().state
    refusal = next(line for line in repr(stepper).splitlines() if line.startswith("✗"))
    assert refusal.startswith(f"✗ rule {number} does not fit")
    assert refusal.endswith(reason)
    assert "does not fit" in stepper._repr_html_()


def test_undo_goes_back_and_stops_at_the_start():
    stepper = podly().step(4).step(1).step(14)
    assert stepper.undo().state.label == "3"
    assert repr(stepper.undo().undo()) == repr(podly())


def test_several_ways_need_a_choice():
    stepper = crs.parse(CHOICES).stepper("abc", "turned")
    assert "fits in 4 ways" in repr(stepper.step(0))
    assert "has no way 4, but the ways 0 to 3" in repr(stepper.step(0, 4))
    assert stepper.step(0, 1).state.word == "cab"


def test_a_choice_of_labels_is_a_choice_of_ways():
    morphology = crs.parse(CHOICES)
    assert "from 0 to 5" in repr(morphology.stepper("twoz"))
    assert [morphology.stepper("twoz").step(3, way).is_solution for way in (0, 1)] == [False, True]


def test_the_first_step_chooses_among_entries():
    stepper = crs.parse(CHOICES).stepper("two", "pl")
    assert repr(stepper).startswith("two(3,{pl})\ntwo(5,{pl})\n")
    assert repr(stepper.step(2)).startswith("two(3,{pl})\n⇒ twos(0,{})")


def test_an_uninflected_word_needs_no_step():
    assert crs.parse(CHOICES).stepper("and", "").is_solution
    assert crs.parse(CHOICES).stepper("and").is_solution


def test_a_rule_may_be_given_as_an_object():
    assert podly().step(bundled("hajic").rules[4]).state.word == "nejpodlejší"


@pytest.mark.parametrize(
    ("mistake", "message"),
    [
        (lambda: podly().step(15), "no rule 15. Give a number from 0 to 14"),
        (lambda: podly().step(-1), "no rule -1"),
        (lambda: podly().step("sup"), "no rule 'sup'"),
        (lambda: podly().step(crs.parse(CHOICES).rules[0]), "of another morphology"),
        (lambda: bundled("hajic").stepper("podly", "sg"), "Did you mean 'podlý'"),
        (lambda: crs.parse(CHOICES).stepper("two", "sg,pl"), "sg and pl clash"),
    ],
)
def test_mistakes_are_named(mistake, message):
    with pytest.raises(crs.RequestError, match=message):
        mistake()
