"""A word's constituents as brackets and as labelled trees, and the words that a lemma gives."""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence

from crs.base import limits
from crs.base.characters import printable
from crs.base.graphs import preorder
from crs.errors import LimitError
from crs.explain.structure import DerivedWord, Formative, Relatives, Structure, WordTree
from crs.lookup.readings import GUESS
from crs.render import markup
from crs.render.escaping import latex, xml
from crs.render.layout import Rendered, aligned, require_format, standalone
from crs.render.lines import json_line

STRUCTURE_FORMATS = ("text", "brackets", "html", "latex")
FAMILY_FORMATS = ("text", "tsv", "json", "html")
_Placed = tuple[int, WordTree | Formative]
_LINE = "1px solid #8c959f"


class Structures(Rendered, list[Structure]):
    """Each way in which a word's lemmas are built. An item has a `reading` and its `brackets`."""

    def render(self, format: str = "text") -> str:
        """As labelled trees in text, html or latex, or as a line of brackets for each."""
        require_format(format, STRUCTURE_FORMATS)
        if format == "brackets":
            rows = ((x.brackets, x.reading.lemma, str(x.reading.meanings)) for x in self)
            return _tabbed(dict.fromkeys(rows))
        captioned = self._captioned()
        if format == "text":
            blocks = ("\n".join([printable(x), *_tree_lines(tree)]) for x, tree in captioned)
            return "\n".join(f"{block}\n" for block in blocks) or "no readings\n"
        for _, tree in captioned:
            if tree.height > limits.NESTING_DEPTH:
                raise LimitError(
                    f"the tree of {tree.lemma[:40]!r} is deeper than the limit of "
                    f"{limits.NESTING_DEPTH} for a drawing; ask for brackets"
                )
        if format == "latex":
            figures = [_forest(tree) for _, tree in captioned] or ["no readings"]
            return standalone("\\usepackage{forest}\n", figures)
        figures = [_figure(caption, tree) for caption, tree in captioned]
        return markup.display("structure", *figures or [markup.aside("no readings")]) + "\n"

    def _captioned(self) -> list[tuple[str, WordTree]]:
        """Each tree once under its brackets, however many readings have it."""
        trees: dict[tuple[str, ...], tuple[str, WordTree]] = {}
        for reading, tree in self:
            caption = tree.brackets + (" (guess)" if reading.source == GUESS else "")
            trees.setdefault(tuple(_tree_lines(tree)), (caption, tree))
        return list(trees.values())


class Family(Rendered, list[DerivedWord]):
    """The words that a lemma gives, each after its base. `left_out` says where they stop."""

    def __init__(self, relatives: Relatives) -> None:
        super().__init__(each for each in relatives.words if each.steps)
        self._words, self.left_out = relatives

    @property
    def lemmas(self) -> list[str]:
        return list(dict.fromkeys(each.lemma for each in self))

    def render(self, format: str = "text") -> str:
        """As a tree in text or html, or a word a line in tsv or json."""
        require_format(format, FAMILY_FORMATS)
        if format == "tsv":
            return _tabbed((*each[:4], each.brackets) for each in self)
        if format == "json":
            return "".join(json_line(each._asdict()) for each in self)
        branches = _branches([each.steps for each in self._words])
        pairs = list(zip(branches, self._words, strict=True))
        if format == "text":
            rows = [[x + word.lemma, word.word_class, word.derivation] for x, word in pairs]
            return "".join(f"{line}\n" for line in (*aligned(rows), self.left_out) if line)
        rows = [
            [markup.fixed(x) + markup.word(word.lemma), xml(word.word_class), xml(word.derivation)]
            for x, word in pairs
        ]
        note = markup.line(markup.aside(self.left_out)) if self.left_out else ""
        return markup.display("family", markup.grid(["word", "class", "by"], rows), note) + "\n"


def _tabbed(rows: Iterable[Sequence[str]]) -> str:
    return "".join("\t".join(map(printable, row)) + "\n" for row in rows)


def _branches(depths: Sequence[int]) -> list[str]:
    """The lines to the left of each node of some trees, from their depths in preorder."""
    branches: list[str] = []
    goes_on: list[bool] = []  # for each level, whether a later node hangs from it
    for depth in reversed(depths):
        goes_on = [*goes_on, *[False] * depth][:depth]
        branches.append("".join("│  " if each else "   " for each in goes_on[:-1]))
        if depth:
            branches[-1] += "├─ " if goes_on[-1] else "└─ "
            goes_on[-1] = True
    return branches[::-1]


def _labelled(part: WordTree | Formative) -> tuple[str, str]:
    return (str(part), part.name) if isinstance(part, Formative) else (part.lemma, part.word_class)


def _tree_lines(tree: WordTree) -> Iterator[str]:
    def below(placed: _Placed) -> list[_Placed]:
        depth, node = placed
        return [(depth + 1, part) for part in node.parts] if isinstance(node, WordTree) else []

    top: _Placed = (0, tree)
    nodes = list(preorder([top], below))
    branches = _branches([depth for depth, _ in nodes])
    labels = (_labelled(node) for _, node in nodes)
    return aligned([[x + text, kind] for x, (text, kind) in zip(branches, labels, strict=True)])


def _forest(tree: WordTree) -> str:
    options = "for tree={align=center,parent anchor=south,child anchor=north}"
    return f"\\begin{{forest}} {options}\n{_forest_node(tree, 0)}\n\\end{{forest}}"


def _forest_node(node: WordTree | Formative, depth: int) -> str:
    text, kind = map(latex, _labelled(node))
    lines = f"\\footnotesize {kind}" if isinstance(node, Formative) else f"\\strut {kind}"
    parts = node.parts if isinstance(node, WordTree) else ()
    below = "".join(f"\n{_forest_node(part, depth + 1)}" for part in parts)
    return f"{'  ' * depth}[{{{lines}\\\\\\textit{{{text}}}}}{below}]"


def _figure(caption: str, tree: WordTree) -> str:
    style = "display:inline-block;vertical-align:top;text-align:center;margin:.3em 2em .6em 0"
    text = markup.line(markup.fixed(markup.word(caption)))
    is_leftward = any(unicodedata.bidirectional(each) in ("R", "AL") for each in tree.lemma)
    direction = "rtl" if is_leftward else "ltr"
    return f'<div dir="{direction}" style="{style}">{_html_node(tree)}{text}</div>'


def _html_node(node: WordTree | Formative) -> str:
    """A node over a row of its parts. The borders of empty boxes are the branches."""
    text, kind = _labelled(node)
    word = markup.tinted(text, markup.BLUE) if isinstance(node, Formative) else markup.word(text)
    label = f'<div style="padding:0 .6em;white-space:nowrap">{markup.aside(kind)}<br>{word}</div>'
    if isinstance(node, Formative) or not node.parts:
        return label
    last = len(node.parts) - 1
    columns = "".join(
        f'<div style="flex:1 1 auto">{_branch(n > 0, n < last)}{_html_node(part)}</div>'
        for n, part in enumerate(node.parts)
    )
    return f'{label}{_branch(False, False)}<div style="display:flex">{columns}</div>'


def _branch(to_left: bool, to_right: bool) -> str:
    """A line down, which a line across may meet from either side."""
    left, right = (f";border-top:{_LINE}" if each else "" for each in (to_left, to_right))
    return (
        f'<div style="display:flex;height:.6em"><div style="width:50%{left}"></div>'
        f'<div style="border-left:{_LINE}"></div><div style="width:50%{right}"></div></div>'
    )
