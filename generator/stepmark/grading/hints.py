"""Hints on a wrong number: its sign, a power of ten, Celsius for kelvin, or too few figures."""

import math
from collections.abc import Mapping

from stepmark.algebra.functions import NoValue
from stepmark.algebra.tree import Value
from stepmark.grading.messages import Message, Note, note
from stepmark.grading.model import Slip
from stepmark.grading.recompute import Target, half_last_place
from stepmark.problem.model import Problem, Step
from stepmark.problem.solving.tolerance import is_count
from stepmark.units.typed import Number

ICE_POINT = 273.15
_MOST_POWERS = 12
# Beyond this, an answer of one figure is more likely a guess than a rounding.
_ROUGH = 0.2
# These are facts of the number itself, whatever its cause.
_EXACT = ((Slip.DOUBLED, 2.0, Message.IS_TWICE), (Slip.HALVED, 0.5, Message.IS_HALF))
_UNSEEN_ROUNDING = 0.002


def hint_for(
    problem: Problem, step: Step, number: Number, value: float, target: Target, key: Mapping[str, Value]
) -> tuple[Slip, Note] | None:
    """The slip that would turn the target into this answer, with a sentence that says so."""
    unit = step.unit
    shown, right = unit.from_si(value), unit.from_si(float(target.value))
    if not shown or not right:
        return None
    if number.figures and not number.other_unit and abs(shown - right) <= _ROUGH * abs(right):
        rounded = abs(shown - right) <= half_last_place(shown, number.figures)
        if rounded and (number.figures < 3 or unit.is_temperature or is_count(step)):
            if is_count(step):
                return Slip.TOO_FEW_FIGURES, Note(Message.ROUNDED_COUNT)
            return Slip.TOO_FEW_FIGURES, Note(
                Message.FEW_PLACES if unit.is_temperature else Message.FEW_FIGURES
            )
    if not unit.is_temperature and number.figures != 1:
        slack = half_last_place(shown, max(number.figures or 0, 3)) + abs(shown) * _UNSEEN_ROUNDING
        for slip, ratio, message in _EXACT:
            if abs(shown - ratio * right) <= slack + abs(ratio) * target.rounding / unit.scale:
                return slip, Note(message)
    if target.accepts(step, unit.to_si(-shown)):
        return Slip.SIGN, Note(Message.MAYBE_SIGN)
    if _mixes_scales(problem, step, value, target, target.inputs or key):
        return Slip.CELSIUS_FOR_KELVIN, Note(Message.SCALES)
    power = round(math.log10(abs(shown)) - math.log10(abs(right)))
    # A number of one figure is some power of ten from too many values for that to mean anything.
    is_telling = number.figures != 1 and 0 < abs(power) <= _MOST_POWERS
    if is_telling and target.accepts(step, unit.to_si(shown / 10.0**power)):
        message = Message.TOO_LARGE if power > 0 else Message.TOO_SMALL
        return Slip.POWER_OF_TEN, note(message, times=f"{10 ** abs(power):,}")
    return None


def _mixes_scales(
    problem: Problem, step: Step, value: float, target: Target, inputs: Mapping[str, Value]
) -> bool:
    in_degrees = step.unit.is_temperature or step.unit.difference
    if in_degrees and any(target.accepts(step, value + shift) for shift in (ICE_POINT, -ICE_POINT)):
        return True
    celsius = {
        name: float(inputs[name]) - ICE_POINT
        for name in step.method.uses
        if name in problem.units and problem.units[name].is_temperature
    }
    if not celsius or step.shiftable:
        return False
    try:
        result = float(step.method.compute({**inputs, **celsius}))
    except NoValue:
        return False
    if step.unit.is_temperature:
        return any(Target(result + shift, target.width).accepts(step, value) for shift in (0, ICE_POINT))
    return Target(result, target.width * abs(result / float(target.value))).accepts(step, value)
