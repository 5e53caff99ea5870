"""Everyday Czech: the usual form comes first, and tags are those of the treebanks."""

import json
from pathlib import Path

import pytest
from support import bundled, need_module

FIRST_FORMS = """\
paní pl,gen paní; manžel sg,voc manželi; ážio pl,gen ážií; chleba sg,acc chleba; léto pl,gen let
hledaný comp,masc,sg,nom hledanější; právo sg,loc právu; písmeno sg,dat písmenu; síť pl,nom sítě
veledílo pl,gen veleděl; kakao pl,ins kakai; lord pl,nom lordi; bohém pl,nom bohémové
kolegyně pl,gen kolegyň; potok sg,gen potoka; ruka pl,ins rukama; kluk pl,ins,coll klukama
mléko sg,gen mléka; mléko sg,gen,coll mlíka; být inf,coll bejt; 20letý fem,sg,gen 20leté
přijít past,masc,sg,with-jsi přišels; modrý fem,pl,ins,dual modrýma
socializmus sg,gen socializmu; Španěl sg,voc Španěli; smrt pl,ins smrtěmi; rodič pl,nom rodiče
jít fut,p1,sg,coll pudu; Stříbro loc Stříbře; český comp,masc,sg,nom češtější
ocet sg,gen octa; oves sg,gen ovsa; pouto sg,loc poutu; proud sg,loc proudu; zápas sg,loc zápase
konto sg,loc kontě; úchyl pl,nom úchylové; cíl pl,loc cílech; hýbat pres,p3,sg hýbe
přesvědčit imp,p2,pl přesvědčte; onemocnět imp,p2,sg onemocni; lámat imp,p2,sg lámej
pospíšit imp,p2,pl pospěšte; obejmout past,fem,sg objala; Nymburk loc Nymburce; Kosovo loc Kosovu"""
LEMMAS = """\
vesmíru vesmír; děje děj; unikátní unikátní; nejenom nejenom; on-line on-line; přišels přijít
kohos kdo; žes že; klukama kluk; dobrejma dobrý; bejt být; mlíko mléko; vokno okno; zejtra zítra
20letý 20letý; třiatřicetiletého třiatřicetiletý; pětipatrovém pětipatrový; tzv takzvaný
č číslo; ekofarmě ekofarma; odklízením odklízení; socialismu socializmus
Frýdku-Místku Frýdek-Místek; intenzívního intenzivní; krise krize; knihus kniha
rádas rád; ouřad úřad; tátovejch tátův; dvaapůlletý dvaapůlletý
třistametrový třistametrový; dvaadvacítka dvaadvacítka; termočlánku termočlánek
sociálněprávní sociálněprávní; žluťoučký žluťoučký; šetřte šetřit; šlapte šlapat; jezďte jezdit
nesmírnou nesmírný; neúnavně neúnavně; kožiše kožich; šlofíka šlofík; plusy plus; plazmy plazma"""
TAGS = [
    ("se", "prague", "P7-X4----------"),
    ("již", "prague", "Db-------------"),
    ("by", "prague", "Vc----------I--"),
    ("očima", "prague", "NNFD7-----A----"),
    ("vzhledem", "prague", "RF-------------"),
    ("dnes", "ud", "ADV"),
    ("abych", "ud", "SCONJ"),
    ("co", "ud", "PRON|Animacy=Inan|Case=Nom|PronType=Int,Rel"),
    ("rukama", "ud", "NOUN|Case=Ins|Gender=Fem|Number=Dual"),
    (
        "trvající",
        "ud",
        "ADJ|Aspect=Imp|Case=Nom|Gender=Fem|Number=Sing|Polarity=Pos|Tense=Pres|VerbForm=Part"
        "|Voice=Act",
    ),
]


def rows(text):
    return [row.split() for line in text.splitlines() for row in line.split(";")]


@pytest.mark.parametrize(("lemma", "meanings", "form"), rows(FIRST_FORMS))
def test_the_first_form(lemma, meanings, form):
    assert bundled("czech").synth(lemma, meanings)[0] == form


@pytest.mark.parametrize(("word", "lemma"), rows(LEMMAS))
def test_a_reading_has_the_lemma(word, lemma):
    assert lemma in [reading.lemma for reading in bundled("czech").analyze(word)]


@pytest.mark.parametrize("word", ["existován", "zívnuta", "spěcháno", "stárnutý", "přišelss"])
def test_a_form_that_nobody_uses_is_unknown(word):
    assert not bundled("czech").analyze(word)


@pytest.mark.parametrize(("word", "scheme", "tag"), TAGS)
def test_tags(word, scheme, tag):
    czech = bundled("czech")
    assert tag in [czech.tag(reading, scheme) for reading in czech.analyze(word)]


def test_a_request_for_a_man_gets_no_feminine_surname():
    tags = "PROPN|Animacy=Anim|Case=Nom|Gender=Masc|Number=Sing"
    assert bundled("czech").synth("Novák", tags, tags="ud") == ["Novák"]


def every_kind_of_reading(czech):
    """The readings of one word for each pattern, and of the words that have no entry."""
    workbench = czech._workbench
    entries = workbench.interpreter.description.dictionary.items()
    lemmas = {label: lemma for lemma, labels in entries for label in labels}
    paradigms = (workbench.interpreter.entry_paradigm(w, label) for label, w in lemmas.items())
    readings = {reading.meanings: reading for paradigm in paradigms for reading in paradigm}
    free = [r for r in readings.values() if not {"feminine", "family"} & r.meanings]
    free = [r for r in free if not {"noun", "possessive"} <= r.meanings]
    shaped = [reading for word in ("14", "XIV", "20krát", "%") for reading in czech.analyze(word)]
    return free + shaped + workbench.lookup.affixes.with_clitics(free)


def test_every_ud_feature_is_one_that_the_validator_allows():
    data = Path(need_module("udtools").__file__).parent / "data" / "feats.json"
    allowed = json.loads(data.read_text(encoding="utf-8"))["features"]["cs"]
    czech, refused = bundled("czech"), {}
    for reading in every_kind_of_reading(czech):
        upos, *features = czech.tag(reading, "ud").split("|")
        for name, _, values in (feature.partition("=") for feature in features):
            permitted = allowed.get(name, {}).get("byupos", {}).get(upos, {})
            if not all(map(permitted.get, values.split(","))):
                refused[upos, name, values] = reading.form
    assert refused == {}


@pytest.mark.parametrize(
    ("lemma", "meanings", "impossible"),
    [
        ("brumača", "neut,pl,ins", "čy"),
        ("brumaňo", "fem,pl,nom", "ňi"),
        ("mys", "fem,pl,ins", "sě"),
    ],
)
def test_an_irregular_noun_is_no_model_for_any_stem(lemma, meanings, impossible):
    forms = bundled("czech").synth(lemma, f"noun,{meanings}", guess=True)
    assert [form for form in forms if impossible in form] == []
