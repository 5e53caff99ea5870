"""Training, the model's file, and tagging with a model of one's own."""

import json
import math
import pickle
import random
import re
import struct
import zlib
from itertools import pairwise, product

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import ROOT, run
from toy_treebank import GRAMMAR, line, treebank

import crs
from crs.tagger.lattice import Lattice
from crs.tagger.model import read_model
from crs.tagger.words import BOUNDARY, Word

UNESCAPED = {"s": " ", "t": "\t", "r": "\r", "n": "\n", "p": "|", "\\": "\\"}


@pytest.fixture(scope="module")
def tagger(toy):
    return crs.load(toy / "toy.crs").tagger(toy / "toy.model")


@pytest.fixture
def tag(toy):
    def command(text, *options, model=toy / "toy.model"):
        return run("tag", "-m", toy / "toy.crs", "--model", model, *options, stdin=text)

    return command


def cases(tagger, text):
    return [word.feats for sentence in tagger.tag(text) for word in sentence if word.feats]


def test_the_context_decides(tagger):
    assert cases(tagger, "pro lesu, při lesu") == ["Case=Acc", "Case=Loc"]


def test_a_model_outlives_new_words_and_new_meanings(toy):
    grammar = GRAMMAR.replace("nom acc loc", "dat loc acc nom") + "word sad noun\n"
    tagger = crs.parse(grammar).tagger(toy / "toy.model")
    assert cases(tagger, "při sadu, pro sadu") == ["Case=Loc", "Case=Acc"]


@pytest.mark.parametrize("version", [1, 2])
def test_a_stored_model_opens(version):
    path = ROOT / "tests" / "stored" / f"toy-{version}.model"
    assert read_model(path).version == version
    tagger = crs.parse(GRAMMAR).tagger(path)
    assert cases(tagger, "Les jepro důmu. Les je při důmu.")[1::2] == ["Case=Acc", "Case=Loc"]


def test_training_gives_the_same_file_each_time(toy, tmp_path):
    result = run("train", "-m", toy / "toy.crs", "-", "-o", tmp_path / "m", stdin=treebank())
    assert result.status == 0
    assert "300 words in 60 sentences" in result.err
    assert (tmp_path / "m").read_bytes() == (toy / "toy.model").read_bytes()


def word_with(count):
    ambiguity = BOUNDARY.ambiguity._replace(traits=BOUNDARY.ambiguity.traits * count)
    return Word("", (None,) * count, ambiguity, BOUNDARY.traits, BOUNDARY.lemma_traits * count)


@given(st.lists(st.integers(1, 3), min_size=1, max_size=5), st.integers(0, 99))
def test_probabilities_are_sums_over_every_sequence(counts, seed):
    lattice = Lattice([list(map(word_with, counts))] * 2)
    chance = np.random.default_rng(seed)
    own, joint = (np.exp(chance.normal(size=len(x))) for x in (lattice.word_of, lattice.before))
    edges = dict(zip(zip(lattice.before, lattice.after, strict=True), joint, strict=True))
    spans = [range(x, x + n) for x, n in zip(lattice.first, lattice.counts, strict=True)]
    totals = np.zeros(len(own))
    for path in product(*spans[1 : len(counts) + 3]):
        steps = (edges.get(pair, 1) for pair in pairwise(path))
        totals[list(path)] += math.prod(own[list(path)]) * math.prod(steps)
    reached = totals > 0
    found = lattice.beliefs(own, joint).probability
    assert found[reached] == pytest.approx(totals[reached] / totals[1])


def test_a_long_run_of_ambiguous_words_stays_in_range(tagger):
    [sentence] = tagger.tag_words([["lesu"] * 1500])
    assert all(0.3 < word.confidence <= 1 for word in sentence)


def test_a_batch_with_many_candidates_is_cut_and_chooses_the_same(tagger, monkeypatch):
    def choices():
        return [(w.reading, w.confidence) for sentence in tagger.tag(text) for w in sentence]

    def counted(sentences):
        sentences = list(sentences)
        sizes.append(len(sentences))
        return Lattice(sentences)

    text, sizes = "Xa xb xc xd.\n\n" * 6, []
    whole = choices()
    monkeypatch.setattr("crs.tagger.choosing.Lattice", counted)
    monkeypatch.setattr("crs.tagger.choosing._BATCH_EDGES", 186)
    assert choices() == whole and sizes == [1] * 6


def test_a_sentence_with_too_many_pairs_of_candidates_is_weighed_in_parts(tagger, monkeypatch):
    def counted(sentences):
        lattice = Lattice(sentences)
        edges.append(len(lattice.before))
        return lattice

    edges = []
    monkeypatch.setattr("crs.tagger.choosing.Lattice", counted)
    monkeypatch.setattr("crs.tagger.choosing._BATCH_EDGES", 500)
    [sentence] = tagger.tag_words([["lesu"] * 1000 + ["při", "lesu"]])
    assert max(edges) < 1100 < sum(edges)
    assert sentence[-1].feats == "Case=Loc"
    assert sentence[-1].explain().rivals[0] == (sentence[-1].reading, sentence[-1].confidence)


def test_a_multiword_token_is_learnt_and_shares_its_offsets(tagger):
    [sentence] = tagger.tag("  Jepro lesu")
    assert [(w.form, w.start, w.end) for w in sentence] == [
        ("Je", 2, 7),
        ("pro", 2, 7),
        ("lesu", 8, 12),
    ]
    assert (
        "\n1-2\tJepro\t_\t_\t_\t_\t_\t_\t_\tSpacesBefore=\\s\\s\n1\tJe\tje\t" in sentence.conllu()
    )


def text_of(conllu):
    def unescaped(text):
        return re.sub(
            r"\\(u.{4}|U.{8}|.)", lambda x: UNESCAPED.get(x[1]) or chr(int(x[1][1:], 16)), text
        )

    text, inside = "", 0
    for row in (row.split("\t") for row in conllu.split("\n") if row[:1].isdigit()):
        if inside:
            inside -= 1
            continue
        inside = 2 * ("-" in row[0])
        notes = dict(note.split("=", 1) for note in row[9].split("|") if note != "_")
        written = unescaped(notes["Written"]) if "Written" in notes else row[1]
        after = "" if "SpaceAfter" in notes else unescaped(notes.get("SpacesAfter", " "))
        text += unescaped(notes.get("SpacesBefore", "")) + written + after
    assert "SpaceAfter" not in notes
    return text if "SpacesAfter" in notes else text.removesuffix(" ")


PIECES = [*" \n\t.|\\=#_\x1b\u00a0\u200b\u2028\u0301\u00adﬁ😀", "\r\n", "Les", "jepro", "le-\nsu"]


@settings(max_examples=80)
@given(st.lists(st.sampled_from(PIECES), max_size=12).map("".join))
def test_every_character_comes_back(tagger, text):
    text = f"{text}les{text}"
    sentences = tagger.tag(text)
    assert text_of("".join(sentence.conllu() for sentence in sentences)) == text
    assert all(each.text == text[each[0].start : each[-1].end] for each in sentences)


def test_the_command_keeps_line_ends(tag):
    assert text_of(tag("Les je.\r\n\r\nDům\r\n").out) == "Les je.\r\n\r\nDům\r\n"


def test_conllu_keeps_its_tokens_comments_and_syntax(tag):
    given = (
        "# a = b\n" + line("1-2", "x") + line(1, "při") + "2\tlesu\tx\tX\tx\t_\t1\tobj\t_\tA=b\n"
    )
    out = tag(given + line("2.1", "empty") + "\n" + line(1, "jepro")).out
    assert out.startswith("# a = b\n" + line("1-2", "x") + "1\tpři\tpři\tADP\t")
    assert re.search(
        r"\n2\tlesu\tles\tNOUN\t_\tCase=Loc\t1\tobj\t_\tConfidence=[\d.]+\|A=b\n2.1", out
    )
    assert "\n\n1\tjepro\t" in out
    assert tag(out).out == tag("\ufeff" + out.replace("\n", "\r\n")).out == out


def test_conllu_keeps_what_is_not_ours(tag):
    given = (
        "1\tLez\t_\tNOUN\t_\tCase=Acc|NameType=Geo|Typo=Yes\t0\troot\t_\tCorrectForm=Les\n"
        "2\tpři\t_\tADP\t_\tExtPos=ADV\t3\tcase\t_\tSource=manual|Confidence=high \n"
        "3\tle\t_\tVERB\t_\tNameType=Geo|Typo=Yes\t1\tnmod\t_\t_ \n"
        "4\tsu\t_\tX\t_\t_\t3\tgoeswith\t_\t_\n"
        "5\tje\tbýt\tAUX\t_\t_\t1\taux\t_\t_\n"
    )
    rows = [row.split("\t") for row in re.sub(r"=[01]\.\d\d", "", tag(given).out).splitlines()]
    assert [(*row[2:4], row[5], row[9]) for row in rows[:5]] == [
        ("les", "NOUN", "Case=Nom|NameType=Geo|Typo=Yes", "Confidence|CorrectForm=Les"),
        ("při", "ADP", "ExtPos=ADV", "Source=manual|Confidence=high"),
        ("les", "NOUN", "Case=Loc|Typo=Yes", "Confidence"),
        ("_", "X", "_", "_"),
        ("být", "AUX", "_", "_"),  # we have only a verb, which no aux may be
    ]


def test_a_flat_tree_and_ids_with_a_name(tag):
    out = tag(", les je. Dům", "--flat-tree", "--document", "a").out
    assert re.findall(r"id = (.*)", out) == ["a", "a-1", "a-2"]
    links = [" ".join(row.split("\t")[6:8]) for row in out.splitlines() if row[:1].isdigit()]
    assert links == ["2 punct", "0 root", "2 dep", "2 punct", "0 root"]
    assert "\t0\troot\t" in tag(line(1, "les"), "--flat-tree").out


@pytest.mark.parametrize("options", [[], ["--format", "text"], ["--format", "lemmas"]])
def test_no_control_character_reaches_the_terminal(tag, options):
    controls = "\x1b\x07\x1c\x9b"
    text = "".join(f"{x}les{x}[0m www.a.cz/{x}b je{x}\u0301 {x} le-\n{x}su\n" for x in controls)
    conllu = "".join(f"# {x}\n" + line(1, f"les{x}", misc=f"A={x}") + "\n" for x in controls)
    for result in (tag(text, *options), tag(conllu, *options), tag(text, "--explain", "les")):
        assert result.out and not set(controls) & set(result.out + result.err)


def test_each_line_as_a_text(tag):
    assert tag("Dům le-\nsu\n\npři lesu", "--lines").out.count("# sent_id") == 3
    lemmas = tag("Dům le-\nlesu\n\npři lesu", "--lines", "--format", "lemmas").out
    assert lemmas.split("\n")[1:] == ["les", "", "při les"]


def test_the_scheme_for_xpos_is_the_morphologys_own(toy):
    grammar = GRAMMAR + "tags loose\n  notation unimorph\n  noun N\n"
    placed = "tags brno\n  notation positional pos case\n  noun pos=k\n"
    for text, xpos in ((GRAMMAR, ""), (grammar, "N"), (grammar + placed, "k-")):
        assert crs.parse(text).tagger(toy / "toy.model").tag("les")[0][0].xpos == xpos


def test_plain_text_in_lemmas_and_with_accents(tag):
    assert tag("Dům  jepro lesu.\n", "--format", "lemmas").out == "dům  je pro les.\n"
    assert tag("DUM je pri kulu.", "--format", "text", "--ignore-accents").out == "DŮM je při kůlu."


def test_jobs_change_nothing(tag, monkeypatch):
    monkeypatch.setattr("crs.text.batches.LONGEST_TEXT", 500)
    text = "Les je při důmu. Dům jepro kůlu.\n" * 250
    assert tag(text, "--jobs", "2") == tag(text)


@pytest.mark.parametrize("text", ["", " \n\n"])
def test_no_text_is_no_output(tag, text):
    assert tag(text) == (0, "", "")


def test_an_explanation_names_the_word_that_decided(tag):
    out = tag("Les je při důmu.", "--explain", "důmu").out
    assert re.match(r"Les je při \[důmu\]\.\n→ .*noun,loc\n .*noun,acc\n.*\n  ×.*after při\n", out)
    assert "⇐ dům(noun,{loc})" in out
    assert tag("Les.", "--explain", "dům")[::2] == (1, "crs: the text has no word 'dům'\n")


def test_evaluate_counts_readings_tokens_and_sentences(toy):
    # One wrong case, and a token that we divide.
    gold = treebank(1) + line(1, "Pro", "pro", "ADP") + line(2, "lesu", "les", "NOUN", "Loc")
    gold += line(3, ",,", ",,", "PUNCT")
    options = ["-m", toy / "toy.crs", "--model", toy / "toy.model", "--format", "json"]
    score = json.loads(run("evaluate", "-", *options, stdin=gold).out)
    tokens = 5 - ("jepro" in gold)
    assert (score["lemmas"], score["upos"], score["features"]) == (1, 1, 5 / 6)
    assert score["tokens_f1"] == 2 * (tokens + 2) / (2 * tokens + 7)
    assert score["sentences_f1"] == 1
    assert [miss["form"] for miss in score["misses"]] == ["lesu"]


@pytest.mark.parametrize(
    ("arguments", "text", "message"),
    [
        (["tag", "-m", "latin"], "", "latin comes with no model"),
        (["tag", "--document", "a b"], "", "--document takes letters"),
        (["tag", "--flat-tree", "--format", "text"], "", "are for CoNLL-U"),
        (["tag", "--lines"], line(1, "pes"), "keeps its own sentences"),
        (["tag", "-m", "hajic"], "", "no tag scheme 'ud'"),
        (["train", "-m", "latin", "-", "-o", "m"], "rosa\trosam\tN;ACC;SG", "a table of forms"),
        (["train", "-m", "latin", "-", "-o", "m"], line(1, "rosa"), "no tagged words"),
    ],
)
def test_refusals(arguments, text, message, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    result = run(*arguments, stdin=text)
    assert result.status == 2
    assert message in result.err
    assert not list(tmp_path.iterdir())


def test_a_treebank_is_never_overwritten(toy):
    path = toy / "toy.conllu"
    assert run("train", "-m", toy / "toy.crs", path, "-o", path).status == 2
    with pytest.raises(crs.FileError, match="is an input"):
        crs.parse(GRAMMAR).train([path], path)
    assert path.read_text(encoding="utf-8") == treebank()


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "not a model"),
        (pickle.dumps({"weights": [1] * 20}), "not a model"),
        (b"CRSTAGGR" + struct.pack("<I", 3), "has format 3"),
        (b"CRSTAGGR" + struct.pack("<I", 1) + zlib.compress(b"{}\n"), "damaged"),
        (b"CRSTAGGR" + struct.pack("<I", 1) + zlib.compress(bytes(30_000_000), 1), "damaged"),
    ],
    ids=["empty", "pickle", "newer", "short", "bomb"],
)
def test_a_bad_model_is_refused(tag, tmp_path, data, message):
    (tmp_path / "bad").write_bytes(data)
    result = tag("les", model=tmp_path / "bad")
    assert result.status == 2
    assert message in result.err


@pytest.mark.parametrize(
    "change",
    [{"temperature": 0}, {"temperature": "hot"}, {"frequencies": 3}, {"accented": {"a": 1}}],
)
def test_a_model_with_a_wrong_description_is_refused(toy, tag, tmp_path, change):
    data = (toy / "toy.model").read_bytes()
    described, _, weights = zlib.decompress(data[12:]).partition(b"\n")
    body = json.dumps(json.loads(described) | change).encode() + b"\n" + weights
    (tmp_path / "bad").write_bytes(data[:12] + zlib.compress(body, 1))
    assert "damaged" in tag("les", model=tmp_path / "bad").err


def test_fuzzed_models_and_treebanks(toy, tag, tmp_path):
    choose, model = random.Random(7), (toy / "toy.model").read_bytes()
    for _ in range(10):
        at = choose.randrange(12, len(model))
        (tmp_path / "bad").write_bytes(model[:at] + choose.choice([b"", b"x" + model[at:]]))
        assert tag("les", model=tmp_path / "bad").status == 2
    statuses = set()
    for _ in range(20):
        text = list(treebank(3))
        for _ in range(3):
            text[choose.randrange(len(text))] = choose.choice([*"\t\n-9# ", "", "\n\n", "\u00ad"])
        statuses.add(tag("".join(text)).status)
    assert statuses == {0, 2}
