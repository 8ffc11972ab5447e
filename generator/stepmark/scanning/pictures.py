"""Upright pictures of scanned pages and of their boxes, made when asked from the files that were kept."""

from contextlib import closing
from functools import lru_cache
from pathlib import Path

from PIL import Image, ImageDraw

from stepmark.errors import InputError, Place
from stepmark.exam.printed import Rect, page_marks
from stepmark.folder import Names
from stepmark.scanning.geometry import cut, restored
from stepmark.scanning.model import Page
from stepmark.scanning.sources import Source

PER_MM = 8.0


@lru_cache(maxsize=12)
def _scan(path: Path, number: int) -> Image.Image:
    with closing(Source(path)) as source:
        return source.picture(number)


def as_scanned(folder: Names, page: Page) -> Image.Image:
    """The page in grey, as it lay. The picture is shared, so do not draw on it."""
    path = folder.scan_file(page.stored)
    if not path.is_file():
        raise InputError(f"has gone; name {page.file} to stepmark scan again", Place(str(path)))
    return _scan(path, page.number)


def piece(folder: Names, page: Page, rect: Rect) -> Image.Image:
    """A rectangle of a page that was aligned."""
    image = as_scanned(folder, page)
    return cut(image, restored(page.found.transform, image), rect, PER_MM)


def whole(folder: Names, page: Page, size: str, per_mm: float = PER_MM) -> Image.Image:
    """The page upright and to scale; or as it lay, at about that size, if it could not be aligned."""
    marks, image = page_marks(size), as_scanned(folder, page)
    if page.found.transform:
        if (step := int(max(image.size) / marks.height / per_mm)) > 1:
            image = image.reduce(step)
        return cut(
            image, restored(page.found.transform, image), Rect(0, 0, marks.width, marks.height), per_mm
        )
    image = image.copy()
    image.thumbnail((round(marks.height * per_mm),) * 2)
    return image


def cover(image: Image.Image, shown: Rect, hidden: list[Rect]) -> None:
    """Paint over some rectangles of the paper, on a picture of the rectangle `shown`."""
    pen, across, down = ImageDraw.Draw(image), image.width / shown.width, image.height / shown.height
    for x, y, width, height in hidden:
        left, top = (x - shown.x) * across, (y - shown.y) * down
        pen.rectangle((left, top, left + width * across, top + height * down), fill=150)
