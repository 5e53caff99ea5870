"""Tables, labels and their continuations as a graph: in dot, in plain text and in SVG."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from crs.base.characters import counted, printable
from crs.core.system import FINAL, Rule
from crs.language.description import Description
from crs.language.notation import rewrite_text
from crs.language.reading.features import Features
from crs.render.escaping import dot
from crs.render.graph.flow import Flow, FlowLink

_MOST_LINES = 3
_LINE_WIDTH = 34


class DrawnEdge(NamedTuple):
    """The cells or rules of one table or label that continue to another, told in a few lines."""

    source: str
    target: str
    lines: list[str]


class DrawnGraph(NamedTuple):
    """`labels` gives each label a word on its entries in the dictionary, if it has any."""

    labels: dict[str, str]
    edges: list[DrawnEdge]
    left_out: str


def graph_text(description: Description, labels: Iterable[str] | None = None) -> str:
    return as_text(label_graph(description, entries_of(description, labels)))


def label_graph(
    description: Description, entries: Mapping[str, Sequence[str]] | None, most: int | None = None
) -> DrawnGraph:
    """The graph from the labels of `entries`, or all of it. It has at most `most` labels."""
    words = _words_by_label(description) if entries is None else entries
    others = description.system.by_label if entries is None else ()
    flow = Flow(description, [*words, *others])
    named: dict[str, list[str]] = {}
    for label, own in words.items():
        named.setdefault(flow.names(label)[0], []).extend(own)
    starts = sorted(named, key=lambda name: -len(named[name])) if entries is None else [*named]
    everything = flow.reached([*starts, *flow.links])
    shown, left_out = everything, ""
    if most is not None and len(shown) > most:
        shown = _first_that_fit(flow, starts or shown, most)
        left_out = (
            f"Left out: {len(everything) - len(shown):,} of {len(everything):,} labels. "
            f"Name {'some' if entries is None else 'fewer'} lemmas, or draw the graph with dot."
        )
    labels = {label: _some(named.get(label, ())) for label in shown}
    edges = [
        DrawnEdge(label, target, _told(links, description.features))
        for label in labels
        for target, links in flow.links[label].items()
        if target in labels
    ]
    return DrawnGraph(labels, edges, left_out)


def as_text(graph: DrawnGraph) -> str:
    lines = {
        label: [f"{label}  ({entries})" if entries else label]
        for label, entries in graph.labels.items()
    }
    for source, target, told in graph.edges:
        lines[source].append(f"  ⇒ {target}   {'; '.join(told)}".rstrip())
    listed = [line for label, own in lines.items() if own != [FINAL] for line in own]
    return "".join(f"{printable(line)}\n" for line in filter(None, [*listed, graph.left_out]))


def as_dot(graph: DrawnGraph) -> str:
    names = {label: f"n{number}" for number, label in enumerate(graph.labels)}
    lines = [
        "digraph labels {",
        '  graph [rankdir=LR, fontname="Helvetica"];',
        '  node [shape=box, style=rounded, fontname="Helvetica", fontsize=12];',
        '  edge [color=gray40, fontname="Helvetica", fontsize=10, arrowsize=0.7];',
    ]
    for label, entries in graph.labels.items():
        look = ', style="rounded,filled", fillcolor="#dbe9f9"' if entries else ""
        look += ", shape=doublecircle" if label == FINAL else ""
        lines.append(f"  {names[label]} [label={_dot_lines([label, entries])}{look}];")
    for source, target, told in graph.edges:
        lines.append(f"  {names[source]} -> {names[target]} [label={_dot_lines(told)}];")
    return "\n".join([*lines, "}\n"])


def _dot_lines(lines: list[str]) -> str:
    return '"' + r"\n".join(dot(line)[1:-1] for line in lines if line) + '"'


def entries_of(
    description: Description, labels: Iterable[str] | None
) -> dict[str, list[str]] | None:
    if labels is None:
        return None
    words = _words_by_label(description)
    return {label: words.get(label, []) for label in labels}


def _words_by_label(description: Description) -> dict[str, list[str]]:
    words: dict[str, list[str]] = {}
    for word, labels in description.dictionary.items():
        for label in labels:
            words.setdefault(label, []).append(word)
    return words


def _first_that_fit(flow: Flow, starts: list[str], most: int) -> list[str]:
    """Starts with all that they lead to, so that no path is broken unless every one must be."""
    shown: list[str] = []
    for start in starts[: 4 * most]:
        wider = flow.reached([*shown, start])
        if len(wider) <= most:
            shown = wider
    return (shown or flow.reached(starts[:1]))[:most]


def _told(links: list[FlowLink], features: Features) -> list[str]:
    """A few in full; of more, their number and the meanings or categories that they use."""
    lines = list(dict.fromkeys(_line(link, features) for link in links))
    if len(lines) <= _MOST_LINES:
        return [_shortened(line or "{}") for line in lines] if any(lines) else []
    cells = {link.meanings for link in links}
    kinds: dict[str, list[str]] = {}
    for meaning in features.ordered(frozenset().union(*cells)):
        kinds.setdefault(features.category_of.get(meaning, meaning), []).append(meaning)
    names = " ".join(kind if len(each) > 1 else each[0] for kind, each in kinds.items())
    is_table = any(link.rule and link.rule.origin.note for link in links)
    count = counted(len(cells), "cell") if is_table else counted(len(lines), "rule")
    return [count, _shortened(names or lines[0] + ", …")]


def _line(link: FlowLink, features: Features) -> str:
    """The meanings, if any, and the rewriting, unless it just passes the word on."""
    meanings, rule = f"{{{features.text(link.meanings)}}}" if link.meanings else "", link.rule
    if rule is None:
        return meanings
    if rule.origin.note:
        return f"{meanings} {_affixes(rule)}".strip()
    word = rule.left[0] if len(rule.left) == 1 and rule.left == rule.right else ""
    if isinstance(word, str) or word.pattern not in (".*", ".+"):
        return f"{meanings} {rewrite_text(rule)}".lstrip()
    return f"{meanings} otherwise".lstrip() if word.excluded else meanings


def _affixes(rule: Rule) -> str:
    """What a cell writes, with a dash for each stretch that it keeps."""
    if rule.origin.alternation:
        return ""
    right = rule.origin.sides[1] if rule.origin.sides else rule.right
    text = re.sub("-+", "-", "".join(piece if isinstance(piece, str) else "-" for piece in right))
    return "" if text == "-" else text


def _shortened(line: str) -> str:
    return line if len(line) <= _LINE_WIDTH else line[: _LINE_WIDTH - 1] + "…"


def _some(words: Sequence[str]) -> str:
    if len(words) <= 2:
        return _shortened(", ".join(words))
    return f"{_shortened(words[0])} and {len(words) - 1:,} more"
