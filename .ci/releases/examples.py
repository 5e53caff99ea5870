"""A release's manual and course, run on the checkout."""

from __future__ import annotations

import contextlib
import doctest
import os
import re
import runpy
import tempfile
from collections.abc import Iterator
from pathlib import Path

import nbformat
from nbclient.exceptions import CellExecutionError
from test_docs import BLOCK, output_of
from versions import ROOT

_SOLUTION = re.compile(r"^## Exercise (\S+)\n(.*?)(?=^## |\Z)", re.DOTALL | re.MULTILINE)
_ERROR = re.compile(r"^crs: |: error: |^Traceback", re.MULTILINE)
# The kind of a difference, the example, and what it gave.
Finding = tuple[str, str, str]


@contextlib.contextmanager
def _scratch_folder() -> Iterator[Path]:
    """An example may write files, and install a lexicon."""
    start, data = os.getcwd(), os.environ["XDG_DATA_HOME"]
    with tempfile.TemporaryDirectory() as folder:
        os.chdir(folder)
        os.environ["XDG_DATA_HOME"] = f"{folder}/data"
        try:
            yield Path(folder)
        finally:
            os.chdir(start)
            os.environ["XDG_DATA_HOME"] = data


def run_page(page: Path) -> Iterator[Finding]:
    """The release's own tests held it to what the page shows."""
    names: dict[str, object] = {}
    with _scratch_folder() as folder:
        for language, title, block in BLOCK.findall(page.read_text("utf-8")):
            if title:
                (folder / title).parent.mkdir(parents=True, exist_ok=True)
                (folder / title).write_text(block, "utf-8")
            elif language == "console":
                for example in re.split(r"^\$ ", block, flags=re.MULTILINE)[1:]:
                    yield from _run_command(*example.split("\n", 1))
            elif language == "pycon":
                test = doctest.DocTestParser().get_doctest(block, names, page.name, None, 0)
                runner = _Recorder()
                runner.run(test, clear_globs=False)
                names = test.globs
                yield from runner.findings


def _run_command(command: str, shown: str) -> Iterator[Finding]:
    """A further line of output is a change too, unless the page has `...` there."""
    out, err = output_of(command)
    lines = [line.rstrip() for line in shown.rstrip("\n").splitlines()]
    parts = ["(?:.*\n)*" if x.strip() == "..." else re.escape(x) + "[ \t]*\n" for x in lines]
    if any(re.fullmatch("".join(parts) + "\n*", text) for text in (out + err, err + out)):
        return
    if _ERROR.search(err) and not _ERROR.search(shown):
        yield "example fails", command, f"-> {err.strip()}"
        return
    printed = [line.rstrip() for line in (out + err).splitlines()]
    lost = [line for line in lines if line not in printed and line.strip() != "..."]
    added = [line for line in printed if line not in lines]
    if lost:
        yield "output changed", command, f"{lost[:1]} -> {added[:1]}"
    else:
        yield "output added", command, f"-> {added[:1]}"


class _Recorder(doctest.DocTestRunner):
    def __init__(self) -> None:
        super().__init__(verbose=False, optionflags=doctest.ELLIPSIS)
        self.findings: list[Finding] = []

    def report_failure(self, out, test, example, got) -> None:
        self._record("output changed", example, f"{example.want!r} -> {got!r}")

    def report_unexpected_exception(self, out, test, example, exc_info) -> None:
        self._record("example fails", example, f"-> {exc_info[1]!r}")

    def _record(self, kind: str, example: doctest.Example, detail: str) -> None:
        self.findings.append((kind, example.source.strip(), detail))


def run_notebook(path: Path) -> Iterator[Finding]:
    """Every cell runs, and each exercise's check passes the solution that came with it."""
    notebook = nbformat.read(path, as_version=4)
    checks = {
        tag.removeprefix("check-"): cell.source
        for cell in notebook.cells
        for tag in cell.metadata.get("tags", ())
    }
    solved = {}
    solutions = (path.parent / "solutions" / f"{path.stem}.md").read_text("utf-8")
    for number, text in _SOLUTION.findall(solutions):
        cells = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
        notebook.cells += map(nbformat.v4.new_code_cell, cells)
        if number in checks:
            solved[number] = nbformat.v4.new_code_cell(checks[number])
            notebook.cells.append(solved[number])
    refresh = runpy.run_path(str(ROOT / "notebooks" / "refresh.py"))
    try:
        with refresh["kernel"]() as manager:
            refresh["execute"](notebook, manager)
    except CellExecutionError as error:
        yield "cell fails", error.ename, error.evalue
        return
    for number, cell in solved.items():
        verdict = cell.outputs[-1].data["text/plain"]
        if not verdict.startswith(("Passed", "True")):
            yield "solution refused", number, verdict
