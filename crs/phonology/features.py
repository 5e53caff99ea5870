"""Distinctive features: their names in the usual textbooks, and what a matrix of them picks out.

A segment is a *bundle* of Hayes's features. t is [-sonorant -continuant -voice +coronal …], and has
no value for [high], which only dorsals have. Other books' terms are defined by these: [+stop] is
[-sonorant -continuant -delayed release], and [+alveolar] is a value of place.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import NamedTuple

# A feature that is missing does not apply. An archiphoneme's OPEN ones are for rules to fill in.
Bundle = Mapping[str, str]
OPEN = "?"
OPPOSITE = {"+": "-", "-": "+"}
PLACE = "place"


class Value(NamedTuple):
    """One entry of a matrix. Its sign is +, -, 0, a variable such as α or -α, or a place."""

    sign: str
    feature: str

    def __str__(self) -> str:
        return self.sign if self.sign in PLACES else self.sign + self.feature

    @property
    def variable(self) -> str:
        return "" if self.sign in ("+", "-", "0", *PLACES) else self.sign[-1]


Matrix = tuple[Value, ...]


def matrix(text: str) -> Matrix:
    """Values with full names, as the code writes them: "+high -low"."""
    return tuple(Value(*each) for each in re.findall(r"([-+0])([^-+0]*[^-+0 ])", text))


def matrix_text(values: Iterable[Value]) -> str:
    return f"[{' '.join(map(str, values)) or ' '}]"


# In the order of Hayes's charts, each with its other spellings.
_FEATURES = {
    "syllabic": "syl syll syllab vowel",
    "consonantal": "cons cns consonant",
    "sonorant": "son sonor snt",
    "continuant": "cont cnt contin",
    "delayed release": "delrel dr delayedrel delrelease delayed",
    "approximant": "approx appr apx",
    "tap": "flap",
    "trill": "",
    "nasal": "nas nasalized nasalised",
    "voice": "voiced voi vcd vce vd voicing",
    "spread glottis": "spreadgl spread sg sprgl spr spreadglot",
    "constricted glottis": "constrgl constr cg constricted constrglottis glottalized glottalised",
    "labial": "lab",
    "round": "rounded rd rnd ro rnded labialized labialised",
    "labiodental": "labdent labiodent",
    "coronal": "cor",
    "anterior": "ant",
    "distributed": "distr dist distrib",
    "strident": "strid str stri",
    "lateral": "lat",
    "dorsal": "dors dor",
    "high": "hi",
    "low": "lo",
    "front": "fr frt",
    "back": "bk ba",
    "tense": "tns",
    "unreleased": "",
    "long": "lg lng length",
    "stress": "stressed accent accented H hightone htone hitone",
    "L": "lowtone ltone lotone",
    "M": "midtone mtone",
    "falling": "HL fall",
    "rising": "LH rise",
}
FEATURES = tuple(_FEATURES)
ACCENTS = FEATURES[-5:]
# Terms for the opposite value of a feature.
_OPPOSITES = {
    "obstruent obs obstr": "sonorant",
    "voiceless vl vcls vless unvoiced": "voice",
    "oral": "nasal",
    "released release": "unreleased",
    "unrounded unround": "round",
    "lax": "tense",
    "short": "long",
    "unstressed": "stress",
    "nonsyllabic": "syllabic",
    "unaspirated": "aspirated",
    "rtr retractedtongueroot": "ATR",
}
# A segment is + for such a term if it has all the values of one of its matrices.
TERMS = {
    name: tuple(map(matrix, definition.split("|")))
    for name, definition in {
        "aspirated": "+spread glottis +consonantal",
        "ejective": "+constricted glottis -voice",
        "palatalized": "+dorsal +high -low +front -back +consonantal",
        "ATR": "+tense",
        "vocalic": "+syllabic -consonantal | +approximant +consonantal",
        "stop": "-sonorant -continuant -delayed release",
        "affricate": "-sonorant -continuant +delayed release",
        "fricative": "-sonorant +continuant",
        "sibilant": "+strident +coronal",
        "liquid": "+approximant +consonantal | +approximant -syllabic +coronal",
        "glide": "-syllabic -consonantal +sonorant -coronal",
        "rhotic": "+approximant +coronal -lateral",
        "apical": "+coronal -distributed",
        "laminal": "+coronal +distributed",
        "velarized": "+dorsal +back -low +coronal | +dorsal +back -low +labial -round",
        "pharyngealized": "+dorsal +low +back +consonantal",
        "mid": "-high -low -consonantal",
        "central": "-front -back -consonantal",
    }.items()
}
_TERM_SPELLINGS = {
    "aspirated": "asp aspiration",
    "palatalized": "palatalised sharp",
    "ATR": "advancedtongueroot",
    "velarized": "velarised",
    "pharyngealized": "pharyngealised emphatic",
    "vocalic": "voc",
    "stop": "plosive",
    "fricative": "fric spirant",
    "sibilant": "sib",
    "glide": "semivowel",
    "postalveolar": "alveopalatal palatoalveolar",
    "glottal": "laryngeal",
    PLACE: "pl poa placeofarticulation",
}
# The numbers say how near two places are. Those of different articulators are over 9 apart.
PLACES = {
    "bilabial": 0,
    "labiodental": 1,
    "dental": 20,
    "alveolar": 21,
    "retroflex": 23,
    "postalveolar": 26,
    "palatal": 27,
    "velar": 40,
    "uvular": 41,
    "pharyngeal": 43,
    "glottal": 60,
}
VOWEL_PLACE = ("high", "low", "front", "back", "round")
NAMES = tuple(dict.fromkeys([*FEATURES, *TERMS, *PLACES, PLACE]))


def folded(name: str) -> str:
    """A feature's name without what books vary in. A single capital is a tone, and stays."""
    return name if len(name) == 1 else re.sub(r"[\s._-]", "", name).lower()


# Each spelling's feature, and whether it stands for the opposite value.
SPELLINGS = {
    **{
        folded(spelling): (name, False)
        for name in NAMES
        for spelling in [name, *(_FEATURES | _TERM_SPELLINGS).get(name, "").split()]
    },
    **{each: (name, True) for some, name in _OPPOSITES.items() for each in some.split()},
}


def value_of(bundle: Bundle, feature: str, as_in_spe: bool = False) -> str:
    """+ or -, 0 where the feature does not apply or is open, or the name of a place."""
    sign = bundle.get(feature)
    if sign is not None:
        return "0" if sign == OPEN else sign
    if feature == PLACE:
        return place_of(bundle)
    if feature in PLACES:
        return "+" if place_of(bundle) == feature else "-"
    if feature in TERMS:
        return "+" if any(_has(bundle, each) for each in TERMS[feature]) else "-"
    if feature == "strident":  # Hayes gives it to coronals alone, and other books to all
        return "-"
    return _in_spe(bundle, feature) if as_in_spe else "0"


def spe_features(values: Matrix) -> frozenset[str]:
    """The features that a matrix must mean as Chomsky and Halle do, who give them to all segments.

    [+anterior -coronal] is nothing to Hayes, and the labials to them. [+consonantal +back] has k.
    """
    signs = {feature: sign for sign, feature in values}
    is_consonant = "-" in (signs.get(each) for each in ("sonorant", "syllabic", "continuant"))
    features = set()
    if signs.get("coronal", "+") != "+":
        features.add("anterior")
    if is_consonant or signs.get("consonantal") == "+" or signs.keys() & {"anterior", "coronal"}:
        features |= {"high", "low", "back", "tense"}
    return frozenset(features)


def in_hayes_terms(values: Iterable[Value]) -> Matrix:
    """The values with other books' terms put into Hayes's features, as far as they can be."""
    plain: list[Value] = []
    for sign, feature in values:
        if feature not in TERMS:
            plain.append(Value(sign, feature))
        elif sign == "+":
            plain += TERMS[feature][0]
        elif feature in ("aspirated", "ATR", "ejective", "palatalized"):
            plain.append(Value(sign, TERMS[feature][0][0].feature))
    return tuple(plain)


def unmet(bundle: Bundle, values: Matrix, spe: frozenset[str]) -> list[Value]:
    """The values that a segment lacks."""
    return [x for x in values if value_of(bundle, x.feature, x.feature in spe) != x.sign]


def place_of(bundle: Bundle) -> str:
    """A consonant's primary place: tʲ is alveolar, and kʷ and w are velar."""
    return _place(tuple(map(bundle.get, FEATURES)))


@lru_cache(maxsize=4096)
def _place(signs: tuple[str | None, ...]) -> str:
    bundle = {name: sign for name, sign in zip(FEATURES, signs, strict=True) if sign}
    if _has(bundle, _VOWEL) or OPEN in map(bundle.get, ("labial", "coronal", "dorsal")):
        return "0"
    return next(place for place, values in _PLACE_TESTS if _has(bundle, values))


_VOWEL = matrix("+syllabic -consonantal")
# The first that fits decides.
_PLACE_TESTS = [
    (place, matrix(values))
    for place, values in [
        ("postalveolar", "+coronal +dorsal +distributed +strident"),
        ("dental", "+coronal +anterior +distributed"),
        ("retroflex", "+coronal -anterior -distributed"),
        ("palatal", "+coronal -anterior +dorsal"),
        ("postalveolar", "+coronal -anterior"),
        ("alveolar", "+coronal"),
        ("labiodental", "+labiodental"),
        ("bilabial", "+labial -round"),
        ("palatal", "+dorsal +front -consonantal"),
        ("pharyngeal", "+dorsal +low"),
        ("uvular", "+dorsal -high"),
        ("velar", "+dorsal"),
        ("bilabial", "+labial"),
        ("glottal", ""),
    ]
]


def _has(bundle: Bundle, values: Matrix) -> bool:
    return all(bundle.get(feature) == sign for sign, feature in values)


def _in_spe(bundle: Bundle, feature: str) -> str:
    """The value that a consonant has in SPE, where Hayes gives it none."""
    if feature == "tense":
        return bundle["constricted glottis"]
    places = {
        "anterior": ("bilabial", "labiodental"),
        "high": ("postalveolar",),
        "back": ("velar",),
        "low": ("glottal",),
    }
    return "+" if place_of(bundle) in places[feature] else "-"
