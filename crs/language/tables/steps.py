"""Tables turned into rewriting steps.

A cell takes up to three kinds of step: from the lemma to a stem, through that stem's alternations,
and from the stem to the form. The cells of one stem share the first two, and tables with the same
endings share the third.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

from crs.base import limits
from crs.core.sides import Side, Variable, substitute, substitutions
from crs.core.system import NO_MEANINGS, Origin
from crs.errors import Place, did_you_mean, fault
from crs.language.reading.blocks import LEMMA, Block, Variant
from crs.language.reading.expressions import (
    CHOICE,
    SEQUENCE,
    Expression,
    in_order_of_attachment,
    tokens_in,
)
from crs.language.reading.features import Cell, Features
from crs.language.reading.forms import (
    Form,
    Reference,
    Variables,
    joined,
    references_of,
)
from crs.language.reading.lines import Token
from crs.language.reading.problems import Nesting, Problems
from crs.language.tables.alternations import alternation_node
from crs.language.tables.graph import Edge, Graph, GraphNode, reachable
from crs.language.tables.layouts import Layout, Layouts, Row
from crs.language.tables.products import Partials
from crs.language.tables.subtraction import reversible

_ANY_LEMMA: Form = (Reference("S"),)
_CYCLE = (
    "To repeat a table, write table* instead. "
    "If the affix makes a new word, write a line such as: derive reverse verb -> verb un<S>"
)
_ASYMMETRY = (
    "A form holds all the variables of the table's lemma, or one stem. "
    "For one word's own form, write its left side too: word -> form."
)


class Tables:
    """The named blocks of a morphology, and the node at which each one starts."""

    def __init__(
        self,
        blocks: dict[str, Block],
        features: Features,
        variables: Variables,
        partials: Partials,
        problems: Problems,
    ) -> None:
        self.blocks = blocks
        self.features = features
        self.variables = variables
        self.problems = problems
        self.graph = Graph(features, variables.stem)
        self.layouts = Layouts(features, self.graph, partials, self.evaluate, problems)
        self._nodes: dict[str, GraphNode] = {}
        self._operations: dict[tuple[str, tuple[GraphNode, ...]], GraphNode] = {}
        self._endings: dict[tuple[Row, ...], GraphNode] = {}
        self._sides: dict[tuple[Form, Form], list[tuple[Side, Side]]] = {}
        self._filters: dict[str, GraphNode] = {}
        self._lineages: dict[str, tuple[Block, ...]] = {}
        self._inheriting = Nesting("inheritance", "A table cannot extend itself.")
        self._composing = Nesting("tables", _CYCLE)

    def block(self, name: Token) -> Block:
        if name.text not in self.blocks:
            remedy = did_you_mean(name.text, self.blocks, "Declare it with `table`.")
            raise fault(name.place, f"unknown table {name.text!r}", remedy)
        return self.blocks[name.text]

    def lineage(self, name: Token) -> tuple[Block, ...]:
        """A block's ancestors, each once, and then the block."""
        if name.text not in self._lineages:
            block = self.block(name)
            if block.kind == "alternation":
                remedy = f"Apply it to a stem instead: <S|{name.text}>"
                raise fault(name.place, f"the alternation {name.text} cannot be extended", remedy)
            with self._inheriting.into(name.text, name.place):
                ancestors = [each for parent in block.parents for each in self.lineage(parent)]
            if len(set(ancestors)) >= limits.NESTING_DEPTH:
                message = f"{name.text} has more ancestors than the limit of {limits.NESTING_DEPTH}"
                raise fault(block.place, message, "Flatten some of the levels.")
            self._lineages[name.text] = (*dict.fromkeys(ancestors), block)
        return self._lineages[name.text]

    def node(self, name: Token) -> GraphNode:
        """The node at which a table or an alternation starts, made when it is first named."""
        if name.text not in self._nodes:
            block = self.block(name)
            if block.kind == "exception":
                remedy = f"In an entry or after `extends`, name a table first: TABLE {name.text}"
                raise fault(name.place, f"{name.text} is an exception, not a table", remedy)
            with self._composing.into(name.text, name.place):
                if block.kind == "alternation":
                    node = alternation_node(block, self.variables, self.problems)
                else:
                    node = self.link(name.text, self.layouts.of(self.lineage(name)))
            self._nodes[name.text] = node
        return self._nodes[name.text]

    def evaluate(self, expression: Expression) -> GraphNode:
        """The node of the tables that an expression combines."""
        expression = in_order_of_attachment(expression)
        if isinstance(expression, Token):
            return self.node(expression)
        key = (expression.operator, tuple(map(self.evaluate, expression.operands)))
        if key not in self._operations:
            first = next(tokens_in(expression))
            skipped = Origin(first.place, f"no {first.text}", table=first.text)
            self._operations[key] = self._operate(*key, skipped)
        return self._operations[key]

    def link(self, name: str, layout: Layout, only_lemma: str | None = None) -> GraphNode:
        """The node of a layout. Given `only_lemma`, its first steps fit no other word."""
        linker = _Linker(self, layout)
        edges = linker.edges()
        if only_lemma is not None:
            edges = [
                _narrowed(edge, only_lemma, substitute(edge.right, substitution))
                for edge in edges
                for substitution in substitutions(edge.left, only_lemma)
            ]
        node = GraphNode(name, edges)
        if not self.graph.can_unify(NO_MEANINGS, node):
            message = f"{name} can never unify: the meanings of each of its cells clash"
            remedy = "Keep to one value of each category along the tables that it combines."
            raise fault(layout.blocks[-1].place, message, remedy)
        return node

    def endings(self, rows: tuple[Row, ...], source: Reference) -> GraphNode:
        """The node that makes the forms of these rows from their common stem."""
        if rows not in self._endings:
            self.graph.count(len(rows))
            stem = (self.variables.stem,)
            edges = [
                Edge(row.meanings, stem, self.around_stem(row.variant), row.then, self.origin(row))
                for row in rows
            ]
            self._endings[rows] = GraphNode(f"{rows[-1].block.name}/{source.name}", edges)
        return self._endings[rows]

    def around_stem(self, variant: Variant) -> Side:
        stem = self.variables.stem
        return tuple(piece if isinstance(piece, str) else stem for piece in variant.right)

    def origin(self, row: Row) -> Origin:
        cell = self.features.text(row.meanings)
        return Origin(row.variant.place, f"{row.block.name}: {cell}" if cell else row.block.name)

    def sides(
        self, lemma: Form, variant: Variant, remedy: Callable[[], str]
    ) -> list[tuple[Side, Side]]:
        """The sides of the rules from a lemma to a variant: one pair, unless it subtracts."""
        if (lemma, variant.right) not in self._sides:
            left = self.variables.side(lemma, variant.place)
            right = self.variables.side(_with_lemma(variant.right, lemma), variant.place)
            self._sides[lemma, variant.right] = reversible(left, right, variant.place, remedy)
        return self._sides[lemma, variant.right]

    def filtered(
        self, source: Reference, target: GraphNode | None, place: Place
    ) -> GraphNode | None:
        """A node that runs a stem through its alternations, and then goes on to the target."""
        for name in reversed(source.filters):
            if name not in self._filters:
                node = self.node(Token(name, place))
                if any(edge.meanings for each in reachable(node) for edge in each.edges):
                    remedy = f"Let the form go on to it instead: FORM then {name}"
                    raise fault(place, f"{name} has meanings, so it is no alternation", remedy)
                is_table = self.blocks[name].kind == "table"
                self._filters[name] = self.graph.as_alternation(node, name) if is_table else node
            target = self.graph.sequence(self._filters[name], target)
        return target

    def _operate(self, operator: str, nodes: tuple[GraphNode, ...], origin: Origin) -> GraphNode:
        if operator == CHOICE:
            return self.graph.choice(list(nodes))
        if operator == "?":
            return self.graph.option(nodes[0], origin)
        if operator != SEQUENCE:
            loop = self.graph.repetition(nodes[0], origin)
            nodes = (loop,) if operator == "*" else (nodes[0], loop)
        result = None
        for node in reversed(nodes):
            result = self.graph.sequence(node, result)
        assert result is not None
        return result


class _Linker:
    """Makes the first steps of one layout: those that start from the lemma."""

    def __init__(self, tables: Tables, layout: Layout) -> None:
        self._tables = tables
        self._layout = layout
        self._stems = dict(layout.stems)
        self._name = next((b.name for b in reversed(layout.blocks) if b.kind == "table"), "")
        self._lemmas = layout.lemmas or (Variant(None, _ANY_LEMMA, layout.blocks[0].place),)

    def edges(self) -> list[Edge]:
        groups: dict[tuple[int, Reference | int], list[Row]] = {}
        for number, row in enumerate(self._tables.layouts.final_rows(self._layout)):
            source = self._shared_source(row.variant)
            groups.setdefault((row.rank, source or number), []).append(row)
        edges: list[Edge] = []
        for (_, key), rows in groups.items():
            with self._tables.problems:
                edges += self._group_edges(key, rows)
        self._tables.graph.count(len(edges))
        return [self._opening(step) for edge in edges for step in _without_idle_step(edge)]

    def _opening(self, edge: Edge) -> Edge:
        meanings, left, right, target, origin = edge
        place, note, table, stem, alternation, _ = origin
        origin = Origin(place, note, table or self._name, stem, alternation)
        return Edge(meanings, left, right, target, origin)

    def _group_edges(self, source: Reference | int, rows: list[Row]) -> list[Edge]:
        features, first = self._layout.features, rows[0]
        if isinstance(source, int) or (len(rows) == 1 and self._is_direct(source, first.variant)):
            meanings, origin = features | first.meanings, self._tables.origin(first)
            if not self._tables.features.unifies(meanings):
                return []
            return self._steps(first.variant, meanings, first.then, origin, ())
        endings = self._tables.endings(tuple(rows), source)
        origin = Origin(self._lemmas[0].place, f"{self._name}: lemma")
        return self._steps(
            Variant(None, (source,), first.variant.place), features, endings, origin, ()
        )

    def _is_direct(self, source: Reference, variant: Variant) -> bool:
        """Whether a lone cell is better made without a step for its ending."""
        is_variable = not source.filters and source.name not in self._stems
        return is_variable or variant.right == (source,)

    def _shared_source(self, variant: Variant) -> Reference | None:
        references = references_of(variant.right)
        if variant.left is not None or len(references) != 1:
            return None
        source = references[0]
        # Without features to use up, a plain cell is one rule, as in the paper.
        is_worth_a_step = self._layout.features or source.filters or source.name in self._stems
        return source if is_worth_a_step else None

    def _steps(
        self,
        variant: Variant,
        meanings: Cell,
        target: GraphNode | None,
        origin: Origin,
        inside: tuple[str, ...],
    ) -> list[Edge]:
        """Steps from the lemma to the variant. `inside` names the stems being worked out."""
        references = references_of(variant.right)
        stems = {} if variant.left is not None else self._stems
        derived = [r for r in references if r.filters or (r.name in stems and r.name not in inside)]
        if not derived:
            return self._rewrites(variant, meanings, target, origin)
        source = derived[0]
        if len(references) > 1:
            message = f"{source} must be the only variable of its form"
            remedy = "Between two forms write /. For one, define a stem that holds its variables."
            raise fault(variant.place, message, remedy)
        if variant.right != (source,):
            stem, affixed = (self._tables.variables.stem,), self._tables.around_stem(variant)
            edge = Edge(NO_MEANINGS, stem, affixed, target, origin)
            target = GraphNode(f"{self._name}/{source.name}", [edge])
        target = self._tables.filtered(source, target, variant.place)
        if source.name not in stems or source.name in inside:
            plain = variant._replace(right=(Reference(source.name),))
            return self._rewrites(plain, meanings, target, origin)
        edges = []
        for definition in stems[source.name]:
            if definition.marks - self._tables.features.styles:
                remedy = "Give other meanings to the cells that use the stem."
                raise fault(definition.place, "a stem can be marked only with a style", remedy)
            marked = meanings | definition.marks
            if self._tables.features.unifies(marked):
                note = f"{self._name}: stem {source.name}"
                origin = Origin(definition.place, note, stem=source.name)
                edges += self._steps(definition, marked, target, origin, (*inside, source.name))
        return edges

    def _rewrites(
        self, variant: Variant, meanings: Cell, target: GraphNode | None, origin: Origin
    ) -> list[Edge]:
        lefts = [lemma.right for lemma in self._lemmas] if variant.left is None else [variant.left]
        return [
            Edge(meanings, *sides, target, origin)
            for left in lefts
            for sides in self._tables.sides(left, variant, partial(self._remedy, variant, left))
        ]

    def _remedy(self, variant: Variant, left: Form) -> str:
        known = [*self._stems, LEMMA.name, *(name for name, _ in references_of(left))]
        unknown = [name for name, _ in references_of(variant.right) if name not in known]
        if filters := [name for name in unknown if name in self._tables.blocks]:
            return f"To pass the stem through {filters[0]}, write <{known[-1]}|{filters[0]}>."
        return did_you_mean(unknown[0], known, _ASYMMETRY) if unknown else _ASYMMETRY


def _with_lemma(form: Form, lemma: Form) -> Form:
    if LEMMA not in form:
        return form
    return joined(part for piece in form for part in (lemma if piece == LEMMA else (piece,)))


def _narrowed(edge: Edge, lemma: str, word: str) -> Edge:
    origin = edge.origin._replace(sides=(edge.left, edge.right))
    return edge._replace(left=(lemma,), right=(word,) if word else (), origin=origin)


def _without_idle_step(edge: Edge) -> list[Edge]:
    """Skip a step that changes nothing, tests nothing and uses no meaning."""
    if edge.target is None or edge.meanings or edge.left != edge.right or len(edge.left) != 1:
        return [edge]
    word = edge.left[0]
    is_any = isinstance(word, Variable) and word.pattern in (".*", ".+") and not word.excluded
    return edge.target.edges if is_any else [edge]
