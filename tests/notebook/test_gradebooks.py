"""`crs grade` fills the sheets that Moodle and Canvas export."""

import os
import random
import zipfile
from collections import Counter
from contextlib import suppress

import pytest
from homework import BASE, GOOD, HALF, nouns_in, page, zipped
from test_limits import ROUNDS, mutated

import crs
from crs.notebook.checking.requirements import read_tasks
from crs.notebook.grading import roster, uploads
from crs.notebook.grading.gradebook import Gradebook
from crs.notebook.grading.marking import Outcome, Result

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
