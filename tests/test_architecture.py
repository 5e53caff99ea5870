"""Imports point one way, each folder has one job, and no language is named in the code."""

import ast
import re
from collections import Counter
from graphlib import TopologicalSorter

import pytest
from support import BUNDLED, ROOT

import crs

LAYERS = [
    ("base",),
    ("errors",),
    ("core",),
    ("phonology",),
    ("files", "sandbox"),
    ("language",),
    ("lookup",),
    ("gold", "tags"),
    ("explain",),
    ("text", "learn", "phrases"),
    ("tagger", "induction"),
    ("render",),
    ("export", "compiled"),
    ("workbench",),
    ("morphology", "loading", "__init__"),
    ("playground", "notebook", "spacy_component"),
    ("cli", "__main__"),
]
HEIGHT = {name: height for height, names in enumerate(LAYERS) for name in names}
FACES = ("cli", "playground", "notebook")
MOST_FILES = 21
PATHS = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in sorted((ROOT / "crs").rglob("*.py"))
}
TEXTS = {name: path.read_text(encoding="utf-8") for name, path in PATHS.items()}
NODES = {name: list(ast.walk(ast.parse(text))) for name, text in TEXTS.items()}
# IPython looks for its hook in the package itself.
HOOK = ("crs", "crs.notebook.magic")


def imported_modules(module):
    """Late imports and those for type checking count too."""
    for node in NODES[module]:
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            assert not node.level, f"{module} has a relative import"
            inner = (f"{node.module}.{alias.name}" for alias in node.names)
            yield from (name if name in PATHS else node.module for name in inner)


IMPORTS = {(one, other) for one in PATHS for other in imported_modules(one) if other in PATHS}


def part_of(module):
    return f"{module}.__init__".split(".")[1]


def folder_of(module):
    """The top level is no folder: its modules are layers of their own."""
    folder = ".".join(PATHS[module].parent.relative_to(ROOT).parts)
    return module if folder == "crs" else folder


def test_imports_point_one_way():
    assert {(a, b) for a, b in IMPORTS if HEIGHT[part_of(b)] > HEIGHT[part_of(a)]} == {HOOK}


@pytest.mark.parametrize("unit", [str, folder_of, part_of], ids=["modules", "folders", "packages"])
def test_imports_run_in_no_circle(unit):
    sorter = TopologicalSorter()
    for one, other in IMPORTS - {HOOK}:
        if unit(one) != unit(other):
            sorter.add(unit(one), unit(other))
    assert len(list(sorter.static_order())) > 10


def test_nothing_is_imported_by_name():
    assert not [name for name, text in TEXTS.items() if re.search("import_module|__import__", text)]


def test_drawing_runs_no_search():
    searches = {
        f"crs.lookup.{name}"
        for name in ("interpreter", "search.backward", "search.forward", "words")
    }
    assert searches <= PATHS.keys()
    assert not {(a, b) for a, b in IMPORTS if part_of(a) == "render" and b in searches}


def test_the_faces_use_no_private_attribute():
    assert not {
        (module, node.attr)
        for module in PATHS
        if part_of(module) in FACES
        for node in NODES[module]
        if isinstance(node, ast.Attribute)
        and re.fullmatch(r"_(?!replace|asdict|exit|fields)\w*[^_]", node.attr)
        and getattr(node.value, "id", None) not in ("self", "cls")
    }


def test_no_folder_is_crowded_but_that_of_the_commands():
    sizes = Counter(path.parent.relative_to(ROOT).as_posix() for path in PATHS.values())
    assert {folder for folder, size in sizes.items() if size > MOST_FILES} <= {"crs/cli"}


def test_the_tests_mirror_the_packages():
    folders = {path.parent.name for path in (ROOT / "tests").glob("*/test_*.py")}
    assert folders - {"grammars"} <= {part_of(module) for module in PATHS}


def test_the_public_names():
    assert " ".join(crs.__all__) == (
        "CrsError FileError LimitError Morphology Reading RequestError build induce load parse"
    )


def test_no_language_is_named_but_as_the_default_and_in_examples():
    languages = re.compile("|".join(name for name in BUNDLED if name != "hajic"), re.IGNORECASE)
    mentions = [
        line.strip()
        for text in TEXTS.values()
        for line in text.splitlines()
        if languages.search(line) and not re.search(r"crs \w+ |Latin letters", line)
    ]
    assert mentions == ['DEFAULT_MORPHOLOGY = "czech"']


def test_no_two_classes_share_a_name():
    names = Counter(
        node.name
        for nodes in NODES.values()
        for node in nodes
        if isinstance(node, ast.ClassDef) and not node.name.startswith("_")
    )
    assert [name for name, count in names.items() if count > 1] == []


def test_every_package_ships():
    listed = (ROOT / "setup.cfg").read_text(encoding="utf-8").split()
    packages = {".".join(path.parent.relative_to(ROOT).parts) for path in PATHS.values()}
    assert packages <= set(listed)
