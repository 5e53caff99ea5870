"""Reading a matrix of features, `[+voice, −son]`, and the `sounds` and `inventory` declarations."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping

from crs.errors import FileError, did_you_mean, fault
from crs.language.reading.declarations import Declaration
from crs.language.reading.lines import Token
from crs.phonology import features
from crs.phonology.features import OPPOSITE, PLACE, Matrix, Value
from crs.phonology.sound_system import FeatureRow
from crs.phonology.transcription import CONVENTIONS

GREEK = "αβγδεζη"
_MINUSES = r"\-−–—‐‑"
CLASS_LETTERS = {"C": Value("-", "syllabic"), "V": Value("+", "syllabic")}
# Each spelling's feature, and whether it stands for the opposite value.
Spellings = Mapping[str, tuple[str, bool]]

_SIGN = re.compile(rf"[\s,;]*(?:([{_MINUSES}]?)\s*([{GREEK}])|([{_MINUSES}+0∅±]))?\s*")
# A name is tried up to the end of each of its words.
_WORD = re.compile(rf"[\s_-]?[^\s,;+0∅±{_MINUSES}{GREEK}]+")
_ROW = re.compile(r"([^\[=]+?)\s*(?:=\s*([^\s\[]+)\s*)?(?:=?\s*\[([^\[\]]*)\])?")
_ROW_SHAPE = "A row is letters and their features, a [+back], or a letter and its sound, ny = ɲ."


def read_matrix(inside: Token, spellings: Spellings, *, may_declare: bool = False) -> Matrix:
    """The values between brackets. A name with no sign is +. A row `may_declare` a new feature."""
    values: list[Value] = []
    text, at = inside.text.rstrip(" ,;"), 0
    while at < len(text):
        signed = _SIGN.match(text, at)
        assert signed is not None
        minus, variable, sign = signed.groups()
        place = inside.place.shifted(signed.end())
        names = list(_names_at(text, signed.end()))
        name = next((x for x in reversed(names) if features.folded(x) in spellings), "")
        if not names or sign == "±":
            remedy = "Write [+voice] or [-voice], and leave out a feature that may be either."
            raise fault(place, "expected + or - and a feature's name", remedy)
        if names[0] in CLASS_LETTERS and not (variable or sign):
            name, value = names[0], CLASS_LETTERS[names[0]]
        elif name or (may_declare and (sign or variable)):
            name = name or names[0]
            feature, is_opposite = spellings.get(features.folded(name), (name, False))
            value = Value(_sign(minus, variable, sign, is_opposite), feature)
        else:
            raise _unknown(Token(names[0], place), spellings)
        _require_sense(value, values, Token(name, place))
        values.append(value)
        at = signed.end() + len(name)
    return tuple(values)


def _names_at(text: str, start: int) -> Iterable[str]:
    end = start
    while word := _WORD.match(text, end):
        end = word.end()
        yield text[start:end]


def _sign(minus: str | None, variable: str | None, sign: str | None, is_opposite: bool) -> str:
    if variable:
        return f"-{variable}" if bool(minus) != is_opposite else variable
    plain = "+" if sign in (None, "+") else "0" if sign in ("0", "∅") else "-"
    return OPPOSITE.get(plain, plain) if is_opposite else plain


def _require_sense(value: Value, earlier: list[Value], name: Token) -> None:
    if value.feature == PLACE and value.sign not in GREEK:
        remedy = "Write [αplace] in two matrices for the same place, or name one: [+velar]."
        raise fault(name.place, "place is not + or -", remedy)
    if Value(OPPOSITE.get(value.sign, ""), value.feature) in earlier:
        remedy = f"For either, leave it out. For two segments, write [+{value.feature}] [-…]."
        raise fault(name.place, f"no segment is both + and - for {value.feature}", remedy)


def _unknown(name: Token, spellings: Spellings) -> FileError:
    known = dict.fromkeys(feature for feature, _ in spellings.values())
    remedy = "`crs sounds` lists the features, and a row under `sounds` may give letters a new one."
    if name.text[0] in "aA" and features.folded(name.text[1:]) in spellings:
        remedy = f"For a variable, write the Greek letter: [α{name.text[1:]}]."
    elif re.fullmatch("[aeiouy]+|[^aeiouy]+", name.text):
        remedy = f"A list of letters goes in braces: {{{', '.join(name.text)}}}. {remedy}"
    else:
        remedy = did_you_mean(name.text, known, remedy)
    return fault(name.place, f"unknown feature {name.text!r}", remedy)


def convention_of(declarations: list[Declaration]) -> str:
    """The one that all the `sounds` lines name."""
    first = declarations[0].rest.text.lower().strip(":")
    for declaration in declarations:
        name, place = declaration.rest.text.lower().strip(":"), declaration.rest.place
        if name not in CONVENTIONS:
            remedy = (
                "Write `sounds ipa`, or `sounds americanist` for č š ž ǰ ñ ü ö and the glide y."
            )
            raise fault(place, "expected ipa or americanist", remedy)
        if name != first:
            message = f"the sounds are {first} at {declarations[0].rest.place}"
            raise fault(place, message, "A morphology has one transcription.")
    return first


def spellings_with(rows: Iterable[FeatureRow]) -> Spellings:
    """The spellings of all features, with those that these rows make up."""
    own = {features.folded(x.feature): (x.feature, False) for row in rows for x in row.values}
    return own | features.SPELLINGS


def read_rows(line: Token, spellings: Spellings) -> list[FeatureRow]:
    """A row for each letter of the line."""
    parts = _ROW.fullmatch(line.text)
    if parts is None or not (parts[2] or parts[3]) or "->" in line.text:
        remedy = "A rule goes under `phonology`." if "->" in line.text else _ROW_SHAPE
        raise fault(line.place, "expected letters and then a matrix", remedy)
    inside = line.part(*parts.span(3)) if parts[3] else line.part(0, 0)
    values = read_matrix(inside, spellings, may_declare=True)
    for value in values:
        if value.variable:
            raise fault(inside.place, "a row has no variables", "Write 0 for an open value.")
        if value.feature not in features.FEATURES and value.feature in features.NAMES:
            _require_definable(value, inside)
    letters = letters_in(line.part(0, parts.end(1)))
    return [FeatureRow(each.text, parts[2] or "", values, each.place) for each in letters]


def _require_definable(value: Value, inside: Token) -> None:
    if not features.in_hayes_terms([value]) or value.feature not in features.TERMS:
        remedy = "Give the features that it stands for, or start from a like sound: X = t [+long]"
        raise fault(inside.place, f"a row cannot set [{value}], which follows from others", remedy)


def letters_in(line: Token) -> list[Token]:
    """The segments of a list, with or without commas, and slashes or braces around it."""
    return line.find_all(re.compile(r"[^\s,/{}]+"))
