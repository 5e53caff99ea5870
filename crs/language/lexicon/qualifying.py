"""A library's entry written so that it means the same in any file.

Where a user's file has a `smrt` of its own, the entry `oběť smrt` becomes `oběť NAME.smrt`
in the library NAME. That is how `=oběť` copies it, and how `crs learn` writes it.
"""

from __future__ import annotations

import re

from crs.errors import Place
from crs.language.reading.lines import Token
from crs.language.reading.scopes import TABLE
from crs.language.tables.steps import Tables

_MEANING = re.compile(r"[^,|+]+")
_IN_FORM = re.compile(r"<([^<>\s]+)>|\[([^\[\]\s]+)\]")


def qualified_cells(cells: tuple[str, ...], place: Place, tables: Tables) -> tuple[str, ...]:
    """A pattern and its columns, with the library's prefix on each name that a user's hides."""
    scopes = tables.features.scopes

    def table(name: str) -> str:
        return scopes.resolved(TABLE, Token(name, place)).text

    def meanings(selector: str) -> str:
        return _MEANING.sub(
            lambda hit: tables.features.resolved(Token(hit[0], place)).text, selector
        )

    def in_form(hit: re.Match[str]) -> str:
        if hit[2]:
            return f"[{meanings(hit[2])}]"
        name, *filters = hit[1].split("|")
        return (
            f"<{'|'.join([tables.variables.scopes.resolved(name, place), *map(table, filters)])}>"
        )

    def column(text: str) -> str:
        key, equals, value = text.partition("=")
        if not equals:
            block = tables.blocks.get(table(key))
            is_table = block and block.place.file in scopes.library_of
            is_meaning = meanings(key) in tables.features.position
            is_exception = block and block.kind == "exception"
            return table(key) if is_table and (is_exception or not is_meaning) else meanings(key)
        if key == "only":
            return f"only={meanings(value)}"
        return f"{key if key in stems else meanings(key)}={_IN_FORM.sub(in_form, value)}"

    columns = [word.text for cell in cells[1:] for word in Token(cell, place).words()]
    named = (
        Token(name, place) for name in map(table, (cells[0], *columns)) if name in tables.blocks
    )
    stems = {
        "S",
        *(stem for name in named for block in tables.lineage(name) for stem in block.stems),
    }
    return (table(cells[0]), *map(column, columns))
