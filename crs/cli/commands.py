"""The commands. Only the one that is run is imported, so that start-up is quick."""

from __future__ import annotations

from types import ModuleType

COMMANDS = {
    "synth": "inflect a lemma",
    "analyze": "list the readings of words",
    "tag": "choose one reading for each word of a text",
    "table": "print a lemma's paradigm",
    "gloss": "divide words into morphs, and gloss them",
    "structure": "draw the trees of derived words and compounds",
    "derive": "list the words that a lemma gives",
    "why": "explain why a lemma gives a form, or does not",
    "apply": "run the sound rules on underlying forms",
    "sounds": "list features, natural classes and what a sound rule does",
    "meanings": "list the meanings, and what they stand for",
    "check": "report errors and warnings in a morphology",
    "verify": "recheck a saved proof",
    "expand": "print a morphology as plain quintuples",
    "test": "check a file of expected forms in both directions",
    "learn": "find the patterns of new words",
    "induce": "write a grammar from tables of forms",
    "train": "make a model for `crs tag` from treebanks",
    "evaluate": "score a morphology on gold data",
    "compile": "write a morphology as one fast file",
    "export": "write a morphology for other tools",
    "serve": "open the playground in a browser",
    "course": "write out the notebooks of the course",
    "grade": "mark a class's homework",
}


def module_of(name: str) -> ModuleType:
    """Import the module of a command."""
    command: ModuleType
    match name:
        case "synth":
            from crs.cli import synth as command
        case "analyze":
            from crs.cli import analyze as command
        case "tag":
            from crs.cli import tag as command
        case "train":
            from crs.cli import train as command
        case "table":
            from crs.cli import table as command
        case "gloss":
            from crs.cli import gloss as command
        case "structure":
            from crs.cli import structure as command
        case "derive":
            from crs.cli import derive as command
        case "why":
            from crs.cli import why as command
        case "apply":
            from crs.cli import apply as command
        case "sounds":
            from crs.cli import sounds as command
        case "meanings":
            from crs.cli import meanings as command
        case "check":
            from crs.cli import check as command
        case "verify":
            from crs.cli import verify as command
        case "expand":
            from crs.cli import expand as command
        case "test":
            from crs.cli import test as command
        case "learn":
            from crs.cli import learn as command
        case "induce":
            from crs.cli import induce as command
        case "evaluate":
            from crs.cli import evaluate as command
        case "compile":
            from crs.cli import compile as command
        case "export":
            from crs.cli import export as command
        case "serve":
            from crs.cli import serve as command
        case "course":
            from crs.cli import course as command
        case "grade":
            from crs.cli import grade as command
    return command
