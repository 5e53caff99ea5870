"""What users saved with each format version still opens. These files are never written again.

For each bundled morphology the first release wrote NAME-1.jsonl (proofs) and NAME-1.crsc (its rules
compiled with the words of those proofs), and loaded NAME-names.tsv.
"""

import json
import re

import pytest
from support import ROOT, bundled, run

import crs
from crs.language.reading.sources import read_source, text_source
from crs.morphology import from_recipe, workbench_of

STORED = ROOT / "tests" / "stored"
RELEASED = ["arabic", "czech", "french", "german", "hajic", "latin", "turkish"]
CHANGED = "holds, though the rules have changed"


def proofs_of(name):
    lines = (STORED / f"{name}-1.jsonl").read_text(encoding="utf-8").splitlines()
    return [json.loads(line) for line in lines]


def test_a_compiled_file_keeps_its_rules():
    morphology = crs.load(STORED / "hajic-1.crsc")
    assert morphology.synth("podlý", "sup,masc,pl,acc") == ["nejpodlejší"]
    assert list(map(repr, morphology.rules)) == list(map(repr, bundled("hajic").rules))


@pytest.mark.parametrize("name", RELEASED)
def test_a_compiled_file_of_format_1(name):
    morphology = crs.load(STORED / f"{name}-1.crsc")
    for proof in proofs_of(name):
        form, lemma, meanings, _ = proof["conclusion"].values()
        readings = [(each.lemma, set(each.meanings)) for each in morphology.analyze(form)]
        assert (lemma, set(meanings)) in readings
    # Its sources still build, and by their rules every step holds.
    result = run("verify", "-m", STORED / f"{name}-1.crsc", STORED / f"{name}-1.jsonl")
    assert result.status == 0 and CHANGED not in result.out, result.out + result.err


@pytest.mark.parametrize("name", RELEASED)
def test_proofs_of_format_1(name):
    result = run("verify", STORED / f"{name}-1.jsonl")
    assert f"{len(proofs_of(name))} verified, 0 failed" in result.out, result.out + result.err


@pytest.mark.parametrize("name", RELEASED)
def test_a_lexicon_with_every_released_name(name):
    """The bundled words are left out, so that only the stored lines can give the forms."""
    description = workbench_of(bundled(name)).interpreter.description
    referenced = tuple(
        (key, text_source(source.name, "") if source in description.lexicons else source)
        for key, source in description.recipe.referenced
    )
    lexicon = read_source(STORED / f"{name}-names.tsv")
    morphology = from_recipe(
        description.recipe._replace(referenced=referenced, lexicons=(lexicon,))
    )
    noted = [line for line in lexicon.text.splitlines() if "\t# " in line]
    lost = []
    for line in noted:
        form, _, meanings = line.partition("\t# ")[2].partition(" ")
        if form not in morphology.synth(line.partition("\t")[0], meanings):
            lost.append(line)
    assert noted and not lost


def with_renamed_labels(proof):
    """The proof as a grammar with other labels would have saved it."""

    def renamed(labels):
        return re.sub(r'"(?!0")([^",\s][^"]*)"', r'"old \1"', labels[0])

    return re.sub(
        r'(?<="label": )"[^"]*"|(?:(?<="labels": )|(?<="continuations": ))\[.*?"\]',
        renamed,
        json.dumps(proof),
    )


@pytest.mark.parametrize("name", ["german", "hajic", "turkish"])
def test_a_proof_outlives_the_rules_of_a_bundled_grammar(name):
    proofs = proofs_of(name)
    result = run("verify", "-", stdin="\n".join(map(with_renamed_labels, proofs)))
    assert result.status == 0 and result.out.count(CHANGED) == len(proofs)


@pytest.mark.parametrize("number", [0, -1], ids=["analysis", "synthesis"])
@pytest.mark.parametrize(
    ("old", "new", "holds"),
    [
        ('"fem", ', "", True),  # today's entry has a further inherent meaning
        ('"gen"', '"dat"', False),  # the steps follow, but the reading is wrong
        ("arum", "orum", False),
        ('"form": "rosarum"', '"form": "Rosa"', False),
        ('"S": "ros"', '"S": "ro"', False),  # the reading is right, but a step does not follow
        ('"lemma": "rosa", "label"', '"lemma": "mensa", "label"', False),
    ],
)
def test_an_outdated_proof_is_still_checked(number, old, new, holds):
    text = with_renamed_labels(proofs_of("latin")[number])
    assert old in text
    result = run("verify", "-", stdin=text.replace(old, new).replace(', "fem"]', "]"))
    assert (result.status, CHANGED in result.out) == (int(not holds), holds)


def test_a_meaning_that_is_not_inherent_may_not_be_missing():
    text = with_renamed_labels(proofs_of("latin")[0]).replace('"pl", ', "").replace('"pl"', "")
    assert run("verify", "-", stdin=text).status == 1


def test_a_proof_is_held_to_the_rules_of_a_grammar_that_the_user_names():
    text = with_renamed_labels(proofs_of("hajic")[0])
    assert run("verify", "-m", "hajic", "-", stdin=text).status == 0
    assert run("verify", "-m", STORED / "hajic-1.crsc", "-", stdin=text).status == 1
