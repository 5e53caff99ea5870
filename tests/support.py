"""Helpers that the tests share."""

import importlib
import io
import os
import re
import shutil
import subprocess
import sys
from functools import cache
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import pytest

import crs
from crs.cli.main import main

ROOT = Path(__file__).resolve().parent.parent
BUNDLED = sorted(path.stem for path in (ROOT / "patterns").glob("*.crs"))
MISSING_FROM_TEX = (
    r"[Ff]ile `[^']+' not found|I can't find file `[^']+'|Font \S+ not loadable"
    r"|Font \S+ at \d+ not found|module '[^']+' not found|can't find the format file"
)


class Result(NamedTuple):
    status: int
    out: str
    err: str


@cache
def bundled(name):
    return crs.load(name)


def run(*arguments, stdin="", errors="strict"):
    """Run the command in this process."""
    data = stdin.encode() if isinstance(stdin, str) else stdin
    streams = {
        name: io.TextIOWrapper(io.BytesIO(content), encoding="utf-8", write_through=True)
        for name, content in (("stdin", data), ("stdout", b""), ("stderr", b""))
    }
    with mock.patch.multiple(sys, **streams):
        try:
            status = main([str(argument) for argument in arguments])
        except SystemExit as exit:
            status = exit.code
    written = (streams[name].buffer.getvalue() for name in ("stdout", "stderr"))
    return Result(status, *(each.decode(errors=errors) for each in written))


def spawn(*arguments, env=None, **options):
    """Start the command in a process of its own, with pipes unless `options` say otherwise."""
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(
        [sys.executable, "-m", "crs", *map(str, arguments)],
        env={**os.environ, "PYTHONPATH": str(ROOT), **(env or {})},
        **{**pipes, **options},
    )


def unavailable(reason):
    """Skip on a user's machine. CI installs everything, so there it is a failure."""
    if os.environ.get("CI"):
        pytest.fail(reason)
    pytest.skip(reason, allow_module_level=True)


def need_program(name):
    return shutil.which(name) or unavailable(f"needs the program {name}")


def typeset(path, engine="pdflatex"):
    """Run LaTeX on a file, and say whether it succeeded. It may lack a package or a font."""
    command = [need_program(engine), "-interaction=nonstopmode", "-halt-on-error", path.name]
    done = subprocess.run(command, cwd=path.parent, capture_output=True, timeout=300)
    missing = re.search(MISSING_FROM_TEX, done.stdout.decode("latin-1").replace("\n", ""))
    if done.returncode and missing:
        unavailable(f"needs a part of LaTeX: {missing[0]}")
    return done.returncode == 0


def need_module(name):
    try:
        return importlib.import_module(name)
    except ImportError:
        return unavailable(f"needs the Python module {name}")
