"""The strongly connected components of a graph."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Mapping
from typing import TypeVar

from crs.base import graphs

_Node = TypeVar("_Node", bound=Hashable)


def components(onward: Mapping[_Node, Iterable[_Node]]) -> list[list[_Node]]:
    """Each component before those that it leads to. Nodes that are not keys are ignored."""
    earlier: dict[_Node, list[_Node]] = {node: [] for node in onward}
    for node, targets in onward.items():
        for target in targets:
            if target in earlier:
                earlier[target].append(node)
    found = []
    for root in reversed(_by_finishing_time(onward)):
        if root in earlier:
            members, waiting = [root], earlier.pop(root)
            while waiting:
                if (node := waiting.pop()) in earlier:
                    members.append(node)
                    waiting += earlier.pop(node)
            found.append(members)
    return found


def leading_to(onward: Mapping[_Node, Iterable[_Node]], goals: Iterable[_Node]) -> set[_Node]:
    """The goals, and the nodes from which one can be reached."""
    return graphs.leading_to(goals, ((node, to) for node in onward for to in onward[node]))


def _by_finishing_time(onward: Mapping[_Node, Iterable[_Node]]) -> list[_Node]:
    finished = []
    seen: set[_Node] = set()
    for root in onward:
        path = [] if root in seen else [(root, iter(onward[root]))]
        seen.add(root)
        while path:
            for target in path[-1][1]:
                if target in onward and target not in seen:
                    seen.add(target)
                    path.append((target, iter(onward[target])))
                    break
            else:
                finished.append(path.pop()[0])
    return finished
