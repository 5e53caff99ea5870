"""Find the patterns of new words, and write them as a lexicon.

Give a few forms of one word, the lemma first; MEANINGS=FORM tells a form's cell. Or give gold data,
or a Hunspell dictionary. The lexicon goes to standard output, and the report to standard error.
"""

from __future__ import annotations

import os
import sys
from argparse import ArgumentParser, Namespace
from collections import Counter
from typing import TYPE_CHECKING

from crs import files
from crs.base import garbage_collection
from crs.base.characters import counted
from crs.cli import console, options
from crs.compiled import cache
from crs.errors import CrsError, Place, fault
from crs.language.reading.sources import DEFAULT_MORPHOLOGY, bundled_names
from crs.learn import installing
from crs.learn.appending import LexiconFile
from crs.learn.writing import entry_line, lexicon_text
from crs.loading import load
from crs.morphology import workbench_of

if TYPE_CHECKING:
    from crs.learn.examples import Proposal
    from crs.lookup.interpreter import Interpreter

EXAMPLES = """\
  crs learn stůl stolu stoly
  crs learn --install bratr pl,nom=bratří
  crs learn --conllu treebank.conllu -o words.tsv
  crs learn --hunspell cs_CZ --install
  crs learn --installed
  crs learn --uninstall hunspell-cs_CZ"""

_GOLD_ENDINGS = (".conllu", ".conllup", ".conll", ".tsv", ".txt", ".unimorph", ".csv", ".xlsx")
_FORMATS = {"conllu": "CoNLL-U", "unimorph": "UniMorph"}
_SHOWN = 5
_WORTH_SAYING = 0.02


def configure(parser: ArgumentParser) -> None:
    parser.add_argument(
        "forms", metavar="FORM", nargs="*", help="the forms of one word, or one file of gold data"
    )
    parser.add_argument("--conllu", metavar="FILE", help="learn the words of a treebank")
    parser.add_argument("--unimorph", metavar="FILE", help="learn from rows of lemma, form, tags")
    parser.add_argument(
        "--hunspell", metavar="NAME|PATH", help="learn from a spelling dictionary, such as cs_CZ"
    )
    parser.add_argument(
        "-o", "--output", metavar="FILE", help="the lexicon to write; one word is added to its end"
    )
    parser.add_argument("--install", action="store_true", help="use the result from now on")
    parser.add_argument("--installed", action="store_true", help="list the installed lexicons")
    parser.add_argument("--uninstall", metavar="NAME", help="remove an installed lexicon")
    options.add_morphology(parser)


def run(arguments: Namespace) -> int:
    _check_usage(arguments)
    if arguments.installed:
        return _list_installed(arguments.morphology)
    if arguments.uninstall is not None:
        removed = installing.uninstall(_name(arguments), console.typed(arguments.uninstall))
        console.say(f"Removed {removed.path}.")
        return 0
    if arguments.hunspell is not None:
        return _from_hunspell(arguments)
    for option in _FORMATS:
        if getattr(arguments, option) is not None:
            return _from_gold(arguments, getattr(arguments, option), option)
    if len(arguments.forms) == 1 and _is_file_name(arguments.forms[0]):
        return _from_gold(arguments, arguments.forms[0], None)
    return _from_forms(arguments)


def _check_usage(arguments: Namespace) -> None:
    """Whatever can be refused is refused now, not after minutes of work."""
    named = [arguments.conllu, arguments.unimorph, arguments.hunspell, arguments.uninstall]
    if sum(each is not None for each in named) + bool(arguments.forms) + arguments.installed != 1:
        raise CrsError(
            "give one of: the forms of a word, --conllu, --unimorph, --hunspell, --installed, "
            "--uninstall. `crs learn --help` has examples."
        )
    if (arguments.installed or arguments.uninstall) and (arguments.install or arguments.output):
        raise CrsError("--installed and --uninstall learn nothing; leave out --install and -o")
    if len(arguments.forms) > 1 and any(each.endswith(_GOLD_ENDINGS) for each in arguments.forms):
        raise CrsError("give one file of gold data at a time, or join them into one")
    if arguments.install:
        installing.bundled_name(_name(arguments))
    if arguments.output:
        files.require_replaceable(arguments.output, updating=True)
        if arguments.output.lower().endswith(".crs") and os.path.exists(arguments.output):
            raise CrsError(f"-o writes a lexicon, and {arguments.output} is a grammar")


def _interpreter(arguments: Namespace, *, is_adding: bool = False) -> Interpreter:
    """Load the morphology, and refuse an -o that is an input, unless it adds to a lexicon."""
    interpreter = workbench_of(options.morphology_of(arguments)).interpreter
    output = arguments.output
    if output and os.path.isfile(output):
        is_added_to = is_adding and _is_own_lexicon(output, interpreter)
        files.require_replaceable(output, updating=is_added_to)
    return interpreter


def _is_own_lexicon(output: str | None, interpreter: Interpreter) -> bool:
    if not output or not os.path.isfile(output):
        return False
    paths = (each.path for each in interpreter.description.lexicons)
    return any(path and os.path.samefile(path, output) for path in paths)


def _name(arguments: Namespace) -> str:
    return str(arguments.morphology or DEFAULT_MORPHOLOGY)


def _is_file_name(argument: str) -> bool:
    """A word stays a word even if the folder has a file of that name, unless that is gold data."""
    if argument.endswith(_GOLD_ENDINGS) or os.sep in argument:
        return True
    if not os.path.isfile(argument):
        return False
    with files.opened(argument) as stream:
        return b"\t" in stream.read(1 << 16)


def _list_installed(morphology: str | None) -> int:
    names = [installing.bundled_name(morphology)] if morphology else bundled_names()
    every = [each for name in names for each in installing.installed(name)]
    for each in every:
        print(
            each.morphology,
            each.name,
            counted(each.entries, "entry", "entries"),
            each.path,
            sep="\t",
        )
    if not every:
        console.say("No lexicon is installed.")
    return 0


def _from_forms(arguments: Namespace) -> int:
    from crs.learn.examples import propose

    forms = [console.typed(form) for form in arguments.forms]
    proposals = propose(_interpreter(arguments, is_adding=True), forms)
    if not proposals or proposals[0].missing:
        console.say(f"crs: {_why_not(forms, proposals)}")
        return 1
    best, *others = proposals
    line = entry_line(best.lemma, best.cells)
    print(line, end="", flush=True)
    if best.is_known:
        console.say("The lexicon has this entry already.")
        return 0
    for other in others:
        if other.chance >= _WORTH_SAYING:
            console.say(f"or ({other.chance:.0%}): {_spelt(other)}{_difference(best, other)}")
    if best.chance < 1 - _WORTH_SAYING * _SHOWN:
        console.say("Add a form that tells them apart, or give one its meanings: MEANINGS=FORM.")
    _add(arguments, best)
    return 0


def _add(arguments: Namespace, proposal: Proposal) -> None:
    lexicons = []
    if arguments.output and files.is_device(arguments.output):
        files.write_text(arguments.output, entry_line(proposal.lemma, proposal.cells))
    elif arguments.output:
        lexicons.append(LexiconFile(arguments.output, arguments.encoding))
    if arguments.install:
        lexicons.append(LexiconFile(installing.path_to_install(_name(arguments), None)))
    for lexicon in lexicons:
        is_new = lexicon.add([proposal.lemma, *proposal.cells])
        console.say(f"Added to {lexicon.name}." if is_new else f"{lexicon.name} has it already.")


def _why_not(forms: list[str], proposals: list[Proposal]) -> str:
    if not proposals:
        return f"no pattern fits {' '.join(forms)}. The lemma comes first."
    nearest = proposals[0]
    return (
        f"no pattern gives all these forms. The nearest, {_spelt(nearest)}, lacks "
        f"{', '.join(nearest.missing)}. To make an exception, write MEANINGS={nearest.missing[0]}."
    )


def _spelt(proposal: Proposal) -> str:
    return " ".join([proposal.lemma, *proposal.cells])


def _difference(best: Proposal, other: Proposal) -> str:
    """A form that would decide between two entries, if there is one."""
    ours, theirs = ({each.form for each in entry.readings} for entry in (best, other))
    for verb, entry, others in (("has", other, ours), ("lacks", best, theirs)):
        for reading in entry.readings:
            if reading.form not in others:
                return f", which {verb} {reading.form} ({reading.meanings})"
    return ""


def _from_gold(arguments: Namespace, path: str, option: str | None) -> int:
    from crs.gold.readers import UD
    from crs.gold.sheets import read_tables
    from crs.learn.gold import learn_gold

    gold = read_tables(path, arguments.encoding, is_strict=True)
    if option is not None and (gold.scheme == UD) != (option == "conllu"):
        remedy = "Give the file without the option, and its format is detected."
        raise fault(Place(path), f"this is not {_FORMATS[option]}", remedy)
    interpreter = _interpreter(arguments)
    with console.progress("Learning", 1) as advance:
        learned = learn_gold(interpreter, gold, advance)
    name = os.path.basename(path)
    unfitted = [f"line {r.line}: {r.lemma} {r.form} {r.tags}: {why}" for r, why in learned.unfitted]
    report = [
        f"{name}: fitted {_share(learned.rows - len(unfitted), learned.rows)} distinct forms.",
        f"{counted(len(learned.entries), 'entry', 'entries')}: {learned.known_entries:,} known "
        f"already, {learned.with_exceptions:,} with forms spelt out.",
    ]
    if learned.left_out:
        report.append(f"Left out: {learned.left_out:,} numbers, marks, typos or foreign words.")
    if not learned.rows:
        console.say(
            "\n".join([*report[2:], "crs: no word is left to learn, so nothing is written."])
        )
        return 1
    reasons = Counter(why for _, why in learned.unfitted)
    for why, count in reasons.most_common(_SHOWN):
        row = next(row for row, reason in learned.unfitted if reason == why)
        report.append(f"Not fitted: {count:,}, {why} (line {row.line}: {row.form} {row.tags}).")
    report += gold.notes
    text = lexicon_text(_heading(interpreter, name), learned.entries, unfitted)
    return _deliver(arguments, os.path.splitext(name)[0], text, report, bool(learned.entries))


def _from_hunspell(arguments: Namespace) -> int:
    name, text, report, is_useful = _hunspell_lexicon(arguments)
    return _deliver(arguments, f"hunspell-{name}", text, report, is_useful)


def _hunspell_lexicon(arguments: Namespace) -> tuple[str, str, list[str], bool]:
    """Only text is returned, so that the dictionary's memory is free for compiling."""
    from crs.learn.hunspell.learner import learn_dictionary
    from crs.learn.hunspell.spelling import SpellingDictionary, find_dictionary

    path = find_dictionary(arguments.hunspell)
    # The result must not lean on an earlier one, which it may be about to replace.
    arguments.no_installed = True
    with garbage_collection.paused(), console.progress(f"Learning from {path}.dic", 1) as advance:
        dictionary = SpellingDictionary(path)
        interpreter = _interpreter(arguments)
        learned = learn_dictionary(interpreter, dictionary, advance)
    unfitted = [f"{e.word}/{e.flags}" if e.flags else e.word for e in learned.unfitted]
    report = [
        f"{path}.dic: fitted {_share(len(dictionary) - len(unfitted), len(dictionary))} entries "
        f"and {_share(learned.explained_forms, learned.forms)} forms.",
        f"{counted(len(learned.entries), 'new entry', 'new entries')}; "
        f"{learned.already_known:,} of the dictionary's were known already.",
    ]
    if dictionary.unapplied:
        report.append(f"Not applied: {', '.join(dictionary.unapplied)}. No compound is learned.")
    for has_flags, kind in ((True, "with flags"), (False, "without flags")):
        words = [entry.word for entry in learned.unfitted if bool(entry.flags) == has_flags]
        if words:
            some = ", ".join(words[:: len(words) // _SHOWN + 1])
            report.append(f"Not fitted: {len(words):,} {kind}, such as {some}.")
    name = os.path.basename(path)
    heading = [*_heading(interpreter, f"{name}.dic"), "The dictionary's licence covers this file."]
    text = lexicon_text(heading, learned.entries, unfitted)
    return name, text, report, len(unfitted) < len(dictionary)


def _heading(interpreter: Interpreter, source: str) -> list[str]:
    morphology = os.path.basename(interpreter.description.recipe.name)
    return [f"Learned by `crs learn` from {source}, for the morphology {morphology}."]


def _deliver(arguments: Namespace, name: str, text: str, report: list[str], is_useful: bool) -> int:
    if any(line.startswith("Not fitted") for line in report) and is_useful:
        report.append("The end of the lexicon lists all that was not fitted.")
    console.say("\n".join(report))
    if not is_useful:
        console.say(f"crs: nothing fits {_name(arguments)}, so nothing is written. Is -m right?")
        return 1
    if arguments.output:
        files.write_text(arguments.output, text)
    if arguments.install:
        _install(_name(arguments), name, text, keeping=arguments.hunspell is None)
    if not arguments.output and not arguments.install:
        sys.stdout.write(text)
    return 0


def _install(morphology: str, name: str, text: str, *, keeping: bool) -> None:
    path = installing.path_to_install(morphology, name)
    if kept := installing.install(path, text, keeping=keeping):
        console.say(
            f"Kept {counted(kept, 'entry', 'entries')} of the earlier lexicon of this name."
        )
    chosen = "" if morphology == DEFAULT_MORPHOLOGY else f" -m {morphology}"
    undo = f"crs learn{chosen} --uninstall {os.path.basename(path).removesuffix('.tsv')}"
    console.say(f"Installed {path}. To undo: {undo}")
    backend = workbench_of(load(morphology)).backend
    if cache.is_enabled() and cache.is_writable():
        lemmas = len(backend.interpreter.description.dictionary)
        with console.progress("Compiling", lemmas) as advance:
            reason = backend.compile_to_cache(advance)
        if reason:
            console.say(f"There is no index, so the interpreter will answer: {reason}")


def _share(part: int, whole: int) -> str:
    return f"{part:,} of {whole:,}" + (f" ({part / whole:.1%})" if whole else "")
