"""The engine that runs the rules for each word."""

from __future__ import annotations

from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from typing import TYPE_CHECKING

from crs.base.graphs import reachable
from crs.core import rewriting
from crs.core.system import System
from crs.errors import LimitError
from crs.language.description import Description
from crs.language.reading.features import Selector
from crs.lookup.readings import LEXICON, Meanings, Reading
from crs.lookup.search.backward import BackwardSearch, Cells
from crs.lookup.search.forward import ForwardSearch
from crs.lookup.search.probes import end_change
from crs.lookup.search.rewrites import Rewrites
from crs.lookup.vocabulary import Declared, Vocabulary
from crs.phonology.cascade import Phonology
from crs.phonology.segments import Segmenter

if TYPE_CHECKING:
    from crs.lookup.derived.search import DerivedSearch
    from crs.lookup.surface import SurfaceEntries, SurfaceParadigms
    from crs.lookup.underlying.search import LexiconSearch


class Interpreter:
    """Answers by the rules, with the fast searches wherever they apply.

    Its `lemma` is as a user cites it, and a `word` as D holds it and the rules take it.

    The two differ only for a derived word under sound rules: lovable and love+able.
    """

    def __init__(self, description: Description) -> None:
        self.description = description
        self.vocabulary = Vocabulary(_declared(description))
        self.rewrites = Rewrites()

    @cached_property
    def backward(self) -> BackwardSearch | SurfaceEntries:
        """From a surface form to entries."""
        if not self.description.phonology:
            return self.underlying_backward
        from crs.lookup.surface import SurfaceEntries

        listed, underlying = self._from_lexicon, self.underlying_backward
        return SurfaceEntries(self.description, listed, underlying, self._entry_labels)

    @cached_property
    def forward(self) -> ForwardSearch | SurfaceParadigms:
        """From an entry to its surface forms."""
        if not self.description.phonology:
            return self.underlying_forward
        from crs.lookup.surface import SurfaceParadigms

        return SurfaceParadigms(self.underlying_forward, self.description.phonology)

    @cached_property
    def underlying_backward(self) -> BackwardSearch:
        # With sound rules the lexicon's search gives surface forms, and so cannot stand in.
        other_way = None if self.description.phonology else lambda: self._from_lexicon
        return BackwardSearch(self.description.system, self._entry_labels, self.rewrites, other_way)

    @cached_property
    def underlying_forward(self) -> ForwardSearch:
        return ForwardSearch(self.description.system, self.rewrites)

    @cached_property
    def without_phonology(self) -> Interpreter:
        """An interpreter whose forms are the underlying ones."""
        return self._with(replace(self.description, phonology=Phonology((), Segmenter(), ())))

    @cached_property
    def derived(self) -> DerivedSearch | None:
        """The search over derived words too, if there are `derive` lines."""
        if (formation := self.description.formation) is None:
            return None
        from crs.lookup.derived.search import DerivedSearch

        return DerivedSearch(self.description, formation, self.underlying_backward, self.rewrites)

    @cached_property
    def entry_count(self) -> int:
        """About how many lemmas an index would hold."""
        if self.description.formation is None:
            return len(self.description.dictionary)
        from crs.lookup.derived.listing import expected_count

        return len(self.description.dictionary) + expected_count(self.description)

    def with_derived_listed(self) -> Interpreter:
        """One whose dictionary lists the derived words too; a LimitError if they have no end."""
        from crs.lookup.derived.listing import wholly_listed

        return Interpreter(wholly_listed(self.description))

    def narrowed(self, lemmas: Iterable[str]) -> Interpreter:
        """One whose dictionary has only these lemmas, and the rules that their labels lead to."""
        system, known = self.description.system, self.description.dictionary
        dictionary = {lemma: known[lemma] for lemma in lemmas if lemma in known}
        labels = (label for own in dictionary.values() for label in own)

        def onward(label: str) -> Iterator[str]:
            return (x for rule in system.by_label.get(label, ()) for x in rule.continuations)

        reached = (system.by_label.get(label, ()) for label in reachable(labels, onward))
        rules = {id(rule): rule for each in reached for rule in each}
        part = System(rules.values(), system.category_of, system.boundary)
        return self._with(replace(self.description, system=part, dictionary=dictionary))

    def lexemes(self, lemma: str) -> Sequence[tuple[str, str]]:
        """A lemma's pairs (word, label) in D."""
        if self.derived:
            return self.derived.lexemes(lemma)
        return [(lemma, label) for label in self.description.labels(lemma)]

    def labels(self, lemma: str) -> Sequence[str]:
        if self.derived:
            return list(dict.fromkeys(label for _, label in self.derived.lexemes(lemma)))
        return self.description.labels(lemma)

    def words(self, lemma: str, label: str) -> list[str]:
        """What the rules take for a lemma with a label, which may be a guessed one."""
        if self.derived is None or label in self.description.dictionary.get(lemma, ()):
            return [lemma]
        return [word for word, own in self.derived.lexemes(lemma) if own == label] or [lemma]

    def knows(self, lemma: str) -> bool:
        return bool(self.labels(lemma))

    def entries(self, form: str) -> list[tuple[str, str, Cells]]:
        """Each (word, label) of D that gives a surface form, with the meanings, in no order."""
        if self.derived:
            return self.derived.entries(form)
        has_dictionary = self.description.recipe.start is None
        return self.backward.entries(form, self.description.dictionary if has_dictionary else None)

    def readings(self, word: str) -> Sequence[tuple[str, Meanings]]:
        entries = self.entries(word)
        if self.derived and self.description.phonology:
            cited = self.derived.closure.lemma
            entries = [(cited(own), label, cells) for own, label, cells in entries]
        return self.vocabulary.in_order(
            (lemma, cell) for lemma, _, cells in entries if lemma for cell in cells
        )

    def forms(self, lemma: str, requested: frozenset[str]) -> Sequence[tuple[str, Meanings]]:
        forms = (
            (reading.form, reading.meanings)
            for label in self.labels(lemma)
            for reading in self.entry_forms(lemma, label, requested)
        )
        return list(dict.fromkeys(forms))

    def completed(self, label: str, requested: frozenset[str]) -> frozenset[str]:
        """A request with the inherent features of an entry, which it may leave out."""
        return requested | self.description.patterns[label].inherent

    def entry_forms(
        self, lemma: str, label: str, requested: frozenset[str], source: str = LEXICON
    ) -> list[Reading]:
        meanings = self.completed(label, requested)
        system, phonology = self.description.system, self.description.phonology
        underlying = (
            each
            for word in self.words(lemma, label)
            for each in rewriting.synthesise(system, word, label, meanings)
        )
        forms = dict.fromkeys(form for each in underlying for form in phonology.surface(each))
        return [Reading(form, lemma, self.vocabulary.meanings(meanings), source) for form in forms]

    def entry_paradigm(
        self, lemma: str, label: str, source: str = LEXICON, laps: int | None = None
    ) -> list[Reading]:
        """Every form of an entry. `laps` bounds the cycles of one that has no end."""
        cells: list[tuple[frozenset[str], str]] = []
        for word in self.words(lemma, label):
            if laps is None:
                paradigm = self.forward.paradigm(word, label)
                forms = paradigm.forms(word)
                cells += [(meanings, forms[number]) for meanings, number in paradigm.cells]
            else:
                cells += self.cells_within(word, label, laps)
        return [
            Reading(form, lemma, self.vocabulary.meanings(meanings), source)
            for meanings, form in dict.fromkeys(cells)
        ]

    def first_paradigm(self, lemma: str, label: str) -> list[Reading]:
        """An entry's forms; of an entry that has no end, those of one lap round its cycles."""
        return self.entry_paradigm(lemma, label, laps=1 if self.is_infinite(lemma, label) else None)

    def cells_within(self, word: str, label: str, laps: int) -> list[tuple[frozenset[str], str]]:
        """The meanings and surface forms of derivations that go round no cycle more often."""
        cells = rewriting.generate(self.description.system, word, label, laps)
        surface = self.description.phonology.surface
        return [(meanings, form) for meanings, each in cells for form in surface(each)]

    def underlying_forms(
        self, word: str, label: str, meanings: frozenset[str], form: str
    ) -> list[str]:
        """The underlying forms of one reading. If they have no end, a shortest stands for all."""
        phonology = self.description.phonology
        if not phonology:
            return [form]
        if label in self.forward.cyclic_labels:
            sources = self._from_lexicon.sources(form, {word: (label,)})
            return [each.underlying for each in sources if each.meanings == meanings]
        underlying = rewriting.synthesise(self.description.system, word, label, meanings)
        return [each for each in underlying if phonology.gives(each, form)]

    def is_infinite(self, lemma: str, label: str) -> bool:
        """Whether an entry goes round a cycle until a limit stops it."""
        if label not in self.forward.cyclic_labels:
            return False
        try:
            for word in self.words(lemma, label):
                self.underlying_forward.paradigm(word, label)
        except LimitError:
            return True
        return False

    def _with(self, description: Description) -> Interpreter:
        """One for a description with some of the same rules, whose rewrites it shares."""
        other = Interpreter(description)
        other.rewrites = self.rewrites
        return other

    @property
    def _entry_labels(self) -> Container[str]:
        start = self.description.recipe.start
        return self.description.patterns if start is None else {start}

    @cached_property
    def _from_lexicon(self) -> LexiconSearch:
        from crs.lookup.underlying.search import LexiconSearch
        from crs.lookup.underlying.stems import Stemmer

        system, cyclic = self.description.system, self.underlying_forward.cyclic_labels
        stemmer = Stemmer(system, self.rewrites.between, end_change, cyclic)
        return LexiconSearch(self.description, stemmer)


def _declared(description: Description) -> Declared:
    """A description's meanings and settings as the plain data that an index can hold too."""
    features, settings = description.features, description.settings

    def listed(selector: Selector) -> list[list[str]]:
        return [features.ordered(cell) for cell in selector]

    return Declared(
        list(features.position),
        {name: list(values) for name, values in features.categories.items()},
        {name: listed(selector) for name, selector in features.types.items()},
        listed(settings.open_classes),
        [(variable.pattern, features.ordered(cell)) for variable, cell in settings.shapes],
        {capital: list(smalls) for capital, smalls in settings.capitals.items()},
        settings.hyphen,
        listed(settings.bound),
        [(listed(first), repeats, listed(last)) for first, repeats, last in settings.compounds],
        phrases=settings.phrases,
        prefixes=[(variable.pattern, listed(hosts)) for variable, hosts in settings.prefixes],
        clitics=[(form, features.ordered(c), listed(hosts)) for form, c, hosts in settings.clitics],
    )
