"""Entries for an unknown form, from an index of the known words' endings. No rule is run.

Every known entry is a *head* in a *class*: tanečnice is tanečni- in the class that has the tail -ce
and the affixes -ce, -ci, -cemi and so on. `ending_index` lists them by their heads' last letters.

1. Cut blogerkami wherever some class has the rest as an affix: bloger-kami, blogerkam-i, and more.
2. Read each head from its end. Of the known heads in -r, -er and -ger, many are in the class that
   has -kami beside the tail -ka. Each longer ending is trusted as far as it has examples that
   agree, and leaves the rest to the shorter one (Witten-Bell smoothing).
3. Weigh that by how much the head looks like a known one (few end in -rkam), and by how much of
   the class's use the affix is. blogerka {fem,pl,ins} wins.

A class counts only if the head shares with its examples all the letters that the rules look at. So
the rules do make the form from the guessed entry, and a trace shows how.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from functools import cache
from itertools import count
from operator import itemgetter
from typing import NamedTuple

from crs.learn.guess.alphabet import Alphabet, capitalisation
from crs.learn.guess.forms import GuessedEntry, Proposer, is_long_enough
from crs.learn.guess.lemma_conditions import PlainTakes, lemma_test
from crs.lookup.readings import Meanings

# In the column of classes, a number is the character that is this far above it.
FIRST_CLASS = 0x100
# How many examples each distinct class, and each distinct next letter, hands to the shorter ending.
_DOUBT, _LETTER_DOUBT = 0.7, 4.0
# Words come in families, so even many examples that agree hand on this share of their number.
_KINSHIP = 0.3
# For the same reason a head's odds are overstated, and count only to this power.
_TRUST_IN_ODDS = 0.6
_NEAR = 0.005
# A name may inflect as the common words do that have its last few letters.
_NAME_AS_WORD, _NAME_ENDING = 0.02, 3
_MOST_VOTES, _NEGLIGIBLE = 16, 0.001
_FEW, _ENOUGH = 12, 20_000
_MOST_REMEMBERED = 20_000

# For each class that an affix is in: its chance, times the affix's share of its use.
_Votes = dict[int, float]


class Precedents(NamedTuple):
    """The known entries by their heads' endings, as plain data for a compiled file's JSON."""

    # One row an entry, sorted and stored by column: its capitalisation, then its head backward.
    columns: list[str]
    class_column: str
    # A label, its table, the number of its paradigm, its tail, and the letters that must be shared.
    classes: list[tuple[str, str, int, str, int]]
    # By prefix and suffix: each paradigm, the list of its cells, and its weight in millionths.
    affixes: dict[str, dict[str, str]]
    cell_lists: list[str]
    # For a label, its `takes` lines.
    takes: dict[str, list[PlainTakes]]
    letters: dict[str, int]


def by_analogy(precedents: Precedents) -> Proposer:
    return Proposer(_Analogy(precedents).entries, Alphabet(precedents.letters), _NEAR)


class _Affix(NamedTuple):
    """`surprise` is one over the chance of its letters, which a head need not explain."""

    number: int
    surprise: float
    by_paradigm: dict[int, tuple[int, int]]


class _Ending:
    """The rows whose heads end alike. `odds` is how much likelier that is than by its letters."""

    __slots__ = ("counts", "depth", "doubt", "end", "longer", "odds", "start", "votes")

    def __init__(self, depth: int, start: int, end: int, odds: float) -> None:
        self.depth = depth
        self.start, self.end = start, end
        self.odds = odds
        self.doubt = 0.0
        self.longer: dict[str, _Ending] = {}
        self.counts: tuple[list[tuple[int, int, float]], float] | None = None
        self.votes: dict[int, _Votes] = {}


class _Analogy:
    """Proposes for a form the entries of the known words whose heads end as its head would."""

    def __init__(self, precedents: Precedents) -> None:
        self._known = precedents
        self._letter_count = sum(precedents.letters.values()) + 100
        self._affixes: dict[tuple[str, str], _Affix] = {}
        self._numbers = count()
        self._longest_suffix = max(len(s) for each in precedents.affixes.values() for s in each)
        self._cell = cache(lambda text: Meanings(text.split(",") if text else ()))
        self._cells = cache(self._cell_list)
        self._takes = cache(lambda label: lemma_test(precedents.takes.get(label, [])))
        self._forget()

    def entries(self, form: str) -> list[GuessedEntry]:
        if self._endings_made > _MOST_REMEMBERED:
            self._forget()
        kind, found = capitalisation(form), []
        for head, affix in self._cuts(form):
            path, odds = self._walk(self._roots[kind], head)
            odds = (odds * affix.surprise) ** _TRUST_IN_ODDS
            found += [(odds * p, head, affix, n) for n, p in self._votes(path, affix).items()]
            if kind:
                path, _ = self._walk(self._roots[0], head[-_NAME_ENDING - 1 :])
                odds *= _NAME_AS_WORD
                found += [(odds * p, head, affix, n) for n, p in self._votes(path, affix).items()]
        return self._best(form, sorted(found, key=itemgetter(0), reverse=True))

    def _best(self, form: str, found: list[tuple[float, str, _Affix, int]]) -> list[GuessedEntry]:
        entries: list[GuessedEntry] = []
        for chance, head, affix, number in found:
            if entries and (chance < _NEGLIGIBLE * entries[0].chance or entries[_MOST_VOTES:]):
                break
            label, table, paradigm, tail, _ = self._known.classes[number]
            lemma = head + tail
            if is_long_enough(lemma, form) and self._takes(label)(lemma):
                cells = self._cells(affix.by_paradigm[paradigm][0])
                entries.append(GuessedEntry(chance, lemma, label, table, cells))
        return entries

    def _cuts(self, form: str) -> Iterator[tuple[str, _Affix]]:
        for prefix, suffixes in self._known.affixes.items():
            if form.startswith(prefix):
                shortest = max(len(prefix) + 1, len(form) - self._longest_suffix)
                for end in range(shortest, len(form) + 1):
                    if (suffix := form[end:]) in suffixes:
                        affix = self._affixes.get((prefix, suffix)) or self._affix(prefix, suffix)
                        yield form[len(prefix) : end], affix

    def _walk(self, ending: _Ending, head: str) -> tuple[list[_Ending], float]:
        """Ever longer known endings that leave the head a letter, and the head's odds."""
        path = [ending]
        for letter in head[: -len(self._known.columns) : -1][: len(head) - 1]:
            ending = ending.longer.get(letter) or self._longer(ending, letter)
            if ending.start == ending.end:
                break
            path.append(ending)
        return path, ending.odds

    def _longer(self, ending: _Ending, letter: str) -> _Ending:
        column, start, end = self._known.columns[ending.depth + 1], ending.start, ending.end
        if not ending.doubt:
            ending.doubt = _LETTER_DOUBT * (len(set(_sample(column, start, end))) or 1)
        first = column.find(letter, start, end)
        after = first if first < 0 else column.rfind(letter, first, end) + 1
        seen = (after - first) / self._chance(letter)
        odds = ending.odds * (seen + ending.doubt) / (end - start + ending.doubt)
        self._endings_made += 1
        return ending.longer.setdefault(letter, _Ending(ending.depth + 1, first, after, odds))

    def _votes(self, path: list[_Ending], affix: _Affix) -> _Votes:
        ending = path[-1]
        votes = ending.votes.get(affix.number)
        if votes is None:
            counts, kept = ending.counts or self._counts(ending)
            shorter = self._votes(path[:-1], affix) if ending.depth else {}
            votes = {number: chance * kept for number, chance in shorter.items()}
            for number, paradigm, chance in counts:
                if paradigm in affix.by_paradigm:
                    share = affix.by_paradigm[paradigm][1]
                    votes[number] = votes.get(number, 0) + chance * share
            if len(votes) > 2:
                enough = _NEGLIGIBLE * max(votes.values())
                best = sorted(votes, key=votes.__getitem__, reverse=True)[:_MOST_VOTES]
                votes = {number: votes[number] for number in best if votes[number] >= enough}
            ending.votes[affix.number] = votes
        return votes

    def _counts(self, ending: _Ending) -> tuple[list[tuple[int, int, float]], float]:
        """The chance of each class that this ending vouches for, and what is left over."""
        marks = _sample(self._known.class_column, ending.start, ending.end)
        size = len(marks)
        counts = Counter(marks) if size > _FEW else {mark: marks.count(mark) for mark in marks}
        doubt = _DOUBT * len(counts) + _KINSHIP * size or 1
        whole, own = size + doubt, []
        for mark, examples in counts.items():
            _, _, paradigm, _, shared = self._known.classes[number := ord(mark) - FIRST_CLASS]
            if shared <= ending.depth:
                own.append((number, paradigm, examples / whole))
        ending.counts = own, doubt / whole
        return ending.counts

    def _affix(self, prefix: str, suffix: str) -> _Affix:
        numbers = list(map(int, self._known.affixes[prefix][suffix].split()))
        uses = zip(numbers[1::3], numbers[2::3], strict=True)
        surprise = 1.0
        for letter in prefix + suffix:
            surprise /= self._chance(letter)
        by_paradigm = dict(zip(numbers[::3], uses, strict=True))
        affix = _Affix(next(self._numbers), surprise, by_paradigm)
        return self._affixes.setdefault((prefix, suffix), affix)

    def _chance(self, letter: str) -> float:
        return (self._known.letters.get(letter.lower(), 0) + 1) / self._letter_count

    def _cell_list(self, number: int) -> list[Meanings]:
        return list(map(self._cell, self._known.cell_lists[number].split(" ")))

    def _forget(self) -> None:
        kinds = self._known.columns[0]
        spans = [(kinds.find(kind), kinds.rfind(kind) + 1) for kind in "012"]
        self._roots = [_Ending(0, max(start, 0), end, 1.0) for start, end in spans]
        self._endings_made = 0


def _sample(column: str, start: int, end: int) -> str:
    return column[start : end : (end - start) // _ENOUGH + 1]
