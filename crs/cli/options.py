"""The options that several commands share."""

from __future__ import annotations

from argparse import ArgumentParser, Namespace

from crs.cli.console import typed
from crs.errors import CrsError
from crs.language.reading.sources import DEFAULT_MORPHOLOGY, bundled_names
from crs.loading import load
from crs.morphology import Morphology, workbench_of
from crs.render.lines import FORMATS, Tagger

DERIVATION_FORMATS = ("latex", "html", "svg", "dot")


def add_morphology(parser: ArgumentParser) -> None:
    """Add the options that choose a morphology and its lexicons."""
    group = parser.add_argument_group("the morphology")
    group.add_argument(
        "-m",
        "--morphology",
        metavar="NAME|FILE",
        help=f"a .crs or compiled file, or one of {', '.join(bundled_names())} "
        f"(default: {DEFAULT_MORPHOLOGY})",
    )
    group.add_argument(
        "-l",
        "--lexicon",
        metavar="FILE",
        action="append",
        default=[],
        help="add a lexicon; may be repeated",
    )
    group.add_argument(
        "--no-installed", action="store_true", help="leave out lexicons from `crs learn --install`"
    )
    group.add_argument(
        "--encoding", metavar="NAME", help="the encoding of input that is not Unicode: cp1250, …"
    )


def add_output(parser: ArgumentParser, formats: tuple[str, ...] = FORMATS) -> None:
    parser.add_argument("--format", choices=formats, help="how to print results (default: text)")
    parser.add_argument(
        "--tags", metavar="SCHEME", help="meanings in a scheme of the morphology: ud, unimorph, …"
    )
    parser.add_argument(
        "--guess", action="store_true", help="handle unknown words too, marked as guesses"
    )
    parser.add_argument(
        "--start", metavar="TABLE", help="take every word as an entry of this table or label"
    )


def add_trace(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--trace",
        choices=("folded", "full", "proof"),
        metavar="[=full|=proof]",
        help="show the derivation: folded to about a screen, in full, or as numbered steps",
    )


def add_depth(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--depth", type=int, metavar="N", help="how often an affix may repeat (default: 1)"
    )


def add_jobs(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--jobs", type=int, default=1, metavar="N", help="work on a stream in N processes"
    )


def morphology_of(arguments: Namespace) -> Morphology:
    morphology = load(
        arguments.morphology or DEFAULT_MORPHOLOGY,
        lexicons=arguments.lexicon,
        encoding=arguments.encoding,
        installed=not arguments.no_installed,
    )
    start = getattr(arguments, "start", None)
    return morphology if start is None else morphology.starting_at(typed(start))


def tagger_of(morphology: Morphology, scheme: str | None) -> Tagger:
    return None if scheme is None else workbench_of(morphology).scheme(scheme).write


def require_trace_for_drawings(arguments: Namespace) -> None:
    if arguments.format in DERIVATION_FORMATS and not arguments.trace:
        raise CrsError(f"--format {arguments.format} draws a derivation; add --trace")
