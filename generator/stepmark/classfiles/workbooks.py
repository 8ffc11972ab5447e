"""Rows of XLSX, XLS and ODS workbooks, measured before anything large is unpacked or laid out."""

import io
import re
import zipfile
import zlib
from collections.abc import Iterator, Mapping
from datetime import date, time, timedelta
from xml.etree import ElementTree
from xml.parsers.expat import ExpatError

from stepmark.classfiles import limits
from stepmark.classfiles.cells import BECAME_DATE, BECAME_FORMULA, Row, doubtful_cell, number_cell
from stepmark.classfiles.ods import ods_sheets
from stepmark.errors import InputError, Place

_ZIP = b"PK\x03\x04"
_OLE = b"\xd0\xcf\x11\xe0"
_DAMAGE = (zipfile.BadZipFile, zlib.error, ElementTree.ParseError, ExpatError)
_MISFITS = (EOFError, LookupError, OSError, OverflowError, RuntimeError, ValueError)
_FILLED = re.compile(rb"""<(?:\w+:)?c\s(?:[^<>]*?\s)?r\s*=\s*["']([A-Za-z]+)(\d+)["'][^<>]*(?<!/)>(?!</)""")
_PERCENT, _ERROR = -1, -2

# For the cells whose format or type calamine does not report: _PERCENT, _ERROR, or a count of digits.
_Marks = dict[int, dict[int, int]]


def is_workbook(data: bytes) -> bool:
    """Whether these bytes are a workbook rather than text."""
    return data.startswith((_ZIP, _OLE))


def workbook_sheets(data: bytes, place: Place) -> list[tuple[str, Iterator[Row]]]:
    """Each sheet's name and rows."""
    damaged = InputError(
        "is damaged, locked by a password, or not a workbook; open it and save it again as XLSX or CSV", place
    )
    try:
        if data.startswith(_OLE):
            return _excel_sheets(data, {})
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            # zipfile never yields more than the size declared, and testzip finds a size that lies.
            if sum(part.file_size for part in archive.infolist()) > limits.UNPACKED_BYTES:
                size = limits.UNPACKED_BYTES // 2**20
                raise InputError(f"unpacks to more than the limit of {size} MB; save it as CSV", place)
            if "content.xml" in archive.namelist():
                return ods_sheets(archive.read("content.xml"), place)
            if archive.testzip():
                raise damaged
            return _excel_sheets(data, _survey(archive, place))
    except (*_DAMAGE, *_MISFITS):
        raise damaged from None


def _excel_sheets(data: bytes, marks: Mapping[str, _Marks]) -> list[tuple[str, Iterator[Row]]]:
    from python_calamine import CalamineError, CalamineWorkbook

    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(data))
        grids = {n: book.get_sheet_by_name(n).to_python(skip_empty_area=False) for n in book.sheet_names}
    except BaseException as error:
        # A panic in the library's Rust is not an Exception, and its class cannot be imported.
        if isinstance(error, CalamineError) or type(error).__name__ == "PanicException":
            raise ValueError(error) from None
        raise

    def rows(name: str) -> Iterator[Row]:
        marked = marks.get(name, {})
        for line, values in enumerate(grids[name], 1):
            cells = [value if isinstance(value, str) else _cell(value, 0) for value in values]
            for column, mark in marked.get(line, {}).items():
                if column < len(cells):
                    cells[column] = _cell(values[column], mark)
            yield line, cells

    return [(name, rows(name)) for name in grids]


def _cell(value: object, mark: int) -> str:
    if mark == _ERROR:
        return doubtful_cell("#ERROR", BECAME_FORMULA)
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, int | float):
        return number_cell(value, percent=mark == _PERCENT, digits=max(mark, 0))
    if isinstance(value, date | time | timedelta):
        return doubtful_cell(str(value), BECAME_DATE)
    return str(value)


def _survey(archive: zipfile.ZipFile, place: Place) -> dict[str, _Marks]:
    """Refuse sheets too large to lay out, and find the cells that need more than their value."""
    targets = {
        link.attrib["Id"]: link.attrib["Target"]
        for link in ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    }
    styles = _marked_styles(archive)
    marks = {}
    room = limits.WORKBOOK_CELLS
    for sheet in ElementTree.fromstring(archive.read("xl/workbook.xml")).iterfind("{*}sheets/{*}sheet"):
        (target,) = (targets[value] for key, value in sheet.items() if key.endswith("}id"))
        xml = archive.read("xl/" + target.removeprefix("/").removeprefix("xl/"))
        name = sheet.attrib["name"]
        height, width = _extent(xml, room)
        room -= height * width
        if room < 0:
            raise InputError(
                f"sheet {name} reaches row {height:,} and column {width:,}, past the limit of "
                f"{limits.WORKBOOK_CELLS:,} cells; delete the stray cells, or save it as CSV",
                place,
            )
        marks[name] = _marks(xml, styles)
    return marks


def _extent(xml: bytes, room: int) -> tuple[int, int]:
    columns = set(re.findall(rb"""r\s*=\s*["']([A-Za-z]+)\d""", xml))
    height = max([xml.count(b"row>"), *map(int, set(re.findall(rb"""r\s*=\s*["'][A-Za-z]*(\d+)""", xml)))])
    if not columns:
        # Cells may leave out their addresses and simply follow one another.
        return height, max(row.count(b"c>") + row.count(b"/>") for row in xml.split(b"row>"))
    width = max(map(_column, columns)) + 1
    if height * width > room and (filled := _FILLED.findall(xml)):
        # Cells that are formatted but empty take no room.
        return max(int(row) for _, row in filled), max(map(_column, {column for column, _ in filled})) + 1
    return height, width


def _column(letters: bytes) -> int:
    number = 0
    for letter in letters[:8].upper():
        number = number * 26 + letter - ord("A") + 1
    return number - 1


def _marked_styles(archive: zipfile.ZipFile) -> dict[bytes, int]:
    if "xl/styles.xml" not in archive.namelist():
        return {}
    root = ElementTree.fromstring(archive.read("xl/styles.xml"))
    codes = {"9": "0%", "10": "0.00%"}
    for custom in root.iterfind("{*}numFmts/{*}numFmt"):
        codes[custom.attrib["numFmtId"]] = re.sub(r'"[^"]*"|\\.', "", custom.attrib["formatCode"])
    styles = {}
    for index, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")):
        code = codes.get(style.get("numFmtId", ""), "")
        if "%" in code or re.fullmatch("0{2,30}", code):
            styles[b"%d" % index] = _PERCENT if "%" in code else len(code)
    return styles


def _marks(xml: bytes, styles: Mapping[bytes, int]) -> _Marks:
    marks: _Marks = {}

    def note(pattern: bytes, mark: int) -> None:
        for found in re.finditer(pattern, xml):
            if cell := _FILLED.match(xml, xml.rfind(b"<", 0, found.start())):
                marks.setdefault(int(cell[2]), {})[_column(cell[1])] = mark

    for mark in set(styles.values()):
        note(b's="(?:%s)"' % b"|".join(style for style in styles if styles[style] == mark), mark)
    note(b't="e"', _ERROR)
    # A formula saved by a program that did not work it out; one that gives empty text has t="str".
    note(rb'<f>(?<!t="str"><f>)[^<]*</f>(?:<v ?/>|<v></v>)?</c>', _ERROR)
    return marks
