"""An induced grammar loses nothing, reads like a grammar book, and predicts."""

import random
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from made_up import induced, noun, prefixing, sample, stems, verb, verbs, wrong

import crs


def tables_of(text):
    return re.findall(r"^table (\S+).*# (\d+) lemma", text, re.MULTILINE)


@pytest.fixture(scope="module")
def conjugations():
    return induced(sample(verbs(), 0.7))


def test_three_conjugations_and_one_exception(conjugations):
    text, morphology = conjugations
    assert [(name[-2:], count) for name, count in tables_of(text)] in (
        [("ar", "36"), ("er", "12"), ("ir", "12")],
        [("ar", "36"), ("ir", "12"), ("er", "12")],
    )
    assert re.findall(r"^exception (\S+)", text, re.MULTILINE) == ["e-ie"]
    assert re.search(r"\n +sg +pl\n +subj,p1 +<\S+>e +<S>emos\n", text)
    assert not re.search(r"^word .*=", text, re.MULTILINE)
    assert morphology.check() == []


def test_the_cells_that_were_not_given_are_right(conjugations):
    assert wrong(conjugations[1], verbs()) == []


def test_a_new_lemma_is_inflected_and_a_new_form_analysed(conjugations):
    _, morphology = conjugations
    assert wrong(morphology, [*verb("zupal", "ar"), *verb("kumin", "ir")]) == []
    assert morphology.analyze("zupalabamos", guess=True)[0].lemma == "zupalar"


def test_the_order_of_the_rows_changes_nothing(conjugations):
    rows = sample(verbs(), 0.7)
    random.Random(2).shuffle(rows)
    assert induced(rows)[0] == conjugations[0]


def test_an_irregular_word_is_a_line_in_the_lexicon():
    irregular = [
        ("ser", "soy" if meanings == "pres p1 sg" else form, meanings)
        for _, form, meanings in verb("s", "er")
    ]
    text, _ = induced([*verbs(30), *irregular])
    assert len(tables_of(text)) == 3
    assert re.search(r"^word ser \S+er pres,p1,sg=soy\b", text, re.MULTILINE)


def test_suffixes_with_harmony_are_slots_and_sound_rules():
    rows = [row for stem in stems(30, 2, vowels="aeoö") for row in noun(stem)]
    is_seen = lambda row: not {"pl", "our", "abl"} <= set(row[2].split())  # noqa: E731
    text, morphology = induced(sample(filter(is_seen, rows), 0.5))
    assert len(tables_of(text)) == 1
    assert text.count("d{A}s") == 1
    assert "phonology" in text
    assert wrong(morphology, [*rows[::7], *noun("zapöt"), *noun("zepot")]) == []
    assert morphology.check() == []


def test_prefixes_are_slots_and_unseen_combinations_are_built():
    rows = [row for stem in stems(12, 3) for row in prefixing(stem)]
    given_rows = sample(rows, 0.12, seed=1)
    assert len({meanings for _, _, meanings in given_rows}) < 100
    text, morphology = induced(given_rows)
    assert wrong(morphology, list(prefixing("zupal"))) == []
    assert text.count("<S>") < 25


def test_a_change_that_every_such_stem_has_is_regular():
    rows = [row for stem in stems(20, 4) for row in verb(stem, "ar")]
    for stem in [*stems(5, 5, finals="c"), "zupac"]:
        rows += [(x, form.replace("ce", "que"), y) for x, form, y in verb(stem, "ar")]
    text, morphology = induced(rows[:-18])
    assert len(tables_of(text)) == 1
    assert "<rest>c -> <rest>qu" in text
    assert "exception" not in text
    assert "stem" not in text
    assert wrong(morphology, rows[-18:]) == []


def test_a_stem_may_be_another_with_a_regular_change():
    accents = str.maketrans("aeo", "áéó")
    rows = []
    for number, stem in enumerate(stems(40, 8, vowels="aeeo")):
        strong = f"{stem[:-2]}ie{stem[-1]}" if stem[-2] == "e" and number % 2 else stem
        accented = strong[:-2] + strong[-2:].translate(accents)
        rows += verb(stem, "ar", strong)
        rows += [(f"{stem}ar", f"{accented}a{x}", f"imp {x}") for x in ("me", "lo", "nos")]
    text, morphology = induced(rows)
    assert re.search(r"stem imp-stem = <\S+-stem\|imp-change>", text)
    assert re.search(r"exception e-ie .*\n  stem \S+ = <rest>e<C>ar -> <rest>ie<C>\n\n", text)
    assert morphology.synth("zupolar", "imp,lo", guess=True)[0] == "zupólalo"


def test_doubling_is_one_rule_for_all_letters():
    def forms(stem):
        return [(stem, stem, "nom"), (stem, stem + stem[-1] + "al", "ins")]

    text, morphology = induced([row for stem in stems(20, 9) for row in forms(stem)])
    assert "<rest><L> -> <rest><L><L>" in text
    assert wrong(morphology, forms("zupak")) == []


def test_a_rare_class_is_an_exception_to_a_table():
    rows = [row for stem in stems(80, 10) for row in verb(stem, "ar")][::2]
    for stem in ("zupal", "kumin"):
        rows += [(x, form.replace("aba", "uva"), y) for x, form, y in verb(stem, "ar")]
    text, _ = induced(rows)
    assert len(tables_of(text)) == 1
    assert re.search(r"^word zupalar \S+ like-kuminar$", text, re.MULTILINE)


def test_a_variant_that_all_words_have_is_in_their_table():
    rows = [(x, x, "sg") for x in ("kot", "dom", "las", "mur")]
    rows += [(x, f"{x}y/{x}owie", "pl") for x in ("kot", "dom", "las")]
    text, morphology = induced(rows)
    assert not re.search(r"^word \S+ \S+ \S", text, re.MULTILINE)
    assert morphology.synth("mur", "pl") == ["mury", "murowie"]


def separable(stem, preverb=""):
    apart = f" {preverb}".rstrip()
    cells = {"inf": f"{preverb}{stem}en", "part": f"{preverb}ge{stem}t"}
    cells |= {"pres p1": f"{stem}e{apart}", "pres p2": f"{stem}st{apart}"}
    cells |= {"past p1": f"{stem}te{apart}", "past p2": f"{stem}test{apart}"}
    return [(f"{preverb}{stem}en", form, meanings) for meanings, form in cells.items()]


def test_a_preverb_that_moves_does_not_double_the_tables():
    preverbs = ["", "", "ab", "", "aus"] * 4
    rows = [row for pair in zip(stems(20, 11), preverbs, strict=True) for row in separable(*pair)]
    text, morphology = induced([*rows, *separable("zupal", "ab")[::3]])
    assert len(tables_of(text)) == 1
    assert text.count("test") == 1
    assert wrong(morphology, separable("zupal", "ab")) == []
    assert len(list(morphology.table("abzupalen"))) == 6
    assert morphology.check() == []


def test_a_form_is_guessed_by_the_start_of_its_lemma_too():
    lemmas = [f"wi{stem}" for stem in stems(40, 12)]
    _, morphology = induced([(x, y, z) for x in lemmas for y, z in ((x, "sg"), (f"wi{x}", "pl"))])
    assert morphology.analyze("wiwupol", guess=True)[0].lemma == "wiwupol"


def test_roots_in_templates():
    def forms(root):
        a, b, c = root
        lemma = f"{a}a{b}a{c}"
        cells = {"past": lemma, "pres": f"ya{a}{b}u{c}", "part": f"ma{a}{b}uu{c}"}
        return [(lemma, form, tense) for tense, form in cells.items()]

    roots = ["ktb", "drs", "qtl", "nsr", "xrj", "dxl", "skn", "tlb", "hkm", "rqs", "nql", "trk"]
    _, morphology = induced([row for root in roots for row in forms(root)])
    assert wrong(morphology, forms("zfg")) == []


def test_a_particle_does_not_double_the_tables():
    rows = verbs(20)
    for stem in [*stems(6, 6), "zupal"]:
        rows += [(f"{x} se", f"{form} se", y) for x, form, y in verb(stem, "ar")]
    text, morphology = induced(rows[:-18])
    assert text.count("abamos") == 1
    assert wrong(morphology, rows[-18:]) == []


def test_homonyms_variants_and_genders():
    rows = [
        ("Band", "Band", "noun neut sg"),
        ("Band", "Bänder", "noun neut pl"),
        ("Band", "Band", "noun masc sg"),
        ("Band", "Bände", "noun masc pl"),
        ("Wort", "Wörter/Worte", "noun neut pl"),
        ("Wort", "Wort", "noun neut sg"),
        ("Mut", "Mut", "noun masc sg"),
        ("Mut", "-", "noun masc pl"),
    ]
    morphology = crs.induce(rows)
    assert morphology.synth("Band", "masc,pl") == ["Bände"]
    assert morphology.synth("Wort", "pl") == ["Wörter", "Worte"]
    assert morphology.synth("Mut", "pl") == []
    assert str(morphology.analyze("Bänder")[0].meanings) == "noun,neut,pl"


WORDS = st.text('abCVLé́ш字ßİ-.+#"\\<>=[]{}|:→“ ', min_size=1, max_size=5).map(" ".join)
CELLS = st.sets(st.sampled_from(["sg", "pl", "stem", "3", "then", "Poss"]), min_size=1, max_size=2)


@settings(max_examples=20, deadline=None, derandomize=True, database=None)
@given(st.lists(st.tuples(WORDS, WORDS, WORDS, CELLS), min_size=1, max_size=12))
def test_any_rows_are_generated_and_analysed(parts):
    rows = [
        (
            f"x{stem}".replace("  ", ""),
            f"y{start}x{stem}{end}".replace(" ", ""),
            " ".join(sorted(cell)),
        )
        for stem, start, end, cell in parts
    ]
    _, morphology = induced(rows)
    for lemma, form, meanings in rows:
        lemma = crs.base.characters.clean(" ".join(lemma.split()))
        readings = [each for each in morphology.analyze(form) if each.lemma == lemma]
        assert any(len(each.meanings) == len(meanings.split()) for each in readings)
        assert all(each.form in morphology.synth(lemma, each.meanings) for each in readings)


def test_a_meaning_that_is_alone_in_its_category_heads_no_grid():
    cells = {
        "sg": "",
        "pl": "s",
        "sg p3": "a",
        "pl p3": "as",
        "sg p3 neg": "an",
        "pl p3 neg": "ans",
    }
    rows = [("kot", f"kot{suffix}", meanings) for meanings, suffix in cells.items()]
    assert wrong(induced(rows)[1], rows) == []


def test_a_word_with_its_own_affix_before_many_endings_is_one_exception():
    def forms(stem, suffix):
        for _, ending, meanings in noun("a"):
            yield stem, stem + suffix + ending[1:], f"part {meanings}"
        yield from ((stem, stem + x, x) for x in ("inf", "imp"))

    rows = [row for stem in stems(14, 7, vowels="ao") for row in forms(stem, "t")]
    rows += forms("zupal", "s")
    text, morphology = induced(rows)
    assert re.search(r"^word zupal \S+ like-zupal$", text, re.MULTILINE)
    assert wrong(morphology, rows[-50:]) == []


def test_a_gap_does_not_take_a_larger_cell_with_it():
    rows = [("kot", "kot", "sg"), ("kot", "koty", "pl"), ("kot", "kotyn", "pl def")]
    rows += [("las", "las", "sg"), ("las", "lasy", "pl"), ("las", "lasyn", "pl def")]
    rows += [("dom", "dom", "sg"), ("dom", "-", "pl"), ("dom", "domyn", "pl def")]
    rows += [("mur", "-", "sg"), ("mur", "-", "pl def"), ("mur", "mury", "pl")]
    _, morphology = induced(rows)
    assert wrong(morphology, [row for row in rows if row[1] != "-"]) == []
    assert morphology.synth("dom", "pl") == []
