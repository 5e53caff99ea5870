"""The compiled index gives the interpreter's answers, and its cache is never stale."""

import os
import pickle
import random
import struct
import sys
import unicodedata
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor

import pytest
from compiling import compiled
from grammars_at_random import MEANINGS, grammars, subsets
from hypothesis import given, settings
from hypothesis import strategies as st
from support import BUNDLED, bundled, need_module, run, spawn

import crs
from crs.compiled.index import Index
from crs.compiled.layers import Layers

need_module("ducer")
GRAMMAR = "category number = sg pl\nlexicon words.tsv\ntable n\n  sg <S>\n  pl <S>s\n"


def engine_of(morphology):
    return type(morphology._workbench.backend.lookup.engine)


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("XDG_CACHE_HOME", str(tmp_path / "cache"))
    return tmp_path / "cache" / "crs"


@pytest.fixture
def grammar(tmp_path, cache):
    (tmp_path / "words.tsv").write_text("cat\tn\ndog\tn\n", encoding="utf-8")
    (tmp_path / "g.crs").write_text(GRAMMAR, encoding="utf-8")
    return tmp_path / "g.crs"


@pytest.mark.parametrize("name", BUNDLED)
def test_compiled_and_interpreted_output_is_the_same(name, tmp_path, monkeypatch):
    monkeypatch.setenv("CRS_CACHE", "off")
    path = tmp_path / "m.crsc"
    assert run("compile", "-m", name, "-o", path).status == 0
    has_endless_words = name == "english"
    assert (engine_of(crs.load(path)) is Index) != has_endless_words
    choose = random.Random(3)
    dictionary = bundled(name)._workbench.interpreter.description.dictionary
    lemmas = list({labels: lemma for lemma, labels in dictionary.items()}.values())
    lemmas = choose.sample(lemmas, min(len(lemmas), 300 if name == "czech" else 30))
    readings = [
        reading
        for lemma in lemmas
        for reading in choose.choices(list(bundled(name).table(lemma)), k=2)
        if "ur" not in reading.meanings
    ]
    forms = [reading.form for reading in readings]
    words = [*forms, *(f(w) for w in forms[::5] for f in (str.upper, str.title, "{}x".format))]
    words += ["12", "V", "...", f"x-{forms[0]}", f" {forms[0]} ", "", "\x1b[1m", "a\u200db"]
    words += [unicodedata.normalize("NFD", word) for word in forms[::9]] + ["\ufeff", "a\tb"]
    for style in ("text", "tsv", "json", "flookup"):
        ours, theirs = (
            run("analyze", "-m", m, "--format", style, stdin="\n".join(words)) for m in (path, name)
        )
        assert ours == theirs
    requests = [(reading.lemma, str(reading.meanings)) for reading in readings]
    requests += [(lemma, typed.partition(",")[2]) for lemma, typed in requests] + [("x", "")]
    for style, separator in (("text", "\t"), ("flookup", "+")):
        lines = "\n".join(f"{a}{separator}{b.replace(',', '+')}" for a, b in requests)
        ours, theirs = (run("synth", "-m", m, "--format", style, stdin=lines) for m in (path, name))
        assert ours == theirs


@settings(max_examples=150)
@given(st.one_of(grammars(), grammars(cyclic=True)), st.text("ab", min_size=1, max_size=4))
def test_random_grammars_compile_to_the_same_answers_in_the_same_order(grammar, other_word):
    interpreted = crs.parse(grammar.text)
    fast = compiled(interpreted)
    assert engine_of(fast) is Index
    for lemma in {other_word, *dict(grammar.entries)}:
        for meanings in subsets(MEANINGS):
            forms = interpreted.synth(lemma, meanings)
            assert fast.synth(lemma, meanings) == forms
            for word in [other_word, *forms[:4]]:
                assert fast.analyze(word) == interpreted.analyze(word)


def test_a_compiled_file_stands_alone_and_still_traces_and_takes_words(grammar, tmp_path):
    run("compile", "-m", grammar, "-o", tmp_path / "g.crsc")
    grammar.unlink()
    (tmp_path / "words.tsv").unlink()
    morphology = crs.load(tmp_path / "g.crsc")
    assert "SOLUTION" in str(morphology.trace("cats"))
    larger = morphology.with_words({"cats": "=dog"})
    assert engine_of(larger) is Layers
    assert [(r.lemma, str(r.meanings)) for r in larger.analyze("cats")] == [
        ("cat", "pl"),
        ("cats", "sg"),
    ]
    assert morphology.synth("cats", "pl") == []


def test_a_damaged_or_newer_file_is_refused(grammar, tmp_path):
    data, _ = crs.load(grammar)._workbench.backend.compiled_file()
    for changed, said in [
        (data[:-1], "damaged"),
        (data[:10], "damaged"),
        (data[:200] + b"!" + data[201:], "damaged"),
        (data[:8] + struct.pack("<I", 3) + data[12:], "has format 3"),
    ]:
        (tmp_path / "bad.crsc").write_bytes(changed)
        result = run("analyze", "-m", tmp_path / "bad.crsc", "cats")
        assert (result.status, result.out) == (2, "")
        assert said in result.err


def test_without_ducer_everything_still_answers(grammar, tmp_path, monkeypatch):
    run("compile", "-m", grammar, "-o", tmp_path / "indexed.crsc")
    monkeypatch.setitem(sys.modules, "ducer", None)
    assert "ducer is not installed" in run("compile", "-m", grammar, "-o", tmp_path / "p.crsc").err
    for name in ("indexed.crsc", "p.crsc"):
        assert run("analyze", "-m", tmp_path / name, "cats").out == "cats  cat  pl\n"


def test_one_word_compiles_nothing_and_bulk_work_does(grammar, cache):
    assert run("analyze", "-m", grammar, "cats").status == 0
    assert not cache.exists()
    words = [f"w{number}" for number in range(30_000)] + ["cats"]
    assert run("analyze", "-m", grammar, stdin="\n".join(words)).out.endswith("cats  cat  pl\n")
    assert engine_of(crs.load(grammar)) is Index


def test_a_long_list_is_compiled_for_before_its_first_answer(grammar):
    morphology = crs.load(grammar)
    answers = morphology.analyze_many(["cats", *(f"w{number}" for number in range(6_000))])
    assert next(answers)[0].lemma == "cat" and engine_of(morphology) is Index


def test_the_cache_notices_a_change_that_keeps_size_and_time(grammar, tmp_path):
    run("compile", "-m", grammar)
    assert engine_of(crs.load(grammar)) is Index
    words = tmp_path / "words.tsv"
    before = words.stat()
    words.write_text("cow\tn\ndog\tn\n", encoding="utf-8")
    os.utime(words, ns=(before.st_atime_ns, before.st_mtime_ns))
    assert (crs.load(grammar).synth("cow", "pl"), crs.load(grammar).synth("cat", "pl")) == (
        ["cows"],
        [],
    )


def test_a_few_added_words_leave_the_large_index_alone(grammar, cache, tmp_path):
    run("compile", "-m", grammar)
    [large] = cache.iterdir()
    before = large.stat().st_ino
    for lemma in ("cow", "hen"):
        (tmp_path / "more.tsv").write_text(f"{lemma}\t=cat\ncat\t0\n", encoding="utf-8")
        for _ in range(2):
            morphology = crs.load(grammar, lexicons=[tmp_path / "more.tsv"])
            assert engine_of(morphology) is Layers
            assert morphology.synth(lemma, "pl") + morphology.synth("cat") == [f"{lemma}s", "cat"]
    result = run("analyze", "-m", grammar, "-l", tmp_path / "more.tsv", stdin="cat\ndogs\ncows")
    assert result.out == "cat  cat\ncat  cat  sg\ndogs  dog  pl\ncows  ?\n"
    assert large.stat().st_ino == before


def test_a_broken_or_unusable_cache_is_passed_over(grammar, cache, monkeypatch):
    run("compile", "-m", grammar)
    [path] = cache.iterdir()
    path.write_bytes(path.read_bytes()[:50])
    assert run("analyze", "-m", grammar, "cats") == (0, "cats  cat  pl\n", "")
    monkeypatch.setenv("XDG_CACHE_HOME", str(grammar))  # nothing can be made below a file
    many = "\n".join(f"w{number}" for number in range(6_000))
    assert run("analyze", "-m", grammar, stdin=f"{many}\ncats").out.endswith("cats  cat  pl\n")


def test_a_shipped_index_serves_until_a_source_changes(grammar, cache, tmp_path, monkeypatch):
    run("compile", "-m", grammar)
    shipped = cache.rename(tmp_path / "indexes")
    monkeypatch.setattr("crs.compiled.cache.SHIPPED", str(shipped))
    [path] = shipped.iterdir()
    before = path.stat().st_ctime_ns
    assert f"in {shipped} is up to date" in run("compile", "-m", grammar).err
    assert not list(cache.iterdir()) and path.stat().st_ctime_ns == before
    (cache / path.name).write_bytes(b"damaged")
    assert engine_of(crs.load(grammar)) is Index
    (tmp_path / "words.tsv").write_text("cow\tn\n", encoding="utf-8")
    assert crs.load(grammar).synth("cow", "pl") == ["cows"]


def test_processes_may_compile_at_once(grammar, cache):
    processes = [spawn("compile", "-m", grammar) for _ in range(3)]
    assert [(each.communicate(), each.returncode)[1] for each in processes] == [0, 0, 0]
    assert len(list(cache.iterdir())) == 1
    assert engine_of(crs.load(grammar)) is Index


@pytest.mark.parametrize("prepare", [lambda m: m, compiled], ids=["interpreted", "compiled"])
def test_a_morphology_serves_threads_and_processes(prepare):
    words = [r.form for lemma in ("ev", "kitap") for r in bundled("turkish").table(lemma, "sg")]
    expected = [bundled("turkish").analyze(word) for word in words]
    assert list(prepare(crs.load("turkish")).analyze_many(iter(words))) == expected
    for pool in (ThreadPoolExecutor(8), ProcessPoolExecutor(2)):
        with pool:
            assert list(pool.map(prepare(crs.load("turkish")).analyze, words)) == expected


def test_a_pickle_needs_no_files(grammar, tmp_path):
    pickled = pickle.dumps(crs.load(grammar))
    (tmp_path / "words.tsv").unlink()
    assert pickle.loads(pickled).synth("dog", "pl") == ["dogs"]


def test_jobs_keep_the_order(grammar):
    lines = "".join(f"w{number}\ncats\n" for number in range(4_000)) * 4 + "x" * 600
    process = spawn("analyze", "-m", grammar, "--jobs", "3")
    out, err = process.communicate(lines.encode())
    assert (process.returncode, out.decode(), err.decode()) == run(
        "analyze", "-m", grammar, stdin=lines
    )
    assert err.startswith(b"standard input:32001: the word")


@pytest.mark.parametrize("jobs", [1, 2])
def test_a_word_in_the_pipe_is_answered_before_the_next_comes(grammar, jobs):
    with (
        spawn("analyze", "-m", grammar, "--jobs", jobs) as process,
        ThreadPoolExecutor(1) as reader,
    ):
        try:
            for word in (b"cat", b"dog"):
                process.stdin.write(word + b"s\n")
                process.stdin.flush()
                line = reader.submit(process.stdout.readline).result(timeout=60)
                assert line == b"%bs  %b  pl\n" % (word, word)
        finally:
            process.stdin.close()
