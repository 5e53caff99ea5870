"""Where a sentence ends inside a paragraph, for scripts with capitals or a mark of their own.

A sentence may end at a final mark or at a line's end, and the words on both sides decide. In

    Postup podle prof. Nováka
    1. Oloupejte cibuli

the stop after `prof` ends none, since that is an abbreviation which leads to a word. The line's end
does, since an item of a list follows. The stop after `1` is that item's number.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Sequence
from typing import NamedTuple

import regex

from crs.base.memory import Memory
from crs.gold.readers import ud_features
from crs.text.tokens import is_emoticon

# The tag, in the `ud` scheme, of an abbreviation that stands before its word, as a title does.
LEADING = "Leading=Yes"
_FINAL_MARK = regex.compile(r"[\p{Sentence_Terminal}…]+")
_ORDINAL = re.compile(r"\d{1,2}|[IVX]+")
_ITEM_NUMBER = re.compile(r"\d{1,3}[.)]|[a-z]\)")
_BULLETS = frozenset("-–—*+•‣◦▪■●·>→✓✔#")
_LEADING_ON = frozenset(",;-–—(/„&+=")
_NAME_CLASSES = frozenset({"PROPN", "NOUN", "ADJ"})
_LINKING_CLASSES = frozenset({"ADP", "CCONJ", "SCONJ"})
# In characters. Prose is not wrapped so early, so the writer ended such a line.
_SHORT_LINE = 45
_FULL_LINE = range(60, 90)
# A word that is cut short is seldom this long and also a word of its own.
_LONG_WORD = 5


class Paragraph(NamedTuple):
    """The tokens before `limit`. `starts_line` is true for the first token of each line."""

    forms: list[str]
    gaps: list[str]
    starts_line: Sequence[int]
    limit: int

    def word_from(self, place: int) -> str:
        """The first word at or after a place, or nothing."""
        forms = self.forms
        return next((forms[at] for at in range(place, self.limit) if _is_word(forms[at])), "")

    def is_numbered(self, place: int) -> bool:
        """Whether `1.` or `a)` stands here."""
        if self.gaps[place] or place + 1 == self.limit:
            return False
        return bool(_ITEM_NUMBER.fullmatch(self.forms[place] + self.forms[place + 1]))

    def may_be_wrapped(self, start: int, end: int) -> bool:
        """Whether the tokens end in a line that is as long as a full line of prose."""
        first = max((at for at in range(start, end) if self.starts_line[at]), default=start)
        return len(" ".join(self.forms[first:end])) in _FULL_LINE

    def is_short_line(self, start: int, end: int) -> bool:
        """Whether the tokens are one whole line, and a short one."""
        if not self.starts_line[start] or any(self.starts_line[start + 1 : end]):
            return False
        return len(" ".join(self.forms[start:end])) <= _SHORT_LINE


class Boundaries:
    """Decides whether a sentence ends at a place.

    `ud_tags` gives the tags of each reading of a word.
    """

    def __init__(self, ud_tags: Callable[[str], Sequence[str]]) -> None:
        self._ud_tags = Memory(ud_tags, 10_000).__getitem__

    def end(self, text: Paragraph, start: int, place: int) -> int:
        """Where the sentence from `start` ends, by the mark or line's end before `place`; or 0."""
        if is_final(text.forms[place - 1]) and (end := self._end_by_mark(text, start, place - 1)):
            return end
        return place if text.starts_line[place] and self._ends_with_line(text, start, place) else 0

    def _end_by_mark(self, text: Paragraph, start: int, mark: int) -> int:
        """Where the sentence ends, if this is its last final mark; otherwise 0."""
        forms, gaps, _, limit = text
        following = mark + 1
        while following < limit and not _is_word(forms[following]):
            if forms[following] in ",;:" or is_final(forms[following]):
                return 0
            following += 1
        word = next((at for at in range(mark - 1, start - 1, -1) if _is_word(forms[at])), None)
        if following == limit or word is None:
            return 0
        marks, first = forms[word + 1 : mark + 1], forms[following]
        if first[0].islower():
            is_chat = text.word_from(start)[0].islower()
            if following > mark + 1 or not self._ends_unmarked(forms[word], marks, first, is_chat):
                return 0
        elif marks == ["."]:
            if self._goes_on(forms[start:mark], first):
                return 0
        elif all(map(is_emoticon, marks)) and (first[0].isdigit() or self._is_name(first)):
            return 0
        # Closing quotes and brackets cling to the mark, opening ones to the next word.
        if end := next((at + 1 for at in range(mark, following) if gaps[at]), 0):
            return end
        lacks_space = first.istitle() and self._is_full(forms[word]) and self._is_known(first)
        return following if lacks_space or not forms[mark].isascii() else 0

    def _ends_unmarked(self, word: str, marks: list[str], following: str, is_chat: bool) -> bool:
        """Whether marks end a sentence though no capital follows. One that `is_chat` had none."""
        if "?" in marks or "!" in marks:
            return is_chat or not self._may_report(following)
        return marks[0] == "." and self._is_full(word) and (is_chat or len(word) >= _LONG_WORD)

    def _goes_on(self, forms: list[str], following: str) -> bool:
        """Whether the full stop after the last form marks an abbreviation or an ordinal only."""
        word, is_number_next = forms[-1], following[0].isdigit()
        is_initial = len(word) == 1 and word.isupper()
        if is_initial or (word[0].isdigit() and (len(forms) == 1 or is_number_next)):
            return True
        readings = [] if word.isupper() else self._ud_tags(word)
        short = [tags for tags in readings if "Abbr=Yes" in tags]
        is_leading = any(LEADING in tags for tags in short)
        # A word of its own, such as `nám`, is taken for an abbreviation only before a name.
        if is_leading and len(word) > 1 and (len(short) == len(readings) or word[0].isupper()):
            return True
        if short and not is_leading and len(word) > 1:
            is_unit = len(forms) > 1 and forms[-2][0].isdigit()
            return is_number_next or (not is_unit and self._is_name(following))
        if short and len(word) > 1:
            return is_number_next or self._is_name(following)
        is_short = len(word) == 1 or _ORDINAL.fullmatch(word)
        return bool(is_short) and (is_number_next or self._may_be_name(following))

    def _ends_with_line(self, text: Paragraph, start: int, place: int) -> bool:
        """Whether a line ends its sentence as a heading, item or message does, and not by wrapping.

        Nothing is decided before the next line's first word has come.
        """
        forms, last, first = text.forms, text.forms[place - 1], text.word_from(place)
        is_numbered = text.is_numbered(place)
        if not first or (is_numbered and not text.word_from(place + 2)):
            return False
        if forms[place] in _BULLETS or is_emoticon(last):
            return True
        is_short = text.is_short_line(start, place)
        if is_numbered and (last == ":" or forms[start] in _BULLETS or text.is_numbered(start)):
            return True
        if self._leads_on(last) or not text.word_from(start):
            return False
        if is_numbered:
            return text.word_from(place + 2)[0].isupper()
        if last == ".":  # of an abbreviation, or it would have ended the sentence
            return False
        is_speaker = not text.gaps[place] and forms[place + 1 : place + 2] == [":"]
        if is_speaker and first.istitle():
            return True
        is_chat = text.word_from(start)[0].islower() and not text.may_be_wrapped(start, place)
        is_item = forms[start] in _BULLETS or forms[start].isdigit()
        if is_chat or (is_short and (is_item or last == ":")):
            return True
        if first[0].islower():
            return False
        if first[0].isdigit() or self._is_name(first):
            return is_short and not any(map(self._is_verb, forms[start:place]))
        is_capitalised = len(first) == 1 or not first.isupper()
        return is_short or (is_capitalised and self._classes(first).isdisjoint(_NAME_CLASSES))

    def _classes(self, word: str) -> set[str]:
        return {name for tags in self._ud_tags(word) for name in ud_features(tags).get("", ())}

    def _is_known(self, word: str) -> bool:
        return bool(self._ud_tags(word))

    def _is_full(self, word: str) -> bool:
        """Whether a word is known, and is no abbreviation or number."""
        is_shortened = any("Abbr=Yes" in tags for tags in self._ud_tags(word))
        return len(word) > 2 and word.isalpha() and self._is_known(word) and not is_shortened

    def _is_verb(self, word: str) -> bool:
        classes = self._classes(word)
        return "AUX" in classes or classes == {"VERB"}

    def _may_report(self, word: str) -> bool:
        """Whether a word may be a verb that tells who spoke: `Proč? zeptal se.`"""
        verbs = (tags for tags in self._ud_tags(word) if tags.startswith(("VERB", "AUX")))
        return not self._is_known(word) or any("Person=3" in x or "Tense=Past" in x for x in verbs)

    def _leads_on(self, form: str) -> bool:
        """Whether a token needs something after it, as a comma or a preposition does."""
        classes = self._classes(form) - {"PART", "INTJ"}
        is_linking = form.islower() and len(form) == 1 and not classes.isdisjoint(_LINKING_CLASSES)
        return form in _LEADING_ON or is_linking or bool(classes and classes <= _LINKING_CLASSES)

    def _may_be_name(self, word: str) -> bool:
        classes = self._classes(word)
        return len(word) == 1 or not classes or not classes.isdisjoint(_NAME_CLASSES)

    def _is_name(self, word: str) -> bool:
        classes = self._classes(word)
        return not classes or "PROPN" in classes


def is_final(form: str) -> bool:
    """Whether a token may end a sentence: a full stop or the like, or a smiley."""
    return not form.isalnum() and (bool(_FINAL_MARK.fullmatch(form)) or is_emoticon(form))


def _is_word(form: str) -> bool:
    return form[0].isalnum()
