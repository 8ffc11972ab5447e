"""Hands a script back: the student's scanned pages, with the mark beside each box, after their sheet."""

import ctypes
import io
from collections import defaultdict
from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import pypdfium2 as pdfium
import pypdfium2.raw as raw

from stepmark.errors import InputError
from stepmark.exam.printed import AreaKind, page_marks
from stepmark.folder import Names
from stepmark.grading import Mark, ScriptMarks
from stepmark.ledger import ClassMarks, Sitting
from stepmark.ledger.boxes import ScannedBox
from stepmark.processes import in_parallel
from stepmark.progress import Progress
from stepmark.scanning import pictures
from stepmark.scanning.model import MARGIN, Page
from stepmark.tex.batches import PDFIUM

_POINTS = 72 / 25.4  # in a millimetre
_PER_MM, _QUALITY = 6.0, 55  # about 150 dpi, at which a script can go by email
_SIZE, _PAD = 9.0, 1.5  # in points
_FULL, _SOME, _NONE, _WAITING = (19, 108, 55), (170, 90, 0), (190, 30, 25), (29, 78, 216)
_LEFT_COLUMN = 45.0  # mm; to the left of a tick box that is nearer the edge, there is only margin
_ONE_PROCESS_UP_TO = 60  # pages


class _Stamp(NamedTuple):
    """A mark, by its top right corner in mm."""

    text: str
    colour: tuple[int, int, int]
    right: float
    top: float


_Leaf = tuple[Page, list[_Stamp]]


def _stamp(box: ScannedBox, marks: Sequence[Mark], comma: bool) -> _Stamp:
    points, possible = sum(mark.points for mark in marks), sum(mark.possible for mark in marks)
    waiting = any(mark.pending for mark in marks)
    earned = f"{round(points, 2):g}"
    if waiting:
        earned = f"{earned} + ?" if points else "?"
    text = f"{earned} / {round(possible, 2):g}"
    colour = _WAITING if waiting else _FULL if points > possible - 1e-9 else _SOME if points else _NONE
    x, y, width, height = box.copy.surroundings([a for a in box.areas if a.page == box.areas[0].page], MARGIN)
    # Under a frame, the mark takes the place of the printed points.
    right, top = x + width - MARGIN, y + height - MARGIN + 0.5
    if box.kind is AreaKind.TICK and x < _LEFT_COLUMN:
        right, top = x, y + MARGIN
    return _Stamp(text.replace(".", "," if comma else "."), colour, right, top)


def _leaves(class_marks: ClassMarks, sitting: Sitting, script: ScriptMarks) -> list[_Leaf]:
    assert sitting.copy
    boxes, stamps = sitting.boxes, defaultdict[str, list[_Stamp]](list)
    by_box = defaultdict[str, list[Mark]](list)
    for mark in script.marks:
        # A formula with no box of its own is counted in its value's.
        by_box[mark.label if mark.label in boxes else mark.label.removesuffix(".formula")].append(mark)
    for label, marks in by_box.items():
        if (box := boxes.get(label)) and box.page and box.page.found.transform:
            stamps[box.page.id].append(_stamp(box, marks, class_marks.record.exam.decimal == "comma"))
    return [(page, stamps[page.id]) for _, page in sitting.copy.in_order()]


def _draw(document: Any, page: Any, stamp: _Stamp) -> None:
    text = raw.FPDFPageObj_NewTextObj(document, b"Helvetica-Bold", _SIZE)
    letters = ctypes.create_string_buffer(f"{stamp.text}\0".encode("utf-16-le"))
    raw.FPDFText_SetText(text, ctypes.cast(letters, raw.FPDF_WIDESTRING))
    raw.FPDFPageObj_SetFillColor(text, *stamp.colour, 255)
    width = pdfium.PdfObject(text, pdf=document, page=page).get_bounds()[2] + 2 * _PAD
    height = 0.75 * _SIZE + 2 * _PAD
    left, bottom = stamp.right * _POINTS - width, page.get_height() - stamp.top * _POINTS - height
    raw.FPDFPageObj_Transform(text, 1, 0, 0, 1, left + _PAD, bottom + _PAD)
    ground = raw.FPDFPageObj_CreateNewRect(left, bottom, width, height)
    raw.FPDFPageObj_SetFillColor(ground, 255, 255, 255, 235)
    raw.FPDFPageObj_SetStrokeColor(ground, *stamp.colour, 255)
    raw.FPDFPageObj_SetStrokeWidth(ground, 0.5)
    raw.FPDFPath_SetDrawMode(ground, raw.FPDF_FILLMODE_WINDING, True)
    for each in (ground, text):
        raw.FPDFPage_InsertObject(page, each)


def _bind(folder: Names, size: str, leaves: Sequence[_Leaf], sheet: Path) -> str:
    """Put the pages after a drafted sheet, or leave it as it is and say why."""
    marks = page_marks(size)
    with PDFIUM, closing(pdfium.PdfDocument(sheet.read_bytes())) as document:
        for scanned, stamps in leaves:
            try:
                image = pictures.whole(folder, scanned, size, _PER_MM)
            except InputError as error:
                return f"{sheet.name} holds the feedback sheet alone: {error}"
            image.save(jpeg := io.BytesIO(), "JPEG", quality=_QUALITY)
            scale = _POINTS * marks.height / max(image.size)
            width, height = image.width * scale, image.height * scale
            with closing(document.new_page(width, height)) as page:
                picture = pdfium.PdfImage.new(document)
                picture.load_jpeg(io.BytesIO(jpeg.getvalue()), inline=True)
                picture.set_matrix(pdfium.PdfMatrix().scale(width, height))
                page.insert_obj(picture)
                for stamp in stamps:
                    _draw(document, page, stamp)
                page.gen_content()
        document.save(sheet)
    return ""


def bind_scripts(
    class_marks: ClassMarks,
    sheets: Mapping[Path, tuple[Sitting, ScriptMarks]],
    folder: Names,
    jobs: int | None,
    progress: Progress,
) -> list[str]:
    """Put each student's pages after their drafted sheet, and return notices."""
    leaves = {path: _leaves(class_marks, *marked) for path, marked in sheets.items()}
    work = [
        partial(_bind, folder, class_marks.record.exam.paper, some, path) for path, some in leaves.items()
    ]
    few, notices = sum(map(len, leaves.values())) <= _ONE_PROCESS_UP_TO, []
    for done, notice in enumerate(in_parallel(work, 1 if few else jobs), 1):
        if notice:
            notices.append(notice)
        progress("Adding scripts", done, len(work))
    return notices[:5]
