"""`crs grade` finds whose each file is, and which of a student's files counts."""

import random
import re
from contextlib import ExitStack, suppress

import pytest
from homework import BASE, GOOD, HALF, PONY, YOUNG, notebook, nouns_in, page, zipped
from test_limits import ROUNDS, mutated

import crs
from crs.notebook.grading import roster, uploads
from crs.playground import limits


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


def test_canvas_counts_the_file_that_came_last(grade):
    members = {"li_LATE_7_902_a.ipynb": GOOD, "li_LATE_7_901_b.ipynb": HALF}
    _, rows = grade({"submissions.zip": zipped(members)})
    assert rows["li"][:4] == ["7", "6", "1", "7"] and "late" in rows["li"][4]


def test_fuzzed_notebooks(tmp_path):
    choose, read = random.Random(18), 0
    for _ in range(ROUNDS):
        text = mutated(GOOD, choose, [GOOD, '{"cells": [null, 1.5, [], {}], "source": true}'])
        (tmp_path / "a.ipynb").write_text(text, encoding="utf-8")
        with suppress(crs.CrsError):
            read += bool(nouns_in(tmp_path / "a.ipynb"))
    assert read > ROUNDS // 20
