"""A spaCy component: `nlp.add_pipe("crs")` sets each token's lemma, POS, tag and features.

spaCy finds it by an entry point, and nothing else in crs imports it.
"""

from __future__ import annotations

import tempfile
from collections.abc import Iterable, Iterator
from functools import cached_property
from itertools import tee
from pathlib import Path

from spacy.language import Language
from spacy.tokens import Doc, Token

import crs
from crs import files
from crs.language.reading.sources import DEFAULT_MORPHOLOGY
from crs.tagger.tagging import Tagger

_SAVED_MODEL = "tagger.model"


class Component:
    """A model of the user's own is saved with the pipeline, which then needs its file no more."""

    def __init__(self, morphology: str, model: str | None, ignore_accents: bool) -> None:
        self._settings = morphology, model, ignore_accents
        self._morphology = crs.load(morphology)
        # The file may be missing where a saved pipeline is loaded: `from_disk` is still to come.
        self._model = files.read_bytes(model) if model and Path(model).is_file() else b""
        if not Token.has_extension("confidence"):
            Token.set_extension("confidence", default=None)

    def __reduce__(self) -> tuple[type[Component], tuple[str, str | None, bool], bytes]:
        return Component, self._settings, self._model

    def __setstate__(self, model: bytes) -> None:
        self.from_bytes(model)

    def to_bytes(self, *, exclude: Iterable[str] = ()) -> bytes:
        return self._model

    def from_bytes(self, data: bytes, *, exclude: Iterable[str] = ()) -> Component:
        if data:
            self._model = data
            vars(self).pop("_tagger", None)
        return self

    def to_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> None:
        if self._settings[1]:
            self._tagger  # noqa: B018  (a model that is missing or damaged is not saved)
            Path(path).mkdir(exist_ok=True)
            files.write_bytes(Path(path, _SAVED_MODEL), self._model)

    def from_disk(self, path: str | Path, *, exclude: Iterable[str] = ()) -> Component:
        saved = Path(path, _SAVED_MODEL)
        is_saved = self._settings[1] and saved.is_file()
        return self.from_bytes(files.read_bytes(saved)) if is_saved else self

    @cached_property
    def _tagger(self) -> Tagger:
        _, model, ignore_accents = self._settings
        if not self._model:
            return self._morphology.tagger(model, ignore_accents=ignore_accents)
        with tempfile.TemporaryDirectory() as folder:
            path = Path(folder, Path(model or _SAVED_MODEL).name)
            path.write_bytes(self._model)
            return self._morphology.tagger(path, ignore_accents=ignore_accents)

    def __call__(self, doc: Doc) -> Doc:
        return next(self.pipe([doc]))

    def pipe(self, docs: Iterable[Doc], batch_size: int = 0) -> Iterator[Doc]:
        """Each document is a text by itself. The tagger makes its own batches."""
        to_tag, to_fill = tee((doc, self._sentences(doc)) for doc in docs)
        tagged = self._tagger.tag_texts(
            [[token.text for token in tokens] for tokens in sentences] for _, sentences in to_tag
        )
        for doc, sentences in to_fill:
            for tokens in sentences:
                for token, word in zip(tokens, next(tagged), strict=True):
                    token.lemma_, token.pos_, token.tag_ = word.lemma, word.upos, word.xpos
                    token.set_morph(word.feats)
                    token._.confidence = word.confidence
            for token in doc:
                if token.is_space:
                    token.lemma_, token.pos_, token.tag_ = token.text, "SPACE", "_SP"
                    token.set_morph("")
            yield doc

    def _sentences(self, doc: Doc) -> list[list[Token]]:
        """The document's sentences. We decide only at the tokens where nothing else has."""
        if not doc.has_annotation("SENT_START", require_complete=True):
            blocks = self._tagger.splitter.blocks([doc.text])
            starts = {sentence.start for block in blocks for sentence in block}
            starts.discard(min(starts, default=0))
            for token in doc:
                if token.is_sent_start is None:
                    token.is_sent_start = token.idx in starts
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
