"""Word formation: 20 `derive` lines with cycles over 50,000 lemmas, and the same without them.

python benchmarks/derivation.py

Each line is a fresh process with no cache and no index, timed in CPU seconds. Loading runs from
before `import crs` to the first answer. The words are all different. With the lines, they have none
to three affixes in equal shares; a fifth more are no words. Every answer is checked.
"""

from __future__ import annotations

import json
import os
import random
import subprocess
import sys
import tempfile
import time
from pathlib import Path

from timing import print_table

LEMMAS, WORDS = 50_000, 10_000
TABLES = """\
category pos = noun verb adj
category number = sg pl
meanings past prog comp
table noun : noun
  sg  <S>
  pl  <S>+s
table verb : verb
  {}    <S>
  past  <S>+ed
  prog  <S>+ing
table adj : adj
  {}    <S>
  comp  <S>+er
lexicon words.tsv
"""
ENDINGS = {"noun": ["", "+s"], "verb": ["", "+ed", "+ing"], "adj": ["", "+er"]}
AFFIXES = """
verb verb un+<S>, verb verb re+<S>, verb verb mis+<S>, verb verb over+<S>, adj adj un+<S>,
noun noun non+<S>, noun noun anti+<S>, verb adj <S>+able, verb noun <S>+er, verb noun <S>+ment,
verb noun <S>+ation, adj noun <S>+ness, adj noun <S>+ity, adj adj <S>+ish, adj verb <S>+ize,
noun adj <S>+ful, noun adj <S>+less, noun adj <S>+al, noun noun <S>+ism, noun verb <S>
"""
LINES = [line.split() for line in AFFIXES.split(",")]
SOUND_RULES = """\
variable C = [bdfgklmnprstvz]
phonology
  y -> i / C _ + C , C _ + a , C _ + e
  e -> ∅ / C _ + a , C _ + e , C _ + i
  ∅ -> e / s + _ s .#.
  + -> ∅
"""


def write_case(folder: Path, derives: bool, has_sounds: bool) -> None:
    """Write the grammar, and forms with their lemmas."""
    import crs

    choose = random.Random(0)
    entries: dict[str, str] = {}
    while len(entries) < LEMMAS:
        letters = "".join(map(choose.choice, ["bdfgklmnprstvz", "aeiouy"] * 4))
        entries[letters[: choose.randint(4, 8)]] = choose.choice(list(ENDINGS))
    text = TABLES
    for number, (source, target, form) in enumerate(LINES if derives else ()):
        text += f"derive d{number} {source} -> {target} {form}\n"
    (folder / "g.crs").write_text(
        text + SOUND_RULES if has_sounds else text.replace("+", ""), "utf-8"
    )
    (folder / "words.tsv").write_text("".join(f"{w}\t{p}\n" for w, p in entries.items()), "utf-8")

    phonology = crs.parse(SOUND_RULES)._workbench.interpreter.description.phonology

    def spelt(word: str) -> str:
        return phonology.surface(word)[0] if has_sounds else word.replace("+", "")

    listed, lemmas = list(entries.items()), {}
    while len(lemmas) < WORDS:
        word, pattern = choose.choice(listed)
        is_blocked = False
        for _ in range(choose.randint(0, 3) if derives else 0):
            _, pattern, form = choose.choice([line for line in LINES if line[0] == pattern])
            word = form.replace("<S>", word)
            is_blocked |= entries.get(spelt(word)) == pattern
        if not is_blocked:
            lemmas[spelt(word + choose.choice(ENDINGS[pattern]))] = spelt(word)
    pairs = [*lemmas.items(), *((f"{x[:3]}q{x[3:]}", None) for x in list(lemmas)[: WORDS // 5])]
    choose.shuffle(pairs)
    (folder / "words.json").write_text(json.dumps(pairs), "utf-8")


def measure(folder: Path) -> None:
    pairs = json.loads((folder / "words.json").read_text("utf-8"))
    start = time.process_time()
    import crs

    morphology = crs.load(folder / "g.crs")
    morphology.analyze("warmup")
    loaded = time.process_time()
    for word, lemma in pairs:
        found = [reading.lemma for reading in morphology.analyze(word)]
        if lemma not in (found or [None]):
            sys.exit(f"{word} is read as {found}, not as {lemma}")
    rate = len(pairs) / (time.process_time() - loaded)
    # getrusage would count the parent's size too.
    status = Path("/proc/self/status").read_text("utf-8")
    print(json.dumps([loaded - start, rate, int(status.partition("VmHWM:")[2].split()[0]) / 1000]))


def main() -> None:
    rows = []
    for has_sounds in (False, True):
        for derives in (False, True):
            with tempfile.TemporaryDirectory() as folder:
                write_case(Path(folder), derives, has_sounds)
                environment = {**os.environ, "CRS_CACHE": "off"}
                output = subprocess.check_output(
                    [sys.executable, __file__, folder], env=environment
                )
            seconds, rate, megabytes = json.loads(output)
            sizes = [str(len(LINES) if derives else 0), "4" if has_sounds else "0"]
            rows.append([*sizes, f"{seconds:.2f}", f"{rate:,.0f}", f"{megabytes:.0f}"])
    print_table(["derive lines", "sound rules", "load, s", "words/s", "MB"], rows)


if __name__ == "__main__":
    measure(Path(sys.argv[1])) if sys.argv[1:] else main()
