"""Finds where a student who rounds as the paper asks would leave the interval that the key prints."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value, Values
from stepmark.exam.model import Aspect, Exam, Task
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.counts import as_asked, rounded_up_or_down
from stepmark.problem.solving.tolerance import half_width, is_count, miss

FIGURES_ASKED = 3
MOST_FIGURES = 12


@dataclass
class RoundedWorking:
    """What each step comes to, when the steps before it that have no box are rounded."""

    results: dict[str, Value] = field(default_factory=dict)  # each before its own rounding
    # For each step, the rounded values that its result rests on, by name.
    rests_on: dict[str, dict[str, float]] = field(default_factory=dict)
    stuck: dict[str, str] = field(default_factory=dict)  # the steps that then have no value, and why


@dataclass(frozen=True)
class Conflict:
    """A rightly rounded answer that lies outside the key's interval. All numbers are in SI."""

    step: Step
    written: float
    key: float
    width: float  # half of the interval
    # The earlier values whose rounding leads to it. There are none if it is the key's own value, rounded.
    rests_on: dict[str, float]


def to_figures(step: Step, value: float, figures: int = FIGURES_ASKED) -> float:
    """A value as the paper asks for it, or with more figures. A temperature gains a decimal for each.

    With 3 figures, 1.23456 m is 1.23 m and 87.654 °C is 87.7 °C. With 4, they are 1.235 m and 87.65 °C.
    """
    asked = as_asked(step, value)
    if figures == FIGURES_ASKED:
        return asked
    finer = rounded(value, step.unit, figures, degree_step(figures) if step.unit.is_temperature else None)
    # A count, or money to the cent, may have more figures than these already.
    return min(asked, finer, key=lambda each: abs(each - value))


def degree_step(figures: int) -> float:
    """The part of a degree to which temperatures are given, where other numbers have so many figures."""
    return 0.1 / 10.0 ** (figures - FIGURES_ASKED)


def boxed_steps(task: Task) -> frozenset[str]:
    """The steps whose values students write down."""
    return frozenset(item.step.name for item in task.items if item.aspect is Aspect.VALUE)


def work_with_rounding(
    task: Task, key: Values, boxed: Collection[str], figures: int = FIGURES_ASKED
) -> RoundedWorking:
    """Work a task, rounding each step that is not `boxed` before it is used.

    A boxed step goes on with the key's value. Its rounding is in plain sight, and follow-through covers it.
    """
    working = RoundedWorking()
    carried = dict(key)
    passed_on: dict[str, dict[str, float]] = {}
    for step in (step for step in task.steps if step.has_value):
        rests_on: dict[str, float] = {}
        for used in step.method.uses:
            rests_on |= passed_on.get(used, {})
        result = key[step.name]
        if rests_on:
            unrounded = {
                name: working.results[name] for name in rounded_up_or_down(step) if name in passed_on
            }
            try:
                result = step.method.compute(carried | unrounded)
            except NoValue as error:
                working.stuck[step.name] = str(error)
                continue
        working.results[step.name], working.rests_on[step.name] = result, rests_on
        if step.name in boxed:
            continue
        carried[step.name], passed_on[step.name] = result, rests_on
        if step.kind is Kind.NUMBER:
            carried[step.name] = short = to_figures(step, result, figures)
            if abs(short - result) > 1e-12 * abs(result):
                passed_on[step.name] = rests_on | {step.name: short}
    return working


def conflicts(
    exam: Exam, task: Task, key: Values, boxed: Collection[str], figures: int = FIGURES_ASKED
) -> Iterator[Conflict]:
    """The answers in `boxed` steps that rounding takes out of the key's interval, on one paper.

    There are two ways. A key of 1.234 is written as 1.23, under a tolerance of 0.1 %. Or y = 1.2214 has no
    box and is kept as 1.22, so that y - 1.2 comes to 0.02 where the key has 0.0214.
    """
    working = work_with_rounding(task, key, boxed, figures)
    for step in task.steps:
        # A count has no interval, and `counts_from_rounding` gives the other counts that are right.
        if step.name not in boxed or step.kind is not Kind.NUMBER or is_count(step):
            continue
        right = float(key[step.name])
        width = half_width(task.problem, step, right, key, exam.marking.tolerance)
        ways: list[tuple[float, dict[str, float]]] = [(right, {})]
        if working.rests_on.get(step.name):
            ways.append((float(working.results[step.name]), working.rests_on[step.name]))
        for result, rests_on in ways:
            written = to_figures(step, result, figures)
            # The edges count, whatever noise a unit's conversion leaves in the last bits.
            if miss(step, written, right) > width * (1 + 1e-9) + 1e-13 * abs(right):
                yield Conflict(step, written, right, width, rests_on)
