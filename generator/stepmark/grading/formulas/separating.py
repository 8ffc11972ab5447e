"""Integrates a student's rate law by separating its variables, where the key does so with its own."""

from collections.abc import Collection, Sequence

from stepmark.algebra.arrange import ONE, split_constant, tidy
from stepmark.algebra.functions import INTEGRALS, NoValue
from stepmark.algebra.tree import Expr, Values, name, node, number, rewrite
from stepmark.grading.formulas.calculus import applied
from stepmark.grading.formulas.rearranging import eliminate, rearranged
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.methods import laws_of

_SLOPE = "slope of the function"
_MINUS_ONE = number(-1)


def separated_function(problem: Problem, step: Step) -> str | None:
    """The function, if a step's law holds one integral over it and one over its coordinate."""
    over = _integrals(step)
    return next(
        (each for each, variable in problem.variables.items() if over.keys() == {each, variable}), None
    )


def _integrals(step: Step) -> dict[str, Expr]:
    parts = (part for law in laws_of(step.method) for part in law.walk())
    return {part.args[1].text: part for part in parts if part.op in INTEGRALS}


def integrated(
    problem: Problem, step: Step, equations: Sequence[Expr], known: Collection[str], values: Values
) -> Expr:
    """The law that a first-order equation comes to between the key's limits. Raises NoValue if there is none.

    `Q = -2*pi*r*L*k*T'` and `k = k0*T/T0` give `Q*integral(1/r, r) = integral(-2*pi*L*k0*T/T0, T)`.
    """
    function = separated_function(problem, step)
    assert function is not None
    variable = problem.variables[function]

    def plain(part: Expr) -> Expr:
        if part.op != "apply":
            return part
        if part.text != function or part.args != (name(variable),) or part.value > 1:
            raise NoValue("it is not an equation of the first order")
        return name(_SLOPE if part.value else function)

    laws = [rewrite(applied(each, problem.variables), plain) for each in equations]
    kept = {step.name, function, variable, _SLOPE, *known}
    _, left = eliminate(laws, {each for law in laws for each in law.names} - kept, values)
    rate = rearranged(left[0], step.name, values) if len(left) == 1 else None
    if rate is None:
        raise NoValue("the equations do not give the rate")
    rest, slope = split_constant(_sign_as_factor(rate), _SLOPE)
    by_function, by_place = split_constant(_sign_as_factor(rest), variable)
    if slope != name(_SLOPE) or function in by_place.names:
        raise NoValue("the variables do not separate")
    over = _integrals(step)
    along = node("integral", tidy(node("/", ONE, by_place)), *over[variable].args[1:])
    across = node("integral", _without_minus_one(by_function), *over[function].args[1:])
    return node("=", node("*", name(step.name), along), across)


def _sign_as_factor(expr: Expr) -> Expr:
    """`-(a*b)` as `(-1)*a*b`, whose factors can be sorted."""
    return rewrite(expr, lambda part: node("*", _MINUS_ONE, *part.args) if part.op == "neg" else part)


def _without_minus_one(expr: Expr) -> Expr:
    return tidy(rewrite(expr, lambda part: node("neg", ONE) if part == _MINUS_ONE else part))
