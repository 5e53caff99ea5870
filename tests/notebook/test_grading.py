"""`crs grade` marks a class, and `crs course` hands out the notebooks."""

import csv
import json
import os
import random
import re
from contextlib import suppress

import pytest
from support import ROOT, run
from test_limits import ROUNDS, mutated

import crs
from crs.notebook.exercise import report_on
from crs.notebook.grading import submissions
from crs.notebook.requirements import read_tasks
from crs.playground import limits

TESTS = """
exercise: one
  cell: nouns
  marks: 6
  cat   pl  cats
  pony  pl  ponies
  hidden:
  add: spy =pony
  spy   pl  spies
exercise: two
  cell: young
  mladý  neg,masc,sg,nom  nemladý
exercise: by-hand
  reaches: cat pl
"""
BASE = "meanings pl\ntable cat\n  pl <S>s\nword cat cat\n"
PONY = "table pony\n  lemma <S>y\n  pl <S>ies\nword pony pony\n"
YOUNG = "%%crs young extends hajic\nword mladý 1"
ENDLESS = "meanings pl\ntable t0\n  {} <S>a / <S>b\n" + "".join(
    f"table t{n + 1} = t{n} t{n}\n" for n in range(30)
)


def notebook(*sources):
    cells = [{"cell_type": "code", "source": text.splitlines(True)} for text in sources]
    return json.dumps({"cells": cells})


GOOD = notebook(f"%%crs base\n{BASE}", f"\n%%crs nouns extends base\n{PONY}", YOUNG)


@pytest.fixture
def grade(tmp_path, monkeypatch):
    """Writes the files and marks them. Gives the result and the rows of the CSV file."""
    monkeypatch.chdir(tmp_path)

    def graded(files, *options, tests=TESTS, handed_in=None):
        for name, text in {"tests.txt": tests, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_text(text, encoding="utf-8")
        result = run("grade", "tests.txt", "-o", "out", *options, "--", *(handed_in or files))
        assert result.status == 0, result.err
        with open("out/marks.csv", encoding="utf-8-sig", newline="") as marks:
            return result, {row[0]: row[1:] for row in csv.reader(marks)}

    return graded


def page(student):
    with open(f"out/{student}.html", encoding="utf-8") as feedback:
        return feedback.read()


def test_a_class_in_which_each_fault_costs_only_its_own_marks(grade, monkeypatch):
    monkeypatch.setattr(limits, "QUESTION_SECONDS", 1.0)
    result, rows = grade(
        {
            "endless.ipynb": notebook(f"%%crs nouns\n{ENDLESS}", YOUNG),
            "good.ipynb": GOOD,
            "half.crs": f"{BASE}word pony cat",
            "typo.ipynb": notebook(f"%%crs nouns\n{BASE}{PONY}", "%%crs nouns\ntabel x", YOUNG),
            "damaged.ipynb": GOOD[:40],
            "python.ipynb": notebook("open('ran', 'w')", "%%crs nouns extends good.ipynb\n", YOUNG),
            "reader.crs": "include half.crs",
        }
    )
    assert {name: row[:3] for name, row in rows.items()} == {
        "student": ["one", "two", "total"],
        "endless": ["0", "1", "1"],
        "good": ["6", "1", "7"],
        "half": ["2", "0", "2"],
        "typo": ["0", "1", "1"],
        "damaged": ["0", "0", "0"],
        "python": ["0", "1", "1"],
        "reader": ["0", "0", "0"],
    }
    assert "limit" in rows["endless"][3] and "may not read files" in rows["reader"][3]
    assert "unknown keyword" in page("typo") and "gives ponys, not ponies" in page("half")
    assert "by-hand" in result.err and not os.path.exists("ran")
    assert re.search(r"^typo +0\* +1 +1$", result.out, re.MULTILINE)


def test_hidden_words_are_counted_and_named_only_on_request(grade, tmp_path):
    (tmp_path / "more.txt").write_text("exercise: one\nadd: bus =cat\nbus pl buses")
    _, rows = grade({"good.ipynb": GOOD}, "--hidden", "more.txt")
    assert rows["good"][0] == "4.5" and "1 of 2" in page("good") and "bus" not in page("good")
    grade({"good.ipynb": GOOD}, "--hidden", "more.txt", "--reveal")
    assert "gives buss, not buses" in page("good")


def test_a_students_text_stays_text(grade):
    rules = BASE.replace("<S>s", "<S>\\<script>\x1b")
    result, rows = grade({"=1+1.crs": rules, "@<b>&.crs": "<img>\x1b[2J"})
    assert list(rows)[1:] == ["'=1+1", "'@<b>&"]
    assert "&lt;script&gt;" in page("=1+1") and "&lt;img&gt;" in page("@<b>&")
    assert not re.search("<script|<img|@<b>|\x1b", page("=1+1") + page("@<b>&"))
    assert "\x1b" not in result.out


def test_what_the_template_meets_earns_nothing(grade, tmp_path):
    (tmp_path / "given.crs").write_text(BASE)
    half = BASE + PONY.replace("<S>y", "pony").replace("<S>ies", "ponies")
    files = {"blank.crs": BASE, "half.crs": half, "all.crs": BASE + PONY}
    _, rows = grade(files, "--template", "given.crs")
    assert [rows[name][0] for name in ("blank", "half", "all")] == ["0", "3", "6"]


def test_a_folder_is_one_student(grade):
    stale = notebook("%%crs young\nbroken")
    files = {
        "ann/nouns.crs": BASE + PONY,
        "ann/b.ipynb": notebook(YOUNG),
        "ann/z/.old/b.ipynb": stale,
    }
    assert grade(files, handed_in=["ann"])[1]["ann"][2] == "7"


@pytest.mark.parametrize(
    ("paths", "names"),
    [
        ("a/hw.crs b/hw.crs", "a b"),
        ("a/hw.crs b/hw.crs c/own.crs", "a-hw b-hw own"),
        ("ann.crs ann.ipynb bob.crs", "ann.crs ann.ipynb bob"),
    ],
)
def test_no_two_students_get_one_name(tmp_path, paths, names):
    assert submissions.student_names([tmp_path / x for x in paths.split()]) == names.split()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (notebook("%%crs nouns extends other\n", "%%crs other extends nouns\n"), "no other"),
        (notebook("%%crs nuons\n"), "Did you mean 'nuons'"),
        (notebook("%%crs nouns\n" + "#" * limits.RULES_LENGTH), "longer than the limit"),
        ("[" * 100_000, "not a Jupyter notebook"),
        (" " * 200_001, "larger than the limit"),
    ],
    ids=["circle", "misnamed", "long", "deep", "large"],
)
def test_a_notebook_with_no_grammar_to_check(tmp_path, monkeypatch, text, said):
    monkeypatch.setattr(submissions, "FILE_BYTES", 200_000)
    (tmp_path / "a.ipynb").write_text(text)
    with pytest.raises(crs.CrsError, match=said):
        submissions.Submission(tmp_path / "a.ipynb", None).grammar("nouns")


def test_a_link_in_a_folder_is_not_followed(tmp_path):
    (tmp_path / "ann").mkdir()
    (tmp_path / "answers.crs").write_text(BASE)
    (tmp_path / "ann" / "nouns.crs").symlink_to(tmp_path / "answers.crs")
    with pytest.raises(crs.CrsError, match="no plain file"):
        submissions.Submission(tmp_path / "ann", None).grammar("nouns")


def test_the_yaml_of_the_test_command_will_do(tmp_path):
    (tmp_path / "t.yaml").write_text("Tests:\n  Nouns:\n    cat+pl: cats\n    pony+pl: ponies")
    (tmp_path / "ann.crs").write_text(BASE)
    out = run("grade", tmp_path / "t.yaml", tmp_path / "ann.crs").out
    assert [line.split()[-1] for line in out.splitlines()] == ["total", "1", "2"]


def test_a_missing_submission_stops_all(tmp_path):
    result = run("grade", "3", tmp_path / "absent.crs")
    assert (result.status, result.out) == (2, "") and "no such submission" in result.err


def test_the_course_is_written_out_and_marked(tmp_path):
    assert run("course", tmp_path / "c").status == 0
    part = tmp_path / "c" / "3-czech-nouns.ipynb"
    assert not (tmp_path / "c" / "solutions").exists()
    part.write_text(
        part.read_text(encoding="utf-8").replace("word ruka žena", ""), encoding="utf-8"
    )
    assert "is kept" in run("course", tmp_path / "c", "--solutions").err
    assert "word ruka" not in part.read_text(encoding="utf-8")
    header, row, worth = run("grade", "3", part).out.splitlines()
    assert header.split()[1:-1] == ["3.1", "3.2", "3.3", "3.4"] and worth.endswith(" 40")
    assert row.split()[1:] == ["0"] * 5


def test_fuzzed_exercises():
    choose, grammar = random.Random(18), crs.parse(BASE + PONY)
    samples = [x.read_text(encoding="utf-8")[:900] for x in ROOT.glob("notebooks/checks/[12]*")]
    read = 0
    for _ in range(ROUNDS):
        with suppress(crs.CrsError):
            task = read_tasks(mutated(TESTS, choose, sorted(samples)), "t")[0]
            read += bool(report_on(task, grammar)._repr_html_())
    assert read > ROUNDS // 10


def test_fuzzed_notebooks(tmp_path):
    choose, read = random.Random(18), 0
    for _ in range(ROUNDS):
        text = mutated(GOOD, choose, [GOOD, '{"cells": [null, 1.5, [], {}], "source": true}'])
        (tmp_path / "a.ipynb").write_text(text, encoding="utf-8")
        with suppress(crs.CrsError):
            read += bool(submissions.Submission(tmp_path / "a.ipynb", None).grammar("nouns"))
    assert read > ROUNDS // 20
