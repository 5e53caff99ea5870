"""The served morphology: questions about it, and words added to it."""

from __future__ import annotations

import os
import threading
from collections.abc import Sequence
from functools import cache
from http import HTTPStatus

from crs import files
from crs.errors import RequestError, did_you_mean
from crs.language.reading.sources import Recipe, Source, bundled_names
from crs.learn.appending import LexiconFile, with_entry
from crs.loading import load
from crs.morphology import workbench_of
from crs.playground import limits
from crs.playground.questions import VisitorQuestion
from crs.playground.refusals import ApiError, Json
from crs.playground.workers import Pool

_SAVE_ATTEMPTS = 3


class Service:
    """`recipe` holds every file that it names; the `lexicon` is added to it, and is watched."""

    def __init__(
        self, recipe: Recipe, lexicon: LexiconFile | None = None, *, is_exposed: bool = False
    ) -> None:
        self.lexicon = lexicon
        self.is_exposed = is_exposed
        self._base = recipe
        self._latest: Recipe | None = None
        self._lock = threading.Lock()
        self._served = Pool(limits.SERVED_WORKERS)
        # Drafts have workers of their own, so that runaway rules hold up no other question.
        self._drafts = Pool(limits.DRAFT_WORKERS)

    def close(self) -> None:
        self._served.close()
        self._drafts.close()

    @property
    def name(self) -> str:
        return os.path.basename(self._base.name)

    @property
    def languages(self) -> list[str]:
        """The served morphology, and then the other bundled ones."""
        return list(dict.fromkeys([self.name, *bundled_names()]))

    def is_as_bundled(self) -> bool:
        """Whether a bundled morphology is served with no words added."""
        return self._base.name in bundled_names() and not self.recipe().lexicons

    def recipe(self) -> Recipe:
        """What is served now: an editor or another server may have changed the lexicon."""
        return self._base if self.lexicon is None else self._recipe_with(self.lexicon.read())

    def ask(self, question: VisitorQuestion) -> Json:
        if question.language not in ("", *self.languages):
            remedy = f"The languages are: {', '.join(self.languages)}."
            hint = did_you_mean(question.language, self.languages, remedy)
            raise RequestError(f"unknown language {question.language[:80]!r}. {hint}")
        if question.language == self.name or not question.needs_served:
            question = question._replace(language="")
        recipe = self._base
        if question.needs_served:
            recipe = _bundled(question.language) if question.language else self.recipe()
        return (self._served if question.draft is None else self._drafts).ask(question, recipe)

    def reason_not_to_save(self, language: str = "") -> str | None:
        if language not in ("", self.name):
            return f"this server was started for {self.name}; run `crs serve -m {language} -l FILE`"
        if self.is_exposed:
            return "this server is open to other machines, so it is read-only"
        if self.lexicon is None:
            return "no lexicon was named at the start; run `crs serve -l my.tsv` to save words"
        return self.lexicon.obstacle(self.lexicon.read())

    def add(self, entry: Sequence[str]) -> bool:
        """Save an entry, unless the morphology has it already."""
        reason = self.reason_not_to_save()
        if reason or self.lexicon is None:
            raise ApiError(HTTPStatus.FORBIDDEN, str(reason))
        with files.locked(self.lexicon.path):
            for _ in range(_SAVE_ATTEMPTS):
                present = self.lexicon.read()
                longer = with_entry(present, entry)
                recipe = _with_lexicon(self._base, longer)
                if not self._is_new(entry, self._recipe_with(present), recipe):
                    return False
                # An editor takes no lock, and may have saved during the trial.
                if self.lexicon.read().data == present.data:
                    self.lexicon.write(longer)
                    self._latest = recipe
                    return True
        message = f"another program keeps changing {self.lexicon.name}; try again"
        raise ApiError(HTTPStatus.SERVICE_UNAVAILABLE, message)

    def _is_new(self, entry: Sequence[str], present: Recipe, longer: Recipe) -> bool:
        """Build the longer lexicon on trial. That refuses an entry that is faulty or barren."""
        question = VisitorQuestion("entries", {"lemma": entry[0]})
        known = self._served.ask(question, present)
        try:
            after = self._served.ask(question, longer)
        except ApiError as refusal:
            # The problems would point at a line that the file is not going to have.
            reasons = [f"{each['message']}. {each['remedy']}" for each in refusal.problems]
            message = f"{entry[0]} is not saved: {' '.join(reasons) or refusal}"
            raise ApiError(refusal.status, message) from None
        new = [has_forms for cells, has_forms in after.items() if cells not in known]
        if not all(new):
            message = f"the pattern {entry[1]} gives {entry[0]} no forms; choose another"
            raise ApiError(HTTPStatus.UNPROCESSABLE_ENTITY, message)
        return bool(new)

    def _recipe_with(self, lexicon: Source) -> Recipe:
        """The same object while the bytes are the same, which spares the workers a build."""
        with self._lock:
            latest = self._latest
            if latest is None or latest.lexicons[-1].data != lexicon.data:
                latest = self._latest = _with_lexicon(self._base, lexicon)
            return latest


@cache
def _bundled(name: str) -> Recipe:
    return workbench_of(load(name, installed=False)).recipe


def _with_lexicon(base: Recipe, lexicon: Source) -> Recipe:
    """The patterns may name the same file, and must not keep an older copy of it."""

    def fresh(source: Source) -> Source:
        is_same = source.path and os.path.realpath(source.path) == os.path.realpath(lexicon.name)
        return (
            Source(source.name, lexicon.data, source.path, source.encoding) if is_same else source
        )

    return base._replace(
        lexicons=(*map(fresh, base.lexicons), lexicon),
        referenced=tuple((key, fresh(source)) for key, source in base.referenced),
    )
