"""Derived words in brackets, trees, traces, proofs, `why` and `check`."""

import json

import pytest
from support import ROOT, bundled, run, typeset
from word_formation import PLAIN, PLAIN_TABLES, SOUNDED, brackets

import crs

both = pytest.mark.parametrize("text", [PLAIN, SOUNDED], ids=["plain", "sounded"])


@pytest.fixture
def path(text, tmp_path):
    (tmp_path / "g.crs").write_text(text, encoding="utf-8")
    return tmp_path / "g.crs"


@both
@pytest.mark.parametrize("command", ["gloss", "structure"])
def test_a_line_of_brackets_for_each_structure(path, command):
    result = run(command, "-m", path, "unlockable", "lockered", "locked", "--format", "brackets")
    assert result.out.splitlines() == [
        "[[un [lock]] able]\tunlockable\tadj",
        "[un [[lock] able]]\tunlockable\tadj",
        "[[[lock] er]]\tlocker\tverb,past",
        "[lock]\tlock\tverb,past",
    ]
    assert run(command, "-m", path, "unknow", "--format", "brackets").status == 1


@both
def test_opting_out_and_blocking_take_structures_away(text):
    assert brackets(crs.parse(text), "unknowable") == ["[un [[know] able]]"]
    listed = crs.parse(f"{text}\nword lockable adjective")
    assert brackets(listed, "unlockable") == ["[[un [lock]] able]", "[un [lockable]]"]


def test_a_change_inside_the_word_is_a_process():
    text = f"{PLAIN_TABLES}derive ablaut verb -> noun <A>i<B> -> <A>o<B>\nword sing verb"
    assert brackets(crs.parse(text), "songs") == ["[[sing] \\ablaut]"]


def test_compounds_and_words_with_no_entry():
    assert brackets(bundled("german"), "Haustischchen") == ["[[Haus] [[Tisch] chen]]"]
    morphology = crs.parse(f"{PLAIN}hyphen -\nshape [0-9]+ = noun")
    assert brackets(morphology, "self-locker") == ["[self [[[lock] er]]]", "[self [[lock] er]]"]
    assert brackets(morphology, "12") == ["[12]"]
    assert "(guess)" in repr(morphology.structure("looked", guess=True))


@both
def test_the_base_of_a_guessed_word(text):
    guessed = crs.parse(text).structure("unblockable", guess=True)
    found = {each.brackets for each in guessed if "adj" in each.reading.meanings}
    assert found == {"[[un [block]] able]", "[un [[block] able]]"}


def test_the_labelled_tree(tmp_path):
    structures = crs.parse(f"{SOUNDED}derive odd verb -> noun <S>&_\\#").structure("lovered")
    assert repr(structures).splitlines() == [
        "[[[love] er]]",
        "lover       verb",
        "├─ lover    noun",
        "│  ├─ love  verb",
        "│  └─ -er   er",
        "└─ -∅       zero",
    ]
    awkward = crs.parse(f"{PLAIN}derive odd verb -> noun <S>&_,=%]\\<b>").structure("lock&_,=%]<b>")
    assert "&lt;b&gt;" in awkward._repr_html_() and "<b>" not in awkward._repr_html_()
    structures += awkward
    (tmp_path / "tree.tex").write_text(structures.render("latex"), encoding="utf-8")
    assert typeset(tmp_path / "tree.tex")


def test_too_many_structures_are_refused(monkeypatch):
    monkeypatch.setattr("crs.base.limits.STRUCTURES", 3)
    with pytest.raises(crs.LimitError, match="more structures than the limit of 3"):
        crs.parse(PLAIN).structure("unununlockable")


@both
def test_the_words_that_a_lemma_gives(path):
    result = run("derive", "-m", path, "lock", "--depth", 1)
    assert result.out.splitlines()[:-1] == [
        "lock         verb",
        "├─ unlock    verb  reverse",
        "├─ lockable  adj   able",
        "└─ locker    noun  er",
    ]
    assert "such as ununlock. There is the cycle reverse → reverse. --depth 2" in result.out
    rows = run("derive", "-m", path, "lockable", "--format", "tsv", "--depth", 1).out
    assert rows == "unlockable\tadj\tlockable\tneg\t[un [[lock] able]]\n"
    assert "unlockable" in crs.load(path).family("lock")._repr_html_()
    assert run("derive", "-m", path, "lokc").status == 1
    assert "no `derive` lines" in run("derive", "-m", "hajic", "nový").err


def test_a_conversion_is_listed_under_its_base():
    assert [each[:4] for each in crs.parse(PLAIN).family("locker", depth=1)] == [
        ("locker", "verb", "locker", "zero")
    ]


@both
@pytest.mark.parametrize("format", ["text", "json", "html", "svg", "dot", "latex"])
@pytest.mark.parametrize("view", ["folded", "full", "proof"])
def test_a_trace_goes_down_to_the_listed_entry(text, format, view):
    morphology = crs.parse(text)
    for trace in (morphology.trace("unlockers"), morphology.trace("unlocker", "pl")):
        assert "reverse" in trace.render(format, view)


@both
def test_each_structure_has_a_proof_that_verifies(path):
    saved = run("analyze", "-m", path, "unlockable", "--trace=proof", "--format", "json").out
    saved += run("synth", "-m", path, "locker", "pl", "--trace=proof", "--format", "json").out
    proofs = list(map(json.loads, saved.splitlines()))
    names = [[x["derive"] for x in each["derivations"][0]["formation"]] for each in proofs]
    assert names == [["reverse", "able"], ["able", "neg"], ["er"]]
    assert "3 verified, 0 failed" in run("verify", "-", stdin=saved).out


@pytest.mark.parametrize("text", [PLAIN])
@pytest.mark.parametrize(
    ("old", "new", "flaw"),
    [
        ("lock", "know", "reverse does not derive (unknow, verb) from know"),
        ("lock", "look", "(look, verb) is not listed"),
        ('"derive": "reverse"', '"derive": "neg"', "neg does not derive"),
        ('"formation"', '"other"', "(unlock, verb) is not listed"),
    ],
)
def test_a_forged_derivation_fails(path, old, new, flaw):
    saved = run("analyze", "-m", path, "unlocked", "--trace=proof", "--format", "json").out
    result = run("verify", "-m", path, "-", stdin=saved.replace(old, new))
    assert result.status == 1 and flaw in result.out


def test_a_stored_proof_of_version_3():
    result = run("verify", ROOT / "tests" / "stored" / "english-3.jsonl")
    assert "4 verified, 0 failed" in result.out


@both
@pytest.mark.parametrize(
    ("lemma", "reason"),
    [
        ("unknow", "would make unknow of know, but that entry opts out, with reverse=-"),
        ("ununknow", "that entry opts out"),
        ("happyer", "takes verb, so it does not make happyer of happy"),
    ],
)
def test_why_a_word_is_not_derived(text, lemma, reason):
    morphology = crs.parse(text)
    assert reason in morphology.why(lemma, "").reason
    assert reason in " ".join(morphology.trace(lemma).render().split())


def test_why_of_a_derived_lemma_blames_the_sound_rule():
    morphology = crs.parse(SOUNDED)
    assert "e-deletion" in morphology.why("lover", "pl", "loveers").reason
    assert "the sound rules make that lover" in morphology.why("loveer", "pl").reason
    assert "derive er" in repr(morphology.why("lover", "pl", "lovers"))


@pytest.mark.parametrize(
    ("more", "message"),
    [
        ("derive d noun -> verb <S>ify", "no entry has the pattern or the meanings noun"),
        ("derive d verb -> noun <S>q -> <S>", "its form fits none of its bases, such as lock"),
        ("derive d verb -> noun <S>\nword lock noun", "listed words of the same class block"),
        ("derive d verb -> -\nderive d verb -> noun <S>er", "taken by an earlier line"),
        (
            "derive d verb -> ty <S>er\ntable ty\n  lemma <S>y\n  sg <S>y",
            "locker, which has no forms",
        ),
        ("derive d verb -> noun <S>er\nword cat noun d=-", "cat opts out of d, which does not"),
        ("derive d verb -> verb un<S>", "a cycle of derivations: d → d"),
        ("derive d verb -> verb un<S>\nword go verb past=went", "from the irregular go"),
    ],
)
def test_check(more, message):
    problems = crs.parse(f"{PLAIN_TABLES}word lock verb\n{more}").check()
    assert any(message in each.message for each in problems), problems


def test_check_knows_what_only_derived_words_use():
    more = "alternation round\n  <A>o<B> -> <A>ö<B>\nderive dim verb -> noun <S|round>chen\n"
    assert [each.message for each in crs.parse(SOUNDED + more).check()] == [
        "a cycle of derivations: reverse → reverse"
    ]
