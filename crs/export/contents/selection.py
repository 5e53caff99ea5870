"""What an export holds: the chosen lemmas, to a depth, and a record of what it leaves out."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, contextmanager
from copy import copy
from functools import cached_property
from typing import TypeVar

from crs.base.characters import printable
from crs.core import rewriting
from crs.errors import RequestError, did_you_mean
from crs.language.formation.closure import Closure
from crs.language.formation.rules import Lexeme
from crs.lookup.derived.listing import descendants, with_listed
from crs.lookup.interpreter import Interpreter
from crs.lookup.search.forward import Paradigm
from crs.lookup.search.label_graph import named_cycles
from crs.lookup.spellings import cleaned_word

# Opens a bar with a title and a total, and gives the function that advances it.
Progress = Callable[[str, float | None], AbstractContextManager[Callable[[float], None]]]
_Item = TypeVar("_Item")

_ITEMS_A_STEP = 200
_MOST_NAMED = 3


@contextmanager
def no_progress(title: str, total: float | None) -> Iterator[Callable[[float], None]]:
    yield lambda amount: None


class Selection:
    """The lemmas of one export, and the interpreter that inflects them.

    `notes` say, a sentence each, what the engine knows and the export does not hold.
    """

    def __init__(
        self,
        interpreter: Interpreter,
        lemmas: Iterable[str] | None,
        depth: int | None,
        progress: Progress,
        file_name: str = "",
        *,
        wants_derived: bool = True,
    ) -> None:
        """Without `wants_derived`, only a `depth` adds derived words to a whole lexicon."""
        if depth is not None and (not isinstance(depth, int) or depth < 0):
            raise RequestError(f"the depth is a whole number, 0 or more, not {depth!r}")
        self.interpreter = interpreter
        self.description = interpreter.description
        self.name = self.description.recipe.name.replace("\\", "/").rpartition("/")[2]
        self.title = f"The morphology {self.name}, exported by crs."
        self.file_name = file_name
        self.depth = depth
        self.is_whole = lemmas is None
        self.lemmas = self._all() if lemmas is None else self._chosen(lemmas)
        self.notes: list[str] = []
        self.cut: dict[tuple[str, str], None] = {}
        self._progress = progress
        if closure := self.description.closure:
            self._list_derived(closure, wants_derived)

    def _list_derived(self, closure: Closure, is_wanted: bool) -> None:
        """Go on with a description that lists the derived words among the lemmas."""
        if self.is_whole:
            depth = self.depth if is_wanted else self.depth or 0
            links, left_out = descendants(closure, closure.listed_lexemes(), depth)
            lexemes = [link.derived for link in links]
            self.notes += filter(None, [left_out])
        else:
            lexemes = [Lexeme(*x) for lemma in self.lemmas for x in self.interpreter.lexemes(lemma)]
        self.description = with_listed(self.description, lexemes)
        self.interpreter = Interpreter(self.description)
        self.lemmas = self._all() if self.is_whole else self._cited(closure)

    def _cited(self, closure: Closure) -> list[str]:
        """The chosen lemmas, of which a derived one may have been given in its underlying form."""
        knows = self.interpreter.knows
        return list(dict.fromkeys(x if knows(x) else closure.lemma(x) for x in self.lemmas))

    def underlying(self) -> Selection:
        """The same lemmas, with the same notes, as they are before the sound rules."""
        bare = copy(self)
        bare.interpreter = self.interpreter.without_phonology
        bare.description = bare.interpreter.description
        return bare

    def counted(self, title: str, items: Iterable[_Item], total: int | None) -> Iterator[_Item]:
        """The items, moving a progress bar as they are taken."""
        with self._progress(title, total) as advance:
            for number, item in enumerate(items, 1):
                yield item
                if number % _ITEMS_A_STEP == 0:
                    advance(_ITEMS_A_STEP)

    def each_lemma(self, title: str = "Inflecting") -> Iterator[str]:
        return self.counted(title, self.lemmas, len(self.lemmas))

    @cached_property
    def cyclic_entries(self) -> list[tuple[str, str]]:
        cyclic = self.interpreter.forward.cyclic_labels
        return [
            (lemma, label)
            for lemma in (self.lemmas if cyclic else ())
            for label in self.description.labels(lemma)
            if label in cyclic
        ]

    def paradigm(self, lemma: str, label: str) -> Paradigm:
        """All that an entry generates within the depth."""
        if self.depth is None or label not in self.interpreter.forward.cyclic_labels:
            return self.interpreter.forward.paradigm(lemma, label)
        cells = self.interpreter.cells_within(lemma, label, self.depth)
        return Paradigm(lemma, [(meanings, "", form) for meanings, form in cells])

    def bound_cycles(self, entries: Iterable[tuple[str, str]], obstacle: str) -> None:
        """Note the entries that the depth cuts short. With no depth, refuse an endless one."""
        for lemma, label in entries:
            if self.depth is not None:
                if self.outruns(lemma, label, self.depth):
                    self.cut[lemma, label] = None
            elif self.interpreter.is_infinite(lemma, label):
                raise RequestError(
                    f"{lemma} has no last form: it goes round {self._cycles([label])}, "
                    f"{obstacle}. Say how often with --depth, such as --depth 1"
                )
        if self.cut:
            lemmas = _some(list(dict.fromkeys(lemma for lemma, _ in self.cut)), ", ")
            named = self._cycles([label for _, label in self.cut])
            often = {0: "", 1: " more than once"}.get(self.depth or 0)
            often = f" more than {self.depth} times" if often is None else often
            self.notes.append(f"Left out: the forms of {lemmas} that go round {named}{often}.")

    def outruns(self, lemma: str, label: str, laps: int) -> bool:
        """Whether an entry can reach a state that it does not reach in so many laps."""
        system = self.description.system

        def steps(state: rewriting.State) -> Iterator[rewriting.Step]:
            return rewriting.collecting_steps(system, state)

        start = rewriting.entry_state(system, lemma, label, frozenset())
        states = set(rewriting.explore(start, steps, laps))
        return any(step.state not in states for state in states for step in steps(state))

    def note_spellings(self) -> None:
        """Note the readings that come from a word's look, and from no entry."""
        settings = self.description.settings
        kinds = []
        if settings.shapes:
            kinds.append("words known by their shape, such as numbers")
        if settings.hyphen:
            kinds.append("hyphenated words that are not entries")
        if settings.prefixes or settings.clitics:
            kinds.append("words with a prefix or clitic")
        if kinds and self.is_whole:
            self.notes.append(f"Left out: {'; '.join(kinds)}; capitalised spellings.")

    def heading(self, comment: str) -> list[str]:
        """The title and the notes, as lines that start with a comment sign."""
        return [f"{comment}{printable(line)}\n" for line in (self.title, *self.notes)]

    def _cycles(self, labels: list[str]) -> str:
        found = named_cycles(self.description.system, labels)
        return f"the {'cycles' if len(found) > 1 else 'cycle'} {_some(found, '; ')}"

    def _all(self) -> list[str]:
        if self.description.recipe.start is not None:
            raise RequestError("under a start label every word is an entry; name some lemmas")
        return sorted(self.description.dictionary)

    def _chosen(self, lemmas: Iterable[str]) -> list[str]:
        typed = [lemmas] if isinstance(lemmas, str) else lemmas
        chosen = list(dict.fromkeys(map(cleaned_word, typed)))
        for lemma in chosen:
            if not self.interpreter.knows(lemma):
                raise UnknownLemmaError(f"{lemma!r} is in no lexicon. {self._hint(lemma)}")
        return chosen

    def _hint(self, word: str) -> str:
        lemmas = dict.fromkeys(lemma for lemma, _ in self.interpreter.readings(word))
        if lemmas:
            return f"It is a form of {' and of '.join(lemmas)}."
        initial = word[:1].casefold()
        alike = (each for each in self.description.dictionary if each[0].casefold() == initial)
        return did_you_mean(word, alike, "Add it with -l FILE.")


class UnknownLemmaError(RequestError):
    """A lemma that was chosen has no entry."""


def _some(names: list[str], separator: str) -> str:
    more = len(names) - _MOST_NAMED
    return separator.join(names[:_MOST_NAMED]) + (f" and {more:,} more" if more > 0 else "")
