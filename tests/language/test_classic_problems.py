"""Textbook problems of slots and word formation, each a small grammar in classic/."""

from functools import cache
from pathlib import Path

import pytest
from support import bundled

import crs

FOLDER = Path(__file__).parent / "classic"
# Grammar, lemma, meanings, form, and the brackets of a derived lemma.
FORMS = """
swahili  penda      p1,sg,obj.p2,obj.sg,pst,ind  nilikupenda
swahili  piga       p3,pl,obj.p1,obj.pl,fut,ind  watatupiga
swahili  soma       p1,pl,sbjv                   tusome
swahili  somesha    p3,sg,obj.p1,obj.sg,prs,ind  ananisomesha   [<esh> [soma]]
swahili  pendana    p1,pl,prs,ind                tunapendana    [[penda] na]
swahili  piganisha  p3,sg,obj.p3,obj.pl,pst,ind  aliwapiganisha [<ish> [[piga] na]]
nahuatl  itta       p1,sg,obj.p2,obj.sg,pres     nimitzitta
nahuatl  itta       p1,sg,obj.p2,obj.pl,fut      namechittaz
nahuatl  choca      p1,pl,fut                    tichocazqueh
nahuatl  temachtia  p1,sg,impf                   nitemachtiaya  [te [machtia]]
nahuatl  cuicani    pl                           cuicanimeh     [[cuica] ni]
tagalog  sulat      ipfv                         sumusulat
tagalog  manunulat  noun                         manunulat      [ma [sulat]]
tagalog  mamimili   noun                         mamimili       [ma [bili]]
tagalog  pagbibili  noun                         pagbibili      [pagbi [bili]]
tagalog  sinulat    noun                         sinulat        [<in> [sulat]]
tagalog  bahay-bahayan  noun                     bahay-bahayan  [[bahay] -bahayan]
hebrew   ספר        pl,and,def                   והספרים
hebrew   ספר        pl,and,in,def                ובספרים
hebrew   מלך        pl,to                        למלכים
hebrew   מכתב       pl,def                       המכתבים        [מ [כתב]]
hebrew   כתבן       pl                           כתבנים         [[כתב] ן]
hebrew   כתוב       pl                           כתובים         [<ו> [כתב]]
hebrew   עולמי      fem,sg,def                   העולמית        [[עולם] י]
hebrew   עולמיות    sg                           עולמיות        [[[עולם] י] ות]
oodham   hi:nk      pfv                          hi:n
oodham   ñeok       pfv                          ñeo
german   Tischchen  sg,gen                       Tischchens     [[Tisch] chen]
german   Blümchen   pl,dat                       Blümchen       [[Blume] chen]
german   Ärztin     pl,nom                       Ärztinnen      [[Arzt] in]
german   Sammlung   pl,nom                       Sammlungen     [[sammeln] ung]
german   lesbar     neut,sg,dat,st               lesbarem       [[lesen] bar]
english  unhappiness  pl                         unhappinesses  [[un [happy]] ness]
english  rewrite    past                         rewrote        [re [write]]
english  unwrap     part,pres                    unwrapping     [un [wrap]]
english  revisit    past                         revisited      [re [visit]]
english  readmit    past                         readmitted     [re [admit]]
english  beginner   pl                           beginners      [[begin] er]
english  readability  sg                         readability    [[[read] able] ity]
english  hopelessly  adv                         hopelessly     [[[hope] less] ly]
english  modernization  pl                       modernizations [[[modern] ize] ation]
"""


@cache
def grammar(name):
    path = FOLDER / f"{name}.crs"
    return crs.load(path) if path.exists() else bundled(name)


@pytest.mark.parametrize("line", FORMS.strip().splitlines(), ids=lambda line: line.split()[3])
def test_a_form_is_made_read_back_and_bracketed(line):
    name, lemma, meanings, form, *brackets = line.split(maxsplit=4)
    morphology, asked = grammar(name), set(meanings.split(","))
    assert morphology.synth(lemma, meanings) == [form]
    found = {
        each.brackets
        for each in morphology.structure(form)
        if each.reading.lemma == lemma and asked <= each.reading.meanings
    }
    assert found == set(brackets or [f"[{lemma}]"])


@pytest.mark.parametrize(
    ("name", "word"),
    [
        ("swahili", "kulinipenda"),
        ("nahuatl", "mitznitta"),
        ("hebrew", "הוספר"),
        ("hebrew", "כתבןים"),
        ("german", "Computerin"),
        ("german", "Tischchenchen"),
        ("german", "Lachung"),
        ("english", "rewrited"),
        ("english", "unwraped"),
        ("english", "goodly"),
    ],
)
def test_what_is_no_word(name, word):
    assert grammar(name).analyze(word) == []


@pytest.mark.parametrize("path", sorted(FOLDER.glob("*.crs")), ids=lambda path: path.stem)
def test_check_finds_nothing_wrong(path):
    assert [str(x) for x in grammar(path.stem).check() if x.severity != "note"] == []
