"""Finds a page's corner squares, and from them the ways in which it may lie on the scan."""

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from PIL import Image
from scipy import ndimage

from stepmark.exam.printed import PageMarks, Rect
from stepmark.scanning.codes import Sighting, as_fed
from stepmark.scanning.frames import by_frames
from stepmark.scanning.geometry import (
    Points,
    Transform,
    affine,
    carried,
    misfit,
    outline,
    projective,
    scale_of,
    similar,
)

_PER_MM = 2.6  # at which squares are looked for
_REACHES = (9.0, 45.0)  # mm from where a square is expected: on a flat page, then in a photograph
_FLAT, _BENT = 0.8, 3.0  # mm by which a fit may miss a mark


def _square(image: Image.Image, near: Points, reach: float, scale: float, side: float) -> Points | None:
    """The centre of the solid square nearest to a point."""
    step, radius = max(round(scale / _PER_MM), 1), (reach + side) * scale
    low, high = (np.clip(near + by, 0, image.size).astype(int) for by in (-radius, radius))
    if (high - low).min() < side * scale:
        return None
    grey = np.asarray(image.reduce(step, (low[0], low[1], high[0], high[1])))
    per_mm = scale / step
    dark = grey < 0.6 * ndimage.maximum_filter(grey, round(2 * side * per_mm))
    # An opening parts a square from any stroke or streak that touches it.
    size = round(side * per_mm / 2) | 1
    labels, _ = ndimage.label(ndimage.maximum_filter(ndimage.minimum_filter(dark, size), size))
    found = []
    for n, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        ys, xs = np.nonzero(labels[rows, columns] == n)
        spans = (rows.stop - rows.start, columns.stop - columns.start)
        whole = rows.start and columns.start and rows.stop < len(grey) and columns.stop < grey.shape[1]
        if whole and 0.5 < len(xs) / (side * per_mm) ** 2 < 1.7 and max(spans) < 1.35 * min(spans):
            found.append(
                low + step * np.array([xs.mean() + columns.start, ys.mean() + rows.start]) + step / 2
            )
    nearest = min(found, key=lambda centre: float(np.hypot(*(centre - near))), default=None)
    return None if nearest is None else _centred(image, nearest, side * scale)


def _centred(image: Image.Image, centre: Points, side: float) -> Points:
    """The centre again, at full resolution."""
    low, high = (np.clip(centre + by * side, 0, image.size).astype(int) for by in (-0.7, 0.7))
    grey = np.asarray(image.crop((low[0], low[1], high[0], high[1])))
    ys, xs = np.nonzero(ndimage.minimum_filter(grey <= (int(grey.min()) + int(grey.max())) // 2, 5))
    return np.asarray(low + np.array([xs.mean(), ys.mean()]) + 0.5) if len(xs) else centre


def _squares(
    image: Image.Image, marks: PageMarks, guess: Transform, reach: float
) -> list[tuple[tuple[float, float], Points]]:
    """Each square that is found, by its centre on the paper and on the scan."""
    scale = scale_of(guess)
    every = (
        (rect.centre, _square(image, carried(guess, rect.centre)[0], reach, scale, rect.width))
        for rect in marks.corners
    )
    return [(paper, scan) for paper, scan in every if scan is not None]


def _points(pairs: Sequence[tuple[tuple[float, float], Points]]) -> tuple[Points, Points]:
    return np.array([paper for paper, _ in pairs]), np.array([scan for _, scan in pairs])


def alignments(
    image: Image.Image, marks: PageMarks, sightings: Sequence[Sighting], frames: Sequence[Rect]
) -> Iterator[Transform]:
    """Fits that agree with the codes, the best founded first. The last rests on the codes alone."""
    edges = np.vstack([outline(each.rect) for each in sightings]), np.vstack([s.scan for s in sightings])
    codes = [(each.rect.centre, each.scan.mean(axis=0)) for each in sightings]
    guess = similar(*edges)
    for reach in _REACHES:
        squares, last = _squares(image, marks, guess, reach), reach == _REACHES[-1]
        for count in (4, 3, 2) if last else (4, 3):
            for some in combinations(squares, count):
                paper, scan = _points([*some, *codes])
                if count > 2:
                    fit = affine(*_points(some))
                else:
                    fit = affine(paper, scan) if len(codes) > 1 else similar(paper, scan)
                flat = misfit(fit, paper, scan) < _FLAT / (2 if count == 4 else 1)
                if count == 4 and not flat:
                    fit = projective(*_points(some))
                elif last and not flat:
                    fit = projective(np.vstack([paper, edges[0]]), np.vstack([scan, edges[1]]))
                elif not flat:
                    continue
                if not misfit(fit, paper, scan) < _BENT:
                    continue
                yield fit
                if count == 4 and flat:
                    return
                if count == 3 and last and frames:
                    yield by_frames(image, fit, _points(some), marks, frames)
    yield guess


def by_corners_alone(image: Image.Image, marks: PageMarks) -> Transform | None:
    """For a page from a feeder whose codes cannot be read. The top squares are closer, which tells up."""
    for guess in as_fed(image, marks):
        squares = _squares(image, marks, guess, 20)
        for some in (*combinations(squares, 4), *combinations(squares, 3)):
            paper, scan = _points(some)
            fitted = similar(paper, scan)
            if 0.8 < scale_of(fitted) / scale_of(guess) < 1.2 and misfit(fitted, paper, scan) < 1.5:
                return affine(paper, scan)
    return None
