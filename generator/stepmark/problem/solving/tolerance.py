"""How far an answer may lie from the value that it is compared against."""

import math

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Values, evaluate
from stepmark.problem.model import Measure, Problem, Step

DEFAULT_TOLERANCE = 0.02
LEAST_KELVIN = 0.2
# Temperatures this close differ only by the noise of solving for them.
_SAME_KELVIN = 1e-6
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
    return _nearest_used(problem, step, target, values)


def _nearest_used(problem: Problem, step: Step, target: float, values: Values) -> float | None:
    used: list[float] = [values[n] for n in step.method.uses if problem.units[n].is_temperature]
    return min(used, key=lambda temperature: abs(temperature - target), default=None)


def shared_spread(problem: Problem, step: Step, key: Values) -> float | None:
    """The spread of the temperatures in the step's system; None if the step is measured on its own.

    It runs from the lowest to the highest: 125 K, for 212.5, 287.5 and 337.5 °C. But it is never less than
    the difference that one of them would have alone. The faces of a thin wall, at 150 and 151 °C between
    fluids at 20 and 300 °C, have a spread of 130 K: from the first face to the nearer fluid.
    """
    if not (step.system and step.unit.is_temperature and problem.systems_share_tolerance):
        return None
    temperatures: dict[str, float] = {n: key[n] for n in step.system if problem.units[n].is_temperature}
    if len(temperatures) < 2 or step.rubric.measured_from is not None:
        return None
    spread = max(temperatures.values()) - min(temperatures.values())
    for name, temperature in temperatures.items():
        nearest = _nearest_used(problem, problem.steps[name], temperature, key)
        if nearest is not None:
            spread = max(spread, abs(temperature - nearest))
    # Equal temperatures, with no other to be measured from, have nothing to share.
    return spread if spread > _SAME_KELVIN else None


def temperature_difference(problem: Problem, step: Step, key: Values) -> float | None:
    """What the tolerance of a key's temperature is a share of. None if it has nothing to be measured from."""
    if (spread := shared_spread(problem, step, key)) is not None:
        return spread
    temperature: float = key[step.name]
    origin = reference_temperature(problem, step, temperature, key)
    return None if origin is None else abs(temperature - origin)


def fixed_width(step: Step) -> float | None:
    """Half the width of the step's interval, in SI, where that is the same whatever its value."""
    if tolerance := step.rubric.tolerance:
        return tolerance.amount if tolerance.absolute else None
    if step.measure is Measure.LEVEL:
        return _DECADES * (10 if step.unit.plain == "dB" else 1)
    return {Measure.DIRECTION: math.radians(1), Measure.COUNT: 0.0}.get(step.measure)


def half_width(
    problem: Problem,
    step: Step,
    target: float,
    values: Values,
    default: float = DEFAULT_TOLERANCE,
    *,
    key: Values | None = None,
) -> float:
    """Half the width, in SI, of the interval accepted around `target`, which was computed from `values`.

    Where `values` are not the paper's own solution, give that as `key`. A system's spread is taken from it,
    so that a wild answer for one temperature does not widen the intervals of the others.
    """
    spread = shared_spread(problem, step, values if key is None else key)
    if spread is None or fixed_width(step) is not None:
        return half_width_alone(problem, step, target, values, default)
    share = step.rubric.tolerance.amount if step.rubric.tolerance else default
    return max(share * spread, LEAST_KELVIN)


def half_width_alone(
    problem: Problem, step: Step, target: float, values: Values, default: float = DEFAULT_TOLERANCE
) -> float:
    """The same, for a step that shares its tolerance with no other."""
    tolerance = step.rubric.tolerance
    if (tolerance or step.measure is not Measure.SIZE) and (width := fixed_width(step)) is not None:
        return width
    share = tolerance.amount if tolerance else default
    if not step.unit.is_temperature:
        return share * abs(target)
    # With nothing to measure from, absolute zero is all there is; `check` asks for something better.
    origin = reference_temperature(problem, step, target, values) or 0.0
    return max(share * abs(target - origin), LEAST_KELVIN)
