"""What users saved with each format version still opens. These files are never written again."""

from support import ROOT, bundled, run

import crs

STORED = ROOT / "tests" / "stored"


def test_a_compiled_file_of_format_1():
    morphology = crs.load(STORED / "hajic-1.crsc")
    assert morphology.synth("podlý", "sup,masc,pl,acc") == ["nejpodlejší"]
    assert morphology.analyze("nejnovější") == bundled("hajic").analyze("nejnovější")
    assert list(map(repr, morphology.rules)) == list(map(repr, bundled("hajic").rules))


def test_proofs_of_format_1():
    result = run("verify", STORED / "hajic-1.jsonl")
    assert result.status == 0 and "3 verified, 0 failed" in result.out + result.err
