"""The operators and functions that an expression may use, and how each is computed."""

import math
import operator
from collections.abc import Callable
from itertools import pairwise
from statistics import NormalDist
from typing import Any


class NoValue(ArithmeticError):
    """A calculation that has no finite, real result."""


def _special(name: str) -> Callable[[float], float]:
    def compute(x: float) -> float:
        import scipy.special

        return float(getattr(scipy.special, name)(x))

    return compute


def _same(a: Any, b: Any) -> bool:
    if isinstance(a, float) and isinstance(b, float):
        return math.isclose(a, b, rel_tol=1e-9)
    return bool(a == b)


# Values that differ only by the noise of a unit conversion count as equal, on every platform.
COMPARISONS: dict[str, Callable[..., bool]] = {
    "=": _same,
    "!=": lambda a, b: not _same(a, b),
    "<": lambda a, b: a < b and not _same(a, b),
    ">": lambda a, b: a > b and not _same(a, b),
    "<=": lambda a, b: a < b or _same(a, b),
    ">=": lambda a, b: a > b or _same(a, b),
}

BESSEL = ("I0", "I1", "K0", "K1", "J0", "J1", "Y0", "Y1")

# Functions of one pure number.
TRANSCENDENTAL: dict[str, Callable[[float], float]] = {
    **{name: getattr(math, name) for name in ("exp", "log10", "erf", "erfc")},
    **{name: getattr(math, name) for name in ("sin", "cos", "tan", "asin", "acos", "atan")},
    **{name: getattr(math, name) for name in ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")},
    "ln": math.log,
    "norminv": NormalDist().inv_cdf,
    "cot": lambda x: 1 / math.tan(x),
    **{name: _special(name.lower()) for name in BESSEL},
}


def _settled(x: float) -> float:
    """Without the noise of arithmetic, which would make ceil(0.1*3*10) four."""
    return float(f"{x:.12g}")


def _round(x: float, places: float = 0.0) -> float:
    scale = math.pow(10, round(places))
    return math.copysign(math.floor(_settled(abs(x) * scale) + 0.5), x) / scale + 0.0


def _angle(y: float, x: float) -> float:
    if not (x or y):
        raise NoValue("atan2(0, 0) has no direction")
    return math.atan2(y + 0.0, x)


ROUNDINGS: dict[str, Callable[..., float]] = {
    "ceil": lambda x: float(math.ceil(_settled(x))),
    "floor": lambda x: float(math.floor(_settled(x))),
    "round": _round,
}
# Functions of the sign of any quantity.
SWITCHES: dict[str, Callable[[float], float]] = {
    "sign": lambda x: float((x > 0) - (x < 0)),
    "step": lambda x: float(x >= 0),
}
# Functions whose graphs have a jump or a corner.
PIECEWISE = frozenset({*ROUNDINGS, *SWITCHES, "abs", "min", "max"})
# A template's own quantity or function of one of these names takes the place of ours.
YIELDING = frozenset({*ROUNDINGS, *SWITCHES, "atan2", "norminv"})

OPERATIONS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": math.pow,
    "neg": operator.neg,
    "not": operator.not_,
    "and": operator.and_,
    "or": operator.or_,
    "sqrt": math.sqrt,
    "abs": abs,
    "min": min,
    "max": max,
    "atan2": _angle,
    **ROUNDINGS,
    **SWITCHES,
    **COMPARISONS,
    **TRANSCENDENTAL,
}

INTEGRALS = ("integral", "quadrature")

# The fewest and the most arguments of each function that can be written as a call.
ARGUMENTS: dict[str, tuple[int, int]] = {
    **dict.fromkeys((*TRANSCENDENTAL, *ROUNDINGS, *SWITCHES, "sqrt", "abs"), (1, 1)),
    "round": (1, 2),
    "atan2": (2, 2),
    **dict.fromkeys(INTEGRALS, (4, 4)),
    "min": (2, 9),
    "max": (2, 9),
    "diff": (2, 3),
}


def integrate(function: Callable[[float], float], low: float, high: float) -> float:
    """A definite integral, by adaptive quadrature."""
    from scipy.integrate import quad

    value, error, *_ = quad(function, low, high, epsabs=0, epsrel=1e-10, full_output=True)
    if error > 1e-6 * abs(value) + 1e-13:
        raise NoValue("the integral does not converge")
    return float(value)


def _defined(function: Callable[[float], float], points: list[float]) -> tuple[list[float], list[float]]:
    """The points at which a function has a value, with the edges of where it has one; and those values."""

    def height(x: float) -> float | None:
        try:
            return function(x)
        except NoValue:
            return None

    found = {x: height(x) for x in points}
    if all(value is None for value in found.values()):
        function(points[len(points) // 2])  # It says why.
    for inside, outside in (*pairwise(points), *pairwise(reversed(points))):
        if found[inside] is not None and found[outside] is None:
            for _ in range(30):
                middle = (inside + outside) / 2
                inside, outside = (inside, middle) if height(middle) is None else (middle, outside)
            found[inside] = height(inside)
    kept = sorted((x, value) for x, value in found.items() if value is not None)
    return [x for x, _ in kept], [value for _, value in kept]


def find_root(function: Callable[[float], float], low: float, high: float) -> float:
    """The one root between two bounds. The bounds themselves may be poles, so they are never tried."""
    from scipy.optimize import brentq

    shares = (1e-9, *(n / 16 for n in range(1, 16)), 1 - 1e-9)
    points = [low + share * (high - low) for share in shares]
    points, heights = _defined(function, points)
    roots = []
    for n in range(len(points) - 1):
        if (heights[n] < 0) != (heights[n + 1] < 0):
            root = float(brentq(function, points[n], points[n + 1], xtol=1e-14 * abs(high - low)))
            # A pole changes the sign too.
            if abs(function(root)) <= 1e-6 * max(abs(heights[n]), abs(heights[n + 1])):
                roots.append(root)
    if len(roots) != 1:
        raise NoValue(f"the bracket holds {len(roots) or 'no'} roots, not one")
    return roots[0]
