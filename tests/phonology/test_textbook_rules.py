"""Rules under `sounds`, in the spellings of several books, and what is said of faulty ones."""

import unicodedata

import pytest

import crs

IPA, AMERICANIST = "sounds ipa", "sounds americanist"


def grammar(rules, head=IPA):
    lines = "".join(f"  {rule}\n" for rule in rules.split("\n"))
    return crs.parse(f"{head}\nphonology\n{lines}")


def applied(rules, forms, head=IPA):
    surface = grammar(rules, head).apply(forms.split()).surface
    return " ".join("/".join(variants) for variants in surface.values())


@pytest.mark.parametrize(
    "rule",
    [
        "[-sonorant] → [-voiced] / ___ ]word",
        "[−son] -> [−voice] / _#",
        "[-son]→[-vce]/__#",
        "[ - son ] --> [ - voice ] / __ .#.",
        "[+obstruent] > [voiceless] / __ ##  # at the end",
        "[+voice-son] → [-voice] / __ {#, [-voice]}",
        "[C, -son] → [-voice] / {__ #, __ t}",
        "[voiced stop] → [-voi] / __ t or __ #",
        "b, d, g → p, t, k / __ #",
        "/b d g/ → [p t k] / — #",
        "{b,d,ɡ} → {p,t,k} / __ #",
        "devoicing:[-son] → [-voice] / __ #",
        "(1) final devoicing: C[-son] → C[-voice] / __ #",
    ],
)
def test_one_rule_as_several_books_print_it(rule):
    assert applied(rule, "bad bag dab ban bad+a") == "bat bak dap ban bada"


@pytest.mark.parametrize(
    ("rules", "underlying", "surface"),
    [
        # Variables and braces
        (
            "[+nas] → [αant βcor] / __ [-son αant βcor]",
            "anpa anka amta anʃa",
            "ampa aŋka anta aɲʃa",
        ),
        ("[+nasal] → [αPLACE] / __ C[αPLACE]", "anfa anθa anwa anha", "aɱfa an̪θa aŋwa anha"),
        ("V → V[αplace] / V[αplace] h __", "uhi eha", "uhu ehe"),
        ("V → [-αback] / __ C₀ V[αback] #", "putu piti", "pytu pɯti"),
        ("n → {m, ŋ} / __ {p, k}", "anpa anka anta", "ampa aŋka anta"),
        ("∅ → [+syl +high αback αround] / V[αback] C __ #", "put pit", "putu piti"),
        # Marks and accents
        ("V [+nasal] → Ṽ / __ {C, #}", "án anta", "ã́ ãta"),
        ("V → Vː / __ C V #", "bati báta ba:ta", "ba:ti bá:ta ba:ta"),
        ("V: → V / __ CC", "ba:nta", "banta"),
        ("a: i → e:", "ba:i bita", "be: bita"),
        ("a i → e", "bái baí ba+i", "bé bé be"),
        ("á → a", "bátá", "bata"),
        ("t → d / V __", "aːta áta atʰa at͡ʃa", "aːda áda atʰa at͡ʃa"),
        ("a → e", "á aː ã", "é aː ã"),
        ("Cʰ → C / __ V Cʰ", "bʱudʱ pʰatʰ", "budʱ patʰ"),
        ("[-cont -voice] → [+aspirated] / # __", "pa t͡ʃa sa", "pʰa t͡ʃʰa sa"),
        ("V[+high] → [-syllabic] / __ V", "tia túa", "tja twa"),
        ("V → [αH] / V[αH] C₀ __", "bàtá bátà", "bàtà bátá"),
        # Counts and indices
        ("V → V́ / # C0 __", "stratan", "strátan"),
        ("V → ∅ / V C₀¹ __ #", "pata panta", "pat panta"),
        ("r → l / r [ ]₀ __", "raparis", "rapalis"),
        ("C₁ C₂ → C₂ C₂", "apta", "atta"),
        ("C1 C1 → C1ː", "atta apta", "atːa apta"),
        ("V C → C V / __ #", "pat", "pta"),
        ("t → ɾ / V __ V (optional)", "ata", "ata/aɾa"),
        # Boundaries and direction
        ("n → m / __ p", "in+po in++po", "impo impo"),
        ("k → g / V __ + V", "a+k+a aka", "aga aka"),
        ("∅ → i / C __ C + V", "ap+t+a", "apita"),
        ("∅ → ə / s __", "as+ta as++", "asəta asə"),
        ("[-son] → [αvoice] / __ (#) [-son αvoice]", "ot#brata", "od#brata"),
        ("a → e \\\\ __ C₀ e", "tatate", "tetete"),
        ("a a → o \\\\ __", "aaa", "ao"),
        # What books without [front], [distributed] or [dorsal] mean
        ("V → [-back] / __ C₀ i", "puti poti pɑti", "pyti pøti pæti"),
        ("s → [-anterior] / __ i", "si", "ʃi"),
        ("k → [+coronal +strident -anterior] / __ i", "ki", "t͡ʃi"),
        ("[+cons +back] → [-back] / __ i", "ki ti", "kʲi ti"),
        ("C → [+high -back] / __ e", "te", "tʲe"),
        ("[+lateral] → [-lateral] / l [ ]₀ __", "lapalis", "laparis"),
        ("l → [+back] / __ #", "bal", "baɫ"),
        ("[-son] → [+nasal] / __ m", "pm sm", "mm nm"),
        ("C → [+labial] / __ p", "tp np sp", "pp mp ɸp"),
        ("C → [+dorsal] / __ k", "pk nk", "kk ŋk"),
        ("[-cons] → [-back] / __ i", "wi ui", "ɥi yi"),
        ("j → [+syllabic] / __ ɻ̩", "jɻ̩", "iɻ̩"),
        ("[-son] → [+tense] / [-son] __", "akta ata", "aktʼa ata"),
        ("[-cont -tense] → [+voice] / V __ V", "ata atʼa", "ada atʼa"),
        ("C[-apical] → ∅ / __ #", "at at̪ ak aʈ", "at a a aʈ"),
        ("l → [+velarized] / __ #", "al", "aɫ"),
        ("t → [+emphatic] / __ [ ]₀ sˤ", "ta.sˤa", "tˤa.sˤa"),
        # Spelling
        ("k → [+voice]", "aka", "aga"),
        ("k → [+voice] / __ ɡ", "akɡa", "aɡɡa"),
        ("[-son] → [+voice]", "aʧa", "aʤa"),
    ],
)
def test_a_rule(rules, underlying, surface):
    assert applied(rules, underlying) == unicodedata.normalize("NFC", surface)


@pytest.mark.parametrize(
    ("head", "rules", "underlying", "surface"),
    [
        (AMERICANIST, "V[+high] → [-syl] / __ V\nu → [-back]\ns → [-ant]", "sia su", "šya šü"),
        (AMERICANIST, "V[+long] → [-long]", "bā", "ba"),
        (f"{IPA}\n  a [+back]", "k → q / __ [+back]", "ka ki", "qa ki"),
        (f"{IPA}\n  aː [+back]", "k → q / __ [+back]\nV → [-long]", "kaː ka", "qɑ ka"),
        (f"{IPA}\n  D [-son -cont +cor]", "D → [αvoice] / [αvoice] __", "asDa anDa", "asta anda"),
        (f"{IPA}\n  N [+nasal]", "N → [αplace] / __ [αplace]", "aNpa anpa", "ampa anpa"),
        (f"{IPA}\n  ny = ɲ", "n → [αplace] / __ C[αplace]", "anca", "anyca"),
        (f"{IPA}\n  t k [+weak]", "[+weak] → ∅ / V __ V", "ata apa", "aa apa"),
        (f"{IPA}\ninventory b d β ð a", "[+voice -son] → [+cont]", "aba ada", "aβa aða"),
        (f"{IPA}\nword aða 0", "d → [+cont]", "ada", "aða"),
        (f"{IPA}\ninventory m n p f a", "n → [αplace] / __ [αplace]", "anfa", "amfa"),
        (f"{IPA}\nsegments tʃ", "[-son] → [+voice] / V __ V", "atʃa", "adʒa"),
        (f"{IPA}\nword ba: 0", "V → [+long]", "bi", "bi:"),
        (f"{IPA}\nvariable V = [ai]", "t → d / V __", "aːta áta uta", "aːda áda uta"),
        (f"{IPA}\nvariable short = [ai]", "t → d / short __", "aːta áta", "aːta áda"),
        (f"{IPA}\n  C = t͡s", "C → s", "aCat", "asat"),
    ],
)
def test_what_a_grammar_declares(head, rules, underlying, surface):
    assert applied(rules, underlying, head) == surface
    morphology = grammar(rules, head).with_words(dict.fromkeys(underlying.split(), "0"))
    for each in (morphology, crs.parse(morphology.expand())):
        for lemma, form in zip(underlying.split(), surface.split(), strict=True):
            assert lemma in [reading.lemma for reading in each.analyze(form)]


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("d → [+cont]", "d → [+continuant] could be z or ð"),
        ("∅ → [+high +low]", "gives no segment"),
        ("[+voise] → ∅", "Did you mean 'voice'"),
        ("[aeiou] → ∅", "{a, e, i, o, u}"),
        ("[avoice] → ∅", "[αvoice]"),
        ("[+voice -voice] → ∅", "both + and -"),
        ("[+place] → ∅", "place is not + or -"),
        ("[+voice → ∅", "unknown feature|not closed"),
        ("V → [αback]", "nothing gives it a value"),
        ("V → [αback] / ([αback]) __", "nothing gives it a value"),
        ("∅ → V / V C __ #", "nothing says which segment V is"),
        ("V V → Vː", "Give it an index"),
        ("p → {b, d}", "nothing says which of {b, d}"),
        ("C₀ a → [+long] a", "of any length"),
        ("(C) → ∅", "can match nothing"),
        ("d → ø / __ #", "looks like ∅"),
        ("ε → i / C __ C", "looks like ∅"),
        ("t → ʔ / __ ]σ", "no syllables"),
        ("t → d / vowel __", "would be read as letters"),
        ("t → d / elsewhere", "Leave the slash out"),
        ("t → d / __ p, b", "Alternatives go in braces"),
        ("∅ → ː / V __", "belongs to the segment before it"),
        ("d → t / __ # final", "could be the word's edge"),
        ("d # → t", "belongs in a context"),
        ("d t", "expected an arrow"),
    ],
)
def test_a_faulty_rule(rule, message):
    with pytest.raises(crs.FileError) as caught:
        grammar(rule)
    [problem] = caught.value.problems
    assert any(each in str(problem) for each in message.split("|")) and problem.place.line == 3


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("sounds klingon", "expected ipa or americanist"),
        ("sounds ipa\nsounds americanist", "one transcription"),
        ("sounds ipa\n  a", "expected letters and then a matrix"),
        ("sounds ipa\n  a → e", "goes under `phonology`"),
        ("sounds ipa\n  a [αback]", "no variables"),
        ("sounds ipa\n  x = Q", "no features to lend"),
        ("inventory p t k", "needs `sounds`"),
        (
            "sounds ipa\nvariable C = [pt]\nvariable S = <C>a\nphonology\n t → d / S _",
            "cannot name",
        ),
    ],
)
def test_a_faulty_declaration(text, message):
    with pytest.raises(crs.FileError, match=message):
        crs.parse(text)


def test_a_tie_stops_the_forms_that_meet_it_and_no_others():
    morphology = grammar("[+voice -son] → [+cont] / V __ V", f"{IPA}\nword aba 0\nword ada 0")
    assert morphology.synth("aba") == ["aβa"] and morphology.analyze("aβa")
    with pytest.raises(crs.FileError, match="could be z or ð"):
        morphology.synth("ada")
    assert not morphology.analyze("aða") and not morphology.analyze("ada")
    assert [each.severity for each in morphology.check()] == ["error"]


def test_expansion_has_limits():
    names = ["high", "low", "back", "round", "tense", "long", "nasal"]
    matrix = " ".join(map("".join, zip("αβγδεζη", names, strict=True)))
    with pytest.raises(crs.FileError, match="more than the limit of 1,024"):
        grammar(f"V[{matrix}] → ∅ / " + ", ".join(["__ a"] * 9))
    head = f"{IPA}\nword ptkbdgmnslrfvzx 0"
    with pytest.raises(crs.LimitError, match="limit of 20,000"):
        grammar("C₁ C₂ C₃ C₄ → C₄ C₃ C₂ C₁", head).analyze("ptk")


def test_the_keywords_are_still_names():
    text = "meanings sounds inventory\ntable t\n  sounds <S>a\n  inventory <S>b\nword x t"
    assert crs.parse(text).synth("x", "inventory") == ["xb"]


@pytest.mark.parametrize("mark", ["", "ʲ", "ʷ", "ʰ", "ː", "ˤ", "ʲː"])
def test_a_change_keeps_the_marks_whatever_else_the_grammar_has(mark):
    pairs = dict(
        zip(
            ["p", "t", "k", "q", "f", "s", "ʃ", "x", "t͡s", "t͡ʃ"],
            ["b", "d", "g", "ɢ", "v", "z", "ʒ", "ɣ", "d͡z", "d͡ʒ"],
            strict=True,
        )
    )
    head = f"{IPA}\nword gagʲagʷak͡pabʲakʲ 0"
    voiceless, voiced = (" ".join(each + mark for each in side) for side in (pairs, pairs.values()))
    assert applied("[-son] → [+voice]", voiceless, head) == voiced
    assert applied("[-son] → [-voice]", voiced, head) == voiceless


def test_a_derived_word_may_have_a_segment_that_no_other_has():
    tables = "table verb\n  {} <S>\ntable noun\n  {} <S>\nword pa verb"
    head = f"{IPA}\n{tables}\nderive agent verb -> noun <S>+ɣ"
    assert grammar("[-son] → [-voice] / __ #", head).analyze("pax")
