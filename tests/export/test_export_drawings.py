"""Tables and graphs, as LaTeX, a browser and Graphviz show them."""

import json
import re
import unicodedata
from html import unescape
from itertools import combinations
from xml.etree import ElementTree

import pytest
from export_support import CYCLES, OTHER_SCRIPTS, awkward, exported, readings_of, sample, tool
from export_support import with_rules as looping
from support import BUNDLED, bundled, run, typeset

import crs
from crs.lookup.search.label_graph import continuations_of, reachable_labels
from crs.render.graph.labels import graph_text

SVG = "{http://www.w3.org/2000/svg}"
ODD_LABELS = """
meanings a&b
variable X = .*
({d'x}, {a&b}, X, "X\\<b>\\"\\\\N", {node})
({node}, {}, X, Xs, {node, d'x, 0})
word \\<i> d'x
"""
# What a reader sees: each cell's lines, with the lemma and the headings above and beside it.
READ_CELLS = """<script>
const cells = [...document.querySelectorAll("td")].map(td => {
  const head = td.closest("table").tHead?.rows[0], heading = td.closest("section").children[0];
  const about = [head?.querySelector(".title"), head?.cells[td.cellIndex],
    td.parentNode.querySelector("th")].map(th => th?.innerText ?? "");
  return [heading.children[0].innerText, heading.children[1].innerText, about, td.innerText];
});
document.body.textContent = JSON.stringify(cells);
</script>"""


def printed(path):
    """The text of a LaTeX file's pages, none of which may overflow."""
    assert typeset(path), path.with_suffix(".log").read_text("latin-1")[-2000:]
    assert "Overfull" not in path.with_suffix(".log").read_text("latin-1")
    return tool("pdftotext", "-layout", path.with_suffix(".pdf"), "-")


def letters(text):
    """TeX builds some letters from parts, and a PDF's text has them apart."""
    return "".join(c for c in unicodedata.normalize("NFD", text) if c.isascii() and c.isalnum())


def test_latex_prints_awkward_words(tmp_path):
    text = printed(exported(awkward(), "latex", tmp_path, "out.tex"))
    for form, _, _ in readings_of(awkward()):
        assert re.search(rf"(?<!\S){re.escape(form)}(?!\S)", text), form


@pytest.mark.parametrize("name", BUNDLED)
def test_latex_prints_bundled_morphologies(name, tmp_path):
    lemmas = sample(name)[-4:]
    text = printed(exported(bundled(name), "latex", tmp_path, "out.tex", lemmas=lemmas, depth=1))
    shown = letters(text)
    forms = {form for form, _, _ in readings_of(bundled(name), lemmas)}
    assert not [form for form in forms if form.isascii() and letters(form) not in shown]


def test_pdflatex_has_every_letter_of_the_bundled_lexicons(tmp_path):
    lemmas = [
        each
        for name in BUNDLED
        for each in bundled(name)._workbench.interpreter.description.dictionary
    ]
    alphabet = set().union(*lemmas, "ʾʿ")
    morphology = bundled("hajic").with_words({f"x{letter}x": "0" for letter in sorted(alphabet)})
    text = printed(exported(morphology, "latex", tmp_path, "out.tex"))
    assert text.count("pattern 0") == len(alphabet)


def test_latex_cuts_a_grid_that_no_page_holds(tmp_path):
    rows, columns = (" ".join(f"{kind}{n}" for n in range(50)) for kind in "rc")
    text = f"category r = {rows}\ncategory c = {columns}\ntable t\n  r,c <S>\nword kočkodan t"
    shown = printed(exported(crs.parse(text), "latex", tmp_path, "out.tex"))
    assert shown.count("kodan") == 50 * 50 + 1


@pytest.mark.parametrize("name", ["awkward", "czech"])
def test_a_browser_shows_each_form_under_its_headings(name, tmp_path):
    morphology = awkward(*OTHER_SCRIPTS) if name == "awkward" else bundled(name)
    lemmas = None if name == "awkward" else ["žena", "dobrý", "dělat", "a"]
    path = exported(morphology, "html", tmp_path, lemmas=lemmas)
    path.write_text(path.read_text("utf-8") + READ_CELLS, "utf-8")
    options = ["--headless", "--no-sandbox", "--disable-background-networking", "--dump-dom"]
    page = tool("chromium", *options, f"--user-data-dir={tmp_path / 'profile'}", path.as_uri())
    shown = set()
    for lemma, about, headings, cell in json.loads(
        unescape(re.search("<body>(.*)</body>", page)[1])
    ):
        meanings = " ".join([about.rpartition(";")[0], *headings]).split()
        for line in set(cell.split("\n")) - {"—"}:
            form, style = re.fullmatch(r"(.*?)(?: \((\w+)\))?", line).groups()
            shown.add((form, lemma, frozenset(filter(None, [*meanings, style]))))
    assert shown == {(f, lemma, frozenset(m)) for f, lemma, m in readings_of(morphology, lemmas)}


def drawn_by_dot(path):
    graph = json.loads(tool("dot", "-Tjson", path))

    def lines(item):
        return [step["text"] for step in item.get("_ldraw_", []) if step["op"] == "T"]

    names = [lines(node)[0] for node in graph["objects"]]
    return {(names[edge["tail"]], names[edge["head"]]): lines(edge) for edge in graph["edges"]}


@pytest.mark.parametrize("name", BUNDLED)
def test_graphviz_draws_what_a_lemma_reaches(name, tmp_path):
    edges = drawn_by_dot(exported(bundled(name), "graph", tmp_path, lemmas=sample(name)[:4]))
    assert "0" in {target for _, target in edges}
    assert not re.search(r"[~/?*]", "".join(name for edge in edges for name in edge))


@pytest.mark.parametrize("name", ["hajic", "turkish"])
def test_the_graph_of_an_expansion_has_all_its_labels(name, tmp_path):
    morphology, lemma = crs.parse(bundled(name).expand()), sample(name)[0]
    description = morphology._workbench.interpreter.description
    labels = reachable_labels(description.system, description.labels(lemma))
    wanted = {(x, y) for x in labels for y in continuations_of(description.system, x)}
    assert drawn_by_dot(exported(morphology, "graph", tmp_path, lemmas=[lemma])).keys() == wanted


def test_the_graph_of_tables_has_a_node_for_each():
    text = "meanings pl loc\ntable num\n  pl <S>ler\ntable case\n  loc <S>de\n"
    assert repr(crs.parse(text + "table noun = num? case\nword ev noun").graph()).splitlines() == [
        "noun  (ev)",
        "  ⇒ num",
        "num",
        "  ⇒ case   {}; {pl} -ler",
        "case",
        "  ⇒ 0   {loc} -de",
    ]


def test_graphs_keep_text_as_text(tmp_path):
    morphology, rule = crs.parse(ODD_LABELS), '{a&b} X → X<b>"\\N'
    assert drawn_by_dot(exported(morphology, "graph", tmp_path))["d'x", "node"] == [rule]
    svg = ElementTree.parse(exported(morphology, "graph", tmp_path, "out.svg"))
    assert {rule, "d'x", "<i>"} <= {text.text for text in svg.iter(f"{SVG}text")}


@pytest.mark.parametrize("name", BUNDLED)
def test_svg_boxes_are_apart_and_in_view(name):
    svg = ElementTree.fromstring(bundled(name).graph()._repr_svg_())
    left, top, width, height = map(float, svg.get("viewBox").split())
    rectangles = [each for each in svg.iter(f"{SVG}rect") if each.get("rx") != "10"]
    boxes = [[float(each.get(key)) for key in ("x", "y", "width", "height")] for each in rectangles]
    assert len(boxes) > 1
    for x, y, w, h in boxes:
        assert left <= x <= x + w <= left + width
        assert top <= y <= y + h <= top + height
    for (x, y, w, h), (x2, y2, w2, h2) in combinations(boxes, 2):
        assert x + w < x2 or x2 + w2 < x or y + h < y2 or y2 + h2 < y


def test_a_large_svg_says_what_it_leaves_out():
    _, out, err = run("export", "graph", "-m", "latin", "--format", "svg")
    assert re.match(r"Left out: [\d,]+ of [\d,]+ labels", err)
    assert err.strip() in out


def test_the_graph_as_text():
    assert graph_text(
        looping(CYCLES["prefix"][0])._workbench.interpreter.description
    ).splitlines() == [
        "1  (top, el)",
        "  ⇒ 1   {a} X → urX",
        "  ⇒ 0   {}; {b} X → Xs",
    ]
