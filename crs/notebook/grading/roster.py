"""Whose each file is.

Moodle and Canvas write the student into each name:

    Eva Nová_4711_assignsubmission_file/homework.ipynb     Moodle, in folders
    Eva Nová_4711_assignsubmission_file_homework.ipynb     Moodle, without
    nováeva_LATE_4711_90210_homework.ipynb                 Canvas; 90210 numbers the file

Otherwise each path that the teacher names is a student, unless it is the only one and holds the
work of several.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Callable, Sequence
from contextlib import ExitStack
from dataclasses import dataclass, field
from pathlib import Path, PurePath
from typing import NamedTuple

from crs.base.characters import clean, counted, listed
from crs.errors import FileError, Place, fault
from crs.notebook.grading.submissions import is_work, version_of
from crs.notebook.grading.uploads import Upload, uploads_in

_MOODLE = re.compile(
    r"(?P<name>.+?)(?:_(?P<id>\d+))?_assignsubmission_[a-z]+(?:_(?P<file>.*))?", re.DOTALL
)
_CANVAS = re.compile(
    r"(?:(?P<name>\w*?)_)??(?P<late>(?i:late)_)?(?P<id>(?<=_)\d+|anon_[^\W_]+)_"
    r"(?:(?P<number>\d{1,18})_(?P<file>.+)|(?:text|link)\.html)",
    re.DOTALL,
)


@dataclass
class Student:
    """`id` is Moodle's or Canvas's. `is_one_file` if the work is a file, and no folder."""

    name: str
    uploads: list[Upload] = field(default_factory=list)
    id: str = ""
    is_late: bool = False
    is_one_file: bool = False


class Roster(NamedTuple):
    """`notices` tell the teacher how the files were shared out, where that is not plain."""

    students: list[Student]
    notices: list[str]


class _Label(NamedTuple):
    """What a file's name says of its student, and the file without that."""

    name: str
    id: str
    upload: Upload
    is_late: bool = False


def roster_of(
    paths: Sequence[Path], open_zips: ExitStack, compete: Callable[[Sequence[Student]], bool]
) -> Roster:
    """The students in these paths. `compete` says if some are not one and the same."""
    listings = [_listing(path, open_zips, is_only=len(paths) == 1) for path in paths]
    labels = _labels(paths, listings)
    labelled: dict[tuple[str, str], Student] = {}
    others: dict[Path, list[Upload]] = {}
    notices = []
    for path, uploads, found in zip(paths, listings, labels, strict=True):
        if not any(found):
            others[path] = uploads
            continue
        for label in filter(None, found):
            student = Student(label.name, id=label.id)
            student = labelled.setdefault((label.name, label.id), student)
            student.uploads.append(label.upload)
            student.is_late |= label.is_late
        strays = [x.name for x, y in zip(uploads, found, strict=True) if not y and is_work(x)]
        if strays:
            notices.append(f"Not marked, as no student is named in them: {listed(strays)}.")
    students = sorted(labelled.values(), key=lambda each: (each.name.casefold(), each.id))
    students += (
        Student(name, uploads, is_one_file=not path.is_dir() and path.suffix.lower() != ".zip")
        for name, (path, uploads) in zip(student_names(list(others)), others.items(), strict=True)
    )
    if len(paths) == 1 and others:
        members = _members_of_class(listings[0])
        if len(members) > 1 and compete(members):
            students = members
            notices.append(
                f"{paths[0]} is taken as a class of {counted(len(members), 'student')}, one for "
                "each file or folder in it. If it is one student's, name the work that counts."
            )
    return Roster(students, notices)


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
    return told_apart(stems)


def told_apart(names: Sequence[str]) -> list[str]:
    """The names, with -2, -3 and so on after those that an earlier one has in any case."""
    taken: dict[str, str] = {}
    for stem in names:
        name, number = stem, 1
        while name.casefold() in taken:
            number += 1
            name = f"{stem}-{number}"
        taken[name.casefold()] = name
    return list(taken.values())


def _listing(path: Path, open_zips: ExitStack, *, is_only: bool) -> list[Upload]:
    """Among several paths, a zip that cannot be opened costs only its own marks."""
    try:
        uploads = uploads_in(path, open_zips)
    except FileError as error:
        if is_only:
            raise
        problems = error.problems

        def fail() -> bytes:
            raise FileError(problems)

        return [Upload((path.name,), 0, 0, fail)]
    if is_only and not uploads:
        raise fault(Place(str(path)), "there are no files in this", "Check the path.")
    return uploads


def _labels(paths: Sequence[Path], listings: Sequence[list[Upload]]) -> list[list[_Label | None]]:
    canvas = [[_canvas_label(each) for each in uploads] for uploads in listings]
    if not _are_from_canvas([label for labels in canvas for label in labels if label]):
        canvas = [[None] * len(uploads) for uploads in listings]
    return [
        [_moodle_label(path, each) or label for each, label in zip(uploads, labels, strict=True)]
        for path, uploads, labels in zip(paths, listings, canvas, strict=True)
    ]


def _moodle_label(path: Path, upload: Upload) -> _Label | None:
    """The student's folder may be the path itself, or lie above it."""
    above = path.absolute() if path.is_dir() else path.absolute().parent
    parts = (clean(above.name), *upload.parts)
    for depth, part in enumerate(parts):
        if match := _MOODLE.fullmatch(part):
            own = tuple(filter(None, (match["file"], *parts[depth + 1 :]))) or (part,)
            return _Label(match["name"], match["id"] or "", upload._replace(parts=own))
    return None


def _canvas_label(upload: Upload) -> _Label | None:
    """Canvas numbers files as they arrive, which tells their order better than any time does."""
    match = _CANVAS.fullmatch(upload.parts[-1])
    if match is None:
        return None
    own = upload._replace(parts=(match["file"] or match[0],), modified=int(match["number"] or 0))
    return _Label(match["name"] or match["id"], match["id"], own, bool(match["late"]))


def _are_from_canvas(labels: Sequence[_Label]) -> bool:
    """Names such as hw_3_1_ann.crs and ann_2025_10_hw.crs only look like Canvas's."""
    ids = {label.id for label in labels}
    if len({(label.name, label.id) for label in labels}) > len(ids):
        return False
    numbers = {label.upload.modified for label in labels}
    return len(ids) > 1 or (len(numbers) == len(labels) and min(numbers, default=0) >= 100)


def _members_of_class(uploads: Sequence[Upload]) -> list[Student]:
    """A student for each folder and file at the top, with the copies of a file together."""
    depth = 0
    work = [each for each in uploads if is_work(each)]
    while len({x.parts[depth] for x in work}) == 1 and all(x.parts[depth + 1 :] for x in work):
        depth += 1
    members: dict[str, Student] = {}
    for each in uploads:
        parts = each.parts[depth:]
        if len(parts) > 1:
            name, parts = parts[0], parts[1:]
        elif is_work(each):
            name = _owner_of(parts[0], work)
        else:
            continue
        member = members.setdefault(name, Student(name, is_one_file=len(each.parts) == depth + 1))
        member.uploads.append(each._replace(parts=parts))
    return list(members.values())


def _owner_of(file: str, work: Sequence[Upload]) -> str:
    """ann-2.crs is a copy only beside ann.crs: alone, it may be the second student called Ann."""
    original, number = version_of(file)
    is_copy = number and ("(" in file or any(each.parts[-1] == original for each in work))
    return PurePath(original if is_copy else file).stem
