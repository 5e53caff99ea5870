"""What an index knows of patterns apart from their entries: enough to inflect a guessed lemma.

Two things are asked about blogerka, and neither needs the rules.

1. Which patterns do the lemmas in -erka, -rka and -ka have? A map of all lemmas, each spelt
   backward, has those of one ending side by side.
2. What would blogerka's forms be in such a pattern? Its rules look at a word's last few letters
   only, and the compiler has noted which class those give: every -rka that is declined as žena has
   the class of sirka. Where no entry has shown that, the answer is None, and the rules must be run.
"""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator, Mapping
from functools import cache
from typing import TYPE_CHECKING, NamedTuple

from crs.base.memory import Memory
from crs.compiled.container import pack_records
from crs.compiled.groups import Numbering
from crs.compiled.index import Index
from crs.compiled.sections import Decoder, Map, finite_state_map
from crs.core.system import clash
from crs.learn.guess.alphabet import Alphabet, capitalisation
from crs.learn.guess.lemma_conditions import lemma_test, plain_takes
from crs.learn.guess.patterns import Electorate, Voter
from crs.lookup.hints import EntryForms
from crs.lookup.readings import Reading
from crs.lookup.search.label_graph import required_endings

if TYPE_CHECKING:
    from crs.language.description import Description

_REMEMBERED_ENDINGS = 10_000


class _Pattern(NamedTuple):
    voter: Voter
    # A lemma with none of these has no forms.
    endings: tuple[str, ...]
    classes_by_ending: dict[str, int]


class Patterns:
    def __init__(self, index: Index) -> None:
        self._index = index
        container = index.container
        container.verify()
        with container.reading():
            self._lemmas = Map(container, "lemmas backward")
            self._records = Decoder(container, "labels", _decoded)
            labels, opened, groups, self._kinds, letters = json.loads(
                bytes(container.sections["electorate"])
            )
            self._numbers = {label: number for number, label in enumerate(labels)}
            self._open = dict.fromkeys(labels[number] for number in opened)
            self._groups = [[labels[number] for number in group] for group in groups]
            is_word = Alphabet(letters).is_word
        self._category_of = index.vocabulary.category_of
        self._is_checked = False
        self._counts = Memory(self._new_counts, _REMEMBERED_ENDINGS)
        self.electorate = Electorate(self._open, self._voter, self._examples, is_word)

    def labels(self, lemma: str) -> list[str]:
        group = self._lemmas.number_of(_key(lemma))
        with self._index.container.reading():
            return [] if group is None else self._groups[group]

    def cell(self, lemma: str, label: str, requested: frozenset[str]) -> list[Reading] | None:
        voter, endings, _ = self._pattern(label)
        if not lemma.endswith(endings) or clash(requested | voter.inherent, self._category_of):
            return []
        number = self._class_of(lemma, label)
        return None if number is None else self._index.cell_in_class(lemma, number, requested)

    def entry(self, lemma: str, label: str) -> EntryForms | None:
        voter, endings, _ = self._pattern(label)
        if not lemma.endswith(endings):
            return EntryForms(voter.cells, voter.inherent, [])
        number = self._class_of(lemma, label)
        return None if number is None else self._index.entry_in_class(lemma, number, voter.cells)

    def require_labels_of(self, description: Description) -> None:
        """The rules are about to be given our labels."""
        if not self._is_checked and not self._numbers.keys() <= description.patterns.keys():
            raise self._index.container.damaged()
        self._is_checked = True

    def _class_of(self, lemma: str, label: str) -> int | None:
        if label in (own := self.labels(lemma)):
            return dict(zip(own, self._index.classes_of(lemma), strict=False)).get(label)
        classes = self._pattern(label).classes_by_ending
        endings = (lemma[start:] for start in range(len(lemma), 0, -1))
        return next((classes[ending] for ending in endings if ending in classes), None)

    def _voter(self, label: str) -> Voter:
        return self._pattern(label).voter

    def _pattern(self, label: str) -> _Pattern:
        return self._records[self._numbers[label]]

    def _examples(self, lemma: str) -> Iterator[Mapping[str, int]]:
        """As `Endings.examples`. A capitalisation that no lemma has follows them all."""
        kind, letters = str(capitalisation(lemma)), _backward(lemma)
        kinds = kind if kind in self._kinds else self._kinds
        for length in range(len(letters), -1, -1):
            counts = [self._counts[each + letters[:length]] for each in kinds]
            if any(counts):
                yield sum(counts, Counter[str]())

    def _new_counts(self, start: str) -> Counter[str]:
        counts = Counter[str]()
        groups = self._lemmas.tally(start.encode("utf-8", "surrogatepass"))
        with self._index.container.reading():
            for group, count in groups.items():
                counts.update({x: count for x in self._groups[group] if x in self._open})
        return counts


def lemma_sections(description: Description) -> dict[str, bytes]:
    """The lemmas by their endings, and the `electorate` that says which labels each has."""
    from crs.learn.guess.endings import Endings, open_labels

    numbers = {label: number for number, label in enumerate(description.patterns)}
    endings = Endings(description.dictionary, open_labels(description))
    groups = Numbering[tuple[str, ...]]()
    lemmas = sorted((_key(lemma), groups[own]) for lemma, own in description.dictionary.items())
    electorate = [
        list(numbers),
        [numbers[label] for label in endings.labels],
        [[numbers[label] for label in group] for group in groups.listed],
        "".join(map(str, endings.capitalisations)),
        "".join(sorted(endings.letters)),
    ]
    return {"lemmas backward": finite_state_map(lemmas), "electorate": _encoded(electorate)}


def label_section(
    description: Description, classes_by_ending: Mapping[str, Mapping[str, int]]
) -> dict[str, bytes]:
    takes = cache(plain_takes)
    records = [
        [
            pattern.cells,
            sorted(pattern.inherent),
            takes(pattern.usage) if pattern.is_general else [],
            list(map(sorted, pattern.usage.seldom)),
            sorted(required_endings(description.system, label)),
            classes_by_ending.get(label, {}),
        ]
        for label, pattern in description.patterns.items()
    ]
    return {"labels": pack_records(list(map(_encoded, records)))}


def _encoded(value: object) -> bytes:
    return json.dumps(value, separators=(",", ":")).encode()


def _key(lemma: str) -> bytes:
    """Its capitalisation, its letters from the end, and then what tells Mac from MAC."""
    capitals = "" if lemma.islower() else "".join([c if c.lower() != c else " " for c in lemma])
    key = f"{capitalisation(lemma)}{_backward(lemma)}{capitals.rstrip(' ')}"
    return key.encode("utf-8", "surrogatepass")


def _backward(lemma: str) -> str:
    """Unicode would lower İ to two characters, and Σ by its place."""
    small = lemma if lemma.islower() else "".join([c if c == "İ" else c.lower() for c in lemma])
    return f"{small[::-1]}\n"


def _decoded(record: bytes) -> _Pattern:
    cells, inherent, takes, seldom, endings, classes = json.loads(record)
    voter = Voter(
        tuple(cells), frozenset(inherent), lemma_test(takes), tuple(map(frozenset, seldom))
    )
    return _Pattern(voter, tuple(endings), classes)
