"""Points at which formulas are compared: sets of values, a little off a variant's, that solve the problem."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from enum import Enum
from functools import cached_property, lru_cache
from typing import Any

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Value, Values, evaluate, node
from stepmark.problem.model import Problem
from stepmark.problem.solving.methods import Cases, Lookup, Solved
from stepmark.problem.solving.stream import pick
from stepmark.problem.solving.variants import example

POINTS = 4
# How far the unknown is moved, as a share of its size, to see whether a formula notices.
NUDGE = 1e-4
_AGREES = 1e-9
_NOISE = 1e-13
# Wide enough to part any two formulas, and narrow enough to keep temperatures in their order.
_SPREAD, _SPREAD_KELVIN = 0.02, 0.2
# A point at which the key holds, and the same with the unknown moved by one nudge and by two.
Trial = tuple[Values, Values, Values]


class Outcome(Enum):
    """What an equation is worth."""

    RIGHT = "right"
    EMPTY = "empty"  # true whatever the unknown is
    DOUBT = "doubt"
    FALSE = "false"


@lru_cache(maxsize=16384)
def scatter(*names: object) -> float:
    """A number between -1 and 1 that depends on its names alone."""
    return pick(range(-99_991, 99_991, 2), *names) / 1e5


@dataclass(frozen=True, eq=False)
class Points:
    """Every given and looked-up value is moved by itself, so that no coincidence of the numbers survives."""

    problem: Problem
    centre: Mapping[str, Value]

    @cached_property
    def each(self) -> tuple[dict[str, Any], ...]:
        found = []
        for attempt in range(8 * POINTS):
            with suppress(NoValue):
                found.append(self._near(attempt, 0.3 ** (attempt // (2 * POINTS))))
            if len(found) == POINTS:
                return tuple(found)
        raise NoValue("the problem has no solution near its own values")

    def _near(self, attempt: int, reach: float) -> dict[str, Any]:
        values: dict[str, Any] = {}
        for name in (*self.problem.givens, *self.problem.constants):
            values[name] = self._moved(name, reach * scatter(name, attempt))
        for name, step in self.problem.steps.items():
            if isinstance(step.method, Lookup):
                values[name] = self._moved(name, reach * scatter(name, attempt))
            elif step.has_value:
                values[name] = step.method.compute(values)
        return values

    def _moved(self, name: str, share: float) -> Value:
        value = self.centre[name]
        if not isinstance(value, float):
            return value
        if self.problem.units[name].is_temperature:
            return value + _SPREAD_KELVIN * share
        return value * (1 + _SPREAD * share) if value else _SPREAD * abs(share)


@lru_cache(maxsize=256)
def shared_points(problem: Problem) -> Points:
    """Points that serve every paper, for formulas that do not branch."""
    return Points(problem, example(problem).values)


@lru_cache(maxsize=256)
def branching(problem: Problem) -> frozenset[str]:
    """The steps whose formulas may differ from paper to paper, as the smaller of two things does."""
    forks = {
        name
        for name, step in problem.steps.items()
        if isinstance(step.method, Cases)
        or (
            isinstance(step.method, Solved)
            and (
                step.method.limit
                or len(step.method.roots) > 1
                or any(part.op in ("min", "max", "abs") for part in step.method.roots[0].walk())
            )
        )
    }
    return frozenset(forks | {name for name, above in problem.ancestors.items() if above & forks})


def magnitude(expr: Expr, values: Values) -> float:
    """How large an expression would be if none of its terms cancelled."""
    if expr.op in ("+", "-", "=", "neg"):
        return sum(magnitude(arg, values) for arg in expr.args)
    if expr.op == "*":
        return magnitude(expr.args[0], values) * magnitude(expr.args[1], values)
    if expr.op == "/" and (below := abs(evaluate(expr.args[1], values))):
        return magnitude(expr.args[0], values) / below
    return abs(evaluate(expr, values))


def is_true(equation: Expr, points: Iterable[Values], tolerance: float = _AGREES) -> bool:
    residual = node("-", *equation.args)
    try:
        return all(abs(evaluate(residual, each)) <= tolerance * magnitude(equation, each) for each in points)
    except NoValue:
        return False


def try_out(equation: Expr, trials: Sequence[Trial]) -> Outcome:
    """An equation is right if it holds wherever the key does, and fails once the unknown is moved."""
    residual = node("-", *equation.args)
    try:
        for on, *off in trials:
            miss = evaluate(residual, on)
            near, far = (evaluate(residual, each) - miss for each in off)
            felt = abs(near) > _NOISE * magnitude(equation, on) and 1.3 < far / near < 10
            if not felt:
                everywhere = (each for trial in trials for each in trial)
                return Outcome.EMPTY if is_true(equation, everywhere) else Outcome.FALSE
            if abs(miss) > abs(near) * _AGREES / NUDGE:
                return Outcome.FALSE
    except NoValue:
        return Outcome.FALSE
    return Outcome.RIGHT
