"""Sees an equation as products of powers, so that the factors which stand between two terms can be read."""

import math
from collections import Counter
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Expr, evaluate

_SUMS = ("+", "-", "=", "neg")


@dataclass(frozen=True)
class Product:
    """Factors with their powers. A sum among them is stood for by one term, and a function is left out."""

    quantities: Mapping[Expr, float] = field(default_factory=dict)  # names, and numbers with units
    numbers: Mapping[float, float] = field(default_factory=dict)
    pi: float = 0.0
    whole: bool = True  # whether nothing has been left out

    def times(self, other: "Product", power: float = 1.0) -> "Product":
        quantities, numbers = Counter(self.quantities), Counter(self.numbers)
        quantities.update({key: own * power for key, own in other.quantities.items()})
        numbers.update({key: own * power for key, own in other.numbers.items()})
        return Product(
            {key: own for key, own in quantities.items() if own},
            {key: own for key, own in numbers.items() if own},
            self.pi + other.pi * power,
            self.whole and other.whole,
        )

    @property
    def coefficient(self) -> float:
        """The bare numbers multiplied out, without pi."""
        return math.exp(max(-700, min(700, sum(math.log(n) * power for n, power in self.numbers.items()))))


def _terms(expr: Expr) -> list[Expr]:
    if expr.op in _SUMS:
        return [term for arg in expr.args for term in _terms(arg)]
    return [] if expr.op == "number" and not expr.value else [expr]


def product_of(expr: Expr) -> Product:
    op, args = expr.op, expr.args
    if op == "name" or (op in ("number", "unit") and expr.text):
        return Product({expr: 1.0})
    if op == "pi":
        return Product(pi=1.0)
    if op == "number" and 0 < abs(expr.value) < math.inf:
        return Product(numbers={abs(expr.value): 1.0})
    if op in ("*", "/"):
        return product_of(args[0]).times(product_of(args[1]), 1 if op == "*" else -1)
    if op in ("sqrt", "^") and not (op == "^" and args[1].names):
        try:
            return Product().times(product_of(args[0]), 0.5 if op == "sqrt" else evaluate(args[1], {}))
        except NoValue:
            return Product(whole=False)
    terms = _terms(expr) if op in _SUMS else list(args) if op in ("abs", "min", "max") else []
    if op == "neg" and len(terms) == 1:
        return product_of(terms[0])
    return Product(whole=False).times(product_of(terms[0]) if terms else Product())


def ratios(expr: Expr) -> Iterator[Product]:
    """Each pure number that an equation holds: a term over another of its sum, or the angle in a sine."""
    inner = _terms(expr) if expr.op in _SUMS else list(expr.args)
    if expr.op in _SUMS:
        for term in inner[1:]:
            only = Product(whole=expr.op == "=" and len(inner) == 2)
            yield only.times(product_of(inner[0])).times(product_of(term), -1)
    elif expr.op in ("sin", "cos", "tan"):
        yield from (Product(whole=False).times(product_of(term)) for term in _terms(inner[0]))
    for part in inner:
        yield from ratios(part)
