"""The phonology of a grammar that says `sounds`: its rows, its inventory and its rules."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Collection, Iterable, Iterator
from itertools import pairwise

from crs.core.sides import Variable
from crs.core.system import Rule
from crs.errors import Place, fault
from crs.language.reading.declarations import Declarations
from crs.language.reading.forms import Variables
from crs.language.reading.lines import Token
from crs.language.reading.problems import Problems
from crs.language.sounds.matrices import convention_of, letters_in, read_rows, spellings_with
from crs.language.sounds.rules import RuleParser
from crs.language.sounds.textbook import TextbookParser
from crs.phonology.cascade import Phonology
from crs.phonology.features import matrix_text
from crs.phonology.patterns import OneOf, Pattern, items_of
from crs.phonology.segments import Segmenter, Segments
from crs.phonology.sound_system import FeatureRow, SoundDeclarations, SoundSystem
from crs.phonology.textbook import NOTHING, WORD_EDGE, WrittenRule, expanded
from crs.phonology.transcription import TranscriptionSegmenter


class SystemReader:
    def __init__(self, declarations: Declarations, variables: Variables, problems: Problems):
        self._variables = variables
        self._problems = problems
        sources = {each.source.name: each.source for each in declarations.of("phonology")}
        self._typed = {name: source.text.split("\n") for name, source in sources.items()}
        blocks = declarations.of("sounds")
        convention = "ipa"
        with problems:
            convention = convention_of(blocks)
        rows: list[FeatureRow] = []
        lists = [each.rest for each in declarations.of("inventory")]
        for line in (line.content for block in blocks for line in block.body):
            first, rest = line.first_word()
            if first.text == "inventory":
                lists.append(rest)
                continue
            with problems:
                rows += read_rows(line, spellings_with(rows))
        inventory = dict.fromkeys(each.text for line in lists for each in letters_in(line))
        self._declared = SoundDeclarations(
            convention, blocks[0].rest.place, tuple(rows), tuple(inventory)
        )

    def phonology(
        self,
        segments: list[str],
        lines: list[Token],
        words: Collection[str],
        quintuples: Iterable[Rule],
    ) -> Phonology:
        listed = [*self._declared.inventory, *(row.letter for row in self._declared.rows)]
        cut = TranscriptionSegmenter()
        whole = (each for each in listed if len(cut.split(each)) > 1 or cut.attaches(each[0]))
        segmenter = TranscriptionSegmenter([*segments, *whole])
        types = RuleParser(self._variables, segmenter)
        written = self._written_rules(lines, SoundSystem(self._declared, segmenter), types)
        declared = _with_segments_of(self._declared, segmenter, words, list(quintuples))
        named = [*listed, *segments, *(each for rule in written for each in _letters_of(rule))]
        declared = declared._replace(used=tuple(dict.fromkeys([*declared.used, *named])))
        system = SoundSystem(declared, segmenter)
        with self._problems:
            return Phonology(expanded(written, system), segmenter, types.used, system)
        return Phonology((), segmenter, types.used, system)

    def _written_rules(
        self, lines: list[Token], system: SoundSystem, types: RuleParser
    ) -> list[WrittenRule]:
        def type_of(name: str, place: Place) -> Pattern:
            variable = self._variables.declared(name, place)
            if inner := variable_inside(variable, self._variables.visible(place)):
                message = f"the type of {name} names <{inner}>, but a type cannot name a variable"
                raise fault(place, message, "Write its items in the rule itself: / (C) V __")
            return types.type_of(name, place)

        for row in self._declared.rows:
            with self._problems:
                if row.model and system.sound(row.model) is None:
                    remedy = f"Give its features in brackets instead: {row.letter} [+nasal +dorsal]"
                    raise fault(row.place, f"{row.model} has no features to lend", remedy)
        spellings = spellings_with(self._declared.rows)
        parser = TextbookParser(system, spellings, self._variables.visible, type_of)
        written = []
        for line in lines:
            with self._problems:
                rule = parser.parse(line)
                if "→" in self._typed[line.place.file][line.place.line - 1]:  # as it was typed
                    rule = rule._replace(text=rule.text.replace("->", "→"))
                written.append(rule)
        return written


def variable_inside(variable: Variable, declared: Collection[str]) -> str:
    """A variable that a type seems to name, though there <C> is just three characters."""
    return next(
        (x for x in re.findall(r"(?<![?P])<([^<>]+)>", variable.pattern) if x in declared), ""
    )


def declaration_lines(declared: SoundDeclarations) -> Iterator[str]:
    """The `sounds` block and the inventory, as a file writes them."""
    yield from ("", f"sounds {declared.convention}")
    for row in declared.rows:
        parts = [row.letter, row.model and f"= {row.model}", row.values and matrix_text(row.values)]
        yield f"  {' '.join(each for each in parts if each)}"
    if declared.inventory:
        yield f"inventory {' '.join(declared.inventory)}"


def _with_segments_of(
    declared: SoundDeclarations,
    segmenter: Segmenter,
    words: Collection[str],
    quintuples: list[Rule],
) -> SoundDeclarations:
    """The declarations, with the segments that the lemmas and the affixes are made of."""
    sides = dict.fromkeys(rule.right for rule in quintuples)
    pieces = dict.fromkeys(piece for side in sides for piece in side if isinstance(piece, str))
    counts = Counter(segment for text in (*words, *pieces) for segment in segmenter.split(text))
    loose = (segmenter.segment_at(x, 0) for x in pieces if x and segmenter.attaches(x[0]))
    # An alternation may put a letter before the rest of a word, which may start with a mark.
    cutting = (rule.right for rule in quintuples if len(rule.left) > 1)
    lasts = {a[-1] for side in cutting for a, _ in pairwise(side) if a and isinstance(a, str)}
    tails = {each[1:] for each in counts if each[1:] and segmenter.attaches(each[1])}
    return declared._replace(
        used=tuple(segment for segment, _ in counts.most_common()),
        loose_marks=tuple(dict.fromkeys(loose)),
        possible=tuple(sorted(last + tail for last in lasts for tail in tails)),
        has_words=bool(words),
    )


def _letters_of(rule: WrittenRule) -> Segments:
    letters = []
    for symbol in rule.matched + rule.made:
        classes = (each for each in items_of(symbol.body or ()) if isinstance(each, OneOf))
        letters += [symbol.letter, *(member for each in classes for member in sorted(each.listed))]
    return tuple(each for each in letters if each not in ("", NOTHING, WORD_EDGE))
