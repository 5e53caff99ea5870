"""Notes, quotes and escapes in a lexicon change no entry."""

import csv
import io

import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st

import crs
from crs.language.lexicon.spreadsheet import rows_of
from crs.language.reading.sources import text_source

GRAMMAR = "category number = sg pl\ntable cat\n  sg <S>\n  pl <S>s\n"
ENTRIES = [["ox", "cat", "pl=oxen"], ["dog", "cat"]]


def rows(text):
    return [list(filter(None, cells)) for _, cells in rows_of(text_source("f", text))]


@pytest.mark.parametrize(
    "text",
    [
        "lemma\tpattern\tnote\tcolumns\nox\tcat\tsee issue #12\tpl=oxen\ndog\tcat\t# a\t\tremark",
        'lemma,pattern,note,columns\nox,cat,"two\nlines",pl=oxen\ndog,cat,"a\tb"',
        'ox,cat,"# see, too",pl=oxen\n"# a, comment",,\ndog,cat,"# two\nlines"',
        '"ox\n";cat;"pl=oxen\n"\ndog;cat',
        "#\tlemma\tpattern\tcolumns\n1\tox\tcat\tpl=oxen\n# a comment\n2\tdog\tcat",
        "lemma,#,pattern\nox,1,cat,pl=oxen\ndog,#REF!,cat",
        "#,lemma,pattern\n#N/A,ox,cat,pl=oxen\n2,dog,cat",
        ",lemma,pattern,columns\n0,ox,cat,pl=oxen\n1,dog,cat,",
        "id;lemma;pattern\n1;ox;cat;pl=oxen\n2;dog;cat",
        "#\tlemma\tpattern\nox\tcat\tpl=oxen\ndog\tcat",
        'lemma\tpattern\tcolumns\tnote\nox\tcat\tpl=oxen\t"\ndog\tcat\t\t"',
        'lemma;pattern;columns;note\nox;cat;pl=oxen;"\ndog;cat;;"',
        'lemma,note,pattern,columns\nox,",cat,pl=oxen\ndog,",cat',
        'lemma;pattern;columns;note\nox;cat;pl=oxen;"\ndog;cat;;5"',
        'lemma,pattern,columns,note\nox,cat,pl=oxen,"\nsee, too"\ndog,cat',
        'ox\tcat\tpl=oxen\t# "a\ndog\tcat\t# b"',
    ],
)
def test_what_stands_around_the_entries(text):
    assert rows(text) == ENTRIES


@given(
    st.lists(st.text('ab #",;\t\n\\', max_size=8), min_size=2, max_size=2),
    st.sampled_from(",;\t"),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.integers(1, 3),
)
@example(["", "\n\t"], "\t", csv.QUOTE_MINIMAL, 1)
def test_any_note_that_a_spreadsheet_saves(notes, separator, quoting, position):
    # In the last column of a tab-separated file, a line with a tab is taken for the next entry.
    assume(
        separator != "\t" or position < 3 or not any("\t" in x.partition("\n")[2] for x in notes)
    )
    table = [["lemma", "pattern", "columns"], *([*entry, ""][:3] for entry in ENTRIES)]
    for row, note in zip(table, ["note", *notes], strict=True):
        row.insert(position, note)
    out = io.StringIO()
    csv.writer(out, delimiter=separator, quoting=quoting).writerows(table)
    assert rows(out.getvalue()) == ENTRIES


def test_lines_keep_their_numbers_after_a_cell_of_several(tmp_path):
    (tmp_path / "f.csv").write_text('lemma,pattern,note\nox,cat,"a\nb\nc"\ndog,cut\n')
    with pytest.raises(crs.FileError, match=r"f\.csv:5:"):
        crs.parse(GRAMMAR).with_lexicon(tmp_path / "f.csv")


@pytest.mark.parametrize(
    ("line", "lemma"),
    [
        ("\\LaTeX\tcat", "\\LaTeX"),
        ("\\\tcat", "\\"),
        ("\\\\n\tcat", "\\n"),
        ("\\#tag\tcat", "#tag"),
        ('"#tag",cat', "#tag"),
        ('"take #2",cat', "take #2"),
        ('"\tcat\nx\tcat\n"\tcat', '"'),
    ],
)
def test_an_odd_lemma(tmp_path, line, lemma):
    (tmp_path / "f").write_text(line)
    morphology = crs.parse(GRAMMAR).with_lexicon(tmp_path / "f")
    assert morphology.synth(lemma, "pl") == [f"{lemma}s"]
    assert crs.parse(morphology.expand()).synth(lemma, "pl") == [f"{lemma}s"]
    assert crs.parse(GRAMMAR).with_words({lemma: "cat"}).synth(lemma, "pl") == [f"{lemma}s"]


def test_a_failed_formula_is_no_comment(tmp_path):
    (tmp_path / "f.csv").write_text("ox,cat,#NAME?,pl=oxen\n")
    with pytest.raises(crs.FileError, match="unknown column '#NAME"):
        crs.parse(GRAMMAR).with_lexicon(tmp_path / "f.csv")


@pytest.mark.parametrize("piece", [1, 7, 8, 1000])
@pytest.mark.parametrize("end", ["", "\n", "\n\n"])
def test_rows_keep_their_numbers_wherever_the_text_is_cut(piece, end, monkeypatch):
    monkeypatch.setattr("crs.language.lexicon.spreadsheet._PIECE", piece)
    source = text_source("f", f"dog\tcat\n\n\nox\tcat\n# hen\nbee\tcat{end}")
    found = [(place.line, cells[0]) for place, cells in rows_of(source)]
    assert found == [(1, "dog"), (4, "ox"), (6, "bee")]
