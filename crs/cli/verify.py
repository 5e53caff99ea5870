"""Recheck saved proofs step by step, without searching, and name the first bad step of each.

A proof names its morphology; -m checks it against another. The status is 1 if a proof fails.
"""

from __future__ import annotations

import os
from argparse import ArgumentParser, Namespace
from collections.abc import Iterator
from functools import cache

from crs import files
from crs.base.characters import printable
from crs.cli import options, streams
from crs.errors import Place, fault
from crs.explain.outdated import still_stands
from crs.explain.proofs.saved import SavedMorphology, read_proof
from crs.explain.proofs.verification import SavedProof, first_flaw
from crs.language.reading.sources import bundled_names, locate
from crs.lookup.interpreter import Interpreter
from crs.lookup.readings import GUESS
from crs.morphology import workbench_of

EXAMPLES = """\
  crs analyze nejnovější --trace=proof --format json > proofs.json
  crs verify proofs.json
  crs verify -m revised.crs proofs.json"""


def configure(parser: ArgumentParser) -> None:
    parser.add_argument("files", metavar="FILE", nargs="+", help="proofs; - is standard input")
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    @cache
    def interpreter_of(saved: SavedMorphology) -> Interpreter:
        return _loaded(saved, arguments)

    held = failed = 0
    lines = (each for path in arguments.files for each in _lines(path, arguments.encoding))
    for place, line in lines:
        saved, proof = read_proof(line, place)
        if not arguments.morphology:
            saved = _located(saved, place)
        interpreter = interpreter_of(saved)
        flaw = first_flaw(interpreter, proof)
        verdict = f"holds{_assumptions(proof, saved)}"
        if flaw and _is_bundled(saved, arguments) and still_stands(interpreter, proof):
            flaw, verdict = None, f"{verdict}, though the rules have changed since it was saved"
        elif flaw:
            verdict = f"fails at {flaw}"
        print(printable(f"{place}: {_claim(proof, interpreter)}: {verdict}"))
        held, failed = held + (not flaw), failed + bool(flaw)
    print(f"{held} verified, {failed} failed")
    return 1 if failed else 0


def _is_bundled(saved: SavedMorphology, arguments: Namespace) -> bool:
    """Whether a proof is checked against the bundled grammar that it names, which may be newer."""
    chosen = arguments.morphology or saved.name
    return saved.name in bundled_names() and locate(str(chosen)) == locate(str(saved.name))


def _lines(path: str, encoding: str | None) -> Iterator[tuple[Place, str]]:
    if path == "-":
        name = streams.STANDARD_INPUT
        lines = files.stream_lines(streams.standard_input(), name, encoding)
    else:
        name, lines = path, files.read_lines(path, encoding)
    is_empty = True
    for number, line in enumerate(lines, 1):
        if line.strip():
            is_empty = False
            yield Place(name, number), line
    if is_empty:
        raise fault(Place(name), "there is no proof here", "A word with no reading has none.")


def _located(saved: SavedMorphology, place: Place) -> SavedMorphology:
    """The morphology with its files found: where they were, or else beside the proof."""
    remedy = "Name the morphology with -m, and any added lexicons with -l."
    if saved.name is None:
        raise fault(place, "this proof's morphology was made in memory, not from files", remedy)

    def found(path: str) -> str:
        beside = os.path.join(os.path.dirname(place.file), path.replace("\\", "/").split("/")[-1])
        for candidate in (path, beside):
            if os.path.isfile(candidate):
                return candidate
        raise fault(place, f"this proof was made with {path}, which is not there", remedy)

    name = saved.name if saved.name in bundled_names() else found(saved.name)
    return saved._replace(name=name, lexicons=tuple(map(found, saved.lexicons)))


def _loaded(saved: SavedMorphology, arguments: Namespace) -> Interpreter:
    chosen = Namespace(**vars(arguments), start=saved.start)
    if not arguments.morphology:
        chosen.morphology, chosen.no_installed = saved.name, True
        chosen.lexicon = [*saved.lexicons, *arguments.lexicon]
        chosen.encoding = arguments.encoding or saved.encoding
    return workbench_of(options.morphology_of(chosen)).interpreter


def _claim(proof: SavedProof, interpreter: Interpreter) -> str:
    position = interpreter.description.features.position
    meanings = sorted(proof.meanings, key=lambda each: (position.get(each, len(position)), each))
    return f"{proof.form} is {proof.lemma} {{{','.join(meanings)}}}"


def _assumptions(proof: SavedProof, saved: SavedMorphology) -> str:
    """The words for the entries that a proof assumes: guessed ones, or any under --start."""
    assumed = [each for each in proof.derivations if each.source == GUESS or saved.start]
    return "".join(f", assuming the entry ({each.lemma}, {each.label})" for each in assumed)
