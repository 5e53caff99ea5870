"""What speed.py times: the words, and full-size Czech for crs, foma and HFST."""

from __future__ import annotations

import re
import subprocess
import sys
from collections import defaultdict
from hashlib import sha256
from pathlib import Path

from timing import Run, print_table, timed

import crs
from crs.language.reading.sources import BUNDLE

FORTUNES = Path("/usr/share/games/fortunes/cs")
FEWEST_TOKENS = 300_000
CRS = [sys.executable, "-m", "crs"]
TOKEN = re.compile(r"\w+|[^\w\s]")


def write_texts(work: Path, treebanks: list[Path]) -> dict[str, Path]:
    lines = []
    for path in sorted(FORTUNES.glob("*.u8")):
        if not path.stem.endswith("-sk"):
            written = path.read_text(encoding="utf-8").splitlines()
            lines += ["" if line == "%" else line for line in written]
    twice = lines * 2
    for path in treebanks:
        written = path.read_text(encoding="utf-8").splitlines()
        lines += [line.partition("= ")[2] for line in written if line.startswith("# text =")]
    tokens = [token for token in TOKEN.findall(" ".join(lines)) if token.isprintable()]
    if not tokens:
        sys.exit("There is no text: install Debian's fortunes-cs.")
    words = {"text": tokens, "distinct": list(dict.fromkeys(tokens)), "one": ["nejnovější"]}
    print(f"{len(tokens):,} tokens, {len(words['distinct']):,} distinct")
    words["running"], words["running-twice"] = lines, twice
    words["twice"] = re.findall(r"[^\W\d_]+", " ".join(twice))
    words["once"] = list(dict.fromkeys(words["twice"]))
    if len(tokens) < FEWEST_TOKENS:
        print(f"That is under {FEWEST_TOKENS:,}: give treebanks too for comparable figures.")
    return {name: write_lines(work / f"{name}.txt", each) for name, each in words.items()}


def write_lines(path: Path, lines: list[str]) -> Path:
    path.write_text("".join(f"{line}\n" for line in lines), encoding="utf-8")
    return path


def learn_lexicon(work: Path) -> Path:
    lexicon = work / "full.tsv"
    if not lexicon.exists():
        run = timed([*CRS, "learn", "--hunspell", "cs_CZ", "-o", lexicon], cores=None)
        print(f"learning from Hunspell: {run.seconds:.0f} s, {run.megabytes:.0f} MB")
    return lexicon


def remove_if_outdated(built: list[Path], sources: list[Path]) -> None:
    """Remove files that were built when the sources had other contents."""
    digest = sha256(b"".join(path.read_bytes() for path in sources)).hexdigest()
    record = built[0].with_name(f"{built[0].name}.sources")
    if not record.exists() or record.read_text() != digest:
        for path in built:
            path.unlink(missing_ok=True)
        record.write_text(digest)


def build(work: Path, lexicon: Path, with_hfst: bool) -> dict[str, list[str | Path]]:
    """Each tool's command for analysis. What is missing or outdated is built first."""
    ours, lexc = work / "czech.crsc", work / "czech.lexc"
    foma, hfst = work / "czech.foma", work / "czech.hfstol"
    folders = (Path(BUNDLE, name).rglob("*.[ct][rs][sv]") for name in ("patterns", "lexicons"))
    grammar = [lexicon, *sorted(path for folder in folders for path in folder)]
    remove_if_outdated([ours], [*grammar, *sorted(Path(crs.__file__).parent.rglob("*.py"))])
    remove_if_outdated([lexc, foma, hfst], grammar)
    rows = []
    if not ours.exists():
        rows.append(("crs compile", timed([*CRS, "compile", "-l", lexicon, "-o", ours]), ours))
    if not lexc.exists():
        rows.append(
            ("crs export lexc", timed([*CRS, "export", "lexc", "-m", ours, "-o", lexc]), lexc)
        )
    if not foma.exists():
        script = ["-e", f"read lexc {lexc}", "-e", f"save stack {foma}", "-s"]
        rows.append(("foma", timed(["foma", *script]), foma))
    if with_hfst and not hfst.exists():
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
    tools: dict[str, list[str | Path]] = {
        "crs": [*CRS, "analyze", "-m", ours, "--format", "flookup"],
        "flookup": ["flookup", foma],
    }
    if with_hfst:
        tools["hfst-optimized-lookup"] = ["hfst-optimized-lookup", hfst]
    return tools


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
    """Whether the tools give the same readings.

    Only crs reads capitals, numbers, punctuation, prefixes and clitics, so there it may have more.
    """
    words = texts["distinct"].read_text(encoding="utf-8").split()
    ours, foma, *others = (answers(command, texts["distinct"]) for command in tools.values())
    hfst = others[0] if others else foma
    plain = {word for word in words if word.isalpha() and word.islower() and foma[word]}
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
