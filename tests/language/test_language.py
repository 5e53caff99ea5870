"""Each construct of the pattern language, as a tiny grammar with its whole output."""

import pickle

import pytest
from support import run

import crs

NOUNS = """
category pos = noun
category gender = masc fem
category number = sg pl
category case = nom gen dat
styles coll
table rosa : noun fem
  lemma <S>a
         sg      pl
  nom    <S>a    <S>ae
  gen    <S>ae   <S>arum / <S>um[coll]
  dat    <S>ae   <S>is
"""


def paradigm(text, lemma):
    """`meanings=forms` for each cell, checked against synthesis, analysis and the expansion."""
    morphology = crs.parse(text)
    cells = morphology.table(lemma).cells
    assert crs.parse(morphology.expand()).table(lemma).cells == cells
    for meanings, forms in cells.items():
        assert morphology.synth(lemma, meanings) == forms
        for form in forms:
            assert (lemma, meanings) in [(r.lemma, r.meanings) for r in morphology.analyze(form)]
    shown = (",".join(m for m in cell if m not in ("noun", "fem")) for cell in cells)
    return " ".join(f"{c}={'/'.join(f)}" for c, f in zip(shown, cells.values(), strict=True))


def test_a_grid_with_inherent_features_and_a_marked_variant():
    assert paradigm(f"{NOUNS}word via rosa", "via") == (
        "sg,nom=via sg,gen=viae sg,dat=viae pl,nom=viae pl,gen=viarum pl,gen,coll=vium pl,dat=viis"
    )
    morphology = crs.parse(f"{NOUNS}word via rosa")
    assert morphology.synth("via", "pl,dat") == morphology.synth("via", "fem,pl,dat") == ["viis"]
    assert morphology.synth("via", "masc,pl,dat") == []


@pytest.mark.parametrize(
    ("row", "column", "plural"),
    [
        ("pl,gen <S>orum", "pl,gen=<S>orum", "pl,nom=deae pl,gen=deorum pl,dat=deis"),
        ("pl,gen -", "pl,gen=-", "pl,nom=deae pl,dat=deis"),
        ("only nom", "only=nom", "pl,nom=deae"),
        (
            "pl,nom + dea -> dee",
            "pl,nom+=dee",
            "pl,nom=deae/dee pl,gen=dearum pl,gen,coll=deum pl,dat=deis",
        ),
        ("gen <S>o", "gen=<S>o", "pl,nom=deae pl,gen=deo pl,dat=deis"),
    ],
)
def test_exceptions_on_a_table_by_name_and_on_an_entry(row, column, plural):
    spellings = [
        f"table dea extends rosa\n  {row}\nword dea dea",
        f"exception odd\n  {row}\nword dea rosa odd",
        f"word dea rosa {column}",
    ]
    for spelling in spellings:
        grammar = f"{NOUNS}{spelling}\nword via rosa"
        assert paradigm(grammar, "dea").endswith(f" {plural}")
        assert paradigm(grammar, "via") == paradigm(f"{NOUNS}word via rosa", "via")


VERBS = """
category polarity = neg
category tense = pres past
category number = sg pl
table endings
  sg <S>m
  pl <S>me
table negation
  {} <S>
  neg ne<S>
table verb
  lemma <S>t
  stem present = <S>
  pres <present> then endings
  past <S>l
  then negation
"""


def test_an_exception_reaches_into_a_composed_table_and_before_or_after_its_then():
    assert paradigm(f"{VERBS}word byt verb present=jse pres,pl=jsme neg,pres,sg=neni", "byt") == (
        "neg,pres,sg=neni neg,pres,pl=nejsme neg,past=nebyl pres,sg=jsem pres,pl=jsme past=byl"
    )
    assert paradigm(f"{VERBS}word dat verb neg=- present=-", "dat") == "past=dal"


def test_like_a_word_carries_spelt_out_stems_over():
    grammar = f"{VERBS}word prat =brat\nword brat verb present=bere\nword sebrat =brat"
    assert crs.parse(grammar).synth("sebrat", "pres,sg") == ["seberem"]
    assert crs.parse(grammar).synth("prat", "pres,sg") == ["perem"]


@pytest.mark.parametrize(
    ("word", "softened"),
    [
        ("ruk", "ruc"),
        ("mouch", "mouš"),
        ("noh", "noz"),
        ("žen", "žen"),
        ("h", "h"),
        ("sg", "sz/sg"),
    ],
)
def test_the_first_rule_of_an_alternation_that_matches_applies(word, softened):
    grammar = """
alternation soft
  <S>ch -> <S>š
  <S>h -> <S>z
  <S>k -> <S>c
  <S>g -> <S>z / <S>g
table t
  {} <S|soft>
"""
    assert paradigm(f"{grammar}word {word} t", word) == f"={softened}"


def test_sequence_choice_option_nesting_and_unification():
    grammar = """
category number = sg pl
meanings def
feature poss = number
table number
  sg <S>
  pl <S>ler
table owner
  poss.sg <S>im
  pl,poss.pl <S>imiz
table article
  def el<S>
table noun = number (owner | article)?
word ev noun"""
    assert paradigm(grammar, "ev") == (
        "sg=ev sg,def=elev sg,poss.sg=evim pl=evler pl,def=elevler "
        "pl,poss.sg=evlerim pl,poss.pl=evlerimiz"
    )


def test_types_inherit_from_several_parents_and_serve_in_requests():
    grammar = """
category form = fin part
category voice = act pass
type participle = part
type passive = pass
type gerundive : participle passive
table t
  gerundive ge<S>t
  fin,voice <S>e
word leb t"""
    assert paradigm(grammar, "leb") == "fin,act=lebe fin,pass=lebe part,pass=gelebt"
    assert crs.parse(grammar).synth("leb", "gerundive") == ["gelebt"]


def test_a_product_unifies_meanings_and_strings():
    grammar = """
category stem-form = I II
category voice = act pass
variable C = [ktb]
partial melody
  act V=a
  pass V=u
  II,pass -
partial template
  form <C1><V><C2><X><V><C3>
  I X=
  II X=<C2>
partial ending
  form <Body><Last><C3>
  voice Last=<V>
table verb
  lemma <C1><C2><C3>
  product melody template ending
word ktb verb"""
    assert paradigm(grammar, "ktb") == "I,act=katab I,pass=kutub II,act=kattab"


COMPOUNDS = """
meanings link noun
bound link
compound link+ noun
table n
  noun <S>
  link <S>
word a n
word aa n
"""


def test_a_compound_has_every_split_and_each_reading_inflects_back():
    morphology = crs.parse(COMPOUNDS)
    readings = morphology.analyze("aaa")
    assert sorted(reading.lemma for reading in readings) == ["a+a+a", "a+aa", "aa+a"]
    assert {tuple(morphology.synth(r.lemma, r.meanings)) for r in readings} == {("aaa",)}
    assert [str(reading.meanings) for reading in morphology.analyze("a")] == ["noun"]


def test_exponentially_many_splits_are_counted_not_listed():
    assert crs.parse(COMPOUNDS).analyze("a" * 150 + "b") == []
    with pytest.raises(crs.LimitError, match=r"a compound in [\d,]{30,} ways"):
        crs.parse(COMPOUNDS).analyze("a" * 150)


def test_a_start_table_takes_any_word(tmp_path):
    path = tmp_path / "verbs.crs"
    path.write_text(VERBS, encoding="utf-8")
    assert run("synth", "-m", path, "--start", "endings", "xy", "pl").out == "xyme\n"
    assert run("analyze", "-m", path, "--start", "negation", "nex").out == "nex  nex\nnex  x  neg\n"
    assert "Did you mean 'endings'" in run("synth", "-m", path, "--start", "ending", "x").err


def test_a_morphology_from_python_values():
    def strong(lemma, cell):
        if cell == {"pl", "gen"}:
            return None
        return [lemma.replace("a", "ä") + "e", f"{lemma} s"] if "pl" in cell else lemma

    morphology = crs.build(
        categories={"number": "sg pl", "case": ["nom", "gen"]},
        paradigms={"strong": strong, "weak": {"sg,case": "<S>", "pl,case": "<S>en"}},
        entries=[("Baum", "strong"), ("Frau", "weak"), ("Traum", "=Baum")],
    )
    morphology = pickle.loads(pickle.dumps(morphology))
    assert morphology.synth("Traum", "pl,nom") == ["Träume", "Traum s"]
    assert morphology.synth("Baum", "pl,gen") == []
    assert [(r.lemma, str(r.meanings)) for r in morphology.analyze("Bäume")] == [("Baum", "pl,nom")]
    assert morphology.synth("Frau", "pl,gen") == ["Frauen"]


def test_awkward_characters_survive_the_expansion():
    grammar = r"""
boundary "#"
meanings a
variable X = .+
({1}, {a}, X, "X, \X\<\#\"", {2})
({2}, {}, X, \#X#, {0})
word "New York" 1
word \#tag 0"""
    assert paradigm(grammar, "New York") == 'a=#New York, X<#"'
    assert paradigm(grammar, "#tag") == "=#tag"


BROKEN = [
    ("variable X = .\nvariable Y = .\n({1}, {}, X, Y, {0})", "3:14", "Y is on the right side only"),
    ("meanings nom\n({1}, {nmo}, a, b, {0})", "2:8", "Did you mean 'nom'"),
    ("({1}, {}, a b, c, {0})", "1:13", "Quote a side"),
    ("({0}, {}, a, b, {0})", "1:3", "no rule may have the label 0"),
    ("({1}, {}, <stem>, <stem>, {0})", "1:11", "variable stem = .+"),
    ("variable X = [a", "1:16", "not a valid regular expression"),
    ("meanings a a", "1:12", "duplicate meaning 'a'"),
    ("tabel x\n  a b", "1:1", "Did you mean 'table'"),
    ("include nowhere.crs", "1:9", "there is no file"),
    ("table a extends b\ntable b extends a", "2:17", "a → b → a"),
    ("table a = b\ntable b = a", "2:11", "a → b → a"),
    ("table a = (b", "1:11", "not closed"),
    (f"{NOUNS}table x extends rosa\n  sg,pl <S>", "14:3", "can never unify"),
    (f"{NOUNS}table m\n  masc <S>\ntable x = rosa m", "15:11", "can never unify"),
    (f"{NOUNS}  nom <S>a", "13:7", "1 cell, but the grid has 2 columns"),
    (f"{NOUNS}table x extends rosa\n  sg,nom homo", "14:10", "word -> form"),
    (f"{NOUNS}table x extends rosa\n  sg,nom <S|sfot>", "14:10", "unknown table 'sfot'"),
    (f"{NOUNS}word via rossa", "13:10", "Did you mean 'rosa'"),
    (f"{NOUNS}word via rosa mask", "13:15", "Did you mean 'masc'"),
    (f"{NOUNS}word via =vita", "13:10", "no entry 'vita'"),
    (f"{NOUNS}word nox rosa S=noct", "13:10", "nox does not fit rosa"),
]


@pytest.mark.parametrize(("text", "position", "said"), BROKEN, ids=[case[2] for case in BROKEN])
def test_an_error_has_its_line_a_caret_and_a_remedy(text, position, said):
    with pytest.raises(crs.FileError) as caught:
        crs.parse(text, name="x.crs")
    assert f"x.crs:{position}: error: " in str(caught.value)
    assert said in str(caught.value)
    assert all(problem.remedy for problem in caught.value.problems)
    assert f"\n{' ' * (3 + int(position.split(':')[1]))}^\n" in str(caught.value)


def test_check_reports_every_kind_of_problem_in_one_run(tmp_path):
    path = tmp_path / "x.crs"
    path.write_text(
        """meanings idle
category number = sg pl
variable X = .+
variable X = .*
({1}, {}, Xa, X, {2})
({2}, {}, X, Xb, {2,9,0})
({3}, {}, X, X, {0})
({4}, {}, X, b, {0})
table half
  cells number
  sg <S>
word oo 1
""",
        encoding="utf-8",
    )
    result = run("check", "-m", path)
    assert result.status == 1
    for line, said in [
        (1, "meaning idle is unused"),
        (4, "duplicate variable 'X'"),
        (6, "no rule carries the continuation 9"),
        (6, "a cycle: 2 → 2"),
        (7, "label 3 is unreachable"),
        (8, "asymmetric rule"),
        (9, "half is incomplete: it has no form for pl"),
        (12, "the entry oo generates nothing"),
    ]:
        assert any(f"x.crs:{line}:" in each and said in each for each in result.out.split("\n"))


def test_the_test_command_reads_strings_and_explains_failures(tmp_path):
    (tmp_path / "g.crs").write_text(f"{NOUNS}word via rosa\nword on 0\nword no 0", encoding="utf-8")
    (tmp_path / "g.yaml").write_text(
        """Config:
  crs:
    Morphology: g.crs
Tests:
  Words:
    on: on
    no: no
    via+pl+dat: [viis, ~viabus]
    via+pl+nom: ~viae
    via+sg+gen: vii
""",
        encoding="utf-8",
    )
    result = run("test", tmp_path / "g.yaml")
    assert (result.status, result.out.splitlines()[-1]) == (1, "3 passed, 2 failed")
    assert "g.yaml:9: via+pl+nom: viae must not occur" in result.out
    assert "g.yaml:10: via+sg+gen: vii is missing: " in result.out
