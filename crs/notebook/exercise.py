"""Forms that a grammar must and must not produce."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import NamedTuple

from crs.characters import clean, printable
from crs.errors import CrsError, FileError, LimitError, Place, Problem, RequestError, fault
from crs.morphology import Morphology
from crs.notebook.report import Fault, Report

_ITEM = re.compile(r'\*?"[^"]*"|\S+')
_NO_FORM = "-"
_REMEDY = "Write LEMMA MEANINGS and then the forms, *FORM for a wrong one, or - for none."


class _Cell(NamedTuple):
    """Unless `wanted` is None, it holds all the forms of the cell."""

    lemma: str
    meanings: str
    wanted: tuple[str, ...] | None
    banned: tuple[str, ...]


class _NonWords(NamedTuple):
    forms: tuple[str, ...]


class Exercise:
    """Requirements on a grammar, one a line:

        pony   pl   ponies      these are all the forms of the cell
        dream  past *dreamd     this is none of them
        milk   pl   -           the cell has no form
        *ponys *milks           these have no reading at all

    `{}` is no meanings, and a word with a space in it goes in double quotes.
    """

    def __init__(self, requirements: str) -> None:
        self._lines: list[tuple[str, _Cell | _NonWords]] = []
        problems: list[Problem] = []
        for number, line in enumerate(clean(requirements).splitlines(), 1):
            try:
                if requirement := _parsed(line, Place("<exercise>", number, 0, line.strip())):
                    self._lines.append((line.strip(), requirement))
            except FileError as error:
                problems += error.problems
        if problems:
            raise FileError(problems)
        if not self._lines:
            raise fault(Place("<exercise>"), "there is nothing to check", _REMEDY)

    def __repr__(self) -> str:
        return "\n".join(printable(line.expandtabs()) for line, _ in self._lines)

    def check(self, morphology: Morphology) -> Report:
        """What is missing and what is overgenerated. The report is true if nothing is."""
        if not isinstance(morphology, Morphology):
            kind = type(morphology).__name__
            raise RequestError(f"check takes a morphology, as a %%crs cell defines, not a {kind}")
        faults = [list(_faults(morphology, requirement)) for _, requirement in self._lines]
        return Report(len(faults), faults.count([]), [each for some in faults for each in some])


def _parsed(line: str, place: Place) -> _Cell | _NonWords | None:
    items = _ITEM.findall(line)
    comment = next((i for i, item in enumerate(items) if item.startswith("#")), len(items))
    items = items[:comment]
    if not items:
        return None
    if any(not _word(item) or '"' in _word(item) for item in items):
        raise fault(place, "a word is empty or has an unpaired quote", _REMEDY)
    if all(item.startswith("*") for item in items):
        return _NonWords(tuple(map(_word, items)))
    if len(items) < 3 or any(item.startswith("*") for item in items[:2]):
        raise fault(place, "expected a lemma, its meanings and a form", _REMEDY)
    lemma, meanings, *forms = items
    banned = tuple(_word(form) for form in forms if form.startswith("*"))
    wanted = tuple(_word(form) for form in forms if form != _NO_FORM and not form.startswith("*"))
    if (wanted and _NO_FORM in forms) or set(wanted) & set(banned):
        raise fault(place, "this line both asks for a form and forbids it", _REMEDY)
    is_closed = bool(wanted) or _NO_FORM in forms
    return _Cell(_word(lemma), meanings.strip("{}"), wanted if is_closed else None, banned)


def _word(item: str) -> str:
    word = item.removeprefix("*")
    return word[1:-1] if len(word) > 1 and word[0] == word[-1] == '"' else word


def _faults(morphology: Morphology, requirement: _Cell | _NonWords) -> Iterator[Fault]:
    if isinstance(requirement, _Cell):
        yield from _cell_faults(morphology, requirement)
        return
    for form in requirement.forms:
        try:
            for reading in morphology.analyze(form):
                yield _explained(morphology, False, reading.lemma, str(reading.meanings), form)
        except LimitError as error:
            yield Fault(False, "", "", form, error)


def _cell_faults(morphology: Morphology, cell: _Cell) -> Iterator[Fault]:
    lemma, meanings, wanted, banned = cell
    try:
        forms = morphology.synth(lemma, meanings)
    except RequestError as error:  # a meaning that the grammar does not declare gives no form
        yield from (Fault(True, lemma, meanings, form, error) for form in wanted or ())
        return
    except LimitError as error:
        yield Fault(False, lemma, meanings, "", error)
        return
    for form in wanted or ():
        if form not in forms:
            yield _explained(morphology, True, lemma, meanings, form)
    for form in forms:
        if form in banned or (wanted is not None and form not in wanted):
            yield _explained(morphology, False, lemma, meanings, form)


def _explained(
    morphology: Morphology, is_missing: bool, lemma: str, meanings: str, form: str
) -> Fault:
    try:
        return Fault(is_missing, lemma, meanings, form, morphology.why(lemma, meanings, form))
    except CrsError as error:
        return Fault(is_missing, lemma, meanings, form, error)
