"""Traces as text and JSON: the paper's figures, folding, and words that are not plain entries."""

import io
import json
import re

import pytest
from support import BUNDLED, bundled, run
from toy_grammars import NOUNS

import crs
from crs.base.characters import display_width
from crs.cli.tracing import show_lines
from crs.core.rewriting import predecessors
from crs.language.notation import state_text


@pytest.fixture(scope="module")
def nouns():
    return crs.parse(NOUNS, name="nouns.crs")


def spaced_once(text):
    return [re.sub(r"(?<=[^ │]) +", " ", line) for line in text.splitlines()]


def test_figure_2():
    result = run("synth", "-m", "hajic", "podlý", "sup,masc,pl,acc", "--trace")
    assert spaced_once(result.out) == [
        "podlý(2,{sup,masc,pl,acc}) ∈ D, 2 alternatives",
        "├─⇒ nejpodlejší(3,{masc,pl,acc}) -Lý → nej-Lejší -=pod L=l",
        "│   └─⇒ nejpodlejší#(0,{}) -í → -í# SOLUTION",
        "└─⇒ podlý(3,{sup,masc,pl,acc}) - → -",
        "    └─⇒ podlé#(0,{sup}) -ý → -é# sup is unused: no solution",
        "nejpodlejší",
    ]


def test_figure_3_in_full_has_every_predecessor():
    hajic = bundled("hajic")
    description = hajic._workbench.interpreter.description
    drawn = re.findall(r"⇐ (\S+)", hajic.trace("nejnovější").render(view="full"))
    _, *expected = predecessors(description.system, "nejnovější")
    assert len(drawn) == 31
    assert sorted(drawn) == sorted(state_text(each, description.features) for each in expected)


def test_figure_3_folds_as_in_the_paper():
    text = str(bundled("hajic").trace("nejnovější"))
    assert "not in D, 4 alternatives" in text
    assert text.count("∈ D; SOLUTION") == 3
    assert re.findall("… the same, with (.*)", text) == ["nom for acc", "sg,nom for pl,acc"]
    assert "jnovějšý(1,{neg,masc,pl,nom})" in text


def sample_forms(morphology):
    lemmas = list(morphology._workbench.interpreter.description.dictionary)
    tables = (list(morphology.table(lemma)) for lemma in lemmas[:: len(lemmas) // 4 + 1])
    return [table[len(table) // 2].form for table in tables if table]


@pytest.mark.parametrize("name", BUNDLED)
def test_a_folded_tree_fits_a_screen_and_every_reading_has_a_proof(name):
    morphology = bundled(name)
    forms = sample_forms(morphology)
    for word in [*forms, f"q{forms[0]}"]:
        trace = morphology.trace(word)
        lines = str(trace).splitlines()
        assert len(lines) <= 42
        assert max(map(display_width, lines)) <= 80
        assert {proof.reading for proof in trace.proofs} == set(morphology.analyze(word))


def test_solutions_that_do_not_fit_are_counted():
    rules = "".join(f"({{{n}}}, {{}}, X{n}, X, {{0}})\nword a{n} {n}\n" for n in range(1, 201))
    text = str(crs.parse(f"variable X = .*\n{rules}").trace("a"))
    assert len(text.splitlines()) <= 40
    assert text.count("SOLUTION") + int(re.search(r"(\d+) more solutions", text)[1]) == 200


def test_a_long_derivation_keeps_its_ends_and_needs_no_recursion():
    morphology = crs.parse("variable X = .*\nword a 1\n({1}, {}, X, Xb, {0,1})")
    trace = morphology.trace("a" + "b" * 60)
    assert "… 50 more steps" in str(trace)
    assert "a(1,{})" in str(trace)
    deepest = morphology.trace("a" + "b" * 499)
    assert deepest.render("html", "full").count("<details") == 499


def test_the_full_view_points_to_the_table_and_cell(nouns):
    for trace in (nouns.trace("mouše"), nouns.trace("moucha", "sg,dat")):
        assert "žena: sg,dat (nouns.crs:20)" in trace.render(view="full")
        assert "palatal (nouns.crs:12)" in trace.render(view="full")
        assert "nouns.crs" not in str(trace)


def test_only_the_full_view_shows_that_no_earlier_rule_fits(nouns):
    trace = nouns.trace("mlze")
    assert "no earlier rule fits" not in str(trace)
    assert "no earlier rule fits" in trace.render(view="full")


def test_a_clash_prunes_the_path_and_the_trace_says_so():
    morphology = crs.parse(
        "category number = sg pl\nvariable X = .*\nword cat 1\n"
        "({1}, {sg}, X, X, {2})\n({2}, {pl}, X, Xs, {0})"
    )
    assert "sg and pl clash: pruned" in str(morphology.trace("cats"))
    assert "cat is an entry, but on the way to it sg and pl clash" in str(morphology.trace("cats"))
    assert "sg and pl clash: no solution" in str(morphology.trace("cat", "sg,pl"))


@pytest.mark.parametrize(
    ("word", "shown"),
    [
        ("ŽENY", ["ŽENY is also looked up as ženy", "ženy(0,{})", "SOLUTION"]),
        ("ženyli", ["the compound ženy + li", "ženy(0,{})", "li(0,{})"]),
        ("super-ženy", ["its last part, ženy", "SOLUTION"]),
        ("14", ["the shape [0-9]+"]),
        ("li", ["∈ D, but bound", "stands only in a compound"]),
        ("mlhy", ["not in D: its pattern is láska", "mlhy has no reading"]),
        ("vodám", ["voda(žena,{pl,dat})", "it could come from voda"]),
        ("ženyx", ["ženy is known, but does not join with x"]),
    ],
)
def test_a_trace_shows_where_the_answer_comes_from(nouns, word, shown):
    text = " ".join(str(nouns.trace(word)).split())
    assert [each for each in shown if each not in text] == []


def test_guessed_entries_are_marked():
    czech = bundled("czech")
    for trace in (czech.trace("blorbami", guess=True), czech.trace("blorba", "pl,ins", guess=True)):
        assert "guessed" in str(trace)
        assert "∈ D" not in str(trace) + str(trace.proofs)


def test_a_letter_does_not_print_like_a_variable():
    morphology = crs.parse("variable - = .*\nword a 1\n({1}, {}, -, ex\\--, {0})")
    assert "- → ex\\--" in str(morphology.trace("ex-a"))


def test_a_repeated_state_is_drawn_once():
    morphology = crs.parse("variable X = .*\nword a 1\n({1}, {}, X, X, {0,1})")
    assert morphology.trace("a", "").render(view="full").count("as above") == 1


def test_json_is_a_tree_and_then_the_results():
    result = run("analyze", "-m", "hajic", "nejnovější", "--trace=full", "--format", "json")
    tree, *readings = map(json.loads, result.out.splitlines())
    nodes = tree["nodes"]
    assert len(nodes) == 32
    assert [node["parent"] for node in nodes].count(0) == 4
    solutions = [node["state"]["meanings"] for node in nodes if node["solution"]]
    assert sorted(solutions) == sorted(reading["meanings"] for reading in readings)


@pytest.mark.parametrize("style", ["tsv", "flookup"])
def test_a_tree_leaves_tabular_output_as_it_is(style):
    asked = ("analyze", "-m", "hajic", "nového", "--format", style)
    traced = run(*asked, "--trace")
    assert traced.out == run(*asked).out
    assert "SOLUTION" in traced.err


def test_colour_is_for_a_terminal_and_users_text_stays_text(monkeypatch):
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.delenv("NO_COLOR", raising=False)
    lines = bundled("hajic").trace("[bold]\x1b[2J:smile:ý")._drawing.lines("folded")
    terminal, pipe = Terminal(), io.StringIO()
    show_lines(lines, terminal)
    show_lines(lines, pipe)
    assert "[bold]\\x1b[2J:smile:ý" in pipe.getvalue()
    assert "\x1b" in terminal.getvalue()
    assert re.sub("\x1b\\[[0-9;]*m", "", terminal.getvalue()) == pipe.getvalue()


def test_an_unknown_format_or_view_is_refused():
    trace = bundled("hajic").trace("nový")
    with pytest.raises(crs.RequestError, match="choose one of text, json"):
        trace.render("pdf")
    with pytest.raises(crs.RequestError, match="folded, full, proof"):
        trace.render(view="all")
