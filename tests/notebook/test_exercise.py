"""Exercises that check themselves."""

import pytest

import crs
from crs.notebook import Exercise

ENGLISH = crs.parse("""
meanings pl past again
table noun
  {}  <S>
  pl  <S>s
table verb
  past  <S>ed / <S>t
table repeat
  again  re<S>
table repeated = repeat*
word cat noun
word pony noun
word milk noun
word "ice age" noun
word dream verb
word do repeated
""")


def faults(requirements):
    report = Exercise(requirements).check(ENGLISH)
    missing, extra = (
        [each.form for each in some] for some in (report.missing, report.overgenerated)
    )
    assert bool(report) == (not missing and not extra)
    return missing, extra


@pytest.mark.parametrize(
    ("requirements", "missing", "overgenerated"),
    [
        ("cat pl cats  # a comment", [], []),
        ("cat {} cat", [], []),
        ("cat {pl} cats", [], []),
        ('"ice age" pl "ice ages" *"ices age"', [], []),
        ("pony pl ponies", ["ponies"], ["ponys"]),
        ("dream past dreamt dreamed", [], []),
        ("dream past dreamed", [], ["dreamt"]),
        ("dream past *dreamd", [], []),
        ("dream past *dreamt", [], ["dreamt"]),
        ("milk pl -", [], ["milks"]),
        ("cat past -", [], []),
        ("*ponys *catz *milks", [], ["ponys", "milks"]),
        ("milk pl -\n*milks", [], ["milks"]),
        ("dog pl dogs", ["dogs"], []),
        ("cat dual catte", ["catte"], []),
        ("cat dual -", [], []),
    ],
)
def test_what_is_missing_and_overgenerated(requirements, missing, overgenerated):
    assert faults(requirements) == (missing, overgenerated)


def test_each_fault_has_its_why():
    report = Exercise("cat pl cats\npony pl ponies").check(ENGLISH)
    assert not report.missing[0].why
    assert report.overgenerated[0].why
    for shown in (repr(report), report._repr_html_()):
        assert "1 of 2 requirements met" in shown
        assert report.missing[0].why.reason in shown
        assert shown.count("line 5:  pl ") == 1
    assert report.missing[0].why._repr_html_() in report._repr_html_()


def test_a_runaway_grammar_fails_with_the_reason():
    report = Exercise("do again redo").check(ENGLISH)
    assert not report
    assert "the cycle" in repr(report)
    assert "the cycle" in report._repr_html_()


def test_accents_may_be_typed_apart():
    assert Exercise("novy\u0301 masc,pl,nom novi\u0301").check(crs.load("hajic"))


@pytest.mark.parametrize(
    ("requirements", "message"),
    [
        (
            "\ncat pl cats\ncat cats",
            "<exercise>:3: error: expected a lemma, its meanings and a form",
        ),
        ("*cat pl cats", "expected a lemma"),
        ("cat pl cats -", "both asks for a form and forbids it"),
        ("cat pl cats *cats", "both asks for a form and forbids it"),
        ('cat pl "ice ages', "unpaired quote"),
        ("cat pl *", "a word is empty"),
        ("# only a comment", "nothing to check"),
    ],
)
def test_a_faulty_exercise_is_refused(requirements, message):
    with pytest.raises(crs.FileError, match=message):
        Exercise(requirements)


def test_only_a_morphology_can_be_checked():
    with pytest.raises(crs.RequestError, match="not a str"):
        Exercise("cat pl cats").check("english")


@pytest.mark.parametrize(
    "lines", ["*ponys\npony pl ponies", "pony pl ponies\n*ponys\ncomplete: pony"]
)
def test_a_wrong_form_is_reported_once(lines):
    grammar = crs.parse("meanings noun pl\ntable n : noun\n  pl <S>s\nword pony n")
    assert repr(Exercise(lines).check(grammar)).count("ponys") == 1


def test_hidden_words_are_named_once_the_others_are_right():
    hidden = "\nhidden:\nadd: spy noun\nspy pl spies"
    assert "spy" not in repr(Exercise(f"cat pl cats{hidden}"))
    assert "spy" not in repr(Exercise(f"pony pl ponies{hidden}").check(ENGLISH))
    assert "gives spys" in repr(Exercise(f"cat pl cats{hidden}").check(ENGLISH))


def test_a_banned_form_is_found_deep_in_an_endless_cell():
    assert faults("do again *rereredo") == ([], ["rereredo"])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("complet: cat", "Did you mean 'complete:'"),
        ("marks: many\ncat pl cats", "For example: marks: 5"),
        ("cat pl cats\nexercise: a\ncat pl cats", "above the first exercise"),
        ("exercise: a\ncat pl cats\nexercise: a", "duplicate exercise"),
        ("exercise: a\ncat pl cats\nexercise: b\ncat pl cats", "a second exercise"),
        (f"cat {'a|b,' * 7}c cats", "more cells than the limit"),
        ("\n" * 10_001, "more lines than the limit"),
    ],
    ids=lambda value: value[:30],
)
def test_a_faulty_keyword_line_or_an_excess_is_refused(text, message):
    with pytest.raises(crs.FileError, match=message):
        Exercise(text)


def test_an_empty_grammar_earns_nothing_by_rejecting_all():
    assert "has no words" in repr(Exercise("*ponys").check(crs.parse("")))


def with_rules(*rules):
    lines = "".join(f"  {each}\n" for each in rules)
    return crs.parse(f"meanings x\ntable t\n  x <S>+e\nword at t\nphonology\n{lines}  + -> ∅")


@pytest.mark.parametrize(
    ("rules", "form", "is_ordered", "is_opaque"),
    [
        (["e -> i", "t -> s / _ + i"], "asi", True, False),  # feeding
        (["t -> s / _ + i", "e -> i"], "ati", True, True),  # counterfeeding
        (["e -> o", "t -> s / _ + e"], "ato", True, False),  # bleeding
        (["t -> s / _ + e", "e -> o"], "aso", True, True),  # counterbleeding
        (["t -> s / _ + e", "a -> ∅"], "se", False, False),
        (["t+e -> so"], "aso", False, False),
    ],
)
def test_how_rules_interact(rules, form, is_ordered, is_opaque):
    reports = [Exercise(f"{x}: {form}").check(with_rules(*rules)) for x in ("ordered", "opaque")]
    assert list(map(bool, reports)) == [is_ordered, is_opaque]


LOCKS = crs.parse("""
table verb
  {}  <S>
table adjective
  {}  <S>
derive reverse verb -> verb un<S>   # un
derive able verb -> adjective <S>able
word lock verb
""")


@pytest.mark.parametrize(
    ("line", "is_met"),
    [
        ("brackets: unlockable = [[un[lock]] able]", True),
        ("brackets: unlockable = [[un [lock]] able] / [un [[lock] able]]", False),
        ("uses: verb → verb", True),
        ("uses: phonology", False),
        ("size: 93", True),
        ("size: 92", False),
        ("at-most: 1 able", True),
        ("at-most: 0 un", False),
        ("at-most: 1 derive", False),
        ("at-most: 1 ->", False),
    ],
)
def test_requirements_on_the_text(line, is_met):
    assert bool(Exercise(line).check(LOCKS)) == is_met


def test_a_hint_is_shown_only_when_its_line_fails():
    exercise = Exercise("returns: a -> A\nhint: Use capitals.\nreturns: 1 -> 2")
    assert "capitals" in repr(exercise.check(str.lower))
    assert "capitals" not in repr(exercise.check(str.upper)) + repr(exercise)
    with pytest.raises(crs.FileError, match="follows no `returns:` line"):
        Exercise("cat pl cats\nhint: Add s.")


def test_a_function_that_returns_nothing():
    assert "can give None" in repr(Exercise("returns: ξ -> ξ").check(lambda token: None))


def test_a_bundled_file_is_not_the_students():
    answer = crs.load("hajic").with_words({"milý": "3"})
    report = repr(Exercise("milý sup,masc,sg,nom nejmilejší").check(answer))
    assert "missing nejmilejší" in report and "line" not in report and "hajic" not in report
