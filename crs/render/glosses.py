"""Glosses as a list of readings and as interlinear text, in each format."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator, Sequence

from crs.base.characters import display_width, listed, printable
from crs.explain.gloss.glosser import Gloss
from crs.explain.gloss.sentences import GlossedSentence
from crs.lookup.readings import GUESS, UNKNOWN
from crs.render import markup
from crs.render.escaping import latex, xml
from crs.render.latex_fonts import font_preamble
from crs.render.layout import Rendered, aligned, require_format
from crs.render.lines import json_line

FORMATS = ("text", "tsv", "json", "html", "gb4e", "expex")
_WIDTH, _GAP = 80, "  "
# Capitals and digits between Leipzig's marks are an abbreviation, unless they are the lemma.
_LABEL = re.compile(r"([^-.=~<>\\\[\]]+)")


class Glosses(Rendered, list[Gloss]):
    """The readings of a word, or the words of a text, divided into morphs and glossed."""

    def __init__(self, examples: Sequence[GlossedSentence], *, is_text: bool) -> None:
        """The examples are sentences or, without `is_text`, single words."""
        tokens = [token for example in examples for token in example.tokens]
        glosses = (gloss for token in tokens for gloss in token[: 1 if is_text else None])
        super().__init__(each for each in glosses if is_text or each.source != UNKNOWN)
        self._examples, self._is_text = examples, is_text

    def render(self, format: str = "text") -> str:
        """As text, tsv, json or html, or as a LaTeX document for gb4e or expex."""
        require_format(format, FORMATS)
        tokens = [token for example in self._examples for token in example.tokens]
        every = [gloss for token in tokens for gloss in token]
        if format in ("tsv", "json"):
            return "".join(_records(each, format, self._is_text) for each in self._examples)
        if format == "html":
            parts = map(_interlinear_html, self._examples) if self._is_text else [_table(every)]
            return markup.display("gloss", *parts) + "\n" + _trees(self._examples)
        if format != "text":
            singly = [GlossedSentence("", [[each]]) for each in every]
            return _document(self._examples if self._is_text else singly, format)
        if self._is_text:
            return "\n".join(_text(_interlinear(each)) for each in self._examples)
        return _text(aligned(list(map(_columns, every))))


def _trees(examples: Sequence[GlossedSentence]) -> str:
    """The labelled trees of derived words, in HTML."""
    structures = [each for example in examples for each in example.structures]
    if not structures:
        return ""
    from crs.render.structure import Structures

    return Structures(structures).render("html")


def _records(example: GlossedSentence, format: str, is_text: bool) -> str:
    """The lines of TSV or JSON for a word or a sentence."""
    glosses = [gloss for token in example.tokens for gloss in token]
    if format == "tsv":
        rows = (x[:5] if x.source != UNKNOWN else (x.form, "", "", "", "") for x in glosses)
        lines = ("\t".join(printable(str(cell)) for cell in row) + "\n" for row in rows)
        return "".join(lines) + ("\n" if is_text else "")
    if is_text:
        return json_line(
            {"text": example.text, "words": [[*map(_json, x)] for x in example.tokens]}
        )
    return "".join(json_line(_json(gloss)) for gloss in glosses)


def _json(gloss: Gloss) -> dict[str, object]:
    return {**gloss._asdict(), "meanings": list(gloss.meanings)}


def _columns(gloss: Gloss) -> list[str]:
    underlying = f"/{gloss.underlying}/" if gloss.underlying else ""
    return [gloss.morphs, gloss.glosses, underlying, "(guess)" if gloss.source == GUESS else ""]


def _text(lines: Iterable[str]) -> str:
    return "".join(f"{line}\n" for line in lines)


def _words(example: GlossedSentence) -> list[Gloss]:
    """The first gloss of each token but punctuation, which stands only in the line of text."""
    words = [first for first, *_ in example.tokens if any(map(str.isalnum, first.form))]
    return words or [first for first, *_ in example.tokens]


def _notes(example: GlossedSentence) -> list[str]:
    """What the first gloss of each word leaves unsaid."""
    notes = []
    for first, *others in example.tokens:
        if rest := [each.glosses for each in others if each.glosses != first.glosses]:
            notes.append(f"{first.form} may also be {listed(rest, 'or', 5)}")
    if guessed := [each.form for each in _words(example) if each.source == GUESS]:
        notes.append(f"guessed: {listed(guessed, most=50)}")
    return list(dict.fromkeys(notes))


def _interlinear(example: GlossedSentence) -> Iterator[str]:
    blocks: list[list[Gloss]] = [[]]
    taken = 0
    for word in _words(example):
        size = max(display_width(word.morphs), display_width(word.glosses))
        if taken + size > _WIDTH and blocks[-1]:
            blocks.append([])
            taken = 0
        blocks[-1].append(word)
        taken += size + len(_GAP)
    yield printable(example.text)
    for number, block in enumerate(blocks):
        if number:
            yield ""
        yield from aligned([[each.morphs for each in block], [each.glosses for each in block]])
    yield from (printable(f"({note})") for note in _notes(example))


def _labelled(gloss: Gloss) -> Iterator[tuple[str, bool]]:
    """The stretches of a gloss, and whether each is an abbreviation, for small capitals."""
    words = set(_LABEL.findall(gloss.lemma.replace("+", "-").replace(" ", ".")))
    for part in filter(None, _LABEL.split(gloss.glosses)):
        yield part, part.isupper() and part not in words


def _gloss_html(gloss: Gloss) -> str:
    small = '<span style="font-size:85%">{}</span>'
    return "".join(small.format(xml(x)) if is_label else xml(x) for x, is_label in _labelled(gloss))


def _table(glosses: Sequence[Gloss]) -> str:
    rows = (
        [f"<i>{markup.word(x.morphs)}</i>", _gloss_html(x), xml(" ".join(_columns(x)[2:]))]
        for x in glosses
    )
    return markup.grid([], rows)


def _interlinear_html(example: GlossedSentence) -> str:
    """Each word is a block over its gloss, so that a narrow page breaks between words."""
    style = "display:inline-block;vertical-align:top;margin:0 1em 0.5em 0"
    words = (
        f'<span style="{style}"><i>{markup.word(each.morphs)}</i><br>{_gloss_html(each)}</span>'
        for each in _words(example)
    )
    notes = (markup.line(markup.aside(note)) for note in _notes(example))
    return "".join(
        [markup.line(markup.word(example.text)), f"<div>{' '.join(words)}</div>", *notes]
    )


def _document(examples: Sequence[GlossedSentence], package: str) -> str:
    body = "".join(_latex_example(each, package) for each in examples)
    preamble = "\\documentclass{article}\n" + font_preamble(body)
    loading = f"\\usepackage{{{package}}}\n" + ("\\noautomath\n" if package == "gb4e" else "")
    return f"{preamble}{loading}\\begin{{document}}\n{body}\\end{{document}}\n"


def _latex_example(example: GlossedSentence, package: str) -> str:
    """One numbered example. Both packages part words at spaces, so each stands in braces."""
    words, text = _words(example), _tex(example.text)
    morphs = " ".join(f"{{{_tex(each.morphs)}}}" for each in words)
    glosses = " ".join(f"{{{_gloss_latex(each)}}}" for each in words)
    notes = "".join(f"% {printable(note)}\n" for note in _notes(example))
    if package == "gb4e":
        opening = f"\\ex {{{text}}}\n" if text else "\\ex\n"
        lines = f"\\gll {morphs}\\\\\n{glosses}\\\\\n% \\glt `A translation.'\n"
        return f"{notes}\\begin{{exe}}\n{opening}{lines}\\end{{exe}}\n"
    opening = f"\\glpreamble {{{text}}}//\n" if text else ""
    lines = f"\\gla {morphs}//\n\\glb {glosses}//\n% \\glft `A translation.'//\n"
    return f"{notes}\\ex\n\\begingl\n{opening}{lines}\\endgl\n\\xe\n"


def _gloss_latex(gloss: Gloss) -> str:
    parts = _labelled(gloss)
    return "".join(
        f"\\textsc{{{_tex(x.lower())}}}" if is_label else _tex(x) for x, is_label in parts
    )


def _tex(text: str) -> str:
    """The text escaped, with + and @ too, since expex takes either for a command of its own."""
    return latex(text).replace("\u2010", "-").replace("+", "{+}").replace("@", "{@}")
