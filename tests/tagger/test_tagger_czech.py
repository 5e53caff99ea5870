"""The bundled Czech model, on sentences that it was not trained on, and its output's readers."""

import pickle
import re
import subprocess
import sys

import pytest
from support import ROOT, bundled, need_module, run

import crs
from crs.base.characters import without_accents
from crs.render.tagged import restored_text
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
        ("Pastevci ženou [koně] na pastvu.", "kůň", "NOUN Case=Acc"),
        ("Firma [vlastní] dům.", "vlastnit", "VERB"),
        ("Má [volnější] režim.", "volný", "ADJ"),
        ("To je [kapitalismus].", "kapitalismus", "NOUN"),
        ("To je [kapitalizmus].", "kapitalizmus", "NOUN"),
        ("[Myslel] jsem na tebe.", "myslet", "VERB"),
        ("Vezmi si [cokoli].", "cokoli", "PRON"),
        ("Bylo to [nezbytné].", "nezbytný", "ADJ Polarity=Pos"),
        ("Bylo to [nepříjemné].", "příjemný", "ADJ Polarity=Neg"),
        ("Letěl do Rio [de] Janeiro.", "de", "X"),
        ("Kam [de] ten kluk?", "jít", "VERB"),
        ("Hudbu mám na [Spotify].", "Spotify", ""),
        ("[Geronimo] se vzdal.", "Geronimo", "PROPN"),
        ("Stalo se to roku 50 [př]. n. l. v Galii.", "před", "ADP Abbr=Yes"),
        ("Firma Alfa s.[r].o. sídlí v Brně.", "ručení", "NOUN Abbr=Yes"),
        ("Stalo se to [r]. 1950.", "rok", "NOUN Abbr=Yes"),
        ("Pan Vrbata přišel. Dal jsem to panu [Vrbatovi].", "Vrbata", "PROPN Case=Dat"),
        ("Dal jsem to panu [Strpálkovi]. Pan Strpálek poděkoval.", "Strpálek", "PROPN"),
        ("Super [:-)] díky", ":-)", "SYM"),
    ],
)
def test_choices(tagger, text, lemma, tags):
    sentences = tagger.tag(re.sub(r"[][]", "", text))
    [word] = [word for sentence in sentences for word in sentence if word.start == text.index("[")]
    assert word.lemma == lemma
    assert set(tags.split()) <= {word.upos, *word.feats.split("|")}
    assert word.reading in word.readings or word.reading.source == "unknown"
    assert word.explain().rivals[0] == (word.reading, pytest.approx(word.confidence))


def test_a_name_owes_nothing_to_another_text(tagger):
    alone, first = "Dal jsem to panu Vrbatovi.", "Pan Vrbata přišel. Vrbata se smál.\n"
    word = tagger.tag(alone)[0][4]
    assert tagger.tag(first + alone, lines=True)[-1][4].lemma == word.lemma == "Vrbat"
    choice = tagger.tag(first + alone)[-1][4].explain()
    assert "the lemma Vrbata best fits" in choice.reasons[0].text


@pytest.mark.parametrize(
    "text",
    [
        "Máme hodně problémů.",
        "Děkuji, měj se.",
        "Přišla paní Bluntová.",
        "Hračka je na stole.",
        "Nač čekáš? Kdyžs to věděl, máš to na Facebooku.",
        "Je to zelenohnědý dům.",
    ],
)
def test_accents_are_restored(text):
    assert restored(without_accents(text)) == text


def restored(text):
    return "".join(map(restored_text, bundled("czech").tagger(ignore_accents=True).tag(text)))


def test_a_text_with_its_accents_is_left_alone():
    text = "Rada zasedá. Dal jsem to Kyle. Ten byt je jeho. Zatím nic neví."
    assert restored(text) == text
    assert restored("Už tam jdu. Prijdu pozde, nečekej.") == "Už tam jdu. Přijdu pozdě, nečekej."


def test_abbreviations_of_several_words_stand_for_words_of_the_lexicon(tagger):
    czech = bundled("czech")
    rows = MODEL.with_name("tagger-abbreviations.tsv").read_text("utf-8").splitlines()
    for written, *words in (row.split("\t") for row in rows if not row.startswith("#")):
        found = [word for each in tagger.tag(written) for word in each if word.form != "."]
        assert [f"{word.lemma} {word.reading.meanings}" for word in found] == words
        for word in found:
            assert word.lemma in {reading.lemma for reading in czech.analyze(word.lemma)}
    assert found[0].explain().rivals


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


def test_joined_outputs_pass_the_official_validator_and_can_be_scored(tmp_path):
    need_module("udtools")
    from udtools.udeval import evaluate, load_conllu_file

    texts = {"a": TEXT + "\nZa 10\u00a0000 Kč, s. r. o. :-) r. 5 př. n. l.", "b": "…\n\nKonec"}
    outputs = (run("tag", "--flat-tree", "--document", x, stdin=texts[x]).out for x in texts)
    path = tmp_path / "t.conllu"
    path.write_text("".join(outputs), encoding="utf-8")
    program = "import sys, udtools.cli; sys.exit(udtools.cli.main())"
    arguments = [path, "--lang", "cs", "--no-warnings"]
    done = subprocess.run([sys.executable, "-c", program, *arguments], capture_output=True)
    assert done.returncode == 0, done.stderr.decode()
    assert evaluate(load_conllu_file(str(path)), load_conllu_file(str(path)))["Lemmas"].f1 == 1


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


def test_the_spacy_component_keeps_set_starts_and_gives_each_token_a_morph():
    spacy = need_module("spacy")
    import crs.spacy_component  # noqa: F401

    nlp = spacy.blank("cs")
    doc = nlp.make_doc("Prší. Jdu  domů spát. Ahoj.")
    doc[2].is_sent_start, doc[5].is_sent_start = False, True
    nlp.add_pipe("crs")(doc)
    assert [sentence.text for sentence in doc.sents] == ["Prší. Jdu  domů", "spát.", "Ahoj."]
    assert doc.has_annotation("MORPH", require_complete=True)


def test_a_saved_spacy_pipeline_holds_a_model_of_ones_own(toy, tmp_path):
    spacy = need_module("spacy")
    import crs.spacy_component

    model = tmp_path / "own.model"
    model.write_bytes((toy / "toy.model").read_bytes())
    nlp = spacy.blank("xx")
    nlp.add_pipe("crs", config={"morphology": str(toy / "toy.crs"), "model": str(model)})
    nlp.to_disk(tmp_path / "saved")
    model.unlink()
    empty = spacy.util.load_model_from_config(nlp.config)
    with pytest.raises(crs.FileError, match=r"own\.model"):
        empty("les")
    copies = spacy.load(tmp_path / "saved"), empty.from_bytes(nlp.to_bytes())
    for copy in (*copies, pickle.loads(pickle.dumps(nlp))):
        assert str(copy("při lesu")[1].morph) == "Case=Loc"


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
