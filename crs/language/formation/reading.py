"""`derive NAME FROM -> TO FORM`, made into rules once the entries have their labels."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from crs.base.graphs import reachable
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.errors import did_you_mean, fault
from crs.language.formation.prefixed import after_any_prefix, only_lemma
from crs.language.formation.rules import Formation, FormationRule, Lexeme, Prefixed
from crs.language.lexicon.entries import Lexicon
from crs.language.reading.blocks import LEMMA, Block, BlockParser, Variant, cells_of
from crs.language.reading.declarations import Declaration, Declarations
from crs.language.reading.features import Cell, Selector, selects
from crs.language.reading.forms import DASHES, Reference, references_of
from crs.language.reading.lines import Token
from crs.language.tables.graph import GraphNode
from crs.language.tables.labels import Labels
from crs.language.tables.layouts import Layout, Row
from crs.language.tables.slots import form_text
from crs.language.tables.steps import Tables

_EXAMPLE = "Write derive NAME FROM -> TO FORM, as in: derive able verb -> adjective <S>able"
_LIKE_ITS_BASE = "="
_STEM = Reference("S")
_UNLESS = re.compile(r"\sunless\s+(\{\S*\})$")


class _Line(NamedTuple):
    name: Token
    source: Token
    target: str
    form: str
    variants: tuple[Variant, ...]
    unless: list[str]


class _Kind(NamedTuple):
    """What a line can ask of an entry: its label, its tables and exceptions, and its meanings."""

    label: str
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
        self._kinds: dict[str, _Kind] = {}
        self._classes: dict[tuple[frozenset[str], Cell], frozenset[str]] = {}
        self._prefixed: dict[str, Prefixed] = {}

    def read(self, main: Labels, boundary: str) -> Formation:
        """`main` has the labels of inflection, to which each line's new pattern is added."""
        lines = []
        for declaration in self._declarations.of("derive"):
            with self._tables.problems:
                lines.append(self._line(declaration))
        self._kinds = {label: self._kind(label) for label in self._lexicon.patterns}
        if any(line.target == _LIKE_ITS_BASE for line in lines):
            self._label_prefixed(lines, main)
        labels = main.apart()
        rules: list[FormationRule] = []
        for line in lines:
            with self._tables.problems:
                rules += self._rules(line, labels)
        opted_out = {Lexeme(*entry): names for entry, names in self._lexicon.opted_out.items()}
        system = System([*self._borrowed, *labels.rules], {}, boundary)
        return Formation(rules, system, opted_out)

    def _label_prefixed(self, lines: list[_Line], main: Labels) -> None:
        """Add a label for the prefixed words of each irregular entry that a line with `=` takes."""
        system = System([*self._quintuples.rules, *main.rules], {})
        prefix = self._tables.variables.fresh("prefix")
        taken: set[str] = set()
        for line in (each for each in lines if each.target == _LIKE_ITS_BASE):
            with self._tables.problems:
                taken.update(self._bases(line.source))
        for base in sorted(taken):
            if lemma := only_lemma(rules := system.by_label.get(base, ())):
                label = main.write(GraphNode(f"{base}+prefix", []))
                self._lexicon.rules += after_any_prefix(rules, label, prefix)
                self._lexicon.patterns[label] = self._lexicon.patterns[base]
                self._kinds[label] = self._kinds[base]
                self._prefixed[label] = Prefixed(base, lemma)

    def _line(self, declaration: Declaration) -> _Line:
        before, after = declaration.rest.split_at("->")
        name, source = before.first_word()
        if after is None or not source.text or len(source.words()) > 1:
            raise fault(declaration.rest.place, "expected a name, a base and `->`", _EXAMPLE)
        name.name("derivation")
        if after.text in DASHES:
            return _Line(name, source, FINAL, "-", (), [])
        unless = _UNLESS.search(after.text)
        pattern, rest = after.part(0, unless.start() if unless else None).first_word()
        *columns, form = cells_of(rest.cell_tokens()) or [[]]
        if not form or any(len(each) > 1 or "<" in each[0].text for each in columns):
            raise fault(after.place, "expected a pattern and one form", _EXAMPLE)
        variants = self._parser.variants(form)
        for variant in variants:
            if variant.left is None and not references_of(variant.right):
                affix = form_text(variant.right)
                example = f"{affix[:-1]}<S>" if affix.endswith("-") else f"<S>{affix.lstrip('-')}"
                remedy = f"Write <S> where the base stands, as in {example}"
                raise fault(variant.place, "this form has no place for its base", remedy)
            if variant.marks:
                remedy = f"Put them after the new pattern: {pattern.text} MEANINGS FORM"
                raise fault(variant.place, "the form of a derived word has no meanings", remedy)
        if pattern.text != _LIKE_ITS_BASE:
            target = self._lexicon.label_of(pattern, [each[0] for each in columns])
        elif columns or not all(map(self._is_prefixation, variants)):
            message = "only a word that adds a prefix, and nothing else, can inflect like its base"
            raise fault(pattern.place, message, "Write the new word's pattern in place of the =.")
        else:
            target = _LIKE_ITS_BASE
        return _Line(
            name,
            source,
            target,
            " ".join(token.text for token in form).replace("->", "→"),
            variants,
            self._labels_in(after.part(*unless.span(1))) if unless else [],
        )

    def _is_prefixation(self, variant: Variant) -> bool:
        first, *rest = variant.right or ("",)
        return variant.left is None and isinstance(first, str) and rest in ([_STEM], [LEMMA])

    def _resolved(self, name: Token) -> Token:
        return self._declarations.scopes.table(name)

    def _kind(self, label: str) -> _Kind:
        pattern = self._lexicon.patterns[label]
        blocks = self._lexicon.layouts.get(label, Layout()).blocks
        tables = {pattern.cells[0], *(each.name for each in blocks if each.kind == "table")}
        exceptions = (each.name for each in blocks if each.kind == "exception")
        return _Kind(label, frozenset({*tables, *exceptions}), frozenset(tables), pattern.inherent)

    def _rules(self, line: _Line, labels: Labels) -> Iterator[FormationRule]:
        """One rule, or one for each new label and for each way in which bases make a named stem."""
        for layout, taken in self._by_stems(line, self._bases(line.source)).items():
            start = self._start(line, layout, labels)
            for target, bases in self._by_target(line, taken).items():
                yield FormationRule(
                    name=line.name.text,
                    source=line.source.text,
                    form=line.form,
                    edges=tuple(map(_edges, line.variants)),
                    place=line.name.place,
                    bases=frozenset(bases),
                    start=start,
                    target=target,
                    blockers=self._class_of(target).union(line.unless),
                    prefixed=self._prefixed.get(target),
                )

    def _by_target(self, line: _Line, bases: list[str]) -> dict[str, list[str]]:
        if line.target != _LIKE_ITS_BASE:
            return {line.target: bases}
        targets = {each.base: label for label, each in self._prefixed.items()}
        grouped: dict[str, list[str]] = {}
        for base in bases:
            grouped.setdefault(targets.get(base, base), []).append(base)
        return grouped or {FINAL: []}

    def _class_of(self, label: str) -> frozenset[str]:
        """The labels of the same word class, by which a listed word blocks a derived one."""
        own = self._kinds.get(label) or _Kind(label, frozenset(), frozenset(), NO_MEANINGS)
        key = (own.tables, own.inherent)
        if key not in self._classes:
            alike = (x for x, kind in self._kinds.items() if self._is_same_class(kind, own))
            self._classes[key] = frozenset(alike)
        return self._classes[key]

    def _bases(self, source: Token) -> list[str]:
        """The labels of the entries that FROM names."""
        kinds = self._kinds
        listed = source.text[1:-1].split(",") if re.fullmatch(r"\{.+\}", source.text) else []
        if listed and all(each in kinds for each in listed):
            return [label for label, kind in kinds.items() if kind.label in listed]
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
        return [
            x for x, kind in kinds.items() if names & kind.names or selects(selector, kind.inherent)
        ]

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
        if named and not grouped:
            message = f"no pattern that this line takes has the stem <{min(named)}>"
            remedy = "Here the base is written <S>, whatever its table calls it, as in <S>able"
            raise fault(line.variants[0].place, message, remedy)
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
