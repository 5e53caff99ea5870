"""The three ways in which tags are spelt.

A tag is one value: `NOUN`, `Case=Gen`, `GEN`, `case=2`. A notation splits text into choices, each
the tags of which any one will do (`Gender=Fem,Neut`), and joins a reading's tags into text.
"""

from __future__ import annotations

import re
from collections.abc import Container, Sequence
from functools import lru_cache

from crs.tags.nesting import flattened

Choice = tuple[str, ...]


class Notation:
    """UniMorph's: `N;GEN;PL`, in the order of the mapping's lines. `MASC/FEM` is a choice."""

    is_readable = True

    def slot(self, tag: str) -> str:
        """The name under which a later line of a mapping replaces this tag."""
        return tag

    def flaw(self, tag: str) -> str:
        """What is wrong with a tag of a mapping, if anything."""
        return "" if re.fullmatch(r"[^=()]+", tag) else "A tag is a name, such as GEN."

    def split(self, text: str, bare_tags: Container[str] = ()) -> list[Choice]:
        return [tuple(word.split("/")) for word in re.findall(r"[^\s;:,|]+", flattened(text))]

    def join(self, tags: Sequence[str]) -> str:
        return ";".join(tags)


class UniversalDependencies(Notation):
    """`NOUN|Case=Gen|Number=Plur`: a part of speech, then features in alphabetical order."""

    def slot(self, tag: str) -> str:
        return tag.rpartition("=")[0]

    def flaw(self, tag: str) -> str:
        is_sound = re.fullmatch(r"[^=()]+(=[^=()]+)?", tag)
        return "" if is_sound else "A tag is a part of speech or a feature, such as Case=Gen."

    def split(self, text: str, bare_tags: Container[str] = ()) -> list[Choice]:
        """A comma adds a value to a feature, unless a feature or one of `bare_tags` follows it."""
        choices: list[Choice] = []
        for word in re.findall(r"[^\s;|]+", text):
            feature = ""
            for piece in filter(None, word.split(",")):
                if feature and "=" not in piece and piece not in bare_tags:
                    choices[-1] += (f"{feature}={piece}",)
                elif piece != "_":
                    feature = self.slot(piece)
                    choices.append((piece,))
        return choices

    def join(self, tags: Sequence[str]) -> str:
        values: dict[str, list[str]] = {}
        for _, _, name, value in sorted(map(self._parts, tags)):
            values.setdefault(name, []).append(value)
        features = [f"{name}={','.join(each)}" for name, each in values.items()]
        return "|".join(features).removeprefix("=") or "_"

    @staticmethod
    @lru_cache(10_000)
    def _parts(tag: str) -> tuple[str, str, str, str]:
        """The two keys by which a tag is sorted, its feature and its value."""
        name, _, value = tag.rpartition("=")
        return name.lower(), tag.lower(), name, value


class Positional(Notation):
    """`NNFP2-----A----`: a character for each place, and a hyphen where there is none."""

    is_readable = False

    def __init__(self, places: Sequence[str]) -> None:
        self._places = tuple(places)

    def slot(self, tag: str) -> str:
        return tag.partition("=")[0]

    def flaw(self, tag: str) -> str:
        place, _, value = tag.partition("=")
        if place in self._places and len(value) == 1:
            return ""
        return f"A tag is PLACE=CHARACTER, and the places are: {' '.join(self._places)}."

    def split(self, text: str, bare_tags: Container[str] = ()) -> list[Choice]:
        return [(word,) for word in text.split()]

    def join(self, tags: Sequence[str]) -> str:
        values = {self.slot(tag): tag[-1] for tag in tags}
        return "".join(values.get(place, "-") for place in self._places)
