"""A morphology's glosses of words and of running text: it joins `explain.gloss` to the tagger."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cached_property
from itertools import chain
from typing import TYPE_CHECKING

from crs.base import limits
from crs.base.characters import clean
from crs.errors import RequestError
from crs.explain.gloss.sentences import GlossedSentence, Glossing
from crs.lookup.readings import Reading
from crs.lookup.spellings import cleaned_word

if TYPE_CHECKING:
    from crs.tagger.tagging import Tagger
    from crs.workbench.running_text import Texts


class Glossist:
    """`analyze` takes a word and whether to guess. `texts` is only called for a sentence."""

    def __init__(
        self,
        glossing: Glossing,
        analyze: Callable[[str, bool], Sequence[Reading]],
        texts: Callable[[], Texts],
    ) -> None:
        self._glossing, self._analyze, self._texts = glossing, analyze, texts

    def of_typed(self, typed: str, guess: bool) -> tuple[list[GlossedSentence], bool]:
        """A word as one example, or the sentences of a text; and whether it was a text."""
        text = clean(typed).strip()
        is_long = len(text) > limits.WORD_LENGTH
        if len(text.split()) > 1 and (is_long or not self._analyze(text, False)):
            return list(self.of_text([text], guess)), True
        word = cleaned_word(text)
        return [self._glossing.of_lone_word(word, self._analyze(word, guess))], False

    def of_text(self, pieces: Iterable[str], guess: bool) -> Iterator[GlossedSentence]:
        """The sentences of a text that comes in pieces."""
        for sentence in chain.from_iterable(self._texts().lexicon().splitter().blocks(pieces)):
            text = "".join(map(str.__add__, sentence.texts, sentence.gaps))
            readings = self._readings(sentence.forms, guess)
            yield self._glossing.of_sentence(text, sentence.forms, readings)

    def _readings(self, words: list[str], guess: bool) -> list[Sequence[Reading]]:
        """A model chooses one reading for each word, and guesses where it must."""
        from crs.text.words import leniently

        if self._tagger:
            return [[each.reading] for each in next(self._tagger.tag_words([words]))]
        return [leniently(lambda each: self._analyze(each, guess), word) for word in words]

    @cached_property
    def _tagger(self) -> Tagger | None:
        try:
            return self._texts().tagger(None, False)
        except RequestError:
            return None
