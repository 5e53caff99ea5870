"""A morphology's meanings, each with its category and description."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby

from crs.base.characters import display_width, printable
from crs.language.description import Description
from crs.render import markup
from crs.render.escaping import xml


class Legend(Mapping[str, str]):
    """Meanings and their descriptions, in declared order. An undescribed one has ""."""

    def __init__(self, description: Description, meanings: Sequence[str] | None = None) -> None:
        self._category_of = description.features.category_of
        self._describe = description.settings.glossary.description
        listed = description.features.position if meanings is None else meanings
        self._described = {meaning: self._describe(meaning) for meaning in listed}

    def __getitem__(self, meaning: str) -> str:
        return self._described[meaning]

    def __iter__(self) -> Iterator[str]:
        return iter(self._described)

    def __len__(self) -> int:
        return len(self._described)

    def __repr__(self) -> str:
        width = max(map(display_width, self), default=0)
        lines = []
        for category, meanings in groupby(self, self.category):
            heading = ": ".join(filter(None, [category or "others", self._describe(category)]))
            lines += [heading] if self._category_of else []
            lines += [f"  {x}{' ' * (width - display_width(x))}  {self[x]}" for x in meanings]
        return "\n".join(printable(line.rstrip()) for line in lines) or "no meanings"

    def _repr_html_(self) -> str:
        rows = []
        for category, group in groupby(self, self.category):
            meanings = list(group)
            heading = f"{xml(category)} {markup.aside(self._describe(category))}"
            if not any(self[meaning] for meaning in meanings):
                rows.append([heading, xml(" ".join(meanings)), ""])
                continue
            rows += [[heading if x == meanings[0] else "", xml(x), xml(self[x])] for x in meanings]
        table = markup.grid([], rows, has_row_headings=True) if rows else markup.aside("none")
        return markup.display("meanings", table)

    def category(self, meaning: str) -> str:
        return self._category_of.get(meaning, "")
