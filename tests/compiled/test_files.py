"""Compiled files that are empty, changed or not written, and what `crs compile` says."""

import os
import random
import shutil
import zlib

import pytest
from compiling import has_loaded_rules
from support import ROOT, need_module, run, spawn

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


def test_a_stored_file_of_format_2():
    """It has an outline, an endless entry, a clitic and an index of endings."""
    morphology = crs.load(ROOT / "tests" / "stored" / "sample-2.crsc")
    [reading] = morphology.analyze("cities")
    assert (reading.lemma, morphology.tag(reading, "ud")) == ("city", "NOUN|Number=Plur")
    assert str(morphology.table("fox")).startswith("fox (noun; pattern n)")
    assert morphology.synth("medium", "pl") == ["media"]
    assert morphology.analyze("catque")[0].lemma == "cat+que"
    assert morphology.analyze("reredo")[0].lemma == "do"
    assert morphology.analyze("podia", guess=True)[0].lemma == "podium"
    assert not has_loaded_rules(morphology)
    assert morphology.synth("podium", "pl", guess=True)[0] == "podia"
    assert morphology.analyze("re" * 30 + "do")[0].lemma == "do"
    assert "SOLUTION" in str(morphology.trace("finches", guess=True))


def garbled(data, choose):
    """One letter or digit is changed for another, so that most of the structure stays."""
    at = choose.choice([n for n, byte in enumerate(data) if byte < 128 and chr(byte).isalnum()])
    return data[:at] + bytes([choose.choice(b"019an")]) + data[at + 1 :]


def test_nonsense_with_a_right_checksum_gives_no_traceback(tmp_path):
    whole = container.Container.open(str(ROOT / "tests" / "stored" / "sample-2.crsc"))
    contents = {key: value for key, value in whole.contents.items() if key != "sections"}
    choose, path, statuses = random.Random(2), tmp_path / "m.crsc", set()
    for _ in range(int(os.environ.get("CRS_FUZZ_ROUNDS", 60))):
        sections = {title: bytes(section) for title, section in whole.sections.items()}
        title = choose.choice(["precedents", "patterns", "outline", "cell lists"])
        if title == "precedents":
            sections[title] = zlib.compress(garbled(whole.unzipped(title), choose))
        else:
            sections[title] = garbled(sections[title], choose)
        path.unlink(missing_ok=True)
        path.write_bytes(container.pack(contents, sections))
        words = "cities\nFinches\npodia\nbats\nponies\ncatque"
        statuses.add(run("analyze", "-m", path, "--guess", "--tags", "ud", stdin=words).status)
        statuses.add(run("table", "-m", path, "fox").status)
        requests = "podium\tpl\npony\tpl\nfox\tsg\nZzz\tpl\ndo\tpl"
        statuses.add(run("synth", "-m", path, "--guess", stdin=requests).status)
        run("table", "-m", path, "--guess", "podium")
    assert statuses == {0, 2}
