"""Serve the playground: a page to analyse and inflect words, edit rules and add words.

New words are saved to the last -l FILE, which need not exist yet. Ctrl-C stops the server.
"""

from __future__ import annotations

import os
import signal
import socket
import sys
import threading
import webbrowser
from argparse import ArgumentParser, Namespace
from contextlib import closing, suppress
from importlib.util import find_spec
from typing import TYPE_CHECKING

from crs.cli import console, options
from crs.errors import CrsError
from crs.morphology import workbench_of

if TYPE_CHECKING:
    from crs.playground.service import Service

EXAMPLES = """\
  crs serve
  crs serve -m my.crs -l my-words.tsv
  crs serve -m latin --host 0.0.0.0 --port 8080"""
_WEB_EXTRA = ("flask", "waitress", "filelock")
_LAST_PORT = 65535


def configure(parser: ArgumentParser) -> None:
    options.add_morphology(parser)
    parser.add_argument(
        "--host",
        default="127.0.0.1",
        metavar="ADDRESS",
        help="where to listen; any but this machine's loopback is read-only (default: 127.0.0.1)",
    )
    parser.add_argument(
        "--port", type=int, default=8765, metavar="N", help="0 takes a free one (default: 8765)"
    )
    parser.add_argument(
        "--allow-host",
        action="append",
        default=[],
        metavar="NAME",
        help="a name by which others reach the server, which makes it read-only; may be repeated",
    )
    parser.add_argument("--no-browser", action="store_true", help="do not open the page")


def run(arguments: Namespace) -> int:
    _check(arguments)
    from crs.playground import app, server

    with server.listen(arguments.host, arguments.port) as listener:
        is_exposed = server.is_exposed(listener) or bool(arguments.allow_host)
        names = [arguments.host, *arguments.allow_host]
        if is_exposed:
            names += [socket.gethostname(), f"{socket.gethostname()}.local"]
        with closing(_service(arguments, is_exposed)) as service:
            serve = server.prepared(app.create_app(service, names), listener)
            _stop_on_signals(service)
            with suppress(KeyboardInterrupt):
                _announce(service, server.address_of(listener), arguments)
                serve()
    return 0


def _check(arguments: Namespace) -> None:
    if missing := [name for name in _WEB_EXTRA if find_spec(name) is None]:
        raise CrsError(f"serve needs the web extra; run: pip install {' '.join(missing)}")
    if not 0 <= arguments.port <= _LAST_PORT:
        raise CrsError(f"--port is a number from 0 to {_LAST_PORT}")
    for name in arguments.allow_host:
        if not name or set(name) & set(":/* "):
            raise CrsError(f"--allow-host takes a bare name such as crs.example.org, not {name!r}")


def _service(arguments: Namespace, is_exposed: bool) -> Service:
    from crs.learn.appending import LexiconFile
    from crs.playground.questions import VisitorQuestion
    from crs.playground.service import Service

    lexicon = LexiconFile(arguments.lexicon[-1], arguments.encoding) if arguments.lexicon else None
    if lexicon and not os.path.isdir(os.path.dirname(lexicon.path)):
        raise CrsError(f"there is no folder for {lexicon.name}; make it first")
    # The rest may need the last lexicon's words, so they are loaded together.
    is_there = lexicon is not None and (is_exposed or os.path.exists(lexicon.path))
    named = arguments.lexicon if is_there else arguments.lexicon[:-1]
    morphology = options.morphology_of(Namespace(**{**vars(arguments), "lexicon": named}))
    recipe = workbench_of(morphology).recipe
    base = recipe._replace(lexicons=recipe.lexicons[:-1]) if is_there else recipe
    service = Service(base, lexicon, is_exposed=is_exposed)

    def warm_up() -> None:
        with suppress(CrsError):  # the page will meet the same error, and show it
            service.ask(VisitorQuestion("entries", {"lemma": ""}))

    threading.Thread(target=warm_up, daemon=True).start()
    return service


def _stop_on_signals(service: Service) -> None:
    """End the workers first, or the server would wait for their answers."""

    def stop(*_: object) -> None:
        for number in (signal.SIGINT, signal.SIGTERM):
            signal.signal(number, signal.SIG_IGN)
        service.close()
        raise KeyboardInterrupt

    for number in (signal.SIGINT, signal.SIGTERM):
        signal.signal(number, stop)


def _announce(service: Service, address: str, arguments: Namespace) -> None:
    print(address, flush=True)
    reason = service.reason_not_to_save()
    saving = (
        f"Words are not saved: {reason}" if reason else f"New words go to {arguments.lexicon[-1]}"
    )
    console.say(f"Serving {service.name}. Ctrl-C stops it.\n{saving}.")
    # Without a screen, a text browser would take over the terminal.
    has_screen = sys.platform in ("win32", "darwin") or {"DISPLAY", "WAYLAND_DISPLAY"} & {
        *os.environ
    }
    if has_screen and sys.stdout.isatty() and not arguments.no_browser:
        threading.Thread(target=webbrowser.open, args=[address], daemon=True).start()
