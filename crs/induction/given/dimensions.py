"""The categories that grammars commonly have, under UniMorph's tags and their usual other names.

They only name and order what the data shows: two meanings of one row never share a category.
"""

from __future__ import annotations

import re

POS, PERSON, NUMBER, GENDER, ANIMACY = "word-class", "person", "number", "gender", "animacy"
_VALUES = {
    POS: "noun propn adj adjective verb aux pro pron pronoun det art num adv adverb adp conj intj",
    "verb-form": "fin nfin inf infinitive ptcp participle cvb msdr ger supine",
    "mood": "ind indicative sbjv subj subjunctive cond conditional opt pot nec oblig "
    "imp imperative",
    "tense": "prs pres present pst past fut future",
    "aspect": "ipfv pfv prf perf prog hab prosp prsp iter",
    "voice": "act active mid pass passive",
    "polarity": "pos aff neg negative",
    "force": "decl intr",
    "degree": "cmpr comparative sprl superlative",
    ANIMACY: "anim inan hum nhum",
    GENDER: r"masc m masculine fem f feminine neut n neuter bantu\d+",
    "definiteness": "indf ndef indef indefinite def definite pssd",
    PERSON: r"p\d \d \d(st|nd|rd) \d(sg?|du?|pl?)",
    NUMBER: "sg sing singular du dual pl plur plural grpl",
    "politeness": "infm form",
    "possessor": "pss.*",
    "object": "arg(ac|ab|prim).*",
    "recipient": "argda.*",
    "agent": "arg(no|er).*",
    "case": "nom nominative erg abs acc accusative gen genitive prt dat dative voc vocative "
    "(in|at|on)-(ess|all|abl) ess loc locative all abl ablative ins inst instrumental com priv "
    "trans frml term prp byway eqtv",
}
# These belong to a form, however few forms of each word there are to show it.
INFLECTIONAL = frozenset(_VALUES) - {POS, GENDER, ANIMACY, "aspect"}
_PATTERNS = [
    (category, re.compile(f"(?:{value})(?:-.+)?"))
    for category, values in _VALUES.items()
    for value in values.split()
]


def usual_place(meaning: str) -> tuple[int, str]:
    """A meaning's rank among all that are known, and its category; an unknown one comes last."""
    name = meaning.lower()
    known = (
        (rank, category)
        for rank, (category, pattern) in enumerate(_PATTERNS)
        if pattern.fullmatch(name)
    )
    return next(known, (len(_PATTERNS), ""))


def category_rank(category: str) -> int:
    return [*_VALUES, category].index(category)
