"""What the tagger returns. A sentence keeps plain lists, and makes its words when asked."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from itertools import accumulate
from typing import NamedTuple, overload

from crs import display
from crs.lookup.readings import UNKNOWN, Reading, Readings
from crs.tagger.reasons import Choice, Derivation
from crs.tagger.words import Candidate, Word
from crs.text.sentences import Sentence


class Context(NamedTuple):
    """How the morphology writes a reading's XPOS, and derives it."""

    xpos: Callable[[Reading], str]
    derivation: Derivation


class Choices(NamedTuple):
    """For each word of a sentence, the place of its chosen candidate, and its probability."""

    words: list[Word]
    ranks: list[int]
    confidences: list[float]
    explain: Callable[[list[Word], int], Choice]


class TaggedWord:
    """A word with its chosen reading. Words of one multiword token share its offsets."""

    __slots__ = ("_place", "_sentence")

    def __init__(self, sentence: TaggedSentence, place: int) -> None:
        self._sentence = sentence
        self._place = place

    def __repr__(self) -> str:
        return f"<{self.form}: {self.lemma} {self.reading.meanings} {self.confidence:.0%}>"

    @property
    def form(self) -> str:
        """The word in plain letters. `reading.form` has its accents too, if they were ignored."""
        return self._word.form

    @property
    def start(self) -> int:
        return self._sentence.starts[self._token]

    @property
    def end(self) -> int:
        return self.start + len(self._sentence.source.texts[self._token])

    @property
    def reading(self) -> Reading:
        """For a foreign or unreadable word it has no meanings, and the source "unknown"."""
        return self._candidate.reading

    @property
    def readings(self) -> Readings:
        """All the readings that were weighed, the chosen one among them."""
        return Readings(each for each, _ in self._word.candidates if each.source != UNKNOWN)

    @property
    def lemma(self) -> str:
        return self.reading.lemma

    @property
    def upos(self) -> str:
        return self._candidate.upos

    @property
    def feats(self) -> str:
        return self._candidate.feats

    @property
    def xpos(self) -> str:
        return self._sentence.context.xpos(self.reading)

    @property
    def confidence(self) -> float:
        return self._sentence.choices.confidences[self._place]

    def explain(self) -> Choice:
        """The rival readings, the reasons that decided, and the derivation."""
        choices = self._sentence.choices
        return choices.explain(choices.words, self._place)

    @property
    def _word(self) -> Word:
        return self._sentence.choices.words[self._place]

    @property
    def _candidate(self) -> Candidate:
        return self._word.candidates[self._sentence.choices.ranks[self._place]]

    @property
    def _token(self) -> int:
        tokens = self._sentence.tokens
        return self._place if tokens is None else tokens[self._place]


class TaggedSentence(Sequence[TaggedWord]):
    """The words of a sentence. `tokens` has the token of each, if there is a multiword token."""

    def __init__(
        self, source: Sentence, tokens: list[int] | None, choices: Choices, context: Context
    ) -> None:
        self.source = source
        self.tokens = tokens
        self.choices = choices
        self.context = context

    def __len__(self) -> int:
        return len(self.choices.words)

    @overload
    def __getitem__(self, place: int) -> TaggedWord: ...

    @overload
    def __getitem__(self, place: slice) -> list[TaggedWord]: ...

    def __getitem__(self, place: int | slice) -> TaggedWord | list[TaggedWord]:
        places = range(len(self))[place]
        if isinstance(places, range):
            return [TaggedWord(self, each) for each in places]
        return TaggedWord(self, places)

    def __repr__(self) -> str:
        return display.drawn(self, "text").rstrip("\n")

    def _repr_html_(self) -> str:
        return display.drawn(self, "html")

    @property
    def text(self) -> str:
        """As it was written, without the space around it."""
        texts, gaps = self.source.texts, [*self.source.gaps[:-1], ""]
        return "".join(map(str.__add__, texts, gaps))

    def conllu(self) -> str:
        return display.drawn(self, "conllu")

    @cached_property
    def starts(self) -> list[int]:
        """The offset of each token."""
        lengths = map(len, map(str.__add__, self.source.texts, self.source.gaps))
        return list(accumulate(lengths, initial=self.source.start))
