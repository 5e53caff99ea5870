"""The keywords of the pattern language: one list for the reader, the editors and the lexer."""

BLOCK_KEYWORDS = ("table", "exception", "alternation", "partial")
# These end a block even where a stray space has indented them. The others may be meanings too.
RESERVED_KEYWORDS = (
    *BLOCK_KEYWORDS,
    "meanings",
    "category",
    "variable",
    "include",
    "lexicon",
    "boundary",
)
SETTING_KEYWORDS = (
    "grid",
    "open",
    "shape",
    "tags",
    "capitals",
    "hyphen",
    "bound",
    "compound",
    "prefix",
    "clitic",
    "phrase",
    "glossary",
)
# All that can start a declaration.
KEYWORDS = (
    *RESERVED_KEYWORDS,
    *SETTING_KEYWORDS,
    "styles",
    "feature",
    "type",
    "word",
    "inherent",
    "library",
    "derive",
    "phonology",
    "segments",
    "sounds",
    "inventory",
)
# The indented lines below these belong to them.
KEYWORDS_WITH_BODY = (
    *BLOCK_KEYWORDS,
    "type",
    "tags",
    "library",
    "phonology",
    "sounds",
    "phrase",
    "glossary",
)
# Those that start a line of a table, and those that stand inside a line.
ROW_KEYWORDS = ("lemma", "stem", "then", "only", "cells", "product", "takes", "seldom", "form")
INNER_KEYWORDS = ("extends", "then", "except", "by", "on")
