"""Nothing that a user has typed or saved is lost."""

import io
import os
import signal
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from unittest import mock

import pytest
from support import ROOT, run

import crs
from crs import files
from crs.cli import console

TABLES = """\
category number = sg pl
table cat
  sg <S>
  pl <S>s
"""
SOURCES = {
    "base.crs": "include tables.crs\nlexicon own.tsv\n",
    "tables.crs": TABLES,
    "own.tsv": "cat\tcat\n",
    "added.tsv": "dog\tcat\n",
    "gold.tsv": "rat\trats\tpl\n",
}


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    for name, text in SOURCES.items():
        (tmp_path / name).write_text(text)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    return tmp_path


def is_unchanged(folder):
    return all((folder / name).read_text() == text for name, text in SOURCES.items())


@pytest.mark.parametrize(
    "target", ["base.crs", "tables.crs", "own.tsv", "added.tsv", "soft", "hard"]
)
@pytest.mark.parametrize("command", ["compile", "expand", "export json", "learn gold.tsv"])
def test_no_command_overwrites_a_source(folder, command, target):
    os.symlink("own.tsv", "soft")
    os.link("added.tsv", "hard")
    status, _, err = run(*command.split(), "-m", "base.crs", "-l", "added.tsv", "-o", target)
    assert status == 2 and target in err and is_unchanged(folder)
    assert not list(folder.glob(".crs-*"))


def test_gold_data_is_not_overwritten(folder):
    status, _, err = run("learn", "-m", "base.crs", "gold.tsv", "-o", "./gold.tsv")
    assert status == 2 and "is an input" in err and is_unchanged(folder)


def test_standard_input_is_an_input(folder):
    refusal = pytest.raises(crs.FileError, match="is an input")
    with (
        open("gold.tsv") as stdin,
        mock.patch("sys.stdin", stdin),
        files.guarding_inputs(),
        refusal,
    ):
        files.write_text("gold.tsv", "")


@pytest.mark.parametrize("command", ["compile", "expand", "export json", "learn gold.tsv"])
def test_a_file_that_was_not_read_is_replaced(folder, command):
    assert run(*command.split(), "-m", "base.crs", "-o", "added.tsv").status == 0
    assert b"dog" not in (folder / "added.tsv").read_bytes()


def test_a_word_is_added_to_a_lexicon_and_to_no_other_source(folder):
    assert run("learn", "-m", "base.crs", "rat", "rats", "-o", "tables.crs").status == 2
    assert is_unchanged(folder)
    assert run("learn", "-m", "base.crs", "rat", "rats", "-o", "own.tsv").status == 0
    assert (folder / "own.tsv").read_text() == "cat\tcat\nrat\tcat\n"


def test_a_compiled_file_is_replaced_only_by_itself_compiled_again():
    assert run("compile", "-m", "base.crs", "-o", "x.crsc").status == 0
    assert run("compile", "-m", "x.crsc", "-l", "added.tsv", "-o", "x.crsc").status == 0
    assert run("expand", "-m", "x.crsc", "-o", "x.crsc").status == 2
    with pytest.raises(crs.FileError, match="is an input"):
        crs.load("x.crsc").export("json", "x.crsc")
    assert crs.load("x.crsc").synth("dog", "pl") == ["dogs"]


def test_the_library_guards_the_sources_of_one_morphology(folder):
    morphology = crs.load("base.crs").with_lexicon("added.tsv")
    for target in ("base.crs", "tables.crs", "own.tsv", "added.tsv"):
        with pytest.raises(crs.FileError, match="is an input"):
            morphology.export("json", target)
    assert is_unchanged(folder)
    crs.load("base.crs").export("fullform", "added.tsv")
    assert "cats" in (folder / "added.tsv").read_text()


@pytest.mark.parametrize("command", ["compile", "expand", "export json", "learn rat rats"])
def test_a_read_only_file_is_not_replaced(folder, command):
    os.chmod("added.tsv", 0o444)
    status, _, err = run(*command.split(), "-m", "base.crs", "-o", "added.tsv")
    assert status == 2 and "read-only" in err and is_unchanged(folder)


def test_installed_gold_data_replaces_neither_typed_words_nor_earlier_ones(folder):
    assert run("learn", "-m", "hajic", "--install", "zlý").status == 0
    for lemma in ("malý", "bílý"):
        (folder / "words.tsv").write_text(f"{lemma}\t{lemma}\t_\n", encoding="utf-8")
        status, _, err = run("learn", "-m", "hajic", "--install", "words.tsv")
        assert status == 0, err
    knows = crs.load("hajic")._workbench.interpreter.knows
    assert "Kept 1 entry" in err and all(map(knows, ["zlý", "malý", "bílý"]))


def test_additions_from_several_processes_all_stay(folder):
    script = (
        "import sys; from crs.learn.appending import LexiconFile\n"
        "for n in range(15): LexiconFile('new.tsv').add([f'{sys.argv[1]}{n}', 'cat'])"
    )

    def add(letter):
        environment = {**os.environ, "PYTHONPATH": str(ROOT)}
        subprocess.run([sys.executable, "-c", script, letter], env=environment, check=True)

    with ThreadPoolExecutor(3) as pool:
        list(pool.map(add, "abc"))
    assert len(set((folder / "new.tsv").read_text().splitlines())) == 45


@pytest.mark.skipif(sys.platform == "win32", reason="Windows ends a process with no signal")
def test_a_terminated_process_leaves_no_temporary_file(folder):
    script = (
        "import os, signal; from crs import files\n"
        "with files.replacing('a') as a, files.replacing('own.tsv') as b:\n"
        "    open(a, 'w').close(); open(b, 'w').close(); signal.raise_signal(signal.SIGTERM)"
    )
    ended = subprocess.run([sys.executable, "-c", script], env={"PYTHONPATH": str(ROOT)})
    assert ended.returncode == -signal.SIGTERM
    assert sorted(os.listdir()) == sorted(SOURCES) and is_unchanged(folder)


def test_standard_output_keeps_its_line_ends_on_windows():
    stdout = io.TextIOWrapper(io.BytesIO(), encoding="cp1252", newline="\r\n")
    with mock.patch("sys.stdout", stdout):
        console.prepare()
        print("ř\r\nž", flush=True)
    assert stdout.buffer.getvalue() == "ř\r\nž\n".encode()
