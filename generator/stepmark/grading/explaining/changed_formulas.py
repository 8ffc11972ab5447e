"""The formulas that a student may have used in place of a step's own: each has one small change."""

from collections.abc import Iterator
from dataclasses import replace
from functools import lru_cache
from itertools import combinations, islice

from stepmark.algebra.functions import INTEGRALS
from stepmark.algebra.tree import Expr, name, node, number, substitute
from stepmark.grading.causes import ChangedFormula
from stepmark.grading.messages import Message
from stepmark.problem.model import Problem
from stepmark.problem.solving.methods import Solved

MAX_NODES = 120  # a longer formula is a solved system's, which no student writes out
_IN_PLACE_OF = {
    "ln": ("log10", Message.OTHER_LOGARITHM),
    "log10": ("ln", Message.OTHER_LOGARITHM),
    "sin": ("cos", Message.SINE_FOR_COSINE),
    "cos": ("sin", Message.SINE_FOR_COSINE),
    "min": ("max", Message.OTHER_BRANCH),
    "max": ("min", Message.OTHER_BRANCH),
}
_ONE = number(1)
Change = tuple[Expr, Message]


@lru_cache(maxsize=2048)
def changed_formulas(problem: Problem, solved: Solved, index: int) -> tuple[ChangedFormula, ...]:
    """The changes to the root of a solution that applies to the student's values."""
    root = solved.roots[index]
    parts = list(islice(root.walk(), MAX_NODES + 1))
    if len(parts) > MAX_NODES or any(part.op in INTEGRALS for part in parts):
        return ()
    changes = [*_anywhere(root), *_exchanges(problem, root), (node("/", _ONE, root), Message.RATIO_INVERTED)]
    changes += [(other, Message.OTHER_BRANCH) for other in solved.roots if other is not root]
    found: dict[Expr, ChangedFormula] = {}
    for formula, change in changes:
        # A formula with no symbol left, or with one symbol alone, is a number copied and shows no working.
        is_copy = not formula.names or (formula.op == "name" and change is not Message.OTHER_BRANCH)
        if formula not in found and formula != root and not is_copy:
            law = node("=", name(solved.unknown), formula)
            found[formula] = ChangedFormula(Solved(solved.unknown, (law,), (formula,)), change)
    return tuple(found.values())


def _anywhere(expr: Expr) -> Iterator[Change]:
    yield from _at_the_top(expr)
    # An exponent is changed as a whole, and the place at which a table is read is left to `tables`.
    inner = () if expr.op == "column" else expr.args[:1] if expr.op == "^" else expr.args
    for place, argument in enumerate(inner):
        for changed, change in _anywhere(argument):
            yield replace(expr, args=(*expr.args[:place], changed, *expr.args[place + 1 :])), change


def _at_the_top(expr: Expr) -> Iterator[Change]:
    op, args = expr.op, expr.args
    if op in ("+", "-"):
        yield args[0], Message.TERM_LEFT_OUT
        yield args[1] if op == "+" else node("neg", args[1]), Message.TERM_LEFT_OUT
        yield node("-" if op == "+" else "+", *args), Message.SIGN_CHANGED
    elif op == "*":
        yield from ((each, Message.FACTOR_LEFT_OUT) for each in args)
    elif op == "/":
        yield node("/", args[1], args[0]), Message.RATIO_INVERTED
        yield args[0], Message.FACTOR_LEFT_OUT
        yield node("/", _ONE, args[1]), Message.FACTOR_LEFT_OUT
    elif op in ("^", "sqrt"):
        yield args[0], Message.POWER_LEFT_OUT
        if op == "^" and args[1].op == "/":
            # Pr^1/3, keyed into a calculator, is Pr/3.
            top, bottom = args[1].args
            yield node("/", node("^", args[0], top), bottom), Message.BRACKETS_LEFT_OUT
    elif op == "neg":
        yield args[0], Message.SIGN_CHANGED
    elif op == "step":
        yield node("-", _ONE, expr), Message.OTHER_BRANCH
    elif op in _IN_PLACE_OF:
        other, change = _IN_PLACE_OF[op]
        yield replace(expr, op=other), change


def _exchanges(problem: Problem, root: Expr) -> Iterator[Change]:
    """Two symbols of one kind in each other's places, such as an inner and an outer diameter."""
    units = problem.units
    for first, second in combinations((each for each in root.names if each in units), 2):
        if units[first].dimension == units[second].dimension:
            yield substitute(root, {first: name(second), second: name(first)}), Message.SYMBOLS_EXCHANGED
