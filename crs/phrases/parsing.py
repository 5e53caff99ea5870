"""The role of each word in a phrase: the best path through the words' readings (Viterbi).

A path scores for each two neighbours that a line of the `phrase` block links, and more for an
earlier line. One run of agreeing words on it, the group, is the part that inflects.
"""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from typing import NamedTuple

from crs.base import limits
from crs.errors import LimitError
from crs.language.reading.features import Cell
from crs.language.reading.phrases import Link
from crs.lookup.readings import GUESS, Meanings, Reading
from crs.phrases.grammar import fits
from crs.phrases.words import WordInflector

_WORD = re.compile(r'([^\s\-–—,;:()/"„“”]+)')
# Any link or group is worth a guess, but a known reading wins over a guessed one if linked as well.
_BEST_LINK, _WORST_LINK, _GUESS = 20.0, 10.0, -7.0
_GROUP, _STEERED, _SKIPPED, _NAMED_SKIP, _STYLED = 9.0, 8.0, 1.0, 15.0, -2.0
# These only break ties: for an earlier reading, an earlier or likelier head, and one that inflects.
_LATER, _LATER_HEAD, _FROZEN = -0.001, -0.02, -0.5
_BEFORE, _INSIDE, _AFTER = range(3)


class PhraseWord(NamedTuple):
    """`gap` stands before it. A member of the group is tied to the one before by `link`."""

    gap: str
    text: str
    reading: Reading | None = None
    link: Link | None = None
    is_member: bool = False


class _Path(NamedTuple):
    """`last` is the latest word that can be linked to, and `between` what has followed it."""

    score: float
    words: tuple[PhraseWord, ...]
    phase: int
    last: Reading | None
    between: str


def words_of(phrase: str) -> tuple[list[PhraseWord], str]:
    """The words, and what stands after the last."""
    *pieces, end = _WORD.split(phrase)
    if len(pieces) > 2 * limits.PHRASE_WORDS:
        raise LimitError(f"a phrase has more words than the limit of {limits.PHRASE_WORDS}")
    return [PhraseWord(gap, text) for gap, text in zip(pieces[::2], pieces[1::2], strict=True)], end


def with_entries_whole(words: list[PhraseWord], knows: Callable[[str], bool]) -> list[PhraseWord]:
    """e-mail is one word, because the lexicon has it."""
    whole: list[PhraseWord] = []
    for word in words:
        if whole and word.gap == "-" and knows(text := f"{whole[-1].text}-{word.text}"):
            whole[-1] = whole[-1]._replace(text=text)
        else:
            whole.append(word)
    return whole


class Parser:
    def __init__(self, words: WordInflector, requested: Cell) -> None:
        self._words = words
        self._grammar = words.grammar
        self._requested = requested
        self._steering = requested - words.grammar.inflecting
        self._names: set[str] = set()
        self._cells: dict[tuple[str, str], set[str]] = {}
        links = words.grammar.rules["links"]
        self._joiners = {link["between"] for link in links}

    def parse(self, words: list[PhraseWord]) -> list[PhraseWord]:
        """Guessing is slow, so it is left out where the known readings make one group."""
        known = [self._known(word.text) for word in words]
        self._names = {r.form for each in known for r in each if self._grammar.is_name(r.meanings)}
        for reading in (reading for readings in known for reading in readings):
            self._cells.setdefault((reading.form, reading.lemma), set()).update(reading.meanings)
        parsed = self._best(words, known)
        doubtful = [not known[at] or word.text[0].isupper() for at, word in enumerate(words)]
        if not any(doubtful) or all(map(self._is_settled, parsed)):
            return parsed
        options = [
            readings + (self._guessed(word.text, readings) if is_doubtful else [])
            for word, readings, is_doubtful in zip(words, known, doubtful, strict=True)
        ]
        return self._best(words, options)

    def _is_settled(self, word: PhraseWord) -> bool:
        if word.is_member and word.reading:
            return word.link is not None or self._steering <= word.reading.meanings
        return _is_abbreviated(word.text)

    def _known(self, text: str) -> list[Reading]:
        if _is_abbreviated(text):
            return []
        analyze = self._words.lookup.analyze
        readings = analyze(text) or analyze(self._words.spellings(text)[-1])
        return [each._replace(form=text) for each in readings if not each.parts] or readings

    def _guessed(self, text: str, known: list[Reading]) -> list[Reading]:
        if self._skipping(text, known if text.isupper() else []) is not None:
            return []
        plain, grammar = self._words.plain(text), self._grammar
        cells = grammar.rules["guessed"] if text[0].isupper() else []
        named = (each for cell in cells for each in self._words.guessed(plain, frozenset(cell)))
        readings = [] if known else [*self._as_lemma(plain), *self._words.analyze(plain, True)]
        readings += [each for each in named if each.form == plain]
        return [each._replace(form=text) for each in dict.fromkeys(readings)]

    def _as_lemma(self, text: str) -> Iterator[Reading]:
        """What the word would be taken for if it were asked for alone."""
        grammar = self._grammar
        for guess in self._words.guessed(text, self._requested) if text[0].isupper() else ():
            for cell in grammar.rules["lemma"][:1]:
                cited = self._words.guessed(
                    text, grammar.overridden(guess.meanings, frozenset(cell))
                )
                yield from (each for each in cited if each.form == text)

    def _best(self, words: list[PhraseWord], options: list[list[Reading]]) -> list[PhraseWord]:
        paths = [_Path(0.0, (), _BEFORE, None, "")]
        for word, readings in zip(words, options, strict=True):
            best: dict[object, _Path] = {}
            for path in paths:
                for longer in self._longer(path, word, readings):
                    state = longer[2:]
                    if state not in best or longer.score > best[state].score:
                        best[state] = longer
            paths = list(best.values())
        return list(max(paths, key=lambda path: path.score).words)

    def _longer(self, path: _Path, word: PhraseWord, readings: list[Reading]) -> Iterator[_Path]:
        between = path.between + word.gap.strip()
        passed = (*path.words, word)
        outside = _AFTER if path.phase == _INSIDE else path.phase
        yield _Path(path.score, passed, outside, None, "")
        if (gain := self._skipping(word.text, readings)) is not None:
            yield _Path(path.score + gain, passed, path.phase, path.last, between)
        if word.text.casefold() in self._joiners:
            yield _Path(path.score, passed, path.phase, path.last, word.text.casefold())
        for number, reading in enumerate(readings):
            score = path.score + number * _LATER + _GUESS * (reading.source == GUESS)
            score += _STYLED * bool(reading.meanings & self._grammar.styles)
            yield from self._read(path._replace(score=score, between=between), word, reading)

    def _read(self, path: _Path, word: PhraseWord, reading: Reading) -> Iterator[_Path]:
        def longer(gain: float, phase: int, link: Link | None = None) -> _Path:
            read = word._replace(reading=reading, link=link, is_member=phase == _INSIDE)
            return _Path(path.score + gain, (*path.words, read), phase, reading, "")

        grammar = self._grammar
        found = grammar.link(path.last, path.between, reading) if path.last else None
        if path.phase == _BEFORE and path.last and self._skipping(path.last.form, [path.last]):
            found = None  # kabel is no genitive that belongs to USB
        gain, link = 0.0, None
        if found and not self._is_far_fetched(path.last, reading):
            share = found[0] / len(grammar.rules["links"])
            gain, link = _BEST_LINK - share * (_BEST_LINK - _WORST_LINK), found[1]
        if path.phase == _INSIDE:
            yield longer(gain, _INSIDE if link and link["categories"] else _AFTER, link)
            return
        yield longer(gain, path.phase, link)
        if path.phase == _AFTER and (resumed := self._resuming(path, word, reading)):
            yield longer(_WORST_LINK, _INSIDE, resumed)
        if path.phase == _BEFORE and (rank := grammar.head_rank(reading)) is not None:
            steered = _STEERED * len(self._steering & reading.meanings)
            later = _LATER_HEAD * (rank + 10 * len(path.words))
            yield longer(_GROUP + steered + later + _FROZEN * self._is_frozen(reading), _INSIDE)

    def _resuming(self, path: _Path, word: PhraseWord, reading: Reading) -> Link | None:
        """A hyphen ties a word to the group over what stays: Brandýs nad Labem-Stará Boleslav."""
        last = next(each.reading for each in reversed(path.words) if each.is_member)
        if last is None or word.gap.strip() != "-":
            return None
        found = self._grammar.link(last, "-", reading)
        return found[1] if found and found[1]["categories"] else None

    def _is_frozen(self, reading: Reading) -> bool:
        """Whether the word is spelt the same in every case, as wifi is."""
        return self._grammar.cases <= self._cells.get((reading.form, reading.lemma), set())

    def _is_far_fetched(self, *pair: Reading | None) -> bool:
        """Two guesses do not bear each other out against a known name: Buenos Aires is no man."""
        guessed = [each.form for each in pair if each and each.source == GUESS]
        return len(guessed) == 2 and not self._names.isdisjoint(guessed)

    def _skipping(self, text: str, readings: list[Reading]) -> float | None:
        """What it gains to pass over a word and link its neighbours, if that is allowed."""
        if _is_abbreviated(text):
            return _SKIPPED
        known = [Reading(text, text, Meanings()), *(r for r in readings if r.source != GUESS)]
        terms = [t for t in self._grammar.rules["skipped"] if any(fits(t, r) for r in known)]
        return max((_NAMED_SKIP if term["words"] else _SKIPPED for term in terms), default=None)


def _is_abbreviated(text: str) -> bool:
    """Ing., J. and IV. never inflect."""
    return text.endswith(".")
