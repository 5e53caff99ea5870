"""The quick commands import little, since start-up is much of their time.

If one fails here, import the new module inside the function that needs it.
"""

import os
import subprocess
import sys

import pytest
from support import BUNDLED, ROOT, bundled, need_module, run

from crs.lookup.automaton import Automaton
from crs.morphology import workbench_of

need_module("ducer")
PROGRAM = """\
import sys
before = set(sys.modules)
from crs.cli.main import main
status = main()
print(*set(sys.modules) - before, file=sys.stderr)
sys.exit(status)
"""
# All of crs that a look-up in an index may load. A name that ends in a dot is a whole package.
FOR_A_LOOKUP = """
    base. errors files. language language.reading language.reading.sources loading morphology
    cli cli.analyze cli.commands cli.console cli.main cli.options cli.questions cli.streams
    cli.synth cli.workers
    compiled compiled.answers compiled.backend compiled.cache
    compiled.container compiled.groups compiled.index compiled.layering compiled.layers
    compiled.origin compiled.recent_readings compiled.sections compiled.templates
    lookup lookup.affixes lookup.automaton lookup.compounds lookup.hints lookup.readings
    lookup.spellings lookup.vocabulary lookup.word_types lookup.words
    phonology phonology.segments render render.lines
    workbench workbench.drawing workbench.workbench
"""
NEVER_QUICK = {"numpy", "yaml", "rich", "filelock", "multiprocessing", "logging", "tempfile"}
SLOW = {
    *NEVER_QUICK,
    "regex",
    "signal",
    "dataclasses",
    "inspect",
    "pathlib",
    "pickle",
    "shutil",
    "hashlib",
}


@pytest.fixture(scope="module")
def latin(tmp_path_factory):
    path = tmp_path_factory.mktemp("compiled") / "latin.crsc"
    run("compile", "-m", "latin", "-o", path)
    return path


def imported_by(*arguments, stdin=""):
    finished = subprocess.run(
        [sys.executable, "-c", PROGRAM, *map(str, arguments)],
        input=stdin.encode(),
        capture_output=True,
        env={**os.environ, "PYTHONPATH": str(ROOT)},
        check=True,
    )
    return set(finished.stderr.decode().splitlines()[-1].split())


@pytest.mark.parametrize(
    ("arguments", "stdin"),
    [
        (["analyze", "--format", "flookup"], "rosa\nRosamque\nXIV\nqqq\n"),
        (["synth", "amare", "ind,pres,act,p1,sg"], ""),
        (["synth"], "rosa\tpl,gen\n"),
    ],
)
def test_a_look_up_imports_only_what_it_needs(latin, arguments, stdin):
    modules = imported_by(*arguments, "-m", latin, stdin=stdin)
    allowed = FOR_A_LOOKUP.split()
    packages = tuple(name for name in allowed if name.endswith("."))
    ours = {name.removeprefix("crs.") for name in modules if name.startswith("crs.")}
    assert {x for x in ours if x not in allowed and not f"{x}.".startswith(packages)} == set()
    assert modules & SLOW == set()


@pytest.mark.parametrize(
    "arguments", [["analyze", "rosam", "--trace"], ["gloss", "rosam"], ["why", "rosa", "sg,acc"]]
)
def test_an_explanation_builds_nothing_and_imports_no_large_library(latin, arguments):
    modules = imported_by(*arguments, "-m", latin)
    assert "crs.compiled.descriptions" in modules
    assert modules & {*NEVER_QUICK, "crs.language.build"} == set()


@pytest.mark.parametrize("name", BUNDLED)
def test_the_bundled_shapes_and_prefixes_need_no_regex_library(name):
    """One that did would cost a stream of distinct words a fifth of its speed."""
    declared = workbench_of(bundled(name)).lookup.vocabulary.declared
    patterns = [pattern for pattern, _ in (*declared.shapes, *declared.prefixes)]
    assert [pattern for pattern in patterns if Automaton().add(pattern) is None] == []
