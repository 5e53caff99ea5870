"""Test files in the YAML format of Giella's morph-test."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

import yaml

from crs.errors import FileError, Place, fault
from crs.language.reading.sources import Source

_SHAPE = "The file has `Tests:`, then named sections of `lemma+tag+tag: form` lines."


class Expectation(NamedTuple):
    """The forms that one key, lemma+tag+tag, must have and must not.

    If only forbidden forms are listed, any others may occur.
    """

    key: str
    forms: list[str]
    forbidden: list[str]
    place: Place


class TestFile(NamedTuple):
    morphology: str | None
    expectations: list[Expectation]


def read_test_file(source: Source) -> TestFile:
    """Parse a file of expected forms.

    It reads YAML's nodes, not its values, so every scalar stays a string and keeps its line.
    """
    text = "\n".join(line.rstrip().expandtabs() for line in source.text.split("\n"))
    try:
        root = yaml.compose(text, Loader=yaml.BaseLoader)
    except (yaml.YAMLError, RecursionError) as error:
        raise _unreadable(source, error) from None
    top = {key.value: value for key, value in _pairs(root, source)}
    if "Tests" not in top:
        raise fault(Place(source.name), "there is no `Tests:` section", _SHAPE)
    expectations = [
        _expectation(key, value, source)
        for title, section in _pairs(top["Tests"], source)
        for key, value in _section(title, section, source)
    ]
    if not expectations:
        raise fault(_place(top["Tests"], source), "there are no tests", _SHAPE)
    return TestFile(_configured_morphology(top.get("Config"), source), expectations)


def _section(
    title: yaml.ScalarNode, section: yaml.Node, source: Source
) -> Iterator[tuple[yaml.ScalarNode, yaml.Node]]:
    if isinstance(section, yaml.MappingNode):
        yield from _pairs(section, source)
    elif section.value != "" or "+" in title.value:
        yield title, section


def _configured_morphology(config: yaml.Node | None, source: Source) -> str | None:
    for tool, settings in _pairs(config, source) if isinstance(config, yaml.MappingNode) else ():
        for key, value in _pairs(settings, source) if tool.value == "crs" else ():
            if key.value == "Morphology":
                return _scalar(value, source)
    return None


def _expectation(key: yaml.ScalarNode, value: yaml.Node, source: Source) -> Expectation:
    items = value.value if isinstance(value, yaml.SequenceNode) else [value]
    listed = [text for item in items if (text := _scalar(item, source)) not in ("", "~")]
    forms = [form for form in listed if not form.startswith("~")]
    forbidden = [form[1:] for form in listed if form.startswith("~")]
    return Expectation(key.value, forms, forbidden, _place(key, source))


def _pairs(node: yaml.Node | None, source: Source) -> list[tuple[yaml.ScalarNode, yaml.Node]]:
    if not isinstance(node, yaml.MappingNode):
        raise fault(_place(node, source), "expected `name: value` lines here", _SHAPE)
    for key, _ in node.value:
        _scalar(key, source)
    return list(node.value)


def _scalar(node: yaml.Node, source: Source) -> str:
    if not isinstance(node, yaml.ScalarNode):
        raise fault(_place(node, source), "expected a word here", "Write form or [form, ~form].")
    return str(node.value).strip()


def _place(node: yaml.Node | None, source: Source) -> Place:
    return Place(source.name, node.start_mark.line + 1) if node else Place(source.name)


def _unreadable(source: Source, error: Exception) -> FileError:
    mark = getattr(error, "problem_mark", None)
    place = Place(source.name)
    if mark is not None:
        lines = [*source.text.split("\n"), ""]
        place = Place(source.name, mark.line + 1, mark.column + 1, lines[mark.line])
    problem = getattr(error, "problem", None) or getattr(error, "reason", "it nests too deeply")
    return fault(place, f"this is not valid YAML: {problem}", _SHAPE)
