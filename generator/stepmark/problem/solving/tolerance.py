"""How far an answer may lie from the value that it is compared against."""

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Values, evaluate
from stepmark.problem.model import Problem, Step

DEFAULT_TOLERANCE = 0.02
LEAST_KELVIN = 0.2


def reference_temperature(problem: Problem, step: Step, target: float, values: Values) -> float | None:
    """The temperature from which another is measured: the rubric's, or the nearest that its formula uses."""
    if step.rubric.measured_from is not None:
        try:
            return evaluate(step.rubric.measured_from, values)
        except NoValue:
            return None
    used: list[float] = [values[n] for n in step.method.uses if problem.units[n].is_temperature]
    return min(used, key=lambda temperature: abs(temperature - target), default=None)


def half_width(
    problem: Problem, step: Step, target: float, values: Values, default: float = DEFAULT_TOLERANCE
) -> float:
    """Half the width, in SI, of the interval accepted around `target`, which was computed from `values`."""
    tolerance = step.rubric.tolerance
    if tolerance and tolerance.absolute:
        return tolerance.amount
    share = tolerance.amount if tolerance else default
    if not step.unit.is_temperature:
        return share * abs(target)
    # With nothing to measure from, absolute zero is all there is; `check` asks for something better.
    origin = reference_temperature(problem, step, target, values) or 0.0
    return max(share * abs(target - origin), LEAST_KELVIN)
