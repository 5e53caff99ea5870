"""Score a morphology on gold data, and list its misses by kind and frequency.

A CoNLL-U treebank scores analysis: is the gold reading of each ordinary word among ours?
UniMorph or a spreadsheet scores synthesis: is the gold form among ours?
With --tag, a treebank scores `crs tag`: its choices, and its tokens and sentences.
"""

from __future__ import annotations

import re
import sys
from argparse import ArgumentParser, Namespace
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from crs import files
from crs.base.characters import display_width, printable, without_accents
from crs.cli import options
from crs.cli.text_input import opened_with_progress
from crs.errors import CrsError
from crs.gold import evaluation
from crs.gold.evaluation import Miss, Score
from crs.gold.readers import OWN_NAMES, UD, UNIMORPH, Gold
from crs.gold.sheets import read_tables, tables_of
from crs.lookup.readings import Reading
from crs.lookup.spellings import cleaned_word
from crs.morphology import Morphology, workbench_of
from crs.render.lines import json_line
from crs.text.treebank import treebank_sentences

EXAMPLES = """\
  crs evaluate treebank.conllu
  crs evaluate treebank.conllu -l my-words.tsv --guess --misses 50
  crs evaluate treebank.conllu --tag
  crs evaluate ces.tsv --guess --skip FUT --skip V.CVB --format json"""
_JSON_VERSION = 1
_TAGGING = "tagging"


class _Figure(NamedTuple):
    """One of a score's counts, divided by another. A mean is not shown as a percentage."""

    key: str
    title: str
    part: str
    whole: str = "scored"
    is_mean: bool = False


_FIGURES = {
    UD: (
        _Figure("recall", "gold reading among ours", "found"),
        _Figure("lemma_recall", "gold lemma among ours", "lemma found"),
        _Figure("coverage", "any reading", "covered"),
        _Figure("guessed", "guessed", "guessed"),
        _Figure("lemmas_per_known_word", "lemmas a known word", "lemmas", "known", True),
        _Figure("readings_per_known_word", "readings a known word", "readings", "known", True),
        _Figure("lemmas_per_guess", "lemmas a guessed word", "guessed lemmas", "guessed", True),
    ),
    UNIMORPH: (
        _Figure("recall", "gold form among ours", "found"),
        _Figure("first_form", "gold form first", "found first"),
        _Figure("coverage", "any form", "covered"),
        _Figure("guessed", "guessed", "guessed"),
        _Figure("forms_per_row", "forms a row", "forms", is_mean=True),
    ),
    _TAGGING: (
        _Figure("lemmas", "lemma", "lemma"),
        _Figure("upos", "UPOS", "UPOS"),
        _Figure("features", "features", "features"),
        _Figure("all", "all three", "found"),
        _Figure("sure", "confidence 0.9 or more", "sure"),
        _Figure("right_when_sure", "all three, of those", "surely_found", "sure"),
        _Figure("tokens_f1", "tokens, F1", "tokens", "all tokens"),
        _Figure("sentences_f1", "sentences, F1", "sentences", "all sentences"),
    ),
}
_UNITS = {UD: "words", _TAGGING: "words", UNIMORPH: "rows"}


def configure(parser: ArgumentParser) -> None:
    add = parser.add_argument
    add("files", metavar="FILE", nargs="+", help="CoNLL-U or UniMorph; - is standard input")
    options.add_morphology(parser)
    add("--guess", action="store_true", help="guess the words that are in no lexicon")
    add("--format", choices=("text", "json"), default="text", help="how to print the scores")
    add("--misses", metavar="N|all", default="10", help="how many to list of each kind (10)")
    add(
        "--features",
        metavar="LIST",
        default=",".join(evaluation.FEATURES),
        help="the CoNLL-U features that must agree; UPOS may be one (%(default)s)",
    )
    add(
        "--skip",
        metavar="TAG",
        action="append",
        default=[],
        help="leave out the UniMorph rows with this tag; may be repeated",
    )
    add(
        "--ignore-accents",
        action="store_true",
        help="compare gold and ours without diacritics; with --tag, take them off the text instead",
    )
    add("--tag", action="store_true", help="score the readings that `crs tag` chooses")
    add("--model", metavar="FILE", help="the same, with a model from `crs train`")


def run(arguments: Namespace) -> int:
    if not re.fullmatch("all|[0-9]{1,9}", arguments.misses):
        raise CrsError(f"--misses takes a number or `all`, not {arguments.misses[:80]!r}")
    listed = None if arguments.misses == "all" else int(arguments.misses)
    morphology = options.morphology_of(arguments)
    results = [_scored_file(morphology, path, arguments) for path in arguments.files]
    for scheme in _FIGURES:
        scores = [score for _, kind, score in results if kind == scheme]
        if len(scores) > 1:
            results.append((None, scheme, sum(scores, Score())))
    if arguments.format == "json":
        sys.stdout.writelines(json_line(_as_json(*result, listed)) for result in results)
    else:
        reports = (map(printable, _report(*result, listed)) for result in results)
        print("\n\n".join("\n".join(lines) for lines in reports))
    return 0


def _scored_file(
    morphology: Morphology, path: str, arguments: Namespace
) -> tuple[str | None, str, Score]:
    if path.lower().endswith(".xlsx"):
        return path, UNIMORPH, _score(morphology, read_tables(path), arguments)
    with opened_with_progress(path) as (stream, name):
        lines = files.stream_lines(stream, name, arguments.encoding)
        if arguments.tag or arguments.model is not None:
            return name, _TAGGING, _tagging_score(morphology, lines, name, arguments)
        gold = tables_of(lines, name, is_strict=True)
        return name, UD if gold.scheme == UD else UNIMORPH, _score(morphology, gold, arguments)


def _tagging_score(
    morphology: Morphology, lines: Iterable[str], name: str, arguments: Namespace
) -> Score:
    from crs.tagger.scoring import score_tagging

    tagger = morphology.tagger(arguments.model, ignore_accents=arguments.ignore_accents)
    typed = without_accents if arguments.ignore_accents else str
    features = _features(morphology, arguments)
    return score_tagging(tagger, treebank_sentences(lines, name), features, typed)


def _features(morphology: Morphology, arguments: Namespace) -> list[str]:
    features: list[str] = arguments.features.replace(",", " ").split()
    unusual = set(features) - {evaluation.PART_OF_SPEECH, *evaluation.FEATURES}
    workbench_of(morphology).scheme(UD).require_features(unusual)
    return features


def _score(morphology: Morphology, gold: Gold, arguments: Namespace) -> Score:
    workbench, guess = workbench_of(morphology), arguments.guess
    if gold.scheme == UD:
        scheme = workbench.scheme(UD)
        return evaluation.score_analysis(
            gold.words,
            lambda word: morphology.analyze(word, guess=guess),
            scheme.write,
            _features(morphology, arguments),
            arguments.ignore_accents,
        )
    description = workbench.interpreter.description
    if gold.scheme == UNIMORPH:
        workbench.scheme(UNIMORPH)  # refuses a morphology that has none

    def inflect(lemma: str, tags: str) -> list[Reading]:
        are_meanings = set(tags.split(";")) <= description.features.position.keys()
        has_scheme = UNIMORPH in description.settings.tags
        is_own = gold.scheme == OWN_NAMES and (are_meanings or not has_scheme)
        return workbench.inflect(cleaned_word(lemma), tags, guess, None if is_own else UNIMORPH)

    pieces = (piece for rule in description.system.rules for piece in rule.right)
    return evaluation.score_synthesis(
        gold.words,
        inflect,
        workbench.interpreter.knows,
        arguments.skip,
        arguments.ignore_accents,
        has_phrases=any(isinstance(piece, str) and " " in piece for piece in pieces),
    )


def _as_json(name: str | None, scheme: str, score: Score, listed: int | None) -> dict[str, object]:
    kinds = score.misses_by_kind()
    return {
        "version": _JSON_VERSION,
        "file": name,
        "scheme": scheme,
        "scored": score.counts["scored"],
        "found": score.counts["found"],
        "left_out": dict(score.left_out.most_common()),
        **{figure.key: score.ratio(figure.part, figure.whole) for figure in _FIGURES[scheme]},
        "missed": {kind: sum(count for _, count in misses) for kind, misses in kinds.items()},
        "misses": [
            {**miss._asdict(), "count": count}
            for misses in kinds.values()
            for miss, count in misses[:listed]
        ],
    }


def _report(name: str | None, scheme: str, score: Score, listed: int | None) -> Iterator[str]:
    scored, unit = score.counts["scored"], _UNITS[scheme]
    total = scored + sum(score.left_out.values())
    yield f"{name or 'together'}: {scored:,} of {total:,} {unit} scored"
    if score.left_out:
        reasons = (f"{count:,} {reason}" for reason, count in score.left_out.most_common())
        yield f"  left out: {', '.join(reasons)}"
    for figure in _FIGURES[scheme]:
        ratio = score.ratio(figure.part, figure.whole)
        if ratio is not None and (ratio or figure.part != "guessed"):
            shown = f"{ratio:6.2f}" if figure.is_mean else f"{ratio:7.2%}"
            has_count = not figure.is_mean and not figure.key.endswith("_f1")
            count = f"  {score.counts[figure.part]:,}" if has_count else ""
            yield f"  {figure.title:24}{shown}{count}"
    for kind, misses in score.misses_by_kind().items():
        missed = sum(count for _, count in misses)
        if listed != 0:
            yield ""
        yield f"  missed, {kind}: {missed:,} ({missed / scored:.2%})"
        yield from _miss_lines(misses[:listed])
        if listed and len(misses) > listed:
            yield f"  {'':5}  … and {len(misses) - listed:,} more; --misses all lists them"


def _miss_lines(misses: list[tuple[Miss, int]]) -> Iterator[str]:
    rows = [[printable(cell) for cell in (m.form, m.lemma, m.tags)] for m, _ in misses]
    widths = [max(map(display_width, column)) for column in zip(*rows, strict=True)]
    for row, (miss, count) in zip(rows, misses, strict=True):
        cells = (
            cell + " " * (width - display_width(cell))
            for cell, width in zip(row, widths, strict=True)
        )
        ours = f"ours: {miss.ours}" if miss.ours else ""
        yield f"  {count:5,}  {'  '.join(cells)}  {ours}".rstrip()
