"""Students' files, and the grammar in them that answers an exercise. No Python is run."""

from __future__ import annotations

import json
import re
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from crs import files
from crs.errors import CrsError, Place, RequestError, did_you_mean, fault
from crs.language.reading.sources import Source, bundled_names, text_source
from crs.notebook.cells import HEADER, cell_source
from crs.playground import limits

FILE_BYTES = 50_000_000
_SUFFIXES = (".crs", ".ipynb")
_MAGIC = re.compile(r"\s*%%crs(?:[ \t]+(.*))?(?:\n|$)")


class SubmittedGrammar(NamedTuple):
    """Texts that extend one another and, under them, a bundled morphology or nothing."""

    bundled: str
    sources: tuple[Source, ...]


class _Definition(NamedTuple):
    name: str
    base: str
    source: Source


class Submission:
    """A .crs file, a notebook, or a folder of them. `faults` are files that could not be read."""

    def __init__(self, path: Path, encoding: str | None) -> None:
        self.faults: list[str] = []
        self._definitions: list[_Definition] = []
        self._is_lone_file = path.suffix.lower() != ".ipynb" and not path.is_dir()
        for each in _files_in(path):
            try:
                self._definitions += _definitions(each, encoding)
            except CrsError as error:
                self.faults.append(str(error))

    def grammar(self, name: str) -> SubmittedGrammar:
        """The last grammar of that name. A lone .crs file answers every exercise."""
        names = [each.name for each in self._definitions]
        is_any = self._is_lone_file or not name
        found = [number for number, each in enumerate(names) if is_any or each == name]
        if not found:
            wanted = f"`%%crs {name}` cell or file {name}.crs" if name else "grammar"
            missing = f"there is no {wanted}. {did_you_mean(name, names)}".strip()
            raise RequestError("\n".join(self.faults) or missing)
        return self._chain(found[-1])

    def _chain(self, last: int) -> SubmittedGrammar:
        numbers = [last]
        while base := self._definitions[numbers[0]].base:
            others = [
                n for n, x in enumerate(self._definitions) if x.name == base and n not in numbers
            ]
            if not others and base.lower() in bundled_names():
                break
            if not others or len(numbers) > limits.LIST_LENGTH:
                name = self._definitions[numbers[0]].name
                raise RequestError(
                    f"{name} extends {base}, which is no other %%crs cell and no bundled "
                    "morphology. A submission reads no files, and its Python is not run."
                )
            # As if the cells were run from the top; but they may have been run in another order.
            numbers.insert(0, max((n for n in others if n < numbers[0]), default=others[0]))
        sources = tuple(self._definitions[number].source for number in numbers)
        if sum(len(source.text) for source in sources) > limits.RULES_LENGTH:
            raise RequestError(
                f"the rules are longer than the limit of {limits.RULES_LENGTH:,} characters"
            )
        return SubmittedGrammar(base.lower(), sources)


def student_names(paths: Sequence[Path]) -> list[str]:
    """The files' names or, where those are alike, as in alice/hw.crs, their folders' names."""
    whole = [path.absolute() for path in paths]
    stems = [path.name if path.is_dir() else path.stem for path in whole]
    counts = Counter(stem.casefold() for stem in stems)
    if len(counts) == 1 < len(paths) == len({path.parent for path in whole}):
        stems = [path.parent.name for path in whole]
    elif len(counts) < len(paths):
        are_apart = len({path.parent for path in whole}) > 1
        longer = [f"{x.parent.name}-{x.stem}" if are_apart else x.name for x in whole]
        stems = [y if counts[x.casefold()] > 1 else x for x, y in zip(stems, longer, strict=True)]
    names: dict[str, str] = {}
    for stem in stems:
        name, number = stem, 1
        while name.casefold() in names:
            number += 1
            name = f"{stem}-{number}"
        names[name.casefold()] = name
    return list(names.values())


def _files_in(path: Path) -> list[Path]:
    if not path.is_dir():
        return [path]
    found = (x for x in sorted(path.rglob("*")) if x.suffix.lower() in _SUFFIXES and not x.is_dir())
    # Jupyter keeps older copies in .ipynb_checkpoints, and macOS adds files that start with ._
    return [x for x in found if not any(y.startswith(".") for y in x.relative_to(path).parts)]


def _definitions(path: Path, encoding: str | None) -> list[_Definition]:
    place = Place(path.name)
    if path.is_symlink() or not path.is_file():
        remedy = "A link may lead to another's work, so it is not followed."
        raise fault(place, "this is no plain file", remedy if path.is_symlink() else "")
    if path.stat().st_size > FILE_BYTES:
        raise fault(place, f"this file is larger than the limit of {FILE_BYTES:,} bytes")
    data = files.read_bytes(path)
    if path.suffix.lower() == ".ipynb":
        return list(_cells(data, place))
    text = files.decode(data, path.name, encoding)
    return [_Definition(path.stem, "", text_source(path.name, text))]


def _cells(data: bytes, place: Place) -> Iterator[_Definition]:
    try:
        cells = [each for each in json.loads(data)["cells"] if each["cell_type"] == "code"]
        texts = ["".join(cell["source"]).replace("\r\n", "\n") for cell in cells]
    except (ValueError, TypeError, KeyError, RecursionError):
        remedy = "Open it in Jupyter, save it, and hand it in again."
        raise fault(place, "this is not a Jupyter notebook, or it is damaged", remedy) from None
    for text in texts:
        magic = _MAGIC.match(text)
        first_line = (magic[1] or "").strip()[: limits.FIELD_LENGTH] if magic else ""
        if magic and (header := HEADER.fullmatch(first_line)):
            base = (header["base"] or "").strip("\"'")
            yield _Definition(
                header["name"], base, cell_source(header["name"], text[magic.end() :])
            )
