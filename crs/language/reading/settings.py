"""The declarations that guide tools and lookup, and make no rules."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from crs.core.sides import Variable
from crs.errors import fault
from crs.language.reading.declarations import Declaration, Declarations
from crs.language.reading.features import Cell, Features, Selector, listed_names
from crs.language.reading.forms import typed_variable
from crs.language.reading.glossary import Glossary
from crs.language.reading.keywords import SETTING_KEYWORDS
from crs.language.reading.lines import Token
from crs.language.reading.phrases import PhraseRules, no_phrase_rules, read_phrase_line
from crs.language.reading.problems import Problems
from crs.language.reading.sources import Source, text_source


class Grid(NamedTuple):
    """The categories that head the rows and the columns of a printed table."""

    rows: tuple[str, ...]
    columns: tuple[str, ...]


class Compound(NamedTuple):
    """What the parts of a compound may be. The first repeats if `repeats` is true."""

    first: Selector
    repeats: bool
    last: Selector


@dataclass
class Settings:
    """What a grammar declares about printing, tags, and words outside its dictionary."""

    grids: list[Grid] = field(default_factory=list)
    last_grids: Selector = ()
    open_classes: Selector = ()
    shapes: list[tuple[Variable, Cell]] = field(default_factory=list)
    tags: dict[str, Source] = field(default_factory=dict)
    capitals: dict[str, tuple[str, ...]] = field(default_factory=dict)
    hyphen: str = ""
    bound: Selector = ()
    compounds: list[Compound] = field(default_factory=list)
    prefixes: list[tuple[Variable, Selector]] = field(default_factory=list)
    clitics: list[tuple[str, Cell, Selector]] = field(default_factory=list)
    phrases: PhraseRules | None = None
    glossary: Glossary = field(default_factory=Glossary)


def read_settings(declarations: Declarations, features: Features, problems: Problems) -> Settings:
    settings = Settings()
    for declaration in declarations.of(*SETTING_KEYWORDS):
        with problems:
            if declaration.keyword == "phrase":
                _read_phrases(settings, declaration, features, problems)
            elif declaration.keyword == "glossary":
                derivations = [x.rest.first_word()[0].text for x in declarations.of("derive")]
                settings.glossary.read(declaration, features, problems, derivations)
            else:
                _read(settings, declaration, declarations, features)
    return settings


def _read_phrases(
    settings: Settings, declaration: Declaration, features: Features, problems: Problems
) -> None:
    if declaration.rest.text or not declaration.body:
        remedy = "Indent its lines below it, as in: agree adj noun in gender number case"
        raise fault(declaration.rest.place, "`phrase` opens a block", remedy)
    settings.phrases = settings.phrases or no_phrase_rules()
    for line in declaration.body:
        with problems:
            read_phrase_line(settings.phrases, line.content, features)


def _read(
    settings: Settings, declaration: Declaration, declarations: Declarations, features: Features
) -> None:
    """Add what one line declares to the settings."""
    keyword, rest = declaration.keyword, declaration.rest
    if keyword == "grid" and rest.first_word()[0].text == "last" and " by " not in rest.text:
        settings.last_grids += features.selectors(rest.first_word()[1])
    elif keyword == "grid":
        rows, columns = _halves(rest, " by ", "grid case by number")
        settings.grids.append(Grid(_categories(rows, features), _categories(columns, features)))
    elif keyword == "open":
        settings.open_classes += features.selectors(rest)
    elif keyword == "bound":
        settings.bound += features.selectors(rest)
    elif keyword == "hyphen":
        if len(rest.unquoted()) != 1:
            raise fault(rest.place, "expected one character", "For example: hyphen -")
        settings.hyphen = rest.unquoted()
    elif keyword == "shape":
        pattern, meanings = _halves(rest, " = ", "shape [0-9]+ = num")
        settings.shapes.append((typed_variable("shape", pattern), features.single_cell(meanings)))
    elif keyword in ("prefix", "clitic"):
        _read_affix(settings, declaration, features)
    elif keyword == "tags":
        scheme, reference = rest.first_word()
        is_inline = declaration.body and not reference.text
        source = (
            _body(declaration) if is_inline else declarations.file_named(reference, declaration)
        )
        settings.tags[scheme.name("tag scheme")] = source
    elif keyword == "capitals":
        for pair in rest.words():
            capital, small = _halves(pair, "=", "capitals I=ı SS=ss/ß")
            settings.capitals[capital.text] = tuple(small.text.split("/"))
    else:
        first, last = _halves(rest, " ", "compound link+ noun")
        repeats = first.text.endswith("+")
        selector = features.selector(first.part(0, -1) if repeats else first)
        settings.compounds.append(Compound(selector, repeats, features.selector(last)))


def _read_affix(settings: Settings, declaration: Declaration, features: Features) -> None:
    is_prefix = declaration.keyword == "prefix"
    example = "prefix [0-9]+ on adj" if is_prefix else "clitic que = and on noun verb"
    affix, hosts = _halves(declaration.rest, " on ", example)
    if is_prefix:
        settings.prefixes.append((typed_variable("prefix", affix), features.selectors(hosts)))
    else:
        form, added = _halves(affix, " = ", example)
        settings.clitics.append((form.text, features.single_cell(added), features.selectors(hosts)))


def _body(declaration: Declaration) -> Source:
    """The indented lines of a declaration, each at its own line number."""
    lines = {line.content.place.line: line.content.place.text.strip() for line in declaration.body}
    text = "\n".join(lines.get(number, "") for number in range(1, max(lines) + 1))
    return text_source(declaration.source.name, text)


def _halves(line: Token, separator: str, example: str) -> tuple[Token, Token]:
    position = line.text.replace("\t", " ").rfind(separator)
    if position <= 0 or position + len(separator) == len(line.text):
        raise fault(line.place, "this line is incomplete", f"For example: {example}")
    return line.part(0, position), line.part(position + len(separator))


def _categories(line: Token, features: Features) -> tuple[str, ...]:
    return tuple(map(features.category, listed_names(line)))
