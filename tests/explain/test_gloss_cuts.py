"""Small grammars of several types are cut where their authors would cut them."""

import re
import unicodedata
from functools import cache
from pathlib import Path

import pytest
from support import run

import crs

FOLDER = Path(__file__).parent / "glossed"
GLOSSES = r"""
    suffixes   okul-lar-ım-da     okul-PL-MY-LOC
    suffixes   okul-da            okul[SG]-LOC
    suffixes   okul-dan           okul[SG]-ABL
    swahili    ni-li-ku-penda     1-PST-OBJ-penda
    swahili    a-li-som-wa        3-PST-som-PASS
    swahili    ki-tabu            SG-kitabu
    swahili    vi-tabu            PL-kitabu
    nahuatl    no-cal-huan        MY-calli-PL
    nahuatl    no-cal             MY-calli[SG]
    nahuatl    teo-tl             teotl-SG.ABS
    nahuatl    ni-c-coch          1-OBJ-cochi\PRET
    tagalog    s<um>u~sulat       <AV>IPFV~sulat
    tagalog    t<in>awag-an       <LV.PFV>tawag-LV.PFV
    tagalog    t<um>a~tawag       <AV.IPFV>AV.IPFV~tawag
    semitic    katab-tu           ktb\PFV-1SG
    semitic    ya-ktub-u          3SG-ktb\IPFV-3SG
    semitic    daras-tu           drs\PFV-1SG
    semitic    kutub-un           kitaab\PL-PL
    hebrew     כָתַבְ-תִי             כתב\PST-1SG
    hebrew     שומר-ים            שמר\PRS-PL
    hebrew     ה-מלכ-ים           DEF-מלך-PL
    tone       talá               tala\PFV
    tone       kú                 ku\PL
    tone       bɛ́                 bɛ\PL
    tone       ló                 lo\GEN
    tone       ma3                ma1\PFV
    tone       si˥                si˩\PL
    tone       sá                 sà\PFV
    tone       sà                 sà[IPFV]
    tone       huhu               huhun\PFV
    tone       ñeo                ñeok\PFV
    korean     가-ᆫ               가다-ADN
    irregular  ljud-ej            čelovek\PL-PL.GEN
    irregular  knive-s            knife-PL
    irregular  cact-i             cactus-PL
    irregular  people             person\PL
    irregular  led                lead\PAST
    derived    un-lock-able       NEG-lock-ABLE
    derived    un-lock-able       REVERSE-lock-ABLE
    derived    lov-able-ness      love-ABLE-NESS
    derived    lock-s             lock[ZERO]-PL
    derived    song-s             sing\ABL-PL
"""


@cache
def grammar(name):
    return crs.load(FOLDER / f"{name}.crs")


def pairs(morphology, morphs):
    word = unicodedata.normalize("NFC", re.sub("[-~<>]", "", morphs))
    return [(each.morphs, each.glosses) for each in morphology.gloss(word)]


@pytest.mark.parametrize("line", GLOSSES.strip().splitlines(), ids=lambda line: line.split()[1])
def test_a_word_is_cut_and_glossed(line):
    name, morphs, glosses = line.split()
    assert (morphs, glosses) in pairs(grammar(name), morphs)


def test_a_dropped_vowel_ending_is_a_zero_and_no_subtraction():
    nouns = crs.parse("meanings nom gen\ntable t\n  lemma <S>a\n  nom <S>a\n  gen <S>\nword žena t")
    assert pairs(nouns, "žena") + pairs(nouns, "žen") == [
        ("žen-a", "žena-NOM"),
        ("žen", "žena[GEN]"),
    ]


def test_the_glossary_names_an_affix_that_has_no_meanings():
    named = grammar("swahili").extend("glossary\n  -a [FV]")
    assert pairs(named, "alisomwa") == [("a-li-som-w-a", "3-PST-som-PASS-FV")]
    assert "-a [FV]" in named.expand()


MY = "meanings m f n\ntable t\n  lemma <S>ůj\n  m <S>ůj\n  f <S>oje\n  n <S>ého\nword můj t\n"


def test_the_glossary_lists_the_endings():
    listed = crs.parse(MY + "glossary\n  endings -e -o -ého")
    for morphology in (listed, crs.parse(listed.expand())):
        assert pairs(morphology, "moje") == [("moj-e", "můj-F")]
        assert pairs(morphology, "mého") == [("m-ého", "můj-N")]
        assert pairs(morphology, "můj") == [("můj", "můj[M]")]


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("endings e o", "each after a hyphen"),
        ("endings -e m", "and then `on`"),
        ("endings -e on mm", "unknown meaning"),
        ("-e [A B]", "one word"),
    ],
)
def test_a_faulty_row(row, message):
    with pytest.raises(crs.FileError, match=message):
        crs.parse(f"{MY}glossary\n  {row}")


def test_brackets_have_a_line_for_each_structure():
    asked = ("gloss", "-m", FOLDER / "derived.crs", "--format", "brackets")
    lines = ["[[un [lock]] able]\tunlockable\tadj", "[un [[lock] able]]\tunlockable\tadj"]
    assert sorted(run(*asked, "unlockable").out.splitlines()) == lines
    assert run(*asked, stdin="lock zz\n").status == 0
    assert run(*asked, "zz") == (1, "", "crs: zz has no reading\n")


def test_a_notebook_draws_the_tree_of_a_derived_word():
    assert "crs-structure" in grammar("derived").gloss("unlockable")._repr_html_()
    assert "crs-structure" not in grammar("derived").gloss("locked")._repr_html_()


@pytest.mark.parametrize(
    ("line", "word", "gloss"),
    [
        ("word ev n 'house'", "evs", "house-PL"),
        ('word ev n   "dwelling house"  # a comment', "evs", "dwelling.house-PL"),
        ("word ev n pl=<S>es ‘one’s own’", "eves", "one’s.own-PL"),
        ("word a n\nword ev =a 'house'", "evs", "house-PL"),
        ("word \"a b\" n 'both'", "a bs", "both-PL"),
        ("word 'ev' n", "'ev's", "'ev'-PL"),
        ("word ev n pl='ev'", "'ev'", "PL-ev-PL"),
    ],
)
def test_a_word_line_may_carry_a_gloss(line, word, gloss):
    nouns = crs.parse(f"meanings pl\ntable n\n  pl <S>s\n{line}")
    assert [each.glosses for each in nouns.gloss(word)] == [gloss]


def test_the_glossary_names_a_derivation():
    named = grammar("derived").extend("glossary\n  ness [NMLZ]\n  zero []")
    assert pairs(named, "lovableness") == [("lov-able-ness", "love-ABLE-NMLZ")]
    assert ("lock-s", "lock-PL") in pairs(named, "locks")
    assert crs.parse(named.expand()).analyze("lovableness")


def test_a_users_meaning_is_apart_from_a_bundled_meaning_or_derivation_of_its_name():
    own = crs.load("english").extend("meanings er pl\ntable t\n  er <S>z\nword q t")
    assert pairs(own, "qz") + pairs(own, "readers") == [
        ("q-z", "q-ER"),
        ("read-er-s", "read-AGT-PL"),
    ]


@pytest.mark.parametrize(
    ("name", "morphs"),
    [
        ("french", "pouv-oir"),
        ("french", "parl-er"),
        ("french", "sach-ant-s"),
        ("german", "sei-end"),
    ],
)
def test_an_irregular_verb_has_the_declared_ending(name, morphs):
    assert morphs in dict(pairs(crs.load(name), morphs))


def test_an_expansion_keeps_the_gloss_of_a_word_line():
    written = crs.parse("meanings pl\ntable noun\n  pl <S>ler\nword ev noun 'house'")
    assert pairs(crs.parse(written.expand()), "evler") == [("ev-ler", "house-PL")]
