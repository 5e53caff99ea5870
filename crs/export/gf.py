"""A resource module of the Grammatical Framework.

A category is a parameter type. An entry is a record of its inherent features and a table `s` over
the forms of its word class, which have a constructor for each set of categories that a cell names.
"""

from __future__ import annotations

import os
import re
from collections.abc import Iterator

from crs.base.characters import printable
from crs.export.contents.entries import ExportedEntries, ExportedEntry
from crs.export.contents.selection import Selection
from crs.language.reading.features import Features

_PLAIN_NAME = re.compile(r"[A-Za-z][A-Za-z0-9_]*")
_RESERVED_WORDS = """
    PType Str Strs Tok Type abstract case cat coercions concrete data def flags fn fun in
    incomplete instance interface let lin lincat lindef linref nonempty of open oper param pattern
    pre printname resource separator strs table terminator transfer variants where with
    Int Ints Float String Predef overload s
"""
_RESERVED = frozenset(_RESERVED_WORDS.split())
_ESCAPES = {ord("\\"): "\\\\", ord('"'): '\\"', ord("\n"): "\\n", ord("\t"): "\\t"}


def lines(selection: Selection) -> Iterator[str]:
    entries = ExportedEntries(selection)
    # GF looks for a module in the file that has its name.
    name = os.path.splitext(selection.file_name or _capitalised(selection.name))[0]
    module = _Module(selection.description.features, name)
    yield from selection.heading("-- ")
    yield f"\nresource {_identifier(name)} = {{\n\nflags coding = utf8 ;\n\n"
    yield from module.categories()
    for entry in entries:
        if entry.cells:
            yield module.operation(entry)
    yield "\n"
    yield from module.form_types()
    yield "\n}\n"


class _Module:
    """Writes the parameter types of a GF resource, and an operation for each entry."""

    def __init__(self, features: Features, name: str) -> None:
        self._features = features
        self._taken = {name, *_RESERVED}
        self._values = {m: self._fresh(_capitalised(m)) for m in features.position}
        self._types = {c: self._fresh(_capitalised(c)) for c in features.categories}
        # A meaning outside the categories is, as an inherent feature, the one value of its type.
        plain = [meaning for meaning in features.position if meaning not in features.category_of]
        self._plain_types = {m: self._fresh(f"Has{_capitalised(m)}") for m in plain}
        self._inherent_plain: dict[str, None] = {}
        self._form_types: dict[str, tuple[str, dict[tuple[str, ...], str]]] = {}
        self._patterns: dict[tuple[str, frozenset[str]], str] = {}

    def categories(self) -> Iterator[str]:
        for category, meanings in self._features.categories.items():
            values = " | ".join(self._values[meaning] for meaning in meanings)
            yield f"param {self._types[category]} = {values} ;\n"

    def form_types(self) -> Iterator[str]:
        for meaning in self._inherent_plain:
            yield f"param {self._plain_types[meaning]} = {self._values[meaning]} ;\n"
        for name, constructors in self._form_types.values():
            alternatives = (
                " ".join([constructor, *(self._types[c] for c in shape if c in self._types)])
                for shape, constructor in constructors.items()
            )
            yield f"param {name}\n  = " + "\n  | ".join(alternatives) + " ;\n"

    def operation(self, entry: ExportedEntry) -> str:
        word_class = _capitalised(next(iter(entry.inherent), "word"))
        if word_class not in self._form_types:
            self._form_types[word_class] = (self._fresh(f"{word_class}Form"), {})
        variants: dict[str, list[str]] = {}
        for meanings, form in entry.cells:
            pattern = self._pattern(word_class, meanings - entry.inherent)
            variants.setdefault(pattern, []).append(_tokens(form))
        fields = [self._field(meaning) for meaning in entry.inherent]
        types = "".join(f" ; {label} : {kind}" for label, kind, _ in fields)
        values = "".join(f" ;\n  {label} = {value}" for label, _, value in fields)
        rows = "".join(f"    {cell} => {_variation(forms)} ;\n" for cell, forms in variants.items())
        return (
            f"\noper {self._fresh(f'{entry.lemma}_{word_class}')} : "
            f"{{s : {self._form_types[word_class][0]} => Str{types}}} = {{\n"
            f"  s = table {{\n{rows}    _ => variants {{}}\n  }}{values}\n}} ;\n"
        )

    def _field(self, meaning: str) -> tuple[str, str, str]:
        category = self._features.category_of.get(meaning)
        if category is None:
            self._inherent_plain[meaning] = None
        kind = self._plain_types[meaning] if category is None else self._types[category]
        label = category or meaning
        if label.rstrip("_") in _RESERVED:
            label += "_"
        return _identifier(label), kind, self._values[meaning]

    def _pattern(self, word_class: str, cell: frozenset[str]) -> str:
        """A cell as a constructor, such as Noun_Number_Case, and its arguments."""
        if (word_class, cell) not in self._patterns:
            category_of, meanings = self._features.category_of, self._features.ordered(cell)
            shape = tuple(category_of.get(meaning, f"+{meaning}") for meaning in meanings)
            constructors = self._form_types[word_class][1]
            if shape not in constructors:
                parts = [_capitalised(part.lstrip("+")) for part in shape] or ["Base"]
                constructors[shape] = self._fresh("_".join([word_class, *parts]))
            arguments = (self._values[meaning] for meaning in meanings if meaning in category_of)
            self._patterns[word_class, cell] = " ".join([constructors[shape], *arguments])
        return self._patterns[word_class, cell]

    def _fresh(self, wanted: str) -> str:
        """An unused name. Types, constructors and operations share one space of names."""
        name = wanted = printable(wanted)
        number = 1
        while name in self._taken:
            number += 1
            name = f"{wanted}_{number}"
        self._taken.add(name)
        return _identifier(name)


def _capitalised(name: str) -> str:
    return name[:1].upper() + name[1:]


def _identifier(name: str) -> str:
    if _PLAIN_NAME.fullmatch(name) and name not in _RESERVED:
        return name
    return "'" + printable(name).replace("\\", "\\\\").replace("'", "\\'") + "'"


def _variation(forms: list[str]) -> str:
    return forms[0] if len(forms) == 1 else f"variants {{{' ; '.join(forms)}}}"


def _tokens(form: str) -> str:
    """A form as a GF string.

    GF's strings are lists of tokens, which it prints with a space between them.
    """
    tokens = form.split(" ") if all(form.split(" ")) else [form]
    return " ++ ".join(f'"{token.translate(_ESCAPES)}"' for token in tokens) if form else "[]"
