"""Finds each box's printed frame, and says whether anything is written in it, or on a page at all."""

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from scipy import ndimage

from stepmark.exam.printed import Area, AreaKind
from stepmark.scanning.geometry import Transform, cut, grown
from stepmark.scanning.model import Ink, Look

PER_MM = 8
_FAINTEST = 0.82  # of the paper's brightness: light pencil is darker, and print that shows through is not
_INSET = 5  # pixels inside the frame that still belong to it
_SPECK, _WORD = 0.25, 1.0  # mm² of ink: less than the first is dust, and more than the second is writing
_STREAK, _SAMPLES = 0.8, 48  # the widest streak, in mm, and the places at which it must show
_Mask = NDArray[np.bool_]


def without_streaks(image: Image.Image) -> Image.Image:
    """Dirt on a feeder's glass draws a thin line from edge to edge. Only what crosses such a line is kept."""
    widest = max(round(max(image.size) / 297 * _STREAK), 2)
    for turned in (False, True):
        size = (_SAMPLES, image.height) if turned else (image.width, _SAMPLES)
        sample = np.asarray(image.resize(size, Image.Resampling.NEAREST))
        sample = sample.T if turned else sample
        dark = sample < 0.92 * ndimage.maximum_filter1d(sample, 2 * widest + 1)
        for (run,) in ndimage.find_objects(ndimage.label(dark.mean(axis=0) > 0.9)[0]):
            before, after = run.start - 2, run.stop + 1
            if run.stop - run.start <= widest and before >= 0 and after < sample.shape[1]:
                grey = np.array(image)
                lines = grey if turned else grey.T
                lines[before + 1 : after] = np.maximum(lines[before], lines[after])
                image = Image.fromarray(grey)
    return image


def _dark(piece: Image.Image) -> _Mask:
    grey = np.asarray(piece)
    sample = np.sort(grey[::4, ::4], axis=None)
    return np.asarray(grey < _FAINTEST * sample[len(sample) * 2 // 3])


def _edges(profile: NDArray[np.float64], length: int, reach: int) -> tuple[float, float]:
    """How far a pair of lines, `length` apart, lies from `reach`, and how much of the weaker is there."""
    lines = np.convolve(profile, (1, 1, 1), "same")
    # An area is the inside of its frame, so the first line lies just before it.
    near, far = lines[: 2 * reach - 1], lines[length + 1 : length + 2 * reach]
    both = np.minimum(near, far)
    best = int(np.convolve(both + 0.1 * (near + far), (1, 2, 1), "same").argmax())
    return float(best + 1 - reach), float(both[best])


def _ruled(dark: _Mask, top: int, left: int, height: int, width: int) -> bool:
    """Whether a frame's four sides run on. A row of words has as much ink as a line, but has gaps."""
    sides = [dark[max(y - 4, 0) : y + 4, left : left + width].any(axis=0) for y in (top, top + height)]
    sides += [dark[top : top + height, max(x - 4, 0) : x + 4].any(axis=1) for x in (left, left + width)]
    shares = sorted(float(side.mean()) for side in sides)
    return shares[0] > 0.5 and shares[1] > 0.75


def look_at(image: Image.Image, transform: Transform, area: Area, reach: float = 2.0) -> Look:
    """Look for an area's frame up to `reach` mm from where it should be, and then inside it."""
    margin = round(reach * PER_MM)
    dark = _dark(cut(image, transform, grown(area.rect, margin / PER_MM), PER_MM, Image.Resampling.NEAREST))
    height, width = dark.shape[0] - 2 * margin, dark.shape[1] - 2 * margin
    dy, across = _edges(np.count_nonzero(dark[:, margin:-margin], axis=1) / width, height, margin)
    top = margin + int(dy)
    dx, down = _edges(np.count_nonzero(dark[top : top + height], axis=0) / height, width, margin)
    left = margin + int(dx)
    if min(across, down) < 0.5 or not _ruled(dark, top, left, height, width):
        return Look(Ink.UNSURE, framed=False)
    inside = dark[top + _INSET : top + height - _INSET, left + _INSET : left + width - _INSET]
    ink = _ticked(inside) if area.kind is AreaKind.TICK else _written(inside)
    return Look(ink, dx / PER_MM, dy / PER_MM)


def _without_dust(dark: _Mask) -> _Mask:
    labels, _ = ndimage.label(dark, np.ones((3, 3)))
    return np.asarray(dark & (np.bincount(labels.ravel()) >= _SPECK * PER_MM**2)[labels])


def _written(inside: _Mask) -> Ink:
    area = np.count_nonzero(inside) / PER_MM**2
    if area < _SPECK:
        return Ink.EMPTY
    # Pencil in black and white falls apart into dust, so much dust is not an empty box.
    if area < 2 * _WORD and not _without_dust(inside).any():
        return Ink.EMPTY if area < _WORD else Ink.UNSURE
    return Ink.WRITTEN if area > _WORD else Ink.UNSURE


def _ticked(inside: _Mask) -> Ink:
    if np.count_nonzero(inside) < _SPECK / 2 * PER_MM**2:
        return Ink.EMPTY
    labels, _ = ndimage.label(ndimage.maximum_filter(inside, 3))
    points = np.argwhere(inside & (labels == np.bincount(labels[inside]).argmax())) / PER_MM
    # A box that is filled in is how a tick is taken back.
    if len(points) < 0.5 * _WORD * PER_MM**2 or len(points) > 0.55 * inside.size:
        return Ink.UNSURE
    # A streak, a crease or a stray stroke is one straight line, and a tick or a cross is not.
    narrowest = np.sqrt(np.linalg.eigvalsh(np.cov(points.T))[0])
    return Ink.WRITTEN if narrowest > 0.27 else Ink.UNSURE


def has_solid_ink(image: Image.Image) -> bool:
    """Whether anything is as broad and dark as a code or a corner square. Handwriting seldom is."""
    grey = np.asarray(image.reduce(max(max(image.size) // 200, 1)))
    return bool(grey.min() < 0.5 * np.median(grey))


def is_bilevel(image: Image.Image) -> bool:
    counts = image.resize((300, 400), Image.Resampling.NEAREST).histogram()
    return not any(counts[1:-1])


def is_blank(image: Image.Image) -> bool:
    """Whether a page holds nothing but dust, streaks, and the shadows and holes along its edges."""
    step = max(round(max(image.size) / 297 / 4), 1)
    per_mm = max(image.size) / 297 / step
    small = image.reduce(step)
    edge = round(7 * per_mm)
    if min(small.size) < 4 * edge + 32:
        return False
    # The paper's own brightness, which a shadow changes slowly.
    coarse = Image.fromarray(ndimage.maximum_filter(np.asarray(small.reduce(8)), 3))
    paper = np.asarray(coarse.resize(small.size, Image.Resampling.NEAREST))
    if np.median(np.asarray(coarse)) < 128:
        return False
    dark = (np.asarray(small) < paper - paper // 7)[edge:-edge, edge:-edge]
    if not dark.any():
        return True
    # Streaks run the whole way that the sheet was fed.
    streaks = (dark.mean(axis=0) > 0.7)[None, :] | (dark.mean(axis=1) > 0.7)[:, None]
    if streaks.mean() > 0.03:
        return False
    dark &= ~streaks
    if np.count_nonzero(dark) > 400 * per_mm**2:
        return False
    # Dots that lie close together are one faint stroke.
    labels, _ = ndimage.label(ndimage.maximum_filter(dark, 3))
    rim = 12 * per_mm
    for n, (rows, columns) in enumerate(ndimage.find_objects(labels), 1):
        spans = (rows.stop - rows.start, columns.stop - columns.start)
        if max(spans) > 2.6 * per_mm:
            outer = min(rows.stop, columns.stop, len(dark) - rows.start, dark.shape[1] - columns.start) < rim
            solid = np.count_nonzero(dark[rows, columns] & (labels[rows, columns] == n)) > 18 * per_mm**2
            if not (outer and solid and max(spans) < 9 * per_mm):
                return False
    return True
