"""What a scan relies on: a paper's codes, the marks on each page, and where each answer is written.

Lengths are in millimetres from the page's top left. Issued papers lie in cupboards, so the codes' form and
the marks' places can change only with a new first digit.
"""

import re
from dataclasses import dataclass
from enum import Enum
from functools import cache
from typing import NamedTuple

BUILD_DIGITS = 8
PAPER_DIGITS = 12
MOST_PAGES = 999
_CODE = re.compile(rf"1([0-9]{{{BUILD_DIGITS}}})([0-9]{{{PAPER_DIGITS}}})([0-9]{{3}})")
_SIZES = {"a4": (210.0, 297.0), "letter": (215.9, 279.4)}


class Rect(NamedTuple):
    """An upright rectangle, by its top left corner."""

    x: float
    y: float
    width: float
    height: float

    @property
    def centre(self) -> tuple[float, float]:
        return self.x + self.width / 2, self.y + self.height / 2


class PageCode(NamedTuple):
    """What both of a page's codes say. The build and the paper are digests, and pages count from 1."""

    build: str
    paper: str
    page: int

    @property
    def text(self) -> str:
        return f"1{self.build}{self.paper}{self.page:03}"


def parse_code(text: str) -> PageCode | None:
    """The meaning of a decoded barcode, or None if it is not one of ours."""
    match = _CODE.fullmatch(text)
    return PageCode(match[1], match[2], int(match[3])) if match and int(match[3]) else None


class PageMarks(NamedTuple):
    """The page's size, and what stands at the same place on every page."""

    width: float
    height: float
    qr: Rect
    matrix: Rect
    corners: tuple[Rect, ...]  # top left, top right, bottom left, bottom right
    header: Rect  # holds the student's name


@cache
def page_marks(size: str) -> PageMarks:
    """The marks on `a4` or `letter` paper.

    The top squares stand in from the sides, since the staple is at the right on the back of a sheet. The
    codes are not one above the other, so that no fold or streak crosses both.
    """
    width, height = _SIZES[size]
    centres = ((28.0, 11.0), (width - 28, 11.0), (12.0, height - 12), (width - 12, height - 12))
    return PageMarks(
        width,
        height,
        qr=Rect(width - 48, 8.5, 12, 12),
        matrix=Rect(width / 2 - 5.5, height - 19.5, 11, 11),
        corners=tuple(Rect(x - 2, y - 2, 4, 4) for x, y in centres),
        header=Rect(14, 13.5, width - 64, 10.5),
    )


class AreaKind(Enum):
    """What is written in an area."""

    NUMBER = "number"
    TICK = "tick"
    ORDER = "order"
    FORMULA = "formula"
    JUDGED = "judged"
    NAME = "name"
    ID = "id"
    SIGNATURE = "signature"


class Area(NamedTuple):
    """A framed place to write in. Those that say who the student is have problem 0, and no item."""

    kind: AreaKind
    problem: int  # `Question.number`
    item: str  # `Item.name`
    option: str  # what a tick here answers, as it would be typed
    page: int
    rect: Rect

    @property
    def label(self) -> str:
        """The item's name in answer files, such as `1.T_L`."""
        return f"{self.problem}.{self.item}"


@dataclass(frozen=True)
class Printed:
    """How a paper came out of TeX. `build` and `code` are empty if the exam file turned the codes off."""

    build: str
    code: str
    pages: int
    areas: tuple[Area, ...]

    @property
    def answers(self) -> tuple[Area, ...]:
        return tuple(area for area in self.areas if area.problem)

    def page_code(self, page: int) -> PageCode:
        return PageCode(self.build, self.code, page)
