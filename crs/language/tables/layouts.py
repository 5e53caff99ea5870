"""Which row fills which cell of a table, once inheritance and exceptions are applied."""

from __future__ import annotations

from collections.abc import Callable, Container, Iterable
from typing import NamedTuple

from crs.core.system import NO_MEANINGS
from crs.errors import Place, fault
from crs.language.reading.blocks import LEMMA, Block, Fill, Only, Product, Variant
from crs.language.reading.expressions import Expression
from crs.language.reading.features import Cell, Features, Selector, selects
from crs.language.reading.forms import references_of
from crs.language.reading.problems import Problems
from crs.language.tables.graph import Graph, GraphNode, reachable
from crs.language.tables.products import Partials


class Row(NamedTuple):
    """One variant for one set of meanings. Of a cell's variants, lower ranks come first."""

    meanings: Cell
    variant: Variant
    then: GraphNode | None
    rank: int
    block: Block


class Gap(NamedTuple):
    """Cells marked missing: those that the selector names or, if `is_only`, all the others."""

    selector: Selector
    place: Place
    is_only: bool = False
    stem: str = ""


class Layout(NamedTuple):
    """A table with all that it inherits. `late` holds the exceptions that follow its `then`."""

    blocks: tuple[Block, ...] = ()
    features: Cell = NO_MEANINGS
    lemmas: tuple[Variant, ...] = ()
    stems: tuple[tuple[str, tuple[Variant, ...]], ...] = ()
    rows: tuple[Row, ...] = ()
    then: GraphNode | None = None
    late: tuple[tuple[Fill | Only, Block], ...] = ()
    promised: Selector | None = None
    excused: tuple[Fill | Only, ...] = ()

    def gaps(self) -> tuple[Gap, ...]:
        gaps = [Gap(each.selector, each.place, isinstance(each, Only)) for each in self.excused]
        for stem in (name for name, variants in self.stems if not variants):
            place = next(block.place for block in reversed(self.blocks) if stem in block.stems)
            users = (row for row in self.rows if stem in dict(references_of(row.variant.right)))
            gaps.append(Gap(tuple(row.meanings for row in users), place, stem=stem))
        return tuple(gaps)


class Layouts:
    """Works out layouts, and keeps each for the tables and entries that extend it."""

    def __init__(
        self,
        features: Features,
        graph: Graph,
        partials: Partials,
        evaluate: Callable[[Expression], GraphNode],
        problems: Problems,
    ) -> None:
        self._features = features
        self._graph = graph
        self._partials = partials
        self._evaluate = evaluate
        self._problems = problems
        self._layouts: dict[tuple[Block, ...], Layout] = {(): Layout()}
        self._mentioned: dict[GraphNode | None, Cell] = {None: NO_MEANINGS}

    def of(self, blocks: tuple[Block, ...]) -> Layout:
        """The layout of blocks laid one over another, from left to right."""
        for count in range(1, len(blocks) + 1):
            if blocks[:count] not in self._layouts:
                below = self._layouts[blocks[: count - 1]]
                self._layouts[blocks[:count]] = self._overlaid(below, blocks[count - 1])
        return self._layouts[blocks]

    def final_rows(self, layout: Layout) -> list[Row]:
        """The rows, each going on to the table's `then`, with the late exceptions applied."""
        rows = list(layout.rows)
        if layout.then is not None:
            targets = dict.fromkeys(row.then for row in rows)
            onward = {node: self._graph.sequence(node, layout.then) for node in targets}
            rows = [
                Row(cell, form, onward[to], rank, block) for cell, form, to, rank, block in rows
            ]
        for statement, block in layout.late:
            rows = self._applied(rows, statement, block, rows)
        return sorted(rows, key=lambda row: row.rank)

    def cells(self, rows: Iterable[Row]) -> list[Cell]:
        cells = (row.meanings | rest for row in rows for rest in self._graph.cells(row.then))
        return list(dict.fromkeys(cells))

    def _overlaid(self, below: Layout, block: Block) -> Layout:
        """The layout that one more block makes of another."""
        then = None if block.cancels_then else below.then
        layout = below._replace(
            blocks=(*below.blocks, block),
            features=self._features.overridden(below.features, block.features),
            lemmas=block.lemmas or below.lemmas,
            stems=tuple({**dict(below.stems), **block.stems}.items()),
            then=self._evaluate(block.then) if block.then else then,
            promised=below.promised if block.promised is None else block.promised,
        )
        rows, late, excused = list(below.rows), list(below.late), list(below.excused)
        for statement in self._statements(block, layout):
            with self._problems:
                if isinstance(statement, Only) or not statement.variants:
                    excused.append(statement)
                else:
                    self._require_unifiable(statement, layout)
                early, after_then = self._split_by_then(statement, layout.then, rows)
                if after_then:
                    late.append((statement._replace(selector=after_then), block))
                if early:
                    rows = self._applied(
                        rows, statement._replace(selector=early), block, below.rows
                    )
        return layout._replace(rows=tuple(rows), late=tuple(late), excused=tuple(excused))

    def _statements(self, block: Block, layout: Layout) -> list[Fill | Only]:
        statements: list[Fill | Only] = []
        for statement in block.statements:
            if not isinstance(statement, Product):
                statements.append(statement)
                continue
            constants = {name for lemma in layout.lemmas for name, _ in references_of(lemma.right)}
            constants = {*(constants or {"S"}), *dict(layout.stems), LEMMA.name}
            with self._problems:
                statements += self._partials.fills(statement, constants)
        return statements

    def _require_unifiable(self, fill: Fill, layout: Layout) -> None:
        own = self._evaluate(fill.then) if fill.then else None
        # A named exception serves many tables, and need not fit the features of each.
        features = layout.features if layout.blocks[-1].kind == "table" else NO_MEANINGS
        for variant in fill.variants:
            cells = (features | cell | variant.marks for cell in fill.selector)
            if not any(self._graph.can_unify(cell, own) for cell in cells):
                cell = self._features.text(features | fill.selector[0] | variant.marks)
                cause = "clash with every cell that follows" if own else "clash"
                message = f"this row can never unify: the meanings {{{cell}}} {cause}"
                raise fault(fill.place, message, "Keep to one value of each category.")

    def _split_by_then(
        self, statement: Fill | Only, then: GraphNode | None, rows: list[Row]
    ) -> tuple[Selector, Selector]:
        """Part a selector into what applies before the table's `then`, and what after it."""
        supplied = self._meanings_below(then) - self._features.styles
        if any(cell & supplied for cell in statement.selector):
            for row in rows:
                supplied -= row.meanings | self._meanings_below(row.then)
        late = tuple(cell for cell in statement.selector if cell & supplied)
        if late and isinstance(statement, Only):
            return (), statement.selector
        return tuple(cell for cell in statement.selector if not cell & supplied), late

    def _meanings_below(self, node: GraphNode | None) -> Cell:
        if node is not None and node not in self._mentioned:
            edges = (edge for below in reachable(node) for edge in below.edges)
            self._mentioned[node] = NO_MEANINGS.union(*(edge.meanings for edge in edges))
        return self._mentioned[node]

    def _applied(
        self, rows: list[Row], statement: Fill | Only, block: Block, inherited: Iterable[Row]
    ) -> list[Row]:
        """The rows after a statement has added its own, and dropped those that it replaces."""
        selector = statement.selector
        if isinstance(statement, Only):
            return self._dropping(rows, lambda cell: not selects(selector, cell))
        if not statement.variants:
            return self._dropping(rows, lambda cell: selects(selector, cell))
        then = self._evaluate(statement.then) if statement.then else None
        if then is None:
            selector = self._completed(selector, inherited)
        # Rows of one block that may each suit other words, or other cells, stand side by side.
        is_partial = then is not None or statement.variants[0].left is not None
        if rows and not statement.is_extra:
            filled = self._filled_by(statement, selector, then)
            beside = [row for row in rows if row.block is block] if is_partial else []
            spared = {id(row) for row in beside if then is not None or row.then is None}
            rows = self._dropping(rows, filled.__contains__, spared, NO_MEANINGS.union(*filled))
        rank = self._next_rank(rows, selector) if statement.is_extra else 0
        self._graph.count(len(selector) * len(statement.variants))
        return rows + [
            Row(cell | variant.marks, variant, then, rank + number, block)
            for cell in selector
            for variant, number in _numbered(statement.variants)
            if not variant.marks or self._features.unifies(cell | variant.marks)
        ]

    def _filled_by(self, fill: Fill, selector: Selector, then: GraphNode | None) -> set[Cell]:
        """The cells that a row replaces: its own, in any style."""
        marks = {NO_MEANINGS, *(variant.marks for variant in fill.variants)}
        styles = [NO_MEANINGS, *(frozenset({style}) for style in self._features.styles)]
        return {
            cell | mark | rest | style
            for cell in selector
            for mark in marks
            for rest in self._graph.cells(then)
            for style in styles
        }

    def _completed(self, selector: Selector, inherited: Iterable[Row]) -> Selector:
        """The smallest inherited cells that hold each alternative, or else the alternative."""
        inherited = list(inherited)
        if not inherited:
            return selector
        completed: list[Cell] = []
        for wanted in selector:
            plain = wanted - self._features.styles
            holding = [
                (row.meanings | rest) - self._features.styles
                for row in inherited
                for rest in filter((plain - row.meanings).issubset, self._graph.cells(row.then))
            ]
            if not holding or plain in holding:
                completed.append(wanted)
            else:
                smallest = [cell for cell in holding if not any(other < cell for other in holding)]
                completed += [cell | wanted for cell in smallest]
        return tuple(dict.fromkeys(completed))

    def _dropping(
        self,
        rows: list[Row],
        is_dropped: Callable[[Cell], bool],
        spared: Container[int] = (),
        within: Cell | None = None,
    ) -> list[Row]:
        """The rows less some cells. One that goes on into a table keeps the rest of that.

        `within` has all the meanings of the dropped cells, and saves trying the others.
        """
        kept = []
        for row in rows:
            if row.then is None:
                if not is_dropped(row.meanings) or id(row) in spared:
                    kept.append(row)
                continue
            rests: Iterable[Cell] = self._graph.cells(row.then)
            if within is not None:
                rests = filter(within.issuperset, rests) if row.meanings <= within else ()
            dropped = frozenset(filter(is_dropped, map(row.meanings.union, rests)))
            if not dropped or id(row) in spared:
                kept.append(row)
            else:
                remains = self._graph.without(row.meanings, row.then, dropped)
                kept += [row._replace(then=then) for then in remains]
        return kept

    @staticmethod
    def _next_rank(rows: list[Row], selector: Selector) -> int:
        related = (
            row.rank
            for row in rows
            if any(row.meanings <= cell or cell <= row.meanings for cell in selector)
        )
        return max(related, default=-1) + 1


def _numbered(variants: tuple[Variant, ...]) -> list[tuple[Variant, int]]:
    """Each variant with its position among those with the same marks."""
    counts: dict[Cell, int] = {}
    numbered = []
    for variant in variants:
        counts[variant.marks] = counts.get(variant.marks, -1) + 1
        numbered.append((variant, counts[variant.marks]))
    return numbered
