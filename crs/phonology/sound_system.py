"""The sounds of one grammar: each segment's features, the classes that they make, and spelling.

Any text may be asked about. `gʷ:` is the letter ɡ with the marks ʷ and ː, however each is spelt,
so it is in the class [+voice +round], and a rule that names `ɡʷː` finds it.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from functools import cached_property
from itertools import combinations
from typing import NamedTuple

from crs.errors import Place
from crs.phonology import features
from crs.phonology.features import ACCENTS, FEATURES, OPEN, Bundle, Matrix, Value, in_hayes_terms
from crs.phonology.patterns import OneOf
from crs.phonology.segments import Segmenter, Segments
from crs.phonology.transcription import (
    ACCENT_MARKS,
    CONVENTIONS,
    MARKS,
    TIE,
    plain_letters,
    with_values,
)

_LIGATURES = "ʧʤʦʣʨʥ"


class FeatureRow(NamedTuple):
    """A line under `sounds`: a letter, the segment that it spells if any, and its own values."""

    letter: str
    model: str
    values: Matrix
    place: Place


class SoundDeclarations(NamedTuple):
    """All that a grammar says about its sounds.

    `used` are the segments of its words and then of its other lines, the commonest first.
    `loose_marks` are those that its affixes may put on any segment, and `possible` the segments
    that an alternation makes where it changes the letter under a mark.
    """

    convention: str
    place: Place
    rows: tuple[FeatureRow, ...] = ()
    inventory: Segments = ()
    used: Segments = ()
    loose_marks: Segments = ()
    possible: Segments = ()
    has_words: bool = False
    # Forms from outside the grammar, which show a spelling where it does not.
    examples: Segments = ()


class Sound(NamedTuple):
    """A segment however it is spelt: its letter, its marks in a fixed order, its stress or tone."""

    letter: str
    marks: str = ""
    accent: str = ""


class SoundSystem:
    def __init__(self, declared: SoundDeclarations, segmenter: Segmenter) -> None:
        self.declared = declared
        self.segmenter = segmenter
        self._convention = CONVENTIONS[declared.convention]
        self._same_marks = str.maketrans(self._convention.marks)
        # A feature that a row makes up is minus wherever no row sets it.
        named = (value.feature for row in declared.rows for value in row.values)
        self._own_features = {name: "-" for name in named if name not in features.NAMES}
        self.letters: dict[str, Bundle] = {
            letter: {**bundle, **self._own_features} for letter, bundle in plain_letters().items()
        }
        # By their first character, the spellings of letters, each with its letter.
        self._spellings: dict[str, dict[str, str]] = {}
        self._sounds: dict[str, Sound | None] = {}
        self._bundles: dict[Sound, Bundle] = {}
        # The values that rows give to a letter with certain marks, such as aː.
        self._marked_rows: list[tuple[Sound, Matrix]] = []
        self._classes: dict[tuple[object, ...], OneOf] = {}
        untied = {letter.replace(TIE, ""): letter for letter in self.letters if TIE in letter}
        same = {letter: letter for letter in self.letters}
        for written, letter in (same | untied | self._convention.letters).items():
            self._add_spelling(written, letter)
        for row in declared.rows:
            self._add_row(row)

    def sound(self, segment: str) -> Sound | None:
        """None for what has no features: a boundary, an unknown letter, an unknown mark."""
        if segment not in self._sounds:
            self._sounds[segment] = self._read(segment)
        return self._sounds[segment]

    def features(self, segment: str) -> Bundle | None:
        sound = self.sound(segment)
        return None if sound is None else self.bundle(sound)

    def bundle(self, sound: Sound) -> Bundle:
        if sound not in self._bundles:
            values = [value for mark in sound.marks for value in MARKS[mark].values]
            for (letter, marks, _), own in self._marked_rows:
                values += own if letter == sound.letter and set(marks) <= set(sound.marks) else ()
            values += [Value("+", ACCENT_MARKS[mark]) for mark in sound.accent]
            self._bundles[sound] = with_values(self.letters[sound.letter], tuple(values))
        return self._bundles[sound]

    def natural_class(self, values: Matrix, letter: str = "", within: OneOf | None = None) -> OneOf:
        """The segments that have these values, and are this letter or in that class if given."""
        key = (values, letter, within)
        if key not in self._classes:
            test = NaturalClass(self, values, letter, within)
            self._classes[key] = OneOf(frozenset(), test=test)
        return self._classes[key]

    def spelt(self, sound: Sound) -> str:
        """A sound as the grammar writes it."""
        if sound in self._written:
            return self._written[sound]
        letter, *marks = (
            self._usual_spellings.get(each, each) for each in (sound.letter, *sound.marks)
        )
        if any(each in "gɡjyŋɱɲɳɽɻɰɥ" for each in letter):  # a ring would cross the tail
            marks = [each.replace("\u0325", "\u030a") for each in marks]
        combining = [each for each in marks if unicodedata.combining(each)]
        spacing = [each for each in marks if each not in combining]
        return unicodedata.normalize("NFC", "".join([letter, *combining, sound.accent, *spacing]))

    def with_loose_marks(self, segments: set[str]) -> set[str]:
        """The segments, and what becomes of them where a table takes a mark off or puts two on."""
        found = segments.union(self.declared.possible)
        for segment in segments:
            while len(segment) > 1 and self.segmenter.attaches(segment[-1]):
                found.add(segment := segment[:-1])
        for _ in range(2):
            marked = (each + marks for each in found for marks in self.declared.loose_marks)
            found |= {each for each in marked if len(self.segmenter.split(each)) == 1}
        return found

    def namesake(self, sound: Sound) -> Bundle:
        """The features of a consonant archiphoneme's small letter, d's for D; otherwise none."""
        small = self.features(sound.letter.strip("<>").lower()) or {}
        is_archiphoneme = OPEN in self.bundle(sound).values()
        return small if is_archiphoneme and small.get("syllabic") == "-" else {}

    def values_of_mark(self, written: str) -> Matrix:
        """What a diacritic asks of a class, as in Vː and Cʰ. Nothing for an unknown one."""
        mark = written.translate(self._same_marks)
        if mark in ACCENT_MARKS:
            return (Value("+", ACCENT_MARKS[mark]),)
        terms = {"ʰ": "aspirated", "ʲ": "palatalized", "ʷ": "round"}
        if mark in terms:
            return (Value("+", terms[mark]),)
        return MARKS[mark].values if mark in MARKS else ()

    def composed(self, marks: str) -> Iterator[Sound]:
        """Each letter, with each choice of those of these marks that fit it and change it."""
        for letter, bundle in self.letters.items():
            fitting = [
                mark
                for mark in marks
                if any(not features.unmet(bundle, each, frozenset()) for each in MARKS[mark].fits)
                and features.unmet(bundle, MARKS[mark].values, frozenset())
            ]
            for count in range(len(fitting) + 1):
                yield from (Sound(letter, "".join(x)) for x in combinations(fitting, count))

    def in_chart_order(self, segments: Iterable[str]) -> Segments:
        """Those that have features, each in one spelling: stops first, and vowels last."""
        sounds = dict.fromkeys(filter(None, map(self.sound, segments)))
        return tuple(map(self.spelt, sorted(sounds, key=self._chart_position)))

    @property
    def is_listed(self) -> bool:
        """Whether the grammar shows which segments the language has."""
        return bool(self.declared.inventory) or self.declared.has_words

    @cached_property
    def known(self) -> Segments:
        """The grammar's segments that have features."""
        return self.in_chart_order(self.declared.used)

    @cached_property
    def marks_every_tone(self) -> bool:
        """Whether the words show a low tone, and no vowel without a tone."""
        for segments in (self.declared.used, self.declared.examples):
            sounds = list(filter(None, map(self.sound, segments)))
            accents = {x.accent for x in sounds if self.bundle(x).get("syllabic") == "+"}
            if "\u0300" in accents:
                bare = {x.letter for x in sounds if not x.accent}
                return not any(x.accent and x.letter in bare for x in sounds)
        return False

    def _chart_position(self, sound: Sound) -> tuple[object, ...]:
        bundle = self.bundle(sound._replace(accent=""))
        manner = (bundle.get(x) == "+" for x in ("syllabic", "sonorant", "continuant", "low"))
        height = bundle.get("syllabic") == "+" and bundle.get("high") != "+"
        place = features.PLACES.get(features.place_of(bundle), 0)
        rest = (bundle.get(x) == "+" for x in ("back", "round", "delayed release", "voice"))
        return (*manner, height, place, bundle.get("front") != "+", *rest, *sound)

    @cached_property
    def _shown(self) -> list[tuple[str, Sound]]:
        declared = self.declared
        every = [*declared.used, *declared.examples]
        return [(each, sound) for each in every if (sound := self.sound(each))]

    @cached_property
    def _written(self) -> dict[Sound, str]:
        """The grammar's own spelling of each sound that it has."""
        own = set(self.declared.used)
        pairs = reversed(self._shown)
        return {sound: unicodedata.normalize("NFC", each) for each, sound in pairs if each in own}

    @cached_property
    def _usual_spellings(self) -> dict[str, str]:
        """How to write letters and marks: as the grammar does, or else as its convention does."""
        convention = self._convention
        usual = {convention.letters[x]: x for x in map(_decomposed, convention.usual)}
        shown = {self._letter_in(_decomposed(x))[0] for x, own in self._shown if TIE in own.letter}
        # Where one affricate has no tie bar, or is a ligature, so are the others.
        if any(len(each) == 2 and each.isalpha() for each in shown):
            usual = {each: each.replace(TIE, "") for each in plain_letters()} | usual
        elif not shown.isdisjoint(_LIGATURES):
            usual |= {convention.letters[each]: each for each in _LIGATURES}
        for segment, sound in reversed(self._shown):
            text = _decomposed(segment)
            usual[sound.letter] = self._letter_in(text.translate(self._same_marks))[0]
            marks = (each for each in text if convention.marks.get(each, each) in sound.marks)
            usual |= {convention.marks.get(each, each): each for each in marks}
        return usual

    def _read(self, segment: str) -> Sound | None:
        text = _decomposed(segment).translate(self._same_marks)
        written, rest = self._letter_in(text)
        if not written:
            return None
        marks = "".join(mark for mark in MARKS if mark in rest)
        accent = "".join(mark for mark in rest if mark in ACCENT_MARKS)
        return Sound(self._spellings[text[0]][written], marks, accent)

    def _letter_in(self, text: str) -> tuple[str, str]:
        """The longest spelling of a letter that leaves only marks of the text, and those marks."""
        for written in sorted(self._spellings.get(text[:1], ()), key=len, reverse=True):
            rest = list(text)
            for character in written:
                if character not in rest:
                    break
                rest.remove(character)
            else:
                takes_tone = self._takes_tone(self._spellings[text[0]][written], rest)
                if all(x in MARKS or (x in ACCENT_MARKS and takes_tone) for x in rest):
                    return written, "".join(rest)
        return "", text

    def _takes_tone(self, letter: str, marks: Sequence[str]) -> bool:
        """The č of another convention is no c with a rising tone."""
        return self.letters[letter].get("sonorant") != "-" or "\u0329" in marks

    def _add_spelling(self, written: str, letter: str) -> None:
        self._spellings.setdefault(written[0], {})[written] = letter

    def _add_row(self, row: FeatureRow) -> None:
        written = _decomposed(row.letter).translate(self._same_marks)
        model = self._read(row.model or row.letter)
        values = tuple(
            Value(OPEN, x.feature) if x.sign == "0" else x for x in in_hayes_terms(row.values)
        )
        if model and model.marks and not model.accent and not row.model:
            self._marked_rows.append((model, values))
            self._bundles.clear()
            return
        is_plain = model is not None and model == Sound(model.letter)
        if model and is_plain and not (row.model and values):
            letter = model.letter
        else:
            letter = f"<{written}>"  # apart from any letter of the table that is spelt alike
        if model is None:
            self.letters[letter] = self._completed(row.letter, values)
        else:
            own = model if row.model else model._replace(accent="")
            self.letters[letter] = with_values(self.bundle(own), values)
        self._add_spelling(written, letter)
        self._bundles.clear()

    def _completed(self, letter: str, values: Matrix) -> Bundle:
        """A new letter also has what all the nearest segments agree on: N [+nasal] is voiced."""
        listed = filter(None, map(self._read, self.declared.inventory))
        own = [self.bundle(each) for each in listed if each.letter in plain_letters()]
        own = [each for each in own if not features.unmet(each, _given(values), frozenset())]
        models = own or list(plain_letters().values())
        if small := self._read(letter.lower()):  # the archiphoneme I is a vowel, as i is
            values = (Value(self.bundle(small)["syllabic"], "syllabic"), *values)
        wanted = tuple(Value(sign, name) for name, sign in with_values({}, values).items())
        misses = [len(features.unmet(each, wanted, frozenset())) for each in models]
        nearest = [each for each, n in zip(models, misses, strict=True) if n == min(misses)]
        bundle = dict.fromkeys(("long", *ACCENTS), "-") | self._own_features
        for feature in FEATURES:
            signs = {each.get(feature) for each in nearest}
            if signs != {None} and feature not in bundle:
                bundle[feature] = OPEN if len(signs) > 1 else str(signs.pop())
        return with_values(bundle, values)


class NaturalClass:
    """The test of a class. A letter stands for itself with any accent, and any marks named too."""

    def __init__(
        self, system: SoundSystem, values: Matrix, letter: str, within: OneOf | None
    ) -> None:
        self.values = values
        self._system = system
        self._letter = letter
        self._within = within
        self.spe = features.spe_features(values)
        named = {each.feature for each in in_hayes_terms(values)}
        self._free_marks = [m for m in MARKS if any(x.feature in named for x in MARKS[m].values)]
        self._answers: dict[str, bool] = {}

    def __call__(self, segment: str) -> bool:
        answer = self._answers.get(segment)
        if answer is None:
            answer = self._answers[segment] = self.unmet(segment) == []
        return answer

    def unmet(self, segment: str) -> list[Value] | None:
        """The values that a segment lacks; None if it is another letter, or has no features."""
        system, sound = self._system, self._system.sound(segment)
        if sound is None:
            is_listed = self._within is not None and segment in self._within
            is_named = is_listed or _decomposed(segment) == _decomposed(self._letter) != ""
            return [] if is_named and not self.values else None
        if self._letter and not self._is_letter(sound, system.sound(self._letter)):
            return None
        if self._within is not None and not self._is_within(segment, sound, self._within):
            return None
        return features.unmet(system.bundle(sound), self.values, self.spe)

    def instead(self, segment: str) -> list[Value]:
        """The values that a segment has in the place of those that it lacks."""
        bundle = self._system.features(segment) or {}
        lacking = (each.feature for each in self.unmet(segment) or ())
        return [Value(features.value_of(bundle, x, x in self.spe), x) for x in lacking]

    def _is_letter(self, sound: Sound, letter: Sound | None) -> bool:
        if letter is None or letter.accent not in ("", sound.accent):
            return False
        is_alike = set(sound.marks).symmetric_difference(letter.marks) <= set(self._free_marks)
        return is_alike and sound.letter == letter.letter

    def _is_within(self, segment: str, sound: Sound, within: OneOf) -> bool:
        listed = any(self._is_letter(sound, self._system.sound(each)) for each in within.listed)
        return (listed or (within.test is not None and within.test(segment))) != within.is_negated


def _given(values: Matrix) -> Matrix:
    return tuple(each for each in values if each.sign != OPEN)


def _decomposed(text: str) -> str:
    return unicodedata.normalize("NFD", text)
