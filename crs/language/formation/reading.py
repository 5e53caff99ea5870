"""`derive NAME FROM -> TO FORM`, made into rules once the entries have their labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.base.graphs import reachable
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.errors import did_you_mean, fault
from crs.language.formation.rules import Formation, FormationRule, Lexeme
from crs.language.lexicon.entries import Lexicon
from crs.language.reading.blocks import Block, BlockParser, Variant, cells_of
from crs.language.reading.declarations import Declaration, Declarations
from crs.language.reading.features import Cell, Selector, selects
from crs.language.reading.forms import references_of
from crs.language.reading.lines import Token
from crs.language.tables.labels import Labels
from crs.language.tables.layouts import Layout, Row
from crs.language.tables.steps import Tables

_EXAMPLE = "Write derive NAME FROM -> TO FORM, as in: derive able verb -> adjective <S>able"
_UNLESS = re.compile(r"\sunless\s+(\{\S*\})$")


class _Line(NamedTuple):
    name: Token
    source: Token
    target: str
    form: str
    variants: tuple[Variant, ...]
    unless: list[str]


class _Kind(NamedTuple):
    """What a line can ask of an entry: the tables and exceptions that it has, and its meanings."""

    names: frozenset[str]
    tables: frozenset[str]
    inherent: Cell


def _edges(variant: Variant) -> tuple[str, str]:
    """The letters at the two ends of a form, less those that its left side has there."""
    if not references_of(variant.right):
        return "", ""
    left, right = variant.left or ("",), variant.right
    first, last, old_first, old_last = (
        each if isinstance(each, str) else "" for each in (right[0], right[-1], left[0], left[-1])
    )
    return first.removesuffix(old_first), last.removeprefix(old_last)


class FormationReader:
    """`quintuples` are those that the author wrote, which a form may name by a label."""

    def __init__(
        self,
        declarations: Declarations,
        tables: Tables,
        parser: BlockParser,
        lexicon: Lexicon,
        quintuples: Sequence[Rule],
    ) -> None:
        self._declarations = declarations
        self._tables = tables
        self._parser = parser
        self._lexicon = lexicon
        self._quintuples = System(quintuples, {})
        self._borrowed: dict[Rule, None] = {}

    def read(self, main: Labels, boundary: str) -> Formation:
        """`main` has the labels of inflection, to which each line's new pattern is added."""
        lines = []
        for declaration in self._declarations.of("derive"):
            with self._tables.problems:
                lines.append(self._line(declaration))
        kinds = {label: self._kind(label) for label in self._lexicon.patterns}
        labels = main.apart()
        rules: list[FormationRule] = []
        for line in lines:
            with self._tables.problems:
                rules += self._rules(line, kinds, labels)
        opted_out = {Lexeme(*entry): names for entry, names in self._lexicon.opted_out.items()}
        return Formation(rules, System([*self._borrowed, *labels.rules], {}, boundary), opted_out)

    def _line(self, declaration: Declaration) -> _Line:
        before, after = declaration.rest.split_at("->")
        name, source = before.first_word()
        if after is None or not source.text or len(source.words()) > 1:
            raise fault(declaration.rest.place, "expected a name, a base and `->`", _EXAMPLE)
        name.name("derivation")
        unless = _UNLESS.search(after.text)
        pattern, rest = after.part(0, unless.start() if unless else None).first_word()
        *columns, form = cells_of(rest.cell_tokens()) or [[]]
        if not form or any(len(each) > 1 or "<" in each[0].text for each in columns):
            raise fault(after.place, "expected a pattern and one form", _EXAMPLE)
        variants = self._parser.variants(form)
        for variant in variants:
            if variant.marks:
                remedy = f"Put them after the new pattern: {pattern.text} MEANINGS FORM"
                raise fault(variant.place, "the form of a derived word has no meanings", remedy)
        return _Line(
            name,
            source,
            self._lexicon.label_of(pattern, [each[0] for each in columns]),
            " ".join(token.text for token in form).replace("->", "→"),
            variants,
            self._labels_in(after.part(*unless.span(1))) if unless else [],
        )

    def _resolved(self, name: Token) -> Token:
        return self._declarations.scopes.table(name)

    def _kind(self, label: str) -> _Kind:
        pattern = self._lexicon.patterns[label]
        blocks = self._lexicon.layouts.get(label, Layout()).blocks
        tables = {pattern.cells[0], *(each.name for each in blocks if each.kind == "table")}
        exceptions = (each.name for each in blocks if each.kind == "exception")
        return _Kind(frozenset({*tables, *exceptions}), frozenset(tables), pattern.inherent)

    def _rules(
        self, line: _Line, kinds: dict[str, _Kind], labels: Labels
    ) -> Iterator[FormationRule]:
        """One rule or, if the form names a stem, one for each way in which bases make that."""
        target = kinds[line.target]
        alike = (label for label, kind in kinds.items() if self._is_same_class(kind, target))
        blockers = frozenset({line.target, *alike, *line.unless})
        for layout, bases in self._by_stems(line, self._bases(line.source, kinds)).items():
            start = self._start(line, layout, labels)
            yield FormationRule(
                line.name.text,
                line.source.text,
                line.form,
                tuple(map(_edges, line.variants)),
                line.name.place,
                frozenset(bases),
                start,
                line.target,
                blockers,
            )

    def _bases(self, source: Token, kinds: dict[str, _Kind]) -> list[str]:
        """The labels of the entries that FROM names."""
        listed = source.text[1:-1].split(",") if re.fullmatch(r"\{.+\}", source.text) else []
        if listed and all(each in kinds for each in listed):
            return listed
        features = self._tables.features
        written = [self._resolved(each) for each in source.find_all(re.compile(r"[^|]+"))]
        names = {each.text for each in written if self._is_pattern(each.text)}
        meanings = {*features.position, *features.types, *features.categories, "{}"}
        parts = source.find_all(re.compile(r"\{\}|[^|,{}]+"))
        unknown = [each for each in parts if features.resolved(each).text not in meanings]
        selector: Selector = () if unknown else features.selector(source)
        if unknown and len(names) < len(written):
            wrong = next((x for x in unknown if not self._is_pattern(self._resolved(x).text)), None)
            remedy = "Name patterns, as in verb|noun, or inherent meanings, as in noun,masc."
            if wrong is None:
                raise fault(source.place, "this mixes patterns and meanings", remedy)
            remedy = did_you_mean(wrong.text, [*self._tables.blocks, *features.position], remedy)
            raise fault(wrong.place, f"unknown pattern or meaning {wrong.text!r}", remedy)
        return [x for x, kind in kinds.items() if names & kind.names or selects(selector, kind[2])]

    def _is_pattern(self, name: str) -> bool:
        block = self._tables.blocks.get(name)
        return block.kind != "alternation" if block else name in (FINAL, *self._lexicon.patterns)

    def _labels_in(self, braces: Token) -> list[str]:
        names = braces.find_all(re.compile(r"[^,{}]+"))
        return [self._lexicon.label_of(name, []) for name in names]

    def _is_same_class(self, first: _Kind, second: _Kind) -> bool:
        """By the first category that both have a value of, `pos` before all; else by kinship."""
        categories = self._tables.features.categories
        for values in (categories.get("pos", ()), *categories.values()):
            if not first.inherent.isdisjoint(values) and not second.inherent.isdisjoint(values):
                return not (first.inherent & second.inherent).isdisjoint(values)
        return bool(first.inherent & second.inherent or first.tables & second.tables)

    def _by_stems(self, line: _Line, bases: list[str]) -> dict[Layout, list[str]]:
        """The bases that have the stems which a form names, by their definitions of them."""
        forms = [variant.right for variant in line.variants if variant.left is None]
        named = {each.name for form in forms for each in references_of(form)} - {"S", "lemma"}
        grouped: dict[Layout, list[str]] = {}
        for label in bases if named else ():
            layout = self._lexicon.layouts.get(label, Layout())
            variables = (x.name for lemma in layout.lemmas for x in references_of(lemma.right))
            if named <= {*dict(layout.stems), *variables}:
                key = Layout(lemmas=layout.lemmas, stems=layout.stems)
                grouped.setdefault(key, []).append(label)
        return grouped or {Layout(): bases}

    def _start(self, line: _Line, layout: Layout, labels: Labels) -> str | None:
        if not line.variants:
            return None
        label = line.form.removeprefix("<S|").removesuffix(">")
        if line.form == f"<S|{label}>" and label in self._quintuples.by_label:
            self._borrow(label)
            return label
        block = Block("table", line.name.text, line.name.place)
        rows = (Row(NO_MEANINGS, each, None, n, block) for n, each in enumerate(line.variants))
        layout = layout._replace(blocks=(block,), rows=tuple(rows))
        return labels.write(self._tables.link(block.name, layout))

    def _borrow(self, start: str) -> None:
        by_label = self._quintuples.by_label

        def onward(label: str) -> Iterator[str]:
            return (each for rule in by_label.get(label, ()) for each in rule.continuations)

        for label in reachable([start], onward):
            rules = by_label.get(label, ())
            self._borrowed.update(dict.fromkeys(rule for rule in rules if not rule.meanings))
