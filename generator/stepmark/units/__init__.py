"""Dimensions, units and printed numbers. What students type is read by `stepmark.units.typed`."""

from stepmark.units.dimension import DIMENSIONLESS, TEMPERATURE, Dimension
from stepmark.units.numbers import plain_number, round_figures, tex_number
from stepmark.units.reader import read_quantity, read_unit
from stepmark.units.unit import ONE, Unit, UnitError, si_unit, tex_quantity

__all__ = [
    "DIMENSIONLESS",
    "ONE",
    "TEMPERATURE",
    "Dimension",
    "Unit",
    "UnitError",
    "plain_number",
    "read_quantity",
    "read_unit",
    "round_figures",
    "si_unit",
    "tex_number",
    "tex_quantity",
]
