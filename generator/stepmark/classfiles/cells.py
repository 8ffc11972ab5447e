"""Spreadsheet cells: what a workbook stored in one, and CSV in which no text can become a formula."""

import csv
import io
import math
import re
import unicodedata
from collections.abc import Iterable, Sequence
from functools import lru_cache

Row = tuple[int, list[str]]
"""A row's number in its file, and its cells."""

BECAME_DATE = "the spreadsheet turned the cell into a date or a time"
BECAME_FORMULA = "the spreadsheet took the cell for a formula, which has no value"

# A spreadsheet set to another separator starts a cell after a semicolon, a tab or a line break too.
_START = r"(^|[;\t\r\n])"
_FORMULA = r"""(?=['" \xa0]*[-=+@＝＋－＠])"""
_UNGUARDED = re.compile(_START + _FORMULA)
_GUARDED = re.compile(_START + "'" + _FORMULA)
_RISKY = re.compile("[-=+@＝＋－＠]")
_NEGATIVE = re.compile(r"-[0-9]+(\.[0-9]+)?([eE][-+]?[0-9]+)?")
_INVISIBLE = re.compile("[\x00-\x08\x0e-\x1f\x7f\xad\u200b\u200e\u200f\u202a-\u202e\u2060-\u2069\ufeff]")


class Stored(str):
    """The text of a workbook cell that was not stored as text, with its number or the reason to doubt it."""

    number: float | None = None
    doubt: str = ""


def number_cell(number: float, *, percent: bool = False, digits: int = 0) -> Stored:
    """A stored number, shown as a percentage or padded with zeros if its format says so."""
    if not math.isfinite(number):
        return doubtful_cell(str(number), "the cell holds no finite number")
    if percent:
        cell = Stored(f"{number * 100:.13g}%")
    elif number == int(number) and abs(number) < 1e18:
        cell = Stored(str(int(number)).zfill(digits))
    else:
        cell = Stored(f"{number:.15g}")
    cell.number = float(number)
    return cell


def doubtful_cell(text: str, doubt: str) -> Stored:
    """A cell that no longer holds what was typed into it."""
    cell = Stored(text)
    cell.doubt = doubt
    return cell


def tidy(text: str) -> str:
    """A name, an id or a title without stray spaces and invisible characters."""
    if not (text.isascii() and text.isprintable()):
        text = unicodedata.normalize("NFC", _INVISIBLE.sub("", text))
    return " ".join(text.split())


def guard(text: str) -> str:
    """Put an apostrophe before whatever a spreadsheet would run as a formula."""
    if not _RISKY.search(text) or _NEGATIVE.fullmatch(text):
        return text
    return _UNGUARDED.sub(r"\1'", text)


def unguard(text: str) -> str:
    """Take away the apostrophes that `guard`, or Moodle, put in."""
    return _GUARDED.sub(r"\1", text) if "'" in text else text


def csv_bytes(rows: Iterable[Sequence[str | int | float | None]], *, quote_all: bool = False) -> bytes:
    """A comma-separated file that Excel opens as UTF-8."""
    out = io.StringIO()
    writer = csv.writer(out, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL)
    writer.writerows(map(_written, row) for row in rows)
    return out.getvalue().encode("utf-8-sig", "replace")


# Most cells recur down a sheet.
@lru_cache(maxsize=16384, typed=True)
def _written(cell: str | int | float | None) -> str:
    if isinstance(cell, str):
        return guard(cell)
    if isinstance(cell, float):
        # Adding zero turns -0.0 into 0.0.
        return guard(f"{cell + 0.0:.12g}")
    return "" if cell is None else str(cell)
