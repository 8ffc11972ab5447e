"""Puts each solved value back into the equations that it came from."""

from collections.abc import Iterator
from contextlib import suppress

from stepmark.algebra.functions import INTEGRALS, NoValue
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Expr, Values, evaluate, name, node
from stepmark.checks.findings import Finding
from stepmark.checks.sample import Sample
from stepmark.problem.model import Problem
from stepmark.problem.solving.methods import Bracketed, Method, Solved, laws_of

_SLACK = 1e-7
# Quadrature is slow, and less exact.
_SLACK_OF_INTEGRALS = 1e-5
_VARIANTS_INTEGRATED = 100


def check_equations(sample: Sample) -> Iterator[Finding]:
    """Finds a spurious root, a bracket that holds a pole, or a `result` that is right only in places."""
    for step in sample.task.steps:
        for method in (step.method, *(other.method for other in step.rubric.also)):
            if not isinstance(method, Solved | Bracketed):
                continue
            laws = method.equations if isinstance(method, Solved) else laws_of(method)
            slow = any(part.op in INTEGRALS for law in laws for part in law.walk())
            tried = sample.distinct[:_VARIANTS_INTEGRATED] if slow else sample.distinct
            slack = _SLACK_OF_INTEGRALS if slow else _SLACK
            for variant in tried:
                if law := _broken(sample.problem, method, variant.values, method is step.method, slack):
                    yield Finding(
                        f"step {step.name}: the solved value does not satisfy {to_text(law)}"
                        f"{sample.instance(variant)}; check root:, between:, result: and the givens' ranges",
                        step.place,
                    )
                    break


def _broken(problem: Problem, method: Method, values: Values, is_key: bool, slack: float) -> Expr | None:
    """The first equation that the method's value does not satisfy."""
    assert isinstance(method, Solved | Bracketed)
    point = dict(values)
    try:
        if not is_key:
            point[method.unknown] = method.compute(values)
    except NoValue:
        return None
    if isinstance(method, Bracketed):
        point = method.at(point, point[method.unknown]) | point
        return next((law for law in laws_of(method) if not _holds(law, point, slack)), None)
    solved, root = method.branch(values)
    if solved.equations == (node("=", name(solved.unknown), solved.roots[root]),):
        return None
    # Names with no value cancel out, so any value will do for them that is within their range.
    for index, symbol in enumerate(s for s in problem.symbols.values() if s.name not in values):
        point[symbol.name] = 0.7 + 0.1 * index
        with suppress(NoValue, KeyError):
            if symbol.between:
                point[symbol.name] = sum(evaluate(end, values) for end in symbol.between) / 2
    try:
        others = solved.eliminated[root] if solved.eliminated else {}
        point |= {other: evaluate(formula, point) for other, formula in others.items() if other not in values}
    except NoValue:
        return solved.equations[0]
    return next((law for law in solved.equations if not _holds(law, point, slack)), None)


def _holds(equation: Expr, point: Values, slack: float) -> bool:
    left, right = equation.args
    try:
        gap = abs(evaluate(left, point) - evaluate(right, point))
        return gap == 0 or gap <= slack * (_size(left, point) + _size(right, point))
    except NoValue:
        return False


def _size(expr: Expr, point: Values) -> float:
    """How large an expression would be if none of its terms cancelled, which sets the scale of its noise."""
    if expr.op in ("+", "-", "neg"):
        return sum(_size(arg, point) for arg in expr.args)
    if expr.op == "*":
        return _size(expr.args[0], point) * _size(expr.args[1], point)
    if expr.op == "/":
        return _size(expr.args[0], point) / abs(evaluate(expr.args[1], point))
    # A function such as sin(x) or ln(x) can itself be zero, with noise of the order of one part.
    floor = 1.0 if expr.op in ("sin", "cos", "tan", "cot", "ln", "log10", "J0", "J1", "Y0", "Y1") else 0.0
    return max(abs(evaluate(expr, point)), floor)
