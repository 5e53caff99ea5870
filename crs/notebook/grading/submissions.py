"""A student's files, and the grammar in them that answers an exercise. No Python is run."""

from __future__ import annotations

import json
import re
from collections.abc import Collection, Iterator, Sequence
from pathlib import PurePosixPath
from typing import NamedTuple

from crs import files
from crs.base.characters import listed
from crs.base.graphs import reachable
from crs.errors import CrsError, Place, RequestError, did_you_mean, fault
from crs.language.reading.sources import Source, bundled_names, text_source
from crs.notebook.cells import HEADER, MAGIC, cell_source, magic_line
from crs.notebook.grading import uploads as sizes
from crs.notebook.grading.uploads import Upload, unzipped
from crs.playground import limits

MOST_TRIED_FILES = 10
# Browsers and editors add a suffix of their own.
_NOTEBOOK = re.compile(r"\.ipynb(\.json|\.txt)?$", re.IGNORECASE)
_RULES = re.compile(r"\.crs(\.txt)?$", re.IGNORECASE)
# As browsers, Canvas, Jupyter, Windows and macOS name a second file of one name.
_COPY = re.compile(r"(?: ?\((\d{1,4})\)|-(\d{1,2})|(?:-| - | )copy ?(\d{0,4}))(?=\.)", re.I)
_REFERENCE = re.compile(r'^(include|lexicon)[ \t]+(?:"([^"\n]+)"|(\S+))', re.MULTILINE)
_RULE = re.compile(r"^[ \t]*[^\s#]", re.MULTILINE)


class SubmittedGrammar(NamedTuple):
    """Texts that extend one another and, under them, a bundled morphology or nothing.

    `referenced` are the student's other files that they name, as a recipe holds them. If
    `is_induced`, the first text is a table of forms.
    """

    bundled: str
    sources: tuple[Source, ...]
    referenced: tuple[tuple[tuple[str, str], Source], ...] = ()
    is_induced: bool = False


class SubmittedText(NamedTuple):
    """A `%%crs` cell or a .crs file. `base` is what it extends."""

    file: str
    name: str
    base: str
    source: Source
    is_induced: bool = False


def is_work(upload: Upload) -> bool:
    return upload.is_zip or any(kind.search(upload.name) for kind in (_NOTEBOOK, _RULES))


def version_of(name: str) -> tuple[str, int]:
    """The name of the file that this is a copy of, and which copy: (hw.crs, 1) for hw (1).crs."""
    numbers = [int("".join(each) or 1) for each in _COPY.findall(name)]
    return _COPY.sub("", name), sum(numbers)


class Submission:
    """The grammars in a student's files, oldest first. `faults` are what could not be read."""

    def __init__(
        self,
        uploads: Sequence[Upload],
        cells: Collection[str],
        encoding: str | None = None,
        *,
        is_one_file: bool = False,
        handed_out: Submission | None = None,
    ) -> None:
        """`cells` name the grammars that the exercises ask for.

        A file that is handed in alone is read whatever its suffix. A cell may extend one that is
        only in what was `handed_out`.
        """
        self.faults: list[str] = []
        self.definitions: list[SubmittedText] = []
        self._cells = {each.casefold() for each in cells}
        self._encoding = encoding
        self._handed_out = handed_out.definitions if handed_out else []
        self._bytes_left = sizes.STUDENT_BYTES
        self._uploads = [each for upload in uploads for each in self._unzipped(upload)]
        self._by_name = {each.parts[-1]: each for each in self._uploads}
        work = [each for each in self._uploads if is_one_file or is_work(each)]
        if len(work) > sizes.STUDENT_FILES:
            self.faults.append(f"there are more files than the limit of {sizes.STUDENT_FILES}")
            work = []
        work = _oldest_first(work)
        self.files = [each.name for each in work]
        for each in work:
            try:
                self.definitions += self._definitions_in(each)
            except CrsError as error:
                self.faults.append(str(error))
        # These are parts of the files that name them, and no answers of their own.
        self.included = {
            upload.name
            for each in self.definitions
            for _, upload in self._references(each.source)
            if upload.name != each.file
        }

    def answers(self, name: str) -> list[SubmittedText]:
        """Each file's last grammar of that name. Failing that, the .crs files with no such name."""
        found = [each for each in self.definitions if not name or _is_named(each, name)]
        found = found or [each for each in self._files if not self._is_for_an_exercise(each)]
        return list({each.file: each for each in found}.values())

    def candidates(self, name: str) -> list[SubmittedText]:
        """The answers to try, the latest first. A file with no name may be for another exercise."""
        is_lone_file = len(set(self.files) - self.included) == 1
        answers = self.answers(name) or (self._files[-1:] if is_lone_file else [])
        if not answers:
            raise RequestError("\n".join(self.faults) or self._what_is_missing(name))
        is_undecided = len(self._cells) > 1 and not _is_named(answers[-1], name)
        return answers[::-1][: MOST_TRIED_FILES if is_undecided else 1]

    def grammar(self, last: SubmittedText) -> SubmittedGrammar:
        if not _RULE.search(last.source.text):
            kind = "file" if last.source.name == last.file else "cell"
            raise RequestError(f"{last.source.name}: this {kind} is empty")
        chain = [last]
        while base := self._base_of(chain):
            chain.insert(0, base)
        sources = tuple(each.source for each in chain)
        referenced = self._referenced(sources)
        if sum(len(each.text) for each in {*sources, *referenced.values()}) > limits.RULES_LENGTH:
            raise RequestError(
                f"the rules are longer than the limit of {limits.RULES_LENGTH:,} characters"
            )
        return SubmittedGrammar(
            chain[0].base.lower(), sources, tuple(referenced.items()), chain[0].is_induced
        )

    @property
    def _files(self) -> list[SubmittedText]:
        """What is neither in a notebook nor a part of another file."""
        plain = (each for each in self.definitions if not _NOTEBOOK.search(each.file))
        return [each for each in plain if each.file not in self.included]

    def _is_for_an_exercise(self, definition: SubmittedText) -> bool:
        return any(_is_named(definition, cell) for cell in self._cells)

    def _what_is_missing(self, name: str) -> str:
        if not self.files:
            others = listed(each.name for each in self._uploads)
            return "there is no notebook or .crs file" + (f", only {others}" if others else "")
        wanted = f"`%%crs {name}` cell or file {name}.crs" if name else "grammar"
        names = [x.name for x in self.definitions if x.name.casefold() not in self._cells]
        return f"there is no {wanted}. {did_you_mean(name, names)}".strip()

    def _base_of(self, chain: list[SubmittedText]) -> SubmittedText | None:
        """What the first of these extends; None for nothing, or a bundled morphology."""
        first = chain[0]
        if not first.base:
            return None
        own = [each for each in self.definitions if each.file == first.file]
        above = own[: own.index(first)] if first in own else []
        # As if the cells were run from the top; but they may have been run in another order.
        nearest_first = (*above[::-1], *own, *self.definitions[::-1], *self._handed_out)
        found = next((x for x in nearest_first if x.name == first.base and x not in chain), None)
        if first.base.lower() in bundled_names() and found not in own:
            return None
        if found is None or len(chain) > limits.LIST_LENGTH:
            raise RequestError(
                f"{first.name} extends {first.base}, which is no other %%crs cell and no bundled "
                "morphology. A submission reads no files, and its Python is not run."
            )
        return found

    def _referenced(self, sources: Sequence[Source]) -> dict[tuple[str, str], Source]:
        referenced: dict[tuple[str, str], Source] = {}
        read: dict[str, Source] = {}

        def included(naming: Source) -> Iterator[Source]:
            for reference, upload in self._references(naming):
                if upload.name not in read:
                    self._spend(upload)
                    text = files.decode(upload.read(), upload.name, self._encoding)
                    read[upload.name] = text_source(upload.name, text)
                referenced[naming.name, reference] = read[upload.name]
                yield read[upload.name]

        list(reachable(sources, included))
        return referenced

    def _references(self, naming: Source) -> Iterator[tuple[str, Upload]]:
        """The student's files that a text names. Moodle and Canvas keep no folders."""
        for _, quoted, bare in _REFERENCE.findall(naming.text):
            if upload := self._by_name.get(PurePosixPath(quoted or bare).name):
                yield quoted or bare, upload

    def _unzipped(self, upload: Upload) -> list[Upload]:
        if not upload.is_zip:
            return [upload]
        try:
            self._spend(upload)
            return unzipped(upload)
        except CrsError as error:
            self.faults.append(str(error))
            return []

    def _spend(self, upload: Upload) -> None:
        self._bytes_left -= upload.size if upload.size <= sizes.FILE_BYTES else 0
        if self._bytes_left < 0:
            message = f"a student's files may have {sizes.STUDENT_BYTES:,} bytes in all"
            raise fault(Place(upload.name), message)

    def _definitions_in(self, upload: Upload) -> Iterator[SubmittedText]:
        if upload.is_zip:
            raise fault(Place(upload.name), "a zip within a zip is not opened", "Unpack it.")
        self._spend(upload)
        if _NOTEBOOK.search(upload.name):
            return self._notebook_cells(upload)
        return self._parts_of_file(upload, files.decode(upload.read(), upload.name, self._encoding))

    def _notebook_cells(self, upload: Upload) -> Iterator[SubmittedText]:
        for text in _code_cells(upload):
            if magic := magic_line(text):
                name, base, is_induced = self._header(magic, upload)
                if name:
                    source = cell_source(name, text[magic.end() + 1 :])
                    yield SubmittedText(upload.name, name, base, source, is_induced)

    def _parts_of_file(self, upload: Upload, text: str) -> Iterator[SubmittedText]:
        """The file whole or, if cells were pasted into it, each of those on its own lines."""
        stem = _stem(upload.name)
        magics = list(MAGIC.finditer(text))
        if not magic_line(text):
            yield _over_bundled(
                SubmittedText(upload.name, stem, "", text_source(upload.name, text))
            )
            return
        if len(magics) > limits.LIST_LENGTH:
            message = f"this file has more cells than the limit of {limits.LIST_LENGTH}"
            raise fault(Place(upload.name), message)
        ends = [*(each.start() for each in magics[1:]), len(text)]
        for magic, end in zip(magics, ends, strict=True):
            name, base, is_induced = self._header(magic, upload) if magic[1] else (stem, "", False)
            body = "\n" * text.count("\n", 0, magic.end()) + text[magic.end() : end]
            yield SubmittedText(upload.name, name, base, text_source(upload.name, body), is_induced)

    def _header(self, magic: re.Match[str], upload: Upload) -> tuple[str, str, bool]:
        """A `%%crs` line's name and base, and whether it says `induce`. No name is a fault."""
        header = HEADER.fullmatch((magic[1] or "").strip()[: limits.FIELD_LENGTH])
        if header:
            return header["name"], (header["base"] or "").strip("\"'"), bool(header["induce"])
        message = f"`{magic[0].strip()[:80]}` is not `%%crs NAME` or `%%crs NAME extends OTHER`"
        self.faults.append(str(fault(Place(upload.name), message)))
        return "", "", False


def _is_named(definition: SubmittedText, name: str) -> bool:
    """A cell is named by its first line. A file is named by its own name too, in any case."""
    if _NOTEBOOK.search(definition.file):
        return definition.name == name
    return name.casefold() in (definition.name.casefold(), _stem(definition.file).casefold())


def _stem(file: str) -> str:
    return _RULES.sub("", version_of(file.rpartition("/")[2])[0])


def _oldest_first(uploads: Sequence[Upload]) -> list[Upload]:
    """Copies of one file go by their numbers, since unpacking may have changed their times."""
    newest: dict[str, float] = {}
    for each in uploads:
        original = version_of(each.name)[0]
        newest[original] = max(each.modified, newest.get(original, each.modified))

    def age(upload: Upload) -> tuple[float, str, int, float]:
        original, number = version_of(upload.name)
        return newest[original], original, number, upload.modified

    return sorted(uploads, key=age)


def _over_bundled(definition: SubmittedText) -> SubmittedText:
    """The playground's download says what it extends by an `include` line."""
    text = definition.source.text
    for found in _REFERENCE.finditer(text):
        name = found[2] or found[3]
        if found[1] == "include" and name in bundled_names():
            source = text_source(definition.file, text[: found.start()] + text[found.end() :])
            return definition._replace(base=name, source=source)
    return definition


def _code_cells(upload: Upload) -> list[str]:
    data = upload.read()
    if not data.strip():
        raise fault(Place(upload.name), "this file is empty")
    try:
        cells = [each for each in json.loads(data)["cells"] if each["cell_type"] == "code"]
        return ["".join(cell["source"]).replace("\r\n", "\n") for cell in cells]
    except (ValueError, TypeError, KeyError, RecursionError):
        message = "this is not a Jupyter notebook, or it is damaged"
        remedy = "Open it in Jupyter, save it, and hand it in again."
        raise fault(Place(upload.name), message, remedy) from None
