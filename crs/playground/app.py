"""The routes of the page and of the JSON API."""

from __future__ import annotations

import json
import os
from collections.abc import Collection
from http import HTTPStatus
from urllib.parse import unquote_to_bytes

from flask import Flask, Response, abort, request, send_from_directory
from werkzeug.exceptions import HTTPException

import crs
from crs.errors import CrsError, RequestError
from crs.playground import guards, limits
from crs.playground.questions import FIELDS, VisitorQuestion, fields_of_query, question_of
from crs.playground.refusals import ApiError, Json, refusal_of
from crs.playground.saving import entry_of
from crs.playground.service import Service
from crs.playground.starter_grammars import bundled_starters, one_text
from crs.render.lines import json_line

API_VERSION = 1
_STATIC = os.path.join(os.path.dirname(__file__), "static")
# Named here because Windows takes these from a registry that is often wrong.
_MEDIA_TYPES = {".js": "text/javascript", ".css": "text/css", ".svg": "image/svg+xml"}
_QUESTIONS = ", ".join(kind for kind in FIELDS if kind != "words")


def create_app(service: Service, host_names: Collection[str] = ()) -> Flask:
    """`host_names` are the names, besides localhost, by which the server may be reached."""
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = limits.REQUEST_BYTES
    names = {name.lower() for name in host_names}

    @app.before_request
    def guard() -> None:
        guards.check_host(request, names, service.is_exposed)
        if request.path.startswith("/api/"):
            guards.check_origin(request)

    @app.after_request
    def add_headers(response: Response) -> Response:
        response.headers.update(guards.HEADERS)
        return response

    @app.get("/")
    @app.get("/static/<name>")
    def page(name: str = "index.html") -> Response:
        media_type = _MEDIA_TYPES.get(os.path.splitext(name)[1])
        return send_from_directory(_STATIC, name, mimetype=media_type)

    app.register_error_handler(CrsError, _refused)
    app.register_error_handler(HTTPException, _refused_by_framework)
    _add_api(app, service)
    return app


def _add_api(app: Flask, service: Service) -> None:
    @app.get("/api/morphology")
    def morphology() -> Response:
        language = request.args.get("language", "")
        about = service.ask(VisitorQuestion("about", {}, language=language))
        reason = service.reason_not_to_save(language)
        lexicon = service.lexicon.name if service.lexicon and not reason else None
        versions = {"api": API_VERSION, "version": crs.__version__}
        names = {"name": language or service.name, "languages": service.languages}
        saving = {"saves_to": lexicon, "read_only": reason}
        return _json({**versions, **names, **about, **saving})

    @app.get("/api/starters")
    def starters() -> Response:
        texts = bundled_starters()
        # The served files, with their comments, are shown to their owner alone.
        served = None if service.is_exposed else one_text(service.recipe())
        texts = {**texts, service.name: served} if served else texts
        whole = [name for name in service.languages if name in texts]
        if service.name in whole and not (served or service.is_as_bundled()):
            whole.remove(service.name)
        listed = [{"name": name, "rules": text} for name, text in texts.items()]
        return _json({"starters": listed, "editable": whole})

    @app.route(f"/api/<any({_QUESTIONS}):kind>", methods=["GET", "POST"])
    def ask(kind: str) -> Response:
        return _json(service.ask(question_of(kind, _fields())))

    @app.post("/api/words")
    def add_word() -> Response:
        is_added = service.add(entry_of(**question_of("words", _fields()).fields))
        return _json({"added": is_added}, HTTPStatus.CREATED if is_added else HTTPStatus.OK)


def _fields() -> Json:
    if request.method != "POST":
        try:
            unquote_to_bytes(request.query_string).decode()
        except UnicodeError:
            raise RequestError("the query is not UTF-8") from None
        return fields_of_query(request.args.to_dict(flat=False))
    # A form on another site can post anything but this type.
    if request.mimetype != "application/json":
        abort(HTTPStatus.UNSUPPORTED_MEDIA_TYPE, "send JSON, with Content-Type: application/json")
    try:
        fields = json.loads(request.get_data())
    except (ValueError, RecursionError):
        fields = None
    if not isinstance(fields, dict):
        raise RequestError("the body is not a JSON object in UTF-8")
    return fields


def _json(body: Json, status: int = HTTPStatus.OK) -> Response:
    return Response(json_line(body), status, mimetype="application/json")


def _refused(error: CrsError) -> Response:
    refusal = refusal_of(error)
    return _json(refusal.json(), refusal.status)


def _refused_by_framework(error: HTTPException) -> Response:
    messages: dict[int | None, str] = {
        HTTPStatus.NOT_FOUND: "there is nothing at this address",
        HTTPStatus.REQUEST_ENTITY_TOO_LARGE: (
            f"the request is larger than the limit of {limits.REQUEST_BYTES:,} bytes"
        ),
    }
    message = messages.get(error.code, error.description or error.name)
    response = _refused(ApiError(error.code or HTTPStatus.INTERNAL_SERVER_ERROR, message))
    response.headers.update([header for header in error.get_headers() if header[0] == "Allow"])
    return response
