"""Time and memory at a usual size of input, and at ten times that size.

python benchmarks/scaling.py
"""

from __future__ import annotations

import os
import random
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path

from timing import Command, best_of, print_table

CRS = [sys.executable, "-m", "crs"]
NOUNS = "category number = sg pl\ncategory case = nom gen dat acc\n"
Case = Callable[[Path, int], tuple[Command, Path | None]]


def words(count: int, length: int = 8) -> list[str]:
    choose = random.Random(0)
    return ["".join(choose.choices("abdeiklmnoprstuv", k=length)) for _ in range(count)]


def table(name: str) -> str:
    cases = ("nom", "gen", "dat", "acc")
    rows = (
        f"  {number},{case} <S>{name}{number}{case}\n" for number in ("sg", "pl") for case in cases
    )
    return f"table {name}\n{''.join(rows)}"


def written(path: Path, text: str) -> Path:
    path.write_text(text, encoding="utf-8")
    return path


def with_entries(work: Path, count: int) -> list[str | Path]:
    lexicon = written(work / "words.tsv", "".join(f"{word}\tt\n" for word in words(count)))
    return ["-m", written(work / "g.crs", NOUNS + table("t")), "-l", lexicon]


def loading_entries(work: Path, size: int) -> tuple[Command, Path | None]:
    return [*CRS, "analyze", *with_entries(work, size)], None


def compiling_entries(work: Path, size: int) -> tuple[Command, Path | None]:
    return [*CRS, "compile", *with_entries(work, size), "-o", work / "g.crsc"], None


def loading_tables(work: Path, size: int) -> tuple[Command, Path | None]:
    grammar = NOUNS + "".join(table(f"t{number}") for number in range(size))
    return [*CRS, "analyze", "-m", written(work / "g.crs", grammar)], None


def many_words(work: Path, size: int) -> tuple[Command, Path | None]:
    return [*CRS, "analyze", "-m", "french"], written(work / "in.txt", "\n".join(words(size)))


def long_words(work: Path, size: int) -> tuple[Command, Path | None]:
    return [*CRS, "analyze"], written(work / "in.txt", "\n".join(words(5_000, size)))


def one_long_line(work: Path, size: int) -> tuple[Command, Path | None]:
    text = written(work / "in.txt", " ".join(words(1_000) * (size // 1_000)))
    return [*CRS, "analyze", "-m", "french", "--text", text], None


CASES: list[tuple[str, Case, int]] = [
    ("Entries, loaded", loading_entries, 50_000),
    ("Entries, compiled", compiling_entries, 50_000),
    ("Tables, loaded", loading_tables, 500),
    ("Distinct words, interpreted", many_words, 50_000),
    ("Letters in each of 5,000 words", long_words, 50),
    ("Words on one line of text", one_long_line, 100_000),
]


def main() -> None:
    os.environ["CRS_CACHE"] = "off"
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        os.environ["XDG_DATA_HOME"] = scratch
        for title, case, size in CASES:
            rows.append([title, f"{size:,}"])
            for times in (1, 10):
                command, stdin = case(Path(scratch), size * times)
                run = best_of(2, {title: command}, stdin)[title]
                rows[-1].append(f"{run.seconds:.2f} s, {run.megabytes:.0f} MB")
    print_table(["What", "Usual size", "At that size", "At ten times"], rows)


if __name__ == "__main__":
    main()
