"""Finds a page's two codes: first where a feeder would leave them, then anywhere, then through filters."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
import zxingcpp
from PIL import Image, ImageFilter, ImageOps

from stepmark.exam.printed import PageCode, PageMarks, Rect, parse_code
from stepmark.scanning.geometry import Points, Transform, carried, cut, grown, outline, scale_of, similar

_QR, _MATRIX = zxingcpp.BarcodeFormat.QRCode, zxingcpp.BarcodeFormat.DataMatrix
_SLACK = 16.0  # mm, by which skew, shrinking and the other size of paper may move a code
_SQUARED_PER_MM = 10


class Sighting(NamedTuple):
    """A code, with its corners on the paper and on the scan."""

    code: PageCode
    rect: Rect
    scan: Points

    @property
    def transform(self) -> Transform:
        return similar(outline(self.rect), self.scan)


def _read(image: Image.Image, marks: PageMarks, only: Rect | None = None) -> list[Sighting]:
    kinds = {_QR: marks.qr, _MATRIX: marks.matrix}
    wanted = tuple(kind for kind, rect in kinds.items() if only in (None, rect))
    found = []
    for each in zxingcpp.read_barcodes(
        image, formats=zxingcpp.BarcodeFormats(wanted), try_invert=False, try_downscale=only is None
    ):
        if (code := parse_code(each.text)) and each.format in kinds:
            at = each.position
            corners = [(p.x, p.y) for p in (at.top_left, at.top_right, at.bottom_right, at.bottom_left)]
            found.append(Sighting(code, kinds[each.format], np.array(corners, dtype=float)))
    return found


def _printed_here(image: Image.Image, sighting: Sighting) -> bool:
    """A code can be read through thin paper, but it is fainter there."""
    darkest, lightest = np.percentile(np.asarray(cut(image, sighting.transform, sighting.rect, 5)), (10, 90))
    return bool(darkest < 0.66 * lightest)


def _near(image: Image.Image, marks: PageMarks, transform: Transform, rect: Rect) -> list[Sighting]:
    corners = np.clip(carried(transform, outline(grown(rect, _SLACK))), 0, image.size).astype(int)
    low, high = corners.min(axis=0), corners.max(axis=0)
    if (high - low).min() < 20:
        return []
    found = _read(image.crop((low[0], low[1], high[0], high[1])), marks, rect)
    return [moved for each in found if _printed_here(image, moved := each._replace(scan=each.scan + low))]


def as_fed(image: Image.Image, marks: PageMarks) -> Iterator[Transform]:
    """The two ways up that a page may have, if it fills the picture."""
    frame = outline(Rect(0, 0, *image.size))
    for turns in (0, 2) if image.height >= image.width else (1, 3):
        yield similar(outline(Rect(0, 0, marks.width, marks.height)), np.roll(frame, turns, axis=0))


def where_expected(image: Image.Image, marks: PageMarks) -> list[Sighting]:
    """The quick search, which serves for nearly every page from a feeder."""
    for first, second in ((marks.qr, marks.matrix), (marks.matrix, marks.qr)):
        for guess in as_fed(image, marks):
            for found in _near(image, marks, guess, first):
                # Two pages side by side also have a code near a corner, but at a smaller scale.
                if scale_of(found.transform) > 0.8 * scale_of(guess):
                    return [found, *_near(image, marks, found.transform, second)]
    return []


def _retouched(image: Image.Image) -> Iterator[Image.Image]:
    yield image
    yield ImageOps.autocontrast(image.filter(ImageFilter.GaussianBlur(1)), cutoff=1)
    yield ImageOps.autocontrast(image.filter(ImageFilter.UnsharpMask(3, 200)), cutoff=1)


def anywhere(image: Image.Image, marks: PageMarks, *, retouch: bool) -> list[Sighting]:
    """Every code of ours in the whole picture."""
    tries = (_read(each, marks) for each in (_retouched(image) if retouch else [image]))
    return [each for each in next(filter(None, tries), []) if _printed_here(image, each)]


def squared_up(image: Image.Image, marks: PageMarks, transform: Transform) -> list[Sighting]:
    """The last resort, on a page whose corners were found: each code alone, upright, and cleaned."""
    found = []
    for rect in (marks.qr, marks.matrix):
        piece = cut(image, transform, grown(rect, 2.5), _SQUARED_PER_MM, Image.Resampling.BICUBIC)
        # A closing wipes out streaks and strokes that are thinner than a module; an opening, white lines.
        closed = piece.filter(ImageFilter.MaxFilter(3)).filter(ImageFilter.MinFilter(3))
        opened = piece.filter(ImageFilter.MinFilter(3)).filter(ImageFilter.MaxFilter(3))
        darkest = ImageOps.autocontrast(piece, cutoff=2).point(lambda grey: 255 * (grey > 70))
        tries = (_read(each, marks, rect) for each in (*_retouched(piece), closed, opened, darkest))
        for each in next(filter(None, tries), []):
            found.append(each._replace(scan=carried(transform, outline(rect))))
    return found
