"""The tokens by which editors colour a pattern file, and the Pygments lexer."""

from configparser import ConfigParser
from importlib.metadata import EntryPoint

import pytest
from pygments import token
from support import ROOT

from crs.language import colouring
from crs.language.reading.keywords import KEYWORDS
from crs.language.reading.lines import lines_of
from crs.language.reading.sources import read_source


def marked(text):
    """The last line, with the initial of its kind before each token."""
    *_, tokens = colouring.lines_of_tokens(text)
    return "".join(f"{kind[0]}[{part}]" if kind else part for kind, part in tokens)


@pytest.mark.parametrize(
    ("text", "tokens"),
    [
        ("({3}, {sg}, -ý, -ý#, {0}) # x", "({n[3]}, {m[sg]}, -ý, -ý#, {n[0]}) c[# x]"),
        ('boundary " #"', 'k[boundary] s[" #"]'),
        ("variable C = [^#]", "k[variable] v[C] o[=] s[[^#]]"),
        ("table a extends b : fem", "k[table] n[a] k[extends] n[b] o[:] m[fem]"),
        ("table a\n\n  sg,dat <S|f>e then b", "  m[sg],m[dat] v[<S|f>]e k[then] n[b]"),
        ("table a\n        sg  pl", "        m[sg]  m[pl]"),
        ("word table table sg=tab", "k[word] table n[table] m[sg]o[=]tab"),
        (
            "phonology\n  drop: l -> ∅ / # _ #  # x",
            "  n[drop]: l o[->] o[∅] o[/] o[#] o[_] o[#]  c[# x]",
        ),
        ("derive neg a -> a un<S>", "k[derive] n[neg] n[a] o[->] n[a] unv[<S>]"),
        ("tables x", "tables x"),
    ],
)
def test_tokens(text, tokens):
    assert marked(text) == tokens


def test_every_keyword_is_one():
    assert [marked(each) for each in KEYWORDS] == [f"k[{each}]" for each in KEYWORDS]


@pytest.mark.parametrize("name", ["hajic", "latin", "arabic"])
def test_a_comment_is_what_the_reader_leaves_out(name):
    source = read_source(ROOT / "patterns" / f"{name}.crs")
    lines = colouring.lines_of_tokens(source.text)
    kept = ("".join(x.text for x in line if x.kind != "comment").strip() for line in lines)
    assert list(filter(None, kept)) == [line.content.text for line in lines_of(source)]


def test_the_browsers_have_the_same_patterns():
    path = ROOT / "crs/playground/static/token-patterns.js"
    remedy = f"python -m crs.language.colouring > {path}"
    assert path.read_text(encoding="utf-8") == colouring.javascript(), remedy


def test_the_lexer_is_registered():
    settings = ConfigParser()
    settings.read(ROOT / "setup.cfg", encoding="utf-8")
    name, target = settings["options.entry_points"]["pygments.lexers"].strip().split(" = ")
    lexer = EntryPoint(name, target, "").load()()
    text = "table a\n\n  sg <S>ý#  # hard\n"
    tokens = list(lexer.get_tokens(text))
    assert "".join(part for _, part in tokens) == text and "*.crs" in lexer.filenames
    assert {(token.Keyword, "table"), (token.Comment.Single, "# hard")} < set(tokens)
