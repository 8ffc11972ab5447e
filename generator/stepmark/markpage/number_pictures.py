"""Pictures of number boxes for the confirming screen.

One item across the class takes a box from every script. Opening a scanned page is slow, so all of its numbers
are cut out at once, and kept for the items that follow.
"""

import io
from collections.abc import Callable
from functools import lru_cache, partial
from pathlib import Path
from urllib.parse import urlencode

from stepmark.exam.printed import AreaKind, Rect
from stepmark.folder import Names
from stepmark.ledger import ClassMarks
from stepmark.ledger.boxes import ScannedBox
from stepmark.markpage.scan_pictures import address
from stepmark.scanning.model import Page, areas_on

_WIDER = 2.0  # mm more at each side than a row's picture has, for a sign or an exponent outside the box
_KEPT_PAGES = 3000  # of about 50 kB each


def number_address(box: ScannedBox) -> str:
    """That of the whole page, if it could not be aligned."""
    assert box.page
    if not box.page.found.transform:
        return address(box.page)
    return f"number?{urlencode({'page': box.page.id, 'label': box.areas[0].label})}"


@lru_cache(maxsize=_KEPT_PAGES)
def _cut_out(folder: Path, page: Page, rects: tuple[Rect, ...]) -> tuple[bytes, ...]:
    # An exam that was not scanned is spared the import.
    from stepmark.scanning import pictures

    files = []
    for rect in rects:
        wide = rect._replace(x=rect.x - _WIDER, width=rect.width + 2 * _WIDER)
        pictures.piece(Names(folder), page, wide).save(file := io.BytesIO(), "JPEG", quality=70)
        files.append(file.getvalue())
    return tuple(files)


def _jpeg(folder: Path, page: Page, rects: tuple[Rect, ...], n: int) -> bytes:
    return _cut_out(folder, page, rects)[n]


def number_picture(
    folder: Names, class_marks: ClassMarks, id_: str, label: str
) -> Callable[[], bytes] | None:
    """What makes the picture, so that the folder need not be held meanwhile; None, for no such box."""
    pile = class_marks.scans.pile
    page, standing = pile.pages.get(id_), pile.standings.get(id_)
    if not (page and page.found.transform and standing and (copy := standing.copy)):
        return None
    areas = [area for area in areas_on(copy.printed, standing.page) if area.kind is AreaKind.NUMBER]
    if label not in (labels := [area.label for area in areas]):
        return None
    rects = tuple(copy.surroundings([area]) for area in areas)
    return partial(_jpeg, folder.path, page, rects, labels.index(label))
