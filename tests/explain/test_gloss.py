"""Morphs and glosses."""

import json
import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given, settings
from support import BUNDLED, bundled, need_program, run, typeset
from tables_at_random import table_grammars

import crs
from crs.morphology import workbench_of

MARKS = r"""
category pos = noun verb clitic
meanings av pl dist past link
variable C = [ptksbl]
variable V = [aiu]
variable any = .*
bound clitic link
compound noun clitic
compound link noun

table sulat : verb
  lemma <C><any>
  av     <C>um<any>
table takbo : verb
  lemma <C><V><any>
  dist   <C><V><C><V><any>
table buku : noun
  {}     <S>
  pl     <S>-<S>
  link   <S>s
table stop : verb
  lemma <any><C>
  past   <any><C><C>ed
word sulat sulat
word takbo takbo
word buku buku
word e-mail buku
word stop stop
word lah 0 clitic
"""


def pairs(morphology, word):
    return [f"{each.morphs} {each.glosses}" for each in morphology.gloss(word)]


def check(gloss):
    assert re.sub("[-=~<>\u2010]", "", gloss.morphs) == gloss.form.replace("-", "")
    for mark in "-=~<":
        assert gloss.morphs.count(mark) == gloss.glosses.count(mark), gloss
    assert all(re.split("[-=~]", gloss.morphs)) and all(re.split("[-=~]", gloss.glosses)), gloss


@pytest.mark.parametrize(
    "case",
    [
        "czech nej-nov-ějš-í SUP-nový-SUP-M.SG.NOM",
        "czech nej-ne-zajímav-ějš-ího SUP-NEG-zajímavý-SUP-M.SG.GEN",
        "czech matc-e matka-SG.DAT",
        "czech kluc-ích kluk-PL.LOC",
        "czech ps-ovi pes-SG.DAT",
        "czech ne-děla-l-a NEG-dělat-PST-F.SG",
        "czech ved-u vést[PRS]-1SG",
        "czech přinés-t přinést-INF",
        "czech jsem být.PRS.1SG",
        "czech dn-ů den-PL.GEN",
        "czech den den[SG.NOM]",
        "czech přátel-ům přítel-PL.DAT",
        "czech kněž-í kněz-PL.NOM",
        "czech věd-í vědět[PRS]-3PL",
        "czech v-ím vědět[PRS]-1SG",
        "czech aby-chom aby-1PL",
        "czech t-omu ten-M.SG.DAT",
        "czech hor-š-ího horší-CMPR-M.SG.GEN",
        "czech týdn-u týden-SG.DAT",
        "czech naš-emu můj.POSS.PL-M.SG.DAT",
        "czech moj-e můj-F.SG.NOM",
        "czech přiše-l přijít-PST[M.SG]",
        "czech š-l-a jít-PST-F.SG",
        "czech kuřet-e kuře-SG.GEN",
        "czech kuřat kuře[PL.GEN]",
        "czech ne-chc-i NEG-chtít-PRS.1SG",
        "czech t-oho-to tento-M.SG.GEN-PTCL",
        "arabic a-sta-ktib IPFV-X-ktb\\ACT",
        "english knive-s knife-PL",
        "english knife knife[SG]",
        "english forgot forget\\PST",
        "finnish vet-tä vesi-SG.PART",
        "french peu-x pouvoir-IND.PRS.1SG",
        "french admi-t admettre-IND.PST.3SG",
        "latin es-t esse-IND.PRS.ACT.3SG",
        "czech ŽEN-AMI žena-PL.INS",
        "czech 20-let-ý 20-letý-M.SG.NOM",
        "german Häus-er-n Haus\\PL-PL-DAT",
        "german Väter Vater\\PL.NOM",
        "german Lehrer-in Lehrer-F[SG.NOM]",
        "english un-lock-able REV-lock-ABIL",
        "german ge-leb-t PTCP.PST-leben-PTCP.PST",
        "german Arbeit-s-zimmer Arbeit-LNK-Zimmer[SG.NOM]",
        "latin ama-ba-m amare-IND.IPFV-ACT.1SG",
        "latin alt-ior-em altus-CMPR-M.SG.ACC",
        "latin serv-um=que servus-SG.ACC=que",
        "french chant-é-e-s chanter-PTCP.PST-F-PL",
        "turkish ev-ler-imiz-de ev-PL-POSS.1PL-LOC",
        "turkish kitab-ım-a kitap[SG]-POSS.1SG-DAT",
        "arabic kutib ktb\\I.PFV.PASS",
        "hajic ne-nov-ého NEG-nový-M.SG.ACC",
    ],
)
def test_words_of_the_bundled_morphologies(case):
    name, morphs, glosses = case.split()
    assert f"{morphs} {glosses}" in pairs(bundled(name), re.sub("[-=]", "", morphs))


@pytest.mark.parametrize(
    ("word", "glossed"),
    [
        ("sumulat", "s<um>ulat <AV>sulat"),
        ("tatakbo", "ta~takbo DIST~takbo"),
        ("buku-buku", "buku~buku buku~PL"),
        ("stopped", "stopp-ed stop-PAST"),
        ("bukulah", "buku=lah buku=lah"),
        ("bukusbuku", "buku-s-buku buku-LINK-buku"),
        ("e-mail", "e-mail e-mail"),
    ],
)
def test_leipzigs_marks_need_no_declaration(word, glossed):
    assert pairs(crs.parse(MARKS), word) == [glossed]


def test_affixes_keep_their_order_and_repetitions():
    morphology = crs.parse(
        "meanings fem dim\ntable sex\n  fem <S>in\ntable size\n  dim <S>et\n"
        "table ending\n  {} <S>o\ntable noun = (sex | size)* ending\nword hund noun"
    )
    assert pairs(morphology, "hundineto") == ["hund-in-eto hund-FEM-DIM"]
    named = morphology.extend("glossary\n  -o [N]")
    assert pairs(named, "hundetinino") == ["hund-et-in-in-o hund-DIM-FEM-FEM-N"]


def test_a_glossary_cuts_a_cell_and_a_lexicon_glosses_its_stems(tmp_path):
    rules = "meanings pl loc\ntable noun\n  pl,loc <S>lerde\n"
    (tmp_path / "words.csv").write_text("lemma,gloss,pattern\nev,dwelling house,noun\n")
    plain = crs.parse(rules).with_lexicon(tmp_path / "words.csv")
    assert pairs(plain, "evlerde") == ["ev-lerde dwelling.house-PL.LOC"]
    cut = plain.extend("glossary\n  loc [INESS]\n  -ler pl")
    assert pairs(cut, "evlerde") == ["ev-ler-de dwelling.house-PL-INESS"]
    assert "-ler pl" in cut.expand()


@settings(max_examples=30)
@given(table_grammars())
def test_morphs_spell_the_form_and_every_meaning_is_glossed(grammar):
    text, lemmas = grammar
    morphology = crs.parse(text)
    for reading in list(morphology.table(lemmas[0]))[::2][:6]:
        for gloss in morphology.gloss(reading.form) if reading.form else ():
            check(gloss)
            said = set(re.findall("[A-Z]+", gloss.glosses))
            assert said == {meaning.upper() for meaning in gloss.meanings - {"n"}}


@pytest.mark.parametrize("name", BUNDLED)
def test_morphs_spell_the_forms_of_each_bundled_morphology(name):
    morphology = bundled(name)
    lemmas = list(workbench_of(morphology).interpreter.description.dictionary)
    for lemma in lemmas[:: len(lemmas) // 12 + 1]:
        for reading in list(morphology.table(lemma))[::17]:
            glosses = morphology.gloss(reading.form)
            glossed = list(dict.fromkeys(x[3:5] for x in glosses))
            assert glossed == [x[1:3] for x in morphology.analyze(reading.form)]
            list(map(check, glosses))


def test_tsv_has_a_reading_a_line():
    result = run("gloss", "-m", "turkish", "evlerimizde", "qq", "--format", "tsv")
    assert result.out.splitlines() == [
        "evlerimizde\tev-ler-imiz-de\tev-PL-POSS.1PL-LOC\tev\tnoun,pl,poss.p1,poss.pl,loc",
        "qq\t\t\t\t",
    ]
    assert result.status == 1


def test_a_sentence_is_aligned_and_its_readings_are_chosen_in_context():
    assert run("gloss", "Dala jsem to matce.").out.splitlines() == [
        "Dala jsem to matce.",
        "Da-l-a        jsem         t-o           matc-e",
        "dát-PST-F.SG  být.PRS.1SG  ten-N.SG.ACC  matka-SG.DAT",
    ]


def test_without_a_model_the_other_readings_are_named():
    text = run("gloss", "-m", "latin", stdin="rosa rosas amat\n").out
    assert "(rosa may also be rosa-SG.VOC or rosa-SG.ABL)" in text
    [line] = run("gloss", "-m", "latin", "rosa amat", "--format", "json").out.splitlines()
    assert [len(word) for word in json.loads(line)["words"]] == [3, 1]


def test_a_long_sentence_breaks_between_words():
    lines = str(bundled("latin").gloss("rosas amat " * 20)).splitlines()[1:]
    assert max(map(len, lines)) <= 80
    assert " ".join(lines).count("ros-as") == 20


def test_a_guess_is_marked():
    assert not bundled("czech").gloss("blorbami")
    lines = str(bundled("czech").gloss("blorbami", guess=True)).splitlines()
    assert lines[0].split() == ["blorb-ami", "blorba-PL.INS", "(guess)"]


def test_users_text_stays_text_in_html():
    html = bundled("latin").gloss("rosa <b>x</b> & amat")._repr_html_()
    assert "<b>" not in html
    assert "&amp;" in html


def test_threads_get_the_glosses_that_one_thread_gets():
    lemmas = ["Haus", "Mann", "Vater", "Buch", "Kind", "Tag"]
    words = [form for x in lemmas for form in bundled("german").synth(x, "pl,dat")] * 4
    shared, interval = crs.load("german").extend(""), sys.getswitchinterval()
    shared.gloss("und")
    sys.setswitchinterval(1e-5)
    try:
        with ThreadPoolExecutor(4) as pool:
            glosses = list(pool.map(shared.gloss, sorted(words)))
    finally:
        sys.setswitchinterval(interval)
    assert glosses == list(map(bundled("german").gloss, sorted(words)))


def page_text(glosses, package, folder, engine="pdflatex"):
    """The text of the page, or None if LaTeX fails."""
    (folder / "x.tex").write_text(glosses.render(package), encoding="utf-8")
    if not typeset(folder / "x.tex", engine):
        return None
    assert b"Missing character" not in (folder / "x.log").read_bytes()
    command = [need_program("pdftotext"), "x.pdf", "-"]
    return subprocess.run(command, cwd=folder, capture_output=True).stdout.decode()


@pytest.mark.parametrize("package", ["gb4e", "expex"])
def test_latex_compiles_and_holds_the_glosses(package, tmp_path):
    text = "Häusern a_b^c 100% + // gelebt #1 ʃaːki t͡ʃʰɛ̃n̩˥ λόγος щётка"
    words = page_text(bundled("german").gloss(text), package, tmp_path).split()
    assert {"ge-leb-t", "Haus\\pl-pl-dat"} <= set(words)


@pytest.mark.parametrize("engine", ["pdflatex", "lualatex"])
def test_latex_fails_on_a_letter_that_it_cannot_print(engine, tmp_path):
    assert page_text(bundled("german").gloss("Haus 家"), "gb4e", tmp_path, engine) is None
