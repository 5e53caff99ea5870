"""The `%%crs` cell magic."""

from __future__ import annotations

import keyword
import re
from collections import Counter
from typing import TYPE_CHECKING, Any

from crs.characters import counted, printable
from crs.errors import CrsError, LimitError, Place, Problem, RequestError, did_you_mean
from crs.language.reading.sources import Recipe, bundled_names, text_source
from crs.loading import load
from crs.morphology import Morphology, from_recipe, workbench_of
from crs.render import markup
from crs.render.escaping import xml
from crs.render.html import size_text

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

_HEADER = re.compile(r"(?P<name>\S+)(?:\s+extends\s+(?P<base>.+?))?(?:\s+#.*)?")
_USAGE = "Start the cell with `%%crs NAME` or `%%crs NAME extends OTHER`."
# Checking generates from every entry, which is too slow to do unasked above this size.
_MOST_CHECKED_WORDS = 2_000


def register(shell: InteractiveShell) -> None:
    from IPython.core.magic import no_var_expand
    from IPython.display import display

    def crs(line: str, cell: str) -> None:
        """Define the Python variable NAME as the morphology that the cell describes.

            %%crs NAME
            %%crs NAME extends OTHER

        OTHER is a variable that holds a morphology, a bundled morphology or a .crs file.
        """
        display(define(line, cell, shell.user_ns))  # type: ignore[no-untyped-call]

    shell.register_magic_function(no_var_expand(crs), "cell")
    # IPython shows these lines instead of a traceback, which would point only into the library.
    CrsError._render_traceback_ = _message_lines  # type: ignore[attr-defined]


class Definition:
    """What a cell shows: the size of its morphology, and what a check finds in the cell."""

    def __init__(self, morphology: Morphology, source: str) -> None:
        description = workbench_of(morphology).interpreter.description
        self._name = morphology.name
        self._size = size_text(description)
        found: list[Problem] = []
        if len(description.dictionary) > _MOST_CHECKED_WORDS:
            self._size += f"; for warnings, run {self._name}.check()"
        else:
            found = _problems_in(source, morphology)
        self._errors = [each for each in found if each.severity == "error"]
        # Until there is a word, every declaration would be reported as unused.
        self._remarks = [x for x in found if x.severity != "error" and description.dictionary]

    def __repr__(self) -> str:
        heading = printable(f"{self._name}: {self._size}")
        return "\n".join([heading, *map(str, self._errors + self._remarks)])

    def _repr_html_(self) -> str:
        parts = [markup.line(f"<b>{xml(self._name)}</b>: {xml(self._size)}")]
        parts += (markup.block(str(error)) for error in self._errors)
        if self._remarks:
            counts = Counter(each.severity for each in self._remarks)
            summary = ", ".join(counted(n, severity) for severity, n in counts.items())
            parts.append(markup.folded(summary, markup.block("\n".join(map(str, self._remarks)))))
        return markup.display("definition", *parts)


def define(line: str, cell: str, variables: dict[str, Any]) -> Definition:
    """Bind the variable that `line` names. After an error it keeps its value."""
    header = _HEADER.fullmatch(line.strip())
    if header is None:
        raise RequestError(f"expected the name of the morphology. {_USAGE}")
    name = header["name"]
    _require_free(name, variables)
    # The first line of the cell is the magic's, so the rules begin on the second.
    source = text_source(f"<cell {name}>", f"\n{cell}")
    base = _base(header["base"], name, variables) if header["base"] else Recipe(name, ())
    morphology = from_recipe(base._replace(name=name, patterns=(*base.patterns, source)))
    definition = Definition(morphology, source.name)
    variables[name] = morphology
    return definition


def _problems_in(source: str, morphology: Morphology) -> list[Problem]:
    try:
        return [each for each in morphology.check() if each.place.file == source]
    except LimitError as error:
        return [Problem(Place(source), f"the check stopped: {error}")]


def _require_free(name: str, variables: dict[str, Any]) -> None:
    if not name.isidentifier() or keyword.iskeyword(name):
        raise RequestError(f"{name!r} cannot be the name of a Python variable. {_USAGE}")
    if name == "crs" and name in variables:
        raise RequestError("'crs' is the name of the library. Give the morphology another.")


def _base(written: str, name: str, variables: dict[str, Any]) -> Recipe:
    if written == name:
        raise RequestError(
            f"{name} cannot extend itself, or each run of the cell would add its rules again. "
            f"Give the result a name of its own: %%crs {name}2 extends {name}"
        )
    held = variables.get(written)
    if isinstance(held, Morphology):
        return workbench_of(held).recipe
    if written.isidentifier() and written.lower() not in bundled_names():
        known = [key for key, value in variables.items() if isinstance(value, Morphology)]
        hint = did_you_mean(written, [*known, *bundled_names()], "Run the cell that defines it.")
        raise RequestError(f"there is no morphology {written!r} to extend. {hint}")
    return workbench_of(load(written.strip("\"'"))).recipe


def _message_lines(error: CrsError) -> list[str]:
    return [printable(line) for line in str(error).split("\n")]
