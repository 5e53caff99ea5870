"""Build full-size Czech for crs, foma and HFST, check that they agree, and time them together.

    python benchmarks/speed.py [TREEBANK.conllu ...] [--work FOLDER] [--only PART ...] [--no-hfst]

Needs crs, simplemma, and Debian's foma, hfst, hunspell-cs, fortunes-cs and time.
Every time is that of a whole process on one core, unless it says otherwise. The programs take
turns, and a speed is the median of the ratios to flookup's on the same words in the same round.
"""

from __future__ import annotations

import argparse
import os
import random
import shutil
import sys
import tempfile
from collections import Counter
from functools import partial
from pathlib import Path
from typing import NamedTuple

from preparing import CRS, answers, answers_agree, build, learn_lexicon, write_lines, write_texts
from timing import Command, Run, paired, print_table, timed

import crs

# Each reads the words from standard input, and keeps no result.
_ALL_WORDS = "sys.stdin.read().splitlines()"
_START = f"import sys\nwords = {_ALL_WORDS}\n"
_LOADED = f"{_START}import crs\nczech = crs.load(sys.argv[1])\n"
PROGRAMS = {
    "`analyze_many`": f"{_LOADED}for _ in czech.analyze_many(words): pass",
    "`analyze_many`, on an iterator": f"{_LOADED}for _ in czech.analyze_many(iter(words)): pass",
    "a loop over `analyze`": f"{_LOADED}for word in words: czech.analyze(word)",
    "a loop over `simplemma.lemmatize`": f"{_START}from simplemma import lemmatize\n"
    "for word in words: lemmatize(word, 'cs')",
}
OTHER_WORDS, UNKNOWN_WORDS = 50_000, 25_000


class Setting(NamedTuple):
    tools: dict[str, list[str | Path]]
    texts: dict[str, Path]
    compiled: Path
    lexicon: Path
    runs: int

    def crs(self, command: str, *options: str | Path) -> Command:
        return [*CRS, command, "-m", self.compiled, *options]

    def compare(self, title: str, commands: dict[str, Command], words: Path) -> None:
        """The first command sets the pace."""
        count = words.read_bytes().count(b"\n")
        timings = paired(self.runs, [partial(timed, each, words) for each in commands.values()])
        rows = [
            [name, f"{ratio:.2f}", f"{run.seconds:.3f}", f"{run.megabytes:.0f}"]
            for name, (run, ratio) in zip(commands, timings, strict=True)
        ]
        print_table([f"{title} ({count:,})", "speed", "seconds", "peak MB"], rows)

    def ways_on_text(self, running: Path) -> dict[str, Command]:
        return {
            "`--format flookup`": self.tools["crs"],
            "`--format json`": self.crs("analyze", "--format", "json"),
            "`--tags ud`": self.crs("analyze", "--tags", "ud"),
            "`--guess`": self.crs("analyze", "--guess"),
            "`--text`": self.crs("analyze", "--text", running),
            "`--text --format conllu`": self.crs("analyze", "--text", running, "--format=conllu"),
            **{name: [sys.executable, "-c", x, self.compiled] for name, x in PROGRAMS.items()},
        }

    @property
    def peers(self) -> dict[str, Command]:
        return {name: command for name, command in self.tools.items() if name != "crs"}


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("treebanks", nargs="*", type=Path, help="more text, as CoNLL-U")
    parser.add_argument("--lexicon", type=Path, help="a full-size lexicon (default: learn one)")
    parser.add_argument("--work", type=Path, help="keep the built files here, and reuse them")
    parser.add_argument("--runs", type=int, default=5, help="runs of each timing (default: 5)")
    parser.add_argument("--only", nargs="+", choices=PARTS, default=PARTS, help="these parts")
    parser.add_argument(
        "--no-hfst", action="store_true", help="leave out HFST, which builds slowly"
    )
    arguments = parser.parse_args()
    needed = ["flookup", "time"] if arguments.no_hfst else ["flookup", "time", "hfst-lexc"]
    if missing := [name for name in needed if not shutil.which(name)]:
        parser.error(f"install Debian's foma, hfst and time; not found: {', '.join(missing)}")
    with tempfile.TemporaryDirectory() as scratch:
        work = arguments.work or Path(scratch)
        work.mkdir(parents=True, exist_ok=True)
        os.environ.update(XDG_CACHE_HOME=f"{work}/cache", XDG_DATA_HOME=f"{scratch}/data")
        # The installed crs is timed, with its indexes, even from inside a checkout.
        os.environ.update(PYTHONUTF8="1", PYTHONSAFEPATH="1")
        texts = write_texts(work, arguments.treebanks)
        lexicon = arguments.lexicon or learn_lexicon(work)
        tools = build(work, lexicon, with_hfst=not arguments.no_hfst)
        setting = Setting(tools, texts, work / "czech.crsc", lexicon, arguments.runs)
        if not answers_agree(setting.tools, texts):
            return 1
        for part in arguments.only:
            PARTS[part](setting)
    return 0


def time_text(setting: Setting) -> None:
    ways = setting.ways_on_text(setting.texts["running"])
    setting.compare("Tokens of text", setting.peers | ways, setting.texts["text"])


def time_repeated_text(setting: Setting) -> None:
    """The fortunes alone, twice over. Only `--text` is given their punctuation too."""
    ways = setting.ways_on_text(setting.texts["running-twice"])
    setting.compare("Words of repeated text", setting.peers | ways, setting.texts["twice"])


def time_distinct(setting: Setting) -> None:
    commands = setting.peers | {"`--format flookup`": setting.tools["crs"]}
    setting.compare("Distinct tokens of text", commands, setting.texts["distinct"])
    setting.compare("Distinct words of repeated text", commands, setting.texts["once"])


def time_one_word(setting: Setting) -> None:
    commands = {
        "`analyze`": setting.tools["crs"],
        "`analyze --tags ud`": setting.crs("analyze", "--tags", "ud"),
        "`analyze --guess`": setting.crs("analyze", "--guess", "glumpovačkami"),
        "`table`": setting.crs("table", "žena"),
    }
    setting.compare("One word", setting.peers | commands, setting.texts["one"])


def time_explanations(setting: Setting) -> None:
    """A trace, a gloss and `why` as multiples of `crs synth`, once the cache has the rules."""
    commands = {
        "`synth`": ["synth", "podlý", "sup,masc,pl,acc"],
        "`analyze --trace`": ["analyze", "nejnovější", "--trace"],
        "`synth --trace`": ["synth", "podlý", "sup,masc,pl,acc", "--trace"],
        "`gloss`": ["gloss", "nejnovější"],
        "`why`": ["why", "matka", "sg,dat", "matkě"],
        "`synth --guess`": ["synth", "--guess", "glumpovačka", "pl,gen"],
    }
    for title, options in (
        ("Bundled lexicon", []),
        ("Full lexicon, in the cache", ["-l", setting.lexicon]),
        ("Full lexicon, from a compiled file", ["-m", setting.compiled]),
    ):
        timed([*CRS, "compile", *options])
        timings = [partial(timed, [*CRS, *x, *options], statuses=(0, 1)) for x in commands.values()]
        timings[1]()
        rows = [
            [name, f"{1 / ratio:.2f}", f"{run.seconds:.3f}", f"{run.megabytes:.0f}"]
            for name, (run, ratio) in zip(commands, paired(setting.runs, timings), strict=True)
        ]
        print_table([title, "times `synth`", "seconds", "peak MB"], rows)


def time_synthesis(setting: Setting) -> None:
    """The requests are one reading of each distinct word, each request once."""
    readings = answers(setting.tools["flookup"], setting.texts["distinct"])
    asked = list(dict.fromkeys(min(found) for found in readings.values()))
    requests = write_lines(setting.compiled.with_name("requests.txt"), asked)
    commands = {
        "flookup -i": [*setting.tools["flookup"], "-i"],
        "`synth --format flookup`": list(setting.crs("synth", "--format", "flookup")),
    }
    theirs, ours = (answers(command, requests) for command in commands.values())
    # Only crs fills in inherent features, which may bring in another entry of the lemma.
    if different := [each for each in asked if not ours[each] >= theirs[each]]:
        sys.exit(f"Synthesis differs: {different[:10]}")
    setting.compare("Requests", dict(commands), requests)


def time_tenfold(setting: Setting) -> None:
    """Ten copies of the text. In nine, each word that is met only once gets another last letter."""
    tokens, running = (_tenfold(setting.texts[name]) for name in ("text", "running"))
    ways = setting.ways_on_text(running)
    del ways["a loop over `simplemma.lemmatize`"], ways["`analyze_many`"]
    for name in PROGRAMS.keys() & ways.keys():  # a list of the words would be the caller's memory
        program = PROGRAMS[name].replace(_ALL_WORDS, "(line[:-1] for line in sys.stdin)")
        ways[name] = [sys.executable, "-c", program, setting.compiled]
    rows = [
        [name, f"{run.seconds:.1f}", f"{run.megabytes:.0f}"]
        for name, command in ways.items()
        for run in [timed(command, tokens)]
    ]
    print_table(["Ten times the text", "seconds", "peak MB"], rows)


def _tenfold(path: Path) -> Path:
    lines = [line.split() for line in path.read_text(encoding="utf-8").splitlines()]
    counts = Counter(word for line in lines for word in line)
    rare = {word for word, count in counts.items() if count == 1 and word.isalpha()}
    copies = [
        " ".join(word + letter if word in rare else word for word in line)
        for letter in ["", *"aeiouyéíů"]
        for line in lines
    ]
    return write_lines(path.with_name(f"tenfold-{path.name}"), copies)


def time_jobs(setting: Setting) -> None:
    """On all cores. The distinct words with gl- before them are all unknown."""
    words = setting.texts["distinct"].read_text(encoding="utf-8").split()[:UNKNOWN_WORDS]
    unknown = write_lines(setting.compiled.with_name("unknown.txt"), [f"gl{w}" for w in words])
    ways, jobs = setting.ways_on_text(setting.texts["running"]), len(os.sched_getaffinity(0))
    rows = []
    for name, source in (
        ("`--format flookup`", setting.texts["text"]),
        ("`--text --format conllu`", setting.texts["text"]),
        ("`--guess`", setting.texts["text"]),
        ("`--guess`", unknown),
    ):
        commands = [[*ways[name], f"--jobs={count}"] for count in (1, jobs)]
        timings = [partial(timed, command, source, cores=None) for command in commands]
        (alone, _), (_, ratio) = paired(min(setting.runs, 3), timings)
        rows.append([f"{name}, {source.stem}", f"{alone.seconds:.2f}", f"{ratio:.2f}"])
    print_table(["Several cores", "seconds in one process", f"speed with --jobs {jobs}"], rows)


def time_other_languages(setting: Setting) -> None:
    """Distinct words: forms, compounds or words with clitics, and misspellings."""
    rows = []
    for name, last_parts in (("german", None), ("latin", ["que", "ne", "ve"])):
        compiled, listed = (setting.compiled.with_name(f"{name}.{x}") for x in ("crsc", "tsv"))
        timed([*CRS, "compile", "-m", name, "-o", compiled])
        crs.load(name).export("unimorph", listed, depth=1)
        written = listed.read_text(encoding="utf-8").splitlines()
        forms = sorted({line.split("\t")[1] for line in written if line})
        words = write_lines(listed.with_suffix(".txt"), _mixture(forms, last_parts))
        [(run, _)] = paired(
            setting.runs, [partial(timed, [*CRS, "analyze", "-m", compiled], words)]
        )
        rows.append([name, f"{OTHER_WORDS / run.seconds:,.0f}", f"{run.megabytes:.0f}"])
    print_table([f"Distinct words ({OTHER_WORDS:,})", "words/s", "peak MB"], rows)


def _mixture(forms: list[str], last_parts: list[str] | None) -> list[str]:
    choose, words = random.Random(0), dict[str, None]()
    firsts = forms if last_parts else [form for form in forms if form.istitle()]
    lasts = last_parts or [form.lower() for form in firsts]
    while len(words) < OTHER_WORDS:
        form, cut = choose.choice(forms), choose.randrange(1, 6)
        words[form] = words[form[:cut] + choose.choice("aeinrst") + form[cut:]] = None
        words[choose.choice(firsts) + choose.choice(lasts)] = None
    return list(words)[:OTHER_WORDS]


def time_first_use(setting: Setting) -> None:
    """With the bundled lexicon and an empty cache. No shipped index fits a grammar of one's own."""
    own = write_lines(setting.compiled.with_name("own.crs"), ["include czech"])
    text, running = setting.texts["text"], setting.texts["running"]

    def first(*arguments: str | Path) -> Run:
        with tempfile.TemporaryDirectory() as empty:
            return timed([*CRS, *arguments], text, {"XDG_CACHE_HOME": empty})

    commands: dict[str, Command] = {
        "`crs synth`": ["synth", "podlý", "sup,masc,pl,acc"],
        "`crs analyze --trace`": ["analyze", "nejnovější", "--trace"],
        "the text": ["analyze"],
        "`--text --format conllu`": ["analyze", "--text", running, "--format=conllu"],
        "`crs tag`": ["tag", running],
        "`crs synth`, own grammar": ["synth", "-m", own, "podlý", "sup,masc,pl,acc"],
        "the text, own grammar": ["analyze", "-m", own],
    }
    timings = {name: partial(first, *each) for name, each in commands.items()}
    runs = paired(setting.runs, list(timings.values()))
    rows = [
        [name, f"{run.seconds:.2f}", f"{run.megabytes:.0f}"]
        for name, (run, _) in zip(timings, runs, strict=True)
    ]
    print_table(["First use", "seconds", "peak MB"], rows)


PARTS = {
    "text": time_text,
    "repeated": time_repeated_text,
    "distinct": time_distinct,
    "one": time_one_word,
    "explanations": time_explanations,
    "synthesis": time_synthesis,
    "tenfold": time_tenfold,
    "jobs": time_jobs,
    "languages": time_other_languages,
    "first": time_first_use,
}

if __name__ == "__main__":
    sys.exit(main())
