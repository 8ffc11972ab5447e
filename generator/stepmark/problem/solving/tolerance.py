"""How far an answer may lie from the value that it is compared against."""

import math

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Values, evaluate
from stepmark.problem.model import Measure, Problem, Step

DEFAULT_TOLERANCE = 0.02
LEAST_KELVIN = 0.2
# For a level: enough for a pH of three figures, or for whole decibels.
_DECADES = 0.05


def is_count(step: Step) -> bool:
    """Whether the step is a whole number of things, so that no rounding of it is to be allowed for."""
    return step.measure is Measure.COUNT


def aligned(step: Step, value: float, expected: float) -> float:
    """Of the values that the step takes to be the same as `value`, the nearest to `expected`."""
    same = [value, -value] if step.rubric.either_sign else [value]
    if step.measure is Measure.DIRECTION and math.isfinite(value - expected):
        same = [expected + math.remainder(each - expected, math.tau) for each in same]
    return min(same, key=lambda each: abs(each - expected))


def miss(step: Step, value: float, expected: float) -> float:
    """The distance in SI between an answer and an expected value, as the step compares them."""
    if step.rubric.either_sign or step.measure is Measure.DIRECTION:
        value = aligned(step, value, expected)
    return abs(value - expected)


def reference_temperature(problem: Problem, step: Step, target: float, values: Values) -> float | None:
    """The temperature from which another is measured: the rubric's, or the nearest that its formula uses."""
    if step.rubric.measured_from is not None:
        try:
            return evaluate(step.rubric.measured_from, values)
        except NoValue:
            return None
    used: list[float] = [values[n] for n in step.method.uses if problem.units[n].is_temperature]
    return min(used, key=lambda temperature: abs(temperature - target), default=None)


def fixed_width(step: Step) -> float | None:
    """Half the width of the step's interval, in SI, where that is the same whatever its value."""
    if tolerance := step.rubric.tolerance:
        return tolerance.amount if tolerance.absolute else None
    if step.measure is Measure.LEVEL:
        return _DECADES * (10 if step.unit.plain == "dB" else 1)
    return {Measure.DIRECTION: math.radians(1), Measure.COUNT: 0.0}.get(step.measure)


def half_width(
    problem: Problem, step: Step, target: float, values: Values, default: float = DEFAULT_TOLERANCE
) -> float:
    """Half the width, in SI, of the interval accepted around `target`, which was computed from `values`."""
    tolerance = step.rubric.tolerance
    if (tolerance or step.measure is not Measure.SIZE) and (width := fixed_width(step)) is not None:
        return width
    share = tolerance.amount if tolerance else default
    if not step.unit.is_temperature:
        return share * abs(target)
    # With nothing to measure from, absolute zero is all there is; `check` asks for something better.
    origin = reference_temperature(problem, step, target, values) or 0.0
    return max(share * abs(target - origin), LEAST_KELVIN)
