"""Small edits of a student's text, each with the mistake that it would undo.

    loc  <S|A|D>     →     loc  <S|D|A>       A and D are in the wrong order
                           loc  <S|D>         the alternation A does not belong there
                           loc  <S|I|D>       A is the wrong alternation

A diagnosis names the part that is wrong, and leaves it to the student to find the right one.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations, islice, pairwise, permutations, product
from typing import NamedTuple

import regex

from crs.errors import Place
from crs.notebook.checking.own_text import OwnLine
from crs.notebook.feedback.parts import DeclaredNames, LinePart, parts_of
from crs.notebook.feedback.rewrites import ARROW, rewritings

# How many edits of a kind there are, and so how late they are tried.
_ONE, _FEW, _SOME, _MANY = range(4)
_NOUNS = {"letters": "ending on the left", "name": "variable", "bare": "variable", "item": "symbol"}
_MOST_ORDERS = 24
_LABELS = ("label", "continuation")
_VARYING = {"variable": "a variable", "capital": "a capital, for the sound rules to settle"}
_PIECES = ("variable", "bare", "letters")
_EXCHANGES = {
    "meaning": "the lines for {} and for {} have each other's forms",
    "label": "these two rules have each other's labels",
    "continuation": "these two rules have each other's continuations",
}
_CONTEXT = r"(?<=[/\\,] )([^_,/\\]*?)(_+)([^_,]*)"
_LEFT_SIDE = r"(\s+lemma\s+\S*|\(\s*(\{[^}]*\}\s*,\s*){2}[^,]*)$"


class LineEdit(NamedTuple):
    """`texts` replace the lines with those numbers. A lower `rank` is tried sooner."""

    diagnosis: str
    lines: Sequence[Place]
    texts: dict[int, str]
    rank: int = _FEW


def edits_of(
    lines: Sequence[OwnLine], names: DeclaredNames, differences: Sequence[tuple[str, str]]
) -> Iterator[LineEdit]:
    """`differences` are the letters that wrong forms have, with those that they should."""
    for line in lines:
        block = [each for each in lines if each.head == line.head and not each.keyword]
        parts = parts_of(line, names.of["bare"])
        of_parts = [(x.role, y) for x in parts for y in _of_part(line, x, parts, names)]
        rewritten = list(_rewritten(line, block, names))
        # Of two edits that pass, the earlier is named. So what is likelier to be the mistake comes
        # first: a label before a letter, and a wrong part before a lacking one.
        yield from _whole_line(line, block)
        yield from (edit for role, edit in of_parts if role in _LABELS)
        yield from (each for each in rewritten if each.rank == _FEW)
        yield from _respelt(line, parts, differences, names)
        yield from _exchanged(line, parts)
        yield from (edit for role, edit in of_parts if role not in _LABELS)
        yield from (each for each in rewritten if each.rank != _FEW)
        for part in parts:
            yield from _beside(line, part, names)
    for pair in combinations(lines, 2):
        for role, diagnosis in _EXCHANGES.items():
            yield from _between_lines(*pair, role, diagnosis)
    for pair in permutations((each for each in lines if each.keyword == "("), 2):
        yield from _own_label(*pair)


def _edit(line: OwnLine, diagnosis: str, rank: int, *changes: tuple[int, int, str]) -> LineEdit:
    text = line.code
    for start, end, new in sorted(changes, reverse=True):
        text = text[:start] + new + text[end:]
    return LineEdit(diagnosis, [line.place], {line.place.line: text}, rank)


def _whole_line(line: OwnLine, block: Sequence[OwnLine]) -> Iterator[LineEdit]:
    """The line is left out or, where the order counts, moved."""
    if line.keyword in ("", "(", "word", "derive"):
        yield _edit(line, "this line is one too many", _ONE, (0, len(line.code), ""))
    if line.block in ("phonology", "alternation") and not line.keyword:
        for other in (each for each in block if each != line):
            is_early = line.place.line < other.place.line
            pair = [other.code, line.code] if is_early else [line.code, other.code]
            texts = {line.place.line: "", other.place.line: "\n".join(pair)}
            first, second = sorted([line.place, other.place])
            diagnosis = f"line {first.line} must apply after line {second.line}"
            yield LineEdit(diagnosis, [first, second], texts, _ONE)


def _rewritten(line: OwnLine, block: Sequence[OwnLine], names: DeclaredNames) -> Iterator[LineEdit]:
    present = {each.code.split()[0] for each in block}
    for text, diagnosis, is_one_of_many in rewritings(line.block, line.code, names.of):
        if present.isdisjoint(text.partition("\n")[2].split()[:1]):  # no second `lemma` line
            yield _edit(
                line, diagnosis, _SOME if is_one_of_many else _FEW, (0, len(line.code), text)
            )


def _exchanged(line: OwnLine, parts: Sequence[LinePart]) -> Iterator[LineEdit]:
    """Two neighbours change places: names, or pieces of a form, or the forms of a row."""
    forms = [
        LinePart("", x.start(), x[0]) for x in regex.finditer(r'[^\s"]*<\S+>[^\s"]*', line.code)
    ]
    kinds = [_PIECES, ("variable",), ("alternation",), ("item",), ("meaning",), ("pattern",)]
    # What may be empty can be moved to where it does nothing, which is no sign of a mistake.
    rows = [[x for x in parts if x.role in kind and x.text[-1:] not in "₀*"] for kind in kinds]
    for one, other in (pair for row in (*rows, forms) for pair in pairwise(row)):
        if (
            one.role not in ("meaning", "item", "pattern")
            or line.code[one.end : other.start].isspace()
        ):
            changes = (one.start, one.end, other.text), (other.start, other.end, one.text)
            diagnosis = f"{one.text} and {other.text} are in the wrong order"
            yield _edit(line, diagnosis, _FEW, *changes)
    for moved, other in permutations(rows[0], 2):
        if moved.role == "letters" and other.end != moved.start:
            changes = (moved.start, moved.end, ""), (other.end, other.end, moved.text)
            yield _edit(line, f"{moved.text} stands in the wrong place", _MANY, *changes)
    head, sign, slots = line.code.partition("=") if line.keyword == "table" else ("", "", "")
    for order in islice(permutations(slots.split()), 1, _MOST_ORDERS):
        diagnosis = "the parts of this line are in the wrong order"
        yield _edit(
            line, diagnosis, _FEW, (len(head + sign), len(line.code), " " + " ".join(order))
        )
    for context in regex.finditer(_CONTEXT, line.code) if line.block == "phonology" else ():
        left, blank, right = context.groups()
        mirrored = " ".join(regex.findall(r"\S*\[[^\]]*\]|\S+", f"{left} {blank} {right}")[::-1])
        for new in (mirrored, f"{right} {blank} {left}"):
            diagnosis = f"the context is on the wrong side of {blank}"
            yield _edit(line, diagnosis, _FEW, (*context.span(), new))


def _of_part(
    line: OwnLine, part: LinePart, parts: Sequence[LinePart], names: DeclaredNames
) -> Iterator[LineEdit]:
    """The part is left out, or gives way to another."""
    noun, others = _choice(line, part, names)
    if part.role != "name" and part.text:
        text = regex.escape(part.text)
        with_separator = (y for x in ("[|]", ",", "") for y in (x + text, text + x))
        near = max(part.start - 1, 0), part.end + 1
        found = next(
            filter(None, (regex.compile(x).search(line.code, *near) for x in with_separator))
        )
        what = part.text if part.role == "letters" else f"the {noun} {part.text}"
        rank = _SOME if part.role == "item" else _FEW
        yield _edit(line, f"{what} does not belong there", rank, (*found.span(), ""))
    alike = [each for each in parts if (each.role, each.text) == (part.role, part.text)]
    rank = _FEW if part.role == "continuation" or line.is_entry else _SOME
    # A rule that goes on to its own label can mend a form by chance.
    own = [each.text for each in parts if each.role == "label"]
    for other in others if part.text else ():
        for some in [part], alike:
            changes = ((each.start, each.end, other) for each in some)
            yield _edit(
                line, f"{part.text} is the wrong {noun}", _MANY if other in own else rank, *changes
            )


def _choice(line: OwnLine, part: LinePart, names: DeclaredNames) -> tuple[str, Sequence[str]]:
    """What a student would call a part, and what could stand in its place."""
    before, after = line.code[: part.start], line.code[part.end :]
    noun, others = _NOUNS.get(part.role, part.role), names.of.get(part.role, [])
    if part.role == "meaning":
        return noun, [x for x in others if names.category.get(x) == names.category.get(part.text)]
    if part.role == "variable" or (part.role == "letters" and not regex.match(_LEFT_SIDE, before)):
        return noun, []
    if part.role != "pattern":
        return noun, others
    if line.keyword == "derive" and regex.search(ARROW, after):
        return "class of base words", [*others, *names.of["inherent"]]
    if part.text in names.of["exception"]:
        return "exception", others
    if line.is_entry:
        return (
            ("pattern", others) if len(before.split()) == 2 else ("meaning", names.of["inherent"])
        )
    return "partial" if "product" in before else "table", others


def _beside(line: OwnLine, part: LinePart, names: DeclaredNames) -> Iterator[LineEdit]:
    """The part gets a neighbour."""
    if part.role == "meaning":
        is_last = not line.code.startswith((",", "|"), part.end)
        for name in names.of["meaning"]:
            is_rival = names.category.get(name, "") == names.category.get(part.text)
            if is_rival or is_last:
                sign = "|" if is_rival else "," if part.text else ""
                yield _inserted(line, part.end, sign + name, f"the meaning {name}", _SOME)
    elif part.role in ("name", "alternation"):
        for name in names.of["alternation"]:
            yield _inserted(line, part.end, f"|{name}", "an alternation", _SOME)
    elif part.role in ("label", "continuation"):
        for name in names.of["label"]:
            yield _inserted(line, part.end, f",{name}", f"a {part.role}", _MANY)
    elif part.role in ("variable", "letters"):
        for name in names.of["variable"]:
            for at in (part.start, part.end):
                yield _inserted(line, at, name, "a variable", _MANY)
    elif part.role == "pattern" and line.keyword == "table":
        for name in names.of["table"]:
            for at in (part.start, part.end):
                yield _inserted(line, at, f" {name} ", "a table", _MANY)


def _inserted(line: OwnLine, at: int, text: str, what: str, rank: int) -> LineEdit:
    return _edit(line, f"this line lacks {what}", rank, (at, at, text))


def _respelt(
    line: OwnLine,
    parts: Sequence[LinePart],
    differences: Sequence[tuple[str, str]],
    names: DeclaredNames,
) -> Iterator[LineEdit]:
    """The letters in which forms are wrong are put right, wherever the line could write them."""
    spelt = [each for each in parts if each.role in (*_PIECES, "item")]
    end = len(regex.split(r"\s[/\\]", line.code)[0])
    if line.block == "phonology":  # a context writes no letters
        spelt = [each for each in spelt if each.start < end]
    for has, should in differences:
        diagnosis = f"this line has {has} where the forms need {should}"
        if not (has and should):
            diagnosis = f"{has} does not belong there" if has else f"this line lacks {should}"
        if line.block == "phonology" and not line.keyword and has and should:
            change = (end, end, f" , {has} -> {should}")
            yield _edit(line, f"this rule lacks a change for {has}", _FEW, change)
        for part in spelt:
            is_text = part.role in ("letters", "item") and part.text[0] not in "[∅"
            inside = range(part.start, part.end + 1) if is_text else ()
            for at in inside if has or is_text else (part.start, part.end):
                if line.code.startswith(has, at):
                    yield _edit(line, diagnosis, _FEW, (at, at + len(has), should))
                    for role, what in _VARYING.items() if has and should else ():
                        fixed = f"this line has {has} where the forms need {what}"
                        for name in names.of[role]:
                            yield _edit(line, fixed, _SOME, (at, at + len(has), name))


def _between_lines(one: OwnLine, other: OwnLine, role: str, diagnosis: str) -> Iterator[LineEdit]:
    """Two rows or rules exchange their parts of one role."""
    parts = [[x for x in parts_of(line) if x.role == role] for line in (one, other)]
    has_keyword = any(x.kind == "keyword" for line in (one, other) for x in line.tokens[:2])
    are_rows = one.head == other.head and not has_keyword
    if all(parts) and (are_rows or one.keyword == other.keyword == "("):
        (a, b), (c, d) = ((each[0].start, each[-1].end) for each in parts)
        first, second = one.code[a:b], other.code[c:d]
        texts = _edit(one, "", 0, (a, b, second)).texts | _edit(other, "", 0, (c, d, first)).texts
        if first != second:
            rank = _SOME if role == "label" else _FEW
            yield LineEdit(diagnosis.format(first, second), [one.place, other.place], texts, rank)


def _own_label(one: OwnLine, other: OwnLine) -> Iterator[LineEdit]:
    """A rule goes on to the other by a label that no third rule has."""
    for a, b in product(parts_of(one), parts_of(other)):
        if (a.role, b.role, a.text) == ("continuation", "label", b.text):
            edits = [_edit(x, "", 0, (y.end, y.end, "-apart")) for x, y in ((one, a), (other, b))]
            diagnosis = f"other rules use the label {a.text} too, and these two need their own"
            yield LineEdit(
                diagnosis, [one.place, other.place], edits[0].texts | edits[1].texts, _MANY
            )
