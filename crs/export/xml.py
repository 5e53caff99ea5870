"""Entries as XML, and the schema that they follow."""

from __future__ import annotations

from collections.abc import Iterator
from functools import cache
from pathlib import Path

from crs import files
from crs.export.contents.entries import ExportedEntries, ExportedEntry
from crs.export.contents.selection import Selection
from crs.render.escaping import xml

VERSION = 1


def schema(selection: Selection) -> Iterator[str]:
    yield files.read_text(Path(__file__).with_name("morphology.xsd"))


def lines(selection: Selection) -> Iterator[str]:
    entries = ExportedEntries(selection, compounds=True)
    features = selection.description.features
    listed = cache(lambda meanings: xml(" ".join(meanings)))
    yield '<?xml version="1.0" encoding="UTF-8"?>\n'
    yield f'<morphology version="{VERSION}" name="{xml(selection.name)}">\n'
    yield from (f"  <note>{xml(note)}</note>\n" for note in selection.notes)
    for meaning in features.position:
        category = features.category_of.get(meaning)
        yield f"  <meaning{_attributes(name=meaning, category=category)}/>\n"
    for entry in entries:
        yield f"  <entry{_about(entry, selection.depth)}>\n"
        for meanings, form in entry.cells:
            bound = ' bound="true"' if entries.is_bound(entry, meanings) else ""
            yield f'    <form meanings="{listed(meanings)}"{bound}>{xml(form)}</form>\n'
        yield "  </entry>\n"
    yield "</morphology>\n"


def _about(entry: ExportedEntry, depth: int | None) -> str:
    return _attributes(
        lemma=entry.lemma,
        pattern="".join(entry.pattern[:1]),
        columns=" ".join(entry.pattern[1:]),
        inherent=" ".join(entry.inherent),
        cutAtDepth=str(depth) if entry.is_cut else None,
    )


def _attributes(**values: str | None) -> str:
    return "".join(f' {name}="{xml(value)}"' for name, value in values.items() if value)
