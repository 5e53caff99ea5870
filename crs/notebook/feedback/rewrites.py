"""Mistakes in the use of one sign or keyword, each with the rewriting of a line that undoes it."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

import regex

ARROW = r"\s*(?:->|→)\s*"
_ROLE = regex.compile(r"\{([a-z]+)\}")
_SLASH = r"(?<=\s)(//?|\\\\)(?=\s)"
_SIGN = r"(?<=[\[\s,])"
_CHOSEN = r"\1 is written as it stands, but an alternation must choose the letters there"
_SIDES = (rf"(\S+)({ARROW})(\S+)", r"\3\2\1", r"\1 and \3 are on the wrong sides of the arrow")
_EITHER = (r"(?<=\s[^\s<]+)\|", ",", "| means either, and a comma means both")
_EXCEPTION = (
    r"(?<=^(word\s+\S+|table.*\sextends)\s+\S+)(?!\S)",
    " {exception}",
    "this line lacks the name of an exception",
)
# What to find, what to put for it, and the mistake. {role} stands for each name that has the role.
_ROWS = (
    (r"(?<=\s)\+\s+", "", "+ adds a variant, but this form should replace the inherited one"),
    (r"(?<=^\s+\S+\s+)(?=[^\s+])", "+ ",
     "this form replaces the inherited one, but should be added to it, with +"),
    (r"(?<=\s)\+(?=<)", "+ ", "+ is a letter here: to add a variant, put a space after it"),
    (r"(?<=\s)([-0∅.])(?!\S)", "<S>", r"a form with no ending is written <S>, and not \1"),
    (r"/\s*\S+", "", "the variant after / is one too many"),
    (r"(?<!\S)\S+\s*/\s*", "", "the variant before / is one too many"),
    (r"\sthen\s.*", "", "the form is finished here, and should not go on with `then`"),
    (r"(?<=^\s(?!.*\sthen\s).*>\S*)\s*$", " then {table}",
     "the form must go on to another table, with `then`"),
    (r">(\w+)", "|{alternation}>", _CHOSEN),
    (r">(\w)", "|{alternation}>", _CHOSEN),
    _EITHER,
)  # fmt: skip
_BY_BLOCK = {
    "(": ((r"(?<=\},\s*)([^\s,{]+)(,\s*)([^\s,{]+)", r"\3\2\1",
           "the two sides have changed places"),
          (r"(?<!#)(?=,\s*\{0\})", "#", "this rule ends the word, but without the boundary #")),
    "alternation": (_SIDES,),
    "exception": _ROWS,
    "partial": (
        (r"(?<==)(\S+)", "", r"\1 does not belong there"),
        (r"(\w+)(=\S*\s+)(\w+)(?==)", r"\3\2\1", r"\1 and \3 have each other's values"),),
    "table": (
        *_ROWS,
        (r"(?<=^table[^=]*)$", r"\n  lemma <S>{letters}",
         "this table lacks a `lemma` line, to take the ending off"),
        (r"(?<=^\s+lemma\s.*>)\s*$", "{letters}", "this line does not take the ending off"),
        (r"(?<=^table.*\sextends\s.*)$", r"\n  stem S = <S|{alternation}>",
         "this table lacks a `stem` line, to change the stem of inherited cells"),
        (r"(?<=^table.*=.*\s[\w-]+)(?!\S)", "?", "one of these tables must be optional"),
        (r"(?<=^table.*=.*\s)([\w-]+)[?*]", r"\1", r"\1 must not be optional"),
        (r"(?<=^table\s+[^\s:]+)\s*$", " : {meaning}",
         "this table lacks an inherent meaning, after a colon"),
        (r"(?<=^table(?!.*\sextends\s)[^=]*)$", " extends {table}",
         "this table inherits nothing: it lacks `extends`"),
        _EXCEPTION,
    ),
    "word": (
        _EXCEPTION,
        _EITHER,
        (r"^(word\s+\S+)(\s+\S+)(\s+\S+)", r"\1\2\n\1\3",
         "an entry has one pattern, and a second needs a `word` line of its own"),
        (r"\s(\S+=\S+)", "", r"this word needs no form of its own, and \1 does not belong"),
        (r"^(word\s+\S+).*", r"\g<0>\n\1 {pattern}",
         "this word needs a second entry, with another pattern"),
        (r"(?<=^word\s+\S+\s+\S+)(?!\S)", " {inherent}", "this entry lacks an inherent meaning"),
    ),
    "variable": (
        (r"(?<=\[[^^\]]*){letter}", "", "this type takes {letter}, which it must not"),
        (r"(?<=\[\^[^\]]*){letter}", "", "this type keeps out {letter}, which it must not"),
        (r"(?<=\[(?!\^)[^\]]*)(?=\])", "{letter}", "this type lacks {letter}"),
        (r"(?<=\[\^[^\]]*)(?=\])", "{letter}", "this type must keep out {letter} too"),
        (r"\.\+", ".*", "this type must allow the empty string, and .+ does not"),
        (r"\.\*", ".+", "this type must not allow the empty string, and .* does"),
        (r"(?<=[\].])(?![*+?])", "?", "this type asks for a letter, where a word may have none"),
        (r"(?<=[\].])[+?]?(?![*+?])", "*", "this type must allow any number of letters, even none"),
        (r"(?<=[\].])([*+?])", "", r"this type must be just one letter, so \1 does not belong"),
        (r"(?<=\])\s*$", ".*", "this type is one letter, but must take the rest of the word too"),
        (r"\[\^", "[", "with ^, this type is all but these letters"),
        (r"\[(?!\^)", "[^", "this type is just these letters, and should be all but them"),
        (r"\((\w+)\)", r"[\1]", "a choice of letters stands in square brackets"),
    ),
    "phonology": (
        (rf",\s*(\S+{ARROW}\S+)", "", r"the change \1 is one too many"),
        (rf"(?<={ARROW})(\S+)(\s*,\s*\S+{ARROW})(\S+)", r"\3\2\1",
         r"\1 and \3 have changed places"),
        _SIDES,
        (_SLASH, "//", "the change must spread from left to right, which takes //"),
        (_SLASH, r"\\\\", r"the change must spread from right to left, which takes \\\\"),
        (_SLASH, "/", "the change must not spread, so it takes a plain /"),
        (rf"{_SIGN}\+(\w+)", r"-\1", r"+\1 has the wrong sign"),
        (rf"{_SIGN}[-−](\w+)", r"+\1", r"-\1 has the wrong sign"),
        (rf"{_SIGN}[-−]([αβγ])", r"\1", r"-\1 is the opposite of \1, but the values must agree"),
        (rf"{_SIGN}[-+−](\w+)(?=.*[-+−]\1)|(?<=[-+−](\w+).*)[-+−]\2", r"α\1\2",
         r"the rule is for one value of \1\2 only, and must serve both: that takes α"),
        (r"\((\S+)\)", r"\1", r"\1 must not be optional"),
        (r",\s*([^,/]*_[^,]*)", "", r"the context \1 is one too many"),
        (r"\s[/\\].*", "", "this change needs no context"),
        (r"(?<=[/\\].*\s){item}(?!\S)", "{item}*",
         "the context has just one {item}, where words may have more, or none"),
        (r"(?<=[/,\\])(?=\s[^,>→]*_)|(?=(?<!_)_)", " {item} ",
         "the context lacks a symbol on the left"),
        (r"(?<=_)(?!_)|(?<=_[^,]*\S)(?=\s*(,|$))", " {item} ",
         "the context lacks a symbol on the right"),
    ),
}  # fmt: skip


def rewritings(
    block: str, code: str, names: Mapping[str, Sequence[str]]
) -> Iterator[tuple[str, str, bool]]:
    """Each new text of a line, with the mistake, and whether it is a mere try of a name.

    A rewriting is made at each place where it fits, and then at all of them.
    """
    for pattern, template, mistake in _BY_BLOCK.get(block, ()):
        role = _ROLE.search(pattern + template)
        for name in names[role[1]] if role else [""]:
            sought = pattern.replace(role[0], regex.escape(name)) if role else pattern
            new, said = (_ROLE.sub(name, each) for each in (template, mistake))
            found = list(regex.finditer(sought, code))
            texts = [code[: x.start()] + x.expand(new) + code[x.end() :] for x in found]
            for text, each in zip(
                [*texts, regex.sub(sought, new, code)], found + found[:1], strict=False
            ):
                yield text, each.expand(said), role is not None and role[1] != "letter"
