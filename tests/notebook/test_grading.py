"""`crs grade` marks a class, and `crs course` hands out the notebooks."""

import os
import random
import re
import subprocess
import sys
from contextlib import suppress

import pytest
from homework import BASE, GOOD, PONY, TESTS, YOUNG, notebook, page
from support import ROOT, run
from test_limits import ROUNDS, mutated

import crs
from crs.notebook.checking.requirements import read_tasks
from crs.notebook.exercise import report_on
from crs.notebook.grading.writing import write_together
from crs.playground import limits

ENDLESS = "meanings pl\ntable t0\n  {} <S>a / <S>b\n" + "".join(
    f"table t{n + 1} = t{n} t{n}\n" for n in range(30)
)


def test_a_class_in_which_each_fault_costs_only_its_own_marks(grade, monkeypatch):
    monkeypatch.setattr(limits, "QUESTION_SECONDS", 1.0)
    result, rows = grade(
        {
            "endless.ipynb": notebook(f"%%crs nouns\n{ENDLESS}", YOUNG),
            "good.ipynb": GOOD,
            "half.crs": f"{BASE}word pony cat",
            "typo.ipynb": notebook(f"%%crs nouns\n{BASE}{PONY}", "%%crs nouns\ntabel x", YOUNG),
            "damaged.ipynb": GOOD[:40],
            "python.ipynb": notebook(
                "open('ran', 'w')", "%%crs nouns extends good.ipynb\nword a 0", YOUNG
            ),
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


def test_a_run_that_cannot_write_a_page_writes_nothing(tmp_path):
    write_together(tmp_path, {"ann.html": "old", "marks.csv": "old"})
    (tmp_path / "bob.html").mkdir()
    with pytest.raises(crs.FileError):
        write_together(tmp_path, {"ann.html": "new", "bob.html": "new", "marks.csv": "new"})
    assert [each.read_text() for each in tmp_path.iterdir() if each.is_file()] == ["old", "old"]


def test_no_marks_stand_beside_the_pages_of_another_run(tmp_path, monkeypatch):
    write_together(tmp_path, {"ann.html": "old", "bob.html": "old", "marks.csv": "old"})
    replace, seen = os.replace, []

    def watched(source, target):
        replace(source, target)
        seen.append({each.name: each.read_text() for each in tmp_path.iterdir() if each.is_file()})

    monkeypatch.setattr(os, "replace", watched)
    write_together(tmp_path, {"ann.html": "new", "bob.html": "new", "marks.csv": "new"})
    assert all(len(set(each.values())) == 1 for each in seen if "marks.csv" in each)
    assert seen[-1]["marks.csv"] == "new"


def test_a_worker_ends_with_its_killed_parent(tmp_path):
    (tmp_path / "busy.py").write_text(
        "import sys, time\nfrom crs import sandbox\n"
        "def work(job): print('busy', file=sys.stderr, flush=True); time.sleep(60)\n"
        "def main(): sandbox.serve(work)"
    )
    start = "from crs.sandbox import *; Sandbox('busy').exchange(0, Allowance(60, 60, 10**9))"
    environment = {**os.environ, "PYTHONPATH": os.pathsep.join(map(str, (ROOT, tmp_path)))}
    with subprocess.Popen(
        [sys.executable, "-c", start], env=environment, stderr=subprocess.PIPE
    ) as parent:
        assert parent.stderr.readline().strip() == b"busy"
        parent.kill()
        assert parent.communicate(timeout=30)[1] == b""  # the worker holds this pipe open


def test_fuzzed_exercises():
    choose, grammar = random.Random(18), crs.parse(BASE + PONY)
    samples = [x.read_text(encoding="utf-8")[:900] for x in ROOT.glob("notebooks/checks/[12]*")]
    read = 0
    for number in range(ROUNDS):
        with suppress(crs.CrsError):
            task = read_tasks(mutated(TESTS, choose, sorted(samples)), "t")[0]
            read += bool(report_on(task, grammar, tries_edits=number % 10 == 0)._repr_html_())
    assert read > ROUNDS // 10
