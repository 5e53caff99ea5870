"""The names of stems and alternations, and the definitions of stems."""

from __future__ import annotations

from collections import Counter
from collections.abc import Collection, Container, Iterator, Mapping
from itertools import combinations

from crs.induction.finding.alignment import DOUBLING, REST, AffixPair, Change, ChangePart
from crs.induction.finding.classes import InflectionClass
from crs.induction.finding.inflection import Inflection
from crs.induction.finding.rules import Rules
from crs.induction.finding.stems import NamedStem, StemRule
from crs.induction.finding.zones import Zone
from crs.induction.given.lexemes import cells_of
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.layout import aligned
from crs.induction.writing.spelling import Spelling
from crs.language.reading.features import Cell

_MOST_MEANINGS, _MOST_CELLS = 3, 200
# A name must tell its cells better if it has more meanings, or starts with a late one.
_LONGER = 0.92


class Alternations:
    """Names the alternations. Equal ones are one, in whichever word class they turn up."""

    def __init__(self, names: FreeNames, spelling: Spelling) -> None:
        self.blocks: list[list[str]] = []
        self._names = names
        self._spelling = spelling
        self._named: dict[Rules, str] = {}

    def name(self, rules: Rules, wanted: str) -> str:
        """An alternation that makes one change of letters is named after that."""
        if rules not in self._named:
            titles = {title_of(rule, "to") for rule in rules}
            title = titles.pop() if len(titles) == 1 else ""
            name = self._named[rules] = self._names.new(title or wanted)
            rows = [(left, "->", right) for left, right in map(self._spelling.sides, rules)]
            self.blocks.append([f"alternation {name}", *aligned(rows, 1)])
        return self._named[rules]


class StemTexts:
    """How the tables and entries of one word class refer to their stems, and define them."""

    def __init__(
        self,
        inflection: Inflection,
        inventory: Inventory,
        names: FreeNames,
        spelling: Spelling,
        alternations: Alternations,
    ) -> None:
        self._inflection = inflection
        self._inventory = inventory
        self._spelling = spelling
        self._alternations = alternations
        self._last_letter_names: dict[Rules, str] = {}
        self._stem_of = {zone: stem for stem in inflection.stems for zone in stem.zones}
        self._cells = cells_of(inflection.word_class.lexemes)
        self._needed = {table: self._changing(table) for table in inflection.classes}
        self.names: dict[NamedStem | None, str] = {None: "S"}
        for stem in sorted(inflection.stems, key=lambda x: -len(self._cells_in(x.zones))):
            if any(stem in each for each in self._needed.values()):
                titles = self._titles(self._cells_in(stem.zones))
                self.names[stem] = names.first_free(f"{title}-stem" for title in titles)

    def reference(self, table: InflectionClass, zone: Zone, declared: Container[NamedStem]) -> str:
        """What stands between the angle brackets in a zone's forms."""
        name = self.names[_nearest(self._stem_of.get(zone), table, declared)]
        if not (changes := table.last_letters[zone]):
            return name
        rules = tuple((ChangePart(REST), ChangePart("", *each)) for each in changes.items())
        if rules not in self._last_letter_names:
            wanted = self._surroundings(changes)
            self._last_letter_names[rules] = self._alternations.name(rules, wanted)
        return f"{name}|{self._last_letter_names[rules]}"

    def regular(
        self, table: InflectionClass, inherited: Collection[NamedStem]
    ) -> dict[NamedStem, str]:
        """The definitions of the stems that a class needs or inherits."""
        declared = [x for x in self._inflection.stems if x in inherited or x in self._needed[table]]
        definitions = {}
        for stem in declared:
            source, rules = stem.regular[table]
            wanted = f"{self.names[stem].removesuffix('stem')}change"
            definitions[stem] = self._filtered(_nearest(source, table, declared), rules, wanted)
        return definitions

    def irregular(
        self, derivation: StemRule, lemmas: Collection[AffixPair], example: tuple[str, str]
    ) -> str:
        """A change is written in place, unless it is of lemmas with different affixes."""
        source, rules = derivation
        if rules and len(lemmas) == 1:
            return " -> ".join(self._spelling.sides(rules[0], *lemmas))
        return self._filtered(source, rules, "-to-".join(example))

    def _changing(self, table: InflectionClass) -> list[NamedStem]:
        """The stems that change in a class, by its rules or in one of its words."""
        needed = {stem for stem in self._inflection.stems if stem.regular[table].rules}
        for exception, own in filter(None, map(self._inflection.irregular.get, table.members)):
            for stem, (source, _) in (
                *own.items(),
                *(exception.changes.items() if exception else ()),
            ):
                needed |= {stem, source or stem}
        return [stem for stem in self._inflection.stems if stem in needed]

    def _filtered(self, source: NamedStem | None, rules: Rules, wanted: str) -> str:
        alternation = f"|{self._alternations.name(rules, wanted)}" if rules else ""
        return f"<{self.names[source]}{alternation}>"

    def _surroundings(self, changes: Mapping[str, str]) -> str:
        """A name for changes of last letters: after the letters that follow, or else the cells."""
        places = [
            (table, zone)
            for table in self._inflection.classes
            for zone, own in table.last_letters.items()
            if own == changes
        ]
        following = Counter(
            self._spelling.in_name((table.affixes[zone].suffix + frame.suffix)[:1])
            for table, zone in places
            for frame in zone.frames.values()
        )
        letter, count = following.most_common(1)[0]
        if letter and 2 * count > following.total():
            return f"before-{letter}"
        return f"{next(self._titles(self._cells_in([zone for _, zone in places])))}-letter"

    def _cells_in(self, zones: list[Zone]) -> list[Cell]:
        return [cell for cell in self._cells if any(cell in zone.frames for zone in zones)]

    def _titles(self, cells: list[Cell]) -> Iterator[str]:
        """A few meanings that tell these cells from the others, the most telling first."""
        step = len(cells) // _MOST_CELLS + 1
        own, every = (self._combinations(each[::step]) for each in (cells, list(self._cells)))

        def worth(meanings: tuple[str, ...]) -> float:
            both = max(own[meanings], every[meanings]) + len(cells) / step / 2
            lateness = self._inventory.position[meanings[0]] / len(self._inventory.position)
            return float(own[meanings] / both * _LONGER ** (len(meanings) + 4 * lateness))

        yield from map("-".join, sorted(own, key=worth, reverse=True))
        yield "other"

    def _combinations(self, cells: list[Cell]) -> Counter[tuple[str, ...]]:
        return Counter(
            meanings
            for cell in sorted(cells, key=self._inventory.key)
            for size in range(1, _MOST_MEANINGS + 1)
            for meanings in combinations(self._inventory.ordered(cell), size)
        )


def _nearest(
    stem: NamedStem | None, table: InflectionClass, declared: Container[NamedStem]
) -> NamedStem | None:
    """A stem itself if it is declared, or else the one that it always equals in the class."""
    while stem and stem not in declared:
        stem = stem.regular[table].source
    return stem


def title_of(change: Change, link: str = "") -> str:
    """Such as e-ie, for a change of letters in one place; otherwise none."""
    if change == DOUBLING:
        return "doubling" if link else "double"
    replaced = [part for part in change if part.old != part.new]
    _, old, new = replaced[0] if len(replaced) == 1 else ("", "", "")
    if not (old + new).isalpha():
        return ""
    if old and new:
        return "-".join(filter(None, [old, link, new]))
    verbs = ("lose", "gain") if not link else ("drop", "insert")
    return f"{verbs[0]}-{old}" if old else f"{verbs[1]}-{new}"
