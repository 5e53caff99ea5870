"""`crs grade` marks a class, and `crs course` hands out the notebooks."""

import csv
import io
import json
import os
import random
import re
import subprocess
import sys
import zipfile
from collections import Counter
from contextlib import ExitStack, suppress

import pytest
from support import ROOT, run
from test_limits import ROUNDS, mutated

import crs
from crs.notebook.checking.requirements import read_tasks
from crs.notebook.exercise import report_on
from crs.notebook.grading import roster, submissions, uploads
from crs.notebook.grading.gradebook import Gradebook
from crs.notebook.grading.marking import Outcome, Result
from crs.notebook.grading.writing import write_together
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
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        result = run("grade", "tests.txt", "-o", "out", *options, "--", *(handed_in or files))
        assert result.status == 0, result.err
        with open("out/marks.csv", encoding="utf-8-sig", newline="") as marks:
            return result, {row[0]: row[1:] for row in csv.reader(marks)}

    return graded


def nouns_in(path):
    with ExitStack() as stack:
        submission = submissions.Submission(uploads.uploads_in(path, stack), ["nouns"])
        return submission.grammar(submission.candidates("nouns")[0])


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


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
    assert roster.student_names([tmp_path / x for x in paths.split()]) == names.split()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (
            notebook("%%crs nouns extends other\nword a 0", "%%crs other extends nouns\n"),
            "no other",
        ),
        (notebook("%%crs nuons\n"), "Did you mean 'nuons'"),
        (notebook("%%crs nouns\n" + "x" * limits.RULES_LENGTH), "longer than the limit"),
        ("[" * 100_000, "not a Jupyter notebook"),
        (" " * 200_001, "larger than the limit"),
    ],
    ids=["circle", "misnamed", "long", "deep", "large"],
)
def test_a_notebook_with_no_grammar_to_check(tmp_path, monkeypatch, text, said):
    monkeypatch.setattr(uploads, "FILE_BYTES", 200_000)
    (tmp_path / "a.ipynb").write_text(text)
    with pytest.raises(crs.CrsError, match=said):
        nouns_in(tmp_path / "a.ipynb")


def test_a_link_in_a_folder_is_not_followed(tmp_path):
    (tmp_path / "ann").mkdir()
    (tmp_path / "answers.crs").write_text(BASE)
    (tmp_path / "ann" / "nouns.crs").symlink_to(tmp_path / "answers.crs")
    with pytest.raises(crs.CrsError, match="no plain file"):
        nouns_in(tmp_path / "ann")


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


HALF = notebook(f"%%crs nouns\n{BASE}word pony cat", YOUNG)


def test_what_students_really_hand_in(grade):
    files = {
        "twice/homework (1).ipynb": GOOD,
        "twice/homework.ipynb": HALF,
        "lone/rules.crs": BASE + PONY,
        "downloads/rules.crs": BASE + PONY,
        "downloads/rules (1).crs": 'include "hajic"\n\nword mladý 1',
        "timed/hw.ipynb": notebook(f"%%time\n%%crs nouns\n{BASE}{PONY}", f"%%writefile x\n{YOUNG}"),
        "pasted/hw.crs.txt": f"%%crs base\n{BASE}%%crs nouns extends base\n{PONY}{YOUNG}",
        "parts/answer.crs": "include base.crs\nlexicon words.tsv\n" + PONY,
        "parts/base.crs": BASE,
        "parts/words.tsv": "dog\tcat",
        "induced/hw.ipynb": notebook(
            "%%crs nouns induce\nlemma,sg,pl\ncat,cat,cats\npony,pony,ponies"
        ),
        "empty/hw.crs": "\n",
        "packed/all.zip": zipped({"hw/hw.ipynb": GOOD, "__MACOSX/hw/hw.ipynb": "x"}),
        "paper/scan.pdf": "%PDF-",
        "spare/hw.ipynb": HALF,
        "spare/rules.crs": BASE + PONY,
        "a\x1b[2J\nb/hw.crs": "%%crs nouns\n\ntabel x",
    }
    result, rows = grade(files, handed_in=dict.fromkeys(x.split("/")[0] for x in files))
    totals = {name: row[2] for name, row in rows.items()}
    assert list(totals.values())[1:] == ["7", "6", "7", "6", "7", "6", "6", "0", "7", "0", "3", "0"]
    said = "of 2 files, homework (1).ipynb counted as the latest, not homework.ipynb"
    assert said in result.out and said in rows["twice"][3] and said in page("twice")
    assert "From <code>rules.crs</code>" in page("lone")
    assert re.search(r"^empty +0\* +0\*", result.out, re.MULTILINE)
    assert "only scan.pdf" in rows["paper"][3] and "marked by rules.crs" in rows["spare"][3]
    assert "hw.crs:3:1" in page("a_[2J_b")


@pytest.mark.parametrize(
    ("names", "students"),
    [
        ("c/ann.ipynb, c/ann (1).ipynb, c/bob.ipynb", "ann:2, bob:1"),
        ("c/w/ann/hw.ipynb, c/w/bob/a.ipynb, c/w/bob/b.ipynb", "ann:1, bob:2"),
        ("c/hw.ipynb, c/hw-Copy1.ipynb", "c:2"),
        ("c/hw_3_1_ann.crs, c/hw_3_1_bob.crs", "hw_3_1_ann:1, hw_3_1_bob:1"),
        ("c/ann_2025_10_hw.crs, c/bob_2025_10_hw.crs", "ann_2025_10_hw:1, bob_2025_10_hw:1"),
        ("c/Eva Nová_7_assignsubmission_file/a/hw.crs", "Eva Nová#7:1"),
        ("c/Li_7_assignsubmission_file_/a.crs, c/Li_7_assignsubmission_onlinetext_/t", "Li#7:2"),
        (
            "c/Li_7_assignsubmission_file_a.crs, c/Li_8_assignsubmission_file_a.crs",
            "Li#7:1, Li#8:1",
        ),
        ("c/li_LATE_7_901_hw_1_2_a.crs, c/li_LATE_7_902_b.crs", "li#7:2"),
        ("c/de_la_o_7_91_a.crs, c/wu_8_text.html", "de_la_o#7:1, wu#8:1"),
        (
            "c/anon_x3Fb1_901_a.crs, c/LATE_anon_77aQz_902_a.crs",
            "anon_77aQz#anon_77aQz:1, anon_x3Fb1#anon_x3Fb1:1",
        ),
    ],
)
def test_whose_each_file_is(tmp_path, names, students):
    for name in names.split(", "):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).touch()
    (tmp_path / "c.zip").write_bytes(zipped(dict.fromkeys(names.split(", "), "")))
    ways = [[tmp_path / "c"], [tmp_path / "c.zip"]]
    if "#" in students:
        ways.append(sorted((tmp_path / "c").iterdir()))
    for paths in ways:
        with ExitStack() as stack:
            found = roster.roster_of(paths, stack, lambda students: True).students
        shown = (f"{x.name}#{x.id}".rstrip("#") + f":{len(x.uploads)}" for x in found)
        assert ", ".join(shown) == students


def test_a_folder_of_a_class_is_not_one_student(grade):
    result, rows = grade({"c/ann.ipynb": GOOD, "c/bob.ipynb": HALF}, handed_in=["c"])
    assert (rows["ann"][2], rows["bob"][2]) == ("7", "3") and "class of 2" in result.err
    _, rows = grade({"d/ann/hw.ipynb": GOOD, "d/bob/hw.ipynb": ""}, handed_in=["d"])
    assert (rows["ann"][2], rows["bob"][2]) == ("7", "0")


WORKSHEET = """\ufeffIdentifier,Full name,Status,Grade,Maximum grade,Last modified (grade)\r
Participant 11,Eva Nová,"Submitted, late",{},14.00,-\r
Participant 12,Eva Nová,Submitted,{},14.00,-\r
Participant 13,Big,Submitted,{},14.00,-\r
Participant 14,Torn,Submitted,{},14.00,-\r
Participant 15,Absent,No submission,,14.00,-\r
"""


def test_a_zip_from_moodle_fills_its_worksheet(grade, tmp_path, monkeypatch):
    monkeypatch.setattr(uploads, "FILE_BYTES", 5_000)
    members = {
        "Eva Nová_11_assignsubmission_file/hw.ipynb": GOOD,
        "Eva Nová_12_assignsubmission_file/../../hw.ipynb": HALF,
        "Big_13_assignsubmission_file/hw.crs": " " * 5_001,
        "Torn_14_assignsubmission_file/hw.crs": "word torn 0",
        "Gone_16_assignsubmission_file/hw.ipynb": GOOD,
        "stray.crs": "",
    }
    data = zipped(members, zipfile.ZIP_STORED).replace(b"word torn", b"word TORN")
    files = {"all.zip": data, "sheet.csv": WORKSHEET.format(*[""] * 4)}
    result, rows = grade(files, "--gradebook", "sheet.csv", handed_in=["all.zip"])
    assert (tmp_path / "out/gradebook.csv").read_bytes().decode() == WORKSHEET.format(14, 6, 0, 0)
    assert rows["student"][0] == "id" and rows["Gone"][:4] == ["16", "6", "1", "7"]
    assert "limit" in rows["Big"][4] and "damaged" in rows["Torn"][4]
    assert "7 of 7" in page("Eva Nová 11") and "3 of 7" in page("Eva Nová 12")
    for said in ("Gone is NOT in", "scaled from 7 to 14", "1 row left", "stray.crs"):
        assert said in result.err
    assert sorted(os.listdir()) == ["all.zip", "out", "sheet.csv", "tests.txt"]


def test_canvas_counts_the_file_that_came_last(grade):
    members = {"li_LATE_7_902_a.ipynb": GOOD, "li_LATE_7_901_b.ipynb": HALF}
    _, rows = grade({"submissions.zip": zipped(members)})
    assert rows["li"][:4] == ["7", "6", "1", "7"] and "late" in rows["li"][4]


CANVAS = """Student;ID;Section;Quiz (30);Nouns (31);Current Score\r
;;;;Manual Posting;\r
    Points Possible;;;5,00;3,00;(read only)\r
Nová, Eva;7;A;4,00;{};80\r
"""
EXPORT = "First name,Last name,Email address,Assignment: N (Real)\r\nEva,Nová,e1@example.org,{}\r\n"
IN_CZECH = "Identifikátor,Celý název,Známka,Nejvyšší známka\r\nÚčastník7,Eva Nová,{},4.00\r\n"


def filled(path, heading, name, id):
    [task] = read_tasks("cat pl cats\ncat sg cat", "t")
    result = Result(roster.Student(name, id=id), [Outcome(task, met=1)], [], [])
    return Gradebook(str(path), heading, None).filled([result])


@pytest.mark.parametrize(
    ("sheet", "heading", "name", "id", "mark"),
    [
        (CANVAS, "nouns", "nováeva", "7", "1,5"),
        (CANVAS, "Nouns (31)", "eva-nova", "", "1,5"),
        (EXPORT, None, "Eva Nová", "99", "1"),
        (EXPORT, None, "e1", "", "1"),
        (IN_CZECH, "Známka", "Eva Nová", "7", "2"),
    ],
)
def test_only_the_mark_changes_in_a_gradebook(tmp_path, sheet, heading, name, id, mark):
    (tmp_path / "s.csv").write_bytes(sheet.format("").encode())
    text, notices = filled(tmp_path / "s.csv", heading, name, id)
    assert text == sheet.format(mark) and len(notices) == 1


def test_a_gradebook_in_doubt(tmp_path):
    (tmp_path / "s.csv").write_text(CANVAS, encoding="utf-8")
    with pytest.raises(crs.FileError, match=r"--column one of 'Quiz .30.' or 'Nouns"):
        filled(tmp_path / "s.csv", None, "nováeva", "7")
    assert "Check Group 2" in filled(tmp_path / "s.csv", "Nouns", "Group 2", "7")[1][1]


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


def test_fuzzed_zips_and_gradebooks(tmp_path):
    choose, read = random.Random(27), Counter()
    whole = zipped({"a/hw.ipynb": GOOD, "b.zip": zipped({"nouns.crs": BASE})})
    for _ in range(ROUNDS):
        data = bytearray(whole)
        for _ in range(choose.randint(1, 4)):
            data[choose.randrange(len(data))] = choose.randrange(256)
        (tmp_path / "a.zip").write_bytes(data)
        sheet = mutated(CANVAS, choose, [WORKSHEET, EXPORT])
        (tmp_path / "s.csv").write_text(sheet, encoding="utf-8")
        with suppress(crs.CrsError):
            read["zip"] += bool(nouns_in(tmp_path / "a.zip"))
        with suppress(crs.CrsError):
            read["sheet"] += bool(filled(tmp_path / "s.csv", "Nouns", "nováeva", "7"))
    assert min(read["zip"], read["sheet"]) > ROUNDS // 20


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
            read += bool(nouns_in(tmp_path / "a.ipynb"))
    assert read > ROUNDS // 20
