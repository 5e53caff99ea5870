"""Walks over trees and graphs that may be too deep to recurse on."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

_Item = TypeVar("_Item")
_Vertex = TypeVar("_Vertex", bound=Hashable)


def preorder(
    roots: Sequence[_Item], children: Callable[[_Item], Sequence[_Item]]
) -> Iterator[_Item]:
    """Each item of some trees, before its children and in their order."""
    waiting = list(reversed(roots))
    while waiting:
        item = waiting.pop()
        yield item
        waiting.extend(reversed(children(item)))


def reachable(
    starts: Iterable[_Vertex], onward: Callable[[_Vertex], Iterable[_Vertex]]
) -> Iterator[_Vertex]:
    """The starts and all that they lead to, each once, nearest first.

    A vertex is yielded before `onward` is asked about it, so a caller may stop at any time.
    """
    found = list(dict.fromkeys(starts))
    seen = set(found)
    for vertex in found:
        yield vertex
        for other in onward(vertex):
            if other not in seen:
                seen.add(other)
                found.append(other)


def leading_to(goals: Iterable[_Vertex], edges: Iterable[tuple[_Vertex, _Vertex]]) -> set[_Vertex]:
    """The goals, and every vertex from which these (source, target) edges lead to one."""
    sources: dict[_Vertex, list[_Vertex]] = {}
    for source, target in edges:
        sources.setdefault(target, []).append(source)
    return set(reachable(goals, lambda vertex: sources.get(vertex, ())))
