"""Rows of an OpenDocument spreadsheet.

Read here, not by calamine, because a few bytes of this format can repeat a cell a billion times, and
the count has to be checked as it is met.
"""

from collections.abc import Iterator
from xml.parsers import expat

from stepmark.classfiles import limits
from stepmark.classfiles.cells import BECAME_DATE, BECAME_FORMULA, Row, doubtful_cell, number_cell
from stepmark.errors import InputError, Place

_CELLS = ("table:table-cell", "table:covered-table-cell")


def ods_sheets(content: bytes, place: Place) -> list[tuple[str, Iterator[Row]]]:
    """Each sheet's name and its rows that are not empty, from the file's content.xml."""
    reader = _Reader(place)
    parser = expat.ParserCreate()
    parser.StartDoctypeDeclHandler = _refuse_entities
    parser.StartElementHandler = reader.start
    parser.EndElementHandler = reader.end
    parser.CharacterDataHandler = reader.text
    parser.Parse(content, True)
    return [(name, iter(rows)) for name, rows in reader.sheets]


def _refuse_entities(*_: object) -> None:
    raise ValueError("a spreadsheet declares no document type")


class _Reader:
    def __init__(self, place: Place) -> None:
        self.place = place
        self.sheets: list[tuple[str, list[Row]]] = []
        self.room = limits.WORKBOOK_CELLS
        self.line = self.row_repeats = 1
        self.column = self.comments = 0
        self.cells: list[str] = []
        self.attributes: dict[str, str] = {}
        self.pieces: list[str] = []
        self.in_paragraph = False

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        if tag == "office:annotation":
            self.comments += 1
        elif self.comments:
            return
        elif tag in _CELLS:
            self.attributes, self.pieces = attributes, []
        elif tag == "text:p":
            self.in_paragraph = True
            self.text("\n" if self.pieces else "")
        elif tag in ("text:s", "text:tab", "text:line-break"):
            self.text(" ")
        elif tag == "table:table-row":
            self.cells, self.column = [], 0
            self.row_repeats = max(1, int(attributes.get("table:number-rows-repeated", 1)))
        elif tag == "table:table":
            self.sheets.append((attributes.get("table:name", ""), []))
            self.line = 1

    def text(self, piece: str) -> None:
        if self.in_paragraph and not self.comments:
            self.pieces.append(piece)

    def end(self, tag: str) -> None:
        if tag == "office:annotation":
            self.comments -= 1
        elif tag == "text:p":
            self.in_paragraph = False
        elif tag in _CELLS:
            repeats = max(1, int(self.attributes.get("table:number-columns-repeated", 1)))
            if cell := self._cell():
                self._check(self.column + repeats)
                self.cells += [""] * (self.column - len(self.cells)) + [cell] * repeats
            self.column += repeats
        elif tag == "table:table-row":
            if self.cells:
                self.room -= len(self.cells) * self.row_repeats
                self.sheets[-1][1].extend((self.line + n, self.cells[:]) for n in range(self.row_repeats))
            self.line += self.row_repeats

    def _check(self, width: int) -> None:
        tall = self.line + self.row_repeats > limits.ROWS
        if tall or width > limits.COLUMNS or width * self.row_repeats > self.room:
            raise InputError(
                f"reaches past the limit of {limits.ROWS:,} rows, {limits.COLUMNS:,} columns or "
                f"{limits.WORKBOOK_CELLS:,} cells; delete the stray cells, or save it as CSV",
                Place(self.place.file, self.line),
            )

    def _cell(self) -> str:
        shown, kind = "".join(self.pieces), self.attributes.get("office:value-type")
        if self.attributes.get("calcext:value-type") == "error":
            return doubtful_cell(shown, BECAME_FORMULA)
        if kind in ("float", "percentage", "currency"):
            digits = len(shown) if shown.isdecimal() else 0
            return number_cell(
                float(self.attributes["office:value"]), percent=kind == "percentage", digits=digits
            )
        if kind in ("date", "time"):
            return doubtful_cell(self.attributes.get("office:date-value", shown), BECAME_DATE)
        if kind == "boolean":
            return self.attributes.get("office:boolean-value", shown)
        return shown or self.attributes.get("office:string-value", "")
