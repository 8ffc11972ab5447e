"""Pictures of scanned pages and boxes: their addresses, and what is served at them."""

import io
from dataclasses import dataclass
from typing import Annotated
from urllib.parse import urlencode

from pydantic import BaseModel, ConfigDict, Field

from stepmark.exam.printed import AreaKind, PageMarks, Rect, page_marks
from stepmark.folder import Names
from stepmark.ledger import ClassMarks
from stepmark.ledger.boxes import ScannedBox
from stepmark.markpage.marking_progress import Json
from stepmark.scanning.model import Copy, Page, Standing

_THUMBNAIL_PER_MM = 2.0
_OPTION_WIDTH = 22.0  # mm to the right of a tick box, where its words are
_Length = Annotated[float, Field(ge=-50, le=400)]


class Wanted(BaseModel):
    """The query of a picture's address. With no width, it asks for the whole page."""

    model_config = ConfigDict(extra="forbid", allow_inf_nan=False)

    page: str
    x: _Length = 0
    y: _Length = 0
    width: Annotated[float, Field(ge=0, le=400)] = 0
    height: Annotated[float, Field(ge=0, le=400)] = 0
    small: bool = False
    hide: bool = False  # the student's name


def address(page: Page, rect: Rect | None = None) -> str:
    place = {name: f"{length:.2f}" for name, length in rect._asdict().items()} if rect else {}
    return f"scan?{urlencode({'page': page.id, **place})}"


def box_json(box: ScannedBox) -> Json:
    """A box as a row shows it. `rect` is in mm, and there is none unless the page is there and aligned."""
    page, number = box.page, box.areas[0].page
    said: Json = {"page": page and page.id, "number": number, "empty": box.empty, "ticked": box.ticked}
    said["contested"] = page is not None and not box.settled
    if page and page.found.transform:
        rect = box.copy.surroundings([area for area in box.areas if area.page == number])
        if box.kind is AreaKind.TICK:
            rect = rect._replace(width=rect.width + _OPTION_WIDTH)
        said |= {"src": address(page, rect), "rect": rect}
    return said


def pages_json(copy: Copy) -> list[Json]:
    """A copy's pages, in order. A back or an extra sheet has the number 0."""
    return [{"id": page.id, "number": number, "src": address(page)} for number, page in copy.in_order()]


def _naming(standing: Standing, page: Page, marks: PageMarks) -> list[Rect]:
    """The parts of a page that may say whose it is."""
    if not page.found.transform:
        # Nothing says which way up it is.
        return [Rect(0, y, marks.width, 28) for y in (0, marks.height - 28)]
    areas = standing.paper.printed.areas if standing.paper and standing.paper.printed else ()
    # A printed name has no area of its own, and stands above the signature or beside it.
    fields = [area.rect for area in areas if not area.problem and area.page == standing.page]
    bottom = max(rect.y + rect.height for rect in (marks.header, *fields)) + 2
    return [Rect(0, 0, marks.width, bottom)]


@dataclass(frozen=True)
class ScanPicture:
    """All that it takes to make a picture, so that the folder need not be held meanwhile."""

    folder: Names
    page: Page
    size: str
    wanted: Wanted
    hidden: list[Rect]

    @classmethod
    def of(cls, folder: Names, class_marks: ClassMarks, wanted: Wanted) -> "ScanPicture | None":
        pile, size = class_marks.scans.pile, class_marks.record.exam.paper
        if (page := pile.pages.get(wanted.page)) is None:
            return None
        hidden = _naming(pile.standings[page.id], page, page_marks(size)) if wanted.hide else []
        return cls(folder, page, size, wanted, hidden)

    def jpeg(self) -> bytes:
        # An exam that was not scanned is spared the import.
        from stepmark.scanning import pictures

        wanted, marks, out = self.wanted, page_marks(self.size), io.BytesIO()
        if wanted.width and self.page.found.transform:
            shown = Rect(wanted.x, wanted.y, wanted.width, max(wanted.height, 1))
            image = pictures.piece(self.folder, self.page, shown)
        else:
            shown = Rect(0, 0, marks.width, marks.height)
            per_mm = _THUMBNAIL_PER_MM if wanted.small else pictures.PER_MM
            image = pictures.whole(self.folder, self.page, self.size, per_mm)
        pictures.cover(image, shown, self.hidden)
        image.save(out, "JPEG", quality=80)
        return out.getvalue()
