"""A spaCy component: `nlp.add_pipe("crs")` sets each token's lemma, POS, tag and features.

spaCy finds it by an entry point, and nothing else in crs imports it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import tee

from spacy.language import Language
from spacy.tokens import Doc, Token

import crs
from crs.language.reading.sources import DEFAULT_MORPHOLOGY


class Component:
    def __init__(self, morphology: str, model: str | None, ignore_accents: bool) -> None:
        self._settings = morphology, model, ignore_accents
        self._tagger = crs.load(morphology).tagger(model, ignore_accents=ignore_accents)
        if not Token.has_extension("confidence"):
            Token.set_extension("confidence", default=None)

    def __reduce__(self) -> tuple[type[Component], tuple[str, str | None, bool]]:
        return Component, self._settings

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 0) -> Iterator[Doc]:
        """The tagger makes its own batches."""
        to_tag, to_fill = tee((doc, self._sentences(doc)) for doc in docs)
        tagged = self._tagger.tag_words(
            [token.text for token in tokens] for _, sentences in to_tag for tokens in sentences
        )
        for doc, sentences in to_fill:
            for tokens in sentences:
                for token, word in zip(tokens, next(tagged), strict=True):
                    token.lemma_, token.pos_, token.tag_ = word.lemma, word.upos, word.xpos
                    token.set_morph(word.feats)
                    token._.confidence = word.confidence
            for token in doc:
                if token.is_space:
                    token.lemma_, token.pos_ = token.text, "SPACE"
            yield doc

    def _sentences(self, doc: Doc) -> list[list[Token]]:
        """The document's own, or else ours, which it then gets."""
        if not doc.has_annotation("SENT_START", require_complete=True):
            blocks = self._tagger.splitter.blocks([doc.text])
            starts = {sentence.start for block in blocks for sentence in block}
            starts.discard(min(starts, default=0))
            for token in doc:
                token.is_sent_start = token.i == 0 or token.idx in starts
        return (
            [[token for token in each if not token.is_space] for each in doc.sents] if doc else []
        )


@Language.factory(
    "crs",
    default_config={"morphology": DEFAULT_MORPHOLOGY, "model": None, "ignore_accents": False},
    assigns=["token.lemma", "token.pos", "token.tag", "token.morph"],
)
def make_component(
    nlp: Language, name: str, morphology: str, model: str | None, ignore_accents: bool
) -> Component:
    return Component(morphology, model, ignore_accents)
