"""The graph of labels and continuations: what reaches what, and where it cycles."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import pairwise

from crs.base.graphs import reachable
from crs.core.system import System, cycle_names


def continuations_of(system: System, label: str) -> list[str]:
    rules = system.by_label.get(label, ())
    return list(dict.fromkeys(each for rule in rules for each in rule.continuations))


def reachable_labels(system: System, starts: Iterable[str]) -> dict[str, None]:
    """The starts and the labels that they lead to, nearest first."""
    return dict.fromkeys(reachable(starts, lambda label: continuations_of(system, label)))


def labels_reaching_cycles(system: System) -> frozenset[str]:
    """The labels that lead to a cycle: those left when dead ends are removed again and again."""
    onward = {
        label: set(continuations_of(system, label)) & system.by_label.keys()
        for label in system.by_label
    }
    ended = [label for label, others in onward.items() if not others]
    for label in ended:
        for rule in system.by_continuation.get(label, ()):
            for earlier in rule.labels:
                if label in onward[earlier]:
                    onward[earlier].remove(label)
                    if not onward[earlier]:
                        ended.append(earlier)
    return frozenset(onward.keys() - ended)


def cycles(system: System, starts: Iterable[str] | None = None) -> list[list[str]]:
    """Cycles, as lists of labels that end where they start; at least one wherever there is any."""
    cyclic = labels_reaching_cycles(system)
    found = []
    visited: set[str] = set()
    for start in system.by_label if starts is None else reachable_labels(system, starts):
        path: dict[str, int] = {}
        label = start
        while label in cyclic and label not in visited:
            visited.add(label)
            path[label] = len(path)
            onward = [each for each in continuations_of(system, label) if each in cyclic]
            label = next((each for each in onward if each in path), onward[0])
        if label in path:
            found.append([*list(path)[path[label] :], label])
    return found


def named_cycles(system: System, starts: Iterable[str]) -> list[str]:
    return list(dict.fromkeys(cycle_text(system, cycle) for cycle in cycles(system, starts)))


def cycle_text(system: System, cycle: list[str]) -> str:
    """One of `cycles`, by the author's names for its tables and labels."""
    rules = [
        next(rule for rule in system.by_label[label] if onward in rule.continuations)
        for label, onward in pairwise(cycle)
    ]
    return " → ".join(cycle_names(cycle, rules))
