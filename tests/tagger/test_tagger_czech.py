"""The bundled Czech model, on sentences that it was not trained on, and its output's readers."""

import pickle
import re
import subprocess
import sys

import pytest
from support import ROOT, bundled, need_module, run

import crs
from crs.tagger.features import ambiguity_of
from crs.tagger.lattice import Lattice
from crs.tagger.model import read_model
from crs.tagger.weights import Pairs
from crs.tagger.words import BOUNDARY, Word

MODEL = ROOT / "patterns" / "czech" / "tagger.model"
TEXT = """„Kdybys nelhal,“ řekl Ing. Dvořák, „nač bychom ses ptali?“ Kdes byl s těma klukama?
Cena ﬁlmu (viz www.kino.cz) je 120 Kč, tj. o 5 % víc.\tPřišels pozdě!\n\nJest to The Wall.\n"""


@pytest.fixture(scope="module")
def tagger():
    return bundled("czech").tagger()


@pytest.mark.parametrize(
    ("text", "lemma", "tags"),
    [
        ("Položila klíče na [stůl].", "stůl", "NOUN Case=Acc"),
        ("V rohu stál dubový [stůl].", "stůl", "NOUN Case=Nom"),
        ("Pastevci [ženou] ovce do údolí.", "hnát", "VERB Number=Plur"),
        ("Šel tam se svou [ženou].", "žena", "NOUN Case=Ins"),
        ("Mluvil [se] starostou.", "s", "ADP Case=Ins"),
        ("Viděl jsem [je] včera.", "on", "PRON Case=Acc"),
        ("Bydlí u nové [nemocnice].", "nemocnice", "NOUN Case=Gen Number=Sing"),
        ("Hráli si s malými [blorkami].", "blorka", "NOUN Case=Ins"),
    ],
)
def test_choices(tagger, text, lemma, tags):
    [sentence] = tagger.tag(re.sub(r"[][]", "", text))
    [word] = [word for word in sentence if word.start == text.index("[")]
    assert word.lemma == lemma
    assert set(tags.split()) <= {word.upos, *word.feats.split("|")}
    assert word.reading in word.readings


def test_multiword_tokens_are_the_treebanks(tagger):
    [sentence] = tagger.tag("Abych věděl, kdybyste mohli, nač ses ptal a cos viděl.")
    words = "Aby bych věděl , když byste mohli , na co jsi se ptal a co jsi viděl ."
    assert [word.form for word in sentence] == words.split()
    assert (sentence[0].xpos, sentence[0].feats, sentence[0].confidence > 0.9) == (
        "J,-------------",
        "",
        True,
    )


def test_reasons_are_in_the_terms_of_grammar(tagger):
    [sentence] = tagger.tag("Přišel bez nové knihy.")
    assert "bez takes the genitive" in [reason.text for reason in sentence[2].explain().reasons]
    choice = tagger.tag("Mám nové auto.")[0][1].explain()
    assert choice.reasons[0].text == "it agrees with auto in case, gender and number"
    assert sum(rival.probability for rival in choice.rivals) == pytest.approx(1)


def test_no_two_tags_share_the_weights_of_their_pairs():
    """If they did, a word's confidence would depend on the other sentences of its batch."""
    styles = ("Rare", "Coll", "Arch")
    tags = tuple(f"NOUN|Case={case}|Style={style}" for case in ("Nom", "Gen") for style in styles)
    lemmas = BOUNDARY.lemma_traits * len(tags)
    word = Word("x", (None,) * len(tags), ambiguity_of(tags), BOUNDARY.traits, lemmas)
    pairs = Pairs(Lattice([[word]]))
    assert len(set(pairs.of_edge)) == len(pairs.of_edge) == 2 * len(tags)


def test_added_words_keep_the_bundled_model():
    [sentence] = bundled("czech").with_words({"zorba": "žena"}).tagger().tag("Jdu k zorbě.")
    assert (sentence[2].reading.source, sentence[2].xpos[:5]) == ("lexicon", "NNFS3")


def test_the_model_is_small_and_holds_its_licence():
    assert MODEL.stat().st_size < 3_000_000
    assert read_model(MODEL).notice == MODEL.with_name("tagger-licence.txt").read_text("utf-8")


def test_a_sentence_shows_itself_as_text(tagger):
    [sentence] = tagger.tag("a <b>")
    assert "&lt;" in sentence._repr_html_()
    assert repr(sentence).split()[:2] == ["a", "a"]
    with pytest.raises(crs.RequestError, match="each a list of words"):
        list(tagger.tag_words(["a b"]))


def test_the_official_validator_passes_all_but_the_heads(tmp_path):
    need_module("udtools")
    lines = []
    # With a flat tree in place of the missing one, every level can be checked.
    for row in (line.split("\t") for line in run("tag", stdin=TEXT).out.split("\n")):
        if row[0].isdigit():
            row[6:8] = ["0", "root"] if row[0] == "1" else ["1", "dep"]
        lines.append("\t".join(row))
    (tmp_path / "t.conllu").write_text("\n".join(lines), encoding="utf-8")
    program = "import sys, udtools.cli; sys.exit(udtools.cli.main())"
    of_the_tree = ["upos-rel-punct", "leaf-punct", "punct-causes-nonproj"]
    arguments = [tmp_path / "t.conllu", "--lang", "cs", "--no-warnings", "--exclude", *of_the_tree]
    done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


def test_the_spacy_component():
    spacy = need_module("spacy")
    import crs.spacy_component  # noqa: F401

    nlp = spacy.blank("cs")
    nlp.add_pipe("crs")
    first, empty, second = nlp.pipe(["Jdu  do lesa. Prší.", "", "Ženy zpívaly."])
    assert [token.lemma_ for token in first] == ["jít", " ", "do", "les", ".", "pršet", "."]
    assert (len(list(first.sents)), len(empty)) == (2, 0)
    assert (second[0].pos_, second[0].morph.get("Case")) == ("NOUN", ["Nom"])
    assert 0.5 < second[0]._.confidence <= 1
    assert pickle.loads(pickle.dumps(nlp.get_pipe("crs")))(nlp.make_doc("psi"))[0].lemma_ == "pes"


def test_the_only_words_in_the_model_are_our_own_contractions():
    rows = (ROOT / "corpus" / "czech" / "contractions.tsv").read_text("utf-8").splitlines()
    listed = [re.sub(r"\|\S+", "", row).split() for row in rows if not row.startswith("#")]
    whole, endings = read_model(MODEL).contractions
    assert whole == {token: words for token, *words in listed}
    assert {(ending, word) for _, ending, word in endings} == {
        ("s", "jsi"),
        ("č", "co"),
        ("ň", "něj"),
    }
