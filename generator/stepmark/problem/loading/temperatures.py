"""Tells temperatures from differences, by how a formula answers to a shift of the scale's zero."""

import math
from collections.abc import Callable, Mapping

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import AlgebraError, Expr, Values, evaluate, name, node, rewrite
from stepmark.units import TEMPERATURE, Unit, read_unit

_SHIFT = "shift of zero"


def is_celsius(expr: Expr) -> bool:
    """Whether this is a number written on a scale whose zero is not absolute."""
    return expr.op == "number" and bool(expr.text) and read_unit(expr.text).offset != 0


def _weight(compute: Callable[[Values], float], temperatures: list[str], values: Values) -> float | None:
    """How far the result moves per kelvin added to every temperature; None if that is not constant."""
    try:
        base, *moved = (
            compute({**values, _SHIFT: shift, **{n: values[n] + shift for n in temperatures}})
            for shift in (0.0, 3.0, 17.0)
        )
    except (NoValue, KeyError):
        return None
    if all(math.isclose(result, base, rel_tol=1e-9, abs_tol=1e-300) for result in moved):
        return 0.0
    small, large = (moved[0] - base) / 3, (moved[1] - base) / 17
    return round(large, 6) if math.isclose(small, large, rel_tol=1e-7) else None


def formula_weight(formula: Expr, units: Mapping[str, Unit], values: Values) -> float | None:
    """1 for a formula that gives a temperature, 0 for one that depends on differences alone."""
    shifted = rewrite(formula, lambda part: node("+", part, name(_SHIFT)) if is_celsius(part) else part)
    temperatures = [n for n in formula.names if units[n].is_temperature]
    return _weight(lambda point: evaluate(shifted, point), temperatures, values)


def check_kind(formula: Expr, unit: Unit, units: Mapping[str, Unit], values: Values) -> bool:
    """Refuse a formula that gives the wrong kind. Returns whether it holds in degrees Celsius too."""
    weight = formula_weight(formula, units, values)
    literal = any(map(is_celsius, formula.walk()))
    if unit.dimension == TEMPERATURE:
        thermal = [units[n] for n in formula.names if units[n].dimension == TEMPERATURE]
        if weight in (-1, 2) or (literal and weight not in (0, 1, None)):
            raise AlgebraError("two temperatures are added; mark one with difference: true, or write it in K")
        if unit.is_temperature and weight == 0 and thermal:
            raise AlgebraError("the formula gives a temperature difference; add difference: true")
        if unit.difference and weight == 1:
            raise AlgebraError("the formula gives a temperature, not a difference; remove difference: true")
    return not literal and weight == (1 if unit.is_temperature else 0)


def check_comparisons(comparison: Expr, units: Mapping[str, Unit], values: Values) -> None:
    """Refuse `a - b > 10 degC`, in which the right side would silently be 283.15 K."""
    if any(map(is_celsius, comparison.args)):
        weights = {formula_weight(side, units, values) for side in comparison.args}
        if 0 in weights:
            raise AlgebraError(
                "a temperature difference is compared with a temperature; write the number in K"
            )
