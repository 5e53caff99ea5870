"""Past a limit there is a clear refusal, and whatever the bytes, only our own error comes out."""

import contextlib
import os
import random
import re
import struct
import zlib

import pytest
from support import ROOT, bundled, run

import crs
from crs.base import limits

# A longer run: CRS_FUZZ_ROUNDS=20000 pytest tests/test_limits.py
ROUNDS = int(os.environ.get("CRS_FUZZ_ROUNDS", "300"))
PAGES = ("pattern-language", "phonology", "phrases", "glosses", "word-structure")
MANUAL = "".join((ROOT / "docs" / f"{page}.md").read_text(encoding="utf-8") for page in PAGES)
GRAMMARS = re.findall(r"```crs[^\n]*\n(.*?)```", MANUAL, re.DOTALL)
PIECES = [
    *'\n\t ,|/\\"#<>(){}[]=+*?:-.0',
    "->",
    "then ",
    "\n  ",
    "<S>",
    "\x00",
    "\u0301",
    "\r",
    "é",
]


def test_a_long_word_in_a_stream_is_reported_and_the_rest_go_on():
    lines = f"{'a' * (limits.WORD_LENGTH + 1)}\n{'b' * 6 * limits.LINE_LENGTH}\npodlé\n"
    result = run("analyze", "-m", "hajic", stdin=lines)
    assert result[:2] == (2, "podlé  podlý  masc,pl,acc\n")
    assert re.fullmatch(r"standard input:1: .*limit.*\nstandard input:2: .*limit.*\n", result.err)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.tsv", "wb") as huge:
        huge.truncate(limits.FILE_BYTES + 1)
    with pytest.raises(crs.FileError, match="larger than the limit"):
        crs.load("hajic", lexicons=huge.name)


def test_includes_in_a_cycle_are_named_and_a_diamond_is_read_once(tmp_path):
    texts = {"a": "include b.crs", "b": "include a.crs", "top": "include m.crs\ninclude side.crs"}
    for name, text in {**texts, "side": "include m.crs", "m": "meanings x\nword w 0"}.items():
        (tmp_path / f"{name}.crs").write_text(text, encoding="utf-8")
    assert crs.load(tmp_path / "top.crs").synth("w") == ["w"]
    with pytest.raises(crs.FileError, match=r"a cycle of includes: .*b.crs → .*a.crs → .*b.crs"):
        crs.load(tmp_path / "a.crs")


DOUBLING = "table t0\n  {} <S>a / <S>b\n" + "".join(
    f"table t{n + 1} = t{n} t{n}\n" for n in range(30)
)
EXCESSES = {
    "inheritance": "".join(f"table t{n} extends t{n + 1}\n" for n in range(80)) + "table t80",
    "inheritance upward": "table t0\n"
    + "".join(f"table t{n + 1} extends t{n}\n" for n in range(80)),
    "parentheses": f"table a\ntable b = {'(' * 500}a{')' * 500}",
    "cells": "".join(f"category c{n} = a{n} b{n} d{n}\n" for n in range(20))
    + f"type all = {','.join(f'c{n}' for n in range(20))}",
    "rules": DOUBLING,
    "splits": "".join(f"variable {v} = .*\n" for v in "ABCDEFGH")
    + "({1}, {}, ABCDEFGH, HGFEDCBA, {0})",
    "states": "variable X = .*\nvariable Y = .*\n({1}, {}, XbY, XaY, {1,0})",
    "growth": "variable X = .+\n({1}, {}, XX, X, {1,0})",
    "regex": "variable X = (.*)(.*)(.*)(.*)(.*)(.*)\\6\\5\\4\\3\\2\\1[bc]\n({1}, {}, X, X, {0})",
}


@pytest.mark.parametrize("text", EXCESSES.values(), ids=EXCESSES)
def test_excess_meets_a_limit(text):
    with pytest.raises(crs.CrsError, match="limit"):
        # Any word is an entry, or else the answer could be read off the few forms that there are.
        crs.parse(text).starting_at("1").analyze("a" * 100)


def mutated(text, choose, others):
    for _ in range(choose.randint(1, 4)):
        start = choose.randrange(len(text) + 1)
        end = start + choose.choice([0, 0, 1, 1, 3, 12])
        donor = choose.choice(others)
        at = choose.randrange(len(donor))
        piece = choose.choice(["", choose.choice(PIECES), donor[at : at + choose.randint(1, 40)]])
        text = text[:start] + piece + text[end:]
    return text


def exercise(morphology):
    morphology.check()
    for lemma in list(morphology._workbench.interpreter.description.dictionary)[:3]:
        for reading in list(morphology.table(lemma))[:2]:
            morphology.analyze(reading.form)
            str(morphology.trace(lemma, reading.meanings))
            morphology.synth(f"{lemma} {reading.form}", reading.meanings)
    morphology.expand()


def test_fuzzed_patterns():
    choose = random.Random(4)
    loaded = 0
    for _ in range(ROUNDS):
        text = mutated(choose.choice(GRAMMARS), choose, GRAMMARS)
        try:
            exercise(crs.parse(text))
            loaded += 1
        except crs.CrsError as error:
            assert str(error), text
    assert 0 < loaded < ROUNDS


def test_fuzzed_lexicons(tmp_path):
    grammar = crs.parse(
        "category n = sg pl\ntable t\n  lemma <S>a\n  stem x = <S>\n  sg <x>\n  pl <x>i\n"
        "exception e\n  pl -"
    )
    samples = ["va\tt\te\tx=ab\nka\t=va\tpl+=<S>u/k\n", 'lemma;pattern\n"va";t;only=sg\nx;0;pl\n']
    choose = random.Random(5)
    loaded = 0
    for _ in range(ROUNDS):
        text = mutated(choose.choice(samples), choose, samples)
        data = text.encode(choose.choice(["utf-8", "utf-8", "utf-16", "cp1250"]), "replace")
        junk = choose.choice([b"", b"", b"", b"PK\x03\x04", choose.randbytes(3)])
        (tmp_path / "l.tsv").write_bytes(junk + data)
        with contextlib.suppress(crs.CrsError):
            exercise(grammar.with_lexicon(tmp_path / "l.tsv"))
            loaded += 1
    assert 0 < loaded < ROUNDS


@pytest.mark.parametrize("mends_checksum", [False, True])
def test_fuzzed_compiled_files(tmp_path, mends_checksum):
    original, _ = bundled("hajic")._workbench.backend.compiled_file()
    choose = random.Random(6)
    refused = 0
    for _ in range(ROUNDS):
        data = bytearray(original)
        data[choose.randrange(len(data))] ^= 1 << choose.randrange(8)
        if mends_checksum:
            data[12:16] = struct.pack("<I", zlib.crc32(data[20:]))
        path = tmp_path / "m.crsc"
        path.unlink(missing_ok=True)
        path.write_bytes(data)
        statuses = [
            # With a forged checksum the output may be nonsense, even as UTF-8.
            run("analyze", "-m", path, stdin="nejnovější\nPodlé\nx", errors="replace").status,
            run("synth", "-m", path, stdin="nový\tneg,masc,pl,acc", errors="replace").status,
            run("table", "-m", path, "nový").status,
        ]
        refused += 2 in statuses
    assert refused == ROUNDS or (mends_checksum and refused > 0)


def test_the_manual_states_every_limit():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    stated = [int(figure.replace(",", "")) for figure in re.findall(r"\| ([\d,]+) \|", page)]
    assert sorted(stated) == sorted(value for name, value in vars(limits).items() if name.isupper())
