"""Reads the laws that custom writes in bare numbers of some unit: -log10(c), (1 + r)^n, 1 - omega^2.

Each name in such a law is divided by that unit, unseen. Any other law that does not balance is a fault.
"""

from collections.abc import Callable, Iterator, Mapping
from fractions import Fraction

from stepmark.algebra.tree import Expr, name, node, substitute
from stepmark.units import Dimension, Unit, read_unit
from stepmark.units.unit import CALENDAR

# Of one law: the unit that goes unwritten, and its power in each name that has it.
_Reading = tuple[str, Mapping[str, Fraction | None]]


def _readings(units: Mapping[str, Unit]) -> Iterator[_Reading]:
    sized = {key: unit for key, unit in units.items() if not unit.dimension.is_one}
    yield "M", {key: unit.dimension.power_in(read_unit("M").dimension) for key, unit in sized.items()}
    periods = [period for period in CALENDAR if any(unit.power_of(period) for unit in sized.values())]
    if len(periods) == 1:
        yield periods[0], {key: unit.power_of(periods[0]) for key, unit in sized.items()}
    plains = {unit.plain for unit in sized.values()}
    if plains in ({"bar"}, {"atm"}):
        yield plains.pop(), dict.fromkeys(sized, Fraction(1))
    elif "rad/s" in plains and all(unit.dimension.is_time and unit.scale == 1 for unit in sized.values()):
        yield "rad/s", {key: unit.dimension.power_in(Dimension.of(s=-1)) for key, unit in sized.items()}


def _unwritten(text: str, power: Fraction) -> Expr:
    text = text if power == 1 else f"({text})^({power})"
    return Expr("unit", value=read_unit(text).scale, text=text)


def in_bare_numbers(
    law: Expr, units: Mapping[str, Unit], unitless: str, balances: Callable[[Expr], bool]
) -> Expr | None:
    """The law with its unwritten unit put in, if that balances it. The step `unitless` states no unit."""
    own = {key: units[key] for key in law.names}
    for text, powers in _readings(own):
        bare = {key: node("/", name(key), _unwritten(text, power)) for key, power in powers.items() if power}
        read = substitute(law, bare)
        if not bare or not balances(read):
            continue
        counts_periods = text in CALENDAR and all(
            unit.dimension.is_one or unit.dimension.is_money or unit.plain == text for unit in own.values()
        )
        is_raised = any(part.op == "^" and part.args[0].text in bare for part in law.walk())
        with_unit = substitute(law, {unitless: node("*", name(unitless), _unwritten(text, Fraction(1)))})
        # A step that has merely been left without its unit is not such a law.
        if counts_periods or is_raised or not balances(with_unit):
            return read
    return None
