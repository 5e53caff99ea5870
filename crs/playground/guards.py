"""Keeps other web sites from using the server through a visitor's browser."""

from __future__ import annotations

import ipaddress
import re
from collections.abc import Collection
from http import HTTPStatus

from flask import Request

from crs.playground.refusals import ApiError

_HOST = re.compile(r"(?:\[([0-9a-f:.]+)\]|([\w.-]+))(?::\d{1,5})?", re.ASCII)
# The displays that the page shares with notebooks are styled inline. No script is.
_POLICY = (
    "default-src 'none'; script-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self'; "
    "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
)
HEADERS = {
    "Content-Security-Policy": _POLICY,
    "X-Content-Type-Options": "nosniff",
    "Cross-Origin-Resource-Policy": "same-origin",
    "Referrer-Policy": "same-origin",
    "Cache-Control": "no-cache",
}


def is_loopback(host: str) -> bool:
    address = _address(host)
    return address.is_loopback if address else host == "localhost"


def check_host(request: Request, names: Collection[str], is_exposed: bool) -> None:
    """Refuse a name that is not known, since a stranger can point theirs at this machine."""
    header = request.headers.get("Host", "").lower()
    parts = _HOST.fullmatch(header)
    host = (parts[1] or parts[2]).removesuffix(".") if parts else ""
    if not (is_loopback(host) or host in names or (is_exposed and _address(host))):
        message = f"this server does not answer to the name {header[:80]!r}; see --allow-host"
        raise ApiError(HTTPStatus.FORBIDDEN, message)


def check_origin(request: Request) -> None:
    """Refuse a request from another site's page. Clients that are no browser name none."""
    host = request.headers.get("Host", "").lower()
    origin = request.headers.get("Origin")
    is_own = origin is None or origin.lower() in (f"http://{host}", f"https://{host}")
    if not is_own or request.headers.get("Sec-Fetch-Site", "none") not in ("none", "same-origin"):
        raise ApiError(HTTPStatus.FORBIDDEN, "the API does not answer the pages of other sites")


def _address(host: str) -> ipaddress.IPv4Address | ipaddress.IPv6Address | None:
    try:
        return ipaddress.ip_address(host)
    except ValueError:
        return None
