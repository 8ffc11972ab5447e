"""A worker's job: reads the number boxes of some scanned pages."""

from collections.abc import Sequence
from contextlib import closing
from functools import lru_cache
from itertools import groupby
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pypdfium2 as pdfium
from PIL import Image

from stepmark.errors import InputError
from stepmark.exam.printed import Area
from stepmark.handwriting.lifting import lift
from stepmark.handwriting.model import Recogniser
from stepmark.handwriting.reading import Reading, read_box
from stepmark.scanning.geometry import Transform, cut, grown, restored
from stepmark.scanning.model import Look, Page
from stepmark.scanning.sources import Source
from stepmark.tex.batches import PDFIUM
from stepmark.units import Unit

PER_MM, MARGIN = 8, 2.5
_COARSER = 2  # than the scan, is the picture of the unwritten page
Scan = tuple[Image.Image, Transform]


class Wanted(NamedTuple):
    """A box to read."""

    area: Area
    look: Look
    unit: Unit


class Sheet(NamedTuple):
    """A scanned page, with the file that holds it, the paper as it was issued, and its boxes to read."""

    page: Page
    scans: Path
    paper: Path
    boxes: tuple[Wanted, ...]


@lru_cache(maxsize=1)
def recogniser_in(folder: Path, _digest: str) -> Recogniser:
    """Each process loads a model once."""
    return Recogniser(folder)


def _unwritten(paper: Path, number: int) -> Image.Image | None:
    try:
        with PDFIUM, closing(pdfium.PdfDocument(paper)) as document:
            drawn = document[number - 1].render(scale=PER_MM / _COARSER * 25.4 / 72, grayscale=True)
            return Image.fromarray(drawn.to_numpy().reshape(drawn.height, drawn.width).copy())
    except (OSError, pdfium.PdfiumError):
        return None


def read_area(
    recogniser: Recogniser, box: Wanted, scan: Scan, unwritten: Image.Image | None, decimal: str
) -> Reading:
    """Cut one box out of its page, and read it."""
    (area, look, unit), scale = box, PER_MM / _COARSER
    written = cut(*scan, grown(area.rect, MARGIN, look.dx, look.dy), PER_MM)
    printed = unwritten and cut(
        unwritten, np.diag([scale, scale, 1]), grown(area.rect, MARGIN), PER_MM, Image.Resampling.NEAREST
    )
    writing = lift(np.asarray(written), None if printed is None else np.asarray(printed), MARGIN, PER_MM)
    reading = read_box(recogniser, writing, unit, decimal)
    if not look.framed:
        return reading.doubted("the box's frame was not found")
    return reading if unwritten else reading.doubted("the issued paper is gone, so stray ink may be missed")


def _read_sheet(recogniser: Recogniser, sheet: Sheet, image: Image.Image, decimal: str) -> list[Reading]:
    unwritten = _unwritten(sheet.paper, sheet.boxes[0].area.page)
    scan = image, restored(sheet.page.found.transform, image)
    return [read_area(recogniser, box, scan, unwritten, decimal) for box in sheet.boxes]


def read_sheets(model: Path, digest: str, sheets: Sequence[Sheet], decimal: str) -> list[list[Reading]]:
    """A reading for each box of each sheet; none for a sheet whose scan cannot be opened."""
    recogniser, found = recogniser_in(model, digest), list[list[Reading]]()
    for path, group in groupby(sheets, lambda sheet: sheet.scans):
        done = len(found) + len(some := list(group))
        try:
            with closing(Source(path)) as source:
                for sheet in some:
                    found.append(_read_sheet(recogniser, sheet, source.picture(sheet.page.number), decimal))
        except (InputError, OSError):
            found += [[]] * (done - len(found))
    return found
