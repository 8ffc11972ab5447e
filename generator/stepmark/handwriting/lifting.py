"""Lifts the pen's marks off a scanned box, leaving its frame, the print around it, and any streaks."""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from stepmark.handwriting.shapes import Writing

Grey = NDArray[np.uint8]
_Mask = NDArray[np.bool_]

_SEEN = 0.12  # the least darkness of a line
# In mm: how far print may lie from its place; how far a frame may; and the least that is a frame's line.
_SLACK, _BAND, _RULE = 0.6, 0.9, 6.5
_STEEPEST = 0.08  # the slant of a streak on a page that was fed crooked


def _widened(mask: _Mask, by: int) -> _Mask:
    mask = mask.copy()
    for view in (mask, mask.T):
        for _ in range(by):
            view[1:] |= view[:-1]
            view[:-1] |= view[1:]
    return mask


def _frame(inked: _Mask, edge: int, per_mm: float) -> _Mask:
    """The long straight lines near the box's four sides."""
    frame, reach = np.zeros_like(inked), round(_BAND * per_mm)
    for ink, found in ((inked, frame), (inked.T, frame.T)):
        length = min(round(_RULE * per_mm), ink.shape[1] - 2 * edge) | 1
        for middle in (edge, len(ink) - edge):
            band = slice(middle - reach, middle + reach)
            found[band] |= ndimage.maximum_filter1d(ndimage.minimum_filter1d(ink[band], length), length)
    return _widened(frame, 1)


def _streaks(inked: _Mask) -> list[NDArray[np.intp]]:
    """For each straight line from the picture's top to its foot, its column in every row."""
    height, width = inked.shape
    rows, wide, slant = np.arange(height), _widened(inked, 1), int(_STEEPEST * height)
    tops, leans = (each.ravel() for each in np.meshgrid(np.flatnonzero(inked[0]), range(-slant, slant + 1)))
    inside = (tops + leans >= 0) & (tops + leans < width)
    tops, leans = tops[inside], leans[inside]
    # A few rows rule out nearly every line, and are quick to try.
    for row in rows[:: -height // 6]:
        through = wide[row, np.rint(tops + leans * row / (height - 1)).astype(np.intp)]
        tops, leans = tops[through], leans[through]
    lines = np.rint(tops[:, None] + np.outer(leans, rows / (height - 1))).astype(np.intp)
    lines = lines[wide[rows, lines].all(axis=1)]
    found: list[NDArray[np.intp]] = []
    for line in lines[np.argsort(-inked[rows, lines].sum(axis=1), kind="stable")]:
        if all(abs(line[height // 2] - other[height // 2]) >= 4 for other in found):
            found.append(line)
    return found


def lift(scan: Grey, printed: Grey | None, margin: float, per_mm: float) -> Writing:
    """`scan` shows a box with `margin` mm around it, and `printed` shows the same before it was written on.

    Without `printed`, nothing outside the box can be told from print, and so none of that is kept.
    """
    sample = np.sort(scan[::4, ::4], axis=None)
    paper = np.float32(max(sample[len(sample) * 2 // 3], 1))
    darkness = np.maximum(1 - scan / paper, 0).astype(np.float32)
    edge, inked = round(margin * per_mm), darkness > _SEEN
    box = (slice(edge, -edge), slice(edge, -edge))
    known = np.ones_like(inked) if printed is None else _widened(printed < 200, round(_SLACK * per_mm))
    known[box] = False
    streaks, rows = _streaks(inked), np.arange(len(scan))[:, None]
    for line in streaks:
        # Only a stroke that goes in at one side and comes out at the other is put back.
        across = np.clip(line[:, None] + np.arange(-3, 5), 0, scan.shape[1] - 1)
        darkness[rows, across[:, 1:-1]] = darkness[rows, across[:, [0, -1]]].min(axis=1, keepdims=True)
    darkness[known | _frame(inked, edge, per_mm)] = 0
    return Writing(darkness, box, per_mm, tuple(int(line[len(line) // 2]) for line in streaks))
