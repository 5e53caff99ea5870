"""Check a grammar's expected forms in both directions, and explain each failure.

FILE is in the YAML format of Giella's morph-test: `lemma+tag+tag: form`, a list for several forms,
and ~form for one that must not occur. The listed forms must be all that the cell has
or, if it has no end, hold all those that go round no cycle needlessly.
"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator

from crs.base.characters import printable
from crs.cli import options
from crs.errors import LimitError, RequestError
from crs.language.expectations import Expectation, read_test_file
from crs.language.reading.sources import bundled_names, read_source
from crs.lookup.readings import Reading, note_on
from crs.morphology import Morphology, workbench_of

EXAMPLES = """\
  crs test -m my.crs my.yaml
  crs test tests/grammars/*.yaml     # each names its morphology under Config"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="a file of expected forms")
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    passed = failed = 0
    loaded: dict[str | None, Morphology] = {}
    for path in arguments.files:
        tests = read_test_file(read_source(path, arguments.encoding))
        name = arguments.morphology or tests.morphology
        if not arguments.morphology and name and name.lower() not in bundled_names():
            name = os.path.join(os.path.dirname(path), name)
        if name not in loaded:
            loaded[name] = options.morphology_of(
                Namespace(**{**vars(arguments), "morphology": name})
            )
        for expectation in tests.expectations:
            failures = _failures(loaded[name], expectation)
            for failure in failures:
                print(printable(f"{expectation.place}: {expectation.key}: {failure}"))
            passed, failed = passed + (not failures), failed + bool(failures)
    print(f"{passed} passed, {failed} failed")
    return 1 if failed else 0


def _failures(morphology: Morphology, expectation: Expectation) -> list[str]:
    lemma, tags = workbench_of(morphology).lookup.vocabulary.split_tagged(expectation.key)
    try:
        return list(_compare(morphology, lemma, tags, expectation))
    except (RequestError, LimitError) as error:
        return [str(error)]


def _compare(morphology: Morphology, lemma: str, tags: str, wanted: Expectation) -> Iterator[str]:
    readings = workbench_of(morphology).inflect(lemma, tags, False, None)
    made = {reading.form: reading for reading in readings}
    # Of an endless cell only the first forms are made, so the others are asked for one by one.
    named = [*wanted.forms, *wanted.forbidden] if note_on(readings) else []
    deeper = [form for form in named if form not in made and morphology.why(lemma, tags, form)]
    for form in wanted.forms:
        if form not in made and form not in deeper:
            yield f"{form} is missing: {morphology.why(lemma, tags, form).reason}"
        elif form in made and not _is_analysed(morphology, made[form]):
            yield f"{form} is generated, but its analysis lacks that reading"
    lists_all = bool(wanted.forms) or not wanted.forbidden
    for form in (*made, *deeper):
        if form in wanted.forbidden or (lists_all and form not in wanted.forms):
            yield f"{form} must not occur: {morphology.why(lemma, tags, form).reason}"


def _is_analysed(morphology: Morphology, reading: Reading) -> bool:
    pairs = [(each.lemma, each.meanings) for each in morphology.analyze(reading.form)]
    # A bound form is a word only inside a compound, so ask the engine too.
    pairs += workbench_of(morphology).lookup.engine.readings(reading.form)
    return (reading.lemma, reading.meanings) in pairs
