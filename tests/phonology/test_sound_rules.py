"""The notation of sound rules, its errors, and analysis above every kind of lexicon."""

import pytest
from support import run

import crs

VARIABLES = """\
variable V = [aeiou]
variable C = [^aeiou+]
variable vowel = [a-e]|ou
variable letters = \\p{L}+
variable cluster = [ptk]{2,3}
"""
TIDY = "phonology\n  N -> m / _ (+) p\n  N -> n\n  a -> ∅ / _ + a\n  + -> ∅\n"


def with_rules(rules, word="a"):
    lines = "".join(f"  {rule}\n" for rule in rules.split("\n"))
    return crs.parse(f"{VARIABLES}phonology\n{lines}").with_words({word: "0"})


def analyses(morphology, word):
    return [f"{each.lemma} {each.meanings}".strip() for each in morphology.analyze(word)]


@pytest.mark.parametrize(
    ("rules", "underlying", "surface"),
    [
        ("N -> m / _ p\np -> m / m _", "kaNpaNpat", "kammammat"),
        ("a -> b / b _", "baaa", "bbaa"),
        ("a -> b || b _", "baaa", "bbaa"),
        ("a -> b // b _", "baaa", "bbbb"),
        ("a → b / _ a", "aaa", "bba"),
        ("a (->) b", "aa", "aa ab ba bb"),
        ("aa (->) b", "aaa", "aaa ba"),
        ("a -> 0 / .#. _", "aab", "ab"),
        ("a -> ∅ // .#. _", "aab", "b"),
        ("∅ -> x", "ab", "xaxbx"),
        ("0 -> e / s _ s", "sss", "seses"),
        ("a -> b , b -> a", "ab", "ba"),
        ("a -> x , aa -> y , ab -> z", "aaab", "yz"),
        ("a -> x , aa -> y / _ a", "aa", "xa"),
        ("a -> x , a -> y", "a", "x y"),
        ("t -> d / V _ V , _ .#.", "atitst", "aditsd"),
        ("t -> d / <V1> _ <V1>", "atati", "adati"),
        ("t -> d / V1 _ V1", "atati", "adati"),
        ("V -> VV / _ C", "atia", "aatia"),
        ("n -> C / _ C", "anšanka", "aššakka"),
        ("<C1> <V1> -> <V1> <C1> / _ .#.", "taki", "taik"),
        ("a -> e / i (C) C* _", "iaistra", "ieistre"),
        ("a -> e / .#. (CV)* C _ .#.", "tikita", "tikite"),
        ("x -> y / vowel _ <vowel>", "ouxbxz", "ouybxz"),
        ("x -> y / letters + _", "é+x1+x", "é+y1+x"),
        ("∅ -> i / _ cluster .#.", "aptkp", "apitikp"),
        ('"V" -> \\C / \\( _', "(Va", "(Ca"),
        ("ɛ -> e", "ɛ́ɛ", "ɛ́e"),
        ("C -> ∅ / _ .#.", "aŋ̊", "a"),
        ("segments ch\nh -> ∅\n+ -> ∅\nch -> x", "chahc+h", "xac"),
        ("segments ch\nc -> k\n+ -> ∅", "chac+h", "chakh"),
        ("segments (I) {A}\n(I) -> i , {A} -> e", "(I){A}I", "ieI"),
        ("segments \u0301\n∅ -> \u0301 / V _ .#.", "ata", "atá"),
        ("long vowel: a: -> o:", "ta:", "to:"),
        ("a: -> o", "ta:", "to"),
        ("nasal (place):  n -> m / _ p", "anpa", "ampa"),
        ("(2) n/m, early: n -> m / _ p", "anpa", "ampa"),
        ("a -> b \\\\ _ b", "aaab", "bbbb"),
        ("a -> \\\\", "a", "\\"),
        ("segments aː\nV -> Vː / _ .#.\naː -> oː", "bata", "batoː"),
        ("segments ch chh\nch -> x , chh -> y", "chachh", "xay"),
        ("d -> t / _ #", "dad", "dat"),
        ("d -> t / _#", "dad", "dat"),
        ("d -> t / # _", "dad", "tad"),
        ("d -> t / #_ a , a _ #  # at both ends", "dadad", "tadat"),
        ("d -> t / _ # # final", "dad", "dat"),
        ("d -> t / a _   # after a", "dada", "data"),
        ("d -> t # anywhere", "dad", "tat"),
        ("d -> t / _ .#. # final", "dad", "dat"),
    ],
)
def test_a_rule_in_both_directions(rules, underlying, surface):
    morphology = with_rules(rules, underlying)
    for each in (morphology, crs.parse(morphology.expand())):
        assert each.synth(underlying) == surface.split()
        assert all(analyses(each, form) == [underlying] for form in surface.split())
        assert bool(each.analyze(underlying)) == (underlying in surface.split())


@pytest.mark.parametrize(
    ("rule", "message"),
    [
        ("d -> t / _ # final devoicing", "could be the word's edge, or start a comment"),
        ("d -> Ø / _ #", "looks like ∅"),
        ("d > t", "expected one arrow"),
        ("d -> / _ a", "something on each side"),
        ("d -> t / a", "expected one _"),
        ("d -> t / _ a , b", "expected one _"),
        ("d -> t / _ a , b -> p / _ a", "a second slash"),
        ("d .#. -> t", "belongs in a context"),
        ("d -> t / _ .#. a", "nothing lies beyond"),
        ("(d) -> t", "can match nothing"),
        ("∅ -> 0", "inserts nothing"),
        ("d -> (t)", "no optional or repeated items"),
        ("d -> V", "nothing says which V"),
        ("d -> V / _ V , V1 _", "nothing says which V"),
        ("letters -> letters letters", "must be a finite list"),
        ("d -> t / _ <P>", "unknown variable <P>"),
        ("d -> t / _ [pt]", "Give a class of sounds a name"),
        ("d -> t / _ (a", "not closed"),
        ("d -> t / _ %+", "Leave the % out"),
        ("d -> t || _ a ;", "ends with its line"),
        ("d @-> t", "leftmost and longest"),
        ("\u0301 -> ∅", "part of the letter before it"),
    ],
)
def test_a_faulty_rule(rule, message):
    with pytest.raises(crs.FileError) as caught:
        with_rules(rule)
    [problem] = caught.value.problems
    assert message in str(problem) and problem.place.line == 7


@pytest.mark.parametrize("declaration", ["= (?=a).", "= (a)\\1", "except a"])
def test_a_type_that_is_not_regular_in_segments(declaration):
    with pytest.raises(crs.FileError, match="a sound rule cannot use X"):
        crs.parse(f"variable X {declaration}\nphonology\n  a -> b / X _")


def test_the_new_keywords_are_still_names():
    text = "meanings phonology segments\ntable t\n  phonology <S>a\n  segments <S>b\nword x t"
    assert crs.parse(text).synth("x", "segments") == ["xb"]


def test_an_expansion_does_not_turn_a_letter_into_a_variable():
    morphology = crs.parse("meanings pl\ntable t\n  pl <S>S\nphonology\n  S -> z\nword dog t")
    assert crs.parse(morphology.expand()).synth("dog", "pl") == ["dogz"]


SUFFIXES = "table s\n  x <S>+a\n  y <S>+pak\nalternation f\n  <S>k -> <S>g\n"
HARMONY = (
    "variable B = .*a[^ai]*\nvariable F = .*i[^ai]*\n"
    "({w},{x},B,B+lar,{w})\n({w},{x},F,F+lir,{w})\n({w},{y},X,X+ki,{w})"
)


@pytest.mark.parametrize(
    ("rules", "word", "expected"),
    [
        ("({w},{x},X,X+X,{w})", "pampampampan", ["x"]),
        ("({w},{x},X,X+X,{w})", "pampampan", []),
        ("({w},{x},X,iN+X+ta,{w})", "inimpantata", ["x"]),
        ("({w},{x},X,iN+X+ta,{w})", "inimpanta", []),
        ("({w},{x},X,X+,{w})\n({w},{y},X,X+a,{w})", "pana", ["x,y", "y"]),
        (HARMONY, "panlar" + "kilir" * 15, ["x,y"]),
        (HARMONY, "panlarkilar", []),
        (SUFFIXES + "table t = (s f)*", "pam" + "pag" * 12, ["y"]),
        (SUFFIXES + "table t = (s f)*", "panapag", ["x,y"]),
        (SUFFIXES + "table t = s* f", "pampakpag", ["y"]),
    ],
)
def test_endless_lexicons(rules, word, expected):
    entry = "word paN t" if "table t" in rules else "({w},{},X,X,{0})\nword paN w"
    morphology = crs.parse(f"meanings x y\nvariable X = .*\n{rules}\n{entry}\n{TIDY}")
    assert analyses(morphology, word) == [f"paN {each}" for each in expected]
    for reading in morphology.analyze(word):
        assert morphology.why("paN", reading.meanings, word)


def test_many_optional_sites_stop_synthesis_but_not_analysis():
    morphology = with_rules("a (->) b", "a" * 40)
    assert analyses(morphology, "ab" * 20) == ["a" * 40]
    with pytest.raises(crs.LimitError, match="more variants than the limit"):
        morphology.synth("a" * 40)


def test_guesses_about_the_right_context_do_not_multiply():
    rules = "k -> g / V _ + V\n∅ -> i / C + _ C C\n+ -> ∅\ng -> k / _ .#.\n" * 25
    assert analyses(with_rules(rules.strip(), "tak+ak+nk"), "tagakink") == ["tak+ak+nk"]


BOUNDARY = """\
meanings pl loc
variable A = .*
variable B = .*
table num
  pl <S>+ler
table case
  loc <S>+de
alternation cleanup
  <A>+<B> -> <A><B>
alternation done
  <A>+<B> -> -
table noun = num? case? cleanup* done
word ev noun
"""


def test_quintuples_with_no_end_backward_answer_as_their_index_does(tmp_path, monkeypatch):
    monkeypatch.setenv("CRS_CACHE", "off")
    (tmp_path / "b.crs").write_text(BOUNDARY)
    assert run("compile", "-m", tmp_path / "b.crs", "-o", tmp_path / "b.crsc").status == 0
    words = ["evlerde", "evler", "ev", "evde", "ev+de", "xyz"]
    plain, compiled = (
        run("analyze", "-m", tmp_path / name, *words) for name in ("b.crs", "b.crsc")
    )
    assert plain == compiled and "evlerde  ev  pl,loc" in plain.out
    assert crs.parse(BOUNDARY).trace("evlerde").proofs


def test_a_context_in_a_table_is_sent_to_a_phonology_block():
    with pytest.raises(crs.CrsError, match="belongs in a `phonology` block"):
        crs.parse("table w\n  {} <S>d -> <S>t / _#\nword bund w")


@pytest.mark.parametrize(
    ("members", "word", "form"),
    [("iaaː", "bataː", "bat"), ("iaː", "bata", "bata"), ("cch", "ach", "a"), ("ch", "ach", "ach")],
)
def test_a_declared_segment_in_a_class(members, word, form):
    text = f"segments aː ch\nvariable X = [{members}]\nphonology\n  X -> ∅ / _ #\nword {word} 0"
    assert crs.parse(text).synth(word) == [form]


def test_insertions_that_double_a_word_stop_at_the_limit():
    with pytest.raises(crs.LimitError, match="longer than the limit"):
        with_rules("\n".join(["∅ -> a / _"] * 30), "ab").synth("ab")
