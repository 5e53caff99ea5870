"""Phrases, names and loosely worded requests."""

import pytest
from support import bundled, run

import crs

pytestmark = pytest.mark.filterwarnings("ignore:left as typed")
CZECH = """\
Jan Novák                 | voc             | Jane Nováku
vážený pan ředitel        | voc             | vážený pane řediteli
paní Jana Nováková        | dat             | paní Janě Novákové
pan Jan Novák             | dat             | panu Janu Novákovi
Saša Novák                | dat             | Sašovi Novákovi
Saša Nováková             | dat             | Saše Novákové
Jana Novák                | dat             | Janě Novák
Novák Jan                 | voc             | Nováku Jane
Xaver Bžunda              | voc             | Xavere Bžundo
prof. Eva Malá, CSc.      | dat             | prof. Evě Malé, CSc.
Ludwig van Beethoven      | gen             | Ludwiga van Beethovena
Karel IV.                 | gen             | Karla IV.
Anna Nováková-Svobodová   | dat             | Anně Novákové-Svobodové
JAN  NOVÁK                | voc             | JANE  NOVÁKU
Hradec Králové            | loc             | Hradci Králové
České Budějovice          | loc             | Českých Budějovicích
Ústí nad Labem            | ins             | Ústím nad Labem
Frýdek-Místek             | loc             | Frýdku-Místku
New York                  | loc             | New Yorku
San Francisco             | loc             | San Franciscu
Bžundov nad Labem         | gen             | Bžundova nad Labem
Liptovský Mikuláš         | acc             | Liptovský Mikuláš
svatý Mikuláš             | acc             | svatého Mikuláše
se bát                    | pres,p1,sg      | se bojím
Praha 5                   | loc             | Praze 5
Bosna a Hercegovina       | loc             | Bosně a Hercegovině
Spojené státy americké    | loc             | Spojených státech amerických
ulice Jana Palacha        | loc             | ulici Jana Palacha
ministerstvo zdravotnictví | loc            | ministerstvu zdravotnictví
ministerstvo financí      | pl,dat          | ministerstvům financí
červená tužka             | pl,gen          | červených tužek
velmi dobrý přítel        | pl,nom          | velmi dobří přátelé
dvacátý první             | masc,sg,gen     | dvacátého prvního
dvě stě                   | gen             | dvou set
pět velkých mužů          | dat             | pěti velkým mužům
pět velkých mužů          | acc             | pět velkých mužů
bát se                    | pres,p1,sg      | bojím se
bát se                    | neg,past,fem,sg | nebála se
česko-slovenský           | fem,sg,gen      | česko-slovenské
Petr                      | voc             | Petře
PETR                      | voc             | PETŘE
Žena                      | pl,gen          | Žen
Neratovice                | loc             | Neratovicích
moct                      | past,fem,sg     | mohla
dva                       | pl,gen          | dvou
dobrý                     | pl,gen          | dobrých
kalhoty                   | gen             | kalhot
"""
TOY = """\
category pos = noun adj
category number = sg pl
category case = nom acc
table n : noun
  sg,nom  <S>
  sg,acc  <S>m / <S>n
  pl,case <S>s
table a extends n : adj
word lup n
word magn a
"""
RULES = "phrase\n  lemma nom\n  head noun adj\n  agree adj noun in number case\n"


def rows(text):
    return [tuple(cell.strip() for cell in line.split("|")) for line in text.splitlines()]


@pytest.mark.parametrize(("lemma", "meanings", "form"), rows(CZECH))
def test_czech(lemma, meanings, form):
    assert bundled("czech").synth(lemma, meanings, guess=True)[0] == form


@pytest.mark.parametrize(
    ("lemma", "meanings", "form"),
    [
        ("Brandýs nad Labem-Stará Boleslav", "loc", "Brandýse nad Labem-Staré Boleslavi"),
        ("Windows server", "ins", "Windows serverem"),
        ("USB kabel", "ins", "USB kabelem"),
        ("modré oči", "ins", "modrýma očima"),
        ("malé dítě", "pl,nom", "malé děti"),
        ("něco nového", "ins", "něčím novým"),
        ("pět set", "gen", "pěti set"),
        ("milion lidí", "dat", "milionu lidí"),
        ("stát se", "pres,p1,sg", "stanu se"),
        ("nový e-mail", "pl,gen", "nových e-mailů"),
        ("Tomáš Hezký", "dat", "Tomáši Hezkému"),
        ("Martina Svoboda", "dat", "Martině Svoboda"),
        ("já", "dat", "mně"),
        ("děti", "gen", "dětí"),
        ("ona", "ins", "jí"),
        ("nebýt", "pres,p1,sg", "nejsem"),
        ("dělat", "imp,sg", "dělej"),
    ],
)
def test_czech_without_guessing(lemma, meanings, form):
    assert bundled("czech").synth(lemma, meanings)[0] == form


@pytest.mark.parametrize(
    ("lemma", "meanings"),
    [("žena", "gen"), ("ženy", "sg,dat"), ("České Budějovice", "sg,loc")],
)
def test_what_is_unclear_or_impossible_is_still_refused(lemma, meanings):
    assert bundled("czech").synth(lemma, meanings) == []


@pytest.mark.parametrize("meanings", ["sg", "gen"])
def test_half_a_request_is_not_answered_by_guessing_that_nothing_changes(meanings):
    assert "blorbka" not in bundled("czech").synth("blorbka", meanings, guess=True)


def test_an_unknown_word_of_a_phrase_is_inflected_only_as_a_guess():
    result = run("synth", "Jan Bžunda", "voc")
    assert (result.status, result.out) == (1, "")
    assert "no lexicon has Bžunda" in result.err
    assert repr(bundled("czech").synth("Jan Bžunda", "voc", guess=True)) == "[Guess('Jane Bžundo')]"


def test_latin_declares_its_own_agreement():
    latin = bundled("latin")
    assert latin.synth("res publica", "gen") == ["rei publicae"]
    assert latin.synth("pater familiae", "pl,dat") == ["patribus familiae"]
    assert "rerum publicarum" in str(latin.table("res publica"))


def test_nothing_is_forgiven_without_a_phrase_block():
    requests = [("magn lup", "acc"), ("LUP", "sg,nom"), ("lup", "pl")]
    strict, loose = crs.parse(TOY), crs.parse(TOY + RULES)
    assert [strict.synth(*each) for each in requests] == [[], [], []]
    assert [loose.synth(*each) for each in requests] == [
        ["magnm lupm", "magnm lupn", "magnn lupm", "magnn lupn"],
        ["LUP"],
        ["lups"],
    ]


def test_a_meaning_that_nobody_asked_for_is_not_filled_in():
    text = "category polarity = neg\ntable v\n  sg,nom <S>\n  neg,pl,nom ne<S>\nword x v\n"
    assert crs.parse(TOY + RULES + text).synth("x", "pl,nom") == []


def test_a_compiled_file_keeps_the_phrase_rules(tmp_path):
    (tmp_path / "toy.crs").write_text(TOY + RULES)
    run("compile", "-m", tmp_path / "toy.crs", "-o", tmp_path / "toy.crsc")
    result = run("synth", "-m", tmp_path / "toy.crsc", stdin="magn lup\tpl,acc\nLUP\tpl\n")
    assert result.out == "magn lup\tpl,acc\tmagns lups\nLUP\tpl\tLUPS\n"


def test_tables_and_tags():
    czech = bundled("czech")
    table = czech.table("červená tužka", "pl")
    assert [each.form for each in table][:2] == ["červené tužky", "červených tužek"]
    assert czech.synth("Jan Novák", "Case=Voc|Number=Sing", tags="ud") == ["Jane Nováku"]


def test_why_names_each_words_role():
    explanation = bundled("czech").why("Hradec Králové", "loc", "Hradci Králově")
    assert not explanation
    assert "gives Hradci Králové, not Hradci Králově" in explanation.reason
    assert "Králové: stays" in repr(explanation)
    assert bundled("czech").why("PETR", "voc", "PETŘE")


def test_a_verbs_table_starts_with_the_usual_forms():
    lines = str(bundled("czech").table("dělat")).splitlines()
    titles = ["pres", "past", "imp", "neg,pres", "pres,conv"]
    assert sorted(titles, key=lines.index) == titles


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("agre adj noun in case", "Did you mean 'agree'"),
        ("agree adj noun", "For example: agree adj noun in"),
        ("agree adj noun in cas", "unknown category 'cas'"),
        ("stay nuon acc", "unknown meaning 'nuon'"),
        ("lemma", "incomplete"),
        ("count noun pl", "For example: count num takes"),
        ("count noun takes pl as sg|pl", "a choice of several"),
        ("skip /[a/", "not a valid regular expression"),
        ("skip /a b/", "not closed"),
        ("loan /a/ as sg", "incomplete"),
    ],
)
def test_a_faulty_line_is_named(line, message):
    with pytest.raises(crs.FileError, match=message) as error:
        crs.parse(f"{TOY}phrase\n  {line}\n")
    assert error.value.problems[0].place.line == 12


def test_a_phrase_has_a_limit():
    with pytest.raises(crs.LimitError, match="more words than the limit"):
        crs.parse(TOY + RULES).synth("magn " * 50 + "lup", "acc")


def test_a_guess_in_another_class_does_not_call_the_lemma_unknown():
    result = run("synth", "--guess", "Svoboda", "fem,sg,dat")
    assert result.err == "guess: Svoboda is in the lexicon only as another kind of word\n"
