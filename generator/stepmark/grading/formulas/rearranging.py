"""Solves a student's equations without computer algebra: by rearranging them, or else by a search."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from itertools import islice

from stepmark.algebra.arrange import ONE, ZERO, isolate, tidy
from stepmark.algebra.functions import NoValue
from stepmark.algebra.structure import is_linear
from stepmark.algebra.tree import Expr, Values, evaluate, node, number, substitute
from stepmark.grading.formulas.points import NUDGE, Outcome, magnitude, try_out
from stepmark.problem.model import Step
from stepmark.problem.solving.methods import Bracketed, Solved
from stepmark.units import round_figures

# A formula can double in size with each unknown that is put into it.
MAX_NODES = 2000
# A search runs from zero to each of these multiples of the key's value, until one holds a single root.
_REACHES = (3, 30, 1000)
_NOISE = 1e-12


def limited(expr: Expr) -> Expr:
    """The tree itself. Raises NoValue if it is too large to work with."""
    if len(list(islice(expr.walk(), MAX_NODES))) == MAX_NODES:
        raise NoValue("the formula grows too large")
    return expr


def _slope(expr: Expr, unknown: str) -> Expr:
    """What multiplies the unknown in an expression that is linear in it."""
    if unknown not in expr.names:
        return ZERO
    if expr.op == "name":
        return ONE
    if expr.op in ("*", "/"):
        return node(expr.op, *(_slope(arg, unknown) if unknown in arg.names else arg for arg in expr.args))
    return node(expr.op, *(_slope(arg, unknown) for arg in expr.args))


def rearranged(equation: Expr, unknown: str, values: Values) -> Expr | None:
    """A formula for an unknown that stands once, or in which the equation is linear.

    `values` serve to notice an unknown that cancels, as x does in `x/3*3 = x + a`.
    """
    if unknown not in equation.names:
        return None
    if formula := isolate(equation, unknown):
        return tidy(formula)
    if not is_linear(equation, [unknown]):
        return None
    left, right = equation.args
    slope = tidy(_slope(node("-", left, right), unknown))
    if values.keys() >= set(slope.names) and abs(evaluate(slope, values)) <= _NOISE * magnitude(
        slope, values
    ):
        return None
    return tidy(node("/", substitute(node("-", right, left), {unknown: ZERO}), slope))


def eliminate(
    equations: Sequence[Expr], unknowns: Collection[str], values: Values
) -> tuple[dict[str, Expr], list[Expr]]:
    """A formula for each of the unknowns that can be had, and the equations that are left over.

    Taking y out of `y = 2*x` and `x + y = a` gives {y: 2*x}, and leaves `x + 2*x = a`.
    """
    found: dict[str, Expr] = {}
    left = list(equations)
    while choice := next(_choices(left, unknowns, values), None):
        equation, unknown, formula = choice
        left.remove(equation)
        left = [_put(each, unknown, formula) for each in left]
        found = {key: _put(each, unknown, formula) for key, each in found.items()}
        found[unknown] = formula
    return found, left


def _put(expr: Expr, unknown: str, formula: Expr) -> Expr:
    return tidy(limited(substitute(expr, {unknown: formula}))) if unknown in expr.names else expr


def _choices(
    equations: Sequence[Expr], unknowns: Collection[str], values: Values
) -> Iterator[tuple[Expr, str, Expr]]:
    """Each equation with an unknown that it gives, and its formula; linear and short equations first."""
    pairs = [(equation, each) for equation in equations for each in equation.names if each in unknowns]
    pairs.sort(key=lambda pair: (not is_linear(pair[0], [pair[1]]), len(pair[0].names)))
    for equation, unknown in pairs:
        if formula := rearranged(equation, unknown, values):
            yield equation, unknown, formula


def method_for(
    step: Step, laws: Sequence[Expr], known: Collection[str], values: Values
) -> Solved | Bracketed:
    """How laws give a step from the `known` names. Raises NoValue unless they fix it on this paper.

    Any other name in the laws is an unknown to be eliminated.
    """
    others = {each for law in laws for each in law.names if each not in known and each != step.name}
    eliminated, left = eliminate(laws, others, values)
    if len(left) != 1 or step.name not in left[0].names or not others.isdisjoint(left[0].names):
        raise NoValue("the equations do not fix the value")
    for method in _ways(step, tuple(laws), left[0], eliminated, values):
        with suppress(NoValue):
            if _is_fixed_at(left[0], step.name, method.compute(values), values):
                return method
    raise NoValue("the equations have no single root")


def _ways(
    step: Step, laws: tuple[Expr, ...], equation: Expr, eliminated: Mapping[str, Expr], values: Values
) -> Iterator[Solved | Bracketed]:
    """The methods that may solve one equation, the plainest first."""
    if isinstance(step.method, Bracketed) and not is_linear(equation, [step.name]):
        # The key's bounds say which of several roots is meant.
        yield Bracketed(step.name, equation, step.method.low, step.method.high)
    if root := rearranged(equation, step.name, values):
        others = {key: substitute(formula, {step.name: root}) for key, formula in eliminated.items()}
        yield Solved(step.name, laws, (root,), eliminated=(others,))
    elif not is_linear(equation, [step.name]):
        for reach in _REACHES:
            far = replace(number(round_figures(reach * values[step.name], 1)), text=step.unit.in_si.text)
            if far.value > 0:
                yield Bracketed(step.name, equation, ZERO, far)
            elif far.value < 0:
                yield Bracketed(step.name, equation, far, ZERO)


def _is_fixed_at(equation: Expr, unknown: str, root: float, values: Values) -> bool:
    """Whether an equation holds at a root, and stops holding beside it."""
    on, near, far = ({**values, unknown: root + n * NUDGE * (root or 1)} for n in range(3))
    return try_out(equation, [(on, near, far)]) is Outcome.RIGHT
