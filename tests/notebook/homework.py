"""An exercise file, and what students hand in for it."""

import io
import json
import zipfile
from contextlib import ExitStack

from crs.notebook.grading import submissions, uploads

TESTS = """
exercise: one
  cell: nouns
  marks: 6
  cat   pl  cats
  pony  pl  ponies
  hidden:
  add: spy =pony
  spy   pl  spies
exercise: two
  cell: young
  mladý  neg,masc,sg,nom  nemladý
exercise: by-hand
  reaches: cat pl
"""
BASE = "meanings pl\ntable cat\n  pl <S>s\nword cat cat\n"
PONY = "table pony\n  lemma <S>y\n  pl <S>ies\nword pony pony\n"
YOUNG = "%%crs young extends hajic\nword mladý 1"


def notebook(*sources):
    cells = [{"cell_type": "code", "source": text.splitlines(True)} for text in sources]
    return json.dumps({"cells": cells})


GOOD = notebook(f"%%crs base\n{BASE}", f"\n%%crs nouns extends base\n{PONY}", YOUNG)


def nouns_in(path):
    with ExitStack() as stack:
        submission = submissions.Submission(uploads.uploads_in(path, stack), ["nouns"])
        return submission.grammar(submission.candidates("nouns")[0])


def zipped(members, method=zipfile.ZIP_DEFLATED):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w", method) as archive:
        for name, text in members.items():
            archive.writestr(name, text)
    return data.getvalue()


def page(student):
    with open(f"out/{student}.html", encoding="utf-8") as feedback:
        return feedback.read()


HALF = notebook(f"%%crs nouns\n{BASE}word pony cat", YOUNG)
