"""Alternations: ordered rewrites, of which the first that matches applies.

The engine applies every rule that matches. So a rewrite that an earlier one could pre-empt is
put behind a step whose variable's type excludes the earlier left sides.
"""

from __future__ import annotations

from crs.core.sides import Side, Variable, literal_prefix
from crs.core.system import NO_MEANINGS, Origin
from crs.errors import Place, fault
from crs.language.reading.blocks import Block
from crs.language.reading.forms import Variables
from crs.language.reading.problems import Problems
from crs.language.tables.graph import Edge, GraphNode
from crs.language.tables.subtraction import reversible


def alternation_node(block: Block, variables: Variables, problems: Problems) -> GraphNode:
    """The node whose edges apply the first rewrite that matches, or else change nothing."""
    edges: list[Edge] = []
    earlier: list[Side] = []

    def origin_at(place: Place, remark: str = "") -> Origin:
        return Origin(place, block.name + remark, alternation=block.name)

    def unless(excluded: list[Side], target: GraphNode | None, origin: Origin) -> Edge:
        other = (variables.fresh("other", tuple(excluded)),)
        return Edge(NO_MEANINGS, other, other, target, origin)

    for left_form, variants, place in block.rewrites:
        with problems:
            left = variables.side(left_form, place)
            rewrites = []
            for variant in variants:
                if variant.marks or variant.left not in (None, left_form):
                    remedy = "Give each left side a line. Meanings belong in a table."
                    raise fault(variant.place, "an alternation only rewrites letters", remedy)
                right = variables.side(variant.right, variant.place)
                for sides in reversible(left, right, variant.place):
                    rewrites.append(Edge(NO_MEANINGS, *sides, None, origin_at(place)))
            rivals = [side for side in earlier if _may_overlap(side, left)]
            if rivals and rewrites:
                origin = origin_at(place, ": no earlier rule fits")
                rewrites = [unless(rivals, GraphNode(block.name, rewrites), origin)]
            edges += rewrites
            earlier.append(left)
    edges.append(unless(earlier, None, origin_at(block.place, ": no change")))
    return GraphNode(block.name, edges)


def _may_overlap(first: Side, second: Side) -> bool:
    """Whether a word might match both sides. It errs only towards True."""
    prefixes = sorted((literal_prefix(first), literal_prefix(second)), key=len)
    if not prefixes[1].startswith(prefixes[0]):
        return False
    pairs = zip(_last_letters(first), _last_letters(second), strict=False)
    return all(ours & theirs for ours, theirs in pairs)


def _last_letters(side: Side) -> list[frozenset[str]]:
    """The letters that a matching word can have, from its end back as far as they are known."""
    letters: list[frozenset[str]] = []
    for piece in reversed(side):
        if not isinstance(piece, Variable):
            letters += map(frozenset, reversed(piece))
            continue
        if piece.members is not None and "" not in piece.members:
            letters.append(frozenset(member[-1] for member in piece.members))
        if piece.widths != [1]:
            break
    return letters
