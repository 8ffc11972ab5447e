"""Aligns a photograph that lacks one corner square, by trying places for it until the frames fit."""

from collections.abc import Sequence

import numpy as np
from PIL import Image
from scipy import ndimage

from stepmark.exam.printed import PageMarks, Rect
from stepmark.scanning.geometry import Points, Transform, carried, grown, outline, projective, scale_of

_PER_MM = 4
_REACH, _STEP = 30.0, 1.2  # mm, around the place where the codes would put the square
_APART = 5.0  # mm between the points of a frame that are looked at


def _along(rects: Sequence[Rect], inset: float) -> Points:
    """Points along these rectangles' sides, so many mm inside them."""
    sides = []
    for rect in rects:
        corners = outline(grown(rect, -inset))
        for n, length in enumerate((rect.width, rect.height) * 2):
            sides.append(np.linspace(corners[n], corners[(n + 1) % 4], int(length / _APART) + 3)[1:-1])
    return np.vstack(sides)


def by_frames(
    image: Image.Image,
    guess: Transform,
    squares: tuple[Points, Points],
    marks: PageMarks,
    frames: Sequence[Rect],
) -> Transform:
    """`squares` are the other three, on the paper and on the scan. They leave the perspective open."""
    step = max(round(scale_of(guess) / _PER_MM), 1)
    grey = np.asarray(image.reduce(step))
    ink = ndimage.maximum_filter(grey < 0.88 * ndimage.maximum_filter(grey, 2 * _PER_MM), 3)
    nearness = ndimage.uniform_filter(ink.astype(np.float32), 5)
    lost = next(rect.centre for rect in marks.corners if rect.centre not in map(tuple, squares[0]))
    paper, offsets = np.vstack([squares[0], lost]), np.arange(-_REACH, _REACH, _STEP)
    places = carried(guess, np.stack(np.meshgrid(offsets, offsets), axis=-1) + lost)
    # Words are dark all over, and a frame is clear just inside.
    points = np.vstack([_along(frames, 0), _along(frames, 1.5)])

    def fit(transform: Transform) -> float:
        columns, rows = np.clip(carried(transform, points) / step, 0, np.array(grey.shape[::-1]) - 1).T
        on, inside = nearness[rows.astype(int), columns.astype(int)].reshape(2, -1).mean(axis=1)
        return float(on - inside)

    return max((projective(paper, np.vstack([squares[1], place])) for place in places), key=fit)
