"""Saved proofs: true ones verify, also after harmless edits, and no altered one does."""

import copy
import json
import re

import pytest
from grammars_at_random import MEANINGS, grammars, subsets
from hypothesis import Phase, given, settings
from hypothesis import strategies as st
from support import bundled, run
from toy_grammars import NOUNS

import crs
from crs.errors import Place
from crs.explain.proofs.prover import MOST_PROOFS
from crs.explain.proofs.saved import read_proof
from crs.explain.proofs.verification import first_flaw

SAVE = ("--trace=proof", "--format", "json")


def flaw(morphology, proof):
    return first_flaw(
        morphology._workbench.interpreter, read_proof(json.dumps(proof), Place("proof"))[1]
    )


def saved(trace):
    return [json.loads(line) for line in trace.render("json", "proof").splitlines()]


def changed(proof, path, value):
    """A copy with another value at a path such as `conclusion.form`."""
    proof = inner = copy.deepcopy(proof)
    *keys, last = (int(key) if key.isdigit() else key for key in path.split("."))
    for key in keys:
        inner = inner[key]
    inner[last] = value
    return proof


def string_paths(value, path=""):
    if isinstance(value, str):
        yield path[1:]
    elif isinstance(value, dict | list):
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            if key not in ("origin", "morphology", "format", "direction", "source"):
                yield from string_paths(inner, f"{path}.{key}")


@pytest.fixture(scope="module")
def nouns():
    return crs.parse(NOUNS, name="nouns.crs")


@pytest.fixture(scope="module")
def figure_2():
    [proof] = saved(bundled("hajic").trace("podlý", "sup,masc,pl,acc"))
    return proof


def test_a_step_shows_its_rule_place_bindings_and_conditions():
    [proof] = bundled("hajic").trace("podlý", "sup,masc,pl,acc").proofs
    lines = [" ".join(line.split()) for line in str(proof).splitlines()]
    assert lines[3:8] == [
        "1. ⇒ nejpodlejší(3,{masc,pl,acc})",
        "by ({2}, {sup}, -Lý, nej-Lejší, {3})",
        "at patterns/hajic.crs:18",
        "with -=pod L=l",
        "since pod ∈ t(-) = .*; l ∈ t(L) = [lz]; {sup} ⊆ F",
    ]


def test_two_derivations_are_one_reading_with_two_proofs():
    rules = "variable X = .*\nword a 1\n({1}, {}, X, X, {2,3})\n({2,3}, {}, X, Xb, {0})"
    morphology = crs.parse(rules)
    assert len(morphology.analyze("ab")) == 1
    assert len(morphology.trace("ab").proofs) == len(morphology.trace("a", "").proofs) == 2


def test_a_tangle_of_cycles_beside_the_only_path_is_not_searched_for_proofs():
    labels = ",".join(map(str, range(1, 30)))
    rules = f"({{{labels}}}, {{}}, X, X, {{{labels}}})\n({{1}}, {{}}, X, X, {{0}})"
    assert len(crs.parse(f"variable X = .*\nword a 1\n{rules}").trace("a", "").proofs) == 1


def test_too_many_proofs_are_cut_short_with_a_word():
    rules = "".join(f"({{{n}}}, {{}}, X, X, {{{n - 1}}})\n" * 2 for n in range(1, 41))
    proofs = crs.parse(f"variable X = .*\nword a 40\n{rules}").trace("a").proofs
    assert len(proofs) == MOST_PROOFS
    assert f"only the first {MOST_PROOFS} proofs" in str(proofs[0])


@pytest.mark.parametrize(
    "asked",
    [
        *("mlze", "ŽENY", "ženyli", "super-ženy", "14"),
        *("mlha sg,dat", "žena+li pl,nom", "super-žena pl,nom", "14 sg"),
    ],
)
def test_a_proof_verifies_but_not_with_any_string_altered(nouns, asked):
    [proof] = saved(nouns.trace(*asked.split()))
    assert flaw(nouns, proof) is None
    for path in string_paths(proof):
        assert flaw(nouns, changed(proof, path, "masc")), path


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("derivations.0.steps.0.rule.right", "-Lejší", "step 1: the morphology has no such rule"),
        ("derivations.0.steps.0.bindings", {"-": "po", "L": "dl"}, "step 1: 'dl' is not in t(L)"),
        ("derivations.0.steps.0.bindings", {"-": "pod"}, "step 1: the rule's variables are - L"),
        ("derivations.0.steps.1.bindings.-", "podl", "step 2: with these bindings the rule takes"),
        (
            "derivations.0.steps.1.state.word",
            "podlé#",
            "step 2: with these bindings the rule gives",
        ),
        ("derivations.0.steps.0.state.label", "0", "step 1: the rule does not lead to the label"),
        ("derivations.0.steps.0.state.meanings", [], "step 1: the rule leaves the meanings"),
        ("derivations.0.start.meanings", ["masc"], "step 1: the rule uses sup, which is not in F"),
        ("derivations.0.entry.label", "1", "the entry: (podlý, 1) is not in D"),
        ("derivations.0.entry.source", "guess", "the conclusion: its source"),
        ("derivations.0.steps", [], "the end"),
        ("derivations", [], "the conclusion"),
        ("conclusion.meanings", ["sup", "masc", "pl", "nom"], "the conclusion"),
        ("conclusion.meanings", ["sup"], "the conclusion"),
        ("direction", "analysis", "the start"),
    ],
)
def test_the_first_bad_step_is_named(figure_2, path, value, expected):
    assert flaw(bundled("hajic"), changed(figure_2, path, value)).startswith(expected)


@settings(max_examples=40, phases=[Phase.generate])
@given(st.one_of(grammars(), grammars(cyclic=True)))
def test_traces_proofs_and_why_agree_with_the_engine_on_random_grammars(grammar):
    morphology = crs.parse(grammar.text)
    lemma = grammar.entries[0][0]
    for meanings in subsets(MEANINGS):
        forms = morphology.synth(lemma, meanings)
        explanation = morphology.why(lemma, meanings)
        assert bool(explanation) == bool(forms)
        assert explanation.reason in str(explanation)
        traces = [(morphology.trace(lemma, meanings), len(forms))]
        for form in ["aba", *(form for form in forms if 0 < len(form) < 6)][:3]:
            traces.append((morphology.trace(form), len(morphology.analyze(form))))
        for trace, answers in traces:
            assert len({proof.reading for proof in trace.proofs}) == answers
            assert ("SOLUTION" in str(trace)) == bool(answers)
            assert not any(flaw(morphology, proof) for proof in saved(trace))


def test_a_path_whose_meanings_clash_is_no_proof():
    rules = "variable X = .*\nword cat 1\n({1}, {sg}, X, X, {2})\n({2}, {pl}, X, Xs, {0})"
    plain, typed = (crs.parse(f"{how} sg pl\n{rules}") for how in ("meanings", "category n ="))
    assert flaw(typed, saved(plain.trace("cats"))[0]) == "step 2: pl and sg clash"
    assert flaw(typed, saved(plain.trace("cat", "sg,pl"))[0]) == "the start: pl and sg clash"


def test_a_proof_outlives_moved_lines_and_renumbered_labels(nouns):
    earlier = (
        "alternation other\n  <S>ak -> <S>\n  <S>k -> <S>c\n"
        "table first : noun\n  sg <S|palatal>i\n  pl <S|other>\nword duch first\n"
    )
    edited = crs.parse(earlier + NOUNS, name="nouns.crs")
    before, after = (each.trace("mlze") for each in (nouns, edited))
    numbered = [re.findall(r"palatal~\d+", str(each.proofs)) for each in (before, after)]
    assert numbered[0] != numbered[1]
    assert flaw(edited, saved(before)[0]) is None
    changed_rule = crs.parse(NOUNS.replace("<S>h  -> <S>z", "<S>h  -> <S>ž"))
    assert flaw(changed_rule, saved(before)[0]).startswith("step 2")


def test_verify_needs_no_morphology_named(tmp_path):
    proofs = tmp_path / "proofs.json"
    proofs.write_text(run("analyze", "-m", "hajic", "nejnovější", *SAVE).out, encoding="utf-8")
    result = run("verify", proofs)
    assert (result.status, result.out.splitlines()[-1]) == (0, "3 verified, 0 failed")


def test_verify_finds_own_files_where_they_were_or_beside_the_proof(tmp_path):
    folder = tmp_path / "first"
    folder.mkdir()
    (folder / "nouns.crs").write_text(NOUNS, encoding="utf-8")
    (folder / "more.tsv").write_text("voda\tžena\n", encoding="utf-8")
    made = run("analyze", "-m", folder / "nouns.crs", "-l", folder / "more.tsv", "vodám", *SAVE)
    (folder / "proof.json").write_text(made.out, encoding="utf-8")
    assert run("verify", "-", stdin=made.out).status == 0
    moved = folder.rename(tmp_path / "second")
    assert run("verify", moved / "proof.json").status == 0
    lost = run("verify", "-", stdin=made.out)
    assert lost.status == 2
    assert "Name the morphology with -m" in lost.err
    without_lexicon = run("verify", "-m", moved / "nouns.crs", moved / "proof.json")
    assert without_lexicon.status == 1
    assert "fails at the entry: (voda, žena) is not in D" in without_lexicon.out


def test_an_entry_that_is_assumed_is_named():
    made = run("synth", "-m", "hajic", "--start", "2", "malý", "masc,sg,acc", *SAVE)
    assert "holds, assuming the entry (malý, 2)" in run("verify", "-", stdin=made.out).out


def test_a_guess_cannot_pass_for_an_entry():
    czech = bundled("czech")
    proof = saved(czech.trace("blorbami", guess=True))[0]
    assert flaw(czech, proof) is None
    proof = changed(proof, "conclusion.source", "lexicon")
    assert flaw(czech, proof).startswith("the conclusion")
    assert flaw(czech, changed(proof, "derivations.0.entry.source", "lexicon")).startswith(
        "the entry"
    )


@pytest.mark.parametrize(
    ("path", "value", "expected"),
    [
        ("version", 4, "A newer crs made it"),
        ("version", True, "field version"),
        ("format", "other", "not a saved proof"),
        ("derivations.0.steps.1.bindings.-", 7, "derivations[0].steps[1].bindings.-"),
        ("conclusion", None, "field conclusion"),
        ("morphology.name", None, "made in memory"),
    ],
)
def test_a_malformed_proof_is_bad_input(figure_2, path, value, expected):
    result = run("verify", "-", stdin=json.dumps(changed(figure_2, path, value)))
    assert result.status == 2
    assert "standard input:1" in result.err
    assert expected in result.err


@pytest.mark.parametrize("text", ["", "\n", "{", "[]", "[" * 100_000], ids=len)
def test_a_file_with_no_proof_is_bad_input(text):
    assert run("verify", "-", stdin=text).status == 2
