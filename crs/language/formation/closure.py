"""The dictionary with all its derived words, which is asked about one word at a time.

Does D hold unlockable?

1. Undo each line's form. That leaves unlock by `able`, and lockable by `reverse` or by `neg`.
2. So it may be an adjective or a verb. For each, ask the same of the bases that the line takes.
3. (unlock, verb) and (lockable, adjective) both lead on to (lock, verb), which is listed. No line
   makes lockable a verb. So D holds (unlockable, adjective), in two ways.

Nothing is derived in advance, so neither the size of the lexicon nor a cycle costs anything.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cached_property

from crs.base import limits
from crs.base.memory import Memory
from crs.core import rewriting
from crs.errors import LimitError
from crs.language.formation.rules import ChainLink, Formation, FormationRule, Lexeme, cycle_text
from crs.phonology.cascade import Phonology

# From a word to each earlier word, with the label at which the quintuples start from it.
Undo = Callable[[str], Iterable[tuple[str, str]]]
# The steps from a listed entry to a derived one.
Chain = tuple[ChainLink, ...]
_Origins = dict[str, list[tuple[str, FormationRule]]]

_REMEMBERED = 20_000
# A base is at most so many letters longer than both the word and the longest listed one.
_DETOUR = 30


class Closure:
    """`listed` is the dictionary as it is written. A faster `undo` may replace the plain one."""

    def __init__(
        self,
        formation: Formation,
        listed: Mapping[str, Sequence[str]],
        phonology: Phonology,
        undo: Undo | None = None,
    ) -> None:
        self.formation = formation
        self._listed = listed
        self._phonology = phonology
        self._undo = undo or self._plain_undo
        self._by_start: dict[str | None, list[FormationRule]] = {}
        for rule in formation.rules:
            self._by_start.setdefault(rule.start, []).append(rule)
        self._numbers = {rule: number for number, rule in enumerate(formation.rules)}
        self._origins = Memory(self._find_origins, _REMEMBERED)
        self._labels = Memory(self._find_labels, _REMEMBERED)
        self._held: set[Lexeme] = set()
        self._has_run_away = False

    def labels(self, word: str) -> Sequence[str]:
        """The labels with which D holds a word: the listed ones, and then the derived."""
        return self._labels[word]

    def is_listed(self, lexeme: Lexeme) -> bool:
        return lexeme.label in self._listed.get(lexeme.word, ())

    def lemma(self, word: str) -> str:
        """How a word of D is cited: as it is listed, or else as the sound rules spell it."""
        if not self._phonology or word in self._listed:
            return word
        return next(iter(self._phonology.surface(word)), word)

    def blocker(self, rule: FormationRule, word: str) -> Lexeme | None:
        """The listed entry of the same lemma and class, if there is one."""
        spellings = (word, self.lemma(word), word.replace("+", "")) if self._phonology else (word,)
        for spelling in spellings:
            for label in self._listed.get(spelling, ()):
                if label in rule.blockers:
                    return Lexeme(spelling, label)
        return None

    def links_from(
        self, base: Lexeme, rules: Iterable[FormationRule] | None = None
    ) -> list[ChainLink]:
        """The steps from an entry that no listed word blocks."""
        links = self.formation.links_from(base, rules)
        return [link for link in links if not self.blocker(link.rule, link.derived.word)]

    def origins(self, word: str) -> list[tuple[str, FormationRule]]:
        """Each line whose form can give a word, with what it would be made from."""
        return [each for own in self._origins[word].values() for each in own]

    def links_into(self, lexeme: Lexeme) -> Iterator[ChainLink]:
        """The steps that would make a lexeme if D held their bases."""
        for word, rule in self._origins[lexeme.word].get(lexeme.label, ()):
            labels = rule.bases.intersection((*self._listed.get(word, ()), *self._origins[word]))
            if labels and not self.blocker(rule, lexeme.word):
                for label in sorted(labels):
                    if self.formation.is_open(rule, base := Lexeme(word, label)):
                        yield ChainLink(base, rule, lexeme)

    def chains(self, lexeme: Lexeme) -> Iterator[Chain]:
        """Each way to an entry of D that passes no entry twice. A listed one needs no step."""
        waiting: list[tuple[Lexeme, Chain]] = [(lexeme, ())]
        for _ in range(limits.SEARCH_STEPS):
            if not waiting:
                return
            last, chain = waiting.pop()
            if self.is_listed(last):
                yield chain
                continue
            passed = {last, *(link.derived for link in chain)}
            for link in reversed(list(self.links_into(last))):
                if link.base not in passed and self._holds(link.base):
                    waiting.append((link.base, (link, *chain)))
        raise LimitError(
            f"the structures of {lexeme.word[:40]!r} take more steps to find than the limit of "
            f"{limits.SEARCH_STEPS:,}"
        )

    def descendants(self, bases: Iterable[Lexeme]) -> Iterator[tuple[int, ChainLink]]:
        """A step to each word that the entries give, with its number of steps, the nearest first.

        This has no end if a cycle makes ever new words.
        """
        depths = dict.fromkeys(bases, 0)
        waiting = list(depths)
        for base in waiting:
            for link in self.links_from(base):
                if link.derived not in depths:
                    depths[link.derived] = depths[base] + 1
                    waiting.append(link.derived)
                    yield depths[link.derived], link

    def listed_lexemes(self) -> Iterator[Lexeme]:
        return (Lexeme(word, label) for word, labels in self._listed.items() for label in labels)

    def _plain_undo(self, word: str) -> Iterator[tuple[str, str]]:
        states = rewriting.predecessors(self.formation.system, word)
        return ((state.word, state.label) for state in states if state.label in self._by_start)

    def _find_origins(self, word: str) -> _Origins:
        """For each label that a line would give the word, the line and the word before it."""
        origins: _Origins = {}
        for earlier, start in self._undo(word):
            for rule in self._by_start[start] if earlier else ():
                if rule.prefixed is None or earlier.endswith(rule.prefixed.lemma):
                    origins.setdefault(rule.target, []).append((earlier, rule))
        for each in origins.values():
            if len(each) > 1:
                each[:] = sorted(set(each), key=self._rank)
        return origins

    def _rank(self, origin: tuple[str, FormationRule]) -> tuple[int, str]:
        return self._numbers[origin[1]], origin[0]

    def _find_labels(self, word: str) -> Sequence[str]:
        listed = self._listed.get(word, ())
        if not word or not (origins := self._origins[word]):
            return listed
        derived = (x for x in sorted(origins) if x not in listed and self._holds(Lexeme(word, x)))
        return (*listed, *derived)

    def _holds(self, lexeme: Lexeme) -> bool:
        """Whether some steps lead back to a listed entry."""
        if self._has_run_away and self._all_derived is not None:
            return lexeme in self._all_derived
        made_into: dict[Lexeme, ChainLink | None] = {lexeme: None}
        waiting = [lexeme]
        for each in waiting:
            if each in self._held or self.is_listed(each):
                self._remember(made_into[each], made_into)
                return True
            for link in self.links_into(each):
                if link.base not in made_into and not self._is_detour(link.base.word, lexeme.word):
                    made_into[link.base] = link
                    waiting.append(link.base)
            if len(waiting) > limits.BASES:
                last = (made_into[base] for base in waiting[len(waiting) // 2 :])
                return self._holds_after_all(lexeme, {link.rule for link in last if link})
        return False

    def _remember(self, link: ChainLink | None, made_into: dict[Lexeme, ChainLink | None]) -> None:
        """Note that D holds each word on the way from a base, which is then not sought again."""
        if len(self._held) > _REMEMBERED:
            self._held = set()
        while link:
            self._held.add(link.derived)
            link = made_into[link.derived]

    def _is_detour(self, base: str, word: str) -> bool:
        """Whether a base is so long that subtraction would only undo what affixes had added."""
        longest = len(word) + _DETOUR
        return len(base) > longest and len(base) > self._longest_listed + _DETOUR

    def _holds_after_all(self, lexeme: Lexeme, undone: set[FormationRule]) -> bool:
        """Undoing a subtraction again and again has no end, but doing it has."""
        self._has_run_away = True
        if self._all_derived is None:
            cycle = self.formation.cycle(undone)
            cause = f"the cycle {cycle_text(cycle)} gives it ever more" if cycle else "it has more"
            raise LimitError(
                f"the search from {lexeme.word[:40]!r} stopped at the limit of {limits.BASES:,} "
                f"bases: {cause}. Give a line that shortens words a pattern that it does not take"
            )
        return lexeme in self._all_derived

    @cached_property
    def _longest_listed(self) -> int:
        return max(map(len, self._listed), default=0)

    @cached_property
    def _all_derived(self) -> set[Lexeme] | None:
        """None if they are very many, or keep growing."""
        found: set[Lexeme] = set()
        for _, link in self.descendants(self.listed_lexemes()):
            found.add(link.derived)
            if len(found) > limits.SEARCH_STEPS or self._is_detour(link.derived.word, ""):
                return None
        return found
