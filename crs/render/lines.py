"""Readings and forms as lines of output, in each of the four formats."""

from __future__ import annotations

import json
from collections.abc import Callable, Sequence
from functools import lru_cache

from crs.base.characters import printable
from crs.lookup.readings import GUESS, UNKNOWN, Reading

FORMATS = ("text", "tsv", "json", "flookup")
# What `flookup -x` prints: the answers, without the question before each.
FLOOKUP_UNECHOED = "flookup -x"
FLOOKUPS = ("flookup", FLOOKUP_UNECHOED)
GUESS_MARK = "+?guess"
# A reading's meanings in a tag scheme. None prints the morphology's own.
Tagger = Callable[[Reading], str] | None
_json_text = json.JSONEncoder(ensure_ascii=False).encode


def analysis_lines(
    word: str, readings: Sequence[Reading], style: str, tagger: Tagger = None
) -> str:
    """A word's readings as lines of one format."""
    if style == FLOOKUP_UNECHOED:
        return _unechoed(analysis_lines(word, readings, "flookup", tagger))
    if style == "json":
        return "".join(_json(each, tagger) for each in readings) or _json_unknown(word, None)
    form = printable(word)
    if not readings:
        return {"text": "{}  ?\n", "tsv": "{}\t\t\tunknown\n", "flookup": "{}\t+?\n\n"}[
            style
        ].format(form)
    gap = "  " if style == "text" else "\t"
    lines = [f"{form}{gap}{printable(r.lemma)}{_after_lemma(r, style, tagger)}" for r in readings]
    return "".join(lines) + ("\n" if style == "flookup" else "")


def _after_lemma(reading: Reading, style: str, tagger: Tagger) -> str:
    """The rest of an analysis line, in any format but JSON."""
    tags = (tagger(reading),) if tagger else tuple(reading.meanings)
    parts = " + ".join([part.form for part in reading.parts]) if reading.parts else ""
    return _line_end(tags, reading.source, parts, style)


@lru_cache(maxsize=20_000)
def _line_end(meanings: tuple[str, ...], source: str, parts: str, style: str) -> str:
    names = list(map(printable, meanings))
    if style == "tsv":
        return f"\t{','.join(names)}\t{source}\n"
    if style == "flookup":
        mark = GUESS_MARK if source == GUESS else ""
        return "".join(f"+{name}" for name in names) + f"{mark}\n"
    notes = [",".join(names)]
    if parts:
        notes.append(f"({printable(parts)})")
    if source == GUESS:
        notes.append("(guess)")
    return "".join(f"  {note}" for note in notes if note) + "\n"


def synthesis_lines(
    lemma: str, typed: str, readings: Sequence[Reading], style: str, tagger: Tagger = None
) -> str:
    """The answer to a request. Besides the formats, `stream` repeats the request on each line."""
    if style == FLOOKUP_UNECHOED:
        return _unechoed(synthesis_lines(lemma, typed, readings, "flookup", tagger))
    if style in ("tsv", "json") and readings:
        return "".join(analysis_lines(each.form, [each], style, tagger) for each in readings)
    if style == "json":
        return _json_unknown(None, lemma)
    lemma, typed = printable(lemma), printable(typed)
    forms = [printable(form) for form in dict.fromkeys(reading.form for reading in readings)]
    if style == "tsv":
        return f"\t{lemma}\t{typed}\t{UNKNOWN}\n"
    if style == "stream":
        return "".join([f"{lemma}\t{typed}\t{form}\n" for form in forms or [""]])
    if style == "flookup":
        request = f"{lemma}+{typed.replace(',', '+')}" if typed else lemma
        mark = GUESS_MARK if readings and readings[0].source == GUESS else ""
        return "".join([f"{request}{mark}\t{form}\n" for form in forms or ["+?"]]) + "\n"
    return "".join(f"{form}\n" for form in forms)


def word_ending(style: str) -> str:
    """What follows the last of a word's lines."""
    return "\n" if style in FLOOKUPS else ""


def unanswered_lines(line: str, style: str) -> str:
    """The output for a line that is blank or bad.

    A program that speaks to flookup waits for an answer.
    """
    return analysis_lines(line, [], style) if style in FLOOKUPS else ""


def _unechoed(lines: str) -> str:
    return "\n".join([line.partition("\t")[2] for line in lines.split("\n")])


def json_line(value: object) -> str:
    text = _json_text(value)
    return f"{text if printable(text) == text else json.dumps(value)}\n"


def reading_json(reading: Reading, tagger: Tagger = None) -> dict[str, object]:
    fields: dict[str, object] = {
        "form": reading.form,
        "lemma": reading.lemma,
        "meanings": list(reading.meanings),
        "source": reading.source,
    }
    if tagger:
        fields["tags"] = tagger(reading)
    if reading.parts:
        fields["parts"] = [reading_json(part, tagger) for part in reading.parts]
    return fields


def _json(reading: Reading, tagger: Tagger) -> str:
    return json_line(reading_json(reading, tagger))


def _json_unknown(form: str | None, lemma: str | None) -> str:
    return json_line({"form": form, "lemma": lemma, "meanings": [], "source": UNKNOWN})
