"""The default trace is a projection of the engine's search onto the author's cells."""

import json
import re

import pytest
from hypothesis import given, settings
from support import BUNDLED, bundled, run
from tables_at_random import table_grammars
from toy_grammars import NOUNS

import crs
from crs.base.characters import display_width
from crs.core import rewriting
from crs.core.sides import substitute
from crs.morphology import workbench_of

GENERATED = re.compile(r"\w~\d|\w/\w+[,)]|[?*],\{|<stem>|<other")
TABLES = {"padded", "first", "cases", "last", "cases | last", "0"}


def flat(text):
    return [" ".join(line.split()) for line in str(text).splitlines()]


def check_route(route, system):
    """Each shown step rewrites its word as the engine's steps behind it do."""
    derivation, word = route.derivation, route.outline.start.word
    state, is_backward = derivation.start, derivation.is_backward
    real = iter(derivation.steps)
    for cell in route.outline.cells:
        before = state
        for step in cell.steps:
            assert step.rule is next(real).rule
            if is_backward:
                assert step in list(rewriting.backward_steps(system, state))
            else:
                assert step in list(rewriting.forward_steps(system, state, derivation.meanings))
            state = step.state
        rule, values, shown = cell.step
        sides = [substitute(side, values) for side in (rule.left, rule.right)]
        assert sides[:: -1 if is_backward else 1] == [word, state.word] == [before.word, shown.word]
        assert shown.meanings == state.meanings - route.inherent
        assert (
            rule.meanings
            == frozenset().union(*(x.rule.meanings for x in cell.steps)) - route.inherent
        )
        word = shown.word
    assert state == derivation.end or not route.is_solution


def routes_of(traced):
    trees = traced.overview().trees
    routes = [route for tree in trees for route in (*tree.solutions, *tree.dead_ends)]
    for route in routes:
        check_route(route, traced.prover.description.system)
    return routes


@settings(max_examples=25)
@given(table_grammars())
def test_each_shown_step_stands_for_real_ones_and_no_solution_is_lost(grammar):
    text, lemmas = grammar
    morphology = crs.parse(text)
    bench = workbench_of(morphology)
    system, labels = bench.interpreter.description.system, bench.interpreter.description.labels
    for form, lemma, meanings, *_ in list(morphology.table(lemmas[0]))[::3][:4]:
        routes = routes_of(bench.trace_analysis(form, False))
        solved = {
            (route.derivation.lemma, cell)
            for route in routes
            if route.is_solution
            for cell in (route.derivation.meanings, *route.twins)
        }
        assert solved == {(s.word, s.meanings) for s in rewriting.analyse(system, form, labels)}
        assert not [
            r
            for r in routes
            if not r.is_solution and r.derivation.label in labels(r.derivation.lemma)
        ]
        routes = routes_of(bench.trace_synthesis(lemma, meanings, False))
        made = {route.derivation.form for route in routes if route.is_solution}
        assert made == set(morphology.synth(lemma, meanings))
        for trace in (morphology.trace(form), morphology.trace(lemma, meanings)):
            assert set(re.findall(r"\(([^(),]+),\{", str(trace))) <= TABLES


@settings(max_examples=25)
@given(table_grammars())
def test_the_steppers_cells_lead_to_just_the_forms_of_synthesis(grammar):
    def forms(stepper):
        if stepper.is_solution:
            yield stepper.state.word.rstrip("#")
        for offer in stepper.view().offers:
            yield from forms(stepper.step(offer.move.number, offer.way))
            stepper.undo()

    text, lemmas = grammar
    morphology = crs.parse(text)
    for reading in list(morphology.table(lemmas[0]))[:3]:
        stepper = morphology.stepper(reading.lemma, reading.meanings)
        assert set(forms(stepper)) == set(morphology.synth(reading.lemma, reading.meanings))


def test_a_superlative_reads_like_figure_3():
    lines = flat(run("analyze", "nejnovější", "--trace").out)
    assert lines[:6] == [
        "nej-nov-ějš-í nový (adj) SUP-nový-SUP-M.SG.NOM",
        "",
        "nejnovější(0,{})",
        "└─⇐ nejnovější(soft-endings,{masc,sg,nom}) -í → -í not in D",
        "├─⇐ nový(mladý,{sup,masc,sg,nom}) -ý → nej-ější ∈ D; SOLUTION",
        "│ nov → novější (hard-comparative)",
    ]
    assert "jnový(mladý,{neg,comp,masc,sg,nom}) -ý → ne-ější not in D" in "\n".join(lines)
    assert any(re.fullmatch(r"… and \d+ other dead ends", line) for line in lines)


def selected(selector):
    cells = [frozenset()]
    for choice in selector.split(","):
        cells = [cell | {meaning} for cell in cells for meaning in choice.split("|")]
    return cells


@pytest.mark.parametrize("word", ["nejnovější", "ženu", "jarní", "její"])
def test_grouped_readings_lose_none(word):
    lines = run("analyze", word, "--trace").out.split("\n\n")[-1].splitlines()
    grouped = [
        (lemma, cell) for _, lemma, cells in map(str.split, lines) for cell in selected(cells)
    ]
    readings = [(each.lemma, each.meanings) for each in bundled("czech").analyze(word)]
    assert len(grouped) == len(readings)
    assert set(grouped) == set(readings)


def test_in_the_library_and_in_json_the_twins_are_listed():
    trace = bundled("czech").trace("ženy")
    assert "the same in 3 other cells: pl,nom|acc|voc" in str(trace)
    [solution] = [
        node for node in json.loads(trace.render("json"))["nodes"] if node.get("solution")
    ]
    cells = {frozenset(each) for each in (solution["state"]["meanings"], *solution["twins"])}
    assert cells == {each.meanings for each in bundled("czech").analyze("ženy")}
    assert (solution["rule"]["left"], solution["rule"]["right"]) == ("-a", "-y")
    assert len(solution["steps"]) > 1


@pytest.mark.parametrize("name", sorted(set(BUNDLED) - {"hajic"}))
def test_a_trace_fits_24_lines_and_names_no_generated_label(name):
    morphology = bundled(name)
    lemmas = list(workbench_of(morphology).interpreter.description.dictionary)
    for lemma in lemmas[3 :: len(lemmas) // 4]:
        for form, _, meanings, *_ in list(morphology.table(lemma))[-2:-1]:
            for trace in (morphology.trace(form), morphology.trace(lemma, meanings)):
                lines = str(trace).splitlines()
                assert len(lines) < 24
                assert max(map(display_width, lines)) <= 80
                assert not GENERATED.search(str(trace))


def test_only_an_alternation_that_changed_something_is_named():
    nouns = crs.parse(NOUNS)
    assert "mouch → mouš (palatal)" in str(nouns.trace("moucha", "sg,dat"))
    assert "palatal" not in str(nouns.trace("žena", "sg,dat"))


def test_a_synthesis_shows_where_a_meaning_stays_unused():
    assert "└─⇒ podlé(0,{sup}) -ý → -é sup is unused" in flat(
        bundled("czech").trace("podlý", "sup,masc,pl,acc")
    )


def test_sound_rules_are_one_step():
    text = "meanings pl\nword dog noun\ntable noun\n  pl <S>+s\n"
    text += "phonology\n  voicing: s -> z / g + _\n  + -> ∅"
    assert flat(crs.parse(text).trace("dogz"))[:5] == [
        "dog-z dog dog-PL",
        "",
        "dogz",
        "└─⇐ dog+s(0,{}) sound rules",
        "│ underlying dog+s",
    ]
    assert "dog+s(0,{})   which the sound rules turn into dogz" in repr(
        crs.parse(text).stepper("dogz")
    )


def test_a_phrase_shows_each_words_role_above_its_trace():
    lines = flat(bundled("czech").trace("Hradec Králové", "loc"))
    assert lines[0].startswith("Hradec: ")
    assert lines[2].startswith("└─⇒ Hradci(0,{})")
    assert lines[-1].startswith("Králové: ")


@pytest.mark.parametrize(
    ("name", "typed", "meant"),
    [
        ("czech", "nejnovejsi", "nejnovější"),
        ("czech", "prazskeho", "pražského"),
        ("czech", "ženmai", "ženami"),
        ("german", "Hausern", "Häusern"),
        ("latin", "rosārum", "rosarum"),
        ("turkish", "kitabima", "kitabıma"),
    ],
)
def test_an_unknown_word_first_gets_the_known_ones_near_it(name, typed, meant):
    assert str(bundled(name).trace(typed)).startswith(f"Did you mean {meant}")


def test_a_lemma_with_macrons_is_recognised():
    assert "Did you mean 'amare'" in bundled("latin").why("amāre", "inf,pres,act").reason


def test_the_stepper_takes_a_cell_at_a_time():
    stepper = crs.parse(NOUNS).stepper("mouše")
    offer = stepper.view().offers[0]
    assert flat(stepper.step(offer.move.number, offer.way))[1:] == [
        "⇐ moucha(žena,{sg,dat}) table žena: -cha → -še by palatal",
        "SOLUTION: (moucha, žena) is in the dictionary: moucha {noun,fem,sg,dat}",
    ]


def test_the_stepper_offers_cells_under_letters_and_each_word_before_its_second_cell():
    stepper = bundled("german").stepper("Häusern")
    offers = stepper.view().offers
    assert [offer.call for offer in offers[:2]] == ['step("a")', 'step("b")']
    assert len({offer.move.step.state.word for offer in offers[:5]}) == 5
    with pytest.raises(crs.RequestError, match="there is no choice 'z'"):
        stepper.step("z")
    assert stepper.step("a").is_solution


@pytest.mark.parametrize("word", ["evleri", "evlerinde", "hallerini"])
def test_solutions_that_do_not_fit_are_drawn_in_one_step(word):
    text = run("analyze", "-m", "turkish", word, "--trace").out
    assert text.count("SOLUTION") == len(bundled("turkish").analyze(word))
    assert "⇐* " in text
    assert len(text.splitlines()) <= 24


@pytest.mark.parametrize(
    ("name", "word", "odd"),
    [
        ("czech", "abychom", "abychomit"),
        ("czech", "novější", "novějchý"),
        ("czech", "nebrázděnejm", "brázděnejmit"),
        ("french", "peux", "peuxre"),
        ("german", "Häusern", "wandern"),
    ],
)
def test_an_implausible_dead_end_is_only_counted(name, word, odd):
    text = str(bundled(name).trace(word))
    assert odd not in text
    assert "other dead end" in text


def test_the_rules_end_with_the_sound_rules():
    rules = bundled("english").rules
    assert flat(rules)[-1] == "boundary: + -> ∅"
    assert "boundary" in rules._repr_html_()
    assert "boundary" not in repr(rules[:3])


def test_every_variant_of_optional_rules_is_drawn():
    text = "table n\n  {} <S>s\nword potato n\nphonology\n  t (->) d\n  s (->) ∅ / _ #"
    trace = str(crs.parse(text).trace("potato", ""))
    assert (trace.count("SOLUTION"), trace.count("underlying")) == (8, 1)


def test_an_underlying_form_is_named_as_one():
    trace = str(crs.parse("word bund 0\nphonology\n  d -> t / _ #").trace("bund"))
    assert "It is an underlying form, which the sound rules turn into bunt." in trace
