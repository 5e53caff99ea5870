"""Sound rules with no index: 20 rules and 1,000 stems, then ten times each size, beside foma.

python benchmarks/phonology.py

Each line is a fresh process, timed in CPU seconds. Loading runs from before `import crs` to the
first answer. The words are different forms drawn at random, and every answer is checked.
The first 2,000 pay for building the transducer, and the next 2,000 less so.
"""

from __future__ import annotations

import json
import os
import random
import resource
import shutil
import subprocess
import sys
import tempfile
import time
from itertools import pairwise
from pathlib import Path

from timing import print_table

WORDS = 2_000
FOMA_SECONDS = 60
CONSONANTS, VOWELS = "ptkbdgmnslrh", "aeiou"
GRAMMAR = """\
category number = sg pl
category owner  = my your
category case   = nom acc dat loc gen
meanings neg again
variable V = [aeiouAI]
variable C = [ptkbdgmnslrhzjwN]
variable back = [aou]
variable voiceless = [ptksh]
variable gap = [ptkbdgmnslrhzjwN+]*
table negation
  neg  iN+<S>
table repeat
  again  <S>+lIk
table numbers
  sg  <S>
  pl  <S>+lAr
table owners
  my    <S>+Im
  your  <S>+Nk
table cases
  nom  <S>
  acc  <S>+I
  dat  <S>+kA
  loc  <S>+DA
  gen  <S>+s
table noun = negation? repeat* numbers owners? cases
phonology
"""
RULES = """\
N -> m / _ (+) p , _ (+) b
N -> l / _ + l
N -> n
V -> ∅ / V + _
A -> a , I -> u // back gap _
A -> e , I -> i
D -> t / voiceless + _
D -> d
∅ -> i / C + _ C C
∅ -> e / s + _ s
k -> g / V _ + V
p -> b , t -> d / V _ + V
h -> ∅ / _ + C
t -> s / _ i
<C1> -> ∅ / <C1> + _
e -> ∅ / V C _ C + V
s -> z / V + _ .#.
+ -> ∅
b -> p , d -> t , g -> k / _ .#.
∅ -> j / .#. _ e
""".splitlines()


def more_rules(count: int, choose: random.Random) -> list[str]:
    """Changes, deletions and insertions between given sounds, which feed and bleed each other."""
    rules = []
    for _ in range(count):
        kind, other = choose.sample([CONSONANTS, VOWELS], 2)
        target, output = choose.sample(kind, 2)
        change = choose.choice([f"{target} -> {output}"] * 8 + [f"{target} -> ∅", f"∅ -> {output}"])
        rules.append(f"{change} / {choose.choice(other)} _ (+) {choose.choice(other)}")
    return rules


def write_case(folder: Path, rule_count: int, stem_count: int, laps: int) -> float:
    """Write the grammar, and forms with their lemmas. Returns the forms' mean length."""
    import crs

    choose = random.Random(0)
    stems: dict[str, None] = {}
    while len(stems) < stem_count:
        stems["".join(map(choose.choice, [CONSONANTS, VOWELS] * 3))[: choose.randint(3, 6)]] = None
    rules = [*RULES[:8], *more_rules(rule_count - len(RULES), choose), *RULES[8:]]
    text = GRAMMAR + "".join(f"  {rule}\n" for rule in rules) + "lexicon stems.tsv\n"
    (folder / "g.crs").write_text(text, "utf-8")
    (folder / "stems.tsv").write_text("".join(f"{stem}\tnoun\n" for stem in stems), "utf-8")
    morphology = crs.load(folder / "g.crs")

    phonology = morphology._workbench.interpreter.description.phonology
    slots = [["", "+lAr"], ["", "+Im", "+Nk"], ["", "+I", "+kA", "+DA", "+s"]]
    lemmas: dict[str, str] = {}
    while len(lemmas) < 2 * WORDS:
        stem, prefix = choose.choice(list(stems)), choose.choice(["", "", "iN+"])
        underlying = prefix + stem + "+lIk" * laps + "".join(map(choose.choice, slots))
        lemmas[phonology.surface(underlying)[0]] = stem
    (folder / "words.json").write_text(json.dumps(lemmas), "utf-8")
    return sum(map(len, lemmas)) / len(lemmas)


def measure(folder: Path) -> None:
    lemmas = json.loads((folder / "words.json").read_text("utf-8"))
    start = time.process_time()
    import crs

    morphology = crs.load(folder / "g.crs")
    morphology.analyze(next(iter(lemmas)))
    times = [time.process_time()]
    for first in (0, WORDS):
        for word, lemma in list(lemmas.items())[first : first + WORDS]:
            if lemma not in [reading.lemma for reading in morphology.analyze(word)]:
                sys.exit(f"{word} is not read as {lemma}")
        times.append(time.process_time())
    rates = [WORDS / (later - earlier) for earlier, later in pairwise(times)]
    # getrusage would count the parent's size too.
    status = Path("/proc/self/status").read_text("utf-8")
    megabytes = int(status.partition("VmHWM:")[2].split()[0]) / 1000
    print(json.dumps([times[0] - start, *rates, megabytes]))


def cpu_seconds(command: list[str], folder: Path, stdin: str = "") -> float | None:
    """None if the command fails, or outruns its time or 2 GB."""

    def limit() -> None:
        resource.setrlimit(resource.RLIMIT_CPU, (FOMA_SECONDS, FOMA_SECONDS))
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))

    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    done = subprocess.run(
        command, input=stdin.encode(), cwd=folder, capture_output=True, preexec_fn=limit
    )
    return (
        None if done.returncode else sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before
    )


def by_foma(folder: Path) -> list[str]:
    if not shutil.which("foma"):
        return ["not installed", ""]
    import crs

    crs.load(folder / "g.crs").export("xfst", folder / "g.xfst")
    compiling = cpu_seconds(["foma", "-e", "source g.xfst", "-e", "save stack g.bin", "-s"], folder)
    if compiling is None:
        return [f"over {FOMA_SECONDS} s or 2 GB", ""]
    words = "".join(f"{word}\n" for word in json.loads((folder / "words.json").read_text("utf-8")))
    looking = cpu_seconds(["flookup", "g.bin"], folder, words * 5)
    return [f"{compiling:.2f} s", f"{10 * WORDS / looking:,.0f}" if looking else "fails"]


def main() -> None:
    rows = []
    for sizes in ((20, 1_000, 0), (200, 1_000, 0), (20, 10_000, 0), (20, 1_000, 29)):
        with tempfile.TemporaryDirectory() as name:
            length = write_case(Path(name), *sizes)
            environment = {**os.environ, "CRS_CACHE": "off"}
            report = subprocess.check_output([sys.executable, __file__, name], env=environment)
            loading, cold, warm, megabytes = json.loads(report)
            ours = [f"{loading:.2f} s", f"{cold:,.0f}", f"{warm:,.0f}", f"{megabytes:.0f} MB"]
            rows.append(
                [f"{sizes[0]}", f"{sizes[1]:,}", f"{length:.0f}", *ours, *by_foma(Path(name))]
            )
    headings = ["Rules", "Stems", "Letters", "Loading", "First words/s", "Next", "Memory"]
    print_table([*headings, "foma compiles", "flookup words/s"], rows)


if __name__ == "__main__":
    measure(Path(sys.argv[1])) if sys.argv[1:] else main()
