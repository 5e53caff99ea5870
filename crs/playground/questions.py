"""What the API can be asked, and the reading of a request's fields."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple

from crs.errors import LimitError, RequestError, did_you_mean
from crs.playground import limits
from crs.playground.refusals import Json

VIEWS = ("folded", "full", "proof")
_DRAFT = ("rules", "extend")
# For each endpoint, the fields that it needs and those that it may have.
FIELDS: dict[str, tuple[tuple[str, ...], tuple[str, ...]]] = {
    "analyze": (("word",), ("guess", "html", "view", *_DRAFT)),
    "synth": (("lemma",), ("meanings", "guess", "html", "view", *_DRAFT)),
    "table": (("lemma",), ("meanings", "guess", "html", *_DRAFT)),
    "why": (("lemma",), ("meanings", "form", "html", *_DRAFT)),
    "propose": (("forms",), ("html", *_DRAFT)),
    "check": (("rules",), ("extend",)),
    "words": (("lemma", "pattern"), ("columns",)),
}
_FLAGS = ("guess", "html", "extend")
_LISTS = ("forms", "columns")
_TRUTH = {"1": True, "true": True, "0": False, "false": False}


class Draft(NamedTuple):
    """Rules typed into the page: a grammar of their own, or more for the served one."""

    text: str
    extends: bool


class Question(NamedTuple):
    kind: str
    fields: Json
    draft: Draft | None = None

    @property
    def needs_served(self) -> bool:
        return self.draft is None or self.draft.extends


def question_of(kind: str, given: Mapping[str, object]) -> Question:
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
    return Question(kind, fields, None if text is None else Draft(text, extends))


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
            fields[name] = _TRUTH.get(values[0], values[0]) if name in _FLAGS else values[0]
    return fields


def _checked(name: str, value: object) -> Any:
    if name in _FLAGS:
        if not isinstance(value, bool):
            raise RequestError(f"the field {name!r} is true or false")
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
    most = limits.RULES_LENGTH if name == "rules" else limits.FIELD_LENGTH
    if len(value) > most:
        raise LimitError(f"the field {name!r} is longer than the limit of {most:,} characters")
    return value
