"""Readings, tables, rules and morphologies as a notebook shows them."""

from xml.etree import ElementTree

import pytest
from hypothesis import given
from hypothesis import strategies as st
from support import bundled, need_module

import crs
from crs.notebook import Exercise
from crs.render.changes import stem_of, stretches

HOSTILE = "<script>$a$&amp;"
MARKUP = r"""
meanings pl
table noun
  {}  <S>
  pl  <S>\<img>
"""


def parsed(displayed):
    """The HTML, which must be well nested."""
    html = displayed._repr_html_().replace("<details open>", "<details>").replace("<br>", "<br/>")
    return ElementTree.fromstring(html)


def text_of(element):
    return "".join(element.itertext())


def rows_of(displayed):
    return [[text_of(cell) for cell in row] for row in parsed(displayed).iter("tr")]


def marked_forms(table):
    return {
        (form.text or "") + "".join(f"[{part.text}]{part.tail or ''}" for part in form)
        for cell in parsed(table).iter("td")
        for form in cell.iter("span")
    }


@pytest.mark.parametrize(
    ("name", "lemma", "expected"),
    [
        ("hajic", "nový", "nov[ý] [nejne]nov[ějšího]"),
        ("czech", "matka", "matk[a] mat[ce] mat[e]k matk[ami]"),
        ("czech", "člověk", "člověk člově[če] [lidé]"),
        ("czech", "dům", "d[ů]m d[o]m[ů] d[o]m[ům]"),
        ("arabic", "ktb", "k[a]t[a]b [u]kt[a]b"),
        ("french", "appeler", "appel[le] appel[aient] appel[âmes]"),
        ("german", "Baum", "B[a]um B[ä]um[en]"),
    ],
)
def test_a_table_marks_the_changed_part_of_each_form(name, lemma, expected):
    assert set(expected.split()) <= marked_forms(bundled(name).table(lemma))


@given(st.text("abc\u0301", max_size=6), st.lists(st.text("abcd\u0301", max_size=8), min_size=1))
def test_marking_keeps_a_form_whole_and_its_accents_on_their_letters(lemma, forms):
    for form in forms:
        pieces = [text for text, _ in stretches(stem_of(lemma, forms), form)]
        assert "".join(pieces) == form
        assert not any(piece.startswith("\u0301") for piece in pieces[1:])


def test_a_grid_has_headings_variants_styles_and_gaps():
    morphology = crs.parse("""
category number = sg pl
category case = nom gen
styles arch
grid case by number
table noun
        sg    pl
  nom   <S>   <S>e / <S>i[arch]
  gen   <S>s  -
word Tag noun
""")
    assert rows_of(morphology.table("Tag")) == [
        ["", "sg", "pl"],
        ["nom", "Tag", "Tage, Tagi [arch]"],
        ["gen", "Tags", "—"],
    ]


def test_a_large_paradigm_is_folded_but_whole():
    table = bundled("latin").table("amare")
    page = parsed(table)
    assert page.find("details") is not None
    shown = {text_of(form) for form in page.iter("span")}
    assert {reading.form for reading in table} <= shown


def test_an_endless_paradigm_says_what_it_leaves_out():
    assert "Left out" in text_of(parsed(bundled("german").table("Großvater")))


def test_readings_show_their_parts_and_that_they_are_guesses():
    assert rows_of(bundled("hajic").analyze("noví"))[1:] == [["noví", "nový", "masc,pl,nom"]]
    assert rows_of(bundled("latin").analyze("servumne"))[1][-1] == "servum + ne"
    assert rows_of(bundled("french").analyze("zloupions", guess=True)[0])[1][-1] == "guess"


def test_empty_results_say_so():
    assert text_of(parsed(bundled("hajic").analyze("starý"))) == "no readings"
    assert text_of(parsed(bundled("hajic").table("starý"))) == "no forms of starý"


def test_rules_are_a_sequence_of_quintuples():
    rules = bundled("hajic").rules
    rule = rules[4]
    assert len(rules) == 15
    assert (rule.labels, rule.meanings, rule.continuations) == (("2",), {"sup"}, ("3",))
    assert (rule.left, rule.right) == ("-Lý", "nej-Lejší")
    assert repr(rule) == "({2}, {sup}, -Lý, nej-Lejší, {3})"
    assert rows_of(rule)[1] == ["4", "{2}", "{sup}", "-Lý", "nej-Lejší", "{3}"]
    assert rules.index(rule) == 4
    assert [each.number for each in rules[-2:]] == [13, 14]
    with pytest.raises(IndexError, match="no rule 15 among 15 rules"):
        rules[15]


def test_long_lists_count_what_they_do_not_show():
    latin = bundled("latin")
    rest = f"{len(latin.rules) - 40:,} more rules"
    assert rest in repr(latin.rules)
    assert rest in text_of(parsed(latin))
    assert "more words" in text_of(parsed(latin))


def test_a_morphology_shows_its_meanings_rules_and_dictionary():
    rows = rows_of(bundled("hajic"))
    assert ["", "comp", "comparative"] in rows
    assert ["1", "{1}", "{neg}", "-", "ne-", "{2}"] in rows
    assert ["podlý", "2"] in rows


@pytest.mark.parametrize(
    "show",
    [
        lambda m: m,
        lambda m: m.rules,
        lambda m: m.table(HOSTILE),
        lambda m: m.table(f"{HOSTILE}<img>"),
        lambda m: m.analyze(f"{HOSTILE}<img>"),
        lambda m: m.stepper(HOSTILE, "pl"),
        lambda m: m.stepper(HOSTILE, "pl").step(0).step(1),
        lambda m: m.stepper(f"{HOSTILE}<img>").step(1),
        lambda m: Exercise(f"{HOSTILE} pl <script>\n<img> <img> <img>").check(m),
    ],
)
def test_users_text_stays_text(show):
    morphology = crs.parse(MARKUP, name="<script>").with_words({HOSTILE: "noun"})
    page = parsed(show(morphology))
    assert not {"script", "img", "style"} & {element.tag for element in page.iter()}
    assert "<img>" in text_of(page) or HOSTILE in text_of(page)
    assert "mathjax_ignore" in page.get("class")


def test_the_graph_is_an_image_and_a_text():
    graph = bundled("hajic").graph()
    image = ElementTree.fromstring(graph._repr_svg_())
    assert "<img " in graph._repr_html_()
    for shown in (text_of(image), repr(graph)):
        assert "{neg} - → ne-" in shown
    assert "ne-" not in repr(bundled("hajic").graph("podlý"))
    with pytest.raises(crs.RequestError, match="it is a form of nový"):
        bundled("hajic").graph("noví")


def test_readings_have_a_plain_text_form():
    need_module("IPython")
    from IPython.lib.pretty import pretty

    assert pretty(bundled("hajic").analyze("noví")) == "noví  nový  masc,pl,nom"
    assert pretty(bundled("hajic").analyze("starý")) == "no readings"
