"""Build full-size Czech for crs, foma and HFST, check that they agree, and time them together.

    python benchmarks/speed.py [TREEBANK.conllu ...] [--lexicon FILE] [--work FOLDER]

Needs crs with its hunspell extra, and Debian's foma, hfst, hunspell-cs, fortunes-cs and time.
Every time is that of a whole process on one core, the best of several runs.
"""

from __future__ import annotations

import argparse
import os
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict
from pathlib import Path

from timing import Run, best_of, print_table, timed

FORTUNES = Path("/usr/share/games/fortunes/cs")
FEWEST_TOKENS = 300_000
CRS = [sys.executable, "-m", "crs"]
TOKEN = re.compile(r"\w+|[^\w\s]")


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebanks", nargs="*", type=Path, help="more text, as CoNLL-U")
    parser.add_argument("--lexicon", type=Path, help="a full-size lexicon (default: learn one)")
    parser.add_argument("--work", type=Path, help="keep the built files here, and reuse the peers'")
    parser.add_argument("--runs", type=int, default=5, help="runs of each timing (default: 5)")
    arguments = parser.parse_args()
    if missing := [name for name in ("flookup", "hfst-lexc", "time") if not shutil.which(name)]:
        parser.error(f"install Debian's foma, hfst and time; not found: {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as scratch:
        work = arguments.work or Path(scratch)
        work.mkdir(parents=True, exist_ok=True)
        os.environ.update(XDG_CACHE_HOME=f"{scratch}/cache", XDG_DATA_HOME=f"{scratch}/data")
        texts = write_texts(work, arguments.treebanks)
        lexicon = arguments.lexicon or learn_lexicon(work)
        tools = build(work, lexicon)
        if not answers_agree(tools, texts):
            return 1
        time_analysis(tools, texts, arguments.runs)
        time_synthesis(tools, texts, arguments.runs)
        time_crs_alone(tools, texts, lexicon, arguments.runs)
    return 0


def write_texts(work: Path, treebanks: list[Path]) -> dict[str, Path]:
    tokens = []
    for path in sorted(FORTUNES.glob("*.u8")):
        if not path.stem.endswith("-sk"):
            lines = path.read_text(encoding="utf-8").splitlines()
            tokens += TOKEN.findall(" ".join(line for line in lines if line != "%"))
    for path in treebanks:
        rows = (line.split("\t") for line in path.read_text(encoding="utf-8").splitlines())
        tokens += [token for row in rows if row[0].isdigit() for token in TOKEN.findall(row[1])]
    tokens = [token for token in tokens if token.isprintable()]
    if not tokens:
        sys.exit("There is no text: install Debian's fortunes-cs.")
    words = {"text": tokens, "distinct": list(dict.fromkeys(tokens)), "one": ["nejnovější"]}
    print(f"{len(tokens):,} tokens, {len(words['distinct']):,} distinct")
    if len(tokens) < FEWEST_TOKENS:
        print(f"That is under {FEWEST_TOKENS:,}: give treebanks too for comparable figures.")
    return {name: write_lines(work / f"{name}.txt", lines) for name, lines in words.items()}


def write_lines(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def learn_lexicon(work: Path) -> Path:
    lexicon = work / "full.tsv"
    if not lexicon.exists():
        run = timed([*CRS, "learn", "--hunspell", "cs_CZ", "-o", lexicon])
        print(f"learning from Hunspell: {run.seconds:.0f} s, {run.megabytes:.0f} MB")
    return lexicon


def build(work: Path, lexicon: Path) -> dict[str, list[str | Path]]:
    ours, lexc = work / "czech.crsc", work / "czech.lexc"
    foma, hfst = work / "czech.foma", work / "czech.hfstol"
    rows = [("crs compile", timed([*CRS, "compile", "-l", lexicon, "-o", ours]), ours)]
    if not lexc.exists():
        rows.append(
            ("crs export lexc", timed([*CRS, "export", "lexc", "-m", ours, "-o", lexc]), lexc)
        )
    if not foma.exists():
        script = ["-e", f"read lexc {lexc}", "-e", f"save stack {foma}", "-s"]
        rows.append(("foma", timed(["foma", *script]), foma))
    if not hfst.exists():
        steps = [
            timed(["hfst-lexc", "-q", "-f", "foma", lexc, "-o", work / "generator.hfst"]),
            timed(["hfst-invert", work / "generator.hfst", "-o", work / "analyser.hfst"]),
            timed(["hfst-fst2fst", "-O", work / "analyser.hfst", "-o", hfst]),
        ]
        total = Run(sum(step.seconds for step in steps), max(step.megabytes for step in steps))
        rows.append(("HFST", total, hfst))
    print_table(
        ["building", "seconds", "peak MB", "file MB"],
        [
            [name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}", f"{path.stat().st_size / 1e6:.1f}"]
            for name, run, path in rows
        ],
    )
    return {
        "crs": [*CRS, "analyze", "-m", ours, "--format", "flookup"],
        "flookup": ["flookup", foma],
        "hfst-optimized-lookup": ["hfst-optimized-lookup", hfst],
    }


def answers(command: list[str | Path], words: Path) -> dict[str, set[str]]:
    with words.open("rb") as stream:
        output = subprocess.run(command, stdin=stream, capture_output=True, check=True).stdout
    found: dict[str, set[str]] = defaultdict(set)
    for line in output.decode().split("\n"):
        if line and not line.endswith("+?"):
            word, answer = line.split("\t")[:2]
            found[word].add(answer)
    return found


def answers_agree(tools: dict[str, list[str | Path]], texts: dict[str, Path]) -> bool:
    """Only crs reads capitals, numbers and punctuation, so for those it must have all of theirs."""
    words = texts["distinct"].read_text(encoding="utf-8").split()
    ours, foma, hfst = (answers(command, texts["distinct"]) for command in tools.values())
    plain = {word for word in words if word.isalpha() and word.islower()}
    different = [
        word
        for word in words
        if foma[word] != hfst[word]
        or not (foma[word] == ours[word] if word in plain else foma[word] <= ours[word])
    ]
    known = sum(bool(foma[word]) for word in words)
    print(f"\n{len(different)} of {len(words):,} words differ; the peers know {known:,} of them")
    for word in different[:10]:
        print(f"  {word}: crs {ours[word]}, foma {foma[word]}, HFST {hfst[word]}")
    return known > 0 and not different


def count_lines(path: Path) -> int:
    return path.read_bytes().count(b"\n")


def time_analysis(tools: dict[str, list[str | Path]], texts: dict[str, Path], runs: int) -> None:
    timings = {name: best_of(runs, tools, text) for name, text in texts.items()}
    print_table(
        ["analysis", "tokens/s", "distinct words/s", "one word, ms", "peak MB"],
        [
            [
                tool,
                *(
                    f"{count_lines(texts[n]) / timings[n][tool].seconds:,.0f}"
                    for n in ("text", "distinct")
                ),
                f"{timings['one'][tool].seconds * 1000:.0f}",
                f"{timings['text'][tool].megabytes:.0f}",
            ]
            for tool in tools
        ],
    )


def time_synthesis(tools: dict[str, list[str | Path]], texts: dict[str, Path], runs: int) -> None:
    """The requests are one reading of each distinct word, each request once."""
    readings = answers(tools["flookup"], texts["distinct"])
    asked = list(dict.fromkeys(min(found) for found in readings.values()))
    requests = write_lines(texts["text"].with_name("requests.txt"), asked)
    commands = {
        "crs": ["synth" if part == "analyze" else part for part in tools["crs"]],
        "flookup -i": [*tools["flookup"], "-i"],
    }
    ours, theirs = (answers(command, requests) for command in commands.values())
    if ours != theirs:
        sys.exit(
            f"Synthesis differs: {[each for each in asked if ours[each] != theirs[each]][:10]}"
        )
    rows = [
        [tool, f"{len(asked) / run.seconds:,.0f}"]
        for tool, run in best_of(runs, commands, requests).items()
    ]
    print_table([f"synthesis of {len(asked):,} requests", "requests/s"], rows)


def time_crs_alone(
    tools: dict[str, list[str | Path]], texts: dict[str, Path], lexicon: Path, runs: int
) -> None:
    work = texts["text"].parent
    tokens = texts["text"].read_text(encoding="utf-8").split()
    repeated = timed(tools["crs"], write_lines(work / "repeated.txt", tokens * 10))
    # Another last letter on each copy makes ten times the distinct words too, and fills the cache.
    endings = ["", *"aeiouyéíů"]
    tenfold = write_lines(work / "tenfold.txt", [t + ending for ending in endings for t in tokens])
    large = timed(tools["crs"], tenfold)
    bundled = timed([*CRS, "compile", "-o", work / "bundled.crsc"])
    uncached = {"CRS_CACHE": "off"}
    firsts = {
        "synth": [*CRS, "synth", "podlý", "sup,masc,pl,acc"],
        "analyze --trace": [*CRS, "analyze", "nejnovější", "--trace"],
    }
    interpreter = {"crs": [*CRS, "analyze", "-l", lexicon, "--format", "flookup"]}
    timed([*CRS, "compile", "-l", lexicon])
    cached = best_of(runs, interpreter, texts["one"])["crs"]
    interpreted = best_of(min(runs, 2), interpreter, texts["distinct"], uncached)["crs"]
    print_table(
        ["crs alone", ""],
        [
            ["one word, from the cache", f"{cached.seconds * 1000:.0f} ms"],
            ["the text ten times over", f"{repeated.seconds:.1f} s, {repeated.megabytes:.0f} MB"],
            [
                "with ten times the distinct words",
                f"{large.seconds:.1f} s, {large.megabytes:.0f} MB",
            ],
            [
                "compiling the bundled lexicon",
                f"{bundled.seconds:.1f} s, {bundled.megabytes:.0f} MB",
            ],
            [
                "the interpreter",
                f"{count_lines(texts['distinct']) / interpreted.seconds:,.0f} distinct words/s",
            ],
            *(
                [f"first `crs {name}`, no cache", f"{run.seconds:.2f} s"]
                for name, run in best_of(runs, firsts, None, uncached).items()
            ),
        ],
    )


if __name__ == "__main__":
    sys.exit(main())
