"""The manual's examples are run, each page in a scratch folder of its own.

A block with a title is written to that file. In a `console` block each `$` line must print what
follows it, where `...` stands for any lines. A `pycon` block is a doctest.
"""

import doctest
import os
import re
import shlex
import subprocess
import sys

import pytest
from support import ROOT, need_module, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(r'^```(\w*)(?: title="([^"]+)")?\n(.*?)^```', re.DOTALL | re.MULTILINE)
NEEDED_MODULES = {"clusters.md": "distributed"}


def output_of(command):
    if command.startswith("crs ") and not re.search(r"[|<>&*$]", command):
        result = run(*shlex.split(command, comments=True)[1:])
        return result.out, result.err
    python = f'python() {{ {shlex.quote(sys.executable)} "$@"; }}'
    script = f'{python}; crs() {{ python -m crs "$@"; }}; {command}'
    environment = {**os.environ, "PYTHONPATH": str(ROOT)}
    done = subprocess.run(["bash", "-c", script], capture_output=True, env=environment)
    return done.stdout.decode(), done.stderr.decode()


def check_console(block):
    for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
        command, _, expected = example.partition("\n")
        out, err = output_of(command)
        lines = (
            "(?:.*\n)*" if line.strip() == "..." else re.escape(line.rstrip()) + "[ \t]*\n"
            for line in expected.rstrip("\n").splitlines()
        )
        pattern = "".join(lines) + "\n*"
        if not (re.fullmatch(pattern, out + err) or re.fullmatch(pattern, err + out)):
            assert out + err == expected, command


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_examples(page, tmp_path, monkeypatch):
    if page.name in NEEDED_MODULES:
        need_module(NEEDED_MODULES[page.name])
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("XDG_DATA_HOME", str(tmp_path / "data"))
    monkeypatch.setenv("PYTHONPATH", str(ROOT))
    names = {}
    for language, title, block in BLOCK.findall(page.read_text(encoding="utf-8")):
        if title:
            (tmp_path / title).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / title).write_text(block, encoding="utf-8")
        elif language == "console":
            check_console(block)
        elif language == "pycon":
            test = doctest.DocTestParser().get_doctest(block, names, page.name, str(page), 0)
            runner = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS)
            assert runner.run(test, clear_globs=False).failed == 0
            names = test.globs


def prose_of(page):
    return BLOCK.sub("", page.read_text(encoding="utf-8"))


def leads_somewhere(page, target):
    """Whether the file is there, and has a heading with the anchor that GitHub would give it."""
    name, _, anchor = target.partition("#")
    path = page.parent / (name or page.name)
    if not (anchor and path.exists()):
        return path.exists()
    headings = re.findall(r"^#+ (.*)", prose_of(path).lower(), re.MULTILINE)
    return anchor in (re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    targets = re.findall(r"\]\((?!https?:)([^)]+)", re.sub(r"`[^`\n]*`", "", prose_of(page)))
    assert [target for target in targets if not leads_somewhere(page, target)] == []
