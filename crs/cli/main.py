"""Finds the command, runs it, and turns every failure into a message and an exit status."""

from __future__ import annotations

import argparse
import atexit
import os
import sys
from collections.abc import Sequence
from contextlib import suppress
from functools import partial
from types import ModuleType
from typing import NoReturn

import crs
from crs import files
from crs.base import garbage_collection
from crs.cli import console
from crs.cli.commands import COMMANDS, module_of
from crs.errors import CrsError, did_you_mean

_EXAMPLES = """\
examples:
  crs synth podlý sup,masc,pl,acc
  crs analyze nejnovější --trace
  crs table -m latin rosa

Options follow the command; `crs COMMAND --help` lists them.
Exit status: 0 done; 1 no result or a failed check; 2 bad usage, a bad file or a limit."""
_INTERRUPTED, _PIPE_CLOSED = 130, 141


def run_as_program() -> int:
    """`main` as a whole process, which ends without freeing what it has made."""
    status: list[int] = []
    atexit.register(_leave, status)  # first, so that it comes after what the command registers
    with garbage_collection.relaxed_until_exit():
        status.append(main())
    return status[0]


def _leave(status: list[int]) -> None:
    """End the process at once. Python would first free every object, which takes a while."""
    if status:
        with suppress(OSError, ValueError):
            sys.stderr.flush()
        os._exit(status[0])


def main(arguments: Sequence[str] | None = None) -> int:
    console.prepare()
    try:
        try:
            return _run(list(sys.argv[1:] if arguments is None else arguments))
        finally:
            sys.stdout.flush()
    except CrsError as error:
        console.report(error)
    except KeyboardInterrupt:
        return _INTERRUPTED
    except BrokenPipeError:
        _discard_output()
        return _PIPE_CLOSED
    except OSError as error:
        _discard_output()
        where = f"{error.filename}: " if error.filename else "cannot write the output: "
        console.say(f"crs: {where}{(error.strerror or str(error)).lower()}")
    except MemoryError:
        console.say("crs: out of memory; try a smaller input, or split it")
    return 2


def _run(arguments: list[str]) -> int:
    name = arguments[0] if arguments else ""
    name = "analyze" if name == "analyse" else name
    if name in ("--version", "-V"):
        print(f"crs {crs.__version__}")
        return 0
    if name in ("-h", "--help", "help"):
        print(_overview())
        return 0
    if not name:
        print(_overview(), file=sys.stderr)
        return 2
    if name not in COMMANDS:
        hint = "Options follow the command." if name.startswith("-") else ""
        hint = hint or did_you_mean(name, COMMANDS, "`crs --help` lists the commands.")
        raise CrsError(f"unknown command {name!r}. {hint}")
    command = module_of(name)
    parser = _parser_for(name, command, wants_help=not {"-h", "--help"}.isdisjoint(arguments))
    with files.guarding_inputs():
        return int(command.run(_parse(parser, arguments[1:])))


def _parser_for(name: str, command: ModuleType, wants_help: bool) -> argparse.ArgumentParser:
    """A command's parser. Unless help is wanted, it is spared the slow work of laying help out."""
    parser = _Parser(
        prog=f"crs {name}",
        usage=None if wants_help else "",
        description=command.__doc__,
        epilog=f"examples:\n{command.EXAMPLES}",
        formatter_class=partial(
            argparse.RawDescriptionHelpFormatter, width=None if wants_help else 80
        ),
        allow_abbrev=False,
    )
    command.configure(parser)
    return parser


class _Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise CrsError(f"{message}. `{self.prog} --help` shows the usage.")


def _parse(parser: argparse.ArgumentParser, arguments: list[str]) -> argparse.Namespace:
    end = arguments.index("--") if "--" in arguments else len(arguments)
    # A bare --trace must not take the next word as its value.
    options = ["--trace=folded" if each == "--trace" else each for each in arguments[:end]]
    # Words after `--` pass the parser in disguise, since some of its versions mistake them.
    words = {f"\0{number}": word for number, word in enumerate(arguments[end + 1 :])}
    parsed = parser.parse_intermixed_args([*options, *words])
    for key, value in vars(parsed).items():
        if isinstance(value, str):
            setattr(parsed, key, words.get(value, value))
        elif isinstance(value, list):
            setattr(parsed, key, [words.get(each, each) for each in value])
    return parsed


def _overview() -> str:
    commands = "\n".join(f"  {name:10}{summary}" for name, summary in COMMANDS.items())
    return (
        "usage: crs COMMAND [options] ...\n\n"
        "Inflect and analyse words with one set of reversible rules.\n\n"
        f"commands:\n{commands}\n\n{_EXAMPLES}"
    )


def _discard_output() -> None:
    """Keep Python from failing again when it flushes the output on exit."""
    with suppress(OSError, ValueError):
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
