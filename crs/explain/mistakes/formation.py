"""`derive` lines that make no word, or words with no forms, or regular words of irregular ones."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from itertools import chain

from crs.base.characters import listed
from crs.core import rewriting
from crs.errors import LimitError, Place, Problem
from crs.language.description import Description
from crs.language.formation.closure import Closure
from crs.language.formation.rules import ChainLink, FormationRule, Lexeme, cycle_text
from crs.lookup.derived.listing import first_links, with_listed

# So many words of each line are looked at.
_SAMPLE = 200


class FormationCheck:
    """`sampled` is the description with some derived words listed, for the checks of its rules."""

    def __init__(self, description: Description) -> None:
        self._description = self.sampled = description
        self._links: dict[Place, list[ChainLink]] = {}
        if description.closure:
            with suppress(LimitError):
                self._links = first_links(description.closure, _SAMPLE)
            links = chain.from_iterable(self._links.values())
            with_sample = with_listed(description, (link.derived for link in links))
            self.sampled = replace(with_sample, formation=description.formation)

    def problems(self, has_all_words: bool) -> Iterator[Problem]:
        closure = self._description.closure
        if closure is None:
            return
        for place, links in self._links.items():
            rules = [rule for rule in closure.formation.rules if rule.place == place]
            if not links and has_all_words and self._has_seen_all_bases(rules):
                yield self._idle(closure, rules)
            yield from self._formless(links)
            yield from self._regularised(closure, links)
        yield from self._needless_opt_outs(closure)
        if cycle := closure.formation.cycle():
            message = f"a cycle of derivations: {cycle_text(cycle)}"
            remedy = "Analysis follows it any number of times. Lists and exports stop at a --depth."
            yield Problem(cycle[0].place, message, remedy, "note")

    def _has_seen_all_bases(self, rules: list[FormationRule]) -> bool:
        """False if a large lexicon gives a line that feeds these more words than were seen."""
        if len(self._description.dictionary) < _SAMPLE:
            return True
        cut = {
            x.derived.label for links in self._links.values() if links[_SAMPLE - 1 :] for x in links
        }
        return all(rule.bases.isdisjoint(cut) for rule in rules)

    def _idle(self, closure: Closure, rules: list[FormationRule]) -> Problem:
        derived = (link.derived for links in self._links.values() for link in links)
        entries = chain(closure.listed_lexemes(), derived)
        pairs = [(rule, each) for each in entries for rule in rules if each.label in rule.bases]
        rule, formation = rules[0], closure.formation
        if not pairs:
            cause = f"no entry has the pattern or the meanings {rule.source}"
            remedy = "Add such a word, or name another base before the arrow."
        elif not any(formation.results(each, base.word) for each, base in pairs):
            cause = f"its form fits none of its bases, such as {pairs[0][1].word}"
            remedy = "Here <S> is the whole lemma, and a left side must match all of it."
        elif blocked := [x for each, base in pairs for x in formation.links_from(base, [each])]:
            cause = (
                f"listed words of the same class block them all, such as {blocked[0].derived.word}"
            )
            remedy = "Remove those entries, or give the new word a pattern of another class."
        else:
            cause = "each base opts out, or is taken by an earlier line of that name"
            remedy = (
                "Of the lines of one name the first that fits applies, so put special ones first."
            )
        return Problem(rule.place, f"derive {rule.name} makes no word: {cause}", remedy, "warning")

    def _formless(self, links: list[ChainLink]) -> Iterator[Problem]:
        for _, rule, (word, label) in links:
            with suppress(LimitError):
                if not any(rewriting.generate(self._description.system, word, label, laps=3)):
                    pattern = self._description.patterns[label].cells[0]
                    message = f"derive {rule.name} makes {word}, which has no forms as {pattern}"
                    remedy = "Give it a pattern whose `lemma` line fits such words."
                    yield Problem(rule.place, message, remedy, "warning")
                    return

    def _regularised(self, closure: Closure, links: list[ChainLink]) -> Iterator[Problem]:
        """Words that add only a prefix to an irregular word of their own class."""
        patterns = self._description.patterns
        for base, rule, (word, _) in links:
            is_prefixed = (
                word.endswith(base.word) and base.label in rule.blockers and not rule.prefixed
            )
            if is_prefixed and not patterns[base.label].is_general:
                lemma = closure.lemma(word)
                message = f"{lemma} is derived from the irregular {base.word}, but is regular"
                remedy = (
                    "If such words inflect like their bases, write = for their pattern. "
                    f"If there is no such word, give {base.word} the column {rule.name}=-"
                )
                yield Problem(rule.place, message, remedy, "note")
                return

    def _needless_opt_outs(self, closure: Closure) -> Iterator[Problem]:
        formation = closure.formation
        needless = {
            entry.word: names
            for entry, refused in formation.opted_out.items()
            if (names := refused - self._names_for(closure, entry))
        }
        for place, cells in self._description.written_entries() if needless else ():
            if named := [x for x in needless.get(cells[0], ()) if f"{x}=-" in place.text]:
                message = f"{cells[0]} opts out of {listed(sorted(named))}, which does not take it"
                yield Problem(place, message, "Remove the column.", "warning")

    @staticmethod
    def _names_for(closure: Closure, entry: Lexeme) -> set[str]:
        return {rule.name for rule in closure.formation.rules if entry.label in rule.bases}
