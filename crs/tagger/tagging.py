"""The tagger that users hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import accumulate, chain
from operator import mul
from typing import TypeVar

from crs.base import garbage_collection
from crs.base.characters import without_accents
from crs.base.memory import Memory
from crs.errors import RequestError
from crs.lookup.readings import LEXICON
from crs.tagger.lattice import MARGIN, Lattice
from crs.tagger.model import Model
from crs.tagger.reasons import Choice, explain
from crs.tagger.results import Choices, MorphologyView, TaggedSentence
from crs.tagger.words import Word, Words
from crs.text.sentences import Sentence
from crs.text.tokens import cut_between_tokens
from crs.text.treebank import TreebankSentence
from crs.text.typeset import plain
from crs.text.words import WordSource

_Item = TypeVar("_Item")
# Enough words for numpy's fixed costs not to matter, and few enough for the processor's cache.
BATCH_WORDS = 4_000
# Unknown words in a row have many more pairs of candidates, which take the memory.
_BATCH_EDGES = 150_000
_PIECE = 1 << 16


class Tagger:
    """Chooses one reading for each word. Get one from `Morphology.tagger`."""

    def __init__(self, lexicon: WordSource, model: Model, context: MorphologyView) -> None:
        self.splitter = lexicon.splitter()
        self._model = model
        self._context = context
        self._words = Words(lexicon)
        whole, endings = model.contractions
        self._contracted = {*whole, *map(without_accents, whole)}
        self._clitics = tuple(ending for _, ending, _ in endings)
        self._division = Memory(self._new_division).__getitem__

    def tag(self, text: str) -> list[TaggedSentence]:
        """The sentences of a text."""
        return list(self.stream(text))

    def stream(self, text: str | Iterable[str]) -> Iterator[TaggedSentence]:
        """The sentences of a text that comes in any pieces, such as an open file's lines."""
        pieces = cut_between_tokens(_in_even_pieces([text] if isinstance(text, str) else text))
        return self.tag_sentences(chain.from_iterable(self.splitter.blocks(pieces)))

    def tag_words(self, sentences: Iterable[Sequence[str]]) -> Iterator[TaggedSentence]:
        """Tag sentences that are lists of words already. Offsets count a space after each."""
        spaced = ((words, [" "] * len(words)) for words in map(_word_list, sentences))
        return self.tag_sentences(_given(spaced), divides=False)

    def tag_given(self, sentences: Iterable[TreebankSentence]) -> Iterator[TaggedSentence]:
        """Tag a treebank's words. As text, each of its sentences is a line."""
        spaced = (([w.form for w in x.words], [*x.gaps()[:-1], "\n"]) for x in sentences)
        return self.tag_sentences(_given(spaced), divides=False)

    def tag_sentences(
        self, sentences: Iterable[Sentence], *, divides: bool = True
    ) -> Iterator[TaggedSentence]:
        for batch in in_batches(sentences, lambda each: len(each.forms), BATCH_WORDS):
            divided = [self._divided(x.forms) if divides else (x.forms, None) for x in batch]
            with garbage_collection.paused():
                words = [self._words.of_sentence(forms) for forms, _ in divided]
            chosen = chain.from_iterable(map(self._choose, in_batches(words, _edges, _BATCH_EDGES)))
            for sentence, (_, tokens), choices in zip(batch, divided, chosen, strict=True):
                yield TaggedSentence(sentence, tokens, choices, self._context)

    def _divided(self, forms: list[str]) -> tuple[list[str], list[int] | None]:
        """The words of the tokens and, unless they are the same, the token of each word."""
        divisions = list(map(self._division, forms))
        if not any(divisions):
            return forms, None
        pairs = [(w, at) for at, words in enumerate(divisions) for w in words or [forms[at]]]
        return [word for word, _ in pairs], [token for _, token in pairs]

    def _new_division(self, form: str) -> list[str] | None:
        contractions = self._model.contractions
        if form.lower() not in self._contracted and not form.lower().endswith(self._clitics):
            return None
        known = [each for each in self._words.at_start(form).readings if each.source == LEXICON]
        words = contractions.words(form, known)
        return words if len(words) > 1 else None

    def _choose(self, sentences: list[list[Word]]) -> Iterator[Choices]:
        lattice = Lattice(sentences)
        _, beliefs = self._model.judge(lattice)
        chosen = lattice.likeliest(beliefs.probability)
        ranks, confidences = (chosen - lattice.first).tolist(), beliefs.probability[chosen].tolist()
        starts = accumulate((len(words) + MARGIN for words in sentences), initial=MARGIN)
        for words, start in zip(sentences, starts, strict=False):
            own = slice(start, start + len(words))
            yield Choices(words, ranks[own], confidences[own], self._explain)

    def _explain(self, words: list[Word], place: int) -> Choice:
        return explain(self._model, words, place, self._context.derivation)


def _edges(sentence: list[Word]) -> int:
    counts = [len(word.readings) for word in sentence]
    return sum(map(mul, counts, counts[1:]))


def in_batches(
    items: Iterable[_Item], size_of: Callable[[_Item], int], size: int
) -> Iterator[list[_Item]]:
    batch, total = [], 0
    for item in items:
        batch.append(item)
        total += size_of(item) + 1
        if total >= size:
            yield batch
            batch, total = [], 0
    if batch:
        yield batch


def _in_even_pieces(pieces: Iterable[str]) -> Iterator[str]:
    short = (
        text[at : at + _PIECE] for text in map(_text, pieces) for at in range(0, len(text), _PIECE)
    )
    return map("".join, in_batches(short, len, _PIECE))


def _text(text: object) -> str:
    if not isinstance(text, str):
        raise RequestError(f"the tagger takes text, not {type(text).__name__}")
    return text


def _word_list(words: Iterable[str]) -> list[str]:
    if isinstance(words, str):
        raise RequestError("tag_words takes sentences, each a list of words; for text use tag")
    return [word if isinstance(word, str) else _text(word) for word in words]


def _given(sentences: Iterable[tuple[list[str], list[str]]]) -> Iterator[Sentence]:
    start, form = 0, Memory(lambda text: plain(text).strip() or text).__getitem__
    for number, (texts, gaps) in enumerate(sentences, 1):
        whole = "".join(texts)
        forms = texts if " " not in whole and plain(whole) == whole else list(map(form, texts))
        yield Sentence(number, False, start, "", texts, forms, gaps)
        start += len(whole) + len("".join(gaps))
