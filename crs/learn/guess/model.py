"""What guessing a form by search and guessing a lemma share."""

from __future__ import annotations

from crs.language.description import Description
from crs.learn.guess.alphabet import Alphabet
from crs.learn.guess.endings import Endings, open_labels
from crs.learn.guess.patterns import Electorate, Voter


class GuessModel:
    def __init__(self, description: Description) -> None:
        self.endings = Endings(description.dictionary, open_labels(description))
        self.alphabet = Alphabet(self.endings.letters)
        self.is_word = self.alphabet.is_word
        self._patterns = description.patterns
        self.electorate = Electorate(
            self.endings.labels, self._voter, self.endings.examples, self.is_word
        )

    def _voter(self, label: str) -> Voter:
        pattern = self._patterns[label]
        return Voter(pattern.cells, pattern.inherent, pattern.takes, pattern.usage.seldom)
