"""Checks, explanations, proofs, guesses and the index, where there are sound rules."""

import json
import re

import pytest
from support import ROOT, bundled, run

import crs

NOUNS = """\
variable V = [aeiou]
variable vowel = [aeiou]
table noun
  {}   <S>
  pl   <S>+s
word kaNpat noun
word tana noun
phonology
"""
NASAL = "nasal: N -> m / _ p"
STORED = ROOT / "tests" / "stored" / "english-2.jsonl"


def with_rules(*rules):
    return crs.parse(NOUNS + "".join(f"  {rule}\n" for rule in rules) + "meanings pl", name="g")


def warnings(morphology):
    return "\n".join(str(each) for each in morphology.check() if each.severity == "warning")


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ([NASAL, "+ -> ∅"], "^$"),
        ([NASAL, "+ -> ∅", "a (->) e", "a (->) e"], "^$"),
        (["p -> m / m _", NASAL, "+ -> ∅"], "g:9.* fit kampat, which nasal makes only later"),
        ([NASAL, "+ -> ∅", "s -> z / V + _"], "g:11.* fit tana.s, but . -> ∅ has made that tanas"),
        ([NASAL, "+ -> ∅", "t -> d / _ C"], "no form has the letter C"),
        ([NASAL, "+ -> ∅", "t -> d / _ vowl"], r"vowl is no variable(.|\n)*Did you mean vowel"),
        ([NASAL, "+ -> ∅", "x -> y"], "no form has its target"),
        ([NASAL, "+ -> ∅", "t -> d / p _"], "its context holds in no form"),
        (["N -> m / _ t", "+ -> ∅"], "g:9.* abstract symbol N reaches the surface in kaNpat"),
        ([NASAL], "g:5.* abstract symbol . reaches the surface"),
    ],
)
def test_check(rules, expected):
    assert re.search(expected, warnings(with_rules(*rules)))


def test_check_names_a_limit_and_blames_no_rule_for_it(monkeypatch):
    monkeypatch.setattr("crs.base.limits.SURFACE_FORMS", 100)
    morphology = with_rules(NASAL, "a (->) e", "g -> k", "+ -> ∅")
    found = warnings(morphology.with_words({"g" + "a" * 8: "noun"}))
    assert "more variants than the limit" in found and "never applies" not in found


def test_a_long_word_is_guessed():
    stem = "ba" * 42 + "k"
    readings = bundled("english").analyze(f"{stem}ing", guess=True)
    assert f"{stem}e" in [each.lemma for each in readings]


def test_a_guessed_lemma_is_composed():
    noun = crs.parse("meanings nom\ntable noun\n  nom <S>\u064f\nword حَقّ noun")
    assert [each.lemma for each in noun.analyze("كَلّٰبُ", guess=True)] == ["كَلّٰب"]
    verb = crs.parse("meanings adn\ntable v\n  lemma <S>다\n  adn <S>\u11ab\nword 가다 v")
    assert [each.lemma for each in verb.analyze("가로지른", guess=True)] == ["가로지르다"]


def test_the_capital_of_a_name_is_no_abstract_symbol():
    assert not warnings(with_rules(NASAL, "+ -> ∅").with_words({"Nata": "noun"}))
    assert bundled("turkish").with_words({"Ankara": "ev"}).synth("Ankara", "sg,loc") == ["Ankarada"]


@pytest.mark.parametrize(
    ("rules", "lemma", "forms", "warning"),
    [
        ("alternation t\n  <A>Np<B> -> <A>mp<B>", "aNpaNp", "aNpamp ampaNp", "`phonology`"),
        ("variable V = [aɛɛ́]\ntable t\n  {} bV<B> -> bVbV<B>", "bɛ́ti", "bɛbɛ́ti", "combining mark"),
    ],
)
def test_a_table_that_does_a_sound_rules_work(rules, lemma, forms, warning, tmp_path):
    path = tmp_path / "g.crs"
    path.write_text(f"variable A = .*\nvariable B = .*\n{rules}\nword {lemma} t", encoding="utf-8")
    assert warning in run("check", path).out
    result = run("synth", "-m", path, lemma, "")
    assert (result.status, sorted(result.out.split())) == (0, forms.split())
    assert warning in result.err


def test_a_context_outside_the_block():
    assert "`phonology`" in warnings(crs.parse("alternation t\n  N -> m / _p\nword N t"))
    for text in ("alternation t\n  N -> m / _ p", "N -> m / _ p"):
        with pytest.raises(crs.FileError, match="`phonology`"):
            crs.parse(text)


@pytest.mark.parametrize(
    ("text", "kind"),
    [
        ("! nouns\nLEXICON Root\ncat # ;\n", "a lexc file"),
        ("# rules\ndefine V [a|e];\nregex V;\n", "an xfst or foma file"),
        ('Alphabet\n a b ;\nRules\n"r" a:b <=> _ a ;\n', "a twolc file"),
    ],
)
def test_a_grammar_for_another_tool_is_named(text, kind):
    with pytest.raises(crs.FileError, match=kind) as caught:
        crs.parse(text)
    assert len(caught.value.problems) == 1


@pytest.mark.parametrize(
    ("rules", "wanted", "reason"),
    [
        ([NASAL, "p -> m / m _"], "kammat", "from kaNpat, by nasal, then p -> m / m _"),
        (
            [NASAL, "p -> m / m _"],
            "kampat",
            "nasal (g:9) comes before p -> m / m _ (g:10) and feeds",
        ),
        (["p -> m / m _", NASAL], "kammat", "before nasal (g:10), which is too late to feed it"),
        (["p -> b", NASAL], "kambat", "comes before nasal (g:10) and bleeds it"),
        ([NASAL, "p -> b"], "kaNbat", "which is too late to bleed it"),
        ([NASAL], "kaNpat", "nasal (g:9) applies to ka[N]pat and makes kampat"),
        (["N -> m / _ b"], "kampat", "needs b on the right, where there is pat"),
        (["k -> g / V _"], "gaNpat", "needs V on the left, where the word starts"),
        (["a -> e / k _ , e Np _"], "keNpet", "With // it gives keNpet"),
    ],
)
def test_why(rules, wanted, reason):
    assert reason in with_rules(*rules).why("kaNpat", "", wanted).reason


@pytest.mark.parametrize("view", ["folded", "full"])
def test_the_derivation_table(view):
    trace = with_rules(NASAL, "x -> y", "+ -> ∅").trace("kaNpat", "pl").render("text", view)
    lines = [line.replace("│", "").split() for line in trace.splitlines()]
    first = lines.index(["underlying", "kaNpat+s"])
    assert lines[first : first + 4] == [
        ["underlying", "kaNpat+s"],
        ["nasal", "ka[m]pat+s", "N", "→", "m"],
        ["+", "->", "∅", "kampat[]s", "+", "→", "∅"],
        ["surface", "kampats"],
    ]


def test_a_stored_proof_of_version_2():
    assert {json.loads(line)["version"] for line in STORED.read_text("utf-8").splitlines()} == {2}
    assert run("verify", STORED).out.endswith("3 verified, 0 failed\n")


@pytest.mark.parametrize("request_", [("kammats",), ("kaNpat", "pl")], ids=["back", "forward"])
@pytest.mark.parametrize(
    ("spoil", "flaw"),
    [
        (lambda sounds: None, "holds"),
        (lambda sounds: sounds["steps"].pop(0), "nasal comes next, and makes kampat+s"),
        (lambda sounds: sounds["steps"].reverse(), "nasal comes next"),
        (lambda sounds: sounds["steps"][0]["sites"][0].update(start=1), "nasal comes next"),
        (lambda sounds: sounds["steps"][1].update(word="kammit+s"), "step"),
        (lambda sounds: sounds["steps"].append(sounds["steps"][0]), "no sound rule N -> m / _ p"),
        (lambda sounds: sounds.update(surface="kammatz"), "end with kammats, not kammatz"),
    ],
)
def test_verify_runs_the_sound_rules(request_, spoil, flaw, tmp_path):
    path = tmp_path / "g.crs"
    path.write_text(f"{NOUNS}  {NASAL}\n  p -> m / m _\n  + -> ∅\nmeanings pl", encoding="utf-8")
    proof = json.loads(crs.load(path).trace(*request_).proofs[0].render("json"))
    spoil(proof["derivations"][0]["sounds"])
    result = run("verify", "-", stdin=json.dumps(proof))
    assert flaw in result.out and result.status == (flaw != "holds")


@pytest.mark.parametrize(
    ("language", "word", "lemma"),
    [
        ("english", "blogging", "blog"),
        ("english", "glitches", "glitch"),
        ("turkish", "gözlüğümüzden", "gözlük"),
        ("finnish", "karkeissa", "karkki"),
    ],
)
def test_guessing_undoes_the_rules(language, word, lemma):
    [best, *_] = bundled(language).analyze(word, guess=True)
    assert (best.lemma, best.source) == (lemma, "guess")
    assert word in bundled(language).synth(lemma, best.meanings, guess=True)


def test_learning_from_surface_forms():
    assert "submerge\twalk" in run("learn", "-m", "english", "submerge", "submerging").out
    assert "compel\tadmit" in run("learn", "-m", "english", "compel", "compelled").out


@pytest.mark.parametrize("language", ["english", "finnish"])
def test_the_index_answers_as_the_interpreter_does(language, tmp_path):
    assert run("compile", "-m", language, "-o", tmp_path / "m.crsc").status == 0
    compiled, interpreter = crs.load(tmp_path / "m.crsc"), bundled(language)._workbench.interpreter
    for lemma, [label, *_] in list(interpreter.description.dictionary.items())[::4]:
        for form, _, meanings, *_ in interpreter.entry_paradigm(lemma, label):
            assert [each[1:3] for each in compiled.analyze(form)] == interpreter.readings(form)
            assert compiled.synth(lemma, meanings) == [
                f for f, _ in interpreter.forms(lemma, meanings)
            ]
