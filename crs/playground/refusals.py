"""Requests that fail, and how the API reports them."""

from __future__ import annotations

from collections.abc import Iterable
from http import HTTPStatus
from typing import Any

from crs.errors import CrsError, FileError, LimitError, Problem

Json = dict[str, Any]


class ApiError(CrsError):
    """An error as the API gives it: an HTTP status, a message and any problems in files."""

    def __init__(self, status: int, message: str, problems: Iterable[Json] = ()) -> None:
        super().__init__(message)
        self.status = status
        self.problems = list(problems)

    def json(self) -> Json:
        return {"error": str(self), "problems": self.problems}


def refusal_of(error: CrsError) -> ApiError:
    """An error with the HTTP status of its kind."""
    if isinstance(error, ApiError):
        return error
    if isinstance(error, FileError):
        problems = map(problem_json, error.problems)
        return ApiError(HTTPStatus.UNPROCESSABLE_ENTITY, str(error), problems)
    is_limit = isinstance(error, LimitError)
    return ApiError(
        HTTPStatus.UNPROCESSABLE_ENTITY if is_limit else HTTPStatus.BAD_REQUEST, str(error)
    )


def problem_json(problem: Problem) -> Json:
    return {
        "file": problem.place.file,
        "line": problem.place.line,
        "column": problem.place.column,
        "severity": problem.severity,
        "message": problem.message,
        "remedy": problem.remedy,
    }
