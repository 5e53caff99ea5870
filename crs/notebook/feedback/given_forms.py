"""Why an induced grammar gets a cell wrong. The student can change only the table of forms."""

from __future__ import annotations

import re

from crs.errors import Place
from crs.language.reading.sources import Source
from crs.notebook.feedback.evidence import Cause, CheckEvidence, FaultyCell
from crs.notebook.feedback.wrong_forms import statement

_CELL = re.compile(r"[^\s,;/|]+")


def in_table(evidence: CheckEvidence, cell: FaultyCell, forms: Source) -> Cause:
    lines = list(enumerate(forms.text.split("\n"), 1))
    rows = [Place(forms.name, n, 0, x) for n, x in lines if cell.lemma in _CELL.findall(x)]
    if not evidence.interpreter.knows(cell.lemma):
        return Cause(f"your table has no lemma {cell.lemma}", rows, cell.lemma)
    said, made = statement(evidence, cell), [each.form for each in cell.extra]
    if not made:
        headings = [Place(forms.name, n, 0, x) for n, x in lines if x.strip()][:1]
        return Cause(
            f"{said}. Check the headings, and the word's cells", headings + rows, "no form"
        )
    # The lemma and the word's right forms may be spelt as the wrong one is.
    others = [cell.lemma, *(x for _, y in evidence.required(cell.lemma) for x in y.wanted or ())]
    if others.count(cell.lemma) == 1:  # one cell is usually the lemma again
        others.append(cell.lemma)
    if any("-" in _CELL.findall(each.text) for each in rows):  # that cell may be the one with -
        others = [cell.lemma]
    if given := [x for x in rows for y in made if _CELL.findall(x.text).count(y) > others.count(y)]:
        return Cause.at(f"{said}: your table says so", given)
    remedy = "Give the form, or more words like it" if cell.missing else "Write - for no form"
    return Cause.at(f"{said}: your table leaves it open, so it was predicted. {remedy}", rows)
