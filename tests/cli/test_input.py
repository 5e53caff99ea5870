"""Files as people save them, and words as people type them."""

import io
import unicodedata

import pytest
from support import ROOT, bundled, need_module, run

import crs
from crs import files

PATTERNS = (
    (ROOT / "patterns" / "hajic.crs").read_text(encoding="utf-8").replace("lexicon ../", "# ")
)
LEXICON = "šťavnatý\t1\nžíznivý\t2\n"
WORDS = "nešťavnatého\nžíznivější\n"
READ = {"šťavnatý": ("1",), "žíznivý": ("2",)}

SAVED = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: text.encode("utf-16"),
    "UTF-16 big-endian, unmarked": lambda text: text.encode("utf-16-be"),
    "UTF-32": lambda text: text.encode("utf-32"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "CR": lambda text: text.replace("\n", "\r").encode(),
    "no final newline": lambda text: text.rstrip().encode(),
    "blank lines": lambda text: ("\n" + text.replace("\n", "\n \n")).encode(),
    "stray spaces": lambda text: (" " + text.replace("\n", " \n ").replace("\t", " \t ")).encode(),
    "no-break spaces": lambda text: text.replace("\n", " \n").replace(" ", "\u00a0").encode(),
    "decomposed": lambda text: unicodedata.normalize("NFD", text).encode(),
    "invisible": lambda text: text.replace("v", "\u00adv\u200b").encode(),
}


def analysis(tmp_path, save, *options):
    (tmp_path / "p.crs").write_bytes(save(PATTERNS))
    (tmp_path / "l.tsv").write_bytes(save(LEXICON))
    return run(
        "analyze", "-m", tmp_path / "p.crs", "-l", tmp_path / "l.tsv", *options, stdin=save(WORDS)
    )


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_patterns_lexicons_and_word_lists_however_saved(tmp_path, save):
    clean = analysis(tmp_path, str.encode)
    assert clean.out.startswith("nešťavnatého  šťavnatý  neg,masc,sg,acc\nžíznivější  žíznivý")
    assert analysis(tmp_path, save) == clean


@pytest.mark.parametrize("page", ["cp1250", "iso-8859-2"])
def test_a_code_page_is_refused_until_it_is_named(tmp_path, page):
    refused = analysis(tmp_path, lambda text: text.encode(page))
    assert (refused.status, refused.out) == (2, "")
    assert "p.crs:1: error: this is not UTF-8" in refused.err and "--encoding" in refused.err
    named = analysis(tmp_path, lambda text: text.encode(page), "--encoding", page)
    assert (
        named
        == analysis(tmp_path, str.encode)
        == analysis(tmp_path, str.encode, "--encoding", page)
    )


def test_the_wrong_code_page_is_noticed_where_it_can_be(tmp_path):
    result = analysis(tmp_path, lambda text: text.encode("cp1250"), "--encoding", "iso-8859-2")
    assert result.status == 2 and "try --encoding cp1250" in result.err


@pytest.mark.parametrize("save", SAVED.values(), ids=SAVED)
def test_a_stream_may_arrive_a_byte_at_a_time(save):
    class Trickle(io.BytesIO):
        def read1(self, size):
            return super().read1(1 if self.tell() else 8)

    words = " ".join(files.stream_lines(Trickle(save(WORDS)), "pipe")).split()
    assert words == WORDS.split()


def read_lexicon(path):
    return crs.parse(PATTERNS).with_lexicon(path)._workbench.interpreter.description.dictionary


@pytest.mark.parametrize(
    "text",
    [
        "šťavnatý,1\nžíznivý,2\n",
        "šťavnatý;1;;\n;;;\nžíznivý;2;;\n",
        '"šťavnatý","1"\n"žíznivý", "2"\n',
        '"šťavnatý"\t"1"\t\t\nžíznivý\t2 # a note\n',
        "Lemma;Pattern\nšťavnatý;1,0\nžíznivý;2,0\n",
        "My words, 2024\n\nlemma\tpattern\nšťavnatý\t1.0\nžíznivý\t2.0\n",
        "My words;;\nnote;pattern;word\njuicy;1;šťavnatý\n;2;žíznivý\n",
        "Report;2024\nBy;me\nlemma;pattern\nšťavnatý;1.00E+00\nžíznivý;2\n",
        "sep=;\nšťavnatý;1\nžíznivý;2\nšťavnatý;1\n",
        "šťavnatý 1\nžíznivý   2\n",
    ],
)
def test_a_lexicon_from_a_spreadsheet(tmp_path, text):
    (tmp_path / "l.csv").write_text(text, encoding="utf-8")
    assert read_lexicon(tmp_path / "l.csv") == READ


def test_a_workbook(tmp_path):
    workbook = need_module("openpyxl").Workbook()
    for row in [["My words"], [], ["lemma", "pattern"], ["šťavnatý", 1.0], ["žíznivý", "=podlý"]]:
        workbook.active.append(row)
    workbook.save(tmp_path / "l.xlsx")
    morphology = crs.load("hajic", lexicons=tmp_path / "l.xlsx")
    assert morphology._workbench.interpreter.description.dictionary.items() >= READ.items()


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("slovo\tvzor\nnový\t1\n", "A header row names its columns"),
        ("nový\t11\n", "unknown pattern '11'"),
        ("nový\nstarý\t1\n", "'nový' has no pattern"),
        ("\t1\tx\n", "the lemma is empty"),
        ("nový\t1\nlemma\tpattern\n", "stands above the header row"),
    ],
)
def test_a_doubtful_first_row_is_not_skipped(tmp_path, text, said):
    (tmp_path / "l.tsv").write_text(text, encoding="utf-8")
    with pytest.raises(crs.FileError, match=f"(?s)l.tsv:1:.*{said}"):
        read_lexicon(tmp_path / "l.tsv")


def test_a_pattern_in_another_letter_case():
    assert bundled("latin").with_words({"pluma": "ROSA"}).synth("pluma", "pl,acc") == ["plumas"]


def test_typographic_quotes_arrows_and_dashes():
    morphology = crs.parse("""
        boundary “#”
        meanings a b
        variable - = .*
        ({1}, {a}, –ý, „– y#“, {0})
        table t
          a  <S>k → <S>c
          b  –
        word nový 1
        word rok t""")
    assert morphology.synth("nový", "a") + morphology.synth("rok", "a") == ["nov y", "roc"]
    assert morphology.synth("rok", "b") == []


def test_decomposed_accents_in_a_variables_type():
    text = "variable V = [ýí]\nvariable X = .+\n({1}, {}, XV, VX, {0})\nword nový 1"
    assert crs.parse(unicodedata.normalize("NFD", text)).synth("novy\u0301") == ["ýnov"]


@pytest.mark.parametrize(
    "typed",
    ["sup, masc, pl, acc", "{acc,pl,masc,sup}", "+Sup+MASC+pl+acc", ["sup", "masc", "pl", "acc"]],
)
def test_meanings_however_typed(typed):
    assert bundled("hajic").synth("podlý", typed) == ["nejpodlejší"]


@pytest.mark.parametrize(
    ("name", "word", "lemma"),
    [
        ("czech", "PRAHA", "Praha"),
        ("czech", "Ženami", "žena"),
        ("czech", "že\u00adna\u200dmi", "žena"),
        ("turkish", "KİTABI", "kitap"),
        ("turkish", "İnsanlar", "insan"),
        ("german", "STRASSE", "Straße"),
        ("german", "STRAẞE", "Straße"),
    ],
)
def test_capitals_and_invisible_characters(name, word, lemma):
    assert lemma in [reading.lemma for reading in bundled(name).analyze(word)]


def test_a_dotless_capital_is_not_read_as_dotted():
    assert bundled("turkish").analyze("KITAP") == []


def test_the_boundary_and_variables_characters_are_just_letters_in_a_word():
    morphology = bundled("hajic").with_words({"#L-nový": "1"})
    assert morphology.synth("#L-nový", "masc,pl,acc") == ["#L-nové"]
    assert {reading.lemma for reading in morphology.analyze("#L-nové")} == {"#L-nový"}
    assert morphology.analyze("nový#") == morphology.analyze("-") == []


@pytest.mark.parametrize("word", ["", " ", "ovi", "ého", "ne"])
def test_no_reading_has_an_empty_lemma(word):
    assert all(reading.lemma for reading in bundled("czech").analyze(word, guess=True))
    assert all(reading.lemma for reading in bundled("hajic").starting_at("3").analyze(word))


def test_a_lemma_without_accents_gets_a_suggestion():
    result = run("synth", "-m", "hajic", "podly", "masc,pl,acc")
    assert (result.status, result.out) == (1, "") and "podlý" in result.err


@pytest.mark.parametrize(
    "line",
    ["nový;masc,pl,acc;;", 'nový,"masc,pl,acc"', '"nový"\t"masc,pl,acc"', "nový masc,pl,acc"],
)
def test_a_request_from_a_spreadsheet_or_typed_with_a_space(line):
    assert run("synth", "-m", "hajic", stdin=line) == (0, "nový\tmasc,pl,acc\tnové\n", "")


def test_gold_rows_with_quoted_cells(tmp_path):
    (tmp_path / "gold.tsv").write_text('"rosa"\t"rosam"\t"N;ACC;SG"\n', encoding="utf-8")
    assert "100.00%" in run("evaluate", "-m", "latin", tmp_path / "gold.tsv").out


def test_a_binary_file_is_not_taken_for_a_code_page(tmp_path):
    (tmp_path / "l.tsv").write_bytes(b"\xd0\xcf\x11\xe0\x00\x00\x00\x00")
    with pytest.raises(crs.FileError, match="not text"):
        read_lexicon(tmp_path / "l.tsv")
