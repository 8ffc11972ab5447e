"""An expression as a tree that keeps its author's order, and its value for given names."""

import math
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from stepmark.algebra.functions import INTEGRALS, OPERATIONS, NoValue, integrate

Value = float | bool | str
Values = Mapping[str, Any]


class AlgebraError(ValueError):
    """An expression that cannot be used. The message says why and what to write."""


@dataclass(frozen=True)
class Expr:
    """One node. `op` is an operator or function of `functions.OPERATIONS`, or one of these:

    - `number`: `value` in SI, with `text` the unit it was written in, if any; `pi`
    - `name` and `word` (a quoted string), in `text`
    - `apply`: the `value`-th derivative of the unknown function `text`, at `args[0]` if there is one
    - `unit`: one of the unit `text`, `value` in SI, which a law leaves unwritten, as -log10(c) does mol/L
    - `column`: the table column `text`, read at `args` by its `reader`
    - `diff` (expression, variable, order); `integral` and `quadrature` (integrand, variable, low, high)
    - `limits` (antiderivative, low, high), which is only ever printed
    """

    op: str
    args: tuple["Expr", ...] = ()
    value: float = 0.0
    text: str = ""
    reader: Callable[..., float] | None = None

    def __hash__(self) -> int:
        return self._hash

    @cached_property
    def _hash(self) -> int:
        return hash((self.op, self.args, self.value, self.text))

    @cached_property
    def names(self) -> tuple[str, ...]:
        """The names that the expression needs values for, in order of first appearance."""
        own = [self.text] if self.op in ("name", "apply") else []
        inner = [arg.names for arg in self.args]
        if self.op in INTEGRALS:
            inner = [tuple(n for n in inner[0] if n != self.args[1].text), *inner[2:]]
        return tuple(dict.fromkeys(own + [n for names in inner for n in names]))

    @cached_property
    def compute(self) -> Callable[[Values], Any]:
        """The expression as nested closures: built once, and free of generated code."""
        return _closure(self)

    def walk(self) -> Iterator["Expr"]:
        """This node and all below it."""
        yield self
        for arg in self.args:
            yield from arg.walk()


def number(value: float) -> Expr:
    return Expr("number", value=float(value))


def name(text: str) -> Expr:
    return Expr("name", text=text)


def node(op: str, *args: Expr) -> Expr:
    return Expr(op, args)


def factors(expr: Expr) -> list[Expr]:
    """The factors of a product, however it is bracketed."""
    return [factor for arg in expr.args for factor in factors(arg)] if expr.op == "*" else [expr]


def rewrite(expr: Expr, rule: Callable[[Expr], Expr]) -> Expr:
    """Apply a rule to every node, from the leaves up."""
    return rule(replace(expr, args=tuple(rewrite(arg, rule) for arg in expr.args)) if expr.args else expr)


def substitute(expr: Expr, replacements: Mapping[str, Expr]) -> Expr:
    """Replace names, all at once. An integral's own variable is left alone inside it."""
    if expr.op == "name":
        return replacements.get(expr.text, expr)
    args = tuple(substitute(arg, replacements) for arg in expr.args)
    if expr.op in INTEGRALS:
        body, variable = expr.args[:2]
        outer = {key: value for key, value in replacements.items() if key != variable.text}
        args = (substitute(body, outer), variable, *args[2:])
    return replace(expr, args=args)


def evaluate(expr: Expr, values: Values) -> float:
    """The expression's value in SI. Raises NoValue where it is complex, infinite or undefined."""
    result: float = _run(expr, values)
    if not math.isfinite(result):
        raise NoValue("the result is infinite")
    return result


def holds(condition: Expr, values: Values) -> bool:
    """Whether a condition is true. Raises NoValue where one of its sides has no value."""
    return bool(_run(condition, values))


def _run(expr: Expr, values: Values) -> Any:
    try:
        return expr.compute(values)
    except ZeroDivisionError:
        raise NoValue("the result is infinite (a division by zero)") from None
    except OverflowError:
        raise NoValue("the result is infinite (too large)") from None
    except ValueError:
        raise NoValue("the result is complex or undefined (such as a root of a negative number)") from None


def _closure(expr: Expr) -> Callable[[Values], Any]:
    op, text = expr.op, expr.text
    parts = [arg.compute for arg in expr.args]
    if op == "name":
        return lambda values: values[text]
    if op in ("number", "unit", "word", "pi"):
        constant = {"word": text, "pi": math.pi}.get(op, expr.value)
        return lambda _: constant
    if op in INTEGRALS:
        body, _, low, high = parts
        variable = expr.args[1].text
        return lambda values: integrate(lambda x: body({**values, variable: x}), low(values), high(values))
    function = expr.reader or OPERATIONS.get(op)
    if function is None:
        raise NoValue("a derivative or an unknown function has no numeric value")
    first, last = parts[0], parts[-1]
    if len(parts) == 1:
        return lambda values: function(first(values))
    if len(parts) == 2:
        return lambda values: function(first(values), last(values))
    return lambda values: function(*(part(values) for part in parts))


def to_data(expr: Expr) -> list[Any]:
    """The tree as JSON data."""
    return [expr.op, [to_data(arg) for arg in expr.args], expr.value, expr.text]


def from_data(data: list[Any]) -> Expr:
    op, args, value, text = data
    return Expr(op, tuple(map(from_data, args)), value, text)
