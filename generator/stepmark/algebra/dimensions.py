"""Checks that an expression adds, compares and exponentiates only what can be."""

import math
from collections.abc import Mapping
from fractions import Fraction

from stepmark.algebra.functions import COMPARISONS, INTEGRALS, ROUNDINGS, SWITCHES, TRANSCENDENTAL, NoValue
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import AlgebraError, Expr, evaluate, name
from stepmark.units import DIMENSIONLESS, Dimension, read_unit

_CURES = {
    **{log: f"; divide it by the unit that the law takes, as in {log}(p/(1 kPa))" for log in ("ln", "log10")},
    **{op: f"; say to what it is rounded, as in {op}(d/(5 mm))*5 mm" for op in ROUNDINGS},
}


def dimension_of(
    expr: Expr, known: Mapping[str, Dimension], variables: Mapping[str, str]
) -> Dimension | None:
    """The expression's dimension, or None for zero and infinity, which fit any.

    `variables` gives each unknown function's variable. Raises AlgebraError at the first mismatch.
    """
    op = expr.op
    inner = [dimension_of(arg, known, variables) for arg in expr.args]
    if op in ("number", "unit"):
        if expr.text:
            return read_unit(expr.text).dimension
        return None if expr.value == 0 or math.isinf(expr.value) else DIMENSIONLESS
    if op in ("name", "column"):
        return known[expr.text]
    if op == "apply":
        variable = variables[expr.text]
        _alike([name(variable), *expr.args], [known[variable], *inner])
        return known[expr.text] / known[variable] ** Fraction(int(expr.value))
    if op in COMPARISONS:
        left, right = inner
        if left is not None and right is not None and left != right:
            raise AlgebraError(f"the left side is {_say(left)}, the right side is {_say(right)}")
        return DIMENSIONLESS
    if op in ("+", "-", "neg", "abs", "min", "max"):
        return _alike(list(expr.args), inner)
    if op in ROUNDINGS and inner[0] is not None and inner[0].is_money:
        return inner[0]
    if op in TRANSCENDENTAL or op in ROUNDINGS:
        _pure(expr.args[0], inner[0], f"the argument of {op}()", _CURES.get(op, ""))
    if op == "atan2":
        _alike(list(expr.args), inner)
    if op in (*TRANSCENDENTAL, *ROUNDINGS, *SWITCHES, "atan2", "pi", "word", "and", "or", "not"):
        return DIMENSIONLESS
    if op in INTEGRALS:
        _alike(list(expr.args[1:]), inner[1:])
    first, second = inner[0], inner[min(1, len(inner) - 1)]
    if first is None:
        return None
    if op in ("sqrt", "^"):
        return first ** Fraction(1, 2) if op == "sqrt" else _power(expr, first, second)
    if second is None:
        return None
    if op == "diff":
        return first / second ** Fraction(int(expr.args[2].value))
    return first / second if op == "/" else first * second


def _say(dimension: Dimension) -> str:
    return "a pure number" if dimension.is_one else str(dimension)


def _alike(parts: list[Expr], dimensions: list[Dimension | None]) -> Dimension | None:
    found = [(part, each) for part, each in zip(parts, dimensions, strict=True) if each is not None]
    for part, each in found[1:]:
        if each != found[0][1]:
            first = f"{to_text(found[0][0])} is {_say(found[0][1])}"
            raise AlgebraError(f"{first} but {to_text(part)} is {_say(each)}")
    return found[0][1] if found else None


def _pure(expr: Expr, dimension: Dimension | None, role: str, cure: str = "") -> None:
    if dimension is not None and not dimension.is_one:
        raise AlgebraError(f"{role} must be a pure number, but {to_text(expr)} is {dimension}{cure}")


def _power(expr: Expr, base: Dimension, exponent: Dimension | None) -> Dimension:
    _pure(expr.args[1], exponent, "an exponent")
    if base.is_one:
        return base
    try:
        return base ** Fraction(evaluate(expr.args[1], {})).limit_denominator(1000)
    except (KeyError, NoValue):
        raise AlgebraError(
            f"{to_text(expr.args[0])} is {base}, so its exponent must be a plain number"
        ) from None
