"""A search as the rows that every format draws: in full, or folded as in the paper."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Iterator, Sequence
from dataclasses import dataclass, field

from crs.base.characters import counted, listed
from crs.base.graphs import preorder
from crs.core.derivation import Node
from crs.core.rewriting import State, Step
from crs.explain.proofs.prover import leading_to
from crs.explain.spans import DIM, GOOD, PLAIN, Line, said
from crs.explain.trace.searches import Search
from crs.render.trace.spans import binding_spans, origin_text, plain, rewrite_spans, state_spans

_ENDS_OF_A_CHAIN = 5
_LONGEST_DIFFERENCES = 34


@dataclass(eq=False, repr=False)
class TraceRow:
    """A state with the step that reached it or, with no `state`, a remark.

    `cell` says where a table made the rule. A whole cell stands for the engine's `steps`, has its
    `notes` under it, and may stand for the `twins` of its meanings too.
    """

    text: Line
    state: State | None = None
    step: Step | None = None
    arrow: str = ""
    rule: Line = field(default_factory=list)
    bindings: Line = field(default_factory=list)
    cell: Line = field(default_factory=list)
    verdict: Line = field(default_factory=list)
    notes: list[Line] = field(default_factory=list)
    steps: tuple[Step, ...] = ()
    twins: tuple[frozenset[str], ...] = ()
    is_heading: bool = False
    opens_section: bool = False
    is_solution: bool = False
    leads_to_solution: bool = False
    folded_solutions: int = 0
    children: list[TraceRow] = field(default_factory=list)

    @property
    def telling_bindings(self) -> Line:
        """The bindings, unless a lone variable plainly stands for the rest of the word."""
        return self.bindings if self.step and len(self.step.substitution) > 1 else []


def remark(text: str, role: str = PLAIN) -> TraceRow:
    return TraceRow(said(text, role), leads_to_solution=role == GOOD)


def walk(rows: Sequence[TraceRow]) -> Iterator[tuple[int, TraceRow]]:
    """Each row with its depth, before its children. A derivation may be too long to recurse on."""
    roots = [(0, row) for row in rows]
    return preorder(roots, lambda each: [(each[0] + 1, child) for child in each[1].children])


def with_parents(rows: Sequence[TraceRow]) -> Iterator[tuple[int | None, TraceRow]]:
    """The rows in the order of `walk`, each with the number of its parent in that order."""
    ancestors: list[int] = []
    for number, (depth, row) in enumerate(walk(rows)):
        ancestors[depth:] = [number]
        yield ancestors[depth - 1] if depth else None, row


def full_rows(search: Search) -> TraceRow:
    return _Builder(search, search.whole_tree).rows(None)


def folded_rows(search: Search, fits: Callable[[TraceRow], bool]) -> TraceRow:
    """All of a small search, as in Fig. 3; of a large one, as many paths to its goals as fit."""
    builder = _Builder(search, search.tree)
    if search.is_whole:
        root = builder.rows(None)
        _fold_twins(root, search, keeps_solutions=True)
        if fits(root):
            return root
    groups, dead_ends = _goals_by_path(search), search.dead_ends()

    def with_groups(number: int) -> TraceRow:
        goals = [goal for group in groups[:number] for goal in group]
        root = builder.rows(leading_to(search.tree, goals))
        _fold_twins(root, search, keeps_solutions=False)
        root.children += _left_out(search, [goal for group in groups[number:] for goal in group])
        root.children += [remark(f"… {dead_ends}", DIM)] if dead_ends else []
        return root

    root = with_groups(1)
    if not fits(root):
        shorten_chains(root)
        return root
    for number in range(2, len(groups) + 1):
        larger = with_groups(number)
        if not fits(larger):
            break
        root = larger
    return root


class _Builder:
    """Makes a row of each node of a search, with the branches that lead to solutions first."""

    def __init__(self, search: Search, tree: Node) -> None:
        self._search = search
        self._tree = tree
        self._live = leading_to(tree, [node for node in tree.walk() if search.is_solution(node)])

    def rows(self, shown: Container[Node] | None) -> TraceRow:
        root = self._row(self._tree, None)
        waiting, drawn = [(root, self._tree)], set()
        while waiting:
            row, node = waiting.pop()
            if node in drawn:
                row.verdict = said("as above", DIM)
                continue
            drawn.add(node)
            onward = self._onward(node)
            row.verdict = self._search.verdict(node, len(onward))
            row.is_solution = self._search.is_solution(node)
            onward = [(step, later) for step, later in onward if shown is None or later in shown]
            row.children = [self._row(later, step) for step, later in onward]
            waiting += reversed([*zip(row.children, (later for _, later in onward), strict=True)])
        return root

    def _row(self, node: Node, step: Step | None) -> TraceRow:
        is_backward = self._search.is_backward
        text = state_spans(node.state, self._search.description.features, step, is_backward)
        row = TraceRow(text, node.state, step, leads_to_solution=node in self._live)
        if step is not None:
            row.arrow = "⇐" if is_backward else "⇒"
            row.rule, row.bindings = rewrite_spans(step.rule), binding_spans(step)
            if step.rule.origin.note:
                row.cell = said(origin_text(step.rule, is_brief=True), DIM)
        return row

    def _onward(self, node: Node) -> list[tuple[Step, Node]]:
        onward = _steps_from(node)
        if not any(step.rule.origin.note for step, _ in onward):
            onward.reverse()  # the paper's figures try quintuples from the last to the first
        return sorted(onward, key=lambda pair: pair[1] not in self._live)


def _steps_from(node: Node) -> list[tuple[Step, Node]]:
    return [(child.step, child.same_as or child) for child in node.children if child.step]


def _goals_by_path(search: Search) -> list[list[Node]]:
    """Goals that are reached through the same words. Each word's first group comes early."""
    numbers: dict[tuple[int, str], int] = {}
    path_of = {search.tree: -1}
    for node in search.tree.walk():
        for child in node.children:
            path_of[child] = numbers.setdefault((path_of[node], child.state.word), len(numbers))
    groups: dict[tuple[int, str], list[Node]] = {}
    for goal in search.goals():
        groups.setdefault((path_of[goal], goal.state.label), []).append(goal)
    earlier: Counter[str] = Counter()
    ranked = []
    for group in groups.values():
        ranked.append((earlier[group[0].state.word], group))
        earlier[group[0].state.word] += 1
    return [group for _, group in sorted(ranked, key=lambda pair: pair[0])]


def _left_out(search: Search, goals: list[Node]) -> list[TraceRow]:
    solutions = [goal for goal in goals if search.is_solution(goal)]
    if not solutions:
        return [remark(f"… {counted(len(goals), 'more attempt')}", DIM)] if goals else []
    words = listed((goal.state.word for goal in solutions), most=6)
    return [remark(f"… {counted(len(solutions), 'more solution')}, of {words}", GOOD)]


def shorten_chains(root: TraceRow) -> None:
    """Keep the two ends of each long run of only children."""
    starts = [
        child
        for _, row in walk([root])
        if row is root or len(row.children) > 1
        for child in row.children
    ]
    for start in starts:
        chain = [start]
        while len(chain[-1].children) == 1:
            chain += chain[-1].children
        skipped = len(chain) - 2 * _ENDS_OF_A_CHAIN
        if skipped > 1:
            gap = remark(f"… {counted(skipped, 'more step')}", DIM)
            gap.leads_to_solution = start.leads_to_solution
            gap.children = [chain[-_ENDS_OF_A_CHAIN]]
            chain[_ENDS_OF_A_CHAIN - 1].children = [gap]


def _fold_twins(root: TraceRow, search: Search, *, keeps_solutions: bool) -> None:
    """Draw only one of each set of twins in full.

    Twins are siblings that go through the same words, and differ in their own meanings.
    """
    rows = [row for _, row in walk([root])]
    shapes: dict[tuple[object, ...], int] = {}
    shape_of: dict[TraceRow, int] = {}
    for row in reversed(rows):
        assert row.state is not None
        below = [(each.step and each.step.rule.meanings, shape_of[each]) for each in row.children]
        label = row.state.label if keeps_solutions or not row.children else ""
        shape = (row.state.word, label, plain(row.verdict), *below)
        shape_of[row] = shapes.setdefault(shape, len(shapes))
    for row in reversed(rows):
        families: dict[int, list[TraceRow]] = {}
        for child in row.children:
            families.setdefault(shape_of[child], []).append(child)
        row.children = []
        for model, *twins in families.values():
            fold = _as_in_the_paper if keeps_solutions else _as_one_line
            row.children += [model, *fold(model, twins, search)] if twins else [model]


def _as_in_the_paper(model: TraceRow, twins: list[TraceRow], search: Search) -> list[TraceRow]:
    for twin in twins:
        solutions = [child for child in twin.children if child.leads_to_solution]
        if len(solutions) < len(twin.children):
            note = remark(f"… the same, with {_difference(model, twin, search)}", DIM)
            twin.children = [*solutions, note]
    return twins


def _as_one_line(model: TraceRow, twins: list[TraceRow], search: Search) -> list[TraceRow]:
    differences = list(dict.fromkeys(_difference(model, twin, search) for twin in twins))
    named = differences[:1]
    for difference in differences[1:]:
        if len("; ".join([*named, difference])) > _LONGEST_DIFFERENCES:
            named.append("…")
            break
        named.append(difference)
    solutions = sum(row.is_solution + row.folded_solutions for _, row in walk(twins))
    more = counted(solutions, "more solution") if solutions else f"{len(twins):,} more"
    role = GOOD if model.leads_to_solution else DIM
    note = remark(f"… {more}: the same, with {'; '.join(named)}", role)
    note.folded_solutions = solutions
    return [note]


def _difference(model: TraceRow, twin: TraceRow, search: Search) -> str:
    assert model.step is not None and twin.step is not None
    ours, theirs = model.step.rule.meanings, twin.step.rule.meanings
    text = search.description.features.text
    new, old = text(theirs - ours), text(ours - theirs)
    if new and old:
        return f"{new} for {old}"
    return f"{new} added" if new else f"no {old}" if old else "another rule"
