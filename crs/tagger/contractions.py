"""Tokens that a treebank writes as several words, such as `abych` for `aby bych`."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from crs.base.characters import without_accents
from crs.lookup.readings import Reading
from crs.text.treebank import TreebankSentence
from crs.text.words import Analyze, leniently


class Contractions(NamedTuple):
    """How multiword tokens are divided.

    `whole` lists tokens. `endings` has clitics that join any word: meaning, ending, its word.
    """

    whole: dict[str, list[str]]
    endings: list[tuple[str, str, str]]

    def words(self, form: str, spelt: str, readings: Sequence[Reading]) -> list[str]:
        """The words of a token that is `spelt` so with its accents. The first has its capital."""
        if words := self.whole.get(form.lower()) or self.whole.get(spelt):
            if form.isupper():
                return [word.upper() for word in words]
            return [words[0].capitalize() if form[0].isupper() else words[0], *words[1:]]
        for meaning, ending, word in self.endings if readings else ():
            is_joined = all(meaning in reading.meanings for reading in readings)
            if is_joined and spelt.endswith(ending) and len(form) > len(ending):
                return [form[: -len(ending)], word]
        return [form]

    def token(self, typed: str, words: Sequence[str]) -> str:
        """A multiword token with the accents of its words: `prisels`, `nac`."""
        small = [word.lower() for word in words]
        spelt = next((token for token, own in self.whole.items() if own == small), small[0])
        pairs = zip(typed, spelt.ljust(len(typed)), strict=False)
        return "".join(
            x if without_accents(y) != x.lower() else y.upper() if x.isupper() else y
            for x, y in pairs
        )


def learn_contractions(sentences: Iterable[TreebankSentence], analyze: Analyze) -> Contractions:
    """Find a treebank's multiword tokens and clitics.

    A token is divided if it mostly was. A clitic is told by a meaning that no other word has.
    """
    divided: Counter[tuple[str, ...]] = Counter()
    undivided: Counter[str] = Counter()
    ordinary: set[str] = set()  # a name or a foreign word may only look as if it had a clitic
    for sentence in sentences:
        forms = dict(enumerate(word.form.lower() for word in sentence.words))
        for token, places in sentence.multiword_tokens():
            words = [forms.pop(place) for place in places if place in forms]
            divided[(token.lower(), *words)] += len(words) > 1
        undivided.update(forms.values())
        ordinary.update(forms[at] for at in forms if not _is_exotic(sentence.words[at].tags))
    whole: dict[str, list[str]] = {}
    for (token, *words), count in divided.most_common():
        if count > undivided[token]:
            whole.setdefault(token, words)
    plain = {meaning for form in ordinary for meaning in _shared_meanings(analyze, form)}
    endings = {
        (meaning, token.removeprefix(words[0]), words[1])
        for token, words in whole.items()
        if len(words) == 2 and token.startswith(words[0]) and token != words[0]
        for meaning in _shared_meanings(analyze, token)
        - _shared_meanings(analyze, words[0])
        - plain
    }
    return Contractions(dict(sorted(whole.items())), sorted(endings))


def _is_exotic(tags: str) -> bool:
    return tags.startswith(("PROPN", "X"))


def _shared_meanings(analyze: Analyze, form: str) -> set[str]:
    meanings = [set(reading.meanings) for reading in leniently(analyze, form)]
    return set.intersection(*meanings) if meanings else set()
