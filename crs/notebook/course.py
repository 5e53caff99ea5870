"""The course that ships with the package."""

from __future__ import annotations

from pathlib import Path

from crs.language.reading.sources import BUNDLE

FOLDER = Path(BUNDLE, "notebooks")


def check_files() -> list[Path]:
    return sorted(FOLDER.glob("checks/*.txt"))


def course_files(*, with_solutions: bool) -> list[Path]:
    paths = [FOLDER / "README.md", *sorted(FOLDER.glob("*.ipynb"))]
    return paths + [*sorted(FOLDER.glob("solutions/*.md")), *check_files()] * with_solutions
