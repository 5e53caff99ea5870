"""What guessing a form by search and guessing a lemma share."""

from __future__ import annotations

from crs.language.description import Description
from crs.learn.guess.alphabet import Alphabet
from crs.learn.guess.endings import Endings, open_labels
from crs.lookup.derived.listing import with_examples


class GuessModel:
    def __init__(self, description: Description) -> None:
        self.endings = Endings(
            with_examples(description), open_labels(description), description.patterns
        )
        self.alphabet = Alphabet(self.endings.letters)
        self.is_word = self.alphabet.is_word
        self.patterns = description.patterns
        self.electorate = self  # until the workbench passes the model itself
