"""What users built on an earlier release's grammars. .ci/releases/check.py compares the whole."""

import pytest
from support import bundled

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
