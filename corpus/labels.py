"""Our labelled sentences as CoNLL-U.

A token is `form`, `form|meanings`, `form|meanings=lemma` or `form|=lemma`. Its label selects among
the word's readings. Where several are left, only what they share is written, so that training takes
any of them as right. Where none is left, as after a change to the grammar, the label stands for
itself and is counted.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from itertools import islice
from pathlib import Path

import crs
from crs.gold.readers import ud_features
from crs.lookup.readings import Meanings

NOT_GIVEN = "_"
_MOST_LISTED = 20
_AS_WRITTEN = {
    "foreign": ("X", "Foreign=Yes"),
    "acronym": ("NOUN", "Abbr=Yes"),
    "name": ("PROPN", NOT_GIVEN),
}
_FORMS_A_LEMMA = 3
_MARKED = {"coll", "arch", "abbr", "conv", "with-jsi"}


class Labels:
    def __init__(self, morphology: crs.Morphology, contractions: Path) -> None:
        rows = (line.split() for line in contractions.read_text(encoding="utf-8").splitlines())
        self._contractions = {row[0]: row[1:] for row in rows if row and row[0] != "#"}
        self._morphology = morphology
        self.counts: Counter[str] = Counter()
        self.unresolved: Counter[str] = Counter()

    def conllu(self, path: Path) -> Iterator[str]:
        for line in path.read_text(encoding="utf-8").splitlines():
            if line.strip() and not line.startswith("#"):
                yield from self._sentence(line.split())

    def report(self) -> str:
        commonest = " ".join(token for token, _ in self.unresolved.most_common(_MOST_LISTED))
        return (
            f"{self.counts['words']:,} words of our own: {self.counts['left open']:,} left open, "
            f"{self.unresolved.total():,} that select no reading. {commonest}"
        )

    def listed_contractions(self) -> Iterator[str]:
        """Each as a sentence without labels, so that the model learns to divide it."""
        for token, words in self._contractions.items():
            yield f"1-{len(words)}\t{token}" + "\t_" * 8 + "\n"
            for number, word in enumerate(words, 1):
                yield f"{number}\t{word.partition('|')[0]}" + "\t_" * 8 + "\n"
            yield "\n"

    def preferences(self, path: Path) -> Iterator[str]:
        """Forms that an unusual lemma shares, each as a sentence that has the other lemma."""
        lines = path.read_text(encoding="utf-8").splitlines()
        unusual = [word for line in lines if not line.startswith("#") for word in line.split()]
        for lemma in unusual:
            shared = (self._usual(form, unusual) for form in self._forms(lemma))
            for form, usual in islice(filter(None, shared), _FORMS_A_LEMMA):
                yield f"1\t{form}\t{usual}" + "\t_" * 7 + "\n\n"

    def _forms(self, lemma: str) -> list[str]:
        try:
            return list(dict.fromkeys(x.form for x in self._morphology.table(lemma)))
        except crs.CrsError:
            return []

    def _usual(self, form: str, unusual: list[str]) -> tuple[str, str] | None:
        readings = (x for x in self._morphology.analyze(form) if x.meanings.isdisjoint(_MARKED))
        lemmas = {reading.lemma for reading in readings}
        others = lemmas.difference(unusual)
        return (form, others.pop()) if len(others) == 1 < len(lemmas) else None

    def _sentence(self, tokens: list[str]) -> Iterator[str]:
        number, is_start = 1, True
        for token in tokens:
            words = self._words(token)
            if len(words) > 1:
                yield (
                    f"{number}-{number + len(words) - 1}\t{token.partition('|')[0]}"
                    + "\t_" * 8
                    + "\n"
                )
            for word in words:
                form, lemma, pos, features = self._columns(word, is_start)
                yield f"{number}\t{form}\t{lemma}\t{pos}\t_\t{features}\t_\t_\t_\t_\n"
                number += 1
            is_start = is_start and not token[0].isalnum()
        yield "\n"

    def _words(self, token: str) -> list[str]:
        form = token.partition("|")[0]
        first, *rest = self._contractions.get(form.lower(), [token])
        return [first.capitalize() if rest and form.istitle() else first, *rest]

    def _columns(self, token: str, is_start: bool) -> tuple[str, str, str, str]:
        form, _, label = token.partition("|")
        selector, _, lemma = label.partition("=")
        meanings = [each for each in selector.split(",") if each]
        self.counts["words"] += 1
        if selector in _AS_WRITTEN:
            return (form, form, *_AS_WRITTEN[selector])
        readings = self._selected(form, meanings, lemma)
        if not readings:
            self.unresolved[token] += 1
            stated = Meanings(each for each in meanings if not each.startswith("!"))
            tags = self._morphology.tag(crs.Reading(form, lemma, stated), "ud").split("|")
            pos = NOT_GIVEN if tags[0] == "X" else tags[0]
            return form, lemma or NOT_GIVEN, pos, "|".join(tags[1:]) or NOT_GIVEN
        if is_start:  # many a word is a surname too, but a name would have been labelled as one
            readings = [each for each in readings if "prop" not in each.meanings] or readings
        self.counts["left open"] += len(readings) > 1
        return (form, *self._shared(readings))

    def _selected(self, form: str, meanings: list[str], lemma: str) -> list[crs.Reading]:
        def fits(reading: crs.Reading) -> bool:
            holds = ((x.lstrip("!") in reading.meanings) != x.startswith("!") for x in meanings)
            return all(holds) and lemma in ("", reading.lemma)

        readings = list(filter(fits, self._morphology.analyze(form, guess=True)))
        # A reading that the grammar has gained since is most often a rare one.
        plain = [each for each in readings if each.meanings.isdisjoint(_MARKED)]
        return plain or readings

    def _shared(self, readings: list[crs.Reading]) -> tuple[str, str, str]:
        lemmas = {reading.lemma for reading in readings}
        tags = [ud_features(self._morphology.tag(reading, "ud")) for reading in readings]
        values = {
            name: ",".join(sorted({value for each in tags for value in each[name]}))
            for name in sorted(tags[0])
            if all(name in each for each in tags)
        }
        pos = values.pop("")
        features = "|".join(f"{name}={value}" for name, value in values.items())
        lemma = lemmas.pop() if len(lemmas) == 1 else NOT_GIVEN
        return lemma, pos, features or NOT_GIVEN
