"""The `%%crs` cell magic."""

from __future__ import annotations

import keyword
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

from crs.base.characters import counted, printable
from crs.errors import CrsError, FileError, LimitError, Place, Problem, RequestError, did_you_mean
from crs.explain.echoes import without_echoes
from crs.explain.mistakes.dead_rules import Diagnosis
from crs.language.reading.sources import Recipe, bundled_names
from crs.loading import load
from crs.morphology import Morphology, from_recipe, workbench_of
from crs.notebook.cells import HEADER, MOST_CHECKED_WORDS, cell_source, induced, note_run
from crs.notebook.completion import offer
from crs.render import markup
from crs.render.escaping import xml
from crs.render.html import size_text

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

_COMPLETER = "crs"
_USAGE = "Start the cell with `%%crs NAME`, `%%crs NAME extends OTHER` or `%%crs NAME induce`."


def register(shell: InteractiveShell) -> None:
    from IPython.core.magic import no_var_expand
    from IPython.display import display

    def crs(line: str, cell: str) -> None:
        """Define the Python variable NAME as the morphology that the cell describes.

            %%crs NAME
            %%crs NAME extends OTHER
            %%crs NAME induce

        OTHER is a variable that holds a morphology, a bundled morphology or a .crs file.
        With `induce` the cell is a table of forms, and shows the grammar that they give.
        """
        display(define(line, cell, shell.user_ns))  # type: ignore[no-untyped-call]

    shell.register_magic_function(no_var_expand(crs), "cell")
    _register_completer(shell)
    # IPython shows these lines instead of a traceback, which would point only into the library.
    CrsError._render_traceback_ = _message_lines  # type: ignore[attr-defined]


def _register_completer(shell: InteractiveShell) -> None:
    """Before 8.6, IPython does not show a completer the whole cell, and Tab stays as it is."""
    from IPython.core import completer

    if not hasattr(completer, "context_matcher"):
        return

    def complete(context: Any) -> Any:
        position = context.cursor_line, context.cursor_position
        found = offer(context.full_text, *position, shell.user_ns)
        if found is None:
            return {"completions": []}
        words = [completer.SimpleCompletion(x, type=kind) for x, kind in found.words.items()]
        # Python's names stay away only if something else is offered.
        words = words or [completer.SimpleCompletion(found.fragment)]
        return {"completions": words, "suppress": True, "matched_fragment": found.fragment}

    matchers = shell.Completer.custom_matchers
    matchers[:] = [x for x in matchers if getattr(x, "matcher_identifier", "") != _COMPLETER]
    matchers.append(completer.context_matcher(priority=100, identifier=_COMPLETER)(complete))


class Definition:
    """What a cell shows: the size of its morphology, and what a check finds in the cell.

    Of a cell of forms, it shows the `grammar` that was induced, as a cell to copy and edit.
    """

    def __init__(self, morphology: Morphology, source: str, grammar: str = "") -> None:
        self._cell = f"%%crs {morphology.name}{grammar}".rstrip() if grammar else ""
        description = workbench_of(morphology).interpreter.description
        self._name = morphology.name
        self._size = size_text(description)
        found: list[Problem] = []
        if len(description.dictionary) > MOST_CHECKED_WORDS:
            self._size += f"; for warnings, run {self._name}.check()"
        else:
            found = _problems_in(source, morphology)
        if not description.dictionary:  # every declaration would be reported as unused
            mistakes = Diagnosis(description).problems
            found = [each for each in found if each.severity == "error" or each in mistakes]
        found = without_echoes(found)
        self._problems = [each for each in found if each.severity != "note"]
        # A notebook has the argument `depth`, where the command line has an option.
        notes = (each for each in found if each.severity == "note")
        self._notes = [x._replace(remedy=x.remedy.replace("--depth", "depth")) for x in notes]

    def __repr__(self) -> str:
        heading = printable(f"{self._name}: {self._size}")
        cell = ["", *map(printable, self._cell.split("\n"))] if self._cell else []
        return "\n".join([heading, *map(str, self._problems + self._notes), *cell])

    def _repr_html_(self) -> str:
        parts = [markup.line(f"<b>{xml(self._name)}</b>: {xml(self._size)}")]
        parts += (markup.block(str(problem)) for problem in self._problems)
        if self._notes:
            notes = markup.block("\n".join(map(str, self._notes)))
            parts.append(markup.folded(counted(len(self._notes), "note"), notes))
        if self._cell:
            parts += [markup.line("To edit it, copy this into a cell:"), markup.block(self._cell)]
        return markup.display("definition", *parts)


def define(line: str, cell: str, variables: dict[str, Any]) -> Definition:
    """Bind the variable that `line` names. After an error it keeps a value that is not checked."""
    first = "".join(line.split()[:1])
    previous = variables.get(first)
    note_run(first, previous, None)
    header = HEADER.fullmatch(line.strip())
    if header is None:
        raise RequestError(f"expected the name of the morphology. {_USAGE}")
    name = header["name"]
    _require_free(name, variables)
    source = cell_source(name, cell)
    if header["induce"]:
        source = induced(source)
    base = _base(header["base"], name, variables) if header["base"] else Recipe(name, ())
    try:
        morphology = from_recipe(base._replace(name=name, patterns=(*base.patterns, source)))
    except FileError as error:
        raise FileError(_without_base(error, base, previous)) from None
    definition = Definition(morphology, source.name, source.text if header["induce"] else "")
    note_run(name, previous, source)
    variables[name] = morphology
    return definition


def _without_base(error: FileError, base: Recipe, previous: object) -> Iterator[Problem]:
    """A cell's errors. If it has lost its `extends`, that is the remedy for each unknown name."""
    had = workbench_of(previous).recipe.patterns[:-1] if isinstance(previous, Morphology) else ()
    lost = had[-1].name[len("<cell ") : -1] if had and had[-1].name.startswith("<cell ") else ""
    kept = [each.name[len("<cell ") : -1] for each in base.patterns]
    remedy = f"The cell's first line has lost `extends {lost}`."
    for problem in error.problems:
        is_unknown = lost and lost not in kept and problem.message.startswith("unknown")
        yield problem._replace(remedy=remedy) if is_unknown else problem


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
    shown = FileError(without_echoes(error.problems)) if isinstance(error, FileError) else error
    return [printable(line) for line in str(shown).split("\n")]
