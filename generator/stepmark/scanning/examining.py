"""Takes one picture through the stages: its codes, its alignment, and what is in its boxes."""

import pickle
from collections.abc import Mapping, Sequence
from contextlib import closing
from functools import lru_cache
from pathlib import Path
from typing import NamedTuple

import numpy as np
from PIL import Image

from stepmark.errors import InputError
from stepmark.exam.printed import Area, AreaKind, Printed, Rect, page_marks
from stepmark.scanning import codes
from stepmark.scanning.aligning import alignments, by_corners_alone
from stepmark.scanning.geometry import Transform, carried, projective, stored
from stepmark.scanning.ink import has_solid_ink, is_bilevel, is_blank, look_at, without_streaks
from stepmark.scanning.model import Finding, Look, Sight, areas_on
from stepmark.scanning.sources import Source

_FAR = 6.0  # mm, within which frames are looked for when the corners have not placed them all


class Issued(NamedTuple):
    """As much of the record as it takes to examine a page."""

    size: str
    papers: Mapping[tuple[str, str], Printed]  # by build and code


def examine(scanned: Image.Image, issued: Issued) -> Finding:
    marks, image = page_marks(issued.size), without_streaks(scanned)
    sightings = codes.where_expected(image, marks)
    if not sightings and is_blank(image):
        return Finding(Sight.BLANK)
    if not (sightings := sightings or codes.anywhere(image, marks, retouch=has_solid_ink(image))):
        if (corners := by_corners_alone(image, marks)) is None:
            return Finding(Sight.PLAIN)
        if not (sightings := codes.squared_up(image, marks, corners)):
            return Finding(Sight.UNREAD, transform=stored(corners, image))
    code = sightings[0].code
    if any(each.code != code for each in sightings) or len({s.rect for s in sightings}) < len(sightings):
        return Finding(Sight.SEVERAL)
    printed = issued.papers.get((code.build, code.paper))
    areas = areas_on(printed, code.page) if printed else []
    tried = []
    for transform in alignments(image, marks, sightings, [area.rect for area in areas]):
        tried.append(_fitted(image, transform, areas, marks.corners))
        if not _unframed(tried[-1][1]):
            break
    transform, looks = min(tried, key=lambda each: _unframed(each[1]))
    # A streak that ran along the side of a frame has taken that with it.
    looks = [
        each if each.framed else look_at(scanned, transform, a) for a, each in zip(areas, looks, strict=True)
    ]
    return Finding(Sight.CODED, code.text, stored(transform, image), tuple(looks), is_bilevel(image))


def _unframed(looks: Sequence[Look]) -> int:
    return sum(not look.framed for look in looks)


def _fitted(
    image: Image.Image, transform: Transform, areas: Sequence[Area], corners: Sequence[Rect]
) -> tuple[Transform, list[Look]]:
    """The looks by this transform or, if that misses frames, by one drawn towards those within reach."""
    looks = [look_at(image, transform, area) for area in areas]
    large = [area for area in areas if area.kind is not AreaKind.TICK]
    while _unframed(looks):
        found = [(a.rect, look) for a in large if (look := look_at(image, transform, a, _FAR)).framed]
        # The corners keep the fit steady where the frames are few, and the frames count for more.
        paper = np.array([rect.centre for rect in corners] + [rect.centre for rect, _ in found] * 20)
        moved = np.array([(0.0, 0.0)] * len(corners) + [(look.dx, look.dy) for _, look in found] * 20)
        better = projective(paper, carried(transform, paper + moved))
        again = [look_at(image, better, area) for area in areas]
        if _unframed(again) >= _unframed(looks):
            break
        transform, looks = better, again
    return transform, looks


@lru_cache(maxsize=1)
def _issued(path: Path, _written: int) -> Issued:
    issued: Issued = pickle.loads(path.read_bytes())
    return issued


def examine_pages(issued: Path, work: Sequence[tuple[Path, Sequence[int]]]) -> list[Finding | str]:
    """A worker's job: each of these files' pages, or why it cannot be opened.

    `issued` is a pickle that this run wrote, so that a large class is not sent again with every job.
    """
    papers, results = _issued(issued, issued.stat().st_mtime_ns), list[Finding | str]()
    for path, numbers in work:
        try:
            source = Source(path)
        except (InputError, OSError) as error:
            results += [_why(error)] * len(numbers)
            continue
        with closing(source):
            for number in numbers:
                try:
                    results.append(examine(source.picture(number), papers))
                except InputError as error:
                    results.append(_why(error))
    return results


def _why(error: InputError | OSError) -> str:
    if isinstance(error, InputError):
        return error.faults[0].message
    return f"cannot be read ({error.strerror}); name it again"
