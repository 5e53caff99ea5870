"""Warnings about the classes in a textbook's rules: empty, redundant, or spelt out as a list.

A class is judged among the language's own segments where the grammar shows them, and otherwise
among all that can be written. So [+nasal +voice] is redundant in any grammar without m̥, and
{p, t, k} is [-voice] in one that has no s.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, groupby

from crs.base.characters import listed
from crs.errors import Place, Problem, did_you_mean
from crs.phonology import features, patterns
from crs.phonology.cascade import Phonology
from crs.phonology.features import ACCENTS, Matrix, Value, matrix_text
from crs.phonology.nearest import Nearest
from crs.phonology.patterns import OneOf
from crs.phonology.rules import UndecidedError
from crs.phonology.segments import Segments
from crs.phonology.sound_system import SoundSystem
from crs.phonology.textbook import (
    ItemGroup,
    Items,
    Symbol,
    TextbookRule,
    nodes_of,
    settings_of,
    with_setting,
)
from crs.phonology.transcription import ACCENT_MARKS, marks_for

_MOST_FEATURES = 3
# The features that every book has, in the order in which a matrix should use them.
_PREFERRED = [
    *("syllabic", "sonorant", "voice", "nasal", "continuant", "strident", "high", "low", "back"),
    *("round", "long", "labial", "coronal", "dorsal", "anterior", "lateral", "tense"),
]


def segments_at_each_rule(phonology: Phonology) -> Iterator[tuple[TextbookRule, Segments]]:
    """Each written rule, with the grammar's segments and all that the rules before it make."""
    system = phonology.system
    assert system is not None
    segments = system.with_loose_marks(set(system.known))
    for rule in (each for each in phonology.rules if isinstance(each, TextbookRule)):
        yield rule, system.in_chart_order(segments)
        made = [each for each in rule.products(tuple(segments)) if isinstance(each, tuple)]
        segments.update(segment for each in made for segment in each)


def smallest_class(system: SoundSystem, members: set[str], among: Sequence[str]) -> Matrix | None:
    """The fewest values that pick out just these segments, if a few can."""
    bundles = {each: system.features(each) or {} for each in {*among, *members}}
    names = dict.fromkeys([*_PREFERRED, *features.FEATURES])
    signs = ({features.value_of(bundles[each], name) for each in members} for name in names)
    shared = [
        Value(min(own), x) for x, own in zip(names, signs, strict=True) if own in ({"+"}, {"-"})
    ]
    others = bundles.keys() - members
    kept = {x: {o for o in others if features.value_of(bundles[o], x[1]) == x[0]} for x in shared}
    useful = [each for each in shared if kept[each] != others] if others else shared
    for pool in ([each for each in useful if each.feature in _PREFERRED], useful):
        for values in (x for n in range(1, _MOST_FEATURES + 1) for x in combinations(pool, n)):
            if set.intersection(*(kept[each] for each in values)):
                continue
            if not any(each in system.natural_class(values) for each in others):  # as SPE reads it
                return values
    return None


def warnings(phonology: Phonology) -> Iterator[Problem]:
    system = phonology.system
    assert system is not None
    turns = list(segments_at_each_rule(phonology))
    changed: set[str] = set()
    for rule, segments in turns:
        for symbol in rule.source.matched:
            yield from _matrix_warnings(system, rule, symbol, segments)
        yield from doubts_on(rule)
        # What an earlier rule may have changed may never get here.
        yield from _undecided(system, rule, tuple(x for x in segments if x not in changed))
        cases = (case for case in rule.cases(segments) if len(case.target) == 1)
        changed.update(
            segment
            for target, output in {(case.target, case.output) for case in cases}
            for segment in segments
            if output != (segment,) and patterns.matches_whole(target, (segment,))
        )
    # Neighbours with one context are one list, written a line at a time.
    for _, run in groupby(turns, lambda turn: _context_text(turn[0])):
        rules, alphabets = zip(*run, strict=True)
        yield from _list_warnings(system, rules, alphabets[0])
    yield from _unused_features(system, [rule for rule, _ in turns])


def _matrix_warnings(
    system: SoundSystem, rule: TextbookRule, symbol: Symbol, segments: Segments
) -> Iterator[Problem]:
    if not symbol.values or symbol.body is not None:
        return
    variants = list(dict.fromkeys(with_setting(symbol.values, x) for x in settings_of(rule.source)))

    def members(matrices: list[Matrix], among: Sequence[str]) -> list[list[str]]:
        classes = (system.natural_class(values, symbol.letter) for values in matrices)
        return [[each for each in among if each in own] for own in classes]

    anything = [*segments, *_writable(system, [value for each in variants for value in each])]
    if not any(members(variants, anything)):
        remedy = "`crs sounds` shows each segment's features. Two segments need a space between."
        yield _warning(symbol.place, f"the class {symbol.text} is empty: no segment is so", remedy)
        return
    if system.is_listed and not any(members(variants, segments)):
        message = f"the class {symbol.text} is empty: it has no segment of this grammar"
        possible = (each for some in members(variants, anything) for each in some)
        remedy = f"It would hold {listed(possible, most=6)}."
        yield _warning(symbol.place, message, remedy)
        return
    among = segments if system.declared.inventory else anything
    for position in reversed(range(len(symbol.values))):
        value = symbol.values[position]
        if value in symbol.bracketed and not value.variable and len(symbol.values) > 1:
            fewer = [(*each[:position], *each[position + 1 :]) for each in variants]
            if members(fewer, among) == members(variants, among):
                scope = " in this inventory" if system.declared.inventory else ""
                message = f"[{value}] is redundant in {symbol.text}{scope}"
                yield _warning(symbol.place, message, "The class is the same without it.")
                return


def _writable(system: SoundSystem, values: list[Value]) -> list[str]:
    """Every letter, and every one with the marks or the accent that these values ask for."""
    accents = [mark for mark, name in ACCENT_MARKS.items() if any(x[1] == name for x in values)]
    either = tuple(Value(sign, x.feature) for x in values for sign in "+-")
    composed = system.composed(marks_for(either))
    sounds = [
        x for x in composed if not x.marks or features.place_of(system.bundle(x)) != "glottal"
    ]
    vowels = [each for each in sounds if system.bundle(each).get("sonorant") == "+"]
    sounds += [each._replace(accent=accent) for each in vowels for accent in accents]
    return list(map(system.spelt, sounds))


def doubts_on(rule: TextbookRule) -> Iterator[Problem]:
    """Notation that means one thing here, and another in some books."""
    source = rule.source
    indexed = [each for each in source.matched + source.made if each.subscript]
    if len(indexed) == 1 and indexed[0].subscript.isdigit():
        name, least = indexed[0].name or "[…]", int(indexed[0].subscript)
        message = f"{indexed[0].text} is one segment, with an index that nothing else has"
        remedy = f"For {least} or more, write {f'{name} ' * least}{name}₀."
        yield _warning(indexed[0].place, message, remedy)
    if any(Value("+", "stress") in each.values for each in source.made):
        for node in (x for left, right in source.contexts for x in nodes_of(left + right)):
            is_optional = isinstance(node, ItemGroup) and not all(node.options)
            if is_optional and "V" in node.text and rule.text.count("#"):
                message = f"with and without {node.text}, this rule may stress two vowels of a word"
                remedy = (
                    "Write the longer rule first, and then one for words that it has not fitted."
                )
                yield _warning(node.place, message, remedy)


def _undecided(system: SoundSystem, rule: TextbookRule, segments: Segments) -> Iterator[Problem]:
    """A change that has no one result for some segment, even if no word meets it yet."""
    is_sure = not system.declared.has_words and len(settings_of(rule.source)) == 1
    severity = "error" if is_sure else "warning"
    errors = (each for each in rule.products(segments) if isinstance(each, UndecidedError))
    if error := next(errors, None):
        yield error.problems[0]._replace(severity=severity)


def _list_warnings(
    system: SoundSystem, rules: Sequence[TextbookRule], segments: Segments
) -> Iterator[Problem]:
    among = segments if system.is_listed else (*segments, *_writable(system, []))
    among = system.in_chart_order(x for x in among if not _has_accent(system, x))
    pairs = [pair for rule in rules for pair in _letter_changes(rule)]
    said = _as_features(system, dict(pairs), among) if len(dict(pairs)) == len(pairs) > 1 else ""
    if said:
        changes = ", ".join(f"{target} → {output}" for target, output in pairs)
        remedy = f"Features say it as one change: {said}"
        yield _warning(rules[0].place, f"{changes} is a list", remedy)
    for rule in rules:
        sides = [left + right for left, right in rule.source.contexts]
        sides += [] if said else [change.target for change in rule.source.changes]
        for node in (each for side in sides for each in nodes_of(side)):
            members = set(system.in_chart_order(_listed_letters(system, node)))
            values = smallest_class(system, members, among) if len(members) > 1 else None
            if values and len(values) <= len(members):
                message = f"{node.text} lists the natural class {matrix_text(values)}"
                yield _warning(
                    node.place, message, "Write that, and the rule says why they go together."
                )


def _letter_changes(rule: TextbookRule) -> Iterator[tuple[str, str]]:
    """The changes of one letter to another that a rule lists."""
    for target, output, _ in rule.source.changes:
        targets, outputs = _letters(target), _letters(output)
        if len(targets) == len(outputs):
            yield from zip(targets, outputs, strict=True)


def _letters(items: Items) -> list[str]:
    """The one letter that some items are, or each of their alternatives; otherwise none."""
    options = items[0].options if len(items) == 1 and isinstance(items[0], ItemGroup) else (items,)
    singles = [each[0] for each in options if len(each) == 1]
    letters = [x.letter for x in singles if isinstance(x, Symbol) and x.letter and not x.values]
    return letters if len(letters) == len(options) else []


def _listed_letters(system: SoundSystem, node: Symbol | ItemGroup) -> list[str]:
    if isinstance(node, ItemGroup):
        letters = [] if node.link else _letters((node,))
    else:
        lists = [x for x in node.body or () if isinstance(x, OneOf) and not x.is_open]
        is_list = len(lists) == 1 == len(list(patterns.items_of(node.body or ())))
        letters = sorted(lists[0].listed) if is_list and not node.values else []
    return letters if all(map(system.sound, letters)) else []


def _as_features(system: SoundSystem, changes: dict[str, str], among: Sequence[str]) -> str:
    """A change of features that does the same as these changes of letters, if there is one."""
    sounds = {system.sound(target): system.sound(output) for target, output in changes.items()}
    pairs = {a: b for a, b in sounds.items() if a and b}
    if len(pairs) < len(changes):
        return ""
    outputs = [system.bundle(each) for each in pairs.values()]
    differing = [
        Value(sign, name)
        for name in dict.fromkeys([*_PREFERRED, *features.FEATURES])
        for sign in "+-"
        if name not in ACCENTS and all(each.get(name) == sign for each in outputs)
        if any(system.bundle(each).get(name) != sign for each in pairs)
    ]
    nearest, targets = Nearest(system), set(system.in_chart_order(changes))
    for values in (each for count in (1, 2) for each in combinations(differing, count)):
        if all(nearest.changed(a, values, frozenset()) == [b] for a, b in pairs.items()):
            # The class may also hold what has those values already.
            others = [each for each in among if each not in system.natural_class(values)]
            if target := smallest_class(system, targets, others):
                return f"{matrix_text(target)} → {matrix_text(values)}"
    return ""


def _unused_features(system: SoundSystem, rules: list[TextbookRule]) -> Iterator[Problem]:
    """A feature that a row makes up and no rule names is likely a slip."""
    symbols = (each for rule in rules for each in rule.source.matched + rule.source.made)
    named = {value.feature for each in symbols for value in each.values}
    for row in system.declared.rows:
        for _, feature in row.values:
            if feature not in features.NAMES and feature not in named:
                named.add(feature)
                remedy = did_you_mean(feature, features.NAMES, "Use it in a rule, or remove it.")
                message = f"unknown feature {feature!r}: it is not Hayes's, and no rule names it"
                yield _warning(row.place, message, remedy)


def _context_text(rule: TextbookRule) -> tuple[str, ...]:
    return tuple(f"{each.left_text}_{each.right_text}" for each in rule.contexts)


def _has_accent(system: SoundSystem, segment: str) -> bool:
    sound = system.sound(segment)
    return sound is not None and bool(sound.accent)


def _warning(place: Place, message: str, remedy: str) -> Problem:
    return Problem(place, message, remedy, "warning")
