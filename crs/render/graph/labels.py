"""Labels and their continuations as a graph: in dot, in plain text and in SVG."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from crs.characters import printable
from crs.core.system import FINAL, Rule, System
from crs.language.description import Description
from crs.language.notation import rewrite_text
from crs.language.reading.features import Features
from crs.lookup.label_graph import reachable_labels
from crs.render.escaping import dot

_MOST_LINES = 3
_LINE_WIDTH = 34


class Edge(NamedTuple):
    """The rules of one label that continue to another, told in a few lines."""

    source: str
    target: str
    lines: list[str]


class Graph(NamedTuple):
    """`labels` gives each label a word on its entries in the dictionary, if it has any."""

    labels: dict[str, str]
    edges: list[Edge]
    left_out: str


def graph_text(description: Description, labels: Iterable[str] | None = None) -> str:
    return as_text(label_graph(description, entries_of(description, labels)))


def label_graph(
    description: Description, entries: Mapping[str, Sequence[str]] | None, most: int | None = None
) -> Graph:
    """The graph from the labels of `entries`, or all of it. It has at most `most` labels."""
    system = description.system
    words = _words_by_label(description) if entries is None else entries
    starts = sorted(words, key=lambda label: -len(words[label])) if entries is None else [*words]
    everything = reachable_labels(system, [*starts, *(system.by_label if entries is None else ())])
    shown, left_out = list(everything), ""
    if most is not None and len(shown) > most:
        shown = _first_that_fit(system, starts or shown, most)
        left_out = (
            f"Left out: {len(everything) - len(shown):,} of {len(everything):,} labels. "
            f"Name {'some' if entries is None else 'fewer'} lemmas, or draw the graph with dot."
        )
    labels = {label: _some(words.get(label, ())) for label in shown}
    edges = [
        Edge(label, target, _told(rules, description.features))
        for label in labels
        for target, rules in _by_continuation(system, label).items()
        if target in labels
    ]
    return Graph(labels, edges, left_out)


def as_text(graph: Graph) -> str:
    lines = {
        label: [f"{label}  ({entries})" if entries else label]
        for label, entries in graph.labels.items()
    }
    for source, target, told in graph.edges:
        lines[source].append(f"  ⇒ {target}   {'; '.join(told)}".rstrip())
    listed = [line for label, own in lines.items() if own != [FINAL] for line in own]
    return "".join(f"{printable(line)}\n" for line in filter(None, [*listed, graph.left_out]))


def as_dot(graph: Graph) -> str:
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


def _first_that_fit(system: System, starts: list[str], most: int) -> list[str]:
    """Starts with all that they lead to, so that no path is broken unless every one must be."""
    shown: dict[str, str | None] = {}
    for start in starts[: 4 * most]:
        wider = shown | reachable_labels(system, [start])
        if len(wider) <= most:
            shown = wider
    return list(shown or reachable_labels(system, starts[:1]))[:most]


def _by_continuation(system: System, label: str) -> dict[str, list[Rule]]:
    rules: dict[str, list[Rule]] = {}
    for rule in system.by_label.get(label, ()):
        for continuation in rule.continuations:
            rules.setdefault(continuation, []).append(rule)
    return rules


def _told(rules: list[Rule], features: Features) -> list[str]:
    """A few rules in full; of more, their number and the meanings or categories that they use."""
    lines = [_rule_line(rule, features) for rule in rules]
    if len(lines) <= _MOST_LINES:
        return [_shortened(line or "{}") for line in lines] if any(lines) else []
    used = features.ordered(frozenset().union(*(rule.meanings for rule in rules)))
    kinds: dict[str, list[str]] = {}
    for meaning in used:
        kinds.setdefault(features.category_of.get(meaning, meaning), []).append(meaning)
    names = " ".join(kind if len(each) > 1 else each[0] for kind, each in kinds.items())
    return [f"{len(rules):,} rules", _shortened(names or lines[0] + ", …")]


def _rule_line(rule: Rule, features: Features) -> str:
    """The meanings, if any, and the rewriting, unless it just passes the word on."""
    meanings = f"{{{features.text(rule.meanings)}}}" if rule.meanings else ""
    word = rule.left[0] if len(rule.left) == 1 and rule.left == rule.right else ""
    if isinstance(word, str) or word.pattern not in (".*", ".+"):
        return f"{meanings} {rewrite_text(rule)}".lstrip()
    return f"{meanings} otherwise".lstrip() if word.excluded else meanings


def _shortened(line: str) -> str:
    return line if len(line) <= _LINE_WIDTH else line[: _LINE_WIDTH - 1] + "…"


def _some(words: Sequence[str]) -> str:
    if len(words) <= 2:
        return _shortened(", ".join(words))
    return f"{_shortened(words[0])} and {len(words) - 1:,} more"
