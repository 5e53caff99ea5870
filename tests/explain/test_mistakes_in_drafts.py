"""The editor tells the truth about a mistake, as `crs check` does."""

import pytest
from support import bundled

from crs.morphology import workbench_of
from crs.playground.drafts import Build
from crs.playground.questions import Draft

TWINS = "variable K = [kt]\ntable t\n  lemma <S><K><K>a\n  {} <S><K>e<K>\nword matka t"


def problems(text, *, extends):
    served = workbench_of(bundled("hajic")).interpreter.description if extends else None
    return [(x.place.line, x.message) for x in Build(Draft(text, extends), served).check()[0]]


@pytest.mark.parametrize("extends", [False, True])
def test_a_dead_rule_is_blamed_at_its_line(extends):
    [(line, message)] = problems(TWINS, extends=extends)
    assert line == 3 and "the same string" in message


def test_a_rule_is_called_idle_on_the_evidence_of_all_the_served_words():
    [(_, message)] = problems("({2}, {comp}, -hý, -žší, {3})", extends=True)
    assert "nový, nenový and podlý" in message
