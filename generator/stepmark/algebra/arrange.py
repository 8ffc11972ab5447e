"""Rearranges trees as a person would on the board, keeping their groups and their order."""

from dataclasses import replace
from functools import reduce

from stepmark.algebra.tree import Expr, factors, node, number, rewrite

ZERO, ONE = number(0), number(1)
_GONE = Expr("unit")
_AT_ZERO = dict.fromkeys(("sin", "tan", "sinh", "tanh", "sqrt", "neg"), ZERO)
_AT_ZERO |= dict.fromkeys(("cos", "cosh", "exp"), ONE)
_INVERSES = {"exp": "ln", "ln": "exp"}
_INVERSES |= {name: f"a{name}" for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")}


def tidy(expr: Expr) -> Expr:
    """Drop zero terms and unit factors, cancel double signs, and flatten fractions of fractions."""
    return rewrite(expr, _tidy)


def as_written(expr: Expr) -> Expr:
    """The expression without the units that its law leaves unwritten."""

    def rule(part: Expr) -> Expr:
        if part.op == "unit" or (part.op in ("^", "sqrt") and part.args[0] == _GONE):
            return _GONE
        if _GONE not in part.args:
            return part
        if part.op == "*" or (part.op == "/" and part.args[1] == _GONE):
            return part.args[part.args[0] == _GONE]
        return replace(part, args=tuple(ONE if arg == _GONE else arg for arg in part.args))

    if not any(part.op == "unit" for part in expr.walk()):
        return expr
    written = rewrite(expr, rule)
    return ONE if written == _GONE else written


def _tidy(expr: Expr) -> Expr:
    op = expr.op
    if len(expr.args) == 1:
        (arg,) = expr.args
        if op == "neg" and arg.op == "neg":
            return arg.args[0]
        if op == "neg" and arg.op == "-":
            return _tidy(node("-", *arg.args[::-1]))
        return ZERO if (op, arg) == ("ln", ONE) else _AT_ZERO.get(op, expr) if arg == ZERO else expr
    if op in ("+", "-"):
        return _tidy_sum(op, *expr.args)
    if op in ("*", "/"):
        return _tidy_product(op, *expr.args)
    if op == "^":
        base, exponent = expr.args
        if (
            exponent == ONE
            or base == ONE
            or (base == ZERO and exponent.op == "number" and exponent.value > 0)
        ):
            return base
    return expr


def _tidy_sum(op: str, a: Expr, b: Expr) -> Expr:
    if b == ZERO:
        return a
    if a == ZERO:
        return b if op == "+" else _tidy(node("neg", b))
    if op == "-" and a == b:
        return ZERO
    if op == "-" and a.op in ("+", "-") and a.args[0] == b:
        return _tidy_sum(a.op, ZERO, a.args[1])
    if a.op == {"+": "-", "-": "+"}[op] and a.args[1] == b:
        return a.args[0]
    if b.op == "neg":
        return _tidy_sum("-" if op == "+" else "+", a, b.args[0])
    return node(op, a, b)


def _tidy_product(op: str, a: Expr, b: Expr) -> Expr:
    if b != ZERO and op == "/" and a == b:
        return ONE
    if ZERO in (a, b):
        return node(op, a, b) if op == "/" and b == ZERO else ZERO
    if b == ONE or (a == ONE and op == "*"):
        return a if b == ONE else b
    if "neg" in (a.op, b.op):
        inner = _tidy_product(op, a.args[0], b) if a.op == "neg" else _tidy_product(op, a, b.args[0])
        return inner.args[0] if inner.op == "neg" else node("neg", inner)
    if op == "/" and a.op == "/":
        return _tidy_product("/", a.args[0], _tidy_product("*", a.args[1], b))
    if op == "/" and b.op == "/":
        return _tidy_product("/", _tidy_product("*", a, b.args[1]), b.args[0])
    if op == "/" and a.op == "*" and b in a.args:
        return a.args[1] if a.args[0] == b else a.args[0]
    return node(op, a, b)


def split_constant(expr: Expr, variable: str) -> tuple[Expr, Expr]:
    """Two factors whose product is the expression: one free of the variable, and the rest."""
    if variable not in expr.names:
        return expr, ONE
    if expr.op not in ("*", "/"):
        return ONE, expr
    (a, x), (b, y) = (split_constant(arg, variable) for arg in expr.args)
    return _tidy(node(expr.op, a, b)), _tidy(node(expr.op, x, y))


def isolate(equation: Expr, unknown: str) -> Expr | None:
    """Undo one operation at a time around an unknown that stands once; None if that cannot be done.

    This gives the principal root only, so it serves to print a root that sympy has found.
    """
    if sum(part.op == "name" and part.text == unknown for part in equation.walk()) != 1:
        return None
    side, other = equation.args if unknown in equation.args[0].names else equation.args[::-1]
    while side.op != "name":
        if side.op == "*":
            # All the other factors go across at once, so that they keep their order.
            (holder,) = (each for each in factors(side) if unknown in each.names)
            others = (each for each in factors(side) if each is not holder)
            side = node("*", holder, reduce(lambda a, b: node("*", a, b), others))
        first = unknown in side.args[0].names
        rest = side.args[-1 if first else 0]
        undone = _undo(side.op, first, rest, other)
        if undone is None:
            return None
        side, other = side.args[0 if first else -1], undone
    return other


def _undo(op: str, first: bool, rest: Expr, other: Expr) -> Expr | None:
    if op in _INVERSES:
        return node(_INVERSES[op], other)
    if op == "^" and first:
        if rest == number(2):
            return node("sqrt", other)
        return node("^", other, _tidy(node("/", ONE, rest)))
    undone = {
        "neg": node("neg", other),
        "sqrt": node("^", other, number(2)),
        "log10": node("^", number(10), other),
        "+": node("-", other, rest),
        "-": node("+", rest, other) if first else node("-", rest, other),
        "*": node("/", other, rest),
        "/": node("*", other, rest) if first else node("/", rest, other),
        "^": node("/", node("ln", other), node("ln", rest)),
    }.get(op)
    return None if undone is None else _tidy(undone)
