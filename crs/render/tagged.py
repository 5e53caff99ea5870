"""Tagged sentences as CoNLL-U, as plain text and as tables, and the explanation of a choice."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterator
from functools import lru_cache
from html import escape
from itertools import groupby

from crs.base.characters import display_width, printable
from crs.gold.readers import NOT_GIVEN
from crs.lookup.readings import GUESS, LEXICON, UNKNOWN, Meanings, Reading
from crs.render.conllu import comments, written_forms
from crs.tagger.reasons import Choice
from crs.tagger.results import MorphologyView, TaggedSentence
from crs.text.treebank import TreebankSentence

_NO_SYNTAX = "\t_\t_\t_\t"
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": "\\\\"}
_TO_ESCAPE = re.compile(r"[^!-\[\]-{}~]")
_OUR_NOTES = re.compile("(Confidence|Source)=")
_CONFIDENCES = [f"Confidence={hundredths / 100:.2f}" for hundredths in range(101)]
_CONTROL = re.compile("[\x00-\x08\x0e-\x1b\x7f-\x84\x86-\x9f]")
_MOST_RIVALS = 6


def conllu_lines(sentence: TaggedSentence) -> str:
    source = sentence.source
    forms = written_forms(source)
    notes = list(map(_space_after, source.gaps))
    if source.before:
        notes[0] += f"|SpacesBefore={_escaped(source.before)}"
    if forms is not source.texts:
        for at, text in enumerate(source.texts):
            notes[at] += f"|Written={_escaped(text)}" * (text != forms[at])
    rows = _rows(sentence)
    if sentence.tokens is None:
        numbered = enumerate(zip(forms, rows, notes, strict=True), 1)
        lines = [f"{n}\t{f}\t{tags}{_NO_SYNTAX}{own}{x}\n" for n, (f, (tags, own), x) in numbered]
    else:
        lines = list(_with_multiword_tokens(sentence, forms, rows, notes))
    return f"{comments(source, forms)}{''.join(lines)}\n"


def retagged_lines(original: TreebankSentence, sentence: TaggedSentence) -> str:
    """A treebank's sentence with our lemmas and tags, and all else as it was."""
    lines = list(original.lines)
    for word, (tags, own) in zip(original.words, _rows(sentence), strict=True):
        at = word.line - original.first_line
        number, form, _, _, _, _, *syntax, notes = lines[at].split("\t")
        kept = [x for x in notes.split("|") if x not in ("", NOT_GIVEN) and not _OUR_NOTES.match(x)]
        if "CorrectForm=" in own:
            kept = [note for note in kept if not note.startswith("CorrectForm=")]
        lines[at] = "\t".join([number, form, tags, *syntax, "|".join([own, *kept])])
    return "".join("\t".join(map(printable, line.split("\t"))) + "\n" for line in lines) + "\n"


def lemma_text(sentence: TaggedSentence) -> str:
    """The text with each word's lemma in its place."""
    return _replaced(sentence, lambda readings, _: " ".join(each.lemma for each in readings))


def restored_text(sentence: TaggedSentence) -> str:
    """The text with the accents of the chosen readings."""

    def spelt(readings: list[Reading], at: int) -> str:
        text, form = sentence.source.texts[at], sentence.source.forms[at]
        return text if len(readings) > 1 or readings[0].form == form else readings[0].form

    return _replaced(sentence, spelt)


def _replaced(sentence: TaggedSentence, write: Callable[[list[Reading], int], str]) -> str:
    words, ranks, *_ = sentence.choices
    readings = [word.readings[rank] for word, rank in zip(words, ranks, strict=True)]
    texts = [write([readings[at] for at in places], token) for token, places in _tokens(sentence)]
    text = sentence.source.before + "".join(map(str.__add__, texts, sentence.source.gaps))
    return _CONTROL.sub(lambda hit: printable(hit[0]), text)


def _tokens(sentence: TaggedSentence) -> Iterator[tuple[int, list[int]]]:
    """Each token's place, and those of its words."""
    tokens = sentence.tokens or range(len(sentence))
    return ((token, list(own)) for token, own in groupby(range(len(tokens)), tokens.__getitem__))


def _rows(sentence: TaggedSentence) -> list[tuple[str, str]]:
    """For each word its columns from LEMMA to FEATS, and our notes on it."""
    words, ranks, confidences, _ = sentence.choices
    context, rows = sentence.context, []
    for word, rank, confidence in zip(words, ranks, confidences, strict=True):
        form, lemma, meanings, source, _ = word.readings[rank]
        notes = _CONFIDENCES[round(confidence * 100)]
        if form != word.form:
            notes += f"|CorrectForm={_escaped(form)}"
        if source != LEXICON:
            notes += f"|Source={source}"
        if not lemma.isalpha():
            lemma = printable(lemma) or NOT_GIVEN
        rows.append((lemma + _tag_columns(context, word.ambiguity.tags[rank], meanings), notes))
    return rows


@lru_cache(10_000)
def _tag_columns(context: MorphologyView, tags: str, meanings: Meanings) -> str:
    return "".join(f"\t{printable(each) or NOT_GIVEN}" for each in context.columns(tags, meanings))


def _with_multiword_tokens(
    sentence: TaggedSentence, forms: list[str], rows: list[tuple[str, str]], notes: list[str]
) -> Iterator[str]:
    for token, places in _tokens(sentence):
        form, note = forms[token], notes[token]
        if len(places) > 1:
            empty = "\t_" * 7
            yield f"{places[0] + 1}-{places[-1] + 1}\t{form}{empty}\t{note[1:] or NOT_GIVEN}\n"
        for at in places:
            if len(places) > 1:
                form, note = printable(sentence[at].form), ""
            yield f"{at + 1}\t{form}\t{rows[at][0]}{_NO_SYNTAX}{rows[at][1]}{note}\n"


@lru_cache(100)
def _space_after(gap: str) -> str:
    return "" if gap == " " else f"|SpacesAfter={_escaped(gap)}" if gap else "|SpaceAfter=No"


def _escaped(text: str) -> str:
    return _TO_ESCAPE.sub(lambda hit: _escape(hit[0]), text)


@lru_cache(1000)
def _escape(character: str) -> str:
    """Letters stay. What cannot be seen, or would be changed by composing accents, is numbered."""
    if character in _ESCAPES:
        return _ESCAPES[character]
    is_plain = character.isalpha() and ord(character) < 0x530
    code = ord(character)
    return character if is_plain else f"\\u{code:04X}" if code < 0x10000 else f"\\U{code:08X}"


def tagged_as(format: str, result: object) -> str:
    if isinstance(result, Choice):
        return choice_text(result)
    assert isinstance(result, TaggedSentence)
    return _sentence_as(format, result)


def _sentence_as(format: str, sentence: TaggedSentence) -> str:
    if format == "conllu":
        return conllu_lines(sentence)
    rows = [
        [word.form, *_reading_cells(word.reading), f"{word.confidence:.0%}"] for word in sentence
    ]
    if format == "text":
        return "".join(f"{line}\n" for line in _aligned(rows))
    head = "".join(f"<th>{title}</th>" for title in ("word", "lemma", "meanings", "confidence"))
    body = ("".join(f"<td>{escape(printable(cell))}</td>" for cell in row) for row in rows)
    return f"<table><tr>{head}</tr>{''.join(f'<tr>{row}</tr>' for row in body)}</table>"


def choice_text(choice: Choice) -> str:
    shown = choice.rivals[:_MOST_RIVALS]
    rows = [[_percent(x.probability), x.reading.form, *_reading_cells(x.reading)] for x in shown]
    lines = [("→ " if at == 0 else "  ") + line for at, line in enumerate(_aligned(rows))]
    if len(choice.rivals) > len(shown):
        lines.append(f"  … and {len(choice.rivals) - len(shown)} less likely")
    if len(choice.rivals) == 1:
        lines.append("It has no other reading.")
    else:
        lines.append(
            "The first rather than the second, because"
            + " of small things only" * (not choice.reasons)
        )
    factors = [[f"×{x.factor:,.{0 if x.factor >= 10 else 1}f}", x.text] for x in choice.reasons]
    lines += [f"  {line}" for line in _aligned(factors)]
    return "\n".join([*lines, *["", choice.derivation] * bool(choice.derivation)]).rstrip() + "\n"


def _percent(probability: float) -> str:
    return f"{probability:6.1%}"


def _reading_cells(reading: Reading) -> list[str]:
    note = {GUESS: " (guess)", UNKNOWN: "(foreign or unknown)"}.get(reading.source, "")
    return [reading.lemma, f"{reading.meanings}{note}"]


def _aligned(rows: list[list[str]]) -> list[str]:
    cells = [list(map(printable, row)) for row in rows]
    widths = [max(map(display_width, column)) for column in zip(*cells, strict=True)]
    padded = (
        [x + " " * (w - display_width(x)) for x, w in zip(row, widths, strict=True)]
        for row in cells
    )
    return ["  ".join(row).rstrip() for row in padded]
