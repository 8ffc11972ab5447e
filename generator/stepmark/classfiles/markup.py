"""Rows of the HTML and Excel 2003 XML files that registrars' systems hand out under the name .xls."""

import email
import re
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, field
from html.parser import HTMLParser
from itertools import pairwise
from xml.parsers import expat

from stepmark.classfiles import limits
from stepmark.classfiles.cells import BECAME_DATE, BECAME_FORMULA, Row, doubtful_cell, number_cell
from stepmark.errors import InputError, Place

_SPREADSHEET = "urn:schemas-microsoft-com:office:spreadsheet"
_DEEPEST = 50


def markup_sheets(text: str, place: Place) -> list[tuple[str, Iterator[Row]]] | None:
    """Each table's name and rows; None if the text is no markup with tables in it."""
    text = text.lstrip()
    if text[:13].lower() == "mime-version:":
        text = _unpacked(text)
    # A heading may come before the first tag; the header of a CSV file, whose cells may hold tags, may not.
    elif not re.match(r'[^<,;\t|"\r\n]{0,200}\s*<(?:(?<=^<)|(?i:table|br|html|p|div|h\d)\b)', text):
        return None
    if _SPREADSHEET in text[:5000] and re.search(r"<(\w+:)?Workbook\b", text[:5000]):
        grids = _Workbook(place).read(text)
    else:
        grids = _Page(place).read(text)
    return [(grid.name, iter(grid.rows)) for grid in grids if grid.rows] or None


def _unpacked(text: str) -> str:
    """The pages of a "single file web page"."""
    pages = []
    with suppress(LookupError, RecursionError):
        for part in email.message_from_bytes(text.encode("utf-8", "replace")).walk():
            if (
                part.get_content_type() == "text/html"
                and type(data := part.get_payload(decode=True)) is bytes
            ):
                packed = part.get("Content-Transfer-Encoding", "").lower() in ("quoted-printable", "base64")
                pages.append(data.decode(part.get_content_charset("utf-8") if packed else "utf-8", "replace"))
    return "".join(pages)


@dataclass
class _Grid:
    name: str
    rows: list[Row] = field(default_factory=list)
    column: int = 0
    headed: bool = False  # whether it has a <th>
    pieces: list[str] | None = None  # of the cell that is open
    span: tuple[int, int] = (1, 1)  # its columns and rows
    # For each column under a cell that spans rows: the last of those rows, and the cell's text.
    covered: dict[int, tuple[int, str]] = field(default_factory=dict)


class _Reader:
    def __init__(self, place: Place) -> None:
        self.place, self.grids, self.room = place, list[_Grid](), limits.WORKBOOK_CELLS

    def put(self, grid: _Grid, cell: str) -> None:
        """Set the cell at the grid's column. A few bytes can ask for any column, so they are counted."""
        cells = grid.rows[-1][1]
        self.room -= max(grid.column + 1 - len(cells), 1)
        if grid.column >= limits.COLUMNS or self.room < 0:
            most = f"{limits.COLUMNS:,} columns or {limits.WORKBOOK_CELLS:,} cells"
            raise InputError(f"has more than the limit of {most}; split it", self.place)
        cells += [""] * (grid.column + 1 - len(cells))
        cells[grid.column] = cell


def _count(text: str | None, default: int) -> int:
    return int(text) if text and re.fullmatch(r"[0-9]{1,9}", text) and int(text) else default


class _Page(_Reader, HTMLParser):
    def __init__(self, place: Place) -> None:
        _Reader.__init__(self, place)
        HTMLParser.__init__(self)
        self.open: list[_Grid] = []
        self.unseen = False

    def read(self, text: str) -> list[_Grid]:
        try:
            self.feed(text)
        except AssertionError:
            raise InputError(
                "is damaged HTML; open it and save it again as XLSX or CSV", self.place
            ) from None
        if self.open:
            raise InputError("ends in the middle of a table; download it again", self.place)
        # A header that stays in view while the rest scrolls is a table of its own.
        for head, body in pairwise(self.grids):
            alone = head.headed and not body.headed and len(head.rows) == 1
            if alone and body.rows and len(head.rows[0][1]) == len(body.rows[0][1]):
                body.rows, head.rows = [*head.rows, *body.rows], []
        return self.grids

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.unseen = tag in ("script", "style")
        if tag == "table":
            if len(self.open) >= _DEEPEST:
                raise InputError(f"nests tables past the limit of {_DEEPEST}; save it as CSV", self.place)
            self.open.append(_Grid(f"table {len(self.grids) + 1}"))
            self.grids.append(self.open[-1])
        elif self.open and tag in ("tr", "td", "th"):
            grid = self.open[-1]
            self.close_cell(grid)
            if tag == "tr" or not grid.rows:
                grid.rows.append((len(grid.rows) + 1, []))
                grid.column = 0
                self.pass_covered(grid)
            if tag != "tr":
                grid.pieces, grid.headed = [], grid.headed or tag == "th"
                grid.span = _count(dict(attrs).get("colspan"), 1), _count(dict(attrs).get("rowspan"), 1)
        elif tag in ("br", "p", "div", "sup"):
            self.handle_data("^" if tag == "sup" else " ")

    def handle_endtag(self, tag: str) -> None:
        self.unseen = False
        if self.open and tag in ("td", "th", "tr", "table"):
            self.close_cell(self.open.pop() if tag == "table" else self.open[-1])
        while self.open and tag == "html":
            self.close_cell(self.open.pop())

    def handle_data(self, data: str) -> None:
        if self.open and not self.unseen and (pieces := self.open[-1].pieces) is not None:
            pieces.append(data)

    def close_cell(self, grid: _Grid) -> None:
        if grid.pieces is None:
            return
        text, grid.pieces = " ".join("".join(grid.pieces).split()), None
        for cell in (text if n == 0 else "" for n in range(grid.span[0])):
            self.put(grid, cell)
            grid.covered[grid.column] = len(grid.rows) + grid.span[1] - 1, cell
            grid.column += 1
        self.pass_covered(grid)

    def pass_covered(self, grid: _Grid) -> None:
        while (above := grid.covered.get(grid.column)) and above[0] >= len(grid.rows):
            self.put(grid, above[1])
            grid.column += 1


class _Workbook(_Reader):
    def __init__(self, place: Place) -> None:
        super().__init__(place)
        self.formats: dict[str, str] = {}  # by style
        self.style = self.type = ""
        self.in_comment = False

    def read(self, text: str) -> list[_Grid]:
        parser = expat.ParserCreate()
        parser.StartDoctypeDeclHandler = self.refuse
        parser.StartElementHandler, parser.EndElementHandler = self.start, self.end
        parser.CharacterDataHandler = self.text
        try:
            parser.Parse(text, True)
        except (expat.ExpatError, ValueError, IndexError):
            self.refuse()
        return self.grids

    def refuse(self, *_: object) -> None:
        raise InputError("is a damaged XML workbook; open it and save it again as XLSX or CSV", self.place)

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, said = tag.rpartition(":")[2], {key.rpartition(":")[2]: v for key, v in attributes.items()}
        if tag == "Comment":
            self.in_comment = True
        elif tag == "Style":
            self.style = said.get("ID", "")
        elif tag == "NumberFormat":
            self.formats[self.style] = said.get("Format", "")
        elif tag == "Worksheet":
            self.grids.append(_Grid(said.get("Name", f"sheet {len(self.grids) + 1}")))
        elif tag == "Row":
            grid = self.grids[-1]
            grid.rows.append((_count(said.get("Index"), grid.rows[-1][0] + 1 if grid.rows else 1), []))
            grid.column = 0
        elif tag == "Cell":
            grid, self.style = self.grids[-1], said.get("StyleID", "")
            grid.column = _count(said.get("Index"), grid.column + 1) - 1
            grid.span = 1 + _count(said.get("MergeAcross"), 0), 1
        elif tag == "Data" and not self.in_comment:
            self.grids[-1].pieces, self.type = [], said.get("Type", "")
        elif tag == "Sup":
            self.text("^")

    def text(self, data: str) -> None:
        if self.grids and (pieces := self.grids[-1].pieces) is not None:
            pieces.append(data)

    def end(self, tag: str) -> None:
        tag = tag.rpartition(":")[2]
        if tag == "Comment":
            self.in_comment = False
        elif tag == "Cell":
            self.grids[-1].column += self.grids[-1].span[0]
        elif tag == "Data" and (pieces := self.grids[-1].pieces) is not None:
            self.put(self.grids[-1], self.cell("".join(pieces)))
            self.grids[-1].pieces = None

    def cell(self, text: str) -> str:
        shown = self.formats.get(self.style, "")
        if self.type == "Number" and text.strip() and not re.fullmatch(r"0\d+|\d{16,}", text):
            digits = min(len(shown), 40) if set(shown) == {"0"} else 0
            return number_cell(float(text), percent="%" in shown or shown == "Percent", digits=digits)
        if self.type == "DateTime":
            return doubtful_cell(text.replace("T", " ").removesuffix(".000"), BECAME_DATE)
        return doubtful_cell(text, BECAME_FORMULA) if self.type == "Error" else text
