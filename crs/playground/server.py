"""Listening on a port."""

from __future__ import annotations

import errno
import logging
import socket
from collections.abc import Callable

from flask import Flask
from waitress.server import create_server

from crs.errors import CrsError
from crs.playground import guards, limits

# Every worker and every place in their queues can hold a thread, and the page must still load.
_THREADS = limits.SERVED_WORKERS + limits.DRAFT_WORKERS + 2 * limits.WAITING_REQUESTS + 8
# A browser keeps up to six connections open, and a class has many browsers.
_CONNECTIONS = 400
_IDLE_SECONDS = 30


def listen(host: str, port: int) -> socket.socket:
    try:
        found = socket.getaddrinfo(host, port, type=socket.SOCK_STREAM)
        family, *_, address = min(found, key=lambda each: each[0] != socket.AF_INET)
        return socket.create_server(address, family=family)
    except (OSError, UnicodeError) as error:
        code = getattr(error, "errno", None)
        if code == errno.EADDRINUSE:
            message = f"port {port} is in use; choose another with --port, or any with --port 0"
        elif code == errno.EACCES:
            message = f"port {port} needs privileges; choose one above 1023 with --port"
        else:
            message = f"cannot listen on {host!r}; --host takes an address of this machine"
        raise CrsError(message) from None


def is_exposed(listener: socket.socket) -> bool:
    return not guards.is_loopback(listener.getsockname()[0])


def address_of(listener: socket.socket) -> str:
    host, port = listener.getsockname()[:2]
    host = {"0.0.0.0": "127.0.0.1", "::": "::1"}.get(host, host)
    return f"http://[{host}]:{port}/" if ":" in host else f"http://{host}:{port}/"


def prepared(app: Flask, listener: socket.socket) -> Callable[[], None]:
    """A function that serves until Ctrl-C."""
    logging.getLogger("waitress.queue").setLevel(logging.ERROR)
    return create_server(
        app,
        sockets=[listener],
        threads=_THREADS,
        connection_limit=_CONNECTIONS,
        channel_timeout=_IDLE_SECONDS,
        # Above the app's limit, whose refusal is the clearer one.
        max_request_body_size=2 * limits.REQUEST_BYTES,
        ident="crs",
    ).run
