"""The role of each word in a phrase: the best path through the words' readings (Viterbi).

A path scores for each two neighbours that a line of the `phrase` block links, and more for an
earlier line. One run of agreeing words on it, the group, is the part that inflects.
"""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise, takewhile
from typing import NamedTuple

from crs.language.reading.features import Cell
from crs.language.reading.phrases import Cells, Link
from crs.lookup.readings import GUESS, LEXICON, Meanings, Reading
from crs.lookup.vocabulary import is_among
from crs.phrases.constituents import PhraseWord
from crs.phrases.grammar import fits, unread
from crs.phrases.words import ACCENTED, WordInflector, is_abbreviated

# Any link or group is worth a guess, but a known reading wins over a guessed one if linked as well.
_BEST_LINK, _WORST_LINK, _GUESS = 20.0, 10.0, -7.0
_GROUP, _STEERED, _SKIPPED, _NAMED_SKIP, _STYLED = 9.0, 8.0, 1.0, 15.0, -2.0
# A word that must be given accents, or be brought to agree, loses to one that fits as it is typed.
_ACCENTED, _MISFIT = -5.0, -5.0
# After a number or a preposition, a head is best in the cell that they give, then in the lemma's.
_GIVEN, _NOT_CITED = 3.0, -3.0
# After a first name, Dvoran is likelier a new surname than a genitive of dvorana.
_COMMON_IN_NAME = -1.5
# These only break ties: for an earlier reading, an earlier or likelier head, and one that inflects.
_LATER, _LATER_HEAD, _FROZEN = -0.001, -0.02, -0.5
_BEFORE, _INSIDE, _AFTER = range(3)


class _Option(NamedTuple):
    """A word's reading. If `adapts`, it is a modifier that may take any neighbour's meanings."""

    reading: Reading
    adapts: bool = False


class _Path(NamedTuple):
    """`last` is the latest word that can be linked to, and `between` what has followed it."""

    score: float
    words: tuple[PhraseWord, ...]
    phase: int
    last: Reading | None
    between: str


class Parser:
    """Finds each word's reading and link.

    `requested` steers the choice, as a gender does for an ambiguous name. `given` are the cells
    that a word before these may have put the head in. Only with `guess` are accents looked for.
    """

    def __init__(
        self, words: WordInflector, requested: Cell, given: Cells | None, guess: bool
    ) -> None:
        self._words = words
        self._grammar = words.grammar
        self._requested = requested
        self._given = given
        self._guess = guess
        self._steering = requested - words.grammar.inflecting
        self._names: set[str] = set()
        self._loan_starts: set[str] = set()
        self._cells: dict[tuple[str, str], set[str]] = {}
        links = words.grammar.rules["links"]
        self._joiners = {link["between"] for link in links}

    def parse_known(self, words: list[PhraseWord]) -> list[PhraseWord]:
        """The best parse by the lexicon's readings alone."""
        return self._best(words, [self._words.readings(word.text) for word in words])

    def parse(self, words: list[PhraseWord]) -> list[PhraseWord]:
        """The best parse. Guessing is slow, so it is left out where known words make one group."""
        known = [self._known(word.text) for word in words]
        self._names = {r.form for each in known for r in each if self._grammar.is_name(r.meanings)}
        for reading in (reading for readings in known for reading in readings):
            self._cells.setdefault((reading.form, reading.lemma), set()).update(reading.meanings)
        parsed = self._best(words, known)
        is_doubtful = any(
            not own or x.text[0].isupper() for x, own in zip(words, known, strict=True)
        )
        if not is_doubtful or all(map(self._is_settled, parsed)):
            return parsed
        # A known name at the start needs no guess: it tells what the next one is.
        start = list(takewhile(self._is_settled, parsed))
        options = [
            own
            if word in start and self._is_known_name(word)
            else own + self._guessed(word.text, own)
            for word, own in zip(parsed, known, strict=True)
        ]
        for at, (first, second) in enumerate(pairwise(words)):
            if not known[at] and (cell := self._loan(first, second)) is not None:
                self._loan_starts.add(first.text)
                options[at] = []
                if not any(self._grammar.is_cited(each.meanings) for each in known[at + 1]):
                    options[at + 1] = list(self._as_lemma(second.text, cell))
        return self._best(words, options)

    def _is_settled(self, word: PhraseWord) -> bool:
        """Whether guessing could not find a word a better place."""
        if word.is_member and word.reading:
            if word.reading.source == ACCENTED and not self._grammar.is_name(word.reading.meanings):
                return False
            return word.link is not None or self._steering <= word.reading.meanings
        return is_abbreviated(word.text) or bool(word.link and self._is_known_name(word))

    def _is_known_name(self, word: PhraseWord) -> bool:
        """Whether the lexicon has a word as one of the things that it would be guessed to be."""
        cells, reading = self._grammar.rules["guessed"], word.reading
        return bool(reading and reading.source == LEXICON and is_among(cells, reading.meanings))

    def _loan(self, first: PhraseWord, second: PhraseWord) -> Cell | None:
        """What two words are, if they are spelt as a foreign compound such as hot dog."""
        for start, end, cell in self._grammar.rules["loans"]:
            is_spelt_so = fits(start, unread(first.text)) and fits(end, unread(second.text))
            if is_spelt_so and (first.text + second.text).islower():
                return frozenset(cell)
        return None

    def _known(self, text: str) -> list[Reading]:
        """A word's readings; for an unknown one or a name, also those that accents give it."""
        readings = self._words.readings(text)
        if self._guess and (not readings or text[0].isupper()):
            accented = (
                x for each in self._words.with_accents(text) for x in self._words.readings(each)
            )
            readings += [each._replace(form=text, source=ACCENTED) for each in accented]
        return readings

    def _guessed(self, text: str, known: list[Reading]) -> list[Reading]:
        """The readings that an unknown word, or one with a capital, may have besides."""
        is_known = any(each.source != ACCENTED for each in known)
        if is_known and not text[0].isupper():
            return []
        if self._skipping(text, known if text.isupper() else []) is not None:
            return []
        plain, grammar = self._words.plain(text), self._grammar
        cells = grammar.rules["guessed"] if text[0].isupper() else []
        named = (each for cell in cells for each in self._words.guessed(plain, frozenset(cell)))
        readings = []
        if not is_known:
            as_lemma = self._as_lemma(plain) if text[0].isupper() else ()
            readings = [*as_lemma, *self._words.analyze(plain, True)]
        readings += [each for each in named if each.form == plain]
        return [each._replace(form=text) for each in dict.fromkeys(readings)]

    def _as_lemma(self, text: str, cell: Cell = frozenset()) -> Iterator[Reading]:
        """What the word would be taken for if it were asked for alone."""
        grammar = self._grammar
        requested = grammar.overridden(cell, self._requested) or grammar.cited_case
        for guess in self._words.guessed(text, requested):
            for first in grammar.rules["lemma"][:1]:
                cited = self._words.guessed(
                    text, grammar.overridden(guess.meanings, frozenset(first))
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
        for number, option in enumerate(self._options(path, word, readings)):
            score = path.score + number * _LATER + self._worth(option)
            yield from self._read(path._replace(score=score, between=between), word, option)

    def _options(self, path: _Path, word: PhraseWord, readings: list[Reading]) -> list[_Option]:
        """Each reading as it is, and one that adapts if the word is plainly a modifier."""
        grammar, options = self._grammar, list(map(_Option, readings))
        cited = [each for each in readings if grammar.is_cited(each.meanings)]
        modifiers = list(filter(grammar.is_modifier, cited))
        if modifiers != cited:  # řízení is a noun, and hardly a form of řízený
            modifiers = [each for each in modifiers if each.lemma == word.text.lower()]
        is_inside_name = bool(path.words) and word.text.istitle()
        return (
            [*options, _Option(modifiers[0], True)] if modifiers and not is_inside_name else options
        )

    def _worth(self, option: _Option) -> float:
        worth = {GUESS: _GUESS, ACCENTED: _ACCENTED}.get(option.reading.source, 0.0)
        if option.reading.meanings & self._grammar.styles:
            worth += _STYLED
        return worth + _MISFIT if option.adapts else worth

    def _read(self, path: _Path, word: PhraseWord, option: _Option) -> Iterator[_Path]:
        grammar, reading = self._grammar, option.reading
        shown = self._adapted(reading, path.last) if option.adapts else reading

        def longer(gain: float, phase: int, link: Link | None = None) -> _Path:
            read = word._replace(reading=reading, link=link, is_member=phase == _INSIDE)
            return _Path(path.score + gain, (*path.words, read), phase, shown, "")

        gain, link = self._link(path, shown)
        is_agreeing = bool(link and link["categories"])
        if path.phase == _INSIDE:
            if is_agreeing and path.last and grammar.cases.isdisjoint(path.last.meanings):
                gain += self._worth_as_head(reading)  # after modifiers that told no case
            if is_agreeing or not option.adapts:
                yield longer(gain, _INSIDE if is_agreeing else _AFTER, link)
            return
        if not option.adapts:
            yield longer(gain, path.phase, link)
        if path.phase == _AFTER and (resumed := self._resuming(path, word, reading)):
            yield longer(_WORST_LINK, _INSIDE, resumed)
        if path.phase == _BEFORE and (rank := grammar.head_rank(reading, self._given)) is not None:
            later = _LATER_HEAD * (rank + 10 * len(path.words))
            yield longer(_GROUP + later + self._worth_as_head(reading), _INSIDE)

    def _adapted(self, modifier: Reading, neighbour: Reading | None) -> Reading:
        """A modifier with the agreeing meanings of the word before it, or with none."""
        agreeing = self._grammar.agreeing
        taken = neighbour.meanings & agreeing if neighbour else frozenset()
        return modifier._replace(meanings=Meanings((modifier.meanings - agreeing) | taken))

    def _link(self, path: _Path, reading: Reading) -> tuple[float, Link | None]:
        """The line that links a reading to the word before, and what that gains."""
        last, links = path.last, self._grammar.rules["links"]
        found = self._grammar.link(last, path.between, reading) if last else None
        if last is None or found is None or self._is_far_fetched(last, reading):
            return 0.0, None
        if path.phase == _BEFORE and self._skipping(last.form, [last]):
            return 0.0, None  # kabel is no genitive that belongs to USB
        number, link = found
        gain = _BEST_LINK - number / len(links) * (_BEST_LINK - _WORST_LINK)
        is_common = reading.form.istitle() and reading.lemma.islower()
        if is_common and not link["categories"] and self._grammar.is_name(last.meanings):
            gain += _COMMON_IN_NAME
        return gain, link

    def _worth_as_head(self, reading: Reading) -> float:
        worth = _STEERED * len(self._steering & reading.meanings)
        if self._is_frozen(reading):
            worth += _FROZEN
        if self._given and is_among(self._given, reading.meanings):
            return worth + (_NOT_CITED if self._is_accidental(reading) else _GIVEN)
        return worth if self._grammar.is_cited(reading.meanings) else worth + _NOT_CITED

    def _is_accidental(self, reading: Reading) -> bool:
        """Whether a form is spelt as another word is cited, which is likelier meant.

        That is a name (od Jana is from her), or any lemma beside a plural (5 den counts days).
        """
        grammar, form = self._grammar, reading.form
        rivals = [
            each.meanings
            for each in self._words.readings(form)
            if each.lemma != reading.lemma and each.meanings & grammar.cited_case
            if each.lemma == form or grammar.first_number <= each.meanings
        ]
        if any(map(grammar.is_name, rivals)):
            return True
        is_plural = not (
            grammar.first_number <= reading.meanings or grammar.is_cited(reading.meanings)
        )
        is_preferred = any(form == each for each, _ in grammar.rules["preferred_when_counted"])
        return bool(rivals) and is_plural and not is_preferred

    def _resuming(self, path: _Path, word: PhraseWord, reading: Reading) -> Link | None:
        """The link by which a hyphen ties a word to the group over what stays: Brandýs nad
        Labem-Stará Boleslav.
        """
        last = next(each.reading for each in reversed(path.words) if each.is_member)
        if last is None or word.gap.strip() != "-":
            return None
        found = self._grammar.link(last, "-", reading)
        return found[1] if found and found[1]["categories"] else None

    def _is_frozen(self, reading: Reading) -> bool:
        """Whether the word is spelt the same in every case, as wifi is."""
        return self._grammar.cases <= self._cells.get((reading.form, reading.lemma), set())

    def _is_far_fetched(self, *pair: Reading) -> bool:
        """Whether two guesses would bear each other out against a known name: Buenos Aires."""
        guessed = [each.form for each in pair if each.source == GUESS]
        return len(guessed) == 2 and not self._names.isdisjoint(guessed)

    def _skipping(self, text: str, readings: list[Reading]) -> float | None:
        """What it gains to pass over a word and link its neighbours, if that is allowed."""
        if is_abbreviated(text) or self._words.is_frozen_name(text):
            return _SKIPPED
        if text in self._loan_starts:
            return _NAMED_SKIP
        known = [unread(text), *(r for r in readings if r.source not in (GUESS, ACCENTED))]
        terms = [t for t in self._grammar.rules["skipped"] if any(fits(t, r) for r in known)]
        return max((_SKIPPED if term["cells"] else _NAMED_SKIP for term in terms), default=None)
