"""What an index can tell at once, and the interpreter only by searching."""

from __future__ import annotations

from typing import NamedTuple

from crs.lookup.readings import Reading


class EntryForms(NamedTuple):
    """One entry of a lemma: its pattern and columns, its inherent features, and every form."""

    pattern: tuple[str, ...]
    inherent: frozenset[str]
    readings: list[Reading]


class Hints:
    """Shortcuts that an index overrides. These rule nothing out, and so change no answer."""

    # The forms that can end a compound, where they are few, as clitics are.
    last_parts: tuple[str, ...] | None = None
    # Longer words are left to the rules, where an entry has no end of forms.
    longest = 1 << 30

    def may_begin_form(self, text: str) -> bool:
        """Whether a form of at most `longest` letters may begin so. In doubt it may."""
        return True

    def free_readings(self, word: str, spelling: str) -> list[Reading] | None:
        """The engine's readings of a spelling, less the bound ones, as the word's. Or None."""
        return None

    def known_readings(self, words: list[str]) -> dict[str, list[Reading]]:
        """The same for many words at once, each as it is spelt. Those with none are left out."""
        return {}

    def entry_forms(self, lemma: str) -> list[EntryForms]:
        """All the entries of a lemma, or none if the rules must be asked."""
        return []

    def may_misfire(self, lemma: str) -> bool:
        """Whether a rule that deserves a warning may have a hand in the lemma's forms."""
        return True

    def verify(self) -> None:
        """Refuse to go on if the index has changed since it was opened."""
