"""Finds laws that turn revolutions into radians, or minutes into seconds, though the units have done so."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import reduce

from stepmark.algebra.arrange import ONE, tidy
from stepmark.algebra.plain import to_text
from stepmark.algebra.terms import Product, ratios
from stepmark.algebra.tree import Expr, name, node, number
from stepmark.units import Dimension, Unit, read_unit
from stepmark.units.unit import ANGLES, HERTZ, TURNS

_SECONDS = (30.0, 60.0, 120.0, 60_000.0, 33_000.0)
# Handbook constants that hold 2 pi and the minute both.
_HANDBOOK = (9.55, 9.549, 9549.0, 9550.0, 9.55e6, 5252.0, 63_000.0, 63_025.0)
_PREFIXES = (12.0, 1000.0, 1e6)
_LENGTH = Dimension.of(m=1)


@dataclass(frozen=True)
class Doubt:
    """What is amiss, with its cure. A `sure` one can only give a wrong key."""

    message: str
    sure: bool


def unit_in(quantity: Expr, units: Mapping[str, Unit]) -> Unit:
    """The unit of a name, or of a number that is written with one."""
    return units[quantity.text] if quantity.op == "name" else read_unit(quantity.text)


def revolution_doubts(law: Expr, unknown: str, units: Mapping[str, Unit]) -> Iterator[Doubt]:
    for ratio in ratios(law):
        factors = [(unit_in(each, units), power) for each, power in ratio.quantities.items()]
        turns = sum(float(unit.power_of(*TURNS)) * power for unit, power in factors)
        if not turns or (sure := _verdict(ratio, factors, turns)) is None:
            continue
        turning = next(each for each in ratio.quantities if unit_in(each, units).power_of(*TURNS))
        fact = (
            f"{to_text(turning)} is in {unit_in(turning, units).text}, and revolutions go into every law "
            "as radians, with time in seconds (1 rev = 2*pi rad)"
        )
        cure = _mended(ratio, unknown, turns) if sure else ""
        cure = (
            cure or "the law without that 2*pi or 60, as in P = N*T or v = N*r, and N/(1 rev) for a frequency"
        )
        if sure:
            yield Doubt(f"{fact}, so this law would give a wrong key; write {cure}", True)
        else:
            yield Doubt(f"{fact}; if this law is meant for revolutions, write {cure}", False)


def _verdict(ratio: Product, factors: list[tuple[Unit, float]], turns: float) -> bool | None:
    """Whether the law is surely written for revolutions, or only may be; None if nothing suggests it."""
    others = [(unit, power) for unit, power in factors if not unit.power_of(*TURNS)]
    dividing = {n for n, power in ratio.numbers.items() if power * turns < 0}
    lengths = sum(abs(power) for unit, power in others if unit.dimension == _LENGTH)
    angles = [unit for unit, _ in others if unit.power_of(*ANGLES)]
    hertz = any(unit.power_of(*HERTZ) * power * turns < 0 for unit, power in others)
    with_pi = ratio.pi * turns > 0
    # Elsewhere pi may belong to a circle's area, or to the rise of a cam.
    if with_pi and ratio.pi == turns and lengths <= 1 and not (lengths and angles):
        return True
    if dividing.intersection(_HANDBOOK):
        return True
    if dividing.intersection(_SECONDS):
        return with_pi or (not ratio.pi and (hertz or not (lengths or angles)))
    if hertz and not ratio.pi and all(n.is_integer() for n in ratio.numbers):
        return True
    # A count of turns, or a pump's displacement, is not one for each radian.
    counted = all(unit.dimension.is_time or unit.dimension.is_one for unit, _ in others) and not angles
    swept = any(unit.dimension == _LENGTH**3 and power * turns > 0 for unit, power in others)
    return False if with_pi or (not ratio.pi and (counted or swept)) else None


def _mended(ratio: Product, unknown: str, turns: float) -> str:
    """A law of one term as it is written in radians, solved for its unknown."""
    own = ratio.quantities.get(name(unknown), 0.0)
    if not ratio.whole or abs(own) != 1 or not turns.is_integer() or not ratio.pi.is_integer():
        return ""
    dropped = (*_HANDBOOK, *_PREFIXES, *_SECONDS[3:])
    kept = replace(ratio, numbers={n: power for n, power in ratio.numbers.items() if n not in dropped})
    if ratio.numbers.keys().isdisjoint(_HANDBOOK):
        kept = kept.times(Product(numbers={2.0: 1.0}, pi=1.0), -turns)
    if not ratio.numbers.keys().isdisjoint(_SECONDS[:3]):
        kept = kept.times(Product(numbers={60.0: 1.0}), turns)
    right = Product().times(kept, -own).times(Product({name(unknown): 1.0}))
    size = Fraction(right.coefficient).limit_denominator(64)
    if not math.isclose(size, right.coefficient):
        return ""
    powers = [(number(size.numerator), 1.0), (number(size.denominator), -1.0), (Expr("pi"), right.pi)]
    powers += right.quantities.items()
    above, below = (
        reduce(
            lambda a, b: node("*", a, b),
            (node("^", each, number(sign * power)) for each, power in powers if sign * power > 0),
            ONE,
        )
        for sign in (1, -1)
    )
    return f"{unknown} = {to_text(tidy(node('/', above, below)))}"
