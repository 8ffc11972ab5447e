"""Rows of CSV, TSV and their kin, with the separator told by which one reveals a header."""

import csv
import io
import re
from collections import deque
from collections.abc import Callable, Iterator
from itertools import islice

from stepmark.classfiles import limits
from stepmark.classfiles.cells import Row
from stepmark.errors import InputError, Place

_SEPARATORS = ",;\t|"
_NO_SEPARATOR = "\x1f"
_DECLARED = re.compile(r'"?sep=(.)"?[,;\t]*(?=[\r\n])', re.IGNORECASE)
_FENCED = re.compile(r"\s*```\w*([\r\n].*)```\s*", re.DOTALL)
_SAMPLE = 2**20


def delimited_rows(text: str, place: Place, rank: Callable[[list[str]], int]) -> Iterator[Row]:
    """Every row of the text. `rank` says how much a row looks like the header."""
    text = text.rstrip("\x1a\0")
    if fenced := _FENCED.fullmatch(text):
        text = fenced[1]
    if "\0" in text or re.match(r"\s*(%PDF|<[?!a-zA-Z]|\{\\rtf)", text[:100]):
        raise InputError("is not a table; save it from the spreadsheet as CSV or XLSX", place)
    if max(text.count("\n"), text.count("\r")) > limits.ROWS:
        raise InputError(f"has more than the limit of {limits.ROWS:,} rows; split it", place)
    if declared := _DECLARED.match(text):
        separator, text = declared[1], text[declared.end() :]
    else:
        separator = _separator(text[:_SAMPLE], rank)
    if separator == '"':
        raise InputError("names a quotation mark as its separator; remove the first line", place)
    return _rows(text.encode("utf-8", "replace"), separator, place)


def _separator(sample: str, rank: Callable[[list[str]], int]) -> str:
    def merit(separator: str) -> tuple[int, int]:
        reader = csv.reader(io.StringIO(sample, newline=""), delimiter=separator, skipinitialspace=True)
        rows: list[list[str]] = []
        try:
            rows.extend(islice(filter(any, reader), limits.HEADER_ROWS))
        except csv.Error:
            rows = rows or [[]]
        header = max(rows, key=rank, default=[])
        if not rank(header) and (width := _usual_width(rows)):
            header = next(row for row in rows if len(row) == width)
        if len(header) > 1:
            return rank(header), 1 + sum(len(row) == len(header) for row in rows)
        # Under a single title, the comma of "Last, First" separates nothing.
        return rank(header), separator == _NO_SEPARATOR

    return max(_SEPARATORS + _NO_SEPARATOR, key=merit)


def _usual_width(rows: list[list[str]]) -> int:
    """That of the last rows, if they agree: a preamble may come before a header that has no known title."""
    widths = {len(row) for row in rows[-3:]}
    return min(widths) if len(widths) == 1 and min(widths) > 2 else 0


def _rows(data: bytes, separator: str, place: Place) -> Iterator[Row]:
    def lines() -> io.TextIOWrapper:
        return io.TextIOWrapper(io.BytesIO(data), "utf-8", newline="")

    well_quoted = True
    if b'"' in data:
        try:
            deque(csv.reader(lines(), delimiter=separator, skipinitialspace=True, strict=True), maxlen=0)
        except csv.Error:
            well_quoted = False
    reader = csv.reader(lines(), delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # Loose quoting is harmless within a line; across lines it swallows other students' rows.
            if not well_quoted and reader.line_num > line:
                raise InputError(
                    'a quotation mark (") opens here and is not closed on this line; close or remove it',
                    Place(place.file, line),
                )
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise InputError(
            f"a cell is longer than the limit of {csv.field_size_limit():,} characters; "
            "shorten it, or close its quotation mark",
            Place(place.file, line),
        ) from None
