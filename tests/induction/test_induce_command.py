"""The command's files and report, and the other commands on what it writes."""

import contextlib
import os
import random
import re

import pytest
from made_up import sample, text_of, verb, verbs
from support import bundled, need_module, run, spawn

import crs

SHEET = "lemma,gloss,sg,pl\nkot,cat,kot,koty\ndom,house,dom,domy\nlas,forest,las,\n"
TREEBANK = """\
1	Cats	cat	NOUN	_	Number=Plur	_	_	_	_
2	saw	see	VERB	_	Tense=Past	_	_	_	_
3	a	a	DET	_	_	_	_	_	_
4	dog	dog	NOUN	_	Number=Sing	_	_	_	_
5	dgo	dog	NOUN	_	Number=Sing|Typo=Yes	_	_	_	_
"""


@pytest.fixture(autouse=True)
def in_scratch_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def written(name, text):
    with open(name, "w", encoding="utf-8") as file:
        file.write(text)
    return name


def read(name):
    with open(name, encoding="utf-8") as file:
        return file.read()


def as_unimorph(rows):
    tags = {"pres": "V;PRS", "past": "V;PST", "subj": "V;SBJV"}
    return "".join(
        f"{lemma}\t{tags[tense]};NOM({person[1]},{number.upper()})\t{form}\n"
        for lemma, form, meanings in rows
        for tense, person, number in [meanings.split()]
    )


def test_unimorph_gives_a_grammar_that_the_other_commands_take():
    result = run("induce", written("v.tsv", as_unimorph(verbs(30))), "-o", "v.crs")
    assert result[:2] == (0, "")
    assert "540 forms of 30 lemmas" in result.err
    assert re.search(r"Held out 3 lemmas: .* right for \d+ of 54 forms", result.err)
    assert sorted(os.listdir()) == ["v-lexicon.tsv", "v-tags.tsv", "v.crs", "v.tsv"]
    assert "gold form first         100.00%  540" in run("evaluate", "-m", "v.crs", "v.tsv").out
    guess = run("synth", "-m", "v.crs", "--guess", "--tags", "unimorph", "zupalar", "V;PST;1;PL")
    assert guess.out == "zupalabamos\n"
    assert run("check", "-m", "v.crs").out.endswith("0 errors, 0 warnings\n")

    written(
        "new.csv",
        "lemma;form;tags\nzupaler;zupalia;V,PST,1,SG\n".replace("V,PST,1,SG", '"V;PST;1;SG"'),
    )
    assert run("learn", "-m", "v.crs", "new.csv", "-o", "new.tsv").status == 0
    inflected = run("synth", "-m", "v.crs", "-l", "new.tsv", "zupaler", "pst,p1,pl")
    assert inflected.out == "zupaliamos\n"


def test_a_treebank_declares_ud_and_names_what_it_leaves_out():
    result = run("induce", written("t.conllu", TREEBANK), "-o", "t.crs")
    assert "Left out, marked as a typo: 1 row, such as t.conllu:5: dog dgo" in result.err
    assert "# Left out, marked as a typo: dog dgo" in read("t.crs")
    assert (
        run("analyze", "-m", "t.crs", "--tags", "ud", "dogs").out == "dogs  dog  NOUN|Number=Plur\n"
    )


def test_planted_typing_errors_are_named():
    rows = verbs(30)
    for number, typo in ((40, lambda x: f"{x}x"), (205, lambda x: x[1:]), (333, str.capitalize)):
        lemma, form, meanings = rows[number]
        rows[number] = lemma, typo(form), meanings
    result = run("induce", written("v.tsv", text_of(rows)), "-o", "v.crs")
    assert sorted(re.findall(r"v.tsv:(\d+): .* expected (\S+)", result.err)) == sorted(
        (str(number + 2), verbs(30)[number][1]) for number in (40, 205, 333)
    )
    assert read("v-lexicon.tsv").count("# mistyped for") == 3


def test_nothing_is_overwritten_unasked_and_an_input_never():
    sheet = written("n.csv", SHEET)
    assert "Filled by prediction: 1 cell" in run("induce", sheet, "-o", "n.crs").err
    edited = read("n.crs") + "# mine\n"
    written("n.crs", edited)
    refused = run("induce", sheet, "-o", "n.crs")
    assert (refused.status, "--force" in refused.err, read("n.crs")) == (2, True, edited)
    with pytest.raises(crs.FileError, match="overwrite=True"):
        crs.induce(sheet, output="n.crs")
    assert run("induce", sheet, "-o", "n.crs", "--force").status == 0
    assert "# mine" not in read("n.crs")
    assert "is an input" in run("induce", sheet, "-o", sheet, "--force").err
    assert "house-PL" in run("gloss", "-m", "n.crs", "domy").out


def test_the_files_do_not_depend_on_the_hash_seed():
    written("v.tsv", as_unimorph(sample(verbs(19), 0.4)))
    outputs = {spawn("induce", "v.tsv", env={"PYTHONHASHSEED": x}).communicate()[0] for x in "12"}
    assert len(outputs) == 1
    assert b"table" in outputs.pop()


LAYOUTS = {
    "wide": "lemma\tsg nom\tpl nom\nkot\tkot\tkoty\ndom\tdom\tdomy\n",
    "semicolons, a title and notes": "My nouns;;\nword;nom.sg;nom.pl;note\nkot;kot;koty;a, b\n",
    "two rows of headings": ",sg,pl,\nlemma,nom,nom,gen\nkot,kot,koty,kotów\n",
    "a heading of the author's own": "hasło,nom sg,nom pl\nkot,kot,koty\ndom,dom,domy\n",
    "long": 'kot,kot,"sg,nom"\nkot,koty,"pl,nom"\n',
    "meanings first": "kot\tsg;nom\tkot\nkot\tpl;nom\tkoty\n",
    "a column for each category": "number,case,form,lemma\nsg,nom,kot,kot\npl,nom,koty,kot\n",
    "typed": "kot kot sg,nom\nkot koty pl nom\n",
    "one line": "kot koty pl,nom\n",
    "Markdown": "| lemma | sg nom | pl nom |\n| --- | --- | --- |\n| kot | kot | koty |\n",
}


@pytest.mark.parametrize("text", LAYOUTS.values(), ids=LAYOUTS)
@pytest.mark.filterwarnings("ignore:.*is read as a title")
def test_layouts(text):
    assert crs.induce(text).synth("kot", "pl,nom") == ["koty"]


def test_a_workbook():
    workbook = need_module("openpyxl").Workbook()
    for line in SHEET.splitlines():
        workbook.active.append(line.split(","))
    workbook.save("n.xlsx")
    assert crs.induce("n.xlsx").synth("las", "pl") == ["lasy"]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no words"),
        ("one\ntwo\n", "not tables of forms"),
        ("lemma,sg,pl\n", "holds no forms"),
        ("lemma,sg\nkot,kot,koty\n", "n.csv:2: error: 'koty' stands under no heading"),
        ("lemma,sg\nkot,-\n", "no row has a form"),
        (f"lemma,sg\nkot,{'k' * 101}\n", "n.csv:2: longer than the limit of 100"),
    ],
)
def test_bad_input(text, message):
    result = run("induce", written("n.csv", text), "-o", "n.crs")
    assert (result.status, os.path.exists("n.crs")) == (2, False)
    assert message in result.err


def test_files_of_two_kinds_are_refused():
    result = run("induce", written("t.conllu", TREEBANK), written("n.csv", SHEET))
    assert "an earlier file is CoNLL-U" in result.err


def test_the_library_warns_of_a_row_that_it_leaves_out():
    with pytest.warns(UserWarning, match="no lemma"):
        morphology = crs.induce([*verb("zupal", "ar"), ("", "x", "pres p1 sg")])
    assert morphology.synth("zupalar", "pres,p1,sg") == ["zupalo"]


def test_a_bundled_grammar_is_found_again_from_its_export():
    latin = bundled("latin")
    latin.export("unimorph", "nouns.tsv", lemmas=["rosa", "via", "servus", "dominus", "rex", "lex"])
    again = crs.induce("nouns.tsv")
    for lemma in ("rex", "porta", "amicus"):
        wanted = latin.synth(lemma, "N;GEN;PL", tags="unimorph")
        assert again.synth(lemma, "N;GEN;PL", tags="unimorph", guess=True)[:1] == wanted


@pytest.mark.filterwarnings("ignore")
def test_fuzzed_sheets():
    choose = random.Random(7)
    samples = [*LAYOUTS.values(), SHEET, TREEBANK]
    pieces = [*'\n\t ,;|/\\"#<>=+-?.0', "\x00", "\u0301", "lemma", "form", "N;PL", ""]
    rounds, loaded = int(os.environ.get("CRS_FUZZ_ROUNDS", "100")), 0
    for _ in range(rounds):
        text = choose.choice(samples)
        for _ in range(choose.randint(1, 4)):
            at = choose.randrange(len(text))
            text = text[:at] + choose.choice(pieces) + text[at + choose.choice([0, 1, 3]) :] + "\n"
        with contextlib.suppress(crs.CrsError):
            crs.induce(text)
            loaded += 1
    assert 0 < loaded < rounds
