"""What the files in tests/grammars cannot say: compounds, cycles, capitals and new words."""

from functools import cache

import pytest

import crs

load = cache(crs.load)


def lemmas(language, word):
    return {reading.lemma for reading in load(language).analyze(word)}


@pytest.mark.parametrize(
    ("language", "word", "expected"),
    [
        ("latin", "servumne", {"servus+ne"}),
        ("latin", "populusque", {"populus+que"}),
        ("latin", "que", set()),
        ("latin", "XIV", {"XIV"}),
        ("german", "Datenverarbeitungsanlage", {"Daten+Verarbeitung+Anlage"}),
        ("german", "Schulbücher", {"Schule+Buch"}),
        ("german", "Verarbeitungs", set()),
        ("german", "Urururgroßmüttern", {"Großmutter"}),
        ("german", "Urbaum", set()),
        ("german", "STRASSE", {"Straße"}),
        ("german", "WASSER", {"Wasser"}),
        ("turkish", "IŞIK", {"ışık"}),
        ("turkish", "İnsanlar", {"insan"}),
    ],
)
def test_lemmas(language, word, expected):
    assert lemmas(language, word) == expected


def test_the_latin_verb_has_147_cells():
    latin = load("latin").extend("table every-cell\n  verb-form <S>\nword x every-cell\n")
    assert len(latin.table("x").cells) == 147


@pytest.mark.parametrize(
    ("language", "word", "model", "meanings", "form"),
    [
        ("latin", "tunica", "rosa", "pl,gen", "tunicarum"),
        ("latin", "actio", "natio", "sg,abl", "actione"),
        ("latin", "candidus", "longus", "sup,fem,sg,nom", "candidissima"),
        ("latin", "saltare", "amare", "subj,plup,act,p1,pl", "saltavissemus"),
        ("latin", "remittere", "mittere", "ind,perf,act,p3,sg", "remisit"),
        ("french", "bercer", "chanter", "ind,impf,p3,pl", "berçaient"),
        ("french", "abréger", "chanter", "ind,pres,p3,sg", "abrège"),
        ("french", "atteler", "chanter", "ind,fut,p1,sg", "attellerai"),
        ("french", "tweeter", "chanter", "ind,pres,p1,sg", "tweete"),
        ("french", "jaunir", "finir", "part,pres,fem,pl", "jaunissantes"),
        ("german", "Zaun", "Baum", "pl,dat", "Zäunen"),
        ("german", "bewundern", "wandern", "part,past", "bewundert"),
        ("german", "husten", "leben", "part,past", "gehustet"),
        ("german", "ringen", "trinken", "part,past", "gerungen"),
        ("arabic", "ḥbs", "jls", "X,impf,pass", "ustaḥbas"),
        ("turkish", "gözlük", "ev", "sg,poss.p1,poss.pl,abl", "gözlüğümüzden"),
        ("turkish", "kâse", "ev", "sg,dat", "kâseye"),
    ],
)
def test_a_new_word_gets_the_whole_paradigm_of_its_model(language, word, model, meanings, form):
    assert word not in lemmas(language, word)
    extended = load(language).with_words({word: f"={model}"})
    assert extended.synth(word, meanings) == [form]
    assert word in {reading.lemma for reading in extended.analyze(form)}
    assert len(extended.table(word).cells) >= len(extended.table(model).cells)
