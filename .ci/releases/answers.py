"""What a version of crs answers, asked through the interface that every release has.

The checkout imports these functions. For a release the file is run, with that release on the path:
it reads [function, arguments] as JSON and prints the result likewise.
"""

from __future__ import annotations

import inspect
import json
import re
import subprocess
import sys
import warnings
from functools import cache
from typing import Any

import crs

Paradigm = dict[str, Any]

load = cache(crs.load)


def version() -> str:
    return crs.__version__


def export_lexc(grammar: str, path: str) -> None:
    load(grammar).export("lexc", path)


def paradigms(grammar: str, lemmas: list[str], schemes: list[str]) -> dict[str, Paradigm]:
    return {lemma: paradigm(load(grammar), lemma, schemes) for lemma in lemmas}


def paradigm(morphology: crs.Morphology, lemma: str, schemes: list[str]) -> Paradigm:
    """A lemma's forms and tags by cell, and its first cell again as a request by tags."""
    table = list(morphology.table(lemma))
    readings = table or [each for each in morphology.analyze(lemma) if each.lemma == lemma]
    forms: dict[str, list[str]] = {}
    tags = {}
    for reading in readings:
        cell = str(reading.meanings)
        if cell not in forms:
            forms[cell] = []
            tags[cell] = [morphology.tag(reading, scheme) for scheme in schemes]
        if reading.form not in forms[cell]:
            forms[cell].append(reading.form)
    first_tags = zip(schemes, next(iter(tags.values()), []), strict=False)
    by_tags = [[*each, synth(morphology, lemma, each[1], each[0])] for each in first_tags]
    table_of = sorted({each.lemma for each in table} - {lemma})
    return {"forms": forms, "tags": tags, "by tags": by_tags, "of": table_of}


def unread(grammar: str, readings: list[list[str]]) -> list[list[str]]:
    """Those of these (form, lemma, cell) that analysis does not give, even with more meanings."""
    forms = list({form: None for form, _, _ in readings})
    analyses = dict(zip(forms, load(grammar).analyze_many(forms), strict=True))
    meanings_of = cache(lambda cell: frozenset(cell.split(",")) - {""})
    return [
        [form, lemma, cell]
        for form, lemma, cell in readings
        if not any(x.lemma == lemma and meanings_of(cell) <= x.meanings for x in analyses[form])
    ]


def synth(
    morphology: crs.Morphology, lemma: str, request: str, scheme: str | None = None
) -> list[str]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # of an endless cell
            return morphology.synth(lemma, request, tags=scheme)
    except crs.RequestError:
        return []


def extended(grammar: str, text: str, words: list[str]) -> dict[str, Any]:
    """The errors of an extension with their lines, or else the cells and forms of each word."""
    try:
        morphology = load(grammar).extend(text)
    except crs.FileError as error:
        return {"errors": [[each.place.line, each.message] for each in error.problems]}
    rows = {word: [[str(x.meanings), x.form] for x in morphology.table(word)] for word in words}
    return {"errors": [], "rows": rows}


def names() -> list[str]:
    """The library's names with their parameters, and the commands with their flags and choices."""
    found = []
    for name in crs.__all__:
        member = getattr(crs, name)
        found += _with_parameters(f"crs.{name}", member)
        for inner in dir(member) if inspect.isclass(member) else ():
            if not inner.startswith("_"):
                found += _with_parameters(f"crs.{name}.{inner}", getattr(member, inner))
    for command in re.findall(r"^ {2,4}([a-z]+) {2,}", _help(), re.MULTILINE):
        found.append(f"crs {command}")
        usage = _help(command)
        for flag, choices in re.findall(r"(?:^  |, )(--?[\w-]+)(?: \{(\S+)\})?", usage, re.M):
            found.append(f"crs {command} {flag}")
            found += [f"crs {command} {flag} {each}" for each in choices.split(",") if each]
    return found


def _with_parameters(name: str, member: object) -> list[str]:
    if not inspect.isfunction(member):
        return [name]
    found = [name]
    for position, parameter in enumerate(inspect.signature(member).parameters.values()):
        found.append(f"{name}({parameter.name})")
        if parameter.kind is parameter.POSITIONAL_OR_KEYWORD:
            found.append(f"{name}({parameter.name} at {position})")
        if parameter.default is not parameter.empty:
            found.append(f"{name}({parameter.name}={parameter.default!r})")
    return found


def _help(*command: str) -> str:
    arguments = [sys.executable, "-m", "crs", *command, "--help"]
    return subprocess.run(arguments, capture_output=True, encoding="utf-8", check=True).stdout


if __name__ == "__main__":
    function, arguments = json.load(sys.stdin)
    json.dump(globals()[function](*arguments), sys.stdout)
