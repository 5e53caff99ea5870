"""Grammars that extend a bundled one, as a user of the release could have written them.

One builds on every name that the release declared, and must give the forms that it gave. The other
takes for itself the names that the checkout has declared since, and must not notice them.
"""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator
from typing import NamedTuple

import answers
from differences import Difference
from lemmas import change_of
from versions import CHECKOUT, Entries, Release, Sources

_NAMED = ("table", "exception", "alternation", "partial", "variable", "type", "feature")
_LISTING = ("category", "meanings", "styles")
_WORDS_A_TABLE = 2
# Shows what a user's rule sees of a form that a bundled table hands on.
_LOOK = """\
variable @-start = .*
variable @-end = ..
table @-look
  {} <@-start><@-end> -> <@-start>·<@-end>"""

Cells = dict[frozenset[str], list[str]]


class Probe(NamedTuple):
    """Declarations that try a name. In them @ is a new name, both a table's and a meaning's."""

    name: str
    use: str
    text: str
    words: list[str]
    pattern: str = "@"

    def __str__(self) -> str:
        return f"{self.name} {self.use}"


def declared_names(sources: Sources, grammar: str) -> dict[str, set[str]]:
    """By keyword. A category's values are meanings."""
    names = defaultdict(set)
    for keyword, *words in sources.declarations(grammar):
        if keyword in (*_NAMED, "category", "tags"):
            names[keyword].add(words[0])
        if keyword in _LISTING:
            names["meanings"].update(words[2:] if keyword == "category" else words)
    return names


def compare(release: Release, grammar: str) -> Iterator[Difference]:
    then, now = declared_names(release, grammar), declared_names(CHECKOUT, grammar)
    for keyword, names in then.items():
        # Either of these can stand as a filter, so the probes judge such a change.
        alike = now["table"] | now["alternation"] if keyword == "alternation" else now[keyword]
        for name in sorted(names - alike):
            yield Difference(release.commit, grammar, "name lost", f"{keyword} {name}")
    entries = release.entries(grammar)
    words = (word for lemma in entries for word in (lemma, lemma[:-1]) if word.islower())
    sample = list({word[-1]: word for word in words if word.isalpha() and word[1:]}.values())
    taken = set().union(*then.values())
    new = {keyword: sorted(names - taken) for keyword, names in now.items()}
    uses = [*_uses(release, grammar, then, sample), *_models(entries, CHECKOUT.entries(grammar))]
    yield from _tried(release, grammar, uses)
    yield from _tried(release, grammar, list(_own_declarations(new)))
    yield from _tried(release, grammar, list(_free_variables(new)))


def _uses(
    release: Release, grammar: str, names: dict[str, set[str]], sample: list[str]
) -> Iterator[Probe]:
    users = defaultdict(list)
    for lemma, lines in release.entries(grammar).items():
        for pattern, *columns in lines:
            for name in (pattern, *columns):
                users[name].append((lemma, pattern))
    for name in sorted(names["alternation"]):
        yield Probe(name, "as a filter", f"table @ : @\n  {{}} <S|{name}>", sample)
    for name in sorted(names["variable"]):
        for side in (f"<{name}>", f"<S><{name}>"):
            yield Probe(name, f"in {side}", f"table @ : @\n  {{}} {side} -> {side}!", sample)
    has_sound_rules = ["phonology"] in CHECKOUT.declarations(grammar)
    for name in sorted(names["table"]):
        words = [lemma for lemma, _ in users[name]] or [name, *sample]
        yield Probe(name, "as a parent", f"table @ extends {name} : @", words[:_WORDS_A_TABLE])
        if has_sound_rules:
            text = f"table @ : @\n  {{}} <S> then {name} @-look\n{_LOOK}"
            yield Probe(name, "before a rule", text, words[:1])
    for name in sorted(names["exception"]):
        for lemma, pattern in users[name][:1]:
            if pattern in names["table"]:
                text = f"table @ extends {pattern} {name} : @"
                yield Probe(name, "as an exception", text, [lemma])


def _models(then: Entries, now: Entries) -> Iterator[Probe]:
    """A word that has come to spell out forms may be one that another word cannot follow."""
    for lemma, lines in then.items():
        if not _spells_out(lines) and _spells_out(now.get(lemma, [])):
            yield Probe(lemma, "as a model", "", [f"zz{lemma[-3:]}"], f"={lemma} @")


def _spells_out(lines: list[tuple[str, ...]]) -> bool:
    return any(re.search(r"[=/]\w", column) for line in lines for column in line)


def _own_declarations(new: dict[str, list[str]]) -> Iterator[Probe]:
    seen = set()
    for keyword, names in new.items():
        for name in [each for each in names if each not in seen and keyword != "tags"]:
            seen.add(name)
            if keyword == "variable":
                text = f"variable {name} = .\ntable @ : @\n  {{}} <S><{name}> -> <S>!<{name}>"
            elif keyword in ("meanings", "category", "feature", "type"):
                text = f"meanings {name}\ntable @ : @\n  {name} <S>!"
            else:
                text = f"table {name}\n  {{}} <S>!\ntable @ extends {name} : @"
            yield Probe(name, "as the user's own", text, ["fax"])


def _free_variables(new: dict[str, list[str]]) -> Iterator[Probe]:
    """Undeclared, a name in angle brackets is any string."""
    for name in new.get("variable", ()):
        text = f"table @ : @\n  lemma <S>-<{name}>\n  {{}} <S>u-<{name}>"
        yield Probe(name, "undeclared", text, ["fax-list"])


def _tried(release: Release, grammar: str, probes: list[Probe]) -> Iterator[Difference]:
    if not probes:
        return
    numbered = {f"probe{number}": probe for number, probe in enumerate(probes)}
    words = sorted({word for probe in probes for word in probe.words})
    then = release.remembered("extended", grammar, _text_of(numbered)[0], words)
    if then["errors"]:
        raise RuntimeError(f"{release.commit} refuses the probes of {grammar}: {then['errors']}")
    while True:
        text, owners = _text_of(numbered)
        now = answers.extended(grammar, text, words)
        if not now["errors"]:
            break
        for line, message in now["errors"]:
            name = str(numbered[owners[line]]) if line in owners else "the whole"
            yield Difference(release.commit, grammar, "extension refused", name, message)
        refused = {owners.get(line) for line, _ in now["errors"]}
        if None in refused:
            return
        numbered = {own: probe for own, probe in numbered.items() if own not in refused}
    before, after = _by_probe(then["rows"]), _by_probe(now["rows"])
    for own, probe in numbered.items():
        for word in probe.words:
            for detail in _changes(before[own, word], after[own, word]):
                yield Difference(
                    release.commit, grammar, "extension changed", str(probe), f"{word} {detail}"
                )


def _text_of(probes: dict[str, Probe]) -> tuple[str, dict[int, str]]:
    """The grammar, and the probe that each of its lines belongs to."""
    lines, owners = [], {}
    for own, probe in probes.items():
        entries = [f"word {word} {probe.pattern.replace('@', own)}" for word in probe.words]
        for line in [f"meanings {own}", *probe.text.replace("@", own).splitlines(), *entries]:
            lines.append(line)
            owners[len(lines)] = own
    return "\n".join(lines), owners


def _by_probe(rows: dict[str, list[list[str]]]) -> dict[tuple[str, str], Cells]:
    """For each probe and word, the forms by cell. The words' bundled entries are left out."""
    found: dict[tuple[str, str], Cells] = defaultdict(dict)
    for word, table in rows.items():
        for cell, form in table:
            if own := re.search(r"probe\d+", cell):
                meanings = frozenset(cell.split(",")) - {own[0]}
                found[own[0], word].setdefault(meanings, []).append(form)
    return found


def _changes(before: Cells, after: Cells) -> Iterator[str]:
    """A further variant, cell or inherent meaning leaves the released forms right."""
    if after and not before:
        yield f"nothing -> {next(iter(after.values()))[0]}"
    for cell, forms in before.items():
        wider = (each for each in after if cell <= each)
        made = after.get(cell) or after.get(min(wider, key=len, default=cell), [])
        if change_of(forms, made) not in (None, "variant added"):
            yield f"{','.join(sorted(cell))}: {' '.join(forms)} -> {' '.join(made)}"
