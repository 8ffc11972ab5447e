"""Compares an equation with the formula of a step that has a number."""

from contextlib import suppress
from functools import lru_cache

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Values, evaluate, name, node
from stepmark.grading.formulas.points import NUDGE, Outcome, Points, Trial, try_out
from stepmark.problem.model import Mistake, Problem, Step
from stepmark.problem.solving.methods import Bracketed, Method, Solved, Stated


@lru_cache(maxsize=4096)
def _trials(points: Points, unknown: str, method: Method, sign: int = 1) -> tuple[Trial, ...]:
    """Trials in which the unknown is what a method makes it; none, if the method has no value."""
    trials = []
    try:
        for point in points.each:
            value = sign * float(method.compute(point))
            on, near, far = ({**point, unknown: value + n * NUDGE * (value or 1)} for n in range(3))
            trials.append((on, near, far))
    except NoValue:
        return ()
    return tuple(trials)


def gives(points: Points, step: Step, method: Method, equation: Expr) -> Outcome:
    """What an equation is worth as a statement of one method for a step."""
    outcome = Outcome.FALSE
    for sign in (1, -1) if step.rubric.either_sign else (1,):
        if outcome is Outcome.FALSE and (trials := _trials(points, step.name, method, sign)):
            outcome = try_out(equation, trials)
    return outcome


def laws_of(step: Step) -> tuple[Expr, ...]:
    """The equations and formulas that the key has for a step."""
    method = step.method
    if isinstance(method, Solved):
        return (*method.laws, *method.roots)
    if isinstance(method, Bracketed | Stated):
        return (method.law if isinstance(method, Bracketed) else method.equation,)
    return ()


def found_later(problem: Problem, step: Step) -> set[str]:
    """The steps that are worked out from this one."""
    return {other for other, above in problem.ancestors.items() if step.name in above}


@lru_cache(maxsize=1024)
def known_before(problem: Problem, step: str) -> frozenset[str]:
    """The names that have values when a step is worked: the givens, the constants and the steps above it."""
    order = list(problem.steps)
    above = (each for each in order[: order.index(step)] if problem.steps[each].has_value)
    return frozenset({*problem.givens, *problem.constants, *above})


def compare_quantity(points: Points, step: Step, equation: Expr) -> tuple[Outcome, Mistake | None]:
    """What an equation is worth as a step's formula, and the known mistake that it is, if any."""
    if not points.each[0].keys() >= set(equation.names) or any(p.op == "apply" for p in equation.walk()):
        # T_L = T(L) only says what the symbol means.
        restates = name(step.name) in equation.args and any(side.op == "apply" for side in equation.args)
        same = equation.args[0] == equation.args[1]
        return Outcome.EMPTY if restates or same else Outcome.DOUBT, None
    outcome = gives(points, step, step.method, equation)
    for other in step.rubric.also:
        if outcome is Outcome.FALSE and gives(points, step, other.method, equation) is Outcome.RIGHT:
            outcome = Outcome.RIGHT
    if outcome is Outcome.RIGHT and found_later(points.problem, step).intersection(equation.names):
        return Outcome.DOUBT, None
    for mistake in step.rubric.mistakes if outcome is Outcome.FALSE else ():
        if gives(points, step, mistake.method, equation) is Outcome.RIGHT:
            return outcome, mistake
    return outcome, None


def lands_near(equation: Expr, unknown: str, values: Values, width: float) -> bool:
    """Whether an equation, with one paper's values, has a root within a width of the unknown's."""
    residual = node("-", *equation.args)
    with suppress(NoValue):
        if values.keys() >= set(equation.names):
            low, high = (
                evaluate(residual, {**values, unknown: values[unknown] + w}) for w in (-width, width)
            )
            return low * high < 0
    return False
