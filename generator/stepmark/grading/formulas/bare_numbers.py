"""Formulas that hold between the paper's bare numbers, as `M = 26x - 56` does in kN m and metres."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Value, Values, evaluate, name, node, number, rewrite, substitute
from stepmark.grading.formulas.calculus import applied
from stepmark.grading.formulas.quantities import laws_of
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.methods import Stated
from stepmark.units import ONE, Unit, plain_number, round_figures

_PLACES = (0.07, 0.23, 0.41, 0.58, 0.79, 0.96)
# However coarse its numbers are, a curve may miss the key's by no more than this share of its height.
_WIDEST = 0.02
_HEIGHT = "height of the curve"


def _number_of(expr: Expr, unit: Unit) -> Expr:
    shifted = node("-", expr, number(unit.offset)) if unit.offset else expr
    return shifted if unit.scale == 1 else node("/", shifted, number(unit.scale))


def in_printed_units(problem: Problem, equation: Expr) -> Expr:
    """The equation in SI, if each of its symbols stands for the number that the paper prints."""
    units = {key: problem.units.get(key, ONE) for key in equation.names}
    # A calculator takes the sine of degrees as they are.
    return substitute(equation, {k: _number_of(name(k), u) for k, u in units.items() if u.plain != "°"})


@lru_cache(maxsize=1024)
def bare_in_key(problem: Problem, step: Step) -> Mapping[str, Expr]:
    """Where the key takes a quantity as a bare number, as a pH does, what the symbols of its kind mean."""
    quotients = (part.args for law in laws_of(step) for part in law.walk() if part.op == "/")
    kinds = {
        problem.units[top.text].dimension: by for top, by in quotients if by.op == "unit" and top.op == "name"
    }
    return {
        key: node("/", name(key), number(kinds[unit.dimension].value))
        for key, unit in problem.units.items()
        if unit.dimension in kinds
    }


@lru_cache(maxsize=1024)
def curve_of(problem: Problem, step: Step) -> tuple[Expr, Expr] | None:
    """For a step that gives a function in terms of its coordinate and known values, both sides."""
    if not isinstance(step.method, Stated):
        return None
    left, right = applied(step.method.equation, problem.variables).args
    if left.op != "apply" or left.args != (name(problem.variables[left.text]),):
        return None
    return (left, right) if problem.symbols.keys() & set(right.names) <= {left.args[0].text} else None


def is_the_curve(
    problem: Problem, step: Step, equation: Expr, values: Values, own: Mapping[str, Value]
) -> bool:
    """Whether an equation gives the key's function on this paper, to the figures that its numbers have.

    It may be in the paper's units or in SI, and rest on the student's `own` values or on rounded ones.
    """
    sides = curve_of(problem, step)
    if sides is None:
        return False
    left, right = sides
    coordinate = left.args[0].text
    residual = rewrite(node("-", *equation.args), lambda part: name(_HEIGHT) if part == left else part)
    known = {key for key in residual.names if isinstance(values.get(key), float)}
    if set(residual.names) - known - {coordinate} != {_HEIGHT}:
        return False
    earlier = [key for key in right.names if key in problem.steps]
    rounded = {
        k: problem.units[k].to_si(round_figures(problem.units[k].from_si(values[k]), 3)) for k in earlier
    }
    for known_values in (values, {**values, **own}, {**values, **rounded}):
        with suppress(NoValue):
            places = [{**known_values, coordinate: x} for x in _places(problem, coordinate, values)]
            curve = [{**at, _HEIGHT: evaluate(right, at)} for at in places]
            if any(_fits(residual, points) for points in _in_each_system(problem, left, residual, curve)):
                return True
    return False


def _places(problem: Problem, coordinate: str, values: Values) -> list[float]:
    symbol = problem.symbols[coordinate]
    low, high = (end.compute(values) for end in symbol.between) if symbol.between else (0.0, math.inf)
    reach = high - low if math.isfinite(high - low) else 2 * symbol.unit.scale
    return [low + share * reach for share in _PLACES]


def _in_each_system(
    problem: Problem, left: Expr, residual: Expr, curve: list[dict[str, float]]
) -> Iterator[list[dict[str, float]]]:
    """A curve's points as bare numbers: in SI, as the paper prints them, and with only its height so."""
    function, along = problem.units[left.text], problem.units[left.args[0].text]
    names = [key for key in residual.names if key != _HEIGHT]

    def height(at: Values, step: float) -> float:
        return float(
            at[_HEIGHT] * step**left.value / function.scale if left.value else function.from_si(at[_HEIGHT])
        )

    yield curve
    yield [
        {k: problem.units[k].from_si(at[k]) for k in names} | {_HEIGHT: height(at, along.scale)}
        for at in curve
    ]
    yield [at | {_HEIGHT: height(at, 1.0)} for at in curve]


def _fits(residual: Expr, points: list[dict[str, float]]) -> bool:
    heights = [at[_HEIGHT] for at in points]
    widest = _WIDEST * (max(heights) - min(heights) or abs(heights[0])) or 1e-9
    nudged = list(_nudged(residual))
    try:
        for at in points:
            miss = evaluate(residual, at)
            rounding = sum(abs(evaluate(each, at) - miss) for each in nudged)
            felt = abs(evaluate(residual, at | {_HEIGHT: at[_HEIGHT] + widest}) - miss)
            if not felt or abs(miss) > min(felt, rounding + 1e-7 * felt):
                return False
    except NoValue:
        return False
    return True


def _nudged(expr: Expr) -> Iterator[Expr]:
    """The tree with each number in turn moved by half of its last figure, taken as its third at least."""
    if expr.op == "number" and expr.value:
        digits = plain_number(abs(expr.value)).partition("e")[0].replace(".", "").strip("0")
        last = math.floor(math.log10(abs(expr.value))) - max(len(digits), 3) + 1
        yield number(expr.value + 0.5 * 10.0**last)
    for index, arg in enumerate(expr.args):
        for moved in _nudged(arg):
            yield node(expr.op, *expr.args[:index], moved, *expr.args[index + 1 :])
