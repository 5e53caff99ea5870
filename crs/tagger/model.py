"""A trained model, and its file.

The file is `CRSTAGGR`, the format's version as four bytes, and a zlib stream. That holds a line of
JSON, and then the two passes' weights, a signed byte for each. In format 2 the tables of the
frequencies and of the speller follow, and the JSON says how long the first is.
"""

from __future__ import annotations

import json
import os
import struct
import zlib
from typing import Any, NamedTuple

import numpy as np

from crs import files
from crs.errors import Place, fault
from crs.tagger.contractions import Contractions
from crs.tagger.hashed import HashedWeights
from crs.tagger.lattice import Array, Beliefs, Lattice
from crs.tagger.spelling import Speller
from crs.tagger.weights import CLUES_BY_FORMAT, SLOT_BITS, Evidence, Pairs

VERSION = 2
# A weight is a whole number of these.
UNIT = 1 / 32
_MAGIC = b"CRSTAGGR"
_HEADER = struct.Struct("<8sI")
_LONGEST_REST = 20_000_000
_TINY = 1e-100
_HOTTEST, _MOST_ACCENTS = 10, 50
_AS_IN_FORMAT_1 = {"temperature": 1, "accented": {}, "frequencies": 0}
# No sum of honest weights comes near this, and its exponential is safe to multiply.
_LARGEST_SCORE = 60


class Model(NamedTuple):
    """The weights of the two passes, and all else that training finds.

    Training makes the weights bolder than they deserve, by the factor `temperature`.
    """

    first: Array
    second: Array
    contractions: Contractions
    frequencies: HashedWeights
    speller: Speller
    temperature: float
    notice: str = ""
    version: int = VERSION

    def judge(self, lattice: Lattice) -> tuple[Evidence, Beliefs]:
        """The second pass's evidence, and what it makes of each candidate."""
        pairs, evidence = Pairs(lattice), Evidence(CLUES_BY_FORMAT[self.version], lattice)
        evidence.add_choices(lattice.likeliest(weigh(self.first, evidence, pairs).probability))
        beliefs = weigh(self.second, evidence, pairs)
        return evidence, beliefs._replace(probability=self._tempered(lattice, beliefs.probability))

    def _tempered(self, lattice: Lattice, probability: Array) -> Array:
        """Shorten the odds on each word's likeliest candidate against all its others."""
        chosen = lattice.likeliest(probability)
        others = probability.copy()
        others[chosen] = 0
        against = np.add.reduceat(others, lattice.first) + _TINY
        tempered = probability.copy()
        tempered[chosen] = against * (probability[chosen] / against) ** (1 / self.temperature)
        return lattice.normalised(tempered)

    def save(self, path: str | os.PathLike[str]) -> None:
        described = {
            "notice": self.notice,
            **self.contractions._asdict(),
            "temperature": self.temperature,
            "accented": self.speller.accented,
            "frequencies": len(self.frequencies.data),
        }
        body = f"{json.dumps(described)}\n".encode() + self.first.tobytes() + self.second.tobytes()
        body += self.frequencies.data + self.speller.weights.data
        files.write_bytes(path, _HEADER.pack(_MAGIC, self.version) + zlib.compress(body))


def weigh(weights: Array, evidence: Evidence, pairs: Pairs) -> Beliefs:
    """One pass: each candidate's probability under these weights."""
    lattice = evidence.lattice
    scores = np.zeros(len(lattice.rivals), np.int16)
    for slots in evidence.slots():
        scores += weights.take(slots)
    own = np.ones(len(lattice.word_of))
    own[lattice.rivals] = factors(scores * UNIT + evidence.priors())
    joint = factors(weights.take(pairs.slots).sum(axis=0) * UNIT)
    return lattice.beliefs(own, joint.take(pairs.of_edge))


def factors(scores: Array) -> Array:
    exponentials: Array = np.exp(scores.clip(-_LARGEST_SCORE, _LARGEST_SCORE), dtype=float)
    return exponentials


def in_units(weights: Array) -> Array:
    whole: Array = np.rint(weights / UNIT).clip(-127, 127).astype(np.int8)
    return whole


def read_model(path: str | os.PathLike[str]) -> Model:
    data, place = files.read_bytes(path), Place(os.fspath(path))
    if len(data) < _HEADER.size or not data.startswith(_MAGIC):
        raise fault(place, "this is not a model for tagging", "`crs train` makes one.")
    version = _HEADER.unpack_from(data)[1]
    if version > VERSION:
        message = f"this model has format {version}, and this crs reads up to {VERSION}"
        raise fault(place, message, "Upgrade crs, or train the model again.")
    try:
        return _unpacked(data[_HEADER.size :], version)
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, zlib.error):
        raise fault(place, "this model is damaged", "Copy it again, or train it anew.") from None


def _unpacked(data: bytes, version: int) -> Model:
    """The model in a file's compressed part. Any flaw raises a plain exception."""
    stream = zlib.decompressobj()
    body = stream.decompress(data, (2 << SLOT_BITS) + _LONGEST_REST)
    if not stream.eof or version not in CLUES_BY_FORMAT:
        raise ValueError
    end = body.index(b"\n")
    described = _AS_IN_FORMAT_1 | json.loads(body[:end])
    first, second = np.frombuffer(body, np.int8, 2 << SLOT_BITS, end + 1).reshape(2, -1)
    tables, cut = body[end + 1 + (2 << SLOT_BITS) :], described["frequencies"]
    if not (1 <= described["temperature"] <= _HOTTEST and 0 <= cut <= len(tables)):
        raise ValueError
    accented = {bare: _letters(own) for bare, own in described["accented"].items()}
    whole = {token: _words(words) for token, words in described["whole"].items()}
    endings = [(a, b, c) for a, b, c in map(_words, described["endings"])]
    return Model(
        first,
        second,
        Contractions(whole, endings),
        HashedWeights(tables[:cut]),
        Speller(accented, HashedWeights(tables[cut:])),
        described["temperature"],
        str(described["notice"]),
        version,
    )


def _letters(value: Any) -> str:
    if not value.isalpha() or len(value) > _MOST_ACCENTS:
        raise ValueError
    return str(value)


def _words(value: Any) -> list[str]:
    if not isinstance(value, list) or len(value) < 2 or not all(x.strip() for x in value):
        raise ValueError
    return value
