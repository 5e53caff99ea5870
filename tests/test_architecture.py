"""Imports point one way, the public surface is small, and no language is named in the code."""

import ast
import re

from support import BUNDLED, ROOT

import crs

LAYERS = [
    ("limits", "characters", "errors", "collector"),
    ("core",),
    ("files", "installed"),
    ("language",),
    ("query",),
    ("render",),
    ("export", "learn", "compiled"),
    ("morphology", "loading", "__init__"),
    ("playground", "notebook"),
    ("cli", "__main__"),
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
MODULES = sorted((ROOT / "crs").rglob("*.py"))
# IPython looks for its hook in the package itself, and results look their display up by name.
ALLOWED = {("__init__", "notebook")}
ALLOWED_BY_NAME = {"query/proofs.py", "query/readings.py", "query/why.py"}


def part_of(path):
    return path.relative_to(ROOT / "crs").parts[0].removesuffix(".py")


def imported_parts(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        names = [alias.name for alias in getattr(node, "names", ()) if isinstance(alias, ast.alias)]
        if isinstance(node, ast.ImportFrom):
            names = [f"{node.module}.{name}" for name in names]
        for package, part, *_ in (f"{name}.__init__".split(".") for name in names):
            if package == "crs":
                yield part if part in HEIGHT else "__init__"


def test_imports_point_one_way():
    upward = {
        (part_of(path), part)
        for path in MODULES
        for part in imported_parts(path)
        if HEIGHT[part] > HEIGHT[part_of(path)]
    }
    assert upward == ALLOWED


def test_only_results_reach_upward_by_name():
    upward = {
        path.relative_to(ROOT / "crs").as_posix()
        for path in MODULES
        for part in re.findall(r'import_module\(f?"crs\.(\w+)', path.read_text(encoding="utf-8"))
        if HEIGHT[part] > HEIGHT[part_of(path)]
    }
    assert upward == ALLOWED_BY_NAME


def test_the_public_names():
    assert " ".join(crs.__all__) == (
        "CrsError FileError LimitError Morphology Reading RequestError build load parse"
    )


def test_no_language_is_named_but_as_the_default_and_in_examples():
    languages = re.compile("|".join(name for name in BUNDLED if name != "hajic"), re.IGNORECASE)
    mentions = [
        line.strip()
        for path in MODULES
        for line in path.read_text(encoding="utf-8").splitlines()
        if languages.search(line) and not re.search(r"crs \w+ |Latin letters", line)
    ]
    assert mentions == ['DEFAULT_MORPHOLOGY = "czech"']


def test_every_package_ships():
    listed = (ROOT / "setup.cfg").read_text(encoding="utf-8").split()
    packages = {".".join(path.parent.relative_to(ROOT).parts) for path in MODULES}
    assert packages <= set(listed)
