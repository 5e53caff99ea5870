"""The formats that list forms, read back by their consumers, hold the engine's readings."""

import csv
import io
import json
import random
import re
import sqlite3
from contextlib import closing
from xml.etree import ElementTree

import pytest
from export_support import (
    CYCLES,
    OTHER_SCRIPTS,
    analyses,
    awkward,
    exported,
    readings_of,
    sample,
    tool,
    with_rules,
)
from gf_reader import read_resource
from support import BUNDLED, bundled, run

import crs
from crs.errors import RequestError
from crs.export.contents import sorting
from crs.export.writing import FORMATS, export

LOOPING = CYCLES["prefix"][0]


def split(meanings, separator=","):
    return tuple(filter(None, meanings.split(separator)))


def read_fullform(path):
    rows = [line.split("\t") for line in path.read_text("utf-8").splitlines()]
    assert rows == sorted(rows)
    return [(form, lemma, split(meanings)) for form, lemma, meanings in rows]


def read_csv(path):
    with path.open(encoding="utf-8-sig", newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert not any(cell.startswith(tuple("=+-@")) for row in rows for cell in row.values())
    rows = [{name: cell.removeprefix("'") for name, cell in row.items()} for row in rows]
    return [(row["form"], row["lemma"], split(row["meanings"])) for row in rows]


def read_json(path):
    entries = map(json.loads, path.read_text("utf-8").splitlines())
    return [(f["form"], e["lemma"], tuple(f["meanings"])) for e in entries for f in e["forms"]]


def read_xml(path):
    schema = exported(bundled("hajic"), "xsd", path.parent)
    tool("xmllint", "--noout", "--schema", schema, path)
    return [
        (form.text, entry.get("lemma"), split(form.get("meanings"), " "))
        for entry in ElementTree.parse(path).iter("entry")
        for form in entry
    ]


def read_sqlite(path):
    query = """PRAGMA foreign_key_check;
        SELECT form, lemma, meanings FROM form
        JOIN entry ON entry.id = entry_id JOIN cell ON cell.id = cell_id;"""
    rows = json.loads(tool("sqlite3", "-json", path, query))
    return [(row["form"], row["lemma"], split(row["meanings"])) for row in rows]


def read_sql(path):
    script = "PRAGMA foreign_keys = ON;\n" + path.read_text("utf-8")
    tool("sqlite3", "-bail", path.with_suffix(".db"), stdin=script)
    return read_sqlite(path.with_suffix(".db"))


READERS = {
    "fullform": read_fullform,
    "csv": read_csv,
    "json": read_json,
    "xml": read_xml,
    "sql": read_sql,
    "sqlite": read_sqlite,
}
each_format = pytest.mark.parametrize("format", READERS)


@each_format
def test_awkward_words(format, tmp_path):
    morphology = awkward(*OTHER_SCRIPTS, "x');DROP TABLE form;--")
    found = READERS[format](exported(morphology, format, tmp_path))
    assert sorted(found) == sorted(readings_of(morphology))


@each_format
@pytest.mark.parametrize("name", BUNDLED)
def test_bundled_morphologies(name, format, tmp_path):
    morphology, lemmas = bundled(name), sample(name)
    wanted = readings_of(morphology, lemmas, laps=0)
    if format == "fullform":
        bound = morphology._workbench.interpreter.description.settings.bound
        wanted = {each for each in wanted if not any(cell <= set(each[2]) for cell in bound)}
    path = exported(morphology, format, tmp_path, lemmas=lemmas, depth=0)
    assert set(READERS[format](path)) == wanted


def test_fullform_is_what_analysis_finds(tmp_path):
    lemmas = ["Haus", "Tür", "Oma"]
    rows = read_fullform(exported(bundled("german"), "fullform", tmp_path, lemmas=lemmas, depth=1))
    assert {"Haustür", "Uromas", "Türhäusern"} <= {form for form, _, _ in rows}
    for word in random.Random(0).sample(sorted({form for form, _, _ in rows}), 10):
        listed = {(lemma, meanings) for form, lemma, meanings in rows if form == word}
        assert listed == analyses(bundled("german"), word, lemmas)


def test_sorting_on_disk(monkeypatch):
    monkeypatch.setattr(sorting, "_RUN_ROWS", 50)
    monkeypatch.setattr(sorting, "_BLOCK_ROWS", 7)
    rows = ["".join(random.Random(seed).choices("ažb", k=5)) for seed in range(1000)]
    sorter = sorting.Sorter()
    for row in rows:
        sorter.add([row])
        assert len(sorter._rows) < 50
    assert list(sorter.drain()) == sorted(set(rows))


def test_unimorph_without_a_scheme_has_the_meanings():
    lines = run("export", "unimorph", "-m", "hajic", "podlý").out.splitlines()
    assert "podlý\tnejpodlejší\tsup;masc;pl;acc" in lines


def test_unimorph_uses_the_morphologys_scheme():
    assert "žena\tžen\tN;GEN;PL" in run("export", "unimorph", "žena").out.splitlines()


@pytest.mark.parametrize(
    ("name", "words"),
    [
        ("hajic", {"bělový": "1", "zahrdlý": "2"}),
        ("czech", {"chrumka": "=matka", "blaptat": "=dělat", "mňoukavý": "mladý"}),
        ("latin", {"glorpa": "=rosa", "frumbare": "=amare"}),
    ],
)
def test_learn_reads_unimorph_back_to_the_same_forms(name, words, tmp_path):
    morphology = bundled(name).with_words(words)
    rows = exported(morphology, "unimorph", tmp_path, lemmas=words)
    assert run("learn", "-m", name, "--unimorph", rows, "-o", tmp_path / "new.tsv").status == 0
    learnt = bundled(name).with_lexicon(tmp_path / "new.tsv")
    again = exported(learnt, "unimorph", tmp_path, "again", lemmas=words)
    assert set(again.read_text("utf-8").split("\n")) == set(rows.read_text("utf-8").split("\n"))


def test_csv_has_a_column_for_each_category(tmp_path):
    path = exported(awkward(), "csv", tmp_path, lemmas=["=1+1"])
    assert path.read_bytes().splitlines()[:2] == [
        b"\xef\xbb\xbflemma,form,meanings,pattern,pos,number,case,style",
        b"'=1+1,'=1+1,\"noun,sg,nom\",plain,noun,sg,nom,",
    ]


def test_the_database_ranks_variants_and_uses_its_indexes(tmp_path):
    with closing(sqlite3.connect(exported(awkward(), "sqlite", tmp_path))) as database:
        variants = "SELECT form, variant FROM form WHERE form IN ('chs', 'chg') ORDER BY variant"
        assert database.execute(variants).fetchall() == [("chs", 1), ("chg", 2)]
        for column in ("form", "lemma"):
            plan = database.execute(f"EXPLAIN QUERY PLAN SELECT * FROM reading WHERE {column} = 1")
            assert not [step for *_, step in plan if re.match("SCAN (form|entry)", step)]


def test_bound_forms_are_marked_or_left_out(tmp_path):
    latin = bundled("latin")
    entry = json.loads(exported(latin, "json", tmp_path, lemmas=["que"]).read_text("utf-8"))
    assert [form["bound"] for form in entry["forms"]] == [True]
    path = exported(latin, "sqlite", tmp_path, lemmas=["que"])
    assert tool("sqlite3", path, "SELECT count(*) FROM reading") == "0\n"
    status, out, err = run("export", "fullform", "-m", "latin", "que")
    assert (status, out) == (0, "")
    assert "bound forms" in err


def test_clitics_are_listed_at_depth_one():
    without = run("export", "fullform", "-m", "latin", "rosa", "que")
    assert "rosaque" not in without.out
    assert "--depth 1" in without.err
    listed = run("export", "fullform", "-m", "latin", "rosa", "que", "--depth", 1)
    assert "rosaque\trosa+que\tnoun,fem,sg,nom\n" in listed.out


def test_endless_compounds_need_a_depth():
    status, out, err = run("export", "json", "-m", "german", "Haus")
    assert (status, out) == (2, "")
    assert "--depth 0" in err
    _, out, err = run("export", "json", "-m", "german", "Haus", "--depth", 2)
    lemmas = [json.loads(line)["lemma"] for line in out.splitlines()]
    assert lemmas == ["Haus", "Haus+Haus", "Haus+Haus+Haus"]
    assert "more than 3 parts" in err


@pytest.mark.parametrize("format", sorted({*FORMATS} - {"lexc", "xfst", "att", "graph", "xsd"}))
def test_a_cycle_needs_a_depth_and_the_output_says_so(format, tmp_path):
    interpreter, path = with_rules(LOOPING, ["el"])._workbench.interpreter, tmp_path / "out"
    path.write_text("earlier")
    with pytest.raises(RequestError, match=r"el has no last form.*--depth"):
        export(interpreter, format, path)
    assert [each.read_text() for each in tmp_path.iterdir()] == ["earlier"]
    [note] = export(interpreter, format, path, depth=2)
    assert note == "Left out: the forms of el that go round the cycle 1 → 1 more than 2 times."
    written = path.read_bytes()
    assert b"urur" in written
    assert b"ururur" not in written
    if format not in ("fullform", "unimorph", "csv"):
        assert b"Left out: the forms of el" in written or b'"cut_at_depth": 2' in written


def test_a_cycle_that_ends_by_itself_needs_no_depth(tmp_path):
    morphology = with_rules("({1},{},Xp,X,{1})\n({1},{a},X,X,{0})", ["toppp"])
    rows = read_fullform(exported(morphology, "fullform", tmp_path))
    assert [form for form, _, _ in rows] == ["to", "top", "topp", "toppp"]


@pytest.mark.parametrize("name", [*BUNDLED, "awkward"])
def test_gf_is_well_typed_and_has_the_engines_forms(name, tmp_path):
    morphology = awkward(*OTHER_SCRIPTS) if name == "awkward" else bundled(name)
    lemmas = None if name == "awkward" else sample(name)
    path = exported(morphology, "gf", tmp_path, "Words.gf", lemmas=lemmas, depth=0)
    module, operations = read_resource(path.read_text("utf-8"))
    assert module == "Words"
    features = morphology._workbench.interpreter.description.features
    meanings = {meaning[0].upper() + meaning[1:]: meaning for meaning in features.position}
    found = set()
    for operation, (inherent, table) in operations.items():
        lemma = re.sub(r"_[^_\d][^_]*(_\d+)?$", "", operation)
        for (constructor, *arguments), forms in table.items():
            plain = [n for n in constructor.split("_")[1:] if n in meanings]
            plain = [n for n in plain if meanings[n] not in features.category_of]
            cell = features.ordered(meanings[n] for n in [*inherent, *arguments, *plain])
            found |= {(form, lemma, tuple(cell)) for form in forms}
    assert found == readings_of(morphology, lemmas, laps=0)


def test_gf_keeps_clashing_names_apart(tmp_path):
    rules = "category case = str Str type\ncategory str = case.x\ntable t : type\n  case.x <S>"
    path = exported(crs.parse(f"{rules}\nword a t"), "gf", tmp_path, "Case.gf")
    [(inherent, table)] = read_resource(path.read_text("utf-8"))[1].values()
    assert (inherent, list(table.values())) == (["Type_2"], [["a"]])


@pytest.mark.parametrize(
    ("arguments", "status", "message"),
    [
        (["lexx"], 2, "Did you mean 'lexc'"),
        (["sqlite"], 2, "name one with -o"),
        (["json", "nového"], 1, "It is a form of nový"),
        (["json", "novy"], 1, "Did you mean 'nový'?"),
        (["json", "--depth=-1"], 2, "0 or more"),
        (["json", "--format", "svg"], 2, "how to draw a graph"),
        (["json", "-o", "missing/out"], 2, "cannot write this file"),
        (["sqlite", "-o", "missing/out"], 2, "cannot write this file"),
        (["graph", "-o", "out.png"], 2, "dot -Tpng"),
    ],
)
def test_bad_requests(arguments, status, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run("export", *arguments, "-m", "hajic")
    assert (result.status, result.out) == (status, "")
    assert message in result.err
    assert not list(tmp_path.iterdir())


def test_a_word_cannot_drive_a_terminal():
    class Terminal(io.StringIO):
        def isatty(self):
            return True

    terminal = Terminal()
    export(bundled("hajic").with_words({"\x1b[2Jý": "1"})._workbench.interpreter, "csv", terminal)
    assert "\x1b" not in terminal.getvalue()
    assert "\\x1b[2Jý," in terminal.getvalue()
    assert "\\x0d" not in terminal.getvalue()
