"""The text of exercises: what each requires, and which of that the student is shown."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import product
from math import prod
from typing import NamedTuple

from crs.base.characters import clean
from crs.errors import FileError, Place, Problem, did_you_mean, fault
from crs.language.reading.sources import Source

MOST_LINES = 10_000
_MOST_CELLS_A_LINE = 100
_ITEM = re.compile(r'\*?"[^"]*"|\S+')
_NO_FORM = "-"
_REMEDY = "Write LEMMA MEANINGS and then the forms, *FORM for a wrong one, or - for none."
# Each keyword, with what its items must look like when joined by tabs, and an example.
_ONE, _NUMBER = r"[^\t]+", r"\d{1,6}"
_KEYWORDS = {
    "exercise:": (_ONE, "3.1"),
    "cell:": (_ONE, "neuter"),
    "marks:": (rf"{_NUMBER}(\.\d+)?", "5"),
    "hidden:": ("", ""),
    "add:": (rf"{_ONE}\t.+", "boy noun"),
    "entry:": (rf"{_ONE}\t.+", "cat noun"),
    "complete:": (".+", "cat pony"),
    "accepts:": (".+", "aabb aaabbb"),
    "through:": (rf"{_ONE}\t{_ONE}", "unlockable lockable"),
    "at-most:": (rf"{_NUMBER}\t{_ONE}", "1 nej"),
    "brackets:": (rf"{_ONE}\t=\t.+", "unlock = [un [lock]]"),
    "uses:": (".+", "derive"),
    "size:": (_NUMBER, "200"),
    "sound-rules:": (_NUMBER, "3"),
    "ordered:": (".+", "grep"),
    "opaque:": (".+", "bebeim"),
    "reaches:": (rf"{_ONE}\t{_ONE}", "cat pl"),
    "hint:": (".+", "this word must be guessed"),
    "returns:": (rf"({_ONE}\t)+->(\t.+)?", "cats -> cat"),
}


class RequiredCell(NamedTuple):
    """Unless `wanted` is None, it holds all the forms of each of the `requests`."""

    lemma: str
    requests: tuple[str, ...]
    wanted: tuple[str, ...] | None
    banned: tuple[str, ...]


class NonWords(NamedTuple):
    forms: tuple[str, ...]


class Condition(NamedTuple):
    """A line that starts with a keyword."""

    keyword: str
    items: tuple[str, ...]


Requirement = RequiredCell | NonWords | Condition


@dataclass
class Part:
    """`entries` are added to the grammar before it is held to the requirements."""

    requirements: list[Requirement] = field(default_factory=list)
    entries: list[tuple[str, ...]] = field(default_factory=list)
    lines: list[str] = field(default_factory=list)

    def extend(self, other: Part) -> None:
        self.requirements += other.requirements
        self.entries += other.entries


@dataclass
class Task:
    """One exercise. `cell` names the grammar that answers it. `marks` default to one a line."""

    name: str
    place: Place
    cell: str = ""
    marks: float | None = None
    shown: Part = field(default_factory=Part)
    hidden: Part = field(default_factory=Part)
    hints: dict[Requirement, str] = field(default_factory=dict)

    @property
    def requirements(self) -> list[Requirement]:
        return self.shown.requirements + self.hidden.requirements

    @property
    def cells(self) -> list[RequiredCell]:
        return [each for each in self.requirements if isinstance(each, RequiredCell)]

    @property
    def grammar_name(self) -> str:
        return self.cell or self.name

    @property
    def worth(self) -> float:
        return len(self.requirements) if self.marks is None else self.marks


def read_tasks(text: str, name: str) -> list[Task]:
    """The exercises of a text. If it has no `exercise:` line, it is one, with the name ""."""
    lines = clean(text).splitlines()
    if len(lines) > MOST_LINES:
        message = f"there are more lines than the limit of {MOST_LINES:,}"
        raise fault(Place(name), message, "Split the file.")
    reader = _Reader(name)
    problems: list[Problem] = []
    for number, line in enumerate(lines, 1):
        try:
            reader.read(Place(name, number, 0, line.strip()))
        except FileError as error:
            problems += error.problems
    if problems := problems or list(reader.empty_tasks()):
        raise FileError(problems[:50])
    return reader.tasks


def read_task_file(source: Source) -> list[Task]:
    """The exercises of a file. The YAML of `crs test` will do too, as one exercise."""
    if not source.name.lower().endswith((".yaml", ".yml")):
        return read_tasks(source.text, source.name)
    from crs.language.expectations import read_test_file

    task = Task("", Place(source.name))
    for key, forms, forbidden, _ in read_test_file(source).expectations:
        lemma, _, tags = key.partition("+")
        wanted = tuple(forms) if forms or not forbidden else None
        task.shown.requirements.append(RequiredCell(lemma, (tags,), wanted, tuple(forbidden)))
    return [task]


class _Reader:
    def __init__(self, name: str) -> None:
        self.tasks = [Task("", Place(name))]
        self._part = self.tasks[0].shown

    def read(self, place: Place) -> None:
        items = _items(place)
        if not items:
            return
        task, words = self.tasks[-1], tuple(map(_word, items[1:]))
        keyword = items[0] if items[0] in _KEYWORDS else ""
        if keyword and not re.fullmatch(_KEYWORDS[keyword][0], "\t".join(words)):
            example = f"For example: {keyword} {_KEYWORDS[keyword][1]}"
            raise fault(place, f"this is not what `{keyword}` takes", example)
        if keyword == "exercise:":
            self._begin(words[0], place)
        elif keyword == "cell:":
            task.cell = words[0]
        elif keyword == "marks:":
            task.marks = float(words[0])
        elif keyword == "hidden:":
            self._part = task.hidden
        elif keyword == "hint:":
            above = self._part.requirements[-1:]
            if not any(isinstance(x, Condition) and x.keyword == "returns:" for x in above):
                raise fault(place, "this hint follows no `returns:` line", "Move it below one.")
            task.hints[above[0]] = " ".join(words)
        elif keyword == "add:":
            self._part.entries.append(words)
            self._part.lines.append(place.text)
        else:
            line = Condition(keyword, words) if keyword else _forms_line(items, place)
            self._part.requirements.append(line)
            self._part.lines.append(place.text)

    def empty_tasks(self) -> Iterator[Problem]:
        for task in self.tasks:
            if not task.requirements:
                yield Problem(task.place, "there is nothing to check", _REMEDY)

    def _begin(self, name: str, place: Place) -> None:
        last = self.tasks[-1]
        if not last.name and last != Task("", last.place):
            raise fault(place, "lines stand above the first exercise", "Move them below it.")
        if any(task.name == name for task in self.tasks):
            raise fault(place, f"duplicate exercise {name!r}", "Rename one of the two.")
        self.tasks = [*(task for task in self.tasks if task.name), Task(name, place)]
        self._part = self.tasks[-1].shown


def _items(place: Place) -> list[str]:
    items: list[str] = _ITEM.findall(place.text)
    items = items[: next((i for i, item in enumerate(items) if item.startswith("#")), None)]
    if any(not _word(item) or '"' in _word(item) for item in items):
        raise fault(place, "a word is empty or has an unpaired quote", _REMEDY)
    return items


def _forms_line(items: list[str], place: Place) -> RequiredCell | NonWords:
    if all(item.startswith("*") for item in items):
        return NonWords(tuple(map(_word, items)))
    if re.fullmatch(r"[a-z-]+:", items[0], re.I) and (hint := did_you_mean(items[0], _KEYWORDS)):
        raise fault(place, f"unknown keyword {items[0]!r}", f"{hint} Put a lemma in quotes.")
    if len(items) < 3 or any(item.startswith("*") for item in items[:2]):
        raise fault(place, "expected a lemma, its meanings and a form", _REMEDY)
    lemma, meanings, *forms = items
    banned = tuple(_word(form) for form in forms if form.startswith("*"))
    wanted = tuple(_word(form) for form in forms if form != _NO_FORM and not form.startswith("*"))
    if (wanted and _NO_FORM in forms) or set(wanted) & set(banned):
        raise fault(place, "this line both asks for a form and forbids it", _REMEDY)
    is_closed = bool(wanted) or _NO_FORM in forms
    return RequiredCell(
        _word(lemma), _requests(meanings, place), wanted if is_closed else None, banned
    )


def _requests(selector: str, place: Place) -> tuple[str, ...]:
    choices = [part.split("|") for part in selector.strip("{}").split(",")]
    if prod(map(len, choices)) > _MOST_CELLS_A_LINE:
        message = f"this line names more cells than the limit of {_MOST_CELLS_A_LINE}"
        raise fault(place, message, "Split it.")
    return tuple(map(",".join, product(*choices)))


def _word(item: str) -> str:
    word = item.removeprefix("*")
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word
