"""The readers of gold data, and `crs evaluate`."""

import json

import pytest
from support import run
from toy_grammars import TOY

from crs.errors import FileError
from crs.gold.readers import GoldWord, gold_of


def conllu(*rows):
    """Each row is: ID FORM LEMMA UPOS FEATS."""
    lines = (row.split() for row in rows)
    return "".join(f"{i}\t{w}\t{lemma}\t{p}\t_\t{f}\t_\t_\t_\t_\n" for i, w, lemma, p, f in lines)


@pytest.fixture
def evaluate(tmp_path):
    (tmp_path / "toy.crs").write_text(f"{TOY}open noun\nword cats cat\n")

    def command(*arguments, stdin=""):
        return run("evaluate", "-m", tmp_path / "toy.crs", *arguments, stdin=stdin)

    return command


@pytest.fixture
def score(evaluate):
    def as_json(gold, *options):
        result = evaluate("-", "--format", "json", *options, stdin=gold)
        assert (result.status, result.err) == (0, "")
        return json.loads(result.out)

    return as_json


def test_conllu_gives_the_words_of_the_syntax():
    text = "# text = Abych #\n" + conllu(
        "1-2 Abych _ _ _",
        "1 Aby aby SCONJ _",
        "1.1 já já PRON _",
        "2 bych být AUX Mood=Cnd",
        "3 # # _ _",
    )
    gold = gold_of(text.split("\n"), "f")
    assert gold.scheme == "ud"
    assert list(gold.words) == [
        GoldWord("Aby", "aby", "SCONJ", 3),
        GoldWord("bych", "být", "AUX|Mood=Cnd", 5),
        GoldWord("#", "#", "", 6),
    ]


def test_unimorph_is_recognised_even_if_a_lemma_is_a_number():
    gold = gold_of(["", "1\t1s\tN;PL", "cat\tcats\tN;PL\tcat|s"], "f")
    assert gold.scheme == "unimorph"
    assert list(gold.words) == [GoldWord("1s", "1", "N;PL", 2), GoldWord("cats", "cat", "N;PL", 3)]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("# only this\n", "f: error: this file holds no words"),
        ("Some running text.", "f:1: error: this is neither"),
        (conllu("1 a a X _") + "2\tb\tb", "f:2: error: CoNLL-U has 10 columns, .* has 3"),
        (conllu("one a a X _"), "f:1: error: 'one' is not a word's number"),
        (conllu("1 a a X Case"), "f:1: error: 'Case' are not features"),
        ("cat\tcats\tN;PL\n\ncat\t\tN", "f:3: error: this row does not have three columns"),
    ],
)
def test_bad_gold(text, message):
    with pytest.raises(FileError, match=message):
        list(gold_of(text.split("\n"), "f").words)


@pytest.mark.parametrize(
    ("row", "kind", "ours"),
    [
        ("Biga big ADJ Gender=Fem|Number=Sing|Polarity=Pos", None, None),
        ("biga big ADJ Gender=Fem,Neut|Number=Plur,Sing", None, None),
        ("biga big NOUN Style=Rare", None, None),
        ("biga big ADJ Gender=Masc", "features", "Gender=Fem"),
        ("biga big ADJ Case=Nom", "features", "no Case"),
        ("unbiga big ADJ Polarity=Pos", "features", "Polarity=Neg"),
        # The lemma and the features must come from one reading.
        ("cats cats NOUN Number=Plur", "features", "Number=Sing"),
        ("biga Big ADJ _", "lemma", "big"),
        ("dogs dog NOUN _", "unknown word", ""),
    ],
)
def test_a_word_is_judged_strictly(score, row, kind, ours):
    result = score(conllu(f"1 {row}"))
    assert result["recall"] == (kind is None)
    assert [(miss["kind"], miss["ours"]) for miss in result["misses"]] == [(kind, ours)] * bool(
        kind
    )


def test_treebank_figures(score):
    result = score(
        conllu(
            "1 cats cat NOUN Number=Plur",
            "2 cat cat NOUN Number=Plur",
            "3 dogs dog NOUN _",
            "4 dogs dog NOUN _",
            "5 Tom Tom PROPN _",
            "6 etc etc ADV Abbr=Yes",
            "7 oui oui X Foreign=Yes",
            "8 4x4 4x4 NOUN _",
        )
    )
    assert result["left_out"] == dict.fromkeys(
        ["proper names", "abbreviations", "foreign", "not alphabetic"], 1
    )
    figures = ("scored", "recall", "lemma_recall", "coverage", "lemmas_per_known_word")
    assert [result[name] for name in figures] == [4, 0.25, 0.5, 0.5, 1.5]
    assert [(miss["form"], miss["count"]) for miss in result["misses"]] == [("dogs", 2), ("cat", 1)]


def test_guesses_and_lexicons_count_when_asked_for(score, tmp_path):
    gold = conllu("1 rats rat NOUN Number=Plur")
    (tmp_path / "more.tsv").write_text("rat\tcat\n")
    results = [
        score(gold, *options) for options in ([], ["--guess"], ["-l", tmp_path / "more.tsv"])
    ]
    assert [(each["recall"], each["guessed"]) for each in results] == [(0, 0), (1, 1), (1, 0)]


def test_other_features_may_be_scored_but_never_as_merely_understood(score, evaluate):
    gold = conllu("1 biga big NOUN _", "2 cat cat NOUN NameType=Geo")
    assert score(gold, "--features", "UPOS")["found"] == 1
    assert score(gold, "--features", "UPOS,NameType")["found"] == 0
    assert "Did you mean 'Gender'" in evaluate("-", "--features", "Gendr", stdin=gold).err


ROWS = """\
big\tbigi\tADJ;PL;MASC;NEG
big\tbiga\tADJ;SG
cat\tcāts\tN;PL
cat\tthe cats\tN;PL
cat\tcats\tN;DU
cat\tuncat\tN;SG;NEG
rat\trats\tN;PL
"""


def test_table_figures(score):
    result = score(ROWS)
    assert result["left_out"] == {"of several words": 1}
    assert result["missed"] == {"form": 2, "no form": 1, "refused": 1, "unknown lemma": 1}
    assert (result["recall"], result["first_form"], result["forms_per_row"]) == (1 / 6, 0, 5 / 6)
    result = score(ROWS, "--skip", "NEG", "--skip", "du", "--ignore-accents", "--guess")
    assert result["left_out"] == {"tagged NEG": 2, "of several words": 1, "tagged du": 1}
    assert (result["scored"], result["recall"]) == (3, 1)


def test_the_report_adds_files_of_one_kind(evaluate, tmp_path):
    (tmp_path / "a").write_text(conllu("1 cat cat NOUN _", "2 dog dog NOUN _", "3 ox ox NOUN _"))
    (tmp_path / "b").write_text(conllu("1 ox ox NOUN _", "2 . . PUNCT _"))
    (tmp_path / "c").write_text(ROWS)
    out = evaluate(*(tmp_path / name for name in "abc"), "--misses", "1").out
    assert out[out.index("together") :] == (
        "together: 4 of 5 words scored\n"
        "  left out: 1 not alphabetic\n"
        "  gold reading among ours  25.00%  1\n"
        "  gold lemma among ours    25.00%  1\n"
        "  any reading              25.00%  1\n"
        "  lemmas a known word       1.00\n"
        "  readings a known word     1.00\n"
        "\n"
        "  missed, unknown word: 3 (75.00%)\n"
        "      2  ox  ox\n"
        "         … and 1 more; --misses all lists them\n"
    )


def test_nothing_to_score_is_no_figure(score):
    assert score(conllu("1 . . PUNCT _"))["recall"] is None


def test_gold_cannot_drive_the_terminal(evaluate):
    assert "\x1b" not in evaluate("-", stdin="cat\t\x1b[2Jx\tN;PL\n").out


@pytest.mark.parametrize("arguments", [["missing.conllu"], ["-", "--misses", "some"]])
def test_bad_usage(evaluate, arguments):
    result = evaluate(*arguments, stdin=ROWS)
    assert (result.status, result.out) == (2, "")
    assert arguments[-1] in result.err
