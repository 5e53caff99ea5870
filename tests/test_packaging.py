"""Installing needs no compiler wherever a marker can tell."""

import runpy
from configparser import ConfigParser

import pytest
from packaging.requirements import Requirement
from support import ROOT, need_module, need_program, typeset


@pytest.mark.parametrize(
    ("system", "machine", "release", "python", "has_wheel"),
    [
        ("linux", "x86_64", "6.8.0-45-generic", "3.12", True),
        ("darwin", "arm64", "23.1.0", "3.10", True),
        ("win32", "ARM64", "11", "3.13", True),
        ("win32", "x86", "10", "3.12", False),
        ("linux", "armv7l", "6.1.21-v7+", "3.11", False),
        ("linux", "x86_64", "3.10.0-1160.el7.x86_64", "3.11", False),
        ("linux", "x86_64", "5.10.0-1.amzn2.x86_64", "3.11", False),
        ("linux", "x86_64", "6.1.0-1.amzn2023.x86_64", "3.11", True),
        ("linux", "x86_64", "6.8.0-45-generic", "3.15", False),
    ],
)
def test_the_index_is_asked_for_where_it_has_a_wheel(system, machine, release, python, has_wheel):
    setup = ConfigParser()
    setup.read(ROOT / "setup.cfg", encoding="utf-8")
    [line] = [x for x in setup["options"]["install_requires"].split("\n") if x.startswith("ducer")]
    environment = {
        "platform_python_implementation": "CPython",
        "sys_platform": system,
        "platform_machine": machine,
        "platform_release": release,
        "python_version": python,
    }
    assert Requirement(line).marker.evaluate(environment) == has_wheel


@pytest.mark.parametrize(
    ("library", "needed"),
    [(("glibc", "2.36"), ["ducer", "regex"]), (("glibc", "2.17"), []), (("", ""), [])],
)
def test_building_asks_for_ducer_only_where_it_has_a_wheel(library, needed, monkeypatch):
    need_module("setuptools")
    script = runpy.run_path(str(ROOT / "setup.py"))
    monkeypatch.setattr("sys.platform", "linux")
    monkeypatch.setattr("platform.libc_ver", lambda: library)
    assert [Requirement(line).name for line in script["needed_to_compile"]()] == needed


def test_a_missing_part_of_latex_is_no_failure_of_ours(tmp_path, monkeypatch):
    need_program("pdflatex")
    monkeypatch.delenv("CI", raising=False)
    page = tmp_path / "page.tex"
    page.write_text(r"\documentclass{article}\usepackage{no-such}\begin{document}\end{document}")
    with pytest.raises(pytest.skip.Exception, match=r"no-such\.sty"):
        typeset(page)
