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
from crs.text.treebank import GOES_WITH, TreebankSentence, WordLine

_NO_SYNTAX = "\t_\t_\t_\t"
_ESCAPES = {" ": r"\s", "\t": r"\t", "\r": r"\r", "\n": r"\n", "|": r"\p", "\\": "\\\\"}
_TO_ESCAPE = re.compile(r"[^!-\[\]-{}~]")
_OURS = re.compile(rf"Confidence=[01]\.\d\d|Source=({GUESS}|{UNKNOWN})")
_CONFIDENCES = [f"Confidence={hundredths / 100:.2f}" for hundredths in range(101)]
_CONTROL = re.compile("[\x00-\x08\x0e-\x1f\x7f-\x84\x86-\x9f]")
_MOST_RIVALS = 6


def conllu_lines(sentence: TaggedSentence, flat_tree: bool = False, document: str = "") -> str:
    """A sentence of running text as CoNLL-U. A `document` gives its name to the id."""
    source = sentence.source
    forms = written_forms(source)
    notes = list(map(_space_after, source.gaps))
    if source.ends_input:  # the format has no "no space" there, so it is any space that is noted
        notes[-1] = source.gaps[-1] and f"|SpacesAfter={_escaped(source.gaps[-1])}"
    if source.before:
        notes[0] += f"|SpacesBefore={_escaped(source.before)}"
    if forms is not source.texts:
        for at, text in enumerate(source.texts):
            if text != forms[at]:
                notes[at] += f"|Written={_escaped(text)}"
    rows = _rows(sentence)
    if flat_tree:
        syntax = [f"\t{head}\t{relation}\t_\t" for head, relation in _flat_tree(sentence)]
    else:
        syntax = [_NO_SYNTAX] * len(rows)
    columns = [f"{tags}{links}{own}" for (tags, own), links in zip(rows, syntax, strict=True)]
    if sentence.tokens is None:
        numbered = enumerate(zip(forms, columns, notes, strict=True), 1)
        lines = [f"{number}\t{form}\t{rest}{note}\n" for number, (form, rest, note) in numbered]
    else:
        lines = list(_with_multiword_tokens(sentence, forms, columns, notes))
    return f"{comments(source, forms, document)}{''.join(lines)}\n"


def _flat_tree(sentence: TaggedSentence) -> list[tuple[str, str]]:
    """HEAD and DEPREL that claim nothing: all hangs on the first word that is no punctuation."""
    relations = ["punct" if word.upos == "PUNCT" else "dep" for word in sentence]
    root = relations.index("dep") if "dep" in relations else 0
    return [("0", "root") if at == root else (str(root + 1), x) for at, x in enumerate(relations)]


def retagged_lines(original: TreebankSentence, sentence: TaggedSentence, flat_tree: bool) -> str:
    """A treebank's sentence with our lemmas and tags, and all else as it was."""
    rows = original.rows()
    if flat_tree and all(row.head == row.deprel == NOT_GIVEN for row in rows):
        links = zip(rows, _flat_tree(sentence), strict=True)
        rows = [row._replace(head=head, deprel=relation) for row, (head, relation) in links]
    lines = [line.rstrip(" ") for line in original.lines]
    for word, row, (tags, notes) in zip(original.words, rows, _rows(sentence), strict=True):
        retagged = _retagged(row, tags, notes, sentence.context.features)
        lines[word.line - original.first_line] = "\t".join(retagged)
    return "".join("\t".join(map(printable, line.split("\t"))) + "\n" for line in lines) + "\n"


def _retagged(row: WordLine, tags: str, notes: str, our_features: frozenset[str]) -> WordLine:
    """A line with our columns and notes, unless its syntax forbids them."""
    lemma, upos, xpos, feats = tags.split("\t")
    is_forbidden = upos not in row.allowed_classes() and row.upos != NOT_GIVEN
    if row.deprel == GOES_WITH or is_forbidden:
        return row
    features = _by_name(feats)
    for name, feature in _by_name(row.feats).items():
        # Which of the other features a word may have depends on its part of speech.
        if name == "Typo" or (upos == row.upos and name not in our_features):
            features.setdefault(name, feature)
    theirs = [x for x in row.misc.split("|") if x not in ("", NOT_GIVEN) and not _OURS.fullmatch(x)]
    if "CorrectForm=" in notes and "Typo" not in features:
        theirs = [note for note in theirs if not note.startswith("CorrectForm=")]
    taken = _by_name("|".join(theirs))
    ours = [note for name, note in _by_name(notes).items() if name not in taken]
    return row._replace(
        lemma=lemma,
        upos=upos,
        xpos=xpos,
        feats="|".join(features[name] for name in sorted(features, key=str.lower)) or NOT_GIVEN,
        misc="|".join(ours + theirs),
    )


def _by_name(column: str) -> dict[str, str]:
    """The items of FEATS or MISC, each under what stands before its `=`."""
    return {item.partition("=")[0]: item for item in column.split("|") if item != NOT_GIVEN}


def lemma_text(sentence: TaggedSentence) -> str:
    """The text with each word's lemma in its place."""
    return _replaced(sentence, lambda readings, _: " ".join(each.lemma for each in readings))


def restored_text(sentence: TaggedSentence) -> str:
    """The text with the accents of the chosen readings."""

    def spelt(readings: list[Reading], at: int) -> str:
        text, form = sentence.source.texts[at], sentence.source.forms[at]
        if len(readings) == 1:
            return text if readings[0].form == form else readings[0].form
        return sentence.choices.model.contractions.token(text, [each.form for each in readings])

    return _replaced(sentence, spelt)


def _replaced(sentence: TaggedSentence, write: Callable[[list[Reading], int], str]) -> str:
    words, ranks = sentence.choices.words, sentence.choices.ranks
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
    choices, context, rows = sentence.choices, sentence.context, []
    for word, rank, confidence in zip(
        choices.words, choices.ranks, choices.confidences, strict=True
    ):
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
    sentence: TaggedSentence, forms: list[str], columns: list[str], notes: list[str]
) -> Iterator[str]:
    for token, places in _tokens(sentence):
        form, note = forms[token], notes[token]
        if len(places) > 1:
            empty = "\t_" * 7
            yield f"{places[0] + 1}-{places[-1] + 1}\t{form}{empty}\t{note[1:] or NOT_GIVEN}\n"
        for at in places:
            if len(places) > 1:
                form, note = printable(sentence[at].form), ""
            yield f"{at + 1}\t{form}\t{columns[at]}{note}\n"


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
    """A word's rivals, the reasons and the derivation."""
    shown = choice.rivals[:_MOST_RIVALS]
    rows = [[_percent(x.probability), x.reading.form, *_reading_cells(x.reading)] for x in shown]
    lines = [("→ " if at == 0 else "  ") + line for at, line in enumerate(_aligned(rows))]
    if len(choice.rivals) > len(shown):
        lines.append(f"  … and {len(choice.rivals) - len(shown)} less likely")
    if len(choice.rivals) == 1:
        lines.append("It has no other reading.")
    elif choice.reasons:
        lines.append("The first rather than the second, because")
    else:
        lines.append("The first rather than the second, because of small things only")
    factors = [[f"×{x.factor:,.{0 if x.factor >= 10 else 1}f}", x.text] for x in choice.reasons]
    lines += [f"  {line}" for line in _aligned(factors)]
    return "\n".join([*lines, "", choice.derivation]).rstrip() + "\n"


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
