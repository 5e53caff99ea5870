"""Classic problems, solved with a book's rules. The data in problems/ are simplified, and ours.

A file's comments hold its underlying and surface forms: /xil+hin/ [xilhin].
"""

import re
import unicodedata
from pathlib import Path

import pytest
from export_support import exported, tool

import crs

FOLDER = Path(__file__).parent / "problems"
# How many rules the usual analysis of each has.
RULES = {
    "akan": 2,
    "catalan": 4,
    "chumash": 1,
    "english": 5,
    "german": 3,
    "hanunoo": 4,
    "hungarian": 3,
    "indonesian": 3,
    "korean": 4,
    "lardil": 5,
    "russian": 2,
    "serbo-croatian": 3,
    "shona": 2,
    "spanish": 2,
    "turkish": 4,
    "yawelmani": 4,
}
every_problem = pytest.mark.parametrize("name", sorted(x.stem for x in FOLDER.glob("*.crs")))


def problem(name):
    text = unicodedata.normalize("NFC", (FOLDER / f"{name}.crs").read_text(encoding="utf-8"))
    comments = " ".join(line for line in text.splitlines() if line.startswith("# /"))
    return text, dict(re.findall(r"/(\S+)/ \[(\S+)\]", comments))


def with_lexicon(text, forms):
    return crs.parse(text).with_words(dict.fromkeys(forms, "0"))


@every_problem
def test_the_rules_give_the_forms_with_no_lexicon(name):
    text, forms = problem(name)
    table = crs.parse(text).apply(forms)
    assert table.surface == {underlying: [surface] for underlying, surface in forms.items()}
    assert len(table.render().splitlines()) == RULES[name] + 2
    assert not table.notes


@every_problem
def test_each_form_is_made_and_read_back_here_and_by_foma(name, tmp_path):
    text, forms = problem(name)
    morphology = with_lexicon(text, forms)
    for underlying, surface in forms.items():
        assert morphology.synth(underlying) == [surface]
        assert [each.lemma for each in morphology.analyze(surface)] == [underlying]
    assert crs.parse(morphology.expand()).apply(forms).surface == morphology.apply(forms).surface
    assert not [each for each in morphology.check() if "redundant" not in each.message]
    path = exported(morphology, "xfst", tmp_path)
    tool("foma", "-e", f"source {path}", "-e", f"save stack {tmp_path / 'net'}", "-s")
    lines = tool("flookup", "-i", tmp_path / "net", stdin="".join(f"{x}\n" for x in forms))
    made = [tuple(line.split("\t")) for line in lines.splitlines() if line]
    assert [(a, unicodedata.normalize("NFC", b)) for a, b in made] == list(forms.items())
