"""Compiled files that are empty, changed or not written, and what `crs compile` says."""

import os
import shutil

import pytest
from support import need_module, run, spawn

import crs
from crs.compiled import container

need_module("ducer")


@pytest.fixture
def path(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    run("compile", "-m", "arabic", "-o", tmp_path / "other.crsc")
    run("compile", "-m", "hajic", "-o", tmp_path / "m.crsc")
    return tmp_path / "m.crsc"


@pytest.mark.parametrize("data", [b"", b"\x89C", b"\0" * 100])
def test_a_file_that_was_cut_short_is_damaged(tmp_path, data):
    (tmp_path / "m.crsc").write_bytes(data)
    result = run("analyze", "-m", tmp_path / "m.crsc", "x")
    assert result.status == 2 and "this compiled file is damaged" in result.err


@pytest.mark.skipif(os.name == "nt", reason="the file is read there, not mapped")
@pytest.mark.parametrize("size", [0, None])
def test_a_file_that_is_copied_over_ends_a_stream_with_a_message(path, size):
    with spawn("analyze", "-m", path) as process:
        process.stdin.write("nový\n".encode())
        process.stdin.flush()
        process.stdout.readline()
        path.write_bytes(path.with_name("other.crsc").read_bytes()[:size])
        out, err = process.communicate("nejnovější\n".encode())
    assert process.returncode == 2 and b"changed while in use" in err and b"nej" not in out


@pytest.mark.skipif(os.name == "nt", reason="the file is read there, not mapped")
def test_the_library_notices_too_but_minds_neither_touch_nor_rename(path):
    first, second = crs.load(path), crs.load(shutil.copy(path, path.with_name("copy.crsc")))
    os.utime(path)
    assert first.analyze("nejnovější")
    os.replace(shutil.copy(path.with_name("other.crsc"), path.with_name("new")), path)
    assert first.synth("podlý", "sup,masc,pl,acc") == ["nejpodlejší"]
    path.with_name("copy.crsc").write_bytes(b"")
    for use in (second.analyze, second.synth, second.table, second.trace):
        with pytest.raises(crs.FileError, match="changed while in use"):
            use("nový")


def test_where_a_mapped_file_cannot_be_replaced_it_is_read(path, monkeypatch):
    monkeypatch.setattr(container, "_CAN_REPLACE_MAPPED", False)
    morphology = crs.load(path)
    path.write_bytes(b"")
    assert morphology.analyze("nejnovější")


def test_compile_says_only_what_it_did(path, monkeypatch):
    assert "compiled already" in run("compile", "-m", path).err
    assert run("compile", "-m", "hajic").err.startswith("Compiled 2 lemmas into")
    assert "is up to date" in run("compile", "-m", "hajic").err

    def no_space(*_):
        raise OSError(28, "No space left on device")

    monkeypatch.setattr(os, "fsync", no_space)
    result = run("compile", "-m", "arabic")
    assert result.status == 2 and "no space left" in result.err and "Compiled" not in result.err
