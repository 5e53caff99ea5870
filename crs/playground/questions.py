"""What the API can be asked, and the reading of a request's fields."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from crs.errors import LimitError, RequestError, did_you_mean
from crs.language.reading.sources import Recipe
from crs.playground import limits
from crs.playground.refusals import Json

VIEWS = ("folded", "full", "proof")
_DRAFT = ("rules", "extend")
_SOURCE = ("language", *_DRAFT)
# For each endpoint, the fields that it needs and those that it may have.
FIELDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "analyze": (("word",), ("guess", "html", "view", *_SOURCE)),
    "synth": (("lemma",), ("meanings", "guess", "depth", "html", "view", *_SOURCE)),
    "table": (("lemma",), ("meanings", "guess", "depth", "html", *_SOURCE)),
    "why": (("lemma",), ("meanings", "form", "html", *_SOURCE)),
    "gloss": (("text",), ("guess", "explain", "html", "view", *_SOURCE)),
    "step": (("word",), ("meanings", "steps", "html", *_SOURCE)),
    "propose": (("forms",), ("html", *_SOURCE)),
    "apply": (("underlying",), ("html", *_SOURCE)),
    "sounds": ((), ("query", "html", *_SOURCE)),
    "induce": (("table",), ()),
    "check": (("rules",), ("extend", "language")),
    "words": (("lemma", "pattern"), ("columns",)),
}
_FLAGS = ("guess", "html", "extend")
_LISTS = ("forms", "columns", "steps", "underlying")
_NUMBERS = ("depth", "explain")
_NUMBER = re.compile("[0-9]{1,9}")
_TRUTH = {"1": True, "true": True, "0": False, "false": False}


class Draft(NamedTuple):
    """Rules typed into the page: a grammar of their own, or more for the served one."""

    text: str
    extends: bool


class Loading(NamedTuple):
    """What a worker builds before it is asked about a language. The served one has no name."""

    language: str
    recipe: Recipe


class VisitorQuestion(NamedTuple):
    """`language` names a bundled morphology that stands in for the served one."""

    kind: str
    fields: Json
    draft: Draft | None = None
    language: str = ""

    @property
    def needs_served(self) -> bool:
        return self.draft is None or self.draft.extends

    @property
    def may_guess(self) -> bool:
        return self.kind in ("gloss", "propose") or bool(self.fields.get("guess"))


def question_of(kind: str, given: Mapping[str, object]) -> VisitorQuestion:
    needed, optional = FIELDS[kind]
    known = (*needed, *optional)
    for name in given:
        if name not in known:
            hint = did_you_mean(name, known, f"The fields are: {', '.join(known)}.")
            raise RequestError(f"unknown field {name[:80]!r}. {hint}")
    fields = {name: _checked(name, value) for name, value in given.items() if value is not None}
    for name in needed:
        if name not in fields:
            raise RequestError(f"the field {name!r} is missing")
    text, extends = fields.pop("rules", None), fields.pop("extend", False)
    language = fields.pop("language", "")
    if kind == "induce":  # it needs no morphology, and is a visitor's work as typed rules are
        text = ""
    return VisitorQuestion(kind, fields, None if text is None else Draft(text, extends), language)


def fields_of_query(query: Mapping[str, Sequence[str]]) -> Json:
    """A query string's values as the JSON that says the same. A list repeats its name."""
    fields: Json = {}
    for name, values in query.items():
        if name in _DRAFT:
            raise RequestError("send rules in the JSON body of a POST")
        if name in (*_LISTS, "meanings"):
            fields[name] = list(values)
        elif len(values) > 1:
            raise RequestError(f"the field {name[:80]!r} is given twice")
        else:
            fields[name] = _of_query(name, values[0])
    return fields


def _of_query(name: str, text: str) -> object:
    if name in _NUMBERS and _NUMBER.fullmatch(text):
        return int(text)
    return _TRUTH.get(text, text) if name in _FLAGS else text


def _checked(name: str, value: object) -> Any:
    if name in _FLAGS:
        if not isinstance(value, bool):
            raise RequestError(f"the field {name!r} is true or false")
        return value
    if name in _NUMBERS:
        if type(value) is not int or value < 1:
            raise RequestError(f"the field {name!r} is a whole number, 1 or more")
        return value
    if name in _LISTS:
        return _texts(name, value)
    if name == "meanings" and isinstance(value, list):
        return ",".join(_texts(name, value))
    if name == "view" and value not in VIEWS:
        raise RequestError(f"the field 'view' is one of {', '.join(VIEWS)}")
    return _text(name, value)


def _texts(name: str, value: object) -> list[str]:
    if not isinstance(value, list):
        raise RequestError(f"the field {name!r} is a list of strings")
    if len(value) > limits.LIST_LENGTH:
        raise LimitError(
            f"the field {name!r} has more items than the limit of {limits.LIST_LENGTH}"
        )
    return [_text(name, item) for item in value]


def _text(name: str, value: object) -> str:
    if not isinstance(value, str):
        raise RequestError(f"the field {name!r} holds text, in quotes")
    most = limits.RULES_LENGTH if name in ("rules", "table") else limits.FIELD_LENGTH
    if len(value) > most:
        raise LimitError(f"the field {name!r} is longer than the limit of {most:,} characters")
    return value
