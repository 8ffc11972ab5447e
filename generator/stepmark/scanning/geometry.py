"""Transforms from millimetres on the paper to pixels on a scan, and cutting upright pieces by them."""

from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PIL import Image

from stepmark.exam.printed import Rect

Points = NDArray[np.float64]
Transform = NDArray[np.float64]  # 3 by 3


def outline(rect: Rect) -> Points:
    """The corners, clockwise from the top left."""
    x, y, width, height = rect
    return np.array([(x, y), (x + width, y), (x + width, y + height), (x, y + height)])


def grown(rect: Rect, by: float, dx: float = 0.0, dy: float = 0.0) -> Rect:
    return Rect(rect.x - by + dx, rect.y - by + dy, rect.width + 2 * by, rect.height + 2 * by)


def carried(transform: Transform, points: ArrayLike) -> Points:
    mapped = np.asarray(points, dtype=float).reshape(-1, 2) @ transform[:, :2].T + transform[:, 2]
    return np.asarray(mapped[:, :2] / mapped[:, 2:])


def scale_of(transform: Transform) -> float:
    """Pixels in a millimetre, near the middle of the page."""
    origin, across, down = carried(transform, [(100, 140), (101, 140), (100, 141)])
    return float(np.sqrt(abs(np.linalg.det(np.array([across - origin, down - origin])))))


def similar(paper: Points, scan: Points) -> Transform:
    """The best turn, scale and shift."""
    a, b = paper @ (1, 1j), scan @ (1, 1j)
    turn = np.vdot(a - a.mean(), b - b.mean()) / np.vdot(a - a.mean(), a - a.mean())
    shift = b.mean() - turn * a.mean()
    return np.array([[turn.real, -turn.imag, shift.real], [turn.imag, turn.real, shift.imag], [0, 0, 1]])


def affine(paper: Points, scan: Points) -> Transform:
    """The best fit that keeps parallels, as a feeder does."""
    fitted = np.linalg.lstsq(np.column_stack([paper, np.ones(len(paper))]), scan, rcond=None)[0]
    return np.vstack([fitted.T, (0, 0, 1)])


def projective(paper: Points, scan: Points) -> Transform:
    """The best fit that allows for a camera's perspective."""
    # Both sides are brought near 1, so that the equations weigh alike.
    (x, y), (u, v) = (paper / 100).T, (scan / 1000).T
    one, zero = np.ones_like(x), np.zeros_like(x)
    rows = np.hstack(
        [[x, y, one, zero, zero, zero, -u * x, -u * y], [zero, zero, zero, x, y, one, -v * x, -v * y]]
    )
    fitted = np.append(np.linalg.lstsq(rows.T, np.hstack([u, v]), rcond=None)[0], 1).reshape(3, 3)
    return np.asarray(np.diag([1000.0, 1000, 1]) @ fitted @ np.diag([0.01, 0.01, 1]))


def misfit(transform: Transform, paper: Points, scan: Points) -> float:
    """The furthest that a point lies from its place, in mm."""
    return float(np.hypot(*(carried(transform, paper) - scan).T).max() / scale_of(transform))


def stored(transform: Transform, image: Image.Image) -> tuple[float, ...]:
    """In shares of the picture's size, so that it holds at any resolution."""
    shares = np.diag([1 / image.width, 1 / image.height, 1]) @ transform / transform[2, 2]
    return tuple(float(f"{each:.7g}") for each in shares.flat)


def restored(numbers: Sequence[float], image: Image.Image) -> Transform:
    return np.asarray(np.diag([image.width, image.height, 1.0]) @ np.reshape(numbers, (3, 3)))


def cut(
    image: Image.Image,
    transform: Transform,
    rect: Rect,
    per_mm: float,
    resample: Image.Resampling = Image.Resampling.BILINEAR,
) -> Image.Image:
    """A rectangle of the paper, upright. What lies outside the scan is white."""
    size = (max(round(rect.width * per_mm), 1), max(round(rect.height * per_mm), 1))
    whole = transform @ np.array([[1 / per_mm, 0, rect.x], [0, 1 / per_mm, rect.y], [0, 0, 1]])
    numbers = (whole / whole[2, 2]).ravel()
    # Pillow is several times quicker without perspective.
    if np.abs(numbers[6:8]) @ size * max(image.size) < 0.5:
        return image.transform(size, Image.Transform.AFFINE, numbers[:6].tolist(), resample, fillcolor=255)
    return image.transform(size, Image.Transform.PERSPECTIVE, numbers[:8].tolist(), resample, fillcolor=255)
