"""Decides what the numbers in a wrong equation stand for, where no match with the key can settle it."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product

from stepmark.algebra.dimensions import dimension_of
from stepmark.algebra.tree import AlgebraError, Expr, Value, evaluate, node, number
from stepmark.exam.model import Question
from stepmark.grading.formulas.notation import Illegible
from stepmark.grading.formulas.numerals import EVERYDAY, MAX_RESTORATIONS, meanings, numerals, with_numerals
from stepmark.grading.formulas.quantities import known_before, laws_of
from stepmark.problem.model import Problem, Step
from stepmark.units import Dimension

# One of these suggests that the symbols beside it are not meant in SI.
_CONVERSIONS = frozenset({60.0, 100.0, 180.0, 360.0, 1e3, 3600.0, 1e6, 1e9, 1e-2, 1e-3, 1e-6, 1e-9})
_UNTRACED = "its numbers cannot be traced to the paper"


def in_symbols(question: Question, step: Step, equation: Expr, own: Mapping[str, Value]) -> Expr:
    """An equation with the paper's numbers turned back into their symbols. Raises Illegible if in doubt.

    On a paper with T_in = 50 °C, q = 1000 W/m³, L = 200 mm and h = 20 W/(m² K), `50 - 1000*0.2/20` becomes
    `T_in - q*L/h`. A number that is not on the paper stays as a coefficient, but only if the dimensions then
    balance: the 0.7 of `T_in + 0.7*q*L/h` does, and the 55 of `55 + q*L/h` does not.
    """
    problem, typed = question.task.problem, numerals(equation)
    if not typed:
        return equation
    has_symbols = any(each != step.name for each in equation.names)
    if has_symbols and _is_balanced(problem, equation) and _CONVERSIONS.isdisjoint(typed):
        return _with_zero_of_scale(problem, equation)
    options = _options(question, step, equation, own)
    traced = all(options)
    if any(value in _CONVERSIONS and not found for value, found in zip(typed, options, strict=True)):
        raise Illegible(_UNTRACED)
    options = [found or [number(value)] for value, found in zip(typed, options, strict=True)]
    if math.prod(map(len, options)) > MAX_RESTORATIONS:
        raise Illegible(_UNTRACED)

    # The likeliest readings are those that balance, and among them those most like the key.
    by_rank: dict[tuple[bool, int], list[Sequence[Expr]]] = {}
    usual = _usual_fills(step, has_symbols)
    for fills in product(*options):
        restored = with_numerals(equation, iter(fills))
        balanced = _is_balanced(problem, restored)
        if balanced or (traced and not _has_number_without_unit(problem, restored)):
            by_rank.setdefault((balanced, sum(fill in usual for fill in fills)), []).append(fills)
    if not by_rank:
        raise Illegible(_UNTRACED)
    first, *others = by_rank[max(by_rank)]
    if not all(_are_alike(first, other, question.variant.values) for other in others):
        raise Illegible("a number in it may stand for two things")
    return _with_zero_of_scale(problem, with_numerals(equation, iter(first)))


def _options(question: Question, step: Step, equation: Expr, own: Mapping[str, Value]) -> list[list[Expr]]:
    """What each number may stand for. Someone who has typed k does not also type its value."""
    allowed = known_before(question.task.problem, step.name).difference(equation.names)
    return [
        [option for option in found if allowed.issuperset(option.names)]
        for found in meanings(question, step, own, equation)
    ]


def _usual_fills(step: Step, has_symbols: bool) -> set[Expr]:
    """The key's symbols and numbers; and, in a formula that is written in symbols, any everyday number."""
    usual = {part for law in laws_of(step) for part in law.walk() if part.op in ("name", "number", "pi")}
    if has_symbols:
        usual.update(map(number, EVERYDAY))
    return usual


def _are_alike(fills: Sequence[Expr], others: Sequence[Expr], values: Mapping[str, Value]) -> bool:
    pairs = zip(fills, others, strict=True)
    return all(math.isclose(evaluate(one, values), evaluate(other, values)) for one, other in pairs)


def _dimension(problem: Problem, expr: Expr) -> Dimension | None:
    """Raises AlgebraError for a mismatch, or for a constant of the student's own, which has no unit."""
    if not problem.units.keys() >= set(expr.names):
        raise AlgebraError("a symbol has no unit")
    known = {each: problem.units[each].dimension for each in expr.names}
    known |= {each: problem.units[each].dimension for each in problem.variables.values()}
    return dimension_of(expr, known, problem.variables)


def _is_balanced(problem: Problem, equation: Expr) -> bool:
    try:
        _dimension(problem, equation)
    except AlgebraError:
        return False
    return True


def _is_pure(problem: Problem, expr: Expr) -> bool:
    try:
        dimension = _dimension(problem, expr)
    except AlgebraError:
        return False
    return dimension is None or dimension.is_one


def _has_number_without_unit(problem: Problem, equation: Expr) -> bool:
    """Whether a number is added to a quantity or set equal to one, as in `T_in + 12`.

    Nothing says what unit it is in, or where it came from. The 1 of `1 + h*L` is only a pure number.
    """
    for part in equation.walk():
        if part.op not in ("+", "-", "="):
            continue
        harmless = {0.0} if part.op == "=" else {0.0, 1.0}
        for term, other in (part.args, part.args[::-1]):
            is_number = not term.names and not harmless.issuperset(numerals(term))
            if is_number and not _is_pure(problem, other):
                return True
    return False


def _with_zero_of_scale(problem: Problem, equation: Expr) -> Expr:
    """Where the paper gives T in °C, the condition `T(0) = 0` means 0 °C."""
    left, right = equation.args
    if left.op != "apply" or left.value or right != number(0):
        return equation
    unit = problem.units[left.text]
    if not unit.offset:
        return equation
    return node("=", left, replace(number(unit.to_si(0)), text=unit.text))
