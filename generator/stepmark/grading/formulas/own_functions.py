"""Works out the numbers that are read off a function, from a student's own solution and conditions."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from stepmark.algebra.arrange import isolate, tidy
from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, name, node, rewrite, substitute
from stepmark.grading.formulas.bare_numbers import curve_of
from stepmark.grading.formulas.calculus import applied, put_in
from stepmark.grading.formulas.points import is_true, shared_points
from stepmark.grading.formulas.quantities import known_before
from stepmark.grading.formulas.reading import key_position
from stepmark.grading.formulas.rearranging import eliminate, limited, method_for
from stepmark.grading.formulas.statements import end_values
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.methods import Solved, Stated, laws_of

# The student's equations, each after the name of its step.
OwnEquations = tuple[tuple[str, Expr], ...]


@dataclass(frozen=True)
class _Curve:
    """A formula for a function, or for its `order`-th derivative."""

    function: str
    formula: Expr
    order: int = 0

    def put_into(self, problem: Problem, expr: Expr) -> Expr:
        def lowered(part: Expr) -> Expr:
            if part.op != "apply":
                return part
            if part.text != self.function or part.value < self.order:
                raise NoValue("a function in it has no formula")
            return replace(part, value=part.value - self.order)

        calls = rewrite(applied(expr, problem.variables), lowered)
        return tidy(limited(put_in(calls, {self.function: self.formula}, problem.variables)))


@lru_cache(maxsize=1024)
def _reading_of(problem: Problem, step: Step) -> tuple[str, tuple[Expr, ...]] | None:
    """The function that a number is read off, and the laws by which it is; none for a constant of it.

    The key may find T_L by an energy balance, but it is T(L) for all that, and so follows any T(x).
    """
    for earlier in _statements_before(problem, step):
        if isinstance(earlier.method, Stated) and step.name in earlier.method.constants:
            return earlier.method.equation.args[0].text, ()
    if place := end_values(shared_points(problem), step.name).get(step.name):
        return place.text, (node("=", name(step.name), place),)
    laws = laws_of(step.method)
    functions = {each for law in laws for each in law.names if each in problem.variables}
    return (functions.pop(), laws) if len(functions) == 1 else None


def _statements_before(problem: Problem, step: Step) -> list[Step]:
    steps = list(problem.steps.values())
    return [each for each in steps[: steps.index(step)] if isinstance(each.method, Stated)]


@lru_cache(maxsize=1024)
def steps_behind(problem: Problem, step: Step) -> tuple[Step, ...]:
    """The equations that make the function which a number is read off: its solutions and its conditions."""
    reading = _reading_of(problem, step)
    if reading is None:
        return ()
    about = (each for each in _statements_before(problem, step) if reading[0] in _key(each).equation.names)
    return tuple(each for each in about if _is_solution(problem, each) or key_position(problem, each.name))


def _key(step: Step) -> Stated:
    assert isinstance(step.method, Stated)
    return step.method


def _is_solution(problem: Problem, step: Step) -> bool:
    return bool(_key(step).constants) or curve_of(problem, step) is not None


def _conditions_applied(step: Step) -> list[Expr]:
    """The conditions from which the key finds a particular solution."""
    return [line for role, line in _key(step).derivation if role == "condition"]


@lru_cache(maxsize=4096)
def read_off(problem: Problem, step: Step, own: OwnEquations) -> tuple[Solved, tuple[str, ...]]:
    """A number as the student's `own` equations give it, and those among them that make a difference to it.

    With T = -q x²/(2k) + C1 x + C2, the condition T'(0) = 0 makes C1 zero whatever the other condition is,
    so a wrong one at x = L makes no difference to C1. Raises NoValue where the number is not fixed.
    """
    point = shared_points(problem).each[0]
    used = dict(own)
    solutions = [each for each in steps_behind(problem, step) if _is_solution(problem, each)]
    if solutions and solutions[-1].name in used:
        # A finished solution of the student's own takes the place of all that led to it.
        last = solutions[-1]
        if not _key(last).constants and not _constants(problem, used[last.name]):
            used = {last.name: used[last.name]}
    method = _method(problem, step, used)
    value = method.compute(point)
    for each in list(used):
        without = {key: equation for key, equation in used.items() if key != each}
        try:
            other = _method(problem, step, without).compute(point) if without else point[step.name]
        except NoValue:
            continue
        if math.isclose(value, other):
            used = without
    return method, tuple(used)


def _method(problem: Problem, step: Step, own: Mapping[str, Expr]) -> Solved:
    reading = _reading_of(problem, step)
    assert reading is not None
    laws, point = reading[1], shared_points(problem).each[0]
    curve, conditions = _own_problem(problem, step, own)
    constants = _fixed_constants(problem, curve, conditions)
    if step.name in constants:
        laws, equations = tuple(conditions), [node("=", name(step.name), constants[step.name])]
    else:
        # A constant that the conditions leave open may be a step with a value of its own.
        laws = laws or laws_of(step.method)
        curve = replace(curve, formula=tidy(limited(substitute(curve.formula, constants))))
        equations = [curve.put_into(problem, law) for law in laws]
    method = method_for(step, equations, known_before(problem, step.name), point)
    if not isinstance(method, Solved):
        raise NoValue("it has no formula")
    return replace(method, laws=laws)


def _own_problem(problem: Problem, step: Step, own: Mapping[str, Expr]) -> tuple[_Curve, list[Expr]]:
    """The latest formula for a function and the conditions on it: the student's, and else the key's."""
    behind = steps_behind(problem, step)
    stated = [each for each in behind if not _is_solution(problem, each)]
    theirs = {_key(each).equation: _at_ends(problem, each, own) for each in stated}
    curve, conditions = None, list(theirs.values())
    for each in behind:
        if each in stated:
            continue
        if key_conditions := _conditions_applied(each):
            conditions = [theirs.get(condition, condition) for condition in key_conditions]
        if each.name in own or not key_conditions:
            curve = _curve(problem, each, own)
    if curve is None:
        raise NoValue("the function has no formula")
    return curve, conditions


def _at_ends(problem: Problem, step: Step, own: Mapping[str, Expr]) -> Expr:
    """A condition, with T(L) where the student has written T_L for it."""
    if step.name not in own:
        return _key(step).equation
    return substitute(own[step.name], end_values(shared_points(problem), step.name))


def _curve(problem: Problem, step: Step, own: Mapping[str, Expr]) -> _Curve:
    key = applied(_key(step).equation, problem.variables)
    subject = key.args[0]
    plain = rewrite(own.get(step.name, key), lambda part: name(subject.text) if part == subject else part)
    formula = isolate(plain, subject.text)
    if formula is None or any(part.op == "apply" for part in formula.walk()):
        raise NoValue("it does not give the function")
    variable = problem.variables[subject.text]
    if variable in key.args[1].names and variable not in formula.names:
        raise NoValue("a flat curve shows no working")
    return _Curve(subject.text, formula, int(subject.value))


def _constants(problem: Problem, expr: Expr) -> list[str]:
    """The constants of integration in a tree. Those that the student has named start with a question mark."""
    stated = (each.method for each in problem.steps.values() if isinstance(each.method, Stated))
    keys = {constant for method in stated for constant in method.constants}
    return [each for each in expr.names if each in keys or each.startswith("?")]


def _fixed_constants(problem: Problem, curve: _Curve, conditions: list[Expr]) -> dict[str, Expr]:
    """Formulas for a curve's constants. Raises NoValue if the conditions contradict each other."""
    constants, point = _constants(problem, curve.formula), shared_points(problem).each[0]
    if not constants:
        return {}
    equations = [curve.put_into(problem, each) for each in conditions]
    found, left = eliminate(equations, constants, point)
    for equation in left:
        if not point.keys() >= set(equation.names) or not is_true(equation, [point]):
            raise NoValue("the conditions cannot all hold")
    return found
