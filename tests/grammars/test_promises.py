"""What users built on an earlier release's grammars. .ci/releases/check.py compares the whole."""

import pytest
from support import bundled

import crs

OWN_SUFFIXES = """
meanings distr q copula
alternation ş
  <S><vowel> -> <S><vowel>ş
alternation mI
  <back> -> <back>mı
  <S>    -> <S>mi
alternation apostrophe
  <S>da -> <S>'da
table mine
  distr  <S|ş|A>r
  q      <S|mI>
  loc    <S|D|A|apostrophe>
table predicate
  copula  <S|y|I>m
  q       <S|mI>
table noun = ev predicate
word beş mine
word altı mine
word Ankara mine
word kol noun
word hall saat open=häll
"""


@pytest.fixture(scope="module")
def turkish():
    words = dict.fromkeys(["Disney+", "C++", "3+1", "Ctrl+Alt+Del"], "ev")
    return bundled("turkish").extend(OWN_SUFFIXES).with_words(words)


@pytest.mark.parametrize(
    ("lemma", "meanings", "form"),
    [
        ("beş", "distr", "beşer"),
        ("altı", "distr", "altışar"),
        ("Ankara", "q", "Ankaramı"),
        ("Ankara", "loc", "Ankara'da"),
        ("kol", "noun,sg,loc,copula", "koldayım"),
        ("kol", "noun,sg,gen,copula", "kolunum"),
        ("kol", "noun,pl,loc,q", "kollardamı"),
        ("hall", "sg,acc", "halli"),
        ("Disney+", "sg,nom", "Disney+"),
        ("C++", "sg,loc", "C++de"),
        ("3+1", "pl,nom", "3+1ler"),
        ("Ctrl+Alt+Del", "sg,dat", "Ctrl+Alt+Dele"),
    ],
)
def test_turkish_names_and_lemmas_of_the_first_release(turkish, lemma, meanings, form):
    assert turkish.synth(lemma, meanings) == [form]
    assert lemma in [reading.lemma for reading in turkish.analyze(form)]


@pytest.mark.parametrize("rule", ["<S>da -> <S>'da", "<S><low> -> <S><low>y"])
def test_a_rule_that_expects_finished_turkish_words_is_refused(rule):
    text = f"variable low = [ae]\nalternation mine\n  {rule}\ntable name extends ev\n  then mine"
    with pytest.raises(crs.FileError, match=r"(?s)<text>:3:.*a `phonology` block"):
        bundled("turkish").extend(f"{text}\nword Ankara name").synth("Ankara", "sg,loc")


@pytest.mark.parametrize(
    ("text", "form"),
    [
        ("table ki\n  {} <S>+DA -> <S>+DAki\ntable name extends ev\n  then ki", "Ankaradaki"),
        ("table name extends ev\nphonology\n  apostrophe: ∅ -> ' / _ d a #", "Ankara'da"),
    ],
)
def test_a_rule_that_knows_the_underlying_forms_is_not(text, form):
    assert bundled("turkish").extend(f"{text}\nword Ankara name").synth("Ankara", "sg,loc") == [
        form
    ]


@pytest.mark.parametrize(
    ("lemma", "meanings", "form"),
    [
        ("nastydnutý", "fem,sg,nom", "nastydnutá"),
        ("zadívaný", "fem,sg,nom", "zadívaná"),
        ("pátrat", "pass,neut,sg", "pátráno"),
        ("takhle", "adv,dem", "takhle"),
        ("takhle", "adv,ungraded", "takhle"),
        ("vždycky", "adv,total", "vždycky"),
    ],
)
def test_czech_words_and_meanings_of_either_release(lemma, meanings, form):
    assert bundled("czech").synth(lemma, meanings) == [form]


def test_a_czech_lemma_that_nobody_uses_is_still_a_model():
    czech = bundled("czech")
    assert czech.analyze("doufaný") == []
    assert czech.with_words({"scrollaný": "=doufaný"}).synth("scrollaný", "short,neut,sg") == [
        "scrolláno"
    ]


@pytest.mark.parametrize(
    ("lemma", "model", "meanings", "form"),
    [
        ("poukrouhat", "mazat", "imp,p2,sg", "poukruž"),
        ("hypertřída", "bída", "pl,gen", "hypertříd"),
        ("hashovatý", "svatý", "comp,fem,sg,nom", "hashovatější"),
    ],
)
def test_a_model_keeps_the_forms_that_it_has_gained_to_itself(lemma, model, meanings, form):
    assert bundled("czech").with_words({lemma: f"={model}"}).synth(lemma, meanings) == [form]


def test_a_lemma_that_is_known_by_its_shape_is_not_respelt():
    czech = bundled("czech")
    assert czech.synth("X", "NUM|NumForm=Roman|NumType=Card", tags="ud") == ["X"]
    assert list(czech.table("V")) == []
