"""Follows a wrong equation through: whether a later one is what the student's own equations lead to."""

from collections.abc import Mapping

from stepmark.algebra.arrange import isolate
from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, Values, evaluate, name, node, rewrite
from stepmark.grading.formulas.calculus import applied, put_in
from stepmark.grading.formulas.points import NUDGE, Outcome, Points, Trial, is_true, try_out
from stepmark.grading.formulas.statements import is_solution, settle, starting_point
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.methods import Solved, Stated


def follows(points: Points, step: Step, equation: Expr, own: Mapping[str, Expr]) -> bool:
    """Whether an equation is right, given the student's `own` earlier ones in place of the key's, by step."""
    problem = points.problem
    earlier = [each for each in problem.steps.values() if each.name in problem.ancestors[step.name]]
    try:
        functions, conditions = _own_problem(problem, earlier, own)
        if not functions:
            return False
        known = {*problem.givens, *(each.name for each in earlier)} - set(_constants(functions, problem))
        settled: list[Values] = []
        for index, point in enumerate(points.each):
            values, _ = starting_point(problem, point, index, known)
            free = _constants(functions, problem)
            values |= {each: values.get(each) or 1.0 for each in free}
            binding = [put_in(each, functions, problem.variables) for each in conditions] if free else []
            if len(binding) != len(free):
                return False
            settled.append(settle(binding, values, free, 0))
        if isinstance(step.method, Stated):
            return is_solution(step.method) and _is_their_curve(
                problem, step.method, equation, functions, settled
            )
        return _is_their_value(problem, step, equation, functions, settled)
    except (NoValue, KeyError):
        return False


def _own_problem(
    problem: Problem, earlier: list[Step], own: Mapping[str, Expr]
) -> tuple[dict[str, Expr], list[Expr]]:
    """The student's latest form of each function, and the conditions that fix its constants."""
    functions, conditions = {}, []
    for step in earlier:
        method = step.method
        if not isinstance(method, Stated):
            continue
        if not is_solution(method):
            conditions.append(own.get(step.name) or applied(method.equation, problem.variables))
        elif step.name in own:
            functions[method.equation.args[0].text] = _curve(method, own[step.name])
        elif method.constants:
            functions[method.equation.args[0].text] = method.equation.args[1]
    return functions, conditions


def _curve(method: Stated, equation: Expr) -> Expr:
    """The formula for a function that an equation gives."""
    function = method.equation.args[0]
    solution = isolate(
        rewrite(equation, lambda p: name(function.text) if p == function else p), function.text
    )
    if solution is None or any(part.op == "apply" for part in solution.walk()):
        raise NoValue("it does not give the function")
    return solution


def _constants(functions: Mapping[str, Expr], problem: Problem) -> list[str]:
    stated = (step.method for step in problem.steps.values() if isinstance(step.method, Stated))
    constants = {each for method in stated for each in method.constants}
    names = (each for curve in functions.values() for each in curve.names)
    return list(dict.fromkeys(each for each in names if each in constants or each.startswith("?")))


def _is_their_curve(
    problem: Problem, method: Stated, equation: Expr, functions: Mapping[str, Expr], settled: list[Values]
) -> bool:
    """A flat curve shows no working, and one that still holds constants has not been solved."""
    function, curve = method.equation.args[0].text, _curve(method, equation)
    if problem.variables[function] not in curve.names or _constants({function: curve}, problem):
        return False
    return is_true(node("=", curve, functions[function]), settled, 1e-7)


def _is_their_value(
    problem: Problem, step: Step, equation: Expr, functions: Mapping[str, Expr], settled: list[Values]
) -> bool:
    """For a number that is read off a function, such as its value at one end or its integral."""
    laws = step.method.laws if isinstance(step.method, Solved) else ()
    if len(laws) != 1 or laws[0].args[0] != name(step.name) or functions.keys().isdisjoint(laws[0].names):
        return False
    formula = put_in(applied(laws[0].args[1], problem.variables), functions, problem.variables)
    trials: list[Trial] = []
    for point in settled:
        if not (value := evaluate(formula, point)):
            return False
        on, near, far = ({**point, step.name: value * (1 + n * NUDGE)} for n in range(3))
        trials.append((on, near, far))
    return try_out(equation, trials) is Outcome.RIGHT
