"""Reads the numbers that authors write: one value, a range, or a grid."""

import math
import re
from decimal import Decimal

from stepmark.algebra.tree import AlgebraError
from stepmark.units import Unit, plain_number, read_quantity, read_unit, round_figures
from stepmark.units.unit import ABSOLUTE, GAUGE

MAX_GRID = 100_000
_NUMBER = r"([-+]?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d{1,2})?)"
_RANGE = re.compile(rf"{_NUMBER}\s+to\s+{_NUMBER}(?:\s+step\s+{_NUMBER})?(?:\s+(?!step\b)(.+))?", re.ASCII)


def _convert(value: float, written: Unit, unit: Unit) -> float:
    if written.text and written.dimension != unit.dimension:
        raise AlgebraError(
            f"{written.text} is not a unit of {unit.text or 'a pure number'}; correct one of them"
        )
    if {written.plain, unit.plain} & GAUGE and {written.plain, unit.plain} & ABSOLUTE:
        raise AlgebraError(
            f"{written.text} and {unit.text} differ by the atmosphere; write it in {unit.text}"
        )
    if written.text and written.text != unit.text:
        # It is printed in `unit`, and what is printed is what is solved from.
        value = round_figures(
            unit.from_si((written.as_difference() if unit.difference else written).to_si(value)), 7
        )
    result = unit.to_si(value)
    if not math.isfinite(result) or (unit.is_temperature and result <= 0):
        raise AlgebraError(f"{plain_number(value)} {unit.text} is not a possible value; correct it")
    return result


def read_value(text: str, unit: Unit) -> float:
    """A quantity in SI. A bare number is in `unit`."""
    return _convert(*read_quantity(text), unit)


def read_range(text: str) -> tuple[Decimal, Decimal, Decimal | None, Unit]:
    """The ends, the step and the unit of `40 to 70 step 5 degC`. The last two may be left out."""
    match = _RANGE.fullmatch(text.replace("−", "-").strip())
    if not match or Decimal(match[1]) > Decimal(match[2]):
        raise AlgebraError(f"cannot read '{text}'; write it like '40 to 70 step 5', from low to high")
    step = Decimal(match[3]) if match[3] else None
    return Decimal(match[1]), Decimal(match[2]), step, read_unit(match[4] or "")


def ends(text: str, unit: Unit) -> tuple[float, float]:
    """The ends of `0 to 1`, in SI."""
    low, high, _, written = read_range(text)
    return _convert(float(low), written, unit), _convert(float(high), written, unit)


def grid(text: str, unit: Unit) -> tuple[float, ...]:
    """Every point of `40 to 70 step 5`, in SI."""
    low, high, step, written = read_range(text)
    if step is None or step <= 0:
        raise AlgebraError(f"'{text}' needs a step above zero, as in '40 to 70 step 5'")
    if (high - low) / step >= MAX_GRID:
        raise AlgebraError(f"'{text}' has more than {MAX_GRID:,} points; take a larger step")
    return tuple(_convert(float(low + n * step), written, unit) for n in range(int((high - low) / step) + 1))


def rounded(value: float, unit: Unit, figures: int, multiple: float | None = None) -> float:
    """A value as it will be printed in a unit: to so many figures, or else to a multiple."""
    printed = unit.from_si(value)
    if multiple is None:
        return unit.to_si(round_figures(printed, figures))
    return unit.to_si(round_figures(math.floor(round(printed / multiple, 9) + 0.5) * multiple, 12))
