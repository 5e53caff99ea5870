"""Tag schemes: the mapping format on a toy grammar, then the bundled mappings."""

import pickle
from collections import Counter
from functools import cache

import pytest
from support import BUNDLED, bundled, run
from toy_grammars import RULES, TOY

import crs
from crs.errors import FileError, RequestError


@pytest.fixture(scope="module")
def toy():
    return crs.parse(TOY)


def tags_of(morphology, word, scheme):
    return [morphology.tag(reading, scheme) for reading in morphology.analyze(word)]


@pytest.mark.parametrize(
    ("word", "scheme", "tags"),
    [
        ("unbiga", "ud", "ADJ|Gender=Fem|Number=Sing|Polarity=Neg"),
        ("cats", "ud", "NOUN|Gender=Fem|Number=Plur"),
        ("unbiga", "unimorph", "ADJ;FEM;SG;NEG"),
        ("cats", "unimorph", "N;PL"),
        ("cats", "short", "NP"),
        ("bigo", "short", "?-"),
    ],
)
def test_writing(toy, word, scheme, tags):
    assert tags_of(toy, word, scheme) == [tags]


@pytest.mark.parametrize(
    ("lemma", "scheme", "tags", "forms"),
    [
        ("big", "ud", "Number=Plur|Gender=Masc|ADJ", "bigi"),
        ("big", "ud", "Number=Plur", "bigi bige"),
        ("big", "ud", "Number=Sing|Gender=Fem,Masc", "bigo biga"),
        ("big", "ud", "Gender=Fem,ADJ,number=sing", "biga"),
        ("big", "ud", "Number=Plur|Gender=Masc|Polarity=Neg|Style=Coll", "unbigej"),
        ("big", "ud", "NOUN|Number=Plur", ""),
        ("cat", "ud", "PROPN|NameType=Geo|Number=Plur", "cats"),
        ("cat", "ud", "Number=Plur|Polarity=Neg", ""),
        ("cat", "ud", "_", "cat cats"),
        ("big", "unimorph", "SG;MASC/FEM;NEG;", "unbigo unbiga"),
        ("big", "unimorph", "MASC;SG;FORM", "bigi"),
        ("big", "unimorph", "FEM;SG;FORM", ""),
        ("big", "unimorph", "MASC;PL", "bigi"),
        # The scheme has no tag for coll, so all that it writes this way must come back.
        ("big", "unimorph", "ADJ;MASC;PL", "bigi bigej"),
    ],
)
def test_requests(toy, lemma, scheme, tags, forms):
    assert toy.synth(lemma, tags, tags=scheme) == forms.split()


def test_a_table_is_narrowed_without_defaults(tmp_path):
    (tmp_path / "toy.crs").write_text(TOY)
    result = run("table", "-m", tmp_path / "toy.crs", "--tags", "unimorph", "big", "FEM", "SG")
    assert sorted(result.out.splitlines()) == [
        "biga  big  ADJ;FEM;SG",
        "unbiga  big  ADJ;FEM;SG;NEG",
    ]


@pytest.mark.parametrize(
    ("scheme", "tags", "message"),
    [
        ("ud", "Numbr=Sing", "Did you mean 'Number=Sing'"),
        ("ud", "Gender=Fem,Nuet", "unknown ud tag 'Gender=Nuet'"),
        ("ud", "NameType=", "unknown ud tag"),
        ("unimorph", "ADJ;MSC", "Did you mean 'MASC'"),
        ("short", "NP", "for output only"),
        ("penn", "NNS", "Its schemes are: ud, unimorph, short."),
    ],
)
def test_bad_requests(toy, scheme, tags, message):
    with pytest.raises(RequestError, match=message):
        toy.synth("big", tags, tags=scheme)


def test_a_morphology_without_schemes_says_how_to_get_one():
    result = run("analyze", "-m", "hajic", "--tags", "ud", "nový")
    assert result.status == 2
    assert "`tags ud FILE`" in result.err


@pytest.mark.parametrize(
    ("scheme", "mapping", "line", "message"),
    [
        ("ud", "noun NOUN\nplural Number=Plur", 2, "unknown meaning 'plural'"),
        ("ud", "noun,! NOUN", 1, "expected a meaning"),
        ("ud", "# nouns\nnoun", 2, "incomplete"),
        ("ud", "noun Number=", 1, "is not a tag"),
        ("ud", "noun (NOUN PROPN)", 1, "is not a tag"),
        ("ud", "read NOUN", 1, "expected tags, `->` and tags"),
        ("ud", "noun NOUN\nnotation ud", 2, "too late"),
        ("unimorph", "pl Number=Plur", 1, "is not a tag"),
        ("own", "noun N", 1, "must begin with its notation"),
        ("own", "notation penn", 1, "unknown notation"),
        ("own", "notation positional a b\nnoun c=N", 2, "the places are: a b"),
        ("own", "notation positional a b\nnoun a=NN", 2, "PLACE=CHARACTER"),
    ],
)
def test_bad_mappings(tmp_path, scheme, mapping, line, message):
    (tmp_path / "map.tsv").write_text(mapping)
    (tmp_path / "toy.crs").write_text(f"{RULES}tags {scheme} map.tsv\n")
    with pytest.raises(FileError, match=message) as caught:
        tags_of(crs.load(tmp_path / "toy.crs"), "cat", scheme)
    assert str(caught.value.problems[0].place).endswith(f"map.tsv:{line}")


def test_schemes_survive_expansion_and_pickling(toy):
    tags_of(toy, "cat", "ud")
    for copy in (crs.parse(toy.expand()), pickle.loads(pickle.dumps(toy))):
        for scheme in ("ud", "unimorph", "short"):
            assert tags_of(copy, "unbigej", scheme) == tags_of(toy, "unbigej", scheme)
        assert copy.synth("big", "MASC;SG;FORM", tags="unimorph") == ["bigi"]


SCHEMES = [(name, s) for name in BUNDLED if name != "hajic" for s in ("ud", "unimorph")]


@cache
def paradigm_of_each_kind(name):
    """A few paradigms for each set of inherent features, and the cells that are new in each."""
    interpreter = bundled(name)._workbench.interpreter
    entries = interpreter.description.dictionary.items()
    lemma_of = {label: lemma for lemma, labels in entries for label in labels}
    seen, kinds, tried = set(), [], Counter()
    for label, lemma in lemma_of.items():
        inherent = interpreter.description.patterns[label].inherent
        tried[inherent] += 1
        if tried[inherent] > 5:
            continue
        laps = 1 if interpreter.is_infinite(lemma, label) else None
        paradigm = interpreter.entry_paradigm(lemma, label, laps=laps)
        if new := [reading for reading in paradigm if reading.meanings not in seen]:
            seen.update(reading.meanings for reading in new)
            kinds.append((paradigm, new))
    return kinds


@pytest.mark.parametrize(("name", "scheme_name"), SCHEMES)
def test_what_is_written_reads_back_to_its_cell_alone(name, scheme_name):
    scheme = bundled(name)._workbench.scheme(scheme_name)
    count = 0
    for paradigm, readings in paradigm_of_each_kind(name):
        for reading in readings:
            tags = scheme.write(reading)
            chosen = scheme.chooser(tags)(paradigm)
            assert reading in chosen, tags
            cell = {each.form for each in paradigm if each.meanings == reading.meanings}
            # UD allows no person on a conjunction or an adverb: aby and abych have one tag, and so
            # have kam and kams.
            if scheme_name == "ud" and tags.startswith("ADV"):
                chosen = [x for x in chosen if x.meanings ^ reading.meanings != {"with-jsi"}]
            assert {each.form for each in chosen} == cell or tags.startswith("SCONJ"), tags
            count += 1
    assert count > 10


@pytest.mark.parametrize(
    ("name", "word", "scheme", "tags"),
    [
        ("czech", "žen", "ud", "NOUN|Case=Gen|Gender=Fem|Number=Plur"),
        ("czech", "žen", "unimorph", "N;GEN;PL"),
        ("czech", "ženách", "unimorph", "N;ESS;PL"),
        ("czech", "dělali", "unimorph", "V.PTCP;ACT;PRF;ANIM;MASC;PL"),
        ("czech", "bych", "ud", "AUX|Aspect=Imp|Mood=Cnd|Number=Sing|Person=1|VerbForm=Fin"),
        ("czech", "čtením", "ud", "NOUN|Case=Ins|Gender=Neut|Number=Sing|VerbForm=Vnoun"),
        ("czech", "žen", "prague", "NNFP2-----A----"),
        ("czech", "nejnezajímavějšímu", "prague", "AAMS3----3N----"),
        ("czech", "nebudeme", "prague", "VB-P---1F-NAI--"),
        ("czech", "přišla", "prague", "VpFS----R-AAP--"),
        ("czech", "našemu", "prague", "PSIS3-P1-------"),
        ("czech", "si", "prague", "P7-X3----------"),
        ("czech", "ke", "prague", "RV--3----------"),
        ("czech", "pátou", "prague", "CrFS4----------"),
        ("czech", "14", "prague", "C=-------------"),
        ("latin", "amabamur", "unimorph", "V;IND;PASS;PST;1;PL;IPFV"),
        ("french", "chantâmes", "unimorph", "V;IND;PST;1;PL;PFV"),
        ("german", "Männern", "ud", "NOUN|Case=Dat|Gender=Masc|Number=Plur"),
        ("turkish", "evlerinizde", "unimorph", "N;LOC;PL;PSS2P"),
        ("arabic", "kutib", "ud", "VERB|Aspect=Perf|Form=I|Voice=Pass"),
    ],
)
def test_bundled_tags(name, word, scheme, tags):
    assert tags in tags_of(bundled(name), word, scheme)


@pytest.mark.parametrize(
    ("name", "lemma", "tags", "forms"),
    [
        ("czech", "mladý", "ADJ;GEN;PL", "mladých"),
        ("czech", "mladý", "ADJ;NOM;MASC;PL", "mladé"),
        ("czech", "mladý", "ADJ;NOM;ANIM;MASC;PL", "mladí"),
        ("czech", "mladý", "ADJ;INS;PL;COL;SPRL", "nejmladšíma"),
        ("czech", "dělat", "V;IND;PRS;2;SG;FORM", "děláte"),
        ("czech", "dělat", "V;IND;PST;3;SG;FEM", "dělala"),
        ("czech", "dělat", "V;IND;PST;1;SG;FEM", ""),
        ("czech", "dělat", "V;IND;FUT;1;SG", ""),
        ("czech", "udělat", "V;IND;FUT;1;SG", "udělám"),
        ("czech", "dělat", "V;NFIN", "dělat"),
        ("czech", "být", "Tense=Pres|Person=3|Number=Sing|Polarity=Neg", "není"),
        ("czech", "tři", "NUM|Case=Dat|Gender=Fem|Number=Plur|NumType=Card", "třem"),
        ("czech", "on", "Case=Dat|Gender=Masc,Neut|Number=Sing|PrepCase=Pre", "němu"),
        ("czech", "žena", "NOUN|Case=Gen|Number=Plur|Polarity=Pos", "žen"),
        ("czech", "žena", "NOUN|Case=Gen|Number=Plur|Polarity=Neg", ""),
        ("latin", "amare", "V;IND;FUT;1;SG", "amabo"),
        ("latin", "amare", "V;NFIN", "amare"),
        ("latin", "amare", "V.PTCP;PRS", "amans"),
        ("french", "chanter", "V.PTCP;PST", "chanté"),
        ("french", "chanter", "V;POS;IMP;2;PL", "chantez"),
        ("turkish", "ev", "N;ABL;PL", "evlerden"),
        ("arabic", "ktb", "V;PST;PRF", "katab"),
    ],
)
def test_bundled_requests(name, lemma, tags, forms):
    scheme = "ud" if "=" in tags else "unimorph"
    assert bundled(name).synth(lemma, tags, tags=scheme) == forms.split()
