"""From a recipe to a description: read, declare, expand the tables, add the entries."""

from __future__ import annotations

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING

from crs.base import garbage_collection, limits
from crs.core.system import FINAL, NO_MEANINGS, Rule, System
from crs.errors import FileError, LimitError, Place, Problem, RequestError, did_you_mean, fault
from crs.language.description import Description
from crs.language.joining_marks import may_join_marks
from crs.language.lexicon.entries import Lexicon
from crs.language.lexicon.patterns import Pattern
from crs.language.lexicon.spreadsheet import Sheet
from crs.language.reading.blocks import Block, BlockParser, Fill, parse_header
from crs.language.reading.declarations import QUINTUPLE, Declarations
from crs.language.reading.expressions import names_in
from crs.language.reading.features import Cell, Features
from crs.language.reading.forms import Variables, references_of
from crs.language.reading.glossary import split_gloss
from crs.language.reading.keywords import BLOCK_KEYWORDS
from crs.language.reading.lines import Token
from crs.language.reading.problems import Names, Problems, TooManyProblemsError
from crs.language.reading.quintuples import parse_quintuples
from crs.language.reading.settings import Settings, read_settings
from crs.language.reading.sources import Reader, Recipe, Source
from crs.language.reading.table_scopes import (
    require_one_reading,
    resolve_names_in,
    with_resolved_header,
)
from crs.language.reading.underlying_scopes import require_no_look_at_underlying
from crs.language.sounds.blocks import read_phonology
from crs.language.tables.completeness import report_incomplete_tables, rows_that_change_class
from crs.language.tables.labels import Labels
from crs.language.tables.products import Partials
from crs.language.tables.slots import expressions_of, reversed_prefixes, templates_of
from crs.language.tables.steps import Tables
from crs.phonology.cascade import Phonology

if TYPE_CHECKING:
    from crs.language.formation.rules import Formation


def describe(
    recipe: Recipe,
    *,
    may_read_files: bool = True,
    checking: bool = False,
) -> Description:
    """Build a recipe, or raise a FileError with all its errors.

    When `checking`, errors go into the description's problems instead, and tables are checked
    for completeness too.
    """
    problems = Problems()
    reader = Reader(recipe, may_read_files)
    try:
        with garbage_collection.paused():
            description = Builder(recipe, reader, problems).build(checking)
    except TooManyProblemsError:
        message = f"stopped after {limits.REPORTED_PROBLEMS} errors"
        last = Problem(Place(recipe.name), message, "Mend these and run again.")
        raise FileError([*_in_order(problems), last]) from None
    except RecursionError:
        message = f"{recipe.name} nests its tables, stems or bindings too deeply to expand"
        raise LimitError(message) from None
    if problems.errors and not checking:
        raise FileError(description.problems)
    return description


class Builder:
    """One build of a recipe. Each step records its errors and goes on, so that all are seen."""

    def __init__(self, recipe: Recipe, reader: Reader, problems: Problems) -> None:
        self._recipe = recipe
        self._reader = reader
        self._problems = problems
        self._declarations = Declarations(reader, problems)
        for source in recipe.patterns:
            self._declarations.read(source)
        self._scopes = self._declarations.scopes
        self._features = Features(self._declarations, problems)
        self._variables = Variables(self._declarations, problems)
        self._parser = BlockParser(self._features, self._variables, problems)
        self._word_glosses: list[tuple[str, ...]] = []

    def build(self, checking: bool) -> Description:
        """Expand the tables, add the entries, and then read the settings and the sound rules."""
        boundary = self._boundary()
        rules = self._quintuples()
        raw_labels = self._raw_labels(rules)
        tables = self._tables(raw_labels)
        continuations = {label for rule in rules for label in rule.continuations}
        labels = Labels({*raw_labels, *tables.blocks, *continuations}, boundary)
        lexicon = Lexicon(tables, self._parser, labels, raw_labels, boundary)
        self._label_tables(tables, lexicon, labels, continuations)
        derive_lines = self._declarations.of("derive")
        lexicon.derivations = {each.rest.first_word()[0].text for each in derive_lines}
        words, sources = self.add_entries(lexicon)
        self._label_start(tables, lexicon, raw_labels)
        self._refuse_doubtful_uses(rules, labels, lexicon)
        for label, inherent in raw_labels.items():
            lexicon.patterns.setdefault(label, Pattern((label,), inherent))
        formation = self._formation(tables, lexicon, rules, labels, boundary)
        settings = self._settings()
        quintuples = [*rules, *labels.rules, *lexicon.rules]
        system = System(quintuples, self._features.category_of, boundary)
        phonology = self._phonology(system, lexicon, formation)
        templates = {} if self._problems.errors else templates_of(tables)
        if checking:
            self._check_tables(tables, lexicon)
        return Description(
            self._recipe._replace(referenced=tuple(self._reader.referenced.items())),
            system,
            phonology,
            lexicon.dictionary,
            lexicon.patterns,
            self._features,
            settings,
            sources,
            words,
            _in_order(self._problems),
            formation,
            templates,
        )

    def _refuse_doubtful_uses(self, rules: list[Rule], labels: Labels, lexicon: Lexicon) -> None:
        """Record an error where releases of a library would give a user's rules other forms."""
        with self._problems:
            require_one_reading(self._variables, labels.rules, lexicon.dictionary)
        with self._problems:
            every = [*rules, *labels.rules]
            require_no_look_at_underlying(self._declarations, self._variables, every)

    def _formation(
        self, tables: Tables, lexicon: Lexicon, rules: list[Rule], labels: Labels, boundary: str
    ) -> Formation | None:
        """What the `derive` lines say. A grammar without any imports nothing for them."""
        if not lexicon.derivations or self._recipe.start is not None:
            return None
        from crs.language.formation.reading import FormationReader

        reader = FormationReader(self._declarations, tables, self._parser, lexicon, rules)
        return reader.read(labels, boundary)

    def _settings(self) -> Settings:
        settings = read_settings(self._declarations, self._features, self._problems)
        for lemma, pattern, gloss in self._word_glosses:
            settings.glossary.add_word(lemma.removeprefix("\\"), pattern, gloss)
        return settings

    def _phonology(
        self, system: System, lexicon: Lexicon, formation: Formation | None
    ) -> Phonology:
        derivational = formation.system.rules if formation else ()
        quintuples = [*system.rules, *derivational]
        phonology = read_phonology(
            self._declarations, self._variables, self._problems, lexicon.dictionary, quintuples
        )
        phonology.composes = not phonology and may_join_marks(
            system, lexicon.dictionary, derivational
        )
        return phonology

    def _check_tables(self, tables: Tables, lexicon: Lexicon) -> None:
        """Record the warnings that only the tables themselves can give, not their rules."""
        if not self._problems.errors:
            self._problems.found.update(dict.fromkeys(reversed_prefixes(tables)))
        used = {label for labels in lexicon.dictionary.values() for label in labels}
        report_incomplete_tables(tables, {lexicon.patterns[label].cells[0] for label in used})
        if not self._problems.errors:
            layouts = (lexicon.layouts[label] for label in sorted(used & lexicon.layouts.keys()))
            self._problems.found.update(dict.fromkeys(rows_that_change_class(tables, layouts)))

    def _boundary(self) -> str:
        """The characters that the `boundary` line declares, or none."""
        boundary, names = "", Names("declaration of")
        for declaration in self._declarations.of("boundary"):
            with self._problems:
                names.declare("boundary", declaration.rest.place)
                text = re.sub(r"^['‘‚](.+)['’‘]$", r"\1", declaration.rest.text)
                written = Token(text, declaration.rest.place)
                form = self._variables.form(written, bare_variables=False)
                if len(form) != 1 or not isinstance(form[0], str):
                    remedy = 'Put it in double quotes: boundary "#"'
                    raise fault(written.place, "expected the boundary's characters", remedy)
                boundary = form[0]
        return boundary

    def _quintuples(self) -> list[Rule]:
        rules: list[Rule] = []
        for declaration in self._declarations.of(QUINTUPLE):
            with self._problems:
                rules.extend(parse_quintuples(declaration.rest, self._features, self._variables))
            if len(rules) > limits.RULES:
                raise LimitError(f"there are more rules than the limit of {limits.RULES:,}")
        return rules

    def _raw_labels(self, rules: list[Rule]) -> dict[str, Cell]:
        """The labels of the author's own quintuples, each with the features declared inherent."""
        labels = {label: NO_MEANINGS for rule in rules for label in rule.labels}
        # The labels of a faulty rule still exist, or every entry that names one is an error too.
        for declaration in self._declarations.of(QUINTUPLE) if self._problems.errors else ():
            listed = re.match(r"\(\s*\{([^{}]*)\}", declaration.rest.text)
            for label in re.findall(r"[^\s,]+", listed[1]) if listed else ():
                labels.setdefault(label, NO_MEANINGS)
        for declaration in self._declarations.of("inherent"):
            with self._problems:
                label, meanings = declaration.rest.first_word()
                if not meanings.text.startswith("="):
                    remedy = "For example: inherent 1 = noun,fem"
                    raise fault(label.place, "expected a label, `=` and meanings", remedy)
                labels[label.text] = self._features.single_cell(meanings.part(1))
        return labels

    def _tables(self, raw_labels: dict[str, Cell]) -> Tables:
        """Parse every table, exception, alternation and partial paradigm."""
        names = Names("name")
        blocks: dict[str, Block] = {}
        partials = Partials(self._features, self._variables, self._problems)
        for declaration in self._declarations.of(*BLOCK_KEYWORDS):
            with self._problems:
                header = with_resolved_header(parse_header(declaration), self._scopes)
                name = header.name
                if name.text in raw_labels or name.text == FINAL:
                    message = f"duplicate name {name.text!r}: it is a label too"
                    raise fault(name.place, message, "Rename one of the two.")
                names.declare(name.text, name.place)
                if declaration.keyword == "partial":
                    partials.declared[name.text] = (declaration, header)
                else:
                    blocks[name.text] = self._parser.parse(declaration, header)
                    resolve_names_in(blocks[name.text], self._variables)
        for _, header in partials.declared.values():
            with self._problems:
                partials.partial(header.name)
        return Tables(blocks, self._features, self._variables, partials, self._problems)

    def _label_tables(
        self, tables: Tables, lexicon: Lexicon, labels: Labels, continuations: set[str]
    ) -> None:
        """Expand every table, and label those that are more than a part of another."""
        parts = {name for block in tables.blocks.values() for name in _tables_used_by(block)}
        patterns = []
        for block in tables.blocks.values():
            name = Token(block.name, block.place)
            with self._problems:
                if block.kind == "exception":
                    tables.lineage(name)
                    continue
                labels.offer(tables.node(name), block.name)
                is_pattern = block.kind == "table" and block.name not in parts
                if is_pattern or block.name in continuations:
                    patterns.append(name)
        for name in patterns:
            with self._problems:
                lexicon.table_label(name)

    def add_entries(
        self, lexicon: Lexicon
    ) -> tuple[tuple[tuple[Place, list[str]], ...], tuple[Source, ...]]:
        """Enter the `word` lines and the lexicons in written order, and return both."""
        words: list[tuple[Place, list[str]]] = []
        sources: list[Source] = []
        for declaration in self._declarations.of("word", "lexicon"):
            with self._problems:
                if declaration.keyword == "word":
                    entry, gloss = split_gloss(declaration.rest)
                    words.append((entry.place, _word_cells(entry)))
                    if gloss:
                        self._word_glosses.append((*words[-1][1][:2], gloss))
                    lexicon.add(*words[-1])
                else:
                    sources.append(self._declarations.file_named(declaration.rest, declaration))
                    lexicon.add_sheet(Sheet(sources[-1]))
        for source in self._recipe.lexicons:
            self._scopes.note_installed(source.name)
            lexicon.add_analogies()  # so that an added lexicon changes no earlier entry
            lexicon.add_sheet(Sheet(source))
        for reference, library in self._scopes.lines("models"):
            with self._problems:
                lexicon.add_models(self._declarations.file_named(reference, library))
        lexicon.finish()
        return tuple(words), (*sources, *self._recipe.lexicons)

    def _label_start(self, tables: Tables, lexicon: Lexicon, raw_labels: dict[str, Cell]) -> None:
        """Give a label to the table that `--start` names, which no entry may have needed."""
        start = self._recipe.start
        if start is None or start in raw_labels or start in lexicon.patterns:
            return
        known = [*raw_labels, *(b.name for b in tables.blocks.values() if b.kind != "exception")]
        if start not in known:
            hint = did_you_mean(start, known, "`crs expand` lists the labels.")
            raise RequestError(f"there is no table or label {start!r} to start at. {hint}")
        with self._problems:
            lexicon.table_label(Token(start, tables.blocks[start].place))


def _tables_used_by(block: Block) -> Iterator[str]:
    fills = [statement for statement in block.statements if isinstance(statement, Fill)]
    for expression in expressions_of(block):
        yield from names_in(expression)
    for variants in (*block.stems.values(), *(fill.variants for fill in fills)):
        for variant in variants:
            for reference in references_of(variant.right):
                yield from reference.filters


def _word_cells(line: Token) -> list[str]:
    lemma, rest = line.first_word()
    pattern, columns = rest.first_word()
    word = re.sub(r"\\(.)", r"\1", lemma.unquoted())
    return [f"\\{word}" if word.startswith("\\") else word, pattern.text, columns.text]


def _in_order(problems: Problems) -> tuple[Problem, ...]:
    files = list(dict.fromkeys(problem.place.file for problem in problems.found))
    return tuple(sorted(problems.found, key=lambda p: (files.index(p.place.file), p.place.line)))
