"""The tags of the rows as meanings, and the categories that they fall into.

`N;GEN;PL` becomes {noun,gen,pl}. No row has both gen and dat, and rows differ in just these two, so
they are values of one category. A treebank names its categories itself.
"""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Iterable, Mapping, Sequence
from itertools import combinations

from crs.gold.readers import UD, UNIMORPH
from crs.induction.given.dimensions import POS, category_rank, usual_place
from crs.language.reading.features import Cell
from crs.language.reading.keywords import RESERVED_KEYWORDS, ROW_KEYWORDS

Tags = tuple[str, ...]
_NAMES: dict[str, tuple[str, ...]] = {
    "N": ("noun",),
    "V": ("verb",),
    **{str(n): (f"p{n}",) for n in range(6)},
}
_NAMES |= {f"V.{form}": ("verb", form.lower()) for form in ("PTCP", "CVB", "MSDR")}
# Words that would start another kind of line in a table or among the tags.
_RESERVED = (*(x for x in ROW_KEYWORDS if x != "form"), *RESERVED_KEYWORDS, "marked", "read")
_NOT_IN_A_NAME = re.compile(r"""[\s,|{}()\[\]<>=:"\\/?*+#;!“”„‟→⇒⟶➔]+""")


class FreeNames:
    """Hands out names that the pattern language reads, each once."""

    def __init__(self, taken: Iterable[str] = ()) -> None:
        self._taken = {"0", *taken}

    def copy(self) -> FreeNames:
        return FreeNames(self._taken)

    def first_free(self, wanted: Iterable[str]) -> str:
        """The first of some names that is not taken, or else the first with a number."""
        names = list(map(_as_name, wanted))
        return self.new(next((name for name in names if name not in self._taken), names[0]))

    def new(self, wanted: str) -> str:
        name = first = _as_name(wanted)
        number = 1
        while name in self._taken:
            number += 1
            name = f"{first}-{number}"
        self._taken.add(name)
        return name


def _as_name(text: str) -> str:
    return _NOT_IN_A_NAME.sub("-", text).strip("-.–—−") or "x"


class Inventory:
    """`tag_of` gives each meaning its tag. A meaning that excludes none is its own category."""

    def __init__(self, scheme: str | None, tag_sets: Collection[Tags], headings: Tags = ()) -> None:
        self.scheme = scheme
        self.tag_of: dict[str, str] = {}
        self._meanings_of: dict[str, tuple[str, ...]] = {}
        self._name_tags(sorted({tag for tags in tag_sets for tag in tags}))
        self._cells = cells = {self.cell(tags) for tags in tag_sets}
        # For a meaning, those whose tag is written in place of its own: V.PTCP for V.
        self.stand_ins: dict[str, list[str]] = defaultdict(list)
        for tag, (*implied, own) in self._meanings_of.items():
            for meaning in implied:
                if not any(tag in tags and self.tag_of[meaning] in tags for tags in tag_sets):
                    self.stand_ins[meaning].append(own)
        # A sheet's own order is kept, and is the same in whatever order its rows are.
        written = [meaning for tag in headings for meaning in self._meanings_of.get(tag, ())]
        self._order = {
            meaning: (
                [*written, meaning].index(meaning),
                usual_place(meaning)[0],
                _natural(meaning),
            )
            for meaning in self.tag_of
        }
        groups = self._by_feature() if scheme == UD else self._by_exclusion(cells)
        self._declare(self._in_order(groups))

    def exclude_one_another(self, meanings: Cell) -> bool:
        return all(len(cell & meanings) < 2 for cell in self._cells)

    def join(self, names: Sequence[str]) -> None:
        """Make one category of several, under the first one's name."""
        values = tuple(value for name in names for value in self.categories[name])
        others = {name: x for name, x in self.categories.items() if name not in names[1:]}
        self._declare(others | {names[0]: values})

    def knows(self, tag: str) -> bool:
        return tag in self._meanings_of

    def cell(self, tags: Tags) -> Cell:
        return frozenset(meaning for tag in tags for meaning in self._meanings_of[tag])

    def key(self, cell: Cell) -> list[int]:
        """Sorts cells as a grammar lists them."""
        return sorted(map(self.position.__getitem__, cell))

    def ordered(self, cell: Iterable[str]) -> list[str]:
        return sorted(cell, key=self.position.__getitem__)

    def text(self, cell: Iterable[str]) -> str:
        return ",".join(self.ordered(cell)) or "{}"

    def values(self, cell: Cell) -> dict[str, str]:
        return {self.category_of[meaning]: meaning for meaning in cell}

    def _declare(self, categories: dict[str, tuple[str, ...]]) -> None:
        self.categories = categories
        self.category_of = {meaning: name for name, x in categories.items() for meaning in x}
        self.position = {meaning: number for number, meaning in enumerate(self.category_of)}

    def _name_tags(self, tags: list[str]) -> None:
        names = FreeNames(_RESERVED)
        values = Counter(tag.rpartition("=")[2].lower() for tag in tags)
        for tag in tags:
            feature, _, value = tag.rpartition("=")
            if self.scheme == UNIMORPH:
                wanted = _NAMES.get(tag, (tag.lower(),))
            elif self.scheme != UD:
                wanted = (tag,)
            elif feature and (values[value.lower()] > 1 or value == "Yes" or value.isdigit()):
                wanted = (f"{feature}-{value}".lower().removesuffix("-yes").replace("]", ""),)
            else:
                wanted = (value.lower(),)
            implied, own = wanted[:-1], wanted[-1]
            for name in implied:
                if name not in self.tag_of:
                    self.tag_of[names.new(name)] = tag.partition(".")[0]
            self._meanings_of[tag] = (*implied, names.new(own))
            self.tag_of[self._meanings_of[tag][-1]] = tag

    def _by_feature(self) -> dict[str, list[str]]:
        groups: dict[str, list[str]] = defaultdict(list)
        for meaning, tag in self.tag_of.items():
            groups[tag.rpartition("=")[0].lower().replace("]", "") or POS].append(meaning)
        return groups

    def _by_exclusion(self, cells: Collection[Cell]) -> dict[str, list[str]]:
        """Each meaning joins its usual category if it may, or else the one it contrasts with."""
        together = {pair for cell in cells for pair in combinations(sorted(cell), 2)}
        contrasts = _contrasts(cells)
        counts = Counter(meaning for cell in cells for meaning in cell)
        groups: dict[str, list[str]] = {}

        def contrasts_with(meaning: str) -> dict[str, int]:
            """For each group that a meaning may join, how often it contrasts with its values."""
            return {
                name: sum(contrasts[meaning, other] for other in values)
                for name, values in groups.items()
                if all((min(meaning, x), max(meaning, x)) not in together for x in values)
            }

        usual = {meaning: usual_place(meaning)[1] for meaning in counts}
        for meaning in sorted(counts, key=lambda m: (not usual[m], -counts[m], m)):
            open_to_it = contrasts_with(meaning)
            name = usual[meaning]
            if name in groups and name not in open_to_it:
                name = meaning
            elif not name:
                name = max(open_to_it, key=open_to_it.__getitem__, default="")
                name = name if open_to_it.get(name) else meaning
            groups.setdefault(name if name in open_to_it else _unused(name, groups), []).append(
                meaning
            )
        # A meaning that is alone in its usual category may take turns with those of another.
        for name in [name for name, values in groups.items() if len(values) == 1 and name != POS]:
            open_to_it = contrasts_with(groups[name][0]) if len(groups[name]) == 1 else {}
            other = max(open_to_it, key=open_to_it.__getitem__, default=name)
            if open_to_it.get(other, 0) > 1 and other != POS:
                groups[other] += groups.pop(name)
        return groups

    def _in_order(self, groups: Mapping[str, list[str]]) -> dict[str, tuple[str, ...]]:
        names = FreeNames([*self.tag_of, *_RESERVED, "style"])
        categories = {}
        for name in sorted(groups, key=lambda name: (category_rank(name), name)):
            values = tuple(sorted(groups[name], key=self._order.__getitem__))
            if name == POS and POS not in self.tag_of:
                categories[POS] = values
            else:
                is_unnamed = name in values and len(values) > 1
                categories[names.new("-or-".join(values[:2]) if is_unnamed else name)] = values
        return categories


def _unused(name: str, taken: Collection[str]) -> str:
    while name in taken:
        name += "'"
    return name


def _contrasts(cells: Collection[Cell]) -> Counter[tuple[str, str]]:
    """For two meanings, how many pairs of cells differ in nothing else."""
    by_rest: dict[Cell, list[str]] = defaultdict(list)
    for cell in cells:
        for meaning in cell:
            by_rest[cell - {meaning}].append(meaning)
    return Counter((a, b) for rivals in by_rest.values() for a in rivals for b in rivals if a != b)


def _natural(name: str) -> str:
    """Sorts class2 before class10."""
    return re.sub(r"[0-9]+", lambda digits: digits[0].zfill(9), name)
