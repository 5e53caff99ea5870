"""Text is read in the encoding that it has, or refused with the reason."""

import gzip
import io
import zipfile

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import ROOT, run

import crs
from crs import files
from crs.files.decoding import decoded

ALSO_VALID_UTF8 = ["MŮŽE", "RŮŽE", "TÉŽ", "VĚŽ", "PĚŠKY", "Úžas", "plášť", "píšťala", "OPÄŤ"]


@pytest.mark.parametrize(
    ("word", "page"), [*((word, "cp1250") for word in ALSO_VALID_UTF8), ("zvlášť", "iso-8859-2")]
)
def test_a_named_code_page_is_used_where_its_bytes_pass_for_utf8(word, page):
    data = f"{word}\n".encode(page)
    assert data.decode() != f"{word}\n" == files.decode(data, "f", page)


@pytest.mark.parametrize(
    "word", ["že", "Kč", "čas", "ŽE", "kříž", "à", "ÊTRE", "Ağa", "bɛti", "ḥ", "да", "كتب", "日本"]
)
@pytest.mark.parametrize("page", ["cp1250", "iso-8859-2", "cp1252", "cp1251"])
def test_utf8_stays_so_whatever_is_named(word, page):
    assert files.decode(f"{word}\n".encode(), "f", page) == f"{word}\n"


@pytest.mark.parametrize("page", ["cp1250", "iso-8859-2"])
@pytest.mark.parametrize("case", [str, str.upper])
def test_a_real_lexicon_is_read_in_either_encoding(page, case):
    text = case((ROOT / "lexicons" / "czech" / "verbs.tsv").read_text(encoding="utf-8"))
    text = text.encode(page, "ignore").decode(page)
    assert (
        files.decode(text.encode(page), "f", page) == files.decode(text.encode(), "f", page) == text
    )


@pytest.mark.parametrize("gap", [0, 100_000])
@pytest.mark.parametrize("order", [("utf-8", "cp1250"), ("cp1250", "utf-8")])
def test_a_file_that_mixes_encodings(order, gap):
    data = "kříž\n".encode(order[0]) + b"a\n" * gap + "můj\n".encode(order[1])
    lines = dict(zip(order, (1, gap + 2), strict=True))
    message = f"mixes encodings: line {lines['utf-8']} is UTF-8, and line {lines['cp1250']} is"
    with pytest.raises(crs.FileError, match=message):
        list(files.stream_lines(io.BytesIO(data), "f", "cp1250"))


def test_mixing_is_named_with_no_option_too():
    with pytest.raises(crs.FileError, match=r"f:2: error: this file mixes encodings"):
        files.decode("kříž\n".encode() + "můj\n".encode("cp1250"), "f")
    with pytest.raises(crs.FileError, match=r"f:2: error: this file mixes encodings"):
        files.decode("kříž\r\n".encode("utf-16") + b"most\thrad\n", "f")


@pytest.mark.parametrize(
    "text", ["Šťastný žák", "Žena", "ŠKOLA a MUŽI", "škola", "náš", "muž může", "kéž by ťukal šéf"]
)
def test_latin_2_is_not_read_as_windows_1250(text):
    with pytest.raises(crs.FileError, match="looks like ISO 8859-2"):
        files.decode(text.encode("iso-8859-2"), "f", "cp1250")


@pytest.mark.parametrize(
    "text", ["»Dobrý den,« řekl.", "© 2020 Seznam® a.s. ©Novák", "są mądrzy ludzie", "ľudia", "5±2"]
)
def test_windows_1250_may_have_signs_and_other_alphabets(text):
    assert files.decode(text.encode("cp1250"), "f", "cp1250") == f"{text}\n"


@given(st.sampled_from(["utf-8", "cp1250", "utf-16"]), st.integers(1, 9))
def test_the_size_of_a_read_changes_nothing(encoding, size):
    text = "MŮŽE to být\r\nkříž, že\n"
    data = text.encode(encoding)
    chunks = (data[start : start + size] for start in range(0, len(data), size))
    assert "".join(decoded(chunks, "f", "cp1250")) == text


@given(st.binary(max_size=40), st.sampled_from([None, "cp1250", "latin-1", "shift_jis", "utf-16"]))
def test_any_bytes_are_read_or_refused(data, encoding):
    try:
        assert "\0" not in files.decode(data, "f", encoding)
    except crs.FileError as error:
        assert error.problems[0].remedy


def document():
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.writestr("word/document.xml", "<p>nový</p>")
    return data.getvalue()


@pytest.mark.parametrize("options", ["", "--text -", "--encoding cp1250"])
@pytest.mark.parametrize(
    ("data", "kind"),
    [(document(), ".docx"), (gzip.compress(b"a", mtime=0), "gzip"), (b"%PDF-1.4\n", "PDF")],
    ids=["docx", "gzip", "pdf"],
)
def test_a_document_on_standard_input_is_named(data, kind, options):
    status, out, err = run("analyze", "-m", "hajic", *options.split(), stdin=data)
    assert (status, out) == (2, "") and kind in err


def test_a_document_is_not_taken_for_a_workbook(tmp_path):
    (tmp_path / "words.docx").write_bytes(document())
    with pytest.raises(crs.FileError, match=r"a \.docx"):
        crs.load("hajic", lexicons=tmp_path / "words.docx")


def test_proofs_are_read_in_the_named_encoding():
    proofs = (ROOT / "tests" / "stored" / "hajic-1.jsonl").read_text(encoding="utf-8")
    assert run("verify", "-", "--encoding", "cp1250", stdin=proofs.encode("cp1250")).status == 0
