"""Tells what sort of quantity each number is, and what its box needs to know to read and print it."""

import math
import re
from collections.abc import Mapping
from dataclasses import replace

from stepmark.algebra.arrange import as_written
from stepmark.algebra.functions import ROUNDINGS
from stepmark.algebra.tree import AlgebraError, Expr, Value, factors, node, number
from stepmark.problem.model import Given, Kind, Measure, Step
from stepmark.problem.solving.methods import Solved
from stepmark.problem.solving.tolerance import fixed_width
from stepmark.units import Unit, read_unit
from stepmark.units.unit import ABSOLUTE, ANGLES, CALENDAR, GAUGE, STANDARD_ATMOSPHERE

_P_FUNCTION = re.compile(r"(pH|pOH|pK_?[a-z]{0,2})(?:_?\d+|_\w+)?")
_ATMOSPHERE = re.compile(r"atm|amb|baro", re.IGNORECASE)
_FOUR_FIGURES = 5e-4  # the most by which a result is moved, as it is usually printed


def declared(word: str, unit: Unit) -> Measure:
    """The measure that an author states."""
    measure = Measure(word)
    if measure is Measure.DIRECTION and not _is_angle(unit):
        raise AlgebraError("a direction is an angle; give the step unit: deg, or remove measure:")
    if measure is Measure.LEVEL and (not unit.dimension.is_one or unit.scale != 1):
        raise AlgebraError("a level is in dB or a pure number; for another unit, set a fixed tolerance:")
    return measure


def in_one_turn(method: Solved, within: tuple[float, float], measure: str) -> Solved:
    """A direction that is to lie within a whole turn, such as 0 to 360 degrees, is brought into it."""
    root, (low, high) = method.roots[0], map(number, within)
    is_direction = measure == Measure.DIRECTION.value or (not measure and _is_direction(root, {}))
    if len(method.roots) > 1 or not is_direction or not math.isclose(within[1] - within[0], math.tau):
        return method
    turn, unknown = Expr("number", value=math.tau, text="deg"), Expr("name", text=method.unknown)
    return replace(
        method,
        roots=(root, node("+", root, turn), node("-", root, turn)),
        physical=node("and", node("<=", low, unknown), node("<", unknown, high)),
        equations=(),
        eliminated=(),
    )


def _is_angle(unit: Unit) -> bool:
    return unit.plain in (*ANGLES, "")


def measured(
    steps: Mapping[str, Step],
    givens: Mapping[str, Given],
    example: Mapping[str, Value],
    stated: Mapping[str, Measure],
    tolerance: float,
) -> dict[str, Step]:
    """The steps, each with the measure that is `stated` for it or that its formula shows."""
    found = dict(steps)
    for name, step in steps.items():
        if step.kind is Kind.NUMBER:
            period = _period(step, givens, example)
            step = replace(step, measure=stated.get(name) or _measure(step, found, givens, period))
            unit = replace(step.unit, leeway=_leeway(step, tolerance))
            if period:
                unit = replace(unit, noun=period)
            elif label := _P_FUNCTION.fullmatch(name):
                unit = replace(unit, noun=label[1])
            if unit.plain in GAUGE | ABSOLUTE:
                unit = replace(unit, atmosphere=_atmosphere(givens))
            found[name] = replace(step, unit=unit)
    return found


def _measure(step: Step, steps: Mapping[str, Step], givens: Mapping[str, Given], period: str) -> Measure:
    roots = step.method.roots if isinstance(step.method, Solved) else ()
    if step.unit.plain == "dB" or (not step.unit.plain and _P_FUNCTION.fullmatch(step.name)):
        return Measure.LEVEL
    if roots and _is_angle(step.unit) and all(_is_direction(root, steps) for root in roots):
        return Measure.DIRECTION
    if len(roots) != 1:
        return Measure.SIZE
    root = as_written(roots[0])

    def takes(measure: Measure) -> bool:
        return any(name in steps and steps[name].measure is measure for name in root.names)

    rounds = any(part.op in ROUNDINGS for part in root.walk())
    if step.unit.dimension.is_one:
        counts = (rounds or period or takes(Measure.COUNT)) and _is_whole(root, steps, givens)
        return Measure.COUNT if counts and step.unit.scale == 1 else Measure.SIZE
    # A stock size, such as ceil(d/(5 mm))*5 mm.
    varying = [factor for factor in factors(root) if factor.names]
    is_size = len(varying) == 1 and varying[0].op in ROUNDINGS and len(varying[0].args) == 1
    return Measure.COUNT if is_size else Measure.SIZE


def _is_direction(expr: Expr, steps: Mapping[str, Step]) -> bool:
    if expr.op == "name":
        return expr.text in steps and steps[expr.text].measure is Measure.DIRECTION
    if expr.op in ("+", "-", "neg"):
        return any(_is_direction(arg, steps) for arg in expr.args)
    return expr.op == "atan2"


def _is_whole(expr: Expr, steps: Mapping[str, Step], givens: Mapping[str, Given]) -> bool:
    """Whether this is a whole number in every variant."""
    if expr.op == "name" and expr.text in givens:
        given = givens[expr.text]
        unit = given.unit if given.unit and given.unit.plain in CALENDAR else read_unit("")
        values = (unit.from_si(float(value)) for value in (given.example, *given.choices))
        return not given.derive and all(math.isclose(value, round(value)) for value in values)
    if expr.op == "name":
        return expr.text in steps and steps[expr.text].measure is Measure.COUNT
    if expr.op == "number":
        return expr.value.is_integer()
    if expr.op in ("+", "-", "*", "neg", "abs", "min", "max"):
        return all(_is_whole(arg, steps, givens) for arg in expr.args)
    return expr.op in ROUNDINGS and len(expr.args) == 1


def _period(step: Step, givens: Mapping[str, Given], example: Mapping[str, Value]) -> str:
    """What a pure number counts, where it is the months or the weeks in a given time."""
    count = example.get(step.name)
    if step.unit.plain or not isinstance(count, float):
        return ""
    spans = [
        float(given.example)
        for given in givens.values()
        if given.name in step.method.uses and given.unit and given.unit.plain in CALENDAR
    ]
    fitting = (
        p for p in CALENDAR for t in spans if math.isclose(count * read_unit(p).scale, t, rel_tol=0.005)
    )
    return next(fitting, "")


def _atmosphere(givens: Mapping[str, Given]) -> float | None:
    """The problem's own atmosphere, or else the standard one; None if it is not the same on every paper."""
    pressure = read_unit("Pa").dimension
    for given in givens.values():
        if (
            given.unit
            and given.unit.dimension == pressure
            and _ATMOSPHERE.search(f"{given.name} {given.label}")
        ):
            return None if given.choices or given.derive else float(given.example)
    return STANDARD_ATMOSPHERE


def _leeway(step: Step, default: float) -> tuple[float, float]:
    """Rounding may use up half of the tolerance."""
    if (width := fixed_width(step)) is not None:
        return math.inf, width / 2
    share = (step.rubric.tolerance.amount if step.rubric.tolerance else default) / 2
    return share if share < _FOUR_FIGURES else math.inf, math.inf
