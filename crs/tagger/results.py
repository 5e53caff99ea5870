"""What the tagger returns. A sentence keeps plain lists, and makes its words when asked."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import cached_property, lru_cache
from itertools import accumulate, repeat
from typing import overload

from crs.base import display
from crs.base.characters import printable
from crs.lookup.readings import UNKNOWN, Meanings, Reading, Readings
from crs.tagger.choosing import Choices
from crs.tagger.reasons import Choice, Derivation, explain
from crs.tagger.words import feats_of, upos_of
from crs.text.sentences import Sentence

_REMEMBERED = 10_000


class MorphologyView:
    """How the morphology writes a reading's XPOS and derives it, and the `features` it has."""

    def __init__(
        self, xpos: Callable[[Reading], str], derivation: Derivation, features: frozenset[str]
    ) -> None:
        self.features = features
        self.derivation = derivation
        self._xpos = xpos
        self.columns = lru_cache(_REMEMBERED)(self._columns)

    def _columns(self, tags: str, meanings: Meanings) -> tuple[str, str, str]:
        """UPOS, XPOS and FEATS."""
        return upos_of(tags), self._xpos(Reading("", "", meanings)), feats_of(tags)


class TaggedWord:
    """A word with its chosen reading. Words of one multiword token share its offsets."""

    __slots__ = ("_place", "_rank", "_sentence", "_word")

    def __init__(self, sentence: TaggedSentence, place: int) -> None:
        self._sentence = sentence
        self._place = place
        self._word, self._rank = sentence.choices.words[place], sentence.choices.ranks[place]

    def __repr__(self) -> str:
        return printable(
            f"<{self.form}: {self.lemma} {self.reading.meanings} {self.confidence:.0%}>"
        )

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
        """The chosen reading.

        For a foreign or unreadable word it has no meanings, and the source "unknown".
        """
        return self._word.readings[self._rank]

    @property
    def readings(self) -> Readings:
        """All the readings that were weighed, the chosen one among them."""
        return Readings(each for each in self._word.readings if each.source != UNKNOWN)

    @property
    def lemma(self) -> str:
        return self._word.readings[self._rank].lemma

    @property
    def upos(self) -> str:
        return upos_of(self._tags)

    @property
    def feats(self) -> str:
        return feats_of(self._tags)

    @property
    def xpos(self) -> str:
        return self._sentence.context.columns(self._tags, self.reading.meanings)[1]

    @property
    def confidence(self) -> float:
        return self._sentence.choices.confidences[self._place]

    def explain(self) -> Choice:
        """The rival readings, the reasons that decided, and the derivation."""
        return explain(self._sentence.choices, self._place, self._sentence.context.derivation)

    @property
    def _tags(self) -> str:
        return self._word.ambiguity.tags[self._rank]

    @property
    def _token(self) -> int:
        tokens = self._sentence.tokens
        return self._place if tokens is None else tokens[self._place]


class TaggedSentence(Sequence[TaggedWord]):
    """The words of a sentence. `tokens` has the token of each, if there is a multiword token."""

    def __init__(
        self, source: Sentence, tokens: list[int] | None, choices: Choices, context: MorphologyView
    ) -> None:
        self.source = source
        self.tokens = tokens
        self.choices = choices
        self.context = context

    def __len__(self) -> int:
        return len(self.choices.words)

    def __iter__(self) -> Iterator[TaggedWord]:
        return map(TaggedWord, repeat(self), range(len(self)))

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
