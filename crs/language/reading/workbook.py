"""An .xlsx workbook as text."""

from __future__ import annotations

import warnings
from io import BytesIO

from crs.base import limits
from crs.base.characters import clean
from crs.errors import CrsError, Place, fault


def workbook_text(data: bytes, path: str) -> str:
    """The one filled sheet of an .xlsx workbook, as tab-separated text."""
    try:
        import openpyxl
    except ImportError:
        remedy = "Install the xlsx extra (pip install openpyxl), or save the sheet as CSV."
        raise fault(Place(path), "reading .xlsx needs openpyxl", remedy) from None
    try:
        with BytesIO(data) as stream, warnings.catch_warnings():
            warnings.simplefilter("ignore")
            _refuse_huge_archive(stream, path)
            # Formulas are kept as typed, because `=word` is a pattern.
            workbook = openpyxl.load_workbook(stream, read_only=True)
            sheets = {
                sheet.title: "\n".join(map(_row_text, sheet.iter_rows(values_only=True)))
                for sheet in workbook.worksheets
            }
    except CrsError:
        raise
    except Exception:  # a damaged archive fails in any of several libraries
        remedy = "Save it again from the spreadsheet, as .xlsx or CSV."
        raise fault(Place(path), "this is not a readable .xlsx workbook", remedy) from None
    filled = {title: text for title, text in sheets.items() if text.strip()}
    if len(filled) > 1:
        message = f"this workbook has several filled sheets: {', '.join(filled)}"
        raise fault(Place(path), message, "Save the one that you mean as a file of its own.")
    return clean("".join(filled.values())) + "\n"


def _refuse_huge_archive(stream: BytesIO, path: str) -> None:
    import zipfile

    if sum(item.file_size for item in zipfile.ZipFile(stream).infolist()) > limits.FILE_BYTES:
        message = f"this workbook unpacks to more than the limit of {limits.FILE_BYTES:,} bytes"
        raise fault(Place(path), message, "Save the sheet as CSV.")


def _row_text(row: tuple[object, ...]) -> str:
    cells = ("" if value is None else " ".join(str(value).split()) for value in row)
    return "\t".join(cells).rstrip("\t")
