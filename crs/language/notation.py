"""States, rules and whole descriptions written in the paper's notation."""

from __future__ import annotations

import re
from collections.abc import Container, Iterable, Iterator
from itertools import groupby

from crs.core.rewriting import State
from crs.core.sides import Side, Variable, variables_of
from crs.core.system import Rule
from crs.language.description import Description
from crs.language.reading.features import STYLE, Features, Selector
from crs.language.reading.scopes import Scopes
from crs.phonology.cascade import Phonology

_SPECIAL = '\\"<,#“”„‟→⇒⟶➔–—−'


def state_text(state: State, features: Features) -> str:
    return f"{state.word}({state.label},{{{features.text(state.meanings)}}})"


def side_text(side: Side) -> str:
    bare = {variable.name for variable in variables_of(side) if variable.bare}
    pieces = (
        "".join(f"\\{c}" if c in bare else c for c in piece)
        if isinstance(piece, str)
        else str(piece)
        for piece in side
    )
    return "".join(pieces) or '""'


def rewrite_text(rule: Rule) -> str:
    return f"{side_text(rule.left)} → {side_text(rule.right)}"


def type_text(variable: Variable) -> str:
    if not variable.excluded:
        return variable.pattern
    return f"any word but {' '.join(map(side_text, variable.excluded))}"


def rule_text(rule: Rule, features: Features) -> str:
    return _quintuple(rule, features, side_text(rule.left), side_text(rule.right))


def expansion_lines(description: Description) -> Iterator[str]:
    """A .crs file of plain quintuples and entries that behaves as the description does."""
    features = description.features
    formation, rules, patterns = (
        description.formation,
        description.system.rules,
        description.patterns,
    )
    if formation:
        added = formation.prefixed_labels
        kept = (rule for rule in rules if added.isdisjoint(rule.labels))
        rules = tuple(dict.fromkeys((*kept, *formation.system.rules)))
        patterns = {label: each for label, each in patterns.items() if label not in added}
    names = _variable_names(rules, description.phonology)
    yield from _meaning_lines(features)
    if description.system.boundary:
        yield f'boundary "{_quotable(description.system.boundary)}"'
    for variable, name in names.items():
        if variable.excluded:
            sides = (_source(side, names) for side in variable.excluded)
            yield f"variable {name} except {' '.join(sides)}"
        else:
            yield f"variable {name} = {variable.pattern}"
    yield from _setting_lines(description)
    labels = None
    for rule in rules:
        if rule.labels != labels:
            labels = rule.labels
            yield ""
        line = _quintuple(rule, features, _source(rule.left, names), _source(rule.right, names))
        yield f"{line}  # {rule.origin.note}" if rule.origin.note else line
    yield from _phonology_lines(description.phonology, features.scopes)
    yield ""
    for label, pattern in patterns.items():
        if pattern.inherent or (label != "0" and label not in description.system.by_label):
            yield f"inherent {label} = {features.text(pattern.inherent) or '{}'}"
    yield from formation.lines() if formation else ()
    glosses = description.settings.glossary.words
    for word, entry_labels in description.dictionary.items():
        for label in entry_labels:
            columns = formation.columns(word, label) if formation else ()
            line = " ".join(["word", _word_source(word), label, *columns])
            gloss = glosses.get((word, description.patterns[label].cells[0]))
            yield f"{line} '{gloss}'" if gloss else line


def _quintuple(rule: Rule, features: Features, left: str, right: str) -> str:
    sets = [",".join(rule.labels), features.text(rule.meanings), ",".join(rule.continuations)]
    return f"({{{sets[0]}}}, {{{sets[1]}}}, {left}, {right}, {{{sets[2]}}})"


def _phonology_lines(phonology: Phonology, scopes: Scopes) -> Iterator[str]:
    if phonology.segmenter.declared:
        yield f"segments {' '.join(map(_word_source, phonology.segmenter.declared))}"
    if phonology.system:
        from crs.language.sounds.system import declaration_lines

        yield from declaration_lines(phonology.system.declared)
    if phonology.written:
        yield from ("", "phonology")
    for rule in phonology.written:
        text = rule.text
        if library := scopes.library_of.get(rule.place.file):
            text = _with_prefixes(text, library, phonology.variables)
        yield f"  {rule.name}: {text}" if rule.name else f"  {text}"


def _with_prefixes(rule: str, library: str, variables: Iterable[Variable]) -> str:
    """A library's sound rule, with its prefix on each variable that a user's name hides."""
    for name in (each.name for each in variables if each.name.startswith(f"{library}.")):
        bare = re.escape(name.removeprefix(f"{library}."))
        rule = re.sub(rf"<{bare}>|(?<![^\s(]){bare}(?![^\s)*])", f"<{name}>", rule)
    return rule


def _variable_names(rules: tuple[Rule, ...], phonology: Phonology) -> dict[Variable, str]:
    """The variables in use. An author's undeclared one may share its name with one of ours.

    Sound rules are written as they stand. So their variables keep their names, and no other may
    have a name that they use as letters.
    """
    first, texts = phonology.variables, " ".join(rule.text for rule in phonology.rules)
    variables = list(dict.fromkeys([*first, *(v for r in rules for v in variables_of(r.left))]))
    for variable in variables:
        inner = (v for side in variable.excluded for v in variables_of(side))
        variables += [v for v in dict.fromkeys(inner) if v not in variables]
    names: dict[str, Variable] = {}
    for variable in variables:
        name = variable.name
        while name in names or (variable not in first and name in texts):
            name += "'"
        names[name] = variable
    return {variable: name for name, variable in names.items()}


def _source(side: Side, names: dict[Variable, str]) -> str:
    bare = {name for name in names.values() if len(name) == 1}
    pieces = [
        _escaped(piece, bare) if isinstance(piece, str) else _variable_source(piece, names[piece])
        for piece in side
    ]
    text = "".join(pieces)
    text = re.sub(r"(?<!^)(?<!\s)\\#", "#", text) if "\\\\" not in text else text
    return f'"{text}"' if not text or re.search(r"\s", text) else text


def _variable_source(variable: Variable, name: str) -> str:
    return name if variable.bare and len(name) == 1 and name != "#" else f"<{name}>"


def _escaped(text: str, bare: Container[str]) -> str:
    return "".join(f"\\{c}" if c in _SPECIAL or c in bare else c for c in text)


def _quotable(text: str) -> str:
    return _escaped(text, ()).replace("\\#", "#")


def _word_source(word: str) -> str:
    text = _escaped(word, ())
    return f'"{text}"' if re.search(r"\s", word) else text


def _meaning_lines(features: Features) -> Iterator[str]:
    for category, meanings in groupby(features.position, features.category_of.get):
        listed = " ".join(meanings)
        if category is None:
            yield f"meanings {listed}"
        elif category == STYLE and features.styles:
            yield f"styles {listed}"
        else:
            yield f"category {category} = {listed}"
    for name, selector in features.types.items():
        yield f"type {name} = {_selectors(selector, features)}"


def _selectors(selector: Selector, features: Features) -> str:
    return " ".join(features.text(cell) or "{}" for cell in selector)


def _setting_lines(description: Description) -> Iterator[str]:
    features, settings = description.features, description.settings
    for rows, columns in settings.grids:
        yield f"grid {' '.join(rows)} by {' '.join(columns)}"
    for keyword, selector in (("open", settings.open_classes), ("bound", settings.bound)):
        if selector:
            yield f"{keyword} {_selectors(selector, features)}"
    for variable, cell in settings.shapes:
        yield f"shape {variable.pattern} = {_selectors((cell,), features)}"
    for variable, hosts in settings.prefixes:
        yield f"prefix {variable.pattern} on {_selectors(hosts, features)}"
    for form, cell, hosts in settings.clitics:
        yield f"clitic {form} = {_selectors((cell,), features)} on {_selectors(hosts, features)}"
    if settings.hyphen:
        yield f'hyphen "{settings.hyphen}"'
    for capital, smalls in settings.capitals.items():
        yield f"capitals {capital}={'/'.join(smalls)}"
    for number, (first, repeats, last) in enumerate(settings.compounds, 1):
        parts = []
        for name, selector in ((f"first-part-{number}", first), (f"last-part-{number}", last)):
            if len(selector) > 1 and name not in features.types:
                yield f"type {name} = {_selectors(selector, features)}"
            parts.append(name if len(selector) > 1 else _selectors(selector, features))
        yield f"compound {parts[0]}{'+' if repeats else ''} {parts[1]}"
    yield from settings.glossary.lines()
    for scheme, source in settings.tags.items():
        yield f"tags {scheme}"
        yield from (f"  {line}" for line in source.text.splitlines() if line.strip())
