"""Each drawing is given to its real consumer, with words that are special in its format."""

import re
import subprocess
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from support import ROOT, bundled, need_program, run, typeset

import crs

AWKWARD = ["a_b", "100%", "<b>", 'a"b', "a\\x", "a&amp;b", "{$#^~}", "a--b", "[a]", "\\N"]
VIEWS = ["folded", "proof"]


@pytest.fixture(scope="module")
def trace():
    rules = "meanings pl\nvariable X = .*\n({1}, {pl}, X, Xs, {0})"
    word = "ž" + "".join(AWKWARD)
    return crs.parse(rules, name="a_b%.crs").with_words({word: "1"}).trace(f"{word}s")


def lost_from(text):
    return [word for word in AWKWARD if word not in text]


def svg_text(document):
    texts = ElementTree.fromstring(document).iter("{http://www.w3.org/2000/svg}text")
    return "\n".join("".join(text.itertext()) for text in texts)


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.text, self.tags, self.unclosed = "", [], []
        self.feed(markup)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))
        if tag not in ("br", "meta"):
            self.unclosed.append(tag)

    def handle_endtag(self, tag):
        assert self.unclosed.pop() == tag

    def handle_data(self, data):
        self.text += data


def pdf_text(source, folder):
    (folder / "figure.tex").write_text(source, encoding="utf-8")
    assert typeset(folder / "figure.tex")
    reader = [need_program("pdftotext"), "figure.pdf", "-"]
    return subprocess.run(reader, cwd=folder, check=True, capture_output=True).stdout.decode()


@pytest.mark.parametrize("view", VIEWS)
def test_svg(trace, view):
    assert lost_from(svg_text(trace.render("svg", view))) == []


@pytest.mark.parametrize("view", VIEWS)
def test_dot(trace, view):
    source = trace.render("dot", view).encode()
    drawn = subprocess.run([need_program("dot"), "-Tsvg"], input=source, capture_output=True)
    assert (drawn.returncode, drawn.stderr) == (0, b"")
    assert lost_from(svg_text(drawn.stdout)) == []


@pytest.mark.parametrize("view", VIEWS)
def test_latex(trace, view, tmp_path):
    assert lost_from(pdf_text(trace.render("latex", view), tmp_path)) == []


def test_pdflatex_sets_the_letters_of_a_transliteration(tmp_path):
    word = "ʔaʕḏṯḥṣǧəǘ"
    source = crs.parse(f"word {word} 0").trace(word).render("latex")
    assert "SOLUTION" in pdf_text(source, tmp_path)


def test_a_long_latex_tree_goes_on_over_pages(tmp_path):
    rules = "".join(f"({{{n}}}, {{}}, X{n}, X, {{0}})\n" for n in range(1, 131))
    source = crs.parse(f"variable X = .*\n{rules}").trace("a").render("latex", "full")
    text = pdf_text(source, tmp_path)
    assert text.count("\f") == 3
    assert len(set(re.findall(r"a(\d+)\(\1,", text))) == 130


@pytest.mark.parametrize("view", VIEWS)
def test_html_is_balanced_and_needs_no_script_or_style_sheet(trace, view):
    page = Page(trace.render("html", view))
    assert page.unclosed == []
    assert lost_from(page.text) == []
    assert not {"script", "style", "link", "img"} & {tag for tag, _ in page.tags}


def test_a_large_html_tree_starts_with_its_dead_ends_folded():
    page = Page(bundled("czech").trace("ženou").render("html", "full"))
    opened = ["open" in attributes for tag, attributes in page.tags if tag == "details"]
    assert 0 < sum(opened) < len(opened) / 4


def test_traces_and_proofs_display_themselves():
    trace = bundled("hajic").trace("nového")
    assert "SOLUTION" in Page(trace._repr_html_()).text
    for shown in (trace.proofs, trace.proofs[0]):
        assert "∈ a(nového)" in Page(shown._repr_html_()).text
        assert "1. ⇐ nový(3,{masc,sg,acc})" in repr(shown)


@pytest.mark.parametrize("style", ["latex", "html", "svg", "dot"])
@pytest.mark.parametrize("view", VIEWS)
def test_a_word_with_no_reading_is_drawn_with_the_reason(style, view):
    result = run("analyze", "-m", "hajic", "nepodlý", f"--trace={view}", "--format", style)
    assert result.status == 1
    assert "has no reading" in result.out.replace("\\ ", " ")


def test_the_manuals_picture_is_current():
    picture = (ROOT / "docs" / "derivation.svg").read_text(encoding="utf-8")
    assert picture == bundled("hajic").trace("nejnovější").render("svg")


def test_one_document_holds_one_word():
    result = run("analyze", "-m", "hajic", "nový", "podlý", "--trace", "--format", "svg")
    assert (result.status, result.out) == (2, "")
    assert "one word at a time" in result.err


def test_trees_use_only_the_css_that_an_untrusted_notebook_keeps():
    """JupyterLab's sanitiser knows no ch, calc() or min(), and no fraction without its zero."""
    shown = [
        bundled("hajic").trace("nejnovější"),
        bundled("turkish").trace("evlerimizde"),
        bundled("latin").gloss("rosa amat"),
    ]
    styles = re.findall(r'style="([^"]*)"', "".join(each._repr_html_() for each in shown))
    declarations = {each for style in styles for each in style.split(";")}
    assert "padding-left:1.07em" in declarations
    refused = re.compile(r"\dch\b|calc\(|min\(|inherit|anywhere|(opacity:|,)\.\d|^font:|min-width")
    assert list(filter(refused.search, declarations)) == []
