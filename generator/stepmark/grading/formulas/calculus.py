"""Takes derivatives of trees and puts functions in, so that a condition or an ODE is plain arithmetic."""

from collections.abc import Mapping
from dataclasses import replace
from functools import cache, lru_cache

from stepmark.algebra.parse import parse_expression
from stepmark.algebra.tree import Expr, name, node, number, rewrite, substitute
from stepmark.grading.formulas.notation import Illegible

MAX_ORDER = 4
# A derivative of a bracket grows quickly, so what a student may put in one is kept small.
MAX_OPERATORS, MAX_OPERAND = 2, 30
_ZERO, _ONE = number(0), number(1)
_SLOPES = {
    "neg": "-1",
    "sqrt": "1/(2*sqrt(u))",
    "abs": "u/abs(u)",
    "exp": "exp(u)",
    "ln": "1/u",
    "log10": "1/(u*ln(10))",
    "erf": "2*exp(-u^2)/sqrt(pi)",
    "erfc": "-2*exp(-u^2)/sqrt(pi)",
    "sin": "cos(u)",
    "cos": "-sin(u)",
    "tan": "1/cos(u)^2",
    "cot": "-1/sin(u)^2",
    "sinh": "cosh(u)",
    "cosh": "sinh(u)",
    "tanh": "1/cosh(u)^2",
    "I0": "I1(u)",
    "K0": "-K1(u)",
    "J0": "-J1(u)",
    "Y0": "-Y1(u)",
    "I1": "I0(u) - I1(u)/u",
    "K1": "-K0(u) - K1(u)/u",
    "J1": "J0(u) - J1(u)/u",
    "Y1": "Y0(u) - Y1(u)/u",
}


@cache
def _slope(function: str) -> Expr:
    if function not in _SLOPES:
        raise Illegible(f"the derivative of {function} cannot be checked")
    return parse_expression(_SLOPES[function])


def _times(a: Expr, b: Expr) -> Expr:
    return _ZERO if _ZERO in (a, b) else a if b == _ONE else node("*", a, b)


def _plus(a: Expr, b: Expr) -> Expr:
    return b if a == _ZERO else a if b == _ZERO else node("+", a, b)


def derivative(expr: Expr, variable: str) -> Expr:
    """The derivative of a tree in which every unknown function has its argument."""
    if variable not in expr.names:
        return _ZERO
    if expr.op == "name":
        return _ONE
    a, b = expr.args[0], expr.args[-1]
    da = derivative(a, variable)
    if expr.op == "apply":
        return _times(replace(expr, value=expr.value + 1), da)
    if expr.op not in ("+", "-", "*", "/", "^"):
        return _times(substitute(_slope(expr.op), {"u": a}), da)
    db = derivative(b, variable)
    if expr.op in ("+", "-"):
        return node(expr.op, da, db)
    if expr.op == "*":
        return _plus(_times(b, da), _times(a, db))
    if expr.op == "/":
        return node("/", node("-", da, _times(expr, db)), b)
    lowered = _ONE if b == _ONE else node("*", b, node("^", a, _lower(b)))
    return _plus(_times(lowered, da), _times(node("*", expr, node("ln", a)), db))


def _lower(exponent: Expr) -> Expr:
    return number(exponent.value - 1) if exponent.op == "number" else node("-", exponent, _ONE)


def check_size(expr: Expr) -> None:
    """Refuse a typed tree whose derivatives would be too large to take."""
    operators = [part for part in expr.walk() if part.op == "diff"]
    calls = [part for part in expr.walk() if part.op == "apply"]
    if (
        len(operators) > MAX_OPERATORS
        or any(len(list(part.walk())) > MAX_OPERAND for part in operators)
        or any(part.value > MAX_ORDER for part in calls)
        or any(inner.op in ("apply", "diff") for part in calls for arg in part.args for inner in arg.walk())
    ):
        raise Illegible("its functions and derivatives are nested too deeply")


def applied(expr: Expr, variables: Mapping[str, str]) -> Expr:
    """The tree with an argument for every unknown function, and derivatives of those functions alone."""

    def rule(part: Expr) -> Expr:
        if part.op in ("name", "apply") and part.text in variables and not part.args:
            return Expr("apply", (name(variables[part.text]),), part.value, part.text)
        if part.op == "diff":
            return _repeated(part.args[0], part.args[1].text, int(part.args[2].value))
        return part

    return rewrite(expr, rule)


@lru_cache(maxsize=1024)
def _repeated(expr: Expr, variable: str, order: int) -> Expr:
    return derivative(_repeated(expr, variable, order - 1), variable) if order else expr


def put_in(expr: Expr, solutions: Mapping[str, Expr], variables: Mapping[str, str]) -> Expr:
    """Replace each unknown function of an `applied` tree by its solution."""

    def rule(part: Expr) -> Expr:
        if part.op != "apply":
            return part
        variable = variables[part.text]
        return substitute(
            _repeated(solutions[part.text], variable, int(part.value)), {variable: part.args[0]}
        )

    return rewrite(expr, rule)
