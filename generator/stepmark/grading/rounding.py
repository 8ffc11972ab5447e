"""The numbers that right working gives when it is rounded, though they lie outside the tolerance."""

import math
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from stepmark.algebra.functions import TRANSCENDENTAL, NoValue
from stepmark.algebra.tree import Expr, evaluate, number, rewrite
from stepmark.exam.rounding import FIGURES_ASKED, to_figures
from stepmark.grading.recompute import Plan, Target, Way, Work, half_last_place
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.methods import Solved
from stepmark.problem.solving.tolerance import aligned, is_count
from stepmark.units import round_figures
from stepmark.units.typed import Number

_NEAR = 5  # tolerances, within which a wrong number is a near miss
_SLACK = 1 + 1e-9


def key_rounded(step: Step, read: Number, value: float, key: Target) -> Target | None:
    """A target for the key's own value, rounded. Under a tolerance of 0.1 %, 1.23 is right for 1.234."""
    off = abs(aligned(step, value, float(key.value)) - float(key.value))
    if is_count(step) or off > _SLACK * _last_place(step, read):
        return None
    return replace(key, width=_SLACK * off, rounded=True)


def rounded_as_asked(work: Work, step: Step, read: Number, value: float, own: Target) -> Target | None:
    """A target for a number that is right once it, and the steps with no answer, have three figures.

    If y = 1.2214 is kept as 1.22, then 0.0200 is right for y - 1.2. Anything from there to 0.0214 is right
    too, since the student may keep more figures.
    """
    if is_count(step):
        return None
    right, plan = float(own.value), work.plan(step, Way(work.known))
    off = aligned(step, value, right) - right
    low = high = 0.0
    if blank := _blank_numbers(work, step, plan):
        with suppress(NoValue):
            together = _result(work, step, plan, dict.fromkeys(blank, FIGURES_ASKED)) - right
            if abs(off) <= _NEAR * max(own.width, abs(together)):
                shifts = [_result(work, step, plan, {name: FIGURES_ASKED}) - right for name in blank]
                low = min(together, sum(each for each in shifts if each < 0))
                high = max(together, sum(each for each in shifts if each > 0))
    slack = _SLACK * (_last_place(step, read) + own.rounding)
    if low - slack <= off <= high + slack:
        return replace(own, width=_SLACK * abs(off), rounded=True)
    return None


def rounded_too_early(work: Work, step: Step, read: Number, value: float, own: Target) -> Target | None:
    """A target for a near miss that comes of keeping two figures of a given, a step or a power.

    A loan's payment of 1,854.02 becomes 1,865.67 if its discount factor 0.3258 is taken as 0.33.
    """
    right, plan = float(own.value), work.plan(step, Way(work.known))
    value = aligned(step, value, right)
    if is_count(step) or abs(value - right) > _NEAR * own.width:
        return None
    slack = _SLACK * (_last_place(step, read) + own.rounding)
    if any(abs(value - each) <= slack for each in _two_figure_results(work, step, plan)):
        return replace(own, width=_SLACK * abs(value - right), rounded=True)
    return None


def _two_figure_results(work: Work, step: Step, plan: Plan) -> Iterator[float]:
    blank = _blank_numbers(work, step, plan)
    for names in ([blank] if len(blank) > 1 else []) + [[name] for name in blank]:
        with suppress(NoValue):
            yield _result(work, step, plan, dict.fromkeys(names, 2))
    for name in plan.stated:
        if isinstance(value := work.values[name], float) and not work.problem.units[name].is_temperature:
            with suppress(NoValue):
                yield work.run(plan, {name: rounded(value, work.problem.units[name], 2)})[step.name]
    if not isinstance(method := plan.chain[step.name], Solved):
        return
    with suppress(NoValue):
        values = work.run(plan, {})
        solved, index = method.branch(values)
        root = solved.roots[index]
        for part in root.walk():
            if part is not root and part.op in ("^", "sqrt", *TRANSCENDENTAL):
                yield _with_part_rounded(root, part, values)


def _with_part_rounded(root: Expr, part: Expr, values: Mapping[str, Any]) -> float:
    try:
        short = number(round_figures(evaluate(part, values), 2))
        return evaluate(rewrite(root, lambda each: short if each == part else each), values)
    except (NoValue, KeyError):  # A part of an integral has no value by itself.
        return math.inf


def _blank_numbers(work: Work, step: Step, plan: Plan) -> list[str]:
    steps = work.problem.steps
    return [name for name in plan.chain if name != step.name and steps[name].kind is Kind.NUMBER]


def _result(work: Work, step: Step, plan: Plan, figures: Mapping[str, int]) -> float:
    """The step's value, when some steps before it are rounded to so many figures before they are used."""
    values = dict(work.values)
    for name, method in plan.chain.items():
        values[name] = method.compute(values)
        if name in figures:
            values[name] = _shortened(work.problem.steps[name], values[name], figures[name])
    return float(values[step.name])


def _shortened(step: Step, value: float, figures: int) -> float:
    if figures == FIGURES_ASKED or is_count(step):
        return to_figures(step, value)
    return rounded(value, step.unit, figures, 1.0 if step.unit.is_temperature else None)


def _last_place(step: Step, read: Number) -> float:
    """Half a unit in the last place that was written or, if that is finer, that was asked for. In SI."""
    half = half_last_place(read.written, max(read.figures or 0, FIGURES_ASKED))
    if step.unit.is_temperature:
        return min(half, 0.05) * (1.0 if read.other_unit else step.unit.scale)
    if read.other_unit and read.value and read.written:
        return half * abs(read.value / read.written)
    return half * step.unit.scale
