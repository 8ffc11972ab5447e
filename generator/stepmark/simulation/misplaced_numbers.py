"""The ways to put right numbers wrongly on the paper: in each other's boxes, or in another unit."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import pairwise

from stepmark.algebra.tree import Value
from stepmark.exam.model import Question
from stepmark.problem.loading.values import rounded
from stepmark.problem.model import Kind, Step
from stepmark.problem.solving.counts import as_asked
from stepmark.simulation.flawed_students import boxes
from stepmark.units import DIMENSIONLESS, ONE, Unit, read_unit, si_unit


@dataclass(frozen=True)
class Misplacement:
    """Bare numbers that stand in boxes in place of the right ones."""

    detail: str
    cause: str  # `box` or `unit`
    numbers: Mapping[str, float]  # by step, as written


def misplacements(question: Question, values: Mapping[str, Value]) -> Iterator[Misplacement]:
    """Each pair of neighbours exchanged, each box in another unit, and each habit that affects several."""
    for first, second in pairwise(boxes(question)):
        if first.kind is Kind.NUMBER and second.kind is Kind.NUMBER:
            numbers = {first.name: _own_number(second, values), second.name: _own_number(first, values)}
            yield Misplacement(f"exchanged with {second.name}", "box", numbers)
    habits: dict[str, dict[str, float]] = {}
    for step in boxes(question):
        if step.kind is Kind.NUMBER and (other := _other_unit(step)):
            habit, unit = other
            multiple = 0.1 if step.unit.is_temperature else None
            number = unit.from_si(rounded(float(values[step.name]), unit, 3, multiple))
            habits.setdefault(habit, {})[step.name] = number
            yield Misplacement(habit, "unit", {step.name: number})
    for habit, numbers in habits.items():
        if len(numbers) > 1:
            yield Misplacement(f"{habit}, as a habit", "unit", numbers)


def _own_number(step: Step, values: Mapping[str, Value]) -> float:
    return step.unit.from_si(as_asked(step, float(values[step.name])))


def _other_unit(step: Step) -> tuple[str, Unit] | None:
    """The habit that would put another unit in this box, and that unit."""
    unit = step.unit
    is_si = unit.scale == 1 and unit.offset == 0
    if unit.is_temperature:
        return ("in degC", read_unit("degC")) if is_si else ("in K", read_unit("K"))
    if unit.plain == "%":
        return "as a fraction", ONE
    if not is_si:
        return "in SI", si_unit(unit.dimension)
    # An efficiency may be given in per cent, but nobody so gives a Biot number.
    if unit.dimension == DIMENSIONLESS and step.within == (0, 1):
        return "in per cent", read_unit("%")
    return None
