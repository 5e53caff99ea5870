"""A trained model, and its file.

The file is `CRSTAGGR`, the format's version as four bytes, and a zlib stream. That holds a line of
JSON, and then the two passes' tables, a signed byte for each weight.
"""

from __future__ import annotations

import json
import os
import struct
import zlib
from collections.abc import Iterable
from typing import Any, NamedTuple

import numpy as np

from crs import files
from crs.errors import Place, RequestError, fault
from crs.language.reading.sources import BUNDLE
from crs.tagger.contractions import Contractions
from crs.tagger.lattice import Array, Beliefs, Lattice
from crs.tagger.weights import SLOT_BITS, Evidence, Pairs

VERSION = 1
# A weight is a whole number of these.
UNIT = 1 / 32
_MAGIC = b"CRSTAGGR"
_HEADER = struct.Struct("<8sI")
_LONGEST_DESCRIPTION = 10_000_000
# No sum of honest weights comes near this, and its exponential is safe to multiply.
_LARGEST_SCORE = 60


class Model(NamedTuple):
    first: Array
    second: Array
    contractions: Contractions
    notice: str = ""

    def judge(self, lattice: Lattice) -> tuple[Evidence, Beliefs]:
        pairs = Pairs(lattice)
        chosen = lattice.likeliest(weigh(self.first, Evidence(lattice), pairs).probability)
        evidence = Evidence(lattice, chosen)
        return evidence, weigh(self.second, evidence, pairs)

    def save(self, path: str | os.PathLike[str]) -> None:
        described = json.dumps({"notice": self.notice, **self.contractions._asdict()})
        body = f"{described}\n".encode() + self.first.tobytes() + self.second.tobytes()
        files.write_bytes(path, _HEADER.pack(_MAGIC, VERSION) + zlib.compress(body))


def weigh(weights: Array, evidence: Evidence, pairs: Pairs) -> Beliefs:
    lattice = evidence.lattice
    scores = np.zeros(len(lattice.rivals), np.int16)
    for slots in evidence.slots():
        scores += weights.take(slots)
    own = np.ones(len(lattice.word_of))
    own[lattice.rivals] = factors(scores * UNIT)
    joint = factors(weights.take(pairs.slots).sum(axis=0) * UNIT)
    return lattice.beliefs(own, joint.take(pairs.of_edge))


def factors(scores: Array) -> Array:
    exponentials: Array = np.exp(scores.clip(-_LARGEST_SCORE, _LARGEST_SCORE), dtype=float)
    return exponentials


def in_units(weights: Array) -> Array:
    whole: Array = np.rint(weights / UNIT).clip(-127, 127).astype(np.int8)
    return whole


def bundled_model(source_names: Iterable[str], name: str) -> str:
    """The model beside a bundled morphology that is among the sources."""
    for source in source_names:
        if source.startswith("patterns/") and source.count("/") == 1:
            path = os.path.join(BUNDLE, source.removesuffix(".crs"), "tagger.model")
            if os.path.isfile(path):
                return path
    raise RequestError(
        f"{name} comes with no model for tagging. Make one from a treebank with "
        "`crs train TREEBANK -o MODEL`, and give it as --model MODEL."
    )


def read_model(path: str | os.PathLike[str]) -> Model:
    data, place = files.read_bytes(path), Place(os.fspath(path))
    if len(data) < _HEADER.size or not data.startswith(_MAGIC):
        raise fault(place, "this is not a model for tagging", "`crs train` makes one.")
    version = _HEADER.unpack_from(data)[1]
    if version > VERSION:
        message = f"this model has format {version}, and this crs reads up to {VERSION}"
        raise fault(place, message, "Upgrade crs, or train the model again.")
    try:
        return _unpacked(data[_HEADER.size :])
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError, zlib.error):
        raise fault(place, "this model is damaged", "Copy it again, or train it anew.") from None


def _unpacked(data: bytes) -> Model:
    stream = zlib.decompressobj()
    body = stream.decompress(data, (2 << SLOT_BITS) + _LONGEST_DESCRIPTION)
    if not stream.eof:
        raise ValueError
    end = body.index(b"\n")
    described = json.loads(body[:end])
    first, second = np.frombuffer(body, np.int8, offset=end + 1).reshape(2, 1 << SLOT_BITS)
    whole = {token: _words(words) for token, words in described["whole"].items()}
    endings = [(a, b, c) for a, b, c in map(_words, described["endings"])]
    return Model(first, second, Contractions(whole, endings), str(described["notice"]))


def _words(value: Any) -> list[str]:
    if not isinstance(value, list) or len(value) < 2 or not all(x.strip() for x in value):
        raise ValueError
    return value
