"""Random rules with features agree with a direct reading of their definition, and with foma."""

import os
import unicodedata
from random import Random

import pytest
from export_support import exported, tool
from textbook_at_random import random_cascade, random_word, spelt, surface_forms, with_suffixes

import crs

ROUNDS = int(os.environ.get("CRS_FUZZ_ROUNDS", "60"))


def grammars(seeds):
    """Each grammar with its rules, and the defined readings of each surface form."""
    for random in map(Random, seeds):
        rules = random_cascade(random)
        text, forms = with_suffixes(random, rules)
        surfaces = [surface_forms(rules, underlying) for *_, underlying in forms]
        if None not in surfaces:
            expected = {}
            for (lemma, meanings, _), variants in zip(forms, surfaces, strict=True):
                for form in variants:
                    expected.setdefault(form, set()).add((lemma, meanings))
            yield random, rules, text, expected


def readings(morphology, word):
    found = morphology._workbench.interpreter.readings(word)
    return {(lemma, frozenset(meanings)) for lemma, meanings in found}


def test_each_engine_gives_the_defined_forms_and_readings():
    changed = 0
    for random, rules, text, expected in grammars(range(ROUNDS // 2)):
        morphology = crs.parse(text)
        phonology = morphology._workbench.interpreter.description.phonology
        words = [random_word(random, 2, 6) for _ in range(8)]
        for word in [*expected, *(spelt(each.replace("+", "")) for each in words)]:
            assert readings(morphology, word) == expected.get(word, set()), (text, word)
        for word in words:
            if defined := surface_forms(rules, word):
                changed += defined != {spelt(word.replace("+", ""))}
                derivations = phonology.derivations(spelt(word))
                assert {each.surface for each in derivations} == defined, (text, word)
                assert set(phonology.surface(spelt(word))) == defined, (text, word)
                assert all(phonology.gives(spelt(word), form) for form in defined), (text, word)
    assert changed > ROUNDS // 2


def test_foma_gives_the_defined_readings(tmp_path):
    judged = 0
    for _, _, text, expected in grammars(range(1000, 1000 + ROUNDS // 5)):
        path = exported(crs.parse(text), "xfst", tmp_path)
        tool("foma", "-e", f"source {path}", "-e", f"save stack {tmp_path / 'net'}", "-s")
        tagged = {f"{lemma}+{x}" for each in expected.values() for lemma, (x,) in each}
        lines = tool("flookup", "-i", tmp_path / "net", stdin="".join(f"{x}\n" for x in tagged))
        defined = {f"{lemma}+{x}\t{form}" for form in expected for lemma, (x,) in expected[form]}
        assert set(filter(None, lines.splitlines())) == defined, text
        judged += 1
    assert judged > ROUNDS // 8


SCRIPTS = {
    "tones": (["ina", "inɛ", "bã", "tạ", "ań"], "\u0301 \u0300 \u0323 \u0303n a", "a ɛ n ã á t"),
    "shadda": (["حَقّ", "بَيْت", "رَبَّ"], "\u064f \u0651 \u064eت \u0650\u0646", "قّ ت ب ن حَ"),
    "jamo": (
        ["가", "사", "먹", "나가"],
        "\u11ab \u11af\u1100\u1161 다 \u11b8니",
        "가 다 \u11ab 먹 \u11af",
    ),
    "sounds": (["ina", "taː", "bá", "tʰat"], "\u0301 ː \u0303 ʰa \u0300ːn", "a t n V C"),
}


@pytest.mark.parametrize("script", SCRIPTS)
def test_a_suffix_that_joins_its_letter_is_read_back_above_sound_rules(script):
    stems, suffixes, letters = (x.split() if isinstance(x, str) else x for x in SCRIPTS[script])
    for random in map(Random, range(ROUNDS // 12)):
        text = "meanings x y\n"
        for name in "xy":
            boundary = random.choice(["", "", "+"])
            text += f"table {name}-slot\n  {name} <S>{boundary}{random.choice(suffixes)}\n"
        text += "table word = x-slot? y-slot?\n" + "".join(f"word {x} word\n" for x in stems)
        target, output, context = (random.choice(letters[:n]) for n in (None, 3, None))
        rule = f"{target} -> {output} / {random.choice([f'_ {context}', f'{context} _', '_ #'])}"
        if script == "sounds":
            text += f"sounds ipa\nphonology\n  V → [-long] / __ #\n  V́ → [+nasal]\n  {rule}\n"
        else:
            marks = sorted({x for each in suffixes for x in each if unicodedata.combining(x)})
            text += f"segments {' '.join(marks)}\n" if marks and random.random() < 0.5 else ""
            text += f"phonology\n  {rule}\n  + -> ∅\n"
        morphology = crs.parse(text)
        phonology = morphology._workbench.interpreter.description.phonology
        bare = morphology._workbench.interpreter.without_phonology
        expected = {}
        for each in (x for lemma in stems for x in bare.entry_paradigm(lemma, "word")):
            [plain] = phonology.derivations(each.form)
            assert morphology.synth(each.lemma, each.meanings) == [plain.surface], text
            assert unicodedata.is_normalized("NFC", plain.surface)
            expected.setdefault(plain.surface, set()).add((each.lemma, frozenset(each.meanings)))
        fresh = crs.parse(text)
        assert {form: readings(fresh, form) for form in expected} == expected, text
        listed = {x.form for lemma in stems for x in crs.parse(text).table(lemma)}
        assert listed == set(expected), text
