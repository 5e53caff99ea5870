"""The cells that the tables get wrong, as rows of a class, as named exceptions, or as columns."""

from __future__ import annotations

from collections import Counter, defaultdict

from crs.induction.finding.alignment import AffixPair, Aligner
from crs.induction.given.meanings import FreeNames, Inventory
from crs.induction.writing.entries import Entry
from crs.induction.writing.layout import row_lines
from crs.induction.writing.spelling import Spelling
from crs.induction.writing.tables import count_comment, examples
from crs.language.reading.features import Cell
from crs.learn.columns import Override, columns_of

# Cells of their own get a named exception if that saves this many columns.
_WORTH_NAMING = 3

_Overrides = dict[Cell, Override]


def own_form(entry: Entry, form: str, spelling: Spelling, aligner: Aligner | None) -> str:
    """A form that the table does not give, built on one of the entry's stems if it has one.

    Otherwise it is spelt out; or, with an `aligner`, it is a rewrite that other words can follow.
    """
    form = entry.lexeme.bare(form)
    for name, stem in sorted(entry.stems.items(), key=lambda pair: -len(pair[1])):
        if len(stem) > 1 and stem in form:
            prefix, _, suffix = form.partition(stem)
            return spelling.form(AffixPair(prefix, suffix), name)
    if aligner and (edit := aligner.edit(entry.lexeme.word, form)):
        left = edit.removed.inside(AffixPair(entry.lexeme.preverb, entry.lexeme.particle))
        return "->".join(spelling.sides(edit.change, left, edit.added))
    return spelling.word(form)


class SharedOverrides:
    """Writes once what several entries of a word class have.

    `rows` are more lines for each class, by its name. `columns` are all those of each entry.
    """

    def __init__(self, entries: list[Entry], inventory: Inventory, names: FreeNames) -> None:
        self._inventory = inventory
        self._left = {entry: dict(entry.overrides) for entry in entries}
        self.columns = {entry: entry.columns[:] for entry in entries}
        self.rows = {name: self._lines(own) for name, own in self._of_classes().items()}
        self.exceptions = [
            self._exception(members, overrides, names)
            for members, overrides in sorted(self._bundles().items(), key=lambda x: -len(x[0]))
            if (len(members) - 1) * (len(overrides) - 0.5) >= _WORTH_NAMING
        ]
        for entry, overrides in self._left.items():
            self.columns[entry] += columns_of(overrides, inventory)

    def _users(self) -> dict[tuple[Cell, Override], list[Entry]]:
        """The entries that have each override which spells out no word."""
        users: dict[tuple[Cell, Override], list[Entry]] = defaultdict(list)
        for entry, overrides in self._left.items():
            for cell, override in overrides.items():
                if all("<" in form for form in override.forms):
                    users[cell, override].append(entry)
        return users

    def _of_classes(self) -> dict[str, _Overrides]:
        """The variants that the words of a class have, if no heir is the worse for them."""
        users = self._users()
        cells = {cell for cell, _ in users}
        given: Counter[tuple[str, Cell]] = Counter()
        right: set[tuple[str, Cell]] = set()
        for entry in self._left:
            for cell in cells.intersection(entry.lexeme.forms):
                given[entry.pattern.lineage[-1], cell] += 1
                if cell not in entry.overrides:
                    right.update((name, cell) for name in entry.pattern.lineage)
        found: dict[str, _Overrides] = defaultdict(dict)
        for (cell, override), entries in users.items():
            counts = Counter(entry.pattern.lineage[-1] for entry in entries)
            for entry in entries if override.is_extra and "->" not in override.text() else ():
                name = entry.pattern.lineage[-1]
                if 2 * counts[name] > given[name, cell] > 1 and (name, cell) not in right:
                    found[name][cell] = self._left[entry].pop(cell)
        return found

    def _bundles(self) -> dict[tuple[Entry, ...], _Overrides]:
        bundles: dict[tuple[Entry, ...], _Overrides] = defaultdict(dict)
        for (cell, override), entries in self._users().items():
            bundles[tuple(entries)][cell] = override
        return bundles

    def _exception(
        self, members: tuple[Entry, ...], overrides: _Overrides, names: FreeNames
    ) -> list[str]:
        models = examples([entry.lexeme for entry in members])
        is_extra = all(each.is_extra for each in overrides.values())
        name = names.new(f"{'also-' if is_extra else ''}like-{models[0]}")
        for entry in members:
            self.columns[entry].append(name)
            for cell in overrides:
                del self._left[entry][cell]
        return [f"exception {name}{count_comment(models)}", *self._lines(overrides)]

    def _lines(self, overrides: _Overrides) -> list[str]:
        forms = [
            (cell, f"+ {each.text(' / ')}" if each.is_extra else each.text(" / "))
            for cell, each in overrides.items()
        ]
        return row_lines(forms, self._inventory)
