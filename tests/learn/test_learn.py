"""Guessing, and learning from typed forms and gold data."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled, run

import crs
from crs.learn.examples import propose

GRAMMAR = """\
category pos = noun verb prep conj
category gender = masc fem
category number = sg pl
category case = nom gen
category person = p1 p3
meanings neg
styles old
open noun verb

table hrad : noun masc
         sg        pl
  nom    <lemma>   <S>y
  gen    <S>u      <S>ů

table žena : noun fem
  lemma <S>a
         sg     pl
  nom    <S>a   <S>y
  gen    <S>y   <S>

table dělat : verb
  lemma <S>at
  p1       <S>ám
  p3       <S>á
  neg,p1   ne<S>ám
  neg,p3   ne<S>á

table bez : prep
  {}   <S> / <S>e

alternation shorten
  <S>ůl -> <S>ol

exception short-stem
  stem S = <S|shorten>

exception genitive-a
  sg,gen  <S>a
"""
WORDS = """\
word most hrad
word list hrad
word strom hrad
word ryba žena
word kosa žena
word vosa žena
word volat dělat
word čekat dělat
word od bez
"""


@pytest.fixture(scope="module")
def small():
    return crs.parse(GRAMMAR + WORDS)


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    (tmp_path / "bare.crs").write_text(GRAMMAR, encoding="utf-8")
    (tmp_path / "small.crs").write_text(GRAMMAR + WORDS, encoding="utf-8")
    return tmp_path


def entries(text):
    return [line.replace("\t", " ") for line in text.splitlines() if line[:1] not in ("", "#")]


def guessed(morphology, word):
    return [(each.lemma, str(each.meanings)) for each in morphology.analyze(word, guess=True)]


def test_a_guess_follows_the_endings_of_the_lexicon(small):
    assert guessed(small, "trasy")[0][0] == "trasa"
    assert guessed(small, "chvosty")[0] == ("chvost", "noun,masc,pl,nom")
    assert guessed(small, "nemávám")[0] == ("mávat", "verb,p1,neg")


def test_only_unknown_words_are_guessed_and_they_are_marked(small):
    assert {each.source for each in small.analyze("trasy", guess=True)} == {"guess"}
    assert {each.source for each in small.analyze("ryby", guess=True)} == {"lexicon"}
    assert not small.analyze("trasy")


def test_closed_classes_are_never_guessed(small):
    assert all("prep" not in meanings for _, meanings in guessed(small, "podle"))
    assert small.synth("podle", "prep", guess=True) == []


def test_with_no_open_classes_and_no_lexicon_any_pattern_is_guessed():
    morphology = crs.parse("meanings pl\ntable cat\n  {} <S>\n  pl <S>s")
    assert ("wug", "pl") in guessed(morphology, "wugs")


def test_a_guessed_lemma_takes_a_pattern_that_has_the_cell(small):
    assert small.synth("mávat", "p1", guess=True) == ["mávám"]
    assert small.synth("mávat", "sg,gen", guess=True) == ["mávatu"]


@pytest.mark.parametrize("text", ["http://a.cz/b", "жены", "a_b", "12"])
def test_what_is_no_word_of_the_language_is_not_guessed(small, text):
    assert guessed(small, text) == []


@settings(max_examples=60)
@given(st.text("aáemnstuyů", min_size=1, max_size=8))
def test_guesses_are_few_and_are_derivations(small, word):
    readings = small.analyze(word, guess=True)
    assert len({each.lemma for each in readings}) <= 4
    for lemma, label in small._workbench.form_guesser.entries_of_form(word):
        forms = {each.form for each in small._workbench.interpreter.entry_paradigm(lemma, label)}
        assert word in forms
        assert len(lemma) >= min(3, len(word))


@pytest.mark.parametrize(
    ("word", "lemma"),
    [
        ("glumpařkami", "glumpařka"),
        ("nejglumpovatější", "glumpovatý"),
        ("neglumpujeme", "glumpovat"),
        ("Glumpovského", "Glumpovský"),
        ("Glumpovského", "glumpovský"),
    ],
)
def test_czech_guesses(word, lemma):
    assert lemma in [each.lemma for each in bundled("czech").analyze(word, guess=True)]


def test_a_bare_ending_has_no_stem_to_guess():
    assert {each.lemma for each in bundled("czech").analyze("ovi", guess=True)} <= {"ovi"}


def test_a_name_inflects_like_common_words_where_names_lack_the_cell():
    assert bundled("czech").synth("Glumpkyně", "pl,acc", guess=True) == ["Glumpkyně"]


@pytest.mark.parametrize(
    ("forms", "entry"),
    [
        ("trasa trasy", "trasa žena"),
        ("kůl kolu", "kůl hrad short-stem"),
        ("vůl vola volů", "vůl hrad short-stem genitive-a"),
        ("mávám nemává", "mávat dělat"),
        ("pl,gen=tras sg,gen=trasy", "trasa žena"),
        ("člověk pl,nom=lidé", "člověk hrad pl,nom=lidé"),
    ],
)
def test_an_entry_from_a_few_forms(small, forms, entry):
    best = propose(small._workbench.interpreter, forms.split())[0]
    assert sorted([best.lemma, *best.cells]) == sorted(entry.split())
    table = small.with_words([(best.lemma, *best.cells)]).table(best.lemma)
    assert set(table) == set(best.readings)
    assert {form.rpartition("=")[2] for form in forms.split()} <= {each.form for each in table}


def test_a_lemma_may_be_a_root_that_is_no_form():
    morphology = crs.parse("category n = sg pl\ntable t\n  sg <S>us\n  pl <S>i")
    [best] = propose(morphology._workbench.interpreter, ["lup", "lupus", "lupi"])
    assert (best.lemma, best.cells, best.missing) == ("lup", ("t",), ())


def test_doubts_go_to_standard_error(folder):
    status, out, err = run("learn", "-m", "bare.crs", "salat")
    assert (status, len(out.splitlines())) == (0, 1)
    assert "or (" in err
    assert "Add a form" in err


def test_forms_that_nothing_gives_are_named(folder):
    status, out, err = run("learn", "-m", "small.crs", "člověk", "lidé")
    assert (status, out) == (1, "")
    assert "MEANINGS=lidé" in err


def test_a_typed_word_is_added_to_the_end_of_a_file_once(folder):
    (folder / "my.tsv").write_text("# mine\nkost\thrad", encoding="utf-8")
    for _ in range(2):
        assert run("learn", "-m", "small.crs", "trasa", "trasy", "-o", "my.tsv").status == 0
    assert (folder / "my.tsv").read_text(encoding="utf-8") == "# mine\nkost\thrad\ntrasa\tžena\n"


@pytest.mark.parametrize(
    ("content", "added"),
    [
        ("kost,hrad\n", "trasa,žena\n"),
        ("pattern\tlemma\nhrad\tkost\n", "žena\ttrasa\n"),
        ("#\tlemma\tpattern\n1\tkost\thrad\n", "\ttrasa\tžena\n"),
    ],
)
def test_a_word_is_added_in_the_shape_of_the_file(folder, content, added):
    (folder / "my.tsv").write_text(content, encoding="utf-8")
    status, _, err = run("learn", "-m", "small.crs", "trasa", "trasy", "-o", "my.tsv")
    assert (status, (folder / "my.tsv").read_text(encoding="utf-8")) == (0, content + added)
    assert "Added to my.tsv" in err


def test_an_export_reads_back_to_the_same_forms(folder):
    irregular = """\
word vůl hrad short-stem genitive-a
word člověk hrad pl,nom=lidé pl,gen=lidí
word hrách hrad pl=-
word sluha žena masc
word bratr hrad pl,nom+=bratří[old]
word salat hrad
word salat dělat
word ale 0 conj
word a/b hrad pl,nom=a\\/bové
"""
    (folder / "source.crs").write_text(GRAMMAR + WORDS + irregular, encoding="utf-8")
    exported = run("export", "unimorph", "-m", "source.crs").out
    (folder / "gold.tsv").write_text(exported, encoding="utf-8")
    status, _, err = run("learn", "-m", "bare.crs", "gold.tsv", "-o", "learned.tsv")
    assert (status, "Not fitted" in err) == (0, False)
    again = run("export", "unimorph", "-m", "bare.crs", "-l", "learned.tsv").out
    assert set(again.splitlines()) == set(exported.splitlines())
    learned = entries((folder / "learned.tsv").read_text(encoding="utf-8"))
    assert {"most hrad", "sluha žena masc", "ale 0 conj"} <= set(learned)


def test_a_sample_of_forms_leaves_the_other_cells_regular(folder):
    rows = "trasa\ttrasy\tsg;gen\nrok\tlet\tpl;gen\nrok\troku\tsg;gen\nmávat\tbudu mávat\tp1\n"
    (folder / "gold").write_text(rows + "les\tlesa\tsg;abl\n", encoding="utf-8")
    status, out, err = run("learn", "-m", "small.crs", "--unimorph", "gold")
    assert (status, entries(out)) == (0, ["rok hrad pl,gen=let", "trasa žena"])
    assert "fitted 3 of 5" in err
    assert "# line 4: mávat budu mávat p1: several words" in out
    assert "# line 5: les lesa sg;abl: unknown meaning 'abl'" in out


def test_a_treebank(folder):
    tokens = [
        ("Glumpaři", "glumpař", "NOUN", "Animacy=Anim|Case=Nom|Gender=Masc|Number=Plur"),
        ("glumpaře", "glumpař", "NOUN", "Animacy=Anim|Case=Acc|Gender=Masc|Number=Sing"),
        ("žen", "žena", "NOUN", "Case=Gen|Gender=Fem|Number=Plur"),
        ("žne", "žena", "NOUN", "Case=Gen|Gender=Fem|Number=Plur|Typo=Yes"),
        (".", ".", "PUNCT", "_"),
    ]
    lines = [
        f"{n}\t{f}\t{m}\t{p}\t_\t{t}\t_\t_\t_\t_\n" for n, (f, m, p, t) in enumerate(tokens, 1)
    ]
    (folder / "t.conllu").write_text("".join(lines), encoding="utf-8")
    status, out, err = run("learn", "--conllu", "t.conllu")
    assert (status, entries(out)) == (0, ["glumpař muž", "žena žena"])
    assert "1 known already" in err
    assert "Left out: 2" in err
    assert "this is not UniMorph" in run("learn", "--unimorph", "t.conllu").err


def test_installing_is_seen_and_undone(folder):
    hajic = ("-m", "hajic")
    assert run("learn", *hajic, "--install", "bílý", "nebílého").status == 0
    assert run("analyze", *hajic, "nejbílejší").status == 0
    assert run("analyze", *hajic, "--no-installed", "nejbílejší").status == 1
    assert run("learn", "--installed").out.split("\t")[:3] == ["hajic", "words", "1 entry"]
    assert "Did you mean 'words'" in run("learn", *hajic, "--uninstall", "word").err
    assert run("learn", *hajic, "--uninstall", "words").status == 0
    assert run("analyze", *hajic, "nejbílejší").status == 1
    assert run("learn", "--installed").out == ""


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "give one of"),
        (["a", "--hunspell", "x"], "give one of"),
        (["--installed", "-o", "x"], "learn nothing"),
        (["-m", "small.crs", "trasa", "--install"], "installed only for"),
        (["missing.conllu"], "cannot read this file"),
        (["a.tsv", "b.tsv"], "one file"),
        (["trasa", "-o", "no/such.tsv"], "a folder that exists"),
        (["-m", "small.crs", "trasa", "pl,gen="], "is not a form"),
        (["-m", "small.crs", "trasa", "pl,genn=tras"], "Did you mean 'gen'"),
        (["-m", "small.crs", "a #b"], "is not a form"),
        (["--uninstall", "../words"], "no lexicon"),
    ],
)
def test_bad_usage(folder, arguments, message):
    status, out, err = run("learn", *arguments)
    assert (status, out) == (2, "")
    assert message in err
