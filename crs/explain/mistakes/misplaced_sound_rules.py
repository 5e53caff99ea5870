"""Quintuples and alternations that try to do the work of a sound rule, and silently do another."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable, Iterator
from itertools import islice

from crs.base.graphs import leading_to
from crs.core.derivation import synthesis_tree
from crs.core.sides import Variable, substitute, substitutions, variables_of
from crs.core.system import Rule, System
from crs.errors import LimitError, Problem
from crs.explain.mistakes.miswritten_rules import fits
from crs.explain.mistakes.written import WrittenGrammar, letters_of
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import Reading
from crs.lookup.search.label_graph import reachable_labels
from crs.lookup.search.rewrites import shortest_value
from crs.phonology.segments import Segmenter, is_mark

_CLASS = re.compile(r"(?<!\\)\[\^?((?:\\.|[^\]\\])+)\]")
_SLASH_AND_BLANK = re.compile(r"->[^#]*/[^#]*(?<!\\)_")


def would_be_sounds(
    written: WrittenGrammar, words_at: Callable[[str], Iterable[str]]
) -> Iterator[Problem]:
    """Warnings on lines that should be sound rules. `words_at` gives the words at a label."""
    system = written.description.system
    for rules in written.lines.values():
        yield from _textbook_slash(rules)
        pairs = ((r, w) for r in rules if _seeks_a_site(r) for x in r.labels for w in words_at(x))
        yield from islice(filter(None, (_half_change(system, *pair) for pair in pairs)), 1)
    yield from _split_letters(written, system.rules)


def synthesis_warnings(interpreter: Interpreter, readings: list[Reading]) -> list[Problem]:
    """Those of the same problems that have had a hand in these forms."""
    description = interpreter.description
    uses: list[tuple[Rule, str]] = []
    for lemma, meanings in dict.fromkeys(reading[1:3] for reading in readings):
        for label in set(description.labels(lemma)) - interpreter.forward.cyclic_labels:
            for node in synthesis_tree(description.system, lemma, label, meanings).walk():
                uses += [(each.step.rule, node.state.word) for each in node.children if each.step]
    halves = (_half_change(description.system, *use) for use in uses if _seeks_a_site(use[0]))
    found = [
        *filter(None, halves),
        *_split_letters(WrittenGrammar(description), (r for r, _ in uses)),
    ]
    return list({problem.place: problem for problem in reversed(found)}.values())[::-1]


def suspect_labels(system: System) -> set[str]:
    """The labels that lead to a rule of which `synthesis_warnings` may speak."""
    variables = {each for rule in system.rules for each in variables_of(rule.left)}
    split = set(filter(_split_letter, variables))
    rules = (r for r in system.rules if _seeks_a_site(r) or not split.isdisjoint(r.left))
    edges = ((x, y) for rule in system.rules for x in rule.labels for y in rule.continuations)
    return leading_to([label for rule in rules for label in rule.labels], edges)


def _seeks_a_site(rule: Rule) -> bool:
    """Whether a rule changes something with any letters before it and after it."""
    ends = (rule.left[0], rule.left[-1]) if len(rule.left) > 2 else ("",)
    is_open = all(isinstance(each, Variable) and shortest_value(each) is not None for each in ends)
    return is_open and not rule.meanings and rule.left != rule.right


def _half_change(system: System, rule: Rule, word: str) -> Problem | None:
    """A rule fits a word at several sites, and so gives a form for each."""
    try:
        ways = list(substitutions(rule.left, word))
    except LimitError:
        return None
    results = sorted({substitute(rule.right, way) for way in ways})
    if len(results) < 2 or not all(fits(rule.left, each) for each in results):
        return None
    if not reachable_labels(system, rule.continuations).keys().isdisjoint(rule.labels):
        return None  # it comes round again for the other sites
    message = (
        f"this rule fits {word} at {len(results)} sites, and changes only one at a time: "
        f"it gives both {results[0]} and {results[1]}"
    )
    remedy = "To change every site at once, write it in a `phonology` block: N -> m / _ p"
    return Problem(rule.origin.place, message, remedy, "warning")


def _textbook_slash(rules: list[Rule]) -> Iterator[Problem]:
    """A rewrite has a context, as in k -> c / _ e, which is read as two variants."""
    place = rules[0].origin.place
    has_blank = any("_" in letters_of(r.right) and "_" not in letters_of(r.left) for r in rules)
    if has_blank and _SLASH_AND_BLANK.search(place.text):
        message = "here / separates two variants, and _ is a letter of one: this is no context"
        remedy = "A rule with a context belongs in a `phonology` block. For the letter, write \\_."
        yield Problem(place._replace(column=place.text.find("/") + 1), message, remedy, "warning")


def _split_letter(variable: Variable) -> str | None:
    """A letter with a combining mark that stands in one of the type's classes."""
    members = (s for text in _CLASS.findall(variable.pattern) for s in Segmenter().split(text))
    return next((each for each in members if each[0].isalpha() and is_mark(each[-1])), None)


def _split_letters(written: WrittenGrammar, rules: Iterable[Rule]) -> Iterator[Problem]:
    """A class such as [aã] holds a letter and its combining mark as two members."""
    for variable in dict.fromkeys(each for rule in rules for each in variables_of(rule.left)):
        if letter := _split_letter(variable):
            name, place = written.declaration_of(variable)
            message = (
                f"the class of {name} holds a combining mark by itself: {letter} is two characters "
                f"to a table or a quintuple, so {name} matches {letter[0]} alone"
            )
            remedy = (
                f"Write it outside the brackets, [a{letter[0]}]|{letter}, and let no variable "
                "after it start with a mark: \\P{M}.*  In a `phonology` block it is one segment."
            )
            yield Problem(place, message, remedy, "warning")
