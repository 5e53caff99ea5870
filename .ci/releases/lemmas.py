"""Every form, tag and reading of a release's lemmas, compared with the checkout's.

Czech has ten million forms, too many to ask for one by one. But the lexc export holds them all, as
stems and classes of endings: `žen Žena1` and `škol Žena1` say that žena and škola have the same
endings in every cell. Lemmas whose classes and lexicon lines agree in the release, and agree in the
checkout too, can differ between the two only in the same way. So one of them is asked for all.
"""

from __future__ import annotations

import json
import re
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from functools import cache
from pathlib import Path

import answers
from differences import Difference
from versions import CHECKOUT, Release

import crs

# No lexicon lists these. They are lemmas wherever a `shape` line makes them so.
SHAPED = ["I", "V", "X", "L", "C", "D", "M", "XIV", "CD", "DIV", "14", "1,5", "20x", ",", "%"]
_ARC = re.compile(r"(?:((?:%.|[^:%\s])*)(?::(\S*))? )?(\S+) ;")
Classes = dict[str, list[tuple[str, ...]]]


def classes_by_lemma(lexc: Path) -> Classes:
    """For each lemma, the lexicon and class of each stem, and the stem if it is not the lemma's."""
    arcs: dict[str, list[tuple[str, str, str]]] = {}
    for section in lexc.read_text("utf-8").split("\nLEXICON ")[1:]:
        name, _, body = section.partition("\n")
        arcs[name] = _ARC.findall(body)

    @cache
    def tails(name: str) -> set[str]:
        """What a class adds to the lemma before the first meaning."""
        found = set()
        for upper, _, target in arcs.get(name, ()):
            letters, plus, _ = _unescaped(upper).partition("+")
            is_last = plus or target == "#" or target.startswith("Loop")
            found |= {letters} if is_last else {letters + tail for tail in tails(target)}
        return found

    classes = defaultdict(list)
    for name in filter(re.compile(r"[Ss]tems\d+$").search, arcs):
        for upper, lower, target in arcs[name]:
            for tail in tails(target):
                classes[_unescaped(upper) + tail].append((name, target, lower and upper + lower))
    return classes


def _unescaped(text: str) -> str:
    return "" if text == "0" else text.replace("%", "")


def alike_lemmas(release: Release, grammar: str, now: Classes) -> list[list[str]]:
    """The release's lemmas in groups. One that an export lacks stands alone."""
    released_lexc = release.folder / f"{grammar}.lexc"
    release.remembered("export_lexc", grammar, str(released_lexc))
    then = classes_by_lemma(released_lexc)
    entries = CHECKOUT.entries(grammar)
    groups = defaultdict(list)
    for lemma, lines in release.entries(grammar).items():
        key = (lines, then.get(lemma, lemma), entries.get(lemma), now.get(lemma, lemma))
        groups[repr(key)].append(lemma)
    return list(groups.values())


def compare(releases: list[Release], grammar: str) -> Iterator[Difference]:
    """All the releases at once, since they mostly ask the checkout about the same lemmas."""
    morphology = answers.load(grammar)
    with tempfile.TemporaryDirectory() as folder:
        answers.export_lexc(grammar, f"{folder}/lexc")
        classes = classes_by_lemma(Path(folder, "lexc"))

    @cache
    def current(lemma: str, schemes: tuple[str, ...]) -> answers.Paradigm:
        return answers.paradigm(morphology, lemma, list(schemes))

    for release in releases:
        declarations = release.declarations(grammar)
        schemes = [words[1] for words in declarations if words[0] == "tags"]
        sizes = {group[0]: len(group) for group in alike_lemmas(release, grammar, classes)}
        if any(words[0] == "shape" for words in declarations):
            sizes = {**dict.fromkeys(SHAPED, 1), **sizes}
        released = _released_paradigms(release, grammar, list(sizes), schemes)
        found, gone, kept = [], {}, []
        for lemma in sizes:
            then, now = released[lemma], current(lemma, tuple(schemes))
            if not now["forms"] and (then["forms"] or lemma not in SHAPED):
                gone[lemma] = then["forms"]
                continue
            found += [(lemma, *each) for each in _changes(morphology, lemma, then, now, schemes)]
            kept += _kept_readings(lemma, then, now)
        lost = answers.unread(grammar, kept)
        never_read = release.remembered("unread", grammar, lost) if lost else []
        for form, lemma, cell in (each for each in lost if each not in never_read):
            found.append((lemma, "reading lost", f"{cell}: {form}"))
        found += _as_models(morphology, gone)
        for lemma, kind, detail in found:
            yield Difference(release.commit, grammar, kind, lemma, detail, sizes[lemma])


def _kept_readings(lemma: str, then: answers.Paradigm, now: answers.Paradigm) -> list[list[str]]:
    """The released readings whose forms are still made. The others are reported as forms."""
    return [
        [form, lemma, cell]
        for cell, forms in then["forms"].items()
        for successor in _successors(cell, now)[:1]
        for form in forms
        if form in now["forms"][successor]
    ]


def _released_paradigms(
    release: Release, grammar: str, lemmas: list[str], schemes: list[str]
) -> dict[str, answers.Paradigm]:
    path = release.kept("paradigms", grammar)
    known = json.loads(path.read_text()) if path.exists() else {}
    if missing := [lemma for lemma in lemmas if lemma not in known]:
        known |= release.ask("paradigms", grammar, missing, schemes)
        path.write_text(json.dumps(known))
    return known


def _changes(
    morphology: crs.Morphology,
    lemma: str,
    then: answers.Paradigm,
    now: answers.Paradigm,
    schemes: list[str],
) -> Iterator[tuple[str, str]]:
    """A new cell is no change: no request that a release answered can reach it."""
    if now["of"] and now["of"] != then["of"]:
        yield "table of another lemma", " ".join(now["of"])
    if now["of"] or then["of"]:
        return
    for cell, forms in then["forms"].items():
        successors = _successors(cell, now)
        is_same = successors == [cell] and now["forms"][cell] == forms
        made = forms if is_same else answers.synth(morphology, lemma, cell)
        if not made:
            yield "cell lost", f"{cell}: {' '.join(forms)}"
            continue
        if kind := change_of(forms, made):
            yield kind, f"{cell}: {' '.join(forms)} -> {' '.join(made)}"
        if not successors:
            yield "cell not in the table", cell
            continue
        if added := set(successors[0].split(",")) - set(cell.split(",")):
            yield "meaning added", ",".join(sorted(added))
        tags = zip(schemes, then["tags"][cell], now["tags"][successors[0]], strict=True)
        for scheme, old, new in tags:
            if old != new:
                yield "tag changed", f"{scheme} {_tag_change(old, new)} in {cell}"
    for scheme, tag, forms in then["by tags"]:
        if forms and not answers.synth(morphology, lemma, tag, scheme):
            yield "request by tags lost", f"{scheme} {tag}"


def change_of(old: list[str], new: list[str]) -> str | None:
    """The gravest way in which the forms of a cell differ."""
    if not set(old) <= set(new):
        return "form lost"
    if old[0] != new[0]:
        return "first form changed"
    return None if old == new else "variant added"


def _successors(cell: str, paradigm: answers.Paradigm) -> list[str]:
    """The cell itself, or else those that have its meanings and more, the smallest first."""
    if cell in paradigm["forms"]:
        return [cell]
    meanings = set(cell.split(","))
    wider = (each for each in paradigm["forms"] if meanings <= set(each.split(",")))
    return sorted(wider, key=lambda each: each.count(","))


def _tag_change(old: str, new: str) -> str:
    """The features that went and came; in a positional tag, each with its position."""
    if len(old) == len(new) and "-" in old:
        pairs = enumerate(zip(old, new, strict=True), 1)
        return " ".join(f"{position}:{a}>{b}" for position, (a, b) in pairs if a != b)
    before, after = (set(re.split("[|;]", tag)) for tag in (old, new))
    went, came = sorted(before - after), sorted(after - before)
    return " ".join([*(f"-{each}" for each in went), *(f"+{each}" for each in came)])


def _as_models(
    morphology: crs.Morphology, gone: dict[str, dict[str, list[str]]]
) -> Iterator[tuple[str, str, str]]:
    """A lemma that has no table any more must still give a word its forms, after `=`."""
    if not gone:
        return
    try:
        morphology = morphology.with_words({lemma: f"={lemma}" for lemma in gone})
    except crs.FileError as error:
        refused = {each.place.text.split()[0] for each in error.problems if each.place.text}
        yield from ((lemma, "lemma lost", "") for lemma in refused & gone.keys() or gone)
        return
    for lemma, cells in gone.items():
        made = {each.form for each in morphology.table(lemma)}
        is_kept = all(made.issuperset(forms) for forms in cells.values())
        yield lemma, "lemma only a model" if is_kept else "lemma lost", ""
