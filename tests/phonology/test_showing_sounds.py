"""The table of derivations, the listings, and what `why` and `check` say about features."""

import json
import re

import pytest
from support import ROOT, run, typeset

import crs
from crs.notebook import Exercise

NOUNS = """\
sounds ipa
inventory p t k b d g s z m n ŋ i e a o u
meanings pl
table noun
  {}   <S>
  pl   <S>+ga
word tan noun
word bis noun
word mod noun
phonology
  place:      [+nasal] → [αplace] / __ [-son -cont αplace]
  voicing:    [-sonorant] → [αvoice] \\\\ __ [-sonorant αvoice]
  [-sonorant] → [-voice] / __ #
"""


@pytest.fixture
def path(tmp_path):
    (tmp_path / "g.crs").write_text(NOUNS, encoding="utf-8")
    return tmp_path / "g.crs"


def problems(text):
    return "\n".join(f"{x.severity}: {x.message} | {x.remedy}" for x in crs.parse(text).check())


def test_the_table(path):
    assert run("apply", "-m", path, "/an+ka/", "ab#") == (
        0,
        "underlying                      /an+ka/   /ab/\n"
        "place                           aŋ+ka     —\n"
        "voicing                         —         —\n"
        "[-sonorant] → [-voice] / __ #   —         ap\n"
        "surface                         [aŋka]    [ap]\n",
        "",
    )
    assert (
        run("apply", "-m", path, "--format", "tsv", stdin="/ab/\n\nad\n").out == "ab\tap\nad\tat\n"
    )
    record = json.loads(run("apply", "-m", path, "an+ka", "--format", "json").out)
    assert [(x["name"], x["word"]) for x in record["steps"]] == [("place", "aŋ+ka")]
    assert crs.load(path).apply("ab", "ad").render(width=40).count("underlying") == 2


def test_each_variant_has_a_column_with_or_without_sounds():
    table = crs.parse("phonology\n  a (->) e").apply("ta")
    assert table.render("tsv") == "ta\tta\nta\tte\n" and table.surface == {"ta": ["ta", "te"]}


@pytest.mark.parametrize("arguments", [["-m", "hajic", "a"], ["-m", "english", "/a"], ["//"]])
def test_what_cannot_be_applied(arguments):
    result = run("apply", "-m", "english", *arguments)
    assert result.status == 2 and re.search("no sound rules|no underlying form", result.err)


def test_text_stays_text(path, tmp_path):
    table = crs.load(path).apply("<b>&\\x%_\x1bad", "ʃɛ̃ːt͡ʃ+áb")
    assert "<b>&" not in table._repr_html_() and "\x1b" not in repr(table)
    (tmp_path / "t.tex").write_text(table.render("latex"), encoding="utf-8")
    typeset(tmp_path / "t.tex", "pdflatex")


def test_listings(path):
    sounds = crs.load(path).sounds
    assert {"+spread glottis", "+long"} <= set(sounds("tʰː").rows["plus"])
    assert sounds("[+voice, -son]").rows == {"members": ["b", "d", "g", "z"]}
    assert sounds("b d g").rows["natural class"] == ["[-sonorant +voice -continuant]"]
    assert sounds("place").rows["velar: changes"] == ["m → ŋ", "n → ŋ"]
    assert sounds("V → [+high]").rows["changes"][:2] == ["e → i", "o → u"]
    assert sounds().rows["nasal"] == list("--------+++")
    assert "g → k" in run("sounds", "-m", path, "[-sonorant] → [-voice] / __ #").out
    for query, message in (("plac", "Did you mean 'place'"), ("[+vois]", "unknown feature")):
        with pytest.raises(crs.RequestError, match=message):
            sounds(query)


@pytest.mark.parametrize(
    ("rule", "lemma", "wanted", "reason"),
    [
        ("s → z / __ [+voice]", "pasta", "pazta", "t is [-voice]"),
        ("a → e / __ C₀ V[+high]", "panto", "pento", "o is [-high]"),
        ("[-son -cont] → [+voice] / V __ V", "asa", "aza", "s is [+continuant]"),
        ("a → e / __ [+high]", "ata", "eta", "t is neither + nor - for [high]"),
        ("k → q / __ [+back]", "ka", "qa", "`a [+back]`"),
        ("a → e / __ C₀ e", "tatate", "tetete", "\\\\"),
    ],
)
def test_why(rule, lemma, wanted, reason):
    morphology = crs.parse(f"sounds ipa\nphonology\n  {rule}\nword {lemma} 0")
    assert reason in morphology.why(lemma, "", wanted).reason


def test_the_other_machinery(path, tmp_path):
    morphology = crs.load(path)
    assert not morphology.check()
    assert "taŋ-ga" in repr(morphology.gloss("taŋga"))
    assert "[-sonorant] → [-voice]" in repr(morphology.trace("mot"))
    assert "bis+ga" in repr(morphology.stepper("bizga"))
    assert "dukas" in [each.lemma for each in morphology.analyze("dukazga", guess=True)]
    proof = run("analyze", "-m", path, "bizga", "--trace=proof", "--format", "json").out
    (tmp_path / "proof.json").write_text(proof, encoding="utf-8")
    assert run("verify", "-m", path, tmp_path / "proof.json").status == 0
    assert run("compile", "-m", path, "-o", tmp_path / "g.crsc").status == 0
    words = ["taŋga", "tanga", "mot", "modga"]
    assert run("analyze", "-m", tmp_path / "g.crsc", *words) == run("analyze", "-m", path, *words)


@pytest.mark.parametrize(
    ("lines", "expected"),
    [
        ("[+high +low] → ∅", r"\[\+high \+low\] is empty: no segment"),
        ("[+lateral] → ∅\nword ta 0", "is empty: it has no segment of this grammar"),
        ("[+nasal +sonorant] → ∅", r"\[\+sonorant\] is redundant"),
        ("[+nasal -syllabic] → ∅", "^$"),
        ("[-son -cont] → ∅\ninventory p t m a", r"is redundant in .* in this inventory"),
        ("a → e / __ N", "N has no features"),
        ("a → e\nword ča 0", "č in ča has no features.*americanist"),
        ("a → e\nword atʃa 0", "tʃ in atʃa is two segments"),
        ("{p,t,k} → {b,d,g}\nword patakasama 0", r"\[-.*\] → \[\+voice\]"),
        ("p → b / a _\n  t → d / a _\nword apata 0", r"p → b, t → d is a list"),
        ("a → e / __ {m, n}\nword amanta 0", r"lists the natural class \[\+nasal\]"),
        ("a → e / __ {m, t}\nword amantapa 0", "^$"),
        ("a → e / __ C₁ #", "For 1 or more, write C C₀"),
        ("V → [+stress] / __ C₀ (V C₀) #", "may stress two vowels"),
        ("a: d → t\nword ad 0", "a: is a long vowel here"),
        ("a → e\nsounds ipa\n  a [+bakc]", "unknown feature 'bakc'.*'back'"),
        ("k → q / __ [+back]\nword ka 0\nword ku 0", r"note: a is \[-back\].*`a \[\+back\]`.*: qa"),
        ("k → q / __ [+back]\nword ku 0\nword ta 0", "^$"),
        ("k → q / __ [+back]\nword ka 0\nword ku 0\nsounds ipa\n  a [-back]", "^$"),
        ("[-son] → [+cont]\ninventory d z ð", "error: d → .* could be z or ð"),
    ],
)
def test_check(lines, expected):
    assert re.search(expected, problems(f"sounds ipa\nphonology\n  {lines}"))


V, C = "variable V = [aiu]\n", "variable C = [bnt]\n"


@pytest.mark.parametrize(
    ("head", "rule", "word", "without", "warning", "meant"),
    [
        (V, "V → Ṽ / __ n", "ban", "bṼn", "Ṽ is a letter of its own", "bãn"),
        ("", "n → m / __ p\n  + → ∅", "in+po", "inpo", r"\+ is a segment here", "impo"),
        ("", "a: i → e:", "ba:i", "ba:e:", "a: is taken for the name", "be:"),
        (V + C, "V → Vː / __ C V #", "bati", "bati", "each V of this rule is the same", "baːti"),
        (V, "t → d / V __ V (optional)", "ata", "ada", "is read as letters", "ata ada"),
        (V, "t → d / V __", "aːta", "aːta", "ː is a segment of its own", "aːda"),
        (V, "t → d / V __", "áta", "áta", "á is another letter than a", "áda"),
        (V, "t → d / V __", "atʰa", "adʰa", "tʰ is two segments", "atʰa"),
        ("", "ʃ → ʒ / __ a", "at͡ʃa", "at͡ʒa", "t͡ʃ is two segments", "at͡ʃa"),
        (C, "a → e / __ C₀ i", "banti", "banti", "C₀ is one C here", "benti"),
        (C, "a → e / __ C0 i", "banti", "banti", "C0 is one C here", "benti"),
        (C, "Cᵢ → ∅ / __ Cᵢ", "atta", "atta", "no index", "ata"),
        ("", "d → ø / __ #", "bad", "baø", "looks like ∅", None),
        ("", "ε → i / t __ t", "atta", "atta", "looks like ∅", None),
        (V + C + "variable S = <C>?<V>\n", "t → d / S __", "ata", "ata", "cannot name a var", None),
    ],
)
def test_a_textbooks_notation_in_a_file_without_sounds(head, rule, word, without, warning, meant):
    text = f"{head}phonology\n  {rule}\nword {word} 0\n"
    assert crs.parse(text).synth(word) == [without]
    assert re.search(f"warning: .*{warning}.*sounds", problems(text))
    assert "never applies" not in problems(text)
    assert re.search(warning, str(crs.parse(text).apply(word).notes))
    if meant:
        assert crs.parse(f"sounds ipa\n{text}").synth(word) == meant.split()


@pytest.mark.parametrize(
    ("number", "rules"),
    [
        ("8.1", ["∅ → ɪ / {s, z, ʃ, ʒ, t͡ʃ, d͡ʒ} __ z #", "z → s / {p, t, k, f, θ} __ #"]),
        ("8.2", ["n → {m, m, ŋ, ŋ, ŋ, ɱ, ɲ, n̪} / __ {p, b, k, g, x, f, t͡ʃ, θ}"]),
        ("8.3", ["{b, d, g, z, ʒ} → {p, t, k, s, ʃ} \\\\ __ {#, t, k}", "t → d / __ {b, d, z}"]),
        (
            "8.4",
            ["{I, A} → {ı, a} // {a, ı, o, u} C₀ __", "I → i, A → e", "ı → u / {o, u} C₀ + __"],
        ),
    ],
)
def test_a_list_of_letters_does_not_pass_the_course(number, rules):
    solutions = (ROOT / "notebooks/solutions/8-natural-classes.md").read_text(encoding="utf-8")
    solution = re.search(rf"Exercise {number}.*?%%crs \w+\n(.*?)```", solutions, re.S)[1]
    block = "".join(f"  {rule}\n" for rule in rules)
    listed = re.sub(r"(?<=phonology\n)(  .*\n)+", lambda _: block, solution)
    assert Exercise.named(number).check(crs.parse(solution))
    assert not Exercise.named(number).check(crs.parse(listed))
