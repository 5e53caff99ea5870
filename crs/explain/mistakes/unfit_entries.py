"""Entries whose lemma is not among those that their pattern `takes`."""

from __future__ import annotations

from collections.abc import Iterator

from crs.base import limits
from crs.errors import Place, Problem
from crs.language.description import Description


def misfit_entries(description: Description) -> Iterator[Problem]:
    """A warning for each such entry. It is no error, since the rules still inflect it."""
    patterns = description.patterns
    misfits = [
        (lemma, label)
        for lemma, labels in description.dictionary.items()
        for label in labels
        if not patterns[label].takes(lemma)
    ]
    shown = misfits[: limits.REPORTED_PROBLEMS]
    places = _places(description, {lemma for lemma, _ in shown})
    nowhere = Place(description.recipe.name)
    for lemma, label in shown:
        table = patterns[label].cells[0]
        takes = patterns[label].usage.refusal(lemma)
        assert takes is not None
        place = places.get((lemma, table)) or places.get((lemma, ""), nowhere)
        message = f"the pattern {' '.join(patterns[label].cells)} does not take the lemma {lemma}"
        remedy = (
            f"Its line `takes {takes.written.text}` ({takes.written.place}) rules that out. "
            f"Choose another pattern: `crs learn` finds one from a few forms of {lemma}."
        )
        yield Problem(place, message, remedy, "warning")
    if len(misfits) > len(shown):
        message = f"{len(misfits) - len(shown):,} more lemmas do not fit their patterns"
        yield Problem(nowhere, message, "Mend those above first.", "warning")


def _places(description: Description, lemmas: set[str]) -> dict[tuple[str, str], Place]:
    """The line of each (lemma, pattern), and under (lemma, "") the lemma's first line."""
    places: dict[tuple[str, str], Place] = {}
    for place, cells in description.written_entries() if lemmas else ():
        lemma = cells[0].removeprefix("\\")
        if lemma in lemmas:
            places.setdefault((lemma, ""), place)
            places.setdefault((lemma, "".join(cells[1:2])), place)
    return places
