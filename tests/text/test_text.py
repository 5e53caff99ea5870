"""Running text: tokens, sentences, and CoNLL-U."""

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from support import bundled, need_module, run
from toy_grammars import TOY

from crs.base import limits
from crs.gold.readers import gold_of
from crs.text.sentences import LONGEST_SENTENCE, Splitter
from crs.text.tokens import Tokenizer, cut_between_tokens

TOKENIZER = Tokenizer({"e-mail", "etc.", "l'", "aujourd'hui", "konec", "1 100"}.__contains__)
SPLITTER = Splitter(TOKENIZER, lambda word: [])
TEXTS = st.lists(
    st.sampled_from(
        [
            *"aAž1٣你。👩 .,!-'\"(\n\r\t_|@\u0301\u200d\x1c\x1b\u2028\u00ad\u200b\u00a0\u2010ﬁ",
            *("www.", "a-\n", "a\u00ad\n", ". A", "\n\n", "1 100", " 100", ":)", "\n- ", "\n1. "),
        ]
    ),
    max_size=25,
)


def sentences_of(pieces, splitter=SPLITTER):
    return [each for block in splitter.blocks(cut_between_tokens(pieces)) for each in block]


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
        ("www.a.cz,kde http://a.cz/b,c.htm,kde", "www.a.cz , kde http://a.cz/b,c.htm , kde"),
        ("(www.a.cz/b),kde www.a.cz…a", "( www.a.cz/b ) , kde www.a.cz … a"),
        ("oﬁciální e\u2011mail je\u2010li", "oficiální e-mail je - li"),
        ("ko\u00ad\nnec ko-\r\n  nec, e-\nmail e\u00admail", "konec konec , e-mail email"),
        (
            "(iDNES.cz/a), a.b.com. tak.to #praha @jan",
            "( iDNES.cz/a ) , a.b.com . tak . to #praha @jan",
        ),
        ("<3 ^^ <3,5 <30", "<3 ^^ < 3,5 < 30"),
        ("C# a:) :-))) ;D b:(c) d:Dům", "C # a :) :-))) ;D b : ( c ) d : Dům"),
        ("1-\nb a -\nb a-\n\nb", "1 - b a - b a - b"),
    ],
)
def test_tokens(text, tokens):
    assert TOKENIZER.forms(text) == tokens.split()


@settings(max_examples=300)
@given(TEXTS.map("".join))
def test_no_character_is_lost_however_the_text_arrives(text):
    text += "a"
    sentences = sentences_of([text])
    assert sentences == sentences_of(text)
    assert [form for each in sentences for form in each.forms] == TOKENIZER.forms(text)
    written = ["".join(map(str.__add__, each.texts, each.gaps)) for each in sentences]
    assert sentences[0].before + "".join(written) == text
    assert all(map(text.startswith, written, (each.start for each in sentences)))


@pytest.mark.parametrize(
    "text",
    [
        "Prší. ¦Proč? ¦Nevím… ¦Tak!",
        "„Stůj!“ řekl. ¦„Proč?“ ¦(Nevěděl.) ¦– Proto.",
        "Přišel prof. Novák a J. K. Tyl. ¦Měli psy atd. ¦Potom odešli.",
        "Bylo to 1. 5. 2020. ¦Praha slavila 5. května podle čl. 12 zákona.",
        "1. Úvod napsal Karel IV. Lucemburský.",
        "Žije v ČR. ¦Praha se mu líbí.",
        "Řekl to Ing. Skočil a MUDr. Nová, tzv. Velká. ¦Ušli 5 km. ¦Praha byla daleko.",
        "Dej to nám. ¦Pak půjdeme na nám. Komenského. ¦Stálo to 5 Kč. ¦Petr platil.",
        "Nadpis\n\n¦Text\npokračuje na seznam.Cz",
        "Postup:\n¦1. Oloupejte cibuli\n¦2. nakrájejte maso,\n¦3) Opečte ho",
        "Nákup:\n¦- mléko\n¦• chleba\n¦a) housky",
        "Suroviny\n¦250 g mouky\n¦2 vejce\n¦sůl",
        "Dějiny města\n¦Praha leží na řece.",
        "Vláda po dlouhém jednání schválila rozpočet na příští rok\n¦Ve středu o něm jednala.",
        "Včera přišel pan\nNovák s\nEvou a stálo to\n250 korun.",
        "Bylo to tak. ¦Prezident\nHavel se narodil\n5. října.",
        "jdeš taky? ¦tak čau\n¦dobře. ¦uvidíme\n¦Petr: jdu ven\n¦Jana: já ne",
        "Super! ¦doporučuji. ¦Rychlé dodání.¦Díky :-) ¦Určitě koupím! 😀 ¦Super :-) díky",
        "a proto lidé přidávají jen nepatrnou hodnotu celkovému výkonu\nsvého podniku.",
        "Proč? zeptal se. ¦Měl psy atd. a kočky… a myši.",
        "你好。¦再见。",
    ],
)
def test_sentences(text):
    splitter = bundled("czech")._workbench.texts.lexicon().splitter()
    sentences = sentences_of([text.replace("¦", "")], splitter)
    expected = ["".join(sentence.split()) for sentence in text.split("¦")]
    assert ["".join(each.texts) for each in sentences] == expected


@pytest.mark.parametrize(
    ("text", "forms"),
    [
        ("Za 10 000 Kč (1\u00a0250\u00a0000,50).", "Za|10 000|Kč|(|1 250 000,50|)|."),
        ("Roku 1990 200 lidí, 5 1000, je 10\n000", "Roku|1990|200|lidí|,|5|1000|,|je|10|000"),
        ("100 200 300 400 500 600", "100|200|300|400|500|600"),
    ],
)
def test_a_number_keeps_its_groups_of_digits(text, forms):
    splitter = bundled("czech")._workbench.texts.lexicon().splitter()
    for pieces in ([text], text):
        assert sentences_of(pieces, splitter)[0].forms == forms.split("|")


def test_each_line_can_be_a_text():
    splitter = Splitter(TOKENIZER, lambda word: [], by_lines=True)
    sentences = sentences_of(["Je ko-\nnec. Ano\n\nne"], splitter)
    assert [(" ".join(each.forms), each.starts_text) for each in sentences] == [
        ("Je ko -", True),
        ("nec .", True),
        ("Ano", False),
        ("ne", True),
    ]


def test_text_without_marks_is_still_cut_into_sentences():
    sentences = sentences_of(["a " * (LONGEST_SENTENCE + 1)])
    assert [len(sentence.forms) for sentence in sentences] == [LONGEST_SENTENCE, 1]


def test_a_paragraph_is_given_at_once_to_a_writer_who_waits():
    def pieces():
        yield "Ano.\n\n"
        raise AssertionError("the writer is waiting for the answer")

    [sentence] = next(SPLITTER.blocks(pieces(), is_paused=lambda: True))
    assert sentence.forms == ["Ano", "."]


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
def test_a_token_too_long_for_a_word_is_unknown(analyze, style):
    address = f"https://example.org/?q={'a' * limits.WORD_LENGTH}"
    result = analyze(f"cat\n\ncat {address} biga", "--format", style, "--guess")
    assert (result.status, result.err) == (0, "")
    [line] = [line for line in result.out.split("\n") if f"{address}\t" in line]
    assert line.endswith("unknown")
    assert "biga\tbig\t" in result.out


def test_conllu_is_the_same_with_jobs(analyze):
    text = "Cats bigo cat. " * 10_000
    assert analyze(text, "--format", "conllu", "--jobs", "2") == analyze(text, "--format", "conllu")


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
