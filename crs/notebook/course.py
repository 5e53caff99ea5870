"""The course that ships with the package."""

from __future__ import annotations

from pathlib import Path
from typing import NamedTuple

from crs.language.reading.sources import BUNDLE

FOLDER = Path(BUNDLE, "notebooks")


class CoursePart(NamedTuple):
    notebook: Path
    checks: Path


def part_named(name: str) -> CoursePart | None:
    """The part with this number, or with this name for its files."""
    for checks in check_files():
        if name in (checks.stem, checks.stem.partition("-")[0]):
            return CoursePart(FOLDER / f"{checks.stem}.ipynb", checks)
    return None


def check_files() -> list[Path]:
    return _in_order("checks/*.txt")


def course_files(*, with_solutions: bool) -> list[Path]:
    paths = [FOLDER / "README.md", *_in_order("*.ipynb")]
    if with_solutions:
        paths += [*_in_order("solutions/*.md"), *check_files()]
    return paths


def _in_order(pattern: str) -> list[Path]:
    """By the parts' numbers, so that 10 follows 9."""
    return sorted(FOLDER.glob(pattern), key=lambda path: path.stem.partition("-")[0].zfill(3))
