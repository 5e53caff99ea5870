"""Running text: tokens, sentences, and CoNLL-U."""

import io

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import bundled, need_module, run
from toy_grammars import TOY

from crs import limits
from crs.cli.text_input import text_pieces
from crs.gold.readers import gold_of
from crs.text.sentences import LONGEST_SENTENCE, Splitter
from crs.text.tokens import Tokenizer

TOKENIZER = Tokenizer({"e-mail", "etc.", "l'", "aujourd'hui"}.__contains__)
TEXTS = st.lists(
    st.sampled_from([*"aAž1٣你。👩 .,!-'\"(\n\t_|@\u0301\u200d\x1c\x1b\u2028", "www."])
)


@pytest.fixture
def analyze(tmp_path):
    extra = "shape [=|/%]+ = noun\nword cats cat\nword bigo cat\nopen noun\nhyphen -\n"
    (tmp_path / "toy.crs").write_text(TOY + extra)

    def command(text, *options):
        return run("analyze", "-m", tmp_path / "toy.crs", "--text", "-", *options, stdin=text)

    return command


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("„Ano,“ řekl.", "„ Ano , “ řekl ."),
        ("3,5% 12:30 1.5.2020. 1990–95", "3,5 % 12:30 1.5.2020 . 1990 – 95"),
        ("e-mail je-li -a- B52", "e-mail je - li - a - B52"),
        ("atd. etc. etc... s.r.o.", "atd . etc. etc ... s . r . o ."),
        ("l'homme aujourd'hui O'Brien 'so'", "l' homme aujourd'hui O'Brien ' so '"),
        ("(https://a.cz/b?c=1). jan.n@a.b.cz.", "( https://a.cz/b?c=1 ) . jan.n@a.b.cz ."),
        ("a👩\u200d👧b हिन्दी", "a 👩\u200d👧 b हिन्दी"),
    ],
)
def test_tokens(text, tokens):
    assert TOKENIZER.forms(text) == tokens.split()


@given(TEXTS.map("".join))
def test_no_character_is_lost(text):
    sentences = Splitter(lambda word: []).sentences(TOKENIZER.tokens([text]))
    tokens = [token for sentence in sentences for token in sentence.tokens]
    assert [token.form for token in tokens] == TOKENIZER.forms(text)
    assert "".join(t.form + " " * t.space_after for t in tokens).split() == text.split()


@pytest.mark.parametrize(
    "text",
    [
        "Prší. ¦Proč? ¦Nevím… ¦Tak!",
        "„Stůj!“ řekl. ¦„Proč?“ ¦(Nevěděl.) ¦– Proto.",
        "Přišel prof. Novák a J. K. Tyl. ¦Měli psy atd. ¦Potom odešli.",
        "Bylo to 1. 5. 2020. ¦Praha slavila 5. května podle čl. 12 zákona.",
        "1. Úvod napsal Karel IV. Lucemburský.",
        "Žije v ČR. ¦Praha se mu líbí.",
        "Nadpis\n\n¦Text\npokračuje na seznam.Cz",
        "你好。¦再见。",
    ],
)
def test_sentences(text):
    czech = bundled("czech")
    splitter = Splitter(lambda word: [czech.tag(each, "ud") for each in czech.analyze(word)])
    sentences = splitter.sentences(TOKENIZER.tokens([text.replace("¦", "")]))
    expected = ["".join(sentence.split()) for sentence in text.split("¦")]
    assert ["".join(token.form for token in each.tokens) for each in sentences] == expected


def test_text_without_marks_is_still_cut_into_sentences():
    tokens = TOKENIZER.tokens(["a " * (LONGEST_SENTENCE + 1)])
    sentences = Splitter(lambda word: []).sentences(tokens)
    assert [len(sentence.tokens) for sentence in sentences] == [LONGEST_SENTENCE, 1]


class Trickle(io.BytesIO):
    def read1(self, size=-1):
        return super().read1(1)


def test_pieces_do_not_depend_on_how_the_bytes_arrive():
    pieces = list(text_pieces(Trickle("z\u030cena\r\n\r\nkůň\rpes".encode()), "f", None))
    assert pieces == ["žena\n", "\n", "kůň\n", "pes"]


@pytest.mark.parametrize("style", ["text", "tsv", "json", "flookup"])
def test_line_formats_are_those_of_single_words(analyze, tmp_path, style):
    words = ["Cats", ",", "biga-cat", "(", "cat", "-", "biga", ")", "rats"]
    options = ["--format", style, "--tags", "ud", "--guess"]
    expected = run("analyze", "-m", tmp_path / "toy.crs", *options, "--", *words).out
    assert analyze("Cats, biga-cat\n\n(cat-biga) rats", *options) == (0, expected, "")


def test_conllu_columns_hold_what_all_readings_share(analyze):
    assert analyze("Cats bigo cat.\n\n|", "--format", "conllu").out.replace("\t", " ") == (
        "# newpar\n# sent_id = 1\n# text = Cats bigo cat.\n"
        "1 Cats _ NOUN _ Gender=Fem|Number=Plur,Sing _ _ _ "
        "Reading1=cat/noun,fem,pl|Reading2=cats/noun,fem,sg\n"
        "2 bigo _ _ _ Gender=Fem,Masc|Number=Sing _ _ _ "
        "Reading1=big/adj,masc,sg|Reading2=bigo/noun,fem,sg\n"
        "3 cat cat NOUN _ Gender=Fem|Number=Sing _ _ _ Reading1=cat/noun,fem,sg|SpaceAfter=No\n"
        "4 . _ _ _ _ _ _ _ Source=unknown\n\n"
        "# newpar\n# sent_id = 2\n# text = |\n"
        "1 | | NOUN _ _ _ _ _ Reading1=%7C/noun\n\n"
    )


@pytest.mark.parametrize(
    ("scheme", "xpos", "listed"),
    [("ud", "_", "cat/NOUN;Gender:Fem;Number:Sing"), ("unimorph", "N;SG", "cat/N;SG")],
)
def test_conllu_lists_readings_in_the_chosen_scheme(analyze, scheme, xpos, listed):
    columns = analyze("cat", "--format", "conllu", "--tags", scheme).out.split("\t")
    assert (columns[4], columns[9]) == (xpos, f"Reading1={listed}\n\n")


def test_conllu_marks_guesses(analyze):
    assert analyze("rats", "--format", "conllu", "--guess").out.endswith("|Source=guess\n\n")


def test_conllu_needs_no_tag_scheme():
    out = run("analyze", "-m", "hajic", "--text", "-", "--format", "conllu", stdin="nový").out
    assert "1\tnový\tnový\t_\t_\t_\t_\t_\t_\tReading1=nový/masc,sg,nom\n" in out


def test_conllu_is_read_by_others(analyze):
    out = analyze("Cats = #1 | \x1b_. Cat/rat%", "--format", "conllu").out
    forms = ["Cats", "=", "#", "1", "|", "\\x1b", "_", ".", "Cat", "/", "rat", "%"]
    assert [word.form for word in gold_of(out.split("\n"), "f").words] == forms
    first, second = need_module("conllu").parse(out)
    assert [token["form"] for token in first + second] == forms
    assert first[1]["misc"] == {"Reading1": "%3D/noun"}


@pytest.mark.parametrize("style", ["tsv", "conllu"])
def test_a_word_past_the_limit_is_reported_and_the_rest_goes_on(analyze, style):
    result = analyze(f"cat\n\ncat {'a' * (limits.WORD_LENGTH + 1)} biga", "--format", style)
    assert result.status == 2
    assert result.err.startswith("standard input:3: the word")
    assert "biga\tbig\t" in result.out


def test_a_line_may_be_longer_than_the_limit(analyze):
    result = analyze(f"cat{' ' * 2 * limits.LINE_LENGTH}cat", "--format", "tsv")
    assert result == (0, "cat\tcat\tnoun,fem,sg\tlexicon\n" * 2, "")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"cat\n\x00", "standard input:2: error: this is binary data"),
        ("cat\nžena a kůň".encode("cp1250"), "standard input:2: error: this is not UTF-8"),
        (b"a" * (limits.LINE_LENGTH + 1), "there is no space within the limit"),
    ],
    ids=["binary", "code page", "no space"],
)
def test_what_is_not_text_is_refused(analyze, data, message):
    result = analyze(data)
    assert result.status == 2
    assert message in result.err


def test_a_file_in_a_code_page(tmp_path):
    (tmp_path / "text").write_bytes("Podlejší.".encode("cp1250"))
    result = run("analyze", "-m", "hajic", "--text", tmp_path / "text", "--encoding", "cp1250")
    assert result.out.startswith("Podlejší  podlý  comp,")
