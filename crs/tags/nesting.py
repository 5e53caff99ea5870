"""UniMorph 4's nested tags, as the flat ones of earlier releases.

On a nominal a case holds the other features: `N;DAT(PL;PSS(1,SG))` is `N;DAT;PL;PSS1S`. On a verb
a case names an argument, and the subject's features are the verb's own: `V;NOM(1,PL);ACC(3,SG)` is
`V;1;PL;ARGAC3S`. A nominal predicate has its own number, so `N;PL;NOM(1,SG)` is `N;PL;ARGNO1S`.
"""

from __future__ import annotations

import re

_INNERMOST = re.compile(r"([\w.+/]+) ?\(([^()]*)\)")
_SUBJECT = "NOM"
_PERSONS = set("01234")
# A fused tag has a letter for each feature, in this order: PSS3SM, PSS1PI.
_LETTERS = {"SG": "S", "DU": "D", "PL": "P", "MASC": "M", "FEM": "F", "INCL": "I", "EXCL": "E"}
_ARGUMENTS = {"ACC": "AC", "ABS": "AB", "ERG": "ER", "DAT": "DA", "BEN": "BE"}
# Primary and secondary objects. Their noun class stays in the tag, apart from the subject's.
_OBJECTS = ("PRIM", "SEC")
_DEEPEST = 20


def flattened(tags: str) -> str:
    """Brackets that do not pair up are left, for the reader to refuse."""
    parts = set(re.split(r"[\s;,]+", tags.upper()))
    is_finite = "V" in parts and parts.isdisjoint({"V.PTCP", "V.MSDR"})
    is_nominal = not parts.isdisjoint({"N", "ADJ"})
    for _ in range(min(tags.count("("), _DEEPEST)):
        tags = _INNERMOST.sub(lambda hit: _unnested(hit[1], hit[2], is_finite, is_nominal), tags)
    return tags


def _unnested(head: str, held: str, is_finite: bool, is_nominal: bool) -> str:
    features = re.findall(r"[^\s;,]+", held.upper())
    persons = [each for each in features if each in _PERSONS]
    letters = [letter for name, letter in _LETTERS.items() if name in features]
    fused = "".join([*persons, *letters])
    others = [each for each in features if each not in _PERSONS and each not in _LETTERS]
    name = head.upper()
    if name == "PSS":
        return ";".join([f"PSS{fused}", *others])
    if is_finite and name == _SUBJECT:
        return held
    if is_nominal and name == _SUBJECT and persons:
        return ";".join([f"ARGNO{fused}", *others])
    if is_finite and name in _ARGUMENTS:
        return ";".join([f"ARG{_ARGUMENTS[name]}{fused}", *others])
    if is_finite and name in _OBJECTS:
        return ".".join([f"ARG{name}{fused}", *others])
    return f"{head};{held}"
