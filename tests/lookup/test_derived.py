"""The searches for derived words, the index and the exports against the forward definition."""

from itertools import islice

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run
from word_formation import PLAIN, PLAIN_TABLES, SOUND_RULES, SOUNDED, TABLES, readings

import crs
from crs.core import rewriting
from crs.morphology import workbench_of

FORMS = ["a+<S>", "<S>+b", "<S>+ab", "<S>", "<S>a -> <S>bb", "<S|flip>b", "b<S>a", "<S>+a / ba<S>"]
PATTERNS = ["x", "y", "z", "0"]
GRAMMAR = """category pos = px py
meanings m
table x : px\n  {} <S>\n  m <S>+a
table y : py\n  lemma <S>b\n  {} <S>b\n  m b+<S>
table z extends x\n  m <S|flip>
derive d z -> -
alternation flip\n  <S>a -> <S>b
"""
SOUNDS = ["", "  + -> ∅\n", "  a -> ∅ / a + _\n  + -> ∅\n", "  b -> p / _ .#.\n  + -> ∅\n"]
results = st.tuples(st.sampled_from(PATTERNS), st.sampled_from(FORMS)).map(" ".join)
lines = st.tuples(
    st.sampled_from("def"), st.sampled_from([*PATTERNS, "px"]), results | st.just("= b+<S>")
)
entries = st.tuples(
    st.text("ab", min_size=1, max_size=3), st.sampled_from([*PATTERNS, "x d=-", "x m=bab"])
)


def defined(description):
    """Each surface form of the nearest words with its readings, and whether those are all."""
    closure, found = description.closure, {}
    steps = list(islice(closure.descendants(closure.listed_lexemes()), 60))
    for word, label in [*closure.listed_lexemes(), *(link.derived for _, link in steps)]:
        assert label in description.labels(word)
        for meanings, underlying in rewriting.generate(description.system, word, label):
            for form in description.phonology.surface(underlying):
                found.setdefault(form, set()).add((closure.lemma(word), meanings))
    return found, len(steps) < 60


@settings(max_examples=40)
@given(
    st.lists(lines, min_size=1, max_size=3),
    st.lists(entries, min_size=1, max_size=3),
    st.sampled_from(SOUNDS),
    st.sampled_from(["", 'boundary "#"\n']),
    st.lists(st.text("ab", min_size=1, max_size=5), max_size=5),
)
def test_analysis_finds_what_the_lines_make_and_nothing_else(
    derives, words, sounds, boundary, others
):
    text = GRAMMAR + boundary + "".join("derive {} {} -> {}\n".format(*each) for each in derives)
    text += "".join(f"word {lemma} {pattern}\n" for lemma, pattern in words)
    morphology = crs.parse(f"{text}phonology\n{sounds}" if sounds else text.replace("+", ""))
    expected, is_whole = defined(workbench_of(morphology).interpreter.description)
    for form in [*sorted(filter(None, expected), key=len)[:25], *others]:
        found = {(each.lemma, frozenset(each.meanings)) for each in morphology.analyze(form)}
        assert (
            found == expected.get(form, set()) if is_whole else found >= expected.get(form, set())
        )
        for lemma, meanings in found:
            assert form in morphology.synth(lemma, meanings)


FINITE = """
derive able verb -> adjective <S>+able
derive er   verb -> noun      <S>+er
derive ness adj -> noun       <S>+ness
word love verb
word lock verb er=-
"""
WORDS = ["lovers", "loveers", "lovablenesss", "loveablenesss", "lockers", "lockable", "zippers"]


@pytest.mark.parametrize(
    "text",
    [(TABLES + FINITE).replace("+", ""), TABLES + FINITE + SOUND_RULES],
    ids=["plain", "sounded"],
)
def test_an_index_holds_derived_words_and_heeds_added_ones(text, tmp_path):
    (tmp_path / "g.crs").write_text(text, encoding="utf-8")
    assert run("compile", "-m", tmp_path / "g.crs", "-o", tmp_path / "g.crsc").status == 0
    compiled, plain = crs.load(tmp_path / "g.crsc"), crs.parse(text)
    assert workbench_of(compiled).backend.index is not None
    added = [["zipp", "verb"], ["lover", "noun", "pl=-"], ["loveer", "noun", "pl=-"]]
    for one, other in ((compiled, plain), (compiled.with_words(added), plain.with_words(added))):
        assert [readings(one, word) for word in WORDS] == [readings(other, word) for word in WORDS]
        for lemma in other.family("love").lemmas:
            assert str(one.table(lemma)) == str(other.table(lemma)) != ""


def test_under_a_cycle_a_compiled_file_answers_by_its_rules(tmp_path):
    (tmp_path / "g.crs").write_text(PLAIN, encoding="utf-8")
    result = run("compile", "-m", tmp_path / "g.crs", "-o", tmp_path / "g.crsc")
    assert result.status == 0 and "the cycle reverse → reverse" in result.out + result.err
    assert readings(crs.load(tmp_path / "g.crsc"), "unununlocked") == ["unununlock verb,past"]


def exported(morphology, folder, **options):
    notes = morphology.export("fullform", folder / "forms.txt", **options)
    rows = (folder / "forms.txt").read_text(encoding="utf-8").splitlines()
    return [row.split("\t") for row in rows], notes


@pytest.mark.parametrize("text", [PLAIN, SOUNDED], ids=["plain", "sounded"])
def test_an_export_says_where_it_stops(text, tmp_path):
    morphology = crs.parse(text)
    for depth, last, beyond in [(0, "lock", "unlock"), (None, "ununlock", "unununlock")]:
        rows, [note] = exported(morphology, tmp_path, depth=depth)
        forms = {form for form, _, _ in rows}
        assert last in forms and beyond not in forms and f"such as {beyond}." in note
        assert all(f"{lemma} {cell}" in readings(morphology, form) for form, lemma, cell in rows)
    rows, notes = exported(morphology, tmp_path, lemmas=["unlockable"])
    assert (rows, notes) == ([["unlockable", "unlockable", "adj"]], [])


def test_a_large_lexicon_is_exported_to_fewer_steps(tmp_path, monkeypatch):
    monkeypatch.setattr("crs.lookup.derived.listing._USUAL_MOST", 10)
    rows, [note] = exported(crs.parse(PLAIN), tmp_path)
    assert ["unlock", "unlock", "verb"] in rows and "more than 1 step, such as ununlock" in note


def test_an_export_without_a_cycle_is_whole(tmp_path):
    rows, notes = exported(crs.parse(TABLES + FINITE + SOUND_RULES), tmp_path)
    assert ["lovablenesss", "lovableness", "noun,pl"] in rows and notes == []


def test_guessing_learns_an_affix_from_its_line():
    text = f"{PLAIN_TABLES}open verb adj noun\nderive able verb -> adjective <S>able\n"
    verbs = ["lock", "load", "read", "drink", "print", "break", "wash", "bend"]
    morphology = crs.parse(text + "".join(f"word {verb} verb\n" for verb in verbs))
    assert [each.source for each in morphology.analyze("readable", guess=True)] == ["lexicon"]
    assert str(morphology.analyze("blinkable", guess=True)[0].meanings) == "adj"
