"""Compares an equation with a step that is one: a balance, a boundary condition, the solution of an ODE."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache, reduce
from typing import Any

import numpy as np

from stepmark.algebra.arrange import isolate
from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Values, evaluate, name, node, number, rewrite, substitute
from stepmark.grading.formulas.calculus import applied, put_in
from stepmark.grading.formulas.points import NUDGE, Outcome, Points, Trial, is_true, scatter, try_out
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.methods import Stated

_DEGREE = 5
_ITERATIONS = 25


@dataclass(frozen=True)
class _Setting:
    """What the unknown functions stand for, and points at which the statements hold."""

    functions: Mapping[str, Expr]
    trials: tuple[Trial, ...]


def is_solution(method: Stated) -> bool:
    """Whether a statement gives a function as the solution of an ODE."""
    return bool(method.derivation) and not method.equation.args[0].value


def compare_statement(points: Points, step: Step, equation: Expr) -> Outcome:
    """`equation` is `applied`. It may use what earlier statements and solutions have settled."""
    problem, method = points.problem, step.method
    assert isinstance(method, Stated)
    if method.constants:
        return _general(points, step, method, equation)
    equation = substitute(equation, end_values(points, step.name))

    def within(setting: _Setting) -> Expr:
        return put_in(equation, setting.functions, problem.variables)

    alone = _setting(points, step.name, "alone")
    if alone is None:
        return Outcome.DOUBT
    outcome = try_out(within(alone), alone.trials)
    if outcome is not Outcome.FALSE or is_solution(method):
        return outcome
    earlier = _setting(points, step.name, "earlier")
    if earlier and try_out(within(earlier), earlier.trials) is Outcome.RIGHT:
        return Outcome.RIGHT
    # It may be true of the finished solution, or be written with the student's own constants of integration.
    solved = _setting(points, step.name, "solved")
    if solved and is_true(within(solved), (trial[0] for trial in solved.trials)):
        return Outcome.DOUBT
    constants = {each for other in _statements(problem).values() for each in other.constants}
    return Outcome.DOUBT if constants.intersection(equation.names) else Outcome.FALSE


def _statements(problem: Problem) -> dict[str, Stated]:
    return {key: step.method for key, step in problem.steps.items() if isinstance(step.method, Stated)}


def _solutions(statements: Mapping[str, Stated]) -> dict[str, Expr]:
    """Each function's latest solution."""
    return {m.equation.args[0].text: m.equation.args[1] for m in statements.values() if is_solution(m)}


def _before(problem: Problem, step: str) -> list[str]:
    order = list(problem.steps)
    return order[: order.index(step)]


@lru_cache(maxsize=1024)
def end_values(points: Points, step: str) -> dict[str, Expr]:
    """Later steps that are only names for a function's value at one end, as T_L is for T(L)."""
    problem, found = points.problem, {}
    later = set(problem.steps).intersection(points.each[0]) - {*_before(problem, step), *problem.symbols}
    for function, solution in _solutions(_statements(problem)).items():
        variable = problem.variables[function]
        for end in problem.symbols[variable].between or ():
            there = substitute(solution, {variable: end})
            for other in later if points.each[0].keys() >= set(there.names) else ():
                alike = problem.units[other].dimension == problem.units[function].dimension
                if alike and is_true(node("=", name(other), there), points.each):
                    found[other] = Expr("apply", (end,), text=function)
    return found


def _typical(problem: Problem, symbol: str, point: Values) -> float:
    """A size for a symbol: its own value, or that of a quantity of the same dimension."""
    dimension = problem.units[symbol].dimension
    alike = [
        point.get(each) for each in (symbol, *problem.units) if problem.units[each].dimension == dimension
    ]
    return next((value for value in alike if isinstance(value, float) and value), 1.0)


def _coordinate(problem: Problem, symbol: str, point: Values, share: float) -> float:
    between = problem.symbols[symbol].between
    low, high = (
        (evaluate(end, point) for end in between) if between else (0, _typical(problem, symbol, point))
    )
    return low + share * (high - low if np.isfinite(high - low) else _typical(problem, symbol, point))


def _polynomial(function: str, variable: str) -> Expr:
    """A function that can be anything: its coefficients are free."""
    ratio = node("/", name(variable), name(f"{variable}?"))
    coefficients = (name(f"{function}?{n}") for n in range(_DEGREE + 1))
    return reduce(lambda total, each: node("+", node("*", total, ratio), each), coefficients)


def starting_point(
    problem: Problem, point: Values, index: int, known: set[str]
) -> tuple[dict[str, Any], list[str]]:
    """A point with a value for every symbol, and the names of those that are free."""
    values, free = dict(point), []
    for key, symbol in problem.symbols.items():
        if key in known:
            continue
        if symbol.between or key in problem.variables.values():
            values[key] = _coordinate(problem, key, point, 0.5 + 0.4 * scatter(key, index))
            values[f"{key}?"] = _coordinate(problem, key, point, 1) or 1.0
            continue
        for each in [f"{key}?{n}" for n in range(_DEGREE + 1)] if symbol.of else [key]:
            values[each] = _typical(problem, key, point) * (1 + 0.3 * scatter(each, index))
            free.append(each)
    return values, free


@lru_cache(maxsize=1024)
def _setting(points: Points, step: str, extent: str) -> _Setting | None:
    """Points at which a statement holds: `alone`, with the `earlier` ones, or with the problem `solved`."""
    problem, statements = points.problem, _statements(points.problem)
    above = list(problem.steps) if extent == "solved" else _before(problem, step)
    others = {} if extent == "alone" else {key: statements[key] for key in above if key in statements}
    functions = {each: _polynomial(each, of) for each, of in problem.variables.items()} | _solutions(others)
    stated = [method for key, method in others.items() if key != step and not is_solution(method)]
    equations = [
        put_in(applied(method.equation, problem.variables), functions, problem.variables)
        for method in (*stated, statements[step])
    ]
    trials = []
    for index, point in enumerate(points.each):
        values, free = starting_point(problem, point, index, set(above))
        if extent == "alone" and not set(free).intersection(equations[-1].names):
            free = list(equations[-1].names)
        # What holds whatever the free values are, such as an ODE that has been solved, constrains nothing.
        binding = [each for each in equations[:-1] if not is_true(each, [values])]
        try:
            if extent == "solved":
                last = [] if is_true(equations[-1], [values]) else equations[-1:]
                trials.append((settle(binding + last, values, free, 0),) * 3)
            else:
                on = settle([*binding, equations[-1]], values, free, 0)
                near, far = (settle([*binding, equations[-1]], on, free, n * NUDGE, values) for n in (1, 2))
                trials.append((on, near, far))
        except NoValue:
            return None
    return _Setting(functions, tuple(trials))


def settle(
    equations: Sequence[Expr], start: Values, free: Sequence[str], miss: float, sizes: Values | None = None
) -> dict[str, Any]:
    """Move the free values by as little as makes the equations hold; the last is to fail by `miss`."""
    values = dict(start)
    if not equations:
        return values
    residuals = [node("-", *each.args) for each in equations]
    scales = [(sizes or start)[each] or 1.0 for each in free]
    weights = None
    for _ in range(_ITERATIONS):
        now = np.array([evaluate(each, values) for each in residuals])
        moved = [{**values, key: values[key] + 1e-6 * scale} for key, scale in zip(free, scales, strict=True)]
        slopes = (np.array([[evaluate(r, each) for each in moved] for r in residuals]) - now[:, None]) / 1e-6
        weights = np.linalg.norm(slopes, axis=1) if weights is None else weights
        if not weights.all():
            break
        errors = now / weights
        errors[-1] -= miss
        if np.abs(errors).max() < 1e-12:
            return values
        changes = np.linalg.lstsq(slopes / weights[:, None], -errors, rcond=1e-7)[0]
        for key, scale, change in zip(free, scales, changes, strict=True):
            values[key] += scale * float(change)
    raise NoValue("the statements cannot all hold")


def _general(points: Points, step: Step, method: Stated, equation: Expr) -> Outcome:
    """A general solution is right if it is the key's family of curves, whatever its constants are."""
    problem, function = points.problem, method.equation.args[0]
    plain = rewrite(equation, lambda part: name(function.text) if part == function else part)
    if any(part.op == "apply" for part in plain.walk()) or function.text not in plain.names:
        return Outcome.FALSE
    solution = isolate(plain, function.text)
    if solution is None:
        return Outcome.EMPTY if plain.args[0] == plain.args[1] else Outcome.DOUBT
    constants = [each for each in solution.names if each in method.constants or each.startswith("?")]
    variable, count = function.args[0].text, len(method.constants)
    for index, point in enumerate(points.each):
        values, _ = starting_point(problem, point, index, set(_before(problem, step.name)))
        places = [_coordinate(problem, variable, point, (n + 0.7) / (count + 4)) for n in range(count + 4)]
        values |= {each: 1 + 0.3 * scatter(each, index) for each in constants}
        try:
            curve, slopes = _curve(solution, values, variable, places, constants)
            sizes = np.abs(slopes).max(axis=0, initial=0)
            if np.linalg.matrix_rank(slopes[:, sizes > 0] / sizes[sizes > 0], tol=1e-5) != count:
                return Outcome.FALSE
            # The key's constants are fixed by some of the places, and the curves must then meet at the rest.
            key = method.equation.args[1]
            meets = [
                node("=", substitute(key, {variable: number(x)}), number(y))
                for x, y in zip(places, curve, strict=True)
            ]
        except NoValue:
            return Outcome.FALSE
        try:
            sized = {each: float(np.abs(curve).max()) for each in method.constants}
            fitted = settle([meets[0], *meets[len(meets) - count + 1 :]], values, method.constants, 0, sized)
        except NoValue:
            return Outcome.DOUBT
        if not all(is_true(each, [fitted]) for each in meets):
            return Outcome.FALSE
    return Outcome.RIGHT


def _curve(
    solution: Expr, values: Values, variable: str, places: Sequence[float], constants: Sequence[str]
) -> tuple[Any, Any]:
    """A solution's heights at some places, and how each of its constants moves them."""
    settings = [values, *({**values, each: values[each] + 1} for each in constants)]
    heights = np.array([[evaluate(solution, {**each, variable: x}) for each in settings] for x in places])
    with np.errstate(all="ignore"):
        slopes = heights[:, 1:] - heights[:, :1]
    if not np.isfinite(slopes).all():
        raise NoValue("the result is infinite")
    # A constant that cancels leaves only the noise of rounding.
    return heights[:, 0], np.where(np.abs(slopes) > 1e-13 * np.abs(heights[:, :1]), slopes, 0)
