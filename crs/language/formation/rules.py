"""The rules of word formation, and the entries that they make of one entry."""

from __future__ import annotations

import unicodedata
from collections.abc import Container, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from crs.core import rewriting
from crs.core.system import NO_MEANINGS, System
from crs.errors import Place


class Lexeme(NamedTuple):
    """A pair of D. Under sound rules a derived `word` is underlying: love+able for lovable."""

    word: str
    label: str


class Prefixed(NamedTuple):
    """The label and lemma of an irregular entry, whose prefixed words have a label of their own."""

    base: str
    lemma: str


@dataclass(frozen=True, eq=False)
class FormationRule:
    """A `derive` line, for the entries whose labels are its `bases`.

    `source` and `form` are as written. The form's quintuples begin at `start`, or there are none if
    it is `-`. `edges` are the letters that each variant puts before and after the base. The new
    word gets the label `target`, unless it is listed with one of `blockers`.
    """

    name: str
    source: str
    form: str
    edges: tuple[tuple[str, str], ...]
    place: Place
    bases: frozenset[str]
    start: str | None
    target: str
    blockers: frozenset[str]
    prefixed: Prefixed | None = None


class ChainLink(NamedTuple):
    """One step of word formation."""

    base: Lexeme
    rule: FormationRule
    derived: Lexeme


class Formation:
    """All the `derive` lines. `opted_out` has the names of those that a listed entry refuses."""

    def __init__(
        self,
        rules: Sequence[FormationRule],
        system: System,
        opted_out: Mapping[Lexeme, frozenset[str]],
    ) -> None:
        self.rules = tuple(rules)
        self.system = system
        self.opted_out = opted_out
        # For each label, the lines of each name in a file. The first that fits a word applies.
        self._choices: dict[str, dict[tuple[str, str], list[FormationRule]]] = {}
        for rule in rules:
            for label in rule.bases:
                lines = self._choices.setdefault(label, {}).setdefault(_key(rule), [])
                if not lines or lines[-1].start is not None:
                    lines.append(rule)

    def rules_for(self, label: str) -> list[FormationRule]:
        """Those that may make a word of an entry with this label."""
        choices = self._choices.get(label, {}).values()
        return [rule for lines in choices for rule in lines if rule.start is not None]

    def results(self, rule: FormationRule, word: str) -> list[str]:
        """What a line's form makes of a word, whatever its entry."""
        if rule.start is None:
            return []
        return list(filter(None, rewriting.synthesise(self.system, word, rule.start, NO_MEANINGS)))

    def is_open(self, rule: FormationRule, base: Lexeme) -> bool:
        """Whether an entry is left to this line: it has not opted out, and no earlier one fits."""
        lines = self._choices.get(base.label, {}).get(_key(rule), [])
        if rule not in lines or rule.name in self.opted_out.get(base, ()):
            return False
        earlier = lines[: lines.index(rule)]
        return not (earlier and any(self.results(each, base.word) for each in earlier))

    def links_from(
        self, base: Lexeme, rules: Iterable[FormationRule] | None = None
    ) -> Iterator[ChainLink]:
        """Each step from an entry by these rules or any, even if a listed word blocks it."""
        for rule in self.rules_for(base.label) if rules is None else rules:
            if self.is_open(rule, base):
                for word in self.results(rule, base.word):
                    yield ChainLink(base, rule, Lexeme(word, rule.target))

    @property
    def prefixed_labels(self) -> set[str]:
        """The labels that lines with `=` have added to those of inflection."""
        return {rule.target for rule in self.rules if rule.prefixed}

    def lines(self) -> Iterator[str]:
        """The `derive` lines of an expansion, which names labels where a grammar names tables."""
        added = self.prefixed_labels
        for rule in self._in_use():
            result = f"{rule.target} <S|{rule.start}>" if rule.start else "-"
            if rule.prefixed:
                result = f"= {rule.form}"
            line = f"derive {self._unique_name(rule)} {_braced(rule.bases - added)} -> {result}"
            others = rule.blockers - added - {rule.target}
            yield f"{line} unless {_braced(others)}" if others and rule.start else line

    def columns(self, word: str, label: str) -> list[str]:
        """What an entry of an expansion needs to opt out of the same lines."""
        refused = self.opted_out.get(Lexeme(word, label), ())
        rules = (rule for rule in self._in_use() if rule.name in refused)
        return list(dict.fromkeys(f"{self._unique_name(rule)}=-" for rule in rules))

    def _in_use(self) -> Iterator[FormationRule]:
        """Without those that take no label, or whose stem does not exist."""
        starts = self.system.by_label
        return (x for x in self.rules if x.bases and (x.start is None or x.start in starts))

    def _unique_name(self, rule: FormationRule) -> str:
        """An expansion is one file, so lines of one name from several files need other names."""
        files = list(dict.fromkeys(x.place.file for x in self.rules if x.name == rule.name))
        number = files.index(rule.place.file)
        return f"{rule.name}~{number + 1}" if number else rule.name

    def cycle(self, among: Container[FormationRule] | None = None) -> list[FormationRule]:
        """Lines of which each feeds the next, and the last the first; none if there is no cycle."""
        looping = dict.fromkeys(x for x in self.rules if x.start and (among is None or x in among))
        while True:
            fed = {r: x for r in looping for x in self.rules_for(r.target)[::-1] if x in looping}
            if len(fed) == len(looping):
                break
            looping = dict.fromkeys(fed)
        path = list(looping)[:1]
        while path and fed[path[-1]] not in path:
            path.append(fed[path[-1]])
        return path and path[path.index(fed[path[-1]]) :]


def cycle_text(cycle: Sequence[FormationRule]) -> str:
    return " → ".join(rule.name for rule in (*cycle, *cycle[:1]))


def spoken(affix: str, lemma: str) -> str:
    """An affix without the boundaries and other signs that the sound rules take away."""
    return "".join(
        each
        for each in affix
        if each in lemma or unicodedata.category(each) in ("Ll", "Lu", "Lo", "Mn", "Mc")
    )


def _braced(labels: frozenset[str]) -> str:
    return f"{{{','.join(sorted(labels))}}}"


def _key(rule: FormationRule) -> tuple[str, str]:
    return rule.name, rule.place.file
