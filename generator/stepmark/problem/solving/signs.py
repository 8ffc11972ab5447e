"""Tells the quantities that cannot be negative from those that may have either sign."""

from functools import cache, lru_cache

from stepmark.algebra.tree import Expr
from stepmark.problem.model import Problem
from stepmark.problem.solving.methods import Lookup, Method, Solved
from stepmark.units import Unit, read_unit
from stepmark.units.dimension import Dimension

# A quantity in one of these has a direction or a datum, so that its sign may be a matter of convention.
_DIRECTED = (
    *("A", "V", "C", "N", "N/m", "J", "J/kg", "J/mol", "Pa", "m/s", "m/s^2", "1/s", "kg m/s"),
    *("W", "W/m", "W/m^2", "W/m^3", "kg/s", "m^3/s", "mol/s", "mol/(m^2 s)"),
)
_ALWAYS = ("pi", "exp", "sqrt", "abs", "cosh")
_AS_THEIR_ARGUMENTS = ("+", "*", "/", "min", "max", "tanh", "sinh")


@cache
def _directed() -> frozenset[Dimension]:
    return frozenset(read_unit(text).dimension for text in _DIRECTED)


def _has_direction(unit: Unit) -> bool:
    return unit.difference or unit.plain in ("°", "rad") or unit.dimension in _directed()


@lru_cache(maxsize=256)
def never_negative(problem: Problem) -> frozenset[str]:
    """The names whose nature, range or formula rules out a negative value, as an area's does."""
    names = {name for name, constant in problem.constants.items() if constant.value > 0}
    for given in problem.givens.values():
        values = (given.example, *given.choices)
        if given.unit and not _has_direction(given.unit) and all(float(value) >= 0 for value in values):
            names.add(given.name)
    for step in problem.steps.values():
        bounded = step.unit.is_temperature or (step.within and step.within[0] >= 0)
        if not step.rubric.either_sign and (bounded or _gives_positive(step.method, names)):
            names.add(step.name)
    return frozenset(names)


def _gives_positive(method: Method, names: set[str]) -> bool:
    if isinstance(method, Lookup):
        column = method.table.columns[method.column]
        return min(column.values) >= 0 and not _has_direction(column.unit)
    return isinstance(method, Solved) and all(_is_positive(root, names) for root in method.roots)


def _is_positive(expr: Expr, names: set[str]) -> bool:
    if expr.op == "name":
        return expr.text in names
    if expr.op == "number":
        return expr.value > 0
    if expr.op == "^":
        base, power = expr.args
        return _is_positive(base, names) or (power.op == "number" and power.value % 2 != 1)
    if expr.op in _AS_THEIR_ARGUMENTS:
        return all(_is_positive(arg, names) for arg in expr.args)
    return expr.op in _ALWAYS
