"""Turns the numbers of a student's own paper, typed in place of symbols, back into those symbols."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import replace
from itertools import islice, product

from stepmark.algebra.tree import Expr, Value, name, node, number
from stepmark.exam.model import Question
from stepmark.grading.formulas.quantities import found_later, laws_of
from stepmark.grading.hints import ICE_POINT
from stepmark.problem.model import Step

MAX_RESTORATIONS = 200
# Three figures are within half of one per cent.
_ROUNDED = 0.005
EVERYDAY = frozenset({*map(float, range(13)), 16.0, 32.0, 0.25, 0.5, 0.75, 1.5, math.e})


def numerals(expr: Expr) -> list[float]:
    """The numbers in a tree from left to right, except for powers."""
    if expr.op == "number":
        return [expr.value]
    return [each for arg in expr.args[: 1 if expr.op in ("^", "diff") else None] for each in numerals(arg)]


def with_numerals(expr: Expr, fills: Iterator[Expr]) -> Expr:
    """The tree with each of its `numerals` replaced by the next of the fills."""
    if expr.op == "number":
        return next(fills)
    count = 1 if expr.op in ("^", "diff") else len(expr.args)
    return replace(expr, args=(*(with_numerals(arg, fills) for arg in expr.args[:count]), *expr.args[count:]))


def _constants(step: Step) -> set[float]:
    """The numbers that may stand in a step's formula as themselves."""
    return {*EVERYDAY, *(each for expr in laws_of(step) for each in numerals(expr))}


def meanings(question: Question, step: Step, own: Mapping[str, Value], expr: Expr) -> list[list[Expr]]:
    """For each of a tree's numerals, what it may stand for. `own` holds the student's other answers."""
    typed = numerals(expr)
    if not typed:
        return []
    problem, constants = question.task.problem, _constants(step)
    barred = {step.name, *found_later(problem, step)}
    known = [
        (key, shown, _ROUNDED if key in problem.steps else 1e-9)
        for key, value in (*question.variant.values.items(), *own.items())
        if isinstance(value, float) and key not in barred
        if not (key in problem.givens and problem.givens[key].hidden)
        for shown in {
            value,
            problem.units[key].from_si(value),
            *_cooler(problem.units[key].is_temperature, value),
        }
    ]
    found = []
    for value in typed:
        options = [number(value)] if value in constants else []
        options += [
            name(key) if shown > 0 else node("neg", name(key))
            for key, shown, share in known
            if shown and abs(value - abs(shown)) <= share * abs(shown)
        ]
        if abs(value - math.pi) < 0.002:
            options.append(Expr("pi"))
        if value in (273, ICE_POINT):
            # Every temperature is in kelvin already.
            options.append(number(0))
        found.append(list(dict.fromkeys(options)))
    return found


def _cooler(temperature: bool, value: float) -> tuple[float, ...]:
    """A temperature in degrees Celsius, and in kelvin as 273 gives it."""
    return (value - ICE_POINT, value - ICE_POINT + 273) if temperature else ()


def restorations(expr: Expr, options: list[list[Expr]]) -> Iterator[Expr]:
    """The tree with its numerals read in each of the ways, up to a limit."""
    for fills in islice(product(*options), MAX_RESTORATIONS):
        if (restored := with_numerals(expr, iter(fills))) != expr:
            yield restored
