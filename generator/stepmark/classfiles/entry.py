"""The XLSX entry sheet, for whoever types in the answers.

The XML is written directly because the sheet is made on every build, and openpyxl takes many seconds
over the long form of a large class.
"""

import io
import re
import zipfile
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from html import escape

Boxes = tuple[tuple[str, str], ...]

_MOST_LAYOUTS = 12
_SHEET_ROWS = 1_000_000
_WHO = (("student_id", 14), ("name", 28), ("paper", 9))
_UNWRITABLE = re.compile("[\x00-\x08\x0b-\x1f\ud800-\udfff\ufffe\uffff]")
_OPEN_XML = "http://schemas.openxmlformats.org"
_MAIN = f'xmlns="{_OPEN_XML}/spreadsheetml/2006/main"'
_RELATED = f"{_OPEN_XML}/officeDocument/2006/relationships"
_KIND = "application/vnd.openxmlformats-officedocument.spreadsheetml"
# Style 1 is text (number format 49), and style 2 is a header.
_STYLES = f"""<styleSheet {_MAIN}>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font>
<font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="3"><fill><patternFill patternType="none"/></fill>
<fill><patternFill patternType="gray125"/></fill>
<fill><patternFill patternType="solid"><fgColor rgb="FFE3E8EF"/></patternFill></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="3"><xf numFmtId="0" fontId="0" fillId="0" borderId="0" xfId="0"/>
<xf numFmtId="49" fontId="0" fillId="0" borderId="0" xfId="0" applyNumberFormat="1"/>
<xf numFmtId="49" fontId="1" fillId="2" borderId="0" xfId="0" applyNumberFormat="1" applyFont="1"
 applyFill="1"/></cellXfs>
<cellStyles count="1"><cellStyle name="Normal" xfId="0" builtinId="0"/></cellStyles></styleSheet>"""


@dataclass(frozen=True)
class EntryRow:
    """A paper's line on the sheet: who sits it, and the label and unit of each box in the paper's order."""

    student_id: str
    name: str
    paper: str
    boxes: Boxes


class _Strings(dict[str, int]):
    """The workbook's table of texts, which numbers each as it is first asked for."""

    def __missing__(self, text: str) -> int:
        return self.setdefault(text, len(self))

    def xml(self) -> str:
        # Spreadsheets read _x0041_ as an escape, so its underscore is escaped in turn.
        texts = (re.sub("_(?=x[0-9A-Fa-f]{4}_)", "_x005F_", _UNWRITABLE.sub("", text)) for text in self)
        items = "".join(f'<si><t xml:space="preserve">{escape(text, quote=False)}</t></si>' for text in texts)
        return f"<sst {_MAIN}>{items}</sst>"


def entry_sheet(rows: Sequence[EntryRow]) -> bytes:
    """A workbook with a wide sheet for each layout of boxes, or the long form if there are many layouts."""
    layouts: dict[Boxes, list[EntryRow]] = {}
    for row in rows:
        layouts.setdefault(row.boxes, []).append(row)
    strings = _Strings()
    if len(layouts) <= _MOST_LAYOUTS:
        sheets = [_wide(boxes, group, strings) for boxes, group in layouts.items() or [((), [])]]
    else:
        step = max(1, _SHEET_ROWS // max(map(len, layouts)))
        sheets = [_long(rows[start : start + step], strings) for start in range(0, len(rows), step)]
    return _package(sheets, strings)


def _wide(boxes: Boxes, rows: Sequence[EntryRow], strings: _Strings) -> str:
    titles = [f"{label} [{unit}]" if unit else label for label, unit in boxes]
    body = (
        f'<row r="{n}">{_cells((row.student_id, row.name, row.paper), n, 1, strings)}</row>'
        for n, row in enumerate(rows, 2)
    )
    return _sheet([*_WHO, *((title, max(14, len(title) + 3)) for title in titles)], body, strings)


def _long(rows: Sequence[EntryRow], strings: _Strings) -> str:
    # Each half of a row is rendered once, with # where the row's number goes.
    halves = {
        box: _cells((*box[0].partition(".")[::2], box[1]), "#", 1, strings, start=len(_WHO))
        for box in dict.fromkeys(box for row in rows for box in row.boxes)
    }

    def body() -> Iterator[str]:
        number = 1
        for row in rows:
            who = _cells((row.student_id, row.name, row.paper), "#", 1, strings)
            for box in row.boxes:
                number += 1
                yield f'<row r="#">{who}{halves[box]}</row>'.replace("#", str(number))

    return _sheet([*_WHO, ("problem", 10), ("item", 24), ("unit", 14), ("answer", 24)], body(), strings)


def _cells(texts: Iterable[str], row: int | str, style: int, strings: _Strings, start: int = 0) -> str:
    return "".join(
        f'<c r="{_letters(column)}{row}" s="{style}" t="s"><v>{strings[text]}</v></c>'
        for column, text in enumerate(texts, start)
        if text
    )


def _letters(column: int) -> str:
    return (_letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def _sheet(columns: Sequence[tuple[str, int]], body: Iterable[str], strings: _Strings) -> str:
    widths = "".join(
        f'<col min="{n}" max="{n}" width="{width}" style="1" customWidth="1"/>'
        for n, (_, width) in enumerate(columns, 1)
    )
    header = _cells((title for title, _ in columns), 1, 2, strings)
    return (
        f'<worksheet {_MAIN}><sheetViews><sheetView workbookViewId="0">'
        '<pane xSplit="3" ySplit="1" topLeftCell="D2" activePane="bottomRight" state="frozen"/>'
        f'</sheetView></sheetViews><cols>{widths}</cols><sheetData><row r="1">{header}</row>'
        f"{''.join(body)}</sheetData>"
        '<ignoredErrors><ignoredError sqref="A1:XFD1048576" numberStoredAsText="1" twoDigitTextYear="1"/>'
        "</ignoredErrors></worksheet>"
    )


def _package(sheets: Sequence[str], strings: _Strings) -> bytes:
    parts = [(f"worksheets/sheet{n}.xml", "worksheet", sheet) for n, sheet in enumerate(sheets, 1)]
    parts += [("styles.xml", "styles", _STYLES), ("sharedStrings.xml", "sharedStrings", strings.xml())]
    tabs = "".join(
        f'<sheet name="{f"Answers {n}" if len(sheets) > 1 else "Answers"}" sheetId="{n}" r:id="rId{n}"/>'
        for n in range(1, len(sheets) + 1)
    )
    kinds = "".join(
        f'<Override PartName="/xl/{name}" ContentType="{_KIND}.{kind}+xml"/>'
        for name, kind in [("workbook.xml", "sheet.main"), *(part[:2] for part in parts)]
    )
    files = {
        "[Content_Types].xml": f'<Types xmlns="{_OPEN_XML}/package/2006/content-types"><Default Extension='
        f'"rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>{kinds}</Types>',
        "_rels/.rels": _links([("xl/workbook.xml", "officeDocument")]),
        "xl/workbook.xml": f'<workbook {_MAIN} xmlns:r="{_RELATED}"><bookViews><workbookView/></bookViews>'
        f"<sheets>{tabs}</sheets></workbook>",
        "xl/_rels/workbook.xml.rels": _links(part[:2] for part in parts),
    } | {f"xl/{name}": xml for name, _, xml in parts}
    out = io.BytesIO()
    with zipfile.ZipFile(out, "w") as archive:
        for name, xml in files.items():
            # A ZipInfo carries a fixed date, so the same papers always give the same bytes.
            declared = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n' + xml
            archive.writestr(zipfile.ZipInfo(name), declared, zipfile.ZIP_DEFLATED, compresslevel=1)
    return out.getvalue()


def _links(targets: Iterable[tuple[str, str]]) -> str:
    links = "".join(
        f'<Relationship Id="rId{n}" Type="{_RELATED}/{kind}" Target="{target}"/>'
        for n, (target, kind) in enumerate(targets, 1)
    )
    return f'<Relationships xmlns="{_OPEN_XML}/package/2006/relationships">{links}</Relationships>'
