"""Which pattern a lemma is guessed or learned to have, and what `takes` and `seldom` do to that."""

import random

import pytest
from support import bundled, run

import crs

PLURALS = """
category number = sg pl
variable Hissing = s|x|sh

table cat
  takes except <S><Hissing> <S>y
  sg   <S>
  pl   <S>s

table fox extends cat
  takes <S><Hissing>
  pl   <S>es

table city extends cat
  lemma <S>y
  sg   <S>y
  pl   <S>ies

exception plain-y
  takes <S>ay <S>ey

word cat cat
word dog cat
word key cat plain-y
word pony city
"""


def warnings_of(text):
    return [each.message for each in crs.parse(text).check() if each.severity == "warning"]


@pytest.mark.parametrize(
    ("entry", "is_taken"),
    [
        ("bus cat", False),
        ("BUS cat", False),
        ("bus fox", True),
        ("hat fox", False),
        ("day cat plain-y", True),
        ("hat cat plain-y", False),
        ("day fox plain-y", False),
        ("bus cat pl=busses", True),
    ],
)
def test_check_warns_of_a_lemma_that_its_pattern_does_not_take(entry, is_taken):
    found = [each for each in warnings_of(f"{PLURALS}word {entry}\n") if "not take" in each]
    assert len(found) == (not is_taken)


def test_a_spelling_dictionary_is_held_to_takes_and_not_explained_by_bound_cells(tmp_path):
    (tmp_path / "small.crs").write_text(
        "category case = nom gen dat voc\nmeanings wife\nbound wife\n"
        "table Novak\n  takes except <S>s\n  nom <S>\n  gen <S>a\n  dat <S>ovi\n  voc <S>e\n"
        "  wife <S>ova\n"
        "table Benes extends Novak\n  takes <S>s\n  voc <S>i\n"
        "table Novakova\n  lemma <S>a\n  nom|voc <S>a\n  gen <S>ej\n  dat <S>y\n"
        "word Toman Novak\nword Klaus Benes\nword Mala Novakova\n"
    )
    (tmp_path / "xx.aff").write_text("SFX P Y 3\nSFX P 0 a .\nSFX P 0 ovi .\nSFX P 0 e .\n")
    (tmp_path / "xx.dic").write_text("5\nFuchs/P\nUrban/P\nUrbanova\nUrbanovej\nUrbanovy\n")
    learned = run("learn", "-m", tmp_path / "small.crs", "--hunspell", tmp_path / "xx.dic").out
    entries = [line for line in learned.splitlines() if "\t" in line and line[0] != "#"]
    assert entries == ["Fuchs\tBenes", "Urban\tNovak", "Urbanova\tNovakova"]


def test_an_entry_that_does_not_fit_still_inflects():
    assert crs.parse(f"{PLURALS}word bus cat\n").synth("bus", "pl") == ["buss"]


def test_a_guess_passes_over_the_commoner_pattern():
    assert crs.parse(PLURALS).synth("bus", "pl", guess=True) == ["buses"]


def test_learning_passes_over_it_too(tmp_path):
    (tmp_path / "plurals.crs").write_text(PLURALS)
    assert run("learn", "-m", tmp_path / "plurals.crs", "bus", "sg=bus").out == "bus\tfox\n"


@pytest.mark.parametrize(
    "declared", ["meanings takes", "category takes = a", "meanings a\ntype takes = a"]
)
def test_an_older_file_may_use_the_keyword_as_a_name(declared):
    morphology = crs.parse(f"{declared}\ntable t\n  takes <S>s\nword cat t\n")
    assert [each.form for each in morphology.table("cat")] == ["cats"]


@pytest.mark.parametrize(
    "line", ["takes <S>a except", "takes except <S>a except <S>b", "takes <S|f>"]
)
def test_a_faulty_line_is_an_error(line):
    with pytest.raises(crs.FileError, match=":3:"):
        crs.parse(f"meanings pl\ntable t\n  {line}\n  pl <S>s\n")


@pytest.mark.parametrize(
    ("lemma", "meanings", "form"),
    [
        ("Vrkoč", "masc,sg,voc", "Vrkoči"),
        ("Glumpes", "masc,sg,voc", "Glumpesi"),
        ("Glumpin", "masc,sg,voc", "Glumpine"),
        ("Glumpáth", "masc,sg,voc", "Glumpáthe"),
        ("Glumpyně", "masc,sg,dat", "Glumpyňovi"),
        ("Glumpó", "masc,sg,voc", "Glumpó"),
        ("Glumpů", "masc,sg,gen", "Glumpů"),
        ("Glumpowski", "masc,sg,gen", "Glumpowského"),
        ("Glumpskij", "masc,sg,gen", "Glumpského"),
        ("Šmec", "masc,sg,gen", "Šmece"),
        ("Glumpc", "masc,sg,voc", "Glumpci"),
        ("Bachr", "masc,sg,voc", "Bachře"),
        ("Brek", "masc,sg,gen", "Breka"),
        ("Glumpowska", "fem,sg,gen", "Glumpowské"),
        ("Glumpagua", "sg,loc", "Glumpagui"),
        ("Glumpov", "sg,loc", "Glumpově"),
        ("Glumpov", "masc,sg,loc", "Glumpovovi"),
        ("Glumpoměř", "sg,loc", "Glumpoměři"),
        ("Glumpany", "pl,loc", "Glumpanech"),
        ("Glumpek", "feminine,sg,dat", "Glumpkové"),
        # Known in another class
        ("Jitka", "masc,sg,dat", "Jitkovi"),
        ("Honza", "fem,sg,dat", "Honze"),
        ("Svoboda", "fem,sg,dat", "Svoboda"),
        ("Novák", "fem,sg,dat", "Novák"),
        ("Ota", "surname,feminine,sg,nom", "Otová"),
        ("daleko", "noun,sg,gen", "daleka"),
    ],
)
def test_the_first_czech_guess(lemma, meanings, form):
    assert bundled("czech").synth(lemma, meanings, guess=True)[0] == form


@pytest.mark.parametrize(
    ("lemma", "meanings"), [("Praha", "pl,gen"), ("nůžky", "sg,gen"), ("Jana", "feminine,sg,nom")]
)
def test_a_cell_that_an_entry_lacks_is_not_guessed(lemma, meanings):
    assert bundled("czech").synth(lemma, meanings, guess=True) == []


def test_tags_and_tables_ask_for_another_class_too():
    czech = bundled("czech")
    tags = "Animacy=Anim|Case=Dat|Gender=Masc|Number=Sing"
    assert czech.synth("Jitka", tags, tags="ud", guess=True) == ["Jitkovi"]
    assert czech.synth("Jitka", tags, tags="ud") == []
    assert {each.source for each in czech.table("Jitka", "masc", guess=True)} == {"guess"}


@pytest.mark.parametrize(
    ("lemma", "meanings", "form"),
    [
        ("Havel", "surname,feminine,sg,dat", "Havlové"),
        ("Černý", "feminine,sg,nom", "Černá"),
        ("Krejčí", "feminine,sg,ins", "Krejčí"),
        ("Svoboda", "family,pl,gen", "Svobodových"),
        ("Novotný", "family,pl,nom", "Novotní"),
        ("Karel", "possessive", "Karlův"),
        ("Olga", "possessive", "Olžin"),
    ],
)
def test_what_is_made_from_a_name_is_analysed_under_its_own_lemma(lemma, meanings, form):
    czech = bundled("czech")
    assert czech.synth(lemma, meanings)[0] == form
    readings = czech.analyze(form)
    assert readings
    assert not any(each.meanings & {"feminine", "family"} for each in readings)
    assert not any(each.meanings >= {"noun", "possessive"} for each in readings)


def test_no_guess_puts_an_ending_after_a_sound_that_cannot_take_it():
    impossible = ("ěe", "ěa", "ěo", "ůe", "ůa", "óe ", "ďy", "ťy", "ňy", "šy", "žy", "čy", "řy")
    impossible += ("ňi", "ňe", "ťi", "ťe", "ďi", "ďe", "kě", "hě", "rě", "lě", "uě", "iě", "oě")
    endings = "a e ě i o u y á é í ó ů ý ia ea ua io ňa ťo ša ďa že ň ť š k ch r l s c ec ek"
    choose, czech = random.Random(3), bundled("czech")
    for ending in endings.split():
        lemma = choose.choice(["Glup", "Brov", "Šmid"]) + ("a" if ending[0] in "ňťšďžkcrls" else "")
        for gender in ("masc", "fem", "inan", "neut"):
            for reading in czech.table(lemma + ending, f"noun,{gender}", guess=True):
                assert not any(pair in f"{reading.form} " for pair in impossible), reading
