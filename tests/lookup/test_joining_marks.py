"""Every form that we make, we read back, though Unicode composes or reorders its marks."""

import sys
import unicodedata

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import run

import crs
from crs.core.rewriting import generate
from crs.language.joining_marks import joins_letter_before
from crs.morphology import workbench_of

# The letters of lemmas, and those of affixes.
SCRIPTS = {
    "tones": (["b", "a", "á", "ɛ", "ɛ́", "ọ"], ["\u0301", "\u0300", "\u0323", "a", "ɛ"]),
    "arabic": (["ب", "ا", "قّ", "حَ"], ["\u064f", "\u064e", "\u0651", "\u0653", "ن"]),
    "hebrew": (["ב", "בּ", "שׁ"], ["\u05b4", "\u05b8", "\u05bc", "ם"]),
    "hangul": (["가", "먹", "오"], ["\u11ab", "\u11af", "다", "\u1112", "\u1161"]),
    "tamil": (["க", "கெ"], ["\u0bbe", "\u0bd7", "ம"]),
}


@st.composite
def grammars(draw):
    letters, affixes = map(st.sampled_from, SCRIPTS[draw(st.sampled_from(sorted(SCRIPTS)))])
    affix = st.lists(affixes, min_size=1, max_size=2).map("".join)
    rows = [
        f"table first\n  a <S>{draw(affix)}\n  b {draw(letters)}<S>",
        f"  c <A>{draw(letters)[0]}<B> -> <A>{draw(letters)[0]}<B>",
        f"table second\n  d <S>{draw(affix) if draw(st.booleans()) else draw(letters)}",
        "table all = first second?",
    ]
    lemmas = draw(st.sets(st.lists(letters, min_size=1, max_size=3).map("".join), min_size=1))
    return "\n".join(["meanings a b c d", *rows, *(f"word {x} all" for x in sorted(lemmas)[:4])])


@settings(max_examples=40)
@given(text=grammars())
def test_each_engine_reads_back_what_the_plain_one_makes(text, tmp_path_factory):
    folder = tmp_path_factory.mktemp("marks")
    (folder / "g.crs").write_text(text, encoding="utf-8")
    assert run("compile", "-m", str(folder / "g.crs"), "-o", str(folder / "g.crsc")).status == 0
    description = workbench_of(crs.parse(text)).interpreter.description
    made = {
        (unicodedata.normalize("NFC", form), lemma, meanings)
        for lemma in description.dictionary
        for meanings, form in generate(description.system, lemma, "all")
    }
    for morphology in (crs.parse(text), crs.load(folder / "g.crsc")):
        read = {
            (each.form, each.lemma, frozenset(each.meanings))
            for form, _, _ in made
            for each in morphology.analyze(form)
        }
        assert read == made
        assert all(form in morphology.synth(lemma, meanings) for form, lemma, meanings in made)


@pytest.mark.parametrize(
    ("rows", "lemma", "form"),
    [
        ("x <S>\u0301", "ina", "iná"),
        ("x <S>\u064f", "حَقّ", "حَقُّ"),
        ("x <S>다 -> <S>\u11ab", "가다", "간"),
        ("x <A>ɛ<B> -> <A>e<B>", "bɛ́la", "béla"),
    ],
)
def test_a_composed_form_has_its_proof(rows, lemma, form):
    morphology = crs.parse(f"meanings x\ntable t\n  {rows}\nword {lemma} t")
    form = unicodedata.normalize("NFC", form)
    assert morphology.synth(lemma, "x") == [form]
    assert morphology.why(lemma, "x", form)
    assert "SOLUTION" in str(morphology.trace(form))


@settings(max_examples=15)
@given(text=grammars())
def test_a_form_whose_marks_have_joined_is_traced_to_an_unlisted_lemma(text):
    interpreter = workbench_of(crs.parse(text)).interpreter
    description = interpreter.description
    for lemma, labels in description.dictionary.items():
        for _, made in generate(description.system, lemma, labels[0]):
            found = interpreter.backward.entries(unicodedata.normalize("NFC", made), None)
            assert (lemma, labels[0]) in {each[:2] for each in found}


def test_every_character_that_composes_is_known():
    seconds = set()
    for character in map(chr, range(sys.maxunicode // 8)):
        parts = unicodedata.decomposition(character).split()
        if len(parts) == 2 and parts[0][0] != "<" and unicodedata.is_normalized("NFC", character):
            seconds.add(chr(int(parts[1], 16)))
    assert len(seconds) > 50
    assert [each for each in seconds if not joins_letter_before(each)] == []


def test_a_derived_word_is_composed_too():
    morphology = crs.parse(
        "meanings pl\ntable v\n  {} <S>\ntable n\n  pl <S>s\n"
        "derive agent v -> n <S>\u0301\nword ina v"
    )
    assert morphology.synth("iná", "pl") == ["inás"]
    assert [each.lemma for each in morphology.analyze("inás")] == ["iná"]


def test_prefixes_that_are_only_marks_are_read_back():
    marks = {"a": "\u05b4", "b": "\u05bc", "c": "\u05c1"}
    tables = "".join(f"table {name}\n  {name} {mark}<S>\n" for name, mark in marks.items())
    morphology = crs.parse(
        f"meanings a b c d\n{tables}table d\n  d ש<S>\ntable all = a? b? c? d\nword לם all"
    )
    readings = list(morphology.table("לם"))
    assert len(readings) == 8
    assert all(each in morphology.analyze(each.form) for each in readings)
