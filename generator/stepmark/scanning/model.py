"""What was found on each scanned page, and where a page stands in the pile."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, NamedTuple

from stepmark.exam.model import Paper
from stepmark.exam.printed import Area, Printed, Rect

MARGIN = 2.0  # mm around a box, in which ink that crosses its frame shows
_UNSURE_MARGIN = 6.0


class Ink(StrEnum):
    """What an area holds."""

    EMPTY = "empty"
    WRITTEN = "written"  # in a tick box, a clear tick or cross
    UNSURE = "unsure"  # a speck, a blot, a single stroke in a tick box; or the frame was not found


class Look(NamedTuple):
    """One area on one scan, whose frame lay this far, in mm, from where the page's transform puts it."""

    ink: Ink
    dx: float = 0.0
    dy: float = 0.0
    framed: bool = True


class Sight(StrEnum):
    """What a scan is, going by its picture alone."""

    CODED = "coded"
    UNREAD = "unread"  # it has a paper's corner marks, but no code could be read
    SEVERAL = "several"  # it shows the codes of different pages
    PLAIN = "plain"  # writing, and no marks of ours
    BLANK = "blank"
    DAMAGED = "damaged"


@dataclass(frozen=True, slots=True)
class Finding:
    """All that is learnt from a picture."""

    sight: Sight
    code: str = ""
    # A homography, by rows, from mm on the paper to shares of the picture's width and height.
    transform: tuple[float, ...] = ()
    looks: tuple[Look, ...] = ()  # one for each of `areas_on(printed, page)`
    bilevel: bool = False


@dataclass(frozen=True, slots=True)
class Page:
    """One scanned page. It never changes once it is stored."""

    id: str
    file: str  # as the user named it
    stored: str  # the name of the folder's own copy of that file
    number: int  # in the file, from 1
    count: int  # of pages in the file
    batch: str  # shared by the files that were named together
    position: int  # of the file in its batch
    found: Finding

    @classmethod
    def of(cls, data: Mapping[str, Any]) -> "Page":
        """The page that `dataclasses.asdict` gave this for."""
        found = data["found"]
        looks = tuple(Look(Ink(ink), float(x), float(y), bool(ok)) for ink, x, y, ok in found["looks"])
        transform = tuple(map(float, found["transform"]))
        finding = Finding(Sight(found["sight"]), found["code"], transform, looks, bool(found.get("bilevel")))
        return cls(**{**data, "found": finding})


def areas_on(printed: Printed, page: int) -> list[Area]:
    return [area for area in printed.areas if area.page == page]


class State(StrEnum):
    """Where a page stands, in the word that pages.csv uses."""

    PLACED = "placed"
    BACK = "back"
    EXTRA = "extra"
    BLANK = "blank"
    DISCARDED = "discarded"
    REPLACED = "replaced"
    UNREAD = "unread"
    NO_CODE = "no_code"
    OTHER_EXAM = "other_exam"
    SECOND_COPY = "second_copy"
    DOUBTFUL = "doubtful"
    DAMAGED = "damaged"


SET_ASIDE = (State.BLANK, State.DISCARDED, State.REPLACED)
# A doubtful group waits too, but as a whole.
QUEUED = (State.UNREAD, State.NO_CODE, State.OTHER_EXAM, State.SECOND_COPY, State.DAMAGED)


@dataclass(eq=False)
class Copy:
    """The scanned pages of one physical copy of a paper."""

    id: str
    paper: Paper
    number: int = 0  # among its paper's copies; none while it is doubtful
    doubtful: bool = False  # the pages' order leaves it unsure that they are one person's
    pages: dict[int, Page] = field(default_factory=dict)
    # Written backs and extra sheets, each with the number of the page that it follows.
    extras: list[tuple[int, Page]] = field(default_factory=list)
    # By number: the second copies that wait in the queue, and the earlier scans that a better one replaced.
    contested: dict[int, list[Page]] = field(default_factory=dict)
    replaced: dict[int, list[Page]] = field(default_factory=dict)

    @property
    def printed(self) -> Printed:
        assert self.paper.printed
        return self.paper.printed

    @property
    def missing(self) -> list[int]:
        """The pages with answer boxes that it lacks."""
        return sorted({area.page for area in self.printed.answers} - self.pages.keys())

    def in_order(self) -> Iterator[tuple[int, Page]]:
        """Every page with its number on the paper, which is 0 for a back or an extra sheet."""
        for number in range(1, self.printed.pages + 1):
            if number in self.pages:
                yield number, self.pages[number]
            yield from ((0, page) for after, page in self.extras if after == number)

    def has_own_code(self, number: int) -> bool:
        """Whether a page is there, and its own code says that it is this page of this paper."""
        page = self.pages.get(number)
        return page is not None and page.found.code == self.printed.page_code(number).text

    def looks(self, number: int) -> dict[Area, Look]:
        """What was found in the areas of one page: nothing, if it is missing or a person identified it."""
        if not self.has_own_code(number):
            return {}
        return dict(zip(areas_on(self.printed, number), self.pages[number].found.looks, strict=False))

    def surroundings(self, areas: Sequence[Area], unsure: float = _UNSURE_MARGIN) -> Rect:
        """What to show a person of some areas of one page: with the margin `unsure` if no frame was found."""
        look = self.looks(areas[0].page).get(areas[0])
        by, dx, dy = (MARGIN, look.dx, look.dy) if look and look.framed else (unsure, 0.0, 0.0)
        left, top = min(area.rect.x for area in areas), min(area.rect.y for area in areas)
        right, bottom = (max(area.rect[n] + area.rect[n + 2] for area in areas) for n in (0, 1))
        return Rect(left + dx - by, top + dy - by, right - left + 2 * by, bottom - top + 2 * by)


class Standing(NamedTuple):
    """A page's state, with what is known of its paper, its number there, and its copy."""

    state: State
    paper: Paper | None = None
    page: int = 0
    copy: Copy | None = None
