"""The course's notebooks run, their exercises start unsolved, and the solutions pass them."""

import json
import re
import runpy

import pytest
from support import ROOT, need_module

from crs.notebook import course

nbformat = need_module("nbformat")
for module in ("nbclient", "ipykernel", "matplotlib"):
    need_module(module)

FOLDER = ROOT / "notebooks"
# What the experiments of parts 2 and 6 print if they contradict the prose.
FAILED_EXPERIMENT = r"disagreements: \['|, [1-9]\d* disagreements|only in (crs|foma): [1-9]"
# To look for edits that would solve each exercise as it is handed out takes long, and fails.
NO_EDITS = "from crs.notebook.feedback import trials; trials._MOST_TRIALS = 0"
PARTS = sorted(FOLDER.glob("*.ipynb"), key=lambda path: int(path.stem.partition("-")[0]))
each_notebook = pytest.mark.parametrize("path", PARTS, ids=lambda path: path.stem)


@pytest.fixture(scope="module")
def execute():
    refresh = runpy.run_path(str(FOLDER / "refresh.py"))
    with refresh["kernel"]() as manager:
        yield lambda notebook: refresh["execute"](notebook, manager)


def solutions_of(path):
    """Each exercise's number, with the cells of its solution."""
    text = (FOLDER / "solutions" / f"{path.stem}.md").read_text(encoding="utf-8")
    sections = re.split(r"^## Exercise (\S+)\n", text, flags=re.MULTILINE)[1:]
    return {
        number: re.findall(r"```python\n(.*?)```", body, re.DOTALL)
        for number, body in zip(sections[::2], sections[1::2], strict=True)
    }


def checks_of(notebook):
    """The cells that are tagged check-N.M, by the exercise's number."""
    tagged = ((tag, cell) for cell in notebook.cells for tag in cell.metadata.get("tags", ()))
    return {tag.removeprefix("check-"): cell for tag, cell in tagged if tag.startswith("check-")}


def is_passed(check):
    result = check.outputs[-1].data["text/plain"]
    assert result.startswith(("Passed", "Not yet"))
    return result.startswith("Passed")


def test_the_course_lists_its_parts():
    names = [path.name for path in PARTS]
    contents = (FOLDER / "README.md").read_text(encoding="utf-8")
    assert re.findall(r"\]\((\S+\.ipynb)\)", contents) == names != []
    assert [path.stem for path in course.check_files()] == [path.stem for path in PARTS]


@each_notebook
def test_a_part_runs_and_its_solutions_pass(path, execute):
    notebook = nbformat.read(path, as_version=4)
    unsolved, solved = checks_of(notebook), {}
    for number, sources in solutions_of(path).items():
        notebook.cells += map(nbformat.v4.new_code_cell, sources)
        if number in unsolved:
            solved[number] = nbformat.v4.new_code_cell(unsolved[number].source)
            notebook.cells.append(solved[number])
    notebook.cells.insert(0, nbformat.v4.new_code_cell(NO_EDITS))
    execute(notebook)
    printed = "".join(o.get("text", "") for cell in notebook.cells for o in cell.get("outputs", ()))
    assert not re.search(FAILED_EXPERIMENT, printed)
    assert unsolved
    assert [number for number, check in unsolved.items() if is_passed(check)] == []
    assert [number for number, check in solved.items() if is_passed(check)] == list(unsolved)


@each_notebook
def test_every_exercise_has_a_solution(path):
    prose = "\n".join(cell.source for cell in nbformat.read(path, as_version=4).cells)
    assert re.findall(r"^### Exercise (\S+):", prose, re.MULTILINE) == list(solutions_of(path))


@each_notebook
def test_a_part_is_saved_with_clean_outputs(path):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    cells = [cell for cell in notebook.cells if cell.cell_type == "code"]
    assert [cell.execution_count for cell in cells] == list(range(1, len(cells) + 1))
    for output in (output for cell in cells for output in cell.outputs):
        assert output.output_type != "error"
        assert output.get("name") != "stderr"
        texts = [output.get("text"), *map(output.get("data", {}).get, ("text/plain", "text/html"))]
        assert not re.search(r"<script|<style|(?<![\w/<:])/\w+/\w+|[A-Z]:\\\\\w", json.dumps(texts))


@each_notebook
def test_a_part_uses_only_the_public_interface(path):
    cells = nbformat.read(path, as_version=4).cells
    code = "\n".join(cell.source for cell in cells if cell.cell_type == "code")
    assert not re.findall(r"\._\w+|(?:from|import) crs\.(?!notebook import Exercise)\S*", code)
