"""Whatever is typed under `sounds` gives an answer or one of our errors, and no traceback."""

import os
import re
from contextlib import suppress
from pathlib import Path
from random import Random

import crs

ROUNDS = int(os.environ.get("CRS_FUZZ_ROUNDS", "60"))
TEXTS = [x.read_text("utf-8") for x in sorted((Path(__file__).parent / "problems").glob("*.crs"))]
PIECES = [
    *"[]{}(),/\\_#+-=:<>\"'*0129 αβ₀₁²ᵢ∅ːʰ\u0303\u0361\u0301CVNat→",
    *("[+long]", "αplace", "//", "\\\\", "[ ]", "(optional)", "<V1>", " __ ", "{a, #}", "\n  "),
]


def damaged(random, text):
    for _ in range(random.randint(1, 3)):
        at = random.randrange(len(text))
        text = text[:at] + random.choice(["", *PIECES]) + text[at + random.choice([0, 0, 1, 3]) :]
    return text


def test_damaged_grammars_and_queries():
    loaded = 0
    for random in map(Random, range(ROUNDS)):
        text = random.choice(TEXTS)
        forms = random.sample(re.findall(r"/(\S+)/ \[", text), 2)
        lines = [line for line in text.splitlines() if line and line[0] != "#"]
        at = random.randrange(1, len(lines))
        lines[at] = damaged(random, lines[at])
        with suppress(crs.CrsError):
            morphology = crs.parse("\n".join([*lines, f"word {forms[0]} 0"]))
            loaded += 1
            with suppress(crs.CrsError):
                morphology.sounds(lines[at])._repr_html_()
            with suppress(crs.CrsError):
                morphology.apply(damaged(random, forms[1])).render("latex")
            morphology.check()
            for surface in morphology.apply(forms[0]).surface[forms[0]]:
                assert not surface.strip() or morphology.analyze(surface), lines
    assert ROUNDS // 6 < loaded < ROUNDS
