"""The Pygments lexer `crs`, by which Sphinx, MkDocs, nbconvert and minted colour pattern files."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

from pygments import token
from pygments.lexer import Lexer

from crs.language.colouring import lines_of_tokens

_TYPES = {
    "": token.Text,
    "comment": token.Comment.Single,
    "keyword": token.Keyword,
    "name": token.Name.Function,
    "meaning": token.Name.Attribute,
    "variable": token.Name.Variable,
    "operator": token.Operator,
    "string": token.String,
}


class CrsLexer(Lexer):
    name = "crs"
    aliases = ("crs",)
    filenames = ("*.crs",)
    mimetypes = ("text/x-crs",)

    def get_tokens_unprocessed(self, text: str) -> Iterator[tuple[int, Any, str]]:
        position = 0
        for tokens in lines_of_tokens(text):
            for kind, part in tokens:
                yield position, _TYPES[kind], part
                position += len(part)
            if position < len(text):
                yield position, token.Whitespace, "\n"
                position += 1
