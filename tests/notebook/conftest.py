"""A run of `crs grade`."""

import csv

import pytest
from homework import TESTS
from support import run


@pytest.fixture
def grade(tmp_path, monkeypatch):
    """Writes the files and marks them. Gives the result and the rows of the CSV file."""
    monkeypatch.chdir(tmp_path)

    def graded(files, *options, tests=TESTS, handed_in=None):
        for name, text in {"tests.txt": tests, **files}.items():
            (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
            (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
        result = run("grade", "tests.txt", "-o", "out", *options, "--", *(handed_in or files))
        assert result.status == 0, result.err
        with open("out/marks.csv", encoding="utf-8-sig", newline="") as marks:
            return result, {row[0]: row[1:] for row in csv.reader(marks)}

    return graded
