"""The guard against credit without the physics.

An answer that follows from a wrong one earns nothing if it cannot be true, or if it could have been written
without doing the step. What is rightly worked from it afterwards still follows.
"""

import math
from collections import Counter

from stepmark.algebra.functions import NoValue
from stepmark.grading.attempt import Attempt
from stepmark.grading.messages import Message
from stepmark.grading.recompute import Target, Work
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.counts import rounded_up_or_down
from stepmark.problem.solving.methods import Solved
from stepmark.problem.solving.signs import never_negative
from stepmark.units import round_figures

_SEVERAL = 3
_MANY = 5
_NUDGE = 1.1


def impossible(problem: Problem, step: Step, value: float) -> Message | None:
    """Why a step cannot have this value, if it cannot."""
    if step.within and not step.within[0] <= value <= step.within[1]:
        return Message.IMPOSSIBLE
    if value < 0 and step.name in never_negative(problem):
        return Message.BELOW_ABSOLUTE_ZERO if step.unit.is_temperature else Message.NEGATIVE
    return None


def needs_no_work(attempt: Attempt, work: Work, step: Step, value: float, target: Target) -> Message | None:
    """Why an answer shows nothing of its step: it is zero, or a number copied, and the key's is not."""
    key = work.from_key(step)
    if value == 0:
        return None if key.accepts(step, 0.0) else Message.ZERO
    if attempt.numbers[step.name].written == repeated_number(attempt):
        return Message.FILLER
    assert target.plan
    for name in (*target.plan.own, *target.plan.stated):
        # A count repeats the value that it is rounded from, where that was written as a whole number.
        if name in rounded_up_or_down(step) and name not in target.slips:
            continue
        unit = work.problem.units.get(name)
        alike = unit and unit.dimension == step.unit.dimension and isinstance(work.values[name], float)
        if alike and math.isclose(value, work.values[name]) and not key.accepts(step, work.key[name]):
            is_chance = _is_chance(work, step, name, target)
            if name not in work.worked and attempt.has_working and (is_chance or _is_collision(work, target)):
                return Message.REPEATS_GIVEN_BY_CHANCE
            return None if is_chance else Message.REPEATS_INPUT
    if attempt.has_working and math.isclose(value, 1) and _is_collision(work, target):
        return Message.FROM_A_GIVEN  # A given divided by a copy of itself is 100 %.
    return None


def _is_chance(work: Work, step: Step, repeated: str, target: Target) -> bool:
    """Whether an answer meets one of its inputs by chance: with other wrong values, copying would fail."""
    assert target.plan
    inputs = [work.values[name] for name in (*target.plan.own, *target.plan.stated)]
    wrong = [name for name in target.plan.own if work.carried[name].slips]
    for name in wrong:
        value = work.values[name]
        if not isinstance(value, float) or value in (0, 1) or inputs.count(value) > 1:
            return False
        try:
            nudged = work.run(target.plan, {name: value * _NUDGE})
        except NoValue:
            return False
        if Target(nudged[step.name], target.width).accepts(step, nudged[repeated]):
            return False
    return bool(wrong)


def _is_collision(work: Work, target: Target) -> bool:
    """Whether a wrong value equals a given, so that the two cancel: 30 + 50 - 50 is the given 30."""
    assert target.plan
    values, units = work.values, work.problem.units
    givens = [(values[name], units[name].dimension) for name in target.plan.stated if name in units]
    wrong = [name for name in target.plan.own if work.carried[name].slips and name in units]
    return any(
        values[name] not in (0, 1) and (values[name], units[name].dimension) in givens for name in wrong
    )


def repeated_number(attempt: Attempt) -> float | None:
    """The number that fills every box, or most of them, although their right answers differ."""
    numbers, key = attempt.numbers, attempt.question.variant.values
    if len(numbers) < 2:
        return None
    ((written, times),) = Counter(number.written for number in numbers.values()).most_common(1)
    if 2 * times <= len(numbers):
        return None
    right = {
        round_figures(attempt.problem.units[name].from_si(float(key[name])), 2)
        for name, number in numbers.items()
        if number.written == written
    }
    return written if len(right) >= (2 if times == len(numbers) else _SEVERAL) else None


def is_filler(attempt: Attempt) -> bool:
    """Whether one number fills many boxes and no other is given, so that a match is luck.

    Zeros are left alone: `check` keeps the keys away from zero, unless zero is the answer.
    """
    written = [number.written for number in attempt.numbers.values()]
    return len(written) >= _MANY and len(set(written)) == 1 and bool(repeated_number(attempt))


def shows_work(problem: Problem, step: Step, right: float) -> bool:
    """Whether a right answer shows the steps before it. A zero, or a given copied out, is a guess."""
    method = step.method
    copied = isinstance(method, Solved) and all(
        root.op == "name" and root.text in problem.givens for root in method.roots
    )
    return step.rubric.implies and right != 0 and not copied
