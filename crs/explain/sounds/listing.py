"""A grammar's sounds laid out: features, the members of a class, what a rule does to each one."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from crs.base import limits
from crs.base.characters import clean
from crs.errors import FileError, LimitError, Place, RequestError, did_you_mean
from crs.explain.sounds.classes import segments_at_each_rule, smallest_class
from crs.language.reading.lines import Token
from crs.language.sounds.matrices import letters_in, spellings_with
from crs.language.sounds.textbook import TextbookParser
from crs.language.sounds.types import type_pattern
from crs.phonology import features, patterns
from crs.phonology.cascade import Phonology
from crs.phonology.features import Value, matrix_text
from crs.phonology.rules import UNDECIDED, SoundRule, UndecidedError
from crs.phonology.segments import BOUNDARY, Segments
from crs.phonology.sound_system import Sound, SoundDeclarations, SoundSystem
from crs.phonology.textbook import TextbookRule, expanded, settings_of, symbols_of, with_setting
from crs.phonology.transcription import TranscriptionSegmenter

_CHART_WIDTH = 20
_SEVERAL_SOUNDS = "one or more segments"


class ListingPart(NamedTuple):
    """A title, and rows that each start with a heading. A chart's first row is of headings too."""

    title: str
    rows: list[list[str]]
    is_chart: bool = False


def sections(phonology: Phonology, queries: Sequence[str]) -> list[ListingPart]:
    """For each query: a segment, several, a class, a rule, or a rule's name. For none, a chart."""
    lister = _Lister(phonology)
    if not queries:
        return list(lister.charts(lister.segments))
    return [each for query in queries for each in lister.answer(clean(query).strip())]


class _Lister:
    def __init__(self, phonology: Phonology) -> None:
        self._phonology = phonology
        plain = SoundDeclarations("ipa", Place("<sounds>"))
        self._system = system = phonology.system or SoundSystem(plain, TranscriptionSegmenter())
        every = map(system.spelt, map(Sound, system.letters))
        self.segments = system.known if system.is_listed else system.in_chart_order(every)

    def answer(self, query: str) -> Iterator[ListingPart]:
        place = Place("<query>", 0, 1, query.replace("→", "->"))
        words = [each.text for each in letters_in(Token(query, place))]
        named = [rule for rule in self._phonology.written if query in (rule.name, rule.text)]
        if named:
            yield from map(self._effects, named)
        elif words and all(map(self._is_segment, words)):
            yield from [self._features(words[0])] if len(words) == 1 else self._compared(words)
        elif re.search("->|>", place.text) and not re.fullmatch("<.*>", query):
            yield self._effects(replace(self._parsed(place.text, place), text=query))
        elif re.search(r"[\[<]|^[CV]", query) or query in self._variables:
            yield from self._members(query, place)
        else:
            names = [rule.name for rule in self._phonology.written if rule.name]
            hint = did_you_mean(query, names, "A class is written in brackets: [+voice].")
            raise RequestError(f"{query!r} is no segment with features, class or rule. {hint}")

    def charts(self, segments: Sequence[str]) -> Iterator[ListingPart]:
        """The features in which the consonants differ, and then the vowels."""
        vowel = self._system.natural_class((Value("+", "syllabic"),))
        for title, is_vowel in (("consonants", False), ("vowels", True)):
            some = [each for each in segments if (each in vowel) == is_vowel]
            for start in range(0, len(some), _CHART_WIDTH):
                yield self._chart(title, some[start : start + _CHART_WIDTH], some)
        terms = [name for name in features.NAMES if name not in features.FEATURES]
        yield ListingPart("", [["features", *features.FEATURES], ["other terms", *terms]])

    def _chart(self, title: str, shown: Sequence[str], compared: Sequence[str]) -> ListingPart:
        bundles = {each: self._system.features(each) or {} for each in compared}
        rows = [["", *shown]]
        for name in dict.fromkeys([*features.FEATURES, *(x for b in bundles.values() for x in b)]):
            signs = {each: features.value_of(bundle, name) for each, bundle in bundles.items()}
            if len(set(signs.values())) > 1:
                rows.append([name, *map(signs.__getitem__, shown)])
        return ListingPart(title, rows, is_chart=True)

    def _is_segment(self, text: str) -> bool:
        is_one = len(self._system.segmenter.split(text)) == 1
        return is_one and self._system.sound(text) is not None

    def _features(self, segment: str) -> ListingPart:
        bundle = self._system.features(segment) or {}
        names = dict.fromkeys([*features.FEATURES, *bundle])
        values = [Value(features.value_of(bundle, name), name) for name in names]
        terms = [*features.PLACES, *features.TERMS]
        rows = [
            ["plus", *(str(each) for each in values if each.sign == "+")],
            ["minus", *(str(each) for each in values if each.sign == "-")],
            ["no value", *(each.feature for each in values if each.sign == "0")],
            ["so also", *(f"+{x}" for x in terms if features.value_of(bundle, x) == "+")],
        ]
        return ListingPart(segment, [row for row in rows if row[1:]])

    def _compared(self, segments: list[str]) -> Iterator[ListingPart]:
        yield self._chart(" ".join(segments), segments, segments)
        members = set(self._system.in_chart_order(segments))
        values = smallest_class(self._system, members, self.segments)
        found = matrix_text(values) if values else "none that has just these"
        yield ListingPart("", [["natural class", found]])

    def _members(self, query: str, place: Place) -> Iterator[ListingPart]:
        rule = self._parsed(f"{place.text} -> ∅", place)
        segments = self._all_segments(rule)
        rows = []
        for setting, change in zip(settings_of(rule.source), rule.changes, strict=True):
            members = [x for x in segments if patterns.matches_whole(change.target, (x,))]
            if members or not setting:
                rows.append([_setting_text(setting) or "members", *(members or ["none"])])
        yield ListingPart(query, rows)

    def _effects(self, rule: SoundRule) -> ListingPart:
        """What each target becomes where the context holds, for each value of the variables."""
        alphabet = self._all_segments(rule)
        settings = settings_of(rule.source) if isinstance(rule, TextbookRule) else [{}]
        rows: list[list[str]] = []
        for heading in dict.fromkeys(map(_setting_text, settings)):
            changes = [x for x in rule.changes if _setting_text(settings[x.variant]) == heading]
            pairs = _pairs(replace(rule, changes=tuple(changes)), alphabet)
            classes = self._context_classes(rule, settings[changes[0].variant], alphabet)
            if heading and not (pairs and all(row[1:] for row in classes)):
                continue
            own = [
                ["changes", *(f"{before} → {after}" for before, after in pairs if before != after)],
                ["leaves", *(before for before, after in pairs if before == after)],
                *classes,
            ]
            own = [row for row in own if row[1:]] or [["changes", "nothing"]]
            rows += [[f"{heading}: {name}" if heading else name, *cells] for name, *cells in own]
        errors = (x for x in rule.products(alphabet) if isinstance(x, UndecidedError))
        rows += [["?", each.problems[0].message] for each in errors]
        return ListingPart(f"{rule.name}: {rule.text}" if rule.name else rule.text, rows)

    def _context_classes(
        self, rule: SoundRule, setting: dict[str, str], alphabet: Segments
    ) -> list[list[str]]:
        """Each matrix of the contexts, and its members. C and V need no list."""
        contexts = rule.source.contexts if isinstance(rule, TextbookRule) else ()
        rows = {}
        for symbol in (each for left, right in contexts for each in symbols_of(left + right)):
            if symbol.bracketed and symbol.body is None:
                own = self._system.natural_class(
                    with_setting(symbol.values, setting), symbol.letter
                )
                rows[symbol.text] = [symbol.text, *(each for each in alphabet if each in own)]
        return list(rows.values())

    def _all_segments(self, rule: SoundRule) -> Segments:
        """Those that a rule of the grammar may meet; for any other rule, after all of them."""
        if self._phonology.system is None and not isinstance(rule, TextbookRule):
            return tuple(sorted(self._phonology.letters))
        if self._phonology.system is None or not self._system.is_listed:
            return self._system.in_chart_order([*self.segments, *self._system.known])
        turns: dict[SoundRule, Segments] = dict(segments_at_each_rule(self._phonology))
        last = self._system.in_chart_order(self._phonology.alphabet)
        return (*turns.get(rule, last), BOUNDARY)

    @property
    def _variables(self) -> dict[str, patterns.Pattern]:
        segmenter, place = self._system.segmenter, Place("<query>")
        return {x.name: type_pattern(x, segmenter, place) for x in self._phonology.variables}

    def _parsed(self, text: str, place: Place) -> TextbookRule:
        variables, spellings = self._variables, spellings_with(self._system.declared.rows)

        def type_of(name: str, _: Place) -> patterns.Pattern:
            if name.rstrip("0123456789") not in variables:
                raise RequestError(f"no sound rule has the variable {name}")
            return variables[name.rstrip("0123456789")]

        parser = TextbookParser(self._system, spellings, lambda _: variables, type_of)
        try:
            rule = expanded([parser.parse(Token(text, place._replace(text=text)))], self._system)[0]
        except (FileError, LimitError) as error:
            problem = error.problems[0] if isinstance(error, FileError) else None
            reason = f"{problem.message}. {problem.remedy}" if problem else str(error)
            raise RequestError(f"in {place.text}: {reason}") from None
        assert isinstance(rule, TextbookRule)
        return rule


def _pairs(rule: SoundRule, alphabet: Segments) -> list[tuple[str, str]]:
    """Each target among these segments, in their order, and what the rule makes of it."""
    pairs: dict[tuple[Segments, Segments], None] = {}
    for case in rule.cases(alphabet):
        targets = patterns.strings_of(case.target, limits.SOUND_RULE_CASES, alphabet)
        for target in [(_SEVERAL_SOUNDS,)] if targets is None else targets:
            pairs[target, case.output] = None
    order = {segment: number for number, segment in enumerate(alphabet)}
    return [
        ("".join(target) or "∅", "".join(output).replace(UNDECIDED, "?") or "∅")
        for target, output in sorted(pairs, key=lambda pair: [order.get(x, 0) for x in pair[0]])
    ]


def _setting_text(setting: dict[str, str]) -> str:
    """`α = +`, without the choices among braces, which the changes show."""
    named = [(x, sign) for x, sign in setting.items() if not x[0].isdigit()]
    return ", ".join(sign if x.endswith(features.PLACE) else f"{x} = {sign}" for x, sign in named)
