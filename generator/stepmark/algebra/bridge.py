"""Builds sympy expressions from our trees, node by node, and turns sympy's results back into trees."""

import math
import operator
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction
from functools import reduce
from typing import Any

import sympy

from stepmark.algebra.tree import AlgebraError, Expr, name, node, number

_SAME_NAME: tuple[str, ...] = ("exp", "erf", "erfc", "sin", "cos", "tan", "cot", "asin", "acos", "atan")
_SAME_NAME += ("sinh", "cosh", "tanh", "asinh", "acosh", "atanh")
_FUNCTIONS = {word: getattr(sympy, word) for word in _SAME_NAME}
_FUNCTIONS |= {"ln": sympy.log, "abs": sympy.Abs, "min": sympy.Min, "max": sympy.Max}
_FUNCTIONS |= {"atan2": sympy.atan2, "ceil": sympy.ceiling, "floor": sympy.floor, "sign": sympy.sign}
_BESSEL = {"I": sympy.besseli, "K": sympy.besselk, "J": sympy.besselj, "Y": sympy.bessely}
_OPERATORS: dict[str, Callable[..., Any]] = {
    "+": operator.add,
    "-": operator.sub,
    "=": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "^": operator.pow,
    "neg": operator.neg,
    "sqrt": sympy.sqrt,
    "log10": lambda x: sympy.log(x, 10),
    "step": lambda x: sympy.Heaviside(x, 1),
    "norminv": lambda p: sympy.sqrt(2) * sympy.erfinv(2 * p - 1),
    "diff": sympy.diff,
    "pi": lambda: sympy.pi,
    "quadrature": lambda body, variable, low, high: sympy.Integral(body, (variable, low, high)),
    **_FUNCTIONS,
}


def to_sympy(expr: Expr, symbols: Mapping[str, Any]) -> Any:
    """The tree in sympy, with exact numbers. An equation becomes its left side minus its right."""
    args = [to_sympy(arg, symbols) for arg in expr.args]
    if expr.op in ("number", "unit"):
        return sympy.oo if math.isinf(expr.value) else sympy.Rational(Fraction(repr(expr.value)))
    if expr.op == "name":
        return symbols[expr.text]
    if expr.op == "apply":
        function = symbols[expr.text]
        derivative = function.diff(function.args[0], int(expr.value))
        return derivative.subs(function.args[0], args[0]) if args else derivative
    if expr.op in _OPERATORS:
        return _OPERATORS[expr.op](*args)
    if expr.op[0] in _BESSEL:
        return _BESSEL[expr.op[0]](int(expr.op[1]), *args)
    raise AlgebraError(f"{expr.op}() cannot be used here")


def from_sympy(expr: Any, order: Sequence[str]) -> Expr:
    """A sympy result as a tree whose terms and factors follow `order`, the names as the author wrote them."""

    def rank(part: Any) -> tuple[int, list[int]]:
        places = sorted(order.index(s.name) if s.name in order else len(order) for s in part.free_symbols)
        return (bool(places), places)

    def product(factors: list[Any]) -> Expr:
        ordered = sorted(factors, key=lambda f: (bool(f.is_Function), bool(f.is_Add), rank(f)))
        return reduce(lambda a, b: node("*", a, b), map(convert, ordered)) if factors else number(1)

    def negative(part: Any) -> bool:
        return bool(part.as_coeff_Mul()[0].is_negative)

    def convert(part: Any) -> Expr:
        if part.is_Symbol:
            return name(part.name)
        if part.is_Add:
            terms = sorted(part.args, key=rank)
            lead = next((term for term in terms if not negative(term)), terms[0])
            total = convert(lead)
            for term in (term for term in terms if term is not lead):
                total = (
                    node("-", total, convert(-term)) if negative(term) else node("+", total, convert(term))
                )
            return total
        if negative(part):
            return node("neg", convert(-part))
        if part.is_Integer or (part.is_Rational and part.q > 12):
            return number(float(part))
        if part.is_Rational:
            return node("/", number(part.p), number(part.q))
        if part.is_Mul or (part.is_Pow and negative(part.exp)):
            return fraction(part)
        if part.is_Pow:
            base = convert(part.base)
            return node("sqrt", base) if part.exp == sympy.S.Half else node("^", base, convert(part.exp))
        return _function(part, convert)

    def fraction(part: Any) -> Expr:
        top, bottom = [], []
        for factor in sympy.Mul.make_args(part):
            if factor.is_Rational and factor.q <= 12:
                top += [sympy.Integer(factor.p)] * (factor.p != 1)
                bottom += [sympy.Integer(factor.q)] * (factor.q != 1)
            elif factor.is_Pow and negative(factor.exp):
                bottom.append(factor.base**-factor.exp)
            else:
                top.append(factor)
        return node("/", product(top), product(bottom)) if bottom else product(top)

    return convert(expr)


def _function(part: Any, convert: Callable[[Any], Expr]) -> Expr:
    if part in (sympy.pi, sympy.E):
        return Expr("pi") if part == sympy.pi else node("exp", number(1))
    if part.func == sympy.Heaviside:
        return node("step", convert(part.args[0]))
    for word, function in _FUNCTIONS.items():
        if part.func == function:
            return node(word, *map(convert, part.args))
    for letter, function in _BESSEL.items():
        if part.func == function and part.args[0] in (0, 1):
            return node(f"{letter}{part.args[0]}", convert(part.args[1]))
    raise AlgebraError("sympy finds no closed form in real, elementary functions")
