"""The wrong formulas that a student might use for a step, each with one change from the right one."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import combinations, zip_longest
from random import Random

from stepmark.algebra.functions import INTEGRALS
from stepmark.algebra.plain import to_text
from stepmark.algebra.tree import Expr, name, node, number, substitute
from stepmark.exam.model import Question
from stepmark.problem.model import Step
from stepmark.problem.solving.methods import Bracketed, Method, Solved
from stepmark.units import Unit

# What sort of change it is, and the expression after it.
Change = tuple[str, Expr]

_CONFUSED_FUNCTIONS = {
    "ln": ("log10 for ln", "log10"),
    "log10": ("ln for log10", "ln"),
    "min": ("the other branch", "max"),
    "max": ("the other branch", "min"),
    "sin": ("another function", "cos"),
    "cos": ("another function", "sin"),
    "tanh": ("another function", "tan"),
    "ceil": ("another function", "floor"),
    "floor": ("another function", "ceil"),
}
_INVENTED_FACTORS = (0.6, 0.75, 1.25, 1.5, 3.0)
_INVENTED_POWERS = (0.25, 1 / 3, 0.5, 0.8, 2.0, 3.0, 4.0)


def changed_formulas(question: Question, step: Step, random: Random) -> list[tuple[str, Method]]:
    """Wrong methods for a step, each with a description, in random order.

    The sorts of change take turns, or the many factors of a long product would crowd out its one logarithm.
    """
    method = step.method
    if isinstance(method, Solved):
        branch, index = method.branch(question.variant.values)
        right = branch.roots[index]
    elif isinstance(method, Bracketed) and not method.inner:
        right = method.law
    else:
        return []
    by_sort: dict[str, list[tuple[str, Method]]] = {}
    for sort, expr in (*_changes(right, random), *_exchanges(right, question.task.problem.units)):
        wrong = replace(method, law=expr) if isinstance(method, Bracketed) else Solved(step.name, (), (expr,))
        by_sort.setdefault(sort, []).append((f"{sort}: {to_text(expr)}", wrong))
    groups = list(by_sort.values())
    random.shuffle(groups)
    for group in groups:
        random.shuffle(group)
    return [each for turn in zip_longest(*groups) for each in turn if each is not None]


def _changes(expr: Expr, random: Random) -> Iterator[Change]:
    """The expression with one change, at its top or anywhere below."""
    yield from _changes_at_top(expr, random)
    if expr.op == "column":
        return  # Reading a table elsewhere is another kind of error.
    for index, arg in enumerate(expr.args):
        is_exponent_or_variable = index == 1 and expr.op in ("^", *INTEGRALS)
        if is_exponent_or_variable and not (expr.op == "^" and arg.names):
            continue
        for sort, changed in _changes(arg, random):
            yield sort, replace(expr, args=(*expr.args[:index], changed, *expr.args[index + 1 :]))


def _changes_at_top(expr: Expr, random: Random) -> Iterator[Change]:
    if expr.op in _CONFUSED_FUNCTIONS:
        sort, other = _CONFUSED_FUNCTIONS[expr.op]
        yield sort, replace(expr, op=other)
    match expr.op, expr.args:
        case "+", (left, right):
            yield "term left out", left
            yield "term left out", right
            yield "wrong sign", node("-", left, right)
        case "-", (left, right):
            yield "term left out", left
            yield "term left out", node("neg", right)
            yield "wrong sign", node("+", left, right)
        case "*", (left, right):
            yield "factor left out", left
            yield "factor left out", right
        case "/", (top, bottom):
            yield "factor left out", top
            yield "ratio inverted", node("/", bottom, top)
        case "sqrt", (inside,):
            yield "root lost", inside
        case "^", (base, exponent):
            yield "power lost", base
            if not exponent.names:
                yield "wrong power", node("^", base, number(random.choice(_INVENTED_POWERS)))
        case "number", ():
            yield "wrong constant", replace(expr, value=expr.value * random.choice(_INVENTED_FACTORS))


def _exchanges(expr: Expr, units: Mapping[str, Unit]) -> Iterator[Change]:
    """Only symbols of one dimension are taken for each other, as two diameters are."""
    quantities = [each for each in expr.names if each in units]
    for first, second in combinations(quantities, 2):
        if units[first].dimension == units[second].dimension:
            yield "symbols exchanged", substitute(expr, {first: name(second), second: name(first)})
