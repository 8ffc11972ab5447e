"""Finds the value that a quantity must have had for an answer to come out."""

import math
from collections.abc import Callable

from stepmark.algebra.functions import NoValue

# Distances from the right value, as natural logarithms: the first step, the longest, and a million times.
_FIRST, _LONGEST, _FARTHEST = 0.002, 3.0, 14.0
_STEPS = 24
_RETREATS = 6
_PRECISION = 1e-5

Point = tuple[float, float]


def fit(result: Callable[[float], float], right: float, answer: float) -> float | None:
    """The value, going on from `right`, at which `result` gives `answer`.

    This is the secant method, kept within a bracket once it has one. SciPy takes longer to import than a
    verdict may.
    """
    size = abs(answer) / 1e3 or 1.0
    goal = math.asinh(answer / size)

    def point(shift: float) -> Point:
        # Most formulas are powers, and so are straight lines on logarithmic axes.
        return shift, math.asinh(result(right * math.exp(shift)) / size) - goal

    try:
        far = point(0.0)
        near = _towards(point, 0.0, _FIRST, turn=True)
        for _ in range(_STEPS):
            if abs(near[1]) <= _PRECISION:
                return right * math.exp(near[0])
            if near[1] == far[1] or abs(near[0]) > _FARTHEST:
                break
            step = -near[1] * (near[0] - far[0]) / (near[1] - far[1])
            here = _towards(point, near[0], max(-_LONGEST, min(step, _LONGEST)))
            bracketed = near[1] * far[1] < 0 < near[1] * here[1]
            far, near = (far[0], far[1] / 2) if bracketed else near, here
    except NoValue:
        pass
    return None


def _towards(point: Callable[[float], Point], start: float, step: float, *, turn: bool = False) -> Point:
    """A step, shortened or turned round where it would pass the edge at which a formula or a table ends."""
    for _ in range(_RETREATS):
        try:
            return point(start + step)
        except NoValue:
            step /= -2 if turn else 2
    raise NoValue("the answer lies beyond the edge")
