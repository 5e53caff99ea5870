"""The tagger that users hold."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from itertools import chain

from crs.base import garbage_collection
from crs.base.characters import without_accents
from crs.base.memory import Memory
from crs.errors import RequestError
from crs.lookup.readings import LEXICON
from crs.tagger import names
from crs.tagger.choosing import choose
from crs.tagger.model import Model
from crs.tagger.results import MorphologyView, TaggedSentence
from crs.tagger.words import Candidate, Word, Words
from crs.text.accents import AccentJudge
from crs.text.batches import in_batches, in_whole_texts, text_spans
from crs.text.sentences import Sentence, Unit
from crs.text.tokens import cut_between_tokens
from crs.text.treebank import TreebankSentence
from crs.text.typeset import plain
from crs.text.words import WordSource

_PIECE = 1 << 16
# By a sentence's place in its batch and a word's in that, which candidates the word may have.
_Limits = dict[tuple[int, int], Callable[[Candidate], bool]]


class Tagger:
    """Chooses one reading for each word. Get one from `Morphology.tagger`.

    With an `unaccented` lexicon, it reads by that the sentences that lack their accents.
    """

    def __init__(
        self,
        lexicon: WordSource,
        model: Model,
        context: MorphologyView,
        unaccented: WordSource | None = None,
    ) -> None:
        self.splitter = (unaccented or lexicon).splitter()
        self.line_splitter = (unaccented or lexicon).splitter(by_lines=True)
        self._model = model
        self._context = context
        self._as_typed = self._restored = Words(lexicon, model.frequencies)
        self._judge = None
        if unaccented:
            self._restored = Words(unaccented, model.frequencies, model.speller)
            self._judge = AccentJudge(lexicon.analyze, unaccented.analyze)
        whole, endings = model.contractions
        self._contracted = {typed: x for x in whole for typed in (x, without_accents(x))}
        self._clitics = tuple(ending for _, ending, _ in endings)
        self._divisions = {x: self._divider(x) for x in (self._as_typed, self._restored)}

    def tag(self, text: str, *, lines: bool = False) -> list[TaggedSentence]:
        """The sentences of a text. With `lines`, each line is a text by itself."""
        return list(self.stream(text, lines=lines))

    def stream(self, text: str | Iterable[str], *, lines: bool = False) -> Iterator[TaggedSentence]:
        """The sentences of a text that comes in any pieces, such as an open file's lines."""
        splitter = self.line_splitter if lines else self.splitter
        pieces = _in_even_pieces([text] if isinstance(text, str) else text)
        batches = in_whole_texts(splitter.blocks(cut_between_tokens(pieces, lines)))
        return chain.from_iterable(map(self.tag_batch, batches))

    def tag_words(self, sentences: Iterable[Sequence[str]]) -> Iterator[TaggedSentence]:
        """Tag a text's sentences that are lists of words. Offsets count a space after each."""
        return self.tag_texts([sentences])

    def tag_texts(self, texts: Iterable[Iterable[Sequence[str]]]) -> Iterator[TaggedSentence]:
        """`tag_words` for several texts, with the sentences of all in one run."""
        spaced = (
            (words, [" "] * len(words), at == 0)
            for sentences in texts
            for at, words in enumerate(map(_word_list, sentences))
        )
        for batch in in_whole_texts([each] for each in _given(spaced)):
            yield from self.tag_batch(batch, divides=False)

    def tag_given(self, batch: Sequence[TreebankSentence]) -> list[TaggedSentence]:
        """Tag a treebank's words as far as its syntax allows. As text, a sentence is a line."""
        spaced = (([w.form for w in x.words], [*x.gaps()[:-1], "\n"], x.starts_text) for x in batch)
        sentences = [
            given._replace(forms=own.as_meant(given.forms))
            for given, own in zip(_given(spaced), batch, strict=True)
        ]
        limits: _Limits = {
            (number, place): _of_class(classes)
            for number, sentence in enumerate(batch)
            for place, classes in sentence.allowed_classes().items()
        }
        return self.tag_batch(sentences, divides=False, limits=limits)

    def tag_batch(
        self, batch: Sequence[Sentence], *, divides: bool = True, limits: _Limits | None = None
    ) -> list[TaggedSentence]:
        """Tag whole texts. If it `divides`, a token may become several words."""
        spans = text_spans(batch)
        words: list[list[Word]] = []
        tokens: list[list[int] | None] = []
        with garbage_collection.paused():
            if not self._judge:
                self._as_typed.prepare(chain.from_iterable(each.forms for each in batch))
            for span in spans:
                text = [sentence.forms for sentence in batch[span]]
                for forms, maker in zip(text, self._makers(text), strict=True):
                    parts, places = self._divided(forms, maker) if divides else (forms, None)
                    words.append(maker.of_sentence(parts))
                    tokens.append(places)
                names.share_candidates(words[span], self._as_typed)
            for (number, place), is_allowed in (limits or {}).items():
                words[number][place] = words[number][place].narrowed(is_allowed)
            choices = choose(self._model, words, spans)
            parts_of = zip(batch, tokens, choices, strict=True)
            return [TaggedSentence(*each, self._context) for each in parts_of]

    def _makers(self, text: list[list[str]]) -> list[Words]:
        """What makes the words of each sentence."""
        have_accents = self._judge.have_accents(text) if self._judge else [True] * len(text)
        return [self._as_typed if each else self._restored for each in have_accents]

    def _divided(self, forms: list[str], maker: Words) -> tuple[list[str], list[int] | None]:
        """The words of the tokens and, unless they are the same, the token of each word."""
        divisions = list(map(self._divisions[maker], forms))
        if not any(divisions):
            return forms, None
        pairs = [(w, at) for at, words in enumerate(divisions) for w in words or [forms[at]]]
        return [word for word, _ in pairs], [token for _, token in pairs]

    def _divider(self, maker: Words) -> Callable[[str], list[str] | None]:
        """What gives the words of a multiword token, and None for any other."""

        def division(form: str) -> list[str] | None:
            if form.lower() not in self._contracted and not form.lower().endswith(self._clitics):
                return None
            known = [each for each in maker.at_start(form).readings if each.source == LEXICON]
            spelt = known[0].form if known else form
            if not known and maker is not self._as_typed:
                spelt = self._contracted.get(form.lower(), form)
            words = self._model.contractions.words(form, spelt.lower(), known)
            return words if len(words) > 1 else None

        return Memory(division).__getitem__


def _of_class(classes: frozenset[str]) -> Callable[[Candidate], bool]:
    return lambda candidate: candidate.upos in classes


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


def _given(sentences: Iterable[tuple[list[str], list[str], bool]]) -> Iterator[Sentence]:
    """Sentences from their words, their gaps, and whether they start a text."""
    start, form = 0, Memory(lambda text: plain(text).strip() or text).__getitem__
    for number, (texts, gaps, starts_text) in enumerate(sentences, 1):
        whole = "".join(texts)
        forms = texts if " " not in whole and plain(whole) == whole else list(map(form, texts))
        yield Sentence(
            number, Unit.TEXT if starts_text else Unit.SENTENCE, start, "", texts, forms, gaps
        )
        start += len(whole) + len("".join(gaps))
