"""Sound rules with no index: 20 rules and 1,000 stems, then ten times each size, beside foma.

python benchmarks/phonology.py [features]

A second table has 40 segments and 15 rules written with features, beside the same rules as lists.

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
from collections.abc import Iterable
from itertools import pairwise
from pathlib import Path

from timing import print_table

WORDS = 2_000
FOMA_SECONDS = 60
HEADINGS = ["Loading", "First words/s", "Next", "Memory", "foma compiles", "flookup words/s"]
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

OBSTRUENTS = dict(
    zip(
        ["p", "t", "k", "t͡ʃ", "f", "s", "ʃ", "x"],
        ["b", "d", "g", "d͡ʒ", "v", "z", "ʒ", "ɣ"],
        strict=True,
    )
)
SONORANTS = ["m", "n", "ɲ", "ŋ", "l", "r", "j", "w"]
SHORT = ["i", "y", "ɯ", "u", "e", "ø", "a", "o"]
ALL_CONSONANTS = [*OBSTRUENTS, *OBSTRUENTS.values(), *SONORANTS]
ALL_VOWELS = [*SHORT, *(f"{each}ː" for each in SHORT)]
SLOTS = [["", "+ler"], ["", "+im", "+nk"], ["", "+i", "+ge", "+deː", "+s"]]
NOUNS = """\
category number = sg pl
category owner  = my your
category case   = nom acc dat loc gen
meanings neg
lexicon stems.tsv
table negation
  neg  in+<S>
table numbers
  sg  <S>
  pl  <S>+ler
table owners
  my    <S>+im
  your  <S>+nk
table cases
  nom  <S>
  acc  <S>+i
  dat  <S>+ge
  loc  <S>+deː
  gen  <S>+s
table noun = negation? numbers owners? cases
"""
WITH_FEATURES = f"""\
sounds ipa
  a aː [+back]
inventory {" ".join([*ALL_CONSONANTS, *ALL_VOWELS])}
phonology
  V → ∅ / V + __
  ∅ → i / C + __ C {{C, #}}
  V[-round] → [+back] // V[+back] C₀ __
  V[+high] → [αround] // V[αround] C₀ __
  [-son -cont -del rel +dorsal] → [+cont] / V __ + V
  [+strident +cont] → [-anterior] / __ V[+high -back]
  [+nasal] → [αplace] / __ [-son -cont αplace]
  [-son] → [αvoice] \\\\ __ [-son αvoice]
  Cᵢ → ∅ / __ Cᵢ
  V → [-long] / __ C C
  V → [+long] / __ [+trill] #
  [-son +cont] → [+voice] / V __ V
  [-son] → [-voice] / __ #
  V[-high -long] → [+high] / __ #
  ∅ → j / # __ V[-back]
"""


def with_lists() -> str:
    """The rules of `WITH_FEATURES`, in a file with no `sounds` line."""

    def vowels(letters: str) -> list[str]:
        return [each + length for each in letters for length in ("", "ː")]

    def changes(targets: Iterable[str], outputs: Iterable[str]) -> str:
        return " , ".join(f"{a} -> {b}" for a, b in zip(targets, outputs, strict=True))

    voiceless, voiced = list(OBSTRUENTS), list(OBSTRUENTS.values())
    classes = {
        "C": ALL_CONSONANTS,
        "V": ALL_VOWELS,
        "gap": [*ALL_CONSONANTS, r"\+"],
        "back": vowels("ɯuao"),
        "front": vowels("iyeø"),
        "close": vowels("iy"),
        "round": vowels("yuøo"),
        "spread": vowels("iɯea"),
        "voiced": voiced,
        "voiceless": voiceless,
    }
    places = {"m": "p b", "n": "t d", "ɲ": "t͡ʃ d͡ʒ", "ŋ": "k g"}
    assimilations = [
        f"{changes(places, [nasal] * 4)} / {' , '.join(f'_ (+) {x}' for x in stops.split())}"
        for nasal, stops in places.items()
    ]
    rules = [
        "V -> ∅ / V + _",
        "∅ -> i / C + _ C (+) C , C + _ C .#.",
        f"{changes(vowels('ie'), vowels('ɯa'))} // back gap* _",
        f"{changes(vowels('iɯ'), vowels('yu'))} // round gap* _",
        f"{changes(vowels('yu'), vowels('iɯ'))} // spread gap* _",
        "k -> x , g -> ɣ / V _ + V",
        "s -> ʃ , z -> ʒ / _ (+) close",
        *assimilations,
        f"{changes(voiceless, voiced)} \\\\ _ (+) voiced",
        f"{changes(voiced, voiceless)} \\\\ _ (+) voiceless",
        "<C1> -> ∅ / _ (+) <C1>",
        f"{changes(ALL_VOWELS[8:], SHORT)} / _ (+) C (+) C",
        f"{changes(SHORT, ALL_VOWELS[8:])} / _ (+) r (+) .#.",
        f"{changes('fsʃx', 'vzʒɣ')} / V (+) _ (+) V",
        f"{changes(voiced, voiceless)} / _ (+) .#.",
        f"{changes('eøao', 'iyɯu')} / _ (+) .#.",
        "∅ -> j / .#. _ front",
        "+ -> ∅",
    ]
    lines = [f"segments {' '.join(each for each in ALL_CONSONANTS + ALL_VOWELS if each[1:])}"]
    lines += [f"variable {name} = {'|'.join(members)}" for name, members in classes.items()]
    return "\n".join([*lines, "phonology", *(f"  {rule}" for rule in rules), ""])


def write_notation_case(folder: Path, rules: str) -> dict[str, str]:
    """Write a grammar with these rules. Returns forms with their lemmas, as it has written them."""
    import crs

    choose = random.Random(0)
    stems: dict[str, None] = {}
    while len(stems) < 1_000:
        segments = list(map(choose.choice, [ALL_CONSONANTS, ALL_VOWELS] * 3))
        stems["".join(segments[: choose.randint(3, 6)])] = None
    (folder / "g.crs").write_text(NOUNS + rules, "utf-8")
    (folder / "stems.tsv").write_text("".join(f"{stem}\tnoun\n" for stem in stems), "utf-8")
    phonology = crs.load(folder / "g.crs")._workbench.interpreter.description.phonology
    lemmas: dict[str, str] = {}
    while len(lemmas) < 2 * WORDS:
        stem, prefix = choose.choice(list(stems)), choose.choice(["", "", "in+"])
        lemmas[phonology.surface(prefix + stem + "".join(map(choose.choice, SLOTS)))[0]] = stem
    (folder / "words.json").write_text(json.dumps(lemmas), "utf-8")
    return lemmas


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


def measured(folder: Path) -> list[str]:
    environment = {**os.environ, "CRS_CACHE": "off"}
    report = subprocess.check_output([sys.executable, __file__, str(folder)], env=environment)
    loading, cold, warm, megabytes = json.loads(report)
    return [f"{loading:.2f} s", f"{cold:,.0f}", f"{warm:,.0f}", f"{megabytes:.0f} MB"]


def compare_sizes() -> None:
    rows = []
    for sizes in ((20, 1_000, 0), (200, 1_000, 0), (20, 10_000, 0), (20, 1_000, 29)):
        with tempfile.TemporaryDirectory() as name:
            length = write_case(Path(name), *sizes)
            case = [f"{sizes[0]}", f"{sizes[1]:,}", f"{length:.0f}"]
            rows.append([*case, *measured(Path(name)), *by_foma(Path(name))])
    print_table(["Rules", "Stems", "Letters", *HEADINGS], rows)


def compare_notations() -> None:
    rows, forms = [], []
    for title, rules in (("features", WITH_FEATURES), ("lists", with_lists())):
        with tempfile.TemporaryDirectory() as name:
            forms.append(write_notation_case(Path(name), rules))
            rows.append([title, *measured(Path(name)), *by_foma(Path(name))])
    if forms[0] != forms[1]:
        sys.exit(f"the two notations differ: {sorted(forms[0].items() ^ forms[1].items())[:6]}")
    print_table(["Written with", *HEADINGS], rows)


if __name__ == "__main__":
    if sys.argv[1:] not in ([], ["features"]):
        measure(Path(sys.argv[1]))
    else:
        if not sys.argv[1:]:
            compare_sizes()
        compare_notations()
